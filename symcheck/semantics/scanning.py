"""Critical values that are found by following a point in floating point, where no polynomial gives them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import rational, symbols_of
from symcheck.algebra.matrices import Vector
from symcheck.models import Scan, Watch
from symcheck.semantics.instances import solutions
from symcheck.solver.formula import Formula, Sign, plain_facts

ERROR = 1e-9  # relative, of a critical value


@dataclass(frozen=True)
class Scanner:
    watch: Watch
    unknowns: Vector
    point: Vector
    present: Formula

    def instances(self, case: Case, value: float) -> list[Case] | None:
        """At this value of the parameter; None unless they are known."""
        there = case.extended({self.watch.p: rational(Fraction(f"{value:.15g}"))})
        found = solutions(self.unknowns, self.present, there)
        return None if found is None or found.doubt else [c.extended({}) for c in found.cases]

    def scan(self, start: Case, end: float, wanted: int) -> Scan:
        moving = {self.watch.p, *self.unknowns}
        facts = [
            Sign(*f) for f in plain_facts(self.present) if len(f.signs) < 3 and symbols_of(f.expr) & moving
        ]
        return self.watch.scanned(self.unknowns, facts, self.point, start, end, wanted)

    def crossings(self, case: Case, scan: Scan) -> Iterator[Case | None]:
        """The exact instance at each crossing, to 15 digits of the parameter; None for one that is lost."""
        for value, near, _ in scan.crossings:
            yield min(
                self.instances(case, value) or (),
                key=lambda c: math.dist(map(c.approximately, self.unknowns), near),
                default=None,
            )

    def between(
        self, case: Case, seeds: list[float], low: float, high: float, wanted: int
    ) -> tuple[list[Case], bool]:
        """The crossings on the branches that exist at one of the seeds, and whether these are all."""
        found: list[Case] = []
        is_complete, most = True, 0
        for seed in seeds:
            starts = self.instances(case, seed)
            is_complete &= starts is not None
            if not starts or len(starts) <= most:
                continue
            is_unbroken = True
            for start, end in product(starts, (low, high)):
                scan = self.scan(start, end, wanted)
                is_complete &= scan.is_complete
                is_unbroken &= scan.reached == end or len(scan.crossings) >= wanted
                for place in [*[start] * scan.began_on_the_edge, *self.crossings(case, scan)]:
                    is_complete &= place is not None
                    found += [place] if place and not any(self._same(place, other) for other in found) else []
            most = len(starts) * is_unbroken  # so many are accounted for at every other seed
        return sorted(found, key=lambda c: c.approximately(self.watch.p)), is_complete

    def _same(self, first: Case, second: Case) -> bool:
        return all(
            math.isclose(first.approximately(u), second.approximately(u), rel_tol=1e3 * ERROR)
            for u in (self.watch.p, *self.unknowns)
        )
