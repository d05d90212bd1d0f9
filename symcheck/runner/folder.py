"""The folder of reports. A file appears whole or not at all, and is left alone if it is up to date."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from symcheck.errors import SymcheckError

INDEX = "index.html"
_SUFFIXES = (".html", ".md", ".json")


def prepare(folder: Path) -> None:
    """Create the folder and see that it takes files, so that a run fails before its work and not after."""
    with _refusing(folder):
        if folder.exists() and not folder.is_dir():
            raise NotADirectoryError(0, "it is not a folder")
        folder.mkdir(parents=True, exist_ok=True)
        if not os.access(folder, os.W_OK | os.X_OK):
            raise PermissionError(0, "Permission denied")


def seems_stale(folder: Path, sources: Iterable[Path]) -> bool:
    """A guess from the files' times alone."""
    try:
        newest = max(page.stat().st_mtime for page in folder.glob("*.html"))
        return any(source.stat().st_mtime > newest for source in sources)
    except (OSError, ValueError):
        return True


def check_name(source: Path, folder: Path) -> None:
    """Refuse a claim file whose reports would take the place of something else."""
    if source.stem.casefold() == "index":
        raise SymcheckError(f"{source}: its report would replace index.html; rename the file")
    if source.suffix.lower() in _SUFFIXES and source.resolve().parent == folder.resolve():
        raise SymcheckError(f"{source}: its report would replace the file itself; rename it to end in .yaml")


def renew(folder: Path, files: Mapping[str, bytes]) -> None:
    """Draft every file before moving any, so that a full disk leaves the old set as it was."""
    stale = [name for name, content in files.items() if not _holds(folder / name, content)]
    drafts = {name: folder / f".symcheck-{os.urandom(16).hex()}.tmp" for name in stale}
    with _refusing(folder):
        try:
            for name, draft in drafts.items():
                draft.write_bytes(files[name])
            for name, draft in drafts.items():
                draft.replace(folder / name)
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)


def results_in(folder: Path) -> dict[str, bytes]:
    """The content of each JSON file that has a page beside it, by stem."""
    found = {}
    for path in sorted(folder.glob("*.json")):
        with suppress(OSError):
            if path.with_suffix(".html").is_file():
                found[path.stem] = path.read_bytes()
    return found


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False


@contextmanager
def _refusing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SymcheckError(f"{folder}: cannot write reports here: {error.strerror or error}") from error
