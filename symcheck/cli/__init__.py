"""The command line. A command imports what it needs only when it runs, so `--help` is instant."""

from __future__ import annotations

import argparse
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from symcheck import __version__
from symcheck.cli import audit, check, derive, guide, mcp, new, verify, words
from symcheck.cli.terminal import complain

_COMMANDS = (audit, check, verify, new, guide, derive, words, mcp)
_INTERRUPTED = 128 + signal.SIGINT


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        with _unwinding_on_sigterm():
            status: int = options.command(options)
            return status
    except KeyboardInterrupt:
        complain("symcheck: interrupted")
        return _INTERRUPTED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="symcheck",
        description="Re-derives the mathematics of papers on population models, and reports what holds.",
    )
    parser.add_argument("--version", action="version", version=f"symcheck {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    for command in _COMMANDS:
        command.register(commands)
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
