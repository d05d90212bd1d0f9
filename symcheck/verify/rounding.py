"""A solution with no closed form is written to 15 digits. Newton's method gives the rest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import sympy

from symcheck.language.syntax import Comparison, Name, Node
from symcheck.verify.case import Assignment, plain_number
from symcheck.verify.numbers import Beyond, NoValue, inexact
from symcheck.verify.solving import newton
from symcheck.verify.walks import entries, symbols_in
from symcheck.verify.work import doubt

LAST_DIGIT = 1e-13  # relative


def is_rounded(node: Node) -> bool:
    """Exact values are written as fractions or formulas. A few last zeros may have been dropped."""
    number = plain_number(node)
    digits = number.text.lower().partition("e")[0].replace(".", "").lstrip("0") if number else ""
    return bool(number and not number.text.isdigit() and 10 <= len(digits) <= 17)


def refine(case: Assignment, rounded: Sequence[Any]) -> None:
    """Replace these values by the solution that they round, if there is one."""
    needs, found = list(case.needs), None
    try:
        equations = [
            f
            for f in _equations(case)
            if (used := symbols_in(f)) & set(rounded) and used <= case.values.keys()
        ]
        if len(equations) >= len(rounded):
            found = newton(sympy.Matrix(equations), rounded, case.values)
    except NoValue:
        pass
    finally:
        case.needs = needs
    exact = dict(zip(rounded, found, strict=True)) if found else {}
    if exact and all(abs(v - inexact(case.values[x])) <= LAST_DIGIT * abs(v) for x, v in exact.items()):
        case.values.update(exact)
    elif not exact or not any(x in case.unknowns(name) for name in case.question.points for x in rounded):
        doubt("the case is written to 15 digits only")


def _equations(case: Assignment) -> Iterator[Any]:
    """Those of the solved points and of `given`."""
    for name in (name for name, point in case.question.points.items() if point.solved):
        yield from entries(case.residual_at(entries(case.term(Name(name)))))
    for node in case.hypotheses:
        if isinstance(node, Comparison) and node.operators == ("==",):
            with suppress(Beyond):
                left, right = (entries(case.term(side)) for side in node.operands)
                yield from (a - b for a, b in zip(left, right, strict=False))
