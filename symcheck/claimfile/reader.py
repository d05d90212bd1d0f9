"""Reads the plain pieces of the YAML tree: keys, tables, texts and choices."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from symcheck.claimfile.document import Items, Pairs, Raw, Text, is_blank
from symcheck.claimfile.drafts import Entry, Source, Table
from symcheck.claimfile.keys import state_name
from symcheck.claimfile.other_models import key_cause
from symcheck.claimfile.problems import Problems, listing
from symcheck.language.tokens import LOGICAL_WORDS, plain_name, shorten
from symcheck.language.typeset import typed_name

T = TypeVar("T")
Fields = Mapping[str, Raw]


class Reader:
    def __init__(self, problems: Problems, *, guessed_encoding: bool = False) -> None:
        self.problems = problems
        self._guessed_encoding = guessed_encoding
        self.starred: set[str] = set()  # the names that are declared with a star

    def note_star(self, typed: str) -> None:
        if (name := typed_name(typed)).endswith("star") and name != plain_name(typed):
            self.starred.add(name)

    def pairs(self, raw: Raw | None, what: str, spell: Callable[[str], str]) -> dict[str, tuple[Text, Raw]]:
        found: dict[str, tuple[Text, Raw]] = {}
        if isinstance(raw, Pairs):
            for key, value in raw.pairs:
                if (name := spell(key.value)) in found:
                    line = found[name][0].place.line
                    message = (
                        f"{shorten(name)} is repeated: it is already on line {line}; keep one of the two"
                    )
                    if name in ("given", "claim", "assume"):
                        message += ", with the statements as a list"
                    self.problems.add(key.place, message)
                else:
                    found[name] = (key, value)
        elif raw is not None and not is_empty(raw):
            self.problems.add(
                raw.place, f"{what} takes lines of the form name: value, with a space after the colon"
            )
        return found

    def fields(self, raw: Raw, keys: Sequence[str], what: str) -> Fields:
        fields = {}
        pairs = self.pairs(raw, what, str)
        for name, (key, value) in pairs.items():
            if name in keys:
                fields[name] = value
                continue
            remedy = self.problems.choose(name, keys)
            if isinstance(raw, Pairs) and raw.flow and is_blank(value):
                remedy = (
                    "YAML splits at commas inside { }, so give the text its own line, or put it in quotes"
                )
            elif (meant := remedy.removeprefix("did you mean ").rstrip("?")) in keys and meant not in pairs:
                fields[meant] = value  # so that a misspelt key is not reported as missing too
            self.problems.add(key.place, f"unknown key {shorten(name)} in {what}; {remedy}")
        return fields

    def table(self, raw: Raw | None, what: str, read: Callable[[Raw], T], *, names: bool = True) -> Table[T]:
        """A mapping whose keys the user chooses: names of the language, or else any label."""
        table = {}
        named = state_name if what == "equations" else typed_name
        spell = (lambda key: named(key) or plain_name(key)) if names else str
        for name, (key, value) in self.pairs(raw, what, spell).items():
            if names and name in LOGICAL_WORDS:
                self.problems.add(key.place, f"{name} is a logical word and cannot be a name; choose another")
            elif what == "equations" and not named(key.value) and (cause := key_cause(key.value)):
                self.problems.add(key.place, f"{shorten(key.value)} {cause}")
            elif names and not named(key.value):
                self.problems.add(
                    key.place, f"'{shorten(key.value)}' is not a name; {_name_advice(key.value, what)}"
                )
            else:
                # The micro sign has the same byte in the common code pages.
                if names and self._guessed_encoding and not key.value.replace("\xb5", "").isascii():
                    message = (
                        f"the file is not UTF-8, so the letters of the name {shorten(key.value)} are unsure"
                    )
                    self.problems.add(key.place, f"{message}; save it with the encoding UTF-8")
                if names:
                    self.note_star(key.value)
                table[name] = Entry(key.place, read(value))
        return table

    def source(self, raw: Raw) -> Source:
        if isinstance(raw, Pairs):
            self.problems.add(raw.place, "a formula is needed here, without a colon or { }")
            return Text("0", raw.place)
        return raw

    def text(self, raw: Raw | None, what: str) -> Text | None:
        if raw is None or isinstance(raw, Text):
            return raw
        advice = "; if it holds ': ' or begins with a bracket, put it in quotes"
        self.problems.add(raw.place, f"{what} is one piece of text{advice}")
        return None

    def texts(self, raw: Raw | None, what: str) -> tuple[Text, ...] | None:
        """One piece of text, or a list of them."""
        if raw is None:
            return None
        items = raw.items if isinstance(raw, Items) else [] if is_blank(raw) else [raw]
        return tuple(text for item in items if (text := self.text(item, what)))

    def prose(self, raw: Raw | None, what: str) -> str:
        return text.value.strip() if (text := self.text(raw, what)) else ""

    def choice(self, raw: Raw | None, choices: Sequence[str], what: str) -> str:
        if (text := self.text(raw, what)) is None:
            return ""
        if (value := text.value.strip()) in choices:
            return value
        remedy = (
            self.problems.suggestion(value, choices, slips_only=True) or f"write {listing(choices, 'or')}"
        )
        self.problems.add(text.place, f"{what} cannot be '{shorten(value)}'; {remedy}")
        return ""


def is_empty(raw: Raw) -> bool:
    return is_blank(raw) or (isinstance(raw, Items) and not raw.items)


def _name_advice(key: str, what: str) -> str:
    if ":" in key:
        return "put a space after the colon"
    if what == "equations":
        return "the key of an equation is its state or its first derivative in t, as in x: r*x or dx/dt: r*x"
    return "a name is a letter, then letters, digits or underscores, such as E1 or x_star"
