"""Whether a point bifurcates at a claimed value of a parameter."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from symcheck.language.syntax import Call, Comparison, Name, Node, Sum
from symcheck.language.vocabulary import WORDS
from symcheck.paper import Domain
from symcheck.verify.answers import Answer, Gap, every, some
from symcheck.verify.branches import Branches
from symcheck.verify.case import STEADY, conjuncts
from symcheck.verify.crossings import Crossing
from symcheck.verify.logic import Reader, listed
from symcheck.verify.normal_forms import Derivatives, conservation_laws
from symcheck.verify.numbers import Beyond, NoValue, shown, sign
from symcheck.verify.terms import characteristic, determinant, hurwitz_minor
from symcheck.verify.walks import jacobian, symbols_in
from symcheck.verify.work import doubt, doubts

LEAST_SIGN = {Domain.POSITIVE: 1, Domain.NONNEGATIVE: 0, Domain.REAL: -1}


def moving_hypotheses(case: Reader, name: str) -> list[Node]:
    """Those that may change with this parameter, and so are read at its critical value."""
    names = {*map(Name, (name, *case.followers(name)))}
    return [
        hypothesis
        for hypothesis in case.hypotheses
        if case.mentioned([hypothesis])
        or any(
            n in names or (isinstance(n, Call) and WORDS[n.word].reads_equations)
            for n in case.reached([hypothesis])
        )
    ]


def bifurcates(case: Reader, call: Call, expansion: type[Derivatives]) -> Answer:
    """`expansion` holds the conditions for the kind of model."""
    match call.arguments:
        case (place, Comparison((Name(name), claimed), (operator,))):
            return _ClaimedBifurcation(
                expansion(case, name), call.word, place, claimed, operator == "~="
            ).answer()
        case (place, Name(name) as p, Comparison((left, right))):
            implicit = Sum((p, left, right), ("-", "+"))
            return _ClaimedBifurcation(expansion(case, name), call.word, place, implicit, False).answer()
    raise Beyond("one point does not decide it")


class _ClaimedBifurcation(Branches):
    def __init__(self, expansion: Derivatives, word: str, place: Node, claimed: Node, printed: bool) -> None:
        super().__init__(expansion.case, place, expansion.parameter, inside=word not in STEADY)
        case, name = self.case, self.name
        self.expansion, self.word, self.claimed, self.printed = expansion, word, claimed, printed
        self.given = moving_hypotheses(case, name)
        self.unmet = ""  # why a point that is there does not count

    def answer(self) -> Answer:
        case = self.case
        if set(case.mentioned([self.place, self.claimed, *self.given])) - {self.solved}:
            raise Beyond("a second solved point moves with the parameter")
        if symbols_in(case.tied(case.term(self.claimed), self.name)) & {self.p, *self.unknowns}:
            return self._implicitly()
        if self.p in symbols_in(self.point) and conservation_laws(case):
            doubt("a conserved total may move with the parameter")
        target = case.value(self.claimed)
        if not (self.printed or self._is_allowed(target)):
            raise NoValue("the critical value lies outside its domain")
        allowance = case.allowance(self.claimed) if self.printed else Fraction(0)
        crossing = (
            self.expansion if isinstance(self.expansion, Crossing) and self.word not in STEADY else None
        )
        by_test = self.printed or (not crossing and self.unknowns and not isinstance(target, Fraction))
        if crossing and allowance:
            places = self.crossings(crossing, target - allowance, target + allowance)
            crossing.is_located = True
        else:
            places = self._singular() if by_test and not crossing else self.at(target)
        near = (
            each
            for each in places
            if (crossing and not allowance) or case.near(each[self.p], target, allowance)
        )
        answers = list(map(self._there, near))
        if met := [answer for answer in answers if not answer.is_passed_over]:
            return some(met)
        if self.unmet and not self.printed:
            return Answer(None, self.unmet, Gap.UNDEFINED)
        if self.given or not case.is_fully_valued(but=self.name) or not (self.printed or self.unknowns):
            # Whether the value is wrong or the case is passed over depends on all other cases.
            doubt("the point may not exist at that value, or not meet the hypotheses there")
        if answers and self.given:
            return answers[0]
        values = [each[self.p] for each in places] if by_test and not crossing else []
        if values:
            return Answer(False, f"the eigenvalues allow it only at {listed(values)}")
        return Answer(False, "no equilibrium of that form is critical there")

    def _is_allowed(self, value: Any) -> bool:
        question = self.case.question
        return sign(value) >= LEAST_SIGN[{**question.model.parameters, **question.symbols}[self.name]]

    def _implicitly(self) -> Answer:
        """The claimed value holds the unknowns, and every instance that has it must bifurcate."""
        case, free = self.case, [*self.unknowns, self.p]
        if set(free) <= case.values.keys() and not sign(case.values[self.p], case.value(self.claimed)):
            places = [{u: case.values[u] for u in free}]
        else:
            gap = self.p - case.tied(case.term(self.claimed), self.name)
            places = self.solutions([*self.balance, gap], free)
        answers = [self._there(each) for each in places if self._is_allowed(each[self.p])]
        if met := [answer for answer in answers if not answer.is_passed_over]:
            return every(met)
        doubt("the point may have that critical value in no case")
        raise NoValue("the point does not exist at the critical value")

    def _singular(self) -> list[dict[Any, Any]]:
        """Where an eigenvalue is zero, or for a Hopf point where two sum to zero."""
        case, free = self.case, [*self.unknowns, self.p]
        matrix = case.fixed(case.at(jacobian(self.residual, case.states), self.point), free)
        test = hurwitz_minor(characteristic(matrix)) if "hopf" in self.word else determinant(matrix)
        return self.solutions([*self.balance, test], free)

    def _there(self, place: dict[Any, Any]) -> Answer:
        place = self.with_followers(place)
        try:
            return self.case.under(place, self._here)
        except NoValue as error:
            return Answer(None, str(error), Gap.UNDEFINED)

    def _here(self) -> Answer:
        case = self.case
        case.term(self.place)  # its formulas must be defined
        state = case.at_state(self.point)
        written = case.numbers(self.point if self.solved or not self.unknowns else case.term(self.place))
        pairs = zip(state.values(), written, self.digits, strict=False)
        is_rounded = self.unknowns and not self.solved
        if is_rounded and not all(case.near(v, c, case.allowance(n)) for v, c, n in pairs):
            raise NoValue("the equilibrium has other digits")
        sides = [sign(v) for v, c in zip(state.values(), self.point, strict=True) if c != 0 and case.orthant]
        if -1 in sides:
            raise NoValue("the point does not exist at the critical value")
        if 0 in sides:
            doubt("the point reaches the boundary at the critical value")
        own = case.question.points[self.solved].given if self.solved else ()
        met = every(map(case.truth, self.given))
        if met.truth is False or met.is_passed_over:
            self.unmet = f"a hypothesis is not met at the critical value: {met.why}"
            raise NoValue(self.unmet)
        if met.truth is None:
            raise Beyond(met.why)
        with doubts() as unsure:
            selected = every(map(case.truth, own))
        if not selected.truth or unsure:
            doubt("the critical point may lie at the end of the point's own conditions")
            if not all(map(self._is_on_edge, conjuncts(own, case.question.definitions))):
                raise NoValue("the point's own conditions are not met")
        with doubts():
            rests = case.is_equilibrium(self.point)
        if not rests:
            return Answer(False, "the point is no equilibrium there")
        found = case.under(state, lambda: self.expansion.bifurcates(self.word))
        return Answer(found.truth, f"at {self.name} = {shown(case.values[self.p])}, {found.why}")

    def _is_on_edge(self, node: Node) -> bool:
        """Whether a condition holds once its inequalities are closed."""
        if isinstance(node, Comparison):
            node = Comparison(node.operands, tuple({"<": "<=", ">": ">="}.get(o, o) for o in node.operators))
        return bool(self.case.truth(node).truth)
