"""The type of an equilibrium or a matrix, from its eigenvalues."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from symcheck.language.syntax import Call, Comparison
from symcheck.verify.answers import Answer
from symcheck.verify.linear import Rows, spectrum
from symcheck.verify.logic import Reader, listed
from symcheck.verify.normal_forms import Derivatives, conservation_laws
from symcheck.verify.numbers import Beyond, sign
from symcheck.verify.walks import symbols_in
from symcheck.verify.work import doubt

# From the signs of the real parts, and whether an eigenvalue is complex. None if the axis leaves it open.
KINDS: dict[str, Callable[[set[int], bool], bool | None]] = {
    "stable": lambda sides, _: False if 1 in sides else None if 0 in sides else True,
    "unstable": lambda sides, _: True if 1 in sides else None if 0 in sides else False,
    "source": lambda sides, _: False if -1 in sides else None if 0 in sides else True,
    "saddle": lambda sides, _: True if {-1, 1} <= sides else None if 0 in sides else False,
    "node": lambda sides, turns: False if {-1, 1} <= sides else None if 0 in sides else not turns,
    "focus": lambda sides, turns: False if {-1, 1} <= sides else None if 0 in sides else turns,
}
_ON_A_LINE = ("unstable", "saddle")  # these alone can hold on a line of equilibria


def by_sides(word: str, sides: set[int], why: str) -> Answer:
    """From the sides of the edge of stability on which the roots lie, where 1 is the unstable side."""
    if (truth := KINDS[word](sides, False)) is None:
        raise Beyond(f"the case is on the edge of stability: {why}")
    return Answer(truth, why)


def may_fix_totals(case: Reader) -> bool:
    return any(isinstance(node, Comparison) and "==" in node.operators for node in case.hypotheses)


def in_a_flow(case: Reader, word: str, rows: Rows) -> Answer:
    """The type of the state, which is an equilibrium of an ODE with this Jacobian."""
    found = spectrum(rows)
    if 0 in found and (laws := conservation_laws(case)):
        found = sorted(found, key=bool)[len(laws) :]
        if word not in _ON_A_LINE and not may_fix_totals(case) and of_spectrum(word, found):
            raise Beyond("the point lies on a line of equilibria")
    if (truth := of_spectrum(word, found)) is None:
        if word in ("node", "focus") and any(sign(v.real) < 0 for v in found) and 0 in found:
            doubt("a case with an eigenvalue on the axis may be passed over")
            if not Derivatives(case).attracts():
                return Answer(False, "the nonlinear terms repel along one direction, and the others attract")
        if word not in ("stable", "unstable"):
            raise Beyond("an eigenvalue is on the axis, so the linear terms do not decide")
        doubt("a case with an eigenvalue on the axis may be passed over")
        if word == "stable" and not symbols_in(case.term(Call("jacobian"))) & set(case.states):
            return Answer(False, f"the model is linear, and the eigenvalues are {listed(found)}")
        attracts = Derivatives(case).attracts()
        return Answer(
            attracts == (word == "stable"), f"the nonlinear terms {'attract' if attracts else 'repel'}"
        )
    return Answer(truth, f"the eigenvalues are {listed(found)}")


def of_spectrum(word: str, found: list[Any]) -> bool | None:
    return KINDS[word]({sign(v.real) for v in found}, any(v.imag for v in found))
