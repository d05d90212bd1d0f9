"""Real expressions as sympy trees, and the walks over them.

Derivations share subterms heavily, so every walk here visits a subterm once; sympy's own
`subs`, `diff` and `free_symbols` visit it once for each path that leads to it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from typing import TypeAlias

import sympy
from sympy import Add, Mul, Pow, Rational, S, Symbol

from symcheck.algebra.budget import charge
from symcheck.algebra.building import plus, raised, times
from symcheck.algebra.types import Ball as Ball
from symcheck.algebra.types import Expr as Expr
from symcheck.algebra.types import Poly as Poly
from symcheck.language.elementary import TRANSCENDENTAL, Functions

Signs: TypeAlias = frozenset[int]

POSITIVE: Signs = frozenset({1})
NEGATIVE: Signs = frozenset({-1})
ZERO: Signs = frozenset({0})
NONNEGATIVE = POSITIVE | ZERO
NONPOSITIVE = NEGATIVE | ZERO
NONZERO = POSITIVE | NEGATIVE
ANY_SIGN = NONZERO | ZERO

MOST_BITS = 4_000_000  # of a power that is worked out exactly

UNDEFINED: Expr = S.NaN
_NOT_REAL = frozenset(map(id, (S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity, S.ImaginaryUnit)))


class Magnitude(sympy.Function):
    """|u| for real u. sympy's Abs, Min and Max allow for complex arguments, at great cost."""

    @classmethod
    def eval(cls, u: Expr) -> Expr | None:
        return abs(u) if u.is_Rational else None


class Least(sympy.Function):
    @classmethod
    def eval(cls, u: Expr, v: Expr) -> Expr | None:
        return min(u, v) if u.is_Rational and v.is_Rational else u if u == v else None


class Greatest(sympy.Function):
    @classmethod
    def eval(cls, u: Expr, v: Expr) -> Expr | None:
        return max(u, v) if u.is_Rational and v.is_Rational else u if u == v else None


_PIECEWISE = {"abs": Magnitude, "min": Least, "max": Greatest}
_WORDS: dict[type, str] = {function: word for word, function in _PIECEWISE.items()} | {sympy.Abs: "abs"}
ON_EXPRESSIONS: Functions = {word: getattr(sympy, word) for word in (*TRANSCENDENTAL, "ln")} | _PIECEWISE


def word_of(call: Expr) -> str:
    """The name of the call's function, as a claim file spells it."""
    return _WORDS.get(type(call), type(call).__name__)


def rational(value: Fraction | int) -> Expr:
    return Rational(value.numerator, value.denominator)


def is_not_real(atom: Expr) -> bool:
    return id(atom) in _NOT_REAL


def ordered(symbols: Iterable[Expr]) -> list[Expr]:
    """Symbols by name, so that no result depends on the order of a set."""
    return sorted(symbols, key=lambda symbol: symbol.name)


@lru_cache(maxsize=1 << 17)
def symbols_of(expr: Expr) -> frozenset[Expr]:
    if expr.is_Symbol:
        return frozenset({expr})
    return frozenset().union(*map(symbols_of, expr.args))


def symbols_in(exprs: Iterable[Expr]) -> frozenset[Expr]:
    return frozenset().union(*map(symbols_of, exprs))


def subterms(*exprs: Expr) -> Iterator[Expr]:
    """Each distinct subterm once, inner ones first."""
    seen: set[Expr] = set()
    stack = [(expr, False) for expr in reversed(exprs)]
    while stack:
        expr, expanded = stack.pop()
        if expanded:
            yield expr
        elif expr not in seen:
            seen.add(expr)
            stack.append((expr, True))
            stack.extend((argument, False) for argument in reversed(expr.args))


@lru_cache(maxsize=1 << 15)
def size(expr: Expr) -> int:
    """The number of leaves when the expression is written out."""
    return sum(map(size, expr.args)) or 1


def apply(function: Callable[..., Expr], *arguments: Expr) -> Expr:
    """`function(*arguments)` over the reals: what sympy would make complex is undefined."""
    if any(argument is UNDEFINED for argument in arguments):
        return UNDEFINED
    if function is Add or function is Mul:
        result = (plus if function is Add else times)(*arguments)
        return UNDEFINED if is_not_real(result) else result
    first = arguments[0]
    if first.is_Rational and first.p < 0:
        fractional = function is Pow and arguments[1].is_Rational and not arguments[1].is_Integer
        if fractional or function is sympy.log:
            return UNDEFINED
    if function is Pow and (tame := _tamed_power(*arguments)) is not None:
        return tame
    whole_power = function is Pow and arguments[1].is_Integer
    result = raised(first, arguments[1].p) if whole_power else function(*arguments)
    if function is sympy.tan:  # sympy turns tan(u + pi/2) into a function that the language lacks
        result = result.replace(sympy.cot, lambda u: sympy.cos(u) / sympy.sin(u))
    elif function is sympy.log or (function is Pow and not whole_power):
        made = set(subterms(result)).difference(subterms(*arguments))
        if S.ImaginaryUnit in made or any(_is_root_of_negative(term) for term in made):
            return UNDEFINED
        if any(isinstance(term, sympy.Abs) for term in made):
            result = result.replace(sympy.Abs, Magnitude)
    return UNDEFINED if is_not_real(result) else result


def _is_root_of_negative(term: Expr) -> bool:
    return bool(term.is_Pow and term.base is S.NegativeOne and term.exp.is_Rational)


