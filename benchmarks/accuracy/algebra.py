"""Claims of calculus, about matrices, and about equilibria."""

from random import Random

import mpmath
import sympy as sp

from .models import (
    A,
    K,
    Model,
    a1,
    b1,
    chain,
    coexistence,
    e1,
    epidemic,
    h,
    harvested,
    m1,
    r,
    vector,
    written,
)
from .planting import Pair, UnsuitableError, across_one, digits, formula, positive, shift, slip


def any_model(rng: Random) -> Model:
    return chain(rng) if rng.random() < 0.7 else epidemic(rng)


def spectrum(matrix: sp.Matrix) -> list[complex]:
    with mpmath.workdps(30):
        return [complex(s) for s in mpmath.eig(mpmath.matrix(matrix.evalf(30).tolist()), right=False)]


def partial_derivative(rng: Random) -> Pair:
    model = any_model(rng)
    x, f = rng.choice(list(model.equations.items()))
    u, order = rng.choice(model.states + model.parameters), rng.choice([1, 1, 2])
    return formula(rng, model, f"diff(dot({x}), {u}, {order}) == {{}}", f.diff(u, order))


def flow_derivative(rng: Random) -> Pair:
    model = any_model(rng)
    V = sum(rng.randint(1, 3) * rng.choice([x, x**2, x - sp.log(x)]) for x in model.states)
    rate = sum(V.diff(x) * f for x, f in model.equations.items())
    return formula(rng, model, "dot(V) == {}", rate, define={"V": str(V)})


def second_derivative(rng: Random) -> Pair:
    model = chain(rng, rng.randint(2, 3))
    u, v = (sp.Matrix([rng.randint(1, 3) for _ in model.states]) for _ in range(2))
    i, point = rng.randrange(len(u)), model.axial(K)
    f = model.at((u.T * sp.hessian(model.field[i], model.states) * v)[0], point)
    return formula(rng, model, f"d2f({vector(point)}, {vector(u)}, {vector(v)})[{i + 1}] == {{}}", f)


def rescaling(rng: Random) -> Pair:
    n = rng.choice([1, 2])
    x, y, X, Y, p, q, s = sp.symbols("x y X Y p q s")
    eaten, scaled = a1 * X**n * Y / (1 + b1 * X**n), x**n * y / (1 + p * x**n)
    other = Model({X: r * X * (1 - X / K) - eaten, Y: e1 * eaten - m1 * Y})
    model = Model({x: x * (1 - x) - scaled, y: q * scaled - s * y})
    right = {X: K * x, Y: r * y / (a1 * K ** (n - 1)), p: b1 * K**n, q: e1 * a1 * K**n / r, s: m1 / r}
    name = rng.choice([p, q, s])
    wrong, error = slip(rng, right[name], positive)
    true, false = (
        f"rescales(OTHER, time == t/r, {', '.join(f'{k} == {v}' for k, v in change.items())})"
        for change in (right, right | {name: wrong})
    )
    return Pair(model, true, false, error, other=other)


def jacobian(rng: Random) -> Pair:
    model = chain(rng)
    J, where = model.jacobian(), ""
    if rng.random() < 0.5:
        J, where = model.at(J, model.axial(K)), vector(model.axial(K))
    wrong, i = J.copy(), rng.randrange(len(J))
    wrong[i], error = slip(rng, J[i])
    return Pair(model, *(f"jacobian({where}) == {M.tolist()}" for M in (J, wrong)), error)


def trace_or_determinant(rng: Random) -> Pair:
    model = chain(rng, 2)
    J = model.jacobian()
    word, f = rng.choice([("trace", J.trace()), ("det", J[0, 0] * J[1, 1] - J[0, 1] * J[1, 0])])
    return formula(rng, model, f"{word}(jacobian()) == {{}}", f)


def characteristic_polynomial(rng: Random) -> Pair:
    model = chain(rng)
    values, point = coexistence(rng, model)
    i = rng.randint(1, len(point))
    value = model.at(model.jacobian(), point).xreplace(values).charpoly().all_coeffs()[i]
    return digits(rng, model, f"charpoly({vector(point)})[{i}] ~= {{}}", value, values=written(values))


def eigenvalues(rng: Random) -> Pair:
    model = chain(rng)
    values, point = coexistence(rng, model)
    right = spectrum(model.at(model.jacobian(), point).xreplace(values))
    # The sum moves by more than all the allowances together, so no reordering can fit.
    moved, miss = rng.choice(right).real, 10 * shift(rng)
    wrong = [s + miss * (abs(s.real - moved) < 1e-9) for s in right]
    true, false = (
        vector(f"{s.real:.3f}" + (f"{s.imag:+.3f}i" if abs(s.imag) > 1e-9 else "") for s in listed)
        for listed in (right, wrong)
    )
    left = f"eigenvalues({vector(point)}) ~= "
    return Pair(model, left + true, left + false, "wrong digit", values=written(values))


