"""The sizes at which a model's terms balance, and starts that are spread over them and beyond.

It is a heuristic of our own, which only chooses where to look.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from symcheck.algebra.expressions import Expr
from symcheck.numerics.equilibria import equilibrium
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.path import Along
from symcheck.numerics.runs import Run
from symcheck.numerics.stepping import quietly
from symcheck.numerics.vector_field import VectorField, jitters

BEYOND = 3.0  # decades below the least scale of a state, and above its greatest
_FACTORS = 10.0 ** np.arange(-12.06, 12.1, 0.125)


def scales(run: Run, walls: Sequence[Expr] = ()) -> list[Array]:
    """For each state, decimal logarithms of its size at the end of the run, then of where a sign changes.

    The signs are those of the rates, of the motion away from the origin and of the `walls`. They are
    read along each axis through the end of the run, and along the ray from the origin through it.
    """
    system, n = run.system, run.system.size
    with quietly():
        late = np.abs(run.states[len(run.states) // 2 :]).max(axis=0)
        start, end = np.abs(run.states[0]), late if run.cycle or run.point is None else np.abs(run.point)
        end = np.where((end > 1e-6 * np.abs(run.states).max(axis=0)) & (end < 1e30), end, start)
        end = np.where(end > 0, end, 1.0)
        found = [[size] for size in end]
        for varied in (*np.eye(n, dtype=bool), np.ones(n, dtype=bool)):
            line = end * np.where(varied, _FACTORS[:, None], 1.0)
            along = Along(system, line)
            rates = np.array([along.array(f) for f in system.equations.field])
            signs = np.sign([*rates, (rates * line.T).sum(axis=0), *map(along.array, walls)])
            changes = (signs[:, 1:] * signs[:, :-1] < 0).any(axis=0)
            for i in np.flatnonzero(varied):
                found[i] += line[1:][changes, i].tolist()
    return [np.log10(sizes) for sizes in found]


def generic_starts(system: VectorField, signed: bool) -> list[tuple[float, ...]]:
    """A few for a model that is given none: beside the equilibria that are easily found, and elsewhere."""
    n, nowhere = system.size, np.zeros(system.size, dtype=bool)
    plain = [size * np.abs(jitters(n)[0]) for size in (0.4, 0.05, 3.0)]
    guesses = [size * np.abs(row) for size in 10.0 ** np.arange(-1, 5) for row in jitters(n)[:3]]
    with quietly():
        found = (equilibrium(system, guess, nowhere, guess) for guess in guesses)
        points = [each.point for each in found if each and each.point.any()]
    inner = sorted((x for x in points if signed or (x >= 0).all()), key=lambda x: int((x == 0).sum()))
    distinct = {tuple(f"{c:.4g}" for c in x): x for x in inner}
    beside = [
        np.where(x == 0, np.abs(x).max(), x) * ((x != 0) + 0.02 * np.abs(jitters(n)[1]))
        for x in distinct.values()
    ]
    return [tuple(x.tolist()) for x in (*beside[:3], *plain)]


def spread(scales: Sequence[Array], count: int, random: np.random.Generator) -> Array:
    """Rows of sizes. In turn, the states are anywhere, all alike large or small, and near their scales."""
    low, high = (np.array([end(logs) for logs in scales]) for end in (np.min, np.max))
    shares = random.random((count, len(scales)))
    shares[1::3] = shares[1::3, :1] + 0.1 * (shares[1::3] - 0.5)
    logs = low - BEYOND + shares * (high - low + 2 * BEYOND)
    near = np.array([random.choice(sizes, count) + random.normal(0, 0.3, count) for sizes in scales]).T
    logs[2::3] = near[2::3]
    sizes: Array = 10.0**logs
    return sizes
