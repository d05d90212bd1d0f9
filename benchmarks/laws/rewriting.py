"""The same claim in other coordinates, in other units, or with its definitions written out.

Each class has a method `value`, which gives a formula in the new model's terms that equals the old one.
`point` gives the new coordinates of what was a state vector.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random

from symcheck.language.syntax import Call, Comparison, Index, Name, Node, Number, Product, Vector, children
from symcheck.language.trees import entries_of, whole_number, with_children, written_out
from symcheck.language.vocabulary import Gives, Takes
from symcheck.paper import Kind, Question
from symcheck.semantics.mentions import entries, printed_number, unfolded

from .reading import (
    calls_of,
    gives,
    points_taken,
    rank,
    refuse_rescaling,
    roles,
    selects_instance,
    with_formulas,
)
from .trials import Subject, Trial, Unfit, flipped

DECADES = 6


def scaled(node: Node, decades: int) -> Node:
    """Times a power of ten. A written zero stays one, since it marks a face."""
    if isinstance(node, Vector):
        return Vector(tuple(scaled(entry, decades) for entry in node.entries))
    if not decades or (isinstance(node, Number) and not node.value):
        return node
    # In digits, as 2*10^6 would read as a printed number.
    return Product((node, Number(str(10 ** abs(decades)))), ("*" if decades > 0 else "/",))


@dataclass(frozen=True)
class Reordering:
    question: Question
    order: Sequence[int]  # the old position of each new coordinate, from 0

    def applied(self) -> Question:
        new = with_formulas(self.question, self.value, self.point)
        equations, D, G = list(new.model.equations.items()), new.model.diffusion, new.model.noise
        model = replace(
            new.model,
            equations=dict(equations[i] for i in self.order),
            diffusion=D and tuple(tuple(D[i][j] for j in self.order) for i in self.order),
            noise=G and tuple(G[i] for i in self.order),
        )
        return replace(new, model=model)

    def follows_states(self, node: Node) -> bool:
        """Whether its entries move with the equations."""
        if isinstance(node, Name):
            definitions = self.question.definitions
            return node.name in self.question.points or (
                node.name in definitions and self.follows_states(definitions[node.name])
            )
        return isinstance(node, Call) and gives(node) in (Gives.STATE_VECTOR, Gives.STATE_MATRIX)

    def value(self, node: Node) -> Node:
        back = [self.order.index(i) for i in range(len(self.order))]
        match node:
            case Name(name) if name in self.question.definitions:
                return node
            case Name() | Call() if self.follows_states(node):
                return _permuted(self.point(node), back, rank(self.question, node))
            case Index(base, indices) if self.follows_states(base) and len(indices) == rank(
                self.question, base
            ):
                return Index(self.point(base), tuple(back[i - 1] + 1 for i in indices))
            case Comparison(operands) if any(map(self.follows_states, operands)):
                return with_children(node, tuple(map(self.point, operands)))
            case Call():
                return self.call(node)
        return with_children(node, tuple(map(self.value, children(node))))

    def call(self, call: Call) -> Call:
        def argument(kind: Takes, node: Node) -> Node:
            similar = kind is Takes.SQUARE and self.follows_states(node)
            return self.point(node) if similar or kind in (Takes.POINT, Takes.DIRECTION) else self.value(node)

        return Call(call.word, tuple(argument(*role) for role in roles(self.question, call)))

    def point(self, node: Node) -> Node:
        if isinstance(node, Name) and node.name in self.question.definitions:
            return self.point(self.question.definitions[node.name])
        if self.follows_states(node):
            return self.call(node) if isinstance(node, Call) else node
        return _permuted(self.value(node), self.order, rank(self.question, node))


def _permuted(node: Node, order: Sequence[int], depth: int) -> Node:
    def entry(i: int) -> Node:
        if isinstance(node, Index):
            return Index(node.base, (*node.indices, i + 1))
        return node.entries[i] if isinstance(node, Vector) else Index(node, (i + 1,))

    return Vector(tuple(_permuted(entry(i), order, depth - 1) for i in order)) if depth else node


@dataclass(frozen=True)
class Units:
    """Each new state is the old one times 10^size, and each rate is 10^speed times as great."""

    question: Question
    size: int = 0
    speed: int = 0

    def applied(self) -> Question:
        new = with_formulas(self.question, self.value, self.point)
        equations = {x: scaled(f, self.size + self.speed) for x, f in new.model.equations.items()}
        D = tuple(tuple(scaled(d, self.speed) for d in row) for row in new.model.diffusion)
        G = tuple(tuple(scaled(g, self.size + self.speed // 2) for g in row) for row in new.model.noise)
        return replace(new, model=replace(new.model, equations=equations, diffusion=D, noise=G))

    def is_sized(self, node: Node) -> bool:
        """Whether it is the name of a state, a point or an unknown."""
        points = self.question.points
        return isinstance(node, Name) and (
            node.name in self.question.model.equations
            or node.name in points
            or any(node.name in P.unknowns for P in points.values())
        )

    def value(self, node: Node) -> Node:
        match node:
            case Name():
                return scaled(node, -self.size * self.is_sized(node))
            case Index(base) if self.is_sized(base):
                return scaled(node, -self.size)
            case Comparison(operands, how) if "~=" not in how and any(map(self.is_sized, operands)):
                return with_children(node, tuple(map(self.point, operands)))
            case Call():
                return self.call(node)
        return with_children(node, tuple(map(self.value, children(node))))

    def point(self, node: Node) -> Node:
        if self.is_sized(node):
            return node
        if self.size and isinstance(node, Vector):
            return Vector(tuple(map(self.point, node.entries)))
        if self.size and isinstance(node, Name) and node.name in self.question.definitions:
            return self.point(self.question.definitions[node.name])
        return scaled(self.value(node), self.size)

    def argument(self, kind: Takes, node: Node) -> Node:
        match kind:
            case Takes.POINT:
                return self.point(node)
            case Takes.STATE | Takes.STATES | Takes.VARIABLE | Takes.INDETERMINATE:
                return node
            case Takes.TERMS:
                return scaled(self.value(node), self.size + self.speed)
            case Takes.CRITICAL | Takes.REPLACEMENT:
                name, formula = children(node)
                return with_children(
                    node, (name, (self.point if self.is_sized(name) else self.value)(formula))
                )
        return self.value(node)

    def call(self, call: Call) -> Node:
        size, speed, taken = self.size, self.speed, roles(self.question, call)
        first, *rest = [self.argument(*role) for role in taken] or [call]
        new = Call(call.word, (first, *rest)) if taken else call
        match call.word:
            case "diff" if self.is_sized(rest[0]):
                return scaled(new, size * (whole_number(rest[1]) if rest[1:] else 1))
            case "charpoly" | "eigenvalues" | "eigenvalue" if speed and taken[0][0] is Takes.POINT:
                return Call(call.word, (scaled(Call("jacobian", (first,)), -speed), *rest))
            case "at_time":
                return Call(call.word, (first, scaled(rest[0], -speed)))
            case "field" | "jacobian" | "d2f" | "d3f":
                order = ("field", "jacobian", "d2f", "d3f").index(call.word)
                return scaled(new, size * (order - 1) - speed)
            case "past":
                return scaled(Call(call.word, (first, scaled(rest[0], -speed))), -size)
            case "characteristic":
                n = len(self.question.model.equations)
                return scaled(Call(call.word, (first, scaled(rest[0], speed))), -n * speed)
            case "dot" | "generator" | "dispersion" | "lyapunov_exponent":
                return scaled(new, -speed)
            case "time" | "period":
                return scaled(new, speed)
        return new


def _same(subject: Subject, label: str, variant: Question) -> Trial:
    return Trial({"original": subject.question, label: variant}, flipped)


def reordered(subject: Subject, rng: Random) -> Iterator[Trial]:
    """No verdict flips when the states are reordered."""
    old = list(range(len(subject.question.model.equations)))
    if len(old) > 1:
        while (order := rng.sample(old, len(old))) == old:
            pass
        yield _same(subject, "reordered", Reordering(subject.question, order).applied())


def definitions_written_out(subject: Subject, rng: Random) -> Iterator[Trial]:
    """No verdict flips when definitions, and points given by formulas, are written out."""
    question = subject.question
    names = {**question.definitions, **{n: P.coordinates for n, P in question.points.items() if not P.solved}}
    for other in question.other_models.values():
        if not names.keys().isdisjoint({other.name, "t", "time", *other.equations, *other.parameters}):
            refuse_rescaling(question)

    def value(node: Node) -> Node:
        return written_out(node, names)

    if names:
        yield _same(subject, "written-out", with_formulas(question, value, value))


def _has_printed_point(question: Question) -> bool:
    """Whether a point stands for whatever agrees with its digits, which have no other unit."""
    for call in calls_of(question):
        for point in points_taken(question, [call]):
            numbers = [printed_number(entry) for entry in entries(question, point)]
            if call.word == "converges" and (question.tolerance or any(n and n.value for n in numbers)):
                return True
            if any(n and n.has_decimals for n in numbers) and all(numbers):
                return True
    return selects_instance(question)


def state_units(subject: Subject, rng: Random) -> Iterator[Trial]:
    """No verdict flips when the unit of the states changes by 1e6."""
    question = subject.question
    refuse_rescaling(question)
    if _has_printed_point(question):
        raise Unfit("a point is printed")
    for P in question.points.values():
        if not {Name(u) for u in P.unknowns} <= {unfolded(question, c) for c in entries_of(P.coordinates)}:
            raise Unfit("an unknown is no coordinate")
    for size in rng.sample((DECADES, -DECADES), 2):
        yield _same(subject, f"states-times-1e{size}", Units(question, size=size).applied())


def time_units(subject: Subject, rng: Random) -> Iterator[Trial]:
    """No verdict flips when the unit of time changes by 1e6."""
    refuse_rescaling(subject.question)
    if subject.question.model.kind is Kind.MAP:
        raise Unfit("a map has no unit of time")
    for speed in rng.sample((DECADES, -DECADES), 2):
        yield _same(subject, f"rates-times-1e{speed}", Units(subject.question, speed=speed).applied())
