"""From a claim file's text to its Paper."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from symcheck.claimfile.document import Raw, read_document
from symcheck.claimfile.drafts import ClaimDraft
from symcheck.claimfile.formulas import Formulas
from symcheck.claimfile.layout import Layout
from symcheck.claimfile.problems import Problems
from symcheck.claimfile.questions import pose
from symcheck.claimfile.quotes import straightened
from symcheck.claimfile.readings import Readings
from symcheck.claimfile.text import plain_text, read_decoded
from symcheck.claimfile.version import Version
from symcheck.errors import BadInput
from symcheck.language.syntax import Node, Number
from symcheck.language.tokens import shorten
from symcheck.paper import Claim, Paper, Question

_ALL = slice(None)


def load(path: Path | str) -> Paper:
    """Read a claim file. Raises BadInput with all its mistakes."""
    text, guessed = read_decoded(path)
    return parse(text, Path(path), guessed=guessed).paper


def loads(text: str, path: Path | str = "<text>") -> Paper:
    """Read a claim file's text; `path` names it in messages. Raises BadInput with all its mistakes."""
    return parse(plain_text(text, Path(path)), Path(path), guessed=False).paper


class Parsed(NamedTuple):
    """A paper, with what a later version of its file can reuse."""

    paper: Paper
    text: str
    root: Raw
    formulas: Formulas


class _BracketsInDoubt(BadInput):
    """The file has mistakes if `[a + b]` is a vector, so its square brackets are taken to group."""


def parse(text: str, path: Path, *, guessed: bool) -> Parsed:
    text = straightened(text)

    def read(formulas: Formulas) -> Parsed:
        problems = Problems(path, text)
        return parse_tree(read_document(text, problems), text, problems, formulas, guessed=guessed)

    try:
        return read(Formulas())
    except _BracketsInDoubt:
        return read(Formulas(brackets_group=True))


def parse_tree(
    root: Raw, text: str, problems: Problems, formulas: Formulas, *, guessed: bool, only: slice = _ALL
) -> Parsed:
    """The paper has `only` those of the claims."""
    layout = Layout(problems, guessed_encoding=guessed)
    draft = layout.file(root)
    if formulas.starred != layout.starred:
        formulas = Formulas(layout.starred, brackets_group=formulas.brackets_group)
    _check_ids(draft.claims, problems)
    printed = Version(draft, formulas, problems)
    # All claims as printed come first, so that no reading is blamed for their mistakes.
    posed = [None if "skip" in claim.prose else pose(printed, claim) for claim in draft.claims[only]]
    readings = Readings(printed, formulas, problems)
    claims = tuple(
        Claim(
            id=claim.id.value.strip() if claim.id else "",
            question=_with_typical_values(found.question, printed.values.values()) if found else None,
            uses=tuple(dict.fromkeys(label.value.strip() for label in claim.uses)),
            expect=claim.expect or ("confirmed",),
            readings=readings.of(claim, found),
            values_name=claim.values_name.value if claim.values_name else "",
            line=claim.place.line,
            draft=claim.is_draft,
            **claim.prose,
        )
        for claim, found in zip(draft.claims[only], posed, strict=True)
    )
    if problems:
        refusal, in_doubt = problems.refusal(), formulas.brackets_in_doubt and not formulas.brackets_group
        raise _BracketsInDoubt(refusal.mistakes) if in_doubt else refusal
    paper = Paper(
        path=problems.path,
        digest=hashlib.sha256(text.encode()).hexdigest(),
        models={name: setting.model for name, setting in printed.settings.items()},
        claims=claims,
        authors=layout.authors,
        values=printed.values,
        symbols={name: entry.value for name, entry in draft.declarations.symbols.items()},
        points=printed.points,
        definitions=printed.definitions,
        readings={name: entry.value.why for name, entry in draft.readings.items()},
        notation=layout.notation,
        **layout.about,
    )
    return Parsed(paper, text, root, formulas)


def _with_typical_values(question: Question, sets: Iterable[Mapping[str, Node]]) -> Question:
    """Those of the first set that has numbers for most of the free parameters."""
    free = question.model.parameters.keys() - {*question.values, *question.vary}
    for values in sets:
        typical = {name: node for name, node in values.items() if name in free and isinstance(node, Number)}
        if 2 * len(typical) > len(free):
            return replace(question, typical=typical)
    return question


def _check_ids(claims: tuple[ClaimDraft, ...], problems: Problems) -> None:
    lines: dict[str, int] = {}
    for label in (claim.id for claim in claims if claim.id and claim.id.value.strip()):
        name = label.value.strip()
        if name in lines:
            message = f"the id {shorten(name)} is repeated: it is already on line {lines[name]}"
            problems.add(label.place, f"{message}; give each claim its own")
        elif not name.isprintable():
            problems.add(label.place, "an id is one short line, such as theorem-1")
        lines.setdefault(name, label.place.line)
    for claim in claims:
        for label in claim.uses:
            name = label.value.strip()
            if name not in lines:
                remedy = (
                    problems.suggestion(name, lines) or "list ids from this file, as in [lemma-1, step-2]"
                )
                problems.add(label.place, f"there is no claim '{shorten(name)}'; {remedy}")
            elif claim.id and name == claim.id.value.strip():
                problems.add(label.place, "a claim cannot rest on itself; remove its own id from uses")
