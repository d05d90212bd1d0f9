"""The statements of an .ode file: continued lines joined, comments dropped and arrays written out."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from symcheck.claimfile.text import read_text
from symcheck.errors import BadInput
from symcheck.importers.simulator_model import refusal
from symcheck.language.syntax import Place
from symcheck.language.tokens import shorten

ONLY = "only ODEs, maps and constant delays are read from XPPAUT"
_STATEMENTS = 10_000
_CHARACTERS = 1_000_000
_LOOKALIKES = str.maketrans("’‘′´“”−–—\t\u200b\ufeff", "''''\"\"---   ")
_RANGE = re.compile(r"\[ *(-?[0-9]{1,9}) *\.\. *(-?[0-9]{1,9}) *\]")
_INDEX = re.compile(r"\[([^\[\]]*)\]")
_DONE = re.compile(r"d(?:one|on|o)?$|done +[^ =(']", re.IGNORECASE)


@dataclass(frozen=True)
class LogicalLine:
    path: Path
    text: str
    places: tuple[Place, ...]  # one for each character, and one for the end
    arrayed: bool = False

    def refuse(self, message: str, offset: int = 0) -> BadInput:
        return refusal(self.path, self.places[offset], message)

    def part(self, start: int, end: int | None = None) -> LogicalLine:
        end = len(self.text) if end is None else end
        return replace(self, text=self.text[start:end], places=self.places[start : end + 1])

    def stripped(self) -> LogicalLine:
        text = self.text.rstrip()
        return self.part(len(text) - len(text.lstrip()), len(text))


def statements(path: Path) -> list[LogicalLine]:
    found: list[LogicalLine] = []
    block: list[LogicalLine] = []
    opening, characters = None, 0
    for line in _joined(path):
        if opening is None and line.text.startswith("%"):
            opening, block = line, []
            continue
        if opening and not line.text.startswith("%"):
            block.append(line)
            continue
        for copy in _copies(opening, block) if opening else _copies(line, [line]):
            found.append(copy)
            characters += len(copy.text)
            if len(found) > _STATEMENTS or characters > _CHARACTERS:
                raise line.refuse("the model is too large for a claim file; take a part of it")
        opening = None
    if opening:
        raise opening.refuse("this array block is never closed; end it with a line that holds only %")
    return found


def _joined(path: Path) -> Iterator[LogicalLine]:
    text, places, comment = "", list[Place](), ""
    for row, typed in enumerate([*read_text(path).translate(_LOOKALIKES).split("\n"), ""], 1):
        if re.match(r" *#include\b", typed):
            raise refusal(path, Place(row, 1), "#include names another file; paste its text here instead")
        piece = "" if typed.lstrip().startswith('"') else typed.partition("#")[0]
        # XPPAUT continues a comment too, at a backslash anywhere in it.
        if "\\" in comment and piece.strip():
            if not comment.rstrip().endswith("\\"):
                message = "XPPAUT skips this line, because of the \\ in the comment above; remove one of them"
                raise refusal(path, Place(row, 1), message)
            piece = ""
        comment = "" if "\\" in piece else typed[len(piece) :]
        piece, continued, _ = piece.partition("\\")
        text += piece
        places += (Place(row, column) for column in range(1, len(piece) + 1))
        if continued:
            continue
        line = LogicalLine(path, text, (*places, Place(row, len(piece) + 1))).stripped()
        text, places = "", []
        if _DONE.match(line.text):
            return
        if integral := re.search(r"\bint *(?:\{|\[[^\]]*\] *\{)", line.text, re.IGNORECASE):
            raise line.refuse(f"this is a Volterra integral; {ONLY}", integral.start())
        if line.text:
            yield line


def _copies(header: LogicalLine, lines: list[LogicalLine]) -> Iterator[LogicalLine]:
    if span := _RANGE.search(header.text):
        for j in range(int(span[1]), int(span[2]) + 1) if lines else ():
            yield from (_indexed(line, j) for line in lines)
    elif header.text.startswith("%"):
        raise header.refuse("% opens an array block, as in %[1..5]; a comment begins with #")
    else:
        yield _indexed(header, None)


def _indexed(line: LogicalLine, j: int | None) -> LogicalLine:
    text, end, places = "", 0, list[Place]()
    for found in _INDEX.finditer(line.text):
        index = found[1].replace(" ", "").lower()
        shifted = re.fullmatch(r"j(?:([-+*])([0-9]{1,9}))?", index)
        if re.fullmatch("-?[0-9]{1,9}", index):
            value = int(index)
        elif j is not None and _RANGE.fullmatch(found[0]):
            value = j
        elif j is not None and shifted:
            value = j * int(shifted[2]) if shifted[1] == "*" else j + int(index[1:] or 0)
        else:
            message = "is no index here; on a line with a range like [1..5], write [j], [j+1], [j-1] or [j*2]"
            raise line.refuse(f"{shorten(found[0])} {message}", found.start())
        text += line.text[end : found.start()] + str(value)
        places += line.places[end : found.start()] + (line.places[found.start()],) * len(str(value))
        end = found.end()
    return LogicalLine(
        line.path, text + line.text[end:], (*places, *line.places[end:]), arrayed=j is not None
    )