def _tamed_power(base: Expr, exponent: Expr) -> Expr | None:
    """The power in a form that sympy leaves alone, if it would build an integer of endless length."""
    scale, rest = base.as_coeff_Mul(rational=True)
    if not exponent.is_Rational or (scale.q == 1 and abs(scale.p) <= 1):
        return None
    bits = scale.p.bit_length() + scale.q.bit_length()
    if bits * max(abs(exponent.p), exponent.q) <= MOST_BITS or abs(exponent) in (1, S.Half):
        return None
    growth = Magnitude(sympy.log(abs(scale), evaluate=False)) * (1 if abs(scale) > 1 else -1)
    return sympy.exp(exponent * growth) * apply(Pow, rest if scale > 0 else -rest, exponent)


def quotient(numerator: Expr, denominator: Expr) -> Expr:
    return times(numerator, apply(Pow, denominator, S.NegativeOne))


def square_root(expr: Expr) -> Expr:
    return apply(Pow, expr, S.Half)


class Substitution:
    """Simultaneous replacement of symbols, which remembers the subterms it has done."""

    def __init__(self, mapping: Mapping[Expr, Expr]) -> None:
        self.mapping = mapping
        self._names = frozenset(mapping)
        self._done = dict(mapping)

    @classmethod
    def of(cls, symbols: Iterable[Expr], values: Iterable[Expr]) -> Substitution:
        return cls(dict(zip(symbols, values, strict=True)))

    def __call__(self, expr: Expr) -> Expr:
        found = self._done.get(expr)
        if found is None:
            if self._names.isdisjoint(symbols_of(expr)):
                return expr
            charge(30)
            found = self._done[expr] = apply(expr.func, *map(self, expr.args))
        return found


def substitute(expr: Expr, mapping: Mapping[Expr, Expr]) -> Expr:
    return Substitution(mapping)(expr)


def resolve(definitions: Mapping[Expr, Expr]) -> dict[Expr, Expr]:
    """Substitute acyclic definitions into each other until none uses another."""
    resolved = dict(definitions)
    for _ in definitions:
        if symbols_in(resolved.values()).isdisjoint(resolved):
            break
        once = Substitution(resolved)
        resolved = {name: once(value) for name, value in resolved.items()}
    return resolved


@lru_cache(maxsize=1 << 16)
def derivative(expr: Expr, x: Expr) -> Expr:
    if x not in symbols_of(expr):
        return UNDEFINED if expr is UNDEFINED else S.Zero
    if expr.is_Symbol:
        return S.One
    parts = expr.args
    slopes = [derivative(part, x) for part in parts]
    if expr.is_Add:
        return plus(*slopes)
    if expr.is_Mul:
        return plus(
            *(times(*parts[:i], slope, *parts[i + 1 :]) for i, slope in enumerate(slopes) if slope != 0)
        )
    if expr.is_Pow:
        base, exponent = parts
        if exponent.is_Integer:
            return times(times(exponent, raised(base, exponent.p - 1)), slopes[0])
        along_base = exponent * base ** (exponent - 1) * slopes[0]
        return along_base if slopes[1] == 0 else along_base + expr * apply(sympy.log, base) * slopes[1]
    if isinstance(expr, Magnitude):
        return parts[0] / expr * slopes[0]
    if isinstance(expr, Least | Greatest):
        gap = parts[0] - parts[1]
        side = gap / Magnitude(gap) * (1 if isinstance(expr, Greatest) else -1)
        return (slopes[0] + slopes[1] + side * (slopes[0] - slopes[1])) / 2
    return expr.fdiff() * slopes[0]


def requirement(term: Expr) -> tuple[Expr, Signs] | None:
    """The sign that an argument must have for this one operation to be defined."""
    if term.is_Pow:
        base, exponent = term.args
        if exponent.is_Integer:
            return (base, NONZERO) if exponent.p < 0 else None
        if exponent.is_Rational:
            return (base, POSITIVE if exponent.p < 0 else NONNEGATIVE)
        return (base, NONNEGATIVE)
    if isinstance(term, sympy.log):
        return (term.args[0], POSITIVE)
    if isinstance(term, sympy.tan):
        return (sympy.cos(term.args[0]), NONZERO)
    return (S.Zero, NONZERO) if is_not_real(term) else None


def requirements(*exprs: Expr) -> list[tuple[Expr, Signs]]:
    """What it takes for the expressions to be defined, inner operations first."""
    found = [each for each in map(_requirements, exprs) if each]
    return list(found[0] if len(found) == 1 else dict.fromkeys(chain.from_iterable(found)))


@lru_cache(maxsize=1 << 16)
def _requirements(expr: Expr) -> tuple[tuple[Expr, Signs], ...]:
    inner = requirements(*expr.args)
    return (*inner, *(own for own in (requirement(expr), _pole(expr)) if own and own not in inner))


def _pole(term: Expr) -> tuple[Expr, Signs] | None:
    """A power whose exponent is no fraction is defined at a base of zero only if the exponent is positive."""
    if not term.is_Pow or term.exp.is_Rational or (term.base.is_Rational and term.base.p != 0):
        return None
    base, exponent = term.args
    return (exponent if base == 0 else plus(base, Greatest(exponent, S.Zero)), POSITIVE)


def is_rational_operation(term: Expr) -> bool:
    return bool(
        term.is_Add
        or term.is_Mul
        or term.is_Symbol
        or term.is_Rational
        or (term.is_Pow and term.exp.is_Integer)
    )


@lru_cache(maxsize=1 << 16)
def is_rational_function(expr: Expr) -> bool:
    return is_rational_operation(expr) and all(map(is_rational_function, expr.args))


class Names:
    """New symbols that no claim file can spell, numbered the same way in every run."""

    def __init__(self) -> None:
        self._count = 0

    def fresh(self, stem: Expr | str) -> Expr:
        self._count += 1
        return Symbol(f"{plain_name(stem)}'{self._count:04}")


def plain_name(symbol: Expr | str) -> str:
    return str(symbol if isinstance(symbol, str) else symbol.name).partition("'")[0]
