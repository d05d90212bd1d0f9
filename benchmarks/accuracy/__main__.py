"""Audits generated claims and prints the error rates. The exit status is 1 if a verdict is unsound."""

import argparse
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import symcheck

from .cases import TOPICS, generate, write
from .tally import Outcome, outcome, table


def arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.accuracy", description=__doc__)
    parser.add_argument("--claims", type=int, default=1000, help="how many, about half of them false")
    parser.add_argument("--seed", type=int, default=0, help="for the generator and for symcheck")
    parser.add_argument("--out", type=Path, default=Path("build/accuracy"), help="where misses are kept")
    parser.add_argument("--topic", action="append", choices=TOPICS, help="just this one; may be repeated")
    parser.add_argument("--jobs", type=int, help="claims judged at once")
    parser.add_argument("--timeout", type=float, default=60, help="seconds for a claim")
    return parser.parse_args(argv)


def main(argv: Sequence[str] | None = None) -> int:
    options = arguments(argv)
    cases = generate(options.claims, options.seed, options.topic or tuple(TOPICS))
    judged, misses = [], []
    for topic in TOPICS:
        group = [case for case in cases if case.topic == topic]
        if not group:
            continue
        began = time.perf_counter()
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"{topic}.yaml")
            write(group, path)
            audit = symcheck.audit(
                path, timeout=options.timeout, jobs=options.jobs, seed=options.seed, cache=False
            )
        print(f"{topic}: {len(group)} claims in {time.perf_counter() - began:.1f} s", file=sys.stderr)
        for case in group:
            result = audit[case.id]
            found = outcome(case, result.verdict, result.finding.basis)
            judged.append((case, found))
            if found.is_miss:
                options.out.mkdir(parents=True, exist_ok=True)
                kept = options.out / f"seed{options.seed}-{case.id}.yaml"
                write([case], kept)
                misses.append(f"- {found}: `{kept}` ({case.planted or 'true'}). {result.finding.reason}")
    print(table(judged), "", *(misses or ["No misses."]), sep="\n")
    unsound = (Outcome.FALSE_ACCUSATION, Outcome.FALSE_PROOF, Outcome.ERROR)
    return int(any(found in unsound for _, found in judged))


if __name__ == "__main__":
    sys.exit(main())
