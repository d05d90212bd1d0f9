"""What a single state shows about regions and trajectories."""

from __future__ import annotations

from typing import Any

import sympy

from symcheck.language.syntax import Call, Comparison, Name, Node, Number, Vector
from symcheck.verify.answers import Answer, Gap
from symcheck.verify.case import plain_number
from symcheck.verify.logic import listed
from symcheck.verify.numbers import Beyond, NoValue, as_term, shown, sign
from symcheck.verify.statements import Statements
from symcheck.verify.terms import TIME
from symcheck.verify.walks import derivative, substituted, symbols_in
from symcheck.verify.work import doubt

LIMITS = frozenset({"limsup", "liminf", "limit", "average"})
_TYPICAL = frozenset({"converges", "periodic", "chaotic"})  # these ignore a set of starts of measure zero
_FATES = _TYPICAL | {"bounded", "persistent", "extinct", "eventually"}
TRAJECTORY_WORDS = LIMITS | _FATES | {"always", "period", "lyapunov_exponent", "initial", "at_time", "peak"}
REGION_WORDS = frozenset(
    {"invariant", "nonnegative", "only_equilibria", "globally_stable", "no_cycles"}
    | {"uniformly_bounded", "uniformly_persistent"}
)


class TrajectoryReader(Statements):
    """What holds of flows and maps alike."""

    def invariant(self, region: list[Node]) -> Answer:
        raise NotImplementedError

    def always(self, region: Node) -> Answer:
        raise NotImplementedError

    def growth(self, v: Node) -> Any:
        """How the function changes along the trajectory at the state."""
        raise NotImplementedError

    def word(self, node: Call) -> Any:
        if node.word not in {*LIMITS, "at_time", "peak"}:
            return super().word(node)
        if node.word not in LIMITS and not (self.interior or self.question.starts):
            raise Beyond("this takes a simulation")
        self.measured += 1
        self._at_rest(typical=False)
        used = symbols_in(term := self.term(node.arguments[0]))
        if TIME in used or (not self.interior and used.intersection(self.initial.values())):
            raise Beyond("the limit depends on time or on the start")
        try:
            self.numbers(term)
        except NoValue:
            raise Beyond("the function is undefined at the limit") from None
        return as_term(self.number(term))

    def stated(self, node: Call) -> Answer:
        match node.word, node.arguments:
            case "nonnegative", ():
                walls: list[Node] = [
                    Comparison((Name(x), Number("0")), (">=",)) for x in self.question.model.equations
                ]
                return self.invariant(walls)
            case "invariant", region:
                return self.invariant(list(region))
            case "always", (region,):
                return self.always(region)
            case "lyapunov", (v, place):
                return self._lyapunov(v, place)
            case "globally_stable", (place, *_):
                return self._attracts_all(place)
            case word, _ if word in _FATES:
                return self._fate(node)
        return super().stated(node)

    def _attracts_all(self, place: Node) -> Answer:
        local = self.guarded(Call("stable", (place,)), self.stated)
        if self.is_narrowed:
            doubt("given narrows the region, and the point may attract within it")
        if local.truth is False or local.is_passed_over:
            return local
        if self.has_state and self.is_equilibrium(self.states) and not self.is_at(place):
            return Answer(False, self._at_rest(typical=False))
        if self.has_state and self.is_equilibrium(self.states) and local.truth:
            doubt("other trajectories may go elsewhere")
            return Answer(None, "the point is stable, and the state is no other equilibrium", Gap.PASSED)
        raise Beyond("it speaks of all trajectories")

    def _at_rest(self, *, typical: bool) -> str:
        """Make sure that the state is the limit of a trajectory that the claim covers."""
        if not self.has_state or not self.is_equilibrium(self.states):
            raise Beyond("the state is no equilibrium, so this takes a simulation or a proof")
        state = listed(self.state)
        if self.question.starts or (self.interior and not typical):
            return f"the start {state} is an equilibrium"
        if not self.attracts_nearby():
            raise Beyond("the equilibrium is not seen to attract")
        doubt("the starts near the equilibrium may differ from it in what is claimed")
        return f"the equilibrium {state} attracts all starts near it"

    def _fate(self, node: Call) -> Answer:
        arguments = node.arguments
        subjects = arguments or tuple(Name(x.name) for x in self.states if x not in self.faces)
        if node.word in ("persistent", "extinct"):
            for x in map(self.term, subjects):
                if self._stays_zero(x):
                    return Answer(node.word == "extinct", f"{x} starts at zero, and stays there")
        where = self._at_rest(typical=node.word in _TYPICAL)
        if node.word == "eventually":
            if self.is_timed(arguments[0]):
                raise Beyond("the condition depends on time")
            return self.truth(arguments[0])
        if node.word == "converges":
            target = self.resolved(arguments[0])
            if isinstance(target, Vector) and all(map(plain_number, target.entries)):
                pairs = zip(self.state, target.entries, strict=True)
                doubt("the digits of a limit are judged more leniently")
                return Answer(all(self.near(v, self.value(e), self.allowance(e)) for v, e in pairs), where)
            return Answer(self.is_at(arguments[0]), where)
        if node.word in ("periodic", "chaotic"):
            return Answer(False, where)
        signs = [sign(self.value(Call("limit", (subject,)))) for subject in subjects]
        return Answer(
            {"bounded": True, "persistent": min(signs) > 0, "extinct": not any(signs)}[node.word], where
        )

    def _stays_zero(self, x: Any) -> bool:
        is_start = self.has_state and x in self.states and (self.interior or self.question.starts)
        if not is_start or self.values[x]:
            return False
        rate = self.field()[self.states.index(x)]
        try:
            self.numbers(derivative(rate, {x: 1}))
        except NoValue:  # a solution could leave, as under a square root
            return False
        return bool(substituted(rate, {x: sympy.S.Zero}) == 0)

    def is_timed(self, node: Node) -> bool:
        return Call("time") in self.reached([node])

    def _lyapunov(self, v: Node, place: Node) -> Answer:
        if not self.exists(place, valued=True):
            raise NoValue("the point does not exist")
        if not self.is_equilibrium(self.point(place)):
            return Answer(False, "the point is no equilibrium")
        if not self.has_state or not self.interior:
            raise Beyond("the witness names no interior state")
        if sign(rate := self.growth(v)) > 0:
            return Answer(False, f"its change along the trajectory is {shown(rate)}")
        here = self.value(v)
        try:
            there = self.value(Call("at", (v, place)))
        except NoValue:
            raise Beyond("the function has only a limit at the point") from None
        if sign(here, there) <= 0 and any(
            map(sign, self.numbers(self.point(place)), map(self.number, self.states))
        ):
            return Answer(
                False, f"the function is {shown(here)} at the state and {shown(there)} at the point"
            )
        return Answer(None, "both conditions hold at the state", Gap.PASSED)
