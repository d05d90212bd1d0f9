"""The solution of a delay equation from a constant history, as a run.

At an equilibrium, the rightmost characteristic root is approximated by collocation at Chebyshev's points
(Breda, Maset and Vermiglio 2005). It keeps a slow passage by a saddle from being taken for a rest.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from symcheck.algebra.expressions import Expr
from symcheck.algebra.writing import rounded
from symcheck.numerics.approach import approached
from symcheck.numerics.blow_up import blow_up, growth
from symcheck.numerics.delay_cycles import cycle
from symcheck.numerics.delay_exponents import exponent
from symcheck.numerics.equilibria import Equilibrium
from symcheck.numerics.method_of_steps import LOST, DelayEquations, Past, Solution
from symcheck.numerics.omega_limit import Array, Cycle, Ending, Estimate, Fate, Regime
from symcheck.numerics.path import HUGE, Along, Path
from symcheck.numerics.runs import EXTREME, Run, Sequel
from symcheck.numerics.settling import flow_effort, settle, unsettled
from symcheck.numerics.steady_states import resting_start, rough_rest
from symcheck.numerics.stepping import quietly
from symcheck.numerics.trends import is_irregular, supported, trends
from symcheck.numerics.vector_field import TINY

FIRST_LOOK, STEPS = 100, 2500  # the latter for each unit of patience
MOST_NODES = 40
COSTLIER = 4  # than a step of an ODE


class DelayRun(Run):
    """In `field`, the symbols of `past` stand for the states at their lag. The second opinion is stricter."""

    def __init__(
        self,
        states: Sequence[Expr],
        field: Sequence[Expr],
        past: Past,
        values: Mapping[Expr, float],
        start: Sequence[float],
        patience: int,
        second_opinion: bool = False,
    ) -> None:
        first, self._solution = np.array(start, dtype=float), None
        with quietly():
            self.equations = equations = DelayEquations(states, field, past, values)
            if not equations.lags:
                effort = flow_effort(patience, second_opinion)
                (path, ending), self._steps = settle(equations.system, first, effort), effort.spent
            elif not (
                np.isfinite([*start, *equations.values, *equations.lags]).all() and min(equations.lags) > 0
            ):
                path, self._steps = Path.still(first), 0
                ending = unsettled(equations.system, "a delay is negative, or a number is too large")
            else:
                tolerance = (1e-8 if patience > 1 else 1e-7) / (10 if second_opinion else 1)
                self._solution = Solution(equations, first, tolerance)
                path, ending = _followed(self._solution, STEPS * patience * (2 + second_opinion) // 2)
                self._steps = COSTLIER * self._solution.work
        super().__init__(equations.system, start, patience, second_opinion, path, ending)

    def restarted(self, start: Sequence[float], second_opinion: bool = False) -> DelayRun:
        model, values = self.equations, self.system.parameters
        return DelayRun(model.states, model.written, model.past, values, start, self.patience, second_opinion)

    @property
    def steps(self) -> int:
        return self._steps

    @property
    def right_sides(self) -> Sequence[Expr]:
        return self.equations.written

    def cycle_evidence(self, cycle: Cycle) -> str:
        return f"The error of the period is {rounded(cycle.period.high - cycle.period.middle, 1)}."

    def _sequels(self) -> Iterator[Sequel]:
        found = None
        if self._solution and self.kind is Regime.IRREGULAR:
            self._steps += COSTLIER * STEPS * self.patience
            start = np.array(self.start) * (1 - 1e-9 * self.second_opinion)
            found = exponent(self.equations, start, STEPS * self.patience // 2)
        yield Sequel(self, found, self._path.duration)

    def _value_at(self, f: Expr, t: float) -> Estimate | None:
        """The error is from the distance to a run at another tolerance."""
        other = self.restarted(self.start) if self.second_opinion else self.again()
        assert isinstance(other, DelayRun)
        found = []
        for solution in (self._solution, other._solution):
            if solution is None or t > solution.times[-1]:
                return None
            there = solution.sampled(np.array([t]))
            found.append(Along(self.system, there.states, there.logs).array(f)[0])
        error = 4 * np.ptp(found) + 1e-7 * abs(found[0])
        return Estimate.around(found[0], error) if np.isfinite(error) else None


def _followed(solution: Solution, budget: int) -> tuple[Path, Ending]:
    start = solution.sampled(np.zeros(1)).states[0]
    system, frozen = solution.equations.system, solution.frozen
    try:
        if (ending := resting_start(system, start, frozen)) and ending.point is not None:
            rate = _rightmost(solution, Equilibrium(start, 0 * start))
            return Path.still(start), replace(ending, attracting=rate is not None and rate.high < 0)
        while True:
            solution.advance(min(max(FIRST_LOOK, solution.work // 3), budget - solution.work))
            if ending := _ending(solution, final=solution.stuck or solution.work >= budget):
                break
    except (ArithmeticError, np.linalg.LinAlgError):
        ending = unsettled(system, "the numbers left the range of floating point")
    return solution.path(fine=True), ending


def _ending(solution: Solution, final: bool) -> Ending | None:
    system, path = solution.equations.system, solution.path()
    lost = (np.abs(path.states) == TINY).any(axis=0) & ~solution.logarithmic
    if np.any(lost & (path.logs[-1] > np.log(LOST) / 2)):
        return unsettled(system, "a state fell below the range of floating point, and came back")
    if len(path.steps) < 20:
        doubt = "the equations are undefined or overflow at or near the start"
        return unsettled(system, doubt) if final else None
    # What happens in a few lags may be an answer to the history alone.
    if path.duration > 10 * max(solution.equations.lags):
        rate = partial(_rightmost, solution)
        if ending := approached(system, path, solution.frozen, rate, final):
            return ending
        if not solution.stuck and (ending := cycle(solution, path, final)):
            return ending
        huge = np.any(path.logs[-1] > np.maximum(path.logs[0], 0) + HUGE)
        if (final or huge) and (ending := growth(system, path, final and not solution.stuck)):
            return ending
    return _last_look(solution, path) if final else None


def _last_look(solution: Solution, path: Path) -> Ending:
    system, when = solution.equations.system, f"t = {path.duration:.3g}"
    if solution.stuck:
        # In the last moments before a blow-up, the past no longer grows with the present.
        if ending := blow_up(solution.equations.with_past_at(solution.past()), path):
            return ending
        large = path.logs[-1].max() > EXTREME
        trouble = "leave the range of floating point" if large else "become undefined or singular"
        return unsettled(system, f"the equations {trouble} near {when}")
    if path.duration > 40 * max(solution.equations.lags):
        if ending := rough_rest(system, path, only_singular=True):
            return ending
        path = solution.path(fine=True)
        fates = supported(system, trends(path), Fate.SETTLES, Fate.RECURS, Fate.DIES)
        if is_irregular(path, fates) and Fate.UNKNOWN not in fates:
            doubt = f"the solution keeps returning up to {when}, but to no equilibrium or cycle"
            return Ending(Regime.IRREGULAR, tuple(fates), doubt)
    unknown = tuple(Fate.DIES if zero else Fate.UNKNOWN for zero in solution.frozen)
    return Ending(Regime.UNSETTLED, unknown, f"the solution has not settled by {when}")


def _rightmost(solution: Solution, found: Equilibrium) -> Estimate | None:
    """The real part of the rightmost root, within the states that are not held at zero."""
    live, lags = ~solution.frozen, np.array([0.0, *solution.equations.lags])
    matrices, moved = (
        solution.equations.jacobians(point)[:, live][:, :, live]
        for point in (found.point, found.point + found.error)
    )
    if not (live.any() and np.isfinite([matrices, moved]).all()):
        return None
    speed = float(
        np.abs(np.linalg.eigvals(np.abs(matrices).sum(axis=0))).max()
    )  # bounds the roots on the right
    if speed * lags.max() < 1e-5:
        generator, error = matrices.sum(axis=0), speed**2 * lags.max()
    else:
        generator = _generator(matrices, lags, min(8 + int(speed * lags.max()), MOST_NODES))
        error = 1e-13 * (speed + 100 / lags.max())
    error += 4 * np.abs(np.linalg.eigvals(np.abs(moved - matrices).sum(axis=0))).max() + 1e-10 * speed
    return Estimate.around(np.linalg.eigvals(generator).real.max(), error)


def _generator(matrices: Array, lags: Array, degree: int) -> Array:
    """The derivative of a polynomial history by its values at the nodes, with the equation at time 0."""
    n, chebyshev = matrices.shape[1], np.polynomial.chebyshev
    nodes = np.cos(np.pi * np.arange(degree + 1) / degree)
    basis = np.linalg.inv(chebyshev.chebvander(nodes, degree))
    slopes = chebyshev.chebvander(nodes, degree - 1) @ chebyshev.chebder(basis) * 2 / lags.max()
    generator = np.kron(slopes, np.eye(n))
    weights = chebyshev.chebvander(1 - 2 * lags / lags.max(), degree) @ basis
    generator[:n] = sum(np.kron(row, matrix) for row, matrix in zip(weights, matrices, strict=True))
    return generator
