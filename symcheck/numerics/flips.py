"""The doublings of a map's cycles, as far as they bear on a window of a parameter.

A cycle is continued in the parameter by Newton's method. A simple multiplier that crosses -1 changes the
sign of det(M + I), for the monodromy matrix M (Kuznetsov 2004). The cycle that is born there is the one
that attracts just beyond. The order of the search is a heuristic of our own.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from symcheck.algebra.expressions import Expr
from symcheck.numerics.cascades import FEIGENBAUM, Cascade, Doubling, distance
from symcheck.numerics.iteration import Map
from symcheck.numerics.maps import Orbit
from symcheck.numerics.omega_limit import Array, Estimate, absent
from symcheck.numerics.periodic_points import PeriodicOrbit, periodic_orbit
from symcheck.numerics.stepping import Effort, quietly
from symcheck.numerics.vector_field import jitters

LONGEST = 256  # the period of a cycle that is still followed
FARTHEST = 4.0  # from the window, in its own size
SHORTEST = 1e-9  # relative step, at which a branch has ended
BEND = 0.15  # the most by which a multiplier may change in a step
REPELLING = 3.0  # the modulus of a multiplier at which a cycle is of no more interest
SOLVING = 15  # the cost of Newton's method in steps of an ODE, besides one for each point


@dataclass(frozen=True, eq=False)
class _Place:
    parameter: float
    orbit: PeriodicOrbit

    @property
    def flip(self) -> float:
        return float(np.prod(1 + self.orbit.multipliers).real)

    @property
    def radius(self) -> float:
        return float(abs(self.orbit.multipliers[0]))


@dataclass(frozen=True, eq=False)
class Flip(Doubling):
    place: _Place
    error: float

    @property
    def parameter(self) -> float:
        return self.place.parameter

    @property
    def state(self) -> Array:
        point: Array = self.place.orbit.points[0]
        return point

    @property
    def period(self) -> int:
        return self.place.orbit.period

    @property
    def subject(self) -> str:
        return f"A {'fixed point' if self.period == 1 else f'cycle of period {self.period}'} has a multiplier"


@dataclass(eq=False)
class MapCascade(Cascade):
    """It stops at the first doubling in the window. Only one at which a cycle stops attracting counts."""

    map: Map
    p: Expr
    window: Estimate
    effort: Effort
    signed: bool  # the states may be negative
    doublings: list[Flip] = field(default_factory=list)
    accumulations: list[float] = field(default_factory=list)
    passages: list[_Place] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    _branches: list[list[_Place]] = field(default_factory=list)

    def from_start(self, start: Sequence[float], value: float, patience: int = 1) -> Orbit:
        """Follows the cycle, if any, that this orbit tends to at this value of p, and its relatives."""
        with quietly():
            run, found = self._attractor(start, value, patience)
            waiting = [found] if found else []
            while waiting and not self.hit and not self.effort.exhausted:
                if not self._is_known(seed := waiting.pop()):
                    waiting += self._both_ways(seed)
        return run

    def explains(self, value: float) -> bool:
        """Whether a cycle that was followed is stable there, or all but so."""
        return any(place.parameter == value and place.radius < 1.01 for place in self.passages)

    def _attractor(self, start: Sequence[float], value: float, patience: int) -> tuple[Orbit, _Place | None]:
        F = self.map
        run = Orbit(F.states, F.F, {**F.system.parameters, self.p: value}, start, patience)
        self.effort.spent += run.steps
        points = run.cycle.states[1:] if run.cycle else None if run.point is None else run.point[None]
        return run, None if points is None else self._solve(value, points[0], len(points), absent(points))

    def _solve(self, value: float, guess: Array, period: int, zero: Array) -> _Place | None:
        self.effort.spent += SOLVING + period
        orbit = periodic_orbit(self.map.changed({self.p: value}), guess, period, zero)
        return _Place(value, orbit) if orbit and orbit.least_period == period else None

    def _moved(self, place: _Place, value: float, before: _Place | None = None) -> _Place | None:
        points = place.orbit.points
        guess = points[0]
        if before:
            share = (value - place.parameter) / (place.parameter - before.parameter)
            guess = guess + share * (guess - before.orbit.points[0])
        return self._solve(value, guess, len(points), absent(points))

    def _is_known(self, seed: _Place) -> bool:
        for branch in self._branches:
            values = [place.parameter for place in branch]
            if branch[0].orbit.period == seed.orbit.period and min(values) <= seed.parameter <= max(values):
                nearest = min(branch, key=lambda place: abs(place.parameter - seed.parameter))
                if (same := self._moved(nearest, seed.parameter)) and _gap(same, seed) < 1e-6:
                    return True
        return False

    def _both_ways(self, seed: _Place) -> list[_Place]:
        """The cycles that its branch leads to."""
        if seed.orbit.period > LONGEST:
            if distance(seed.parameter, self.window) == 0:
                self.doubts.append(f"a cycle of period {seed.orbit.period} is too long to be followed")
            return []
        self.passages += [seed] * (distance(seed.parameter, self.window) == 0)
        side, relatives = 1 if seed.parameter <= self.window.middle else -1, list[_Place]()
        on, back = (self._walk(seed, direction, relatives) for direction in (side, -side))
        self._branches.append(back[::-1] + on)
        return sorted(relatives, key=lambda place: -distance(place.parameter, self.window))

    def _walk(self, seed: _Place, side: int, relatives: list[_Place]) -> list[_Place]:
        places, step = [seed], 0.01 * self.unit / seed.orbit.period**2
        while not (self.hit or self.effort.exhausted or self._is_done(here := places[-1], side)):
            stops = [v for v in (*self.window, self.window.middle) if 0 < side * (v - here.parameter) < step]
            value = min(stops, key=lambda v: side * v, default=here.parameter + side * step)
            there = self._moved(here, value, places[-2] if len(places) > 1 else None)
            if there is None or _bend(here, there) > BEND or _gap(here, there) > BEND:
                if (step := abs(value - here.parameter) / 3) < SHORTEST * self.unit:
                    relatives += self._at_end(here)
                    break
                continue
            step *= 2 if _bend(here, there) < BEND / 2 and not stops else 1
            places.append(there)
            self.passages += [there] * (distance(value, self.window) == 0)
            if (here.flip < 0) != (there.flip < 0):
                relatives += self._between(here, there)
        return places

    def _is_done(self, place: _Place, side: int) -> bool:
        p, away = place.parameter, distance(place.parameter, self.window)
        if side * (p - self.window.middle) < 0 or away == 0:
            return place.radius > REPELLING and away > 0
        reach = distance(self.nearest.parameter, self.window) if self.nearest else FARTHEST * self.unit
        reversed_sign = self.window.low * self.window.high > 0 and p / self.window.middle < 0.01
        return away > max(reach, 1e-6 * self.unit) or reversed_sign or place.radius > 1.2

    def _at_end(self, last: _Place) -> list[_Place]:
        """A branch ends at a fold, or in the cycle of half its period."""
        orbit = last.orbit
        if not (np.abs(orbit.multipliers - 1) < 0.05).any():
            if distance(last.parameter, self.window) <= 1e-6 * self.unit:
                self.doubts.append(f"a cycle of period {orbit.period} was lost at {last.parameter:.7g}")
            return []
        if orbit.period % 2:
            return []
        middle = (orbit.points[0] + orbit.points[orbit.period // 2]) / 2
        parent = self._solve(last.parameter, middle, orbit.period // 2, absent(orbit.points))
        return [parent] if parent and (np.abs(parent.orbit.multipliers + 1) < 0.05).any() else []

    def _between(self, one: _Place, other: _Place) -> list[_Place]:
        """Records the doubling between the two, and gives the cycle that is born there."""
        if (flip := self._located(one, other)) is None:
            if min(distance(place.parameter, self.window) for place in (one, other)) == 0:
                self.doubts.append(
                    f"a multiplier passes -1 near {one.parameter:.7g}, but could not be followed"
                )
            return []
        orbit = flip.place.orbit
        if flip.place.radius > 1 + 1e-4 or not (self.signed or (orbit.points >= 0).all()):
            if distance(flip.parameter, self.window) <= flip.error:
                self.doubts.append(f"a cycle doubles at {flip.parameter:.7g}, but no orbit is drawn to it")
            return []
        if any(
            abs(d.parameter - flip.parameter) < d.error and d.period == flip.period for d in self.doublings
        ):
            return []
        self.doublings.append(flip)
        self._accumulate(flip)
        if self.hit or 2 * flip.period > LONGEST:
            return []
        nearest = [
            orbit.multipliers[np.abs(orbit.multipliers + 1).argmin()] for orbit in (one.orbit, other.orbit)
        ]
        slope = (nearest[1] - nearest[0]).real / (other.parameter - one.parameter)
        for share in (0.1, 0.01):  # by which the multiplier is beyond -1
            value = float(flip.parameter - share / slope)
            beside = flip.state * (1 + 1e-3 / flip.period**2 * jitters(len(flip.state))[0])
            born = self._attractor(beside.tolist(), value, 1 + flip.period // 16)[1]
            if born and born.orbit.period == 2 * flip.period:
                return [born]
        return []

    def _located(self, one: _Place, other: _Place) -> Flip | None:
        """By secants, which leave no bracket unless the multiplier jumps, as it does at a kink of the map."""
        slope = (other.flip - one.flip) / (other.parameter - one.parameter)
        bracket = Estimate(*sorted([one.parameter, other.parameter]))
        for _ in range(20):
            if other.flip == one.flip:
                break
            move = -other.flip * (other.parameter - one.parameter) / (other.flip - one.flip)
            if abs(move) < 1e-14 * self.unit or distance(other.parameter + move, bracket) > 1e-12 * self.unit:
                break
            if (following := self._moved(other, other.parameter + move, one)) is None:
                return None
            one, other = other, following
        if np.abs(other.orbit.multipliers + 1).min() > 1e-6:
            return None
        noise = abs(other.flip) + other.orbit.error * other.orbit.period
        return Flip(other, 10 * noise / abs(slope) + 1e-11 * self.unit)

    def _accumulate(self, last: Flip) -> None:
        earlier = [d for d in self.doublings if 2 * d.period == last.period]
        if 2 * last.period > LONGEST and earlier:
            gap = min((last.parameter - d.parameter for d in earlier), key=abs)
            self.accumulations.append(last.parameter + gap / (FEIGENBAUM - 1))


def _bend(one: _Place, other: _Place) -> float:
    """How far the multipliers move, as far as they are near the unit circle or inside it."""
    mine, theirs = one.orbit.multipliers, other.orbit.multipliers
    return float((np.abs(mine[:, None] - theirs).min(axis=1) / np.maximum(np.abs(mine), 1)).max())


def _gap(one: _Place, other: _Place) -> float:
    """The relative distance of a point of one cycle from the other. It may be passing through zero."""
    points = other.orbit.points
    sizes = np.abs(points).max(axis=0) + 0.01 * np.abs(points).max() + 1e-4
    return float((np.abs(points - one.orbit.points[0]) / sizes).max(axis=1).min())
