"""What one check has cost, in units of very roughly a microsecond, and what it has had to guess."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager


class Spent(Exception):
    """The allowance of work is used up."""


class _Ledger:
    def __init__(self) -> None:
        self.left = math.inf
        self.doubts: list[str] = []


_ledger = _Ledger()


def charge(units: float) -> None:
    _ledger.left -= units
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


@contextmanager
def doubts() -> Iterator[list[str]]:
    """Those raised inside, which are kept from any outer collection."""
    before, _ledger.doubts = _ledger.doubts, []
    try:
        yield _ledger.doubts
    finally:
        _ledger.doubts = before
