"""Claim files on models of any even number of states. Their answers are worked out here, without symcheck."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import prod
from typing import Any

import numpy as np

Content = dict[str, Any]
Values = Mapping[str, Fraction]


def _listed(entries: Iterable[object]) -> str:
    return f"[{', '.join(map(str, entries))}]"


def _printed(point: Iterable[Fraction | float]) -> str:
    return _listed(f"{float(x):#.4g}" for x in point)


def _jacobian(n: int, entry: Callable[[int, int], str]) -> Iterator[Content]:
    """The matrix as it is, and with 1 added to its last entry."""
    rows = [[entry(i, j) for j in range(1, n + 1)] for i in range(1, n + 1)]
    yield {"id": "jacobian", "claim": f"jacobian() == {_listed(map(_listed, rows))}", "expect": "proved"}
    rows[-1][-1] += " + 1"
    yield _false("jacobian-slip", f"jacobian() == {_listed(map(_listed, rows))}")


def _true(name: str, statement: str, **more: object) -> Content:
    return {"id": name, "claim": statement, **more}


def _false(name: str, statement: str, **more: object) -> Content:
    return _true(name, statement, expect="contradicted", **more)


def _stability(point: str, stable: bool) -> Iterator[Content]:
    right, wrong = ("stable", "unstable") if stable else ("unstable", "stable")
    yield _true(f"{point}-stability", f"{right}({point})", values="table")
    yield _false(f"{point}-denied", f"{wrong}({point})", values="table")


def _is_stable(J: Any) -> bool:
    rightmost = np.linalg.eigvals(np.array(J, dtype=float)).real.max()
    assert abs(rightmost) > 1e-2, "too near the axis for a point printed to four digits"
    return bool(rightmost < 0)


def _file(equations: Mapping[str, str], values: Values, claims: Sequence[Content], **more: object) -> Content:
    return {
        "model": {"equations": equations, "parameters": list(values)},
        "values": {"table": {name: str(value) for name, value in values.items()}},
        **more,
        "claims": claims,
    }


def staged_progression(size: int) -> Content:
    """S and a series of infectious stages.

    R0 sums each stage's rate of infection, times the chance to reach it and the time spent in it.
    """
    stages = range(1, size)
    force = " + ".join(f"b{i}*I{i}" for i in stages)
    equations = {"S": f"A - S*({force}) - mu*S", "I1": f"S*({force}) - (g1 + mu)*I1"}
    equations |= {f"I{i}": f"g{i - 1}*I{i - 1} - (g{i} + mu)*I{i}" for i in stages[1:]}
    A, mu = Fraction(1), Fraction(1, 10)
    b, g = {i: Fraction(10 + i, 200) for i in stages}, {i: Fraction(10 + i, 10) for i in stages}
    values = {"A": A, "mu": mu} | {f"b{i}": b[i] for i in stages} | {f"g{i}": g[i] for i in stages}

    def entry(row: int, column: int) -> str:
        i, j = row - 1, column - 1
        if i == 0:
            return f"-b{j}*S" if j else f"-({force}) - mu"
        if i == 1:
            return force if j == 0 else f"b{j}*S" + " - g1 - mu" * (j == 1)
        return {i - 1: f"g{j}", i: f"-g{i} - mu"}.get(j, "0")

    terms = [f"b{i}" + "".join(f"*g{k}/(g{k} + mu)" for k in range(1, i)) + f"/(g{i} + mu)" for i in stages]
    time_in = {i: prod(g[k] / (g[k] + mu) for k in range(1, i)) / (g[i] + mu) for i in stages}
    R0 = A / mu * sum(b[i] * time_in[i] for i in stages)
    assert R0 > 1
    endemic = [A / mu / R0, *(A * (1 - 1 / R0) * time_in[i] for i in stages)]
    infection = np.array([sum(b[i] * endemic[i] for i in stages), *(b[i] * endemic[0] for i in stages)])
    J = np.diag([-mu, *(-g[i] - mu for i in stages)]) + np.diag([0, *(g[i] for i in stages[:-1])], -1)
    J[:2] += [-infection, infection]
    claims = [
        *_jacobian(size, entry),
        _true("r0", f"R0 == A/mu*({' + '.join(terms)})", expect="proved"),
        _false("r0-slip", f"R0 == A/mu*({' + '.join(terms[:-1])})"),
        _true("r0-value", f"R0 ~= {float(R0):.3f}", values="table"),
        *_stability("Free", False),
        *_stability("Endemic", _is_stable(J)),
        *_stability("Printed", _is_stable(J)),
    ]
    points = {
        "Free": _listed(["A/mu", *"0" * len(stages)]),
        "Endemic": {"solve": _listed(f"{x}s" for x in equations)},
        "Printed": _printed(endemic),
    }
    infected, new = _listed(list(equations)[1:]), _listed([f"S*({force})", *"0" * (size - 2)])
    return _file(equations, values, claims, points=points, define={"R0": f"r0(Free, {infected}, {new})"})


def mixing_groups(size: int) -> Content:
    """S and I in groups that all infect each other, so that R0 is a spectral radius with no formula.

    The recruitment is chosen to fit an endemic point.
    """
    m = size // 2
    groups, mu = range(1, m + 1), Fraction(1, 10)
    b = {
        (i, j): Fraction(5 + (7 * i + 3 * j + i * j) % 11 + 20 * (i == j), 100)
        for i in groups
        for j in groups
    }
    S, I = {i: Fraction(10 + i, 11) for i in groups}, {i: Fraction(20 + i, 97) for i in groups}
    incidence = {i: S[i] * sum(b[i, j] * I[j] for j in groups) for i in groups}
    A, out = {i: incidence[i] + mu * S[i] for i in groups}, {i: incidence[i] / I[i] for i in groups}
    values = {"mu": mu} | {f"b{i}_{j}": value for (i, j), value in b.items()}
    values |= {f"A{i}": A[i] for i in groups} | {f"g{i}": out[i] - mu for i in groups}
    force = {i: " + ".join(f"b{i}_{j}*I{j}" for j in groups) for i in groups}
    equations = {f"S{i}": f"A{i} - S{i}*({force[i]}) - mu*S{i}" for i in groups}
    equations |= {f"I{i}": f"S{i}*({force[i]}) - (g{i} + mu)*I{i}" for i in groups}

    def entry(row: int, column: int) -> str:
        i, j, sign = (row - 1) % m + 1, (column - 1) % m + 1, "-" * (row <= m)
        gain = f"{sign}b{i}_{j}*S{i}" if column > m else f"{sign}({force[i]})" if i == j else "0"
        return gain + (row == column) * (" - mu" if row <= m else f" - g{i} - mu")

    R0 = abs(np.linalg.eigvals([[float(A[i] / mu * b[i, j] / out[j]) for j in groups] for i in groups])).max()
    assert R0 > 1
    exposure = np.diag([incidence[i] / S[i] for i in groups])
    infection = np.hstack([exposure, np.array([[S[i] * b[i, j] for j in groups] for i in groups])])
    J = np.vstack([-infection, infection]) - np.diag([*[mu] * m, *out.values()])
    claims = [
        *_jacobian(size, entry),
        _true("r0-value", f"R0 ~= {R0:.3f}", values="table"),
        _false("r0-slip", f"R0 ~= {1.1 * R0:.3f}", values="table"),
        _true("r0-above", "R0 > 1", values="table"),
        *_stability("Free", False),
        *_stability("Printed", _is_stable(J)),
    ]
    points = {
        "Free": _listed([*(f"A{i}/mu" for i in groups), *"0" * m]),
        "Printed": _printed([*S.values(), *I.values()]),
    }
    infected, new = _listed(f"I{i}" for i in groups), _listed(f"S{i}*({force[i]})" for i in groups)
    return _file(equations, values, claims, points=points, define={"R0": f"r0(Free, {infected}, {new})"})


def food_chain(n: int) -> Content:
    """Holling type II links, with parameters under which (1, ..., 1) is an equilibrium."""
    species = range(1, n + 1)

    def growth(i: int) -> str:
        return "r" if i == 1 else f"e{i - 1}*a{i - 1}*x{i - 1}/(h{i - 1} + x{i - 1}) - d{i}"

    def entry(i: int, j: int) -> str:
        if j == i:
            return f"{growth(i)} - 2*c{i}*x{i}" + f" - a{i}*h{i}*x{i + 1}/(h{i} + x{i})^2" * (i < n)
        links = {i - 1: f"e{j}*a{j}*h{j}*x{i}/(h{j} + x{j})^2", i + 1: f"-a{i}*x{i}/(h{i} + x{i})"}
        return links.get(j, "0")

    equations = {
        f"x{i}": f"({growth(i)})*x{i} - c{i}*x{i}^2" + f" - a{i}*x{i}*x{i + 1}/(h{i} + x{i})" * (i < n)
        for i in species
    }
    h, e = Fraction(39), Fraction(99, 100)
    c = {i: Fraction(50 + i, 100) for i in species}
    eaten = {i: Fraction(n - i + 2) * (i < n) for i in species}
    values = {"r": c[1] + eaten[1]} | {f"c{i}": c[i] for i in species}
    J = np.diag([float(eaten[i] / (h + 1) - c[i]) for i in species])
    for i in species[:-1]:
        values |= {f"a{i}": (h + 1) * eaten[i], f"h{i}": h, f"e{i}": e}
        values[f"d{i + 1}"] = e * eaten[i] - c[i + 1] - eaten[i + 1]
        J[i - 1, i], J[i, i - 1] = -eaten[i], e * eaten[i] * h / (h + 1)
    claims = [
        *_jacobian(n, entry),
        _true("prey-only", "equilibrium(Prey)", expect="proved"),
        _true("coexistence", "equilibrium(Ones) and equilibrium(Printed)", values="table"),
        # The first predator can live on a prey of 1, and alone the prey is more than that.
        *_stability("Prey", False),
        *_stability("Ones", _is_stable(J)),
        *_stability("Printed", _is_stable(J)),
    ]
    points = {
        "Prey": _listed(["r/c1", *"0" * (n - 1)]),
        "Ones": _listed("1" * n),
        "Printed": _printed([1] * n),
    }
    return _file(equations, values, claims, points=points)


def competition(n: int) -> Content:
    """Lotka-Volterra with every species acting on every other. The growth rates fit a chosen equilibrium."""
    species = range(1, n + 1)
    a = {
        (i, j): Fraction(1 + (5 * i + 3 * j + i * j) % 13 + 100 * (i == j), 100)
        for i in species
        for j in species
    }
    x = {i: Fraction(10 + i, 14) for i in species}
    values = {f"r{i}": sum((a[i, j] * x[j] for j in species), Fraction(0)) for i in species}
    values |= {f"a{i}_{j}": value for (i, j), value in a.items()}
    growth = {i: f"r{i}" + "".join(f" - a{i}_{j}*x{j}" for j in species) for i in species}
    stable = _is_stable([[-x[i] * a[i, j] for j in species] for i in species])
    claims = [
        *_jacobian(n, lambda i, j: f"{growth[i]} - a{i}_{i}*x{i}" if i == j else f"-a{i}_{j}*x{i}"),
        *_stability("Inside", stable),
        *_stability("Printed", stable),
    ]
    points = {"Inside": {"solve": _listed(f"x{i}s" for i in species)}, "Printed": _printed(x.values())}
    return _file({f"x{i}": f"x{i}*({growth[i]})" for i in species}, values, claims, points=points)


SHAPES: Mapping[str, Callable[[int], Content]] = {
    "A staged-progression epidemic": staged_progression,
    "An epidemic in mixing groups": mixing_groups,
    "A food chain": food_chain,
    "Dense competition": competition,
}
