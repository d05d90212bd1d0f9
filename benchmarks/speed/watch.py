"""From saving a changed sign to reading its verdict under `--watch`, against running the release again."""

from __future__ import annotations

import contextlib
import queue
import re
import shutil
import subprocess
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil

from benchmarks.speed.identities import is_identity
from benchmarks.speed.measuring import TODAY, Options, Row, Run, family, files_in, memory_of, outcome
from benchmarks.speed.papers import papers_of, sides
from benchmarks.speed.release import against
from symcheck.claimfile import load

PATIENCE = 120  # seconds
_EQUATION = re.compile(r"( +claim: [^=#\n'\"\[(][^=#\n]*== )([^=#\n]*[A-Za-z][^=#\n]*)")


class Edit(NamedTuple):
    file: str
    claim: str
    row: int  # from 0
    text: str

    def save(self, folder: Path) -> None:
        lines = (folder / self.file).read_text(encoding="utf-8").split("\n")
        lines[self.row] = self.text
        (folder / self.file).write_text("\n".join(lines), encoding="utf-8")


def changed_signs(path: Path) -> Iterator[Edit]:
    """For each true identity that is one equation on one line, the edit that negates its right side."""
    lines, claims = path.read_text(encoding="utf-8").split("\n"), load(path).claims
    for claim, end in zip(claims, [*(claim.line - 1 for claim in claims[1:]), len(lines)], strict=True):
        if claim.question and {*claim.expect} <= {"confirmed", "proved"} and is_identity(claim.question):
            row = next((k for k in range(claim.line - 1, end) if lines[k].lstrip().startswith("claim:")), 0)
            if match := _EQUATION.fullmatch(lines[row]):
                yield Edit(path.name, claim.id, row, f"{match[1]}-({match[2]})")


class _Watcher:
    def __init__(self, process: subprocess.Popen[str]) -> None:
        self.process = process
        self.lines: queue.SimpleQueue[tuple[float, str]] = queue.SimpleQueue()
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self) -> None:
        for line in self.process.stdout or ():
            self.lines.put((time.perf_counter(), line))

    def verdict_after(self, edit: Edit, folder: Path) -> tuple[float, str]:
        pattern = re.compile(rf"{re.escape(edit.file)}:\d+: {re.escape(edit.claim)}: (\w+)")
        start = time.perf_counter()
        edit.save(folder)
        with contextlib.suppress(queue.Empty):
            while True:
                when, line = self.lines.get(timeout=PATIENCE)
                if when > start and (match := pattern.search(line)):
                    return when - start, match[1]
        raise SystemExit(f"--watch printed no verdict on {edit.claim} in {PATIENCE} s.")

    def settle(self) -> None:
        """Waits until it is all but idle, as it would be while an author thinks."""
        before, deadline = -1.0, time.monotonic() + PATIENCE
        while self.process.poll() is None and time.monotonic() < deadline:
            with contextlib.suppress(psutil.Error):
                used = sum(sum(process.cpu_times()[:2]) for process in family(self.process.pid))
                if abs(used - before) < 0.05:
                    return
                before = used
            time.sleep(1)
        raise SystemExit("--watch has ended, or does not come to rest.")


@contextlib.contextmanager
def _watching(path: Path, folder: Path) -> Iterator[_Watcher]:
    command = ("-m", "symcheck", "audit", str(path), "--watch", "--out", str(folder / "watched"))
    with TODAY.start(*command, cache=folder / "cache", stdout=subprocess.PIPE) as process:
        try:
            yield _Watcher(process)
        finally:
            process.terminate()  # its workers end with their input


def measure(options: Options) -> Iterator[Row]:
    files = files_in(papers_of(options))
    possible = [edit for path in files for edit in changed_signs(path)]
    if not (count := min(options.repeats, len(possible))):
        raise SystemExit("These papers have no true identity on one line, whose sign could be changed.")
    today, release = sides(options)
    ours, theirs = today.folder / "edited", release.folder / "edited"
    for folder in (ours, theirs):
        folder.mkdir()
        for path in files:
            shutil.copyfile(path, folder / path.name)
    release.installed.audit(theirs, release.folder, out="watched")
    waits: list[float] = []
    reruns: list[Run] = []
    wrong = []
    with _watching(ours, today.folder) as watcher, memory_of(watcher.process.pid) as sizes:
        watcher.settle()
        for edit in (possible[k * len(possible) // count] for k in range(count)):
            seconds, verdict = watcher.verdict_after(edit, ours)
            waits.append(seconds)
            watcher.settle()
            edit.save(theirs)
            reruns.append(release.installed.audit(theirs, release.folder, out="watched"))
            verdicts = {verdict, reruns[-1].claims[Path(edit.file).stem, edit.claim]["verdict"]}
            wrong += [edit.claim] * (verdicts != {"contradicted"})
    figure = f"Under `--watch`, from a changed sign to its verdict (median of {count} edits)"
    note = f"the slowest {max(waits):.2f} s, {outcome(wrong)}"
    yield against(figure, median(waits), median(run.seconds for run in reruns), 0.2, note, not wrong)
    yield Row("Peak memory under `--watch`", f"{max(sizes):.0f} MB", "1 GB", max(sizes) <= 1024)
