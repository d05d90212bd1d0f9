"""The solution of a Caputo equation, as a run.

An equilibrium attracts if its eigenvalues have |arg| > order*pi/2, and the distance from it then falls
like t^-order (Matignon 1996). Below order 1 no solution is periodic, so lasting swings are irregular.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from flint import arb
from sympy import sympify

from symcheck.algebra.budget import unmetered
from symcheck.algebra.expressions import Expr
from symcheck.numerics.approach import approached
from symcheck.numerics.blow_up import blow_up, growth
from symcheck.numerics.equilibria import Equilibrium, jacobians
from symcheck.numerics.omega_limit import Array, Ending, Estimate, Fate, Regime
from symcheck.numerics.oscillations import peak_counts
from symcheck.numerics.path import HUGE, Path
from symcheck.numerics.product_integration import Integration
from symcheck.numerics.runs import Run
from symcheck.numerics.settling import flow_effort, settle, unsettled
from symcheck.numerics.steady_states import resting_start
from symcheck.numerics.stepping import quietly
from symcheck.numerics.subspaces import invariant_subspace
from symcheck.numerics.vector_field import SAFETY, VectorField

FIRST_LOOK, STEPS = 150, 1600  # the latter for each unit of patience
TOLERANCE = 2e-3  # of the predictor; the corrector's error is far less
LEAST_SWINGS, SUSTAINED = 12, 0.9  # lasting swings are so many, and keep this share of their range
CREEPING = 0.7  # the order below which the decay outlasts the first motion by decades
COSTLIER = 4  # than a step of an ODE


class CaputoRun(Run):
    """The second opinion takes steps of half the length."""

    def __init__(
        self,
        states: Sequence[Expr],
        field: Sequence[Expr],
        order: float,
        values: Mapping[Expr, float],
        start: Sequence[float],
        patience: int,
        second_opinion: bool = False,
    ) -> None:
        self.order, first = order, np.array(start, dtype=float)
        with quietly():
            system = VectorField(tuple(states), tuple(sympify(f, strict=True) for f in field), values)
            if order == 1:
                effort = flow_effort(patience, second_opinion)
                (path, ending), self._steps = settle(system, first, effort), effort.spent
            elif not (0 < order < 1 and np.isfinite([*start, *system.values]).all()):
                path, self._steps = Path.still(first), 0
                ending = unsettled(system, "the order is not in (0, 1], or a number is too large")
            else:
                finer, tolerance = 1 + second_opinion, TOLERANCE * (1 if patience > 1 else 4)
                integration = Integration(_kept(system, first), order, first, tolerance / finer**2)
                path, ending = _followed(system, integration, first, STEPS * patience * finer)
                self._steps = COSTLIER * integration.work
        super().__init__(system, start, patience, second_opinion, path, ending)
        self.creeping = self.kind is Regime.REST and order < CREEPING

    def restarted(self, start: Sequence[float], second_opinion: bool = False) -> CaputoRun:
        x, values = self.system.states, self.system.parameters
        return CaputoRun(x, self.right_sides, self.order, values, start, self.patience, second_opinion)

    @property
    def steps(self) -> int:
        return self._steps


def _kept(system: VectorField, start: Array) -> VectorField:
    """Drawn to the start's invariant subspace, so that a conserved total leaves no line of equilibria."""
    values = {p: arb(value) for p, value in system.parameters.items()}
    if subspace := unmetered(lambda: invariant_subspace(system, [*map(arb, start.tolist())], values)):
        field, parameters = subspace.attracting(system, start)
        return VectorField(system.states, tuple(field), parameters)
    return system


def _excess(integration: Integration, found: Equilibrium) -> Estimate | None:
    """How far the eigenvalues reach into the unstable sector, which is negative if they keep out of it."""
    if (matrices := jacobians(integration.system, found, ~integration.frozen)) is None or not matrices.size:
        return None
    values = np.linalg.eigvals(matrices)
    inside = np.clip(integration.order * np.pi / 2 - np.abs(np.angle(values)), -np.pi / 2, None)
    reach = (np.abs(values) * np.sin(inside)).max(axis=1)
    return Estimate.around(reach[0], SAFETY * np.ptp(reach) + 1e-13 * np.abs(values).max())


def _followed(
    system: VectorField, integration: Integration, start: Array, budget: int
) -> tuple[Path, Ending]:
    frozen, excess = integration.frozen, partial(_excess, integration)
    try:
        if ending := resting_start(system, start, frozen):
            reach = excess(Equilibrium(start, 0 * start))
            return Path.still(start), replace(ending, attracting=reach is not None and reach.high < 0)
        while ending is None:
            integration.advance(min(max(FIRST_LOOK, integration.work // 4), budget - integration.work))
            path, final = integration.path(), integration.ended or integration.work >= budget
            if not integration.stuck:
                ending = approached(integration.system, path, frozen, excess, final, integration.order)
            if not ending and np.any(path.logs[-1] > np.maximum(path.logs[0], 0) + HUGE):
                ending = growth(integration.system, path, final=False)
            ending = ending or (_last_look(integration, path) if final else None)
    except (ArithmeticError, np.linalg.LinAlgError):
        ending = unsettled(system, "the numbers left the range of floating point")
    return integration.path(), ending


def _last_look(integration: Integration, path: Path) -> Ending:
    when = f"t = {path.duration:.3g}"
    if integration.stuck:
        doubt = f"the solution blows up or becomes undefined near {when}"
        return blow_up(integration.system, path) or unsettled(integration.system, doubt)
    fates = tuple(Fate.DIES if zero else Fate.UNKNOWN for zero in integration.frozen)
    if _keeps_swinging(path):
        doubt = f"the solution keeps swinging up to {when}, though at a fractional order it is never periodic"
        return Ending(Regime.IRREGULAR, fates, doubt)
    return Ending(Regime.UNSETTLED, fates, f"the solution has not settled by {when}")


def _keeps_swinging(path: Path) -> bool:
    """Whether some state sweeps as wide a range late as early, and none goes on to new sizes."""
    early, late = path.states[path.between(0.25, 0.625)], path.states[path.between(0.625)]
    before, after = np.ptp(early, axis=0), np.ptp(late, axis=0)
    sizes = np.abs(early).max(axis=0)
    swinging = (after > SUSTAINED * before) & (after > 0.01 * sizes) & (SUSTAINED * after < before)
    swinging &= peak_counts(early) + peak_counts(late) >= LEAST_SWINGS
    return bool(swinging.any() and np.all(SUSTAINED * np.abs(late).max(axis=0) <= sizes))
