"""The one result type. It holds plain data; its formulas are text in the claim language."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from symcheck.plot import Plot


class Verdict(StrEnum):
    CONFIRMED = "confirmed"
    CONTRADICTED = "contradicted"
    VACUOUS = "vacuous"
    UNDECIDED = "undecided"
    SKIPPED = "skipped"
    ERROR = "error"


class Extent(StrEnum):
    """How widely a contradicted claim fails, among the cases that its hypotheses allow."""

    OPEN = "open"
    THIN = "thin"  # only on a set without interior


class Basis(StrEnum):
    EXACT = "exact"
    NUMERICAL = "numerical"


@dataclass(frozen=True)
class Step:
    """One line of working: plain words, then a formula or statement if there is one."""

    text: str
    formula: str = ""


@dataclass(frozen=True)
class Lemma:
    """One use of a theorem in a proof, as data that the verifier can check."""

    theorem: str  # a key of the verifier's rules
    data: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # formulas, by their role
    lemmas: tuple[Lemma, ...] = ()  # those about the face or the level that it speaks of
    part: str = ""  # of a claim with several, the statement that it serves

    def __hash__(self) -> int:
        return hash((self.theorem, tuple(self.data.items()), self.lemmas, self.part))


@dataclass(frozen=True)
class Difference:
    """One entry of a claimed formula that is not the right one."""

    entry: str  # such as "entry [2, 2]" or "the equation of y"; empty for a scalar
    claimed: str
    right: str
    slip: str = ""  # what parts the two, such as "the factor A/mu is missing", if that is short


@dataclass(frozen=True)
class Repair:
    """A small change under which a contradicted claim is confirmed."""

    change: str  # a clause, such as "c1 is taken as 0"; claims with the same one share a cause
    statement: str  # the part of the claim that is new
    basis: Basis
    misprint: bool = False  # the change undoes a likely slip, and does not weaken the claim
    under: str = ""  # the reading that is needed as well


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    reason: str  # one sentence
    basis: Basis | None = None
    method: str = ""  # a few words, such as "exact identity"
    witness: Mapping[str, str] = field(default_factory=dict)  # exact where the basis is exact
    decimals: Mapping[str, str] = field(default_factory=dict)  # for the witness's irrational values
    derived: str = ""  # the right formula, number or set, where there is one
    differences: tuple[Difference, ...] = ()
    working: tuple[Step, ...] = ()
    samples: int = 0  # the cases that met the hypotheses and were tested
    minor: bool = False  # a printed number that misses by under 2%
    plots: tuple[Plot, ...] = ()
    repairs: tuple[Repair, ...] = ()
    excepted: tuple[str, ...] = ()  # the cases that were passed over, a clause for each kind
    extent: Extent | None = None
    second_opinion: str = ""  # one sentence: that the independent verifier agrees, or why it cannot judge
    certificate: tuple[Lemma, ...] = ()  # of a proof, each lemma after those that it uses


Sketch = Callable[[], tuple[Plot, ...]]


@dataclass(frozen=True)
class Sketched(Finding):
    """One whose plots are still to be drawn, by the first sketch that gives any. It never leaves a worker."""

    sketches: tuple[Sketch, ...] = field(default=(), compare=False, repr=False)
