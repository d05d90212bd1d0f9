"""Sets verdicts against the truth, and counts."""

from collections import Counter
from collections.abc import Sequence
from enum import StrEnum

from symcheck import Basis, Verdict

from .cases import TOPICS, Case


class Outcome(StrEnum):
    PROVED = "proved"
    SUPPORTED = "confirmed numerically"
    CAUGHT = "caught"
    FALSE_ACCUSATION = "false accusation"
    FALSE_PROOF = "false proof"
    OVERLOOKED = "planted error confirmed numerically"
    MISTAKEN_FOR_VACUOUS = "planted error called vacuous"
    UNDECIDED = "undecided"
    ERROR = "error"

    @property
    def is_miss(self) -> bool:
        return self not in (Outcome.PROVED, Outcome.SUPPORTED, Outcome.CAUGHT)


HEADINGS = (
    "topic",
    "claims",
    "false accusations",
    "false proofs",
    "planted errors confirmed numerically",
    "planted errors caught",
    "undecided",
    "errors",
    "true claims proved",
)


def outcome(case: Case, verdict: Verdict, basis: Basis | None) -> Outcome:
    match verdict:
        case Verdict.CONFIRMED if basis is Basis.EXACT:
            return Outcome.FALSE_PROOF if case.planted else Outcome.PROVED
        case Verdict.CONFIRMED:
            return Outcome.OVERLOOKED if case.planted else Outcome.SUPPORTED
        case Verdict.CONTRADICTED:
            return Outcome.CAUGHT if case.planted else Outcome.FALSE_ACCUSATION
        case Verdict.VACUOUS:
            return Outcome.MISTAKEN_FOR_VACUOUS if case.planted else Outcome.FALSE_ACCUSATION
        case Verdict.UNDECIDED:
            return Outcome.UNDECIDED
    return Outcome.ERROR


def share(part: int, whole: int) -> str:
    return f"{part / whole:.1%}" if whole else "-"


def row(name: str, judged: Sequence[tuple[Case, Outcome]]) -> list[object]:
    counts = Counter(result for _, result in judged)
    planted = sum(case.planted is not None for case, _ in judged)
    return [
        name,
        len(judged),
        counts[Outcome.FALSE_ACCUSATION],
        counts[Outcome.FALSE_PROOF],
        counts[Outcome.OVERLOOKED],
        share(counts[Outcome.CAUGHT], planted),
        share(counts[Outcome.UNDECIDED], len(judged)),
        counts[Outcome.ERROR],
        share(counts[Outcome.PROVED], len(judged) - planted),
    ]


def table(judged: Sequence[tuple[Case, Outcome]]) -> str:
    groups = {topic: [pair for pair in judged if pair[0].topic == topic] for topic in TOPICS}
    rows = [row(name, group) for name, group in groups.items() if group]
    lines = [HEADINGS, ["---"] + ["--:"] * (len(HEADINGS) - 1), *rows, row("**total**", judged)]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
