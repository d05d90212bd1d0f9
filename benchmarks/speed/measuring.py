"""What the parts share: their options, their rows, and timed runs."""

from __future__ import annotations

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

import psutil

ROOT = Path(__file__).resolve().parents[2]
CLAIMS = ROOT / "claims"


@dataclass(frozen=True)
class Options:
    folder: Path  # for what one part leaves to the next
    papers: Path | None = None
    release: tuple[Path, Path] | None = None  # its tree, and an environment that has it installed
    cap: float = 30
    claims: int = 100
    states: int = 10
    repeats: int = 5


@dataclass(frozen=True)
class Row:
    figure: str
    measured: str
    target: str = ""
    met: bool | None = None


@dataclass(frozen=True)
class Run:
    seconds: float  # by the wall clock
    megabytes: float  # the most resident memory seen in any one process
    claims: dict[tuple[str, str], dict[str, Any]]  # by the file's stem and the id

    @property
    def unexpected(self) -> list[str]:
        return [claim["id"] for claim in self.claims.values() if not claim["as_expected"]]

    @property
    def verdicts(self) -> dict[str, str]:
        """Those under readings too."""
        found = {}
        for (stem, name), claim in self.claims.items():
            found[f"{stem} {name}"] = claim["verdict"]
            found |= {f"{stem} {name} under {key}": verdict for key, verdict in claim["readings"].items()}
        return found


def outcome(wrong: Sequence[str]) -> str:
    wrong = list(dict.fromkeys(wrong))
    return f"{len(wrong)} not as expected ({', '.join(wrong[:5])})" if wrong else "all as expected"


def typical(runs: Sequence[Run]) -> float:
    return median(run.seconds for run in runs)


@contextlib.contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="symcheck-speed-") as folder:
        yield Path(folder)


@dataclass(frozen=True)
class Installation:
    """An interpreter, and where it finds symcheck if not among its own packages."""

    python: Path
    source: Path | None = None

    def start(self, *arguments: str | Path, cache: Path | None = None, **more: Any) -> subprocess.Popen[str]:
        """With -P and none of the caller's PYTHON variables, nothing else can be imported as symcheck."""
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
        environment |= {"PYTHONUTF8": "1"} | ({"PYTHONPATH": str(self.source)} if self.source else {})
        environment |= {"SYMCHECK_CACHE_DIR": str(cache)} if cache else {}
        return subprocess.Popen([self.python, "-P", *arguments], env=environment, encoding="utf-8", **more)

    def output(self, *arguments: str | Path) -> str:
        with self.start(*arguments, stdout=subprocess.PIPE) as process:
            printed, _ = process.communicate()
        if process.returncode:
            raise SystemExit(f"{self.python} {' '.join(map(str, arguments))} failed:\n{printed}")
        return printed

    def package(self) -> Path:
        return Path(self.output("-c", "import symcheck; print(symcheck.__file__)").strip()).parent

    def compile(self) -> None:
        self.output("-m", "compileall", "-q", self.package())

    def audit(self, path: Path, folder: Path, *flags: str, out: str = "reports") -> Run:
        """A whole `symcheck audit`, with its cache and reports in the folder."""
        command = ("-m", "symcheck", "audit", str(path), "--out", str(folder / out), *flags)
        start = time.perf_counter()
        with (
            self.start(*command, cache=folder / "cache", stdout=subprocess.DEVNULL) as process,
            memory_of(process.pid) as sizes,
        ):
            status = process.wait()
            seconds = time.perf_counter() - start
        run = Run(seconds, max(sizes), reported(folder / out))
        # The reports may be those of an earlier run. Its status shows that this one agrees.
        if not run.claims or status != bool(run.unexpected):
            raise SystemExit(f"{self.python} {' '.join(command)} ended with status {status}")
        return run

    def audit_cold(self, text: str) -> Run:
        with scratch() as folder:
            (folder / "paper.yaml").write_text(text, encoding="utf-8")
            return self.audit(folder / "paper.yaml", folder)


TODAY = Installation(Path(sys.executable), ROOT)


def claim_file(content: dict[str, Any]) -> str:
    return json.dumps({"symcheck": 1, **content}, indent=1)


def files_in(path: Path) -> list[Path]:
    return sorted(path.glob("*.yaml")) if path.is_dir() else [path]


def reported(folder: Path) -> dict[tuple[str, str], dict[str, Any]]:
    return {
        (path.stem, claim["id"]): claim
        for path in sorted(folder.glob("[!.]*.json"))
        for claim in json.loads(path.read_bytes())["claims"]
    }


def family(pid: int) -> list[psutil.Process]:
    parent = psutil.Process(pid)
    return [parent, *parent.children(recursive=True)]


@contextlib.contextmanager
def memory_of(pid: int) -> Iterator[list[float]]:
    """Megabytes seen in the process and its workers. A thread looks, so as not to delay the clock."""
    sizes, done = [0.0], threading.Event()

    def look() -> None:
        while not done.wait(0.2):
            with contextlib.suppress(psutil.Error, OSError):
                sizes.extend(_resident(process) / 2**20 for process in family(pid))

    thread = threading.Thread(target=look)
    thread.start()
    try:
        yield sizes
    finally:
        done.set()
        thread.join()


def _resident(process: psutil.Process) -> int:
    sizes = [process.memory_info().rss]
    if sys.platform == "linux":  # its high-water mark catches a peak between two looks
        lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
        sizes += [int(line.split()[1]) * 1024 for line in lines if line.startswith("VmHWM")]
    return max(sizes)


def in_fresh_process(module: str, *arguments: str) -> Any:
    """The JSON that a module prints last. A new interpreter remembers no earlier derivation."""
    environment = os.environ | {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", module, *arguments]
    return json.loads(subprocess.check_output(command, env=environment, cwd=ROOT).splitlines()[-1])
