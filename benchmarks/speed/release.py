"""The release against which times are measured: its files, and an installation of it beside this checkout."""

from __future__ import annotations

import io
import re
import shutil
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distributions
from pathlib import Path

from benchmarks.speed.measuring import ROOT, Installation, Options, Row

COMMIT = "2371051"


@dataclass(frozen=True)
class Release:
    tree: Path
    installed: Installation

    @property
    def example(self) -> str:
        """The first claim file in its README."""
        readme = (self.tree / "README.md").read_text(encoding="utf-8")
        return str(re.findall(r"```yaml\n(.*?)```", readme, re.DOTALL)[0])


@cache
def release_of(options: Options) -> Release:
    tree, environment = options.release or _installed_in(ROOT / "build" / f"release-{COMMIT}")
    release = Release(tree.absolute(), _interpreter(environment))
    if not release.installed.python.exists():
        raise SystemExit(f"{environment} is not a virtual environment.")
    package = release.installed.package()
    if _sources(package) != _sources(tree / "symcheck"):
        raise SystemExit(f"{environment} imports {package}, which is not the code in {tree}.")
    release.installed.compile()
    return release


def against(figure: str, ours: float, theirs: float, most: float | None, note: str, right: bool) -> Row:
    """A time as a fraction of the release's. Wrong verdicts miss the target, however soon they come."""
    measured = f"{ours / theirs:.2f} of the release's time ({ours:.2f} s, {theirs:.2f} s), {note}"
    if most is None:
        return Row(figure, measured, met=None if right else False)
    return Row(figure, measured, f"{most:g}", right and ours <= most * theirs)


def _interpreter(environment: Path) -> Installation:
    return Installation(
        environment.absolute() / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    )


def _sources(package: Path) -> dict[Path, bytes]:
    return {path.relative_to(package): path.read_bytes() for path in package.rglob("*.py")}


def _installed_in(folder: Path) -> tuple[Path, Path]:
    tree, environment, pins = folder / "tree", folder / "venv", folder / "installed.txt"
    # The same versions of the libraries on both sides, so that a ratio compares symcheck's own code.
    versions = {each.name: each.version for each in reversed([*distributions()]) if each.name != "symcheck"}
    wanted = f"# {sys.version.split()[0]}\n" + "".join(f"{a}=={b}\n" for a, b in sorted(versions.items()))
    if not pins.exists() or pins.read_text(encoding="utf-8") != wanted:
        archive = _archive()
        print(f"Installing commit {COMMIT} in {folder}", file=sys.stderr)
        shutil.rmtree(folder, ignore_errors=True)
        archive.extractall(tree)
        Installation(Path(sys.executable)).output("-m", "venv", environment)
        (folder / "wanted.txt").write_text(wanted, encoding="utf-8")
        _interpreter(environment).output("-m", "pip", "install", "--constraint", folder / "wanted.txt", tree)
        (folder / "wanted.txt").rename(pins)  # last, so that an interrupted installation is made again
    return tree, environment


def _archive() -> zipfile.ZipFile:
    command = ["git", "archive", "--format=zip", COMMIT]
    try:
        return zipfile.ZipFile(io.BytesIO(subprocess.check_output(command, cwd=ROOT)))
    except (OSError, subprocess.CalledProcessError):
        raise SystemExit(
            f"git cannot find commit {COMMIT} here. In a shallow clone, run `git fetch --unshallow`; "
            "or name an installation of it with --release TREE VENV."
        ) from None
