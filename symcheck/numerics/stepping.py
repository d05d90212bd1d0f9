"""What an integrator offers, and the effort that goes into it. It ends by getting stuck, never by raising."""

from __future__ import annotations

import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from symcheck.numerics.omega_limit import Array
from symcheck.numerics.tapes import Rates

SPACING = 0.1  # the most that the logarithm of the time grows between samples
MOST_STEPS = 4000  # between two chosen times


@contextmanager
def quietly() -> Iterator[None]:
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield


@dataclass
class Effort:
    """How a trajectory is integrated, and how many steps have gone into it."""

    budget: int
    second_opinion: bool = False  # LSODA's multistep methods in place of Runge-Kutta ones
    spent: int = 0

    @property
    def tolerance(self) -> float:
        return 1e-11 if self.second_opinion else 1e-9

    @property
    def limit(self) -> int:
        """The steps allowed to a search by shooting that is under way when the budget ends."""
        return self.budget + max(5000, self.budget // 4)

    @property
    def exhausted(self) -> bool:
        return self.spent >= self.budget


class Way(NamedTuple):
    steps: Array  # the time since the point before
    points: Array
    arrived: bool  # at what was sought


class Stepper(ABC):
    """Integrates an autonomous system from u. Errors are relative to a coordinate's size plus its scale."""

    def __init__(self, rates: Rates, u: Array, tolerance: Any, scales: Array, effort: Effort) -> None:
        self.rates, self.u, self.tolerance, self.scales, self.effort = rates, u, tolerance, scales, effort
        self.elapsed = 0.0

    @abstractmethod
    def walk(self, count: int, watch: Array) -> Way:
        """Up to so many steps, or until `watch` says that the point is at rest or huge; else it is stuck."""

    @abstractmethod
    def cross(self, normal: Array, level: float, span: tuple[float, float], parts: int) -> Way:
        """To where the first coordinates rise through a plane, within a span of the elapsed time.

        Each step is divided into equal parts. The effort may run over its budget, but not its limit.
        """

    @abstractmethod
    def sampled(self, times: Array) -> Array:
        """The points at these times from 0 on, as far as they can be reached."""
