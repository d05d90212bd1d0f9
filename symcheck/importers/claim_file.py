"""Writes the claim file for an imported source."""

from __future__ import annotations

import json
import re
import textwrap
from bisect import bisect
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from symcheck.algebra.writing import listed
from symcheck.claimfile.loading import loads
from symcheck.errors import BadInput, Mistake
from symcheck.importers.drafting.reader import Draft, Reader
from symcheck.importers.drafting.writing import Drafted, scalar
from symcheck.importers.equilibria import DraftPoint, Threshold, equilibria, reproduction_number
from symcheck.importers.latex_tokens import Unreadable
from symcheck.importers.simulator_formulas import ZERO
from symcheck.importers.source import Imported, Manuscript, Source, at_present
from symcheck.language.grammar import parse_formula
from symcheck.language.printing import to_text
from symcheck.language.syntax import Name, Node
from symcheck.language.tokens import LOGICAL_WORDS, shorten
from symcheck.language.trees import written_out
from symcheck.language.vocabulary import WORDS
from symcheck.paper import Domain, Kind

_Claim = dict[str, str]


def compose(source: Source, path: Path) -> str:
    """The text of the claim file. `path` is the source's. Raises BadInput if it would not load."""
    taken = {
        *LOGICAL_WORDS,
        *(n for m in source.models for n in (*m.equations, *m.parameters, *m.definitions)),
    }
    models = _with_own_definitions(source.models, taken)
    head = "\n".join(_head(replace(source, models=models), path))
    try:
        paper = loads(head + "\nclaims: []\n")  # checks sizes before any algebra
    except BadInput as refusal:
        causes = (f"the model does not fit a claim file: {m.message}" for m in refusal.mistakes)
        raise BadInput(Mistake(path, 1, 1, cause) for cause in causes) from None
    found = reproduction_number(paper)
    if source.manuscript and (reader := _read(source.manuscript, models[0], found)):
        if text := _with_drafts(replace(source, models=models), Drafted(reader, source.manuscript), path):
            return text
        if len(reader.sets) == 1 and not models[0].values:  # as from a table
            values = {name: parse_formula(value) for name, value in reader.sets[0].values.items()}
            models = (replace(models[0], values=values), *models[1:])
            head = "\n".join(_head(replace(source, models=models), path))
    declared = set(taken)
    drafts, threshold = equilibria(models[0]), None
    if "R0" not in taken and found:
        taken.add("R0")
        remark = (
            f"R0 is derived, not read: it takes {found.infected} as infected. Compare it with the paper's."
        )
        first = models[0]
        first = replace(
            first, definitions={**first.definitions, "R0": found.R0}, remarks=(*first.remarks, remark)
        )
        head = "\n".join(_head(replace(source, models=(first, *models[1:])), path))
        drafts, threshold = [*[found.P] * (found.P not in drafts), *drafts], found.P
    points = _named(drafts, taken)
    free = next((name for name, point in points.items() if point == threshold), "")
    lines = [head, *_points(points, models, taken), *_claims(models, points, declared, free)]
    return "\n".join(lines) + "\n"


def _read(manuscript: Manuscript, model: Imported, threshold: Threshold | None) -> Reader | None:
    try:
        return Reader(manuscript.text, model, threshold)
    except Unreadable:  # the braces of its prose do not match
        return None


