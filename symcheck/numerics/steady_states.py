"""Whether a trajectory that has all but stopped will stay where it is.

Lyapunov's indirect method (Khalil 2002): an equilibrium of a smooth field attracts all near it if its
eigenvalues have negative real parts. What counts as near, and the tests for other spectra, are heuristics
of our own.
"""

from __future__ import annotations

from weakref import WeakKeyDictionary

import numpy as np

from symcheck.numerics.asymptotics import far_away
from symcheck.numerics.equilibria import (
    POINT_ERROR,
    Equilibrium,
    Modes,
    equilibrium,
    is_equilibrium,
    spectrum,
)
from symcheck.numerics.omega_limit import Array, Ending, Fate, Regime
from symcheck.numerics.path import TAIL, Path
from symcheck.numerics.trends import among, trends
from symcheck.numerics.vector_field import ROUNDING, SAFETY, VectorField

NEAR = 1e-5  # relative distance at which the linear part is trusted
DEEP = -100.0  # the logarithm of a size that counts as extinct on a steady trend alone
UNDERFLOW_RISK = 1e-40  # a size whose powers may underflow, so that the field only seems to vanish
FALL = 0.05  # in the logarithm, since the third quarter of the run, that counts as falling
TRUSTED_ERROR = 1e-3  # the most, relative to a state, that an equilibrium's error may add to NEAR
REACH = 0.01  # relative to a state; if Newton's method goes further, the rest can wait
SAME_RATE = 1e-9  # relative gap within which an eigenvalue is a state's own rate of invasion
STILL = 1e-10  # relative movement that is only the integrator's error
STEP_DRIFT = 1e-9  # relative error of a step, which adds up along a neutral direction as a random walk
SLOWING, ABRUPT = 0.9, 0.1  # ratios of successive movements between which their sum can be foreseen
NO_PART = 1e-12  # an entry of a unit eigenvector that is only rounding
LEAST_POWER = 0.05  # of the time; a slower decay cannot be told from a positive limit
KEPT_POWER = 0.85  # share of its greatest power, below which a decay is levelling off

# The attracting equilibria that runs have found, each with the face on which its run lay.
_sinks: WeakKeyDictionary[VectorField, list[tuple[Equilibrium, Modes, bytes]]] = WeakKeyDictionary()


def at_rest(found: Equilibrium, attracting: bool) -> Ending:
    fates = tuple(Fate.SETTLES if x else Fate.DIES for x in found.point)
    return Ending(Regime.REST, fates, point=found.point + 0.0, error=found.error, attracting=attracting)


def resting_start(system: VectorField, start: Array, frozen: Array) -> Ending | None:
    """A start at an equilibrium stays there, whatever rounding would make of an unstable one."""
    # At a tiny state the field may vanish by underflow alone.
    if not frozen.all() and (
        np.any((start != 0) & (np.abs(start) < UNDERFLOW_RISK)) or not is_equilibrium(system, start)
    ):
        return None
    found = Equilibrium(start, POINT_ERROR * np.abs(start))
    if frozen.all():
        return at_rest(found, attracting=True)
    modes = spectrum(system, found, ~frozen)
    return at_rest(found, modes is not None and bool(np.all(modes.sides < 0)))


def rest(system: VectorField, path: Path, frozen: Array, final: bool = True) -> Ending | None:
    """Short of the `final` look, one that has only just stopped can wait."""
    x, count, late = path.states[-1], len(path.steps), path.between(0.85).start
    recent = slice(-min(max(count - late, 2), 8), None)
    if not np.isfinite(x).all():
        return None
    small = path.negligible(recent)
    scales = np.abs(path.states[recent]).max(axis=0) + 1e-300
    moved = np.ptp(path.states[recent if final else slice(min(late, count - 2), None)], axis=0)
    if np.any(~small & (moved > 100 * NEAR * scales)):
        return None
    falling = path.logs[recent].max(axis=0) < path.logs[path.between(0.5, 0.75)].max(axis=0) - FALL

    def is_reached(found: Equilibrium) -> bool:
        blur = NEAR * np.abs(found.point) + np.minimum(found.error, TRUSTED_ERROR * scales)
        return bool(np.where(found.point == 0, small | frozen, np.abs(x - found.point) <= blur).all())

    fading = frozen | (small & falling)
    sinks = _sinks.setdefault(system, [])
    for sink, its_modes, face in sinks:
        is_same = face == frozen.tobytes() and np.array_equal(sink.point == 0, fading)
        if is_same and is_reached(sink):
            return _captured(system, path, sink, its_modes, ~frozen)
    reach = None if final else np.where(small, np.inf, REACH * scales)
    for zero in (fading, frozen)[: 1 + (small & falling).any()]:
        found = equilibrium(system, x, zero, scales, reach)
        modes = spectrum(system, found, ~frozen) if found and is_reached(found) else None
        if found and modes and (ending := _captured(system, path, found, modes, ~frozen)):
            sinks += [(found, modes, frozen.tobytes())] if ending.attracting else []
            return ending
    return None


