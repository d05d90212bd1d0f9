"""A model with the names around it: checks formulas for the role in which they stand."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from symcheck.claimfile.calls import check_call
from symcheck.claimfile.checking import Checker, Facts, not_a_number, not_a_statement
from symcheck.claimfile.document import Raw
from symcheck.claimfile.kind_terms import KindTerms
from symcheck.claimfile.magnitudes import Magnitudes
from symcheck.claimfile.namespace import Namespace, Sort
from symcheck.claimfile.problems import Complaint, Topic, cycle
from symcheck.claimfile.shapes import NUMBER, STATEMENT, UNKNOWN
from symcheck.language.syntax import Name, Node, Place, walk
from symcheck.language.trees import entries_of, with_past_states, written_out
from symcheck.language.vocabulary import WORDS, Binds, words_with
from symcheck.paper import Domain, Model, Point

AT_A_TIME = sorted(words_with(Binds.START), reverse=True)


@dataclass(frozen=True)
class Checked:
    """Formulas that belong together, with all that is wrong with them."""

    parts: tuple[Facts, ...]
    problems: frozenset[Complaint]


class DeclaredModel:
    def __init__(self, scope: Namespace) -> None:
        self.scope = scope
        self.checker = Checker(scope, check_call)
        self._points: dict[str, tuple[Point, Checked]] = {}
        self._magnitudes: dict[tuple[tuple[str, int], ...], Magnitudes] = {}

    def magnitudes(self, values: Mapping[str, Node]) -> Magnitudes:
        key = tuple((name, id(node)) for name, node in values.items())
        if key not in self._magnitudes:
            self._magnitudes[key] = Magnitudes(self.scope, values)
        return self._magnitudes[key]

    def standalone(self, facts: Facts) -> list[Complaint]:
        """What is wrong with a formula that stands inside no other."""
        problems = list(facts.problems)
        for place, (name, user) in facts.foreign.items():
            what = f"{user} does not fit here: it uses {name}, which" if user else name
            message = f"{what} is declared for another model or claim, but not for {self.scope.title} here"
            problems.append(
                Complaint(place, f"{message}; declare it, or choose the model with model:", Topic.FIT)
            )
        if facts.imaginary:
            message = "i is imaginary only in a list compared with eigenvalues; if it is a name, declare it"
            problems.append(Complaint(facts.imaginary, message))
        if facts.timed:
            message = "time() has a meaning only inside always(...) or eventually(...)"
            problems.append(Complaint(facts.timed, f"{message}; write x(30) for the value of x at one time"))
        return problems

    def as_statement(self, facts: Facts) -> list[Complaint]:
        wrong = facts.shape not in (STATEMENT, UNKNOWN)
        return self.standalone(facts) + ([not_a_statement(facts.node, facts.shape)] if wrong else [])

    def as_number(self, facts: Facts) -> list[Complaint]:
        wrong = facts.shape not in (NUMBER, UNKNOWN)
        return self.standalone(facts) + ([not_a_number(facts.node, facts.shape)] if wrong else [])

    def statements(self, sources: Iterable[Raw] | None) -> Checked:
        parts = tuple(map(self.checker.source, sources or ()))
        return Checked(parts, frozenset(problem for part in parts for problem in self.as_statement(part)))

    @cached_property
    def equations(self) -> Mapping[str, Facts]:
        return {state: self._equation(entry.value) for state, entry in self.scope.model.equations.items()}

    def _equation(self, source: Raw) -> Facts:
        facts = self.checker.source(source)
        if "past" not in facts.words or not facts.sound:
            return facts
        names = facts.names & self.scope.moving & self.scope.definitions.keys()
        moving = {name: self.checker.named(name).node for name in names}
        return replace(facts, node=with_past_states(facts.node, self.scope.states, moving))

    @cached_property
    def terms(self) -> KindTerms:
        return KindTerms(self.checker)

    @cached_property
    def assumptions(self) -> Checked:
        stated, bounds = self.statements(self.scope.model.assume), self.terms.order_bounds()
        if bounds is None or any(part.node == bounds for part in stated.parts):
            return stated
        return replace(stated, parts=(*stated.parts, self.checker.tree(bounds)))

    @cached_property
    def model_problems(self) -> frozenset[Complaint]:
        problems = {*self.scope.clashes, *self.assumptions.problems, *self.terms.problems}
        for facts in self.equations.values():
            problems.update(self.as_number(facts), self._beyond_equations(facts, "equations"))
        for key, facts in self.terms.keyed:
            problems.update(self.standalone(facts), self._beyond_equations(facts, key))
        return frozenset(problems)

    @cached_property
    def model(self) -> Model:
        draft = self.scope.model
        plain = Model(
            self.scope.model_name,
            {state: facts.node for state, facts in self.equations.items()},
            {name: entry.value for name, entry in draft.parameters.items()},
            draft.states or Domain.NONNEGATIVE,
            tuple(part.node for part in self.assumptions.parts),
        )
        return self.terms.added_to(plain)

    @cached_property
    def self_contained_model(self) -> Model:
        """The model as another model's claim sees it: in its own states and parameters alone."""
        own = (Sort.STATE, Sort.PARAMETER, Sort.DEFINITION)
        assumed = [
            part
            for part in self.assumptions.parts
            if not part.models and all(self.scope.kinds[name] in own for name in part.names)
        ]
        names = {name for part in (*self.equations.values(), *assumed) for name in part.names}
        definitions = {name: self.checker.named(name).node for name in names & self.scope.definitions.keys()}
        return replace(
            self.model,
            equations={state: written_out(node, definitions) for state, node in self.model.equations.items()},
            assume=tuple(written_out(part.node, definitions) for part in assumed),
        )

    def point(self, name: str) -> tuple[Point, Checked]:
        """A point, with its coordinates and conditions checked."""
        if name not in self._points:
            draft, coordinates = self.scope.points[name].value, self.checker.named(name)
            given = self.statements(draft.given)
            problems = {*given.problems, *coordinates.problems}
            if draft.solved:
                problems.update(self.standalone(coordinates), self._unknowns(name, coordinates))
            if any(name in part.bound for part in given.parts):
                problems.add(
                    cycle([(self.scope.place(name), name)], "depends on", "state this in the claim's given")
                )
            unknowns = self.scope.unknowns.get(name, ())
            point = Point(coordinates.node, draft.solved, unknowns, tuple(part.node for part in given.parts))
            self._points[name] = (point, Checked((coordinates, *given.parts), frozenset(problems)))
        return self._points[name]

    def _unknowns(self, point: str, coordinates: Facts) -> Iterable[Complaint]:
        scope = self.scope
        for entry in entries_of(coordinates.node):
            if not isinstance(entry, Name) or (kind := scope.kinds.get(name := entry.name)) is None:
                continue
            if kind is Sort.STATE:
                yield Complaint(
                    entry.place, f"{name} is a state; solve takes new names, such as {name}s", Topic.FIT
                )
            elif name in scope.unknowns[point] and scope.owners.get(name) != point:
                other = f"an unknown of {scope.owners[name]}" if kind is Sort.UNKNOWN else kind
                message = f"{name}, an unknown of {point}, is also {other}; give each a name of its own"
                yield Complaint(entry.place, message, Topic.FIT)

    def _beyond_equations(self, facts: Facts, key: str) -> Iterable[Complaint]:
        for word, place in facts.words.items():
            if word in AT_A_TIME:
                message = f"a value at one time, such as x(0), cannot stand in a model's {key}"
                yield Complaint(
                    place, f"{message}; declare a parameter for it, or put * before the bracket for a product"
                )
            elif WORDS[word].topic != "functions" and (word, key) != ("past", "equations"):
                what = "the right side" if key == "equations" else "it"
                message = f"{word} cannot be used in a model's {key}; write {what} out"
                yield Complaint(place, f"{message}, in states, parameters and functions such as exp")
        for name in facts.names:
            if (kind := self.scope.kinds[name]) in (Sort.SYMBOL, Sort.POINT):
                message = f"a model's {key} cannot use {name}, which is {kind}; declare it under parameters"
                yield Complaint(_place_of(name, facts.node), message)


def _place_of(name: str, node: Node) -> Place:
    return next((n.place for n in walk(node) if isinstance(n, Name) and n.name == name), node.place)
