"""Jacobians, eigenvalues, the type of an equilibrium, and the basic reproduction number."""

from __future__ import annotations

from sympy import S

from symcheck.algebra import inverses, matrices
from symcheck.algebra.expressions import NONZERO, Expr, quotient
from symcheck.algebra.matrices import Matrix, Vector, each, flattened, is_matrix
from symcheck.algebra.writing import tidy, written
from symcheck.errors import Unsupported
from symcheck.finding import Step
from symcheck.language.syntax import Node
from symcheck.language.vocabulary import Origin, words_with
from symcheck.models.eigenvalues import Complex, blocks_of
from symcheck.semantics.classification import classified
from symcheck.semantics.conservation import fixed_totals, levels_of
from symcheck.semantics.critical_points import EquilibriumBranch, located
from symcheck.semantics.hypotheses import hypotheses_of
from symcheck.semantics.mentions import calls, mentioned, names_in, solved_name
from symcheck.semantics.points import at_point, linearisation, locate
from symcheck.semantics.scope import Scope, statement_word, value_word
from symcheck.semantics.spectra import Spectrum, by_radicands, eigenvalue_steps, true_spectrum
from symcheck.semantics.spectral_radii import radius_of
from symcheck.semantics.statements import all_true
from symcheck.semantics.thresholds import CriticalDelay, CriticalOrder
from symcheck.solver.formula import Sign, all_of, any_of, nonzero, zero
from symcheck.solver.truth import Truth

_WORDS_OF_THE_MODEL = words_with(Origin.EQUATIONS)


@statement_word
def stable(scope: Scope, point: Node) -> Truth:
    return classified(scope, point, lambda J: J.stable, on_the_edge=1)


@statement_word
def unstable(scope: Scope, point: Node) -> Truth:
    return classified(scope, point, lambda J: ~J.stable, isolated=False, on_the_edge=-1)


@statement_word
def source(scope: Scope, point: Node) -> Truth:
    return classified(scope, point, lambda J: J.source)


@statement_word
def saddle(scope: Scope, point: Node) -> Truth:
    return classified(scope, point, lambda J: J.saddle, isolated=False)


@statement_word
def node(scope: Scope, point: Node) -> Truth:
    return classified(scope, point, lambda J: ~J.saddle & J.real, one_sided=True)


@statement_word
def focus(scope: Scope, point: Node) -> Truth:
    return classified(scope, point, lambda J: ~J.saddle & ~J.real, one_sided=True)


@statement_word
def turing(scope: Scope, point: Node) -> Truth:
    return classified(scope, point, lambda J: J.patterned, isolated=False)


@value_word
def jacobian(scope: Scope, point: Node | None = None) -> Matrix:
    if point is None:
        return matrices.jacobian(scope.field(), scope.states)
    P = locate(scope, point)
    return linearisation(scope, P, at_rest=P.solved and not scope.literal)


def matrix_of(scope: Scope, node: Node) -> Matrix:
    """The matrix itself, or the Jacobian at a point."""
    value = scope.value(node)
    J: Matrix = value if is_matrix(value) else jacobian(scope, node)
    return J


@value_word
def charpoly(scope: Scope, node: Node) -> Vector:
    return matrices.characteristic(matrix_of(scope, node))


@value_word
def characteristic(scope: Scope, point: Node, s: Node) -> Expr:
    linear = scope.but().system().linearise(jacobian(scope, point), locate(scope, point).coordinates)
    return linear.characteristic(scope.scalar(s))


@value_word
def dispersion(scope: Scope, point: Node, q: Node) -> Matrix:
    D = tuple(tuple(map(scope.scalar, row)) for row in scope.question.model.diffusion)
    return matrices.added(jacobian(scope, point), -scope.scalar(q), D)


@value_word
def critical_order(scope: Scope, point: Node) -> Expr:
    levels = levels_of(scope, scope.fix(locate(scope, point).coordinates))
    J = jacobian(scope, point)
    # A total that the hypotheses fix brings no zero eigenvalue.
    J = levels.jacobian(J) if levels.laws and fixed_totals(scope, levels, point) else J
    scope.guards.append(Sign(matrices.determinant(J), NONZERO))
    return scope.symbol_for(CriticalOrder(each(tidy, scope.fix(J))))


@value_word
def critical_delay(scope: Scope, point: Node, parameter: Node) -> Expr:
    question, p = scope.question, scope.scalar(parameter)
    (tau,) = scope.fresh([p])
    inner, unknowns, P, there = located(scope.freeing(p, tau), point)
    own = {*question.points[name].unknowns} if (name := solved_name(question, point)) else set()
    # A hypothesis that names the point's unknowns says which instance is meant.
    choosing = [
        node
        for node in hypotheses_of(question)
        if mentioned(question, [node]) == [name]
        and names_in(question, [node]) & own
        and not calls(question, [node], _WORDS_OF_THE_MODEL)
    ]
    present = all_of(inner.values_defined(), there, all_true(inner.but(expected=None), choosing).holds)
    branch = EquilibriumBranch(inner, "hopf", "critical delay", (tau,), point, P, unknowns, present)
    if not branch.scanner:
        raise Unsupported("This kind of model has no critical delay.")
    return scope.symbol_for(CriticalDelay(branch, branch.scanner))


@value_word
def eigenvalues(scope: Scope, node: Node) -> Spectrum:
    return Spectrum(matrix_of(scope, node))


@statement_word
def eigenvalue(scope: Scope, node: Node, f: Node) -> Truth:
    J = scope.fix(matrix_of(scope, node))
    holding, failing = [], []
    for branch, (z,) in by_radicands(scope, flattened(scope.borrow(scope.but(complex=True), f))):
        value = Complex(S.One)
        for block in blocks_of(J):
            factor = Complex(S.One)
            for a in matrices.characteristic(block):
                factor = factor.times(z).plus(Complex(a))
            value = value.times(factor)
        holding.append(all_of(branch, zero(*value)))
        failing.append(all_of(branch, any_of(*map(nonzero, value))))
    scope.workspace.working.append(lambda: eigenvalue_steps(J))
    return Truth(any_of(*holding), any_of(*failing)).explaining(failing=lambda case: true_spectrum(J, case))


@value_word
def r0(scope: Scope, point: Node, infected: Node, infections: Node) -> Expr:
    """The spectral radius of F V^-1, where the infected states' block of the Jacobian is F - V.

    F - V is stable for R0 < 1 and unstable for R0 > 1 (van den Driessche and Watmough 2002).
    """
    x = scope.vector(infected)

    def both() -> tuple[Matrix, Matrix]:
        rates = dict(zip(scope.states, scope.field(), strict=True))
        new = scope.vector(infections)
        return matrices.jacobian(new, x), matrices.jacobian(
            [n - rates[i] for n, i in zip(new, x, strict=True)], x
        )

    F, V = (each(tidy, scope.lightened(A)) for A in at_point(scope, both, locate(scope, point).coordinates))
    scope.guards.append(Sign(volume := matrices.determinant(V), NONZERO))
    if len(V) <= inverses.MOST_BY_COFACTORS:
        K = each(
            lambda entry: tidy(quotient(entry, volume)), matrices.matrix_product(F, matrices.adjugate(V))
        )
    else:
        K = each(tidy, matrices.matrix_product(F, inverses.inverse(V)))
    scope.workspace.working.append(lambda: [Step("The next-generation matrix is", written(scope.fix(K)))])
    return radius_of(scope, K, is_nonnegative=True)
