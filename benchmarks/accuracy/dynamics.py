"""Claims about trajectories. Each rests on a textbook argument, which its docstring recalls."""

from random import Random

import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp

from .models import K, Model, chain, coexistence, epidemic, h, r, rosenzweig, vector, written
from .planting import Pair, UnsuitableError, digits, hypothesis


def positivity(rng: Random) -> Pair:
    """A harvest that has lost its state goes on when nothing is left."""
    model = chain(rng)
    x = rng.choice(model.states)
    true, false = ({"model": Model(model.equations | {x: model.equations[x] - loss})} for loss in (h * x, h))
    return Pair(model, true, false, "dropped factor", claim="nonnegative()")


def prey_bound(rng: Random) -> Pair:
    """The prey falls above K, and tends to K when its consumer dies fast."""
    template = rng.choice(["limsup(x) <= {}", "invariant(x <= {})"])
    wrong = rng.choice(["K/2", "r*K", "K/r", "r*K/4"])
    return Pair(chain(rng), template.format(K), template.format(wrong), "wrong threshold")


def total_population(rng: Random) -> Pair:
    """The total tends to Lambda/mu without the disease, and stays below that with it."""
    model = epidemic(rng)
    high, low = "Lambda/mu", "Lambda/(mu + d)"
    template, right, wrong = rng.choice(
        [("invariant(N <= {})", high, low), ("limsup(N) <= {}", high, low), ("liminf(N) >= {}", low, high)]
    )
    define = {"N": str(sum(model.states))}
    return Pair(model, template.format(right), template.format(wrong), "wrong threshold", define=define)


def boundedness(rng: Random) -> Pair:
    """A weighted total is bounded. Without its capacity, the prey escapes a sated consumer."""
    model = chain(rng, None, ["Holling II", "Holling III", "Beddington"], allee=False)
    x = model.states[0]
    free = Model(model.equations | {x: model.equations[x].xreplace({1 - x / K: sp.S.One})})
    claim = rng.choice(["bounded()", "uniformly_bounded()"])
    return Pair(model, {}, {"model": free}, "dropped factor", claim=claim)


def weighted_total(rng: Random) -> Pair:
    """With the right weight predation cancels; with a greater one it outweighs any bound."""
    model = chain(rng, 2, allee=False, plain=True)
    claim = "dot(W) + eta*W <= K*(r + eta)^2/(4*r)"
    keys = {"symbols": {"eta": "positive"}, "define": {"W": "x + y/e1"}}
    if rng.random() < 0.5:
        return hypothesis(rng, model, claim, "eta <= m1", "eta >= m1", **keys)
    false = {"define": {"W": rng.choice(["x + y", "x + e1*y"])}}
    return Pair(model, {}, false, "wrong weight", claim=claim, given="eta <= m1", **keys)


def volterra_function(rng: Random) -> Pair:
    """A wrong last weight leaves a cross term in a state that has no square to absorb it."""
    valued = rng.random() < 0.6
    model = chain(rng, rng.randint(2, 5 if valued else 3), ["mass action"], allee=False, plain=True)
    point, keys = sp.symbols([f"{x}s" for x in model.states]), {"points": model.solved()}
    if valued:
        values, point = coexistence(rng, model)
        keys = {"points": {"Es": vector(point)}, "values": written(values)}
    terms = [
        (x - c - c * sp.log(x / c)) / sp.prod(sp.symbols(f"e1:{i + 1}") if i else [])
        for i, (x, c) in enumerate(zip(model.states, point, strict=True))
    ]
    factor = rng.choice([2, sp.S.Half] if valued else [2, r, sp.Symbol("e1")])
    true, false = (f"lyapunov({sum(terms[:-1]) + w * terms[-1]}, Es)" for w in (1, factor))
    return Pair(model, true, false, "wrong weight", **keys)


def dulac_function(rng: Random) -> Pair:
    """The divergences are r (b1 K - 1 - 2 b1 x)/(K y); -r/(K y); and e1 a1 - r/K - m1/x."""
    if rng.random() < 0.5:
        model = chain(rng, 2, ["Holling II"], allee=False)
        return hypothesis(rng, model, "dulac((1 + b1*x)/(x*y))", "b1*K < 1", "b1*K > 1")
    model = chain(rng, 2, ["mass action"], allee=False, plain=True)
    return Pair(model, "dulac(1/(x*y))", "dulac(1/x)", "dropped factor")


