"""The parts of a claim, and whether a case meets the hypotheses of one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from symcheck.language.grammar import parse_formula
from symcheck.language.syntax import Call, Comparison, Logic, Name, Node, Not, walk
from symcheck.language.trees import critical_parameters
from symcheck.paper import Question
from symcheck.verify.answers import Answer, every
from symcheck.verify.case import BIFURCATIONS, conjuncts, links, plain_number, word_of
from symcheck.verify.critical import LEAST_SIGN, moving_hypotheses
from symcheck.verify.kinds import READERS
from symcheck.verify.motion import REGION_WORDS, TRAJECTORY_WORDS
from symcheck.verify.numbers import Beyond, shown, sign, total
from symcheck.verify.stability import KINDS
from symcheck.verify.terms import symbol
from symcheck.verify.walks import symbols_in
from symcheck.verify.work import doubt

LATER = "_later"  # ends the name of a parameter's second value, in a witness against a monotone function

_FRACTION = re.compile(r"-?[0-9]{1,100}(/[1-9][0-9]{0,99})?")  # as most values are, and needs no parser

Link = tuple[Node, str, Node]

OVER_STATES = REGION_WORDS | {"forall", "lyapunov", "dulac"}


class NotACase(Exception):
    """What was given is no case of this claim."""


class Assertion:
    """A question as statements whose truth is to be `wanted` at every case, or at some if `existential`."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.case = case = READERS[question.model.kind](question)
        others = {k: v for model in question.other_models.values() for k, v in model.parameters.items()}
        self.domains = {**others, **question.model.parameters, **question.symbols}
        states = [x for model in (question.model, *question.other_models.values()) for x in model.equations]
        self.names = list(dict.fromkeys([*self.domains, *states, *(["t"] if question.other_models else [])]))
        first = case.resolved(question.statements[0])
        inner = case.resolved(first.operand) if isinstance(first, Not) else first
        if isinstance(inner, Call) and inner.word == "possible":
            self.existential, self.wanted = inner is first, inner is first
            self.parts = [Part(self, inner.arguments[0], forgiving=not self.existential)]
        else:
            self.existential, self.wanted = False, True
            self.parts = [Part(self, part) for node in question.statements for part in self._split(node)]
        self.words = {word for part in self.parts for word in part.words}

    @cached_property
    def valued(self) -> set[str]:
        """The names that keep their values: all but one over which every part sweeps."""
        swept = set.intersection(*(part.swept if part.is_monotone else set() for part in self.parts))
        return self.question.values.keys() - swept

    @cached_property
    def has_free_state(self) -> bool:
        """Whether the claim's cases differ in a state."""
        ranging = self.words & {*TRAJECTORY_WORDS, *REGION_WORDS, "lyapunov", "dulac", "rescales"}
        spoken = self.case.speaks_of_states([*self.question.statements, *self.case.hypotheses])
        return not self.question.starts and (spoken or bool(ranging - {"only_equilibria"}))

    def _split(self, node: Node) -> list[Node]:
        match self.case.resolved(node):
            case Logic("and", operands):
                return [part for operand in operands for part in self._split(operand)]
            case Logic("implies", (premise, conclusion)):
                return [Logic("implies", (premise, part)) for part in self._split(conclusion)]
        return [node]

    def read(self, texts: Mapping[str, str]) -> dict[Any, Any]:
        """The numbers of a case that is written like a witness."""
        unknowns = {u for point in self.question.points.values() for u in point.unknowns}
        values = {}
        for name, text in texts.items():
            node = None if _FRACTION.fullmatch(text) else parse_formula(text)
            if name not in {*self.names, *unknowns} and name.removesuffix(LATER) not in self.domains:
                doubt(f"{name} is not a name of this claim")
                continue
            if node and any(isinstance(part, Name) for part in walk(node)):
                raise NotACase(f"the value of {name} is not a number")
            values[symbol(name)] = self.case.value(node) if node else Fraction(text)
        return values

    def enter(self, values: Mapping[Any, Any]) -> None:
        """A case omits a name that cancels. Any value serves, as all is checked at that value."""
        case = self.case
        case.values = {**self._ones, **values}
        case.has_state = all(x in values for x in case.states)
        case.absent, case.needs = set(), []
        for name, formula in self._formulas:
            if name not in values:
                case.values[name] = case.value(formula)

    @cached_property
    def _ones(self) -> dict[Any, Fraction]:
        return dict.fromkeys(map(symbol, self.names), Fraction(1))

    @cached_property
    def _formulas(self) -> list[tuple[Any, Node]]:
        """The names with values, each after those that it uses."""
        formulas = self.question.values
        names = sorted(formulas, key=lambda name: -len(self.case.followers(name)))
        return [(symbol(name), formulas[name]) for name in names]