def rough_rest(system: VectorField, path: Path, only_singular: bool = False) -> Ending | None:
    """A rest by the trends alone, for a field that is not smooth there, as x/(x + y) at the origin."""
    deep = path.logs[-1] < DEEP
    point = np.where(deep, 0.0, path.states[-1])
    rates = system.plain.jacobian(point).diagonal()[deep & np.isfinite(path.logs[-1])]
    if not len(rates) or np.any(rates > 0) or (only_singular and np.isfinite(rates).all()):
        return None
    fates = trends(path)
    if not np.where(deep, among(fates, Fate.DIES), among(fates, Fate.SETTLES)).all():
        return None
    # A logarithm in the field, as in Gompertz's law, can stop a fall at any depth.
    falls = np.where(deep, np.nan_to_num(path.logs[-1] - path.logs[path.between(0.75).start]), 0.0)
    for distance in (1, 2**10, 2**30):
        evaluate = far_away(system, np.sign(path.states[-1]), path.logs[-1], distance * falls)
        for i in np.flatnonzero((falls < 0) & system.equations.factors):
            if evaluate(system.equations.field[i]) / evaluate(system.states[i]) >= 0:
                return None
    error = TAIL * np.ptp(path.states[path.between(0.5)], axis=0) + 1e-7 * np.abs(point)
    return at_rest(Equilibrium(point, np.where(deep, 0.0, error)), attracting=False)


def _captured(
    system: VectorField, path: Path, found: Equilibrium, modes: Modes, live: Array
) -> Ending | None:
    x, point = path.states[-1], found.point
    if np.all(modes.sides < 0):
        # Dying states may meet other dynamics at a scale still further down.
        way = point + np.outer(0.1 ** np.arange(16), x - point)
        jacobians = np.array([system.plain.jacobian(y) for y in way])[:, live][:, :, live]
        stable = np.isfinite(jacobians).all() and np.linalg.eigvals(jacobians).real.max() < 0
        return at_rest(found, attracting=True) if stable else None
    if any(_excited(left, x[live], point[live]) for left in modes.left[modes.sides > 0]):
        return None
    rates = system.plain.jacobian(point).diagonal()
    for i in np.flatnonzero(live & (point == 0)):
        if system.equations.factors[i] and np.any(
            np.isclose(modes.values[modes.sides > 0], rates[i], SAME_RATE, 0)
        ):
            return None
        if np.any(modes.sides == 0) and not _keeps_falling(path, int(i)):
            return None
    # Along a neutral direction only the trajectory can say where it stops.
    _, before, last = (np.ptp(path.states[stretch], axis=0) for stretch in path.doublings())
    moving = (point != 0) & (last + np.abs(x - point) > STILL * np.abs(point) + found.error)
    slowing = (last < SLOWING * before) & (last > ABRUPT * before) & (last < NEAR * np.abs(point))
    if np.any(moving & ~slowing):
        return None
    drift = STEP_DRIFT * np.sqrt(len(path.steps)) * (1 + np.abs(path.logs[-1])) * np.abs(point)
    error = np.where(point == 0, 0.0, found.error + TAIL * (last + np.abs(x - point)) + drift)
    return at_rest(Equilibrium(point, error), attracting=False)


def _excited(left: Array, x: Array, point: Array) -> bool:
    """Whether x is off the stable manifold by more than rounding."""
    left = np.where(np.abs(left) > NO_PART, left, 0)
    return bool(abs(left @ (x - point)) > SAFETY * ROUNDING * np.abs(left) @ (np.abs(x) + np.abs(point)))


def _keeps_falling(path: Path, i: int) -> bool:
    """Whether state i falls like a power of the time or faster, and not towards a tiny positive level."""
    if path.logs[-1, i] == -np.inf:
        return True
    envelope = np.maximum.accumulate(path.logs[::-1, i])[::-1]
    marks = path.duration * np.array([0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0])
    powers = -np.diff(np.interp(marks, path.times, envelope)) / np.diff(np.log(marks))
    return bool(powers.min() > LEAST_POWER and powers[-1] > KEPT_POWER * powers.max())
