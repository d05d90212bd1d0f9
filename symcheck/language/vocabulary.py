"""Every word of the language: how it is written, and what it takes and gives.

The entries are in words/, one file a topic. A signature there reads `takes takes ... -> gives`.
"""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from enum import StrEnum
from importlib.resources import files

TOPICS = (
    "functions",
    "matrices",
    "quantifiers",
    "calculus",
    "equilibria",
    "stability",
    "bifurcations",
    "bounds",
    "attraction",
    "orbits",
)


class Takes(StrEnum):
    """What may stand as an argument."""

    NUMBER = "number"
    COMPLEX = "complex"
    WHOLE = "whole"  # 1, 2, 3, ... in digits
    VALUE = "value"  # a number, vector or matrix
    SQUARE = "square"  # a square matrix
    COEFFICIENTS = "coefficients"  # a vector of rational numbers, written in place
    STATEMENT = "statement"
    POINT = "point"
    SOLVED = "solved"  # the name of a solved point
    DIRECTION = "direction"  # a vector with one entry a state
    LINEARISATION = "linearisation"  # a point or a square matrix
    STATE = "state"
    STATES = "states"  # a vector of states, written in place
    TERMS = "terms"  # a vector as long as the argument before it
    VARIABLE = "variable"  # a state, parameter, symbol or unknown
    QUANTITY = "quantity"  # a parameter or symbol
    INDETERMINATE = "indeterminate"  # a state or symbol
    REPLACEMENT = "replacement"  # variable == formula
    CRITICAL = "critical"  # parameter == formula, or parameter ~= number
    MODEL = "model"
    SCALING = "scaling"  # an equation between the names of two models


class Gives(StrEnum):
    NUMBER = "number"
    STATEMENT = "statement"
    SAME = "same"  # the shape of the first argument
    TRANSPOSED = "transposed"
    STATE_VECTOR = "state-vector"
    STATE_MATRIX = "state-matrix"
    COEFFICIENTS = "coefficients"  # a vector with one entry a row of the linearisation
    SPECTRUM = "spectrum"  # as many, in no order


@dataclass(frozen=True)
class Signature:
    takes: tuple[Takes, ...]
    gives: Gives
    repeats: bool = False  # the last argument may come any number of times

    def for_count(self, count: int) -> tuple[Takes, ...] | None:
        """What each of so many arguments must be, if that many are allowed."""
        extra = count - len(self.takes)
        return self.takes + self.takes[-1:] * extra if extra == 0 or (extra > 0 and self.repeats) else None


@dataclass(frozen=True)
class Word:
    name: str
    topic: str
    usage: str
    meaning: str
    example: str
    signatures: tuple[Signature, ...]
    reads_equations: bool = False  # not when it is given a matrix in place of a point


def _signature(text: str) -> Signature:
    left, _, right = text.partition("->")
    takes = tuple(Takes(kind) for kind in left.split() if kind != "...")
    return Signature(takes, Gives(right.strip()), repeats="..." in left)


def _words(topic: str) -> dict[str, Word]:
    entries = tomllib.loads((files(__package__) / "words" / f"{topic}.toml").read_text("utf-8"))
    return {
        name: Word(name, topic, signatures=tuple(map(_signature, entry.pop("signatures"))), **entry)
        for name, entry in entries.items()
    }


WORDS: dict[str, Word] = {name: word for topic in TOPICS for name, word in _words(topic).items()}
