"""Formulas of real arithmetic with no negation, and oracles for what arithmetic cannot say.

A statement becomes two formulas, one for where it holds and one for where it fails. Where
neither is true, the case is passed over.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property, lru_cache
from typing import Any, ClassVar, NamedTuple, TypeAlias

from symcheck.algebra.cases import Case
from symcheck.algebra.constants import Enclosed
from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Expr,
    Signs,
    Substitution,
    is_not_real,
    ordered,
    requirements,
    subterms,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.signs import sign_of_number
from symcheck.algebra.writing import text
from symcheck.finding import Difference, Lemma, Step
from symcheck.plot import Plot

RELATIONS = {">": POSITIVE, ">=": NONNEGATIVE, "==": ZERO, "!=": NONZERO, "<=": NONPOSITIVE, "<": NEGATIVE}


@dataclass(frozen=True)
class Note:
    """What a reader should be told about one part of a statement, at one case."""

    reason: str = ""
    steps: tuple[Step, ...] = ()
    derived: str = ""
    differences: tuple[Difference, ...] = ()
    minor: bool | None = None
    witness: Mapping[Expr, Expr] = field(default_factory=dict)
    draw: Callable[[], list[Plot]] | None = None  # asked only of the notes that are shown


Explain: TypeAlias = Callable[[Case], Note]


@dataclass(frozen=True)
class Proof:
    methods: tuple[str, ...] = ()
    steps: tuple[Step, ...] = ()
    lemmas: tuple[Lemma, ...] = ()

    def __add__(self, other: Proof) -> Proof:
        return Proof(
            tuple(dict.fromkeys(self.methods + other.methods)),
            tuple(dict.fromkeys(self.steps + other.steps)),
            tuple(dict.fromkeys(self.lemmas + other.lemmas)),
        )


def recorded(theorem: str, inner: Proof | None = None, /, **data: Expr | Iterable[Expr]) -> Proof:
    """A use of a theorem, for the verifier. A matrix is given row after row."""

    def exactly(expr: Expr) -> str:
        return "" if any(isinstance(term, Enclosed) for term in subterms(expr)) else text(expr)

    formulas = {role: [*value] if isinstance(value, Iterable) else [value] for role, value in data.items()}
    texts = {role: tuple(map(exactly, value)) for role, value in formulas.items()}
    return Proof(lemmas=(Lemma(theorem, texts, inner.lemmas if inner else ()),))


class Grade(IntEnum):
    TENTATIVE = 0  # nothing was found against it: enough for a sample, never for an accusation
    NUMERICAL = 1
    EXACT = 2


class Outcome(NamedTuple):
    """The value of a formula at a case; None if that could not be told, and then `doubt` says why."""

    value: bool | None
    grade: Grade = Grade.EXACT
    notes: tuple[tuple[Explain, Case], ...] = ()
    grounds: tuple[tuple[Sign, Case], ...] = ()  # the signs on which a true value rests
    doubt: str = ""
    ominous: bool = False  # of an unknown value: what was seen points against the claim

    @property
    def established(self) -> bool:
        return self.value is True and self.grade > Grade.TENTATIVE


class Sign(NamedTuple):
    """The expression is defined, and has one of these signs."""

    expr: Expr
    signs: Signs


class _Compound:
    """Equal by its fields. Formulas are looked up all the time, so the hash is worked out once."""

    __match_args__: ClassVar[tuple[str, ...]]

    @cached_property
    def _key(self) -> tuple[int, tuple[object, ...]]:
        fields = tuple(getattr(self, name) for name in self.__match_args__)
        return hash(fields), fields

    def __hash__(self) -> int:
        return self._key[0]

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and isinstance(other, _Compound) and self._key == other._key


@dataclass(frozen=True, eq=False)
class AllOf(_Compound):
    parts: tuple[Formula, ...]


@dataclass(frozen=True, eq=False)
class AnyOf(_Compound):
    parts: tuple[Formula, ...]


@dataclass(frozen=True, eq=False)
class Exists(_Compound):
    variables: tuple[Expr, ...]
    body: Formula


@dataclass(frozen=True, eq=False)
class NoneSuch(_Compound):
    variables: tuple[Expr, ...]
    body: Formula


@dataclass(frozen=True, eq=False)
class Explained(_Compound):
    body: Formula
    explain: Explain


class Oracle:
    """A condition that is not arithmetic. It offers what it can; the defaults offer nothing."""

    symbols: frozenset[Expr] = frozenset()
    simulates = False  # its test integrates the model, so it is asked sparingly

    def necessary(self) -> Formula:
        """Something that it implies."""
        return TRUE

    def sufficient(self) -> Formula:
        """Something that implies it."""
        return FALSE

    def disprove(self, hypotheses: Formula) -> Proof | None:
        """A proof that it is false wherever the hypotheses hold."""
        return None

    def critical(self) -> Formula | None:
        """A formula such that its truth cannot change unless one of that formula's signs does.

        What it calls non-zero must not vanish along a whole branch, or else the formula is not used.
        """
        return None

    def test(self, case: Case) -> Outcome:
        raise NotImplementedError

    def provisional(self) -> Oracle:
        """The same with a quicker test, on which no accusation may rest."""
        return self

    def margin(self, at: Floats) -> Any:
        """For many guesses at once, a number that is positive where it seems true; or None."""
        return None


class Unknown(Oracle):
    """A case that is neither decided nor passed over."""

    def __init__(self, doubt: str, symbols: frozenset[Expr]) -> None:
        self.doubt, self.symbols = doubt, symbols

    def test(self, case: Case) -> Outcome:
        return Outcome(None, doubt=self.doubt)


Formula: TypeAlias = Sign | AllOf | AnyOf | Exists | NoneSuch | Explained | Oracle

TRUE = AllOf(())
FALSE = AnyOf(())


class _Substituted(Oracle):
    def __init__(self, oracle: Oracle, put: Substitution) -> None:
        self._oracle, self._put = oracle, put
        self.symbols = symbols_in(map(put, oracle.symbols))
        self.simulates = oracle.simulates

    def necessary(self) -> Formula:
        return substituted(self._oracle.necessary(), self._put)

    def sufficient(self) -> Formula:
        return substituted(self._oracle.sufficient(), self._put)

    def disprove(self, hypotheses: Formula) -> Proof | None:
        mapping = self._put.mapping
        if not free_symbols(hypotheses).isdisjoint(mapping):
            return None
        fixed = [zero(x - value) for x, value in mapping.items() if x in self._oracle.symbols]
        return self._oracle.disprove(all_of(*fixed, hypotheses))

    def critical(self) -> Formula | None:
        shape = self._oracle.critical()
        return None if shape is None else substituted(shape, self._put)

    def test(self, case: Case) -> Outcome:
        return self._oracle.test(_seen_through(self._put, case))

    def provisional(self) -> Oracle:
        quick = self._oracle.provisional()
        return self if quick is self._oracle else _Substituted(quick, self._put)


def _seen_through(put: Substitution, case: Case) -> Case:
    if put not in case.memo:
        known = {x: case.put(value) for x, value in put.mapping.items()}
        case.memo[put] = case.extended(known)
    seen: Case = case.memo[put]
    return seen


def sign(expr: Expr, signs: Signs) -> Formula:
    if is_not_real(expr):
        return FALSE
    if expr.is_Rational:
        return TRUE if sign_of_number(expr.p) in signs else FALSE
    return Sign(expr, signs)


def positive(*exprs: Expr) -> Formula:
    return all_of(*(sign(expr, POSITIVE) for expr in exprs))


def nonnegative(*exprs: Expr) -> Formula:
    return all_of(*(sign(expr, NONNEGATIVE) for expr in exprs))


def zero(*exprs: Expr) -> Formula:
    return all_of(*(sign(expr, ZERO) for expr in exprs))


def nonzero(*exprs: Expr) -> Formula:
    return all_of(*(sign(expr, NONZERO) for expr in exprs))


def defined(*exprs: Expr) -> Formula:
    return all_of(*(sign(*need) for need in requirements(*exprs)))


def all_of(*formulas: Formula) -> Formula:
    parts = dict.fromkeys(p for f in formulas for p in (f.parts if isinstance(f, AllOf) else (f,)))
    return FALSE if FALSE in parts else next(iter(parts)) if len(parts) == 1 else AllOf(tuple(parts))


def any_of(*formulas: Formula) -> Formula:
    parts = dict.fromkeys(p for f in formulas for p in (f.parts if isinstance(f, AnyOf) else (f,)))
    return TRUE if TRUE in parts else next(iter(parts)) if len(parts) == 1 else AnyOf(tuple(parts))


def exists(variables: Iterable[Expr], body: Formula) -> Formula:
    bound = tuple(x for x in variables if x in free_symbols(body))
    return Exists(bound, body) if bound else body


def none_such(variables: Iterable[Expr], body: Formula) -> Formula:
    if body in (TRUE, FALSE):
        return denied(body)
    return NoneSuch(tuple(x for x in variables if x in free_symbols(body)), body)


def explained(body: Formula, explain: Explain) -> Formula:
    return FALSE if body == FALSE else Explained(body, explain)


def because(reason: str, body: Formula) -> Formula:
    return explained(body, lambda _: Note(reason))


def denied(formula: Formula) -> Formula:
    """The classical negation, which is true also where an expression is undefined."""
    match formula:
        case Sign(expr, signs):
            needs = [*requirements(expr), (expr, signs)]
            return any_of(*(sign(part, ANY_SIGN - wanted) for part, wanted in needs if wanted != ANY_SIGN))
        case AllOf(parts):
            return any_of(*map(denied, parts))
        case AnyOf(parts):
            return all_of(*map(denied, parts))
        case Exists(variables, body):
            return none_such(variables, body)
        case NoneSuch(variables, body):
            return exists(variables, body)
        case Explained(body, _):
            return denied(body)
    return NoneSuch((), formula)


def substituted(formula: Formula, put: Substitution) -> Formula:
    """The replacements must not hold a variable that the formula binds."""
    if isinstance(formula, Explained):
        explain = formula.explain
        return explained(substituted(formula.body, put), lambda case: explain(_seen_through(put, case)))
    match formula:
        case Sign(expr, signs):
            if symbols_of(expr).isdisjoint(put.mapping):
                return formula
            # sympy may cancel the very terms that leave the result undefined.
            needs = (sign(put(part), wanted) for part, wanted in requirements(expr))
            return all_of(*needs, defined(*map(put, ordered(symbols_of(expr)))), sign(put(expr), signs))
        case AllOf(parts):
            return all_of(*(substituted(part, put) for part in parts))
        case AnyOf(parts):
            return any_of(*(substituted(part, put) for part in parts))
        case Exists(variables, body) | NoneSuch(variables, body):
            if any(x in put.mapping for x in variables):
                put = Substitution({x: value for x, value in put.mapping.items() if x not in variables})
            return (exists if isinstance(formula, Exists) else none_such)(variables, substituted(body, put))
    return formula if formula.symbols.isdisjoint(put.mapping) else _Substituted(formula, put)


@lru_cache(maxsize=1 << 12)
def free_symbols(formula: Formula) -> frozenset[Expr]:
    match formula:
        case Sign(expr, _):
            return symbols_of(expr)
        case AllOf(parts) | AnyOf(parts):
            return frozenset().union(*map(free_symbols, parts))
        case Exists(variables, body) | NoneSuch(variables, body):
            return free_symbols(body) - frozenset(variables)
        case Explained(body, _):
            return free_symbols(body)
    return formula.symbols


def rebuilt(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    """With each subformula changed, inner ones first."""
    match formula:
        case AllOf(parts) | AnyOf(parts):
            formula = replace(formula, parts=tuple(rebuilt(part, change) for part in parts))
        case Exists() | NoneSuch() | Explained():
            formula = replace(formula, body=rebuilt(formula.body, change))
    return change(formula)


def unexplained(formula: Formula) -> Formula:
    """For a hypothesis, whose truth is no reason for a failure. It still names the values that it fixes."""

    def muted(part: Formula) -> Formula:
        if not isinstance(part, Explained):
            return part
        explain = part.explain
        return replace(part, explain=lambda case: Note(witness=explain(case).witness))

    return rebuilt(formula, muted)


def provisional(formula: Formula) -> Formula:
    """Quicker to test, if it simulates. Whatever is found with it must be checked against the formula."""
    if not simulates(formula):
        return formula
    return rebuilt(formula, lambda part: part.provisional() if isinstance(part, Oracle) else part)


def subformulas(formula: Formula) -> Iterator[Formula]:
    yield formula
    if isinstance(formula, AllOf | AnyOf):
        for part in formula.parts:
            yield from subformulas(part)
    elif isinstance(formula, Exists | NoneSuch | Explained):
        yield from subformulas(formula.body)


def conjuncts(formula: Formula) -> list[Formula]:
    if isinstance(formula, Explained):
        return conjuncts(formula.body)
    return [c for part in formula.parts for c in conjuncts(part)] if isinstance(formula, AllOf) else [formula]


def plain_facts(formula: Formula) -> tuple[Sign, ...]:
    """The signs that the formula asserts outright."""
    return tuple(part for part in conjuncts(formula) if isinstance(part, Sign))


@lru_cache(maxsize=1 << 12)
def simulates(formula: Formula) -> bool:
    return any(isinstance(part, Oracle) and part.simulates for part in subformulas(formula))


def arithmetic_part(formula: Formula) -> Formula:
    """The conjuncts that need no simulation."""
    return all_of(*(part for part in conjuncts(formula) if not simulates(part)))


def opened(quantified: Exists, taken: frozenset[Expr]) -> tuple[Formula, frozenset[Expr]]:
    """The body with its variables renamed apart from those taken, and all that are taken then."""
    renaming = {}
    for x in quantified.variables:
        y = x
        while y in taken or (y != x and y in quantified.variables):
            y = type(x)(y.name + "'")
        taken |= {y}
        if y != x:
            renaming[x] = y
    return (substituted(quantified.body, Substitution(renaming)) if renaming else quantified.body), taken


def walls(region: Formula, x: tuple[Expr, ...]) -> list[Sign] | None:
    """The region as g >= 0, g > 0, g == 0 and g != 0, if it is a plain conjunction."""
    parts = conjuncts(region)
    facts = [part for part in parts if isinstance(part, Sign)]
    if len(facts) < len(parts):
        return None
    oriented = (
        Sign(-g, frozenset(-s for s in signs)) if 1 not in signs and -1 in signs else Sign(g, signs)
        for g, signs in facts
    )
    return [wall for wall in oriented if symbols_of(wall.expr) & set(x)]
