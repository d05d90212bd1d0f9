"""Maps, fractional order, delays, diffusion and noise: how they are read, passed on and refused."""

import json
import pickle
import re
from pathlib import Path

import pytest

from symcheck.claimfile import loads
from symcheck.language.glossary import glossary, looked_up
from symcheck.language.grammar import parse_formula as tree
from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Name
from symcheck.language.vocabulary import WORDS
from symcheck.paper import Domain, Kind
from symcheck.results import question_to_data
from symcheck.runner.keys import Fingerprints, pack

KEYS = {
    "ode": "states: nonnegative",
    "map": "time: discrete",
    "fractional": "order: a",
    "delay": "delays: [tau, lag]",
    "diffusion": "diffusion: {y: b}\n  length: 2",
    "noise": "noise: {y: b*y}",
}


def text(key, claim="equilibrium(E1)", more="", equation="x: x*(1 - x - y)"):
    return (
        f"symcheck: 1\nmodel:\n  {KEYS.get(key, key)}\n  parameters: [a, b, m]\n"
        f"  equations:\n    {equation}\n    y: y*(a*x - m)\n"
        "points:\n  E1: (1, 0)\n  Es:\n    solve: (xs, ys)\n"
        f"claims:\n  - id: c\n    claim: {claim}\n{more}\n"
    )


def question(*arguments, **keys):
    return loads(text(*arguments, **keys)).claims[0].question


def rows(matrix):
    return [[to_text(entry) for entry in row] for row in matrix]


@pytest.mark.parametrize("kind", KEYS)
def test_the_kind_survives_the_results_file_and_the_way_to_a_worker(kind):
    asked = question(kind, equation="x: 1 - x(t - tau - 2*lag)" if kind == "delay" else "x: 1 - x")
    assert asked.model.kind == kind
    assert loads(json.dumps(question_to_data(asked))).claims[0].question == asked
    assert pickle.loads(pack(asked)) == asked


def test_the_cache_tells_kinds_and_their_terms_apart():
    keys = [*KEYS, "order: b", "diffusion: {y: b}", "diffusion: {x: b}", "noise: {y: a*y}"]
    assert len({Fingerprints().of(question(key)) for key in keys}) == len(keys)


def test_a_free_order_is_bounded():
    assert question("fractional").model.assume == (tree("0 < a <= 1"),)
    assert question("order: 9/10").model.assume == ()


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("x(t)*y(t − τ)", "x*y(t - tau)"),
        (r"x\left(t - \tau\right)^2", "x(t - tau)^2"),
        ("x(t - (tau + lag))", "x(t - tau - lag)"),
        ("x(t - 2tau) + y(t - lag/2)", "x(t - 2*tau) + y(t - lag/2)"),
        ("x/N(t - tau)", "x/(k*x(t - tau) + y(t - tau))"),
    ],
)
def test_past_states(typed, meant):
    asked = question("delay", more="define: {N: M + y, M: k*x, k: 2*a}", equation=f"x: {typed}")
    assert to_text(asked.model.equations["x"]) == meant
    assert asked.model.equations["x"] == tree(meant)
    assert asked.model.delays == ("tau", "lag")
    assert asked.model.parameters["tau"] is Domain.NONNEGATIVE


def test_a_past_state_is_a_call():
    assert tree("x(t - tau)") == Call("past", (Name("x"), Name("tau")))


@pytest.mark.parametrize(
    "equation",
    ["x(n+1): a*x(n)*y(n)", "x_{n+1}: a*x_n*y_{n}", "x[t + 1]: a x[t] y(t)", "x': a*x*y"],
)
def test_a_map_as_papers_write_it(equation):
    assert question("map", equation=equation).model.equations["x"] == tree("a*x*y")


def test_a_declared_name_is_no_step():
    asked = question("map", more="symbols: [q]\ndefine: {x_n: 2}", equation="x: x_n*x")
    assert asked.model.equations["x"] == tree("x_n*x")


