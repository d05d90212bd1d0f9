"""Digests of symcheck itself: its source, its libraries and the interpreter. None of them is imported."""

from __future__ import annotations

import hashlib
import os
import platform
import sys
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# Named by exclusion, so that a new package counts as engine. What parsing does shows in the question.
_NOT_ENGINE = {"cli", "derive", "importers", "claimfile", "pytest_plugin.py", "report"}
_OF_THE_ENGINE = (
    "gmpy2",
    "hypothesis",
    "mpmath",
    "numba",
    "numpy",
    "python-flint",
    "scipy",
    "sympy",
    "z3-solver",
)
_OF_THE_REST = ("jinja2", "markupsafe", "ruamel.yaml")


def engine_version(package: Path = _PACKAGE) -> str:
    """It changes with whatever could change a finding."""
    return _digest(package, _NOT_ENGINE, _OF_THE_ENGINE)


def program_version(package: Path = _PACKAGE) -> str:
    """It changes with whatever could change a report, or what is printed."""
    return _digest(package, (), _OF_THE_ENGINE + _OF_THE_REST)


def _digest(package: Path, without: Collection[str], libraries: Iterable[str]) -> str:
    digest = hashlib.sha256(repr((sys.version, platform.machine(), *map(_installed, libraries))).encode())
    for name, entry in _files(package, without):
        status = entry.stat()
        digest.update(repr(name).encode() + _of_file(entry.path, status.st_size, status.st_mtime_ns))
    return digest.hexdigest()


@cache
def _of_file(path: str, *marks: int) -> bytes:
    """A run asks again before it stores anything, and reads only the files whose marks have changed."""
    return hashlib.sha256(Path(path).read_bytes()).digest()


def _files(
    folder: Path, without: Collection[str] = (), prefix: str = ""
) -> Iterator[tuple[str, os.DirEntry[str]]]:
    for entry in sorted(os.scandir(folder), key=lambda each: each.name):
        if entry.name in without or entry.name == "__pycache__" or entry.name.startswith("."):
            continue
        if entry.is_dir():
            yield from _files(folder / entry.name, prefix=f"{prefix}{entry.name}/")
        elif entry.is_file():
            yield prefix + entry.name, entry


def _installed(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return ""
