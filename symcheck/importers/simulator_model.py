"""Turns a model as a simulator's file has it into one that a claim file can hold."""

from __future__ import annotations

import math
import random
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cache
from pathlib import Path

from symcheck.claimfile.problems import listing
from symcheck.errors import BadInput, Mistake
from symcheck.importers.delays import lags, with_delays
from symcheck.importers.simulator_formulas import evaluate, size
from symcheck.importers.source import Imported, at_present
from symcheck.language import limits
from symcheck.language.grammar import parse_formula
from symcheck.language.printing import to_text
from symcheck.language.syntax import Name, Node, Number, Place, children, walk
from symcheck.language.tokens import LOGICAL_WORDS, FormulaError, shorten
from symcheck.language.trees import with_children, written_out
from symcheck.language.vocabulary import WORDS
from symcheck.paper import Domain, Kind

TOP = Place(1, 1)
TOO_DEEP = "formulas or definitions are nested too deeply for a claim file; simplify them"
# A declared name hides a word only where the word has a single argument.
_RESERVED = {*LOGICAL_WORDS, "pi"} | {
    name for name, word in WORDS.items() if any(signature.for_count(1) for signature in word.signatures)
}
_TRIALS = 20


def refusal(path: Path, place: Place, message: str) -> BadInput:
    return BadInput([Mistake(path, max(place.line, 1), max(place.column, 1), message)])


@dataclass
class Draft:
    """Everything goes by the source's identifiers. A name with no equation or definition is a parameter."""

    path: Path
    equations: dict[str, Node] = field(default_factory=dict)
    definitions: dict[str, Node] = field(default_factory=dict)
    initial: dict[str, Node] = field(default_factory=dict)  # at time 0, for states and parameters
    places: dict[str, Place] = field(default_factory=dict)  # of every name, in the source's order
    spellings: dict[str, str] = field(default_factory=dict)  # where the identifier is not the name
    remarks: list[str] = field(default_factory=list)
    kind: Kind = Kind.ODE  # delays show in the equations
    amounts: bool = False  # every state is a quantity of some substance

    def refuse(self, name: str, message: str) -> BadInput:
        return refusal(self.path, self.places.get(name, TOP), message)

    def spelt(self, name: str) -> str:
        return self.spellings.get(name, name)

    def reach(self, roots: Iterable[Node], formulas: Mapping[str, Node]) -> list[str]:
        """The names that the roots use through these formulas, each after those that it uses."""
        done: dict[str, None] = {}
        seen: set[int] = set()

        def visit(node: Node, trail: tuple[str, ...]) -> None:
            if id(node) in seen:
                return
            if isinstance(node, Name) and node.name not in done:
                if node.name in trail:
                    name = shorten(self.spelt(node.name))
                    raise self.refuse(node.name, f"{name} is defined in terms of itself; break the cycle")
                if node.name in formulas:
                    visit(formulas[node.name], (*trail, node.name))
                done[node.name] = None
            for child in children(node):
                visit(child, trail)
            seen.add(id(node))

        for root in list(roots):
            visit(root, ())
        return list(done)


def finished(draft: Draft) -> Imported:
    used = draft.reach(draft.equations.values(), draft.definitions)
    definitions = {name: draft.definitions[name] for name in used if name in draft.definitions}
    present = {*used, *draft.equations}
    formulas = definitions | draft.equations
    parameters = [name for name in draft.places if name in present and name not in formulas]
    _check_sizes(draft, draft.equations, definitions)
    initial = _initial_values(draft, [*draft.equations, *parameters])
    numbers = {name: evaluate(node, lambda _: math.nan) for name, node in initial.items()}
    if unused := [draft.spelt(name) for name in draft.places if name not in present]:
        draft.remarks.append(f"Left out, since the equations do not need them: {listing(unused)}.")
    if missing := [draft.spelt(name) for name in parameters if name not in initial]:
        draft.remarks.append(f"No value is given for {listing(missing)}; each is taken to be positive.")
    if unset := [draft.spelt(name) for name in draft.equations if name not in initial]:
        draft.remarks.append(f"There is no initial state, since it has no value for {listing(unset)}.")
    states = _state_domain(draft, numbers)
    names = _valid_names(draft, [*draft.equations, *parameters, *definitions])
    long_numbers = "e" in names.values()  # 2e-3 is ambiguous once e is declared

    def written(name: str, node: Node) -> Node:
        try:
            node = _renamed(node, names, long_numbers)
            is_delayed = any(lags(node))  # a past state is parsed only where delays are declared
            parsed = parse_formula(to_text(at_present(node) if is_delayed else node))
        except FormulaError as error:
            raise draft.refuse(name, f"in {shorten(draft.spelt(name))}, {error}") from None
        return node if is_delayed else parsed

    model = Imported(
        name="model",
        equations={names[name]: written(name, node) for name, node in draft.equations.items()},
        parameters={names[name]: _domain(numbers.get(name, 1)) for name in parameters},
        states=states,
        definitions={names[name]: written(name, node) for name, node in definitions.items()},
        values={names[name]: written(name, initial[name]) for name in parameters if name in initial},
        start=() if unset else tuple(written(name, initial[name]) for name in draft.equations),
        remarks=tuple(draft.remarks),
        kind=draft.kind,
    )
    try:
        model = with_delays(model)
    except ValueError as cause:
        raise draft.refuse(next(name for name, f in formulas.items() if any(lags(f))), str(cause)) from None
    history = ["A claim's start is taken for the whole history."] * bool(model.delays and model.start)
    return replace(model, remarks=(*model.remarks, *history))


