"""Points as the words take them: by formula, solved, or printed to a few digits."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from sympy import Add, S

from symcheck.algebra import matrices
from symcheck.algebra.building import minus, plus, times
from symcheck.algebra.cases import Case
from symcheck.algebra.dynamics import per_capita
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NONNEGATIVE,
    POSITIVE,
    Expr,
    Signs,
    Substitution,
    derivative,
    rational,
    subterms,
)
from symcheck.algebra.matrices import Matrix, Value, Vector, each, flattened
from symcheck.algebra.writing import listed, readable, tidy
from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Node
from symcheck.language.vocabulary import WORDS, Binds
from symcheck.semantics.mentions import entries, point_arguments, printed_number, reached, solved_name
from symcheck.semantics.scope import Scope
from symcheck.solver.formula import (
    Formula,
    Note,
    Sign,
    all_of,
    defined,
    exists,
    free_symbols,
    none_such,
    nonnegative,
    positive,
    sign,
    zero,
)
from symcheck.solver.satisfiability import enumerated, holds
from symcheck.solver.truth import Truth, by_cases


@dataclass(frozen=True)
class Place:
    """A point's coordinates, before the values are put in."""

    name: str
    coordinates: Vector
    solved: bool
    occupied: tuple[bool, ...]  # which coordinates are not zero wherever the point exists


def locate(scope: Scope, node: Node) -> Place:
    name = to_text(node)
    if node in scope.printed:
        coordinates = scope.printed[node]
        return Place(name, coordinates, solved=False, occupied=(False,) * len(coordinates))
    coordinates = scope.vector(node)
    occupied = tuple(c != 0 and not scope.real_states for c in coordinates)
    return Place(name, coordinates, solved_name(scope.question, node) is not None, occupied)


def valued(scope: Scope, node: Node) -> Place:
    """The point, with the coordinates that the values make zero taken as written so."""
    P = locate(scope, node)
    if P.solved or not scope.question.values:
        return P
    coordinates = scope.fix(P.coordinates)
    return replace(
        P, occupied=tuple(full and tidy(c) != 0 for full, c in zip(P.occupied, coordinates, strict=True))
    )


def evaluated_at(scope: Scope, compute: Callable[[], Value], replacements: dict[Expr, Expr]) -> Value:
    """The value with names replaced, in its guards too."""
    with scope.guarded() as guards:
        value = compute()
    # A factor that vanishes here would hide a pole of x^(p - 1), whose exponent is not yet known.
    guards += [Sign(t, ANY_SIGN) for t in subterms(*flattened(value)) if t.is_Pow and not t.exp.is_Rational]
    put = Substitution(replacements)
    scope.guards.extend(Sign(put(expr), signs) for expr, signs in guards)
    return each(put, value)


def at_point(scope: Scope, compute: Callable[[], Value], coordinates: Vector) -> Value:
    return evaluated_at(scope, compute, scope.by_state(coordinates))


def balance(scope: Scope, P: Place) -> Vector:
    """The equilibrium equations at P, each divided by its own coordinate where that is not zero."""

    def equations() -> Vector:
        rates = zip(scope.residual(), scope.states, P.occupied, strict=True)
        return tuple(g if full and (g := per_capita(f, x)) is not None else f for f, x, full in rates)

    found: Vector = at_point(scope, equations, P.coordinates)
    return found


def linearisation(scope: Scope, P: Place, *, at_rest: bool) -> Matrix:
    """The Jacobian at P. If P is known to be an equilibrium, its vanishing growth rates are dropped."""

    def rows() -> Matrix:
        field, residual = scope.field(), scope.but().residual()
        J = list(matrices.jacobian(field, scope.states))
        for i, x in enumerate(scope.states):
            if at_rest and P.occupied[i] and (g := per_capita(residual[i], x)) is not None:
                rest = minus(field[i], residual[i])
                J[i] = tuple(plus(times(x, derivative(g, y)), derivative(rest, y)) for y in scope.states)
        return tuple(J)

    found: Matrix = at_point(scope, rows, P.coordinates)
    return found


def at_rest(scope: Scope, P: Place) -> Formula:
    """That the field is defined at P, and vanishes."""
    with scope.guarded() as guards:
        equations = scope.fix(balance(scope, P))
    return all_of(scope.defined(guards), zero(*equations))


def allowances(scope: Scope, node: Node) -> list[Expr]:
    """How far each entry of a printed vector may be missed. An entry that is a formula is exact."""
    tolerance = scope.question.tolerance
    numbers = [printed_number(entry) for entry in entries(scope.question, node)]
    return [rational(tolerance if tolerance is not None else n.allowance if n else 0) for n in numbers]


