"""A folder within the user's cache, of files with checksums. A fault here costs time and never a verdict."""

from __future__ import annotations

import contextlib
import hashlib
import os
import re
import stat
import sys
from collections.abc import Callable
from pathlib import Path

VARIABLE = "SYMCHECK_CACHE_DIR"
MOST_BYTES = 100 * 2**20  # in each store

_BLOCK_BYTES = 4096  # what the smallest file takes on disk
_OURS = re.compile(r"[0-9a-f]{64}\.(entry|json)|[0-9a-f]{32}\.draft")  # the first release wrote .json
_REMEDY = f"set {VARIABLE} to another folder, or turn the cache off"

Warn = Callable[[str], None]


def cache_folder() -> Path:
    """The user's own folder. Beside a claim file, its sender could plant verdicts."""
    if chosen := os.environ.get(VARIABLE):
        return Path(chosen).expanduser().absolute()
    base = Path(os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", ""))
    if not base.is_absolute():
        base = Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
    return base / "symcheck"


def open_store(name: str, version: Callable[[], str], warn: Warn) -> Store | None:
    """The store for what this version of symcheck makes, or None after a warning."""
    try:
        folder = cache_folder() / name
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if _others_can_write(folder):
            raise PermissionError(0, "other users can write there", str(folder))
        return Store(folder, version, warn)
    except OSError as error:
        problem = f"{error.filename}: the cache cannot be used: {error.strerror or error}"
    except RuntimeError:
        problem = "the cache cannot be used: there is no home folder"
    warn(f"{problem}; every claim is judged afresh; {_REMEDY}")
    return None


def _others_can_write(folder: Path) -> bool:
    if sys.platform == "win32":
        return False
    status = folder.stat()
    return status.st_uid not in (0, os.geteuid()) or bool(status.st_mode & (stat.S_IWGRP | stat.S_IWOTH))


class Store:
    """Runs may share it without locks: an entry is moved into place whole, after a line with its checksum."""

    def __init__(self, folder: Path, version: Callable[[], str], warn: Warn) -> None:
        self._folder = folder
        self._current_version = version
        self._version = version()
        self._warn = warn
        self._warned = False
        self._storing = True
        self._grown = False

    def get(self, key: str) -> bytes | None:
        path = self._path(key)
        try:
            checksum, _, content = path.read_bytes().partition(b"\n")
            if checksum != _checksum(path, content):
                raise ValueError("wrong checksum")
        except FileNotFoundError:
            return None
        except (OSError, ValueError):
            self._warn_once("the cache has damaged entries; their claims are judged afresh")
            return None
        with contextlib.suppress(OSError):
            os.utime(path)  # the longest unused go first
        return content

    def put(self, key: str, content: bytes) -> None:
        if not self._storing:
            return
        path, draft = self._path(key), self._folder / f"{os.urandom(16).hex()}.draft"
        try:
            draft.write_bytes(_checksum(path, content) + b"\n" + content)
            draft.replace(path)
            self._grown = True
        except OSError as error:
            cause = error.strerror or error
            self._warn_once(f"the cache cannot be written: {cause}; verdicts are not affected; {_REMEDY}")
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()

    def check_version(self) -> None:
        """Code that is loaded after an upgrade or an edit is not the version that the keys name."""
        try:
            self._storing = self._storing and self._current_version() == self._version
        except OSError:
            self._storing = False

    def trim(self) -> None:
        """Keep the entries that were used last, up to the limit."""
        if not self._grown:
            return
        self._grown = False
        entries = []
        with contextlib.suppress(OSError):
            for path in self._folder.iterdir():
                with contextlib.suppress(OSError):  # another run may be trimming too
                    if _OURS.fullmatch(path.name):
                        status = path.stat()
                        entries.append((status.st_mtime, max(status.st_size, _BLOCK_BYTES), path))
        total = 0
        for _, size, path in sorted(entries, reverse=True):
            total += size
            if total > MOST_BYTES:
                with contextlib.suppress(OSError):
                    path.unlink()

    def _path(self, key: str) -> Path:
        return self._folder / f"{hashlib.sha256(ascii((self._version, key)).encode()).hexdigest()}.entry"

    def _warn_once(self, message: str) -> None:
        if not self._warned:
            self._warned = True
            self._warn(f"{self._folder}: {message}")


def _checksum(path: Path, content: bytes) -> bytes:
    """It covers the name too, so that an entry is no answer to another question."""
    digest = hashlib.sha256(path.name.encode())
    digest.update(content)
    return digest.hexdigest().encode()
