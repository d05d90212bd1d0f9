"""Both integrators against closed forms, and the kernel as Python against the kernel as compiled."""

import math

import numpy as np
import pytest
import sympy
from sympy import Rational, exp, log, symbols

from symcheck.algebra.expressions import Greatest, Least
from symcheck.numerics import kernel, native
from symcheck.numerics.dormand_prince import FINE_ERROR, FINE_STAGES
from symcheck.numerics.integrators import sampled, stepper
from symcheck.numerics.stepping import Effort, quietly
from symcheck.numerics.vector_field import VectorField

x, y, k = symbols("x y k")
either = pytest.mark.parametrize("second", [False, True])


def chart(*field, modes=(0, 0)):
    return VectorField((x, y), field, {k: 1e6}).chart(modes)


def solution(field, start, times, second, modes=(0, 0)):
    with quietly():
        motion, effort = chart(*field, modes=modes).motion, Effort(10**6, second)
        return sampled(motion, np.array(start, float), times, 1e-10, np.ones(2), effort), effort.spent


@either
def test_a_rotation(second):
    times = np.linspace(0, 20, 9)
    points, _ = solution((-y, x), (1, 0), times, second)
    assert points == pytest.approx(np.column_stack([np.cos(times), np.sin(times)]), abs=1e-7)


@either
def test_a_stiff_system_takes_few_steps(second):
    """Kaps's problem: x = exp(-2t) and y = exp(-t), whatever k. An explicit method needs a million steps."""
    times = np.linspace(0, 4, 5)
    points, steps = solution((-(k + 2) * x + k * y**2, x - y - y**2), (1, 1), times, second)
    assert points == pytest.approx(np.exp(-np.outer(times, [2, 1])), abs=1e-8)
    assert steps < 2000


@pytest.mark.parametrize(
    "f",
    [
        *(getattr(sympy, name)(y) for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan")),
        *(
            log(1 + y),
            abs(y - Rational(1, 2)),
            Least(y, 1 - y),
            Greatest(y, 1 - y),
        ),
        *((1 + y) ** Rational(-1, 3), (y - 2) ** 7, 2**y, y**3 / (1 + y) ** 2),
    ],
    ids=str,
)
def test_a_stiff_state_follows_each_function(f):
    """It lags by 1/k. Without the right derivatives, a Rosenbrock method would need many more steps."""
    points, steps = solution((k * (f - x), sympy.S.One), (0, 0), np.array([0, 0.8]), False)
    assert points[-1, 0] == pytest.approx(float(f.subs(y, Rational(799_999, 10**6))), abs=1e-7)
    assert steps < 20_000


def test_a_logarithm_passes_far_below_the_least_float():
    """x' = -log(1 + x) is x' = -x there."""
    points, _ = solution((-log(1 + x), -y), (-40, 0), np.array([0, 2000.0]), False, modes=(1, 1))
    assert points[-1] == pytest.approx([-2040, -2000], rel=1e-9)


@either
def test_it_gets_stuck_where_the_solution_ends(second):
    """x = sqrt(1 - 2t)."""
    points, _ = solution((-1 / x, -y), (1, 1), np.array([0, 0.32, 0.6]), second)
    assert points[:, 0] == pytest.approx([1, 0.6])


@either
def test_crossings_of_a_plane(second):
    integrator = stepper(chart(-y, x).motion, np.array([1.0, 0]), 1e-11, np.ones(2), Effort(10**6, second))
    for turns in (0, 1):
        way = integrator.cross(np.array([0, 1.0]), 0.5, (integrator.elapsed + 1e-6, 10.0), 4)
        assert way.arrived
        assert integrator.elapsed == pytest.approx(math.pi / 6 + 2 * math.pi * turns, abs=1e-8)
        assert way.points[-1] == pytest.approx([math.sqrt(3) / 2, 0.5], abs=1e-8)
    assert not integrator.cross(np.array([0, 1.0]), 0.5, (integrator.elapsed + 1e-6, 10.0), 1).arrived


@pytest.mark.parametrize(
    "field", [(x * (1 - y), y * (x - 1) / (1 + y)), (k * (exp(-y) - x), y * (1 - x**1.5))]
)
def test_python_and_numba_take_the_same_steps(field):
    """Else a verdict could depend on which claims a worker had before."""
    results = []
    for walk in (kernel.walk, native.walk):
        integrator = stepper(
            chart(*field, modes=(1, 1)).motion, np.array([0.3, -1]), 1e-9, np.ones(2), Effort(0)
        )
        rows, watch = np.zeros((150, 3)), np.outer([0, 0, -np.inf, np.inf], [1, 1])
        assert walk(*integrator._state, rows, watch, 0.1) == (150, True)
        results.append(rows)
    assert np.array_equal(*results)


@either
@pytest.mark.parametrize("tolerance", [1e-9, 1e-12])
def test_the_parts_of_the_steps_lie_on_the_solution(second, tolerance):
    integrator = stepper(
        chart(-y, x).motion, np.array([1.0, 0]), tolerance, np.ones(2), Effort(10**6, second)
    )
    way = integrator.cross(np.array([0, 1.0]), 0.0, (1e-6, 10.0), 4)
    times = np.cumsum(way.steps)
    assert times[-1] == pytest.approx(2 * math.pi, abs=200 * tolerance)
    assert way.points == pytest.approx(np.column_stack([np.cos(times), np.sin(times)]), abs=1e-7)
    assert np.ptp(way.steps.reshape(-1, 4), axis=1).max() < 1e-12


def test_the_fine_pair_has_orders_8_and_7():
    """The conditions for y' = t^k and for y' = y (Hairer, Nørsett and Wanner 1993)."""
    *A, b = ([*row, *[0] * (13 - len(row))] for row in [[], *FINE_STAGES])
    c = np.sum(A, axis=1)
    for weights, order in ((np.array(b), 8), (b - FINE_ERROR[:-1], 7)):
        for n in range(order):
            assert weights @ c**n == pytest.approx(1 / (n + 1), rel=1e-12)
            power = np.linalg.matrix_power(np.array(A), n).sum(axis=1)
            assert weights @ power == pytest.approx(1 / math.factorial(n + 1), rel=1e-12)
