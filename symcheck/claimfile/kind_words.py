"""Refuses a word that a kind of model lacks, and says what to write in its place."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from symcheck.claimfile.checking import Facts
from symcheck.claimfile.kind_keys import KIND_KEYS
from symcheck.claimfile.namespace import Namespace
from symcheck.claimfile.problems import Complaint, Topic, listing
from symcheck.language.vocabulary import KIND_NAMES, WORDS, Word
from symcheck.paper import Kind

_LONG_RUN = "extinct persistent uniformly_persistent limit limsup liminf"
_BOUNDS = "nonnegative invariant bounded uniformly_bounded lyapunov globally_stable"
_CYCLES = "periodic period chaotic period_doubling"
_REMEDIES = {
    (kind, word): remedy
    for kind, remedies in {
        Kind.MAP: {
            "dot": "write next(f) for the value of f one step later, or next(f) - f for its change",
            "hopf": "write neimark_sacker(P, p == g)",
            "supercritical_hopf": "write supercritical_neimark_sacker(P, p == g)",
            "subcritical_hopf": "write subcritical_neimark_sacker(P, p == g)",
            "forward backward": "write transcritical(P, p == g)",
            "node focus": "write stable(P), source(P) or saddle(P), or compare eigenvalues(P)",
            "r0": "write spectral_radius(F*inverse(U - T)), with the paper's matrices and the identity U",
        },
        Kind.FRACTIONAL: {
            "supercritical_hopf subcritical_hopf": "write hopf(P, p == g)",
            _CYCLES: "no solution is exactly periodic, so write unstable(P) or hopf(P, p == g), or use skip",
            "lyapunov globally_stable": "state the proof's bound on dot(V), or converges(P) with a start",
        },
        Kind.DELAY: {
            "dot lyapunov": "write field() for the right sides at a constant history, "
            "or use skip for a functional of the past",
            "globally_stable": "write stable(P), and converges(P) with a start",
            "limit": "write converges(P), limsup(f) or liminf(f), with a start",
        },
        Kind.DIFFUSION: {"hopf saddle source": "write stable(P), turing(P), or a claim on dispersion(P, q)"},
        Kind.NOISE: {
            _LONG_RUN: "state the bound on generator(log({x})) that the proof uses",
            _BOUNDS: "state the bound on generator(V) that the proof uses",
        },
    }.items()
    for words, remedy in remedies.items()
    for word in words.split()
}
_FOR_ODES = {"next": "dot(f)", "neimark_sacker": "hopf(P, p == g)", "flip": "period_doubling(p ~= 2.55)"}
_SPELLINGS = {
    "initial": "a value at one time, such as x(0),",
    "at_time": "a value at one time, such as x(30),",
    "parameter_limit": "limit",
}


def unfit_words(formulas: Iterable[Facts], scope: Namespace, *, has_start: bool) -> Iterator[Complaint]:
    """Of all the formulas that a claim reaches, but for the equations."""
    kind = scope.model.kind
    for facts in formulas:
        for name, place in facts.words.items():
            word = WORDS[name]
            if kind not in word.kinds:
                message = f"{_SPELLINGS.get(name, name)} is not a word for {KIND_NAMES[kind]}"
                yield Complaint(place, f"{message}; {_remedy(word, facts, scope)}", Topic.FIT)
            elif name == "past":  # a YAML alias can share an equation's text
                yield Complaint(place, "past states stand only in equations; write this in present states")
            elif kind in word.needs_start and not has_start:
                message = f"for {KIND_NAMES[kind]}, {name} is judged by simulation from one start"
                start = ", ".join(["1"] * min(len(scope.states), 10))
                yield Complaint(place, f"{message}; give the claim one, as in start: [{start}]", Topic.FIT)


def _remedy(word: Word, facts: Facts, scope: Namespace) -> str:
    kind = scope.model.kind
    if remedy := _REMEDIES.get((kind, word.name)):
        return remedy.format(x=next((x for x in scope.states if x in facts.names), scope.states[0]))
    for key, (other, example) in KIND_KEYS.items():
        if kind is Kind.ODE and word.kinds == {other}:
            instead = f", or write {_FOR_ODES[word.name]}" if word.name in _FOR_ODES else ""
            return f"add {key}: {example} to {scope.title}{instead}"
    served = listing([name for each, name in KIND_NAMES.items() if each in word.kinds])
    return f"it serves {served}, so state the claim on such a model, or use skip"