def _with_drafts(source: Source, drafted: Drafted, path: Path) -> str:
    """The file with the manuscript's own statements; empty if it has none. One that is refused is skipped."""
    main, reader = source.models[0], drafted.reader
    while drafted.drafts:
        first = replace(
            main,
            definitions={**main.definitions, **drafted.definitions},
            assume=tuple(dict.fromkeys(reader.assumed)),
        )
        first = replace(first, values={} if reader.sets else main.values)
        others = (replace(model, values={}) if reader.sets else model for model in source.models[1:])
        lines = list(_head(replace(source, models=(first, *others)), path))
        parts = {
            "values": drafted.value_lines(),
            "points": drafted.point_lines(),
            "notation": drafted.notation_lines(),
        }
        lines += [
            line
            for key, some in parts.items()
            if (entries := list(some))
            for line in ("", f"{key}:", *entries)
        ]
        lines += [
            "",
            "# Drafted by a program. Compare each claim with its quote, and then remove its draft line.",
            "claims:",
        ]
        starts = []
        for claim in drafted.claim_lines():
            starts.append(len(lines) + 1)
            lines += [*claim, ""]
        try:
            loads(text := "\n".join(lines))
        except BadInput as refusal:
            blamed = {bisect(starts, mistake.line) - 1: mistake.message for mistake in refusal.mistakes}
            if -1 in blamed and max(blamed) < 0:  # the fault lies in what the claims share
                blamed = dict.fromkeys(range(len(starts)), blamed[-1])
            fresh = {k: cause for k, cause in blamed.items() if k >= 0 and not drafted.drafts[k].skip}
            if not fresh:
                return ""
            for k, cause in fresh.items():
                drafted.drafts[k] = Draft(
                    drafted.drafts[k].sentence, "unread", skip=f"As it was read, it makes no sense: {cause}."
                )
        else:
            return text
    return ""


def _fresh(name: str, taken: set[str]) -> str:
    found, count = name, 1
    while found in taken:
        count += 1
        found = f"{name}_{count}"
    taken.add(found)
    return found


def _with_own_definitions(models: Sequence[Imported], taken: set[str]) -> tuple[Imported, ...]:
    """`define` serves the whole file, so two models cannot each have their own N."""
    seen: set[str] = set()
    result = []
    for model in models:
        new = {name: Name(_fresh(name, taken)) for name in model.definitions if name in seen}
        seen.update(model.definitions)
        equations = {state: written_out(f, new) for state, f in model.equations.items()}
        definitions = {
            new[n].name if n in new else n: written_out(f, new) for n, f in model.definitions.items()
        }
        D, noise = (
            tuple(tuple(written_out(entry, new) for entry in row) for row in rows)
            for rows in (model.diffusion, model.noise)
        )
        result.append(replace(model, equations=equations, definitions=definitions, diffusion=D, noise=noise))
    return tuple(result)


def _comment(text: str, indent: str = "") -> list[str]:
    return [f"{indent}# {line}" for line in textwrap.wrap(shorten(text, 1000), 100)]


def _scalar(text: str) -> str:
    if re.fullmatch(r"[A-Za-z][\w-]*", text, re.ASCII):
        return text
    return json.dumps(shorten(text, 1000), ensure_ascii=False)


def _entries(formulas: Mapping[str, Node], indent: str) -> list[str]:
    return [f"{indent}{name}: {to_text(formula)}" for name, formula in formulas.items()]


def _head(source: Source, path: Path) -> Iterator[str]:
    yield from _comment(f"Read from {path.name} by symcheck new. Compare the equations with the original.")
    for refusal in source.refusals:
        yield from _comment("Left out: " + refusal.replace(str(path), path.name, 1))
    yield "symcheck: 1"
    if source.title.strip():
        yield from ("", "paper:", f"  title: {_scalar(source.title)}")
    if len(source.models) == 1:
        yield from ("", "model:", *_model(source.models[0], "  "))
    else:
        yield from ("", "models:", "  # The first is the default. A claim about another says model: NAME.")
        for model in source.models:
            yield from (f"  {_scalar(model.name)}:", *_model(model, "    "))
    if any(model.definitions for model in source.models):
        yield from ("", "define:")
        for model in source.models:
            yield from _entries(model.definitions, "  ")
    if any(model.values for model in source.models):
        yield from ("", "values:")
        for model in (model for model in source.models if model.values):
            yield from (f"  {_values_name(model, source.models)}:", *_entries(model.values, "    "))


def _values_name(model: Imported, models: Sequence[Imported]) -> str:
    return "source" if len(models) == 1 else _scalar(model.name)


