"""What a paper on an epidemic model derives: R0, the endemic point, the bifurcation and the indices."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from sympy import Mul, S, Symbol

from symcheck.algebra import matrices
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import (
    NEGATIVE,
    NONNEGATIVE,
    POSITIVE,
    ZERO,
    Expr,
    Signs,
    Substitution,
    derivative,
    is_rational_function,
    quotient,
    size,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.signs import flipped
from symcheck.algebra.writing import decimal, text, tidy
from symcheck.certificates.limit_sets import linear_roots
from symcheck.derive.outbreaks import Outbreak
from symcheck.derive.showing import LONGEST, equation, inequality, line, matrix, point, short
from symcheck.derive.subject import Subject
from symcheck.language.syntax import Node
from symcheck.paper import Paper
from symcheck.report.passages import Math, Passage, prose, series
from symcheck.solver.formula import Sign
from symcheck.solver.parametrisation import Parametrisation


def name_of_r0(subject: Subject) -> str:
    return subject.free_name("R0", "R_0", "Rnew")


def reproduction_number(found: Outbreak) -> Iterator[Passage]:
    subject, name = found.subject, name_of_r0(found.subject)
    yield prose("Taken as infected: ", *series(map(text, found.infected)), ". The disease-free point is")
    yield Math(f"{point(map(text, subject.states))} == {point(map(text, found.P))}")
    if free := [x for x in subject.states if x in found.P]:
        yield prose("No equation fixes ", *series(map(text, free)), " there.")
    elif doubtful := [c for c in found.P if not subject.signs(c, ()) <= NONNEGATIVE]:
        yield prose("It exists where ", *series((inequality(c, NONNEGATIVE) for c in doubtful), " and "), ".")
    yield prose(
        "Another split would give another formula with the same threshold. Here the new infections are"
    )
    for x, new in zip(found.infected, found.new, strict=True):
        if new != 0:
            yield prose(Math(short(new) or "..."), " in ", Math(text(x)))
    F, V, K = (subject.free_name(letter, letter + "m") for letter in "FVK")
    yield prose("The Jacobian of the infected classes there is ", Math(f"{F} - {V}"), ", with")
    yield from (*matrix(F, found.F), *matrix(V, found.V))
    yield prose("The reproduction number is the spectral radius of ", Math(f"{F}*{V}^-1"), ":")
    if found.R0 is None:
        yield Math(f"{name} == spectral_radius({K})")
        yield from matrix(K, found.K)
    else:
        yield equation(name, found.R0, 3 * LONGEST)
    condition = (
        "Proved:" if found.is_threshold else f"Provided that {F} >= 0 and {V} is a non-singular M-matrix,"
    )
    yield prose(
        f"{condition} a rare infection dies out if ",
        Math(f"{name} < 1"),
        ", and grows if ",
        Math(f"{name} > 1"),
        ".",
    )
    if critical := _critical(found):
        yield prose("The threshold ", Math(f"{name} == 1"), " lies at")
        yield equation(text(critical[0]), critical[1])


def _critical(found: Outbreak) -> tuple[Expr, Expr] | None:
    """A transmission rate, and its one value at which V - F is singular."""
    losses = matrices.determinant(_difference(found))
    roots = ((p, linear_roots(losses, p)) for p in found.transmission)
    rational = (
        each
        for each in roots
        if len(each[1]) == 1 and tidy(derivative(derivative(losses, each[0]), each[0])) == 0
    )
    return next(((p, values[0]) for p, values in rational), None)


def _difference(found: Outbreak) -> matrices.Matrix:
    return tuple(
        tuple(v - f for v, f in zip(*rows, strict=True)) for rows in zip(found.V, found.F, strict=True)
    )


def endemic_point(found: Outbreak) -> Iterator[Passage]:
    subject = found.subject
    if (reduced := found.endemic) is None:
        yield prose("The equations of an equilibrium with every class present were not reduced to one.")
        return
    v, c = reduced.variable, reduced.coefficients
    if v not in subject.states:
        yield prose("Write the force of infection as")
        yield equation(text(v), tidy(reduced.meaning))
    yield prose("An equilibrium with every class present has")
    yield from (
        equation(text(x), e) for x, e in zip(subject.states, reduced.coordinates, strict=True) if x != e
    )
    names = [Symbol(f"{subject.free_stem('ABCDPQ')}{k}") for k in range(len(c))]
    yield prose("where ", Math(text(v)), " is a positive root of")
    yield Math(" + ".join(text(a * v**k) for k, a in reversed(list(enumerate(names)))) + " == 0")
    for a, value in reversed(list(zip(names, (_by_r0(found, c[0]), *c[1:]), strict=True))):
        yield equation(text(a), value, 2 * LONGEST)
    if len(c) == 2:
        yield prose("So there is at most one, with ", Math(f"{text(v)} == -{names[0]}/{names[1]}"), ".")


def _by_r0(found: Outbreak, constant: Expr) -> Expr:
    """As a multiple of 1 - R0 or of 1 - R0^2, if that is shorter."""
    name, options = Symbol(name_of_r0(found.subject)), [constant]
    for k in (1, 2):
        if found.R0 is not None and is_rational_function(found.R0**k):
            options.append(Mul(tidy(constant / (1 - found.R0**k)), 1 - name**k))
    return min(options, key=size)


def direction(found: Outbreak) -> Iterator[Passage]:
    """By the sign of Castillo-Chavez and Song's coefficient a, where the infected classes form one cycle."""
    subject, name = found.subject, name_of_r0(found.subject)
    # At R0 = 1 each row and column of this adjugate is a null vector, with positive entries.
    adjugate = matrices.adjugate(_difference(found))
    w, v = (tuple(map(tidy, entries)) for entries in (adjugate[0], matrices.transposed(adjugate)[0]))
    if len(matrices.diagonal_blocks(_difference(found))) > 1 or (a := _curvature(found, w, v)) is None:
        yield prose("Its direction was not derived.")
        return
    among = Parametrisation([*subject.facts, *(Sign(e, POSITIVE) for e in (*w, *v))], [a])
    if len(among.signs(a := tidy(a))) > 1 and (critical := _critical(found)):
        a = tidy(Substitution(dict([critical]))(a))
    if (signs := among.signs(a)) in (NEGATIVE, POSITIVE):
        kind, side = ("forward", ">") if signs == NEGATIVE else ("backward", "<")
        yield prose(f"Proved: it is {kind}. The endemic branch leaves toward ", Math(f"{name} {side} 1"), ".")
    elif signs == ZERO:
        yield prose("Its quadratic coefficient is zero, so its direction was not derived.")
    else:
        yield prose(
            "It is backward, with endemic equilibria just below ",
            Math(f"{name} == 1"),
            ", for any parameters with",
        )
        yield line(inequality(*_unsigned(a, among)), "The condition is")
        yield prose("and forward where that is reversed. It was not decided whether both can happen.")


