"""The verifier alone on the kinds of model other than ODEs, with answers worked out by hand."""

import json
from fractions import Fraction

import pytest
from mpmath import lambertw

from symcheck.claimfile import loads
from symcheck.finding import Lemma
from symcheck.verify.proofs.certificates import check_certificate
from symcheck.verify.quasipolynomials import Quasipolynomial
from symcheck.verify.samples import check_samples
from symcheck.verify.witnesses import Status, bounded, check

ROTATION = {"x": "p*x - y", "y": "x + p*y"}  # the eigenvalues are p + i and p - i
SCHNAKENBERG = {"u": "1/10 - u + u^2*v", "v": "9/10 - u^2*v"}  # det(J - qD) = d q^2 - (4d/5 - 1) q + 1
MAP, REAL, DELAY = {"time": "discrete"}, {"states": "real"}, {"delays": ["tau"]}
MODELS = {
    # 1 - 1/r has the multiplier 2 - r. The 2-cycle lasts from r = 3 to 1 + sqrt(6).
    "logistic": ({"x": "r*x*(1 - x)"}, "r", MAP),
    "ricker": ({"x": "x*exp(r*(1 - x))"}, "r", MAP),  # 1 has the multiplier 1 - r
    "harvest": ({"x": "x + x*(1 - x) - h"}, "h", MAP),
    "halving": ({"x": "x/2 + c"}, "c", MAP),
    # At r = 1 the second iterate is x - 2(1 + c) x^3 + ...
    "cubic": ({"x": "-r*x + x^2 + c*x^3"}, "r c", MAP | REAL),
    "odd": ({"x": "r*x - x^3"}, "r", MAP | REAL),
    "diagonal": ({"x": "a*x", "y": "-b*y"}, "a b", MAP | REAL),
    "lagged": ({"x": "r*x*(1 - y)", "y": "x"}, "r", MAP),  # s^2 - s + r - 1 at the interior point
    "quarter": ({"x": "-r*y + x^3", "y": "r*x"}, "r", MAP | REAL),  # the multipliers are ir and -ir
    "spiral": (ROTATION, "p alpha", {"order": "alpha"} | REAL),
    "drain": ({"x": "a - 1 - x"}, "a", {"order": 0.5}),
    "hutchinson": ({"x": "r*x*(1 - x(t - tau))"}, "r", DELAY),  # s + r exp(-s tau) at 1
    # At tau = pi/2 the first Lyapunov coefficient has the sign of Re 3c/(1 + i pi/2).
    "stiffening": ({"x": "-x(t - tau) + c*x^3"}, "c", DELAY | REAL),
    "damped": ({"x": "-a*x - b*x(t - tau)"}, "a b", DELAY | REAL),
    "twice": ({"x": "-y(t - tau)", "y": "x(t - 2*tau) - 2*y"}, "", DELAY | REAL),
    "fading": ({"x": "-b*exp(-tau)*x(t - tau)"}, "b", DELAY | REAL),  # critical where b tau exp(-tau) = pi/2
    "maturing": ({"x": "b*exp(-tau)*x(t - tau) - x^2"}, "b", DELAY),
    "culled": ({"x": "x(t - tau) - h*x(t - sigma)"}, "h", {"delays": ["tau", "sigma"]}),
    "line": (SCHNAKENBERG, "d", {"diffusion": {"u": 1, "v": "d"}}),
    "interval": (SCHNAKENBERG, "d L", {"diffusion": {"u": 1, "v": "d"}, "length": "L"}),
    # det(J - qD) = (1 + q)^2 - c q
    "crossed": ({"u": "-u - v", "v": "-v"}, "c", {"diffusion": [[1, 0], ["c", 1]]} | REAL),
    "apart": ({"x": "a - x", "y": "-y"}, "a", {"noise": {"x": "x", "y": "y"}}),
    "shared": ({"x": "(a - 1)*x", "y": "-y"}, "a", {"noise": [["x"], ["y"]]}),
}
LINE, PLANE = {"points": {"P": {"solve": "xs"}}}, {"points": {"P": {"solve": "(xs, ys)"}}}
SYMBOL = {"symbols": {"s": "real"}}


