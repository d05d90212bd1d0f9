"""The command line. A command's module is imported only when it runs, so `--help` is instant."""

from __future__ import annotations

import argparse
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from symcheck import __version__
from symcheck.cli.terminal import complain
from symcheck.running.settings import MEMORY, SEED, TIMEOUT, Settings

_INTERRUPTED = 128 + signal.SIGINT


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    try:
        settings = Settings(options.seed, options.timeout, options.memory, options.jobs)
    except ValueError as error:
        parser.error(f"--{error}")
    try:
        with _unwinding_on_sigterm():
            from symcheck.cli.audit import run

            return run(options.paths, options.out, options.only, settings, verbose=options.verbose)
    except KeyboardInterrupt:
        complain("symcheck: interrupted")
        return _INTERRUPTED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="symcheck",
        description="Re-derives the mathematics of papers on ODE models, and reports what holds.",
    )
    parser.add_argument("--version", action="version", version=f"symcheck {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    audit = commands.add_parser(
        "audit",
        help="judge the claims in claim files and write reports",
        description="Judge the claims in claim files. Writes STEM.html, STEM.json and STEM.md for each "
        "file, and index.html.",
        epilog="Exit status: 0 when every verdict is the expected one, 1 when one is not, 2 for bad input.",
    )
    add = audit.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="a claim file, or a folder of .yaml/.yml files")
    add("--out", type=Path, default="reports", metavar="DIR", help="the reports' folder (default: reports)")
    add("--only", action="append", default=[], metavar="ID", help="judge just this claim; may be repeated")
    add("--timeout", type=float, default=TIMEOUT, metavar="SECONDS", help="per claim (default: %(default)g)")
    add("--memory", type=int, default=MEMORY, metavar="MB", help="per claim (default: %(default)s)")
    add("--jobs", type=int, metavar="N", help="claims judged at once (default: one per core, up to 8)")
    add("--seed", type=int, default=SEED, metavar="N", help="for the random samples (default: %(default)s)")
    add("--no-cache", action="store_true", help="judge every claim afresh, as every run does at present")
    add("-v", "--verbose", action="store_true", help="print every result, not just the unexpected ones")
    return parser


@contextmanager
def _unwinding_on_sigterm() -> Iterator[None]:
    """Let `kill` clean up as Ctrl-C does."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
