"""The whole analysis of a file's models, section by section."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from sympy import Add, log

from symcheck.algebra.budget import MILLION, start_afresh
from symcheck.algebra.expressions import ZERO, Expr, is_rational_function
from symcheck.algebra.matrices import each
from symcheck.algebra.writing import text, tidy
from symcheck.derive.confinement import confinement
from symcheck.derive.epidemic import direction, endemic_point, indices, reproduction_number
from symcheck.derive.equilibria import Family, described, on_face
from symcheck.derive.kinds import STABILITY
from symcheck.derive.linear import jacobian_at
from symcheck.derive.outbreaks import Outbreak, outbreak
from symcheck.derive.showing import LONGEST, equation, inequality, matrix, neat, point
from symcheck.derive.subject import Subject, attempt
from symcheck.derive.theorems import global_theorems
from symcheck.derive.values import at_values
from symcheck.language.printing import to_text
from symcheck.language.syntax import Node, Number
from symcheck.language.trees import written_out
from symcheck.paper import Domain, Kind, Model, Paper
from symcheck.report.passages import Heading, Math, Passage, prose, series

SECTION = 8 * MILLION  # units of work
EQUILIBRIUM = MILLION
MOST_LISTED = 4  # faces without an equilibrium
EPIDEMIC = (
    ("Reproduction number", reproduction_number, MILLION),
    ("Endemic equilibrium", endemic_point, MILLION),
    ("The bifurcation at the threshold", direction, MILLION),
    ("Global theorems", global_theorems, SECTION),
)


def derive(paper: Paper, models: Sequence[str] = ()) -> Iterator[Passage]:
    """The analysis of the named models; by default, of all."""
    yield Heading(1, paper.title or paper.path.stem)
    yield prose(
        "Derived by symcheck from the equations as transcribed, where their right sides are defined. "
        'A bifurcation that "perhaps" occurs is only a candidate: its non-degeneracy is not checked.'
    )
    for name in models or paper.models:
        start_afresh()
        yield Heading(2, f"The model {name}" if len(paper.models) > 1 else "The model")
        yield from _model(paper, paper.models[name])


def _bounded(passages: Iterable[Passage], units: float = SECTION) -> list[Passage]:
    """As many of the passages as so much work gives."""
    done: list[Passage] = []

    def collect() -> bool:
        done.extend(passages)
        return True

    if not attempt(units, collect):
        done.append(prose("The rest of this part is left out: it is too large, or has no definite value."))
    return done


def _model(paper: Paper, model: Model) -> Iterator[Passage]:
    yield from _equations(model)
    for domain in Domain:
        if names := [name for name, d in model.parameters.items() if d == domain]:
            yield prose(f"{domain.capitalize()} parameters: ", *series(names), ".")
    if model.assume:
        yield prose("Assumed: ", *series(map(to_text, model.assume), "; "), ".")
    subject = attempt(SECTION, partial(Subject, paper, model))
    if subject is None:
        yield prose("These equations could not be worked with, so nothing is derived.")
        return
    if None in subject.assumed:
        yield prose("Assumptions that are not about the parameters alone are not used.")
    is_ordinary = model.kind is Kind.ODE  # the theorems on epidemics and the bounds are about ODEs
    if infection := attempt(EQUILIBRIUM, partial(outbreak, subject)) if is_ordinary else None:
        for title, part, units in EPIDEMIC:
            yield Heading(3, title)
            yield from _bounded(part(infection), units)
    if model.kind is Kind.NOISE:
        yield Heading(3, "Itô's formula")
        yield from _bounded(_generators(subject))
    yield Heading(3, "Jacobian")
    yield from _bounded(_jacobian(subject))
    yield Heading(
        3, {Kind.MAP: "Fixed points", Kind.NOISE: "Equilibria without noise"}.get(model.kind, "Equilibria")
    )
    yield from _bounded(
        _equilibria(subject, infection),
        SECTION / 2 if infection else SECTION,
    )
    if is_ordinary and not subject.scope.real_states:
        yield Heading(3, "Positivity and boundedness")
        yield from _bounded(confinement(subject))
    for title, values, unused in _value_sets(paper, model):
        yield Heading(3, title)
        if unused:
            yield prose("These have a value, but are not in the model: ", *series(unused), ".")
        yield from _bounded(at_values(paper, model, values))
        if infection:
            yield from _bounded(indices(paper, infection, values))


def _equations(model: Model) -> Iterator[Passage]:
    if model.order:
        yield prose("Each derivative is Caputo's, of the order ", Math(to_text(model.order)), ".")
    if model.diffusion or model.noise:
        yield prose("The reaction terms are" if model.diffusion else "The drift is")
    rate = "next" if model.kind is Kind.MAP else "dot"
    yield from (Math(f"{rate}({x}) == {to_text(f)}") for x, f in model.equations.items())
    for rows, what in (
        (model.diffusion, "The matrix of diffusion is"),
        (model.noise, "The noise, with a column for each Wiener process, is"),
    ):
        if rows:
            yield from (
                prose(what),
                Math(f"[{', '.join('[' + ', '.join(map(to_text, row)) + ']' for row in rows)}]"),
            )
    if model.length:
        yield prose(
            "Space is an interval of the length ", Math(to_text(model.length)), ", with no flux at its ends."
        )


def _generators(subject: Subject) -> Iterator[Passage]:
    yield prose("Where a noisy state is positive, its logarithm has the drift")
    for x, row in zip(subject.states, subject.model.noise, strict=True):
        if any(entry != Number("0") for entry in row):
            drift = Add(*(tidy(term) for term in Add.make_args(subject.system.rate(log(x)))))
            yield equation(f"generator(log({text(x)}))", drift, 2 * LONGEST)


def _value_sets(paper: Paper, model: Model) -> Iterator[tuple[str, Mapping[str, Node], list[str]]]:
    """Each with its title, and its names that the model lacks."""
    if not model.parameters:
        yield "In numbers", {}, []
    for name, values in paper.values.items():
        unused = [p for p in values if p not in model.parameters and p not in paper.symbols]
        if values.keys() & model.parameters.keys():
            own = {
                p: written_out(value, {u: values[u] for u in unused})
                for p, value in values.items()
                if p not in unused
            }
            yield f"At the values {name}", own, unused


def _jacobian(subject: Subject) -> Iterator[Passage]:
    if subject.model.delays:
        yield prose("Each past state is taken for the present one in every Jacobian.")
    yield from matrix(subject.free_name("J", "M"), each(lambda e: neat(e, subject.known), subject.jacobian))
    if not all(map(is_rational_function, subject.field)):
        yield prose("What is said below about stability holds where these entries are defined.")


def _equilibria(subject: Subject, infection: Outbreak | None) -> Iterator[Passage]:
    if not subject.by_faces and not subject.scope.real_states:
        yield prose("The orthant has too many faces, and is taken whole.")
    forms = [(point(map(text, P.coordinates)), P, signs) for P, signs in subject.faces()]
    if undefined := [form for form, P, _ in forms if not subject.is_defined_on(P)]:
        yield prose("The field is not defined at ", *series(undefined, " or "), ".")
    faces = [(form, on_face(subject, P, signs)) for form, P, signs in forms if subject.is_defined_on(P)]
    families = [family for _, face in faces for family in face.families]
    if (
        0
        < len(empty := [form for form, face in faces if not face.families and not face.special])
        <= MOST_LISTED
    ):
        where = ", with the named states positive" * subject.by_faces
        yield prose("Proved: no equilibrium has the form ", *series(empty, " or "), where, ".")
    special = [(form, face.special) for form, face in faces if face.special]
    if special:
        yield prose("The list is generic: for special values of the parameters there may be more equilibria.")
    elif families:
        yield prose("Proved: every equilibrium is among the following.")
    for form, ties in special:
        where_ = [inequality(tie, ZERO) for tie in dict.fromkeys(ties)]
        shown = [tie for tie in where_ if 0 < len(tie) < 100][:4]
        more = [" or " * bool(shown) + "a relation not shown holds"] if len(shown) < len(where_) else []
        yield prose("Of the form ", Math(form), ", only where ", *series(shown, " or "), *more, ".")
    for number, family in enumerate(families, 1):
        yield Heading(4, f"Equilibrium {number}: {_place(subject, family)}")
        if family.equations and 0 not in family.face.coordinates and infection and infection.endemic:
            yield prose("This is the endemic equilibrium above.")
        else:
            yield from _bounded(described(subject, family), EQUILIBRIUM)
        controls = infection.transmission if infection else []
        yield from _bounded(_stability(subject, family, controls), EQUILIBRIUM)


def _place(subject: Subject, family: Family) -> str:
    present = [x.name for x in family.face.coordinates if x != 0]
    if not subject.by_faces:
        return "by formula" if not family.unknowns else "implicit"
    if len(present) == len(subject.states):
        return "interior"
    return f"only {', '.join(present)} present" if present else "the origin"


def _stability(subject: Subject, family: Family, controls: Sequence[Expr]) -> Iterator[Passage]:
    if (J := jacobian_at(subject, family)) is None:
        yield prose(
            "The Jacobian is not defined there, or only for some parameters, so its stability is left open."
        )
    else:
        yield from STABILITY[subject.model.kind](subject, family, J, controls).passages()
