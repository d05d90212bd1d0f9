"""Counts of characteristic roots, against Lambert's W and against polynomial roots."""

import math

import numpy as np
import pytest
from scipy.special import lambertw
from sympy import Rational, S, symbols

from symcheck.algebra.cases import Case
from symcheck.models.delay.criticality import first_lyapunov
from symcheck.models.delay.switches import Switches
from symcheck.models.maps.jury import lie
from symcheck.models.quasi_polynomials import QuasiPolynomial
from symcheck.numerics.characteristic import Characteristic
from symcheck.solver.satisfiability import holds


def roots_of_scalar(a, b, tau):
    """Of s + a + b exp(-s tau)."""
    return np.array([lambertw(-b * tau * math.exp(a * tau), k) / tau - a for k in range(-400, 401)])


@pytest.mark.parametrize("seed", range(25))
def test_both_counts_agree_with_lamberts_function(seed):
    random = np.random.default_rng(seed)
    a, b, tau = (Rational(int(n), 100) for n in (*random.integers(-150, 300, 2), random.integers(1, 2000)))
    roots = roots_of_scalar(float(a), float(b), float(tau))
    sampled = Characteristic(np.array([[1, a], [0, b]], dtype=float), np.array([0, tau], dtype=float))
    exact = Switches(QuasiPolynomial.of(((-a,),), [(tau, ((-b,),))]), ((-a - b,),))
    assert sampled.unstable == exact.unstable_at(Case({})) == (roots.real > 0).sum()
    assert sampled.rightmost()[0].real == pytest.approx(roots.real.max(), abs=1e-7)


@pytest.mark.parametrize("seed", range(10))
def test_roots_in_a_sector(seed):
    random = np.random.default_rng(seed)
    p, angle = np.array([1, *random.normal(size=6)]), random.uniform(0.1, math.pi / 2)
    assert Characteristic(p[None], np.zeros(1), angle).unstable == (abs(np.angle(np.roots(p))) < angle).sum()


def test_a_root_on_the_axis_is_not_counted_either_way():
    assert Characteristic(np.array([[1.0, 0], [0, 1]]), np.array([0, math.pi / 2])).unstable is None


def test_wrights_equation_has_its_known_lyapunov_coefficient():
    """For x' = -x(t - pi/2)(1 + x), Re c1 = 2 (2 - 3 pi)/(5 (4 + pi^2))."""
    x, y, tau = symbols("x y tau")
    found = first_lyapunov((-y * (1 + x),), (x, y), (S.Zero, tau), {x: 0, y: 0, tau: math.pi / 2}, 1.0)
    assert found.middle == pytest.approx(2 * (2 - 3 * math.pi) / (5 * (4 + math.pi**2)))


@pytest.mark.parametrize("n", range(1, 6))
def test_jurys_conditions_agree_with_the_moduli(n):
    random = np.random.default_rng(n)
    for scale in np.geomspace(0.2, 6, 12):
        M = np.round(random.normal(size=(n, n)) * scale * 50 / n**0.5).astype(int) * 2 + 1
        block, gaps = (
            tuple(tuple(Rational(int(a), 101) for a in row) for row in M),
            abs(np.linalg.eigvals(M / 101)) - 1,
        )
        for side in (1, -1):
            assert holds(lie(block, side, every=True), Case({})).value == all(side * gaps > 0)
            assert holds(lie(block, side, every=False), Case({})).value == any(side * gaps > 0)
