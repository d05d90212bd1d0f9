"""A steady state followed as one parameter moves, and the places at which a pair of its roots crosses over.

Steps are kept so short that the two ends meet Rouché's condition at the samples. Where even the shortest
step does not, and yet the count stays the same, a pair may have touched the edge, and the scan says so.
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
STEEP = 1e-5  # a relative move of the point, within some 1e-8 of the parameter, that means a fold or a pole
Roots = Sequence[Characteristic]  # one for each block


class Place(NamedTuple):
    p: float
    unknowns: Array
    sizes: Array | float = 0.0  # that they have had of late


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

    def solved(self, place: Place, p: float) -> Place | None:
        """The place at p, if Newton's method finds it without a leap."""
        u = place.unknowns
        if not len(u):
            return Place(p, u, place.sizes)
        # A coordinate may pass through zero, so its earlier size counts too.
        sizes = np.maximum(np.abs(u), 0.1 * place.sizes)
        sizes = np.where(sizes > 0, sizes, sizes.max() or 1.0)
        for _ in range(12):
            charge(80)
            there = Place(p, u)
            slopes, residual = self._slopes(there).reshape(-1, len(u)) * sizes, self._residual(there)
            if not (np.isfinite(slopes).all() and np.isfinite(residual).all()):
                return None
            norms = np.abs(slopes).max(axis=1) + 1e-300
            step = np.linalg.lstsq(slopes / norms[:, None], residual / norms, rcond=None)[0]
            u = u - step * sizes
            if np.abs(step).max() < 1e-9:
                is_near = (np.abs(u - place.unknowns) <= sizes / 2).all()
                return Place(p, u, np.maximum(np.abs(u), 0.9 * place.sizes)) if is_near else None
        return None

    def moved(self, place: Place, p: float) -> Place | None:
        """The same, if the point still exists there."""
        there = self.solved(place, p)
        signs = np.sign(self._walls(there)) if there else ()
        return there if there and all(g in s for g, s in zip(signs, self._allowed, strict=True)) else None

    def ends(self, place: Place, beyond: float) -> bool:
        """Whether a wall, a fold or a pole is what keeps the branch from going on, and not the arithmetic."""
        if (there := self.solved(place, beyond)) and np.isfinite(self._walls(there)).all():
            return True
        back = self.solved(place, place.p - 10 * (beyond - place.p))
        here = self.coordinates(place)
        return back is not None and bool((np.abs(self.coordinates(back) - here) > STEEP * np.abs(here)).any())


@dataclass
class Scan:
    reached: float
    crossings: list[Place] = field(default_factory=list)
    began_on_the_edge: bool = False
    is_complete: bool = False  # it came to the end of the span, or of the branch
    grazed: float | None = None  # where a pair first came to the edge and was not seen to cross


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
    found.began_on_the_edge = count is None
    close: float | None = None  # since when the steps have been too long for Rouché's condition
    is_explained = True  # by a crossing, or by the start
    for _ in range(steps):
        if here.p == end or h < 1e-9 * max(unit, abs(here.p)):
            is_over = here.p == end or branch.ends(here, here.p + 2 * side * h)
            found.is_complete = is_over and found.grazed is None and (count is not None or span == 0)
            break
        if (there := branch.moved(here, end if h >= abs(end - here.p) else here.p + side * h)) is None:
            h /= 2
            continue
        after = roots(there)
        if not all(a.is_near(b) for a, b in zip(before, after, strict=True)):
            if h > min(SHORTEST * max(unit, abs(here.p)), span / 64):
                h /= 2
                continue
            close = here.p if close is None else close
        else:
            found.grazed = close if found.grazed is None and not is_explained else found.grazed
            close, is_explained = None, False
        if (new := unstable_count(after)) is None:
            # On the edge itself the next step tells; a root that stays there hides the others.
            if (blind := blind + 1) > 3 and branch.moved(there, there.p + side * SHORTEST * unit):
                break
        elif count is not None and abs(new - count) > 1:
            found.crossings.append(_between(branch, roots, here, there, count))
        is_explained |= new is not None and new != count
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
