"""The truth of a statement at one case: its logic, its comparisons, and the instances of solved points."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Comparison, Logic, Name, Node, Not, Vector
from symcheck.verify.answers import Answer, Gap, every, some
from symcheck.verify.case import Assignment, links
from symcheck.verify.linear import same_eigenvalue
from symcheck.verify.numbers import Absent, Beyond, NoValue, shown, sign
from symcheck.verify.terms import RESIDUAL
from symcheck.verify.walks import entries, symbols_in
from symcheck.verify.work import charge, doubt, doubts

_SIGNS = {"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}


@lru_cache(maxsize=1000)
def brief(node: Node) -> str:
    text = to_text(node)
    return text if len(text) <= 60 else text[:57] + "..."


def listed(values: Sequence[Any]) -> str:
    return f"({', '.join(shown(v if v.imag else v.real) for v in values)})"


def decided(answer: Answer) -> bool:
    """Whether it holds, where a case that is passed over does not."""
    if answer.truth is None and not answer.is_passed_over:
        raise Beyond(answer.why)
    return bool(answer.truth)


class Reader(Assignment):
    def truth(self, node: Node, negated: bool | None = False) -> Answer:
        """`negated` tells whether the statement stands under `not`; it is None in a premise or an `iff`."""
        match self.resolved(node):
            case Not(operand):
                return ~self.truth(operand, None if negated is None else not negated)
            case Logic("and", operands):
                return every(self.truth(operand, negated) for operand in operands)
            case Logic("or", operands):
                return some(self.truth(operand, negated) for operand in operands)
            case Logic("implies", (a, b)):
                unmet = ~self.truth(a, None)
                return unmet if unmet.truth else some([unmet, self.truth(b, negated)])
            case Logic("iff", (a, b)):
                left, right = self.truth(a, None), self.truth(b, None)
                if left.truth is None or right.truth is None:
                    return every(~side for side in (left, right) if side.truth is None)
                return Answer(left.truth == right.truth, f"{left.why}, and {right.why}")
            case Comparison() as chain:
                pairs = (Comparison((a, b), (o,)) for a, o, b in links(chain))
                return every(self._atom(pair, self.compared, negated) for pair in pairs)
            case Call() as call:
                return self._atom(call, self.stated, negated)
        return Answer(None, "it is not a statement")

    def stated(self, node: Call) -> Answer:
        raise Beyond("one point does not decide it")

    def _atom(self, node: Any, test: Callable[[Any], Answer], negated: bool | None) -> Answer:
        mentioned = self.mentioned([node]) if self.absent else []
        if not (absent := [name for name in mentioned if self.absent.intersection(self.unknowns(name))]):
            return self.guarded(node, test)
        why = f"there is no equilibrium {absent[0]}"
        if not self.counted.isdisjoint(absent):
            return Answer(False, why)
        return Answer(bool(negated), why) if self.is_fully_valued() else Answer(None, why, Gap.UNDEFINED)

    def guarded(self, node: Any, test: Callable[[Any], Answer]) -> Answer:
        charge(100)
        outer, self.needs = self.needs, []
        try:
            answer = test(node)
        except NoValue as error:
            answer = Answer(None, str(error), Gap.UNDEFINED)
        except Beyond as error:
            answer = Answer(None, str(error))
        except Absent:
            answer = Answer(None, "it needs a point that does not exist")
        finally:
            self.needs = outer
        state = {True: " holds", False: " fails", None: ""}[answer.truth]
        return Answer(
            answer.truth, brief(node) + state + (f": {answer.why}" if answer.why else ""), answer.gap
        )

    def compared(self, node: Comparison) -> Answer:
        (left, right), (operator,) = node.operands, node.operators
        for spectral, other in ((left, right), (right, left)):
            if isinstance(call := self.resolved(spectral), Call) and call.word == "eigenvalues":
                return self._compare_spectrum(call, operator, other)
        terms = self.term(left), self.term(right)
        if not (self.interior or self.question.starts) and any(
            symbols_in(term) & set(self.states) for term in terms
        ):
            doubt("the state is not in the interior")
        a, b = self.numbers(terms[0]), self.numbers(terms[1])
        if len(a) != len(b):
            raise Beyond("the two sides differ in size")
        if operator == "~=":
            results = list(map(self.near, a, b, map(self.allowance, self.printed(right, len(b)))))
        else:
            results = [sign(u, v) in _SIGNS[operator] for u, v in zip(a, b, strict=True)]
        holds = any(results) if operator == "!=" else all(results)
        k = results.index(holds)
        return Answer(holds, f"entry {k + 1} is " * (len(a) > 1) + f"{shown(a[k])} against {shown(b[k])}")

    def printed(self, node: Node, size: int) -> list[Node]:
        node = self.resolved(node)
        if isinstance(node, Vector):
            return [leaf for entry in node.entries for leaf in self.printed(entry, 1)]
        return [node] * size

    def _compare_spectrum(self, call: Call, operator: str, other: Node) -> Answer:
        found, other = self.eigenvalues(self.matrix(call.arguments[0])), self.resolved(other)
        if isinstance(other, Call) and other.word == "eigenvalues":
            claimed = self.eigenvalues(self.matrix(other.arguments[0]))
        else:
            claimed = self.numbers(self.term(other), real=False)
        printed = self.printed(other, len(claimed))

        def agrees(value: Any, k: int) -> bool:
            charge(50)
            if operator != "~=":
                return same_eigenvalue(value, claimed[k])
            wanted, zero = claimed[k], Fraction(0)
            return self.near(value.real, wanted.real, self.allowance(printed[k])) and self.near(
                value.imag or zero, wanted.imag or zero, self.allowance(printed[k], imaginary=True)
            )

        def pairs_off(rest: list[Any]) -> bool:
            k = len(rest) - 1
            return not rest or any(
                agrees(v, k) and pairs_off(rest[:i] + rest[i + 1 :]) for i, v in enumerate(rest)
            )

        equal = len(found) == len(claimed) and pairs_off(found)
        return Answer(equal != (operator == "!="), f"they are {listed(found)}")

    def is_instance(self, name: str) -> Answer:
        """Whether the values of the point's unknowns make an instance of it."""
        if self.orthant and any(sign(self.values[u]) <= 0 for u in self.unknowns(name)):
            return Answer(False, "an unknown is not positive")
        if not self.exists(Name(name)):
            return Answer(False, f"a coordinate of {name} is not positive")
        with doubts() as unsure:  # an irrational solution always leaves a residue of rounding
            rests = self.guarded(Call("equilibrium", (Name(name),)), self.stated)
        if not rests.truth:
            for why in unsure:
                doubt(why)
            return rests
        return every(map(self.truth, self.question.points[name].given))

    def instances(self, name: str) -> list[dict[Any, Any]]:
        unknowns = self.unknowns(name)
        outer, self.needs = self.needs, []
        try:
            equations = self.term(Call("at", (RESIDUAL, Name(name))))
            if not unknowns or (found := self.plain_solutions(equations, unknowns)) is None:
                equations = self.fixed(equations, unknowns)
                if symbols_in(equations) - set(unknowns) or not unknowns:
                    raise Beyond(f"{name} cannot be solved for on its own")
                found = self.solutions(entries(equations), unknowns, unknowns if self.orthant else ())
            self.needs = []
            return [each for each in found if decided(self.under(each, lambda: self.is_instance(name)))]
        finally:
            self.needs = outer

    def choices(self, names: Sequence[str]) -> Iterator[dict[Any, Any]]:
        """Each way to take an instance of every one of these points that has any."""
        if not names:
            yield {}
            return
        *others, name = sorted(names, key=lambda name: len(self.mentioned([Name(name)])))
        for chosen in self.choices(others):
            for instance in self.under(chosen, lambda: self.instances(name)) or [{}]:
                yield {**chosen, **instance}
