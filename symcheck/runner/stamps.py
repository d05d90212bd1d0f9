"""All that a run gave for one claim file, kept so that the next need not parse, judge or render it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from symcheck.runner import worker
from symcheck.runner.settings import Settings
from symcheck.runner.store import open_store
from symcheck.runner.versions import program_version


class Account(NamedTuple):
    """What is printed about one claim."""

    id: str
    line: int
    as_expected: bool
    verdict: str
    repairs: str = ""


class Outcome(NamedTuple):
    accounts: list[Account]
    summary: str
    label: str  # what kind of report it is
    files: Mapping[str, bytes]


def digest_of(path: Path) -> str | None:
    """Of a file's bytes. A pipe has none, since it can be read only once."""
    with suppress(OSError):
        if path.is_file() and not path.absolute().is_relative_to("/dev"):
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


class Stamps:
    """The limits are in no key, since only findings that reached none are kept."""

    def __init__(self, settings: Settings, *, latex: bool) -> None:
        # Without a stamp the findings are looked up, and their store says what is wrong with the cache.
        self._store = open_store("runs", program_version, lambda _: None) if settings.cache else None
        self._context = repr((worker.ENGINE, settings.seed, settings.quick, latex))

    def get(self, name: str, digest: str) -> Outcome | None:
        content = self._store and self._store.get(f"{self._context} {digest} {name}")
        if not content:
            return None
        start = content.index(b"\n") + 1
        accounts, summary, label, sizes = json.loads(content[:start])
        files = {}
        for file, size in sizes.items():
            files[file], start = content[start : start + size], start + size
        return Outcome([Account(*account) for account in accounts], summary, label, files)

    def put(self, name: str, digest: str, outcome: Outcome) -> None:
        sizes = {file: len(content) for file, content in outcome.files.items()}
        head = json.dumps([outcome.accounts, outcome.summary, outcome.label, sizes]).encode()
        self._put(f"{self._context} {digest} {name}", b"".join([head, b"\n", *outcome.files.values()]))

    def index(self, results: Mapping[str, bytes]) -> bytes:
        """The index of these results."""
        key = repr({stem: hashlib.sha256(content).hexdigest() for stem, content in results.items()})
        if not (page := self._store and self._store.get(key)):
            from symcheck.runner.writing import index_of

            self._put(key, page := index_of(results))
        return page

    def _put(self, key: str, content: bytes) -> None:
        if self._store:
            self._store.check_version()
            self._store.put(key, content)
            self._store.trim()
