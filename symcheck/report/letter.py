"""The summary that a referee can paste into a review, and the comments that follow it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

from symcheck.finding import Verdict
from symcheck.language.prose import conjoined, counted
from symcheck.language.vocabulary import KIND_NAMES
from symcheck.report import kinds, wording
from symcheck.report.comments import Commentator, length, place, places
from symcheck.report.outline import Heading as Kind
from symcheck.report.outline import Item, kind_of, outline
from symcheck.report.passages import Entry, Heading, Passage, Prose, prose
from symcheck.report.topics import missing_topics
from symcheck.report.voice import Voice
from symcheck.results import Audit, Result

MOST_WORDS = 500
FRAME = 45  # words, for the headings and the last sentence
MOST_POINTS, MOST_PLACES = 6, 6
_OPEN = (Kind.DOUBT, Kind.UNCHECKED)  # nothing to tell the authors yet


class Letter:
    def __init__(self, audit: Audit) -> None:
        self.audit, self.voice = audit, Voice(audit.paper)
        self._commentator, self._sections = Commentator(self.voice), outline(audit.results)
        self._opening = [prose(self._checked()), *self._setting(), prose(self._standing())]
        self._items = [item for kind, some in self._sections.items() if kind not in _OPEN for item in some]
        self._chosen = list(self._gravest())

    def _gravest(self) -> Iterator[Item]:
        room = MOST_WORDS - FRAME - length([wording.title(self.audit.paper)])
        room -= sum(length(passage.parts) for passage in self._opening)
        chosen = 0
        for item in sorted(self._items, key=lambda item: -item.gravity):
            entry = self._commentator.comment(item, "")
            if (size := 1 + length([entry.lead, " ", *entry.parts])) <= room and chosen < MOST_POINTS:
                room, chosen = room - size, chosen + 1
                yield item

    def _checked(self) -> str:
        audit = self.audit
        whole = counted(len(audit.paper.claims), "statement")
        covered = f"{len(audit.results)} of the file's {whole}" if audit.partial else f"{whole} of the paper"
        check = "partial check" if audit.partial else "check"
        return (
            f"This {check} covers {covered}, transcribed and then redone by computer algebra and simulation."
            + " It is a quick one, so no repairs were sought and no plots were drawn." * audit.quick
        )

    def _setting(self) -> list[Prose]:
        """Of models that are no ODEs: what they are, and what that does to the verdicts."""
        questions = [result.claim.question for result in self.audit.results]
        models = {question.model.name: question.model for question in questions if question}
        settings = {tuple(self.voice.setting(model)) for model in models.values()}
        parts = [part for setting in settings for part in setting]
        if len(settings) > 1:  # the details are in the report, where each model stands with its equations
            names = dict.fromkeys(KIND_NAMES[model.kind] for model in models.values())
            parts = [f"The statements concern {conjoined(list(names))}."]
        for text in kinds.caveats(questions):
            parts += [" " * bool(parts) + text]
        return [prose(*parts)] if parts else []

    def _standing(self) -> str:
        results = self.audit.results
        counts = wording.tally(wording.status(r.finding) for r in results if kind_of(r) is None)
        headings = [kind_of(result) for result in results]
        unsure = sum(kind in _OPEN for kind in headings)
        numbers = (
            (counts.get("proved"), "proved"),
            (counts.get("tested"), "confirmed numerically"),
            (sum(kind is not None for kind in headings) - unsure, "found to fail as printed"),
            (unsure, "left open"),
        )
        told = conjoined([f"{n} {'was' if n == 1 else 'were'} {how}" for n, how in numbers if n])
        spoilt = {place(result) for result in results if kind_of(result)}
        spoilt |= {place(r) for some in self._sections.values() for item in some for r in item.affected}
        sound = [
            r
            for r in results
            if r.claim.where and r.claim.role != "step" and not any(place(r) in each for each in spoilt)
        ]
        sound.sort(
            key=lambda r: (
                not place(r).startswith(("Theorem", "Proposition", "Lemma")),
                bool(r.claim.question and r.claim.question.values),
            )
        )
        named = list(dict.fromkeys(map(place, sound)))[:MOST_PLACES]
        stands = f" What stands includes {places(r for r in sound if place(r) in named)}." if named else ""
        return f"Of these, {told}.{stands}" if told else ""

    def _without_points(self) -> str:
        if any(r.finding.verdict in (Verdict.CONTRADICTED, Verdict.VACUOUS) for r in self.audit.results):
            return "What fails as transcribed must first be checked against the original."
        return "Nothing was found that the authors need to correct."

    def summary(self) -> list[Passage]:
        points = [self._commentator.comment(item, f"{k}.") for k, item in enumerate(self._chosen, 1)]
        more = len(self._items) - len(points)
        opening = "The authors are asked to attend to the following." if points else ""
        opening = opening if self._items else self._without_points()
        further = f"The full checklist has {counted(more, 'further point' if points else 'point')}."
        closing: list[Prose] = [prose(further)] if more else []
        return [*self._opening, *[prose(opening)] * bool(opening), *points, *closing]

    def further_comments(self) -> Iterator[Passage]:
        numbers = count(len(self._chosen) + 1)
        for kind, items in self._sections.items():
            if rest := [item for item in items if not any(item is chosen for chosen in self._chosen)]:
                yield Heading(3, kind.value)
            for item in rest:
                yield self._commentator.comment(item, "- [ ]" if kind in _OPEN else f"{next(numbers)}.")
        if topics := missing_topics(self.audit.paper):
            yield prose(f"Usual topics on which no statement was checked: {'; '.join(topics).lower()}.")

    def confirmed(self) -> Iterator[Passage]:
        """By place. One that has other statements too is marked."""
        results = self.audit.results
        sound = [result for result in results if kind_of(result) is None]
        if sound:
            yield Heading(3, "Confirmed")
        for status, label in (("proved", "Proved"), ("tested", "Tested, not proved")):
            group = [result for result in sound if wording.status(result.finding) == status]
            mixed = {place(result) for result in results if not any(result is each for each in group)}
            named = [
                f"{where}{' (in part)' * (where in mixed)}" for where in dict.fromkeys(map(place, group))
            ]
            if named:
                yield Entry("- [x]", label, ("; ".join(named) + ".",))
        yield from self._exceptions(sound)

    def _exceptions(self, sound: Sequence[Result]) -> Iterator[Passage]:
        by_text: dict[str, list[Result]] = {}
        for result in (r for r in sound if r.finding.excepted):
            by_text.setdefault(wording.excepted(result.finding), []).append(result)
        for text, group in by_text.items():
            yield Entry("- [x]", places(group), (self.voice.words(text),))
