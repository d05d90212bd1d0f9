"""The equilibria of one form as a parameter moves, and where a root reaches the edge of stability."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from itertools import pairwise, zip_longest
from typing import Any, TypeVar

import sympy

from symcheck.language.syntax import Node
from symcheck.language.trees import entries_of
from symcheck.verify.case import plain_number
from symcheck.verify.crossings import Crossing, side_of
from symcheck.verify.logic import Reader
from symcheck.verify.numbers import Beyond, NoValue, inexact, mp, sign
from symcheck.verify.solving import polished
from symcheck.verify.terms import symbol
from symcheck.verify.walks import column, entries, jacobian, substituted
from symcheck.verify.work import doubt, doubts

T = TypeVar("T")
Place = dict[Any, Any]  # the values of the parameter and of the unknowns
_LOCATED = mp.mpf(10) ** -140  # so that an equation with the critical value is seen to hold


class Branches:
    def __init__(self, case: Reader, place: Node, name: str, *, inside: bool) -> None:
        """With `inside`, the unknowns of a solved point are positive even at a critical value."""
        self.case, self.place, self.name, self.p = case, place, name, symbol(name)
        self.solved = case.solved_name(place)
        self.unknowns = case.unknowns(self.solved) if self.solved else []
        self.positive = self.unknowns if inside and self.solved and case.orthant else []
        self.residual = case.tied(case.residual(), name)
        self.point = case.tied(column(case.term(place)), name)
        self.digits = entries_of(case.resolved(place))
        numbers = list(map(plain_number, self.digits))
        if all(numbers) and any(number and number.has_decimals for number in numbers):
            pairs = zip(self.digits, self.point, strict=True)
            self.point = sympy.ImmutableMatrix([sympy.Dummy() if case.allowance(n) else c for n, c in pairs])
            self.unknowns = [c for c in self.point if c.is_Symbol]
        case.needs = []

    @cached_property
    def balance(self) -> list[Any]:
        """The equilibrium equations, with an unknown's own factor divided out."""
        if not self.unknowns:
            return []
        rates = self.case.at(self.residual, self.point)
        per_head = self.solved and self.case.orthant
        return [
            g / x if per_head and x in self.unknowns and substituted(g, {x: sympy.S.Zero}) == 0 else g
            for g, x in zip(rates, self.point, strict=True)
        ]

    @cached_property
    def _slopes(self) -> Any:
        return jacobian(sympy.ImmutableMatrix(self.balance), self.unknowns)

    def solutions(self, equations: list[Any], free: list[Any]) -> list[Place]:
        equations = entries(self.case.fixed(sympy.ImmutableMatrix(equations), free))
        return self.case.solutions(equations, free, self.positive)

    def at(self, value: Any) -> list[Place]:
        if not self.unknowns:
            return [{self.p: value}]
        found = self.case.under({self.p: value}, lambda: self.solutions(self.balance, self.unknowns))
        return [{self.p: value, **each} for each in found]

    def moved(self, place: Place, value: Any) -> Place:
        """Along its branch, to a value nearby."""
        place = {**place, self.p: value}
        if not self.unknowns:
            return place
        equations = sympy.ImmutableMatrix(self.balance)
        return {**place, **polished(equations, self.unknowns, {**self.case.values, **place}, self._slopes)}

    def with_followers(self, place: Place) -> Place:
        case = self.case
        for other in case.followers(self.name)[::-1]:
            value = case.under(place, partial(case.value, case.question.values[other]))
            place = {**place, symbol(other): value}
        return place

    def on(self, place: Place, action: Callable[[], T]) -> T:
        """With the parameter and the state at this place."""
        case = self.case
        with doubts():
            return case.under(
                self.with_followers(place), lambda: case.under(case.at_state(self.point), action)
            )

    def crossings(self, crossing: Crossing, low: Any, high: Any) -> list[Place]:
        """Those within a short interval. The k-th largest excess is continuous along a branch."""
        try:
            middles = self.at((low + high) / 2)
            branches = [[self.moved(each, low), each, self.moved(each, high)] for each in middles]
            for i, end in ((0, low), (2, high)):
                if not self._are_all([branch[i] for branch in branches], self.at(end)):
                    doubt("a branch ends near the printed value")
            return [place for branch in branches for place in self._crossings_on(crossing, branch)]
        except NoValue as error:
            raise Beyond(f"near the printed value, {error}") from None

    def _are_all(self, followed: list[Place], places: list[Place]) -> bool:
        with doubts():
            return len(followed) == len(places) and all(
                any(not any(sign(place[u], other[u]) for u in self.unknowns) for other in followed)
                for place in places
            )

    def _crossings_on(self, crossing: Crossing, places: list[Place]) -> list[Place]:
        found, before = [], None
        profiles = (self.on(place, crossing.excesses) for place in places)
        for k, excesses in enumerate(zip_longest(*profiles, fillvalue=-mp.inf)):
            first, middle, last = excesses
            with doubts():
                sides = list(map(side_of, excesses))
            if before and all(abs(a - b) <= 1e-9 * abs(a) for a, b in zip(excesses, before, strict=True)):
                continue  # the conjugate root
            before = excesses
            found += [place for place, side in zip(places, sides, strict=True) if not side]
            for (a, left), (b, right) in pairwise(zip(places, sides, strict=True)):
                found += [self.located(crossing, k, a, b)] if left * right < 0 else []
            is_bent = abs(first - 2 * middle + last) > min(map(abs, excesses)) > 0 and -mp.inf not in excesses
            if not (sides[0] and sides[2]) or (is_bent and len(set(sides)) == 1):
                doubt("a root may touch the edge of stability near the printed value")
        return found

    def located(self, crossing: Crossing, k: int, start: Place, end: Place) -> Place:
        """Where the k-th largest excess, which changes sign between these, is zero (Anderson and Björck)."""

        def excess(place: Place) -> Any:
            return [*self.on(place, crossing.excesses)[k:], -mp.inf][0]

        a, fa, b, fb = inexact(start[self.p]), excess(start), inexact(end[self.p]), excess(end)
        for _ in range(30 if fa * fb < 0 else 0):
            c = (a + b) / 2 if -mp.inf in (fa, fb) else b - fb * (b - a) / (fb - fa)
            end = self.moved(end, c)
            if abs(fc := excess(end)) < _LOCATED:
                return end
            if fc * fb < 0:
                a, fa = b, fb
            else:
                fa *= 1 - fc / fb if fc / fb < 1 else 0.5
            b, fb = c, fc
        raise Beyond("the crossing of a root could not be located")
