"""For a counterexample, a Python script that shows it with sympy, mpmath, numpy and scipy alone."""

from __future__ import annotations

from symcheck.finding import Finding, Verdict
from symcheck.language.grammar import FormulaError
from symcheck.paper import Kind, Question
from symcheck.report.kind_script import KindScript
from symcheck.report.ode_script import Script
from symcheck.report.python import Unwritable

MOST_CHARACTERS = 30_000


def script(question: Question | None, finding: Finding) -> str:
    """Empty where there is no case to show, as when a proof rules out all."""
    if question is None or finding.verdict is not Verdict.CONTRADICTED:
        return ""
    if not finding.witness and question.model.parameters.keys() - question.values.keys():
        return ""
    try:
        writer = Script if question.model.kind is Kind.ODE else KindScript
        text = writer(question, finding).whole()
    except (Unwritable, FormulaError):
        return ""
    return text if len(text) <= MOST_CHARACTERS else ""
