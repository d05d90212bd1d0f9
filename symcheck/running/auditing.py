"""From papers to audits: every claim and each of its readings is a question of its own."""

from __future__ import annotations

import difflib
import os
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from symcheck import __version__
from symcheck.errors import SymcheckError
from symcheck.finding import Finding, Verdict
from symcheck.paper import Claim, Paper, Question
from symcheck.parsing import load
from symcheck.results import Audit, Result
from symcheck.running.pool import Pool
from symcheck.running.settings import MEMORY, SEED, TIMEOUT, Settings


def audit(
    paper: Paper | str | os.PathLike[str],
    *,
    only: str | Iterable[str] = (),
    timeout: float = TIMEOUT,
    memory: int = MEMORY,
    jobs: int | None = None,
    seed: int = SEED,
) -> Audit:
    """Judge the claims of a paper, or of the claim file at a path. It writes and prints nothing.

    `only` names the claims to judge. `timeout` (seconds) and `memory` (MB) are limits for each claim.
    Raises `BadInput` for a file with mistakes, and `SymcheckError` for an unknown id.
    """
    settings = Settings(seed=seed, timeout=timeout, memory=memory, jobs=jobs)
    if not isinstance(paper, Paper):
        paper = load(Path(paper))
    ids = [only] if isinstance(only, str) else list(only)
    if complaints := unknown_ids([paper], ids):
        raise SymcheckError("\n".join(complaints))
    with Pool(settings) as pool:
        (outcome,) = audit_papers([paper], pool, ids)
    return outcome


def unknown_ids(papers: Sequence[Paper], ids: Iterable[str]) -> list[str]:
    """A complaint about each id that no paper has."""
    known = [claim.id for paper in papers for claim in paper.claims]
    return [
        f"no claim has the id '{each}'"
        + "".join(f"; did you mean '{near}'?" for near in difflib.get_close_matches(each, known, n=1))
        for each in dict.fromkeys(ids)
        if each not in known
    ]


def audit_papers(
    papers: Sequence[Paper],
    pool: Pool,
    only: Collection[str] = (),
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Iterator[Audit]:
    """Yield an audit of each paper, in order, as soon as it is complete.

    With `only`, a paper that has none of those ids is passed over.
    """
    chosen = [(paper, [claim for claim in paper.claims if not only or claim.id in only]) for paper in papers]
    questions = [question for _, claims in chosen for claim in claims for question in _questions(claim)]
    with closing(pool.decide(questions)) as decided:
        findings = _in_order(decided, len(questions), progress)
        for paper, claims in chosen:
            if claims or not only:
                results = tuple(_result(claim, findings) for claim in claims)
                yield Audit(paper, results, pool.settings.seed, __version__)


def judge(claim: Claim, pool: Pool) -> Result:
    decided = dict(pool.decide(_questions(claim)))
    return _result(claim, (decided[index] for index in sorted(decided)))


def _questions(claim: Claim) -> list[Question]:
    if claim.question is None:
        return []
    return [claim.question, *(reading.question for reading in claim.readings.values())]


def _result(claim: Claim, findings: Iterator[Finding]) -> Result:
    """Take one finding for each of the claim's questions."""
    if claim.question is None:
        return Result(claim, Finding(Verdict.SKIPPED, claim.skip))
    return Result(claim, next(findings), {name: next(findings) for name in claim.readings})


def _in_order(
    decided: Iterator[tuple[int, Finding]], total: int, progress: Callable[[int, int], None]
) -> Iterator[Finding]:
    arrived: dict[int, Finding] = {}
    progress(0, total)
    for wanted in range(total):
        while wanted not in arrived:
            index, finding = next(decided)
            arrived[index] = finding
            progress(len(arrived), total)
        yield arrived[wanted]
