"""What a run's equations say of it: whether it may have met a singularity, and whether it can be chaotic."""

import numpy as np
import pytest
from flows import LORENZ, VAN_DER_POL, equations, flow

from symcheck.numerics import Regime
from symcheck.numerics.lyapunov_exponents import Stretching
from symcheck.numerics.maps import Orbit
from symcheck.numerics.omega_limit import Ending, Fate
from symcheck.numerics.path import Path
from symcheck.numerics.runs import Run
from symcheck.numerics.stepping import Effort


def path_through(states):
    return Path(np.minimum(np.arange(float(len(states))), 1), states, np.log(np.abs(states)))


class Stopped(Run):
    """A run of one step that has not settled."""

    steps = 1

    def __init__(self, text, end, cut_short=True):
        ending = Ending(Regime.UNSETTLED, (Fate.UNKNOWN,), cut_short=cut_short)
        super().__init__(
            flow(text, k=2.0).system, [1], 1, False, path_through(np.array([[1.0], [end]])), ending
        )

    def restarted(self, start, second_opinion=False):
        return self


@pytest.mark.parametrize(
    ("text", "end", "broke_down"),
    [
        ("x: -k/x", 1e-9, True),
        ("x: 1/(k - x)", 1.999, True),
        ("x: -sqrt(x - 1/2)", 0.501, True),
        ("x: -1/(k + x)", -1.999, True),  # the constant is no help to a negative state
        ("x: -x/(k + x)", 1e-9, False),  # the denominator is at least k
        ("x: -x/k", 1e-9, False),  # it holds no state
        ("x: k*x^2", 1e3, False),
        ("x: k*x^2", 1e100, True),  # by overflow
    ],
)
def test_a_run_that_is_cut_short_broke_down_only_where_the_equations_may_fail(text, end, broke_down):
    assert Stopped(text, end).broke_down is broke_down


def test_a_run_that_only_used_up_its_steps_did_not_break_down():
    assert not Stopped("x: -k/x", 1e-9, cut_short=False).broke_down


def test_an_orbit_breaks_down_where_its_root_is_not_real():
    # 4, 1, 0, -1
    assert Orbit(*equations("x: sqrt(x) - 1"), {}, [4], 1).broke_down


@pytest.mark.parametrize(
    ("text", "dying", "is_planar"),
    [
        (VAN_DER_POL, "", True),
        (f"{VAN_DER_POL}; z: x - z", "", True),  # z only follows
        (LORENZ, "", False),
        ("x: y; y: z; z: -x - y - z", "", False),  # a ring, in which no two act directly on each other
        ("x: y; y: u - x; u: v; v: -2*u", "", False),  # one oscillator drives another
        ("x: y; y: z - x; z: z*(x - 1)", "", False),
        ("x: y; y: z - x; z: z*(x - 1)", "z", True),
    ],
)
def test_a_motion_is_planar_if_at_most_two_living_states_act_on_each_other(text, dying, is_planar):
    system = flow(text, mu=1.0, rho=28.0).system
    path = path_through(2 + np.sin(np.arange(400.0)[:, None] / 4 + np.arange(system.size)))
    fates = tuple(Fate.DIES if x.name == dying else Fate.RECURS for x in system.states)
    assert Stretching.of(system, path, Ending(Regime.IRREGULAR, fates), Effort(1)).is_planar is is_planar
