"""The papers' identity claims against `sympy.simplify(lhs - rhs)`.

A claim is an identity by its form alone: its statements are all `==`; its words are algebra or calculus
(`peer.WORDS`); and it has no `given`, `vary`, tolerance or solved point, which simplify could not use. Its
distinct readings count too. Each side goes from the syntax trees to a verdict, derivatives included, in an
interpreter of its own. That is CPU time, after the imports and after two unrelated claims have set off the
late ones. A claim that reaches the cap counts as the cap, and has no answer.
"""

from __future__ import annotations

import contextlib
import json
import signal
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median

from benchmarks.speed import peer
from benchmarks.speed.measuring import Options, Row, in_fresh_process
from symcheck.finding import Verdict
from symcheck.language.syntax import Call, Comparison, walk
from symcheck.paper import Aim, Question
from symcheck.parsing import load, loads
from symcheck.running.keys import Fingerprints

_WARM_UP = """
symcheck: 1
model: {equations: {u: u/(k + u)}, parameters: [k]}
claims:
  - {id: a, claim: dot(u) == 1 - k/(k + u)}
  - {id: b, claim: dot(u) == 1 + k/(k + u)}
"""


def is_identity(question: Question) -> bool:
    points = question.points.values()
    roots = (*question.statements, *question.definitions.values(), *(point.coordinates for point in points))
    return (
        all(isinstance(each, Comparison) and set(each.operators) == {"=="} for each in question.statements)
        and {node.word for root in roots for node in walk(root) if isinstance(node, Call)} <= peer.WORDS
        and not (question.given or question.vary or question.tolerance or any(p.solved for p in points))
    )


def identities(path: Path) -> dict[str, Question]:
    found: dict[str, tuple[str, Question]] = {}
    for file in sorted(path.glob("*.yaml")) if path.is_dir() else [path]:
        for claim in load(file).claims:
            versions = {"": claim.question} | {name: each.question for name, each in claim.readings.items()}
            for name, question in versions.items():
                if question and is_identity(question):
                    label = f"{file.stem}:{claim.id}:{name}".rstrip(":")
                    found.setdefault(Fingerprints().of(question), (label, question))
    return dict(found.values())


def _symcheck(question: Question) -> bool | None:
    from symcheck.judging import decide

    *_, finding = decide(replace(question, aim=Aim.VERDICT))
    return {Verdict.CONFIRMED: True, Verdict.CONTRADICTED: False}.get(finding.verdict)


class _Capped(BaseException):
    """Not an Exception, which sympy would catch."""


def _timed(
    judge: Callable[[Question], bool | None], question: Question, cap: float
) -> tuple[float, bool | None]:
    start = time.process_time()

    def look(*_: object) -> None:
        if time.process_time() - start > cap:
            raise _Capped

    # A CPU timer would coarsen the CPU clock on Linux, so a wall timer polls that.
    signal.signal(signal.SIGALRM, look)
    signal.setitimer(signal.ITIMER_REAL, cap, 0.1)
    try:
        with contextlib.suppress(_Capped):
            answer = judge(question)
            return min(time.process_time() - start, cap), answer
        return cap, None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _side(name: str, path: str, cap: str) -> dict[str, tuple[float, bool | None]]:
    judge = _symcheck if name == "symcheck" else peer.simplifies_to_zero
    questions = identities(Path(path))
    for claim in loads(_WARM_UP).claims:
        assert claim.question
        judge(claim.question)
    return {label: _timed(judge, question, float(cap)) for label, question in questions.items()}


def measure(options: Options) -> Iterator[Row]:
    if sys.platform == "win32":
        yield Row("Identities against `sympy.simplify`", "not measured: the cap needs POSIX timers")
        return
    ours, theirs = (
        in_fresh_process("benchmarks.speed.identities", side, str(options.papers.resolve()), str(options.cap))
        for side in ("symcheck", "sympy")
    )
    if not ours:
        yield Row("Identities against `sympy.simplify`", "not measured: no claim is an identity")
        return
    fast, slow = (sum(seconds for seconds, _ in side.values()) for side in (ours, theirs))
    typical = median(theirs[label][0] / ours[label][0] for label in ours)
    finished = [label for label, (_, answer) in theirs.items() if answer is not None]
    yield Row(
        f"{len(ours)} identities against `sympy.simplify`, capped at {options.cap:g} s",
        f"{slow / fast:.1f} times as fast in total ({fast:.2f} s, {slow:.1f} s, "
        f"{len(ours) - len(finished)} capped); {typical:.1f} times on the median claim",
        "20 times",
        slow >= 20 * fast,
    )
    differing = [label for label in finished if ours[label][1] != theirs[label][1]]
    measured = f"{len(finished) - len(differing)} of {len(finished)}" + "".join(
        f"; not {d}" for d in differing
    )
    yield Row("The same answers, where simplify finishes", measured, "all", not differing)


if __name__ == "__main__":
    print(json.dumps(_side(*sys.argv[1:])))