def _check_sizes(draft: Draft, formulas: Mapping[str, Node], definitions: Mapping[str, Node]) -> None:
    known: dict[int, int] = {}
    for name, node in formulas.items():
        if size(node, definitions, known) > limits.EXPANSION:
            message = f"written out, {shorten(draft.spelt(name))} has over {limits.EXPANSION:,} parts"
            raise draft.refuse(name, f"{message}; simplify it")
    known = {}
    if sum(size(node, {}, known) for node in formulas.values()) > limits.FILE_BYTES // 2:
        raise refusal(draft.path, TOP, "the model is too large for a claim file; take a part of it")


def _initial_values(draft: Draft, names: list[str]) -> dict[str, Node]:
    """Each value at time 0 as a formula of numbers alone, where there is one."""
    formulas = draft.initial | draft.definitions
    given = {name: formulas[name] for name in names if name in formulas}
    draft.reach(given.values(), formulas)
    _check_sizes(draft, given, formulas)
    values = {name: written_out(node, formulas) for name, node in given.items()}
    _check_sizes(draft, values, {})
    values = {name: node for name, node in values.items() if not any(isinstance(n, Name) for n in walk(node))}
    for name, node in values.items():
        if not math.isfinite(evaluate(node, lambda _: math.nan)):
            message = f"the value of {shorten(draft.spelt(name))} is {shorten(to_text(node))}"
            raise draft.refuse(name, f"{message}, which is no finite number; correct it")
    return values


def _domain(value: float) -> Domain:
    return Domain.POSITIVE if value > 0 else Domain.NONNEGATIVE if value == 0 else Domain.REAL


def _state_domain(draft: Draft, numbers: Mapping[str, float]) -> Domain:
    for name in draft.equations:
        if numbers.get(name, 0) < 0:
            draft.remarks.append(f"The states are real, since {draft.spelt(name)} starts below zero.")
            return Domain.REAL
    chance = random.Random(0)
    for _ in range(0 if draft.amounts else _TRIALS):
        inside = {name: (numbers.get(name) or 1) * 10 ** chance.uniform(-1, 1) for name in draft.equations}
        for name, side in draft.equations.items():
            if evaluate(side, _values({**numbers, **inside, name: 0}, draft.definitions)) < -1e-12:
                draft.remarks.append(f"The states are real, since {draft.spelt(name)} can fall below zero.")
                return Domain.REAL
    return Domain.NONNEGATIVE


def _values(numbers: Mapping[str, float], definitions: Mapping[str, Node]) -> Callable[[str], float]:
    @cache
    def value_of(name: str) -> float:
        return evaluate(definitions[name], value_of) if name in definitions else numbers.get(name, 1)

    return value_of


def _valid_names(draft: Draft, identifiers: list[str]) -> dict[str, str]:
    def fault(name: str) -> str:
        if not re.fullmatch("[A-Za-z][A-Za-z0-9_]*", name):
            return "a name is a letter, then letters, digits or underscores"
        return "it is a word of the language" if name in _RESERVED else ""

    wanted = {identifier: draft.spelt(identifier) for identifier in identifiers}
    owners = {name: identifier for identifier, name in reversed(wanted.items()) if not fault(name)}
    for identifier, name in wanted.items():
        if owners.get(name) != identifier:
            stem = re.sub("[^A-Za-z0-9_]", "_", name).lstrip("_")
            new = stem if stem[:1].isalpha() else f"p{stem}"
            while new in owners or fault(new):
                new += "_"
            owners[new] = identifier
            draft.remarks.append(f"{shorten(name)} is renamed {new}: {fault(name) or 'the name is taken'}.")
    return {identifier: name for name, identifier in owners.items()}


def _renamed(node: Node, names: Mapping[str, str], long_numbers: bool) -> Node:
    if isinstance(node, Name):
        return Name(names[node.name])
    if isinstance(node, Number) and long_numbers:
        return Number(f"{Decimal(node.text):f}")
    return with_children(node, tuple(_renamed(child, names, long_numbers) for child in children(node)))
