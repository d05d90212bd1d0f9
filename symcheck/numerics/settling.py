"""Following a trajectory until its end is known, or the budget is spent.

It looks in turn for a blow-up, a rest, growth and a cycle, on a schedule that is a heuristic of our own.
"""

from __future__ import annotations

import numpy as np

from symcheck.numerics.blow_up import blow_up, growth
from symcheck.numerics.cycles import cycle
from symcheck.numerics.integration import Tracer
from symcheck.numerics.omega_limit import Array, Ending, Fate, Regime
from symcheck.numerics.oscillations import oscillations
from symcheck.numerics.path import Path
from symcheck.numerics.runs import EXTREME
from symcheck.numerics.spirals import Spiral
from symcheck.numerics.steady_states import DEEP, rest, resting_start, rough_rest
from symcheck.numerics.stepping import Effort
from symcheck.numerics.trends import is_irregular, supported, trends
from symcheck.numerics.vector_field import VectorField

HORIZON = 1e40  # in units of the time that the trajectory took to get going
SUDDEN = 1e-12  # a step this short, relative to the time, means a blow-up or a singularity
FIRST_STEPS, MORE_STEPS = 7000, 12_000  # for the first unit of patience, and for each further one


def flow_effort(patience: int, second_opinion: bool) -> Effort:
    return Effort(FIRST_STEPS + MORE_STEPS * (patience - 1), second_opinion)


def settle(system: VectorField, start: Array, effort: Effort) -> tuple[Path, Ending]:
    if not np.isfinite([*start, *system.values]).all():
        path = Path(np.zeros(1), start[None], np.log(np.abs(start))[None])
        return path, unsettled(system, "the start or a parameter is too large for floating point")
    tracer = Tracer(system, start, effort)
    try:
        ending = resting_start(system, start, tracer.frozen) or _follow(tracer)
    except (ArithmeticError, np.linalg.LinAlgError):
        ending = unsettled(system, "the numbers left the range of floating point")
    path = tracer.path()
    if ending.kind is Regime.REST and len(path.steps) == 1:
        path = Path(np.array([0.0, 1.0]), path.states[[0, 0]], path.logs[[0, 0]])
    return path, ending


def _follow(tracer: Tracer) -> Ending:
    system, effort, frozen = tracer.system, tracer.effort, tracer.frozen
    origin = tracer.block.logs[0]
    looked, shortest, search, horizon = 0.0, np.inf, 400, np.inf
    while not (tracer.stuck or effort.exhausted or tracer.elapsed > horizon):
        tracer.advance()
        if horizon == np.inf and np.any(np.abs(tracer.block.logs[-1] - origin) > 0.1):
            horizon = min(HORIZON * max(tracer.elapsed, 1.0), 1e280)
        ending = None
        if tracer.step < min(1e-15 * tracer.elapsed, shortest):
            shortest = tracer.step * 1e-6
            ending = blow_up(system, tracer.path())
        elif tracer.elapsed > 1.15 * looked:
            looked = tracer.elapsed
            ending = rest(system, tracer.path(), frozen, final=False)
            if not ending and np.any(tracer.block.logs[-1] > tracer.ceiling):
                ending = growth(system, tracer.path(), final=False)
            if not ending and np.any(tracer.block.logs[-1, ~frozen] < DEEP):
                ending = rough_rest(system, tracer.path(), only_singular=True)
        if not ending and (effort.spent > search or effort.exhausted):
            before = effort.spent
            ending = _oscillating(tracer)
            # Searches that fail must leave most of the budget to the trajectory.
            search = int(1.4 * effort.spent) + (effort.spent - before)
        if ending:
            return ending
    return _last_look(tracer)


def _oscillating(tracer: Tracer) -> Ending | None:
    system, effort, frozen = tracer.system, tracer.effort, tracer.frozen
    for motion in oscillations(system, tracer.path(), frozen):
        spiral = Spiral.of(system, motion, frozen, effort)
        ending = (spiral.inward() if spiral else None) or cycle(system, motion, frozen, effort)
        if ending:
            return ending
        if spiral and not tracer.skipped and (ahead := spiral.outward()) is not None:
            ending = _follow(Tracer(system, ahead, effort, skipped=True))
            if ending.kind is Regime.CYCLE and ending.attracting:
                return ending
    return None


def _last_look(tracer: Tracer) -> Ending:
    system, path = tracer.system, tracer.path()
    if len(path.steps) < 20:
        return unsettled(system, "the equations are undefined or overflow at or near the start")
    sudden = tracer.step < SUDDEN * path.duration
    ending = blow_up(system, path) if sudden else rest(system, path, tracer.frozen)
    ending = ending or (None if sudden else growth(system, path, final=not tracer.stuck))
    if ending:
        return ending
    fates = supported(system, trends(path), Fate.SETTLES, Fate.RECURS, Fate.DIES)
    if not sudden and (ending := rough_rest(system, path)):
        return ending
    when = f"t = {path.duration:.3g}"
    if tracer.stuck or sudden:
        large = np.abs(path.logs[-1, ~tracer.frozen]).max() > EXTREME
        trouble = "leave the range of floating point" if large else "become undefined or singular"
        return unsettled(system, f"the equations {trouble} near {when}")
    if is_irregular(path, fates) and Fate.UNKNOWN not in fates:
        doubt = f"the trajectory keeps returning up to {when}, but to no equilibrium or cycle"
        return Ending(Regime.IRREGULAR, tuple(fates), doubt)
    if not is_irregular(path, fates):  # a regular oscillation that is no cycle is still on its way
        fates = [Fate.DIES if zero else Fate.UNKNOWN for zero in tracer.frozen]
    return Ending(Regime.UNSETTLED, tuple(fates), f"the trajectory has not settled by {when}")


def unsettled(system: VectorField, doubt: str) -> Ending:
    return Ending(Regime.UNSETTLED, (Fate.UNKNOWN,) * system.size, doubt, cut_short=True)
