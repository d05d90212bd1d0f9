"""Plots of systems whose trajectories, branches and signs are known in closed form."""

import dataclasses
import json

import numpy as np
import pytest
import sympy

from symcheck.figures import branches, cascade, sign_map, trajectory
from symcheck.numerics import Flow
from symcheck.plot import GRID, Role, Shape

x, y, z, p = sympy.symbols("x y z p")


def layer(plot, shape, role):
    return next(each for each in plot.layers if (each.shape, each.role) == (shape, role))


def points(plot, shape, role):
    numbers = np.concatenate(layer(plot, shape, role).numbers)
    return plot.x.value(numbers[::2]), plot.y.value(numbers[1::2])


def diagram(states, field, span, nonnegative, shown=x, claimed=(), computed=()):
    (plot,) = branches(states, field, p, {}, span, shown, claimed, computed, nonnegative)
    return plot


def test_logistic_growth_with_a_wrong_limit():
    (plot,) = trajectory([x], Flow([x], [x * (1 - x)], {}).run([0.1]), [0.8])
    t, u = points(plot, Shape.CURVE, Role.SERIES)
    assert u == pytest.approx(1 / (1 + 9 * np.exp(-t)), abs=0.003)
    assert 6 < t[-1] < 15  # within 1% of the limit from t = log(891)
    assert points(plot, Shape.MARK, Role.COMPUTED)[1] == pytest.approx([1], abs=0.002)
    assert points(plot, Shape.MARK, Role.CLAIMED)[1] == pytest.approx([0.8], abs=0.002)


def test_a_circular_cycle_and_a_watched_function():
    square = x**2 + y**2
    run = Flow([x, y], [x - y - x * square, x + y - y * square], {}).run([0.1, 0])
    _, watched, portrait = trajectory([x, y], run, None, [square, x])
    t, u = points(watched, Shape.CURVE, Role.SERIES)
    assert u == pytest.approx(1 / (1 + 99 * np.exp(-2 * t)), abs=0.02)
    assert np.hypot(*points(portrait, Shape.CURVE, Role.COMPUTED)) == pytest.approx(1, abs=0.003)
    assert "period 6.283" in portrait.description


def test_a_blow_up_is_on_a_logarithmic_axis():
    (plot,) = trajectory([x], Flow([x], [x**2], {}).run([0.5]), None)
    t, u = points(plot, Shape.CURVE, Role.SERIES)
    assert plot.y.logarithmic
    assert t == pytest.approx(2 - 1 / u, abs=0.02)
    assert plot.x.value(layer(plot, Shape.THRESHOLD, Role.COMPUTED).numbers[0][0]) == pytest.approx(
        2, abs=0.002
    )


def test_the_portrait_leaves_out_a_state_that_stays_put():
    run = Flow([z, x, y], [1 - z, -x - 3 * y, 3 * x - y], {}).run([1, 1, 0])
    portrait = trajectory([z, x, y], run, None)[-1]
    assert (portrait.x.label, portrait.y.label) == ("x", "y")


def test_chaos_takes_little_room():
    run = Flow([x, y, z], [10 * (y - x), 28 * x - y - x * z, x * y - 8 * z / 3], {}).run([1, 1, 1])
    sizes = [len(json.dumps(dataclasses.asdict(plot))) for plot in trajectory([x, y, z], run, None)]
    assert len(sizes) == 2
    assert max(sizes) < 15_000


def test_an_s_shaped_branch_is_continuous_through_its_folds():
    plot = diagram([x], [p + 3 * x - x**3], (-3, 3), False, claimed=[2.5], computed=[2])
    for role in (Role.STABLE, Role.UNSTABLE):
        v, u = points(plot, Shape.CURVE, role)
        assert v == pytest.approx(u**3 - 3 * u, abs=0.04)
    (middle,) = layer(plot, Shape.CURVE, Role.UNSTABLE).numbers
    outer = layer(plot, Shape.CURVE, Role.STABLE).numbers
    assert len(outer) == 2
    assert sorted(plot.y.value(np.array([middle[1], middle[-1]]))) == pytest.approx([-1, 1], abs=0.02)
    assert all(middle[:2] in (arc[:2], arc[-2:]) or middle[-2:] in (arc[:2], arc[-2:]) for arc in outer)
    assert plot.x.value(layer(plot, Shape.THRESHOLD, Role.CLAIMED).numbers[0][0]) == pytest.approx(
        2.5, abs=0.01
    )


