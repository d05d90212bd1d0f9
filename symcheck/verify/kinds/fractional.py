"""Caputo equations: Matignon's condition on the arguments of the eigenvalues."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from symcheck.language.syntax import Call
from symcheck.verify.crossings import Crossing
from symcheck.verify.kinds.memory import MemoryReader
from symcheck.verify.normal_forms import conservation_laws
from symcheck.verify.numbers import NoValue, as_term, inexact, mp
from symcheck.verify.stability import may_fix_totals
from symcheck.verify.terms import symbol
from symcheck.verify.walks import derivative
from symcheck.verify.work import doubt, doubts


def _angle(root: Any) -> Any:
    """|arg|, in right angles."""
    if root.real and root.imag:
        return 2 * abs(mp.arg(root)) / mp.pi
    return Fraction(1 if root.imag else 2 * int(root.real < 0))


class _Sector(Crossing):
    def _order(self) -> Any:
        assert self.case.question.model.order is not None
        return self.case.term(self.case.question.model.order)

    def excess(self, root: Any) -> Any:
        order, angle = self.case.number(self._order()), _angle(root)
        if not root:
            return Fraction(0)
        return (
            order - angle
            if isinstance(order, Fraction) and isinstance(angle, Fraction)
            else inexact(order) - inexact(angle)
        )

    def outward(self, root: Any, change: Any) -> Any:
        rise = derivative(self.case.tied(self._order(), self.parameter), {symbol(self.parameter): 1})
        return inexact(self.case.number(rise)) + 2j * change / root / mp.pi


class FractionalReader(MemoryReader):
    crossing = _Sector

    def word(self, node: Call) -> Any:
        if node.word != "critical_order":
            return super().word(node)
        (place,) = node.arguments
        self.measured += 1
        found = self.eigenvalues(self.matrix(place))
        with doubts():
            is_there = self.exists(place, valued=True) and self.is_equilibrium(self.point(place))
        if not is_there:
            doubt("the point does not exist, or is no equilibrium")
        if not all(found) and may_fix_totals(self):
            found = sorted(found, key=bool)[len(conservation_laws(self)) :]
        if not found or not all(found):
            raise NoValue("an eigenvalue is zero")
        return as_term(min(map(_angle, found), key=inexact))
