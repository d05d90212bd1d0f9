"""Expected values are textbook results: May's map, Hutchinson's equation, the Brusselator and others."""

import math
import re

import pytest

from symcheck.claimfile import loads
from symcheck.derive import derive
from symcheck.report.latex import as_latex
from symcheck.report.passages import as_text
from symcheck.report.passages_html import as_html

BRUSSELATOR = "equations: {u: a - (b + 1)*u + u^2*v, v: b*u - u^2*v}"
MODELS = {
    "logistic": "time: discrete, equations: {x: r*x*(1 - x)}, parameters: [r]",
    "lagging": "time: discrete, equations: {x: r*x*(1 - y), y: x}, parameters: [r]",
    "spiral": "order: q, equations: {x: x - y, y: x + y}, parameters: [q], states: real",
    "hutchinson": "delays: [tau], equations: {x: r*x*(1 - x(t - tau))}, parameters: [r]",
    "brusselator": BRUSSELATOR + ", diffusion: {u: 1, v: d}, parameters: [a, b, d]",
    "noisy": "equations: {x: r*x*(1 - x)}, noise: {x: g*x}, parameters: [r, g]",
}


def passages(name, values=""):
    return list(
        derive(
            loads(f"symcheck: 1\nmodel: {{{MODELS[name]}}}\n" + (values and f"values: {{v: {{{values}}}}}"))
        )
    )


def analysis(name, values=""):
    return as_text(passages(name, values))


def test_the_logistic_map_flips_at_three():
    text = analysis("logistic", "r: 3.2")
    assert re.search(r"flip bifurcation, at:\s+r == 3\n", text)
    assert "x == 11/16: unstable" in text


def test_the_delayed_logistic_map_circles_at_two():
    assert re.search(r"Neimark-Sacker.*\s+r == 2\n", analysis("lagging"))


@pytest.mark.parametrize(("order", "verdict"), [(0.4, ": stable"), (0.6, ": unstable")])
def test_eigenvalues_at_45_degrees_are_stable_below_the_order_one_half(order, verdict):
    text = analysis("spiral", f"q: {order}")
    assert "(0, 0)" + verdict in text
    assert "cos(pi*q/2)" in text
    assert "unstable wherever" not in text


@pytest.mark.parametrize(("tau", "verdict"), [(0.7, "stable"), (0.8, "unstable")])
def test_hutchinsons_critical_delay(tau, verdict):
    text = analysis("hutchinson", f"r: 2, tau: {tau}")
    assert "F1 == -r^2" in text
    assert f"x == 1: {verdict}" in text
    assert float(re.search(r"tau ~= ([\d.]+\d)", text)[1]) == pytest.approx(math.pi / 4, abs=1e-6)


@pytest.mark.parametrize(("b", "verdict"), [(3.9, "stable"), (4.1, "unstable")])
def test_the_brusselator_patterns_beyond_its_threshold(b, verdict):
    """That is (1 + a/sqrt(d))^2 = 4."""
    text = analysis("brusselator", f"a: 3, d: 9, b: {b}")
    assert "h0 == a^2" in text
    assert "h1^2 > 4*h0*h2" in text
    assert f"): {verdict}" in text


def test_noise_lowers_the_growth_of_the_logarithm():
    text = analysis("noisy", "r: 1, g: 2")
    formula = re.search(r"generator\(log\(x\)\) == (.*)", text)[1]
    assert formula in ("r*(1 - x) - g^2/2", "-g^2/2 + r*(1 - x)")
    assert "x == 1: without noise, stable" in text


@pytest.mark.parametrize("name", MODELS)
def test_nothing_is_said_that_holds_for_odes_alone(name):
    found = passages(name)
    assert not re.search("Hopf|bounded|left out", as_text(found))
    assert as_latex(found)
    assert "<code" not in as_html(found)
