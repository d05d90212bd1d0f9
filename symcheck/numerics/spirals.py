"""Settling a slow spiral into a focus without waiting for it.

Single turns are tried at ever smaller amplitudes. A cycle between the trajectory and the focus
would show as a contraction that fades or changes sign from one of these rungs to the next.
"""

from __future__ import annotations

from itertools import islice

import numpy as np

from symcheck.numerics.ending import Array, Ending
from symcheck.numerics.equilibria import equilibrium, spectrum
from symcheck.numerics.oscillations import Oscillation, crossings
from symcheck.numerics.rests import at_rest
from symcheck.numerics.shooting import Section
from symcheck.numerics.stepping import Effort
from symcheck.numerics.system import System

RUNG = 0.65  # the ratio of successive amplitudes


def spiral(system: System, motion: Oscillation, frozen: Array, effort: Effort) -> Ending | None:
    chart, half = motion.chart, len(motion.times) // 2
    states = chart.states(motion.points[half:])[0]
    guess = np.average(states[1:], axis=0, weights=np.diff(motion.times[half:]) + 1e-300)
    found = equilibrium(system, guess, ~chart.live, np.abs(states).max(axis=0) + 1e-300)
    if found is None or np.any(found.point[chart.live] * chart.signs < 1e-300 * chart.logarithmic):
        return None
    modes = spectrum(system, found, ~frozen)
    if modes is None or np.any(modes.sides > 0) or np.any(modes.values[modes.sides == 0].imag == 0):
        return None
    centre = chart.coordinates(found.point)
    values, vectors = np.linalg.eig(chart.jacobian(centre).T)
    if not np.any(values.imag > 0):
        return None
    slowest = np.argmax(np.where(values.imag > 0, values.real, -np.inf))
    value, left = values[slowest], vectors[:, slowest]
    phases = (motion.points - centre) @ left
    times, points = crossings(motion.times, motion.points, phases.imag)
    amplitudes = (points - centre) @ left.real
    if len(times) < 3 or amplitudes.min() <= 0 or amplitudes[-1] > 1.01 * amplitudes[0]:
        return None
    linear = -2 * np.pi * value.real / value.imag

    # The fading states go along, since a rung on which one of them recovers proves nothing.
    whole = system.face_chart(frozen, motion.signs)
    core, fading = chart.live[whole.live], motion.fading[whole.live]
    origin, normal, scales = np.zeros(whole.size), np.zeros(whole.size), np.ones(whole.size)
    origin[core], normal[core], scales[core] = centre, left.imag, motion.scales
    origin[fading] = [np.interp(times[-1], motion.times, logs) for logs in motion.logs.T[motion.fading]]
    offset, period = np.zeros(whole.size), max(times[-1] - times[-2], 2 * np.pi / value.imag)
    offset[core] = points[-1] - centre
    if len(amplitudes) > 5 and np.ptp(np.diff(np.log(amplitudes[-5:]))) > 0.5 * linear + 0.05:
        return None

    before, matched = None, 0
    for rung in range(24):
        size = RUNG**rung
        section = Section(whole, origin, normal, np.where(core, scales * size, 1.0), effort)
        start = origin + size * offset + fading * np.log(size)
        tolerance = float(np.clip(1e-5 * (before or linear) * size, 1e-13, 1e-7))
        laps = [back.point for back in islice(section.returns(start, 4 * period, tolerance), 2)]
        if len(laps) < 2 or np.any(laps[1][fading] >= laps[0][fading]):
            return None
        first, second = ((point[core] - centre) @ left.real for point in laps)
        contraction = float(np.log(first / second))
        if not contraction > 300 * tolerance or (before and not 0.3 < contraction / before < 3):
            return None
        # The next rung starts from this one's end, which is nearer to the slow manifold.
        offset[core] = (laps[1][core] - centre) * amplitudes[-1] / second
        if np.all(modes.sides < 0):
            matched = matched + 1 if abs(contraction - linear) < 0.25 * linear else 0
        else:  # a weak focus: the contraction falls with the square of the amplitude
            matched = matched + 1 if before and abs(contraction / before / RUNG**2 - 1) < 0.1 else 0
        if matched >= 4:
            return at_rest(found, attracting=bool(np.all(modes.sides < 0)))
        before = contraction
    return None