def persistence(rng: Random) -> Pair:
    """The consumer persists when it can invade the prey's equilibrium, and else dies out."""
    model = chain(rng, 2, allee=False)
    claim = rng.choice(["persistent()", "persistent(y)"])
    return hypothesis(rng, model, claim, f"m1 < {model.invasion}", f"m1 > {model.invasion}")


def global_prey_only(rng: Random) -> Pair:
    """Since limsup x <= K, a consumer that cannot invade dies out, and those above it follow."""
    model = chain(rng, rng.randint(2, 3), allee=False)
    claim = rng.choice([f"globally_stable({vector(model.axial(K))})", "extinct(y)"])
    return hypothesis(rng, model, claim, f"m1 > {model.invasion}", f"m1 < {model.invasion}")


def global_disease_free(rng: Random) -> Pair:
    """Since limsup S <= Lambda/mu, the infected lie below a decaying linear system when r0 < 1."""
    model = epidemic(rng)
    return hypothesis(rng, model, f"globally_stable({model.healthy})", f"{model.r0} < 1", f"{model.r0} > 1")


def cycle_or_rest(rng: Random) -> Pair:
    """The same claim on the two sides of the Hopf point."""
    model, values, level, critical = rosenzweig(rng)
    rest, cycle = (
        {"values": written(values | {K: k})}
        for k in (level + (critical - level) * rng.randint(3, 8) / 10, critical * rng.randint(12, 16) / 10)
    )
    claim = rng.choice(["converges(Es)", "periodic()", "periodic(1)", "no_cycles()"])
    keys = {"claim": claim, "points": model.solved()}
    if claim != "no_cycles()":
        keys["start"] = vector([level * rng.randint(11, 20) / 10, 1])
    true, false = (cycle, rest) if claim.startswith("periodic") else (rest, cycle)
    return Pair(model, true, false, "wrong parameter value", **keys)


def limit_of_chain(rng: Random) -> Pair:
    """By Volterra's function and LaSalle, coexistence attracts the interior of a Lotka-Volterra chain."""
    model = chain(rng, rng.randint(2, 4), ["mass action"], allee=False)
    values, point = coexistence(rng, model)
    i = rng.randrange(len(point))
    start = vector(sp.Rational(rng.randint(1, 20), 10) for _ in point)
    template = f"{rng.choice(['limit', 'average'])}({model.states[i]}) ~= {{}}"
    return digits(rng, model, template, point[i], values=written(values), start=start)


def planar_chaos(rng: Random) -> Pair:
    """Poincaré-Bendixson leaves no room for chaos."""
    model, values, level, critical = rosenzweig(rng)
    keys = {
        "values": written(values | {K: critical * rng.choice([8, 13]) / 10}),
        "start": vector([2 * level, 1]),
    }
    return Pair(model, "not chaotic()", "chaotic()", "wrong word", **keys)


def comparison_bound(rng: Random) -> Pair:
    """The prey cannot rise above K, nor the total of an epidemic above Lambda/mu; both start anywhere."""
    model = rng.choice([chain, epidemic])(rng)
    f, bound = ("x", "K") if K in model.parameters else (sum(model.states), "Lambda/mu")
    true = rng.choice([f"always({f} <= max(initial({f}), {bound}))", f"eventually({f} < {bound} + 1)"])
    return Pair(model, true, f"always({f} <= {bound})", "missing hypothesis")


def period_of_cycle(rng: Random) -> Pair:
    """Timed between upward crossings of the equilibrium's level, once the laps agree."""
    model, values, level, critical = rosenzweig(rng)
    values[K] = critical * rng.randint(13, 16) / 10
    field = sp.lambdify([model.states], list(model.field.xreplace(values)))
    x = float(level)
    run = solve_ivp(
        lambda _, u: field(u),
        (0, 500),
        [2 * x, 1],
        "DOP853",
        events=lambda _, u: u[0] - x,
        rtol=1e-9,
        atol=1e-12,
    )
    laps = np.diff(run.t_events[0][::2])
    if len(laps) < 4 or abs(laps[-1] - laps[-3]) > 1e-5:
        raise UnsuitableError
    return digits(
        rng, model, "period() ~= {}", laps[-1], values=written(values), start=vector([2 * level, 1])
    )


BOUNDS = (positivity, prey_bound, total_population, boundedness, weighted_total, comparison_bound)
GLOBAL = (volterra_function, dulac_function, persistence, global_prey_only, global_disease_free)
CONVERGENCE = (cycle_or_rest, limit_of_chain, cycle_or_rest, period_of_cycle, planar_chaos)