def question(model, claim, keys):
    equations, parameters, kind = MODELS[model]
    text = {
        "symcheck": 1,
        "model": {"equations": equations, "parameters": parameters.split(), **kind},
        "claims": [{"id": "c", "claim": claim, **keys}],
    }
    return loads(json.dumps(text)).claims[0].question


def values(**numbers):
    return {"values": numbers}


def against(model, claim, keys, witness):
    texts = dict(pair.split("=") for pair in witness.split())
    return bounded(10**6, lambda: check(question(model, claim, keys), texts, contradicted=True, exact=True))


def sampled(model, claim, keys):
    return bounded(10**5, lambda: check_samples(question(model, claim, keys), [], 0))


# The model, the claim, its other keys, a witness against it, and a change that spoils the witness.
WITNESSES = [
    ("logistic", "equilibrium([1/2])", {}, "r=3", "r=2"),
    ("logistic", "stable([1 - 1/r])", {}, "r=7/2", "r=5/2"),
    ("logistic", "stable(P)", LINE, "r=4 xs=3/4", "xs=1"),
    ("logistic", "unstable([0])", {}, "r=1/2", "r=2"),
    ("logistic", "stable([[r - 3]])", {}, "r=7/2", "r=1"),  # a matrix keeps its meaning
    ("logistic", "next(next(x)) <= x", {}, "r=2 x=1/4", "x=3/4"),
    ("logistic", "characteristic([0], s) == s - 2", SYMBOL, "r=3 s=1", "r=2"),
    ("logistic", "total_diff(xs, r) == 1/4", LINE, "r=4 xs=3/4", "r=2 xs=1/2"),
    ("logistic", "invariant(0 <= x <= 1)", {}, "r=5 x=1/2", "x=2"),
    ("logistic", "lyapunov((x - 1 + 1/r)^2, [1 - 1/r])", {}, "r=4 x=7/10", "r=2"),
    ("logistic", "globally_stable([1 - 1/r])", {}, "r=4 x=1/2", "r=1/2"),
    ("logistic", "periodic(4)", {"start": [0.3]}, "r=16/5", "r=7/2"),
    ("logistic", "period() == 2", {"start": [0.3]}, "r=3.835", "r=16/5"),
    ("logistic", "at_time(x, 2) == 15/32", {"start": [0.25]}, "r=3", "r=2"),
    ("halving", "always(x <= 1)", {}, "c=1 x=1/3", "c=1/4"),
    ("halving", "always(x <= x(0)/2^time() + 1)", {}, "c=1 x=1/2", "c=1/4"),
    ("diagonal", "saddle((0, 0))", {}, "a=2 b=3", "a=1/2"),
    ("diagonal", "source((0, 0))", {}, "a=2 b=1/2", "b=2"),
    ("cubic", "subcritical_flip([0], r == 1)", {}, "c=1", "c=-2"),
    ("spiral", "stable((0, 0))", {}, "p=1 alpha=3/5", "alpha=2/5"),
    ("spiral", "unstable((0, 0))", {}, "p=1 alpha=2/5", "alpha=3/5"),
    ("spiral", "stable((0, 0))", {}, "p=1 alpha=1", "alpha=3/2"),
    ("spiral", "critical_order((0, 0)) > 0.4", {}, "p=2 alpha=1", "p=1"),
    ("spiral", "hopf((0, 0), alpha ~= 0.50)", {}, "p=2", "p=101/100"),
    ("hutchinson", "stable([1])", {}, "r=2 tau=0.79", "tau=0.78"),
    ("hutchinson", "unstable([1])", {}, "r=2 tau=0", "tau=40"),
    ("hutchinson", "characteristic([1], s) == s + r", SYMBOL, "r=1 tau=1 s=1", "tau=0"),
    ("hutchinson", "critical_delay([1], tau) ~= 1.571", {}, "r=2", "r=1"),
    ("hutchinson", "hopf(P, tau ~= 7.854)", LINE, "r=2", "r=1"),  # the second pair, at 5 pi/2
    ("damped", "critical_delay([0], tau) > 0", {}, "a=2 b=1", "b=3"),
    ("damped", "stable([0])", {}, "a=1 b=2 tau=1.21", "tau=1.2"),  # 2 pi/(3 sqrt(3)) = 1.2092
    ("line", "stable((1, 9/10))", {}, "d=8.57", "d=8.56"),  # (35 + 15 sqrt(5))/8 = 8.5676
    ("line", "turing((1, 9/10))", {}, "d=1/10", "d=10"),
    ("line", "det(dispersion((1, 9/10), s)) > 0", SYMBOL, "d=10 s=0.21", "s=0.19"),
    ("interval", "turing((1, 9/10))", {}, "d=10 L=8", "L=10"),  # the band is 0.2 < q < 0.5
    ("interval", "stable((1, 9/10))", {}, "d=10 L=4.5", "L=4.4"),
    ("crossed", "stable((0, 0))", {}, "c=5", "c=3"),
    ("apart", "generator(log(x)) < 0", {}, "a=8/5 x=1 y=1", "a=7/5"),
    ("shared", "stable((0, 0))", {}, "a=5/4", "a=3/4"),
]


