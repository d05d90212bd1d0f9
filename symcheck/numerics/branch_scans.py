"""A steady state followed as one parameter moves, and the places at which a pair of its roots crosses over.

Steps are kept so short that, by Rouché's theorem, no root crosses unseen. Only within the shortest step
may a pair cross and return.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from symcheck.algebra.budget import charge
from symcheck.algebra.expressions import ZERO, Expr, Signs, derivative
from symcheck.numerics.characteristic import Characteristic
from symcheck.numerics.compiling import compiled
from symcheck.numerics.omega_limit import Array

SHORTEST = 1e-3  # relative, for the roots; the end of the branch is sought more closely
Roots = Sequence[Characteristic]  # one for each block


class Place(NamedTuple):
    p: float
    unknowns: Array


class Branch:
    """The unknowns as functions of p, by Newton's method on the equations among the facts."""

    def __init__(
        self,
        unknowns: Sequence[Expr],
        p: Expr,
        facts: Sequence[tuple[Expr, Signs]],
        coordinates: Sequence[Expr],
        values: Mapping[Expr, float],
    ) -> None:
        def function(exprs: Sequence[Expr]) -> Callable[[Place], Array]:
            bound = compiled(exprs, [*unknowns, p], [*values])([*values.values()])
            return lambda place: np.array(bound(0.0, np.append(place.unknowns, place.p)))

        equations = [g for g, signs in facts if signs == ZERO] if unknowns else []
        self._allowed = [signs for _, signs in facts if signs != ZERO]
        self._walls = function([g for g, signs in facts if signs != ZERO])
        self._residual = function(equations)
        self._slopes = function([derivative(g, u) for g in equations for u in unknowns])
        self.coordinates = function(coordinates)

    def moved(self, place: Place, p: float) -> Place | None:
        """The place at p, if the branch goes on so far without a leap."""
        u, sizes = place.unknowns, np.abs(place.unknowns) + 1e-300
        for _ in range(12 if len(u) else 0):
            charge(80)
            slopes, residual = self._slopes(Place(p, u)).reshape(-1, len(u)), self._residual(Place(p, u))
            if not (np.isfinite(slopes).all() and np.isfinite(residual).all()):
                return None
            sizes = np.maximum(np.abs(u), 1e-6 * (np.abs(u).max() or 1))
            norms = np.abs(slopes * sizes).max(axis=1) + 1e-300
            step = np.linalg.lstsq(slopes * sizes / norms[:, None], residual / norms, rcond=None)[0]
            u = u - step * sizes
            if np.abs(step).max() < 1e-9:
                break
        else:
            if len(u):
                return None
        inside = all(g in s for g, s in zip(np.sign(self._walls(Place(p, u))), self._allowed, strict=True))
        return Place(p, u) if inside and (np.abs(u - place.unknowns) <= sizes / 3).all() else None


@dataclass
class Scan:
    reached: float
    crossings: list[Place] = field(default_factory=list)
    is_complete: bool = False  # it came to the end of the span, or of the branch


def unstable_count(roots: Roots) -> int | None:
    counts = [block.unstable for block in roots]
    return None if None in counts else sum(filter(None, counts))


def scan(
    branch: Branch, roots: Callable[[Place], Roots], start: Place, end: float, wanted: int, steps: int = 600
) -> Scan:
    """From the start towards `end`, until so many crossings are found or the steps are spent."""
    here, before, found = start, roots(start), Scan(start.p)
    span, side = abs(end - start.p), math.copysign(1, end - start.p)
    unit = span if math.isfinite(span) else 1 / (max(block.reach for block in before) or 1)
    h, count, blind = unit / 16, unstable_count(before), 0
    for _ in range(steps):
        if here.p == end or h < 1e-9 * max(unit, abs(here.p)):
            found.is_complete = count is not None or span == 0
            break
        if (there := branch.moved(here, end if h >= abs(end - here.p) else here.p + side * h)) is None:
            h /= 2
            continue
        after = roots(there)
        is_near = all(a.is_near(b) for a, b in zip(before, after, strict=True))
        if not is_near and h > min(SHORTEST * max(unit, abs(here.p)), span / 64):
            h /= 2
            continue
        if (new := unstable_count(after)) is None:
            # On the edge itself the next step tells; a root that stays there hides the others.
            if (blind := blind + 1) > 3 and branch.moved(there, there.p + side * SHORTEST * unit):
                break
        elif count is not None and abs(new - count) > 1:
            found.crossings.append(_between(branch, roots, here, there, count))
        here, before, count, h = there, after, count if new is None else new, min(1.6 * h, span / 4)
        found.reached = here.p
        if len(found.crossings) >= wanted:
            break
    return found


def _between(branch: Branch, roots: Callable[[Place], Roots], low: Place, high: Place, count: int) -> Place:
    """Bisection on the count."""
    while abs(high.p - low.p) > 4e-15 * abs(high.p) + 1e-100:
        if (middle := branch.moved(low, (low.p + high.p) / 2)) is None:
            break
        if (new := unstable_count(roots(middle))) is None:
            return middle
        low, high = (middle, high) if new == count else (low, middle)
    return low