def test_a_closed_branch_is_drawn_once():
    plot = diagram([x], [1 - x**2 - p**2], (-1.2, 1.2), False)
    arcs = [np.reshape(part, (-1, 2)) for each in plot.layers for part in each.numbers]
    length = sum(np.hypot(np.diff(plot.x.value(a[:, 0])), np.diff(plot.y.value(a[:, 1]))).sum() for a in arcs)
    assert length == pytest.approx(2 * np.pi, rel=0.01)


def test_invasion_and_the_paradox_of_enrichment():
    # The predator invades at p = 1, with y = 2 (1 - 1/p), and the Hopf point is at p = 3.
    field = [x * (1 - x / p) - x * y / (1 + x), 2 * x * y / (1 + x) - y]
    plot = diagram([x, y], field, (0.5, 4), True, shown=y)
    v, u = points(plot, Shape.CURVE, Role.STABLE)
    assert u == pytest.approx(np.maximum(2 * (1 - 1 / v), 0), abs=0.01)
    assert (v.min(), v.max()) == pytest.approx((plot.x.low, 3), abs=0.01)
    assert len(layer(plot, Shape.CURVE, Role.UNSTABLE).parts) == 2  # the boundary, and beyond the Hopf point


def test_a_centre_is_neither_stable_nor_unstable():
    plot = diagram([x, y], [x * (1 - p * y), y * (x - 1)], (0.2, 3), True, shown=y)
    v, u = points(plot, Shape.CURVE, Role.NEUTRAL)
    assert v == pytest.approx(1 / u, rel=0.03)
    assert Role.STABLE not in [each.role for each in plot.layers]


@pytest.mark.parametrize("radius", [0.5, 0.001])
def test_a_disc_of_the_wrong_sign_can_be_seen(radius):
    g = (x - 1) ** 2 + (y - 2) ** 2 - p**2
    (plot,) = sign_map(g, [x, y], {x: 1 + radius / 3, y: 2, p: radius}, -1, "g", [1, 2], True)
    cells = layer(plot, Shape.CELLS, Role.WRONG_SIGN).numbers
    share = sum((right - left) * (top - bottom) for left, bottom, right, top in cells) / GRID**2
    assert share > 0.015
    assert plot.setting == f"p = {radius}"
    area = share * (plot.x.high - plot.x.low) * (plot.y.high - plot.y.low)
    assert area == pytest.approx(np.pi * radius**2, rel=0.05)


def test_the_wrong_sign_on_a_line():
    (plot,) = sign_map((x - 1) * (2 - x) / x, [x], {x: 1.5}, 1, "g", None, True)
    ((left, _, right, _),) = layer(plot, Shape.CELLS, Role.WRONG_SIGN).numbers
    assert (plot.x.value(left), plot.x.value(right)) == pytest.approx((1, 2), abs=0.01)


def test_the_maxima_of_a_cycle_grow_as_a_square_root():
    square = x**2 + y**2
    field = [p * x - y - x * square, x + p * y - y * square]
    (plot,) = cascade([x, y], field, p, {}, (0.5, 2), [0.1, 0], [], [])
    columns = layer(plot, Shape.DOTS, Role.SERIES).numbers
    assert len(columns) > 100
    for place, *heights in columns:
        assert plot.y.value(np.array(heights)) == pytest.approx(plot.x.value(place) ** 0.5, abs=0.005)


def test_a_cycle_is_not_the_end_while_a_rare_state_grows():
    """z is felt only after some 40 turns, and then moves the radius from sqrt(p) to sqrt(p + 1)."""
    growth = p + z - x**2 - y**2
    field = [growth * x - y, x + growth * y, z * (1 - z) / 2]
    (plot,) = cascade([x, y, z], field, p, {}, (0.5, 2), [1, 0, 1e-55], [], [])
    for place, *heights in layer(plot, Shape.DOTS, Role.SERIES).numbers:
        assert plot.y.value(np.array(heights)) == pytest.approx((plot.x.value(place) + 1) ** 0.5, abs=0.005)


def test_nothing_to_draw():
    undefined = sympy.log(-1 - x**2 - p**2)
    assert branches([x], [1 + x**2 + p**2], p, {}, (0, 1), None, [], [], False) == []
    assert branches([x], [undefined], p, {}, (0, 1), None, [], [], True) == []
    assert branches([x], [p - x], p, {}, (0, np.inf), None, [], [], True) == []
    assert branches([x], [z - x], p, {}, (0, 1), None, [], [], True) == []
    assert sign_map(-(x**2), [x], {x: 0}, 1, "g", None, False) == []
    assert sign_map(undefined, [x], {x: 1, p: 1}, 1, "g", None, False) == []
    assert sign_map(p, [x], {x: 1, p: 1}, 1, "g", None, False) == []
    assert cascade([x], [p + x**2], p, {}, (1, 2), [1], [], []) == []
