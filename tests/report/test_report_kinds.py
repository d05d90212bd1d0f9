"""Models that are no ODEs, in the report, the letter, the readback and the scripts."""

import json
import math
import re
import runpy

import pytest

from symcheck.claimfile import loads
from symcheck.finding import Basis, Finding, Verdict
from symcheck.report import render_html
from symcheck.report.checklist import render_checklist, render_letter
from symcheck.report.readback import read_back
from symcheck.report.scripts import script
from symcheck.report.topics import missing_topics
from symcheck.results import Audit, Result

# At the origin, the Jacobian of the linear models has the eigenvalues 1 ± i, or -1/2 ± i√3/2.
MODELS = {
    "map": {"time": "discrete", "equations": {"x": "r*x*(1 - x)"}},
    "fractional": {"order": "r", "equations": {"x": "x - y", "y": "x + y"}},
    "delay": {"delays": ["tau"], "equations": {"x": "r*x*(1 - x(t - tau))"}},
    "diffusion": {"diffusion": {"x": 1, "y": "r"}, "equations": {"x": "x - y", "y": "3*x - 2*y"}},
    "interval": {"diffusion": {"y": "r"}, "length": "pi", "equations": {"x": "x - y", "y": "3*x - 2*y"}},
    "noise": {"noise": [["-r*x*y"], ["r*x*y"]], "equations": {"x": "-x", "y": "x - y"}},
}
FALSE = Finding(Verdict.CONTRADICTED, "It fails.", Basis.EXACT)


def paper(kind, claim, **keys):
    model = {**MODELS[kind], "parameters": ["r"]}
    return loads(json.dumps({"symcheck": 1, "model": model, "claims": [{"id": "c", "claim": claim, **keys}]}))


def audit(kind, claim, **keys):
    made = paper(kind, claim, **keys)
    return Audit(made, (Result(made.claims[0], FALSE),), seed=0, version="1")


def visible(html):
    return re.sub(r"<[^>]*>|&#x2062;", "", html)


def code(kind, claim, witness, **keys):
    values = dict(pair.split("=") for pair in witness.split())
    finding = Finding(Verdict.CONTRADICTED, "It fails.", Basis.EXACT, witness=values)
    return script(paper(kind, claim, **keys).claims[0].question, finding)


@pytest.fixture
def printed(tmp_path, capsys):
    def run(*arguments, **keys):
        (tmp_path / "shown.py").write_text(code(*arguments, **keys))
        runpy.run_path(str(tmp_path / "shown.py"))
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("kind", "plain", "typeset", "setting"),
    [
        ("map", "x_{n+1} = r*x_n*(1 - x_n)", "xn+1=rxn(1−xn)", "Time is discrete"),
        ("fractional", "D^r y = x + y", "Dry=x+y", "Caputo"),
        ("delay", "dx/dt = r*x*(1 - x(t - tau))", "dxdt=rx(1−x(t−τ))", "constant history"),
        ("diffusion", "dx/dt = x - y + Laplacian(x)", "∂y∂t=3x−2y+rΔy", "unbounded space"),
        ("interval", "dx/dt = x - y\n", "∂x∂t=x−y\n", "no flux"),
        ("noise", "dy = (x - y)*dt + r*x*y*dW", "dx=−xdt−rxydW", "one Wiener process"),
    ],
)
def test_a_model_is_shown_as_a_paper_would(kind, plain, typeset, setting):
    made = audit(kind, "r > 0")
    page = visible(render_html(made))
    assert plain in read_back(made.paper)
    assert typeset in page
    assert all(setting in text for text in (page, read_back(made.paper), render_letter(made)))


@pytest.mark.parametrize(
    ("kind", "claim", "said"),
    [
        ("map", "periodic(4)", "Every positive orbit settles on a cycle of least period 4"),
        ("map", "equilibrium(0)", "0 is a fixed point"),
        ("map", "stable(2*jacobian(0))", "is a Hurwitz matrix"),
        ("delay", "eigenvalue(1, -r)", "without lags"),
        ("diffusion", "not stable((0, 0))", "(0, 0) is not stable in every spatial mode"),
        ("noise", "unstable((0, 0))", "(0, 0) is unstable without noise"),
    ],
)
def test_phrases_suit_the_kind(kind, claim, said):
    assert said in read_back(paper(kind, claim))


@pytest.mark.parametrize(
    ("kind", "claim", "said"),
    [
        ("fractional", "dot(x^2) < 0", "an upper bound on that of a convex one"),
        ("diffusion", "r0((0, 0), x, x) > 1", "the reaction terms alone"),
        ("noise", "dot(x) < 0", "the ODE without noise"),
        ("noise", "stable((0, 0))", "the ODE without noise"),
    ],
)
def test_a_word_that_says_less_than_it_seems_to_is_explained(kind, claim, said):
    for render in (render_html, render_checklist, render_letter):
        assert said in render(audit(kind, claim))
        assert said not in render(audit(kind, "r > 0"))


