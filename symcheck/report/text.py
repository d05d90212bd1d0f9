"""One result as plain text, for the terminal and for pytest's failures."""

from __future__ import annotations

import re

from symcheck.finding import Repair
from symcheck.report import wording
from symcheck.results import Result, meets

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]+")  # a claim file must not be able to drive the terminal
_LONGEST_LINE = 2000


def account(result: Result, *, repairs: bool = True) -> str:
    """The id, the evidence, and each expectation that was missed."""
    claim = result.claim
    lines = [f"{claim.id}: {describe(result, repairs=repairs)}"]
    if not meets(result.finding, claim.expect):
        lines.append(f"  expected: {' or '.join(claim.expect)}")
    lines += [
        f"  expected under {name}: {' or '.join(claim.readings[name].expect)}"
        for name in result.unexpected_readings
    ]
    return "\n".join(lines)


def account_of_repairs(result: Result) -> str:
    """For a verdict that was told without them. Empty if there are none."""
    rows = [f"  repair: {_repair(repair)}" for repair in result.finding.repairs]
    return _safe([f"{result.id}: can be repaired", *rows]) if rows else ""


def describe(result: Result, *, repairs: bool = True) -> str:
    """The verdict with its basis and reason, then one indented line for each piece of evidence."""
    finding = result.finding
    remarks = ", ".join(filter(None, (finding.basis, "minor" if finding.minor else "")))
    verdict = f"{finding.verdict} ({remarks})" if remarks else str(finding.verdict)
    rows = [
        ("method", wording.evidence(finding)),
        ("witness", ", ".join(wording.assignments(finding))),
        (wording.derived_label(finding).lower(), wording.derived(finding)),
        *(
            (
                d.entry or "difference",
                f"claimed {d.claimed}, right {d.right}{d.entry and d.slip and f'; {d.slip}'}",
            )
            for d in finding.differences
        ),
        *(("repair", _repair(r)) for r in finding.repairs if repairs),
        *((label.lower(), text) for label, text in wording.remarks(finding, result.claim.question)),
        ("readings", wording.under_readings(result)),
        ("check against the original", result.claim.doubt),
    ]
    lines = [f"{verdict}: {wording.reason(result)}", *(f"  {label}: {text}" for label, text in rows if text)]
    return _safe(lines)


def _repair(repair: Repair) -> str:
    return f"{wording.repair(repair)} That is, {repair.statement}"


def _safe(lines: list[str]) -> str:
    return "\n".join(_shortened(_CONTROL.sub(" ", line).rstrip()) for line in lines)


def _shortened(line: str) -> str:
    return line if len(line) <= _LONGEST_LINE else f"{line[:_LONGEST_LINE]} ... (the report has the rest)"
