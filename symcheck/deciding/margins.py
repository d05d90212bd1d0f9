"""How nearly many floating-point guesses satisfy a formula. It steers the search and judges nothing."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np

from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import ANY_SIGN, NONZERO, ZERO, Expr
from symcheck.deciding.formula import AllOf, AnyOf, Exists, Explained, Formula, NoneSuch, Sign
from symcheck.deciding.projection import consequence

Array = Any
WORST = 12
NOISE = 1e-11  # relative to the terms of a sum


def shortfall(
    formula: Formula, at: Floats, slack: float = 0.0, solved: Mapping[Expr, Expr] | None = None
) -> Array:
    """0 where the formula seems true, and more the further it is from that.

    A `solved` variable is as far from a sign as the terms of its formula are from cancelling.
    """
    sizes: dict[Expr, Array] = {}

    def size(expr: Expr) -> Array:
        """The value if no term cancelled another."""
        if expr not in sizes:
            if expr.is_Add or expr.is_Mul:
                sizes[expr] = reduce(np.add if expr.is_Add else np.multiply, map(size, expr.args))
            else:
                sizes[expr] = np.abs(at(expr))
        return sizes[expr]

    def short(part: Formula) -> Array:
        match part:
            case Sign(expr, signs):
                terms = solved.get(expr, expr) if solved else expr
                value = at(expr) / (size(terms) + 1e-300)
                if signs in (ANY_SIGN, ZERO, NONZERO):
                    margin = {ANY_SIGN: 1 + 0 * value, ZERO: -np.abs(value), NONZERO: np.abs(value)}[signs]
                else:
                    margin = value if 1 in signs else -value
                return _missing(margin + slack + (NOISE if 0 in signs else -NOISE))
            case AllOf(parts):
                return sum(map(short, parts), np.float64(0))
            case AnyOf(parts):
                return reduce(np.minimum, map(short, parts), np.float64(WORST))
            case Explained(body, _):
                return short(body)
            case NoneSuch():
                return short(consequence(part))
            case Exists():
                return np.float64(0)
        margin = part.margin(at)
        return np.float64(0) if margin is None else _missing(margin + slack)

    with np.errstate(all="ignore"):
        return short(formula)


def _missing(margin: Array) -> Array:
    distance = np.arctanh(np.clip(-margin, 0, 1 - 1e-9))  # half the logarithm of the ratio of the two sides
    # The step at 0 makes meeting a condition better than coming ever closer to it in some corner.
    return np.where(margin > 0, 0, np.where(np.isnan(margin), WORST, 0.05 + distance))
