"""The papers' identity claims against `sympy.simplify(lhs - rhs)`.

A claim is an identity by its form alone: its statements are all `==`; its words are algebra or calculus
(`peer.WORDS`); its hypotheses are exact comparisons; and it has no `vary` or tolerance. Its distinct
readings count too. Each side goes from the syntax trees to a verdict, derivatives included, in an
interpreter of its own. That is CPU time, after the imports and after two unrelated claims have set off the
late ones. Equilibrium equations are solved for simplify off the clock (`peer.elimination`); symcheck gets no
such help. A claim that reaches the cap counts as the cap, and has no answer.
"""

from __future__ import annotations

import contextlib
import json
import signal
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.speed import peer
from benchmarks.speed.measuring import CLAIMS, Options, Row, files_in, in_fresh_process
from symcheck.claimfile import load, loads
from symcheck.finding import Verdict
from symcheck.language.syntax import Call, Comparison, walk
from symcheck.paper import Aim, Question
from symcheck.runner.keys import Fingerprints

_WARM_UP = """
symcheck: 1
model: {equations: {u: u/(k + u)}, parameters: [k]}
claims:
  - {id: a, claim: dot(u) == 1 - k/(k + u)}
  - {id: b, claim: dot(u) == 1 + k/(k + u)}
"""


def is_identity(question: Question) -> bool:
    points = question.points.values()
    hypotheses = peer.hypotheses(question)
    roots = (
        *question.statements,
        *hypotheses,
        *question.definitions.values(),
        *(p.coordinates for p in points),
    )
    return (
        all(map(peer.is_equation, question.statements))
        and all(isinstance(node, Comparison) and "~=" not in node.operators for node in hypotheses)
        and {node.word for root in roots for node in walk(root) if isinstance(node, Call)} <= peer.WORDS
        and not (question.vary or question.tolerance)
    )


def _is_unconditional(question: Question) -> bool:
    return not (question.given or any(point.solved for point in question.points.values()))


def identities(path: Path) -> dict[str, Question]:
    found: dict[str, tuple[str, Question]] = {}
    for file in files_in(path):
        for claim in load(file).claims:
            versions = {"": claim.question} | {name: each.question for name, each in claim.readings.items()}
            for name, question in versions.items():
                if question and is_identity(question):
                    label = f"{file.stem}:{claim.id}:{name}".rstrip(":")
                    found.setdefault(Fingerprints().of(question), (label, question))
    return dict(found.values())


def _symcheck(question: Question) -> bool | None:
    from symcheck.engine.decision import decide

    *_, finding = decide(replace(question, aim=Aim.VERDICT))
    return {Verdict.CONFIRMED: True, Verdict.CONTRADICTED: False}.get(finding.verdict)


class _Capped(BaseException):
    """Not an Exception, which sympy would catch."""


def _timed(judge: Callable[[], bool | None], cap: float) -> tuple[float, bool | None]:
    start = time.process_time()

    def look(*_: object) -> None:
        if time.process_time() - start > cap:
            raise _Capped

    # A CPU timer would coarsen the CPU clock on Linux, so a wall timer polls that.
    signal.signal(signal.SIGALRM, look)
    signal.setitimer(signal.ITIMER_REAL, cap, 0.1)
    try:
        with contextlib.suppress(_Capped):
            answer = judge()
            return min(time.process_time() - start, cap), answer
        return cap, None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _side(name: str, path: str, cap: str) -> dict[str, tuple[float, bool | None]]:
    questions = identities(Path(path))
    warm_up = [claim.question for claim in loads(_WARM_UP).claims if claim.question]
    found = {}
    for label, question in [*(("", each) for each in warm_up), *questions.items()]:
        if name == "symcheck":
            found[label] = _timed(partial(_symcheck, question), float(cap))
        elif (eliminated := peer.elimination(question)) is not None:
            found[label] = _timed(partial(peer.simplifies_to_zero, question, eliminated), float(cap))
    del found[""]
    return found


def measure(options: Options) -> Iterator[Row]:
    if sys.platform == "win32":
        yield Row("Identities against `sympy.simplify`", "not measured: the cap needs POSIX timers")
        return
    ours, theirs = (
        in_fresh_process("benchmarks.speed.identities", side, str(options.papers or CLAIMS), str(options.cap))
        for side in ("symcheck", "sympy")
    )
    if not theirs:
        yield Row("Identities against `sympy.simplify`", "not measured: no claim is an identity")
        return

    def compared(labels: list[str]) -> tuple[float, str]:
        fast, slow = (sum(side[label][0] for label in labels) for side in (ours, theirs))
        typical = median(theirs[label][0] / ours[label][0] for label in labels)
        total = f"{slow / fast:.1f} times as fast in total ({fast:.2f} s, {slow:.1f} s)"
        return slow / fast, f"{total}; {typical:.1f} times on the median claim"

    ratio, measured = compared(list(theirs))
    figure = f"{len(theirs)} identities against `sympy.simplify`, capped at {options.cap:g} s"
    yield Row(figure, measured, "20 times", ratio >= 20)
    questions = identities(options.papers or CLAIMS)
    finished = [label for label, (_, answer) in theirs.items() if answer is not None]
    plain = [label for label in theirs if _is_unconditional(questions[label])]
    for labels, kind in ((finished, "that simplify finishes"), (plain, "with no `given` or solved point")):
        if labels:
            yield Row(f"The {len(labels)} {kind}", compared(labels)[1])
    differing = [label for label in finished if ours[label][1] != theirs[label][1]]
    measured = f"{len(finished) - len(differing)} of {len(finished)}" + "".join(
        f"; not {d}" for d in differing
    )
    yield Row("The same answers, where simplify finishes", measured, "all", not differing)


if __name__ == "__main__":
    print(json.dumps(_side(*sys.argv[1:])))
