"""What may be drafted about a model that is no ODE. The grammar knows the ODE's meaning of each phrase."""

from __future__ import annotations

import re
from collections.abc import Sequence

from symcheck.importers.drafting.joining import NotUnderstood
from symcheck.importers.drafting.pieces import names_in
from symcheck.importers.drafting.sentences import Sentence
from symcheck.importers.latex_kinds import CUES
from symcheck.importers.source import KIND_NAMES, Imported
from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Node, walk
from symcheck.language.vocabulary import WORDS
from symcheck.paper import Kind

_STATIC = {"equilibrium", "possible", "increasing", "decreasing", "sensitivity"}
_PRESENCE = {"exists", "count"}  # noise leaves no equilibrium, so a paper may rightly deny one
_LINEAR = {"jacobian", "at", "eigenvalue", "eigenvalues", "charpoly"}
_LOCAL = {"stable", "unstable"}
# Positivity under delays often needs a history that fits, and a map's needs a small step.
_OWN = {
    Kind.MAP: {*_LINEAR, *_LOCAL, "saddle", "source"},
    Kind.FRACTIONAL: {*_LINEAR, *_LOCAL, "nonnegative"},
    Kind.DELAY: _LOCAL,
    Kind.DIFFUSION: set(),
    Kind.NOISE: set(),
}
_ORDINARY = re.compile(r"\b(continuous|integer|ordinary|odes?|deterministic|kinetic|temporal|non ?delayed)\b")
_PATTERNED = re.compile(r"\b(non ?|in)(constant|homogeneous|uniform)|heterogeneous|pattern")


def words_of(model: Imported, sentence: Sentence) -> str:
    """In a paper on a map, "the discrete system" is no other model."""
    return sentence.words.replace("discrete ", "") if model.kind is Kind.MAP else sentence.words


def check(model: Imported, sentence: Sentence, statement: Node, given: Sequence[Node]) -> None:
    """Raises NotUnderstood unless the statement means for this kind what the sentence does."""
    if model.kind is Kind.ODE:
        return
    calls = {part.word for node in (statement, *given) for part in walk(node) if isinstance(part, Call)}
    words = {word for word in calls if word not in WORDS or WORDS[word].topic != "functions"}
    shared = _STATIC | (set() if model.kind is Kind.NOISE else _PRESENCE)
    is_moving = "jacobian" not in words and names_in(statement) & {*model.equations, *model.definitions}
    if is_moving or not words <= shared | _OWN[model.kind]:
        raise NotUnderstood(f"such a statement is not drafted for a model that is {KIND_NAMES[model.kind]}")
    said = f"{sentence.setting.titles} {sentence.words}"
    if model.kind is Kind.DIFFUSION and _PATTERNED.search(said):
        raise NotUnderstood("it may speak of a steady state that is not uniform")
    if model.kind is Kind.DELAY and _ORDINARY.search(said):  # a delay may move the equilibria too
        raise NotUnderstood("it may speak of the model without its delays")
    if words <= shared:
        return
    if model.kind is Kind.DELAY:
        stated = set(map(to_text, given))
        is_meant = re.search(r"\bfor (all|any|every|each)\b", sentence.words) and all(
            stated & {f"{tau} >= 0", f"{tau} > 0"} for tau in model.delays
        )
        if not is_meant or "not" in to_text(statement).split():
            raise NotUnderstood("it is not clear for which delays this holds")
    elif _ORDINARY.search(said) or (model.variants and not CUES[model.kind].search(said)):
        raise NotUnderstood("it may speak of the ordinary differential equations")
