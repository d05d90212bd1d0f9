import math
from fractions import Fraction

import pytest
from flows import equations, holds, term, values

from symcheck.figures import orbit_diagram, trajectory
from symcheck.numerics import Regime
from symcheck.numerics.maps import Orbit

LOGISTIC = "x: r*x*(1 - x)"
DELAYED = "x: r*x*(1 - y); y: x"
TENT = "x: min(2*x, 2 - 2*x)"
x = term("x")


def orbit(text, start, patience=1, **parameters):
    return Orbit(*equations(text), values(parameters), start, patience)


@pytest.mark.parametrize(
    ("text", "r", "start", "limit", "attracting"),
    [
        (LOGISTIC, 0.5, 0.3, 0, True),
        (LOGISTIC, 2, 0.3, 0.5, True),
        (LOGISTIC, 2.999, 0.3, 1 - 1 / 2.999, True),
        (LOGISTIC, 1, 0.3, 0, False),  # like 1/n
        (LOGISTIC, 3, 0.3, 2 / 3, False),  # like 1/sqrt(n), from both sides
        (LOGISTIC, 4, 0.25, 0.75, False),  # exactly, after one step
        (LOGISTIC, 4, 0.5, 0, False),
        ("x: x + x*(1 - x) - r", 0.25, 0.8, 0.5, False),
        ("x: r*x^2", 1, 0.5, 0, True),
        ("x: x*exp(r*(1 - x))", 1, 1e5, 1, None),  # by way of exp(-1e5)
    ],
)
def test_rests(text, r, start, limit, attracting):
    run = orbit(text, [start], 1 if attracting is not None else 20, r=r)
    assert run.kind is Regime.REST
    assert run.point[0] == pytest.approx(limit, rel=1e-7, abs=0)
    assert attracting in (None, run.attracting)


def test_a_slow_passage_is_no_rest():
    assert orbit("x: x + (x - 1)^2 + r", [0.9], r=1e-12).kind is Regime.UNSETTLED


def test_a_tiny_positive_limit_is_no_extinction():
    run = orbit(LOGISTIC, [0.3], r=1 + 1e-7)
    assert run.kind is Regime.UNSETTLED or run.point[0] > 0


def test_a_rare_parasitoid_is_not_lost_in_rounding():
    run = orbit("x: 3*x/(1 + x)*exp(-y); y: x*(1 - exp(-y))", [2, 1e-30])
    assert run.liminf(term("y")).low > 0.1


@pytest.mark.parametrize("r", [3.001, 3.2, 1 + math.sqrt(6)])
def test_the_cycle_of_period_two(r):
    run, root = orbit(LOGISTIC, [0.3], r=r), math.sqrt((r - 3) * (r + 1))
    assert (run.kind, run.cycle.turns, run.cycle.period) == (Regime.CYCLE, 2, (2, 2))
    assert run.cycle.multipliers[0] == pytest.approx(4 + 2 * r - r * r)
    assert holds(run.liminf(x), (r + 1 - root) / (2 * r), 1e-9)
    assert holds(run.limsup(x), (r + 1 + root) / (2 * r), 1e-9)
    assert holds(run.average(x), (r + 1) / (2 * r), 1e-9)


# The doublings are at 3.4495, 3.5441, 3.5644 and 3.5688, and the window of period 3 opens at 1 + sqrt(8).
@pytest.mark.parametrize(("r", "period"), [(3.5, 4), (3.544, 4), (3.55, 8), (3.566, 16), (3.83, 3)])
def test_least_periods(r, period):
    assert orbit(LOGISTIC, [0.3], 3, r=r).cycle.turns == period


def test_every_orbit_of_lyness_has_period_five():
    run = orbit("x: y; y: (1 + y)/x", [1.3, 2.9])
    assert (run.cycle.turns, run.attracting) == (5, False)


@pytest.mark.parametrize(("text", "start"), [(LOGISTIC, 0.3), (TENT, 0.31234567)])
def test_rounding_does_not_end_chaos(text, start):
    first = orbit(text, [start], 10, r=4)
    for run in (first, first.again()):
        assert run.kind is Regime.IRREGULAR
        assert holds(run.exponent(), math.log(2), 0.01)


def test_the_second_opinion_leaves_a_cycle_that_repels():
    run = orbit(TENT, [0.3])
    assert (run.cycle.turns, run.attracting, run.again().kind) == (2, False, Regime.IRREGULAR)


def test_a_closed_curve_does_not_stretch():
    sequel = orbit(DELAYED, [0.4, 0.4], 3, r=2.1).sequel()
    assert sequel.quasi_periodic
    assert sequel.exponent == (0, 0)


def test_a_slow_spiral_is_no_closed_curve():
    run = orbit("x: r*(3*x - 4*y)/5; y: r*(4*x + 3*y)/5", [1, 0], r=1 - 1e-8)
    assert run.kind is Regime.UNSETTLED


@pytest.mark.parametrize(
    ("text", "start"),
    [("x: 5*x*(1 - x)", 0.3), ("x: 1.01*x", 1), ("x: -2*x", 1), ("x: x + 1", 1), ("x: x*exp(1 - x)", -1)],
)
def test_escapes(text, start):
    assert orbit(text, [start]).is_bounded() is False


def test_a_remote_capacity_is_no_escape():
    assert orbit("x: 1.01*x/(1 + x/1e60)", [1]).kind is not Regime.ESCAPE


def test_recovery_from_a_crash_is_no_escape():
    """Ricker's map is bounded by exp(r - 1)/r."""
    assert orbit("x: x*exp(r*(1 - x))", [0.75], r=1000 / 3).is_bounded() is not False


def test_the_range_of_chaos():
    run = orbit(LOGISTIC, [0.3], 10, r=3.9)
    assert holds(run.limsup(x), 3.9 / 4, 0.01)


def test_values_at_whole_steps():
    run, exact = orbit(LOGISTIC, [0.3], r=4), Fraction(3, 10)
    for _ in range(12):
        exact = 4 * exact * (1 - exact)
    assert holds(run.at(x, term("12")), float(exact), 1e-8)
    assert run.at(x, term("25/2")) is None
    assert run.at(x, term("200")) is None  # rounding has decided by then


def test_the_peak_may_be_in_the_transient():
    assert holds(orbit(LOGISTIC, [0.5], r=2.8).peak(x), 0.7, 1e-12)


@pytest.mark.parametrize("start", [None, [0.3]])
def test_the_orbit_diagram_forks(start):
    (plot,) = orbit_diagram(*equations(LOGISTIC), term("r"), {}, (2.8, 3.3), start, [3.1], [3.0])
    columns = {plot.x.value(column[0]): len(column) - 1 for column in plot.layers[-1].numbers}
    assert {count for r, count in columns.items() if r < 2.99} == {1}
    assert {count for r, count in columns.items() if r > 3.01} == {2}


def test_a_portrait_has_nothing_between_the_steps():
    run = orbit(DELAYED, [0.4, 0.4], r=2.19)
    assert "curve" not in {layer.shape for layer in trajectory(run.system.states, run, None)[-1].layers}
