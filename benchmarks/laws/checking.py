"""Derives each claim's variants, has them judged, and cuts a broken case down."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from random import Random

from symcheck import Basis, Finding, Verdict
from symcheck.language.vocabulary import WORDS
from symcheck.paper import Question

from . import limits, logic, rewriting
from .files import reread
from .reading import words_of
from .trials import DECIDED, Outcome, Subject, Trial, Unfit

Judge = Callable[[Sequence[Question]], list[Finding]]

LAWS: dict[str, Callable[[Subject, Random], Iterator[Trial]]] = {
    "parts": logic.parts,
    "negation": logic.negation,
    "premise": logic.premise,
    "values": logic.values,
    "hypothesis": logic.hypothesis,
    "order": rewriting.reordered,
    "definitions": rewriting.definitions_written_out,
    "state-units": rewriting.state_units,
    "time-units": rewriting.time_units,
    "limits": limits.ordinary_limit,
}
ON_THEOREMS = ("values", "hypothesis")
SIMULATED_TOPICS = ("bounds", "attraction", "orbits")
LAWS_IF_SIMULATED = 2  # for each claim of a sample, as simulations cost most
REDRAWS = 3  # of values or a hypothesis that leave no case
BATCH = 30  # claims


@dataclass(frozen=True)
class Checked:
    law: str
    subject: Subject
    trial: Trial
    findings: Sequence[Finding]
    outcome: Outcome


@dataclass
class Run:
    judge: Judge
    laws: Sequence[str] = tuple(LAWS)
    seed: int = 0
    size: int | None = None  # of the sample; None for every variant
    checked: list[Checked] = field(default_factory=list)
    skipped: Counter[tuple[str, str]] = field(default_factory=Counter)  # by law and reason

    def through(self, subjects: Sequence[Subject]) -> Iterator[int]:
        """Checks claims in this order until the sample is full, and yields the count as it grows."""
        waiting = iter(subjects)
        while self.size is None or len(self.checked) < self.size:
            wanted = BATCH if self.size is None else 1 + (self.size - len(self.checked)) // len(self.laws)
            if not (batch := list(islice(waiting, min(wanted, BATCH)))):
                return
            self.checked += self._check(batch)
            yield len(self.checked)

    def shrunk(self, broken: Checked) -> Checked:
        """Without each statement and hypothesis that the break does not need."""
        run = Run(self.judge, [broken.law], self.seed)
        for subject in _smaller(broken.subject):
            with suppress(Unfit):
                for found in run._check([subject]):
                    if found.outcome is Outcome.BROKEN:
                        return self.shrunk(found)
        return broken

    def _check(self, subjects: Sequence[Subject]) -> list[Checked]:
        subjects = [replace(subject, question=reread(subject.question)) for subject in subjects]
        originals = self.judge([subject.question for subject in subjects])
        checked = self._judged(
            [
                (law, subject, trial, original)
                for subject, original in zip(subjects, originals, strict=True)
                for law, trial in self._trials(subject, original)
            ]
        )
        for attempt in range(REDRAWS):
            again = {
                i: (one.law, one.subject, trial, one.findings[0])
                for i, one in enumerate(checked)
                if one.trial.narrows and one.outcome is Outcome.IDLE
                for trial in islice(self._derived(one.law, one.subject, f"{attempt} {i}"), 1)
            }
            for i, one in zip(again, self._judged(list(again.values())), strict=True):
                checked[i] = one
        return checked

    def _judged(self, trials: Sequence[tuple[str, Subject, Trial, Finding]]) -> list[Checked]:
        answers = iter(self.judge([q for _, _, trial, _ in trials for q in trial.questions.values()]))
        checked = []
        for law, subject, trial, original in trials:
            findings = [next(answers) for _ in trial.questions]
            checked.append(Checked(law, subject, trial, findings, trial.outcome(findings, original)))
        return checked

    def _trials(self, subject: Subject, original: Finding) -> list[tuple[str, Trial]]:
        if original.verdict is Verdict.ERROR:
            return [(self.laws[0], Trial({"original": subject.question}, lambda _: True))]
        proved = original.verdict is Verdict.CONFIRMED and original.basis is Basis.EXACT
        laws = [law for law in self.laws if proved or law not in ON_THEOREMS]
        if self.size is None:
            return [(law, trial) for law in laws for trial in self._derived(law, subject)]
        if original.verdict not in DECIDED:
            self.skipped.update((law, "the claim itself is undecided") for law in laws)
            return []
        Random(f"{self.seed} {subject.name}").shuffle(laws)
        firsts = ((law, trial) for law in laws for trial in islice(self._derived(law, subject), 1))
        return list(islice(firsts, LAWS_IF_SIMULATED if is_simulated(subject.question) else None))

    def _derived(self, law: str, subject: Subject, draw: str = "") -> Iterator[Trial]:
        try:
            for trial in LAWS[law](subject, Random(f"{self.seed} {law} {subject.name}{draw}")):
                questions = {n: q if q is subject.question else reread(q) for n, q in trial.questions.items()}
                yield replace(trial, questions=questions)
        except Unfit as reason:
            self.skipped[law, str(reason)] += 1


def is_simulated(question: Question) -> bool:
    return any(WORDS[word].topic in SIMULATED_TOPICS for word in words_of(question))


def _smaller(subject: Subject) -> Iterator[Subject]:
    question, partner = subject.question, subject.partner
    said, given = question.statements, question.given
    for i in range(len(said)) if len(said) > 1 else ():
        yield replace(subject, question=replace(question, statements=said[:i] + said[i + 1 :]))
    for fewer in (given[:i] + given[i + 1 :] for i in range(len(given))):
        yield replace(
            subject,
            question=replace(question, given=fewer),
            partner=partner and replace(partner, given=fewer),
        )
