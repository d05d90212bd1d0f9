"""A long food chain with Holling type II links. The claims are worked out here, without symcheck."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from benchmarks.speed.measuring import Options, Row, audited_cold


def _equation(i: int, n: int) -> str:
    gain = "r*x1" if i == 1 else f"e{i - 1}*a{i - 1}*x{i - 1}*x{i}/(h{i - 1} + x{i - 1}) - d{i}*x{i}"
    return f"{gain} - c{i}*x{i}^2" + (f" - a{i}*x{i}*x{i + 1}/(h{i} + x{i})" if i < n else "")


def _entry(i: int, j: int, n: int) -> str:
    if j == i - 1:
        return f"e{j}*a{j}*h{j}*x{i}/(h{j} + x{j})^2"
    if j == i + 1:
        return f"-a{i}*x{i}/(h{i} + x{i})"
    if j != i:
        return "0"
    gain = "r" if i == 1 else f"e{i - 1}*a{i - 1}*x{i - 1}/(h{i - 1} + x{i - 1}) - d{i}"
    return f"{gain} - 2*c{i}*x{i}" + (f" - a{i}*h{i}*x{i + 1}/(h{i} + x{i})^2" if i < n else "")


def _values(n: int) -> dict[str, Fraction]:
    """Parameters under which (1, ..., 1) is an equilibrium."""
    values = {f"c{i}": Fraction(1, 2) + Fraction(i, 100) for i in range(1, n + 1)}
    eaten = {n: Fraction(0)}
    for i in range(1, n):
        eaten[i] = Fraction(n - i + 2)
        values |= {f"a{i}": 40 * eaten[i], f"h{i}": Fraction(39), f"e{i}": Fraction(99, 100)}
    values["r"] = values["c1"] + eaten[1]
    for i in range(2, n + 1):
        values[f"d{i}"] = values[f"e{i - 1}"] * eaten[i - 1] - values[f"c{i}"] - eaten[i]
    return values


def _is_stable(values: dict[str, Fraction], n: int) -> bool:
    J = np.diag([-float(values[f"c{i}"]) for i in range(1, n + 1)])
    for i in range(1, n):
        a, h, e = (float(values[f"{name}{i}"]) for name in "ahe")
        J[i - 1, i - 1] += a / (h + 1) ** 2
        J[i - 1, i], J[i, i - 1] = -a / (h + 1), e * a * h / (h + 1) ** 2
    return bool(np.linalg.eigvals(J).real.max() < 0)


def content(n: int) -> dict[str, Any]:
    species, values = range(1, n + 1), _values(n)
    rows = ", ".join(f"[{', '.join(_entry(i, j, n) for j in species)}]" for i in species)
    right, wrong = ("stable", "unstable") if _is_stable(values, n) else ("unstable", "stable")
    valued = {"values": "table"}
    return {
        "model": {"equations": {f"x{i}": _equation(i, n) for i in species}, "parameters": list(values)},
        "values": {"table": {name: str(value) for name, value in values.items()}},
        "points": {
            "E1": f"(r/c1{', 0' * (n - 1)})",
            "Es": f"({', '.join('1' * n)})",
            "Printed": f"({', '.join(['1.0000'] * n)})",
        },
        "claims": [
            {"id": "jacobian", "claim": f"jacobian() == [{rows}]", "expect": "proved"},
            {"id": "prey-only", "claim": "equilibrium(E1)", "expect": "proved"},
            {"id": "coexistence", "claim": "equilibrium(Es)", **valued},
            {"id": "invaded", "claim": "unstable(E1)", **valued},
            {"id": "stability", "claim": f"{right}(Es)", **valued},
            {"id": "stability-denied", "claim": f"{wrong}(Es)", "expect": "contradicted", **valued},
            {"id": "printed-coexistence", "claim": "equilibrium(Printed)", **valued},
            {"id": "printed-stability", "claim": f"{right}(Printed)", **valued},
        ],
    }


def measure(options: Options) -> Iterator[Row]:
    run = audited_cold(content(options.species))
    yield Row(
        f"A food chain of {options.species} species: Jacobian, equilibria and stability, cold",
        f"{run.seconds:.1f} s for {len(run.claims)} claims, {run.outcome}",
        "10 s",
        run.seconds < 10 and run.is_right,
    )
