"""Notices edits. It polls: that works on every system and file share, and however an editor saves."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from symcheck.cli.inputs import files_at
from symcheck.importers.formats import parts_of

Marks = tuple[tuple[int, ...] | None, ...]  # of a source and of each file that it includes
State = dict[Path, Marks]


class Lookout:
    def __init__(self, paths: Sequence[Path]) -> None:
        self._paths = paths
        self._parts: dict[Path, tuple[list[Path], Marks]] = {}

    def state(self) -> State:
        """It differs from an earlier one if a file has been edited, added or removed."""
        self._parts = {source: self._of(source) for source in files_at(self._paths)[0]}
        return {source: marks for source, (_, marks) in self._parts.items()}

    def _of(self, source: Path) -> tuple[list[Path], Marks]:
        parts, marks = self._parts.get(source, ([], ()))
        if not parts or _marks(parts) != marks:
            # The marks are taken before the reading that confirms the list, so that no edit slips between.
            parts = parts or [source]
            marks = _marks(parts)
            while (found := parts_of(source)) != parts:
                parts, marks = found, _marks(found)
        return parts, marks


def _marks(paths: Sequence[Path]) -> Marks:
    return tuple(map(_mark, paths))


def _mark(path: Path) -> tuple[int, ...] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
