"""Writes a manuscript's included files into its text."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from symcheck.claimfile.text import read_text
from symcheck.errors import BadInput, Mistake
from symcheck.importers.latex_tokens import UNREAD
from symcheck.importers.source import Manuscript
from symcheck.language.tokens import shorten

MOST_CHARACTERS = 2_000_000
MOST_INPUTS = 500
_DEEPEST = 20

Files = Callable[[str], str | None]  # the text under a relative name, if there is such a file

_COMMANDS = re.compile(
    rf"{UNREAD}"
    r"|\\(?:input|include|subfile)\s*\{(?P<braced>[^{}#\n]{1,300})\}|\\input +(?P<bare>[\w./-]{1,300})"
    r"|\\(?P<sub>sub)?import\*?\s*\{(?P<folder>[^{}#\n]{0,300})\}\s*\{(?P<imported>[^{}#\n]{1,300})\}"
    r"|(?P<last>\\end\{document\}|^\\endinput\b)|\\.",
    re.DOTALL | re.MULTILINE,
)


def in_folder(folder: Path) -> Files:
    def text(name: str) -> str | None:
        try:
            path = (folder / name).resolve()
            inside = path.is_relative_to(folder.resolve()) and path.is_file()
        except (OSError, RuntimeError):  # a name too long, or a loop of links
            return None
        return read_text(folder / name) if inside else None

    return text


def sought_by(path: Path) -> list[Path]:
    """The files that a manuscript's inputs may stand for, whether they exist or not."""
    sought, files = [], in_folder(path.parent)

    def noting(name: str) -> str | None:
        sought.append(path.parent / name)
        return files(name)

    with suppress(BadInput):
        assemble(read_text(path), path.name, noting, path.parent)
    return sought


def assemble(text: str, name: str, files: Files, folder: Path) -> tuple[Manuscript, list[Mistake]]:
    """The whole text, and the inputs that were not followed. `folder` is only for naming places."""
    assembly = _Assembly(files, folder, posixpath.dirname(name))
    assembly.add(text, (name,))
    return Manuscript("".join(assembly.parts), tuple(assembly.pieces)), assembly.missed


class _Assembly:
    def __init__(self, files: Files, folder: Path, home: str) -> None:
        self.files, self.folder, self.home = files, folder, home
        self.parts: list[str] = []
        self.pieces: list[tuple[int, str, int]] = []
        self.missed: list[Mistake] = []
        self.size = self.inputs = 0

    def write(self, text: str, name: str, line: int) -> None:
        self.pieces.append((self.size, name, line))
        self.parts.append(text)
        self.size += len(text)
        if self.size > MOST_CHARACTERS:
            message = f"with its inputs the text has over {MOST_CHARACTERS:,} characters; give one part of it"
            raise BadInput([Mistake(self.folder / name, line, 1, message)])

    def add(self, text: str, chain: tuple[str, ...]) -> None:
        name, start, end, line, indent = chain[-1], 0, len(text), 1, ""
        for found in _COMMANDS.finditer(text):
            if found["last"]:
                end = found.start() if len(chain) > 1 else end
                break
            wanted = found["braced"] or found["bare"]
            if found["imported"]:
                wanted = posixpath.join(found["folder"], found["imported"])
            if not wanted:
                continue
            at = found.start()
            place = (self.folder / name, text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at))
            self.inputs += 1
            if self.inputs > MOST_INPUTS or len(chain) > _DEEPEST:
                raise BadInput([Mistake(*place, "there are too many inputs; give one part of the text")])
            other = self.find(wanted.strip().strip('"'), chain, beside=bool(found["sub"]))
            if isinstance(other, str):
                self.missed.append(Mistake(*place, f"the input {shorten(wanted)} is not read: {other}"))
                continue
            self.write(indent + text[start:at] + "\n", name, line)
            self.add(other[1] + "\n", (*chain, other[0]))
            start = found.end()
            line = text.count("\n", 0, start) + 1
            indent = " " * (start - text.rfind("\n", 0, start) - 1)  # so that columns stay true
        self.write(indent + text[start:end], name, line)

    def find(self, wanted: str, chain: tuple[str, ...], *, beside: bool) -> tuple[str, str] | str:
        """The file's name and text, or else why there is none."""
        if re.match(r"[/~]|\w:", wanted) or ".." in re.split(r"[/\\]", wanted):
            return "only files within the source's folder are opened"
        folders = [self.home, posixpath.dirname(chain[-1]), ""]
        for folder in dict.fromkeys(folders[beside:]):
            for suffix in (".tex", ""):
                name = posixpath.normpath(posixpath.join(folder, wanted + suffix))
                if name in chain:
                    return "it includes itself"
                if (text := self.files(name)) is not None:
                    return name, text
        return "there is no such file within the source's folder"
