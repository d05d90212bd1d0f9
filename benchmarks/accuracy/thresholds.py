"""Claims about stability, bifurcations, monotonicity, and claims with quantifiers."""

from random import Random

import sympy as sp

from . import models
from .algebra import linear_type, spectrum
from .models import K, Model, a1, b1, chain, coexistence, e1, epidemic, harvested, m1, r, vector, written
from .planting import Pair, UnsuitableError, across_one, digits, formula, hypothesis, positive, slip


def prey_only_stability(rng: Random) -> Pair:
    model = chain(rng)
    P = vector(model.axial(K))
    template = rng.choice([f"stable({P}) iff m1 > {{}}", f"saddle({P}) iff m1 < {{}}"])
    return formula(rng, model, template, model.invasion, positive)


def type_of_coexistence(rng: Random) -> Pair:
    model = chain(rng)
    values, point = coexistence(rng, model)
    words = linear_type(model.at(model.jacobian(), point).xreplace(values))
    true, false = (
        rng.choice([w for w in words if words[w] == side]) + f"({vector(point)})" for side in (1, 0)
    )
    return Pair(model, true, false, "wrong word", values=written(values))


def reproduction_number(rng: Random) -> Pair:
    model = epidemic(rng)
    new = [model.incidence] + [0] * (len(model.infected) - 1)
    return formula(
        rng, model, f"r0({model.healthy}, {vector(model.infected)}, {vector(new)}) == {{}}", model.r0
    )


def disease_free_stability(rng: Random) -> Pair:
    model = epidemic(rng)
    template = f"stable({model.healthy}) iff {{}} < 1"
    return formula(rng, model, template, model.r0, across_one)


def enrichment(rng: Random) -> Pair:
    model = chain(rng, 2, ["Holling II"], allee=False, plain=True)
    critical = 2 * m1 / (e1 * a1 - m1 * b1) + 1 / b1
    wrong, error = slip(rng, critical, beyond_level)
    return Pair(model, *(f"stable(Es) iff K < {g}" for g in (critical, wrong)), error, points=model.solved())


def beyond_level(_: sp.Rational, wrong: sp.Rational, values: models.Values) -> bool:
    """Whether Holling II coexistence exists when K is the wrong threshold."""
    level = (m1 / (e1 * a1 - m1 * b1)).xreplace(values)
    return bool(level.is_Rational and 0 < level < wrong)


def transcritical(rng: Random) -> Pair:
    model = chain(rng)
    return formula(
        rng, model, f"transcritical({vector(model.axial(K))}, m1 == {{}})", model.invasion, positive
    )


def hopf_formula(rng: Random) -> Pair:
    model = chain(rng, 2, ["Holling II"], allee=False, plain=True)
    critical = 2 * m1 / (e1 * a1 - m1 * b1) + 1 / b1
    keys = {"points": model.solved(), "given": "e1*a1 > m1*b1"}
    return formula(rng, model, "hopf(Es, K == {})", critical, beyond_level, **keys)


def hopf_value(rng: Random) -> Pair:
    model, values, _, critical = models.rosenzweig(rng)
    keys = {"points": model.solved(), "values": written(values)}
    if rng.random() < 0.6:
        return digits(rng, model, "hopf(Es, K ~= {})", critical, **keys)
    return Pair(
        model, *(f"{w}critical_hopf(Es, K == {critical})" for w in ("super", "sub")), "wrong word", **keys
    )


def fold(rng: Random) -> Pair:
    model = harvested(rng)
    y = model.states[1]
    keys = {
        "points": {"B": {"solve": vector(model.axial("xs"))}},
        "given": f"{model.at(model.field[1].diff(y), model.axial(K / 2))} < 0",
    }
    return formula(
        rng, model, "saddle_node(B, h == {})", r * K / 4, lambda g, wrong, _: 0 < wrong < g, **keys
    )


def pitchfork(rng: Random) -> Pair:
    """Two equal species inhibit each other, and their symmetry breaks at (k, k)."""
    x, y, b, k, m = sp.symbols("x y b k m")
    model = Model({x: b / (1 + (y / k) ** 2) - m * x, y: b / (1 + (x / k) ** 2) - m * y})
    values = {p: sp.Rational(rng.randint(5, 20), 10) for p in (k, m)}
    keys = {"points": model.solved(), "values": written(values)}
    return digits(rng, model, "pitchfork(Es, b ~= {})", 2 * values[k] * values[m], **keys)


def monotone(model: Model, f: object, p: object, rises: bool, **keys: object) -> Pair:
    words = ["increasing", "decreasing"] if rises else ["decreasing", "increasing"]
    return Pair(model, f"{words[0]}({f}, {p})", f"{words[1]}({f}, {p})", "reversed direction", **keys)