def _model(model: Imported, indent: str) -> Iterator[str]:
    for remark in (*[f"From {model.origin}."] * bool(model.origin), *model.remarks):
        yield from _comment(remark, indent)
    yield f"{indent}equations:"
    yield from _entries(model.equations, indent + "  ")
    yield from (indent + line for line in kind_lines(model))
    parameters = {name: domain for name, domain in model.parameters.items() if name not in model.delays}
    if set(parameters.values()) == {Domain.POSITIVE}:
        names = textwrap.fill(", ".join(parameters), 90, break_long_words=False)
        names = names.replace("\n", f"\n{indent}  ")
        yield f"{indent}parameters: [{names}]  # all positive"
    elif parameters:
        yield f"{indent}parameters:"
        yield from (f"{indent}  {name}: {domain}" for name, domain in parameters.items())
    if model.assume:
        yield from (f"{indent}assume:", *(f"{indent}  - {scalar(to_text(node))}" for node in model.assume))
    yield f"{indent}states: {model.states}" + "  # or real" * (model.states != Domain.REAL)


def kind_lines(model: Imported) -> Iterator[str]:
    """The keys that say what the equations mean."""
    if model.kind is Kind.MAP:
        yield "time: discrete"
    if model.order:
        yield f"order: {to_text(model.order)}"
    if model.delays:
        yield f"delays: [{', '.join(model.delays)}]"
    for key, rows in (("diffusion", model.diffusion), ("noise", model.noise)):
        cells = [(i, j) for i, row in enumerate(rows) for j, entry in enumerate(row) if entry != ZERO]
        is_apart = len({i for i, _ in cells}) == len({j for _, j in cells}) == len(cells)
        if cells and (is_apart if key == "noise" else all(i == j for i, j in cells)):
            yield f"{key}:"
            yield from _entries({[*model.equations][i]: rows[i][j] for i, j in cells}, "  ")
        elif rows:
            yield f"{key}:"
            yield from (f"  - [{', '.join(_cell(entry) for entry in row)}]" for row in rows)
    if model.length:
        yield f"length: {to_text(model.length)}"


def _cell(node: Node) -> str:
    return json.dumps(text) if "," in (text := to_text(node)) else text


def _named(points: Sequence[DraftPoint], taken: set[str]) -> dict[str, DraftPoint]:
    """E0 for the origin or the first on the boundary, then E1, E2, ..., and Es for the interior."""
    free = (c for c in "EPQ" if not any(re.fullmatch(rf"{c}(\d+|s)", name) for name in taken))
    letter = next(free, "Eq")
    inner = [point for point in points if "0" not in point]
    return {
        _fresh(letter + ("s" if inner == [point] else str(k)), taken): point for k, point in enumerate(points)
    }


def _points(points: Mapping[str, DraftPoint], models: Sequence[Imported], taken: set[str]) -> Iterator[str]:
    if not points:
        return
    yield from ("", "points:")
    if len(models) > 1:
        yield from _comment(f"Equilibria of {models[0].name}.", "  ")
    for name, point in points.items():
        suffix = name.lstrip("EPQq")
        states = models[0].equations
        joint = "_" * any(state[-1].isdigit() or state + suffix in taken for state in states)
        entries = [
            formula or _fresh(state + joint + suffix, taken)
            for state, formula in zip(states, point, strict=True)
        ]
        if None in point:
            yield from (f"  {name}:", f"    solve: {listed(entries)}")
        else:
            yield f"  {name}: {listed(entries)}"


