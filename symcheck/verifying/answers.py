"""True, false, and the ways of being neither."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum


class Gap(IntEnum):
    """Of several gaps in one statement, the highest counts."""

    UNDEFINED = 0  # the language passes over the case
    UNSHOWN = 1  # one point could refute this, and the witness does not
    BEYOND = 2  # this evaluator cannot tell


@dataclass(frozen=True)
class Answer:
    truth: bool | None
    why: str = ""
    gap: Gap = Gap.BEYOND

    def __invert__(self) -> Answer:
        if self.truth is not None:
            return Answer(not self.truth, self.why)
        return Answer(None, self.why, Gap.BEYOND if self.gap is Gap.UNSHOWN else self.gap)


def every(answers: Iterable[Answer]) -> Answer:
    """It stops at the first false one."""
    seen = []
    for answer in answers:
        if answer.truth is False:
            return answer
        seen.append(answer)
    if gaps := [answer for answer in seen if answer.truth is None]:
        return max(gaps, key=lambda answer: answer.gap)
    return Answer(True, "; ".join(answer.why for answer in seen[:3] if answer.why))


def some(answers: Iterable[Answer]) -> Answer:
    return ~every(~answer for answer in answers)
