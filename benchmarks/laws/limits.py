"""Models of other kinds that are ODEs in disguise."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from symcheck.language.syntax import Call, Comparison, Name, Node, Number, children
from symcheck.language.trees import with_children
from symcheck.paper import Domain, Kind, Model, Question

from .files import reread
from .reading import bound_names
from .trials import Subject, Trial, Unfit, flipped

ZERO, LAG = Number("0"), "nothing"


def _present(node: Node) -> Node:
    if isinstance(node, Call) and node.word == "past":
        return node.arguments[0]
    return with_children(node, tuple(map(_present, children(node))))


def _ordinary(question: Question) -> Question:
    """The same claim on the ODE that is left without the kind's own feature."""
    model = question.model
    if model.kind is Kind.MAP or bound_names(question) & {*model.delays, getattr(model.order, "name", "")}:
        raise Unfit("it has no ODE as a limit")
    equations = {x: _present(f) for x, f in model.equations.items()}
    plain = Model(model.name, equations, model.parameters, model.states, model.assume)
    return reread(replace(question, model=plain))


def _without_delay(question: Question, rng: Random) -> Question:
    model = question.model

    def delayed(node: Node) -> Node:
        if isinstance(node, Name) and node.name in model.equations and rng.random() < 0.5:
            return Call("past", (node, Name(LAG)))
        return with_children(node, tuple(map(delayed, children(node))))

    model = replace(
        model,
        kind=Kind.DELAY,
        delays=(LAG,),
        parameters={**model.parameters, LAG: Domain.NONNEGATIVE},
        equations={x: delayed(f) for x, f in model.equations.items()},
    )
    # A hypothesis takes another route than a value, but would keep the claim from having all its values.
    if question.values:
        return replace(question, model=model, values={**question.values, LAG: ZERO})
    return replace(question, model=model, given=(*question.given, Comparison((Name(LAG), ZERO), ("==",))))


def ordinary_limit(subject: Subject, rng: Random) -> Iterator[Trial]:
    """A zero delay, order 1, zero diffusion and zero noise give the verdicts of the ODE."""
    question = _ordinary(subject.question)
    model, n = question.model, len(question.model.equations)
    variants = {
        "zero-delay": _without_delay(question, rng),
        "order-1": replace(question, model=replace(model, kind=Kind.FRACTIONAL, order=Number("1"))),
        "zero-diffusion": replace(
            question, model=replace(model, kind=Kind.DIFFUSION, diffusion=((ZERO,) * n,) * n)
        ),
        "zero-noise": replace(question, model=replace(model, kind=Kind.NOISE, noise=((ZERO,),) * n)),
    }
    fitting = []
    for label in rng.sample(sorted(variants), len(variants)):
        try:
            fitting.append(Trial({"ordinary": question, label: reread(variants[label])}, flipped))
        except Unfit:
            continue
    if not fitting:
        raise Unfit("no other kind has its words")
    yield from fitting
