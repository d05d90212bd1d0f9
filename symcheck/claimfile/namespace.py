"""What each name means for one model and one claim's own declarations."""

from __future__ import annotations

from collections.abc import Mapping
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from symcheck.claimfile.document import Raw
from symcheck.claimfile.drafts import Declarations, ModelDraft, PointDraft
from symcheck.claimfile.formulas import Formulas
from symcheck.claimfile.other_models import Notation
from symcheck.claimfile.other_words import own_form
from symcheck.claimfile.problems import Complaint, Problems, Topic
from symcheck.language.in_scope import PHRASE_WORDS
from symcheck.language.syntax import Index, Name, Negative, Node, Number, Place, Sum, Vector
from symcheck.language.tokens import shorten
from symcheck.language.trees import entries_of
from symcheck.language.vocabulary import WORDS
from symcheck.paper import Kind


class Sort(StrEnum):
    STATE = "a state"
    PARAMETER = "a parameter"
    SYMBOL = "a symbol"
    POINT = "a point"
    UNKNOWN = "an unknown of a solved point"
    DEFINITION = "a definition"


@dataclass(frozen=True)
class Surroundings:
    """What all scopes of a file, or of one reading of it, share."""

    models: Mapping[str, ModelDraft]  # with `like` resolved
    model_names: Mapping[str, AbstractSet[str]]
    declarations: Declarations
    known: AbstractSet[str]  # declared somewhere in the file
    formulas: Formulas
    problems: Problems