def test_matrices_are_whole():
    assert rows(question("diffusion").model.diffusion) == [["0", "0"], ["0", "b"]]
    assert rows(question("noise").model.noise) == [["0"], ["b*y"]]
    assert rows(question("noise: {y: y, x: x}").model.noise) == [["x", "0"], ["0", "y"]]
    assert rows(question("noise: [[-x*y], [x*y]]").model.noise) == [["-x*y"], ["x*y"]]


def test_the_definitions_in_a_kind_s_terms_are_carried():
    asked = question(
        "diffusion: D\n  length: L", "a > 0", "define:\n  D: [[1, k], [0, 2]]\n  k: 2*b\n  L: m\n  other: 3"
    )
    assert rows(asked.model.diffusion) == [["1", "k"], ["0", "2"]]
    assert set(asked.definitions) == {"D", "k", "L"}


def test_like_keeps_the_key_or_replaces_it():
    models = loads("""
        symcheck: 1
        models:
          plain: {equations: {u: -tau*u}, parameters: [tau]}
          late: {like: plain, delays: [tau]}
          same: {like: late}
          spread: {like: plain, diffusion: {u: 1}, length: 2}
          faster: {like: spread, diffusion: {u: 3}}
          noisy: {like: spread, noise: {u: u}}
          back: {like: noisy, time: continuous}
    """).models
    assert " ".join(m.kind for m in models.values()) == "ode delay delay diffusion diffusion noise ode"
    assert models["same"].parameters == {"tau": Domain.NONNEGATIVE}
    assert (rows(models["faster"].diffusion), models["faster"].length) == ([["3"]], tree("2"))
    assert (models["noisy"].diffusion, models["noisy"].length) == ((), None)


@pytest.mark.parametrize(
    ("kind", "claim", "patch", "applies"),
    [
        ("noise", "generator(y^2) > 0", "model: {noise: {y: a*y}}", True),
        ("noise", "generator(y^2) > 0", "set: {b: 1}", True),
        ("noise", "a > m", "model: {noise: {y: a*y}}", False),
        ("diffusion", "stable(E1)", "model: {length: 3}", True),
        ("ode", "stable(E1)", "model: {time: discrete}", True),
        ("map", "next(x) > 0", "model: {equations: {x: 1}}", True),
        ("map", "next(x) > 0", "model: {equations: {y: 1}}", False),
    ],
)
def test_a_reading_applies_where_the_claim_uses_what_it_changes(kind, claim, patch, applies):
    (read,) = loads(text(kind, claim, f"readings: {{other: {{{patch}}}}}")).claims
    assert bool(read.readings) is applies
    assert all(r.question.model.kind is not Kind.ODE for r in read.readings.values())


