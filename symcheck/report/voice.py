"""Statements, reasons and cases in one paper's own notation."""

from __future__ import annotations

import re
from collections.abc import Mapping

from symcheck.finding import Finding
from symcheck.language.grammar import FormulaError, parse_formula
from symcheck.language.phrasing import Phrase, Speaker, series
from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Node, Number, walk
from symcheck.language.trees import critical_parameters, renamed
from symcheck.paper import Claim, Model, Paper
from symcheck.report import atoms, kinds, statements
from symcheck.report.equations import spelt
from symcheck.report.passages import Math, Part

_ENGLISH = frozenset({"a", "A", "as", "at", "is", "it", "in", "It", "In", "At", "so", "no", "of", "to", "by"})


class Voice:
    def __init__(self, paper: Paper) -> None:
        self.paper = paper
        self._read: dict[str, Math] = {}  # the working of many claims has the same formulas

    def renamed(self, node: Node) -> Node:
        return renamed(node, self.paper.notation) if self.paper.notation else node

    def math(self, formula: Node | str) -> Math:
        if not isinstance(formula, str):
            return Math(to_text(spelt(formula)), self.renamed(formula))
        if formula not in self._read:
            try:
                self._read[formula] = Math(formula, self.renamed(parse_formula(formula)))
            except FormulaError:
                self._read[formula] = Math(formula)
        return self._read[formula]

    def words(self, text: str) -> str:
        """A sentence of symcheck's, whose names and signs then look as they do in formulas."""

        def noted(match: re.Match[str]) -> str:
            form = self.paper.notation.get(match[2]) if match[2] not in _ENGLISH else None
            return match[1] + atoms.as_characters(form) if form else match[0]

        return atoms.in_words(
            re.sub(r"\b(d(?=\w+/dt\b)|)([^\W\d_]\w*)", noted, text) if self.paper.notation else text
        )

    def parts(self, phrase: Phrase) -> list[Part]:
        return [part if isinstance(part, str) else self.math(part) for part in phrase]

    def said(self, node: Node) -> list[Part]:
        return self.parts(Speaker({}).says(node))

    def setting(self, model: Model) -> list[Part]:
        return self.parts(kinds.setting(model))

    def statement(self, claim: Claim) -> list[Part]:
        """The whole claim as one sentence, with its conditions written out."""
        if (question := claim.question) is None:
            return []
        labelled = frozenset(name for name, form in self.paper.notation.items() if form.startswith("("))
        says = Speaker(question.definitions, labelled, question.starts, kind=question.model.kind).says
        phrase = series([says(node) for node in question.statements])
        if question.given:
            phrase = ["if ", *series([says(node) for node in question.given]), ", then ", *phrase]
        setting: list[Phrase] = [[node] for node in statements.own_values(claim, self.paper)]
        if claim.values_name:
            setting.insert(0, [f"the values {claim.values_name}"])
        if setting := setting + [[node] for node in statements.intervals(question)]:
            phrase = ["for ", *series(setting), ", ", *phrase]
        first, *rest = (part for part in phrase if part != "")
        return self.parts([first[0].upper() + first[1:] if isinstance(first, str) else first, *rest, "."])

    def case(self, claim: Claim, finding: Finding) -> list[Part]:
        """Where the witness lies, as in "at the paper's values, with x = 2"; empty if there is none."""
        question, witness = claim.question, dict(finding.witness)
        if question is None or not witness:
            return []
        parameters = [p for p in question.model.parameters if p in witness]
        known = {p for p in question.values if p in witness} | _agreeing(question.typical, witness)
        known = known if 2 * len(known) > len(parameters) else set()
        ones = [p for p in parameters if p not in known and witness[p] == "1"]
        ones = ones if len(ones) > 1 and not known else []
        calls = (n for root in question.statements for n in walk(root) if isinstance(n, Call))
        unsaid = {p.name for call in calls for p in critical_parameters(call)}
        unsaid |= {u for point in question.points.values() for u in point.unknowns}
        if f"({', '.join(witness.get(x, '') for x in question.model.equations)})" in finding.reason:
            unsaid |= question.model.equations.keys()
        shown: list[Part] = [
            self.math(f"{name} ~= {float(finding.decimals[name]):.5g}")
            if re.fullmatch(r"-?[\d.]+(e-?\d\d?)?", finding.decimals.get(name, ""))
            else self.math(f"{name} == {value}")
            for name, value in witness.items()
            if name not in {*known, *ones, *unsaid}
        ]
        shown += [f"all {'other ' * (len(ones) < len(parameters))}parameters 1"] * bool(ones)
        joints = [*[", "] * (len(shown) - 1), " and "]
        listed = [part for pair in zip(joints, shown, strict=False) for part in pair][1:]
        lead = ["the paper's values", *[", with "] * bool(listed)] if known else []
        return ["at ", *lead, *listed] if lead or listed else []


def _agreeing(values: Mapping[str, Node], witness: Mapping[str, str]) -> set[str]:
    """Their names, if the witness has all these values."""
    is_same = (
        isinstance(node, Number) and witness.get(name) == str(node.value) for name, node in values.items()
    )
    return set(values) if all(is_same) else set()
