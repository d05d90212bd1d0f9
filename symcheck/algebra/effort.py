"""Budgets counted in work, so that a slow or busy machine reaches the same verdicts.

The costly steps charge for themselves, in units of very roughly a microsecond.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

MILLION = 1_000_000


class _Exhausted(BaseException):
    """Not an Exception, so that it passes through whatever handles a failed step."""


class _Meter:
    spent = 0.0
    limit = math.inf


_meter = _Meter()
_caches: list[Any] = []


def charge(units: float) -> None:
    _meter.spent += units
    if _meter.spent > _meter.limit:
        raise _Exhausted


def spent() -> float:
    return _meter.spent


def within(units: float, attempt: Callable[[], T]) -> T | None:
    """The result, or None if it would take more than so much work."""
    outer = _meter.limit
    _meter.limit = min(outer, _meter.spent + units)
    try:
        return attempt()
    except _Exhausted:
        if _meter.spent > outer:
            raise
        return None
    finally:
        _meter.limit = outer


def remembered(function: Callable[P, T]) -> Callable[P, T]:
    """A cache for a function that charges. It lasts for one question: an answer that came free
    because of an earlier one would make the result depend on the order of the claims."""
    cached: Any = lru_cache(maxsize=4096)(function)
    _caches.append(cached)
    return cached  # type: ignore[no-any-return]


def start_afresh() -> None:
    _meter.spent = 0.0
    for cache in _caches:
        cache.cache_clear()