def sensitivity_of_r0(rng: Random) -> Pair:
    model = epidemic(rng)
    p = rng.choice(models.ordered(model.r0.free_symbols))
    return monotone(model, model.r0, p, str(p).startswith(("beta", "Lambda", "sigma")))


def sensitivity_of_coexistence(rng: Random) -> Pair:
    model = chain(rng, 2, ["mass action", "Holling II", "Holling III"], allee=False, plain=True)
    f, p, rises = rng.choice([("xs", m1, True), ("xs", e1, False), ("xs", a1, False), ("ys", K, True)])
    return monotone(model, f, p, rises, points=model.solved())


def sustainable_yield(rng: Random) -> Pair:
    """The yield of the effort h rises up to h = r/2 only."""
    model = harvested(rng)
    return hypothesis(rng, model, "increasing(h*K*(1 - h/r), h)", "h < r/2", "h > r/2")


def possible_stability(rng: Random) -> Pair:
    model = chain(rng)
    claim, g = f"possible(stable({vector(model.axial(K))}))", model.invasion
    if rng.random() < 0.5:
        return hypothesis(rng, model, f"not {claim}", f"m1 < {g}", f"m1 > {g}")
    return Pair(model, {"given": f"m1 > {g}"}, {"given": f"m1 < {g}"}, "reversed condition", claim=claim)


def possible_growth(rng: Random) -> Pair:
    """In the interior the prey's growth comes arbitrarily near r K / 4, and stays below it."""
    model = chain(rng, allee=False)
    true, false = (f"possible(dot(x) > r*K/{n})" for n in (rng.randint(5, 9), rng.randint(2, 4)))
    return Pair(model, true, false, "wrong threshold")


def greatest_growth(rng: Random) -> Pair:
    model = chain(rng, allee=False)
    template = "forall(dot(x) < eta) iff eta >= {}"
    return formula(rng, model, template, r * K / 4, positive, symbols={"eta": "positive"})


def possible_outbreak(rng: Random) -> Pair:
    model = epidemic(rng)
    claim = f"not possible(unstable({model.healthy}))"
    return hypothesis(rng, model, claim, f"{model.r0} < 1", f"{model.r0} > 1")


def stable_range(rng: Random) -> Pair:
    model, values, level, critical = models.rosenzweig(rng)
    ends = (critical, critical * rng.randint(103, 120) / 100)
    true, false = ({"vary": {"K": [f"{float(level) + 0.01:.3f}", f"{float(end):.3f}"]}} for end in ends)
    keys = {"claim": "stable(Es)", "points": model.solved(), "values": written(values)}
    return Pair(model, true, false, "wrong threshold", **keys)


def endemic_stability(rng: Random) -> Pair:
    """With lasting immunity and a concave incidence it is even globally stable (Korobeinikov 2007)."""
    model = epidemic(rng)
    if sp.Symbol("R") not in model.states:
        raise UnsuitableError
    return Pair(model, "stable(Es)", "unstable(Es)", "wrong word", points=model.solved())


def hopf_of_chain(rng: Random) -> Pair:
    """The prey's time scale moves the eigenvalues, and leaves the equilibrium where it was built."""
    web = chain(rng, rng.randint(3, 4))
    values, point = coexistence(rng, web)
    x, tau = web.states[0], sp.Symbol("tau")
    model = Model(web.equations | {x: tau * web.equations[x]})
    J = model.at(model.jacobian(), point).xreplace(values)
    _, c1, c2, c3, c4, *_ = [*J.charpoly().all_coeffs(), 0]
    hurwitz = sp.Poly((c1 * c2 - c3) * (c3 if c4 else 1) - c1**2 * c4, tau)
    roots = [(low, times) for (low, _), times in hurwitz.intervals(eps=sp.Rational(1, 10**12)) if low > 0]
    if len(roots) != 1 or roots[0][1] > 1 or not 0.1 < roots[0][0] < 100:
        raise UnsuitableError
    critical = roots[0][0]
    on_axis = [s for s in spectrum(J.subs(tau, critical)) if abs(s.real) < 1e-6]
    if len(on_axis) != 2 or abs(on_axis[0].imag) < 1e-3:
        raise UnsuitableError
    return digits(rng, model, f"hopf({vector(point)}, tau ~= {{}})", critical, values=written(values))


STABILITY = (
    prey_only_stability,
    type_of_coexistence,
    reproduction_number,
    disease_free_stability,
    enrichment,
    stable_range,
    endemic_stability,
)
BIFURCATIONS = (transcritical, hopf_formula, hopf_value, hopf_of_chain, fold, pitchfork)
MONOTONICITY = (sensitivity_of_r0, sensitivity_of_coexistence, sustainable_yield)
QUANTIFIERS = (possible_stability, possible_growth, greatest_growth, possible_outbreak)
