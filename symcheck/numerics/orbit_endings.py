"""Where the orbit of a map ends: at a fixed point, on a cycle, at infinity or in lasting motion.

The tests, and the order in which they are made, are heuristics of our own.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from symcheck.numerics.approach import Approach, approached, fading
from symcheck.numerics.blow_up import growth
from symcheck.numerics.equilibria import Equilibrium, equilibrium, jacobians
from symcheck.numerics.iteration import DEEPEST, HIGHEST, Iteration, Map
from symcheck.numerics.omega_limit import Array, Ending, Estimate, Fate, Regime
from symcheck.numerics.path import HUGE, Path
from symcheck.numerics.periodic_points import PeriodicOrbit, growth_rate, periodic_orbit
from symcheck.numerics.recurrence import exponent, is_quasi_periodic
from symcheck.numerics.runs import EXTREME
from symcheck.numerics.settling import unsettled
from symcheck.numerics.steady_states import UNDERFLOW_RISK, at_rest, rough_rest
from symcheck.numerics.trends import among, supported, trends

LONGEST_CYCLE = 2048
EARLY = 16  # steps, within which rounding has not yet had time to matter
LANDED = 2e-14  # the relative distance of two points that are one but for rounding
CRASHED = -1e9  # the logarithm of a size
RETURNED = 0.03  # the share of its range within which an orbit must come back, for a cycle to be sought
SCATTERED, SHARE = 0.4, 0.03  # the scatter of a logarithm's lows, and its share of the range, above a floor


def fixed_point_rate(F: Map, live: Array, found: Equilibrium) -> Estimate | None:
    matrices = jacobians(F.system, found, live)
    return None if matrices is None else growth_rate(matrices + np.eye(int(live.sum())))


def _on_cycle(orbit: PeriodicOrbit, attracting: bool) -> Ending:
    fates = tuple(
        Fate.RECURS if np.ptp(column) else Fate.SETTLES if column[0] else Fate.DIES
        for column in orbit.points.T
    )
    return Ending(Regime.CYCLE, fates, attracting=attracting, cycle=orbit.cycle())


def landing(F: Map, path: Path) -> tuple[Path, Ending] | None:
    """An orbit that soon falls on a cycle that repels stays there, though rounding would carry it off."""
    rows = path.states[: EARLY + 1]
    same = (np.abs(rows[:, None] - rows) <= LANDED * np.abs(rows)).all(axis=2) & np.isfinite(rows).all(axis=1)
    same &= np.all((rows == 0) | (np.abs(rows) > UNDERFLOW_RISK), axis=1)
    for second, first in np.argwhere(np.tril(same, -1))[:1]:
        x = rows[first]
        zero = F.system.equations.face(x == 0)
        everything, ending, rate = np.ones(len(x), dtype=bool), None, None
        if second - first == 1 and (found := equilibrium(F.system, x, zero, np.abs(x) + 1e-300)):
            points, rate = found.point[None], fixed_point_rate(F, everything, found)
            ending = at_rest(found, attracting=False)
        elif second - first > 1 and (orbit := periodic_orbit(F, x, int(second - first), zero)):
            points, rate = orbit.points, orbit.rate(everything)
            ending = _on_cycle(orbit, False) if orbit.least_period == orbit.period else None
        if ending and not (rate and rate.high < 0) and np.allclose(points[0], x, rtol=1e-11, atol=0):
            states = np.vstack([rows[:first], *[points] * 4])
            return Path(np.minimum(np.arange(float(len(states))), 1), states, np.log(np.abs(states))), ending
    return None


def has_collapsed(path: Path, ending: Ending) -> bool:
    """Whether it fell late and in one step on a cycle that does not attract, which only rounding explains."""
    if ending.kind not in (Regime.REST, Regime.CYCLE):
        return False
    period, states = ending.cycle.turns if ending.cycle else 1, path.states
    gaps = (np.abs(states[period:] - states[:-period]) / (np.abs(states).max(axis=0) + 1e-300)).max(axis=1)
    apart = np.flatnonzero(gaps > 1e-12)
    return not ending.attracting and len(apart) > 0 and apart[-1] > EARLY and gaps[apart[-1]] > 1e-6


def may_near_zero(path: Path, ending: Ending) -> Array:
    """The states that keep returning, and keep their sign, but whose lowest values do not repeat.

    Above a floor, the lows of long stretches agree. Without one they differ by large factors, however long.
    """
    late, recurring = path.between(0.25), among(list(ending.fates), Fate.RECURS)
    if not recurring.any():
        return recurring
    scatter = np.ptp([path.logs[stretch].min(axis=0) for stretch in path.sixths()], axis=0)
    allowed = np.maximum(SCATTERED, SHARE * np.ptp(path.logs[late], axis=0))
    mask: Array = recurring & (path.signs(late) != 0) & (scatter > allowed)
    return mask


def ending_of(iteration: Iteration, final: bool) -> Ending | None:
    F, path, frozen = iteration.map, iteration.path(), iteration.frozen
    if iteration.ended:
        return _explosion(path) or _breakdown(F, path)
    # A state that the orbit has made zero is judged with the others, since rounding may have done it.
    live = ~F.system.equations.face(path.states[0] == 0)
    rate = partial(fixed_point_rate, F, live)
    ending = approached(F.system, path, frozen, rate, final) or _cycle(F, path, frozen, live, final)
    huge = np.any(path.logs[-1] > np.maximum(path.logs[0], 0) + HUGE)
    # After so deep a crash, the growth that follows cannot be extrapolated to where it ends.
    crashed = np.any((path.logs[-1] < CRASHED) & ~frozen & ~_vanished(iteration, path))
    if not ending and (final or huge) and not crashed:
        ending = growth(F.system, path, final)
    return ending or (_last_look(iteration, path) if final else None)


def _vanished(iteration: Iteration, path: Path) -> Array:
    """The states that fall faster than exponentially, and have long been held at the deepest size."""
    mask: Array = iteration.held & (path.logs[path.between(0.5)].max(axis=0) < DEEPEST / 2)
    return mask


def _periods(path: Path, zero: Array) -> Iterator[int]:
    """The first few lags after which the late orbit keeps coming back, and the best."""
    late = path.states[path.between(0.75)][:, ~zero]
    lags = np.arange(1, min(len(late) // 4, LONGEST_CYCLE) + 1)
    if not len(lags) or not late.size or not np.isfinite(late).all():
        return
    scales = np.ptp(late, axis=0) + 1e-9 * np.abs(late).max(axis=0) + 1e-300
    spots = len(late) - 1 - np.array([0, 1, 2, len(late) // 7, len(late) // 3])
    misses = (np.abs(late[spots[:, None] - lags] - late[spots, None]) / scales).max(axis=(0, 2))
    # A multiple of a lag is worth a try only if it does much better.
    best = np.minimum.accumulate(np.append(np.inf, misses))[:-1]
    records = lags[(misses < RETURNED) & (misses < 0.5 * best) & (lags > 1)].tolist()
    yield from dict.fromkeys(records[:3] + records[-1:])


def _cycle(F: Map, path: Path, frozen: Array, live: Array, final: bool) -> Ending | None:
    zero = F.system.equations.face(fading(path, frozen))
    for period in _periods(path, zero):
        orbit = periodic_orbit(F, path.states[-1], period, zero)
        if orbit and 1 < orbit.least_period < period:
            orbit = periodic_orbit(F, orbit.points[0], orbit.least_period, zero)
        if orbit is None or orbit.least_period < orbit.period:
            continue
        approach = Approach.of(path, orbit.points, final)
        if approach.is_near and (rate := orbit.rate(live)) and approach.arrives(rate):
            return _on_cycle(orbit, rate.high < 0)
    return None


def _explosion(path: Path) -> Ending | None:
    """The logarithm of the size has grown faster and faster, to far beyond the range of floats."""
    logs = path.logs[-3:]
    rises = np.diff(logs.max(axis=1))
    if len(logs) < 3 or logs[-1].max() < HIGHEST or not 0 < 0.99 * rises[0] < rises[1]:
        return None
    growing = (logs[-2:] > HIGHEST).all(axis=0) & (logs[-1] > logs[-2]) & (path.signs(slice(-3, None)) != 0)
    return Ending(Regime.ESCAPE, tuple(Fate.GROWS if sure else Fate.UNKNOWN for sure in growing))


def _breakdown(F: Map, path: Path) -> Ending:
    trouble = "leaves the range of floating point" if path.logs[-1].max() > EXTREME else "becomes undefined"
    return unsettled(F.system, f"the orbit {trouble} after {len(path.steps) - 1} steps")


def _last_look(iteration: Iteration, path: Path) -> Ending:
    F, frozen = iteration.map, iteration.frozen
    if ending := rough_rest(F.system, path, only_singular=True):
        return ending
    vanished = _vanished(iteration, path)
    seen = [Fate.DIES if gone else fate for fate, gone in zip(trends(path), vanished, strict=True)]
    deep = (path.logs[-1] < CRASHED) & ~vanished  # where a logarithm is too coarse to show a slow rise
    seen = [
        Fate.UNKNOWN if low and fate is Fate.SETTLES else fate for fate, low in zip(seen, deep, strict=True)
    ]
    fates = supported(F.system, seen, Fate.SETTLES, Fate.RECURS, Fate.DIES)
    when = f"{iteration.count} steps"
    ending = Ending(Regime.UNSETTLED, tuple(fates), f"the orbit has not settled after {when}")
    moving = among(fates, Fate.RECURS)
    # A regular motion that is neither of these may be a slow spiral, and still on its way.
    if not (is_quasi_periodic(path, moving) or _stretches(F, path, moving)):
        return replace(ending, fates=tuple(Fate.DIES if zero else Fate.UNKNOWN for zero in frozen))
    if Fate.UNKNOWN in fates:
        return ending
    doubt = f"the orbit keeps returning for {when}, but to no fixed point or cycle"
    return replace(ending, kind=Regime.IRREGULAR, doubt=doubt)


def _stretches(F: Map, path: Path, moving: Array) -> bool:
    rate = exponent(F, path, moving) if moving.any() else None
    return rate is not None and rate.low > 0
