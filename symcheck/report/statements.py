"""Parts of a question restated as formulas that stand on their own."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from symcheck.language.syntax import Call, Comparison, Name, Node, Number
from symcheck.paper import Claim, Domain, Model, Paper, Question


def equalities(values: Mapping[str, Node]) -> list[Node]:
    return [Comparison((Name(name), value), ("==",)) for name, value in values.items()]


def equations(model: Model) -> list[Node]:
    return [Comparison((Call("dot", (Name(x),)), right), ("==",)) for x, right in model.equations.items()]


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
