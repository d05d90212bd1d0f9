import math

import pytest
from flows import ROESSLER, flow, term

from symcheck.numerics import Estimate
from symcheck.numerics.period_doubling import FlowCascade
from symcheck.numerics.stepping import Effort

START = [1.1, 0, 0.1]


def twisted(rate):
    """The unit circle, with a plane across it that turns half round: a multiplier is -exp(2 pi rate)."""
    u, a = "((x^2 + y^2 - 1)/2)", f"({rate} - 1/4 - 4*(((x^2 + y^2 - 1)/2)^2 + z^2))"
    radial = f"({a}*{u} - z/2 + (x*{u} + y*z)/4)"
    return flow(f"x: -y + x*{radial}; y: x + y*{radial}; z: {a}*z + {u}/2 + (y*{u} - x*z)/4", p=0)


def cascade(system, name, value, allowed, budget=300_000):
    return FlowCascade(system, term(name), Estimate.around(value, allowed), Effort(budget))


@pytest.mark.parametrize("first", [1, 1.6])
def test_a_doubling_is_found_from_either_side(first):
    found = cascade(twisted("(p^2 - 2)/10"), "p", 1.414, 0.001)
    found.from_start(START, first)
    assert abs(found.hit.parameter - math.sqrt(2)) <= found.hit.error < 1e-6
    assert found.hit.orbit.period == pytest.approx(2 * math.pi)


@pytest.mark.parametrize(("half", "claimed"), [("1/2", 2.1), ("1/10", 2.02), ("1/2", 2.7)])
def test_a_doubling_that_is_undone(half, claimed):
    found = cascade(twisted(f"(({half})^2 - (p - 2)^2)/10"), "p", claimed, 0.01)
    found.from_start(START, 1)
    assert not found.hit
    assert not found.doubts
    assert found.nearest.parameter == pytest.approx(2 + float(term(half)), abs=1e-6)


def test_a_multiplier_that_turns_back_short_of_minus_one():
    found = cascade(twisted("-1/100 - (p - 2)^2/10"), "p", 2, 0.1)
    found.from_start(START, 1)
    assert found.passages[0].multipliers.real.min() == pytest.approx(-math.exp(-math.pi / 50), abs=0.01)
    assert not found.doublings
    assert not found.doubts


def test_the_roessler_cascade_accumulates():
    found = cascade(flow(ROESSLER, c=0), "c", 4.3, 0.001, 600_000)
    found.from_start([1, 1, 0], 2.5)
    first, second, third, *_ = sorted(d.parameter for d in found.doublings)
    # The published values for a = b = 0.2, where chaos sets in near c = 4.20.
    assert (first, second, third) == pytest.approx((2.832, 3.837, 4.124), abs=1e-3)
    assert found.accumulations == pytest.approx([4.2], abs=0.01)
    assert not found.hit
    assert not found.doubts


def test_a_branch_is_picked_up_at_a_hopf_point():
    # The cycle has radius sqrt(p). In a frame that turns at half its speed, (z, w) grows at sqrt(p) - 1/2.
    plane = "x: p*x - y - x*(x^2 + y^2); y: x + p*y - y*(x^2 + y^2)"
    found = cascade(
        flow(plane + "; z: -z/2 - w/2 + x*z + y*w; w: z/2 - w/2 + y*z - x*w", p=0), "p", 0.25, 0.01
    )
    found.from_hopf([(0, [0, 0, 0, 0])])
    assert found.hit.parameter == pytest.approx(0.25, abs=1e-7)


def test_running_out_of_work_leaves_a_doubt():
    found = cascade(twisted("(p - 9)/100"), "p", 9, 0.01, budget=1000)
    found.from_start(START, 1)
    assert not found.hit
    assert "ran out" in found.doubts[0]
