"""What can be learnt about the end of a trajectory."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def absent(rows: Array) -> Array:
    """The states that are zero in every row."""
    return np.asarray(~rows.any(axis=0))


def keep_sign(rows: Array) -> Array:
    """The states that are positive in every row, or negative in every row."""
    return np.asarray((rows > 0).all(axis=0) | (rows < 0).all(axis=0))


class Regime(Enum):
    REST = "rest"  # tends to an equilibrium
    CYCLE = "cycle"  # tends to a periodic orbit, or lies on one
    ESCAPE = "escape"  # blows up, or grows without bound
    IRREGULAR = "irregular"  # bounded and recurrent for long, but neither at rest nor periodic
    UNSETTLED = "unsettled"


class Fate(Enum):
    """What one coordinate does in the long run."""

    SETTLES = "settles"
    RECURS = "recurs"
    DIES = "dies"
    GROWS = "grows"  # without bound, keeping its sign
    SWINGS = "swings"  # without bound, in both directions
    UNKNOWN = "unknown"


class Estimate(NamedTuple):
    """An interval that holds the true value, as far as floating point can tell."""

    low: float
    high: float

    @classmethod
    def around(cls, value: float, error: float) -> Estimate:
        return cls(float(value - error), float(value + error))

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2


@dataclass(frozen=True, eq=False)
class Cycle:
    """One period of a closed orbit, sampled in panels of four equal intervals, or for a map at each step."""

    period: Estimate
    multipliers: Array  # by falling modulus, after a flow's trivial one; empty if they are not known
    error: float  # how far the trivial multiplier is from 1
    turns: int
    times: Array
    states: Array
    logs: Array  # of the absolute values, which survive underflow
    logarithmic: Array  # the states that are best interpolated by their logarithms
    uncertainty: Array  # of each state, or of its logarithm


@dataclass(frozen=True, eq=False)
class Ending:
    kind: Regime
    fates: tuple[Fate, ...]
    doubt: str = ""
    point: Array | None = None
    error: Array | None = None  # of each coordinate of an equilibrium
    attracting: bool = False
    cycle: Cycle | None = None
    blow_up: float | None = None
    cut_short: bool = False  # the trajectory may not exist for all time
