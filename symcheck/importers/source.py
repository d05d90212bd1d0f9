"""A model as read from another notation, with names that are valid in a claim file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from symcheck.language.syntax import Call, Name, Node, Sum, children
from symcheck.language.trees import with_children
from symcheck.paper import Domain, Kind

KIND_NAMES = {
    Kind.MAP: "discrete",
    Kind.FRACTIONAL: "of fractional order",
    Kind.DELAY: "delayed",
    Kind.DIFFUSION: "spatial",
    Kind.NOISE: "stochastic",
}


def at_present(node: Node) -> Node:
    """With each past state as the present one."""
    if isinstance(node, Call) and node.word == "past":
        return node.arguments[0]
    return with_children(node, tuple(map(at_present, children(node))))


def two_kinds(first: Kind, second: Kind) -> str:
    return f"this model is both {KIND_NAMES[first]} and {KIND_NAMES[second]}; a model has one kind only"


@dataclass(frozen=True)
class Imported:
    name: str
    equations: Mapping[str, Node]
    parameters: Mapping[str, Domain]
    states: Domain = Domain.NONNEGATIVE
    definitions: Mapping[str, Node] = field(default_factory=dict)  # that the equations use
    values: Mapping[str, Node] = field(default_factory=dict)
    start: tuple[Node, ...] = ()  # an initial value for each state, or none
    origin: str = ""  # where it stood in the source, such as "lines 12 to 15"
    remarks: tuple[str, ...] = ()  # what the user should know, such as a name that was changed
    assume: tuple[Node, ...] = ()
    kind: Kind = Kind.ODE  # it and the next five are as in a `Model`
    order: Node | None = None
    delays: tuple[str, ...] = ()
    diffusion: tuple[tuple[Node, ...], ...] = ()
    length: Node | None = None
    noise: tuple[tuple[Node, ...], ...] = ()
    at: int = 0  # where it begins in a manuscript's text
    variants: tuple[int, ...] = ()  # and where systems of other kinds do
    fellows: tuple[int, ...] = ()  # and other systems of its own kind

    @property
    def residuals(self) -> dict[str, Node]:
        """What is zero at an equilibrium."""
        if self.kind is Kind.MAP:
            return {x: Sum((side, Name(x)), ("-",)) for x, side in self.equations.items()}
        return {x: at_present(side) if self.delays else side for x, side in self.equations.items()}

    @property
    def extras(self) -> list[Node]:
        """The formulas that its kind adds to the equations."""
        entries = (entry for row in (*self.diffusion, *self.noise) for entry in row)
        return [node for node in (self.order, *entries, self.length) if node]


@dataclass(frozen=True)
class Manuscript:
    """LaTeX text with its included files written in."""

    text: str
    pieces: tuple[
        tuple[int, str, int], ...
    ]  # where each begins in the text, its file's name, and its line there

    def place(self, at: int) -> tuple[str, int]:
        """The file and the line of a character."""
        start, file, line = max(
            (piece for piece in self.pieces if piece[0] <= at), key=lambda piece: piece[0]
        )
        return file, line + self.text.count("\n", start, at)


@dataclass(frozen=True)
class Source:
    """What one file holds. A reader raises BadInput if it holds no system that can be read."""

    models: tuple[Imported, ...]
    title: str = ""
    refusals: tuple[str, ...] = ()  # for each system left out, FILE:LINE:COLUMN and the cause
    manuscript: Manuscript | None = None  # from which claims can be drafted
