"""What has been worked out about a polynomial.

A proof asks the same of the same few polynomials at every step, and FLINT's cannot be dictionary keys.
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from itertools import compress, count
from typing import Any

from symcheck.algebra.expressions import Poly

ROOM = 200_000  # in terms; a profile counts as 20 more


class Profile:
    def __init__(self, p: Poly) -> None:
        self.polynomial = p  # held, so that its id stays its own
        self.known: dict[Hashable, Any] = {}  # for whoever computes something of it

    @cached_property
    def degrees(self) -> tuple[int, ...]:
        return tuple(map(int, self.polynomial.degrees()))

    @cached_property
    def variables(self) -> tuple[int, ...]:
        return tuple(compress(count(), self.degrees)) if len(self.polynomial) else ()


class _Shelf:
    profiles: dict[int, Profile] = {}  # noqa: RUF012
    used = 0


def profile(p: Poly) -> Profile:
    found = _Shelf.profiles.get(id(p))
    if found is None:
        if _Shelf.used > ROOM:
            _Shelf.profiles.clear()
            _Shelf.used = 0
        _Shelf.used += 20 + len(p)
        found = _Shelf.profiles[id(p)] = Profile(p)
    return found
