"""The speed benchmark compares the right things. No test here asserts a time."""

import sys
from pathlib import Path

import pytest

from benchmarks.speed import release
from benchmarks.speed.large_models import SHAPES
from benchmarks.speed.measuring import ROOT, TODAY, Installation, Options, Run, claim_file
from benchmarks.speed.papers import differences, wrong_in
from benchmarks.speed.watch import changed_signs
from symcheck.claimfile import loads
from symcheck.engine.decision import decide
from symcheck.results import meets

PAPER = """\
symcheck: 1
model: {equations: {x: r*x*(1 - x)}, parameters: [r]}
claims:
  - id: slope
    says: The slope.
    claim: diff(dot(x), x) == r - 2*r*x
  - id: zero
    claim: at(dot(x), x == 1) == 0
  - id: already-false
    claim: dot(x) == r*x
    expect: contradicted
  - id: bound
    claim: dot(x) <= r
"""


def run_with(verdict, *, as_expected, stem="holling-iv", **readings):
    findings = {name: {"verdict": each, "basis": "exact"} for name, each in readings.items()}
    claim = {"id": "scavenger-bound", "verdict": verdict, "basis": "exact", "as_expected": as_expected}
    return Run(1, 1, {(stem, claim["id"]): claim | {"readings": readings, "reading_findings": findings}})


@pytest.mark.parametrize("shape", SHAPES)
def test_the_claims_on_each_shape_have_the_verdicts_worked_out_for_them(shape):
    for claim in loads(claim_file(SHAPES[shape](6))).claims:
        *_, finding = decide(claim.question)
        assert meets(finding, claim.expect), claim.id


def test_only_a_sign_that_matters_in_a_true_identity_is_changed(tmp_path):
    path = tmp_path / "paper.yaml"
    path.write_text(PAPER)
    (edit,) = changed_signs(path)
    edit.save(tmp_path)
    assert path.read_text() == PAPER.replace("== r - 2*r*x", "== -(r - 2*r*x)")


def test_an_old_expectation_gives_way_only_to_todays_for_the_same_claim():
    assert not wrong_in(run_with("contradicted", as_expected=False))
    assert wrong_in(run_with("undecided", as_expected=False))
    assert wrong_in(run_with("contradicted", as_expected=False, stem="another"))
    assert wrong_in(run_with("contradicted", as_expected=False, **{"no-holling": "undecided"}))


def test_a_verdict_that_changes_under_a_reading_is_shown():
    ours, theirs = (run_with("contradicted", as_expected=True, r=each) for each in ("undecided", "confirmed"))
    assert differences(ours, theirs) == ["holling-iv scavenger-bound under r is undecided, and was confirmed"]


@pytest.mark.parametrize(
    ("ours", "most", "right", "met"),
    [(5, 0.6, True, True), (7, 0.6, True, False), (5, 0.6, False, False), (7, None, True, None)],
)
def test_a_target_takes_both_the_time_and_the_verdicts(ours, most, right, met):
    assert release.against("figure", ours, 10, most, "", right).met is met


def test_neither_the_working_folder_nor_pythonpath_chooses_the_code(tmp_path, monkeypatch):
    for name in ("meant", "stray"):
        (tmp_path / name / "symcheck").mkdir(parents=True)
        (tmp_path / name / "symcheck" / "__init__.py").touch()
    monkeypatch.chdir(tmp_path / "stray")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "stray"))
    python = Path(sys.executable)
    assert Installation(python, tmp_path / "meant").package() == tmp_path / "meant" / "symcheck"
    assert Installation(python).output("-c", "import sys; print(sys.path)").count("stray") == 0
    assert TODAY.package() == ROOT / "symcheck"


def test_a_clone_without_the_commit_is_told_what_to_do(tmp_path, monkeypatch):
    monkeypatch.setattr(release, "ROOT", tmp_path)
    monkeypatch.setattr(release, "COMMIT", "no-such-commit")
    with pytest.raises(SystemExit, match="git fetch --unshallow"):
        release.release_of(Options(tmp_path))


def test_an_installation_of_other_code_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(release, "_interpreter", lambda _: TODAY)
    with pytest.raises(SystemExit, match="which is not the code in"):
        release.release_of(Options(tmp_path, release=(tmp_path, tmp_path)))
