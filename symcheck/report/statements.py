"""Parts of a question restated as formulas that stand on their own."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import TypeGuard

from symcheck.language.syntax import Comparison, Name, Negative, Node, Number, Sum, Vector
from symcheck.paper import Claim, Domain, Model, Paper, Question
from symcheck.report.equations import left_side


def equalities(values: Mapping[str, Node]) -> list[Node]:
    return [Comparison((Name(name), value), ("==",)) for name, value in values.items()]


def equations(model: Model) -> list[Node]:
    """One for each entry of the model that a reading can change."""
    matrices = {"diffusion": model.diffusion, "noise": model.noise}
    return [
        *(Comparison((left_side(model, x), right), ("==",)) for x, right in model.equations.items()),
        *equalities({key: Vector(tuple(map(Vector, rows))) for key, rows in matrices.items() if rows}),
        *equalities({"length": model.length} if model.length else {}),
    ]


def intervals(question: Question) -> list[Node]:
    return [Comparison((low, Name(name), high), ("<", "<")) for name, (low, high) in question.vary.items()]


def tolerance(size: Fraction) -> Node:
    return Number(str(Decimal(size.numerator) / size.denominator))


def by_domain(domains: Mapping[str, Domain]) -> dict[Domain, list[Node]]:
    groups: dict[Domain, list[Node]] = {}
    for name, domain in domains.items():
        groups.setdefault(domain, []).append(Name(name))
    return groups


def own_values(claim: Claim, paper: Paper) -> list[Node]:
    """The claim's values, without those that its named set gives anyway."""
    named = paper.values.get(claim.values_name, {})
    values = claim.question.values if claim.question else {}
    return equalities({name: value for name, value in values.items() if named.get(name) != value})


def notation(question: Question, paper: Paper) -> tuple[Question, list[str]]:
    """The question with only its own points and definitions, and the names of those that are the file's."""
    points = {name: point for name, point in question.points.items() if paper.points.get(name) != point}
    definitions = {k: node for k, node in question.definitions.items() if paper.definitions.get(k) != node}
    shared = [
        name for name in (*question.points, *question.definitions) if name not in {*points, *definitions}
    ]
    return replace(question, points=points, definitions=definitions), shared


def changes(claim: Claim, reading: str) -> list[Node]:
    """What the reading says and the paper as printed does not."""
    if claim.question is None or reading not in claim.readings:
        return []
    printed: dict[str, list[Node]] = {}
    for part in _parts(claim.question):
        printed.setdefault(_subject(part), []).append(part)
    parts = _parts(claim.readings[reading].question)
    return [part for part in parts if part not in printed.get(_subject(part), ())]


def _subject(part: Node) -> str:
    """The name on the left, if any. It tells most parts apart at less cost than a hash of the tree."""
    return left.name if isinstance(part, Comparison) and isinstance(left := part.operands[0], Name) else ""


def _parts(question: Question) -> list[Node]:
    models = (question.model, *question.other_models.values())
    domains = {**question.model.parameters, **question.symbols}
    return [
        *(part for model in models for part in (*equations(model), *model.assume)),
        *(
            Comparison((Name(name), Number("0")), (">" if domain == Domain.POSITIVE else ">=",))
            for name, domain in domains.items()
            if domain != Domain.REAL
        ),
        *equalities(question.values),
        *intervals(question),
        *equalities({name: point.coordinates for name, point in question.points.items()}),
        *(condition for point in question.points.values() for condition in point.given),
        *equalities(question.definitions),
        *question.given,
        *question.statements,
    ]


def edits(claim: Claim, reading: str) -> list[tuple[Node, list[Node], list[Node]]]:
    """For each sum that the reading changes: its left side, the terms that go, and those that come."""
    printed = (
        {p.operands[0]: p.operands[1] for p in _parts(claim.question) if _is_equation(p)}
        if claim.question
        else {}
    )
    found = []
    for change in changes(claim, reading):
        if _is_equation(change) and (old := printed.get(change.operands[0])):
            before, after = _terms(old), _terms(change.operands[1])
            if set(before) & set(after):
                found.append(
                    (
                        change.operands[0],
                        [t for t in before if t not in after],
                        [t for t in after if t not in before],
                    )
                )
    return found


def _is_equation(node: Node) -> TypeGuard[Comparison]:
    return isinstance(node, Comparison) and node.operators == ("==",)


def _terms(node: Node) -> list[Node]:
    if not isinstance(node, Sum):
        return [node]
    return [
        Negative(term) if sign == "-" else term
        for sign, term in zip(("+", *node.operators), node.operands, strict=True)
    ]
