"""Time series and phase portraits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from symcheck.algebra.expressions import Expr, plain_name, symbols_of
from symcheck.algebra.writing import text
from symcheck.figures.arrays import Tape
from symcheck.figures.canvas import (
    MOST_POINTS,
    axis,
    curve,
    forgiving,
    inside,
    marks,
    number,
    placed,
    point,
    setting,
    thresholds,
    whole,
)
from symcheck.numerics import Regime, Run
from symcheck.numerics.omega_limit import Array
from symcheck.plot import Axis, Layer, Plot, Role, Shape

MOST_SERIES = 6  # as many as there are line styles
MOST_MARKS = 64
SERIES_PEAKS, PORTRAIT_PEAKS = 14, 30  # more would be a blur


@dataclass(frozen=True, eq=False)
class _Course:
    """Some quantities along a run, one to a column."""

    run: Run
    names: list[str]
    values: Array
    limit: Array | None
    claimed: Array | None


@forgiving
def trajectory(
    states: Sequence[Expr], run: Run, claimed: Sequence[float] | None, watched: Sequence[Expr] = ()
) -> list[Plot]:
    """The states against time, the watched functions that are not states, and a phase portrait."""
    if len(run.times) < 3 or not run.times[-1] > 0:
        return []
    limit = run.point if run.kind is Regime.REST else None
    target = None if claimed is None else np.array(claimed, dtype=float)
    course = _Course(run, [plain_name(x) for x in states], run.states, limit, target)
    favoured = [k for k, x in enumerate(states) if any(x in symbols_of(f) for f in watched)]
    known = {*states, *run.system.parameters}
    functions = [f for f in dict.fromkeys(watched) if f not in states and set() < symbols_of(f) <= known]
    plots = (
        _series(course, favoured) + _functions(states, run, functions, limit) + _portrait(course, favoured)
    )
    fixed = setting([*run.right_sides, *functions], run.system.parameters, states)
    return [replace(plot, setting=fixed) for plot in plots]


@forgiving
def _functions(states: Sequence[Expr], run: Run, functions: list[Expr], limit: Array | None) -> list[Plot]:
    if not functions:
        return []
    tape = Tape(functions, states, run.system.parameters)
    formulas = [text(f) or f"function {k}" for k, f in enumerate(functions, 1)]
    names = [each if len(each) <= 60 else f"{each[:57]}…" for each in formulas]
    end = None if limit is None else tape(*limit[:, None])[:, 0]
    end = end if end is not None and np.isfinite(end).all() else None
    return _series(_Course(run, names, tape(*run.states.T).T, end, None), [])


def _informative(course: _Course, peaks: int) -> int:
    """How many samples it takes to see what happens."""
    run, values = course.run, course.values
    count = len(values)
    if run.kind is Regime.ESCAPE:
        sizes = np.abs(run.states).max(axis=1)
        growth = 1e6 if (run.states >= 0).all() else 50
        count = int(np.append(~(sizes < growth * max(sizes[0], 1)), True).argmax()) + 1
    elif course.limit is not None:
        gaps = np.nan_to_num(np.abs(values - course.limit), posinf=0)
        far = (gaps > 0.015 * gaps.max(axis=0) + 1e-9 * np.abs(course.limit)).any(axis=1)
        if far.any():
            count = int(np.searchsorted(run.times, 1.4 * run.times[np.flatnonzero(far)[-1]])) + 1
    elif run.kind is Regime.IRREGULAR:
        peaks *= 2  # a few turns of chaos can look regular
    if not run.continuous and run.cycle:
        peaks += run.cycle.turns
    for column in values.T:
        rises = np.diff(column[:count])
        moving = np.flatnonzero(np.abs(rises) > 1e-6 * np.abs(column[:count]).max())
        tops = moving[1:][np.diff(np.sign(rises[moving])) < 0]
        count = int(tops[peaks]) if len(tops) > peaks else count
    return min(max(count, 3), len(values))


def _spans_orders(values: Array, escapes: bool) -> bool:
    """Whether a linear axis would hide something. A plain decay to zero reads best on a linear one."""
    live = values[:, (values != 0).any(axis=0)]
    if not live.size or not (live[1:] > 0).all():
        return False
    peaks = live.max(axis=0)
    recovery = (live[1:] / np.minimum.accumulate(live[1:], axis=0))[:, live[0] > 0].max(initial=1)
    return bool(peaks.max() > 200 * peaks.min() or recovery > (1e3 if escapes else 1e5))


def _extent(values: Array, logarithmic: bool, *points: Array | None) -> Array:
    """What an axis must hold. On a logarithmic one, a state that dies out may leave."""
    extent = np.concatenate([values.ravel(), *(np.ravel(each) for each in points if each is not None)])
    if not logarithmic:
        return extent
    peaks = values.max(axis=0)
    floor: Array = np.maximum(extent[extent > 0], 1e-12 * peaks[peaks > 0].min())
    return floor


@forgiving
def _series(course: _Course, favoured: list[int]) -> list[Plot]:
    run, count = course.run, _informative(course, SERIES_PEAKS)
    shown = sorted(sorted(range(len(course.names)), key=lambda k: k not in favoured)[:MOST_SERIES])
    names, times, values = [course.names[k] for k in shown], run.times[:count], course.values[:count, shown]
    limit, claimed = (None if end is None else end[shown] for end in (course.limit, course.claimed))
    logarithmic = _spans_orders(values, run.kind is Regime.ESCAPE)
    blow_up = [run.blow_up] if run.blow_up is not None and run.blow_up < 2 * times[-1] else []
    listed = ", ".join(names)
    x = axis("time t", [0, 1.04 * max([times[-1], *blow_up])], margin=0)
    if run.creeping:
        moved = (np.abs(values - values[0]) > 0.02 * np.ptp(values, axis=0)).any(axis=1)
        x = axis("time t", [times[max(moved.argmax(), 1)], 1.5 * times[-1]], logarithmic=True, margin=0)
    y = axis(
        listed if len(listed) < 28 else "value", _extent(values, logarithmic, limit, claimed), logarithmic
    )
    layers = [
        curve(x, y, Role.SERIES, name if v.any() else f"{name} = 0", [(times, v)], MOST_POINTS // len(shown))
        for name, v in zip(names, values.T, strict=True)
    ]
    layers += [
        replace(line, label=f"blow-up at t ≈ {number(blow_up[0])}") for line in thresholds(x, [], blow_up)
    ]
    for role, end in ((Role.COMPUTED, limit), (Role.CLAIMED, claimed)):
        if end is not None:
            layers.append(marks(x, y, role, _end_label(role, end), np.full(len(end), times[-1]), end))
    description = f"Time series of {listed} up to t = {number(times[-1], 3)}: {_story(course)}."
    return [Plot("Time series", description, x, y, tuple(layers))]


@forgiving
def _portrait(course: _Course, favoured: list[int]) -> list[Plot]:
    if len(course.names) < 2:
        return []
    run, values = course.run, course.values[: _informative(course, PORTRAIT_PEAKS)]
    if not run.continuous and run.kind is Regime.IRREGULAR:
        values = course.values[:MOST_POINTS]
    pair = _telling_pair(course, values, favoured)
    orbit = None if run.cycle is None else run.cycle.states
    ends = [end for end in (course.limit, course.claimed) if end is not None]
    axes = []
    for k in pair:
        others = [end[k] for end in ends] + ([] if orbit is None else [orbit[:, k]])
        logarithmic = _spans_orders(values[:, [k]], run.kind is Regime.ESCAPE)
        logarithmic &= all(np.all(other > 0) for other in others)
        axes.append(axis(course.names[k], _extent(values[:, [k]], logarithmic, *others), logarithmic))
    x, y = axes
    if run.continuous:
        layers = [curve(x, y, Role.SERIES, "trajectory", [tuple(values[:, pair].T)], MOST_POINTS - 300)]
    else:
        layers = [_dots(x, y, values[:MOST_POINTS, pair])]
    if run.cycle is not None:
        label = f"computed cycle, period {number(run.cycle.period.middle)}"
        u, v = run.cycle.states[:, pair].T
        layers.append(
            curve(x, y, Role.COMPUTED, label, [(u, v)], 300)
            if run.continuous
            else marks(x, y, Role.COMPUTED, label, u[:MOST_MARKS], v[:MOST_MARKS])
        )
    layers.append(marks(x, y, Role.START, f"start {point(values[0, pair])}", *values[0, pair]))
    for role, end in ((Role.COMPUTED, course.limit), (Role.CLAIMED, course.claimed)):
        if end is not None:
            layers.append(marks(x, y, role, _end_label(role, end[pair]), *end[pair]))
    description = f"Phase portrait of {y.label} against {x.label}: {_story(course)}."
    title = "Phase portrait" if len(course.names) == 2 else "Phase portrait, projected"
    return [Plot(title, description, x, y, tuple(layers))]


def _dots(x: Axis, y: Axis, values: Array) -> Layer:
    points = np.column_stack([placed(x, values[:, 0]), placed(y, values[:, 1])])
    return Layer.of(Shape.DOTS, Role.SERIES, "orbit", whole(points[inside(points).all(axis=1)]).tolist())


def _telling_pair(course: _Course, values: Array, favoured: list[int]) -> list[int]:
    """Two states that move, not in step, and in which the claimed point differs from the computed one."""
    values = values[np.isfinite(values).all(axis=1)]
    sizes = np.abs(values).max(axis=0) + 1e-300
    late = values[len(values) // 2 :] if course.run.cycle is None else course.run.cycle.states
    scores = (np.ptp(values, axis=0) + np.ptp(late, axis=0)) / sizes
    scores[favoured] += 1
    if course.claimed is not None:
        end = values[-1] if course.limit is None else course.limit
        scores += 3 * np.minimum(np.nan_to_num(np.abs(course.claimed - end)) / sizes, 1)
    apart = 1 - np.nan_to_num(np.corrcoef((values / sizes).T), nan=1) ** 2
    pairs = combinations(range(len(scores)), 2)
    return list(max(pairs, key=lambda pair: round(scores[list(pair)].sum() + 2 * apart[pair] ** 0.5, 2)))


def _end_label(role: Role, end: Array) -> str:
    where = point(end) if len(end) > 1 else number(end[0])
    return f"computed limit {where}" if role is Role.COMPUTED else f"claimed {where}"


def _story(course: _Course) -> str:
    run = course.run
    if run.kind is Regime.REST and run.point is not None:
        fate = f"tends to {point(run.point)}"
    elif run.cycle is not None:
        fate = f"ends on a cycle of period {number(run.cycle.period.middle)}"
    elif run.blow_up is not None:
        fate = f"blows up near t = {number(run.blow_up)}"
    else:
        fates = {Regime.ESCAPE: "grows without bound", Regime.IRREGULAR: "oscillates irregularly"}
        fate = fates.get(run.kind, "has not settled when the simulation ends")
    claimed = "" if course.claimed is None else f"; the claimed point is {point(course.claimed)}"
    return f"the trajectory from {point(run.start)} {fate}{claimed}"
