"""The work behind the MCP tools: a claim file's text in, text out. No path, no cache and no printing."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from dataclasses import dataclass

from symcheck.claimfile import loads
from symcheck.errors import SymcheckError
from symcheck.report.checklist import render_checklist
from symcheck.report.passages import as_text
from symcheck.report.readback import read_back
from symcheck.report.text import describe
from symcheck.report.wording import reason
from symcheck.runner.auditing import Progress, audit_papers, unknown_ids
from symcheck.runner.pool import Pool
from symcheck.runner.printable import printable
from symcheck.runner.settings import Settings

# Calls arrive on threads of their own.
_AUDITING = threading.Lock()  # one audit already takes every core
_DERIVING = threading.Lock()  # the budget of work has one meter for the process


@dataclass(frozen=True)
class Judged:
    id: str
    verdict: str
    reason: str
    details: str  # as the terminal shows them, with the basis, the witness and any repair


@dataclass(frozen=True)
class Audited:
    checklist: str  # Markdown, opening with the letter
    results: list[Judged]


def check(text: str) -> str:
    return printable(read_back(loads(text)))


def audit(text: str, only: Sequence[str], timeout: float, progress: Progress) -> Audited:
    try:
        settings = Settings(timeout=timeout, cache=False)
    except ValueError as error:
        raise SymcheckError(str(error)) from None
    paper = loads(text)
    if complaints := unknown_ids([paper], only):
        raise SymcheckError("\n".join(complaints))
    with _AUDITING, Pool(settings) as pool:
        ((outcome, _),) = audit_papers([paper], pool, only, progress)
    results = [Judged(r.id, r.verdict.value, printable(reason(r)), printable(describe(r))) for r in outcome]
    return Audited(printable(render_checklist(outcome)), results)


def derive(text: str, models: Sequence[str]) -> str:
    paper = loads(text)
    if unknown := [name for name in models if name not in paper.models]:
        raise SymcheckError(f"there is no model {unknown[0]}; the file has {', '.join(paper.models)}")
    with _DERIVING:
        from symcheck.derive import derive as analysis  # it loads sympy, which would slow the server's start

        return printable(as_text(analysis(paper, list(dict.fromkeys(models)))))
