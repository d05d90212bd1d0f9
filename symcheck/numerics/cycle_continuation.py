"""Following one branch of cycles by arclength, towards and across a window of the parameter.

Pseudo-arclength continuation (Kuznetsov 2004): predict along the tangent, and correct by Newton's method
in the plane across it. That follows a regular branch through its folds. The control of the step is a
heuristic of our own.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np

from symcheck.numerics.cascades import distance
from symcheck.numerics.families import FINE, CycleDoubling, Orbit, doubling_between
from symcheck.numerics.omega_limit import Array, Estimate

LONGEST, SHORTEST = 0.25, 1e-7  # steps, in units of an orbit's scales
MOST_STEPS = 150


class End(Enum):
    MERGED = "merged"  # into an equilibrium, or into a cycle of half the period
    ENDLESS = "endless"  # the period grows while the parameter stands still
    LOST = "lost"


class ArclengthStep(NamedTuple):
    orbit: Orbit
    doubling: CycleDoubling | None  # on the way to it
    passage: Orbit | None  # the cycle in the window, at a finer tolerance, if the way touched it


def _cosine(a: Array, b: Array, scales: Array) -> float:
    a, b = a / scales, b / scales
    return float(a @ b / np.linalg.norm(a) / np.linalg.norm(b))


@dataclass(eq=False)
class Walk:
    """Steps are kept so short that the test for a doubling cannot change sign twice unseen."""

    origin: Orbit
    direction: Array
    length: float
    window: Estimate
    born: bool = False  # the origin is a Hopf point or a doubling, where the branch has no split yet
    end: End | None = None
    junction: Estimate | None = None  # the parameter at which it merges

    def steps(self) -> Iterator[ArclengthStep]:
        orbits, tangent, length = [self.origin], self.direction, self.length
        bend, slope, splits = 0 * tangent, 0.0, [0.0 if self.born else self._split(self.origin)]
        for _ in range(MOST_STEPS):
            last = orbits[-1]
            if length < SHORTEST or last.family.effort.exhausted:
                break
            guess = last.z + length * tangent + length**2 * bend
            orbit = last.family.solve(guess, tangent, 0.6 * length, max(min(length / 300, 2e-4), 1e-8))
            strain = np.inf if orbit is None else self._strain(last, orbit, guess, length, slope, splits[-1])
            if orbit and _cosine(tangent, orbit.tangent(orbit.z - last.z), last.scales) < 0.5:
                strain = np.inf  # it may have landed on the way back
            step = self._step(last, orbit) if orbit and strain < 1 else None
            if orbit is None or step is None:
                length /= 2.5
                continue
            yield step
            orbits.append(orbit)
            splits.append(self._split(orbit))
            tangent, slope = orbit.tangent(orbit.z - last.z), (orbit.flip - last.flip) / length
            bend = (last.z - orbit.z + length * tangent) / length**2
            taken, length = (
                length,
                min(LONGEST, length * float(np.clip(0.7 / np.sqrt(strain + 1e-9), 0.6, 2))),
            )
            if splits[-1] < splits[-2]:
                # Stop short of a junction, where Newton's method cannot tell the two branches apart.
                length = min(length, 0.7 * taken * splits[-1] / (splits[-2] - splits[-1]))
                if splits[-1] < 0.1 * max(splits) and orbit.flip > 0:
                    rest = (orbit.parameter - last.parameter) / ((splits[-2] / splits[-1]) ** 2 - 1)
                    self.end, self.junction = End.MERGED, Estimate.around(orbit.parameter + rest, abs(rest))
                    return
            if len(orbits) % 3 == 0 and (moved := orbit.at_slowest()):
                # The period and the parameter do not depend on the point, so they carry the direction over.
                shared = np.where(np.arange(len(tangent)) < len(tangent) - 2, 0.0, tangent)
                orbits[-1], tangent = moved, moved.tangent(shared)
                ratio = float(np.linalg.norm(tangent[-2:]) / np.linalg.norm(shared))
                bend, slope, length = 0 * bend, slope * ratio, min(length, length / ratio)
            if self._is_endless(orbits):
                self.end = End.ENDLESS
                return
        self.end = End.LOST

    def _split(self, orbit: Orbit) -> float:
        return float(np.sqrt(np.mean((orbit.split / self.origin.scales[:-2]) ** 2)))

    def _strain(
        self, last: Orbit, orbit: Orbit, guess: Array, length: float, slope: float, split: float
    ) -> float:
        """How badly the step was foreseen; above 1 it was too long."""
        scales = last.scales
        turned = (orbit.split[0] / scales[:-2]) @ (last.split[0] / scales[:-2]) <= 0
        if split and (turned or self._split(orbit) < 0.1 * split):
            return np.inf
        crossed = last.flip * orbit.flip < 0
        allowed = 0.2 if crossed else max(0.5 * min(abs(last.flip), abs(orbit.flip)), 0.01)
        surprise = abs(orbit.flip - last.flip - slope * length) / allowed
        return max(surprise, float(np.linalg.norm((orbit.z - guess) / scales)) / (0.3 * length))

    def _step(self, last: Orbit, orbit: Orbit) -> ArclengthStep | None:
        crossed = (last.flip < 0) != (orbit.flip < 0)
        doubling = doubling_between(last, orbit) if crossed else None
        if crossed and doubling is None:
            return None
        low, high = sorted((last.parameter, orbit.parameter))
        hit = doubling and distance(doubling.parameter, self.window) <= doubling.error
        if hit or high < self.window.low or low > self.window.high:
            return ArclengthStep(orbit, doubling, None)
        # Near its birth, a branch is linear in the square root of the parameter.
        newborn = self.born and last is self.origin
        share = float(
            np.clip((self.window.middle - last.parameter) / (orbit.parameter - last.parameter), 0, 1)
        )
        if newborn and share < 0.05:
            return ArclengthStep(orbit, doubling, orbit)
        chord = orbit.z - last.z
        guess = last.z + (np.sqrt(share) if newborn else share) * chord
        guess[-1] = last.parameter + share * chord[-1]
        passage = orbit.family.solve(guess, None, float(np.linalg.norm(chord / last.scales)), 1e-6, FINE)
        if passage is None or (not crossed and passage.flip * orbit.flip <= 0):
            return None
        return ArclengthStep(orbit, doubling, passage)

    def _is_endless(self, orbits: list[Orbit]) -> bool:
        """Whether the period grows while the parameter stands still, as at a homoclinic orbit."""
        shorter = [k for k, orbit in enumerate(orbits) if orbit.period < orbits[-1].period / 1.5]
        values = [orbit.parameter for orbit in orbits[shorter[-1] :]] if shorter else []
        return bool(values) and 20 * float(np.ptp(values)) < distance(values[-1], self.window)
