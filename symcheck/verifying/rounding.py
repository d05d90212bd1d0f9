"""A solution with no closed form is written to 15 digits. Newton's method gives the rest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import sympy

from symcheck.language.syntax import Comparison, Name
from symcheck.verifying.case import Case, conjuncts
from symcheck.verifying.numbers import Beyond, Undefined, inexact, newton
from symcheck.verifying.terms import entries

LAST_DIGIT = 1e-13  # relative


def refine(case: Case, rounded: Sequence[Any]) -> None:
    """Replace these values by the solution that they round, if there is one."""
    needs = list(case.needs)
    try:
        equations = [f for f in _equations(case) if f.free_symbols & set(rounded)]
        equations = [f for f in equations if f.free_symbols <= case.values.keys()]
        found = newton(sympy.Matrix(equations), rounded, case.values) if equations else None
    except Undefined:
        return
    finally:
        case.needs = needs
    exact = dict(zip(rounded, found, strict=True)) if found else {}
    if all(abs(value - inexact(case.values[x])) <= LAST_DIGIT * abs(value) for x, value in exact.items()):
        case.values.update(exact)


def _equations(case: Case) -> Iterator[Any]:
    """Those of the solved points and of `given`."""
    question = case.question
    for name in (name for name, point in question.points.items() if point.solved):
        yield from entries(case.field_at(entries(case.term(Name(name)))))
    for node in conjuncts(question.given, question.definitions):
        if isinstance(node, Comparison) and node.operators == ("==",):
            with suppress(Beyond):
                left, right = (entries(case.term(side)) for side in node.operands)
                yield from (a - b for a, b in zip(left, right, strict=False))
