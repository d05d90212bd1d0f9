"""Budgets counted in work, so that a slow or busy machine reaches the same verdicts.

The costly steps charge for themselves, in units of very roughly a microsecond.
"""

from __future__ import annotations

import math
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

MILLION = 1_000_000


class _Exhausted(BaseException):
    """Not an Exception, so that it passes through whatever handles a failed step."""


class _Meter:
    def __init__(self) -> None:
        self.spent = 0
        self.limit = math.inf
        self.paid: dict[Hashable, Any] = {}  # the results that come free from now on


_meter = _Meter()
_UNFINISHED = object()  # in place of a result; its cost is the least that it can be


def charge(units: float) -> None:
    _meter.spent += int(units)  # whole numbers add up to the same in any grouping
    if _meter.spent > _meter.limit:
        raise _Exhausted


def spent() -> float:
    return _meter.spent


def within(units: float, attempt: Callable[[], T]) -> T | None:
    """The result, or None if it would take more than so much work."""
    outer, own = _meter.limit, _meter.spent + int(units)
    _meter.limit = min(outer, own)
    try:
        return attempt()
    except _Exhausted:
        if outer <= own:
            raise
        _meter.spent = own  # by how much the last charge overran depends on what was on record
        return None
    finally:
        _meter.limit = outer


def unmetered(attempt: Callable[[], T]) -> T:
    """For small work whose result is kept elsewhere, so that only the first question would pay for it."""
    before, limit, _meter.limit = _meter.spent, _meter.limit, math.inf
    try:
        return attempt()
    finally:
        _meter.spent, _meter.limit = before, limit


def remembered(function: Callable[P, T]) -> Callable[P, T]:
    """A function that charges once for each result in a question.

    A result that came free because of an earlier question would make verdicts depend on their order.
    """

    @wraps(function)
    def once(*arguments: P.args, **options: P.kwargs) -> T:
        key, paid = (function, arguments, *options.items()), _meter.paid
        found = paid.get(key)
        if found is None:
            found = paid[key] = (function(*arguments, **options),)
        result: T = found[0]
        return result

    return once


def recalled(entries: dict[Hashable, Any], key: Hashable, compute: Callable[[], T]) -> T:
    """The result, from the entries if it is there. It is then charged just as if it were computed again.

    What ran out of work is not begun again with no more than it had.
    """
    result: T
    if entry := entries.get(key):
        result, cost = entry
        if result is not _UNFINISHED or _meter.spent + cost > _meter.limit:
            charge(cost)
            return result
    # Its cost must not depend on what the asker has already paid for.
    paid, before, _meter.paid = _meter.paid, _meter.spent, {}
    try:
        result = compute()
    except _Exhausted:
        entries[key] = _UNFINISHED, _meter.limit - before + 1
        raise
    finally:
        _meter.paid = paid
    entries[key] = result, _meter.spent - before
    return result


class Record:
    """The latest results of some kind, which serve every question."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()

    def of(self, key: Hashable, compute: Callable[[], T]) -> T:
        if len(self._entries) > self._most:
            self._entries.popitem(last=False)
        result = recalled(self._entries, key, compute)
        self._entries.move_to_end(key)
        return result


def shared(function: Callable[P, T]) -> Callable[P, T]:
    """`remembered`, and on record for other questions. Its arguments and result must be plain values."""
    record = Record(4096)

    @wraps(function)
    def recorded(*arguments: P.args, **options: P.kwargs) -> T:
        return record.of((arguments, *options.items()), partial(function, *arguments, **options))

    return remembered(recorded)


def start_afresh() -> None:
    _meter.spent, _meter.paid = 0, {}