class Part:
    """A statement that must hold alone."""

    def __init__(self, claim: Assertion, statement: Node, *, forgiving: bool = True) -> None:
        self.claim, self.statement, self.forgiving = claim, statement, forgiving
        self.question, self.case = claim.question, claim.case
        case, question = self.case, self.question
        calls = [node for node in case.reached([statement]) if isinstance(node, Call)]
        self.words = {
            node.word for node in case.reached([statement, *question.given]) if isinstance(node, Call)
        }
        self.counted = {case.solved_name(c.arguments[0]) for c in calls if c.word in ("exists", "count")}
        self.freed = {
            p.name for call in calls if call.word in BIFURCATIONS for p in critical_parameters(call)
        }
        delays = (c.arguments[1] for c in calls if c.word == "critical_delay")
        self.delays = {node.name for node in delays if isinstance(node, Name)}
        swept = [c.arguments[1] for c in calls if c.word in ("increasing", "decreasing")]
        self.swept = {node.name for node in swept if isinstance(node, Name)}
        atoms = case.atoms(statement)
        self.is_critical = all(word_of(atom) in BIFURCATIONS for atom in atoms)
        # Cases that differ only in these are not worth the work of both.
        self.sought = (
            self.freed if self.is_critical else self.delays if self.words.isdisjoint(KINDS) else set()
        )
        self.is_monotone = word_of(case.resolved(statement)) in ("increasing", "decreasing")
        self.rebound = case.mentioned([call.arguments[0] for call in calls if call.word == "forall"])
        inner = [node for name in self.freed for node in moving_hypotheses(case, name)]
        self.given = [node for node in case.hypotheses if not (self.is_critical and node in inner)]
        self.shares_a_state = self._shares_a_state(atoms)
        ends = [end for pair in question.vary.values() for end in pair]
        self.presupposed = case.mentioned([*self.given, *question.starts, *question.values.values(), *ends])
        self.points = list(dict.fromkeys([*self.presupposed, *case.mentioned([statement])]))

    def _shares_a_state(self, atoms: list[Node]) -> bool:
        """Whether a word ranges over states of its own, while the case has a state for another purpose."""
        case = self.case
        ranging = [atom for atom in atoms if word_of(atom) in OVER_STATES]
        others = [atom for atom in atoms if atom not in ranging]
        others += self.given if "forall" in map(word_of, ranging) else []
        moving = not TRAJECTORY_WORDS.isdisjoint(map(word_of, case.reached(others)))
        return bool(ranging) and (len(ranging) > 1 or moving or case.speaks_of_states(others))

    def completions(self) -> Iterator[None]:
        """Puts in place each instance and start that the case leaves open, in turn."""
        case = self.case
        values, has_state = case.values, case.has_state
        unsaid = [
            name
            for name in self.points
            if name in self.rebound or not set(case.unknowns(name)) <= values.keys()
        ]
        given, presupposed = values, {u for name in self.presupposed for u in case.unknowns(name)}
        # Of a point that a word binds, the case may name an instance, or numbers that served another word.
        for name in self.question.points:
            unknowns = case.unknowns(name)
            is_idle = name not in self.points and not self.freed
            if name in unsaid or (
                is_idle and not (set(unknowns) <= values.keys() and case.is_instance(name).truth)
            ):
                case.values = values = {x: value for x, value in values.items() if x not in unknowns}
        try:
            for chosen in list(case.choices(unsaid)):
                for start in self.question.starts if self.question.starts and not has_state else [None]:
                    case.values, case.needs = {**values, **chosen}, []
                    case.absent = {u for name in unsaid for u in case.unknowns(name)} - chosen.keys()
                    if start is not None and not case.absent & presupposed:
                        case.values.update(case.at_state(case.term(start)))
                        case.has_state = True
                    yield
        finally:
            case.values, case.has_state, case.absent = given, has_state, set()

    def edges(self, k: int, on_edge: bool) -> list[Comparison]:
        """The equations that a case must meet, and the k-th wall of a region that is said to be invariant."""
        equations, walls = self._links
        chosen = [*equations, walls[k % len(walls)]] if walls and on_edge else equations
        return [Comparison((a, b), ("==",)) for a, _, b in chosen]

    @cached_property
    def _links(self) -> tuple[list[Link], list[Link]]:
        """The equations, and the walls."""

        def links_in(nodes: list[Node]) -> list[Link]:
            found = conjuncts(nodes, self.question.definitions)
            return [link for node in found if isinstance(node, Comparison) for link in links(node)]

        calls = (node for node in self.case.reached([self.statement]) if isinstance(node, Call))
        walls = links_in([region for call in calls if call.word == "invariant" for region in call.arguments])
        return [link for link in (*links_in(self.given), *walls) if link[1] == "=="], walls

    @cached_property
    def _may_be_confined(self) -> bool:
        tied = (n for n in self.case.hypotheses if isinstance(n, Comparison) and "==" in n.operators)
        has_equilibria = self.question.points or self.words & {*KINDS, *BIFURCATIONS}
        return bool(has_equilibria) and self.case.speaks_of_states(tied)

    def truth(self) -> Answer:
        case = self.case
        if self.swept and not self.is_monotone:
            doubt("the parameter has both a value and a range")
        if self.swept and case.absent:
            doubt("the point may exist at other values of the parameter")
        if self.freed and not self.is_critical:
            doubt("the parameter has both a value and a critical value")
        if self._may_be_confined:
            doubt("given may confine an equilibrium to a face or a level set")
        case.counted = self.counted
        answer = case.truth(self.statement)
        match case.resolved(self.statement):
            case Call("increasing" | "decreasing" as word, (f, Name(p))) if answer.truth is None:
                if symbol(p + LATER) in case.values and self._is_out_of_order(f, p, word == "increasing"):
                    return Answer(False, f"its values at two values of {p} are in the wrong order")
        return answer

    def _is_out_of_order(self, f: Node, name: str, rising: bool) -> bool:
        case, p = self.case, symbol(name)
        first, later = case.value(f), case.values[symbol(name + LATER)]
        moved = {
            *map(symbol, case.followers(name)),
            *(u for point in self.points for u in case.unknowns(point)),
        }
        before = case.values, case.absent, case.has_state
        try:
            self.claim.enter({**{x: v for x, v in case.values.items() if x not in moved}, p: later})
            rises = [
                sign(case.value(f), first)
                for _ in self.completions()
                if not case.absent and self.is_met().truth
            ]
        finally:
            case.values, case.absent, case.has_state = before
        return sign(later, case.values[p]) > 0 and bool(rises) and (1 if rising else -1) not in rises

    def is_met(self) -> Answer:
        if self.shares_a_state and self.case.has_state:
            doubt("the case names one state, and the statement speaks of several")
        if any(moving_hypotheses(self.case, name) for name in self.delays):
            doubt("a hypothesis may be meant at the critical delay")
        if self.delays and self.points and symbols_in(self.case.residual()) & set(map(symbol, self.delays)):
            doubt("a point may be meant at the critical delay")
        self.case.counted = set()
        return every(self._hypotheses())

    def _hypotheses(self) -> Iterator[Answer]:
        case, question = self.case, self.question
        moved = {other for name in self.freed for other in (name, *case.followers(name))}
        for name, domain in self.claim.domains.items():
            value = case.values[symbol(name)]
            if name in moved:
                continue
            if name in question.vary:
                yield self._within(name)
            elif name in question.values and not (name in self.swept and self.is_monotone):
                stated = case.value(question.values[name])
                if name not in self.swept and sign(value, stated):
                    yield Answer(False, f"{name} is {shown(value)}, and must be {shown(stated)}")
            elif sign(value) < LEAST_SIGN[domain]:
                yield Answer(False, f"{name} is {shown(value)}, and must be {domain}")
        for name in question.points:
            unknowns = set(case.unknowns(name))
            if name in self.presupposed and unknowns & case.absent:
                yield Answer(False, f"there is no equilibrium {name}")
            elif name in self.points and not unknowns & case.absent:
                yield case.is_instance(name)
        yield self._state()
        yield from map(case.truth, self.given)
        yield from map(self._is_selected, self.points)

    @cached_property
    def _approximations(self) -> list[Comparison]:
        nodes = self.case.reached([*self.given, *self.question.statements], bound=False)
        return [node for node in nodes if isinstance(node, Comparison) and node.operators == ("~=",)]

    def _is_selected(self, name: str) -> Answer:
        """`P ~= (...)` speaks of the nearest instance that meets `given`."""
        case = self.case
        printed = [node for node in self._approximations if case.solved_name(node.operands[0]) == name]
        if len(set(printed)) > 1:
            doubt("several printed points may select an instance")
        if (
            len(set(printed)) != 1
            or case.absent.intersection(case.unknowns(name))
            or case.truth(printed[0]).truth
        ):
            if printed and not case.absent and printed[0] != self.statement and case.question.tolerance:
                doubt("a nearer instance may be meant")
            return Answer(True)
        try:
            instances = case.instances(name)
        except Beyond as error:
            return Answer(None, str(error))
        allowed = [
            i
            for i in instances
            if case.under(i, lambda: every(map(case.truth, self.given))).truth is not False
        ]
        if any(case.under(instance, lambda: case.truth(printed[0])).truth for instance in allowed):
            return Answer(False, f"another instance of {name} has the printed digits")
        if len(allowed) > 1:
            doubt("a nearer instance may be meant")
        return Answer(True)

    def _within(self, name: str) -> Answer:
        case = self.case
        ends = self.question.vary[name]
        value, (low, high) = case.values[symbol(name)], map(case.value, ends)
        for end, gap in zip(ends, (total([value, -low]), total([high, -value])), strict=True):
            if sign(gap) <= 0:
                return Answer(False, f"{name} is {shown(value)}, outside its range")
            printed = (number := plain_number(case.resolved(end))) and number.value and not number.raised
            if (
                self.forgiving
                and printed
                and sign(gap, case.allowance(end)) < 0 > sign(20 * gap, total([high, -low]))
            ):
                return Answer(False, f"{name} is {shown(value)}, within the rounding of an end of its range")
        return Answer(True)

    def _state(self) -> Answer:
        case, state = self.case, self.case.state
        if self.question.starts and not self.words & OVER_STATES:
            starts = (case.numbers(case.term(start)) for start in self.question.starts)
            return Answer(
                any(not any(map(sign, start, state)) for start in starts), "the state must be a start"
            )
        if self.question.starts or self.words & (TRAJECTORY_WORDS | REGION_WORDS):
            return Answer(not case.orthant or min(map(sign, state)) >= 0, "no state may be negative")
        return Answer(case.interior, "the state must be in the interior")
