"""Delay equations: the characteristic roots, and the least delay that puts a pair on the axis."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice, product
from typing import Any

import sympy

from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Comparison, Name, Node, Vector, children
from symcheck.language.trees import with_children
from symcheck.verify.answers import Answer
from symcheck.verify.branches import Branches, Place
from symcheck.verify.crossings import Crossing, side_of
from symcheck.verify.kinds.memory import MemoryReader
from symcheck.verify.linear import Rows, spectrum
from symcheck.verify.logic import decided, listed
from symcheck.verify.numbers import Beyond, NoValue, as_term, inexact, mp, total
from symcheck.verify.quasipolynomials import Quasipolynomial, delays_at_crossings
from symcheck.verify.stability import by_sides
from symcheck.verify.terms import symbol
from symcheck.verify.walks import built, column, derivative, jacobian, substituted, symbols_in
from symcheck.verify.work import doubt, doubts

_SIZES = tuple(Fraction(10) ** k for k in (0, 2, -2, 6, -6))  # of the past states that are tried
_MOST_HISTORIES = 40
_SWEEP = tuple(1.25**k / 50 for k in range(42))  # delays, in units of the fastest time scale


class _NoCrossing(Beyond):
    """It makes a comparison false, and leaves anything else open."""

    def __init__(self) -> None:
        super().__init__("no delay puts a pair of roots on the axis")


class _Axis(Crossing):
    """Its directions have an entry for each state, then for each past state, and then for the parameter."""

    case: DelayReader

    def __init__(self, case: DelayReader, parameter: str = "") -> None:
        super().__init__(case, parameter)
        self.names[-1:-1] = case.pasts
        self.forms = [case.tied(case.right_sides(), parameter)]
        case.needs = []

    def along(self, *directions: Sequence[Any]) -> list[Any]:
        state = self.case.state
        constant = {past: state[i] for past, (i, _) in self.case.pasts.items()}
        return self.case.under(constant, partial(super().along, *directions))

    def roots(self) -> list[Any]:
        if (equation := self.case.equation()) is None:
            return super().roots()
        if not equation.is_resolved:
            raise Beyond("the delays are too long for the rates")
        return equation.roots()

    def described(self, roots: list[Any]) -> str:
        return _rightmost(roots)

    def excess(self, root: Any) -> Any:
        return root.real

    def outward(self, root: Any, change: Any) -> Any:
        return change

    def matrix(self, root: Any) -> Any:
        equation = self.case.equation()
        return super().matrix(root) if equation is None else equation.matrix(root)

    def direction(self, vector: Any, root: Any) -> list[Any]:
        case = self.case
        pasts = case.pasts.values()
        return [
            *vector,
            *(vector[i] * mp.exp(-root * inexact(case.number(case.term(lag)))) for i, lag in pasts),
        ]

    def drift(self, root: Any, v: Any) -> Any:
        """A longer lag reads the mode further back."""
        case, moving = self.case, {symbol(self.parameter): 1}
        rises = [
            derivative(case.tied(case.term(lag), self.parameter), moving) for _, lag in case.pasts.values()
        ]
        shifts = zip(self.direction(v, root)[len(v) :], map(case.number, rises), strict=True)
        return self.form([*(0 * v), *(-root * entry * inexact(rise) for entry, rise in shifts)])


def _rightmost(roots: list[Any]) -> str:
    roots = sorted(roots, key=lambda root: -inexact(root.real))[:2]
    return f"the rightmost roots are {listed(roots)}" if roots else "all roots lie well to the left"


class DelayReader(MemoryReader):
    crossing = _Axis

    @cached_property
    def _written(self) -> tuple[Node, dict[Any, tuple[int, Node]]]:
        equations, pasts = self.question.model.equations, {}

        def named(node: Node) -> Node:
            match node:
                case Call("past", (Name(x), lag)):
                    name = (
                        f"{x}(t - {to_text(lag)})" if isinstance(lag, Name) else f"{x}(t - ({to_text(lag)}))"
                    )
                    pasts[symbol(name)] = list(equations).index(x), lag
                    return Name(name)
            return with_children(node, tuple(map(named, children(node))))

        return named(Vector(tuple(equations.values()))), pasts

    @property
    def pasts(self) -> dict[Any, tuple[int, Node]]:
        """The name of each past state, with the index of its state and its lag."""
        return self._written[1]

    def right_sides(self) -> Any:
        return column(self.term(self._written[0]))

    @cached_property
    def _slopes(self) -> dict[Any, Any]:
        """For each lag, and for 0, the Jacobian by the states of that time at a constant history."""
        needs, self.needs = self.needs, []
        rates, slopes = self.right_sides(), {}
        slopes[sympy.S.Zero] = jacobian(rates, self.states)
        for past, (i, node) in self.pasts.items():
            part, lag = derivative(rates, {past: 1}) * sympy.eye(len(self.states))[i, :], self.term(node)
            slopes[lag] = slopes[lag] + part if lag in slopes else part
        self.needs = needs
        constant = {past: self.states[i] for past, (i, _) in self.pasts.items()}
        return {lag: substituted(matrix, constant) for lag, matrix in slopes.items()}

    def characteristic_matrix(self, place: Node, s: Any) -> Any:
        self.term(Call("jacobian", (place,)))  # it must be defined
        point, matrix = self.point(place), s * sympy.eye(len(self.states))
        for lag, slopes in self._slopes.items():
            matrix -= self.at(slopes, point) * built(sympy.exp, -s * lag)
        return matrix

    def _by_lag(self) -> dict[Any, Rows]:
        """At the state. Lags of one value are joined, and a positive one without effect is left out."""
        found: dict[Any, Rows] = {}
        with doubts():  # growth rates cancel at an equilibrium
            for term, slopes in self._slopes.items():
                rows = self.rows(slopes)
                if (lag := self.number(term)) < 0:
                    raise Beyond("a lag is negative")
                if lag in found:
                    rows = [
                        list(map(total, zip(*pair, strict=True)))
                        for pair in zip(rows, found[lag], strict=True)
                    ]
                found[lag] = rows
        return {lag: rows for lag, rows in found.items() if not lag or any(map(any, rows))}

    def equation(self) -> Quasipolynomial | None:
        """The characteristic equation at the state, unless it is that of an ODE."""
        delayed = self._by_lag()
        present = delayed.pop(0)
        return Quasipolynomial(present, delayed) if delayed else None

    def has_type(self, word: str) -> Answer:
        rows, equation = self.jacobian_rows(), self.equation()
        roots = equation.roots() if equation else spectrum(rows)
        sides = {side_of(root.real) for root in roots}
        if equation and not equation.is_resolved and 1 not in sides:
            raise Beyond("the delays are too long for the rates")
        return by_sides(word, sides, _rightmost(roots))

    def histories(self) -> Iterator[dict[Any, Any]]:
        """Past states of one time agree, and a lag of zero gives the present."""
        times = {past: (i, self.number(self.term(lag))) for past, (i, lag) in self.pasts.items()}
        free = list(dict.fromkeys(time for time in times.values() if time[1]))
        if any(lag < 0 for _, lag in free):
            raise Beyond("a lag is negative")
        state = self.state
        choices = [[state[i] for i, _ in free]]
        for low, high in zip((Fraction(0), *_SIZES), (*_SIZES, Fraction(0)), strict=True):
            choices += map(list, islice(product((high, low), repeat=len(free)), _MOST_HISTORIES))
        for choice in choices:
            chosen = dict(zip(free, choice, strict=True))
            yield {past: chosen.get(time, state[time[0]]) for past, time in times.items()}

    def word(self, node: Call) -> Any:
        match node.word, node.arguments:
            case "past", (state, _):
                return self.term(state)
            case "critical_delay", (place, Name(name)):
                self.measured += 1
                needs, self.needs = self.needs, []
                try:
                    return as_term(self._critical_delay(Branches(self, place, name, inside=True)))
                finally:
                    self.needs = needs
        return super().word(node)

    def compared(self, node: Comparison) -> Answer:
        try:
            return super().compared(node)
        except _NoCrossing as error:
            return Answer(False, str(error))

    def _critical_delay(self, branches: Branches) -> Any:
        starts = [place for place in branches.at(Fraction(0)) if self._exists_at(branches, place)]
        if len(starts) != 1:
            raise Beyond("the point has not one instance without the delay")
        (start,), axis = starts, _Axis(self, branches.name)
        with doubts():
            if not all(map(side_of, branches.on(start, axis.excesses))):
                raise Beyond("a root is on the axis without the delay")
        multiples = branches.on(start, lambda: self._multiples(branches))
        if multiples is None or (delays := delays_at_crossings(multiples)) is None:
            return self._swept(branches, axis, start)
        if not delays:
            raise _NoCrossing
        ends = ({**start, branches.p: mp.mpf(delays[0] * share)} for share in (0.9999, 1.0001))
        if (delay := _crossing_between(branches, axis, *ends)) is None:
            raise Beyond("the roots touch the axis without crossing it")
        return delay

    def _exists_at(self, branches: Branches, place: Place) -> bool:
        def exists() -> bool:
            if branches.solved:
                return decided(self.is_instance(branches.solved))
            if branches.unknowns:
                raise Beyond("the point is printed")
            return self.exists(branches.place, valued=True) and self.is_equilibrium(branches.point)

        try:
            return branches.on(place, exists)
        except NoValue:
            return False

    def _multiples(self, branches: Branches) -> dict[int, Rows] | None:
        """The Jacobians by their lags as multiples of the delay, if all are so and it acts only there."""
        given = self.question.points[branches.solved].given if branches.solved else ()
        still = (
            branches.residual,
            branches.point,
            *(self.tied(m, branches.name) for m in self._slopes.values()),
        )
        if any(branches.p in symbols_in(term) for term in still) or self.followers(branches.name):
            return None
        if Name(branches.name) in self.reached(given):
            return None
        if not all((self.fixed(lag, [branches.p]) / branches.p).is_Integer for lag in self._slopes):
            return None
        return {int(k): rows for k, rows in self.under({branches.p: Fraction(1)}, self._by_lag).items()}

    def _swept(self, branches: Branches, axis: _Axis, place: Place) -> Any:
        doubt("a pair may cross the axis and return between two delays that were tried")
        slopes = branches.on(place, lambda: [self.rows(matrix) for matrix in self._slopes.values()])
        rate = Quasipolynomial(slopes[0], dict(enumerate(slopes[1:], 1))).scale
        for time in _SWEEP:
            later = branches.moved(place, mp.mpf(time / rate))
            if not self._exists_at(branches, later):
                break
            if (delay := _crossing_between(branches, axis, place, later)) is not None:
                return delay
            place = later
        raise _NoCrossing


def _crossing_between(branches: Branches, axis: _Axis, start: Place, end: Place) -> Any:
    """The delay at which a pair crosses, or None if the count of roots to the right shows none."""
    before, after = (
        sum(excess > 0 for excess in branches.on(place, axis.excesses)) for place in (start, end)
    )
    if abs(after - before) < 2:
        return None
    return branches.located(axis, before if after > before else before - 1, start, end)[branches.p]
