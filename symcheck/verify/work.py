"""What one check has cost, in units of very roughly a microsecond, and what it has had to guess."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

ON_RECORD = 2000  # results of each shared function


class Spent(Exception):
    """The allowance of work is used up."""


class _Ledger:
    def __init__(self) -> None:
        self.left = math.inf
        self.spent = 0.0
        self.doubts: list[str] = []


_ledger = _Ledger()


def charge(units: float) -> None:
    _ledger.left -= units
    _ledger.spent += units
    if _ledger.left < 0:
        raise Spent


def grant(units: float) -> None:
    _ledger.left += units


@contextmanager
def allowed(units: float) -> Iterator[None]:
    before, _ledger.left = _ledger.left, units
    try:
        yield
    finally:
        _ledger.left = before


def doubt(why: str) -> None:
    """The answer in hand is the likely one. It may support the engine, but never overrule it."""
    if why not in _ledger.doubts:
        _ledger.doubts.append(why)


def shared(function: Callable[P, T]) -> Callable[P, T]:
    """For a function of plain values, whose result serves every check at the same cost and doubts."""
    record: dict[Hashable, tuple[T, float, list[str]]] = {}

    @wraps(function)
    def recalled(*arguments: P.args, **options: P.kwargs) -> T:
        key = (arguments, *options.items())
        if key in record:
            result, cost, unsure = record[key]
            _ledger.doubts += [why for why in unsure if why not in _ledger.doubts]
            charge(cost)
            return result
        before = _ledger.spent
        try:
            with doubts() as unsure:
                result = function(*arguments, **options)
        finally:
            _ledger.doubts += [why for why in unsure if why not in _ledger.doubts]
        record[key] = result, _ledger.spent - before, unsure
        if len(record) > ON_RECORD:
            del record[next(iter(record))]
        return result

    return recalled


@contextmanager
def doubts() -> Iterator[list[str]]:
    """Those raised inside, which are kept from any outer collection."""
    before, _ledger.doubts = _ledger.doubts, []
    try:
        yield _ledger.doubts
    finally:
        _ledger.doubts = before
