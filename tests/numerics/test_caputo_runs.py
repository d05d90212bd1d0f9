import math

import numpy as np
import pytest
from flows import equations, values
from scipy.special import erfcx

from symcheck.figures import trajectory
from symcheck.numerics import Regime
from symcheck.numerics.caputo import CaputoRun

PREDATION = "x: x*(1 - x/8) - x*y/(1 + x); y: x*y/(1 + x) - y/2"  # its critical order is 0.783151


def run_of(text, order, start, patience=3, **parameters):
    return CaputoRun(*equations(text), order, values(parameters), start, patience)


def test_against_mittag_leffler():
    """E(-r sqrt(t)) is erfcx(r sqrt(t)) at order 1/2."""
    run = run_of("x: -3*x", 0.5, [1])
    errors = [abs(each.states[:, 0] / erfcx(3 * each.times**0.5) - 1).max() for each in (run, run.again())]
    assert errors[1] < errors[0] < 2e-3
    assert run.point[0] == 0


# From the PECE method of pycaputo 0.10.3, with steps of 1/128.
@pytest.mark.parametrize(("order", "state"), [(0.5, (1.127043, 2.281451)), (0.95, (5.551165, 1.700164))])
def test_the_state_at_time_20(order, state):
    run = run_of(PREDATION, order, [2, 1])
    assert [np.interp(20, run.times, column) for column in run.states.T] == pytest.approx(state, rel=2e-3)


@pytest.mark.parametrize("order", [0.05, 0.2, 0.5, 0.78])
def test_rest_below_the_critical_order(order):
    run = run_of(PREDATION, order, [2, 1])
    assert run.attracting
    assert run.point == pytest.approx([1, 1.75], rel=1e-12)


@pytest.mark.parametrize(("order", "start"), [(0.79, [2, 1]), (0.9, [1 + 1e-6, 1.75])])
def test_swings_above_it(order, start):
    assert run_of(PREDATION, order, start, 5).kind is Regime.IRREGULAR


def test_order_one_is_the_ode():
    assert run_of(PREDATION, 1, [2, 1]).kind is Regime.CYCLE


def test_a_saddle_attracts_within_its_face():
    assert run_of(PREDATION, 0.9, [2, 0]).point == pytest.approx([8, 0])


def test_a_rare_invader_is_not_damped():
    assert run_of(PREDATION, 0.6, [2, 1e-20]).point == pytest.approx([1, 1.75])


def test_a_conserved_total_chooses_the_limit():
    run = run_of("x: z/10 - x*y; y: x*y - y/2; z: y/2 - z/10", 0.8, [0.9, 0.1, 0])
    assert run.point == pytest.approx([1 / 2, 1 / 12, 5 / 12])


def test_the_final_size_of_an_epidemic():
    """Late on, each rate is (limit - start) t^-order/Gamma(1 - order), so (0.9 - x)(0.5 - x) = x/10."""
    run = run_of("x: -x*y; y: x*y - y/2", 0.8, [0.9, 0.1])
    assert run.point == pytest.approx([(1.5 - math.sqrt(0.45)) / 2, 0], rel=1e-6)


@pytest.mark.parametrize(("start", "limit"), [(0.29, 0), (0.31, 1)])
def test_the_start_chooses_the_basin(start, limit):
    assert run_of("x: x*(1 - x)*(x - 3/10)", 0.7, [start]).point[0] == pytest.approx(limit)


def test_a_slow_decay_is_drawn_over_decades():
    run = run_of(PREDATION, 0.3, [2, 1])
    series, _ = trajectory(run.system.states, run, None)
    assert series.x.logarithmic
    assert all(layer.parts for layer in series.layers)


def test_growth():
    assert run_of("x: x", 0.7, [1]).kind is Regime.ESCAPE
