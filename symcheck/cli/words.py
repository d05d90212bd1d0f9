"""`symcheck words` and `symcheck schema`."""

from __future__ import annotations

import argparse
from typing import Any

from symcheck.cli.terminal import complain, say


def register(commands: Any) -> None:
    words = commands.add_parser(
        "words",
        help="list the words of the claim language, with an example each",
        description="List the words of the claim language by topic, with an example each.",
    )
    words.add_argument(
        "word", nargs="?", metavar="WORD", help="just this word, topic or kind of model, such as map"
    )
    words.set_defaults(command=_words)
    schema = commands.add_parser(
        "schema",
        help="print the JSON Schema of claim files, for an editor",
        description="Print the JSON Schema of claim files. Save it as symcheck.schema.json, and begin a "
        "claim file with the line: # yaml-language-server: $schema=symcheck.schema.json",
    )
    schema.set_defaults(command=_schema)


def _words(options: argparse.Namespace) -> int:
    from symcheck.language.glossary import glossary, looked_up, similar

    words = looked_up(options.word)
    if not words:
        near = similar(options.word)
        advice = f"did you mean {' or '.join(near)}?" if near else "symcheck words lists them all"
        complain(f"symcheck: there is no word or topic {options.word}; {advice}")
        return 2
    say(glossary(words))
    return 0


def _schema(options: argparse.Namespace) -> int:
    from importlib.resources import files

    say((files("symcheck.language") / "claims.schema.json").read_text(encoding="utf-8").rstrip("\n"))
    return 0