def invasion_eigenvalue(rng: Random) -> Pair:
    model = chain(rng)
    J = model.at(model.jacobian(), model.axial(K))  # triangular
    wrong, error = slip(
        rng, J[1, 1], lambda _, got, at: got not in list(J.diagonal().xreplace(at)), model.parameters
    )
    return Pair(model, *(f"eigenvalue({vector(model.axial(K))}, {f})" for f in (J[1, 1], wrong)), error)


def equilibrium_formula(rng: Random) -> Pair:
    model = chain(rng, 2, ["mass action", "Holling II"], plain=True)
    x, y = model.states
    level = m1 / (e1 * a1 - (m1 * b1 if b1 in model.parameters else 0))
    # The prey's equation is linear in y, so no other y will do.
    height = (-model.field[0].subs(y, 0) / model.field[0].diff(y)).subs(x, level)
    return formula(rng, model, f"equilibrium(({level}, {{}}))", height)


def existence(rng: Random) -> Pair:
    model = chain(rng, 2, ["mass action", "Holling II", "Holling III"], allee=False)
    return formula(rng, model, "exists(Es) iff m1 < {}", model.invasion, positive, points=model.solved())


def printed_equilibrium(rng: Random) -> Pair:
    """A Lotka-Volterra chain has one interior equilibrium, and so has a plain prey-dependent pair."""
    if rng.random() < 0.5:
        model = chain(rng, None, ["mass action"], allee=False)
    else:
        model = chain(rng, 2, ["Holling II", "Holling III"], plain=True)
    values, point = coexistence(rng, model)
    entries = [f"{float(c):.3f}" for c in point]
    i = rng.randrange(len(point))
    entries[i] = "{}"
    return digits(
        rng, model, f"Es ~= {vector(entries)}", point[i], values=written(values), points=model.solved()
    )


def list_of_equilibria(rng: Random) -> Pair:
    model = chain(rng, 2)
    listed = ["(0, 0)", "(K, 0)", "Es"] + (["(A, 0)"] if A in model.parameters else [])
    short = rng.sample(listed, len(listed) - 1)
    true, false = (f"only_equilibria{vector(points)}" for points in (listed, short))
    return Pair(model, true, false, "missing equilibrium", points=model.solved())


def harvested_count(rng: Random) -> Pair:
    model = harvested(rng)
    points = {"B": {"solve": vector(model.axial("xs"))}}
    count = rng.choice(["count(B)", f"roots({r * sp.Symbol('x') * (1 - sp.Symbol('x') / K) - h}, x, x > 0)"])
    template = rng.choice([f"{count} == 2 iff h < {{}}", f"{count} == 0 iff h > {{}}"])
    return formula(rng, model, template, r * K / 4, positive, points=points)


def linear_type(matrix: sp.Matrix) -> dict[str, bool]:
    """Which of the words about eigenvalues hold, well away from any border."""
    values = spectrum(matrix)
    if any(abs(s.real) < 1e-6 or 1e-20 < abs(s.imag) < 1e-6 for s in values):
        raise UnsuitableError
    stable, turning = all(s.real < 0 for s in values), any(abs(s.imag) > 1e-9 for s in values)
    saddle = not stable and any(s.real < 0 for s in values)
    return {
        "stable": stable,
        "unstable": not stable,
        "saddle": saddle,
        "node": not saddle and not turning,
        "focus": not saddle and turning,
    }


def valued_count(rng: Random) -> Pair:
    """The prey's equation gives y, which leaves a polynomial whose real roots are isolated exactly."""
    model = chain(rng, 2)
    values, _ = coexistence(rng, model)
    values[m1] *= sp.Rational(rng.randint(5, 20), 10)
    x, y = model.states
    prey, eater = (sp.numer(sp.cancel(f.xreplace(values) / s)) for s, f in model.equations.items())
    height = -prey.subs(y, 0) / prey.diff(y)
    roots = sp.Poly(sp.numer(sp.cancel(eater.subs(y, height))), x).intervals(eps=sp.Rational(1, 10**12))
    levels = [(low + high) / 2 for (low, high), _ in roots if low > 0]
    heights = [height.subs(x, level) for level in levels]
    if not all(level.is_Rational and 1e-6 < abs(level) < 1e6 for level in heights):
        raise UnsuitableError
    count = sum(bool(level > 0) for level in heights)
    true, false = (f"count(Es) == {n}" for n in (count, abs(count + rng.choice([-1, 1]))))
    return Pair(model, true, false, "wrong count", values=written(values), points=model.solved())


def endemic_existence(rng: Random) -> Pair:
    """As I rises from 0, S falls from Lambda/mu, and so do the new infections for each case."""
    model = epidemic(rng)
    return formula(rng, model, "exists(Es) iff {} > 1", model.r0, across_one, points=model.solved())


CALCULUS = (partial_derivative, flow_derivative, second_derivative, rescaling)
MATRICES = (jacobian, trace_or_determinant, characteristic_polynomial, eigenvalues, invasion_eigenvalue)
EQUILIBRIA = (
    equilibrium_formula,
    existence,
    printed_equilibrium,
    list_of_equilibria,
    harvested_count,
    valued_count,
    endemic_existence,
)
