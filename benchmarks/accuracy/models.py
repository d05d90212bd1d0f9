"""Random food chains and epidemics, with the facts that hold of them by construction."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

import sympy as sp

Values = dict[sp.Symbol, sp.Rational]

RESPONSES = ("mass action", "Holling II", "Holling III", "Beddington")
r, K, A, h, eta = sp.symbols("r K A h eta")
a1, b1, e1, m1 = sp.symbols("a1 b1 e1 m1")
Lambda, beta, alpha, mu, gamma, d = sp.symbols("Lambda beta alpha mu gamma d")


def vector(entries: Iterable[object]) -> str:
    return "(" + ", ".join(map(str, entries)) + ")"


def ordered(symbols: Iterable[sp.Symbol]) -> list[sp.Symbol]:
    """Sets iterate in another order in each process, which would defeat the seed."""
    return sorted(symbols, key=str)


def written(values: Values) -> dict[str, str]:
    return {str(name): str(value) for name, value in values.items()}


@dataclass
class Model:
    equations: dict[sp.Symbol, sp.Expr]

    @property
    def states(self) -> list[sp.Symbol]:
        return list(self.equations)

    @property
    def field(self) -> sp.Matrix:
        return sp.Matrix(list(self.equations.values()))

    @property
    def parameters(self) -> list[sp.Symbol]:
        return ordered(self.field.free_symbols - set(self.states))

    def at(self, f: Any, point: Sequence[Any]) -> Any:
        return f.xreplace({x: sp.S(value) for x, value in zip(self.states, point, strict=True)})

    def jacobian(self) -> sp.Matrix:
        return self.field.jacobian(self.states)

    def axial(self, first: Any) -> list[Any]:
        return [first] + [0] * (len(self.states) - 1)

    def solved(self) -> dict[str, Any]:
        return {"Es": {"solve": vector(f"{x}s" for x in self.states)}}

    def data(self) -> dict[str, Any]:
        data = {
            "equations": {str(x): str(f) for x, f in self.equations.items()},
            "parameters": [str(p) for p in self.parameters],
        }
        return data | ({"assume": "A < K"} if A in self.parameters else {})


@dataclass
class Chain(Model):
    invasion: sp.Expr
    """The first consumer invades (K, 0, ...) when its death rate m1 is below this."""


def chain(
    rng: Random,
    size: int | None = None,
    responses: Sequence[str] = RESPONSES,
    *,
    allee: bool | None = None,
    plain: bool = False,
) -> Chain:
    """A prey and its consumers, which are neither harvested nor crowded in a plain chain."""
    states = sp.symbols("x y z u v")[: size or rng.randint(2, 5)]
    x, y = states[:2]
    if allee is None:
        allee = rng.random() < 0.3
    equations = {x: r * x * (1 - x / K) * (x - A if allee else 1)}
    for i in range(1, len(states)):
        prey, eater = states[i - 1], states[i]
        a, b, c, e, m, w = sp.symbols(f"a{i} b{i} c{i} e{i} m{i} w{i}")
        eaten = {
            "mass action": a * prey,
            "Holling II": a * prey / (1 + b * prey),
            "Holling III": a * prey**2 / (1 + b * prey**2),
            "Beddington": a * prey / (1 + b * prey + w * eater),
        }[rng.choice(responses)] * eater
        equations[prey] -= eaten
        equations[eater] = e * eaten - m * eater
        if not plain:
            equations[eater] -= rng.choice([0, 0, h * eater, c * eater**2])
    rate = equations[y].diff(y).xreplace(dict.fromkeys(states[1:], sp.S.Zero) | {x: K})
    return Chain(equations, rate + m1)


def coexistence(rng: Random, model: Chain) -> tuple[Values, list[sp.Rational]]:
    """Chooses an interior point, then the growth rate and efficiencies that make it an equilibrium."""
    point = [sp.Rational(rng.randint(2, 8), 4) for _ in model.states]
    values = {p: sp.Rational(rng.randint(1, 10), 10) for p in model.parameters}
    values[K] = sp.Integer(rng.randint(3, 6))
    if A in values:
        values[A] = sp.Rational(rng.randint(1, 4), 10)
    unknowns = [r, *(sp.Symbol(f"e{i}") for i in range(1, len(point)))]
    for p, f in zip(unknowns, model.equations.values(), strict=True):
        linear = model.at(f, point).xreplace({q: v for q, v in values.items() if q != p})
        values[p] = -linear.subs(p, 0) / linear.diff(p)
    return values, point


def rosenzweig(rng: Random) -> tuple[Chain, Values, sp.Rational, sp.Rational]:
    """Holling II with all values but K; the prey's level at coexistence; the K of the Hopf point.

    Between those two, coexistence attracts the interior; beyond, one cycle does (Cheng 1981).
    """
    model = chain(rng, 2, ["Holling II"], allee=False, plain=True)
    values = {p: sp.Rational(rng.randint(5, 15), 10) for p in (r, a1, b1)}
    values[m1] = sp.Rational(rng.randint(2, 6), 10)
    level = sp.Rational(rng.randint(4, 12), 7)
    values[e1] = values[m1] * (1 + values[b1] * level) / (values[a1] * level)
    return model, values, level, 2 * level + 1 / values[b1]


def harvested(rng: Random) -> Model:
    """A constant yield h is taken from the prey, whose two equilibria alone merge at h = r K / 4."""
    model = chain(rng, rng.randint(2, 3), allee=False, plain=True)
    x = model.states[0]
    return Model(model.equations | {x: model.equations[x] - h})


@dataclass
class Epidemic(Model):
    infected: list[sp.Symbol]
    incidence: sp.Expr
    r0: sp.Expr

    @property
    def healthy(self) -> str:
        return vector(self.axial(Lambda / mu))


def epidemic(rng: Random) -> Epidemic:
    """SI to SEEIR. The total N obeys N' = Lambda - mu N - d I."""
    S, I, R = sp.symbols("S I R")
    latent = sp.symbols("E1 E2")[: rng.randint(0, 2)]
    incidence = beta * S * I / rng.choice([1, 1 + alpha * I, 1 + alpha * S, 1 + alpha * (S + I)])
    equations = {S: Lambda - incidence - mu * S}
    inflow, r0 = incidence, (incidence / I).xreplace({I: sp.S.Zero, S: Lambda / mu})
    for i, stage in enumerate(latent, 1):
        sigma = sp.Symbol(f"sigma{i}")
        equations[stage] = inflow - (sigma + mu) * stage
        inflow, r0 = sigma * stage, r0 * sigma / (sigma + mu)
    equations[I] = inflow - (mu + gamma + d) * I
    if rng.random() < 0.6:
        equations[R] = gamma * I - mu * R
    else:
        equations[S] += gamma * I
    return Epidemic(equations, [*latent, I], incidence, r0 / (mu + gamma + d))
