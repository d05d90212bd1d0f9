"""The search for a case that satisfies a formula, and for a simpler one once it is found.

Differential evolution (Storn and Price 1997) moves each guess by differences of others, and keeps the
better. It guarantees nothing, so what it finds is evaluated anew. The shrinking is a heuristic of our
own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import islice

import numpy as np

from symcheck.algebra.budget import MILLION, spent, within
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import Expr
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.systems import PolynomialSystem
from symcheck.algebra.types import Array
from symcheck.solver import smt
from symcheck.solver.dnf import cubes
from symcheck.solver.draws import draws
from symcheck.solver.formula import (
    AllOf,
    Formula,
    NoneSuch,
    Outcome,
    all_of,
    conjuncts,
    free_symbols,
    plain_facts,
    simulates,
)
from symcheck.solver.patches import Choice, Patch, Range, patches
from symcheck.solver.projection import consequence
from symcheck.solver.proving import SOLVER_WORK, impossible

Test = Callable[[Formula, Case], Outcome]

DRAWN, EVOLVED = "generated cases, evaluated exactly", "numerical search, then exact evaluation"
GENERATION_WORK = 40_000
VOLUME = 3000
POPULATION = 300
_SIMPLEST = [
    *map(Fraction, ("1", "2", "1/2", "0", "3", "1/3", "4", "1/4", "5", "1/5", "3/2", "2/3", "3/4")),
    *(Fraction(n) ** k for n in (10, 20, 100, 1000) for k in (1, -1)),
]
_RANKS = {(v.numerator, v.denominator): rank for rank, v in enumerate(_SIMPLEST)}


@dataclass(frozen=True)
class Witness:
    case: Case
    outcome: Outcome
    method: str


_Found = tuple[Patch, Choice, Witness]


def drawn(patch: Patch, seed: int, *, wild: bool = True) -> Iterator[Choice]:
    """Hypothesis-generated choices that seem to satisfy the patch."""
    if not patch.free:
        return iter([{}])
    rows, floats = _rows(tuple(patch.ranges[x] for x in patch.free), seed, wild)
    values = dict(zip(patch.free, floats.T, strict=True))
    short = np.zeros(len(rows)) if patch.dependent else patch.shortfall(values, slack=1e-9)
    return (dict(zip(patch.free, rows[k], strict=True)) for k in np.flatnonzero(short == 0))


@lru_cache(maxsize=256)
def _rows(ranges: tuple[Range, ...], seed: int, wild: bool) -> tuple[list[tuple[Fraction, ...]], Array]:
    """The distinct draws, exactly and in floating point."""
    exact, floats = zip(*(_column(limits, i, seed, wild) for i, limits in enumerate(ranges)), strict=True)
    rows = dict(zip(zip(*floats, strict=False), zip(*exact, strict=False), strict=True))
    return list(rows.values()), np.array(list(rows))


@lru_cache(maxsize=1024)
def _column(limits: Range, i: int, seed: int, wild: bool) -> tuple[list[Fraction], list[float]]:
    exact = [limits.drawn(row[i], wild) for row in draws(i + 1, seed)]
    return exact, [float(value) for value in exact]


def evolved(
    patch: Patch, seed: int, generations: int, wanted: int = 1, room: float = 0.0
) -> Iterable[Choice]:
    """Choices that seem to satisfy the patch, the most moderate first.

    Blind guesses cover many orders of magnitude; differential evolution then pushes the best of
    them toward the region, which may be far too thin for a guess to hit. Asking each condition for
    some `room` keeps it from the corners where one is ever more nearly, but never, met.
    """
    if not patch.free:
        return []
    random = np.random.default_rng(seed)
    n, volume = len(patch.free), VOLUME // (8 if patch.dependent else 1)

    ranges = [patch.ranges[x] for x in patch.free]

    def spread(z: Array) -> dict[Expr, Array]:
        return dict(zip(patch.free, map(Range.spread, ranges, z.T), strict=True))

    def score(z: Array, room: float = room) -> Array:
        return patch.shortfall(spread(z), -room)

    def excess(z: Array) -> Array:
        return room / 200 * (z**2).mean(axis=1) if room else 0

    z = random.normal(size=(volume, n)) * random.choice([0.6, 1.2, 2.4, 4.8, 9], size=(volume, 1))
    z = z.clip(-40, 40)
    short = score(z)
    best = np.argsort(short + 0.002 * np.abs(z).mean(axis=1), kind="stable")[:POPULATION]
    z, short = z[best], short[best]
    history: list[float] = []
    for k in range(generations // (4 if patch.dependent else 1)):
        if ((score(z, 0) if room and k % 5 == 0 else short) == 0).sum() >= wanted:
            break
        trial = _offspring(z, short, random)
        again = score(trial)
        better = (again + excess(trial) < short + excess(z)) & (short > 0)
        z[better], short[better] = trial[better], again[better]
        middle = np.sort(short)[len(z) // 2 - 1 : len(z) // 2 + 1]
        history.append((middle[0] + middle[1]) / 2)
        if len(history) > 20 and history[-20] - history[-1] < 0.002:
            break  # the whole population has stalled
    short = score(z, 0) if room else short
    patch.nearest = min(patch.nearest, float(short.min()))
    inside = z[short == 0]
    inside = inside[np.argsort(np.abs(inside).max(axis=1), kind="stable")[: max(wanted, 4)]]
    return _rounded(patch, np.array([*spread(inside).values()])) if len(inside) else []


def _offspring(z: Array, short: Array, random: np.random.Generator) -> Array:
    """Each guess moved toward one of the best, by the difference of two others, and by chance."""
    count = len(z)
    a, b = z.take(random.permutation(count), 0), z.take(random.permutation(count), 0)
    leaders = z.take(np.argsort(short, kind="stable")[random.integers(count // 8, size=count)], 0)
    pull, step = random.random((count, 1)), 10 ** random.uniform(-3, 0.3, (count, 1))
    chance = step * random.standard_normal(z.shape) * (random.random(z.shape) < 0.3)
    trial = z + pull * (leaders - z) + 0.6 * (a - b) + chance
    moves = (random.random(z.shape) < 0.3) | (random.integers(2, size=(count, 1)) == 1)
    return np.where(moves, trial, z).clip(-40, 40)


def _rounded(patch: Patch, columns: Array) -> Iterator[Choice]:
    """Each choice to the fewest digits at which it still seems to satisfy the patch."""
    digits = np.full(columns.shape[1], 4 if patch.dependent else 17)
    if not patch.dependent:
        lengths = (9, 5, 3, 2, 1)
        first = np.floor(np.log10(np.abs(columns) + 1e-290))
        units = (10 ** (first + 1 - fewer) for fewer in lengths)
        rounded = np.hstack([np.round(columns / unit) * unit for unit in units])
        short = patch.shortfall(dict(zip(patch.free, rounded, strict=True)), 1e-9)
        for fewer, missed in zip(lengths, short.reshape(len(lengths), -1), strict=True):
            digits[missed == 0] = fewer
    return (
        {x: Fraction(f"{value:.{k}g}") for x, value in zip(patch.free, choice, strict=True)}
        for choice, k in zip(columns.T.tolist(), digits, strict=True)
    )


def _witness(patch: Patch, choice: Choice, test: Test, method: str) -> Witness | None:
    for case in patch.cases(choice):
        if (outcome := test(patch.cube, case)).established:
            return Witness(case, outcome, method)
    return None


def shrunk(patch: Patch, choice: Choice, witness: Witness, test: Test) -> Witness:
    """A witness with numbers that a reader can check on paper."""
    tries, stop = 4 if simulates(patch.cube) else 120, spent() + MILLION / 2
    for _ in range(3):
        before = choice
        for x in patch.free:
            for simpler in patch.varied(choice, x, _simpler(choice[x]))[:6]:
                if (tries := tries - 1) < 0 or spent() > stop:
                    return witness
                found = _witness(patch, simpler, test, witness.method)
                if found and found.outcome.grade >= witness.outcome.grade:
                    choice, witness = simpler, found
                    break
        if choice == before:
            break
    return witness


def _height(v: Fraction) -> tuple[int, int, bool]:
    p, q = v.numerator, v.denominator
    return _RANKS.get((abs(p), q), len(_RANKS)), abs(p) * q, p < 0


@lru_cache(maxsize=4096)
def _simpler(value: Fraction) -> list[Fraction]:
    near = [
        Fraction(f"{float(value) * k:.{digits}g}") for digits in (1, 2, 3, 4, 6, 9, 12) for k in (1, 0.7, 1.5)
    ]
    near += [value.limit_denominator(q) for q in (4, 12, 100)]
    options = {*_SIMPLEST, *near, *(-v for v in _SIMPLEST if value < 0)}
    return sorted((v for v in options if _height(v) < _height(value)), key=_height)


def simplest(cube: AllOf, witness: Witness, test: Test) -> Witness:
    """The witness shrunk, if some patch of the cube passes through it."""
    for patch in patches(cube):
        values = {x: witness.case.values[x] for x in patch.free}
        choice = {
            x: Fraction(v.p, v.q) if v.is_Rational else Fraction(f"{witness.case.approximately(x):.12g}")
            for x, v in values.items()
        }
        if all(abs(v) < 10**100 for v in choice.values()) and (
            found := _witness(patch, choice, test, witness.method)
        ):
            return shrunk(patch, choice, found, test)
    return witness


def by_guessing(
    formula: Formula, test: Test, seed: int, generations: int, *, shrink: bool = True
) -> Witness | None:
    found = within(generations * GENERATION_WORK, lambda: _guessed(formula, test, seed, generations))
    return found and (shrunk(*found, test) if shrink else found[-1])


def _guessed(formula: Formula, test: Test, seed: int, generations: int) -> _Found | None:
    live = (
        cube
        for cube in cubes(formula, testing=False)
        if not simulates(cube) and not within(MILLION / 10, partial(impossible, cube))
    )
    covering: list[Patch] = []
    for patch in (patch for cube in islice(live, 32) for patch in patches(cube)):
        covering.append(patch)
        if found := _first(patch, islice(drawn(patch, seed), 8), test, DRAWN):
            return found
    share = max(generations // 4, 2 * generations // max(2, len(covering)))
    for patch in covering:
        if found := _first(patch, evolved(patch, seed, share), test, EVOLVED):
            return found
    # The patches that came nearest get a longer search, from new guesses.
    hopeful = sorted((p for p in covering if len(p.free) > 4 and p.nearest > 0), key=lambda p: p.nearest)
    for patch in hopeful[: 0 if generations < 100 else 8 if simulates(formula) else 1]:
        if found := _first(patch, evolved(patch, seed + 1, 160, room=0.4), test, EVOLVED):
            return found
    return None


def _first(patch: Patch, choices: Iterable[Choice], test: Test, method: str) -> _Found | None:
    for choice in choices:
        if witness := _witness(patch, choice, test, method if patch.free else "exact evaluation"):
            return patch, choice, witness
    return None


def by_solver(formula: Formula, test: Test) -> Witness | None:
    """A witness from z3, for what no guess can hit: a single point, or the edge of a region."""
    stalls, stop = 3, spent() + MILLION
    for cube in cubes(formula, split_all=True, testing=False):
        if spent() > stop:
            return None
        if simulates(cube) or impossible(cube):
            continue
        try:
            for satisfiable, model in _answers(cube):
                stalls -= satisfiable is None
                if satisfiable:
                    case = Case({x: model.get(x, 1 + 0 * x) for x in free_symbols(cube)})
                    if (outcome := test(cube, case)).established:
                        return simplest(cube, Witness(case, outcome, "z3, then exact evaluation"), test)
                if stalls < 0:
                    return None
        except TooLarge:
            continue
    return None


def _answers(cube: AllOf) -> Iterator[smt.Satisfiability]:
    absent = [part for part in conjuncts(cube) if isinstance(part, NoneSuch)]
    for case in cubes(all_of(*plain_facts(cube), *map(consequence, absent)), split_all=True)[:24]:
        if not (cell := PolynomialSystem(plain_facts(case)).cell).empty:
            yield smt.check_cell(cell, SOLVER_WORK[0])
    if absent:
        yield smt.check_quantified(all_of(*plain_facts(cube), *absent), SOLVER_WORK[1])
