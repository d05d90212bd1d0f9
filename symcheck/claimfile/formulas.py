"""Parses a file's formulas, each once for every set of declarations that could change its tree."""

from __future__ import annotations

from collections.abc import Mapping
from collections.abc import Set as AbstractSet
from itertools import pairwise

from symcheck.claimfile.document import Items, Raw, Text
from symcheck.claimfile.problems import Complaint
from symcheck.language import limits
from symcheck.language.grammar import parse
from symcheck.language.in_scope import names_in_doubt, tokens_in_scope
from symcheck.language.syntax import Node, Vector
from symcheck.language.tokens import FormulaError, Token
from symcheck.language.trees import regrouped
from symcheck.language.typeset import typed_tokens
from symcheck.language.vocabulary import WORDS


class Formulas:
    def __init__(self, starred: AbstractSet[str] = frozenset(), *, brackets_group: bool = False) -> None:
        self.brackets_in_doubt = False  # some formula has a vector of one entry, which may be a group
        self.starred = starred
        self.brackets_group = brackets_group
        self._names: dict[Text, frozenset[str]] = {}
        self._trees: dict[tuple[Text, frozenset[str], frozenset[str], bool], Node | Complaint] = {}

    def parse(
        self,
        source: Raw,
        declared: AbstractSet[str],
        models: Mapping[str, AbstractSet[str]],
        moving: AbstractSet[str] = frozenset(),
        depth: int = 0,
        delayed: bool = False,
    ) -> Node | Complaint:
        if isinstance(source, Text):
            return self._text(source, declared, models, moving, delayed)
        if not isinstance(source, Items) or not source.items or depth > 1:
            return Complaint(source.place, "a formula, a list of formulas or a list of rows is needed here")
        entries = []
        for item in source.items:
            if isinstance(entry := self.parse(item, declared, models, moving, depth + 1), Complaint):
                return entry
            entries.append(entry)
        return Vector(tuple(entries), place=source.place)

    def own_names(self, source: Raw, declared: AbstractSet[str] = frozenset(), depth: int = 0) -> set[str]:
        """The names in a formula that are declared or not used as words, found without parsing it."""
        if isinstance(source, Items) and depth < 2:
            return {name for item in source.items for name in self.own_names(item, declared, depth + 1)}
        if not isinstance(source, Text) or len(source.value) > limits.FORMULA_CHARACTERS:
            return set()
        try:
            tokens = tokens_in_scope(source.value, declared)
        except FormulaError:
            return set()
        return {
            token.text
            for token, after in pairwise(tokens)
            if token.kind == "name" and (token.text in declared or not _is_word(token, after))
        }

    def _text(
        self,
        text: Text,
        declared: AbstractSet[str],
        models: Mapping[str, AbstractSet[str]],
        moving: AbstractSet[str],
        delayed: bool,
    ) -> Node | Complaint:
        if len(text.value) > limits.FORMULA_CHARACTERS:
            message = f"the formula has over {limits.FORMULA_CHARACTERS:,} characters; shorten it with define"
            return Complaint(text.place, message)
        try:
            if text not in self._names:
                self._names[text] = _names_that_matter(text.value)
            names = self._names[text]
            if "rescales" in names:
                return self._tree(text, declared, models, moving, delayed)
            # Under "e" stand all names that a number's exponent could be taken for.
            relevant = frozenset(name for name in names if name in declared)
            if "e" in names:
                relevant |= {name for name in declared if name[0] in "eE"}
            if (key := (text, relevant, names & moving, delayed)) not in self._trees:
                self._trees[key] = self._tree(text, relevant, models, moving, delayed)
            return self._trees[key]
        except FormulaError as error:
            return Complaint(text.locate(error.offset), error.message)

    def _tree(
        self,
        text: Text,
        declared: AbstractSet[str],
        models: Mapping[str, AbstractSet[str]],
        moving: AbstractSet[str],
        delayed: bool,
    ) -> Node:
        tree = parse(text.value, declared, models, text.locate, moving, self.starred, delayed)
        grouped = regrouped(tree) if "[" in text.value else tree
        self.brackets_in_doubt |= grouped is not tree
        return grouped if self.brackets_group else tree


def _is_word(name: Token, after: Token) -> bool:
    return name.text == "pi" or (name.text in WORDS and after.text == "(")


def _names_that_matter(text: str) -> frozenset[str]:
    exponents = any(token.kind == "number" and "e" in token.text.lower() for token in typed_tokens(text))
    return frozenset(names_in_doubt(text) | ({"e"} if exponents else set()))
