"""What the engine is handed."""

import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from symcheck.claimfile import loads
from symcheck.errors import BadInput
from symcheck.language import limits
from symcheck.language.grammar import parse_formula as tree
from symcheck.language.printing import to_text
from symcheck.language.syntax import Name
from symcheck.language.vocabulary import WORDS
from symcheck.paper import Domain, Point

REFERENCE = Path(__file__).parents[2] / "docs" / "language.md"


def texts(nodes):
    return {name: to_text(node) for name, node in nodes.items()}


@pytest.mark.parametrize("word", [w for w in WORDS.values() if "ode" in w.kinds], ids=lambda w: w.name)
def test_every_word_for_odes_has_an_example_that_loads(claim_with, word):
    example = word.example.replace("X == K*x", "X == K*x, Y == y")
    assert word.usage.partition("(")[0] in example
    assert claim_with(f"claim: {example}").question.statements == (tree(example),)


def test_the_reference_has_every_word_and_limit():
    reference = REFERENCE.read_text(encoding="utf-8")
    assert [word.name for word in WORDS.values() if f"`{word.usage}` | {word.meaning}" not in reference] == []
    stated = [value for name, value in vars(limits).items() if name.isupper()]
    assert [value for value in stated if f"| {value:,} |" not in reference] == []


def test_the_reference_s_example_loads():
    example = REFERENCE.read_text(encoding="utf-8").split("```yaml\n")[1].split("```")[0]
    assert [list(claim.readings) for claim in loads(example).claims] == [[], ["table-2"], []]


@pytest.mark.parametrize(
    "keys",
    [
        "claim: not possible(stable(Es))",
        "claim: a ~= 2*b\ntolerance: 1e-3",
        "claim: Es ~= P\ndefine:\n  P: (-0.5, 1e-3)",
        "claim: eigenvalues(E1) ~= L\ndefine:\n  L: (-1 + 2.5i, -1 - 2.5i)",
        "claim: always(x < T)\ndefine: {T: initial(x) + time()}",
        "claim: dulac(1)\ngiven: x > 0",
        "claim: stable(P)\npoints:\n  P: {solve: [u, 0], given: D > 0}\ndefine:\n  D: u - P[2]",
        "claim: stable(P)\npoints:\n  P: (m, a)\nset:\n  a: P[1]",
        "claim: a > 0\nset:\n  a: at(x*a, x == 1, a == 2)",
        "claim: H and not H\ndefine: {H: a < b}",
        "claim: 10^9999 > 1e-9999*x^1000",
        "claim: field() == g*z and field()[1] > 0 and stable(0)\nmodel: line",
        "claim: " + "(" * 30 + "x" + ", 1)[1]" * 30 + " > 0",
    ],
)
def test_accepted(claim_with, keys):
    assert len(claim_with(keys).question.statements) == 1


def test_a_question_holds_only_what_it_reaches(claim_with):
    question = claim_with("claim: U > 0", "define: {U: 2*V, V: ys, W: s, other: K}").question
    assert texts(question.definitions) == {"U": "2*V", "V": "ys"}
    assert question.points == {"Es": Point(tree("(xs, ys)"), True, ("xs", "ys"))}
    assert question.symbols == {}


def test_values_set_and_vary_combine(claim_with):
    claim = claim_with("claim: a > 0\nvalues: table\nset: {a: 2*b, s: 0.10}\nvary: {m: [0.1, b]}")
    assert texts(claim.question.values) == {"a": "2*b", "b": "0.8", "s": "0.10"}
    assert claim.question.vary == {"m": (tree("0.1"), Name("b"))}
    assert claim.question.symbols == {"s": Domain.REAL}
    assert claim.values_name == "table"


def test_a_claim_s_names_hide_the_file_s(claim_with):
    question = claim_with("claim: s + xs > 0\ndefine: {s: a}\npoints:\n  Q: {solve: [xs, 0]}").question
    assert (texts(question.definitions), question.symbols) == ({"s": "a"}, {})
    assert question.points == {"Q": Point(tree("(xs, 0)"), True, ("xs",))}


