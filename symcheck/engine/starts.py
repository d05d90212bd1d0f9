"""Initial states for a claim about all trajectories: on the model's own scales, and decades beyond."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import islice, zip_longest
from typing import NamedTuple

import numpy as np

from symcheck.algebra.budget import MILLION, within
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import Expr, Substitution, plain_name, symbols_of
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.scales import scales, spread
from symcheck.semantics.trajectories import OnTrajectory
from symcheck.solver.dnf import cubes
from symcheck.solver.formula import (
    Exists,
    Formula,
    NoneSuch,
    Sign,
    all_of,
    conjuncts,
    free_symbols,
    subformulas,
    substituted,
)
from symcheck.solver.patches import Patch, Range, patches

CANDIDATES = 12  # for each start that is wanted, since the hypotheses may admit few
BATCH = 16  # candidates that are written out and tested at a time
REMOTE = 30  # the factor by which a remote start lies beyond both ends of a sampled trajectory


class Start(NamedTuple):
    case: Case
    is_remote: bool


class Starts:
    """Those that a statement leaves free within a setting."""

    def __init__(self, statement: Formula, setting: Formula) -> None:
        self._setting = setting
        words = (part for part in subformulas(statement) if isinstance(part, OnTrajectory))
        self._words = [word for word in words if word.symbols <= free_symbols(setting)]
        self.symbols = {
            u: (word, i)
            for word in self._words
            for i, (u, x) in enumerate(zip(word.initial, word.behaviour.trajectory.dynamics.x, strict=True))
            if u.is_Symbol and plain_name(u) == plain_name(x)
        }

    def of(self, case: Case) -> tuple[Expr, ...]:
        return tuple(case.values[u] for u in self.symbols)

    def around(self, cases: Sequence[Case], count: int, seed: int) -> Iterator[Start]:
        """Each of the cases in turn with other starts; `count` in all or more, if the setting allows."""
        random = np.random.default_rng(seed)
        queues = [self._moved(case, count // len(cases) + 1, random) for case in cases]
        return (case for group in zip_longest(*queues) for case in group if case is not None)

    def _moved(self, case: Case, count: int, random: np.random.Generator) -> Iterator[Start]:
        fixed = {p: value for p, value in case.values.items() if p not in self.symbols}
        about = (part for part in conjuncts(self._setting) if self.symbols.keys() & free_symbols(part))
        region = substituted(all_of(*about), Substitution(fixed))
        logs = {word: _scales(word, case) for word in dict.fromkeys(w for w, _ in self.symbols.values())}
        own = {u: logs[word][i] for u, (word, i) in self.symbols.items()}
        pairs = ((abs(case.approximately(u)) or 1.0, 10 ** own[u][0]) for u in own)
        usual = [(min(pair) / REMOTE, max(pair) * REMOTE) for pair in pairs]
        covering = [
            patch for cube in cubes(region)[:4] for patch in within(MILLION, partial(patches, cube)) or ()
        ]
        # What the hypotheses say of the parameters alone has been worked out.
        known: dict[object, object] = {
            part: outcome
            for part, outcome in case.memo.items()
            if isinstance(part, Exists | NoneSuch) and free_symbols(part) <= fixed.keys()
        }
        queues = [_within(patch, own, CANDIDATES * count, random) for patch in covering]
        for start in (start for group in zip_longest(*queues) for start in group if start is not None):
            moved = case.extended({u: value for u, value in start.values.items() if u in self.symbols})
            moved.memo.update(known)
            sizes = (abs(moved.approximately(u)) for u in own)
            yield Start(
                moved,
                any(size and not low < size < high for size, (low, high) in zip(sizes, usual, strict=True)),
            )


def _scales(word: OnTrajectory, case: Case) -> list[Array]:
    run = word.behaviour.trajectory.run(case, word.parameters)
    known = {*run.system.states, *run.system.parameters}
    signs = (part for part in subformulas(word.behaviour.stays_in) if isinstance(part, Sign))
    return scales(run, [expr for expr, _ in signs if symbols_of(expr) <= known])


def _within(
    patch: Patch, logs: Mapping[Expr, Array], count: int, random: np.random.Generator
) -> Iterator[Case]:
    if not patch.free:
        return
    sizes = spread([logs.get(u, np.zeros(1)) for u in patch.free], count, random)
    places = {u: _placed(patch.ranges[u], sizes[:, i], random) for i, u in enumerate(patch.free)}
    for first in range(0, count, BATCH):
        columns = {u: [*islice(values, BATCH)] for u, values in places.items()}
        admitted = np.ones(min(BATCH, count - first), dtype=bool)
        if not patch.dependent:
            floats = {u: np.array(column, dtype=float) for u, column in columns.items()}
            admitted &= patch.shortfall(floats, slack=1e-9) == 0
        for k in np.flatnonzero(admitted):
            yield from patch.cases({u: column[k] for u, column in columns.items()})


def _placed(limits: Range, sizes: Array, random: np.random.Generator) -> Iterator[Fraction]:
    """Values to three digits, at these distances from an end of the range, or else from zero."""
    low, high, sides = limits.low, limits.high, random.choice([1, -1], len(sizes)).tolist()
    if low is not None and high is not None:
        width = float(high - low)
        sizes = np.where(sizes < width, sizes, width * random.random(len(sizes)))

    def value(size: float, side: int) -> Fraction:
        distance = Fraction(f"{size:.3g}")
        if low is not None and (high is None or side > 0):
            return low + distance
        return side * distance if high is None else high - distance

    return map(value, sizes, sides)
