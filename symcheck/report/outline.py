"""Sorts results by what they mean for the paper. The page's opening and the checklist both follow it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum

from symcheck.finding import Verdict
from symcheck.language.syntax import Node
from symcheck.report.statements import changes
from symcheck.results import Result


class Kind(Enum):
    """In order of importance; the value is the heading."""

    FALSE = "Results that are false as stated"
    GAP = "Results whose proof has a failing step"
    STEP = "Proof steps that fail"
    VACUOUS = "Vacuous statements"
    MISPRINT = "Likely misprints, with their corrections"
    MINOR = "Minor numerical misses"
    DOUBT = "To check against the original"
    UNCHECKED = "Not checked or not decided"


@dataclass(frozen=True)
class Cause:
    """One correction under which contradicted claims hold."""

    name: str
    why: str


@dataclass(frozen=True)
class Item:
    """One thing to tell the reader: one result, or all the results that one cause explains."""

    results: tuple[Result, ...]
    steps: tuple[Result, ...] = ()  # the failing steps of the result's proof
    cause: Cause | None = None
    changes: tuple[Node, ...] = ()  # what the cause corrects


def outline(results: Sequence[Result]) -> dict[Kind, list[Item]]:
    """The kinds that occur, by importance, each with its items."""
    failing = {r.claim.id for r in results if _own_kind(r) in (Kind.FALSE, Kind.STEP)}
    by_id = {result.claim.id: result for result in results}
    sections: dict[Kind, list[Item]] = {kind: [] for kind in Kind}
    rescued: dict[Cause, list[Result]] = {}
    for result in results:
        kind = _own_kind(result)
        if kind in (None, Kind.UNCHECKED) and result.claim.role != "step":
            broken = _rests_on(result, by_id) & failing
            if broken:
                steps = tuple(step for step in results if step.claim.id in broken)
                sections[Kind.GAP].append(Item((result,), steps))
                continue
        if kind == Kind.MISPRINT and (cause := _cause(result)):
            rescued.setdefault(cause, []).append(result)
        elif kind:
            sections[kind].append(Item((result,)))
    told = {step.claim.id for item in sections[Kind.GAP] for step in item.steps}
    sections[Kind.STEP] = [item for item in sections[Kind.STEP] if item.results[0].claim.id not in told]
    sections[Kind.DOUBT].sort(key=lambda item: item.results[0].finding.verdict == Verdict.CONFIRMED)
    for cause, group in rescued.items():
        corrected = dict.fromkeys(change for r in group for change in changes(r.claim, cause.name))
        sections[Kind.MISPRINT].append(Item(tuple(group), cause=cause, changes=tuple(corrected)))
    return {kind: items for kind, items in sections.items() if items}


def _own_kind(result: Result) -> Kind | None:
    if result.claim.doubt:
        return Kind.DOUBT
    match result.finding.verdict:
        case Verdict.CONFIRMED:
            return None
        case Verdict.VACUOUS:
            return Kind.VACUOUS
        case Verdict.CONTRADICTED if _cause(result):
            return Kind.MISPRINT
        case Verdict.CONTRADICTED if result.finding.minor:
            return Kind.MINOR
        case Verdict.CONTRADICTED:
            return Kind.STEP if result.claim.role == "step" else Kind.FALSE
        case _:
            return Kind.UNCHECKED


def _cause(result: Result) -> Cause | None:
    """The first reading that confirms the claim: later ones tend to build on it and change more."""
    for name, finding in result.readings.items():
        if finding.verdict == Verdict.CONFIRMED:
            reading = result.claim.readings.get(name)
            return Cause(name, reading.why if reading else "")
    return None


def _rests_on(result: Result, by_id: Mapping[str, Result]) -> set[str]:
    reached: set[str] = set()
    pending = list(result.claim.uses)
    while pending:
        used = pending.pop()
        if used in by_id and used not in reached:
            reached.add(used)
            pending += by_id[used].claim.uses
    return reached