class Namespace:
    def __init__(self, around: Surroundings, model_name: str, local: Declarations) -> None:
        self.around = around
        self.model_name = model_name
        self.model = around.models[model_name]
        self.states = tuple(self.model.equations)
        self.clashes: list[Complaint] = []
        self.kinds = dict.fromkeys(self.model.parameters, Sort.PARAMETER) | dict.fromkeys(
            self.states, Sort.STATE
        )
        self._refuse_hiding_the_model(local)
        local = local.without(set(self.kinds))
        shared = around.declarations.without(set(self.kinds))
        self.unknowns: dict[str, tuple[str, ...]] = {}
        self.owners: dict[str, str] = {}
        # Found before hiding: a claim's own xs must not turn the file's (xs, ys) into a formula.
        self._find_unknowns(shared, {*self.kinds, *shared.names}, skip=local.names)
        shared = shared.without(local.names)
        self.symbols = {**shared.symbols, **local.symbols}
        self.points = {**shared.points, **local.points}
        self.definitions = {**shared.definitions, **local.definitions}
        self._find_unknowns(local, {*self.kinds, *local.names}, skip=set())
        self.kinds |= dict.fromkeys(self.symbols, Sort.SYMBOL) | dict.fromkeys(self.points, Sort.POINT)
        self.kinds |= dict.fromkeys(self.definitions, Sort.DEFINITION)
        for name in local.names:
            self.owners.pop(name, None)
        self.kinds |= dict.fromkeys(self.owners, Sort.UNKNOWN)
        self._trees: dict[Raw, Node | Complaint] = {}

    @property
    def title(self) -> str:
        return f"the model {shorten(self.model_name)}" if len(self.around.models) > 1 else "the model"

    @cached_property
    def moving(self) -> frozenset[str]:
        """The states, and the definitions and points whose text leads to one."""
        users: dict[str, list[str]] = {}
        for name in (*self.definitions, *self.points):
            if (source := self.source(name)) and not self.is_solved(name):
                for used in self.around.formulas.own_names(source, self.kinds.keys()):
                    users.setdefault(used, []).append(name)
        found = list(self.states)
        for name in found:
            found += users.pop(name, ())
        return frozenset(found)

    @cached_property
    def _names(self) -> frozenset[str]:
        """A file that declares `if` anywhere has it as a name everywhere."""
        return frozenset(self.kinds).union(word for word in PHRASE_WORDS if word in self.around.known)

    def parse(self, source: Raw) -> Node | Complaint:
        if source not in self._trees:
            equation = any(entry.value is source for entry in self.model.equations.values())
            lags = self.model.kind is Kind.DELAY
            notation = Notation(self.model.kind, self.moving if lags else self.states, self.kinds, equation)
            plain = notation.plain(source)
            self._trees[source] = notation.misplaced(plain) or self.around.formulas.parse(
                plain, self._names, self.around.model_names, self.moving, delayed=lags and equation
            )
        return self._trees[source]

    def source(self, name: str) -> Raw | None:
        """The text of a definition, or of a point's coordinates."""
        if self.kinds.get(name) is Sort.DEFINITION:
            return self.definitions[name].value
        return self.points[name].value.coordinates if self.kinds.get(name) is Sort.POINT else None

    def place(self, name: str) -> Place:
        return self.points[name].place if name in self.points else self.definitions[name].place

    def is_solved(self, name: str) -> bool:
        return self.kinds.get(name) is Sort.POINT and self.points[name].value.solved

    def formula(self, name: str) -> Node | None:
        source = self.source(name)
        tree = None if source is None else self.parse(source)
        return None if isinstance(tree, Complaint) else tree

    def resolved(self, node: Node) -> Node:
        """The formula behind a name or an entry of one. Only for trees that passed their checks."""
        if isinstance(node, Name) and (formula := self.formula(node.name)):
            return self.resolved(formula)
        if isinstance(node, Index):
            entry = node.base
            for index in node.indices:
                if not isinstance(entry := self.resolved(entry), Vector):
                    return node
                entry = entry.entries[index - 1]
            return self.resolved(entry)
        return node

    def is_printed(self, node: Node) -> bool:
        """Whether this is just numbers as a paper prints them. Only for trees that passed their checks."""
        if isinstance(node, Name):
            formula = self.formula(node.name)
            return formula is not None and not self.is_solved(node.name) and self.is_printed(formula)
        if isinstance(node, Vector):
            return all(map(self.is_printed, node.entries))
        terms = node.operands if isinstance(node, Sum) else (node,)
        signed = [part.operand if isinstance(part, Negative) else part for part in terms]
        parts = [part.imaginary for part in signed if isinstance(part, Number)]
        return len(parts) == len(signed) and (len(parts) == 1 or parts == [False, True])

    def undeclared(self, name: str, place: Place, *, called: bool = False) -> Complaint:
        suggest = self.around.problems.suggestion
        remedy = "declare it under parameters, symbols, points or define"
        if name in WORDS:
            remedy = f"the word is written {WORDS[name].usage}; if it is a name of yours, {remedy}"
        elif called:
            remedy = (
                own_form(name)
                or suggest(name, [*WORDS, *self.kinds], slips_only=True)
                or f"it is no word of the language either, so {remedy}"
            )
        elif name.endswith("star"):
            remedy = (
                f"a star with no factor after it is part of the name, so complete the product, or {remedy}"
            )
        elif factors := _factors(name, self.kinds.keys()):
            remedy = f"letters without a space form one name; did you mean {'*'.join(factors)}?"
        elif name == "t":
            remedy = f"equations cannot depend on time, and a claim writes it time(); otherwise {remedy}"
        elif name in ("inf", "infinity"):
            remedy = "say bounded() or not bounded() about growth without limit"
        elif name == "e":
            remedy = f"write exp(x) for the exponential, or {remedy}"
        else:
            remedy = suggest(name, self.kinds) or remedy
        return Complaint(place, f"{shorten(name)} is not declared; {remedy}", Topic.NAME)

    def _refuse_hiding_the_model(self, local: Declarations) -> None:
        for table in (local.symbols, local.points, local.definitions):
            for name in table.keys() & self.kinds.keys():
                message = f"{name} is already {self.kinds[name]} of {self.title}; choose another name"
                if self.kinds[name] is Sort.PARAMETER:
                    message += ", or use set to give the parameter a value"
                self.clashes.append(Complaint(table[name].place, message))

    def _find_unknowns(self, declarations: Declarations, taken: set[str], skip: set[str]) -> None:
        fitting: dict[str, str] = {}
        for name, entry in declarations.points.items():
            if name in skip or not entry.value.solved:
                continue
            coordinates = bare_coordinates(entry.value, self.around.formulas)
            self.unknowns[name] = tuple(dict.fromkeys(c for c in coordinates if c and c not in taken))
            for unknown in self.unknowns[name]:
                # Points for models of other dimensions may share their unknowns' names.
                if len(coordinates) == len(self.states):
                    fitting.setdefault(unknown, name)
                self.owners.setdefault(unknown, name)
        self.owners |= fitting


def bare_coordinates(point: PointDraft, formulas: Formulas) -> list[str]:
    """For each coordinate of a solved point its name, or nothing if it is a formula."""
    if point.coordinates is None or not point.solved:
        return []
    names = formulas.own_names(point.coordinates)
    if isinstance(tree := formulas.parse(point.coordinates, names, {}), Complaint):
        return sorted(names)  # they still count as declared, so that one mistake gives one message
    return [entry.name if isinstance(entry, Name) else "" for entry in entries_of(tree)]


def _factors(name: str, declared: AbstractSet[str]) -> list[str]:
    """Declared names that spell this one when run together."""
    spelt: dict[int, list[str]] = {0: []}
    for end in range(1, min(len(name), 40) + 1):
        for start in list(spelt):
            if name[start:end] in declared:
                spelt.setdefault(end, [*spelt[start], name[start:end]])
    return spelt.get(len(name), [])
