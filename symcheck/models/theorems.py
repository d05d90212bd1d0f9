"""What a kind of model can prove of all its solutions, in the terms of the words."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from symcheck.algebra.expressions import Expr, Signs
from symcheck.algebra.matrices import Vector
from symcheck.solver.formula import Formula, Proof


class Theorems:
    """Each method gives a proof that all these solutions have the property of its name, or None.

    A kind overrides those for which it has a theorem of its own.
    """

    def follows(self, conclusion: Formula) -> bool:
        """Whether the hypotheses imply it."""
        return False

    def assuming(self, condition: Formula) -> Theorems:
        return self

    def invariant(self, R: Formula, domain: Formula) -> Proof | None:
        return None

    def always(self, R: Formula) -> Proof | None:
        return None

    def eventually(self, R: Formula) -> Proof | None:
        return None

    def bounded(self, g: Expr | None) -> Proof | None:
        return None

    def uniformly_bounded(self) -> Proof | None:
        return None

    def persistent(self, states: Sequence[Expr]) -> Proof | None:
        return None

    def uniformly_persistent(self) -> Proof | None:
        return None

    def recurrent(self) -> Proof | None:
        """Almost every solution in the open orthant comes back as near to its start as one likes."""
        return None

    def coexistence(self) -> Proof | None:
        """There is an interior equilibrium."""
        return None

    def attracts_the_interior(self, P: Vector) -> Proof | None:
        """The interior equilibrium P is stable, and the only one."""
        return None

    def periodic(self, *, typically: bool) -> Proof | None:
        """With `typically`, a set of starts of measure zero is ignored."""
        return None

    def extinct(self, x: Expr) -> Proof | None:
        return None

    def converges(
        self, P: Vector, off_face: Vector, offered: Expr | None, stable: Formula | None
    ) -> Proof | None:
        """With `stable`, the condition of linear stability, the point is proved stable too."""
        return None

    def no_cycles(self, region: Formula) -> Proof | None:
        return None

    def least_at(self, V: Expr, P: Vector) -> Proof | None:
        """V is strictly smallest at P, among the states that the hypotheses allow."""
        return None

    def never_rises(self, V: Expr, P: Vector) -> Proof | None:
        return None

    def in_the_long_run(
        self, expr: Expr, signs: Signs, limits: Mapping[Expr, tuple[str, Expr]]
    ) -> Proof | None:
        """`expr` has these signs, where each symbol of `limits` is a word, as limsup, and its argument."""
        return None
