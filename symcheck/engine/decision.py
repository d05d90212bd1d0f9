"""A question from first to last: its verdict, the set on which it holds, and its repairs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from symcheck.algebra.budget import MILLION, start_afresh, within
from symcheck.algebra.polynomials import TooLarge
from symcheck.engine.pictures import drawn, sketches_of, with_sketches
from symcheck.engine.problem import pose
from symcheck.engine.repairs import repairs
from symcheck.engine.second_opinion import seconded
from symcheck.engine.sweeps import with_true_set
from symcheck.engine.verdicts import verdicts
from symcheck.errors import Unsupported
from symcheck.finding import Finding, Verdict
from symcheck.paper import Aim, Question


def decide(question: Question, seed: int = 0) -> Iterator[Finding]:
    """Findings of growing strength. The last one counts; an earlier one serves if time runs out.

    One that is `Sketched` is final, but for its plots. They are drawn only if another is asked for.
    """
    start_afresh()
    # What follows the verdict is a courtesy, and the verdict stands without it.
    with suppress(Unsupported, TooLarge):
        if question.to_repair:
            yield from _repaired(question, question.to_repair, seed)
        else:
            yield from _judged(question, seed)


def _judged(question: Question, seed: int) -> Iterator[Finding]:
    for finding in verdicts(question, seed, partial(seconded, seed=seed)):
        yield with_sketches(finding)
    told = None
    if question.vary and finding.verdict in (Verdict.CONFIRMED, Verdict.CONTRADICTED):
        with suppress(Unsupported, TooLarge):
            told = within(5 * MILLION, lambda: with_true_set(pose(question), finding))
    final = told or finding
    if sketches_of(final):
        yield final
        yield drawn(final)
    elif final is not finding:
        yield final


def _repaired(question: Question, finding: Finding, seed: int) -> Iterator[Finding]:
    yield finding
    for repair in repairs(pose(replace(question, aim=Aim.VERDICT, to_repair=None)), finding, seed):
        yield (finding := replace(finding, repairs=(*finding.repairs, repair)))
