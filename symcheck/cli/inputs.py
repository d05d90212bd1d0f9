"""From the paths on the command line to claim files, with a complaint about each that cannot be one."""

from __future__ import annotations

import hashlib
import os
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from symcheck.cli.terminal import complain, say
from symcheck.errors import SymcheckError
from symcheck.importers.formats import is_manuscript, stem_of
from symcheck.runner.folder import check_name, prepare

_SEAL = "\n# While this file is unedited, auditing the manuscript renews it: "


def sources(paths: Sequence[Path], out: Path) -> tuple[list[Path], list[str]]:
    """The claim files and manuscripts that can each have a report of their own."""
    files, complaints = files_at(paths)
    owners: dict[str, Path] = {}
    for file in files:
        try:
            check_name(file, out)
        except SymcheckError as error:
            complaints.append(str(error))
            continue
        # macOS and Windows take names that differ only in case for the same file.
        owner = owners.setdefault(unicodedata.normalize("NFC", stem_of(file)).casefold(), file)
        if owner != file:
            complaints.append(f"{file}: its reports would replace those of {owner}; rename one of them")
    return list(owners.values()), complaints


def claim_file_of(source: Path, out: Path) -> Path:
    return _drafted(source, out) if is_manuscript(source) else source


def _drafted(manuscript: Path, out: Path) -> Path:
    """The claim file, beside the reports to come. One that a person has edited is not replaced."""
    from symcheck.importers import formats
    from symcheck.importers.claim_file import compose

    source = formats.read(manuscript)
    for refusal in source.refusals:
        complain(f"Left out: {refusal}")
    text, path = compose(source, manuscript), out / f"{stem_of(manuscript)}.yaml"
    check_name(path, out)
    prepare(out)
    try:
        body, _, seal = (
            path.read_text("utf-8", "replace").rpartition(_SEAL) if path.exists() else ("", "", _digest(""))
        )
        if seal.strip() != _digest(body):
            raise SymcheckError(
                f"{path} is no longer as it was drafted; audit that file, or remove it to draft again"
            )
        if body != text:
            path.write_text(f"{text}{_SEAL}{_digest(text)}\n", "utf-8")
    except OSError as error:
        raise SymcheckError(f"{path}: cannot be written: {error.strerror or error}") from None
    say(f"{manuscript}: drafted {path}")
    return path


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def files_at(paths: Sequence[Path]) -> tuple[list[Path], list[str]]:
    """The files that the paths stand for, each once."""
    files: dict[str, Path] = {}
    complaints = []
    for path in paths:
        try:
            found = _in_folder(path) if path.is_dir() else [path]
            path.stat()
        except OSError as error:
            complaints.append(f"{path}: cannot be read: {error.strerror or error}")
            continue
        if not found:
            complaints.append(f"{path}: no .yaml or .yml file lies directly in this folder")
        for file in found:
            files.setdefault(os.path.realpath(file), file)
    return list(files.values()), complaints


def _in_folder(folder: Path) -> list[Path]:
    return [
        path
        for path in sorted(folder.iterdir(), key=lambda each: each.name)
        if path.suffix.lower() in (".yaml", ".yml") and not path.name.startswith(".") and not path.is_dir()
    ]
