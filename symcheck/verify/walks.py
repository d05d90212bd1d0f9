"""Walks over expressions that visit a shared part once, and pay for each part."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import sympy

from symcheck.verify.evaluation import tape_of
from symcheck.verify.numbers import Corner, Side
from symcheck.verify.work import charge, shared

BUILDING = 25  # what sympy takes for each operand of a new expression

Pairs = tuple[tuple[Any, Any], ...]


def is_array(term: Any) -> bool:
    return isinstance(term, sympy.MatrixBase)


def entries(term: Any) -> list[Any]:
    """Of a matrix or a sequence. Anything else is its own entry."""
    if type(term) is sympy.ImmutableMatrix:
        return list(term.args[2].args)  # `flat` would convert each anew
    return list(term) if isinstance(term, list | tuple | sympy.MatrixBase) else [term]


def column(term: Any) -> Any:
    return term if type(term) is sympy.ImmutableMatrix and term.cols == 1 else _matrix(1, *entries(term))


@lru_cache(maxsize=1000)
def _matrix(width: int, *flat: Any) -> Any:
    return sympy.ImmutableMatrix(len(flat) // width, width, flat)


def parts(term: Any) -> Iterator[Any]:
    stack, seen = entries(term), set()
    while stack:
        if (part := stack.pop()) not in seen:
            charge(1)
            seen.add(part)
            stack += part.args
            yield part


def symbols_in(term: Any) -> set[Any]:
    tape = tape_of(tuple(entries(term)))
    charge(len(tape.constants))
    return {*tape.symbols}


def folded(term: Any, step: Callable[[Any, list[Any]], Any]) -> Any:
    """Each entry, rebuilt from its leaves up."""
    known: dict[Any, Any] = {}

    def visit(part: Any) -> Any:
        if part not in known:
            charge(2)
            known[part] = step(part, [visit(below) for below in part.args])
        return known[part]

    found = [visit(entry) for entry in entries(term)]
    return _matrix(term.cols, *found) if is_array(term) else found[0]


def rebuilt(part: Any, below: Sequence[Any]) -> Any:
    if all(new is old for new, old in zip(below, part.args, strict=True)):
        return part
    return built(part.func, *below)


def built(function: Any, *below: Any) -> Any:
    charge(BUILDING * len(below) * (1 if function in (sympy.Add, sympy.Mul, sympy.Pow) else 10))
    return made(function, *below)


@lru_cache(maxsize=4000)
def made(function: Any, *below: Any) -> Any:
    """An expression that is paid for already. The claims on one model ask for much the same ones."""
    if function is sympy.Pow and all(part.is_Number for part in below):
        # sympy would factor the base, or write out the power.
        return sympy.Pow(*below, evaluate=bool(below[1].is_Integer and abs(below[1]) <= 20))
    if function in (sympy.Abs, sympy.Min, sympy.Max):
        return function(*below, evaluate=False)  # sympy would try to find their signs
    if function is sympy.Mul and any(part is sympy.S.Zero for part in below):
        # sympy would ask at length whether each factor is finite.
        factors = (factor for part in below for factor in sympy.Mul.make_args(part))
        if not any(factor.is_number and not factor.is_finite for factor in factors):
            return sympy.S.Zero
    return function(*below)


def substituted(term: Any, changes: Mapping[Any, Any]) -> Any:
    return _substituted(sympy.S(term), tuple(changes.items()))


@shared
def _substituted(term: Any, pairs: Pairs) -> Any:
    changes = dict(pairs)
    return folded(term, lambda part, below: changes[part] if part in changes else rebuilt(part, below))


def derivative(term: Any, direction: Mapping[Any, Any]) -> Any:
    """The rate of change when each of these symbols changes at its given rate."""
    return _derivative(sympy.S(term), tuple(direction.items()))


@shared
def _derivative(term: Any, pairs: Pairs) -> Any:
    direction = dict(pairs)

    def step(part: Any, slopes: list[Any]) -> Any:
        moving = [(i, slope) for i, slope in enumerate(slopes) if slope != 0]
        if not moving:
            return sympy.S(direction.get(part, 0))
        return built(sympy.Add, *(built(sympy.Mul, *_partial(part, i), slope) for i, slope in moving))

    return folded(term, step)


def _partial(part: Any, i: int) -> Sequence[Any]:
    """The factors of the derivative by the operand i."""
    own, others = part.args[i], (*part.args[:i], *part.args[i + 1 :])
    if part.is_Add:
        return ()
    if part.is_Mul:
        return others
    if part.is_Pow:
        base, exponent = part.args
        return (part, built(sympy.log, base)) if i else (exponent, built(sympy.Pow, base, exponent - 1))
    if part.func is sympy.Abs:
        return (Side(own),)
    if part.func in (sympy.Min, sympy.Max):
        return [(1 + Side(own - other if part.func is sympy.Max else other - own)) / 2 for other in others]
    if part.func is Side:
        return (Corner(own),)
    if part.func is Corner:
        return (part,)
    charge(10 * BUILDING)
    return (part.fdiff(i + 1),)


def jacobian(term: Any, names: Sequence[Any]) -> Any:
    columns = [entries(derivative(term, {x: 1})) for x in names]
    return _matrix(len(names), *(entry for row in zip(*columns, strict=True) for entry in row))
