"""All real solutions of a system of equations that has finitely many."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial, reduce
from operator import or_

from symcheck.algebra import enclosures
from symcheck.algebra.bisection import on_the_line
from symcheck.algebra.budget import MILLION, shared, within
from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.expressions import (
    ANY_SIGN,
    ZERO,
    Ball,
    Expr,
    Substitution,
    derivative,
    ordered,
    size,
    subterms,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.number_fields import Conjugates
from symcheck.algebra.polynomials import TooLarge, degree, variables
from symcheck.algebra.purification import Fact
from symcheck.algebra.semialgebraic import Cell, main_variable, triangulate
from symcheck.algebra.systems import Chart, PolynomialSystem, charts, signs_of_symbols

Point = dict[Expr, Expr]
HEAVY, HEAVY_WORK = 50_000, 2 * MILLION  # the leaves of an equation, and the work that its elimination gets
MOST_NONLINEAR = 7  # equations, beyond which elimination gets only HEAVY_WORK
MOST_BEZOUT = 2500  # beyond this product of degrees, elimination is not tried


@dataclass(frozen=True)
class SolutionSet:
    points: tuple[Point, ...] = ()
    complete: bool = True  # it is proved that there are no others
    isolated: bool = True  # false if the equations leave some unknown free

    def __or__(self, other: SolutionSet) -> SolutionSet:
        both = self.points + other.points
        return SolutionSet(both, self.complete and other.complete, self.isolated and other.isolated)


_FAMILY = SolutionSet(complete=False, isolated=False)


@shared
def solve(facts: tuple[Fact, ...]) -> SolutionSet:
    """The distinct points at which all the facts hold. The equations among them must fix every symbol."""
    unknowns = ordered(symbols_in(expr for expr, _ in facts))
    equations = [expr for expr, signs in facts if signs == ZERO]
    ranges = ranges_of_angles(facts)
    plain = tuple(f for f in facts if f[1] == ZERO or f[0].as_coeff_Mul()[1].is_Symbol or f in ranges)
    found = _by_parts(plain, unknowns)
    points: list[Point] = []
    complete = found.complete
    for point in found.points:
        case = Case(point)
        try:
            # The equations are checked too: a candidate may be a pole, or on a root's other branch.
            if all(_sign(case, expr, expr in equations) in signs for expr, signs in facts) and not any(
                _same(point, other) for other in points
            ):
                points.append(point)
        except Undefined:
            continue
        except Indistinct:
            complete = False
    points.sort(key=lambda point: [Case(point).approximately(x) for x in unknowns])
    return SolutionSet(tuple(points), complete, found.isolated)


def ranges_of_angles(facts: Sequence[Fact]) -> list[Fact]:
    """The inequalities on one angle alone, which may leave finitely many of its endless solutions."""
    turning = enclosures.angles(expr for expr, signs in facts if signs == ZERO)
    return [f for f in facts if f[1] != ZERO and len(symbols_of(f[0])) == 1 and symbols_of(f[0]) <= turning]


def _sign(case: Case, expr: Expr, solved: bool) -> int:
    case.check_defined(expr)
    if (
        solved
        and (ball := case.ball(expr, 1024)).is_finite()
        and ball.contains(0)
        and _is_sharp(case, expr, ball)
    ):
        return 0
    return case.sign(expr)


def _is_sharp(case: Case, expr: Expr, ball: Ball) -> bool:
    return bool(
        ball.rad() < 1e-40 or any(ball.rad() < 1e-40 * abs(case.ball(term)) for term in subterms(expr))
    )


def _same(point: Point, other: Point) -> bool:
    """Charts overlap, so one solution may be found twice. Raises Indistinct if that cannot be told."""
    case = Case({})
    gaps = [point[x] - other[x] for x in point]
    return all(case.ball(gap).contains(0) for gap in gaps) and not any(map(case.sign, gaps))


def _by_parts(facts: tuple[Fact, ...], unknowns: Sequence[Expr]) -> SolutionSet:
    """Equations that share no unknown are solved apart: together their degrees would multiply."""
    linked = set(unknowns[:1])
    while more := symbols_in(e for e, _ in facts if symbols_of(e) & linked) - linked:
        linked |= more
    if len(linked) == len(unknowns):
        return _candidates(facts, unknowns)
    first = solve(tuple(fact for fact in facts if symbols_of(fact[0]) & linked))
    rest = solve(tuple(fact for fact in facts if not symbols_of(fact[0]) & linked))
    if any(part.complete and not part.points for part in (first, rest)):
        return SolutionSet()
    points = tuple({**a, **b} for a in first.points for b in rest.points)
    return SolutionSet(points, first.complete and rest.complete, first.isolated and rest.isolated)


def is_crowded(equations: Sequence[Expr]) -> bool:
    """Whether so many are nonlinear that elimination succeeds soon or never."""
    nonlinear = (any(symbols_of(derivative(f, x)) for x in symbols_of(f)) for f in equations)
    return len(equations) > MOST_NONLINEAR and sum(nonlinear) > MOST_NONLINEAR


def _candidates(facts: tuple[Fact, ...], unknowns: Sequence[Expr]) -> SolutionSet:
    heavy = [expr for expr, signs in facts if signs == ZERO and size(expr) > HEAVY]
    equations = tuple(expr for expr, signs in facts if signs == ZERO)
    crowded = is_crowded(equations)
    found = (
        within(HEAVY_WORK, partial(_by_elimination, facts, unknowns))
        if heavy or crowded
        else _by_elimination(facts, unknowns)
    )
    if found is not None:
        return found
    if crowded:  # charts would only swell the equations
        return _numerical(Chart((), equations), facts, unknowns)
    # An equation that is too large to multiply out is left to Newton's method, on the charts of the others.
    try:
        light = charts(tuple(fact for fact in facts if fact[0] not in heavy))
        covering = [Chart(c.solved, (*c.equations, *map(Substitution(dict(c.solved)), heavy))) for c in light]
    except TooLarge:
        covering = [Chart((), equations)]
    return reduce(or_, (_numerical(chart, facts, unknowns) for chart in covering), SolutionSet())


def _by_elimination(facts: tuple[Fact, ...], unknowns: Sequence[Expr]) -> SolutionSet | None:
    with suppress(TooLarge, Indistinct):
        system = PolynomialSystem(facts, unknowns)
        if system.exact:
            cells = triangulate(system.cell, lambda *_: True)
            return reduce(or_, (_algebraic(system, cell, unknowns) for cell in cells), SolutionSet())
    return None


def _algebraic(system: PolynomialSystem, cell: Cell, unknowns: Sequence[Expr]) -> SolutionSet:
    """The points of a cell by triangular decomposition. Raises TooLarge if Bézout's bound is too high."""
    open_variables = set(range(len(system.ring.symbols))) - {s.variable for s in cell.solved}
    if len(cell.equations) < len(open_variables):
        return _FAMILY
    bezout = 1
    for equation in cell.equations:
        bezout *= int(equation.total_degree())
    most = 16 if len(unknowns) > MOST_NONLINEAR else 64  # each unknown is then a division in the field
    if bezout > MOST_BEZOUT or (len(open_variables) > 3 and bezout > most):
        raise TooLarge
    order = sorted(open_variables, key=lambda v: (-max(degree(e, v) for e in cell.equations), v))
    found = SolutionSet()
    for part in triangulate(cell, lambda *_: True, order):
        if len(part.equations) + len(part.solved) < len(system.ring.symbols):
            found |= _FAMILY
            continue
        for conjugates in _lifted(part, order):
            for point in conjugates.real_points():
                named = {system.ring.symbols[v]: value for v, value in point.items()}
                if _on_the_right_branch(system, named):
                    found |= SolutionSet(({x: named[x] for x in unknowns},))
    return found


