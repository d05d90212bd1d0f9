"""The instructions for transcribing a paper, with the vocabulary as the word entries give it."""

from __future__ import annotations

from importlib.resources import files
from itertools import groupby

from symcheck.language.glossary import kinds_of
from symcheck.language.vocabulary import WORDS


def guide() -> str:
    lines = [(files("symcheck.assistant") / "guide.md").read_text(encoding="utf-8").rstrip("\n")]
    for topic, words in groupby(WORDS.values(), key=lambda word: word.topic):
        lines += ["", f"### {topic.capitalize()}", ""]
        lines += [f"- `{w.usage}`: {w.meaning} `{w.example}` [{kinds_of(w)}]" for w in words]
    return "\n".join(lines)
