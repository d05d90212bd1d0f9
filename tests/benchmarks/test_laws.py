"""The laws hold on a sample, each can fail, and a variant means what its law needs."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from benchmarks.laws import __main__ as command
from benchmarks.laws.checking import LAWS, Run
from benchmarks.laws.files import claim_file, reread
from benchmarks.laws.rewriting import Reordering, Units
from benchmarks.laws.sources import subjects
from benchmarks.laws.tally import table
from benchmarks.laws.trials import Outcome, Subject, Unfit
from symcheck import Basis, Finding, Verdict
from symcheck.claimfile import load, loads
from symcheck.engine.decision import decide
from symcheck.language.printing import to_text
from symcheck.paper import Question

MODEL = """
symcheck: 1
model:
  equations: {x: x*(1 - x) - x*y, y: b*x*y - m*y, z: y - z^3}
  parameters: [b, m]
points:
  E1: (1, 0, 0)
  P: {solve: "(xs, ys, zs)"}
define: {R0: b/m, J: jacobian(E1)}
claims:
  - id: it
"""


def text_of(claim: str, **keys: str) -> str:
    return MODEL + "".join(f"    {key}: {text}\n" for key, text in {"claim": claim, **keys}.items())


def subject(claim: str, **keys: str) -> Subject:
    return Subject("test", "it", reread(loads(text_of(claim, **keys)).claims[0].question))


def said(verdict: Verdict) -> Finding:
    return Finding(verdict, "Because.", Basis.EXACT)


THEOREM = subject("xs < R0 and ys < 1", given="R0 > 1")


def run_with(law: str, on_variants: Verdict) -> Run:
    """The judge proves the theorem, and has one answer to every other question but `A implies`."""

    def judge(questions: Sequence[Question]) -> list[Finding]:
        return [
            said(
                Verdict.CONFIRMED
                if repr(q) == repr(THEOREM.question) or "implies" in repr(q)
                else on_variants
            )
            for q in questions
        ]

    run = Run(judge, [law])
    assert list(run.through([THEOREM]))[-1] > 0
    return run


def outcomes(run: Run) -> set[Outcome]:
    return {one.outcome for one in run.checked}


def test_the_laws_hold_on_a_sample(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    status = command.main(["--variants", "50", "--jobs", "1", "--timeout", "5", "--out", str(tmp_path)])
    printed = capsys.readouterr().out
    assert status == 0, printed
    assert not any(f"| {law} | 0 |" in printed for law in LAWS)
    assert ": 0 variants" not in printed


@pytest.mark.parametrize("law", LAWS)
def test_a_lie_breaks_the_law_and_the_truth_does_not(law: str) -> None:
    truth, lie = Verdict.CONFIRMED, Verdict.CONTRADICTED
    if law == "negation":
        truth, lie = lie, truth
    assert Outcome.BROKEN in outcomes(run_with(law, lie))
    assert outcomes(run_with(law, truth)) == {Outcome.HELD}


@pytest.mark.parametrize("law", LAWS)
def test_an_error_breaks_the_law_and_undecided_only_loses(law: str) -> None:
    assert Outcome.BROKEN in outcomes(run_with(law, Verdict.ERROR))
    assert outcomes(run_with(law, Verdict.UNDECIDED)) - {Outcome.HELD} == {Outcome.LOST}


def test_a_theorem_left_without_a_case_is_not_counted_as_held() -> None:
    assert table(run_with("values", Verdict.VACUOUS)).endswith("| **total** | 2 | 0 | 0 | 2 | 0 | 0 |")


def test_values_that_leave_no_case_are_drawn_again() -> None:
    answers = iter(
        [[Verdict.CONFIRMED], *([Verdict.CONFIRMED, v] for v in (Verdict.VACUOUS, Verdict.CONTRADICTED))]
    )
    run = Run(lambda questions: [*map(said, next(answers))] if questions else [], ["values"], size=1)
    assert list(run.through([THEOREM])) == [1]
    assert outcomes(run) == {Outcome.BROKEN}


def test_a_break_is_cut_down_and_kept_as_a_claim_file(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    def biased(_: object, questions: Sequence[Question]) -> list[Finding]:
        wrong = [
            next(iter(q.model.equations.items())) != first and "ys" in repr(q.statements) for q in questions
        ]
        return [said(Verdict.CONTRADICTED if lies else Verdict.CONFIRMED) for lies in wrong]

    first = next(iter(THEOREM.question.model.equations.items()))
    monkeypatch.setattr(command, "judged", biased)
    (file := tmp_path / "in.yaml").write_text(text_of("[xs < R0, ys < 1]", given="R0 > 1"))
    assert command.main([str(file), "--law", "time-units", "--out", str(tmp_path / "out")]) == 1
    (kept,) = (tmp_path / "out").iterdir()
    assert kept.read_text() in capsys.readouterr().out
    original, variant = (claim.question for claim in load(kept).claims)
    assert [to_text(node) for node in original.statements] == ["ys < 1"]
    assert not original.given
    assert not original.definitions
    assert original.model.equations != variant.model.equations


def test_a_file_with_mistakes_is_refused(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    (file := tmp_path / "in.yaml").write_text(text_of("w > 0"))
    assert command.main([str(file)]) == 2
    assert "in.yaml" in capsys.readouterr().err


@pytest.mark.parametrize(
    "identity",  # each worked out by hand from the model
    [
        "J == [[-1, -1, 0], [0, b - m, 0], [0, 1, 0]]",
        "J[3, 2] - J[1][2] == 2",
        "J*(1, 2, 3) == (-3, 2*(b - m), 2)",
        "at(field(), (2, 1, 3)) == (-4, 2*b - m, -26)",
        "at(dot(x*z), x == 2, y == 1, z == 3) == -64",
        "diff(dot(z), z, 2) == -6*z",
        "d2f(E1, (1, 0, 0), (1, 2, 0)) == (-4, 2*b, 0)",
        "d3f(E1, (0, 0, 1), (0, 0, 2), (0, 0, 1))[3] == -12",
        "charpoly(E1) == (1 - b + m, m - b, 0)",
        "eigenvalues(E1) == (0, -1, b - m)",
        "r0(E1, y, b*x*y) == R0",
        "P[1] + ys == 1",
        "P == (1/R0, 1 - 1/R0, zs)",
    ],
)
def test_an_identity_survives_each_change_of_coordinates(identity: str) -> None:
    question = subject(identity).question
    for change in (Reordering(question, (1, 2, 0)), Units(question, size=6), Units(question, speed=-6)):
        variant = reread(change.applied())
        assert repr(variant.model) != repr(question.model)
        *_, finding = decide(variant)
        assert finding.verdict is Verdict.CONFIRMED, claim_file({"variant": variant}, {})


def test_times_follow_the_unit_of_time_and_faces_stay_written() -> None:
    question = subject("x(30) < period() and always(x < time())", given="y == 0", start="(2, 0, 1)").question
    faster, larger = Units(question, speed=1).applied(), Units(question, size=1).applied()
    assert to_text(faster.statements[0]) == "at_time(x, 30/10) < period()*10 and always(x < time()*10)"
    assert [to_text(node) for node in (*larger.given, *larger.starts)] == ["y == 0", "(2*10, 0, 1*10)"]


@pytest.mark.parametrize(
    ("law", "claim"),
    [
        ("state-units", "stable((0.5, 0.5, 0.79))"),
        ("state-units", "converges(E1)"),
        ("parts", "P ~= (0.5, 0.5, 0.79) and stable(P)"),
        ("negation", "increasing(xs, m)"),
    ],
)
def test_a_variant_that_would_mean_something_else_is_skipped(law: str, claim: str) -> None:
    with pytest.raises(Unfit):
        list(LAWS[law](subject(claim, values="{b: 2, m: 1}"), Random(0)))


@pytest.mark.parametrize(
    ("claim", "opposites"),
    [
        ("xs < 1 and stable(P)", ["possible(not (xs < 1 and stable(P)))"]),
        ("exists(P) and stable(P)", ["possible(not exists(P))", "possible(not stable(P))"]),
    ],
)
def test_a_negation_keeps_exists_to_its_own_part(claim: str, opposites: list[str]) -> None:
    trials = LAWS["negation"](subject(claim), Random(0))
    assert [to_text(trial.questions["opposite"].statements[0]) for trial in trials] == opposites


@pytest.mark.parametrize("seed", range(5))
def test_values_meet_the_hypotheses_and_spare_a_critical_parameter(seed: int) -> None:
    for trial in LAWS["values"](subject("xs < 1", given="R0 > 20", vary="{m: [1, 1.2]}"), Random(seed)):
        b, m = (trial.questions["at-values"].values[name].value for name in "bm")
        assert b > 20 * m
        assert 1 < m < 1.2
    trial = next(LAWS["values"](subject("transcritical(E1, b == m)"), Random(seed)))
    assert trial.questions["at-values"].values.keys() == {"m"}


def test_a_written_file_reads_back_as_its_questions() -> None:
    for one in subjects(str(Path(__file__).parents[1] / "acceptance" / "algebra"), 0, 0)[::6]:
        question = reread(one.question)
        named = replace(question.model, name=one.question.model.name)
        assert replace(question, model=named, aim=one.question.aim) == one.question
        backwards = Reordering(question, range(len(question.model.equations))[::-1])
        several = [question, reread(Units(question, size=6).applied()), reread(backwards.applied())]
        claims = loads(claim_file(dict(zip("abc", several, strict=True)), {})).claims
        for claim, written in zip(claims, several, strict=True):
            assert reread(claim.question) == written
            assert list(claim.question.model.equations) == list(written.model.equations)