@pytest.mark.parametrize(
    ("keys", "starts"),
    [
        ("start: [1, 2]", ["(1, 2)"]),
        ("start: (1, 2)", ["(1, 2)"]),
        ("start: [[1, 2], E1]", ["(1, 2)", "E1"]),
        ("start: ((1, 2), (3, 4))", ["(1, 2)", "(3, 4)"]),
        ("model: line\nstart: [(1), (2)]", ["1", "2"]),
        ("model: line\nstart: [1]", ["[1]"]),
    ],
)
def test_starts(claim_with, keys, starts):
    assert list(map(to_text, claim_with(f"claim: bounded()\n{keys}").question.starts)) == starts


def test_like_definitions_in_equations_and_the_other_model():
    paper = loads("""
symcheck: 1
models:
  with-units:
    equations: {N: growth - h*N}
    parameters: [r, h]
    assume: h < r
    states: real
  2-species:
    like: with-units
    equations: {h: -μ*h}
    parameters: {μ: real}
    assume: r < 1
  scaled: {equations: {x: x*(1 - k)}, parameters: [k]}
define: {growth: r*N}
claims:
  - {id: child, model: 2-species, claim: r > 0, tolerance: 0.5}
  - id: scaling
    model: scaled
    claim: rescales(with-units, N == x, time == t/r, k == h(1/r))
""")
    child, scaling = (claim.question for claim in paper.claims)
    assert texts(child.model.equations) == {"N": "growth - h*N", "h": "-mu*h"}
    assert child.model.parameters == {"r": Domain.POSITIVE, "mu": Domain.REAL}
    assert (child.model.states, child.model.assume) == (Domain.REAL, (tree("h < r"), tree("r < 1")))
    assert (texts(child.definitions), child.tolerance) == ({"growth": "r*N"}, Fraction(1, 2))
    assert texts(scaling.other_models["with-units"].equations) == {"N": "r*N - h*N"}
    assert to_text(scaling.statements[0]) == "rescales(with-units, N == x, time == t/r, k == h*(1/r))"


def test_scalars_stay_text_and_claims_are_optional():
    paper = loads(
        "symcheck: 1\npaper: {year: 2024, authors: NO, note: null}\n"
        "model: {equations: {NO: on}, parameters: [on]}\n"
        "values: {one: &one {on: 020}, two: {<<: *one}}\nclaims:\n"
    )
    assert (paper.year, paper.authors, paper.note, paper.claims) == ("2024", ("NO",), "null", ())
    assert paper.values["two"]["on"].value == 20


def test_a_skipped_claim_has_no_question(claim_with):
    claim = claim_with("skip: Garbled.\nrole: step")
    assert (claim.question, claim.skip, claim.role) == (None, "Garbled.", "step")


def test_a_damaged_file_is_read_or_refused_at_a_real_place(file_with):
    text = file_with(
        "claim: [hopf(Es), 'U[1] ~= 0.5']\nvalues: table\nstart: [1, 2]\nreadings: {r: {set: {a: 2}}}",
        "define:\n  U: at(field(), E1)\nreadings:\n  t: {given: a < 1}",
    )
    chance, within = random.Random(1), []
    for _ in range(100):
        at = chance.randrange(len(text))
        damaged = (
            text[:at] + chance.choice([*"[]{}(),:-'\"&*#\n\t x1", ""]) + text[at + chance.randrange(3) :]
        )
        try:
            loads(damaged)
        except BadInput as refusal:
            lines = damaged.split("\n")
            within += [1 <= m.column <= len(lines[m.line - 1]) + 1 for m in refusal.mistakes]
    assert set(within) == {True}


def test_reading_needs_no_sympy():
    code = "import sys, symcheck.claimfile; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
