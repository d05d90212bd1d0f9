"""Where a branch of cycles can be picked up: at a Hopf point, a doubling, or an attractor.

Branch switching (Kuznetsov 2004): the new branch leaves along the eigenvector of the critical eigenvalue
or multiplier.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from symcheck.algebra.expressions import Expr
from symcheck.numerics.families import HALF, CycleFamily, Orbit
from symcheck.numerics.flow import Flow, FlowRun
from symcheck.numerics.integrators import sampled
from symcheck.numerics.omega_limit import Array, Regime
from symcheck.numerics.oscillations import crossings, peak_counts
from symcheck.numerics.stepping import Effort

NEARLY_STABLE = 1.1  # at a doubling, the attractor's multiplier may be on either side of -1
TURNS = 200  # that a slow approach is waited for
IMAGINARY = 1e-7  # ratio of real to imaginary part, below which a pair is on the axis


class Birth(NamedTuple):
    """A branch leaves this degenerate orbit in the given direction."""

    orbit: Orbit
    direction: Array
    length: float  # of the first step


def at_hopf(flow: Flow, p: Expr, unit: float, state: Array, effort: Effort) -> list[Birth]:
    """A birth for each imaginary pair; none at a neutral saddle."""
    whole = np.linalg.eigvals(np.nan_to_num(flow.system.plain.jacobian(state)))
    if not np.any(np.abs(whole.real) < IMAGINARY * whole.imag):
        return []
    family, value = CycleFamily(flow.system, p, unit, state[None], effort), flow.parameters[p]
    chart = family.chart(value)
    jacobian = chart.jacobian(chart.coordinates(state))
    if not np.isfinite(jacobian).all():
        return []
    values, vectors = np.linalg.eig(jacobian)
    births = []
    for k in np.flatnonzero((values.imag > 0) & (np.abs(values.real) < IMAGINARY * values.imag)):
        if orbit := family.shot(family.place(state, 2 * np.pi / values[k].imag, value)):
            q = vectors[:, k] / orbit.scales[:-2]
            axis = (q * np.exp(-0.5j * np.angle(q @ q))).real  # the long one of the ellipse
            births.append(Birth(orbit, np.array([*axis / np.linalg.norm(axis), 0, 0]) * orbit.scales, 0.02))
    return births


def doubled(orbit: Orbit) -> Birth | None:
    """The cycle run through twice, and the way off it along the eigenvector of -1."""
    values, vectors = np.linalg.eig(orbit.monodromy)
    scales, z = orbit.scales, orbit.z.copy()
    away = np.array([*vectors[:, np.argmin(np.abs(values + 1))].real, 0, 0]) / scales
    away -= orbit.velocity * (orbit.phase @ away) / (orbit.phase @ orbit.velocity)
    z[-2] += np.log(2)
    twice = orbit.family.shot(z)
    turns = max(peak_counts(orbit.points).max(), 1)
    return Birth(twice, away / np.linalg.norm(away) * scales, 0.01 / turns) if twice else None


def halved(orbit: Orbit) -> Orbit | None:
    """The cycle of half the period that a doubled one is close to."""
    z = orbit.z.copy()
    z[:-2], z[-2] = (orbit.points[0] + orbit.points[HALF]) / 2, z[-2] - np.log(2)
    return orbit.family.solve(z, None, 0.5, 1e-7)


def attractor(run: FlowRun, p: Expr, unit: float, effort: Effort) -> Orbit | None:
    """The cycle that a run tends to, even as slowly as it does at a doubling."""
    system, value = run.flow.system, run.flow.parameters[p]
    if run.cycle:
        family = CycleFamily(system, p, unit, run.cycle.states, effort)
        return family.solve(
            family.place(run.cycle.states[0], run.cycle.period.middle, value), None, 0.1, 1e-7
        )
    late = run.times > run.times[-1] / 2
    if run.kind in (Regime.REST, Regime.ESCAPE) or not np.isfinite(run.states).all():
        return None
    turns = peak_counts(run.states[late]).max()
    if turns < 3:
        return None
    family = CycleFamily(system, p, unit, run.states[late], effort)
    chart, times = family.chart(value), np.linspace(0, TURNS * run.times[-1] / (2 * turns), 100 * TURNS)
    sizes = np.where(chart.logarithmic, 1.0, family.sizes / 10)
    points = sampled(chart.motion, chart.coordinates(run.states[-1]), times, 1e-7, sizes, effort)
    if len(points) < len(times):
        return None
    times, points = times[len(times) // 2 :], points[len(times) // 2 :]
    spans = np.ptp(points, axis=0) + np.where(chart.logarithmic, 0.01, family.sizes / 20)
    heights = (points - (points.max(axis=0) + points.min(axis=0)) / 2)[:, np.argmax(spans / sizes)]
    when, where = crossings(times, points, heights)
    for k in range(1, min(len(when) // 3, 33)):
        if np.abs((where[-2 * k :] - where[-3 * k : -k]) / spans).max() > 0.01:
            continue
        for lag in (k // 2, k, 2 * k)[k % 2 :]:
            guess = np.array([*where[-1], np.log(when[-1] - when[-1 - lag]), value])
            orbit = family.solve(guess, None, 0.3, 1e-7)
            if orbit and np.abs(orbit.multipliers).max() < NEARLY_STABLE:
                return orbit if np.abs(orbit.split / spans).max() > 1e-4 else None
        break
    return None
