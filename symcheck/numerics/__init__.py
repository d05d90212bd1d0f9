"""Trajectories of an ODE and where they lead, in floating point. Knows no claims."""

from symcheck.numerics.ending import Cycle, Estimate, Kind
from symcheck.numerics.flow import Flow, Run, Sequel

__all__ = ["Cycle", "Estimate", "Flow", "Kind", "Run", "Sequel"]
