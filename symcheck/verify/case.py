"""One case of a question: its numbers, its points and where its state lies."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

import sympy

from symcheck.language.syntax import Call, Comparison, Logic, Name, Negative, Node, Not, Number, Sum, children
from symcheck.language.trees import entries_of
from symcheck.paper import Domain, Question
from symcheck.verify.evaluation import evaluated, tape_of
from symcheck.verify.linear import spectrum
from symcheck.verify.numbers import Absent, Beyond, NoValue, applied, as_term, mp, sign, total
from symcheck.verify.solving import newton, rational_solutions, solutions
from symcheck.verify.terms import RESIDUAL, TIME, Terms, symbol
from symcheck.verify.walks import column, entries, folded, rebuilt, substituted
from symcheck.verify.work import charge, doubt, shared

T = TypeVar("T")
_HOPF = frozenset({"hopf", "supercritical_hopf", "subcritical_hopf"})
CODIMENSION_TWO = frozenset({"bogdanov_takens", "cusp", "bautin"})
_ON_THE_CIRCLE = frozenset(
    way + word for word in ("flip", "neimark_sacker") for way in ("", "supercritical_", "subcritical_")
)
STEADY = frozenset({"saddle_node", "transcritical", "forward", "backward", "pitchfork"})
BIFURCATIONS = _HOPF | _ON_THE_CIRCLE | STEADY | CODIMENSION_TWO | {"period_doubling"}
BINDING = BIFURCATIONS | {"exists", "count", "only_equilibria", "converges", "forall", "parameter_limit"}
BINDING |= {"critical_delay"}
_RATES = ("dot", "next", "generator")


class Assignment(Terms):
    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self.values: dict[Any, Any] = {}
        self.absent: set[Any] = set()  # the unknowns of solved points that have no instance
        self.counted: set[str] = set()  # the solved points whose exists or count the statement holds
        self.has_state = False
        self.orthant = question.model.states is not Domain.REAL
        self._of_the_start = {TIME, *self.initial.values()}
        self._mentioned: dict[tuple[Node, ...], list[str]] = {}

    def number(self, term: Any, *, real: bool = True) -> Any:
        return self._evaluated([term], [], real)[0]

    def numbers(self, term: Any, *, real: bool = True) -> list[Any]:
        """The entries, once all that was read since the last call is seen to be defined."""
        needs, self.needs = self.needs, []
        return self._evaluated(entries(term), needs, real)

    def _evaluated(self, terms: list[Any], needs: list[Any], real: bool) -> list[Any]:
        used, values = tape_of((*needs, *terms)).symbols, self.values
        if not used.isdisjoint(self.absent):
            raise Absent
        if not used.isdisjoint(self._of_the_start):
            start = {name: values[state] for state, name in self.initial.items() if state in values}
            values = {**start, TIME: Fraction(0), **values}
        return evaluated(terms, values, real=real, needs=needs)

    def rows(self, matrix: Any) -> list[list[Any]]:
        flat = self.numbers(matrix)
        return [flat[i : i + matrix.cols] for i in range(0, len(flat), matrix.cols)]

    def under(self, changes: Mapping[Any, Any], action: Callable[[], T]) -> T:
        before = self.values, self.absent
        self.values, self.absent = {**self.values, **changes}, self.absent.difference(changes)
        try:
            return action()
        finally:
            self.values, self.absent = before

    @property
    def state(self) -> list[Any]:
        return [self.values[x] for x in self.states]

    def at_state(self, point: Any) -> dict[Any, Any]:
        """The changes that move the state to this point."""
        return dict(zip(self.states, self.numbers(point), strict=True))

    def tied(self, term: Any, name: str) -> Any:
        """With each value that depends on this parameter written out."""
        for other in self.followers(name):
            term = substituted(term, {symbol(other): self.term(self.question.values[other])})
        return term

    def followers(self, name: str) -> list[str]:
        """The names whose values depend on this one, each before those that it uses."""
        found: list[str] = []
        for other in self._users.get(name, ()):
            charge(5)
            found += [*self.followers(other), other]
        return found

    @cached_property
    def _users(self) -> dict[str, list[str]]:
        users: dict[str, list[str]] = {}
        for other, formula in self.question.values.items():
            for name in {node.name for node in self.reached([formula]) if isinstance(node, Name)} - {other}:
                users.setdefault(name, []).append(other)
        return users

    def value(self, node: Node) -> Any:
        return self.numbers(self.term(node))[0]

    def fixed(self, term: Any, free: Iterable[Any]) -> Any:
        """The term with every name but these replaced by its value."""
        term = sympy.S(term)
        used = tape_of(tuple(entries(term))).symbols.difference(free).intersection(self.values)
        return _fixed(term, frozenset((name, as_term(self.values[name])) for name in used))

    def eigenvalues(self, matrix: Any) -> list[Any]:
        return spectrum(self.rows(matrix))

    def residual_at(self, point: Any) -> Any:
        return self.replaced(RESIDUAL, dict(zip(self.states, point, strict=True)))

    def solutions(
        self, equations: Sequence[Any], unknowns: Sequence[Any], positive: Sequence[Any]
    ) -> list[dict[Any, Any]]:
        """Of equations for an equilibrium, whose other names have been replaced by their values."""
        return solutions(equations, unknowns, positive=positive)

    def plain_solutions(
        self, equations: Any, unknowns: Sequence[Any], zero: Sequence[Any] = ()
    ) -> list[dict[Any, Any]] | None:
        """Those in the state domain, with no need to write the values in. None unless all is rational."""
        flat = tuple(entries(equations))
        tape = tape_of(flat)
        given = {
            x: Fraction(0) if x in zero else self.values.get(x) for _, x in tape.names if x not in unknowns
        }
        if tape.is_rational and all(type(value) is Fraction for value in given.values()):
            with suppress(NoValue):
                return rational_solutions(flat, unknowns, unknowns if self.orthant else (), given)
        return None

    def is_equilibrium(self, point: Any) -> bool:
        return not any(self.under(self.at_state(point), lambda: self.numbers(self.residual())))

    def resolved(self, node: Node) -> Node:
        """What a name stands for."""
        while isinstance(node, Name):
            if node.name in self.question.definitions:
                node = self.question.definitions[node.name]
            elif node.name in self.question.points:
                node = self.question.points[node.name].coordinates
            else:
                break
        return node

    def solved_name(self, node: Node) -> str:
        while isinstance(node, Name) and node.name in self.question.definitions:
            node = self.question.definitions[node.name]
        point = self.question.points.get(node.name) if isinstance(node, Name) else None
        return node.name if isinstance(node, Name) and point and point.solved else ""

    def allowance(self, node: Node, *, imaginary: bool = False) -> Fraction:
        """What `~=` allows the real or imaginary part of a printed number."""
        if self.question.tolerance is not None:
            return self.question.tolerance
        match self.resolved(node):
            case Number() as number:
                return number.allowance if number.imaginary == imaginary else Fraction(0)
            case Negative() | Sum() as part:
                return max(self.allowance(below, imaginary=imaginary) for below in children(part))
        raise Beyond("the right side of ~= is not a printed number")

    def point(self, node: Node) -> Any:
        """A point of printed numbers stands for the equilibrium that it rounds."""
        point = super().point(node)
        printed = [plain_number(entry) for entry in entries_of(self.resolved(node))]
        if not all(printed) or not any(number and number.has_decimals for number in printed):
            return point
        needs, self.needs = self.needs, []
        self.measured += 1
        try:
            return (
                point if self.is_equilibrium(point) else self._rounded(point, entries_of(self.resolved(node)))
            )
        finally:
            self.needs = needs

    def _rounded(self, point: Any, printed: Iterable[Node]) -> Any:
        start = dict(zip(self.states, map(self.number, point), strict=True))
        if (here := newton(self.residual(), self.states, {**self.values, **start})) is None:
            raise Beyond("Newton's method fails near the printed point")
        pairs = zip(here, point, printed, strict=True)
        if all(self.near(found, self.number(entry), self.allowance(node)) for found, entry, node in pairs):
            if self.orthant and min(map(sign, here)) < 0:
                doubt("the equilibrium near the printed point is not feasible")
            return column(sympy.Matrix([as_term(found) for found in here]))
        doubt("Newton's method may have missed an equilibrium near the printed point")
        return point

    def near(self, value: Any, printed: Any, allowance: Fraction) -> bool:
        """Half a unit and a tolerance include their ends."""
        closed = not allowance or allowance == Fraction(1, 2) or self.question.tolerance is not None
        return all(sign(total([a, -b, -allowance])) < closed for a, b in ((value, printed), (printed, value)))

    def exists(self, node: Node, *, valued: bool = False) -> bool:
        """Of a point given by formulas. With `valued`, a coordinate that the values make zero may be so."""
        try:
            coordinates = self.numbers(term := self.term(node))
        except NoValue:
            return False
        written = [plain_number(self.resolved(entry)) for entry in entries_of(self.resolved(node))]
        written = written if len(written) == len(coordinates) else [None] * len(coordinates)
        for entry, number, value in zip(entries(term), written, coordinates, strict=True):
            if not self.orthant or sign(value) > 0 or (number and not number.value):
                continue
            if sign(value) < 0 or not (entry == 0 or (valued and self._is_zeroed(entry))):
                return False
        return True

    def _is_zeroed(self, term: Any) -> bool:
        free = self.values.keys() - set(map(symbol, self.question.values))
        for name in self.question.values:
            for other in (*self.followers(name), name):
                term = substituted(term, {symbol(other): self.term(self.question.values[other])})
        if (term := self.fixed(term, free)) != 0 and self.question.values:
            doubt("the values may make a coordinate zero")
        return bool(term == 0)

    def reached(self, nodes: Iterable[Node], *, bound: bool = True) -> Iterator[Node]:
        """All nodes below these, through definitions; without `bound`, not the points that a word binds."""
        stack, seen = list(nodes), set()
        while stack:
            node = stack.pop()
            charge(2)
            yield node
            if isinstance(node, Name) and node.name not in seen:
                seen.add(node.name)
                if node.name in self.question.definitions:
                    stack.append(self.question.definitions[node.name])
                elif node.name in self.question.points:
                    point = self.question.points[node.name]
                    stack += [point.coordinates, *point.given]
                else:
                    stack += [Name(k) for k, p in self.question.points.items() if node.name in p.unknowns]
            elif bound or not isinstance(node, Call) or node.word not in BINDING:
                stack += children(node)
            elif node.word == "count" and len(node.arguments) > 1:
                stack += [
                    Name(n)
                    for n in self.mentioned(node.arguments)
                    if n != self.solved_name(node.arguments[0])
                ]
            elif node.word not in {*BIFURCATIONS, "forall", "parameter_limit"}:
                stack += [argument for argument in node.arguments if not self.solved_name(argument)]

    def mentioned(self, nodes: Iterable[Node]) -> list[str]:
        if (found := self._mentioned.get(key := tuple(nodes))) is None:
            names = {node.name for node in self.reached(key, bound=False) if isinstance(node, Name)}
            points = self.question.points.items()
            found = self._mentioned[key] = [n for n, p in points if p.solved and names & {n, *p.unknowns}]
        return [*found]

    def unknowns(self, name: str) -> list[Any]:
        return [symbol(u) for u in self.question.points[name].unknowns]

    @cached_property
    def hypotheses(self) -> list[Node]:
        return list(conjuncts((*self.question.model.assume, *self.question.given), self.question.definitions))

    @cached_property
    def is_narrowed(self) -> bool:
        """Whether a hypothesis may speak of the states."""
        return self.speaks_of_states(self.hypotheses)

    def speaks_of_states(self, nodes: Iterable[Node]) -> bool:
        names = {*map(Name, self.question.model.equations), Call("field"), Call("jacobian")}
        return any(word_of(n) in _RATES or (not children(n) and n in names) for n in self.reached(nodes))

    def is_fully_valued(self, but: str = "") -> bool:
        """Whether every parameter has a value or is varied."""
        question, names = self.question, list(self.question.model.parameters)
        for name in names:
            if name in question.values and name != but:
                used = (n.name for n in self.reached([question.values[name]]) if isinstance(n, Name))
                names += [n for n in used if n in question.symbols and n not in names]
        return set(names) <= {*question.values, *question.vary, but}

    @cached_property
    def faces(self) -> set[Any]:
        """The states that `given` lets be zero."""
        faces: set[Node] = set()
        for node in (atom for given in self.question.given for atom in self.atoms(given)):
            if isinstance(node, Comparison):
                for left, operator, right in links(node):
                    for a, b in zip(
                        *(entries_of(self.resolved(side)) for side in (left, right)), strict=False
                    ):
                        for name, zero, allowed in ((a, b, ("==", ">=")), (b, a, ("==", "<="))):
                            if operator in allowed and isinstance(zero, Number) and not zero.value:
                                faces.update(children(name) if word_of(name) == "initial" else [name])
        return {symbol(face.name) for face in faces if isinstance(face, Name)}

    def atoms(self, node: Node) -> list[Node]:
        node = self.resolved(node)
        if isinstance(node, Logic | Not):
            return [atom for below in children(node) for atom in self.atoms(below)]
        return [node]

    @property
    def interior(self) -> bool:
        """Whether the state is in the interior, or on a face that `given` adds."""
        return not self.orthant or all(sign(self.values[x]) >= (x not in self.faces) for x in self.states)


@shared
def _fixed(term: Any, values: frozenset[tuple[Any, Any]]) -> Any:
    known = dict(values)

    def step(part: Any, below: list[Any]) -> Any:
        if below and all(each.is_Number for each in below):
            return _folded_number(part, below)
        return known[part] if part in known else rebuilt(part, below)

    return folded(term, step)


def _folded_number(part: Any, below: list[Any]) -> Any:
    numbers = [applied(each, []) for each in below]
    charge(sum(10 + (each.p.bit_length() // 500) ** 2 if each.is_Rational else 20 for each in below))
    if isinstance(value := applied(part, numbers), mp.mpc):
        raise NoValue("a value is not real")
    return as_term(value)


def conjuncts(nodes: Iterable[Node], definitions: Mapping[str, Node]) -> Iterator[Node]:
    for node in nodes:
        if isinstance(node, Name) and node.name in definitions:
            yield from conjuncts([definitions[node.name]], definitions)
        elif isinstance(node, Logic) and node.operator == "and":
            yield from conjuncts(node.operands, definitions)
        else:
            yield node


def links(chain: Comparison) -> Iterator[tuple[Node, str, Node]]:
    return zip(chain.operands, chain.operators, chain.operands[1:], strict=False)


def word_of(node: Node) -> str:
    return node.word if isinstance(node, Call) else ""


def plain_number(node: Node) -> Number | None:
    node = node.operand if isinstance(node, Negative) else node
    return node if isinstance(node, Number) else None
