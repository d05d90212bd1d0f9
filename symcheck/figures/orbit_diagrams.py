"""Orbit diagrams: the values of a state on the attractor, against a parameter."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from symcheck.algebra.expressions import Expr, plain_name
from symcheck.figures.arrays import Tape
from symcheck.figures.canvas import (
    axis,
    forgiving,
    inside,
    number,
    parameter_axis,
    placed,
    setting,
    thresholds,
    whole,
)
from symcheck.numerics.iteration import Map
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.scales import generic_starts
from symcheck.plot import Axis, Layer, Plot, Role, Shape

COLUMNS = 167
TRANSIENT, RECORDED = 3000, 128  # steps
MOST_DOTS = 3200


@forgiving
def orbit_diagram(
    states: Sequence[Expr],
    F: Sequence[Expr],
    p: Expr,
    values: Mapping[Expr, float],
    span: tuple[float, float],
    start: Sequence[float] | None,
    claimed: Sequence[float],
    computed: Sequence[float],
) -> list[Plot]:
    """A map's orbit from `start`, or else from a generic one, for values of p over about the span."""
    x = parameter_axis(plain_name(p), span, [*claimed, *computed])
    tape, places = Tape(F, [*states, p], values), np.linspace(x.low, x.high, COLUMNS)
    if start is None:
        centre = float(np.mean([*computed] or [*claimed] or span))
        starts = generic_starts(Map(states, F, {**values, p: centre}).system, signed=False)
    else:
        starts = [tuple(c * (1 - 1e-4 * (k + 1)) for k, c in enumerate(start))]  # it may lie on a cycle
    record = max((_iterated(tape, np.array(each), places) for each in starts[:4]), key=_interest)
    k = int(_spreads(record).argmax())
    found = [column[np.isfinite(column)] for column in record[:, k].T]
    y = axis(f"values of {plain_name(states[k])}", np.concatenate(found), from_zero=False)
    return [
        dotted(x, y, found, "values", "critical values", claimed, computed, setting(F, values, [*states, p]))
    ]


def _iterated(F: Tape, start: Array, places: Array) -> Array:
    """By step, state and column; NaN in a column that escapes."""
    u = np.repeat(start[:, None], len(places), axis=1)
    record = np.array([u := F(*u, places) for _ in range(TRANSIENT + RECORDED)][TRANSIENT:])
    return np.where(np.abs(record).max(axis=(0, 1)) < 1e12, record, np.nan)


def _spreads(record: Array) -> Array:
    """For each state, how much of the picture it fills."""
    sizes = np.nan_to_num(np.abs(record)).max(axis=(0, 2)) + 1e-9
    spreads: Array = np.round(np.nan_to_num(np.ptp(record, axis=0)).mean(axis=1) / sizes, 3)
    return spreads


def _interest(record: Array) -> tuple[bool, int]:
    return bool(_spreads(record).any()), int(np.isfinite(record[0, 0]).sum())


def dotted(
    x: Axis,
    y: Axis,
    found: Sequence[Array],
    dots: str,
    lines: str,
    claimed: Sequence[float],
    computed: Sequence[float],
    fixed: str,
) -> Plot:
    """The values in evenly spaced columns. `dots` and `lines` say what these and the marked places are."""
    columns = []
    for place, tops in zip(
        whole(placed(x, np.linspace(x.low, x.high, len(found)))).tolist(), found, strict=True
    ):
        heights = placed(y, tops)
        if levels := list(dict.fromkeys((3 * whole(heights[inside(heights)] / 3))[::-1].tolist())):
            columns.append([place, *levels])
    most = max(map(len, columns))
    while sum(min(len(column), most) for column in columns) > MOST_DOTS:
        most -= 1
    columns = [[column[0], *sorted(column[1:most])] for column in columns]
    marked = list(thresholds(x, claimed, computed))
    description = (
        f"Orbit diagram: the {y.label} after a transient, for {x.label} from {number(x.low)} to "
        f"{number(x.high)}{''.join(f'; {lines} {line.label}' for line in marked)}."
    )
    layer = Layer.of(Shape.DOTS, Role.SERIES, f"{dots} after a transient", columns)
    return Plot("Orbit diagram", description, x, y, (*marked, layer), fixed)
