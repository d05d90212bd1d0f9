"""What a search for period doublings has found, for whatever kind of model."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from symcheck.numerics.omega_limit import Array, Estimate

FEIGENBAUM = 4.669201609


class Doubling(ABC):
    """A cycle with the multiplier -1."""

    error: float  # of the parameter

    @property
    @abstractmethod
    def parameter(self) -> float: ...

    @property
    @abstractmethod
    def state(self) -> Array:
        """A point of the cycle."""

    @property
    @abstractmethod
    def subject(self) -> str:
        """The beginning of a sentence about its multiplier."""


class Cascade:
    """The doublings that bear on a window of a parameter. `doubts` says what may have been missed."""

    window: Estimate
    doublings: Sequence[Doubling]
    accumulations: list[float]  # of the doublings that were not located
    passages: Sequence[object]  # the cycles in the window
    doubts: list[str]

    @property
    def nearest(self) -> Doubling | None:
        return min(self.doublings, key=lambda d: abs(d.parameter - self.window.middle), default=None)

    @property
    def hit(self) -> Doubling | None:
        """A doubling in the window, or within its own error of it."""
        nearest = self.nearest
        return nearest if nearest and distance(nearest.parameter, self.window) <= nearest.error else None

    @property
    def unit(self) -> float:
        return max(abs(self.window.low), abs(self.window.high)) or 1.0


def distance(value: float, window: Estimate) -> float:
    return max(window.low - value, value - window.high, 0.0)