def _lifted(cell: Cell, order: Sequence[int]) -> Iterator[Conjugates]:
    """The points of a triangular cell, by back-substitution in number fields."""
    points = [Conjugates.origin()]
    open_conditions = [f for c in cell.conditions if 0 not in c.signs for f, _ in c.powers]
    open_conditions += [cell.ring.context.gen(v) for v in order if 0 not in cell.known[v]]
    for v in order:
        for equation in (e for e in cell.equations if main_variable(e, order) == v):
            points = [above for point in points for above in point.extensions(equation, v)]
            settled = [f for f in open_conditions if main_variable(f, order) == v and variables(f)]
            # Where a leading coefficient vanishes, the point belongs to another cell.
            points = [p for p in points if not any(p.value(f).is_zero() for f in settled)]
    for point in points:
        try:
            for v, top, bottom in reversed(cell.solved):
                point = point.with_coordinate(v, point.divide(point.value(top), point.value(bottom)))
        except ZeroDivisionError:
            continue
        yield point


def _on_the_right_branch(system: PolynomialSystem, point: Point) -> bool:
    case = Case(point)
    generators = system.purify.generators.values()
    try:
        return all(case.sign(expr) in signs for g in generators for expr, signs in g.facts)
    except Undefined:
        return False


def _numerical(chart: Chart, facts: tuple[Fact, ...], unknowns: Sequence[Expr]) -> SolutionSet:
    """The points of a chart: by interval bisection in one unknown, else by Newton's method."""
    known = signs_of_symbols(facts)
    domains = {x: known.get(x, ANY_SIGN) for x in unknowns if x not in dict(chart.solved)}
    equations = [f for f in chart.equations if symbols_of(f)]
    try:
        if any(Case({}).sign(f) for f in chart.equations if not symbols_of(f)):
            return SolutionSet()
    except Undefined:
        return SolutionSet()
    except Indistinct:
        return SolutionSet(complete=False)
    alone = next((f for f in equations if len(symbols_of(f)) == 1), None)
    if not domains:
        found = SolutionSet(({},))
    elif len(equations) < len(domains) or symbols_in(equations) != domains.keys():
        no_zero = alone is not None and on_the_line(alone, *_only(alone, domains)) == ([], True)
        return SolutionSet() if no_zero else _FAMILY
    elif len(domains) == 1 and len(equations) == 1:
        ((x, signs),) = domains.items()
        put = Substitution(dict(chart.solved))
        wanted = [(put(expr), allowed) for expr, allowed in facts if allowed != ZERO]
        zeros, complete = on_the_line(equations[0], x, signs, [f for f in wanted if symbols_of(f[0]) == {x}])
        found = SolutionSet(tuple({x: zero} for zero in zeros), complete)
    else:
        found = SolutionSet(tuple(enclosures.from_many_starts(equations, domains)), complete=False)
    points = ({**p, **{x: Substitution(p)(value) for x, value in chart.solved}} for p in found.points)
    return SolutionSet(tuple(points), found.complete)


def _only(f: Expr, domains: dict[Expr, frozenset[int]]) -> tuple[Expr, frozenset[int]]:
    (x,) = symbols_of(f)
    return x, domains[x]
