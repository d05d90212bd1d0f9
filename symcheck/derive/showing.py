"""Expressions as passages. What is too long to read is left out, and that is said."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from sympy import Add, Mul, S

from symcheck.algebra.expressions import ANY_SIGN, Expr, Signs, size
from symcheck.algebra.matrices import Matrix
from symcheck.algebra.signs import flipped
from symcheck.algebra.writing import listed, text, tidy
from symcheck.report.passages import Math, Passage, prose
from symcheck.solver.formula import RELATIONS, Proof

LONGEST = 420  # characters
WIDEST_MATRIX = 100
_RELATION = {signs: how for how, signs in RELATIONS.items()}


def short(expr: Expr, most: int = LONGEST) -> str:
    """Empty if it is too long."""
    found = text(Add(*map(_without_minus, Add.make_args(expr))))
    return found if len(found) <= most else ""


def _without_minus(term: Expr) -> Expr:
    """-x*(a - b) as x*(b - a)."""
    parts = Mul.make_args(term)
    if term.as_coeff_Mul()[0] < 0:
        for i, part in enumerate(parts):
            if part.is_Add and any(t.as_coeff_Mul()[0] < 0 for t in part.args):
                return Mul(-Mul(*parts[:i], *parts[i + 1 :]), -part)
    return term


def neat(expr: Expr, known: Mapping[Expr, Signs]) -> Expr:
    """Factored whole or term by term, whichever is shorter."""
    whole = tidy(expr, known)
    return min(whole, Add(*(tidy(term, known) for term in expr.args)), key=size) if expr.is_Add else whole


def point(entries: Iterable[str]) -> str:
    first, *rest = entries
    return listed([first, *rest]) if rest else first


def monic(coefficients: Sequence[Expr], x: Expr) -> str:
    """The polynomial with these after its leading 1, by falling powers."""
    n = len(coefficients)
    return " + ".join(text(c * x ** (n - k)) for k, c in enumerate([S.One, *coefficients]))


def line(formula: str, what: str) -> Passage:
    """The formula, or a note in place of one that is empty for its length."""
    return Math(formula) if formula else prose(f"({what} too long to show.)")


def equation(name: str, expr: Expr, most: int = LONGEST) -> Passage:
    if found := short(expr, most):
        return Math(f"{name} == {found}")
    return prose("The formula for ", Math(name), " is left out for its length.")


def inequality(expr: Expr, signs: Signs) -> str:
    """With the negative terms moved across, as in b > 2*m. Empty if it is too long."""
    if not short(expr):
        return ""
    if signs == ANY_SIGN:
        return f"{text(expr)} == {text(expr)}"
    terms = Add.make_args(expr)
    right = Add(*(-term for term in terms if term.as_coeff_Mul()[0] < 0))
    left = expr + right
    if not left.free_symbols and right.free_symbols:
        left, right, signs = right, left, flipped(signs)
    return f"{text(left)} {_RELATION[signs]} {text(right)}"


def matrix(name: str, J: Matrix) -> Iterator[Passage]:
    """Whole if it fits on a line, and otherwise entry by entry."""
    rows = [[short(entry) for entry in row] for row in J]
    width = sum(max(map(len, column)) + 4 for column in zip(*rows, strict=True))
    if len(J) <= 8 and width <= WIDEST_MATRIX and all(map(all, rows)):
        yield Math(f"{name} == [{', '.join('[' + ', '.join(row) + ']' for row in rows)}]")
        return
    for i, row in enumerate(J, 1):
        yield from (equation(f"{name}[{i}, {j}]", entry) for j, entry in enumerate(row, 1) if entry != 0)
    if any(0 in row for row in J):
        yield prose("Its other entries are zero.")


def steps(proof: Proof) -> Iterator[Passage]:
    for step in proof.steps:
        yield prose(step.text)
        if step.formula:
            yield Math(step.formula)
