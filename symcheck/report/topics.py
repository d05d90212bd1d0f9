"""The usual topics of a paper on an ODE model, and which of them a claim file leaves out."""

from __future__ import annotations

from symcheck.language.syntax import Call, walk
from symcheck.paper import Paper

# Each topic with the words that speak of it.
TOPICS = {
    "Positivity of solutions": "nonnegative invariant",
    "Boundedness of solutions": "bounded uniformly_bounded limsup",
    "Existence and feasibility of the equilibria": "equilibrium exists count",
    "Completeness of the list of equilibria": "only_equilibria",
    "Local stability": "stable unstable saddle node focus eigenvalues eigenvalue charpoly",
    "Global stability": "globally_stable lyapunov converges",
    "Persistence or extinction": "persistent extinct liminf",
    "Bifurcations": (
        "saddle_node transcritical pitchfork hopf supercritical_hopf subcritical_hopf period_doubling"
    ),
    "Periodic orbits, or their absence": "periodic period no_cycles dulac chaotic",
}


def missing_topics(paper: Paper) -> list[str]:
    used = {
        node.word
        for claim in paper.claims
        if claim.question
        for formula in (*claim.question.statements, *claim.question.definitions.values())
        for node in walk(formula)
        if isinstance(node, Call)
    }
    return [topic for topic, words in TOPICS.items() if used.isdisjoint(words.split())]
