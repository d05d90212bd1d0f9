"""Checks what a model's kind adds to its equations: an order, a length, or a matrix of diffusion or noise."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from symcheck.claimfile.checking import Checker, Facts, not_a_number, quoted
from symcheck.claimfile.document import Raw
from symcheck.claimfile.drafts import KindDraft, Source, Table
from symcheck.claimfile.magnitudes import Magnitudes
from symcheck.claimfile.namespace import Sort
from symcheck.claimfile.problems import Complaint, Topic, counted
from symcheck.claimfile.shapes import NUMBER, UNKNOWN
from symcheck.language.syntax import Comparison, Index, Name, Node, Number, Vector
from symcheck.language.tokens import shorten
from symcheck.paper import Kind, Model

Matrix = tuple[tuple[Node, ...], ...]

_ZERO = Number("0")


class KindTerms:
    def __init__(self, checker: Checker) -> None:
        self._checker = checker
        self._scope = checker.scope
        self._key = key = self._scope.model.key or KindDraft(Kind.ODE)
        self.keyed: list[tuple[str, Facts]] = []  # each formula, with the key that it stands under
        self.problems: set[Complaint] = set()
        self._order = self._length = None
        self._matrix: Matrix = ()
        if key.kind is Kind.FRACTIONAL and key.formula:
            self._order = self._number("order", key.formula)
        elif key.formula:
            self._matrix = self._whole(key.formula)
        elif key.by_state:
            self._matrix = self._diagonal(key.by_state)
        if (length := self._scope.model.length) and key.kind is Kind.DIFFUSION:
            self._length = self._number("length", length)
        elif length:
            message = "length is that of the interval in which states diffuse"
            remedy = f"add diffusion: {{{self._scope.states[0]}: d}}, or remove it"
            self.problems.add(Complaint(length.place, f"{message}; {remedy}"))

    @property
    def parts(self) -> list[Facts]:
        return [facts for _, facts in self.keyed]

    def added_to(self, model: Model) -> Model:
        kind = self._key.kind
        return replace(
            model,
            kind=kind,
            order=self._order.node if self._order else None,
            delays=tuple(self._key.delays),
            diffusion=self._matrix if kind is Kind.DIFFUSION else (),
            length=self._length.node if self._length else None,
            noise=self._matrix if kind is Kind.NOISE else (),
        )

    def order_bounds(self) -> Node | None:
        """What every claim assumes of an order that is no number."""
        order, sorts = self._order, self._scope.kinds
        if self.problems or not (order and order.sound):
            return None
        if all(sorts[name] is Sort.DEFINITION for name in order.names):
            return None
        return Comparison((_ZERO, order.node, Number("1")), ("<", "<="), place=order.node.place)

    def out_of_range(self, magnitudes: Magnitudes, values: Mapping[str, Node]) -> Iterator[Complaint]:
        """An order or a length that is an impossible number, at the value that makes it so."""
        for facts, top, rule in (
            (self._order, 1, "the order is out of range; give one above 0 and at most 1"),
            (self._length, None, "the interval is empty; give a length above 0"),
        ):
            value = magnitudes.constant(facts.node) if facts else None
            if facts and value is not None and (value <= 0 or (top and value > top)):
                cause = next((values[name] for name in sorted(facts.names) if name in values), facts.node)
                yield Complaint(cause.place, f"with {quoted(cause)} here, {rule}")

    def _checked(self, key: str, source: Raw) -> Facts:
        facts = self._checker.source(source)
        self.keyed.append((key, facts))
        if key != "noise":
            for state in [state for state in self._scope.states if state in facts.names][:1]:
                remedy = "use numbers and parameters"
                if key == "diffusion":
                    remedy += ", such as the coefficient's value at the equilibrium"
                message = f"{key} cannot depend on the state {state}; {remedy}"
                self.problems.add(Complaint(facts.node.place, message))
        return facts

    def _number(self, key: str, source: Raw) -> Facts:
        facts = self._checked(key, source)
        if facts.shape not in (NUMBER, UNKNOWN):
            self.problems.add(not_a_number(facts.node, facts.shape))
        return facts

    def _diagonal(self, table: Table[Source]) -> Matrix:
        states, key = self._scope.states, self._key.kind.value
        for name in table.keys() - set(states):
            remedy = self._scope.around.problems.choose(name, states)
            message = f"{key} is given by state, and {shorten(name)} is no state of {self._scope.title}"
            self.problems.add(Complaint(table[name].place, f"{message}; {remedy}"))
        entries = {state: self._number(key, table[state].value).node for state in states if state in table}
        columns = states if self._key.kind is Kind.DIFFUSION else tuple(entries)
        return tuple(tuple(entries.get(row, _ZERO) if row == c else _ZERO for c in columns) for row in states)

    def _whole(self, source: Source) -> Matrix:
        states, key = self._scope.states, self._key.kind.value
        facts = self._checked(key, source)
        if not facts.sound or facts.shape == UNKNOWN:
            return ()
        if facts.shape == NUMBER and len(states) == 1:
            return ((facts.node,),)
        size, square = facts.shape.size, self._key.kind is Kind.DIFFUSION
        if facts.shape.kind != "value" or len(size) != 2 or {*size[: 1 + square]} != {len(states)}:
            columns = "a column for each state" if square else "a column for each process"
            message = f"{key} is {facts.shape}, but {self._scope.title} has {counted(len(states), 'state')}"
            remedy = f"give it by state, as in {{{states[0]}: ...}}, or a row for each state and {columns}"
            self.problems.add(Complaint(source.place, f"{message}; {remedy}", Topic.SIZE))
            return ()
        return tuple(
            tuple(self._entry(facts.node, row + 1, column + 1) for column in range(size[1]))
            for row in range(size[0])
        )

    def _entry(self, matrix: Node, *indices: int) -> Node:
        node = matrix
        for index in indices:
            node = self._scope.resolved(node) if isinstance(node, Name) else node
            if not isinstance(node, Vector):
                return Index(matrix, indices, place=matrix.place)
            node = node.entries[index - 1]
        return node
