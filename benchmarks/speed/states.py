"""Twice the states: the whole command by the wall clock, and the verdicts alone in CPU time."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from benchmarks.speed.large_models import SHAPES
from benchmarks.speed.measuring import TODAY, Options, Row, claim_file, in_fresh_process, outcome, typical
from symcheck.claimfile import loads
from symcheck.paper import Aim
from symcheck.results import meets

MOST = 5


def _deciding(shape: str, size: int) -> tuple[float, list[str]]:
    """The time and the wrong verdicts. A model of four states first sets off the late imports."""
    from symcheck.engine.decision import decide

    wrong = []
    for states in (4, size):
        claims = loads(claim_file(SHAPES[shape](states))).claims
        start = time.process_time()
        for claim in claims:
            assert claim.question
            *_, finding = decide(replace(claim.question, aim=Aim.VERDICT))
            wrong += [claim.id] * (not meets(finding, claim.expect))
    return time.process_time() - start, wrong


def measure(options: Options) -> Iterator[Row]:
    sizes = [options.states, 2 * options.states] * options.repeats
    for shape, content in SHAPES.items():
        runs = [TODAY.audit_cold(claim_file(content(size))) for size in sizes]
        figure = f"{shape}, {sizes[1]} states against {sizes[0]} ({len(runs[0].claims)} claims), cold"
        wrong = [name for run in runs for name in run.unexpected]
        yield _row(figure, typical(runs[::2]), typical(runs[1::2]), wrong)
        alone = [in_fresh_process("benchmarks.speed.states", shape, str(size)) for size in sizes]
        few, many = (median(seconds for seconds, _ in alone[k::2]) for k in (0, 1))
        yield _row(
            "Its verdicts alone, in CPU time", few, many, [name for _, names in alone for name in names]
        )


def _row(figure: str, few: float, many: float, wrong: list[str]) -> Row:
    measured = f"{many / few:.1f} times ({many:.2f} s, {few:.2f} s), {outcome(wrong)}"
    return Row(figure, measured, f"{MOST} times", many <= MOST * few and not wrong)


if __name__ == "__main__":
    print(json.dumps(_deciding(sys.argv[1], int(sys.argv[2]))))
