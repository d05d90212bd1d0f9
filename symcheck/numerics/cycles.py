"""Finding the periodic orbit that a trajectory approaches, and making sure that it does.

Floquet's criterion (Perko 2001): a periodic orbit attracts if all its multipliers but the trivial one lie
inside the unit circle. The tests that this trajectory is in its basin are heuristics of our own.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from symcheck.algebra import expressions
from symcheck.numerics.omega_limit import Array, Cycle, Ending, Estimate, Fate, Regime
from symcheck.numerics.oscillations import Oscillation, crossings, peak_counts
from symcheck.numerics.path import Along
from symcheck.numerics.quadrature import integral, turns
from symcheck.numerics.shooting import NEUTRAL, Return, Section, correction, fixed_point
from symcheck.numerics.stepping import Effort
from symcheck.numerics.vector_field import VectorField

RUNGS = (1.0, 0.8, 0.6, 0.4, 0.2)  # fractions of the way from the orbit to the trajectory
CLOSE = 0.03  # a return this near, in units of the section's scales, may belong to the same orbit
CLOSED = 1e-6  # the gap, in those units, within which an orbit has closed
ON_ORBIT = 1e-5  # the distance within which the trajectory has arrived
LEAST_AMPLITUDE = 1e-3  # a smaller orbit may be an equilibrium
LEAST_DECAY = 1e-7  # of a fading state's logarithm in one period; less may be the error of quadrature
FADED = -23  # the logarithm of a size, 1e-10, too small to move the other states
FAST = 0.2  # contraction in one lap, beyond which the trajectory soon arrives by itself


def cycle(system: VectorField, motion: Oscillation, frozen: Array, effort: Effort) -> Ending | None:
    # A section in a slow phase is the best conditioned.
    late = 4 * len(motion.times) // 5
    index = late + int(np.argmax(np.diff(motion.times[late - 1 : -1])))
    start = motion.points[index]
    normal = (motion.points[index + 1] - motion.points[index - 1]) / motion.scales**2
    # A section across the driving states alone lets Newton move a driven one and leave the phase be.
    causes = system.equations.feeds[np.ix_(motion.chart.live, motion.chart.live)]
    causes = causes[(peak_counts(motion.points) >= 2) & (np.abs(normal) * motion.scales > 1e-9)]
    normal = normal * min(causes, key=np.sum, default=1)
    section = Section(motion.chart, start, normal, motion.scales, effort)
    for period in _periods(section, motion, index):
        found = fixed_point(section, start, period)
        if found and (ending := _confirmed(system, section, motion, index, frozen, *found)):
            return ending
    return None


def _periods(section: Section, motion: Oscillation, index: int) -> Iterator[float]:
    """Times after which the trajectory has nearly repeated itself, the likeliest first."""
    past = motion.points[: index - 1]
    times, points = crossings(motion.times, past, (past - section.origin) @ section.normal)
    times, points = times[::-1][:64], points[::-1][:64]
    gaps = np.max(np.abs(points - section.origin) / section.scales, axis=1)
    # In chaos a close return is an accident, and the one before it is no longer close.
    good = [
        k
        for k in np.flatnonzero(gaps < CLOSE)
        if (2 * k + 1 < len(gaps) and section.distance(points[2 * k + 1] - points[k]) < 0.05)
        or (k < 2 and gaps[k] < 1e-3)
    ]
    if good:
        best = next(k for k in good if gaps[k] < 2 * gaps[good].min() + 3e-4)
        for k in dict.fromkeys([best, good[0]]):
            yield float(motion.times[index] - times[k])


def _confirmed(
    system: VectorField,
    section: Section,
    motion: Oscillation,
    index: int,
    frozen: Array,
    u: Array,
    period: float,
    monodromy: Array,
) -> Ending | None:
    chart = section.chart
    derivative = section.derivative(u, monodromy)
    values = np.linalg.eigvals(derivative)
    neutral = np.abs(np.abs(values) - 1) <= NEUTRAL
    if np.abs(values).max() > 1 + NEUTRAL and section.distance(section.origin - u) > 1e-7:
        return None
    if neutral.any():
        if not _on_this_member(system, section, motion, index, u):
            return None
        u, drift = _undrifted(system, section, motion, u, period, derivative)
    returns = section.returns(u, 1.2 * period, 1e-11)
    rough = next((back for back in returns if section.distance(back.point - u) < CLOSED), None)
    if rough is None:
        return None
    if rough.time < 0.75 * period:  # the orbit was run through several times
        found = fixed_point(section, u, rough.time)
        return found and _confirmed(system, section, motion, index, frozen, *found)
    rough_gap = rough.point - u
    u = u + section.scales * correction(derivative, rough_gap / section.scales)
    lap = section.lap(u, period, 1e-13 if neutral.any() else 1e-12, keep=True)
    if lap is None or section.distance(np.ptp(lap.points, axis=0)) < LEAST_AMPLITUDE:
        return None
    gap = (lap.point - u) / section.scales
    remaining = float(np.abs(correction(derivative, gap)).max())
    error = 10 * (remaining + float(np.abs(gap).max())) + 1e-9
    if neutral.any():
        if not _closes(section, lap, u, rough_gap, derivative, neutral):
            return None
        error += drift
    elif remaining > CLOSED:
        return None
    if not _approached(section, u, lap.time, derivative):
        return None

    states, logs = chart.states(lap.points)
    exponents = transverse(system, motion.fading, lap.times, states)
    if not np.all(exponents < -LEAST_DECAY) or not _fades(
        system, section, motion, index, frozen, u, lap.time
    ):
        return None
    multipliers = np.linalg.eigvals(monodromy)
    trivial = int(np.argmin(np.abs(multipliers - 1)))
    # A family has a second multiplier 1, and rounding splits the pair by its square root.
    velocity = np.array(chart.rates(0.0, u)) / section.scales
    one = velocity @ monodromy @ velocity / (velocity @ velocity) if neutral.any() else multipliers[trivial]
    others = np.concatenate([np.delete(values, np.argmin(np.abs(values))), np.exp(exponents)])
    logarithmic, uncertainty = np.zeros(system.size, dtype=bool), np.zeros(system.size)
    logarithmic[chart.live], uncertainty[chart.live] = chart.logarithmic, error * section.scales
    orbit = Cycle(
        period=Estimate.around(lap.time, 2 * abs(lap.time - rough.time) + error * lap.time),
        multipliers=np.array([one, *others[np.argsort(-np.abs(others))]]),
        error=float(abs(one - 1)),
        turns=turns(lap.points, 100 * error * section.scales),
        times=lap.times,
        states=states,
        logs=logs,
        logarithmic=logarithmic,
        uncertainty=uncertainty,
    )
    fates = tuple(Fate.RECURS if live else Fate.DIES for live in chart.live)
    attracting = bool(np.abs(values).max() < 1 - NEUTRAL)
    return Ending(Regime.CYCLE, fates, point=states[0], attracting=attracting, cycle=orbit)


def _closes(section: Section, lap: Return, u: Array, rough: Array, derivative: Array, neutral: Array) -> bool:
    """Whether the gap of a neutral orbit is the integrator's error, and so shrinks with the tolerance."""

    def lasting(gap: Array) -> float:
        gap = gap / section.scales
        step = correction(derivative, gap)
        return float(np.abs(gap - step + derivative @ step).max())

    gap, amplitude = lasting(lap.point - u), section.distance(np.ptp(lap.points, axis=0))
    if gap > max(0.2 * lasting(rough), 2e-11) or gap > 1e-8 * amplitude:
        return False
    if neutral.sum() < len(u) - 1:
        return True
    # Liouville: volume must come back too, and a divergence of one sign shows however small it is.
    diagonals = np.array([section.chart.jacobian(point).diagonal() for point in lap.points[::8]])
    divergence, rounding = diagonals.sum(axis=1), 1e-14 * np.abs(diagonals).sum(axis=1)
    return not (np.all(divergence > rounding) or np.all(divergence < -rounding))


