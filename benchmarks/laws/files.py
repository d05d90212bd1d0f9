"""Questions as claim files. Every variant is read back from one, so it is a claim that a user could write."""

import io
import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ruamel.yaml import YAML

from symcheck import BadInput
from symcheck.claimfile import loads
from symcheck.language.grammar import parse_formula
from symcheck.language.printing import to_text
from symcheck.language.syntax import Name, Node, Number, Product, Vector
from symcheck.language.trees import entries_of
from symcheck.paper import Aim, Domain, Kind, Model, Point, Question

from .trials import Unfit

Data = dict[str, Any]


def reread(question: Question) -> Question:
    """As the parser gives it: checked, and without the declarations that it does not reach."""
    try:
        (claim,) = loads(json.dumps(_file({"claim": question}, {}), ensure_ascii=False)).claims
    except BadInput as refusal:
        raise Unfit("the language refuses the variant") from refusal
    assert claim.question
    return replace(claim.question, aim=Aim.VERDICT)


def claim_file(questions: Mapping[str, Question], notes: Mapping[str, str]) -> str:
    yaml, text = YAML(), io.StringIO()
    yaml.width = 100_000
    yaml.dump(_file(questions, notes), text)
    return text.getvalue()


def _file(questions: Mapping[str, Question], notes: Mapping[str, str]) -> Data:
    """The first to declare a name does so for the file, and a claim that differs has its own."""
    models: Data = {}
    shared: Data = {"symbols": {}, "points": {}, "define": {}}
    claims = []
    for label, question in questions.items():
        model = _model(question.model)
        # Equal mappings may differ in their order, which is that of the coordinates.
        name = next((n for n in models if repr(models[n]) == repr(model)), f"model_{len(models) + 1}")
        models |= {name: model} | {n: _model(other) for n, other in question.other_models.items()}
        own = {
            key: {n: entry for n, entry in table.items() if shared[key].setdefault(n, entry) != entry}
            for key, table in _declarations(question).items()
        }
        own["points"] = {n: _point(question.points[n], question.definitions) for n in own["points"]}
        claims.append(
            _filled({"id": label, "model": name, **own, **_claim(question), "note": notes.get(label)})
        )
    return _filled({"symcheck": 1, "models": models, **shared, "claims": claims})


def _filled(data: Data) -> Data:
    return {key: entry for key, entry in data.items() if entry}


def _texts(nodes: Iterable[Node]) -> str | list[str]:
    texts = [to_text(node) for node in nodes]
    return texts[0] if len(texts) == 1 else texts


def _table(nodes: Mapping[str, Node]) -> Data:
    return {name: to_text(node) for name, node in nodes.items()}


def _domains(domains: Mapping[str, Domain]) -> Data | list[str]:
    if set(domains.values()) == {Domain.POSITIVE}:
        return list(domains)
    return {name: domain.value for name, domain in domains.items()}


def _model(model: Model) -> Data:
    bounds = [parse_formula(f"0 < {to_text(model.order)} <= 1")] if model.order else []  # they come with it
    return _filled(
        {
            "time": model.kind is Kind.MAP and "discrete",
            "order": model.order and to_text(model.order),
            "delays": list(model.delays),
            "diffusion": [[*map(to_text, row)] for row in model.diffusion],
            "length": model.length and to_text(model.length),
            "noise": [[*map(to_text, row)] for row in model.noise],
            "equations": _table(model.equations),
            "parameters": _domains({p: d for p, d in model.parameters.items() if p not in model.delays}),
            "states": model.states is Domain.REAL and "real",
            "assume": _texts(node for node in model.assume if node not in bounds),
        }
    )


def _point(point: Point, hidden: Iterable[str] = ()) -> str | Data:
    """In a claim's own `solve`, a bare name would hide the file's definition."""
    if not point.solved:
        return to_text(point.coordinates)
    entries = tuple(
        Product((Number("1"), entry), ("*",)) if isinstance(entry, Name) and entry.name in hidden else entry
        for entry in entries_of(point.coordinates)
    )
    shape = Vector(entries) if isinstance(point.coordinates, Vector) else entries[0]
    return _filled({"solve": to_text(shape), "given": _texts(point.given)})


def _declarations(question: Question) -> Data:
    return {
        "symbols": {name: domain.value for name, domain in question.symbols.items()},
        "points": {name: _point(point) for name, point in question.points.items()},
        "define": _table(question.definitions),
    }


def _claim(question: Question) -> Data:
    starts = question.starts
    if len(starts) > 1 and len(question.model.equations) == 1:
        starts = tuple(s if isinstance(s, Name) else Vector(entries_of(s)) for s in starts)
    return {
        "values": _table(question.values),
        "vary": {name: _texts(ends) for name, ends in question.vary.items()},
        "start": _texts(starts),
        "tolerance": question.tolerance and str(question.tolerance),
        "given": _texts(question.given),
        "claim": _texts(question.statements),
    }
