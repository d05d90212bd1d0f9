"""The lower limit, upper limit and time average of an expression along a trajectory.

They are read from the equilibrium or cycle at which it ends. Without one, they are extrapolated by
heuristics of our own.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from sympy import Mul

from symcheck.algebra.expressions import Expr, requirements, symbols_of
from symcheck.numerics.asymptotics import INFINITE, UNABATED, corner_limit
from symcheck.numerics.omega_limit import Array, Cycle, Ending, Estimate, Fate
from symcheck.numerics.path import TAIL, Along, Path
from symcheck.numerics.quadrature import integral, integral_along, near_peaks
from symcheck.numerics.trends import among
from symcheck.numerics.vector_field import ROUNDING, TINY, VectorField

SCATTERS = 2  # times the scatter between stretches, by which later ones may differ
LEAST_ERROR, UNSEEN = 0.01, 0.1  # shares of the range: for any estimate, and for an extreme still to come
MANY = 500  # steps of a map, each a return, beyond which those shares shrink


class Limits(NamedTuple):
    lower: Estimate | None = None
    upper: Estimate | None = None
    average: Estimate | None = None


def limits(system: VectorField, path: Path, ending: Ending, f: Expr, stepwise: bool = False) -> Limits:
    """If the motion is `stepwise`, there is nothing between the samples of its cycle."""
    used = system.used_by(f)
    fates = list(ending.fates)
    dying, growing, swinging = (among(fates, fate) & used for fate in (Fate.DIES, Fate.GROWS, Fate.SWINGS))
    if (among(fates, Fate.UNKNOWN) & used).any():
        return Limits()
    if swinging.any():
        return _swinging(system, path, f, among(fates, Fate.GROWS, Fate.SWINGS))
    recurrent = (among(fates, Fate.RECURS) & used).any()
    if ending.cycle and recurrent:
        rows = ending.cycle.states
    elif recurrent:
        rows = np.where(dying, 0.0, path.states[path.between(0.25)])
    else:
        rows = _box(path, ending, used, dying)
    # A map may step over a pole.
    pieces = rows[:, None] if stepwise and ending.cycle and recurrent else [rows]
    if growing.any() or any(_singular(system, f, piece) for piece in pieces):
        directions = growing.astype(int) - (dying & np.isfinite(path.logs[-1]))
        if not directions.any():
            return Limits()
        if recurrent:
            rows = rows[[*rows.argmin(axis=0)[used], *rows.argmax(axis=0)[used]]]
        rows = np.where(directions == 0, np.where(used, rows, 1.0), np.sign(path.states[-1]))
        either = (directions < 0) & (path.signs(path.between(0.25)) == 0)
        limit = corner_limit(system, f, np.unique(rows, axis=0), directions, either)
        return Limits(limit, limit, None if ending.cut_short else limit)
    if ending.cycle and recurrent:
        found = _periodic(system, ending.cycle, f, stepwise)
    elif recurrent:
        found = _recurrent(system, path, f, rows, min(1.0, (MANY / len(rows)) ** 0.5) if stepwise else 1.0)
    else:
        values = Along(system, rows).array(f)
        limit = Estimate.around(values[0], np.abs(values - values[0]).sum() + _rounding(system, f, rows[:1]))
        found = Limits(limit, limit, limit)
    return Limits(*(part if part and math.isfinite(part.high - part.low) else None for part in found))


def passes_pole(system: VectorField, path: Path, f: Expr) -> bool:
    """Whether f is undefined somewhere on the way to its limits."""
    return _singular(system, f, path.states)


def _box(path: Path, ending: Ending, used: Array, dying: Array) -> Array:
    """The limit point, and then that point moved by its error along each axis."""
    if ending.point is not None and ending.error is not None:
        point, error = ending.point, ending.error
    else:
        point = np.where(dying, 0.0, path.states[-1])
        error = ~dying * (TAIL * np.ptp(path.states[path.between(0.5)], axis=0) + 1e-6 * np.abs(point))
    moves = np.diag(error)[used]
    rows: Array = point + np.vstack([np.zeros(len(point)), moves, -moves])
    return rows


def _singular(system: VectorField, f: Expr, rows: Array) -> bool:
    """Whether f is undefined at or between the rows."""
    along = Along(system, rows)
    for argument, allowed in requirements(f):
        signs = set(np.sign(along.array(argument)).tolist())
        if not signs <= allowed or (0 not in allowed and len(signs) > 1):
            return True
    return False


def _rounding(system: VectorField, f: Expr, rows: Array) -> float:
    values = Along(system, rows).array(f)
    error = ROUNDING * np.abs(values).max()
    for symbol in symbols_of(f).intersection(system.parameters):
        moved = {symbol: np.float64(system.parameters[symbol] * (1 + ROUNDING))}
        error = error + np.abs(Along(system, rows, more=moved).array(f) - values).max()
    return float(error)


def _periodic(system: VectorField, cycle: Cycle, f: Expr, stepwise: bool) -> Limits:
    signs = np.sign(cycle.states[0])
    points = np.where(cycle.logarithmic, cycle.logs, cycle.states)

    def at(points: Array) -> Array:
        states = np.where(cycle.logarithmic, signs * np.maximum(np.exp(points), TINY), points)
        return Along(system, states, np.where(cycle.logarithmic, points, np.log(np.abs(points)))).array(f)

    def errors(points: Array) -> Array:
        values = at(points)
        total: Array = np.abs([at(points + move) - values for move in np.diag(cycle.uncertainty)]).sum(axis=0)
        return total + 1e-12 * np.abs(values)

    values, extremes = at(points), []
    if stepwise:
        low, high = (values[1:] + side * errors(points[1:]) for side in (-1, 1))
        return Limits(*(Estimate(float(end(low)), float(end(high))) for end in (np.min, np.max, np.mean)))
    for sign in (-1, 1):
        fine = near_peaks(points, sign * values)
        heights = sign * at(fine.reshape(-1, system.size)).reshape(fine.shape[:2])
        panel, best = np.unravel_index(np.argmax(heights), heights.shape)
        height = heights[panel, best]
        # At a kink the peak may lie between even the fine samples.
        between = np.ptp(heights[panel, max(int(best) - 1, 0) : best + 2])
        error = errors(fine[panel, [best]])[0] + between + 2e-8 * abs(height)
        extremes.append(Estimate.around(sign * height, error))
    total, error = integral_along(cycle.times, points, at)
    error += integral(cycle.times, errors(points))
    error += np.ptp(values) * (cycle.period.high - cycle.period.low)
    return Limits(extremes[0], extremes[1], Estimate.around(total / cycle.times[-1], error / cycle.times[-1]))


def _recurrent(system: VectorField, path: Path, f: Expr, rows: Array, caution: float) -> Limits:
    """Limits from the scatter between six stretches. They hold only if the motion goes on as it has."""
    least_error, unseen = caution * LEAST_ERROR, caution * UNSEEN
    values = np.zeros(len(path.steps))
    values[-len(rows) :] = Along(system, rows).array(f)
    means = np.array([path.mean(values, stretch) for stretch in path.sixths()])
    span = np.ptp(values[-len(rows) :])
    average = Estimate.around(means.mean(), SCATTERS * means.std() + least_error * span)
    # A product of states that keep their signs is better judged by factors, which cannot reach zero.
    product = all(factor.as_base_exp()[0].is_Atom for factor in Mul.make_args(f))
    by_factors = product and values[-len(rows) :].min() > 0
    ends = []
    for sign in (-1, 1):
        sizes = np.log(values) if by_factors and sign < 0 else values
        peaks = np.array([(sign * sizes[stretch]).max() for stretch in path.sixths()])
        reach = peaks.max() + SCATTERS * np.ptp(peaks) + unseen * np.ptp(sizes[-len(rows) :])
        bounds = np.sort(sign * np.array([peaks.min() - least_error * np.ptp(sizes[-len(rows) :]), reach]))
        ends.append(Estimate(*(bounds if sizes is values else np.maximum(np.exp(bounds), TINY)).tolist()))
    return Limits(ends[0], ends[1], average)


def _swinging(system: VectorField, path: Path, f: Expr, scaled: Array) -> Limits:
    """The last swings, magnified: f is unbounded on a side if its extreme there keeps growing."""
    rows = path.states[path.between(0.875)]
    unit = np.abs(rows[:, scaled]).max(axis=1, keepdims=True)
    values = [
        Along(system, np.where(scaled, rows / unit * size, rows)).array(f) for size in (1e20, 1e40, 1e60)
    ]
    ends: list[Estimate | None] = []
    for sign in (-1, 1):
        first, second, third = ((sign * part).max() for part in values)
        ends.append(INFINITE[sign] if third - second > UNABATED * (second - first) > 1 else None)
    return Limits(*ends)
