"""Ordinary differential equations: eigenvalues against the axis, and the flow on the edge of a region."""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from typing import Any

from symcheck.language.syntax import Call, Comparison, Node
from symcheck.verify.answers import Answer, Gap, every
from symcheck.verify.case import BIFURCATIONS, CODIMENSION_TWO, conjuncts, links
from symcheck.verify.codimension_two import unfolds
from symcheck.verify.critical import bifurcates
from symcheck.verify.logic import listed
from symcheck.verify.motion import TrajectoryReader
from symcheck.verify.normal_forms import Derivatives
from symcheck.verify.numbers import Beyond, NoValue, sign
from symcheck.verify.solving import quotient
from symcheck.verify.stability import in_a_flow
from symcheck.verify.walks import entries, jacobian
from symcheck.verify.work import doubt

_SIZES = [Fraction(3, 2) * Fraction(10) ** k for k in (0, -1, 1, -3, 3)]  # where a divergence is sampled


class FlowReader(TrajectoryReader):
    def stated(self, node: Call) -> Answer:
        match node.word, node.arguments:
            case "dulac", (multiplier,):
                return self._dulac(multiplier)
            case word, _ if word in CODIMENSION_TWO:
                return unfolds(self, node)
            case word, _ if word in BIFURCATIONS:
                return bifurcates(self, node, Derivatives)
        return super().stated(node)

    def has_type(self, word: str) -> Answer:
        return in_a_flow(self, word, self.jacobian_rows())

    def attracts_nearby(self) -> bool:
        return all(v.real < 0 for v in self.eigenvalues(self.term(Call("jacobian"))))

    def growth(self, v: Node) -> Any:
        return self.value(Call("dot", (v,)))

    def _dulac(self, multiplier: Node) -> Answer:
        if len(self.states) != 2:
            raise Beyond("the plane is a face of the model")
        divergence = jacobian(self.field() * self.formula(multiplier), self.states).trace()
        needs, signs = self.needs, set()

        def look() -> None:
            if self.interior and every(map(self.truth, self.hypotheses)).truth:
                self.needs = list(needs)
                signs.add(sign(self.numbers(divergence)[0]))

        try:
            look()
            for sizes in product(
                _SIZES if self.orthant else (Fraction(0), *_SIZES[:3], *(-s for s in _SIZES[:3])), repeat=2
            ):
                self.under(dict(zip(self.states, sizes, strict=True)), look)
                if {-1, 1} <= signs:
                    return Answer(False, "the divergence takes both signs")
        except NoValue:
            doubt("the field may be what is undefined")
            return Answer(False, "the divergence is undefined in the region")
        if not any(signs) and not quotient(self.fixed(divergence, self.states), self.states)[0]:
            return Answer(False, "the divergence is zero throughout")
        doubt("the divergence may change sign at a state that was not tried")
        return Answer(
            None, "the divergence keeps its sign where it was tried", Gap.PASSED if any(signs) else Gap.BEYOND
        )

    def always(self, region: Node) -> Answer:
        if not self.has_state:
            raise Beyond("the witness names no start")
        now = self.truth(region)
        if now.truth is not True:
            return Answer(now.truth, f"at the start, {now.why}", now.gap)
        if not self.is_timed(region) and self.is_equilibrium(self.states):
            return Answer(True, "the start is an equilibrium")
        for margin, _ in self._margins([region])[0]:
            if self.number(margin) == 0 and self._trend(margin)[0] < 0:
                return Answer(False, "the start is on the edge of the condition, and the flow leaves")
        raise Beyond("it holds at the start, so this takes a simulation or a proof")

    def _margins(self, region: list[Node]) -> tuple[list[tuple[Any, bool]], bool]:
        """Terms that are positive inside and whether strictly, and whether they describe all the region."""
        margins, whole = [], True
        for node in conjuncts(region, self.question.definitions):
            if not isinstance(node, Comparison) or {"!=", "~="} & set(node.operators):
                whole = False
                continue
            for a, operator, b in links(node):
                for gap in entries(self.term(a) - self.term(b)):
                    sides = {"<": [-gap], ">": [gap], "=": [gap, -gap]}[operator[0]]
                    margins += [(side, operator in ("<", ">")) for side in sides]
        return margins, whole

    def _trend(self, margin: Any) -> tuple[int, int]:
        """The sign and order of the first derivative along the flow that is not zero."""
        for order in (1, 2):
            margin = self.rate(margin)
            if side := sign(self.numbers(margin)[0]):
                return side, order
        return 0, 0

    def invariant(self, region: list[Node]) -> Answer:
        match region:
            case [Comparison((a, b), ("!=",))] if self.has_state and not self.is_narrowed:
                (gap, *others) = entries(self.term(a) - self.term(b))
                inside = not self.orthant or all(self.state)
                if inside and not others and not self.numbers(gap)[0] and self._trend(gap)[1] == 1:
                    return Answer(False, "the flow arrives at the excluded set")
        margins, whole = self._margins(region)
        if not whole or not self.has_state:
            raise Beyond("only an intersection of inequalities is re-checked, at a state on its edge")
        sides = [sign(self.numbers(margin)[0]) for margin, _ in margins]
        if min(sides) < 0:
            return Answer(None, "the state is outside the region", Gap.UNSHOWN)
        walls = [
            (*self._trend(m), strict) for (m, strict), side in zip(margins, sides, strict=True) if not side
        ]
        if all(trend > 0 for trend, _, _ in walls):
            gap = Gap.PASSED if walls else Gap.UNSHOWN
            return Answer(None, "the flow does not point out of the region at the state", gap)
        inside = not any(strict for _, _, strict in walls)
        # Or it was inside a moment ago: it crosses each wall outward, and was in the state domain.
        arrives = all(wall[:2] == (-1, 1) for wall in walls) and not (
            self.orthant
            and any(self.values[x] == 0 and self._trend(x) not in ((0, 0), (-1, 1)) for x in self.states)
        )
        if (inside or arrives) and any(trend < 0 for trend, _, _ in walls):
            if self.is_narrowed and not inside:
                doubt("the states from which the flow arrives may not meet given")
            return Answer(False, f"the flow leaves at {listed(self.state)}")
        if all(trend >= 0 for trend, _, _ in walls):
            doubt("the flow is tangent to the edge")
            return Answer(None, "the flow does not point out of the region at the state", Gap.PASSED)
        raise Beyond("the flow is tangent to the edge, or the state is at a corner")
