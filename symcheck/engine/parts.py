"""A claim as the parts that must each hold alone, and one finding from theirs."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from symcheck.engine.evidence import PROVED
from symcheck.engine.pictures import sketches_of, with_sketches
from symcheck.engine.second_opinion import on_all
from symcheck.finding import Basis, Extent, Finding, Verdict
from symcheck.language.phrasing import in_prose
from symcheck.language.printing import to_text
from symcheck.language.prose import shortened
from symcheck.language.syntax import Call, Comparison, Logic, Node
from symcheck.language.vocabulary import Over, words_with
from symcheck.paper import Question
from symcheck.semantics.hypotheses import given_about
from symcheck.semantics.mentions import MONOTONE, calls, mentioned, names_in, reached, selections, unfolded

T = TypeVar("T")
LONGEST_QUOTED = 60
_MEASURED = words_with(Over.INSTANCES, Over.ROOTS, Over.START, Over.TRAJECTORY)
_GRAVITY = (Verdict.ERROR, Verdict.CONTRADICTED, Verdict.UNDECIDED, Verdict.VACUOUS, Verdict.CONFIRMED)


def parts_of(question: Question) -> list[Question]:
    """Comparisons of formulas in the same points assume the same, and stay together.

    So do the statements on a point whose instance `P ~= (...)` selects, up to the next such selection.
    """
    statements = [part for node in question.statements for part in _split(question, node)]
    selected = {name: found[0] for name, found in selections(question, statements).items()}
    groups: dict[Hashable, list[Node]] = {}
    for i, node in enumerate(statements):
        selected |= {name: found[0] for name, found in selections(question, [node]).items()}
        points = frozenset(mentioned(question, [node]))
        plain = isinstance(unfolded(question, node), Comparison) and not any(
            isinstance(inner, Call) and inner.word in _MEASURED for inner in reached(question, [node])
        )
        key = tuple(selected.values()) if points & selected.keys() else points if plain else i
        groups.setdefault(key, []).append(node)
    parts = [replace(question, statements=tuple(group)) for group in groups.values()]
    return [_with_range(part) for part in (parts if len(parts) > 1 else [question])]


def _with_range(part: Question) -> Question:
    """A premise that changes with the parameter of `increasing` says over which range it is meant."""
    moved = premise_as_given(part)
    swept = {
        p for call in calls(part, moved.statements, MONOTONE) for p in names_in(part, call.arguments[1:])
    }
    return moved if swept and given_about(moved, swept) != given_about(part, swept) else part


def premise_as_given(part: Question) -> Question:
    match [unfolded(part, node) for node in part.statements]:
        case [Logic("implies", (premise, conclusion))]:
            return replace(part, statements=(conclusion,), given=(*part.given, premise))
    return part


def _split(question: Question, node: Node) -> list[Node]:
    match unfolded(question, node):
        case Logic("and", operands):
            return [part for operand in operands for part in _split(question, operand)]
        case Logic("implies", (premise, conclusion)) if len(parts := _split(question, conclusion)) > 1:
            return [Logic("implies", (premise, part)) for part in parts]
    return [node]


def is_final(finding: Finding) -> bool:
    """Whether no further part could change the verdict on the whole, or its weight."""
    return finding.verdict is Verdict.ERROR or (
        finding.verdict is Verdict.CONTRADICTED and not finding.minor and finding.extent is not Extent.THIN
    )


def joined(parts: Sequence[Question], findings: Sequence[Finding]) -> Finding:
    """The gravest finding stands for the whole."""
    if len(parts) == 1:
        return findings[0]
    part, first = min(zip(parts, findings, strict=False), key=lambda pair: _rank(pair[1]))
    if first.verdict is Verdict.CONTRADICTED:
        return _merged(
            first, [f for f in findings if f.verdict is first.verdict and f.witness == first.witness]
        )
    if first.verdict is Verdict.CONFIRMED:
        whole = _merged(first, findings)
        methods = dict.fromkeys(method for f in findings for method in f.method.split(", "))
        served = zip(map(_text, parts), findings, strict=True)
        return replace(
            whole,
            reason=whole.reason.replace(PROVED, "").strip()
            if any(f.excepted for f in findings) and whole.reason != PROVED
            else whole.reason,
            method=", ".join(methods),
            excepted=_all(f.excepted for f in findings),
            second_opinion=on_all(findings),
            certificate=tuple(replace(lemma, part=text) for text, f in served for lemma in f.certificate),
        )
    said = " and ".join(in_prose(node, {}, part.model.kind) for node in part.statements)
    return replace(first, reason=f'On the part "{shortened(said, LONGEST_QUOTED)}": {first.reason}')


def _text(part: Question) -> str:
    return " and ".join(map(to_text, part.statements))


def _rank(finding: Finding) -> tuple[int, bool, bool, bool, int]:
    weakest = finding.basis is (Basis.NUMERICAL if finding.verdict is Verdict.CONFIRMED else Basis.EXACT)
    return (
        _GRAVITY.index(finding.verdict),
        finding.minor,
        finding.extent is Extent.THIN,
        not weakest,
        -finding.samples,
    )


def _merged(first: Finding, findings: Sequence[Finding]) -> Finding:
    alike = [first, *(f for f in findings if f.basis is first.basis and not f.samples)]
    sentences = _all(f.reason.removesuffix(".").split(". ") for f in alike[:4])
    return replace(
        with_sketches(first, *_all(map(sketches_of, (first, *findings)))),
        reason=". ".join(sentences) + ".",
        derived=first.derived or next((f.derived for f in findings if f.derived), ""),
        differences=_all(f.differences for f in findings),
        working=_all(f.working for f in findings),
    )


def _all(groups: Iterable[Iterable[T]]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(item for group in groups for item in group))
