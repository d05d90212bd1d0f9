"""The largest Lyapunov exponent of a map's orbit, and whether the orbit is quasi-periodic.

The exponent is the mean growth of a tangent vector (Benettin et al. 1980). Averages with a smooth weight
that vanishes at both ends converge faster than any power of the time on a quasi-periodic orbit (Das et
al. 2017), and slowly on a chaotic one or on a transient.
"""

from __future__ import annotations

import numpy as np

from symcheck.numerics.iteration import Map
from symcheck.numerics.lyapunov_exponents import BATCHES, judged
from symcheck.numerics.omega_limit import Array, Estimate
from symcheck.numerics.path import Along, Path
from symcheck.numerics.periodic_points import products
from symcheck.numerics.vector_field import jitters

MOST_BLOCKS = 1040  # of steps, whose Jacobians are multiplied before the vector meets them
AGREED = 1e-9  # the difference of two weighted averages, relative to the range, on a quasi-periodic orbit


def exponent(F: Map, path: Path, live: Array) -> Estimate | None:
    """Within the live states, leaving out the first quarter of the orbit."""
    late = path.between(0.25)
    length = 1 << (len(path.steps[late]) // MOST_BLOCKS).bit_length()
    blocks = len(path.steps[late]) // length
    if blocks < 8 * BATCHES + 16 or not live.any():
        return None
    states, logs = path.states[-blocks * length :], path.logs[-blocks * length :]
    along, chosen = Along(F.system, states, logs), np.outer(live, live).ravel()
    entries = [along.array(entry) for entry, used in zip(F.entries, chosen, strict=True) if used]
    matrices, growths = products(np.array(entries).T.reshape(-1, live.sum(), live.sum()), length)
    vector = jitters(int(live.sum()))[0]
    for k, matrix in enumerate(matrices if len(vector) > 1 else ()):
        vector = matrix @ vector
        size = (vector @ vector) ** 0.5
        vector, growths[k] = vector / size, growths[k] + np.log(size)
    if not np.isfinite(growths).all():
        return None
    # The coordinates of `judged` are left out: the trends have looked at the range.
    return judged(np.column_stack([np.zeros(blocks), np.cumsum(growths)])[8:], length)[0]


def is_quasi_periodic(path: Path, moving: Array) -> bool:
    """Whether the first and second moments of the moving states agree between the last two quarters."""
    count = len(path.steps) // 4
    states = path.states[-2 * count :, moving]
    if count < 256 or not moving.any():
        return False
    states = (states - states.mean(axis=0)) / np.ptp(states, axis=0)
    s = (np.arange(count) + 0.5) / count
    weights = np.exp(-1 / (s * (1 - s)))
    first, second = weights / weights.sum() @ np.hstack([states, states**2]).reshape(2, count, -1)
    if not np.abs(first - second).max() < AGREED:
        return False
    # A cycle that Newton's method has missed would pass as well, and so would a slow drift beside one.
    lags = np.arange(1, count // 20)
    return bool(np.abs(states[-1 - lags] - states[-1]).max(axis=1).min() > 1e-7)
