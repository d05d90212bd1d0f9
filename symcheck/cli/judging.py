"""Judges the papers of `symcheck audit`, and delivers each verdict and report when it is there."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from symcheck.cli.delivery import Delivery
from symcheck.cli.terminal import progress_bar
from symcheck.errors import SymcheckError
from symcheck.paper import Paper
from symcheck.report.pages import compile_templates
from symcheck.report.text import account, account_of_repairs
from symcheck.results import Audit, Result
from symcheck.runner.auditing import audit_papers, unknown_ids
from symcheck.runner.pool import Pool
from symcheck.runner.stamps import Account, Outcome, digest_of
from symcheck.runner.writing import reports_of


class Loaded(NamedTuple):
    paper: Paper
    digest: str | None  # of the bytes that were parsed, if that is certain


def loaded(path: Path, load: Callable[[], Paper], delivery: Delivery) -> Loaded | None:
    digest = digest_of(path)
    try:
        paper = load()
    except SymcheckError as error:
        delivery.refuse(str(error))
        return None
    return Loaded(paper, digest if digest == digest_of(path) else None)


def check_ids(papers: Sequence[Paper], delivery: Delivery) -> None:
    if papers:
        delivery.refuse(*(f"--only: {complaint}" for complaint in unknown_ids(papers, delivery.order.only)))


def judged(
    files: Sequence[Loaded], pool: Pool, delivery: Delivery, heed: Callable[[], None] = lambda: None
) -> Iterator[Path]:
    """Yield each file once it is delivered. `heed` is called often, and may raise to end the work."""
    order, digests = delivery.order, {file.paper.path: file.digest for file in files}

    def reached(paper: Paper, result: Result) -> None:
        delivery.printer(paper.path).verdict(account_of(result), result.claim)

    with progress_bar() as bar:

        def progress(done: int, total: int) -> None:
            bar(done, total)
            if pool.is_starting:
                compile_templates()
            heed()

        for audit, lasting in audit_papers(
            [file.paper for file in files], pool, order.only, progress, reached
        ):
            path, accounts, summary = audit.paper.path, [*map(account_of, audit.results)], _summary(audit)
            delivery.printer(path).conclude(accounts, summary)
            outcome = Outcome(accounts, summary, _label(audit), reports_of(audit, latex=order.latex))
            delivery.write(path, outcome)
            if lasting and not order.only and (digest := digests[path]):
                delivery.stamps.put(path.name, digest, outcome)
            yield path


def account_of(result: Result) -> Account:
    verdict = account(result, repairs=False)
    return Account(result.id, result.claim.line, result.as_expected, verdict, account_of_repairs(result))


def _summary(audit: Audit) -> str:
    counts = ", ".join(f"{count} {verdict}" for verdict, count in audit.counts.items() if count)
    unexpected = sum(not result.as_expected for result in audit.results)
    return f"{counts or 'no claims'}; {f'{unexpected} not as expected' if unexpected else 'all as expected'}"


def _label(audit: Audit) -> str:
    report = "quick report" if audit.quick else "report"
    share = f"{len(audit.results)} of {len(audit.paper.claims)} claims"
    return f"partial {report} ({share}; run without --only for all)" if audit.partial else report