def _on_this_member(system: VectorField, section: Section, motion: Oscillation, index: int, u: Array) -> bool:
    """What is still to decay must not move the trajectory on to another orbit of the family."""
    moving = motion.fading & (motion.logs[index:].max(axis=0) > FADED)
    moving[section.chart.live] = np.abs(section.origin - u) > ON_ORBIT * section.scales
    steady = section.chart.live & ~moving
    return bool(steady.sum() >= 2 and not system.equations.feeds[np.ix_(steady, moving)].any())


def _undrifted(
    system: VectorField, section: Section, motion: Oscillation, u: Array, period: float, derivative: Array
) -> tuple[Array, float]:
    """Integration drifts across a family of orbits. The start's own orbit, if it is in it, has not."""
    drift = 3 * section.effort.tolerance * len(motion.times)
    live, start = section.chart.live, section.chart.coordinates(motion.start)
    if np.isfinite(start).all():
        for back in section.returns(start, 1.1 * period, 1e-13):
            same = live.copy()
            same[live] = np.abs(back.point - u) < drift * section.scales
            moved = np.where(same[live], back.point, u)
            # The states that agree must make a system of their own, which holds every neutral direction.
            others = ~same[live]
            driven = np.abs(np.linalg.eigvals(derivative[np.ix_(others, others)])) < 1 - NEUTRAL
            closed = not system.equations.feeds[np.ix_(same, (live & ~same) | motion.fading)].any()
            if closed and driven.all() and same.sum() >= 2:
                return moved, 1e-8
    return u, drift


