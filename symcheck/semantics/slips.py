"""The one factor or term that parts a printed formula from the right one."""

from __future__ import annotations

from contextlib import suppress
from functools import reduce
from operator import add

from sympy import Add, Mul, Rational

from symcheck.algebra.budget import within
from symcheck.algebra.building import minus, plus, times
from symcheck.algebra.cases import Case
from symcheck.algebra.dynamics import terms_of
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.expressions import (
    Expr,
    Magnitude,
    ordered,
    quotient,
    size,
    subterms,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.writing import text, tidy
from symcheck.solver.formula import Formula, all_of, nonnegative, plain_facts
from symcheck.solver.proving import follows

WORK = 60_000
MOST_LEAVES = 12


def slip(right: Expr, claimed: Expr) -> str:
    """A clause about the claimed formula; empty if nothing short parts the two."""
    with suppress(TooLarge, Undefined, ZeroDivisionError):
        return within(WORK, lambda: _slip(right, claimed)) or ""
    return ""


def _slip(right: Expr, claimed: Expr) -> str:
    symbols = ordered(symbols_in((right, claimed)))
    somewhere = Case({x: Rational(pow(5, k + 2, 103), 107) for k, x in enumerate(symbols)})

    def cancel(*terms: Expr) -> bool:
        """One point nearly always shows that they do not, and spares the algebra."""
        return reduce(add, map(somewhere.ball, terms)).contains(0) and tidy(plus(*terms)) == 0

    if not symbols or cancel(claimed) or cancel(right):
        return ""
    ratio, gap = tidy(quotient(right, claimed)), tidy(minus(right, claimed))
    if ratio == -1:
        return "the sign is wrong"
    expanded = terms_of(claimed, symbols_of(claimed))
    written = [*Add.make_args(claimed), *(times(c, p) for p, c in expanded.items())]
    for term in written if claimed.is_Add or len(written) > 2 else ():
        for count, verdict in ((1, "should not be there"), (2, "has the wrong sign")):
            if size(term) <= MOST_LEAVES and cancel(gap, *[term] * count):
                return f"the term {text(term)} {verdict}"
    most = min(MOST_LEAVES, max(size(right), size(claimed)) - 1)
    if size(ratio) <= min(size(gap), most):
        is_divisor = all(f.is_Pow and f.exp.is_negative for f in Mul.make_args(ratio))
        return (
            f"the factor {text(1 / ratio)} should not be there"
            if is_divisor
            else f"the factor {text(ratio)} is missing"
        )
    return f"the term {text(gap)} is missing" if size(gap) <= most and not gap.is_Add else ""


def without_bars(expr: Expr, hypotheses: Formula) -> Expr:
    """Without the absolute values whose sign the hypotheses give."""
    given = all_of(*plain_facts(hypotheses))
    for bars in {term for term in subterms(expr) if isinstance(term, Magnitude)}:
        for inside in (bars.args[0], -bars.args[0]):
            if within(WORK, lambda: follows(given, nonnegative(inside))):  # noqa: B023
                expr = expr.xreplace({bars: inside})
    return expr
