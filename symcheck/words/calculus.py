"""Derivatives, replacements and changes of variables."""

from __future__ import annotations

from functools import partial
from itertools import combinations

from sympy import S, Symbol

from symcheck.algebra import matrices
from symcheck.algebra.building import plus, times
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import (
    NONZERO,
    Expr,
    Substitution,
    derivative,
    requirements,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.matrices import Value, Vector, each, flattened
from symcheck.algebra.writing import tidy
from symcheck.errors import Unsupported
from symcheck.language.printing import to_text
from symcheck.language.prose import conjoined
from symcheck.language.syntax import Call, Comparison, Index, Name, Node
from symcheck.language.trees import infinite_end
from symcheck.paper import Domain, Question
from symcheck.plot import Plot
from symcheck.semantics.branches import along, equations_of, tangent
from symcheck.semantics.comparisons import Sides, equality
from symcheck.semantics.instances import explicitly, instance
from symcheck.semantics.mentions import mentioned, names_in, reached, solved_name
from symcheck.semantics.monotonicity import monotonicity
from symcheck.semantics.parameter_limits import ParameterLimit
from symcheck.semantics.pictures import index_bars
from symcheck.semantics.points import at_point, evaluated_at, locate
from symcheck.semantics.scope import DOMAINS, Scope, formula, statement_word, value_word
from symcheck.semantics.statements import all_true
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    Sign,
    all_of,
    any_of,
    because,
    nonzero,
    positive,
    sign,
    substituted,
)
from symcheck.solver.truth import Truth


@value_word
def diff(scope: Scope, f: Node, u: Node, order: Node | None = None) -> Value:
    value, x = formula(scope, f), scope.scalar(u)
    names = {symbol.name for symbol in symbols_in(flattened(value))}
    unknowns = sorted(name for name in names if Name(name) in _unknowns(scope))
    if unknowns and x.name in scope.question.model.parameters and x.name not in names:
        raise Unsupported(
            f"diff is a partial derivative, so it holds {conjoined(unknowns)} fixed and gives 0 here. "
            f"Write total_diff for the change of the equilibrium with {x}."
        )
    for _ in range(1 if order is None else int(scope.scalar(order))):
        value = each(lambda expr: derivative(expr, x), value)
    return value


@value_word
def dot(scope: Scope, f: Node) -> Value:
    rates = list(zip(scope.states, scope.question.model.equations.values(), strict=True))

    def along_the_flow(expr: Expr) -> Expr:
        return plus(
            *(times(derivative(expr, x), scope.scalar(rate)) for x, rate in rates if x in symbols_of(expr))
        )

    return each(along_the_flow, formula(scope, f))


@value_word
def next_(scope: Scope, f: Node) -> Value:
    return at_point(scope, lambda: formula(scope, f), scope.field())


@value_word
def generator(scope: Scope, f: Node) -> Value:
    scope.field()  # for what it takes to be defined
    return each(scope.system().rate, formula(scope, f))


@value_word
def past(scope: Scope, state: Node, lag: Node) -> Value:
    """To all words but those that the model answers for, the past is the present."""
    return scope.value(state)


@value_word
def at(scope: Scope, f: Node, *where: Node) -> Value:
    replacements: dict[Expr, Expr] = {}
    for node in where:
        if isinstance(node, Comparison):
            replacements[scope.scalar(node.operands[0])] = scope.scalar(node.operands[1])
        else:
            replacements |= zip(scope.states, locate(scope, node).coordinates, strict=True)
    value = evaluated_at(scope, lambda: formula(scope, f), replacements)
    moved = [x.name for x in replacements if x.name in scope.question.model.parameters]
    point = f.base if isinstance(f, Index) else f
    if len(moved) == len(replacements) and (solved_name(scope.question, point) or point in _unknowns(scope)):
        raise Unsupported(
            f"at only replaces names, so the equilibrium does not follow {moved[0]}. "
            "Use set, increasing or decreasing for that."
        )
    return value


def _unknowns(scope: Scope) -> set[Node]:
    return {Name(u) for point in scope.question.points.values() for u in point.unknowns}


@value_word
def field(scope: Scope) -> Vector:
    return scope.field()


