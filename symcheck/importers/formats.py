"""Chooses the reader for a source. It imports none until one is needed."""

from __future__ import annotations

import re
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from symcheck.errors import BadInput, Mistake

if TYPE_CHECKING:
    from symcheck.importers.source import Source

_MANUSCRIPTS = {
    **dict.fromkeys((".tex", ".ltx"), "latex"),
    **dict.fromkeys((".gz", ".tgz", ".tar", ".zip"), "archive"),
    ".docx": "docx",
}
_SUFFIXES = {**_MANUSCRIPTS, ".xml": "sbml", ".sbml": "sbml", ".ode": "xpp"}
_XPP = re.compile(
    r"^[ \t]*(?:(?:par|param|params|p|init|number)[ \t]+\w+[ \t]*=|@[ \t]*\w+=|done[ \t]*$)",
    re.IGNORECASE | re.MULTILINE,
)


def read(path: Path) -> Source:
    """Raises BadInput if the file holds no system that can be read."""
    from symcheck.claimfile.text import read_text

    reader = _SUFFIXES.get(path.suffix.lower()) or _by_content(read_text(path), path)
    source: Source = import_module(f"symcheck.importers.{reader}").read(path)
    return source


def is_manuscript(path: Path) -> bool:
    return path.suffix.lower() in _MANUSCRIPTS


def parts_of(path: Path) -> list[Path]:
    """The file, and those that reading it would look for."""
    if _MANUSCRIPTS.get(path.suffix.lower()) != "latex":
        return [path]
    from symcheck.importers.latex_inputs import sought_by

    return [path, *sought_by(path)]


def stem_of(path: Path) -> str:
    """`paper` for paper.tex and for paper.tar.gz."""
    inner = Path(path.stem)
    return inner.stem if path.suffix.lower() == ".gz" and is_manuscript(inner) else path.stem


def _by_content(text: str, path: Path) -> str:
    if re.search(r"^symcheck:", text, re.MULTILINE):
        raise BadInput([Mistake(path, 1, 1, "this is a claim file already; give it to symcheck audit")])
    if text.lstrip().startswith("<") and re.search(r"<(\w+:)?sbml\b", text):
        return "sbml"
    return "xpp" if _XPP.search(text) and not re.search(r"\\[A-Za-z]{2}|\$", text) else "latex"
