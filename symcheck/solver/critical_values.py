"""A formula in one free parameter: the values at which its truth can change, and its truth between.

Projection, as in cylindrical decomposition (Basu, Pollack and Roy 2006): between the roots of the leading
coefficients, discriminants and resultants, a curve's real branches keep their number and each watched
polynomial its sign. So one sample decides each interval.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from flint import fmpq

from symcheck.algebra.budget import shared
from symcheck.algebra.cases import Case
from symcheck.algebra.constants import Root, bounds, from_fmpq, roots_of_irreducible
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NEGATIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Expr,
    Poly,
    Signs,
    rational,
    requirements,
    symbols_of,
)
from symcheck.algebra.polynomials import (
    TooLarge,
    coefficients,
    degree,
    factors,
    homogenised,
    resultant,
    univariate,
)
from symcheck.algebra.semialgebraic import Cell, main_variable, triangulate
from symcheck.algebra.systems import PolynomialSystem
from symcheck.solver.formula import (
    FALSE,
    AllOf,
    AnyOf,
    Exists,
    Explained,
    Formula,
    NoneSuch,
    Sign,
    free_symbols,
    plain_facts,
)

MOST_DEGREE = 700  # of a resultant


class NotACurve(ArithmeticError):
    """The formula's points do not form algebraic curves over the parameter."""


@dataclass
class CriticalValue:
    """A value at which the truth may change, and the conditions that change there."""

    value: Expr
    roles: list[tuple[Signs | None, bool, int]] = field(default_factory=list)  # signs, denied, multiplicity
    counted: bool = False

    @property
    def is_like_a_neighbour(self) -> bool:
        """Whether the formula can only be true here if it is true on one side as well.

        A strict inequality is open, and so is its denial on one side of a single simple crossing.
        """
        if self.counted:
            return False
        if all(signs is not None and 0 not in signs and not denied for signs, denied, _ in self.roles):
            return True
        signs, _, multiplicity = self.roles[0]
        return len(self.roles) == 1 and multiplicity == 1 and signs in (None, POSITIVE, NEGATIVE)

    @property
    def degree(self) -> int:
        return len(self.value.coefficients) - 1 if isinstance(self.value, Root) else 1


class Watch(NamedTuple):
    """An expression whose sign matters, and the curve it is taken on. None stands for the curve itself."""

    curve: tuple[Sign, ...]
    expr: Expr | None = None
    signs: Signs | None = None
    denied: bool = False
    counted: bool = False  # the curve's points are counted, so it matters where two of them meet
    generic: bool = False  # it tells nothing of a branch along which it vanishes


Change = tuple[Expr, int, bool]  # a value of p, its multiplicity, and whether the curve is irregular there


def critical_values(formula: Formula, p: Expr) -> list[CriticalValue]:
    """The critical values of p, in order.

    The formula's other free symbols are read as existential, and its equations must fix them.
    """
    return gathered((watch, eliminated(watch, p)) for watch in watches(formula, p))


def gathered(changes: Iterable[tuple[Watch, Iterable[Change]]]) -> list[CriticalValue]:
    found: dict[Expr, CriticalValue] = {}
    for watch, some in changes:
        for value, multiplicity, structural in some:
            entry = found.setdefault(value, CriticalValue(value))
            entry.roles.append((ZERO if structural else watch.signs, watch.denied, multiplicity))
            entry.counted |= watch.counted
    case = Case({})
    return sorted(found.values(), key=lambda c: bounds(case.ball(c.value, 1024))[0])


def watches(formula: Formula, p: Expr) -> list[Watch]:
    return list(dict.fromkeys(_watches(formula, p, Watch(()))))


def _watches(formula: Formula, p: Expr, outer: Watch, *, opening: bool = True) -> Iterator[Watch]:
    if not free_symbols(formula):
        return
    if opening:
        bound = free_symbols(formula) - {p} - {x for fact in outer.curve for x in symbols_of(fact.expr)}
        own = [
            f
            for f in plain_facts(formula)
            if symbols_of(f.expr) & bound and (f.signs == ZERO or f.expr.is_Symbol)
        ]
        uses_outer = free_symbols(formula) - bound - {p}
        outer = outer._replace(curve=(*(outer.curve if uses_outer else ()), *own), generic=False)
        if bound:
            yield outer
    match formula:
        case Sign(expr, signs):
            on_curve = signs == ZERO and formula in outer.curve
            for part, wanted in [*requirements(expr), *([] if on_curve else [(expr, signs)])]:
                if symbols_of(part) and len(wanted) < 3:
                    curve = outer.curve if symbols_of(part) != {p} else ()
                    generic = outer.generic and (part, wanted) == (expr, NONZERO)
                    yield outer._replace(curve=curve, expr=part, signs=wanted, generic=generic)
        case AllOf(parts) | AnyOf(parts):
            for inner in parts:
                yield from _watches(inner, p, outer, opening=False)
        case Explained(body, _):
            yield from _watches(body, p, outer, opening=False)
        case Exists(_, body) | NoneSuch(_, body):
            yield from _watches(body, p, outer._replace(denied=outer.denied or isinstance(formula, NoneSuch)))
        case _:
            if (shape := formula.critical()) is None or shape == FALSE:
                raise NotACurve
            counted = outer.counted or isinstance(shape, Exists)
            yield from _watches(shape, p, outer._replace(counted=counted, generic=True), opening=False)


