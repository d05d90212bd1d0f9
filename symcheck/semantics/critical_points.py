"""A point as a parameter runs free, and the values at which it bifurcates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial

from sympy import Symbol

from symcheck.algebra.cases import Case
from symcheck.algebra.constants import Algebraic, Root, exact_end, from_fmpq
from symcheck.algebra.expressions import (
    NEGATIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Expr,
    Substitution,
    rational,
    size,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.matrices import Vector, each
from symcheck.algebra.systems import charts
from symcheck.algebra.writing import closed_form, decimal, listed, readable, text
from symcheck.errors import Unsupported
from symcheck.language.printing import to_text
from symcheck.language.syntax import Comparison, Name, Node
from symcheck.models.bifurcation_conditions import Criterion
from symcheck.models.codimension_two import DOUBLE_ZERO
from symcheck.models.normal_forms import Expansion, neat
from symcheck.plot import Plot
from symcheck.semantics.branches import along, tangent
from symcheck.semantics.comparisons import MINOR
from symcheck.semantics.conservation import fixed_totals, levels_of
from symcheck.semantics.critical_values import Claimed, solved_for
from symcheck.semantics.equilibria import rests
from symcheck.semantics.hypotheses import domain_facts
from symcheck.semantics.instances import instance, shown, solutions
from symcheck.semantics.mentions import solved_name
from symcheck.semantics.pictures import diagram, plane
from symcheck.semantics.points import Place, agreeing, feasible, is_printed, linearisation, locate, valued
from symcheck.semantics.scanning import Scanner
from symcheck.semantics.scope import Scope
from symcheck.solver.formula import (
    FALSE,
    AllOf,
    Explained,
    Formula,
    Grade,
    Note,
    Oracle,
    Outcome,
    Sign,
    all_of,
    any_of,
    free_symbols,
    nonzero,
    plain_facts,
    positive,
    substituted,
    zero,
)
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import Truth

FAR = 30  # times the claimed value, and as far below it, within which the right one is sought


class Approached(Oracle):
    """That points which meet the condition come arbitrarily near this one as p moves."""

    def __init__(self, unknowns: Vector, condition: Formula, p: Expr) -> None:
        self.unknowns, self.condition, self.p = unknowns, condition, p
        self.symbols = free_symbols(condition) | {p}

    @cached_property
    def _inward(self) -> Formula:
        """The branch is regular, and on one side it leaves each edge that it is on."""
        facts = plain_facts(self.condition)
        try:
            slopes, det = tangent([f.expr for f in facts if f.signs == ZERO], self.unknowns, self.p)
        except Unsupported:
            return FALSE
        edges = [e if signs == POSITIVE else -e for e, signs in facts if signs in (POSITIVE, NEGATIVE)]
        rate = partial(along, p=self.p, u=self.unknowns, slopes=slopes)
        sides = (all_of(*(any_of(positive(e), positive(s * rate(e))) for e in edges)) for s in (1, -1))
        apart = (any_of(nonzero(e), nonzero(rate(e))) for e, signs in facts if signs == NONZERO)
        return all_of(nonzero(det), any_of(*sides), *apart)

    def sufficient(self) -> Formula:
        return self._inward

    def test(self, case: Case) -> Outcome:
        from_formula = holds(self._inward, case)
        if from_formula.value:
            return from_formula
        middle = from_fmpq(exact_end(case.ball(self.p).mid()))
        for side in (1, -1):
            moved = case.extended({self.p: middle + side * rational(Fraction(1, 10**24)) * (1 + abs(middle))})
            nearby = solutions(self.unknowns, self.condition, Case(moved.values))
            if nearby is None:
                return Outcome(None, doubt="the branch could not be followed")
            if any(
                all(abs(c.approximately(u) - case.approximately(u)) < 1e-6 for u in self.unknowns)
                for c in nearby.cases
            ):
                return Outcome(True, Grade.NUMERICAL)
        return Outcome(False, Grade.NUMERICAL)


def closure(formula: Formula) -> Formula:
    if isinstance(formula, Explained):
        return closure(formula.body)
    if isinstance(formula, AllOf):
        return all_of(*map(closure, formula.parts))
    return Sign(formula.expr, formula.signs | ZERO) if isinstance(formula, Sign) else formula


def located(scope: Scope, point: Node) -> tuple[Scope, Vector, Place, Formula]:
    """The scope of the point's own unknowns, those unknowns, the point, and that it exists."""
    if name := solved_name(scope.question, point):
        one = instance(scope, [name])
        return one.scope, one.unknowns, locate(one.scope.but(), point), one.condition
    if is_printed(scope, point):
        unknowns, coordinates, agrees = agreeing(scope, point)
        P = Place(to_text(point), coordinates, True, (False,) * len(coordinates))
        return scope, unknowns, P, agrees
    return scope, (), valued(scope.but(), point), feasible(scope, point, valued)