@statement_word
def rescales(scope: Scope, name: Name, *equations: Comparison) -> Truth:
    """With X = phi(x, t) and time = psi(t), each equation of the other model is d(phi)/dt = F(phi) psi'."""
    model, other = scope.question.model, scope.question.other_models[name.name]
    listed = {left.name: right for left, right in (e.operands for e in equations) if isinstance(left, Name)}
    theirs = scope.but(question=Question(other, (), definitions=scope.question.definitions))

    # A parameter of the other model is a new quantity if this model's namesake is being redefined.
    redefined = [Symbol(p) for p in other.parameters if p in listed and p in model.parameters]
    if both := sorted({p.name for p in redefined} & names_in(scope.question, scope.question.given)):
        raise Unsupported(f"Each model has its own {both[0]}, and given could mean either. Rename one.")
    apart = Substitution.of(redefined, scope.fresh(redefined))
    domains = [
        sign(scope.fix(apart(Symbol(p))), DOMAINS[domain])
        for p, domain in other.parameters.items()
        if (p not in model.parameters and p not in scope.question.values) or Symbol(p) in redefined
    ]

    rights = evaluated_at(scope, lambda: tuple(map(scope.scalar, listed.values())), dict(apart.mapping))
    new = dict(zip(listed, rights, strict=True))

    t = Symbol("t")
    if "t" not in {*model.parameters, *model.equations, *scope.question.symbols, *other.parameters}:
        domains += [positive(t)] if t in symbols_in(rights) else []
    phi = {X: new.get(X.name, X) for X in theirs.states}
    speed = derivative(new["time"], t) if "time" in new and "time" not in other.equations else S.One
    parameters = {Symbol(p): new[p] for p in model.parameters if p in new and p not in other.equations}
    f = evaluated_at(scope, scope.field, parameters)
    F = evaluated_at(
        scope,
        lambda: tuple(scope.borrow(theirs, e) for e in other.equations.values()),
        {**apart.mapping, **phi},
    )

    assumed = substituted(all_true(theirs, other.assume).holds, apart)
    inherited = substituted(
        all_true(scope.but(freed=scope.freed | set(parameters)), model.assume).holds, Substitution(parameters)
    )
    taken = all_of(*domains, substituted(assumed, Substitution(scope.settings)), inherited)

    compared = []
    for (X, image), rate in zip(phi.items(), flattened(F), strict=True):
        slopes = [derivative(image, x) for x in scope.states]
        required = rate * speed - derivative(image, t)
        used = [i for i, slope in enumerate(slopes) if slope != 0]
        if len(used) == 1 and tidy(scope.fix(slopes[used[0]])) != 0:
            i = used[0]
            scope.guards.append(Sign(slopes[i], NONZERO))
            compared.append(Sides(f"the equation of {scope.states[i]}", required / slopes[i], f[i]))
        else:
            compared.append(Sides(f"the equation of {X}", required, matrices.inner(slopes, f)))
    invertible = _invertible(scope, tuple(phi.values()), speed)
    found = equality(scope, compared)
    return (found.assuming(invertible) if invertible != FALSE else _NO_CHANGE).assuming(taken)


_NO_CHANGE = Truth(
    FALSE, because("This is no change of variables: the new states and time cannot be recovered.", TRUE)
)


def _invertible(scope: Scope, images: Vector, speed: Expr) -> Formula:
    """That the other model's states and time determine this one's, at least nearby."""
    slopes, n = matrices.jacobian(images, scope.states), len(scope.states)
    minors = (matrices.determinant(rows) for rows in combinations(slopes, n))
    return any_of(*(nonzero(tidy(scope.fix(minor * speed))) for minor in minors))


@value_word
def total_diff(scope: Scope, f: Node, parameter: Node) -> Value:
    p, (G, u) = scope.scalar(parameter), equations_of(scope, mentioned(scope.question, [f]))
    slopes, det = tangent(G, u, p)
    scope.guards.extend(Sign(*need) for need in dict.fromkeys([*requirements(*slopes), (det, NONZERO)]))
    return each(lambda expr: along(expr, p, u, slopes), formula(scope, f))


@value_word
def sensitivity(scope: Scope, f: Node, parameter: Node) -> Expr:
    if not scope.literal:
        scope.workspace.pictures.setdefault(f, partial(_bars, scope, f))
    return _index(scope, f, parameter)


def _index(scope: Scope, f: Node, parameter: Node) -> Expr:
    (slope,), (size,) = flattened(total_diff(scope, f, parameter)), flattened(formula(scope, f))
    return times(scope.scalar(parameter), slope, scope.power(size, S.NegativeOne))


def _bars(scope: Scope, f: Node, case: Case) -> list[Plot]:
    """The index of each parameter, beside those that the claim prints."""
    question, claimed = scope.question, {}
    for node in reached(question, question.statements):
        match node:
            case Comparison((Call("sensitivity", (g, Name(p))), value), ("==" | "~=",)) if g == f:
                claimed[p] = scope.fix(scope.but().scalar(value))
    indices = {
        p: scope.fix(_index(scope.but(), f, Name(p)))
        for p in dict.fromkeys([*question.model.parameters, *claimed])
    }
    return index_bars(scope, to_text(f), indices, claimed, case)


@value_word
def parameter_limit(scope: Scope, f: Node, parameter: Node, end: Node) -> Value:
    question, p = scope.question, scope.scalar(parameter)
    q, t = scope.fresh([p, ""])
    points = instance(scope.freeing(p, q), mentioned(question, [f]))
    inner = points.scope.but()
    value = inner.fix(formula(inner, f))
    condition = all_of(points.condition, inner.values_defined(), inner.defined(inner.guards))
    if side := infinite_end(end, {*question.variables, *question.definitions}):
        ways = [side / t]
    else:
        g = scope.fix(scope.scalar(end))
        ways = [g + t, *[g - t] * (g != 0 or question.declared[p.name] is Domain.REAL)]
    domain = Sign(q, DOMAINS[question.declared[p.name]])
    unknowns, put, condition = explicitly(scope, points.unknowns, condition, domain)
    name, sides = (
        to_text(Call("parameter_limit", (f, parameter, end))),
        tuple(Substitution({q: way}) for way in ways),
    )
    return each(
        lambda entry: scope.symbol_for(ParameterLimit(name, t, sides, put(entry), unknowns, condition)), value
    )


@statement_word
def increasing(scope: Scope, f: Node, p: Name) -> Truth:
    return monotonicity(scope, f, p, 1)


@statement_word
def decreasing(scope: Scope, f: Node, p: Name) -> Truth:
    return monotonicity(scope, f, p, -1)