def _approached(section: Section, u: Array, period: float, derivative: Array) -> bool:
    """Whether the return map contracts all the way from the trajectory to the orbit."""
    offset = section.origin - u
    if section.distance(offset) < ON_ORBIT:
        return True
    values, vectors = np.linalg.eig(derivative.T)
    slowest = int(np.argmax(np.abs(values) * (np.abs(np.abs(values) - 1) > NEUTRAL)))
    margin = 1 - abs(values[slowest])
    tolerance = float(np.clip(1e-4 * margin * section.distance(offset), 1e-12, 1e-8))
    back = section.lap(section.origin, period, tolerance)
    if back is None:
        return False
    allowed = margin * (0.4 if margin > FAST else 0.1)
    predicted = u + section.scales * (derivative @ (offset / section.scales))
    if section.distance(back.point - predicted) < allowed * section.distance(offset):
        return True
    if margin > FAST:  # waiting is cheaper
        return False
    left, before = vectors[:, slowest] / section.scales, margin
    for rung in reversed(RUNGS):
        laps = [u + rung * offset]
        for _ in range(3):
            if (back := section.lap(laps[-1], period, tolerance)) is None:
                return False
            laps.append(back.point)
        # Two laps, so that a negative multiplier is measured on one side of the orbit.
        contraction = (1 - abs(left @ (laps[3] - u)) / abs(left @ (laps[1] - u))) / 2
        if not 0.4 < contraction / before < 4:
            return False
        before = contraction
    return True


def transverse(system: VectorField, fading: Array, times: Array, states: Array) -> Array:
    """The logarithms of the sizes of the multipliers across the face."""
    if not fading.any():
        return np.zeros(0)
    along, field, chosen = Along(system, states), system.equations.field, np.flatnonzero(fading)
    entries = [
        [along.array(expressions.derivative(field[i], system.states[j])) for j in chosen] for i in chosen
    ]
    blocks: Array = np.array(entries).transpose(2, 0, 1)
    if not np.isfinite(blocks).all():
        return np.array([np.nan])
    alone = system.equations.factors[fading]
    exponents = [integral(times, blocks[:, i, i]) for i in np.flatnonzero(alone)]
    if not alone.all():
        from scipy.linalg import expm

        coupled = blocks[:, ~alone][:, :, ~alone]
        product, size = np.eye(coupled.shape[1]), 0.0
        for factor in expm(coupled[1::2] * np.diff(times[::2])[:, None, None]):
            product = factor @ product
            norm = np.abs(product).max() + 1e-300
            product, size = product / norm, size + np.log(norm)
        # The midpoint rule is of second order only.
        exponents.extend(np.log(np.abs(np.linalg.eigvals(product))) + size + 1e-4)
    return np.array(exponents)


def _fades(
    system: VectorField, section: Section, motion: Oscillation, index: int, frozen: Array, u: Array, T: float
) -> bool:
    """Whether the fading states lose ground over a period T at each level between theirs and nothing."""
    logs = motion.logs[index, motion.fading]
    if np.all(logs < FADED):
        return True
    whole = system.face_chart(frozen, motion.signs)
    core = section.chart.live[whole.live]
    start, normal, scales = np.zeros(whole.size), np.zeros(whole.size), np.ones(whole.size)
    start[core], normal[core], scales[core] = section.origin, section.normal, section.scales
    wide = replace(section, chart=whole, origin=start.copy(), normal=normal, scales=scales)
    for fall in (0, 0.4, 1, 2, 4, 8):
        start[core], start[~core] = u + np.exp(-fall) * (section.origin - u), logs - fall
        laps = (back for back in wide.returns(start.copy(), 1.5 * T, 1e-8) if back.time > 0.9 * T)
        back = next(laps, None)
        if back is None or np.any(back.point[~core] >= start[~core]):
            return False
        if section.distance(back.point[core] - start[core]) > CLOSE:
            return False
    return True