@dataclass(frozen=True)
class EquilibriumBranch:
    """The point as the parameters, here called q, run free."""

    scope: Scope
    word: str
    title: str  # of the bifurcation
    free: Vector
    point: Node
    P: Place
    unknowns: Vector
    present: Formula  # the point exists at q or arbitrarily near, and `given` holds

    def criterion(self, put: Substitution) -> Criterion:
        """With q replaced as `put` says."""
        scope = self.scope.but()
        x = scope.fresh(scope.states)
        system = scope.system_in(x)
        point = scope.fix(self.P.coordinates)
        levels = levels_of(scope, point)
        # A point's formulas or `given` may move the totals with q. Those of a solved point stay otherwise.
        totals = (fixed_totals(scope, levels, self.point) if levels.laws else None) or levels.totals(point)
        here = Substitution({**dict(zip(x, each(put, point), strict=True)), **put.mapping})
        scope.guards.clear()
        # A formula's coordinate may be zero at the critical value, and then its growth rate need not be.
        J = levels.jacobian(scope.fix(linearisation(scope, self.P, at_rest=self.P.solved)))
        J, walls = each(lambda entry: neat(put(entry)), J), () if scope.real_states else each(put, point)
        f, kept = levels.system(system.f, x, totals)
        whole = levels.point(kept, totals)
        at = Expansion(f, kept, self.free[0], J, here, self.free[1:], walls, levels.direction, whole)
        found, resting = system.crossing(self.word, at), rests(scope, self.P)
        resting = Truth(substituted(resting.holds, put), substituted(resting.fails, put))
        both = resting & found.truth
        return replace(found, truth=both.where(substituted(scope.defined(scope.guards), put)))

    @cached_property
    def anywhere(self) -> tuple[Formula, Criterion]:
        criterion = self.criterion(Substitution({}))
        return all_of(self.present, criterion.truth.holds), criterion

    @cached_property
    def scanner(self) -> Scanner | None:
        if (watch := self.anywhere[1].watch) is None:
            return None
        point = self.scope.fix(self.P.coordinates)
        kept = tuple(point[i] for i in levels_of(self.scope.but(), point).kept)
        return Scanner(watch, self.unknowns, kept, self.present)

    def places_near(self, case: Case, claimed: Vector) -> list[Case] | None:
        """All places if equations give them, and else the nearest on either side; None if none is known."""
        if not self.scanner:
            return self.places(case)
        g = case.approximately(claimed[0])
        low, high = sorted((g / FAR, g * FAR)) if g else (-1.0, 1.0)
        found, _ = self.scanner.between(case, [g, g / 1.5, 1.5 * g, g / 4, 4 * g], low, high, 2)
        return [c for c in found if holds(self.anywhere[1].truth.holds, c).value] or None

    def places(self, case: Case, condition: Formula | None = None) -> list[Case] | None:
        found = solutions((*self.free, *self.unknowns), condition or self.anywhere[0], case)
        return None if found is None else sorted(found.cases, key=lambda c: c.approximately(self.free[0]))

    def _diagram(self, claimed: Sequence[float], places: list[Case]) -> list[Plot]:
        q, point = self.free[0], self.scope.fix(self.P.coordinates)
        if len(self.free) > 1:
            return plane(self.scope, self.free, point, self._nearest(places, claimed), claimed)
        through = [places[0].approximately(c) for c in point]
        return diagram(self.scope, q, places[0], claimed, [c.approximately(q) for c in places], through)

    def picture(self, claims: Sequence[Claimed], written: Sequence[Node], case: Case) -> list[Plot]:
        """The curves about a point of codimension two, or the branches (against R0 if that is set to 1)."""
        is_pair = len(self.free) > 1
        places = self.places(case, None if is_pair else replace(self, word="transcritical").anywhere[0])
        if not places:
            return []
        match written:
            case (Name(), Comparison((Name(name) as number, value))):
                scope, axis = self.scope.but(), Symbol(f"{name}'axis")
                gap = scope.fix(scope.scalar(number)) - axis
                if self.free[0] not in symbols_of(g := solved_for(scope, self.free[0], gap, axis).g):
                    level = [places[0].approximately(scope.fix(scope.scalar(value)))]
                    through = [places[0].approximately(c) for c in scope.fix(self.P.coordinates)]
                    return diagram(scope, self.free[0], places[0], level, level, through, (axis, g))
        return self._diagram([places[0].approximately(claim.g) for claim in claims], places)

    def _values(self, case: Case) -> str:
        values = [_value(case.put(q)) for q in self.free]
        return listed(values) if len(values) > 1 else values[0]

    def account(self, claimed: Vector, case: Case) -> Note:
        value, point = self._values(case), self.scope.fix(self.P.coordinates)
        where = listed(decimal(case.put(c), 7) for c in point) if self.scanner else shown(case, point)
        reason = f"The {self.title} is at {self.name} = {value}, where {self.P.name} is {where}."
        draw = partial(self._diagram, [*map(case.approximately, claimed)], [case])
        return Note(reason, tuple(self.anywhere[1].working(case)), derived=value, draw=draw)

    @property
    def name(self) -> str:
        return listed(map(text, self.free)) if len(self.free) > 1 else text(self.free[0])

    def _nearest(self, places: list[Case], target: Sequence[float]) -> Case:
        def distance(place: Case) -> float:
            pairs = list(zip(map(place.approximately, self.free), target, strict=True))
            return sum(abs(u - v) / (1 if len(pairs) == 1 else abs(v) or 1) for u, v in pairs)

        return min(places, key=distance)

    def _other_kind(self, claimed: Vector, case: Case) -> str:
        """Papers often call a Bogdanov-Takens point a cusp."""
        for place in (
            (replace(self, word="bogdanov_takens").places(case) or ()) if self.word == "cusp" else ()
        ):
            pairs = zip(map(place.approximately, self.free), map(place.approximately, claimed), strict=True)
            if all(abs(u - v) <= MINOR * abs(u) for u, v in pairs):
                return f" {DOUBLE_ZERO}"
        return ""

    def elsewhere(self, claimed: Vector, printed: bool, case: Case) -> Note:
        """Where it does happen, at the witness's other parameters."""
        places, other = self.places_near(case, claimed), self._other_kind(claimed, case) * printed
        if not places:
            return Note(
                ""
                if places is None
                else f"{self.P.name} has no {self.title} at any value of {self.name}.{other}"
            )
        target = [*map(places[0].approximately if len(claimed) > 1 else case.approximately, claimed)]
        nearest = self._nearest(places, target)
        values = " and ".join(dict.fromkeys(map(self._values, places)))
        pairs = zip(map(nearest.approximately, self.free), target, strict=True)
        return Note(
            f"The {self.title} of {self.P.name} is at {self.name} = {values}.{other}",
            tuple(self.anywhere[1].working(nearest)),
            derived=self._formula(nearest) or self._values(nearest),
            minor=all(abs(true - g) < MINOR * abs(true) for true, g in pairs) if printed else None,
            draw=partial(self._diagram, target, places),
        )

    def _formula(self, place: Case) -> str:
        """The critical values in the free parameters, if they have formulas."""
        bound, critical = frozenset((*self.free, *self.unknowns)), self.anywhere[0]
        free = domain_facts(self.scope, free_symbols(critical) - bound)
        facts = (*free, *(f for f in plain_facts(critical) if f.signs == ZERO or f.expr.is_Symbol))
        for chart in charts(facts, bound) if free else ():
            g = [dict(chart.solved).get(q, q) for q in self.free]
            is_explicit = not chart.equations and symbols_in(g).isdisjoint(bound)
            if is_explicit and holds(zero(*(u - q for u, q in zip(g, self.free, strict=True))), place).value:
                return listed(map(readable, g)) if len(g) > 1 else readable(g[0])
        return ""


def _value(constant: Expr) -> str:
    plain = isinstance(constant, Root | Algebraic) or symbols_of(constant) or size(constant) > 400
    exact = constant if plain else closed_form(constant)
    return text(exact) if exact.is_Rational and exact.q < 10**7 else decimal(constant, 10)
