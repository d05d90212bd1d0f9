"""The vocabulary as text for the terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from difflib import get_close_matches
from itertools import groupby

from symcheck.language.vocabulary import KINDS, TOPICS, WORDS, Word


def looked_up(name: str | None) -> list[Word]:
    """The word, or the words of the topic or of the kind of model; all of them if there is no name."""
    key = (name or "").partition("(")[0].strip().lower().replace("-", "_")
    return [
        word
        for word in WORDS.values()
        if name is None or key in (word.name, word.topic, word.usage.partition("(")[0], *word.kinds)
    ]


def similar(name: str) -> list[str]:
    return get_close_matches(name.lower(), [*WORDS, *TOPICS, *KINDS], n=3)


def kinds_of(word: Word) -> str:
    """The kinds of model that it serves, as in "ode, map, delay (with start)"."""
    if len(word.kinds) == len(KINDS):
        return "all"
    return ", ".join(k + " (with start)" * (k in word.needs_start) for k in KINDS if k in word.kinds)


def glossary(words: Iterable[Word]) -> str:
    lines = []
    for topic, group in groupby(words, key=lambda word: word.topic):
        lines += [topic.capitalize(), "-" * len(topic)]
        for word in group:
            meaning = textwrap.wrap(word.meaning, 88, initial_indent="    ", subsequent_indent="    ")
            lines += [
                word.usage,
                *meaning,
                f"    kinds of model: {kinds_of(word)}",
                f"    example: {word.example}",
                "",
            ]
    return "\n".join(lines).rstrip()
