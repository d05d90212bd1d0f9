"""What an author reads: the statement, the argument, the case and the remedy."""

import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest

from symcheck.claimfile import loads
from symcheck.engine.decision import decide
from symcheck.errors import BadInput
from symcheck.language.grammar import parse_formula
from symcheck.language.phrasing import in_prose
from symcheck.language.vocabulary import WORDS, Gives
from symcheck.paper import Aim
from symcheck.report import render_checklist, render_html
from symcheck.report.checklist import render_letter
from symcheck.report.scripts import script
from symcheck.results import Audit, Result, audit_to_data

FILE = r"""
symcheck: 1
models:
  prey:
    equations: {x: x*(1 - x) - a*x*y, y: r*y*(1 - y) + b*x*y - h*y}
    parameters: [a, b, r, h]
  allee:
    equations: {x: x*(x - 1/2)*(1 - x)}
  sir:
    equations: {S: A - lambda*S*I - mu*S, I: lambda*S*I - (mu + g - g*p/(p + mu))*I}
    parameters: [A, lambda, mu, g, p]
values:
  table1: {a: 0.3, b: 0.7, r: 1.5, h: 0.2}
points:
  Ex: (1, 0)
  Ey: (0, 1 - h/r)
  Es: {solve: "(xs, ys)"}
define:
  cond22a: h > r + b
notation:
  Ex: E_x
  xs: x^*
  ys: \hat{y}
  cond22a: (22a)
claims:
  - id: c
"""


def audited(*lines):
    paper = loads(FILE + "".join(f"    {line}\n" for line in lines))
    (claim,) = paper.claims
    *_, finding = decide(claim.question)
    if finding.verdict == "contradicted":
        *_, finding = decide(replace(claim.question, aim=Aim.VERDICT, to_repair=finding))
    return Audit(paper, (Result(claim, finding),), 0, "1")


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        (["model: allee", "claim: globally_stable([1])"], "a second equilibrium at (1/2), and so not every"),
        (["given: cond22a", "claim: unstable(Ex)"], "All have negative real part, so it is a stable node"),
        (["claim: jacobian(Ex)[2, 2] == r + b"], "of the Jacobian at Ex is wrong: the term -h is missing"),
        (["claim: jacobian(Ex)[2, 2] == r + b + h"], "the term h has the wrong sign"),
        (["claim: jacobian(Ex)[2, 2] == r + b - h + a"], "the term a should not be there"),
        (
            ["model: sir", "claim: r0((A/mu, 0), I, lambda*S*I) == lambda/(mu + g*mu/(p + mu))"],
            "the factor A/mu is missing",
        ),
        (
            ["values: {a: 1, r: 1}", "claim: possible(Es ~= (0.90, 0.80))"],
            "No value of b and h can give this, because dx/dt is always negative near (0.90, 0.80)",
        ),
        (["given: [a != 7, b != 9]", "claim: pitchfork(Ex, h == r + b)"], "as in a transcritical"),
        (["values: table1", "given: h > 3", "claim: stable(Ex)"], "h = 0.2, and then the hypothesis"),
        (["given: [a > 2, cond22a, h < r]", "claim: a > 0"], '"h > r + b" and "h < r" exclude each other'),
        (["claim: sqrt(a - b)^2 == a - b"], "Proved within the hypotheses, except where"),
    ],
)
def test_a_reason_is_an_argument(lines, reason):
    assert reason in audited(*lines)["c"].finding.reason


def test_a_hypothesis_is_no_difference():
    assert not audited("given: a != 7", "claim: pitchfork(Ex, h == r + b)")["c"].finding.differences


def test_the_right_r0_has_no_absolute_value():
    found = audited("model: sir", "claim: r0((A/mu, 0), I, lambda*S*I) == 1")["c"].finding
    assert found.derived
    assert "abs" not in found.derived


@pytest.mark.parametrize(
    "lines",
    [
        ["claim: jacobian(Ex)[1, 2] == 0"],
        ["values: table1", "claim: stable(Ex)"],
        ["values: table1", "claim: Es[1] ~= 20.64"],
    ],
)
def test_no_repair_that_an_author_would_refuse(lines):
    repairs = audited(*lines)["c"].finding.repairs
    assert not [
        r for r in repairs if "a == 0" in r.statement or "unstable" in r.statement or "~=" in r.statement
    ]


def test_a_witness_is_at_the_papers_values():
    audit = audited("claim: stable(Ex)")
    assert audit["c"].finding.witness["b"] == "7/10"
    assert "Found at the paper's values:" in render_checklist(audit)


def test_a_witness_is_where_the_point_exists():
    witness = audited("given: h > 1", "claim: eigenvalue(Ey, 5 + a)")["c"].finding.witness
    assert Fraction(witness["r"]) > Fraction(witness["h"])


def test_parameters_that_are_one_are_not_listed():
    assert "at h = 3 and all other parameters 1:" in render_checklist(
        audited("given: h == 3", "claim: a*b*r > h")
    )


def test_a_statement_is_read_back_in_the_papers_notation():
    audit = audited("given: cond22a", "claim: not globally_stable(Ex) or xs < ys")
    assert (
        "If h > r + b (22a), then E_x is not globally asymptotically stable or x∗ < ŷ."
        in render_checklist(
            replace(audit, results=(replace(audit["c"], claim=replace(audit["c"].claim, doubt="")),))
        ).replace("y\u0302", "ŷ")
    )


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        ("not bounded()", "no positive solution is bounded"),
        ("possible(periodic())", "it can happen that some positive solution settles on a cycle"),
        ("trace(jacobian(E)) < 0", "the trace of the Jacobian at E is less than 0"),
        ("hopf(E, p, R == 1)", "there is a Hopf bifurcation of E at R == 1"),
        ("a > 1 implies (b > 1 or c > 1) and d > 1", "if a > 1, then (b > 1 or c > 1) and d > 1"),
    ],
)
def test_phrases(statement, said):
    assert in_prose(parse_formula(statement), {}) == said


def test_every_word_that_states_something_has_a_phrase():
    stating = [word for word in WORDS.values() if word.signatures[0].gives is Gives.STATEMENT]
    assert stating
    for word in stating:
        assert f"{word.name}(" not in in_prose(parse_formula(word.example), {})


def test_quote_source_and_draft():
    audit = audited("claim: stable(Ex)", "quote: $E_x$ is <b>stable", "source: paper.tex:57", "draft: true")
    (data,) = audit_to_data(audit)["claims"]
    assert (data["source"], data["draft"]) == ({"file": "paper.tex", "line": 57}, True)
    assert "<blockquote>$E_x$ is &lt;b&gt;stable" in render_html(audit)
    assert "1. **" not in render_checklist(audit)
    with pytest.raises(BadInput, match=r"as in paper\.tex:57"):
        audited("claim: a > 0", "source: page three")


def test_the_letter_gives_no_all_clear_while_a_draft_fails():
    assert "Nothing was found" not in render_checklist(audited("claim: a < 0", "draft: true"))
    assert "Nothing was found" in render_checklist(audited("claim: a > 0", "draft: true"))


def test_a_script_has_the_papers_names():
    result = audited("model: sir", "claim: dot(I) < 0")["c"]
    assert "lambda_*S*I" in script(result.claim.question, result.finding)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("which", ["audit", "hostile"])
def test_the_letter_compiles(which, request, tmp_path):
    (tmp_path / "letter.tex").write_text(render_letter(request.getfixturevalue(which)), encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "letter.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=False).returncode == 0
