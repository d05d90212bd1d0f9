"""The usual topics of a paper on a population model, and which of them a claim file leaves out."""

from __future__ import annotations

from symcheck.language.syntax import Call, walk
from symcheck.language.vocabulary import WORDS
from symcheck.paper import Paper

# By the name that a word's entry gives under `covers`.
TOPICS = {
    "positivity": "Positivity of solutions",
    "boundedness": "Boundedness of solutions",
    "existence": "Existence and feasibility of the equilibria",
    "completeness": "Completeness of the list of equilibria",
    "local": "Local stability",
    "global": "Global stability",
    "persistence": "Persistence or extinction",
    "bifurcation": "Bifurcations",
    "cycles": "Periodic orbits, or their absence",
}


def missing_topics(paper: Paper) -> list[str]:
    used = {
        WORDS[node.word].covers
        for claim in paper.claims
        if claim.question
        for formula in (*claim.question.statements, *claim.question.definitions.values())
        for node in walk(formula)
        if isinstance(node, Call)
    }
    # One simulation settles none of the topics, so a word that needs a start does not count.
    kinds = {model.kind for model in paper.models.values()}
    expressible = {word.covers for word in WORDS.values() if kinds & (word.kinds - word.needs_start)}
    return [title for topic, title in TOPICS.items() if topic in expressible - used]
