"""`symcheck audit`."""

from __future__ import annotations

import argparse
import atexit
import gc
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from symcheck.runner.settings import MEMORY, SEED, TIMEOUT, Settings

_NEW_OBJECTS = 3_000_000  # between two passes of the collector, so that a long run still frees its cycles


def register(commands: Any) -> None:
    audit = commands.add_parser(
        "audit",
        help="judge the claims in claim files and write reports",
        description="Judge the claims in claim files, or draft them from a manuscript first. "
        "Writes STEM.html, STEM.json and STEM.md for each "
        "file, and index.html.",
        epilog="Exit status: 0 when every verdict is the expected one, 1 when one is not, 2 for bad input.",
    )
    add = audit.add_argument
    add(
        "paths",
        nargs="+",
        type=Path,
        metavar="PATH",
        help="a manuscript, a claim file, or a folder of claim files",
    )
    add("--out", type=Path, default="reports", metavar="DIR", help="the reports' folder (default: reports)")
    add("--format", choices=["latex"], help="also write the referee's letter as STEM-letter.tex")
    add("--only", action="append", default=[], metavar="ID", help="judge just this claim; may be repeated")
    add("--quick", action="store_true", help="leave out repairs and plots; the verdicts are the same")
    add("--watch", action="store_true", help="judge again what each edit changes, until Ctrl-C")
    add("--open", action="store_true", help="show the report in the browser")
    add("--timeout", type=float, default=TIMEOUT, metavar="SECONDS", help="per claim (default: %(default)g)")
    add("--memory", type=int, default=MEMORY, metavar="MB", help="per claim (default: %(default)s)")
    add("--jobs", type=int, metavar="N", help="claims judged at once (default: one per core, up to 8)")
    add("--seed", type=int, default=SEED, metavar="N", help="for the random samples (default: %(default)s)")
    add("--no-cache", action="store_true", help="judge every claim afresh, and leave the cache alone")
    add("-v", "--verbose", action="store_true", help="print every result, not just the unexpected ones")
    audit.set_defaults(command=partial(_run, audit))


def _run(parser: argparse.ArgumentParser, options: argparse.Namespace) -> int:
    limits = options.seed, options.timeout, options.memory, options.jobs
    try:
        settings = Settings(*limits, cache=not options.no_cache, quick=options.quick)
    except ValueError as error:
        parser.error(f"--{error}")
    atexit.register(gc.freeze)  # spares Python's last passes over memory that is about to be released
    from symcheck.runner.crew import Crew
    from symcheck.runner.folder import seems_stale

    with _collecting_seldom(), closing(Crew(thorough=options.watch)) as crew:
        if seems_stale(options.out, options.paths):
            crew.warm(1)  # it loads the engine while this process loads the rest
        from symcheck.cli.auditing import run
        from symcheck.cli.delivery import Order

        order = Order(
            options.paths,
            options.out,
            options.only,
            settings,
            options.verbose,
            bool(options.format),
            options.open,
        )
        if options.watch:
            from symcheck.cli.watching import watch

            watch(order, crew)
        return run(order, crew)


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """Passes over the growing trees would find nothing to free."""
    before = gc.get_threshold()
    gc.set_threshold(_NEW_OBJECTS)
    try:
        yield
    finally:
        gc.set_threshold(*before)