def _curvature(found: Outbreak, w: Vector, v: Vector) -> Expr | None:
    """w D2f(v, v) for the null vectors of the Jacobian that have these entries in the infected classes."""
    subject, at = found.subject, Substitution.of(found.subject.states, found.P)
    J = matrices.each(lambda e: tidy(at(e)), subject.jacobian)
    inner = [subject.states.index(x) for x in found.infected]
    outer = [i for i in range(len(J)) if i not in inner]
    rest: Vector = ()
    if outer:
        block = matrices.submatrix(J, outer, outer)
        if (volume := tidy(matrices.determinant(block))) == 0:
            return None
        pushed = matrices.applied(
            matrices.adjugate(block), matrices.applied(matrices.submatrix(J, outer, inner), v)
        )
        rest = tuple(tidy(quotient(-e, volume)) for e in pushed)
    x, step = [subject.states[i] for i in (*inner, *outer)], (*v, *rest)
    bends = []
    for i in inner:
        hessian = matrices.each(at, matrices.jacobian([derivative(subject.field[i], u) for u in x], x))
        bends.append(matrices.inner(step, matrices.applied(hessian, step)))
    return matrices.inner(w, bends)


def _unsigned(expr: Expr, among: Parametrisation) -> tuple[Expr, Signs]:
    """That the expression is positive, without its factors of known sign."""
    kept, signs = S.One, POSITIVE
    for factor in Mul.make_args(expr):
        side = among.signs(factor)
        kept, signs = (
            kept if side in (POSITIVE, NEGATIVE) else kept * factor,
            flipped(signs) if side == NEGATIVE else signs,
        )
    return kept, signs


def indices(paper: Paper, found: Outbreak, values: Mapping[str, Node]) -> Iterator[Passage]:
    if (R0 := found.R0) is None:
        return
    fix, name = Subject(paper, found.subject.model, values).scope.fix, name_of_r0(found.subject)
    if symbols_of(fix(R0)):
        return
    value = Case({}).value
    yield Math(f"{name} ~= {decimal(value(fix(R0)), 7)}")
    used = [p for p in found.subject.parameters if p in symbols_of(R0)] if fix(R0) != 0 else []
    shares = {p: value(fix(p * derivative(R0, p) / R0)) for p in used}
    if shares:
        yield prose("Its sensitivity indices, the largest in size first:")
    for p in sorted(shares, key=lambda p: -abs(float(decimal(shares[p], 7)))):
        yield Math(f"sensitivity({name}, {text(p)}) ~= {decimal(shares[p], 4)}")