def test_a_reading_of_the_order_is_quoted_as_a_derivative_of_that_order():
    readings = {"half": {"why": "So in the caption.", "model": {"order": "1/2"}}}
    model = {**MODELS["fractional"], "order": "0.9"}
    claims = [{"id": "c", "claim": "stable((0, 0))"}]
    made = loads(json.dumps({"symcheck": 1, "model": model, "claims": claims, "readings": readings}))
    mended = {"half": Finding(Verdict.CONFIRMED, "It holds.", Basis.EXACT)}
    done = Audit(made, (Result(made.claims[0], FALSE, mended),), seed=0, version="1")
    assert "D^(1/2) y = x + y" in render_checklist(done)
    assert r"D^{\frac{1}{2}} y = x + y" in render_letter(done)
    assert "D12y=x+y" in visible(render_html(done))


def test_the_checklist_asks_only_for_what_can_be_said():
    assert missing_topics(paper("noise", "exists((0, 0))")) == [
        "Completeness of the list of equilibria",
        "Local stability",
    ]
    assert "Global stability" in missing_topics(paper("map", "r > 0"))
    assert "Global stability" not in missing_topics(paper("delay", "r > 0"))


def test_the_script_of_a_map(printed):
    # The multiplier at 1 - 1/r is 2 - r.
    assert "against 1: [1.2" in printed("map", "stable(1 - 1/r)", "r=16/5")
    assert "the next state there: [-2]" in printed("map", "nonnegative()", "r=1 x=2")
    assert "next(x^2) = 4" in printed("map", "next(x^2) < 1", "r=1 x=2")


def test_the_script_of_a_map_iterates(printed):
    # The 2-cycle has the multiplier 4 + 2r - r^2, which is 0.16.
    shown = printed("map", "chaotic()", "r=16/5", start="0.3")
    assert "least period 2" in shown
    assert f"Lyapunov exponent {math.log(0.16) / 2:.4g}" in shown


def test_the_script_gives_matignon_s_angle(printed):
    shown = printed("fractional", "stable((0, 0)) and critical_order((0, 0)) > 1", "r=1")
    assert "angles at (0, 0): [0.785398" in shown
    assert "must exceed: 1.570796" in shown
    assert "critical_order((0, 0)) = 0.5" in shown


def test_the_script_gives_the_dispersion_relation(printed):
    # det(J - q D) = r q^2 + (2 - r) q + 1, which for r = 10 is negative between 0.155 and 0.645.
    shown = printed("diffusion", "stable((0, 0)) and det(dispersion((0, 0), 1/2)) > 0", "r=10")
    growth, q = map(
        float, re.search(r"is -0.5 at q = 0, .* elsewhere is (\S+), at q = (\S+)", shown).groups()
    )
    assert growth > 0
    assert 0.155 < q < 0.645
    assert "= -1/2" in shown


def test_on_an_interval_the_script_takes_only_its_modes(printed):
    q = float(re.search(r", at q = (\S+)", printed("interval", "stable((0, 0))", "r=1"))[1])
    assert math.sqrt(q) == pytest.approx(round(math.sqrt(q)), rel=1e-5)


def test_the_script_gives_the_generator(printed):
    # The drift of log y is (x - y)/y - (r x)^2/2, and the total has no noise.
    shown = printed("noise", "generator(log(y)) > generator((x + y)^2)", "r=1 x=2 y=1")
    assert "generator(log(y)) = -1\n" in shown
    assert "generator((x + y)^2) = -6\n" in shown


@pytest.mark.parametrize(
    ("kind", "claim"),
    [
        ("delay", "stable(1)"),
        ("delay", "converges(1)"),
        ("fractional", "converges((0, 0))"),
        ("fractional", "hopf((0, 0), r == 1)"),
        ("map", "transcritical(0, r == 2)"),
        ("map", "x(3) > 1"),
    ],
)
def test_no_script_treats_another_kind_as_an_ode(kind, claim):
    assert code(kind, claim, "r=1", start=[1] * len(MODELS[kind]["equations"])) == ""


def test_the_letter_names_the_kinds_where_models_differ():
    models = {"a": {"equations": {"x": "-x"}}, "b": {"like": "a", "time": "discrete"}}
    claims = [{"id": name, "model": name, "claim": "stable(0)"} for name in models]
    made = loads(json.dumps({"symcheck": 1, "models": models, "claims": claims}))
    done = Audit(made, tuple(Result(claim, FALSE) for claim in made.claims), seed=0, version="1")
    assert "The statements concern ODEs and maps." in render_letter(done)
