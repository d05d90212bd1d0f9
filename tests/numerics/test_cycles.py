import math

import pytest
from flows import HOPF, LORENZ, ROESSLER, VAN_DER_POL, VOLTERRA, flow, holds, term
from scipy.special import j0, lambertw

from symcheck.numerics import Regime

x, y, z, w = map(term, "xyzw")


@pytest.mark.parametrize(("m", "radius"), [(1, 0.1), (3e-5, 0.1), (3e-5, 1e-4)])
def test_the_cycle_of_the_hopf_normal_form(m, radius):
    first = flow(HOPF, m=m).run([radius, 0], patience=2)
    for run in (first, first.again()):
        assert (run.kind, run.attracting, run.cycle.turns) == (Regime.CYCLE, True, 1)
        assert holds(run.cycle.period, 2 * math.pi, 1e-4)
        assert run.cycle.multipliers == pytest.approx([1, math.exp(-4 * math.pi * m)], abs=1e-6)
        assert holds(run.liminf(x), -math.sqrt(m), 1e-5 * math.sqrt(m))
        assert holds(run.average(x**2), m / 2, 1e-4 * m)
        assert holds(run.limsup(term("min(x, y)")), math.sqrt(m / 2), 1e-3)
        assert run.limsup(1 / x) is None


@pytest.mark.parametrize(
    ("f", "mean"),
    [("abs(x)", 2 / math.pi), ("1/(1 + 10^6*x^2)", (1 + 1e6) ** -0.5), ("cos(300*x)", j0(300))],
)
def test_the_mean_of_a_function_that_varies_faster_than_the_states(f, mean):
    first = flow(HOPF, m=1).run([1.5, 0.4], patience=2)
    for run in (first, first.again()):
        assert holds(run.average(term(f)), mean, 1e-4)


def test_a_stiff_cycle_is_found_with_little_patience():
    """The Brusselator has one for b > 2, on which x averages 1."""
    run = flow("x: 1 - 41*x + x^2*y; y: 40*x - x^2*y").run([1, 1], patience=3)
    assert run.kind == Regime.CYCLE
    assert holds(run.average(x), 1, 1e-3)


@pytest.mark.parametrize(("mu", "period"), [(1, 6.6632868593), (100, 162.8370711)])
def test_published_periods_of_van_der_pol(mu, period):
    run = flow(VAN_DER_POL, mu=mu).run([2, 0], patience=10)
    assert run.cycle.period == pytest.approx((period, period), rel=1e-7)


@pytest.mark.parametrize(("c", "turns"), [(2.5, 1), (2.83, 1), (3.5, 2), (4, 4)])
def test_the_period_is_minimal_along_roesslers_cascade(c, turns):
    assert flow(ROESSLER, c=c).run([1, 1, 0], patience=10).cycle.turns == turns


@pytest.mark.parametrize("start", [(1, 1), (150, 1)])
def test_a_volterra_orbit_is_a_level_curve(start):
    # x/4 - 3/4 log x + y/2 - log y is conserved, and x is extreme where y = 2.
    level = start[0] / 4 - 0.75 * math.log(start[0]) + start[1] / 2 - math.log(start[1]) - 1 + math.log(2)
    least, most = (-3 * lambertw(-math.exp(-level / 0.75) / 3, branch).real for branch in (0, -1))
    first = flow(VOLTERRA).run(start)
    for run in (first, first.again()):
        assert (run.kind, run.attracting) == (Regime.CYCLE, False)
        assert holds(run.liminf(x), least, 1e-5 * least)
        assert holds(run.limsup(x), most, 1e-5 * most)
        assert holds(run.average(y), 2, 1e-4)


@pytest.mark.parametrize("e", [1, 4.99, 5.01, 6])
def test_a_scavenger_on_a_closed_orbit(e):
    # Averaging z'/z gives mean z = 3 + 2 - e, if that is positive.
    run = flow(f"{VOLTERRA}; z: z*(x + y - e - z)", e=e).run([1, 1, 1], patience=2)
    assert run.kind is Regime.CYCLE
    assert holds(run.average(z), max(5 - e, 0), 1e-5 * (e < 5))
    assert (run.liminf(z).low > 0) == (e < 5)


def test_a_rare_invader_is_not_lost_on_a_cycle():
    run = flow(f"{HOPF}; z: z*(x + 2 - z)", m=1).run([1, 0, 1e-100], patience=3)
    assert holds(run.average(z), 2, 1e-5)


def test_a_pair_of_states_dies_out_on_a_cycle():
    # 2z + w falls at least at the rate 1/2.
    run = flow(f"{HOPF}; z: w/4 - (2 + x)*z; w: z - w", m=1).run([1, 0, 1, 1], patience=2)
    assert (run.kind, run.limsup(z), run.limsup(w)) == (Regime.CYCLE, (0, 0), (0, 0))


@pytest.mark.parametrize("rate", ["-1e-8", "-1e-14", "1e-10"])
def test_a_slow_spiral_is_no_cycle(rate):
    assert flow(f"x: {rate}*x - y; y: x + {rate}*y").run([1, 0]).kind is not Regime.CYCLE


def test_a_heteroclinic_cycle_is_neither_rest_nor_period():
    may_leonard = "x: x*(1 - x - 0.8*y - 1.5*z); y: y*(1 - y - 0.8*z - 1.5*x); z: z*(1 - z - 0.8*x - 1.5*y)"
    run = flow(may_leonard).run([0.1, 0.2, 0.3])
    assert (run.kind, run.limsup(x)) == (Regime.UNSETTLED, None)


def test_a_species_dies_out_beside_chaos():
    run = flow(f"{LORENZ}; w: w*(x/50 - 1)", rho=28).run([1, 1, 20, 1], patience=3)
    assert (run.kind, run.is_bounded(), run.limsup(w)) == (Regime.IRREGULAR, True, (0, 0))
    assert holds(run.average(x * y - 8 * z / 3), 0, 20)  # the derivative of the bounded z
    assert run.doubt
