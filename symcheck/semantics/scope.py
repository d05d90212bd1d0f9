"""Reads a question's formulas into expressions, and holds what its names stand for."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, Protocol, TypeVar, cast

from sympy import I, Pow, S, Symbol

from symcheck.algebra import inverses, matrices
from symcheck.algebra.building import negated, plus, times
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    Expr,
    Names,
    Signs,
    Substitution,
    apply,
    rational,
    requirement,
    resolve,
    symbols_in,
)
from symcheck.algebra.matrices import Matrix, Value, Vector, each, flattened, is_matrix
from symcheck.errors import Unsupported
from symcheck.finding import Step
from symcheck.language import syntax
from symcheck.language.syntax import Node
from symcheck.language.vocabulary import WORDS
from symcheck.models import SYSTEMS, DynamicalSystem
from symcheck.paper import Domain, Question
from symcheck.plot import Plot
from symcheck.solver.formula import FALSE, TRUE, Formula, Proof, Sign, all_of, sign
from symcheck.solver.truth import Truth

T = TypeVar("T")
DOMAINS = {Domain.POSITIVE: POSITIVE, Domain.NONNEGATIVE: NONNEGATIVE, Domain.REAL: ANY_SIGN}

_Reading = tuple[Value, list[Sign]]  # with what it takes for the value to be defined
_symbol = lru_cache(maxsize=1 << 12)(Symbol)  # sympy's own cache is slow to ask, and soon forgets

VALUES: dict[str, Callable[..., Value]] = {}
STATEMENTS: dict[str, Callable[..., Truth]] = {}


def value_word(function: Callable[..., Value]) -> Callable[..., Value]:
    """The meaning of the word of this name: (scope, argument nodes) to a number, vector or matrix."""
    VALUES[function.__name__.rstrip("_")] = function
    return function


def statement_word(function: Callable[..., Truth]) -> Callable[..., Truth]:
    STATEMENTS[function.__name__.rstrip("_")] = function
    return function


class Quantity(Protocol):
    """A number that no formula gives, such as a count or a limit. A symbol holds its place."""

    def relation(self, scope: Scope, symbol: Expr, expr: Expr, signs: Signs) -> Truth:
        """That `expr`, which holds the symbol and has its values put in, has one of these signs."""

    def at(self, scope: Scope, case: Case) -> Expr | None:
        """Its value, for a reader."""


@dataclass
class Workspace:
    """Fresh names and working, collected as a claim is read. No truth depends on the order of reading."""

    names: Names = field(default_factory=Names)
    working: list[Callable[[], Iterable[Step]]] = field(default_factory=list)
    lemmas: list[Callable[[], Proof]] = field(default_factory=list)  # for the certificate of any proof
    pictures: dict[Hashable, Callable[[Case], list[Plot]]] = field(default_factory=dict)  # by their subject
    quantities: dict[Expr, Quantity] = field(default_factory=dict)
    setting: Formula = TRUE  # all the hypotheses, once the reading is done


@dataclass(frozen=True)
class Scope:
    question: Question
    workspace: Workspace
    renaming: Mapping[Expr, Expr] = field(default_factory=dict)  # of states and unknowns
    freed: frozenset[Expr] = frozenset()  # parameters whose value is set aside
    present: frozenset[str] = frozenset()  # solved points that the hypotheses say exist
    absent: frozenset[str] = frozenset()  # and those that they say do not
    printed: Mapping[Node, Vector] = field(default_factory=dict)  # the equilibria that printed points mean
    complex: bool = False  # roots of negative numbers are imaginary
    literal: bool = False  # the result will be differentiated, so no equilibrium equation may be used
    examined: Formula = FALSE  # the cases in which nonlinear terms judge a borderline equilibrium
    levelled: bool = False  # stability is judged as if `given` fixed the conserved totals
    expected: bool | None = None  # what the claim asserts of the statement being read, if either
    guards: list[Sign] = field(default_factory=list, init=False)
    _named: dict[str, _Reading] = field(default_factory=dict, init=False)

    def but(self, **changes: Any) -> Scope:
        return replace(self, **changes)

    def renamed(self, renaming: Mapping[Expr, Expr]) -> Scope:
        """Another parameter may make a point exist or vanish, so nothing is known of that any more."""
        return self.but(renaming={**self.renaming, **renaming}, present=frozenset())

    def freeing(self, p: Expr, q: Expr) -> Scope:
        """The scope in which the parameter p has no value, and is called q."""
        return self.but(freed=self.freed | {p}).renamed({p: q})

    def by_state(self, point: Iterable[Expr]) -> dict[Expr, Expr]:
        """Each state with its coordinate of the point."""
        return dict(zip(self.states, point, strict=True))

    def symbol_for(self, quantity: Quantity) -> Expr:
        symbol = self.workspace.names.fresh("")
        self.workspace.quantities[symbol] = quantity
        return symbol

    def fresh(self, symbols: Iterable[Expr | str]) -> Vector:
        return tuple(map(self.workspace.names.fresh, symbols))

    @cached_property
    def states(self) -> Vector:
        return tuple(map(_symbol, self.question.model.equations))

    @property
    def real_states(self) -> bool:
        return self.question.model.states == Domain.REAL

    @property
    def tolerated(self) -> bool:
        return self.question.tolerance is not None

    def field(self) -> Vector:
        return tuple(self.scalar(node) for node in self.question.model.equations.values())

    def system(self) -> DynamicalSystem:
        """The model as written."""
        model = self.question.model
        return SYSTEMS[model.kind].of(self.states, self.field(), model, self.but().scalar)

    def system_in(self, x: Vector) -> DynamicalSystem:
        """The model with its values put in, and its states called x."""
        model, plain, fix = self.question.model, self.but(), self.renamed(self.by_state(x)).fix
        return SYSTEMS[model.kind].of(x, fix(plain.field()), model, lambda node: fix(plain.scalar(node)))

    def residual(self) -> Vector:
        return self.system().residual()

    @cached_property
    def _settings(self) -> tuple[Substitution, list[Sign]]:
        plain = self.but(complex=False)
        given = {
            x: node for name, node in self.question.values.items() if (x := _symbol(name)) not in self.freed
        }
        values = resolve({x: plain.scalar(node) for x, node in given.items()})
        if not symbols_in(values.values()).isdisjoint(values.keys() | self.workspace.quantities.keys()):
            raise Unsupported("A value depends on itself, or on a quantity that has no formula.")
        # Outside a word that follows a trajectory, a state means its initial value.
        meant = {**{at_start(x): self.renaming.get(x, x) for x in self.states}, **self.renaming}
        rename, put = Substitution(meant), Substitution(values)
        renaming = {x: put(value) for x, value in meant.items()}
        return Substitution({**{x: rename(v) for x, v in values.items()}, **renaming}), plain.guards

    @property
    def settings(self) -> Mapping[Expr, Expr]:
        return self._settings[0].mapping

    def fix(self, value: Value) -> Value:
        """With the values put in. That comes last, after derivatives and replacements."""
        return each(self._settings[0], value)

    def lightened(self, A: Matrix) -> Matrix:
        """A large matrix with its plain numbers put in early, unless it must stay a formula in them."""
        if self.literal or len(A) <= inverses.MOST_BY_COFACTORS:
            return A
        return cast(Matrix, each(self._numbers, A))

    @cached_property
    def _numbers(self) -> Substitution:
        """Not from `settings`, since another value may be a formula that needs these."""
        plain = {
            x: self.but().scalar(node)
            for name, node in self.question.values.items()
            if (x := Symbol(name)) not in self.freed
            and not any(isinstance(part, syntax.Name | syntax.Call) for part in syntax.walk(node))
        }
        return Substitution({x: value for x, value in plain.items() if value.is_Rational})

    def defined(self, guards: Iterable[Sign]) -> Formula:
        return all_of(*(sign(self.fix(u), signs) for u, signs in dict.fromkeys(guards) if self.is_formula(u)))

    def is_formula(self, *exprs: Expr) -> bool:
        """Whether they hold no count and no limit."""
        return symbols_in(exprs).isdisjoint(self.workspace.quantities)

    def values_defined(self) -> Formula:
        return self.defined(self._settings[1])

    @contextmanager
    def guarded(self) -> Iterator[list[Sign]]:
        """Collects apart what it takes for the formulas read inside to be defined.

        sympy cancels x/x at once, so this cannot be read off the result.
        """
        mark = len(self.guards)
        found: list[Sign] = []
        yield found
        found += dict.fromkeys(self.guards[mark:])
        del self.guards[mark:]

    def borrow(self, other: Scope, node: Node) -> Value:
        """The value in another scope, with its guards counted here."""
        with other.guarded() as guards:
            result = other.value(node)
        self.guards.extend(guards)
        return result

    def scalar(self, node: Node) -> Expr:
        value = self.value(node)
        while isinstance(value, tuple):
            (value,) = value
        return cast(Expr, value)

    def vector(self, node: Node) -> Vector:
        return flattened(self.value(node))

    def value(self, node: Node) -> Value:
        plain = None if self.complex or isinstance(node, syntax.Name | syntax.Call) else _arithmetic(node)
        if (
            plain is None
            or plain.names & self.question.definitions.keys()
            or plain.names & self.question.points.keys()
        ):
            return self._value(node)
        if plain.reading is None:
            with self.guarded() as guards:
                value = self._value(node)
            plain.reading = value, guards
        return self._taken(plain.reading)

    def _taken(self, reading: _Reading) -> Value:
        self.guards.extend(reading[1])
        return reading[0]

    def _value(self, node: Node) -> Value:
        match node:
            case syntax.Name(name):
                return self._name(name)
            case syntax.Number():
                return rational(node.value) * I if node.imaginary else rational(node.value)
            case syntax.Call(word, arguments):
                return self.meaning(word, VALUES)(self, *arguments)
            case syntax.Vector(entries):
                return tuple(map(self._plain, entries))
            case syntax.Index(base, indices):
                value = self._plain(base)
                for i in indices:
                    value = value[i - 1] if isinstance(value, tuple) else value
                return value
            case syntax.Negative(operand):
                return each(negated, self._plain(operand))
            case syntax.Sum(operands, operators):
                signed = zip(map(self._plain, operands), ("+", *operators), strict=True)
                return _sum([each(negated, term) if how == "-" else term for term, how in signed])
            case syntax.Product(operands, operators):
                result = self._plain(operands[0])
                for how, operand in zip(operators, operands[1:], strict=True):
                    factor = (
                        self._plain(operand)
                        if how == "*"
                        else self.power(self.scalar(operand), S.NegativeOne)
                    )
                    result = _product(result, factor)
                return result
            case syntax.Power(base, exponent):
                return self._power(self._plain(base), self.scalar(exponent))
        raise Unsupported("A statement stands where a number is needed.")

    def meaning(self, word: str, table: Mapping[str, T]) -> T:
        if word not in table or self.question.model.kind not in WORDS[word].kinds:
            raise Unsupported(f"symcheck has no meaning for {word} here.")
        return table[word]

    def _plain(self, node: Node) -> Value:
        value = self.value(node)
        if not isinstance(value, tuple) and not hasattr(value, "is_Symbol"):
            raise Unsupported("Eigenvalues have no order, so they can only be compared with a list.")
        return value

    def _name(self, name: str) -> Value:
        point = self.question.points.get(name)
        node = self.question.definitions.get(name) or (point and point.coordinates)
        if not node:
            return _symbol(name)
        if name not in self._named:
            with self.guarded() as guards:
                value = self.value(node)
            self._named[name] = value, guards
        return self._taken(self._named[name])

    def _power(self, base: Value, exponent: Expr) -> Value:
        if not isinstance(base, tuple) or len(flattened(base)) == 1:
            return self.power(flattened(base)[0], exponent)
        if not (isinstance(base[0], tuple) and exponent.is_Integer and exponent != 0):
            raise Unsupported("Only a matrix has powers, and only whole ones.")
        if exponent < 0:
            base = self.lightened(base)
            scale = self.power(matrices.determinant(base), S.NegativeOne)
            is_small = len(base) <= inverses.MOST_BY_COFACTORS
            base = matrices.scaled(scale, matrices.adjugate(base)) if is_small else inverses.inverse(base)
        result = base
        for _ in range(abs(int(exponent)) - 1):
            result = matrices.matrix_product(result, base)
        return result

    def power(self, base: Expr, exponent: Expr) -> Expr:
        if self.complex and exponent.is_Rational and exponent.q == 2:
            self.guards.extend([Sign(base, NONZERO)] if exponent < 0 else [])
            return Pow(base, exponent)
        if not exponent.is_Rational:
            # What is needed of the base depends on the exponent's value, which may be put in later.
            self.guards.append(Sign(Pow(base, exponent, evaluate=False), ANY_SIGN))
        elif need := requirement(Pow(base, exponent, evaluate=False)):
            self.guards.append(Sign(*need))
        return apply(Pow, base, exponent)


@dataclass
class _Arithmetic:
    """A formula without words. It reads the same in every question that defines none of its names."""

    names: frozenset[str]
    reading: _Reading | None = None


@lru_cache(maxsize=1 << 12)
def _arithmetic(node: Node) -> _Arithmetic | None:
    parts = list(syntax.walk(node))
    if any(isinstance(part, syntax.Call | syntax.Vector) for part in parts):
        return None
    return _Arithmetic(frozenset(part.name for part in parts if isinstance(part, syntax.Name)))


def at_start(state: Expr) -> Expr:
    """The symbol for x(0), which is a constant to `dot` and `at`."""
    return _symbol(f"{state.name}_0'")


def _sum(terms: list[Value]) -> Value:
    if not all(isinstance(term, tuple) for term in terms):
        return plus(*flattened(tuple(terms)))
    return tuple(_sum(list(entries)) for entries in zip(*terms, strict=True))


def _product(left: Value, right: Value) -> Value:
    if len(flattened(left)) == 1:
        return each(lambda e: times(flattened(left)[0], e), right)
    if len(flattened(right)) == 1:
        return each(lambda e: times(e, flattened(right)[0]), left)
    if is_matrix(left):
        return matrices.matrix_product(left, right) if is_matrix(right) else matrices.applied(left, right)
    return (
        matrices.applied(matrices.transposed(right), left)
        if is_matrix(right)
        else matrices.inner(left, right)
    )


def formula(scope: Scope, f: Node) -> Value:
    """The value as written, fit to be differentiated or to have names replaced."""
    value = scope.borrow(scope if scope.literal else scope.but(literal=True), f)
    if not all(hasattr(e, "is_Symbol") for e in flattened(value)):
        raise Unsupported("Eigenvalues have no formula to differentiate or to replace names in.")
    if not scope.is_formula(*flattened(value)):
        raise Unsupported("A count or a limit has no formula to differentiate or to replace names in.")
    return value
