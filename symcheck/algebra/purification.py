"""Turns any expression into a rational one, by naming its roots, logarithms and the like.

Each new name comes with facts that are true of it. For algebraic terms the facts define it; for
transcendental ones they only bound it, so they can prove a statement but never refute one.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import combinations

import sympy
from flint import ctx, fmpz
from sympy import Add, Mul, Rational, S, Symbol

from symcheck.algebra.building import polynomial_at
from symcheck.algebra.constants import Algebraic, Root, bounds, from_fmpq
from symcheck.algebra.evaluation import Balls, Undefined
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    POSITIVE,
    ZERO,
    Expr,
    Greatest,
    Least,
    Magnitude,
    Signs,
    apply,
    is_not_real,
    is_rational_function,
    is_rational_operation,
    substitute,
    symbols_of,
)
from symcheck.algebra.polynomials import Ring, factors
from symcheck.algebra.signs import by_coefficients, product

Fact = tuple[Expr, Signs]
MOST_COMPARED = 3  # exponentials and logarithms, of which each two get bounds that show their order


@dataclass
class Generator:
    symbol: Expr
    meaning: Expr  # in the original symbols
    algebraic: bool
    facts: list[Fact] = field(default_factory=list)  # rational, in symbols and generators
    relation: Expr | None = None  # a polynomial in `symbol` that vanishes


class Purifier:
    """`known` holds signs of symbols; the results are valid wherever those hold.

    With `opaque`, tanh keeps its name: as a quotient of exponentials it would overflow in a search.
    """

    def __init__(self, known: Mapping[Expr, Signs] | None = None, *, opaque: bool = False) -> None:
        self.known, self.opaque = dict(known or {}), opaque
        self.generators: dict[Expr, Generator] = {}
        self._by_key: dict[object, Expr] = {}
        self._logarithms: dict[Expr, Expr] = {}
        self._powers_of_e: dict[Expr, Expr] = {}  # as they were written, by their exponents
        self._whole_logarithms: dict[Expr, Expr] = {}
        self._done: dict[Expr, Expr] = {}

    def __call__(self, expr: Expr) -> Expr:
        if is_rational_function(expr):
            return expr
        if expr not in self._done:
            try:
                self._done[expr] = self._purify(expr)
            except ZeroDivisionError:
                raise Undefined from None
            if is_not_real(self._done[expr]):
                raise Undefined
        return self._done[expr]

    def restored(self, pure: Expr) -> Expr:
        return substitute(pure, {symbol: g.meaning for symbol, g in self.generators.items()})

    def facts(self) -> list[Fact]:
        found = [fact for generator in self.generators.values() for fact in generator.facts]
        found += [(g.relation, ZERO) for g in self.generators.values() if g.relation is not None]
        if len(self._logarithms) <= 6:
            for (a, u), (b, v) in combinations(self._logarithms.items(), 2):
                found += _logarithm_bounds(a - b, u / v)
        if (
            self._powers_of_e
            and len(pairs := {**self._powers_of_e, **self._whole_logarithms}) <= MOST_COMPARED
        ):
            for (a, u), (b, v) in combinations(pairs.items(), 2):
                found += _logarithm_bounds(a - b, u / v) if a in self._powers_of_e else []
        return found

    def _purify(self, expr: Expr) -> Expr:
        if is_not_real(expr):
            raise Undefined
        parts = [self(argument) for argument in expr.args]
        if is_rational_operation(expr):
            return expr if tuple(parts) == expr.args else apply(expr.func, *parts)
        if expr.is_Pow:
            return self._power(*parts)
        if isinstance(expr, Magnitude):
            return self._magnitude(parts[0])
        if isinstance(expr, Least | Greatest):
            side = 1 if isinstance(expr, Greatest) else -1
            return (parts[0] + parts[1] + side * self._magnitude(parts[0] - parts[1])) / 2
        if isinstance(expr, Algebraic):
            return self(expr.expanded)
        if isinstance(expr, Root):
            return self._name(expr, expr, lambda r: polynomial_at(expr.coefficients, r))
        if expr is S.Exp1 or isinstance(expr, sympy.exp):
            exponent = parts[0] if parts else S.One
            return self._powers_of_e.setdefault(exponent, self._exponential(exponent))
        if isinstance(expr, sympy.log):
            self._whole_logarithms[logarithm := self._logarithm(parts[0])] = parts[0]
            return logarithm
        if isinstance(expr, sympy.sinh | sympy.cosh) or (isinstance(expr, sympy.tanh) and not self.opaque):
            e = self._exponential(parts[0])
            odd, even = (e - 1 / e) / 2, (e + 1 / e) / 2
            return {sympy.sinh: odd, sympy.cosh: even, sympy.tanh: odd / even}[expr.func]
        # An angle may be a constant in disguise, as sqrt(r^2)/r is.
        is_circular = isinstance(expr, sympy.sin | sympy.cos | sympy.tan | sympy.atan) and symbols_of(expr)
        if is_circular and not symbols_of(plain := self.restored(self._canonical(parts[0]))):
            return self(apply(expr.func, plain))
        if isinstance(expr, sympy.sin | sympy.cos | sympy.tan):
            return self._circular(expr, parts[0])
        symbol = self._name((expr.func, *map(self._canonical, parts)) if parts else expr, expr)
        if isinstance(expr, sympy.atan):
            self._state(symbol, (symbol * parts[0], NONNEGATIVE), (parts[0] ** 2 - symbol**2, NONNEGATIVE))
            self._state(symbol, (self(S.Pi) ** 2 - 4 * symbol**2, POSITIVE))
        return symbol

    def _name(
        self, key: object, meaning: Expr, relation: Callable[..., Expr] | None = None, signs: Signs = ANY_SIGN
    ) -> Expr:
        if key not in self._by_key:
            symbol = self._by_key[key] = Symbol(f"~{len(self.generators):03}")
            meaning = self.restored(meaning)
            generator = self.generators[symbol] = Generator(symbol, meaning, relation is not None)
            generator.relation = relation(symbol) if relation else None
            generator.facts.append((symbol, signs))
            self.known[symbol] = signs
            if not symbols_of(meaning):
                self._enclose(generator)
        return self._by_key[key]

    def _enclose(self, generator: Generator) -> None:
        with ctx.workprec(128):
            ball = Balls({})(generator.meaning)
        if ball.is_finite() and abs(ball) < 2**200 and abs(ball) > 2.0**-200:
            low, high = map(from_fmpq, bounds(ball))
            symbol, signs = generator.symbol, POSITIVE if ball > 0 else NEGATIVE
            generator.facts += [(symbol - low, NONNEGATIVE), (high - symbol, NONNEGATIVE), (symbol, signs)]
            self.known[symbol] = signs

    def _state(self, symbol: Expr, *facts: Fact) -> None:
        self.generators[symbol].facts += [f for f in facts if f not in self.generators[symbol].facts]

    def _factors(self, pure: Expr) -> tuple[Expr, list[tuple[Expr, int, Signs]]]:
        """A constant, and irreducible factors with their exponents and what is known of their signs."""
        ring = Ring.of(pure)
        top, bottom = ring.ratio(pure)
        (above, rising), (below, falling) = factors(top), factors(bottom)
        known = [self.known.get(symbol, ANY_SIGN) for symbol in ring.symbols]
        powers = rising + [(f, -k) for f, k in falling]
        return from_fmpq(above / below), [(ring.expanded(f), k, by_coefficients(f, known)) for f, k in powers]

    def _canonical(self, pure: Expr) -> Expr:
        constant, found = self._factors(pure)
        return constant * Mul(*(f**k for f, k, _ in found))

    def _magnitude(self, u: Expr) -> Expr:
        constant, found = self._factors(u)
        result, open_factors = abs(constant), []
        for f, k, signs in found:
            if k % 2 == 0 or signs <= NONNEGATIVE:
                result *= f**k
            elif signs <= NONPOSITIVE:
                result *= (-f) ** k
            else:
                open_factors.append((f, k))
        for f, k in open_factors:
            result *= self._name(("abs", f), Magnitude(f), lambda r, f=f: r**2 - f**2, NONNEGATIVE) ** k
        return result

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        constant, found = self._factors(base)
        if constant == 0 and exponent.is_Rational:
            return S.Zero**exponent
        signs = product([(frozenset({int(sympy.sign(constant))}), 1), *((s, k) for _, k, s in found)])
        if not exponent.is_Rational or exponent.q > 12:
            if signs == POSITIVE:
                return self._exponential(exponent * self._logarithm(base))
            key = ("power", self._canonical(base), self._canonical(exponent))
            return self._name(key, base**exponent, signs=NONNEGATIVE)
        q = exponent.q
        outside, inside = _split_power(constant, q)
        for f, k, f_signs in found:
            if f_signs == POSITIVE:
                outside, inside = outside * f ** (k // q), inside * f ** (k % q)
            elif q == 2 and k % 2 == 0 and (k < 0 or (constant > 0 and _rest_is_nonnegative(found, f))):
                outside *= self._magnitude(f) ** (k // 2)
            else:
                inside *= f**k
        if inside == 1:
            return outside**exponent.p
        root_signs = POSITIVE if signs == POSITIVE else NONNEGATIVE
        root = self._name((q, inside), inside ** Rational(1, q), lambda r: r**q - inside, root_signs)
        return (outside * root) ** exponent.p

    def _logarithm(self, u: Expr) -> Expr:
        constant, found = self._factors(u)
        if constant == 0:
            raise Undefined
        terms, rest = [], sympy.sign(constant)
        for whole, side in ((abs(constant.p), 1), (constant.q, -1)):
            primes = fmpz(whole).factor_smooth(16) if whole > 1 else []
            terms += [side * int(k) * self._plain_logarithm(sympy.Integer(int(p))) for p, k in primes]
        for f, k, signs in found:
            if signs == POSITIVE:
                terms.append(k * self._plain_logarithm(f))
            else:
                rest *= f**k
        if rest == -1:
            raise Undefined
        total = Add(*terms, S.Zero if rest == 1 else self._plain_logarithm(rest))
        for symbol in sorted(symbols_of(total) & self._logarithms.keys(), key=str)[:1]:
            self._state(symbol, *_logarithm_bounds(total, u))
        return total

    def _plain_logarithm(self, u: Expr) -> Expr:
        if u in self.generators and isinstance(meaning := self.generators[u].meaning, sympy.exp):
            return self(meaning.args[0])
        if u in self.generators and self.generators[u].meaning is S.Exp1:
            return S.One
        symbol = self._name(("log", u), sympy.log(u))
        self._logarithms[symbol] = u
        return symbol

    def _exponential(self, u: Expr) -> Expr:
        ring = Ring.of(u)
        top, bottom = ring.ratio(u)
        terms = Add.make_args(ring.expanded(top)) if len(bottom) == 1 else (ring.expanded(top),)
        result = S.One
        for term in (t for t in terms if t != 0):
            c, rest = self._factors(term / ring.expanded(bottom))
            unit = Mul(*(f**k for f, k, _ in rest))
            if unit in self._logarithms and c.q <= 12:
                result *= self._logarithms[unit] ** c if c.q == 1 else self._power(self._logarithms[unit], c)
                continue
            count = c.p if abs(c.p) <= 12 else int(sympy.sign(c))
            unit *= c / count
            e = self._name(("exp", unit), sympy.exp(unit), signs=POSITIVE)
            self._state(e, (e - 1 - unit, NONNEGATIVE), (1 - e * (1 - unit), NONNEGATIVE))
            if product((s, k) for _, k, s in rest) == POSITIVE:
                self._state(e, (e - 1 - unit - unit**2 / 2, POSITIVE))
            result *= e**count
        return result

    def _circular(self, expr: Expr, u: Expr) -> Expr:
        angle = expr.args[0]
        small = all(abs(t.as_coeff_Mul()[0].p) <= 8 for t in Add.make_args(angle)) and len(angle.args) <= 4
        if isinstance(expr, sympy.tan):
            return self(sympy.sin(angle)) / self(sympy.cos(angle))
        if small and (wide := sympy.expand_trig(expr, deep=False)) != expr:
            return self(wide)
        u = self._canonical(u)
        sine = self._name(("sin", u), sympy.sin(angle))
        cosine = self._name(("cos", u), sympy.cos(angle))
        self.generators[cosine].relation = sine**2 + cosine**2 - 1
        self._state(sine, (u**2 - sine**2, NONNEGATIVE), (cosine - 1 + u**2 / 2, NONNEGATIVE))
        return sine if isinstance(expr, sympy.sin) else cosine


def _logarithm_bounds(logarithm: Expr, u: Expr) -> list[Fact]:
    return [(u - 1 - logarithm, NONNEGATIVE), (logarithm - 1 + 1 / u, NONNEGATIVE)]


def _rest_is_nonnegative(found: list[tuple[Expr, int, Signs]], f: Expr) -> bool:
    # Otherwise sqrt(f^2 g) is defined at f = 0, g < 0, where |f| sqrt(g) is not.
    return product((signs, k) for g, k, signs in found if g != f) <= NONNEGATIVE


def _split_power(constant: Expr, q: int) -> tuple[Expr, Expr]:
    """(a, b) with constant = a^q b, a positive, and b whole and free of small q-th powers."""
    outside, inside = Rational(1, constant.q), sympy.sign(constant)
    whole = abs(constant.p) * constant.q ** (q - 1)
    for prime, k in fmpz(whole).factor_smooth(16) if whole > 1 else []:
        outside, inside = outside * int(prime) ** (int(k) // q), inside * int(prime) ** (int(k) % q)
    return outside, inside
