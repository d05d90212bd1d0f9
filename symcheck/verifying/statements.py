"""The truth of a statement at one case: logic, comparisons, equilibria and spectra."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any

import sympy

from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Comparison, Logic, Name, Node, Not, Vector
from symcheck.language.trees import entries_of
from symcheck.verifying.answers import Answer, Gap, every, some
from symcheck.verifying.case import Case, conjuncts, near
from symcheck.verifying.numbers import Absent, Beyond, Undefined, as_term, mp, same_eigenvalue, shown, sign
from symcheck.verifying.solving import solutions
from symcheck.verifying.terms import column, entries, real_roots, symbol

_SIGNS = {"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}
LIMITS = frozenset({"limsup", "liminf", "limit", "average"})
_LOCAL = ("stable", "unstable", "saddle", "node", "focus")


def brief(node: Node) -> str:
    text = to_text(node)
    return text if len(text) <= 60 else text[:57] + "..."


def listed(values: list[Any]) -> str:
    return f"({', '.join(shown(v.real if v.imag == 0 else v) for v in values)})"


class Statements(Case):
    def truth(self, node: Node) -> Answer:
        match self.resolved(node):
            case Not(operand):
                return ~self.truth(operand)
            case Logic("and", operands):
                return every(map(self.truth, operands))
            case Logic("or", operands):
                return some(map(self.truth, operands))
            case Logic("implies", (a, b)):
                return some([~self.truth(a), self.truth(b)])
            case Logic("iff", (a, b)):
                left, right = self.truth(a), self.truth(b)
                if left.truth is None or right.truth is None:
                    return every(~side for side in (left, right) if side.truth is None)
                return Answer(left.truth == right.truth, f"{left.why}, and {right.why}")
            case Comparison(operands, operators):
                links = zip(operands, operators, operands[1:], strict=False)
                return every(self.guarded(Comparison((a, b), (o,)), self._compare) for a, o, b in links)
            case Call() as call:
                return self.guarded(call, self.stated)
        return Answer(None, "it is not a statement")

    def guarded(self, node: Any, test: Callable[[Any], Answer]) -> Answer:
        outer, self.needs = self.needs, []
        try:
            answer = test(node)
        except Undefined as error:
            answer = Answer(None, str(error), Gap.UNDEFINED)
        except Beyond as error:
            answer = Answer(None, str(error))
        except Absent:
            answer = Answer(False, "the point does not exist")
        finally:
            self.needs = outer
        state = {True: " holds", False: " fails", None: ""}[answer.truth]
        return Answer(
            answer.truth, brief(node) + state + (f": {answer.why}" if answer.why else ""), answer.gap
        )

    def _compare(self, node: Comparison) -> Answer:
        (left, right), (operator,) = node.operands, node.operators
        for spectral, other in ((left, right), (right, left)):
            if isinstance(call := self.resolved(spectral), Call) and call.word == "eigenvalues":
                return self._compare_spectrum(call, operator, other)
        terms = self.term(left), self.term(right)
        if any(term.free_symbols & set(self.states) for term in terms) and not self.interior:
            raise Beyond("the state is not in the interior")
        a, b = self.numbers(terms[0]), self.numbers(terms[1])
        if len(a) != len(b):
            raise Beyond("the two sides differ in size")
        if operator == "~=":
            allowances = [self.allowance(entry) for entry in self._printed(right, len(b))]
            results = list(map(near, a, b, allowances))
            if not all(results) and (name := self.solved_name(left)):
                for instance in self.instances(name):
                    if all(map(near, self.under(instance, lambda: self.numbers(terms[0])), b, allowances)):
                        return Answer(True, "another instance agrees")
        else:
            results = [sign(u, v) in _SIGNS[operator] for u, v in zip(a, b, strict=True)]
        holds = any(results) if operator == "!=" else all(results)
        k = results.index(holds)
        return Answer(holds, f"entry {k + 1} is " * (len(a) > 1) + f"{shown(a[k])} against {shown(b[k])}")

    def _printed(self, node: Node, size: int) -> list[Node]:
        node = self.resolved(node)
        if isinstance(node, Vector):
            return [leaf for entry in node.entries for leaf in self._printed(entry, 1)]
        return [node] * size

    def _compare_spectrum(self, call: Call, operator: str, other: Node) -> Answer:
        found, other = self.eigenvalues(self.matrix(call.arguments[0])), self.resolved(other)
        if isinstance(other, Call) and other.word == "eigenvalues":
            claimed = self.eigenvalues(self.matrix(other.arguments[0]))
        else:
            claimed = self.numbers(self.term(other), real=False)
        printed = self._printed(other, len(claimed))

        def agrees(value: Any, k: int) -> bool:
            if operator != "~=":
                return same_eigenvalue(value, claimed[k])
            wanted = claimed[k]
            return near(value.real, wanted.real, self.allowance(printed[k])) and near(
                value.imag, wanted.imag or Fraction(0), self.allowance(printed[k], imaginary=True)
            )

        def pairs_off(rest: list[Any]) -> bool:
            k = len(rest) - 1
            return not rest or any(
                agrees(v, k) and pairs_off(rest[:i] + rest[i + 1 :]) for i, v in enumerate(rest)
            )

        equal = len(found) == len(claimed) and pairs_off(found)
        return Answer(equal != (operator == "!="), f"they are {listed(found)}")

    def stated(self, node: Call) -> Answer:
        match node.word, node.arguments:
            case "equilibrium", (place,):
                return Answer(self.is_equilibrium(self.point(place)))
            case "exists", (place,) if name := self.solved_name(place):
                unknowns = set(map(symbol, self.question.points[name].unknowns))
                return Answer(unknowns <= self.values.keys() or bool(self.instances(name)))
            case "exists", (place,):
                return Answer(self.exists(place))
            case "eigenvalue", (place, f):
                found = self.eigenvalues(self.matrix(place))
                (claimed,) = self.numbers(self.term(f), real=False)
                return Answer(any(same_eigenvalue(v, claimed) for v in found), f"they are {listed(found)}")
            case word, (place,) if word in _LOCAL:
                return self.local(word, place)
            case "only_equilibria", places:
                return self._only(places)
            case "increasing" | "decreasing", (f, Name(name)):
                slope = self._slope(f, name)
                if sign(slope) == (-1 if node.word == "increasing" else 1):
                    return Answer(False, f"the derivative is {shown(slope)}")
                return Answer(None, f"the derivative is {shown(slope)}", Gap.UNSHOWN if slope else Gap.BEYOND)
            case "rescales", (Name(other), *changes):
                return every(self._rescaled(other, changes))
            case "forall", (inner,):
                answer = self.truth(inner)
                if answer.truth is False:
                    return answer
                if answer.truth and all(map(self._keeps_sign, conjuncts([inner], self.question.definitions))):
                    return Answer(True, "no sign changes in the interior")
                raise Beyond("it speaks of all states")
        raise Beyond("one point does not decide it")

    def _keeps_sign(self, node: Node) -> bool:
        """Whether a comparison is plainly the same at all interior states."""
        if not isinstance(node, Comparison) or "~=" in node.operators or not self.orthant:
            return False
        if set(self.mentioned([node])) - set(self.mentioned(self.question.statements)):
            return False  # it ranges over the instances too
        for a, b in pairwise(node.operands):
            if any(
                isinstance(part, Call) and part.word in {*LIMITS, "initial"} for part in self.reached([a, b])
            ):
                return False
            for gap in entries(self.fixed(self.term(a) - self.term(b), self.states)):
                if gap.has(sympy.Float) or not gap.is_rational_function(*self.states):
                    return False
                for part in sympy.fraction(sympy.cancel(gap)):
                    factors = sympy.Poly(part, *self.states).factor_list()[1]
                    if not all(_no_positive_zero(factor) for factor, _ in factors):
                        return False
        return True

    def local(self, word: str, place: Node) -> Answer:
        term = self.term(place)
        if len(entries(term)) == len(self.states) and getattr(term, "cols", 1) == 1:
            if not self.exists(place):
                raise Undefined("the point does not exist")
            if not self.is_equilibrium(self.point(place)):
                return Answer(False, "the point is no equilibrium")
        found = self.eigenvalues(self.matrix(place))
        sides, turns = {sign(v.real) for v in found}, any(v.imag for v in found)
        why = f"the eigenvalues are {listed(found)}"
        if word in ("stable", "unstable") and (1 in sides or 0 not in sides):
            return Answer((1 in sides) == (word == "unstable"), why)
        if word in ("saddle", "node", "focus") and {-1, 1} <= sides:
            return Answer(word == "saddle", why)
        if 0 in sides:
            raise Beyond("an eigenvalue is on the axis, so the linear terms do not decide")
        return Answer(word == ("focus" if turns else "node"), why)

    def word(self, node: Call) -> Any:
        match node.word, node.arguments:
            case "count", (place,) if name := self.solved_name(place):
                return sympy.Integer(len(self.instances(name)))
            case "roots", (f, Name(name), *conditions):
                u = symbol(name)
                term = sympy.cancel(self.fixed(self.term(f), [u]))
                if term == 0 or term.has(sympy.Float) or not term.is_polynomial(u):
                    raise Beyond("the polynomial is zero or not rational")
                roots = [self.number(root) for root in real_roots(sympy.Poly(term, u, domain="QQ"))]
                orthant, self.orthant = self.orthant, False  # u ranges over all reals
                try:
                    kept = [self.under({u: r}, lambda: every(map(self.truth, conditions))) for r in roots]
                finally:
                    self.orthant = orthant
                return sympy.Integer(sum(map(_decided, kept)))
            case "r0", (place, infected, new):
                names = [self.term(entry) for entry in entries_of(self.resolved(infected))]
                point, gains = self.point(place), column(self.term(new))
                losses = gains - sympy.ImmutableMatrix([self.rate(x) for x in names])
                f, v = (self.fixed(self.at(each.jacobian(names), point), []) for each in (gains, losses))
                if self.number(v.det()) == 0:
                    raise Undefined("the transition matrix is singular")
                return as_term(mp.mpf(max(map(abs, self.eigenvalues(f * v.inv())))))
        return super().word(node)

    def under(self, changes: dict[Any, Any], action: Callable[[], Any]) -> Any:
        before, self.values = self.values, {**self.values, **changes}
        try:
            return action()
        finally:
            self.values = before

    def is_instance(self, name: str) -> Answer:
        """Whether the values of the point's unknowns make an instance of it."""
        point = self.question.points[name]
        if self.orthant and any(sign(self.values[symbol(u)]) <= 0 for u in point.unknowns):
            return Answer(False, "an unknown is not positive")
        return every(map(self.truth, (Call("equilibrium", (Name(name),)), *point.given)))

    def instances(self, name: str) -> list[dict[Any, Any]]:
        unknowns = [symbol(u) for u in self.question.points[name].unknowns]
        outer, self.needs = self.needs, []
        absent, self.absent = self.absent, self.absent - set(unknowns)
        try:
            equations = self.fixed(self.at(self.field(), self.term(Name(name))), unknowns)
            if equations.free_symbols - set(unknowns) or not unknowns:
                raise Beyond(f"{name} cannot be solved for on its own")
            found = solutions(list(equations), unknowns, nonzero=self.orthant)
            return [each for each in found if _decided(self.under(each, lambda: self.is_instance(name)))]
        finally:
            self.needs, self.absent = outer, absent

    def _only(self, places: tuple[Node, ...]) -> Answer:
        if not self.has_state:
            raise Beyond("the witness names no further equilibrium")
        state = [self.values[x] for x in self.states]
        if not self.is_equilibrium(self.states):
            return Answer(None, "the state is no equilibrium", Gap.UNSHOWN)
        for place in places:
            self.needs = []
            if self.is_at(place):
                return Answer(None, f"the state is {brief(place)}", Gap.UNSHOWN)
        return Answer(False, f"{listed(state)} is another equilibrium")

    def is_at(self, place: Node) -> bool:
        """Whether the state is this point, or an instance of it."""
        state = [self.values[x] for x in self.states]
        name, own = self.solved_name(place), {}
        if name:
            unknowns = set(map(symbol, self.question.points[name].unknowns))
            own = {u: v for u, v in zip(self.term(place), state, strict=True) if u in unknowns}
        try:
            there = self.under(own, lambda: self.numbers(self.point(place)))
        except (Undefined, Absent):
            return False
        return not any(map(sign, there, state)) and (
            not name or _decided(self.under(own, lambda: self.is_instance(name)))
        )

    def _slope(self, f: Node, name: str) -> Any:
        """The derivative in a parameter, with each solved point following its branch."""
        tied = {symbol(k): self.term(v) for k, v in self.question.values.items() if k != name}

        def slope(term: Any) -> Any:
            for _ in tied:
                term = term.xreplace({k: v for k, v in tied.items() if v.free_symbols})
            return term.diff(symbol(name))

        term = self.term(f)
        result = slope(term)
        for point in self.mentioned([f]):
            unknowns = [symbol(u) for u in self.question.points[point].unknowns]
            equations = self.at(self.field(), self.term(Name(point)))
            across, along = (
                sympy.Matrix(m.rows, m.cols, [as_term(v) for v in self.numbers(m)])
                for m in (equations.jacobian(unknowns), slope(equations))
            )
            normal = across.T * across  # an equation that vanishes on the face is a row of zeros
            if not all(self.eigenvalues(normal)):
                raise Beyond("the branch is singular here")
            result -= sum(
                term.diff(u) * v for u, v in zip(unknowns, normal.LUsolve(across.T * along), strict=True)
            )
        return self.numbers(result)[0]

    def _rescaled(self, other: str, changes: list[Node]) -> Iterator[Answer]:
        model = self.question.other_models.get(other, self.question.model)
        given = {
            to_text(c.operands[0]): self.term(c.operands[1]) for c in changes if isinstance(c, Comparison)
        }
        clock = (
            given.pop("time").diff(symbol("t")) if "time" in given and "time" not in model.equations else 1
        )
        states = {symbol(x): given.pop(x, symbol(x)) for x in model.equations}
        field = self.replaced(Call("field"), {symbol(p): value for p, value in given.items()})
        for name, right in model.equations.items():
            image = states[symbol(name)]
            ours = image.diff(symbol("t")) if symbol("t") not in self.states else 0
            ours += sum(image.diff(x) * f for x, f in zip(self.states, field, strict=True))
            a, b = self.numbers(sympy.ImmutableMatrix([ours / clock, self.replaced(right, states)]))
            yield Answer(sign(a, b) == 0, f"the rate of {name} is {shown(a)} against {shown(b)}")


def _no_positive_zero(polynomial: Any) -> bool:
    if len({bool(c > 0) for c in polynomial.coeffs()}) == 1:
        return True
    return len(polynomial.free_symbols) == 1 and not polynomial.exclude().count_roots(0)


def _decided(answer: Answer) -> bool:
    if answer.truth is None and answer.gap is not Gap.UNDEFINED:
        raise Beyond(answer.why)
    return bool(answer.truth)
