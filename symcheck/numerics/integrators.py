"""The choice of an integrator. Each is imported when first needed, since its library is slow to load."""

from __future__ import annotations

from typing import Any

from symcheck.numerics.omega_limit import Array
from symcheck.numerics.stepping import Effort, Stepper
from symcheck.numerics.tapes import Rates


def stepper(rates: Rates, u: Array, tolerance: Any, scales: Array, effort: Effort) -> Stepper:
    if effort.second_opinion:
        from symcheck.numerics.lsoda import Lsoda

        return Lsoda(rates, u, tolerance, scales, effort)
    from symcheck.numerics.runge_kutta import RungeKutta

    return RungeKutta(rates, u, tolerance, scales, effort)


def sampled(rates: Rates, u: Array, times: Array, tolerance: Any, scales: Array, effort: Effort) -> Array:
    return stepper(rates, u, tolerance, scales, effort).sampled(times)
