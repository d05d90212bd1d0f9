"""Collects a file's mistakes, so that all are reported at once, and helps to word them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from symcheck.errors import BadInput, Mistake
from symcheck.language.commas import WITH_COMMAS, comma_advice
from symcheck.language.prose import conjoined
from symcheck.language.syntax import Place
from symcheck.language.tokens import shorten

_COMMA_IN_NUMBER = re.compile(rf"(?<![\w.])(?<![0-9],){WITH_COMMAS.pattern}(?![0-9.]|,[0-9])")
_MOST_SUGGESTIONS = 200


class Topic(Enum):
    FIT = auto()  # the formula may be right for another model
    SIZE = auto()  # likewise, and a decimal comma may be the cause
    NAME = auto()  # declared nowhere
    TEXT = auto()  # wrong under any model


class Complaint(NamedTuple):
    place: Place
    message: str
    topic: Topic = Topic.TEXT


class Problems:
    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self._lines = text.split("\n")
        self._found: dict[tuple[Place, str], Mistake] = {}
        self._prefix = ""
        self._suggestions = 0

    def add(self, place: Place, message: str, topic: Topic = Topic.TEXT) -> None:
        # An undeclared name is one mistake, whichever names are suggested for it.
        key = (place, "" if topic is Topic.NAME else message)
        if key in self._found:
            return
        if topic is Topic.SIZE:
            numbers = _COMMA_IN_NUMBER.findall(self._lines[place.line - 1])
            if advice := next(filter(None, map(comma_advice, numbers)), ""):
                message += f". If it is one number, {advice}"
        self._found[key] = Mistake(self.path, place.line, place.column, self._prefix + message)

    def missing(self, what: str, name: str, place: Place, remedy: str) -> None:
        self.add(place, f"there is no {what} '{shorten(name)}'; {remedy}", Topic.NAME)

    def extend(self, problems: Iterable[Complaint]) -> None:
        for problem in problems:
            self.add(*problem)

    @contextmanager
    def under(self, reading: str) -> Iterator[None]:
        """Name the reading in mistakes that the file as printed does not have."""
        self._prefix = f"under the reading {shorten(reading)}: "
        try:
            yield
        finally:
            self._prefix = ""

    def suggestion(self, name: str, choices: Iterable[str], *, slips_only: bool = False) -> str:
        """'did you mean ...?' if a choice is near, else nothing.

        Words that look alike can mean opposite things, so for them only a slip of the hand counts as near.
        """
        self._suggestions += 1
        if self._suggestions > _MOST_SUGGESTIONS or len(name) > 100:  # matching is slow
            return ""
        pool = sorted(choices)
        alike = [choice for choice in pool if bare(choice) == bare(name)]
        slips = [choice for choice in pool if _is_slip(bare(name), bare(choice))]
        near = alike or (slips if slips_only else get_close_matches(name, pool, n=1))
        return f"did you mean {shorten(near[0])}?" if near else ""

    def choose(self, name: str, choices: Iterable[str], otherwise: str = "there is none yet") -> str:
        """The remedy for a name that must be one of a few."""
        pool = list(choices)
        return self.suggestion(name, pool) or (f"write {listing(pool, 'or')}" if pool else otherwise)

    def refusal(self) -> BadInput:
        return BadInput(self._found.values())

    def __bool__(self) -> bool:
        return bool(self._found)


def bare(name: str) -> str:
    return name.lower().replace("_", "")


def _is_slip(typed: str, word: str) -> bool:
    """Two letters swapped, or in a longer word one letter wrong or its end left off."""
    if typed[:1] != word[:1] or abs(len(typed) - len(word)) > 2:
        return False
    same = max(n for n in range(len(typed) + 1) if word.startswith(typed[:n]))
    rest, right = typed[same:], word[same:]
    if len(word) >= 4 and rest == right[:2][::-1] + right[2:]:
        return True
    one_letter = rest[1:] in (right, right[1:]) or rest == right[1:]
    return len(word) >= 5 and (one_letter or (not rest and same >= 5))


def listing(names: Sequence[str], last: str = "and") -> str:
    return conjoined([shorten(name) for name in names[:25]] + ["others"] * (len(names) > 25), last)


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number} {noun if number == 1 else plural or noun + 's'}"


def cycle(members: Sequence[tuple[Place, str]], verb: str, remedy: str) -> Complaint:
    """A cycle, worded alike wherever it was entered."""
    first = members.index(min(members))
    names = [shorten(name) for _, name in (*members[first:], *members[: first + 1])]
    path = f"{names[0]} {verb} " + (f", which {verb} ".join(names[1:]) if len(members) > 1 else "itself")
    return Complaint(members[first][0], f"this is a cycle: {shorten(path, 300)}; {remedy}")
