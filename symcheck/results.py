"""The outcome of an audit, and its form as plain JSON data."""

from __future__ import annotations

import dataclasses
import functools
import types
import typing
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Context, Decimal
from enum import Enum
from typing import Any

from symcheck.finding import Basis, Finding, Verdict
from symcheck.language.printing import to_text
from symcheck.language.syntax import Node
from symcheck.paper import Claim, Kind, Model, Paper, Point, Question

FORMAT = 1

_KEYS = {"excepted": "except"}  # fields whose key in the JSON is no Python name
_FIELDS = {key: name for name, key in _KEYS.items()}
_PLAIN = (str, int, float, bool, types.NoneType)


def meets(finding: Finding, expect: Sequence[str]) -> bool:
    """Whether the finding is one of those in `expect`. An empty `expect` accepts any."""
    if not expect or finding.verdict is Verdict.SKIPPED or finding.verdict.value in expect:
        return True
    return "proved" in expect and finding.verdict is Verdict.CONFIRMED and finding.basis is Basis.EXACT


@dataclass(frozen=True)
class Result:
    """A claim, the finding on it as printed, and the finding under each reading that changes it."""

    claim: Claim
    finding: Finding
    readings: Mapping[str, Finding] = field(default_factory=dict)

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def verdict(self) -> Verdict:
        return self.finding.verdict

    @property
    def unexpected_readings(self) -> tuple[str, ...]:
        """The names of the readings whose finding misses that reading's own `expect`."""
        return tuple(
            name
            for name, reading in self.claim.readings.items()
            if name in self.readings and not meets(self.readings[name], reading.expect)
        )

    @property
    def as_expected(self) -> bool:
        return meets(self.finding, self.claim.expect) and not self.unexpected_readings

    def __repr__(self) -> str:
        basis = f" ({self.finding.basis})" if self.finding.basis else ""
        return f"<Result {self.id!r}: {self.verdict}{basis}>"

    def _repr_html_(self) -> str:
        return _displayed(self)


@dataclass(frozen=True)
class Audit:
    """The results on one paper, in the file's order. `audit["thm2"]` is the result with that id."""

    paper: Paper
    results: tuple[Result, ...]
    seed: int
    version: str
    quick: bool = False  # repairs and plots were left out

    def __getitem__(self, claim_id: str) -> Result:
        for result in self.results:
            if result.id == claim_id:
                return result
        raise KeyError(claim_id)

    def __contains__(self, claim_id: object) -> bool:
        return any(result.id == claim_id for result in self.results)

    def __iter__(self) -> typing.Iterator[Result]:
        return iter(self.results)

    @property
    def as_expected(self) -> bool:
        return all(result.as_expected for result in self.results)

    @property
    def counts(self) -> dict[Verdict, int]:
        """The number of claims with each verdict, zeros included."""
        return {verdict: sum(result.verdict is verdict for result in self.results) for verdict in Verdict}

    @property
    def partial(self) -> bool:
        """Whether some of the paper's claims were left out of this audit."""
        return len(self.results) < len(self.paper.claims)

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {verdict}" for verdict, count in self.counts.items() if count)
        return f"<Audit of {self.paper.path.name!r}: {counts or 'no claims'}>"

    def _repr_html_(self) -> str:
        return _displayed(self)


def _displayed(outcome: Result | Audit) -> str:
    # The report imports this module, so it is loaded only once a notebook asks for it.
    from symcheck.report.notebook import displayed

    return displayed(outcome)


def finding_to_data(finding: Finding) -> dict[str, Any]:
    return {_KEYS.get(name, name): _to_data(getattr(finding, name)) for name in _field_types(Finding)}


def finding_from_data(data: Mapping[str, Any]) -> Finding:
    """Rebuild a finding. Unknown keys are ignored, and missing ones take their defaults."""
    finding: Finding = _from_data(Finding, {_FIELDS.get(key, key): entry for key, entry in data.items()})
    return finding


def audit_to_data(audit: Audit) -> dict[str, Any]:
    """The content of STEM.json. Nothing in it depends on the time, the machine or the folder."""
    paper, texts = audit.paper, _Texts()
    return {
        "symcheck": FORMAT,
        "version": audit.version,
        "seed": audit.seed,
        "file": paper.path.name,
        "sha256": paper.digest,
        "paper": {
            "title": paper.title,
            "authors": list(paper.authors),
            "year": paper.year,
            "venue": paper.venue,
            "doi": paper.doi,
        },
        "partial": audit.partial,
        **({"quick": True} if audit.quick else {}),
        "as_expected": audit.as_expected,
        "counts": {verdict.value: count for verdict, count in audit.counts.items()},
        "claims": [_result_to_data(result, texts) for result in audit.results],
    }


