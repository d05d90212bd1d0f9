"""The orthant under equations with memory.

If the right sides are Lipschitz, and each is nonnegative wherever its own state is zero and all else is
nonnegative, then no state turns negative. That is so with delays (Smith 2011), and for Caputo derivatives
of order at most 1.
"""

from __future__ import annotations

from dataclasses import dataclass

from symcheck.algebra.dynamics import Dynamics
from symcheck.algebra.writing import readable
from symcheck.certificates.invariance import is_lipschitz
from symcheck.certificates.lemmas import Lemmas, certificate
from symcheck.finding import Step
from symcheck.models.theorems import Theorems
from symcheck.solver.formula import Formula, Proof, all_of, defined, nonnegative, zero


@dataclass(frozen=True)
class QuasiPositive(Theorems):
    dynamics: Dynamics  # its right sides may hold past states
    lemmas: Lemmas
    past: Formula  # what is known of those

    def invariant(self, R: Formula, domain: Formula) -> Proof | None:
        x, f = self.dynamics.x, self.dynamics.f
        inside = all_of(R, self.past)
        if nonnegative(*x) != R or not is_lipschitz(self.dynamics, self.lemmas, inside):
            return None
        if not all(
            self.lemmas.show(nonnegative(g), inside, defined(*f), zero(u)) for u, g in zip(x, f, strict=True)
        ):
            return None
        names = ", ".join(map(readable, x))
        step = Step(f"Where one of {names} is zero, its right side is not negative, whatever went before.")
        return certificate("quasi-positivity", step)
