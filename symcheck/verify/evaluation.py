"""The values of expressions at a case. Each list of them is laid out once, as steps on FLINT's numbers."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from operator import itemgetter
from typing import Any

import flint
from flint import acb, arb, fmpq
from mpmath.libmp import from_man_exp

from symcheck.verify.numbers import SUSPECT, Beyond, NoValue, applied, mp, total
from symcheck.verify.work import charge

_BITS = mp.prec + 32
_SUSPECT = arb(SUSPECT)
_ZERO = fmpq(0)
_LONG = 500  # bits, beyond which the length of a fraction is paid for


class Tape:
    """The distinct parts of some expressions, each after its operands."""

    def __init__(self, terms: Iterable[Any]) -> None:
        places: dict[Any, int] = {}
        self.constants: list[Any] = []  # in the place of each part, with None for the others
        self.names: list[tuple[int, Any]] = []
        self.steps: list[tuple[int, Any, Callable[[Any, Any], Any], Callable[[Any], Any]]] = []
        self.cost = 0

        def visit(part: Any) -> int:
            if (place := places.get(part)) is None:
                below = [*map(visit, part.args)]
                place = places[part] = len(places)
                self.constants.append(fmpq(int(part.p), int(part.q)) if part.is_Rational else None)
                if part.is_Symbol:
                    self.names.append((place, part))
                    return place
                self.cost += 4 + len(below) * (3 if part.is_Add or part.is_Mul else 12)
                if not part.is_Rational:
                    self.steps.append((place, part, _rule(part), _picker(below)))
            return place

        self.results = [*map(visit, terms)]
        self.symbols = frozenset(name for _, name in self.names)
        self.is_rational = all(rule is not _other for _, _, rule, _ in self.steps)


@lru_cache(maxsize=1000)
def tape_of(terms: tuple[Any, ...]) -> Tape:
    return Tape(terms)


def evaluated(
    terms: Sequence[Any], values: Mapping[Any, Any], *, real: bool = True, needs: Sequence[Any] = ()
) -> list[Any]:
    """Each is a fraction where it can be, else it has 200 digits. The `needs` must be defined too."""
    if not needs and all(term.is_Rational or term in values for term in terms):
        charge(4 * len(terms))
        return [Fraction(term.p, term.q) if term.is_Rational else values[term] for term in terms]
    tape = tape_of((*needs, *terms))
    charge(tape.cost)
    known = tape.constants.copy()
    for place, name in tape.names:
        if (value := values.get(name)) is None:
            raise Beyond(f"there is no value for {name}")
        known[place] = for_flint(value)
    before, flint.ctx.prec = flint.ctx.prec, _BITS
    try:
        for place, part, rule, operands in tape.steps:
            value = known[place] = rule(part, operands(known))
            if type(value) is fmpq:
                if (bits := value.height_bits()) > _LONG:
                    charge((bits // _LONG) ** 2)
            elif real and type(value) is acb:
                raise NoValue("a value is not real")
    finally:
        flint.ctx.prec = before
    return [from_flint(known[place]) for place in tape.results[len(needs) :]]


def for_flint(value: Any) -> Any:
    if type(value) is Fraction:
        return fmpq(*value.as_integer_ratio())
    return acb(value) if isinstance(value, mp.mpc) else arb(value)


def from_flint(value: Any) -> Any:
    """Of a ball, only the middle counts."""
    if type(value) is fmpq:
        return Fraction(int(value.p), int(value.q))
    if type(value) is acb:
        return mp.mpc(from_flint(value.real), from_flint(value.imag))
    mantissa, exponent = value.mid().man_exp()
    return mp.make_mpf(from_man_exp(int(mantissa), int(exponent), mp.prec, "n"))


def _picker(places: list[int]) -> Callable[[Any], Any]:
    return itemgetter(*places) if len(places) > 1 else lambda known: [known[place] for place in places]


def _rule(part: Any) -> Callable[[Any, Any], Any]:
    if part.is_Pow and part.exp.is_Integer and abs(part.exp.p) <= 20:
        return _power
    return _sum if part.is_Add else _product if part.is_Mul else _other


def _sum(_: Any, terms: Any) -> Any:
    value = sum(terms[1:], terms[0])
    if type(value) is fmpq or abs(value) > _SUSPECT * sum(map(abs, terms)):
        return value
    return for_flint(total([*map(from_flint, terms)]))


def _product(_: Any, factors: Any) -> Any:
    value = math.prod(factors[1:], start=factors[0])
    return value if type(value) is fmpq or not value.is_zero() else _ZERO


def _power(part: Any, operands: Any) -> Any:
    base = operands[0]
    if type(base) is not fmpq:
        if not (base := base.mid()).is_zero():
            return base ** part.args[1].p
    elif base and base.height_bits() < 2500:
        return base ** part.args[1].p
    return _other(part, operands)


def _other(part: Any, operands: Any) -> Any:
    return for_flint(applied(part, [*map(from_flint, operands)]))
