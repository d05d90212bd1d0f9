"""Trajectories and where they lead, in floating point. Knows no claims."""

from symcheck.numerics.flow import Flow
from symcheck.numerics.omega_limit import Cycle, Estimate, Regime
from symcheck.numerics.runs import Run, Sequel

__all__ = ["Cycle", "Estimate", "Flow", "Regime", "Run", "Sequel"]
