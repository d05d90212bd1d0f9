"""Every word of the language: how it is written, and what it takes and gives.

The entries are in words/, one file a topic. A signature there reads `takes takes ... -> gives`.
Every trait must be given. One with several values lists them with spaces. Among `kinds`, `delay+start`
says that the word needs the claim's `start` there. A phrase that begins `map: ` is for that kind alone.
"""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from enum import StrEnum
from importlib.resources import files
from typing import Any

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
KIND_NAMES = {
    "ode": "ODEs",
    "map": "maps",
    "fractional": "models of fractional order",
    "delay": "models with delays",
    "diffusion": "models with diffusion",
    "noise": "models with noise",
}
KINDS = tuple(KIND_NAMES)  # an entry writes "every" for all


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
    PARAMETER = "parameter"
    EQUATION = "equation"  # formula == formula
    END = "end"  # a number, or infinity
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


class Origin(StrEnum):
    """Where a word's value comes from."""

    PAPER = "paper"  # it is notation, and the formula stays the paper's
    ALGEBRA = "algebra"  # symcheck works it out from the arguments
    EQUATIONS = "equations"  # and from the model, unless it is given a matrix in place of a point


class Over(StrEnum):
    """What a word speaks of, or ranges over."""

    ARGUMENTS = "arguments"
    STATE = "state"  # the claim's general state, unless it is given a point
    POINT = "point"
    INSTANCES = "instances"  # of a solved point, of which there may be none
    ROOTS = "roots"
    EQUILIBRIA = "equilibria"  # all within `given`
    PARAMETER = "parameter"  # all its values
    CRITICAL_VALUE = "critical-value"
    START = "start"  # of the claim's trajectory, or the time since then
    TRAJECTORY = "trajectory"  # the claim's own
    TRAJECTORIES = "trajectories"  # all within `given`
    CASES = "cases"


class Binds(StrEnum):
    """What has the word's own meaning in its arguments, and not the claim's."""

    STATES = "states"
    START = "start"  # the states, as functions of the claim's initial state
    TIME = "time"
    VARIABLE = "variable"  # its second argument
    INSTANCE = "instance"  # a solved point that is itself an argument
    POINTS = "points"  # every solved point
    DIGITS = "digits"  # a printed point, which elsewhere means the equilibrium with those digits


class Shown(StrEnum):
    """What a script or a plot shows of a word."""

    FIELD = "field"  # its first argument is a point, and the field there
    EIGENVALUES = "eigenvalues"  # at that point
    BRANCHES = "branches"  # of equilibria, where a parameter is varied
    NULL_VECTORS = "null-vectors"
    IMAGINARY_PAIR = "imaginary-pair"
    SIMULATION = "simulation"
    ARGUMENTS = "arguments"  # along that simulation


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
    phrases: tuple[str, ...]  # as a paper would put it, by growing number of arguments; see `phrasing`
    special_phrases: tuple[tuple[str, str], ...]  # each with the kind for which it replaces those
    signatures: tuple[Signature, ...]
    kinds: frozenset[str]  # of model, for which it has a meaning
    needs_start: frozenset[str]  # the kinds for which it follows one given solution only
    origin: Origin
    over: Over
    binds: frozenset[Binds]
    covers: str  # a usual subject of a paper, from `report.topics`, or none
    shown_by: frozenset[Shown]
    opposite: str  # the word to try where this one is contradicted, or none

    @property
    def reads_equations(self) -> bool:
        return self.origin is Origin.EQUATIONS

    def phrases_for(self, kind: str) -> tuple[str, ...]:
        return tuple(phrase for own, phrase in self.special_phrases if own == kind) or self.phrases


def _signature(text: str) -> Signature:
    left, _, right = text.partition("->")
    takes = tuple(Takes(kind) for kind in left.split() if kind != "...")
    return Signature(takes, Gives(right.strip()), repeats="..." in left)


def _word(
    name: str, topic: str, signatures: list[str], phrases: list[str], logic: Any, report: Any, **texts: str
) -> Word:
    kinds = KINDS if logic["kinds"] == "every" else logic["kinds"].split()
    marked = [phrase.rpartition(": ") for phrase in phrases]
    return Word(
        name,
        topic,
        signatures=tuple(map(_signature, signatures)),
        phrases=tuple(phrase for kind, _, phrase in marked if not kind),
        special_phrases=tuple((kind, phrase) for kind, _, phrase in marked if kind),
        kinds=frozenset(kind.removesuffix("+start") for kind in kinds),
        needs_start=frozenset(kind.removesuffix("+start") for kind in kinds if kind.endswith("+start")),
        origin=Origin(logic["origin"]),
        over=Over(logic["over"]),
        binds=frozenset(map(Binds, logic["binds"].split())),
        covers=report["covers"],
        shown_by=frozenset(map(Shown, report["shown_by"].split())),
        opposite=report["opposite"],
        **texts,
    )


WORDS: dict[str, Word] = {
    name: _word(name, topic, **entry)
    for topic in TOPICS
    for name, entry in tomllib.loads(
        (files(__package__) / "words" / f"{topic}.toml").read_text("utf-8")
    ).items()
}


def words_with(*traits: Origin | Over | Binds | Shown) -> frozenset[str]:
    """The words that have one of these traits."""
    own = {name: (w.origin, w.over, *w.binds, *w.shown_by) for name, w in WORDS.items()}
    return frozenset(name for name in own if any(mine is trait for mine in own[name] for trait in traits))
