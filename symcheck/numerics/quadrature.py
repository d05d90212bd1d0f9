"""Integrals and extrema over a curve that is sampled in panels of four equal intervals."""

from __future__ import annotations

import numpy as np

from symcheck.numerics.omega_limit import Array

_BOOLE = np.array([7, 32, 12, 32, 7]) / 90
_SIMPSON = np.array([1, 4, 2, 4, 1]) / 12
_FINE = np.vander(np.linspace(0, 1, 513), 5) @ np.linalg.inv(np.vander(np.linspace(0, 1, 5)))


def _panels(values: Array) -> Array:
    panels: Array = values[np.arange(0, len(values) - 1, 4)[:, None] + np.arange(5)]
    return panels


def integral(times: Array, values: Array) -> tuple[float, float]:
    """The integral by Boole's rule, exact up to degree 5, and its distance from Simpson's as the error."""
    panels, widths = _panels(values), np.diff(times[::4])
    return float(widths @ panels @ _BOOLE), float(widths @ np.abs(panels @ (_BOOLE - _SIMPSON)))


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
