"""Joins a system that is printed in parts, with headings or words between them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from symcheck.importers.latex_layout import INEQUALITIES, Block, Statement
from symcheck.importers.latex_tokens import spelt
from symcheck.paper import Kind

_NEEDED = 3_000  # tokens between two parts that each use the other's states
_CLOSE = 400  # and between two of which only one does
_ARGUING = re.compile(
    r"\b(adding|summing|sum of|total|therefore|hence|thus|then|so that|it follows|implies|satisf\w+|if"
    r"|reduc\w+|omit\w*|Lyapunov|Liapunov|proof|adjoint|co-?state|lineari\w+|becomes?|substitut\w+)\b",
    re.IGNORECASE,
)


def joined(blocks: Sequence[Block], statements: Sequence[Statement]) -> list[Block]:
    formulas: dict[str, set[str]] = {}
    for statement in statements:
        left, *right = statement.sides()
        if right and left and re.fullmatch(r"(\([^0]*\))?", spelt(left[1:])):
            formulas.setdefault(left[0].text, set()).update(token.text for token in right[0])
    kept: list[Block] = []
    for block in blocks:
        kept.append(block)
        while len(kept) > 1 and _continues(kept[-2], kept[-1], formulas):
            kept[-2].absorb(kept[-1])
            kept[-2].in_parts = True
            kept.pop()
    return kept


def _continues(first: Block, second: Block, formulas: dict[str, set[str]]) -> bool:
    if not (first.equations and second.equations) or {*first.states} & {*second.states}:
        return False
    if first.kinds - {Kind.DELAY} != second.kinds - {Kind.DELAY}:
        return False
    for block, other in ((first, second), (second, first)):
        # A total or a Lyapunov function has a rate too, but is no state.
        if any(len(formulas.get(state, set()) & {*other.states}) > 1 for state in block.states):
            return False
        if any(token.text in INEQUALITIES for e in block.equations for token in e.statement.tokens):
            return False
    gap = second.span[0] - first.span[1]
    needs, feeds = first.uses(second.states), second.uses(first.states)
    if needs and feeds:
        return gap < _NEEDED
    shown = first.displayed and second.displayed
    return (needs or feeds) and shown and gap < _CLOSE and not _ARGUING.search(second.lead)
