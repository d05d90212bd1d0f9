"""Text and formulas made safe for Markdown, with as few escapes as will do, since people read the source."""

from __future__ import annotations

import re

_SPACE = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
_MARKUP = re.compile(r"[\\`*~$]|\](?=[(\[{])|(?<![^\W_])_|_(?![^\W_])|#(?=#*$)")
_LONGEST_FORMULA = 400


def plain(text: str) -> str:
    """Text for the middle of a line. It stays on that line, so it cannot begin a block."""
    text = _MARKUP.sub(r"\\\g<0>", _SPACE.sub(" ", text).strip())
    return re.sub(r"<(?!=? )", "&lt;", re.sub(r"&(?=#?\w+;)", "&amp;", text))


def code(formula: str) -> str:
    formula = _SPACE.sub(" ", formula).strip()
    if len(formula) > _LONGEST_FORMULA:
        return "a formula too long to quote (see the full report)"
    fence = "`" * (1 + max(map(len, re.findall("`+", formula)), default=0))
    return f"{fence} {formula} {fence}" if "`" in formula or not formula else f"{fence}{formula}{fence}"
