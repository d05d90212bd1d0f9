"""Integrals and extrema over a curve that is sampled in panels of four equal intervals."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from symcheck.numerics.omega_limit import Array

SAMPLES = 2000  # of a cycle, at the least, since what is asked of it may vary faster than the states
RESOLVED = 1e-10  # of a function's mean size, within which halving a panel must leave its mean
MOST_HALVINGS, MOST_PANELS = 24, 4000
SAFETY = 4  # times the gap between two rules, by which the better one may miss a kink

_BOOLE = np.array([7, 32, 12, 32, 7]) / 90
_SIMPSON = np.array([1, 4, 2, 4, 1]) / 12
_FINE = np.vander(np.linspace(0, 1, 513), 5) @ np.linalg.inv(np.vander(np.linspace(0, 1, 5)))
_HALVES = _FINE[[*range(0, 257, 64), *range(256, 513, 64)]]


def _panels(values: Array) -> Array:
    panels: Array = values[np.arange(0, len(values) - 1, 4)[:, None] + np.arange(5)]
    return panels


def _halved(panels: Array) -> Array:
    """By the quartic through each. A coordinate that is constant there stays so, even if it is infinite."""
    first = panels[:, :1]
    halves: Array = first + _HALVES @ np.where(panels == first, 0.0, panels - first)
    return halves.reshape(-1, *panels.shape[1:])


def refined(times: Array, points: Array) -> tuple[Array, Array]:
    curve = np.column_stack([times, points])
    while len(curve) < SAMPLES:
        curve = np.vstack([_halved(_panels(curve))[:, :4].reshape(-1, curve.shape[1]), curve[-1]])
    return curve[:, 0], curve[:, 1:]


def integral(times: Array, values: Array) -> float:
    """By Boole's rule, which is exact up to degree 5."""
    return float(np.diff(times[::4]) @ _panels(values) @ _BOOLE)


def integral_along(times: Array, points: Array, f: Callable[[Array], Array]) -> tuple[float, float]:
    """The integral of f and its error. A panel is halved until that changes nothing, as at a kink."""
    panels, values, widths = _panels(points), _panels(f(points)), np.diff(times[::4])
    allowed = RESOLVED * (widths @ np.abs(values) @ _BOOLE) / widths.sum()
    total, error = 0.0, allowed * widths.sum()
    gaps = np.abs(values @ (_BOOLE - _SIMPSON))
    for halvings in range(MOST_HALVINGS + 1):
        is_rough = gaps > allowed
        is_rough &= halvings < MOST_HALVINGS and is_rough.sum() < MOST_PANELS
        total += widths[~is_rough] @ values[~is_rough] @ _BOOLE
        error += SAFETY * widths[~is_rough] @ gaps[~is_rough]
        if not is_rough.any():
            break
        whole, panels, widths = values[is_rough] @ _BOOLE, _halved(panels[is_rough]), widths[is_rough] / 2
        values, widths = f(panels.reshape(-1, points.shape[1])).reshape(-1, 5), widths.repeat(2)
        change = np.abs((values @ _BOOLE).reshape(-1, 2).mean(axis=1) - whole)
        gaps = np.maximum(np.abs(values @ (_BOOLE - _SIMPSON)), change.repeat(2))
    return float(total), float(error)


def near_peaks(points: Array, values: Array) -> Array:
    """Finely interpolated points from the panels around the highest peaks of a closed curve, by panel."""
    ring = values[:-1]
    peaks = np.flatnonzero((ring >= np.roll(ring, 1)) & (ring >= np.roll(ring, -1)))
    peaks = peaks[np.argsort(-ring[peaks])[:8]]
    chosen = np.unique(np.concatenate([[0], peaks // 4, (peaks - 1) % len(ring) // 4]))
    fine: Array = _FINE @ _panels(points)[chosen]
    return fine


def turns(points: Array, noise: Array) -> int:
    """The fewest maxima of any coordinate that varies along a closed curve."""
    counts = [_maxima(column, level) for column, level in zip(points.T, noise, strict=True)]
    return min(filter(None, counts), default=1)


def _maxima(values: Array, noise: float) -> int:
    count, rising, extreme = 0, True, float(values.min())
    ring = np.append(np.roll(values, -int(values.argmin())), extreme)
    rises = np.diff(ring) > 0
    for value in [*ring[1:-1][rises[1:] != rises[:-1]].tolist(), extreme]:
        if (value > extreme) == rising:
            extreme = value
        elif abs(value - extreme) > noise:
            count, rising, extreme = count + rising, not rising, value
    return count
