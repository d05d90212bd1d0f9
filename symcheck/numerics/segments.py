"""A piece of a trajectory at chosen times, which its steps need not have met."""

from __future__ import annotations

import numpy as np

from symcheck.algebra.expressions import Expr
from symcheck.numerics.integrators import sampled
from symcheck.numerics.omega_limit import Array, Estimate
from symcheck.numerics.path import Along, Path
from symcheck.numerics.stepping import Effort
from symcheck.numerics.vector_field import VectorField

SAMPLES = 400


def segment(system: VectorField, state: Array, logs: Array, duration: float, tolerance: float) -> Path:
    """Equally spaced samples from this state on, as far as they can be reached."""
    chart = system.face_chart(system.equations.face(state == 0), np.sign(state) * system.equations.factors)
    if not chart.size or not duration:
        return Path(
            np.diff(np.linspace(0, duration, SAMPLES), prepend=0.0), *np.stack([[state, logs]] * SAMPLES, 1)
        )
    sizes = np.abs(state)
    sizes = np.where(sizes > 0, sizes, min(sizes[sizes > 0], default=1.0))
    scales = np.where(chart.logarithmic, 1.0, 1e-6 * sizes[chart.live])
    times = np.linspace(0, duration, SAMPLES)
    points = sampled(chart.motion, chart.coordinates(state, logs), times, tolerance, scales, Effort(0))
    return Path(np.diff(times[: len(points)], prepend=0.0), *chart.states(points))


def value_at(system: VectorField, path: Path, f: Expr, time: float) -> Estimate | None:
    """f at a time on the trajectory that starts as the path does, with the error that two tolerances show."""
    values = []
    for tolerance in (1e-10, 1e-12):
        piece = segment(system, path.states[0], path.logs[0], time, tolerance)
        if len(piece.steps) < SAMPLES:
            return None
        end, logs = piece.states[-1:], piece.logs[-1:]
        values.append(Along(system, end, logs).array(f)[0])
    # A state that is not followed by its logarithm is known only down to a share of its greatest size.
    floors = 1e-14 * np.abs(piece.states).max(axis=0) * ~system.equations.factors
    moved = Along(system, end + np.diag(floors + 1e-10 * np.abs(end[0]))).array(f)
    error = 10 * abs(values[1] - values[0]) + np.abs(moved - values[1]).sum()
    return Estimate.around(values[1], error) if np.isfinite(error) else None
