"""Findings kept between runs."""

from __future__ import annotations

import json
from typing import NamedTuple

from symcheck.finding import Finding, Verdict
from symcheck.results import finding_from_data, finding_to_data
from symcheck.runner.keys import Key
from symcheck.runner.store import Store


class Kept(NamedTuple):
    finding: Finding
    undrawn: bool  # it has plots, which were left out


class Cache:
    def __init__(self, store: Store, engine: str, seed: int) -> None:
        self.store = store
        self._context = f"{engine} {seed}"

    def get(self, key: Key) -> Kept | None:
        kept = self._read(key.general)
        if key.general != key.exact and (kept is None or kept.finding.verdict is Verdict.CONTRADICTED):
            return self._read(key.exact)
        return kept

    def put(self, key: Key, kept: Kept) -> None:
        name = key.exact if kept.finding.verdict is Verdict.CONTRADICTED else key.general
        entry = {"finding": finding_to_data(kept.finding), "undrawn": kept.undrawn}
        self.store.put(f"{self._context} {name}", json.dumps(entry).encode())

    def _read(self, name: str) -> Kept | None:
        if (content := self.store.get(f"{self._context} {name}")) is None:
            return None
        entry = json.loads(content)
        return Kept(finding_from_data(entry["finding"]), entry["undrawn"])