@pytest.mark.parametrize(
    ("file", "at", "said"),
    [
        (text("time: discrete\n  order: 1"), "order: 1", "already has time on line 3"),
        (text("time: weekly"), "weekly", "discrete"),
        (text("length: 2"), "2", "add diffusion"),
        (text("order: 1.5"), "1.5", "at most 1"),
        (text("order: 0"), "0", "above 0"),
        (text("order: [a, b]"), "[a, b]", "one order"),
        (text("order: x"), "x", "cannot depend on the state x"),
        (text("fractional", more="    values: v\nvalues: {v: {a: 1.2}}"), "1.2}}", "at most 1"),
        (text("diffusion: {x: 1}\n  length: -1"), "-1", "above 0"),
        (text("diffusion: {x: k}", more="define: {k: 2*y}"), "k}", "cannot depend on the state y"),
        (text("diffusion: {z: 1}"), "z: 1}", "no state"),
        (text("diffusion: [a, b]"), "[a, b]", "a row for each state"),
        (text("diffusion: [[a], [b]]"), "[[a], [b]]", "a column for each state"),
        (text("diffusion: {}"), "{}", "is empty"),
        (text("noise: [[a, b]]"), "[[a, b]]", "a column for each process"),
        (text("noise: {x: dot(x)}"), "dot(x)}", "in a model's noise"),
        (text("delays: [a]"), "a, b, m]", "remove it from parameters"),
        (text("delays: [2]"), "[2]", "belong under values"),
        (text("delay", equation="x: x(t - a)"), "a)", "move it there from parameters"),
        (text("delay", equation="x: x(t - s)"), "s)", "not listed under delays"),
        (text("delay", equation="x: x(t - 1)"), "1)", "list a name for it"),
        (text("delay", equation="x: x(t - a*tau)"), "a*tau)", "positive multiple"),
        (text("delay", equation="x: x(t + tau)"), "(t + tau)", "no past state"),
        (text("delay", equation="x: past(x, tau)"), "past(x, tau)", "x(t - tau)"),
        (text("delay", "x(t - tau) > 0"), "x(t - tau) > 0", "only in equations"),
        (text("delay", "critical_delay(E1, a) > 0"), "a) > 0", "one of the model's delays"),
        (text("delay", "periodic()"), "periodic()", "start: [1, 1]"),
        (text("fractional", "converges(E1)"), "converges(E1)", "start: [1, 1]"),
        (text("fractional", "x(0) > 0"), "x(0) > 0", "a value at one time"),
        (text("ode", equation="x: x(t - a)"), "x(t - a)", "delays: [tau]"),
        (text("ode", equation="x(n+1): y"), "x(n+1): y", "time: discrete"),
        (text("ode", equation="x: D^a x"), "D^a x", "order: alpha"),
        (text("ode", "turing(E1)"), "turing(E1)", "add diffusion"),
        (text("map", equation="dx/dt: y"), "dx/dt: y", "next values"),
        (text("map", equation="x: x(n-1)"), "x(n-1)", "add a state"),
        (text("map", "x(n+1) > 0"), "x(n+1) > 0", "next(x)"),
        (text("map", "W < 0", "define: {W: dot(x)}"), "dot(x)}", "next(f)"),
        (text("map", "hopf(Es, a == 1)"), "hopf(Es, a == 1)", "neimark_sacker"),
        (
            text("map", "exists(P)", "    points: {P: {solve: [u, 0], given: dot(x) < 0}}"),
            "dot(x) < 0}}",
            "maps",
        ),
        (text("noise", "extinct(y)"), "extinct(y)", "generator(log(y))"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_refusals_have_a_place_and_a_remedy(mistakes_in, file, at, said):
    ((rest, message),) = mistakes_in(file)
    assert rest == at
    assert said in message


def test_a_word_that_no_claim_reaches_is_not_refused():
    assert question("map", more="define: {W: dot(x)}").definitions == {}


@pytest.mark.parametrize(("own", "other"), [("a", "b"), ("b", "a")])
def test_a_rescaling_needs_two_odes(mistakes_in, own, other):
    ((_, message),) = mistakes_in(
        "symcheck: 1\nmodels: {a: {equations: {x: -x}}, b: {like: a, time: discrete}}\n"
        f"claims: [{{id: c, model: {own}, claim: 'rescales({other}, time == t)'}}]"
    )
    assert "ODEs" in message


@pytest.mark.parametrize("kind", list(KEYS)[1:])
def test_each_example_loads_on_every_kind_that_has_its_word(kind):
    for word in (word for word in looked_up(kind) if kind in word.kinds and word.name != "past"):
        if all(kind in WORDS[used].kinds for used in re.findall(r"(\w{3,})\(", word.example)):
            assert question(kind, word.example, "    start: (1, 1)").statements == (tree(word.example),)
        else:
            assert "ode" in word.kinds
    assert question("delay", equation=f"x: {WORDS['past'].example}")


def test_the_glossary_tells_the_kinds():
    assert "ode, map, fractional (with start), delay (with start)" in glossary(looked_up("converges"))


@pytest.mark.parametrize(
    ("kind", "title"),
    [
        ("map", "Maps"),
        ("fractional", "Fractional order"),
        ("delay", "Delays"),
        ("diffusion", "Diffusion"),
        ("noise", "Noise"),
    ],
)
def test_the_reference_lists_the_words_of_each_kind(kind, title):
    reference = (Path(__file__).parents[2] / "docs" / "language.md").read_text(encoding="utf-8")
    section = reference.split(f"### {title}\n")[1].split("\n#")[0]
    own = {name for name, word in WORDS.items() if kind in word.kinds and len(word.kinds) < len(KEYS)}
    assert {name for name in own - {"past", "parameter_limit"} if f"`{name}`" not in section} == set()
