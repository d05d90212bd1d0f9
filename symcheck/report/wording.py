"""The phrases that the page, the checklist and the terminal share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from symcheck.finding import Basis, Extent, Finding, Repair, Verdict
from symcheck.language.prose import conjoined, counted
from symcheck.paper import Paper, Question
from symcheck.report import kinds
from symcheck.results import Result

# A status is a verdict with `confirmed` split by its basis. This is the order of counts and filters.
STATUSES = ("contradicted", "proved", "tested", "vacuous", "undecided", "skipped", "error")

MEANINGS = {
    "contradicted": "False as transcribed: there is a counterexample, or a proof that it cannot hold.",
    "proved": "Confirmed for all cases, by an exact argument.",
    "tested": "Confirmed on every sample or simulation tried. This is evidence, not a proof.",
    "vacuous": "No case meets the hypotheses, so the statement says nothing.",
    "undecided": "Neither confirmed nor contradicted.",
    "skipped": "Not checked; the claim file says why.",
    "error": "symcheck failed on this statement. That says nothing about the paper.",
}

SCOPE = (
    "The verdicts are about a transcription of the paper's statements into formulas, not about the "
    "paper itself. Check a finding against the original before relying on it."
)


def status_of(verdict: str, basis: str | None) -> str:
    if verdict == Verdict.CONFIRMED:
        return "proved" if basis == Basis.EXACT else "tested"
    return str(verdict)


def status(finding: Finding) -> str:
    return status_of(finding.verdict, finding.basis)


def tally(statuses: Iterable[str]) -> dict[str, int]:
    counts = Counter(statuses)
    return {name: counts[name] for name in STATUSES if counts[name]}


def title(paper: Paper) -> str:
    return paper.title or "Untitled paper"


def citation(paper: Paper) -> str:
    return " · ".join(filter(None, (", ".join(paper.authors), paper.venue, paper.year)))


def sentence(text: str) -> str:
    """The text with a full stop. Its first letter is left alone, since it may be a variable."""
    text = text.strip()
    return text if not text or text.rstrip("\"')”’").endswith((".", "!", "?")) else f"{text}."


def reason(result: Result) -> str:
    return sentence(result.claim.skip or result.finding.reason)


def evidence(finding: Finding) -> str:
    """How the verdict was reached, such as "Hurwitz conditions; exact; also tested on 200 cases"."""
    cases = counted(finding.samples, "case")
    if status(finding) == "tested":
        parts = [f"tested on {cases}, not proved" if finding.samples else "tested numerically, not proved"]
    elif status(finding) == "proved":
        parts = ["proved exactly", f"also tested on {cases}" if finding.samples else ""]
    else:
        parts = [
            f"{finding.basis} evidence" if finding.basis else "",
            f"{cases} tested" if finding.samples else "",
        ]
    return "; ".join(filter(None, (finding.method, *parts)))


def excepted(finding: Finding) -> str:
    cases = "; and those where ".join(finding.excepted)
    return cases and f"This leaves out the cases where {cases}."


def extent(finding: Finding, question: Question | None) -> str:
    if finding.extent is Extent.THIN:
        return "It fails only in borderline cases, which fill no region of values."
    if finding.extent is Extent.OPEN and question:
        unknowns = (name for point in question.points.values() for name in point.unknowns)
        if finding.witness.keys() - {*question.values, *unknowns}:  # or else no case is near
            return "It also fails in the nearby cases that the hypotheses allow."
    return ""


def certificate(finding: Finding) -> str:
    """What of a proof can be checked, and what must be taken on trust."""
    if finding.verdict is not Verdict.CONFIRMED or finding.witness:
        return ""
    data = "The results file holds the steps of this proof as data, for symcheck verify."
    solver = "The proof rests on the solver z3, whose reasoning is not shown."
    return " ".join([data] * bool(finding.certificate) + [solver] * ("z3" in finding.method.split(", ")))


def remarks(finding: Finding, question: Question | None) -> list[tuple[str, str]]:
    """How far the verdict reaches, and what the verifier says of it: a label and a sentence each."""
    rows = (
        ("Meaning", " ".join(kinds.caveats([question]))),
        ("Exceptions", "" if all(case in finding.reason for case in finding.excepted) else excepted(finding)),
        ("Extent", extent(finding, question)),
        ("Certificate", certificate(finding)),
        ("Second opinion", sentence(finding.second_opinion)),
    )
    return [(label, text) for label, text in rows if text]


def under_readings(result: Result) -> str:
    """Such as "contradicted as printed, confirmed under minus-e"; empty if there is no reading."""
    names: dict[Verdict, list[str]] = {}
    for name, finding in result.readings.items():
        names.setdefault(finding.verdict, []).append(name)
    others = [f"{verdict} under {conjoined(group)}" for verdict, group in names.items()]
    return ", ".join([f"{result.finding.verdict} as printed", *others]) if others else ""


def repair(found: Repair) -> str:
    firmly = "It is proved" if found.basis == Basis.EXACT else "It passes the numerical tests"
    return f"{firmly} if {found.change}{f', under the reading {found.under}' if found.under else ''}."


def witness_label(finding: Finding) -> str:
    return "Counterexample" if finding.verdict == Verdict.CONTRADICTED else "Example"


def derived_label(finding: Finding) -> str:
    return "Right value" if finding.verdict == Verdict.CONTRADICTED else "Derived"


def derived(finding: Finding) -> str:
    """The right formula, unless the differences show that very formula already."""
    shown = any(not entry.entry and entry.right == finding.derived for entry in finding.differences)
    return "" if shown else finding.derived


def assignments(finding: Finding) -> list[str]:
    return [
        f"{name} = {value}" + (f" ≈ {finding.decimals[name]}" if name in finding.decimals else "")
        for name, value in finding.witness.items()
    ]
