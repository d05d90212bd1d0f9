"""How nearly many floating-point guesses satisfy a formula. It steers the search and judges nothing."""

from __future__ import annotations

from functools import reduce
from typing import Any

import numpy as np

from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import ANY_SIGN, NONZERO, ZERO, Expr
from symcheck.deciding.formula import AllOf, AnyOf, Exists, Explained, Formula, NoneSuch, Sign
from symcheck.deciding.projection import consequence

Array = Any
NOISE = 1e-11  # relative to the terms of a sum


def shortfall(formula: Formula, at: Floats, slack: float = 0.0) -> Array:
    """0 where the formula seems true, and more the further it is from that."""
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
                value = at(expr) / (size(expr) + 1e-300)
                if signs in (ANY_SIGN, ZERO, NONZERO):
                    margin = {ANY_SIGN: 1 + 0 * value, ZERO: -np.abs(value), NONZERO: np.abs(value)}[signs]
                else:
                    margin = value if 1 in signs else -value
                return _missing(margin + slack + (NOISE if 0 in signs else -NOISE))
            case AllOf(parts):
                return sum(map(short, parts), np.float64(0))
            case AnyOf(parts):
                return reduce(np.minimum, map(short, parts), np.float64(2))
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
    # The step at 0 makes meeting a condition better than coming ever closer to it in some corner.
    return np.where(margin > 0, 0, np.where(np.isnan(margin), 2, 0.05 - margin))
