"""Questions for z3, written with names of ours and budgeted by its count of work.

Its procedure nlsat (Jovanović and de Moura 2012) decides polynomial conditions over the reals, given work
enough.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly
from sympy import S

from symcheck.algebra.budget import MILLION, charge, shared
from symcheck.algebra.constants import from_fmpq, real_roots
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NONZERO,
    Expr,
    Poly,
    Signs,
    is_rational_function,
    ordered,
    requirements,
    symbols_in,
)
from symcheck.algebra.polynomials import Ring, TooLarge, variables
from symcheck.algebra.semialgebraic import Cell, Powers
from symcheck.solver.formula import (
    RELATIONS,
    AllOf,
    AnyOf,
    Exists,
    Explained,
    Formula,
    NoneSuch,
    Oracle,
    Sign,
    free_symbols,
    subformulas,
)

# z3 counts its steps, but not the cost of each, which grows fast with the polynomials.
MOST_TERMS = 400
MOST_DEGREE = 30
LARGE = 1500  # terms times degree, beyond which it gets few steps
BACKSTOP_MS = 10_000
_SYMBOLS = {signs: {"==": "=", "!=": "distinct"}.get(name, name) for name, signs in RELATIONS.items()}


class Satisfiability(NamedTuple):
    satisfiable: bool | None
    model: Mapping[Expr, Expr]


UNKNOWN = Satisfiability(None, {})


def check_cell(cell: Cell, work: int, shuffle: int = 0) -> Satisfiability:
    if cell.empty:
        return Satisfiability(False, {})
    polynomials = [f for c in cell.conditions for f, _ in c.powers]
    terms, degree = sum(map(len, polynomials)), max((f.total_degree() for f in polynomials), default=0)
    if terms > MOST_TERMS or degree > MOST_DEGREE:
        return UNKNOWN
    curved = sum(e.total_degree() > 2 for e in cell.equations)
    work = min(work, 60_000 // (1 + 3 * curved**2)) if terms * degree * (1 + curved) > LARGE else work
    used = sorted({v for f in polynomials for v in variables(f)})
    claims = [_relation(f"v{v}", cell.known[v]) for v in used]
    claims += [_relation(_product(c.powers), c.signs) for c in cell.conditions]
    satisfiable, values = _run(tuple(used), " ".join(claims), "qfnra-nlsat", work, shuffle)
    idle = {v: S(max(signs, default=0)) for v, signs in enumerate(cell.known)}
    return Satisfiability(satisfiable, {x: {**idle, **values}[v] for v, x in enumerate(cell.ring.symbols)})


def check_quantified(formula: Formula, work: int) -> Satisfiability:
    """z3's answer for a small formula with quantifiers that is rational throughout."""
    parts = list(subformulas(formula))
    exprs = [part.expr for part in parts if isinstance(part, Sign)]
    if any(isinstance(part, Oracle) for part in parts) or not all(map(is_rational_function, exprs)):
        return UNKNOWN
    ring = Ring(ordered(symbols_in(exprs)))
    try:
        if len(ring.symbols) > 7 or sum(len(ring.ratio(expr).top) for expr in set(exprs)) > 60:
            return UNKNOWN
        if any(p.total_degree() > 5 for expr in exprs for p in ring.ratio(expr)):
            return UNKNOWN
    except (ZeroDivisionError, TooLarge):
        return UNKNOWN
    used = tuple(sorted(ring.position[x] for x in free_symbols(formula)))
    satisfiable, values = _run(used, _written(formula, ring), "nlqsat", work, 0)
    return Satisfiability(satisfiable, {ring.symbols[v]: value for v, value in values.items()})


def _written(formula: Formula, ring: Ring) -> str:
    match formula:
        case Sign(expr, signs):
            # Never a division: z3 gives x/0 any value it likes.
            needs = [_relation(_polynomial(ring.ratio(e).top), NONZERO) for e, _ in requirements(expr)]
            powers = tuple((p, 1) for p in ring.ratio(expr))
            return f"(and true {' '.join(needs)} {_relation(_product(powers), signs)})"
        case AllOf(parts) | AnyOf(parts):
            head = "and true" if isinstance(formula, AllOf) else "or false"
            return f"({head} {' '.join(_written(part, ring) for part in parts)})"
        case Exists(bound, body) | NoneSuch(bound, body):
            names = " ".join(f"(v{ring.position[x]} Real)" for x in bound)
            some = f"(exists ({names}) {_written(body, ring)})" if bound else _written(body, ring)
            return some if isinstance(formula, Exists) else f"(not {some})"
        case Explained(body, _):
            return _written(body, ring)
    raise TypeError(formula)


def _relation(term: str, signs: Signs) -> str:
    return "true" if signs == ANY_SIGN else f"({_SYMBOLS[signs]} {term} 0.0)" if signs else "false"


def _product(powers: Powers) -> str:
    return f"(* 1.0 {' '.join(_polynomial(f) for f, k in powers for _ in range(k))})"


def _polynomial(p: Poly) -> str:
    terms = []
    for monomial, c in p.terms():
        size = f"(/ {abs(c.p)}.0 {c.q}.0)"
        names = "".join(f" v{v}" * int(e) for v, e in enumerate(monomial))
        terms.append(f"(* 1.0 {size if c > 0 else f'(- {size})'}{names})")
    return f"(+ 0.0 0.0 {' '.join(terms)})"


@shared
def _run(
    used: tuple[int, ...], claims: str, tactic: str, work: int, shuffle: int
) -> tuple[bool | None, dict[int, Expr]]:
    import z3  # most claims never need it

    context = z3.Context()  # a new one each time, so that earlier questions cannot steer this one
    steps = z3.Tactic(tactic, context)
    if shuffle:
        steps = z3.With(steps, shuffle_vars=True, seed=shuffle)
    solver = z3.Then(z3.Tactic("simplify", context), steps).solver()
    solver.set("rlimit", work)
    solver.set("timeout", BACKSTOP_MS)
    solver.from_string("".join(f"(declare-const v{v} Real)" for v in used) + f"(assert (and true {claims}))")
    try:
        result = solver.check()
        stalled = result == z3.unknown
        # Once the clock has had to step in, the attempt that asked is given up.
        charge(
            20 * MILLION if stalled and "timeout" in solver.reason_unknown() else 5000 + 2 * work * stalled
        )
        if result != z3.sat:
            return (False if result == z3.unsat else None), {}
        model = solver.model()
        return True, {v: _number(model.eval(z3.Real(f"v{v}", context), model_completion=True)) for v in used}
    except z3.Z3Exception:
        return None, {}


def _number(value: Any) -> Expr:
    if not hasattr(value, "poly"):
        return from_fmpq(fmpq(value.as_string()))
    return real_roots(fmpq_poly([fmpq(c.as_string()) for c in value.poly()]))[int(value.index()) - 1]
