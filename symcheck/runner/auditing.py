"""From papers to audits."""

from __future__ import annotations

import difflib
import os
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from symcheck import __version__
from symcheck.claimfile import load
from symcheck.engine.repair_policy import without_coincidences
from symcheck.errors import SymcheckError
from symcheck.paper import Claim, Paper
from symcheck.results import Audit, Result
from symcheck.runner.hearings import Hearings
from symcheck.runner.pool import Pool
from symcheck.runner.settings import MEMORY, SEED, TIMEOUT, Settings

Progress = Callable[[int, int], None]  # is told how many claims are done, and of how many


def _silently(*told: object) -> None:
    pass


def audit(
    paper: Paper | str | os.PathLike[str],
    *,
    only: str | Iterable[str] = (),
    timeout: float = TIMEOUT,
    memory: int = MEMORY,
    jobs: int | None = None,
    seed: int = SEED,
    cache: bool = True,
    quick: bool = False,
) -> Audit:
    """Judge the claims of a paper, or of the claim file at a path. It writes no reports.

    `only` names the claims to judge. `timeout` (seconds) and `memory` (MB) are limits for each claim.
    `cache` reuses and keeps findings in the user's cache folder; a fault there is a `RuntimeWarning`.
    `quick` leaves out repairs and plots.
    Raises `BadInput` for a file with mistakes, and `SymcheckError` for an unknown id.
    """
    settings = Settings(seed=seed, timeout=timeout, memory=memory, jobs=jobs, cache=cache, quick=quick)
    if not isinstance(paper, Paper):
        paper = load(Path(paper))
    ids = [only] if isinstance(only, str) else list(only)
    if complaints := unknown_ids([paper], ids):
        raise SymcheckError("\n".join(complaints))
    with Pool(settings) as pool:
        ((outcome, _),) = audit_papers([paper], pool, ids)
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
    progress: Progress = _silently,
    reached: Callable[[Paper, Result], None] = _silently,
) -> Iterator[tuple[Audit, bool]]:
    """Yield an audit of each paper, in order, and whether any run would give the same.

    `reached` is told each verdict at once, before its repairs and plots. With `only`, a paper that has none
    of those ids is passed over.
    """
    hearings, chosen = Hearings(pool), []
    for paper in papers:
        claims = [claim for claim in paper.claims if not only or claim.id in only]
        if claims or not only:
            chosen.append((paper, [hearings.open(claim, partial(reached, paper)) for claim in claims]))
    pool.drop_unasked()
    for paper, own in chosen:
        while not all(hearing.is_over for hearing in own):
            hearings.advance()
            progress(*hearings.count)
        results = without_coincidences([hearing.result for hearing in own])
        audit = Audit(paper, results, pool.settings.seed, __version__, pool.settings.quick)
        yield audit, all(hearing.is_lasting for hearing in own)


def judge(claim: Claim, pool: Pool) -> Result:
    """Without the search for repairs if the verdict is the expected one, since nobody will see it."""
    hearings = Hearings(pool, repairing=lambda result: not result.as_expected)
    hearing = hearings.open(claim, _silently)
    pool.drop_unasked()
    while not hearing.is_over:
        hearings.advance()
    return hearing.result
