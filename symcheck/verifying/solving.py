"""All real solutions of rational equations, by a Groebner basis."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy

from symcheck.verifying.numbers import Beyond, evaluate
from symcheck.verifying.terms import real_roots


def solutions(equations: Sequence[Any], unknowns: Sequence[Any], *, nonzero: bool) -> list[dict[Any, Any]]:
    """Poles are left out, and with `nonzero` so are solutions with an unknown at zero."""
    if any(e.has(sympy.Float) or not e.is_rational_function(*unknowns) for e in equations):
        raise Beyond("the equilibrium equations are not rational")
    tops, excluded = [], set(unknowns if nonzero else ())
    try:
        for equation in equations:
            top, bottom = sympy.fraction(sympy.cancel(sympy.together(equation)))
            excluded |= {f.as_expr() for f, _ in sympy.Poly(bottom, *unknowns, domain="QQ").factor_list()[1]}
            if top != 0:
                factors = (f.as_expr() for f, _ in sympy.Poly(top, *unknowns, domain="QQ").factor_list()[1])
                tops.append(sympy.Mul(*(f for f in factors if not (nonzero and f in unknowns))))
    except sympy.polys.polyerrors.BasePolynomialError:
        raise Beyond("the equilibrium equations have irrational coefficients") from None
    # Zeros of the unknowns are dropped afterwards if that is enough, since saturating by them is dear.
    poles = excluded - set(unknowns)
    for avoided in (poles, excluded):
        found = _in_shape(tops, unknowns, sympy.Mul(*avoided))
        if found is not None:
            return [each for each in found if all(evaluate(f, each) != 0 for f in excluded)]
    raise Beyond("the equilibria are not isolated and simple")


def _in_shape(tops: list[Any], unknowns: Sequence[Any], avoided: Any) -> list[dict[Any, Any]] | None:
    inverse, mix = sympy.Dummy(), sympy.Dummy()
    system = [*tops, inverse * avoided - 1, mix - sum(7**i * u for i, u in enumerate(unknowns))]
    names = [inverse, *unknowns, mix]
    basis = sympy.groebner(system, *names, order="grevlex", domain="QQ")
    if basis.exprs == [1]:
        return []
    if not basis.is_zero_dimensional:
        return None
    *rows, last = basis.fglm("lex").exprs
    formulas = {name: sympy.expand(name - row) for name, row in zip(names, rows, strict=False)}
    if len(rows) != len(names) - 1 or any(f.free_symbols - {mix} for f in formulas.values()):
        return None
    roots = [evaluate(root, {}) for root in real_roots(sympy.Poly(last, mix))]
    return [{u: evaluate(formulas[u], {mix: root}) for u in unknowns} for root in roots]
