"""Realistic slips, each kept only once an exact evaluation shows that it does harm."""

from collections.abc import Callable, Iterable
from random import Random
from typing import Any

import sympy as sp

from .models import A, K, Model, Values, ordered

Harm = Callable[[sp.Rational, sp.Rational, Values], Any]


class Pair:
    """A true claim and its false twin. Each is a statement, or the keys in which it differs."""

    def __init__(
        self, model: Model, true: str | dict[str, Any], false: str | dict[str, Any], error: str, **keys: Any
    ) -> None:
        self.error = error
        self.true, self.false = (
            {"model": model} | keys | ({"claim": side} if isinstance(side, str) else side)
            for side in (true, false)
        )


class UnsuitableError(Exception):
    """This draw is borderline, or has no harmful slip; another is to be drawn."""


def sample(rng: Random, symbols: Iterable[sp.Symbol]) -> Values:
    values = {s: sp.Rational(rng.randint(1, 12), rng.randint(1, 12)) for s in ordered(symbols)}
    if A in values and K in values:
        values[K] += values[A]
    return values


def mutate(rng: Random, f: sp.Expr, names: list[sp.Symbol]) -> tuple[sp.Expr, str]:
    """One change at one place of the formula."""
    if f.is_Pow:
        base, error = mutate(rng, f.base, names)
        return base**f.exp, error
    if f.is_Symbol:
        return rng.choice(names), "swapped symbol"
    if not (f.is_Add or f.is_Mul):
        return rng.choice([(2 * f, "wrong factor"), (f / 2, "wrong factor"), (-f, "sign")])
    parts = list(f.args)
    i = rng.randrange(len(parts))
    chance = rng.random()
    if chance < 0.2:
        parts[i], error = -parts[i], "sign"
    elif chance < 0.4:
        del parts[i]
        error = "dropped term" if f.is_Add else "dropped factor"
    else:
        parts[i], error = mutate(rng, parts[i], names)
    return f.func(*parts), error


def slip(rng: Random, f: sp.Expr, harm: Harm = lambda *_: True, also: Iterable[sp.Symbol] = ()) -> Any:
    """A wrong formula and the slip's name. At some point the values differ and `harm` holds of them."""
    names = ordered(f.free_symbols | set(also))
    for _ in range(20 if names else 0):
        wrong, error = mutate(rng, f, names)
        for _ in range(10):
            values = sample(rng, names)
            right, got = f.xreplace(values), wrong.xreplace(values)
            if right.is_Rational and got.is_Rational and right != got and harm(right, got, values):
                return wrong, error
    raise UnsuitableError


def positive(right: sp.Rational, wrong: sp.Rational, _: Values) -> bool:
    """Two positive thresholds that differ have a value of the parameter between them."""
    return bool(right > 0 and wrong > 0)


def across_one(right: sp.Rational, wrong: sp.Rational, _: Values) -> bool:
    return bool((right - 1) * (wrong - 1) < 0)


def formula(
    rng: Random, model: Model, template: str, f: sp.Expr, harm: Harm = lambda *_: True, **keys: Any
) -> Pair:
    wrong, error = slip(rng, f, harm)
    return Pair(model, template.format(f), template.format(wrong), error, **keys)


def shift(rng: Random) -> float:
    """At three decimals, beyond both the rounding and the allowance of `~=`."""
    return rng.choice([-1, 1]) * rng.randint(3, 9) * rng.choice([0.001, 0.01])


def digits(rng: Random, model: Model, template: str, value: Any, **keys: Any) -> Pair:
    right, wrong = (template.format(f"{float(value) + miss:.3f}") for miss in (0, shift(rng)))
    return Pair(model, right, wrong, "wrong digit", **keys)


def hypothesis(rng: Random, model: Model, claim: str, given: str, reverse: str, **keys: Any) -> Pair:
    """For a claim that holds under `given` and fails somewhere under `reverse`."""
    true = {"claim": claim, "given": given}
    if rng.random() < 0.5:
        return Pair(model, true, claim, "missing hypothesis", **keys)
    return Pair(model, true, true | {"given": reverse}, "reversed condition", **keys)
