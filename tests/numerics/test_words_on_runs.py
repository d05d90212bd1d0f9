"""The words about one trajectory, for maps and for delays."""

import pytest

from symcheck.claimfile import loads
from symcheck.engine.decision import decide

PAPER = """
symcheck: 1
models:
  logistic: {time: discrete, equations: {x: r*x*(1 - x)}, parameters: [r]}
  ricker: {time: discrete, equations: {x: x*exp(r*(1 - x/500))}, parameters: [r]}
  delayed: {time: discrete, equations: {x: r*x*(1 - y), y: x}, parameters: [r]}
  henon: {time: discrete, equations: {x: 1 - a*x^2 + y, y: 0.3*x}, parameters: [a], states: real}
  simplex:  # x + y = 1 is invariant, and repels
    time: discrete
    equations: {x: x*(2*x + 2*y - 1)*(1 + y/2), y: y*(2*x + 2*y - 1)*(1 - x/2)}
  blood: {delays: [tau], equations: {x: 0.2*x(t - tau)/(1 + x(t - tau)^10) - 0.1*x}}
claims:
  - id: only
"""
ON_THE_CURVE = "model: delayed; values: {r: 2.1}; start: (0.4, 0.4)"


def finding(keys):
    (claim,) = loads(PAPER + "".join(f"    {key}\n" for key in keys.split("; "))).claims
    return list(decide(claim.question, 0))[-1]


# Henon's map doubles at 3 (1 - b)^2/4 and at (1 - b)^2 + (1 + b)^2/4. The others are classical.
@pytest.mark.parametrize(
    ("keys", "verdict"),
    [
        ("claim: period_doubling(r == 3); start: (0.3)", "confirmed"),
        ("claim: period_doubling(r == 1 + sqrt(6))", "confirmed"),
        ("claim: period_doubling(r ~= 3.5644); start: (0.3)", "confirmed"),
        ("claim: period_doubling(r ~= 3.8415); start: (0.3)", "confirmed"),
        ("claim: period_doubling(r ~= 3.9000); start: (0.3)", "undecided"),
        ("claim: period_doubling(r ~= 2.526); model: ricker", "confirmed"),
        ("claim: period_doubling(a ~= 0.9125); model: henon", "confirmed"),
        ("claim: period_doubling(r == 2); model: delayed; start: (0.4, 0.4)", "contradicted"),
        (f"claim: periodic(6); {ON_THE_CURVE}", "contradicted"),
        (f"claim: periodic(); {ON_THE_CURVE}", "undecided"),
        (f"claim: lyapunov_exponent() > 0; {ON_THE_CURVE}", "contradicted"),
        ("claim: chaotic(); values: {r: 4}; start: (0.3)", "confirmed"),
        ("claim: periodic(); values: {r: 3.9}; start: (0.3)", "contradicted"),
        ("claim: period() == 3; values: {r: 3.83}; start: (0.3)", "confirmed"),
        ("claim: periodic(2); given: 3.01 < r < 3.44 and 0 < x < 1", "confirmed"),
        ("claim: always(x > 0.0000001); values: {r: 1}; start: (0.3)", "contradicted"),
        ("claim: always(x > 0); values: {r: 1}; start: (0.3)", "confirmed"),
        ("claim: x(2) ~= 0.5376; values: {r: 4}; start: (0.3)", "confirmed"),
        ("claim: converges((1, 0)); model: simplex; start: (0.3, 0.7)", "undecided"),
        ("claim: periodic(2); model: blood; values: {tau: 14}; start: [0.5]", "confirmed"),
        ("claim: periodic(); model: blood; values: {tau: 17}; start: [0.5]", "contradicted"),
    ],
)
def test_verdicts(keys, verdict):
    found = finding(keys if "model" in keys else f"{keys}; model: logistic")
    assert found.verdict == verdict, found.reason


@pytest.mark.parametrize(
    ("keys", "right"),
    [
        ("claim: period_doubling(r ~= 3.42); model: logistic; start: (0.3)", 3.4494897),
        ("claim: period_doubling(r ~= 3.51); model: logistic", 3.5440904),
        ("claim: period_doubling(r ~= 1.5); model: logistic; start: (0.3)", 3),
        ("claim: period_doubling(a ~= 0.40); model: henon; start: (0, 0)", 0.3675),
    ],
)
def test_a_wrong_doubling_comes_with_the_right_one(keys, right):
    found = finding(keys)
    assert found.verdict == "contradicted", found.reason
    assert float(found.derived) == pytest.approx(right, abs=1e-6)
