"""What a claim file says, as frozen values that know no YAML and no solver."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from pathlib import Path

from symcheck.finding import Finding
from symcheck.language.syntax import Node


class Domain(StrEnum):
    POSITIVE = "positive"
    NONNEGATIVE = "nonnegative"
    REAL = "real"


class Kind(StrEnum):
    """Of a model."""

    ODE = "ode"
    MAP = "map"
    FRACTIONAL = "fractional"
    DELAY = "delay"
    DIFFUSION = "diffusion"
    NOISE = "noise"


class Aim(StrEnum):
    """How much is wanted besides the verdict."""

    VERDICT = "verdict"
    REPORT = "report"  # the working and the plots


@dataclass(frozen=True)
class Model:
    """A system of equations, with `like` already resolved. Each field after `kind` belongs to one kind."""

    name: str
    equations: Mapping[str, Node]  # state: its right side, in coordinate order
    parameters: Mapping[str, Domain] = field(default_factory=dict)
    states: Domain = Domain.NONNEGATIVE
    assume: tuple[Node, ...] = ()
    kind: Kind = Kind.ODE
    order: Node | None = None  # `assume` holds its bounds
    delays: tuple[str, ...] = ()  # they are among the parameters too
    diffusion: tuple[tuple[Node, ...], ...] = ()  # the whole matrix
    length: Node | None = None
    noise: tuple[tuple[Node, ...], ...] = ()  # a row for each state, a column for each process


@dataclass(frozen=True)
class Point:
    """A point given by formulas, or a solved point: any equilibrium of this shape."""

    coordinates: Node  # a vector, or a scalar for a model of one state
    solved: bool = False
    unknowns: tuple[str, ...] = ()  # the new names among a solved point's coordinates
    given: tuple[Node, ...] = ()


@dataclass(frozen=True)
class Question:
    """All that the engine sees of a claim: no id, no prose and no expectation.

    It holds only the symbols, points and definitions that the claim reaches.
    """

    model: Model
    statements: tuple[Node, ...]
    given: tuple[Node, ...] = ()
    symbols: Mapping[str, Domain] = field(default_factory=dict)
    points: Mapping[str, Point] = field(default_factory=dict)
    definitions: Mapping[str, Node] = field(default_factory=dict)
    values: Mapping[str, Node] = field(default_factory=dict)  # `set` merged in, `vary` taken out
    vary: Mapping[str, tuple[Node, Node]] = field(default_factory=dict)
    starts: tuple[Node, ...] = ()
    tolerance: Fraction | None = None
    other_models: Mapping[str, Model] = field(default_factory=dict)  # those named by `rescales`
    aim: Aim = Aim.REPORT
    to_repair: Finding | None = None  # it is known to be contradicted, and only repairs are wanted
    # The values that a witness should have if it can. No verdict depends on them.
    typical: Mapping[str, Node] = field(default_factory=dict, compare=False)

    @property
    def declared(self) -> dict[str, Domain]:
        """The parameters and the symbols, with their domains."""
        return {**self.model.parameters, **self.symbols}

    @property
    def variables(self) -> list[str]:
        """The declared names, the states and the unknowns of the solved points."""
        return [*self.declared, *self.model.equations, *(u for p in self.points.values() for u in p.unknowns)]


@dataclass(frozen=True)
class Reading:
    """A claim as it stands under an alternative that changes something it uses."""

    why: str
    question: Question
    expect: tuple[str, ...] = ()  # empty: any verdict will do


@dataclass(frozen=True)
class Claim:
    id: str
    question: Question | None  # None when the claim is skipped
    skip: str = ""
    where: str = ""
    says: str = ""
    note: str = ""
    doubt: str = ""
    role: str = "result"
    uses: tuple[str, ...] = ()
    expect: tuple[str, ...] = ("confirmed",)
    readings: Mapping[str, Reading] = field(default_factory=dict)
    values_name: str = ""  # the named set in `values`, if any
    line: int = 0
    quote: str = ""  # the paper's own words, as text with LaTeX
    source: str = ""  # FILE:LINE or LINE
    draft: bool = False  # no person has compared it with the paper


@dataclass(frozen=True)
class Paper:
    path: Path
    digest: str  # SHA-256 of the decoded text, with newlines normalised
    models: Mapping[str, Model]
    claims: tuple[Claim, ...]
    title: str = ""
    authors: tuple[str, ...] = ()
    year: str = ""
    venue: str = ""
    doi: str = ""
    note: str = ""
    values: Mapping[str, Mapping[str, Node]] = field(default_factory=dict)
    symbols: Mapping[str, Domain] = field(default_factory=dict)
    points: Mapping[str, Point] = field(default_factory=dict)
    definitions: Mapping[str, Node] = field(default_factory=dict)
    readings: Mapping[str, str] = field(default_factory=dict)  # the file's readings: name, why
    notation: Mapping[str, str] = field(default_factory=dict)  # how names are typeset