def _claims(
    models: Sequence[Imported], points: Mapping[str, DraftPoint], declared: set[str], free: str
) -> Iterator[str]:
    """`free` is the disease-free point, if R0 is defined."""
    model = models[0]
    live = [
        {"id": f"{n}-equilibrium", "claim": f"equilibrium({n})"} for n, p in points.items() if None not in p
    ]
    if not live or "equilibrium" in declared:
        state = min(model.equations, key=lambda name: len(to_text(model.equations[name])))
        live = [{"id": "equation", "claim": f"field()[{[*model.equations].index(state) + 1}] == "}]
        live[0]["claim"] += to_text(at_present(model.equations[state]))
    yield from ("", "claims:")
    for claim in live:
        yield from _claim(claim, "  ")
    yield from ("", "  # Patterns for the paper's claims; they need not be true. Remove the '# ' and edit.")
    by_r0 = [
        {"id": "threshold", "claim": f"stable({free}) iff R0 < 1"},
        {"id": "elimination", "given": "R0 < 1", "claim": f"globally_stable({free})"},
        {"id": "persistence", "given": "R0 > 1", "claim": "uniformly_persistent()"},
    ]
    for claim in (*by_r0 * bool(free), *_examples(model, points, _values_name(model, models))):
        words = re.findall(r"(\w+)\(", claim["claim"])
        # A declared name would hide the word.
        if declared.isdisjoint(words) and all(model.kind in WORDS[word].kinds for word in words):
            yield from _claim(claim, "  # ")


def _claim(claim: _Claim, indent: str) -> list[str]:
    return [f"{indent}{'  ' if k else '- '}{key}: {value}" for k, (key, value) in enumerate(claim.items())]


def _of_the_kind(model: Imported, points: Sequence[str], numbers: _Claim) -> Iterator[_Claim]:
    x, p = next(iter(model.equations)), next(reversed(list(model.parameters)), None)
    if model.kind is Kind.NOISE:
        yield {"id": "ito", "role": "step", "given": f"{x} > 1", "claim": f"generator(log({x})) < 0"}
    for P in points[-1:]:
        if model.kind is Kind.MAP and p:
            yield {"id": "flip", **numbers, "claim": f"flip({P}, {p} ~= 0.50)"}
        if model.kind is Kind.FRACTIONAL:
            yield {"id": "critical-order", **numbers, "claim": f"critical_order({P}) ~= 0.50"}
        for tau in model.delays[:1]:
            yield {"id": "critical-delay", **numbers, "claim": f"critical_delay({P}, {tau}) ~= 0.50"}
        if model.kind is Kind.DIFFUSION:
            yield {"id": "turing", **numbers, "claim": f"turing({P})"}


def _examples(model: Imported, points: Mapping[str, DraftPoint], values: str) -> Iterator[_Claim]:
    states = list(model.equations)
    p = next(reversed(list(model.parameters)), None)
    condition = f" iff {p} > 1" if p else ""
    numbers = {"values": values} if model.values else {}
    if p and not numbers:
        numbers = {"values": "{" + ", ".join(f"{name}: 1" for name in model.parameters) + "}"}
    if model.states != Domain.REAL:
        yield {"id": "positivity", "claim": "nonnegative()"}
    yield {"id": "boundedness", "where": "Theorem 1", "claim": "bounded()"}
    yield from _of_the_kind(model, [*points], numbers)
    yield {"id": "estimate", "role": "step", "given": f"{states[0]} > 1", "claim": f"dot({states[0]}) < 0"}
    if points:
        *boundary, last = points
        edge = boundary[-1] if boundary else last
        yield {"id": "all-equilibria", "claim": f"only_equilibria({', '.join(points)})"}
        yield {"id": "existence", "claim": f"exists({last}){condition}"}
        yield {"id": "local-stability", "claim": f"stable({edge}){condition}"}
        yield {
            "id": "global-stability",
            **({"given": f"{p} > 1"} if p else {}),
            "claim": f"globally_stable({edge})",
        }
        if p:
            yield {"id": "transcritical", "claim": f"transcritical({edge}, {p} == 1)"}
        if p and len(states) > 1:
            yield {"id": "hopf", **numbers, "claim": f"hopf({last}, {p} ~= 0.50)"}
        yield {"id": "coordinates", **numbers, "claim": f"{last} ~= {listed(['0.50'] * len(states))}"}
    start = listed([to_text(x) for x in model.start] or ["1"] * len(states))
    yield {
        "id": "figure",
        **numbers,
        "start": start,
        "claim": f"converges({[*points][-1]})" if points else "bounded()",
    }
