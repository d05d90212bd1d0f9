"""Goes through a manuscript sentence by sentence, and drafts a claim or a `skip` for each statement."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import symcheck.importers.drafting.predicates  # noqa: F401 (importing it gives the grammar its rules)
from symcheck.importers.drafting import kinds, lexicon
from symcheck.importers.drafting.clauses import Clauses
from symcheck.importers.drafting.glossary import Equilibrium, Glossary
from symcheck.importers.drafting.hypotheses import Hypotheses, fractions
from symcheck.importers.drafting.joining import Assertion, NotUnderstood
from symcheck.importers.drafting.linear import linear_claims
from symcheck.importers.drafting.pieces import names_in
from symcheck.importers.drafting.results import Scenario, Scenarios, has_results, point_with, reported
from symcheck.importers.drafting.roles import Casting, Role, Term
from symcheck.importers.drafting.scope import about_the_model, with_their_lists
from symcheck.importers.drafting.sentences import Part, Reference, Sentence, sentences_of
from symcheck.importers.drafting.tables import tabulated
from symcheck.importers.drafting.values import value_sets
from symcheck.importers.equilibria import Threshold
from symcheck.importers.source import Imported
from symcheck.language.grammar import FormulaError, parse_formula
from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Comparison, Logic, Name, Node, Number, walk


@dataclass
class Draft:
    sentence: Sentence
    topic: str
    statement: str = ""
    given: list[str] = field(default_factory=list)
    scenario: Scenario | None = None
    symbols: tuple[str, ...] = ()
    definitions: dict[str, Node] = field(default_factory=dict)
    points: list[Equilibrium] = field(default_factory=list)
    own_point: Equilibrium | None = None  # as printed, where the file has it solved
    skip: str = ""


class Reader:
    def __init__(self, text: str, model: Imported, threshold: Threshold | None = None) -> None:
        self.text, self.model, self.threshold = sentences_of(text), model, threshold
        self.sentences = list(about_the_model(self.text.sentences, model))
        self.glossary = Glossary(
            model,
            [s for s, is_own in self.sentences if is_own],
            tuple(c != "0" for c in threshold.P) if threshold else (),
        )
        self.casting = Casting(self.text, self.glossary)
        self.sets = value_sets(self.text, model)
        self.scenarios = Scenarios(self.sets)
        self.hypotheses = Hypotheses(self.glossary, self.text.sentences)
        self.assumed = list(fractions(model))
        self.drafts: list[Draft] = []
        self._topic, self._is_general = "", False
        self._earlier: tuple[Sentence, list[Node] | None] | None = (
            None  # with its conditions, if they were read
        )
        self._numerical = -1  # the last paragraph that reported a number
        for sentence, is_own in with_their_lists(self.sentences):
            self._sentence(sentence, is_own=is_own)
        for sentence, statement, scenario in tabulated(self.text, self.glossary, self.sets):
            self.drafts.append(self._claim(sentence, "values", statement, (), [], scenario))

    def _sentence(self, sentence: Sentence, *, is_own: bool) -> None:
        setting, words = sentence.setting, kinds.words_of(self.model, sentence)
        outline, terms = self.casting.outline(sentence)
        is_theorem = setting.part is Part.THEOREM
        scenario = self.scenarios.of(sentence, terms, outline)
        if setting.part is Part.ASIDE or (
            lexicon.SUMMARY_TITLES.match(setting.titles) and not is_theorem and self.drafts
        ):
            return
        if (
            not is_own
            or setting.is_cited
            or lexicon.is_elsewhere(words)
            or (lexicon.is_hedged(words) and not is_theorem)
        ):
            if is_theorem:
                self._skip(sentence, "it may speak of another model, or of other authors' work")
            if is_own and re.search(rf"\b({lexicon.ASSUMING})\b", words) and re.search(r"\b[CU]\d", outline):
                self.hypotheses.add(None, sentence)
            self._earlier, self._topic = (
                (sentence, [] if is_own and not lexicon.is_elsewhere(words) else None),
                "",
            )
            return
        for term in (t for t in terms if t.role is Role.NUMBERS and not t.name):
            term.name = point.name if (point := point_with(term, self.glossary)) else ""
        clauses = Clauses(outline, terms, self.glossary, self._topic)
        if not self.drafts and setting.part is Part.TEXT and not re.search(r"\b(if|when\w*|case)\b", words):
            conditions = (term.node for term in terms if term.role is Role.CONDITION and term.node)
            self.assumed += [
                c for c in conditions if names_in(c) <= self.model.parameters.keys() and not _is_sign(c)
            ]
        if re.search(r"\b(not|no longer) (assum|suppos)|\bdrop", words) and re.search(r"\bC\d", outline):
            self.hypotheses.drop([term.node for term in terms if term.node])
            return
        if self._label(sentence, terms):
            return
        self.drafts += self._declarations(sentence, terms)
        try:
            self.drafts += self._statements(sentence, clauses, scenario)
        except NotUnderstood as cause:
            self._not_understood(sentence, clauses, str(cause))
        if named := [name for _, name in clauses.points]:
            self._topic = named[-1] if len(set(named)) == 1 else ""

    def _not_understood(self, sentence: Sentence, clauses: Clauses, cause: str) -> None:
        outline, part = clauses.outline, sentence.setting.part
        is_assumption = re.search(rf"\b({lexicon.ASSUMING}|case \w+ :)", outline)
        asserts = lexicon.ASSERTING.search(outline)
        if is_assumption and (
            re.search(r"\b[CKV]\d", outline) or _has_relation(clauses.terms) or part is Part.THEOREM
        ):
            self.hypotheses.add(None, sentence)
        is_drafted = any(draft.sentence is sentence for draft in self.drafts)
        if part is Part.THEOREM or (
            part not in (Part.PROOF, Part.AFTER_PROOF)
            and (is_drafted or clauses.terms)
            and (asserts or has_results(clauses.terms) or re.search(r"\bM\d", outline))
        ):
            self._skip(sentence, cause)
        has_condition = re.search(r"\b(if|when\w*|provided|case|under|assum\w*|suppos\w*)\b|\bC\d", outline)
        self._earlier = (sentence, None if has_condition else [])

    def _skip(self, sentence: Sentence, cause: str) -> None:
        self.drafts.append(Draft(sentence, "unread", skip=cause[0].upper() + cause[1:] + "."))

    def _label(self, sentence: Sentence, terms: Sequence[Term]) -> bool:
        """Takes note of a hypothesis such as "(H1) a > b"."""
        first, rest = sentence.items[0], terms[1:]
        is_label = isinstance(first, Reference) and re.fullmatch(r"\([A-Z]\d*\)", first.label)
        nodes = [term.node for term in rest if term.role is Role.CONDITION and term.node]
        if not (isinstance(first, Reference) and is_label) or first.label in self.casting.hypotheses:
            return False
        if nodes and len(nodes) == len(rest) and not lexicon.LOADED.search(sentence.words):
            self.casting.hypotheses[first.label] = Logic("and", tuple(nodes)) if nodes[1:] else nodes[0]
        # One that no theorem cites is taken for granted.
        theorems = (s for s in self.text.sentences if s.setting.part is Part.THEOREM)
        if not any(first in s.items for s in theorems):
            known = self.casting.hypotheses.get(first.label)
            self.hypotheses.add([known] if known else None if _has_relation(rest) else [], sentence)
        return True

    def _declarations(self, sentence: Sentence, terms: Sequence[Term]) -> Iterator[Draft]:
        """That a point's formulas are an equilibrium, and that R0 is the threshold."""
        glossary = self.glossary
        for point in (p for p in glossary.points.values() if p.sentence is sentence):
            if point.has_formulas and (point.is_right or not glossary.is_reused(point)):
                meanings = glossary.meanings(names_in(point.printed), sentence, formulas_only=True) or {}
                own = None if point.is_right else point
                yield Draft(
                    sentence,
                    "equilibrium",
                    f"equilibrium({point.name})",
                    definitions=meanings,
                    points=[point] * point.is_right,
                    own_point=own,
                )
        for point in (p for p in glossary.points.values() if not (p.has_formulas or glossary.is_reused(p))):
            formulas = [
                (u, glossary.meaning(u, sentence))
                for u in point.unknowns
                if glossary.first_stated(u) is sentence
            ]
            if statement := " and ".join(f"{u} == {to_text(f)}" for u, f in formulas if f):
                with suppress(NotUnderstood):
                    yield self._draft(sentence, "equilibrium", statement, [])
        for term in terms:
            if (
                term.role is Role.DEFINITION
                and term.name == glossary.reproduction
                and self.threshold
                and glossary.first_stated(term.name) is sentence
            ):
                with suppress(NotUnderstood):
                    yield self._draft(
                        sentence, "threshold", f"{term.name} < 1 iff {to_text(self.threshold.R0)} < 1", []
                    )

    def _statements(self, sentence: Sentence, clauses: Clauses, scenario: Scenario) -> list[Draft]:
        setting, terms = sentence.setting, clauses.terms
        is_theorem = setting.part is Part.THEOREM
        in_numbers = not is_theorem and (
            has_results(terms)
            or setting.part is Part.CAPTION
            or setting.paragraph == self._numerical
            or bool(lexicon.NUMERICAL_TITLES.search(setting.titles))
            or bool(scenario.base and any(t.name in scenario.base.labels for t in terms))
            or any("." in value for term in terms for value in term.values.values())
        )
        self._numerical = (
            setting.paragraph if in_numbers and setting.part is not Part.CAPTION else self._numerical
        )
        linear = list(linear_claims(clauses, self.casting, self._is_general))
        self._is_general = (
            linear[-1].statement.startswith("jacobian()")
            if linear
            else self._is_general and not clauses.points
        )
        if in_numbers:
            clauses.without_leads()
        assertions = clauses.read()
        numbers = list(reported(clauses)) if in_numbers else []
        if not (linear or assertions or numbers) or (
            not is_theorem and not linear and all(_is_plain(a) for a in assertions) and not numbers
        ):
            return self._assumptions(sentence, clauses, assertions, in_numbers=in_numbers)
        if not in_numbers:
            clauses.check_rest()
            if re.search(r"\b[VN]\d", clauses.left) and (
                assertions
                or not all(
                    _is_zero_state(t, self.model) for t in terms if t.role in (Role.VALUE, Role.RESULT)
                )
            ):
                raise NotUnderstood("it fixes a value, which may be a hypothesis")
        elif (
            assertions
            or re.search(r"\b(not|no|never|without|absence)\b", clauses.left)
            or re.search(r"\b[UK]\d", clauses.left)
        ):
            clauses.check_rest()
        stated = [(each.topic, each.statement, each.symbols, clauses.supposed) for each in linear]
        stated += [(topic, statement, (), []) for topic, statement in numbers]
        if setting.part in (Part.PROOF, Part.AFTER_PROOF):
            assertions = [a for a in assertions if a.is_conditional and setting.part is Part.AFTER_PROOF]
        for each in assertions:
            inherited = [] if in_numbers else self._inherited(sentence, each)
            stated.append(
                (_topic(each.node), to_text(each.node), (), [*inherited, *each.given, *clauses.region])
            )
        drafts = [self._claim(sentence, *each, scenario if in_numbers else None) for each in stated]
        if (lexicon.ASSERTING.search(clauses.left) and is_theorem) or (
            re.search(r"\b[NQAMLYB]\d", clauses.left) and setting.part is not Part.PROOF
        ):
            drafts.append(Draft(sentence, "unread", skip="A part of it could not be read."))
        conditions = assertions[-1].given if assertions else clauses.supposed
        self._earlier = (sentence, conditions)
        if is_theorem and re.match(rf"({lexicon.ASSUMING})\b", clauses.outline):
            self.hypotheses.add(clauses.supposed, sentence)
        return drafts

    def _assumptions(
        self, sentence: Sentence, clauses: Clauses, plain: Sequence[Assertion], *, in_numbers: bool
    ) -> list[Draft]:
        """For a sentence that asserts nothing."""
        conditions = [*clauses.supposed, *(node for each in plain for node in (*each.given, each.node))]
        conditions = list(dict.fromkeys(conditions))
        is_assumption = re.search(rf"\b({lexicon.ASSUMING})\b", sentence.words)
        if in_numbers and has_results(clauses.terms):
            raise NotUnderstood("it is not clear what the numbers are")
        conditions = [node for node in conditions if node not in self.assumed]
        if in_numbers:
            return []
        if is_assumption and (
            conditions or _has_relation(clauses.terms) or sentence.setting.part is Part.THEOREM
        ):
            clauses.find(rf"(?:{lexicon.ASSUMING})")
            while clauses.find(rf"{lexicon.ASSUMING}|conditions?|hypothes[ei]s|both|case"):
                pass
            if self.drafts or conditions or sentence.setting.part is Part.THEOREM:
                clauses.check_rest()
            if re.search(r"\b[VN]\d", clauses.left) and self.drafts:
                raise NotUnderstood("it fixes a value, which may be a hypothesis")
            if (
                not conditions
                and sentence.setting.part is Part.THEOREM
                and not re.search(r"\b[DPTX]\d", clauses.outline)
            ):
                raise NotUnderstood("its hypothesis is in words")
            self.hypotheses.add(conditions, sentence)
        elif sentence.setting.part is Part.THEOREM and (
            lexicon.ASSERTING.search(sentence.words) or _has_relation(clauses.terms)
        ):
            raise NotUnderstood("it is of a kind that is not read")
        elif (
            sentence.setting.part is Part.PROOF
            and (conditions or re.search(r"\b[KV]\d", clauses.outline))
            and re.search(r"\b(if|when|case|at|for)\b", sentence.words)
        ):
            self.hypotheses.add(None, sentence)
        is_conditional = (
            re.search(r"\b(if|when\w*|provided|case)\b", sentence.words) or sentence.items[-1] == ":"
        )
        self._earlier = (
            sentence,
            (conditions if clauses.supposed and not plain else None)
            if is_conditional and (conditions or _has_relation(clauses.terms))
            else [],
        )
        return []

    def _inherited(self, sentence: Sentence, assertion: Assertion) -> list[Node]:
        """The conditions of the sentence before, where this one may be going on under them."""
        if self._earlier is None or (
            self._earlier[0].setting.paragraph != sentence.setting.paragraph and not sentence.is_item
        ):
            return []
        earlier, conditions = self._earlier
        goes_on = re.search(rf"\b({lexicon.INHERITING})\b", " ".join(sentence.words.split()[:4]))
        is_led = sentence.is_item and not earlier.is_item
        if earlier.setting.unit != sentence.setting.unit or re.search(r"\balways\b", sentence.words):
            return []
        if not (goes_on or is_led or not (assertion.is_conditional or sentence.is_item)):
            return []
        if conditions is None:
            raise NotUnderstood("it may rest on a condition of the sentence before, which could not be read")
        if is_led:
            self.hypotheses.add_for_list(conditions, sentence)
        return self.hypotheses.compatible(conditions, assertion.given, sentence)

    def _claim(
        self,
        sentence: Sentence,
        topic: str,
        statement: str,
        symbols: tuple[str, ...],
        given: list[Node],
        scenario: Scenario | None,
    ) -> Draft:
        try:
            if scenario is None:
                given = [*self.hypotheses.before(sentence, given), *given]
            elif given or " iff " in statement or " implies " in statement:
                raise NotUnderstood("it has a condition as well as values")
            elif scenario.is_unclear or not scenario.base:
                raise NotUnderstood("it is not clear at which values this holds")
            elif (
                self.model.parameters.keys()
                - {*scenario.base.values, *scenario.changes}
                - set(re.findall(r", (\w+) [~=]=", statement))
            ):
                raise NotUnderstood("some parameters have no value")
            draft = self._draft(sentence, topic, statement, given, symbols)
        except NotUnderstood as cause:
            return Draft(sentence, "unread", skip=str(cause).capitalize() + ".")
        draft.scenario = scenario
        return draft

    def _draft(
        self,
        sentence: Sentence,
        topic: str,
        statement: str,
        given: Sequence[Node],
        symbols: tuple[str, ...] = (),
    ) -> Draft:
        glossary = self.glossary
        try:
            node = parse_formula(statement, {*glossary.own, *glossary.spellings})
        except FormulaError:
            raise NotUnderstood("a formula in it could not be read") from None
        kinds.check(self.model, sentence, node, given)
        names = names_in(node, *given) - {*symbols}
        points = [glossary.points[name] for name in sorted(names & glossary.points.keys())]
        if not all(point.is_right or point.unknowns for point in points):
            raise NotUnderstood("the equilibrium cannot be told from another of its form")
        needed = (names - glossary.points.keys()) | names_in(*(p.printed for p in points if p.is_right))
        if (meanings := glossary.meanings(needed, sentence)) is None:
            raise NotUnderstood("a name in it has no definition that could be read")
        for name in glossary.shared & {*needed, *meanings}:
            own = {p.meanings.get(name) for p in points if name in names_in(p.printed)}
            if len(own) != 1 or None in own:
                raise NotUnderstood("a name in it stands for a coordinate of several equilibria")
        for point in (p for p in points if p.is_right):
            meanings |= point.meanings
        in_given = names_in(*given) - glossary.points.keys()
        behind = names_in(*(glossary.meanings(in_given, sentence) or {}).values())
        if (in_given | behind) & {*glossary.states} and not any(
            node in glossary.regions.values() for node in given
        ):
            raise NotUnderstood("a condition in it is about the states")
        points += [
            glossary.unknowns[u]
            for u in sorted((needed | names_in(*meanings.values())) & glossary.unknowns.keys())
        ]
        return Draft(
            sentence,
            topic,
            statement,
            list(dict.fromkeys(map(to_text, given))),
            None,
            symbols,
            meanings,
            points,
        )


def _is_plain(assertion: Assertion) -> bool:
    """An inequality in running text may be a remark or a step as well as a result."""
    return isinstance(assertion.node, Comparison | Logic) and not any(
        isinstance(n, Call) for n in walk(assertion.node)
    )


def _is_sign(node: Node) -> bool:
    return (
        isinstance(node, Comparison)
        and isinstance(node.operands[0], Name)
        and node.operands[1:] == (Number("0"),)
    )


def _is_zero_state(term: Term, model: Imported) -> bool:
    return term.name in model.equations and term.numbers == ["0"]


def _has_relation(terms: Sequence[Term]) -> bool:
    return any(
        t.role in (Role.UNREAD, Role.CONDITION) and (t.piece is None or {*t.piece.relations} - {"=="})
        for t in terms
    )


def _topic(node: Node) -> str:
    return next((n.word.replace("_", "-") for n in walk(node) if isinstance(n, Call)), "inequality")
