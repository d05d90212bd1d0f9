"""What a reader must be told of a kind of model: its setting, and what some words mean for it."""

from __future__ import annotations

from collections.abc import Iterable

from symcheck.language.phrasing import Phrase, series
from symcheck.language.syntax import Call, Name, walk
from symcheck.paper import Kind, Model, Question

# By kind, and then by the words that call for the sentence.
_CAVEATS = {
    Kind.FRACTIONAL: {
        "dot": "A derivative along solutions is taken as the gradient times the right sides. That is the "
        "Caputo derivative of a linear function, and an upper bound on that of a convex one.",
    },
    Kind.DELAY: {
        "jacobian eigenvalues eigenvalue charpoly field r0": "The right sides, the Jacobian and what is "
        "computed from them take each past state as the present one; coefficients keep their delays.",
    },
    Kind.DIFFUSION: {
        "dot r0": "Rates of change and reproduction numbers are those of the reaction terms alone.",
    },
    Kind.NOISE: {
        "dot r0": "Rates of change and reproduction numbers are those of the ODE without noise.",
        "stable unstable": "Stability is that of the ODE without noise, and says nothing of the noisy model.",
    },
}


def setting(model: Model) -> Phrase:
    """One sentence on what the equations mean; nothing for an ODE."""
    match model.kind:
        case Kind.MAP:
            return ["Time is discrete: each equation gives the next value of a state."]
        case Kind.FRACTIONAL if model.order:
            return ["The derivatives are Caputo derivatives of order ", model.order, "."]
        case Kind.DELAY:
            delays = series([[Name(delay)] for delay in model.delays])
            lead = "The delays are " if model.delays[1:] else "The delay is "
            return [lead, *delays, ", and a start is a constant history."]
        case Kind.DIFFUSION if model.length:
            return [
                "The states diffuse on an interval of length ",
                model.length,
                ", with no flux at its ends.",
            ]
        case Kind.DIFFUSION:
            return ["The states diffuse in unbounded space."]
        case Kind.NOISE:
            several = any(row[1:] for row in model.noise)
            driver = "independent Wiener processes" if several else "one Wiener process"
            return [f"The equations are stochastic, in Itô's sense, and driven by {driver}."]
    return []


def caveats(questions: Iterable[Question | None]) -> list[str]:
    """Where these questions use a word that says less than it seems to."""
    found = []
    for question in (q for q in questions if q and q.model.kind in _CAVEATS):
        narrowing = (node for point in question.points.values() for node in (point.coordinates, *point.given))
        formulas = (*question.statements, *question.given, *question.definitions.values(), *narrowing)
        used = {node.word for formula in formulas for node in walk(formula) if isinstance(node, Call)}
        found += [text for words, text in _CAVEATS[question.model.kind].items() if used & {*words.split()}]
    return list(dict.fromkeys(found))