def eliminated(watch: Watch, p: Expr) -> list[Change]:
    """All the values of p at which the watched sign, or the curve, can change."""
    counted = watch.counted and watch.expr is None
    return [
        (root, multiplicity, structural)
        for f, multiplicity, structural in _projected(watch.curve, watch.expr, p, counted, watch.generic)
        for root in roots_of_irreducible(f)
    ]


@shared
def _projected(
    curve: tuple[Sign, ...], expr: Expr | None, p: Expr, counted: bool, generic: bool
) -> list[tuple[Any, int, bool]]:
    """Irreducible polynomials in p, with multiplicities, and whether the curve itself is irregular there."""
    system = PolynomialSystem(curve, [p] if expr is None else [p, expr])
    if system.cell.empty:
        return []
    if not system.exact:
        raise NotACurve
    t = system.ring.position[p]
    order = [t, *(v for v in range(len(system.ring.symbols)) if v != t)]
    # Where a root or an absolute value vanishes, a branch may end or turn with no fold in its polynomial.
    corners = [system.ring.ratio(g.symbol).top for g in system.purify.generators.values()]
    found = []
    for cell in triangulate(system.cell, lambda _cell, _equation, v: v != t, order):
        alone = [e for e in cell.equations if main_variable(e, order) == t]
        if alone:
            found.append((univariate(alone[0], t), 1, True))
            continue
        if len(cell.equations) + len(cell.solved) + 1 < len(order):
            raise NotACurve
        tower = sorted(
            ((main_variable(e, order) or 0, e) for e in cell.equations),
            key=lambda pair: -order.index(pair[0]),
        )
        irregular = [c for v, e in tower for c in coefficients(e, v)[-1:]] + [s.bottom for s in cell.solved]
        irregular += corners
        if counted:  # cells are disjoint, so two branches can meet only at the edge of one
            irregular += [f for c in cell.conditions if c.signs != ZERO for f, _ in c.powers]
            irregular += [cell.ring.context.gen(v) for v in order if cell.known[v] != ANY_SIGN]
        folds = [e.derivative(v) for v, e in tower]
        if expr is None:
            watched = [*((g, False) for g in folds), *((g, True) for g in irregular)]
        else:
            watched = [(g, False) for g in system.ring.ratio(system.purify(expr))]
            watched += [(g, True) for g in (*folds, *irregular) if corners]
        for g, structural in watched:
            norm = _norm(g, cell, tower, t, generic=generic and not structural)
            found += [(f, k, structural) for f, k in norm]
    return found


def _norm(
    g: Poly, cell: Cell, tower: Sequence[tuple[int, Poly]], t: int, *, generic: bool
) -> Iterator[tuple[Any, int]]:
    """The factors of a polynomial in p that vanishes wherever g changes sign on the cell's curve."""
    for v, top, bottom in cell.solved:
        if degree(g, v) > 0:
            g = homogenised(g, v, top, bottom)
    if generic and g.is_zero():
        raise NotACurve
    parts = factors(g)[1]
    for v, e in tower:
        images = []
        for f, k in parts:
            if degree(f, v) <= 0:
                images.append((f, k))
            elif degree(f, v) * degree(e, t) + degree(e, v) * degree(f, t) > MOST_DEGREE:
                raise TooLarge
            elif not (image := resultant(f, e, v)).is_zero():
                images += [(h, j * k) for h, j in factors(image)[1]]
            elif generic or len(tower) > 1:
                raise NotACurve
        parts = images
    return ((univariate(f, t), k) for f, k in parts)


def between(low: Expr | None, high: Expr | None) -> Expr:
    """The simplest decimal strictly between two numbers; None stands for infinity."""
    case = Case({})
    a, b = (
        None if end is None else bounds(case.ball(end, 1024))[side] for end, side in ((low, 1), (high, 0))
    )
    # Beside a large number, the next whole one would be as good as on the edge.
    if a is None and b is not None and abs(b) > 1000:
        a = b - abs(b)
    elif b is None and a is not None and abs(a) > 1000:
        b = a + abs(a)
    if a is None or b is None:
        return rational(int(a.floor() + 1 if a is not None else 0 if b is None else b.ceil() - 1))
    if a >= b:
        raise TooLarge
    # Away from the ends, where a simple number is more telling and exact arithmetic cheaper.
    a, b = a + (b - a) / 8, b - (b - a) / 8
    unit = fmpq(10) ** len(str(max(abs(a), abs(b)).ceil()))
    while (value := (a / unit).ceil() * unit) > b:
        unit /= 10
    return from_fmpq(value)
