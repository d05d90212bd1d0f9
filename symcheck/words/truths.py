"""The logic of statements. A case at which one neither holds nor fails is passed over.

    and     holds  fails  passed        not
    holds   holds  fails  passed        holds   fails
    fails          fails  fails         fails   holds
    passed                passed        passed  passed

`or`, `implies` and `iff` follow from these.
"""

from __future__ import annotations

from dataclasses import dataclass

from symcheck.deciding.formula import FALSE, TRUE, Explain, Formula, all_of, any_of, denied, explained


@dataclass(frozen=True)
class Truth:
    holds: Formula
    fails: Formula

    @classmethod
    def of(cls, formula: Formula) -> Truth:
        return cls(formula, denied(formula))

    def __invert__(self) -> Truth:
        return Truth(self.fails, self.holds)

    def __and__(self, other: Truth) -> Truth:
        return Truth(all_of(self.holds, other.holds), any_of(self.fails, other.fails))

    def __or__(self, other: Truth) -> Truth:
        return ~(~self & ~other)

    def iff(self, other: Truth) -> Truth:
        same = any_of(all_of(self.holds, other.holds), all_of(self.fails, other.fails))
        return Truth(same, any_of(all_of(self.holds, other.fails), all_of(self.fails, other.holds)))

    def where(self, *conditions: Formula) -> Truth:
        """Passed over unless the conditions hold."""
        return Truth(all_of(*conditions, self.holds), all_of(*conditions, self.fails))

    def explaining(self, holding: Explain | None = None, failing: Explain | None = None) -> Truth:
        return Truth(
            explained(self.holds, holding) if holding else self.holds,
            explained(self.fails, failing) if failing else self.fails,
        )


ALWAYS = Truth(TRUE, FALSE)
NEVER = ~ALWAYS


def every(*truths: Truth) -> Truth:
    return Truth(all_of(*(t.holds for t in truths)), any_of(*(t.fails for t in truths)))
