"""Measures the speed figures and prints them as a Markdown table."""

from __future__ import annotations

import argparse
import os
import platform
import sys
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

import psutil

from benchmarks.speed.measuring import TODAY, Options, Row, scratch
from benchmarks.speed.release import COMMIT
from symcheck.runner.settings import Settings

PARTS = ("papers", "watch", "example", "states", "startup", "identities", "hopf", "scaling")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    add(
        "--papers",
        type=Path,
        metavar="PATH",
        help="a claim file or folder (default: the release's claims, and today's for identities)",
    )
    add(
        "--release",
        type=Path,
        nargs=2,
        metavar=("TREE", "VENV"),
        help=f"the files of commit {COMMIT}, and an environment with it installed (default: made in build/)",
    )
    add(
        "--cap",
        type=float,
        default=Options.cap,
        metavar="SECONDS",
        help="for simplify (default: %(default)g)",
    )
    add(
        "--claims",
        type=int,
        default=Options.claims,
        help="in the smaller file of scaling (default: %(default)s)",
    )
    add("--states", type=int, default=Options.states, help="in the smaller models (default: %(default)s)")
    add("--repeats", type=int, default=Options.repeats, help="of each short timing (default: %(default)s)")
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"no part is called {', '.join(sorted(unknown))}; choose from {', '.join(PARTS)}")
    if min(given.cap, given.claims, given.repeats) <= 0:
        parser.error("--cap, --claims and --repeats must be positive")
    if given.states < 4 or given.states % 2:
        parser.error("--states must be even, and 4 or more")
    for path in filter(None, [given.papers, *(given.release or ())]):
        if not path.exists():
            parser.error(f"{path} does not exist")
    papers, release = given.papers and given.papers.absolute(), given.release and tuple(given.release)
    with scratch() as folder:
        options = Options(folder, papers, release, given.cap, given.claims, given.states, given.repeats)
        return _tabulate(dict.fromkeys(given.parts or PARTS), options)


def _tabulate(parts: Iterable[str], options: Options) -> int:
    TODAY.compile()
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, {Settings().workers} workers, "
        f"load {psutil.getloadavg()[0]:.1f} at the start, Python {platform.python_version()}.\n"
    )
    print("| figure | measured | target | met |\n|---|---|---|---|", flush=True)
    rows: list[Row] = []
    for part in parts:
        for row in import_module(f"benchmarks.speed.{part}").measure(options):
            met = {True: "yes", False: "**no**", None: ""}[row.met]
            print(f"| {row.figure} | {row.measured} | {row.target} | {met} |", flush=True)
            rows.append(row)
    return int(any(row.met is False for row in rows))


if __name__ == "__main__":
    sys.exit(main())