def margin_of(allowed: Expr, *, tolerated: bool) -> Signs:
    """The signs of what is left of an allowance. Half a unit and a tolerance include their ends."""
    return NONNEGATIVE if tolerated or allowed == S.Half else POSITIVE


def within(differences: Sequence[Expr], allowed: Sequence[Expr], *, tolerated: bool = False) -> Formula:
    return all_of(
        *(
            sign(a + side * d, margin_of(a, tolerated=tolerated)) if a else zero(d)
            for d, a in zip(differences, allowed, strict=True)
            for side in (-1, 1)
        )
    )


def is_printed(scope: Scope, node: Node) -> bool:
    """Whether the point is all numbers, at least one of them with decimals."""
    numbers = [printed_number(entry) for entry in entries(scope.question, node)]
    if solved_name(scope.question, node) or not any(n and n.has_decimals for n in numbers):
        return False
    return len(numbers) == len(scope.states) and all(c.is_Rational for c in scope.but().vector(node))


def agreeing(scope: Scope, node: Node) -> tuple[Vector, Vector, Formula]:
    """Unknowns, the point that they make, and that it is an equilibrium with the printed digits."""
    literal, allowed = scope.but().vector(node), allowances(scope, node)
    point = tuple(u if a else c for u, c, a in zip(scope.fresh(scope.states), literal, allowed, strict=True))
    unknowns = tuple(u for u in point if u.is_Symbol)
    occupied = tuple(bool(abs(c) >= a and c != 0) for c, a in zip(literal, allowed, strict=True))
    feasible = nonnegative(
        *(u for u, c in zip(point, literal, strict=True) if c >= 0 and not scope.real_states)
    )
    close = within([u - c for u, c in zip(point, literal, strict=True)], allowed, tolerated=scope.tolerated)
    return unknowns, point, all_of(feasible, close, at_rest(scope, Place("", point, True, occupied)))


def with_printed_points(scope: Scope, atom: Node, read: Callable[[Scope, Node], Truth]) -> Truth:
    """A printed point means the equilibrium that agrees with its digits, where there is one."""
    if isinstance(atom, Call) and Binds.DIGITS in WORDS[atom.word].binds:
        return read(scope, atom)
    taken = (
        p for call in reached(scope.question, [atom]) if isinstance(call, Call) for p in point_arguments(call)
    )
    node = next((p for p in taken if p not in scope.printed and is_printed(scope, p)), None)
    if node is None:
        return read(scope, atom)

    def meaning(point: Vector) -> Truth:
        return with_printed_points(scope.but(printed={**scope.printed, node: point}), atom, read)

    literal = scope.but().vector(node)
    exact = at_rest(scope, Place("", literal, False, (False,) * len(literal)))
    unknowns, point, agrees = agreeing(scope, node)
    if not free_symbols(exact) and holds(exact, Case({})).established:
        return meaning(literal)
    finite = enumerated(agrees) if free_symbols(agrees) <= set(unknowns) else None
    found = [case for case in finite.cases if holds(agrees, case).value] if finite else []
    if found:
        distance = Add(*((u - v) ** 2 for u, v in zip(point, literal, strict=True)))
        case = min(found, key=lambda c: c.approximately(distance))
        meant = tuple(map(case.value, point))
        note = Note(f"{to_text(node)} is read as the equilibrium {listed(map(readable, meant))}.")
        return meaning(meant).explaining(lambda _: note, lambda _: note)
    written = meaning(literal)
    if finite and finite.complete:
        return written
    near, none = meaning(point), none_such(unknowns, agrees)
    holding, failing = all_of(agrees, near.holds), all_of(agrees, near.fails)
    rounded = Truth(
        exists(unknowns, holding), all_of(none_such(unknowns, holding), exists(unknowns, failing))
    )
    return by_cases(rounded, written.where(none))


def feasible(scope: Scope, node: Node, place: Callable[[Scope, Node], Place] = locate) -> Formula:
    """That each coordinate of a point given by formulas is defined, and positive unless written as 0."""
    with scope.guarded() as guards:
        P = place(scope, node)
    coordinates = scope.fix(P.coordinates)
    if node in scope.printed:
        return nonnegative(*coordinates) if not scope.real_states else defined(S.One)
    signs = positive(*(c for c, full in zip(coordinates, P.occupied, strict=True) if full))
    return all_of(scope.defined(guards), defined(*coordinates), signs)