def _result_to_data(result: Result, texts: _Texts) -> dict[str, Any]:
    claim = result.claim
    return {
        "id": claim.id,
        **finding_to_data(result.finding),
        "readings": {name: finding.verdict.value for name, finding in result.readings.items()},
        "reading_findings": {name: finding_to_data(finding) for name, finding in result.readings.items()},
        "expect": list(claim.expect),
        "as_expected": result.as_expected,
        "where": claim.where,
        "says": claim.says,
        "role": claim.role,
        "doubt": claim.doubt,
        "quote": claim.quote,
        "source": _source_to_data(claim.source),
        "draft": claim.draft,
        "uses": list(claim.uses),
        "question": question_to_data(claim.question, texts) if claim.question else None,
        "reading_questions": {
            name: question_to_data(claim.readings[name].question, texts)
            for name, finding in result.readings.items()
            if name in claim.readings
            and (finding.witness or finding.certificate or finding.verdict is Verdict.CONTRADICTED)
        },
    }


def _source_to_data(source: str) -> dict[str, Any] | None:
    file, _, line = source.rpartition(":")
    return {"file": file, "line": int(line)} if source else None


def question_to_data(question: Question, texts: _Texts | None = None) -> dict[str, Any]:
    """A whole claim file that asks this one question, so that the usual parser can read it back."""
    texts = texts or _Texts()
    models = {question.model.name: question.model, **question.other_models}
    claim = {
        "id": "question",
        "claim": texts.listed(question.statements),
        "given": texts.listed(question.given),
        "symbols": {name: domain.value for name, domain in question.symbols.items()},
        "points": {name: _point_to_data(point, texts) for name, point in question.points.items()},
        "define": texts.named(question.definitions),
        "set": texts.named(question.values),
        "vary": {name: texts.listed(ends) for name, ends in question.vary.items()},
        "start": texts.listed(question.starts),
    }
    if (size := question.tolerance) is not None:
        digits = Context(prec=size.numerator.bit_length() + size.denominator.bit_length())
        claim["tolerance"] = f"{digits.divide(Decimal(size.numerator), size.denominator):f}"
    return {
        "symcheck": FORMAT,
        "models": {name or "model": _model_to_data(model, texts) for name, model in models.items()},
        "claims": [_filled(claim)],
    }


def _model_to_data(model: Model, texts: _Texts) -> dict[str, Any]:
    return _filled(
        {
            "equations": texts.named(model.equations),
            "parameters": {name: d.value for name, d in model.parameters.items() if name not in model.delays},
            "states": model.states.value,
            "assume": texts.listed(model.assume),
            "time": model.kind is Kind.MAP and "discrete",
            "order": model.order and texts.of(model.order),
            "delays": list(model.delays),
            "diffusion": [texts.listed(row) for row in model.diffusion],
            "length": model.length and texts.of(model.length),
            "noise": [texts.listed(row) for row in model.noise],
        }
    )


def _point_to_data(point: Point, texts: _Texts) -> Any:
    text = texts.of(point.coordinates)
    return _filled({"solve": text, "given": texts.listed(point.given)}) if point.solved else text


class _Texts:
    """Claims share most of their formulas, so each of those is printed once."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[Node, str]] = {}  # holding the node keeps its id from reuse

    def of(self, node: Node) -> str:
        if id(node) not in self._known:
            self._known[id(node)] = node, to_text(node)
        return self._known[id(node)][1]

    def listed(self, nodes: Sequence[Node]) -> list[str]:
        return [self.of(node) for node in nodes]

    def named(self, nodes: Mapping[str, Node]) -> dict[str, str]:
        return {name: self.of(node) for name, node in nodes.items()}


def _filled(data: Mapping[str, Any]) -> dict[str, Any]:
    return {key: entry for key, entry in data.items() if entry}


def _to_data(value: Any) -> Any:
    if type(value) in _PLAIN:
        return value
    if isinstance(value, Enum):
        return value.value
    if dataclasses.is_dataclass(value):
        return {each.name: _to_data(getattr(value, each.name)) for each in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {key: _to_data(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list):
        return [_to_data(entry) for entry in value]
    return value


@functools.cache
def _field_types(kind: Any) -> dict[str, Any]:
    hints = typing.get_type_hints(kind)
    return {each.name: hints[each.name] for each in dataclasses.fields(kind)}


def _from_data(kind: Any, data: Any) -> Any:
    if kind in _PLAIN:
        return data
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        others = [each for each in arguments if each is not types.NoneType]
        return _from_data(others[0], data) if data is not None and len(others) == 1 else data
    if origin in (Mapping, dict):
        return {key: _from_data(arguments[1], entry) for key, entry in data.items()}
    if origin is tuple:
        kinds = [arguments[0]] * len(data) if arguments[-1] is Ellipsis else arguments
        return tuple(_from_data(each, entry) for each, entry in zip(kinds, data, strict=True))
    if isinstance(kind, type) and issubclass(kind, Enum):
        return kind(data)
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        fields = _field_types(kind)
        return kind(**{name: _from_data(each, data[name]) for name, each in fields.items() if name in data})
    return data
