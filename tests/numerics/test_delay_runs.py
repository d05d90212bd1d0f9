"""Numbers without a formula are from jitcdde 1.8.3, at a relative tolerance of 1e-11 for the cycles."""

import math

import pytest
from flows import equations, holds, term, values

from symcheck.numerics import Regime
from symcheck.numerics.delays import DelayRun

HUTCHINSON = "x: x*(1 - x1/100)/2"
MACKEY_GLASS = "x: x1/(1 + x1^10)/5 - x/10"
CHAIN = (
    "x: x*(1 - x) - 5*x*y/(1 + 2*x); y: 5*x*y/(1 + 2*x) - y*z/(1 + 2*y)/10 - 2*y/5;"
    "z: y1*z1/(1 + 2*y1)/10 - z/100"
)
x = term("x")


def run_of(text, lags, start, patience=3, **parameters):
    """x1 is x at the first lag, and so on."""
    states, field = equations(text)
    past = [(lag, [term(f"{state}{k}") for state in states]) for k, lag in enumerate(lags, 1)]
    return DelayRun(states, field, past, values(parameters), start, patience)


@pytest.mark.parametrize(("lag", "t"), [(1, 0.5), (1, 2.5), (1, 9.25), (0.01, 1)])
def test_against_the_method_of_steps(lag, t):
    terms = range(int(t / lag) + 2)
    exact = sum((-1) ** k * (t - (k - 1) * lag) ** k / math.factorial(k) for k in terms)
    assert holds(run_of("x: -x1", [lag], [1]).at(x, term(str(t))), exact, 1e-6)


@pytest.mark.parametrize("lag", [0, 1e-9, 0.01, 1, 3.1])
def test_rest_below_the_critical_delay(lag):
    run = run_of(HUTCHINSON, [lag], [20])
    assert (run.kind, run.attracting) == (Regime.REST, True)
    assert holds(run.limsup(x), 100, 1e-8)


@pytest.mark.parametrize(
    ("text", "lags", "start", "period", "turns", "low", "high"),
    [
        (HUTCHINSON, [4], [20], 17.6109746, 1, 6.852959, 290.18147),
        ("x: x*(1 - (x1 + x2)/200)/2", [4, 4], [20], 17.6109746, 1, 6.852959, 290.18147),
        (MACKEY_GLASS, [14], [0.5], 83.349269, 2, 0.5320883, 1.2655324),
        (CHAIN, [5], [0.76, 0.12, 13.7], 57.737057, 1, 0.6575107, 0.8035595),
        (
            "x: x*(2 - x - y1); y: y*(2*x2 - 1 - y)",
            [1.3, 0.5],
            [0.5, 0.5],
            7.0823294,
            1,
            0.4139593,
            1.6174197,
        ),
    ],
)
def test_cycles(text, lags, start, period, turns, low, high):
    run = run_of(text, lags, start)
    assert holds(run.cycle.period, period, 2e-5 * period)
    assert run.cycle.turns == turns
    assert holds(run.liminf(x), low, 1e-4 * low)
    assert holds(run.limsup(x), high, 1e-4 * high)


def test_a_trough_below_the_range_of_floats():
    """log x is periodic, so the mean of x is the capacity."""
    run = run_of(HUTCHINSON, [14], [20])
    assert run.cycle.logs.min() < -800
    assert run.liminf(x).low > 0
    assert holds(run.average(x), 100, 1)


@pytest.mark.parametrize(("b", "limit"), [(0.3, (1, 0)), (0.8, (0.625, 0.375))])
def test_a_rare_predator_invades_if_it_can(b, limit):
    run = run_of("x: x*(1 - x - y); y: b*x1*y1 - y/2", [2], [0.5, 1e-40], b=b)
    assert run.point == pytest.approx(limit, abs=0)


def test_a_state_that_has_always_been_zero_stays_so():
    run = run_of("x: x*(1 - x - y); y: x1*y1 - y/2", [2], [0.5, 0])
    assert run.point.tolist() == [1, 0]


def test_a_line_of_equilibria():
    """x + y + the integral of y over the last lag is conserved."""
    run = run_of("x: y1 - x; y: x - y", [1], [1, 0], 1)
    assert holds(run.limsup(x), 1 / 3, 1e-4)


def test_the_edge_of_stability_is_no_cycle():
    assert run_of(HUTCHINSON, [math.pi], [20], 1).kind in (Regime.UNSETTLED, Regime.REST)


@pytest.mark.parametrize(("text", "lag"), [("x: x1", 1), ("x: -x1", 2), ("x: x^2 + x1", 1)])
def test_escapes(text, lag):
    assert run_of(text, [lag], [1]).kind is Regime.ESCAPE


def test_chaos():
    run = run_of(MACKEY_GLASS, [17], [0.5], 10)
    assert run.kind is Regime.IRREGULAR
    assert holds(run.exponent(), 0.00513, 0.008)
    assert run.exponent().low > 0
