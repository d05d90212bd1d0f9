"""What the parts share: their options, their rows, and timed runs."""

from __future__ import annotations

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

CLAIMS = Path(__file__).parents[2] / "claims"
SYMCHECK = (sys.executable, "-m", "symcheck")


@dataclass(frozen=True)
class Options:
    papers: Path = CLAIMS
    cap: float = 30
    claims: int = 100
    species: int = 10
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
    claims: list[dict[str, Any]]

    @property
    def is_right(self) -> bool:
        return all(claim["as_expected"] for claim in self.claims)

    @property
    def outcome(self) -> str:
        wrong = [claim["id"] for claim in self.claims if not claim["as_expected"]]
        return f"{len(wrong)} not as expected ({', '.join(wrong[:5])})" if wrong else "all as expected"


@contextlib.contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="symcheck-speed-") as folder:
        yield Path(folder)


def audited(path: Path, folder: Path) -> Run:
    """A whole `symcheck audit`, with its cache and reports in the folder."""
    command = [*SYMCHECK, "audit", str(path), "--out", str(folder / "reports")]
    environment = os.environ | {"SYMCHECK_CACHE_DIR": str(folder / "cache")}
    peak, start = 0, time.perf_counter()
    with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, _largest_process(process.pid))
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0.1)
    seconds = time.perf_counter() - start
    if process.returncode not in (0, 1):
        raise SystemExit(f"symcheck audit {path} ended with status {process.returncode}")
    results = [json.loads(each.read_bytes()) for each in sorted(folder.glob("reports/*.json"))]
    return Run(seconds, peak / 2**20, [claim for each in results for claim in each["claims"]])


def audited_cold(content: dict[str, Any]) -> Run:
    with scratch() as folder:
        path = folder / "generated.yaml"
        path.write_text(json.dumps({"symcheck": 1, **content}, indent=1), encoding="utf-8")
        return audited(path, folder)


def _largest_process(pid: int) -> int:
    sizes = [0]
    with contextlib.suppress(psutil.Error, OSError):
        parent = psutil.Process(pid)
        for process in (parent, *parent.children(recursive=True)):
            sizes.append(process.memory_info().rss)
            if sys.platform == "linux":  # its high-water mark catches a peak between two looks
                lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
                sizes += [int(line.split()[1]) * 1024 for line in lines if line.startswith("VmHWM")]
    return max(sizes)


def in_fresh_process(module: str, *arguments: str) -> Any:
    """The JSON that a module prints last. A new interpreter remembers no earlier derivation."""
    environment = os.environ | {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", module, *arguments]
    return json.loads(subprocess.check_output(command, env=environment, cwd=CLAIMS.parent).splitlines()[-1])