@pytest.mark.parametrize(("model", "claim", "keys", "witness", "change"), WITNESSES)
def test_a_witness_is_verified_and_a_spoilt_one_is_not(model, claim, keys, witness, change):
    assert (found := against(model, claim, keys, witness)).status is Status.VERIFIED, found.why
    found = against(model, claim, keys, f"{witness} {change}")
    # An orbit that has stayed inside so far may leave later.
    assert found.status is (Status.UNCHECKED if "always" in claim else Status.FAILED), found.why


# The model, a true claim, a false one, and their other keys.
PAIRS = [
    ("logistic", "only_equilibria([0], P)", "only_equilibria([0])", LINE),
    ("logistic", "transcritical([0], r == 1)", "flip([0], r == 1)", {}),
    ("logistic", "supercritical_flip(P, r == 3)", "subcritical_flip(P, r == 3)", LINE),
    ("logistic", "flip(P, r ~= 3.00)", "flip(P, r ~= 3.02)", LINE),
    ("logistic", "converges([1/2])", "chaotic()", {"start": [0.1], **values(r=2)}),
    ("logistic", "limit(x) ~= 0.600", "periodic()", {"start": [0.1], **values(r=2.5)}),
    ("logistic", "r <= 4 implies invariant(0 <= x <= 1)", "nonnegative()", {}),
    ("ricker", "supercritical_flip(P, r == 2)", "flip(P, r == 3)", LINE),
    ("halving", "nonnegative()", "invariant(x <= 1)", {}),
    ("harvest", "saddle_node(P, h ~= 0.25)", "saddle_node(P, h ~= 0.27)", LINE),
    ("odd", "pitchfork([0], r == 1)", "transcritical([0], r == 1)", {}),
    ("cubic", "supercritical_flip([0], r == 1)", "subcritical_flip([0], r == 1)", values(c=-0.9)),
    ("cubic", "subcritical_flip([0], r == 1)", "supercritical_flip([0], r == 1)", values(c=-1.1)),
    ("lagged", "supercritical_neimark_sacker(P, r == 2)", "subcritical_neimark_sacker(P, r == 2)", PLANE),
    ("lagged", "neimark_sacker(P, r ~= 2.0)", "neimark_sacker(P, r ~= 2.2)", PLANE),
    ("spiral", "critical_order((0, 0)) == 2*atan(1/p)/pi", "critical_order((0, 0)) > 1", {}),
    ("spiral", "hopf((0, 0), p == 1)", "hopf((0, 0), p == 2)", values(alpha=0.5)),
    ("drain", "a >= 1 implies nonnegative()", "nonnegative()", {}),
    ("hutchinson", "critical_delay([1], tau) == pi/(2*r)", "critical_delay([1], tau) == pi/r", {}),
    ("hutchinson", "supercritical_hopf([1], tau == pi/(2*r))", "subcritical_hopf([1], tau == pi/(2*r))", {}),
    ("hutchinson", "hopf([1], r == pi/2)", "hopf([1], r == 2)", values(tau=1)),
    ("stiffening", "subcritical_hopf([0], tau ~= 1.57)", "supercritical_hopf([0], tau ~= 1.57)", {}),
    ("twice", "characteristic((0, 0), s) == s^2 + 2*s + exp(-3*s*tau)", "stable((0, 0))", SYMBOL),
    # There w^2 = sqrt(5) - 2, and 3 w tau = atan(2/w).
    ("twice", "critical_delay((0, 0), tau) ~= 0.9142", "critical_delay((0, 0), tau) ~= 2.743", {}),
    ("fading", "hopf([0], tau ~= 0.1899)", "hopf([0], tau ~= 0.1571)", values(b=10)),
    ("culled", "nonnegative()", "h < 0", {"given": "h < 1 and sigma == tau"}),
    ("apart", "generator(x*y) == a*y - 2*x*y", "generator(x*y) == a*y - x*y", {}),
    ("shared", "generator(x*y) == (a - 1)*x*y", "generator(x*y) == (a - 2)*x*y", {}),
]


