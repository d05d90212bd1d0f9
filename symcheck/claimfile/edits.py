"""Reads a file again after each edit, and can give the edited claims long before the whole."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from symcheck.claimfile.document import Items, Pairs, Raw, read_document
from symcheck.claimfile.loading import Parsed, parse, parse_tree
from symcheck.claimfile.problems import Problems
from symcheck.claimfile.quotes import straightened
from symcheck.claimfile.text import read_decoded
from symcheck.errors import BadInput
from symcheck.paper import Claim, Paper

_ANCHOR = re.compile(r"(?<![^\s\[{,])&\S")  # other parts of the file may refer to it


class EditedFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._last: Parsed | None = None  # the last version without mistakes

    def load(self) -> Paper:
        """Raises BadInput with all its mistakes."""
        text, guessed = read_decoded(self.path)
        self._last = parse(text, self.path, guessed=guessed)
        return self._last.paper

    def edited_claims(self) -> tuple[Claim, ...]:
        """As `load` would give them. None, if more than claims were edited or anything is in doubt."""
        if (last := self._last) is None or last.formulas.brackets_group:
            return ()
        try:
            text, guessed = read_decoded(self.path)
            text = straightened(text)
            if text == last.text or (spliced := _spliced(last, text, self.path)) is None:
                return ()
            root, chosen = spliced
            problems = Problems(self.path, text)
            return parse_tree(root, text, problems, last.formulas, guessed=guessed, only=chosen).paper.claims
        except BadInput:
            return ()


def _spliced(last: Parsed, text: str, path: Path) -> tuple[Raw, slice] | None:
    """The last tree with the edited claims read anew, and which they are. Later ones keep stale places."""
    old, new, root = last.text.split("\n"), text.split("\n"), last.root
    assert isinstance(root, Pairs)
    at = next((i for i, (key, _) in enumerate(root.pairs) if key.value == "claims"), None)
    if at is None or root.flow or not isinstance(claims := root.pairs[at][1], Items):
        return None
    # Lines count from 0 here. Claim k has those from bounds[k] up to bounds[k + 1].
    end = root.pairs[at + 1][0].place.line - 1 if at + 1 < len(root.pairs) else len(old)
    bounds = [*(item.place.line - 1 for item in claims.items), end]
    dash = " " * (claims.place.column - 1) + "- "
    if not all(a < b and old[a].startswith(dash) for a, b in pairwise(bounds)):
        return None
    same = _in_common(old, new)
    stop = len(old) - _in_common(old[same:][::-1], new[same:][::-1])
    first = bisect_right(bounds, min(same, stop - 1)) - 1  # an insertion may continue the claim above it
    after = bisect_left(bounds, stop)
    if first < 0 or after == len(bounds) or bounds[0] != claims.place.line - 1:
        return None
    lines = new[bounds[first] : bounds[after] + len(new) - len(old)]
    if any(map(_ANCHOR.search, [*old[bounds[first] : bounds[after]], *lines])):
        return None
    part = "\n" * (bounds[first] - 1) + "\n".join(["claims:", *lines, ""])
    problems = Problems(path, part)
    match read_document(part, problems):
        case Pairs(pairs=[(_, Items(place, items))]) if place.column == claims.place.column and not problems:
            claims = Items(claims.place, [*claims.items[:first], *items, *claims.items[after:]])
            pairs = [*root.pairs[:at], (root.pairs[at][0], claims), *root.pairs[at + 1 :]]
            return replace(root, pairs=pairs), slice(first, first + len(items))
    return None


def _in_common(old: list[str], new: list[str]) -> int:
    pairs = enumerate(zip(old, new, strict=False))
    return next((i for i, (a, b) in pairs if a != b), min(len(old), len(new)))
