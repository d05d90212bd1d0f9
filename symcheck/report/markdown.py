"""Text and formulas made safe for Markdown, with as few escapes as will do, since people read the source."""

from __future__ import annotations

import re
from collections.abc import Iterable

from symcheck.language.printing import to_text
from symcheck.language.syntax import Name, walk
from symcheck.language.trees import renamed
from symcheck.report.atoms import as_characters, in_words
from symcheck.report.equations import spelt
from symcheck.report.passages import Entry, Heading, Math, Part, Passage, Prose

_SPACE = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
_MARKUP = re.compile(r"[\\`*~$]|\](?=[(\[{])|(?<![^\W_])_|_(?![^\W_])|#(?=#*$)")


def plain(text: str) -> str:
    """Text for the middle of a line. It stays on that line, so it cannot begin a block."""
    text = _MARKUP.sub(r"\\\g<0>", _SPACE.sub(" ", text).strip())
    return re.sub(r"<(?!=? )", "&lt;", re.sub(r"&(?=#?\w+;)", "&amp;", text))


def as_markdown(passages: Iterable[Passage]) -> str:
    return "\n\n".join(filter(None, map(_passage, passages))) + "\n"


def _passage(passage: Passage) -> str:
    match passage:
        case Heading(level, text):
            return f"{'#' * level} {plain(text)}"
        case Prose(parts):
            return _line(parts)
        case Entry(marker, lead, parts):
            return f"{marker} **{plain(lead)}.** {_line(parts)}"
        case Math():
            return _line([passage])


def _line(parts: Iterable[Part]) -> str:
    return plain("".join(_formula(part) if isinstance(part, Math) else part for part in parts))


def _formula(math: Math) -> str:
    """In plain characters, which survive being pasted into a form."""
    if math.tree is None:
        return math.text
    names = {
        n.name: as_characters(n.name)
        for n in walk(math.tree)
        if isinstance(n, Name) and not n.name.isidentifier()
    }
    return in_words(to_text(spelt(renamed(math.tree, names))))
