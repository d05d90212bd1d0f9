"""Writes an equation between two vectors as one equation for each row."""

from __future__ import annotations

import re
from collections.abc import Sequence

from symcheck.importers.latex_kinds import MAPS_TO
from symcheck.importers.latex_names import BREAK, CLOSE, GAP, OPEN
from symcheck.importers.latex_tokens import LatexToken, Unreadable, depths, spelt

_Row = list[LatexToken]
_BRACKETS = {"(": ")", "[": "]"}
_RATE = re.compile(r"\\fracd\{d(t|tau)\}$")
_DERIVATIVE = re.compile(r"\\dot(?!s)|'|d(t|tau)\b|^\w+(_\{|\()[ntk]\+1[})]$")


def unstacked(tokens: Sequence[LatexToken]) -> list[LatexToken]:
    kept: list[LatexToken] = []
    i = 0
    while i < len(tokens):
        rows, end = _vector(tokens, i)
        if len(rows) > 1:
            rate = kept[-6:] if _RATE.search(spelt(kept[-6:])) else []
            mark = list(tokens[end : end + 1]) if spelt(tokens[end : end + 1]) == "'" else []
            end = _past_gaps(tokens, end + len(mark))
            is_mapped = any(token.spelling == MAPS_TO for token in tokens[end : end + 1])
            derived = rate or mark or is_mapped or all(_DERIVATIVE.search(spelt(row)) for row in rows)
            if derived and spelt(tokens[end : end + 1]) == "=":
                sides, after = _vector(tokens, _past_gaps(tokens, end + 1))
                ended = spelt(tokens[after : after + 1]) in ("", ",", ".", ";", "=", GAP, BREAK, CLOSE)
                if len(sides) != len(rows) or not ended or any(_has_columns(side) for side in sides):
                    message = "this right side is not one column; give one formula for each state"
                    raise Unreadable(message, tokens[end].at)
                del kept[len(kept) - len(rate) :]
                stop = LatexToken(";", tokens[i].at)
                if spelt(kept[-1:]) == "=":  # what went before only names the vector
                    while kept and kept[-1].text not in (OPEN, BREAK, ";"):
                        kept.pop()
                for row, side in zip(rows, sides, strict=True):
                    kept += [*rate, *row, *mark, tokens[end], *side, stop]
                i = after + (spelt(tokens[after : after + 1]) == ".")
                continue
        kept.append(tokens[i])
        i += 1
    return kept


def _past_gaps(tokens: Sequence[LatexToken], i: int) -> int:
    while spelt(tokens[i : i + 1]) == GAP:
        i += 1
    return i


def _has_columns(row: _Row) -> bool:
    return any(token.text == GAP for token in row[1:-1])


def _vector(tokens: Sequence[LatexToken], i: int) -> tuple[list[_Row], int]:
    """The entries of the column or tuple at i, and the position after it."""
    if i >= len(tokens) or not (tokens[i].text in _BRACKETS or tokens[i].spelling.endswith("matrix")):
        return [], i
    rows: list[_Row] = [[]]
    for k, (token, depth) in enumerate(depths(tokens[i : i + 3000], {**_BRACKETS, "{": "}", OPEN: CLOSE})):
        if depth <= 0:
            if len(rows) == 1 and spelt(rows[0][:1]) == OPEN and spelt(rows[0][-1:]) == CLOSE:
                rows = [[]]
                for inner in tokens[i + 2 : i + k - 1]:
                    rows[-1:] = [rows[-1], []] if inner.text == BREAK else [[*rows[-1], inner]]
            return [row for row in rows if row], i + k + 1
        if token.text == "=":
            break
        if depth == 1 and token.text in (BREAK, ","):
            rows.append([])
        elif k:
            rows[-1].append(token)
    return [], i