@pytest.mark.parametrize(("model", "true", "false", "keys"), PAIRS)
def test_its_own_cases_tell_a_true_claim_from_a_false_one(model, true, false, keys):
    assert (found := sampled(model, true, keys)).status is Status.VERIFIED, found.why
    assert (found := sampled(model, false, keys)).status is Status.FAILED, found.why


@pytest.mark.parametrize(
    ("model", "claim", "keys", "witness"),
    [
        ("culled", "nonnegative()", {}, "h=1/1000 tau=1 sigma=2 x=0"),  # a constant past would not do
        ("fading", "critical_delay([0], tau) > 0.19", {}, "b=10"),
        ("fading", "critical_delay([0], tau) > 0", {}, "b=4"),  # 4/e is below pi/2
        ("maturing", "unstable(P)", LINE, "b=2 tau=1"),
        ("logistic", "nonnegative()", {}, "r=5 x=1/2"),  # at the second step
    ],
)
def test_it_finds_what_a_witness_leaves_out(model, claim, keys, witness):
    assert (found := against(model, claim, keys, witness)).status is Status.VERIFIED, found.why


@pytest.mark.parametrize(
    ("model", "claim", "keys", "witness"),
    [
        ("logistic", "stable([1 - 1/r])", {}, "r=3"),
        ("logistic", "chaotic()", {"start": [0.3]}, "r=4"),
        ("quarter", "neimark_sacker((0, 0), r == 1)", {}, "r=1"),
        ("diagonal", "flip((0, 0), b == 1)", {}, "a=1"),
        ("spiral", "stable((0, 0))", {}, "p=1 alpha=1/2"),
        ("drain", "converges([1])", {"start": [2]}, "a=2"),
        ("hutchinson", "stable([1])", {}, "r=1 tau=pi/2"),
        ("hutchinson", "periodic()", {"start": [2]}, "r=1 tau=2"),
        ("hutchinson", "nonnegative()", {}, "r=1 tau=2 x=1"),
        ("crossed", "stable((0, 0))", {}, "c=4"),
    ],
)
def test_the_edge_of_stability_and_simulations_are_not_judged(model, claim, keys, witness):
    assert (found := against(model, claim, keys, witness)).status is Status.UNCHECKED, found.why
    assert "could not take it" not in found.why


def test_a_certificate_is_not_read_as_one_about_an_ode():
    lemma = Lemma("nagumo", {"walls": ("x",)})
    assert check_certificate(question("halving", "nonnegative()", {}), [lemma], "").status is Status.UNCHECKED


@pytest.mark.parametrize("gain", [2, 9, 50])
def test_collocation_finds_every_root_to_the_right(gain):
    """The roots of s + gain exp(-s) are the values of Lambert's function at -gain."""
    exact = [root for k in range(-20, 20) if (root := complex(lambertw(-gain, k))).real > 0]
    equation = Quasipolynomial([[Fraction(0)]], {Fraction(1): [[Fraction(-gain)]]})
    found = [complex(root) for root in equation.roots() if root.real > 0]
    assert sorted(found, key=lambda s: s.imag) == pytest.approx(exact)
