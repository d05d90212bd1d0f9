"""Loads an SBML document. libSBML gets only checked text, so a file cannot make it open anything."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any
from xml.parsers import expat

from symcheck.claimfile.text import read_text
from symcheck.errors import BadInput
from symcheck.importers.simulator_formulas import NUMERAL
from symcheck.importers.simulator_model import TOP, refusal
from symcheck.language.syntax import Place
from symcheck.language.tokens import shorten

FILE_BYTES = 20_000_000  # annotations make these files far longer than their mathematics
# libSBML recurses on both, and would overflow its stack.
_NESTING = 200
_OPERANDS = 500
_NUMERIC = ("value", "size", "initialAmount", "initialConcentration", "stoichiometry")
_PROSE = ("notes", "annotation")
_PROSE_ERRORS = (*range(10401, 10405), *range(10801, 10806))
# Layout says nothing about the equations, and tools often write it wrongly.
_DRAWING = re.compile(
    r"<!--.*?-->|<!\[CDATA\[.*?\]\]>"
    r"|<((?:[\w.-]+:)?listOf(?:Layouts|(?:Global)?RenderInformation))\b(?:[^>]*/>|.*?</\1\s*>)",
    re.DOTALL,
)
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")


def library(path: Path) -> Any:
    try:
        import libsbml
    except ImportError:
        message = "reading SBML needs python-libsbml; install it with: pip install python-libsbml"
        raise refusal(path, TOP, message) from None
    return libsbml


def place_of(element: Any) -> Place:
    return Place(element.getLine(), element.getColumn() + 1)


def load(path: Path) -> Any:
    libsbml = library(path)
    # The text is already decoded, so the encoding that it declares no longer applies.
    text = _DECLARATION.sub(lambda found: re.sub(".", " ", found[0]), read_text(path, FILE_BYTES))
    _Screen(path).check(text)
    text = _DRAWING.sub(lambda found: re.sub(".", " ", found[0]) if found[1] else found[0], text)
    document = libsbml.readSBMLFromString('<?xml version="1.0" encoding="UTF-8"?>' + text)
    for error in map(document.getError, range(document.getNumErrors())):
        if error.getSeverity() >= libsbml.LIBSBML_SEV_ERROR and error.getErrorId() not in _PROSE_ERRORS:
            detail = shorten(error.getMessage().strip().split("\n")[-1], 200)
            message = f"this is not valid SBML ({shorten(error.getShortMessage(), 100)}): {detail}"
            raise refusal(path, place_of(error), message)
    if document.getModel() is None:
        raise refusal(path, place_of(document), "this SBML file holds no model")
    return document


class _Screen:
    """Refuses what libSBML would expand, crash on or silently misread."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.open: list[str] = []
        self.counts = [0]
        self.digits = ""
        self.parser = expat.ParserCreate()
        self.parser.StartDoctypeDeclHandler = self.doctype
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.characters

    def check(self, text: str) -> None:
        if not text.strip():
            raise refusal(self.path, TOP, "the file is empty; export the model as SBML again")
        try:
            self.parser.Parse(text, True)
        except expat.ExpatError as error:
            curly = text.split("\n")[error.lineno - 1][error.offset :].startswith(tuple("“”„‘’"))
            advice = "use straight quotes" if curly else "export the model as SBML again"
            message = f"this is not well-formed XML ({expat.ErrorString(error.code)}); {advice}"
            raise refusal(self.path, Place(error.lineno, error.offset + 1), message) from None

    def refuse(self, message: str) -> BadInput:
        place = Place(self.parser.CurrentLineNumber, self.parser.CurrentColumnNumber + 1)
        return refusal(self.path, place, message)

    def doctype(self, *_: object) -> None:
        raise self.refuse("a DOCTYPE could bring in other files, and SBML needs none; remove it")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if not self.open:
            self.root(tag, attributes)
        self.counts[-1] += 1
        if len(self.open) > _NESTING or (self.open[-1:] == ["apply"] and self.counts[-1] > _OPERANDS):
            raise self.refuse("this formula is too long or too deeply nested; simplify it")
        if tag == "sep":
            self.number(self.digits)
        self.open.append(tag)
        self.counts.append(0)
        self.digits = ""
        if tag == "cn" and attributes.get("base", "10").strip() != "10":
            raise self.refuse("this number is not in base 10; write it so")
        if tag in ("compartment", "species", "parameter", "localParameter", "speciesReference"):
            for key in _NUMERIC:
                self.number(attributes.get(key, "0"))

    def root(self, tag: str, attributes: dict[str, str]) -> None:
        if tag != "sbml":
            raise self.refuse(f"this is XML but not SBML: it begins with <{shorten(tag)}>, not <sbml>")
        if attributes.get("level") == "1":
            raise self.refuse("SBML Level 1 is not read; export the model as Level 2 or 3")
        for key, value in attributes.items():
            if key.endswith(":required") and value.strip() in ("true", "1"):
                package = shorten(key.partition(":")[0])
                raise self.refuse(f"the model needs the SBML package {package}; export it as core SBML")

    def characters(self, text: str) -> None:
        if "cn" in self.open[-1:]:
            self.digits += text

    def end(self, _: str) -> None:
        if self.open[-1] == "cn":
            self.number(self.digits)
        self.open.pop()
        self.counts.pop()

    def number(self, text: str) -> None:
        text = text.strip()
        if re.fullmatch(f"[+-]?(?:{NUMERAL}|INF|NaN)", text) or any(tag in self.open for tag in _PROSE):
            return
        shown = shorten(text)
        if re.fullmatch(r"[+-]?[0-9]+,[0-9]+(?:[eE].*)?", text):
            raise self.refuse(f"{shown} looks like a decimal comma; write {shown.replace(',', '.')}")
        raise self.refuse(f"'{shown}' is not a number; write one like -0.5 or 1e-3")
