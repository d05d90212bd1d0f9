import subprocess
import sys
from pathlib import Path

import pytest

from symcheck.cli import main

MODEL = "symcheck: 1\nmodel: {equations: {x: a - x}, parameters: [a]}\n"


@pytest.fixture(autouse=True)
def _beside_the_example(tmp_path, monkeypatch, example):
    monkeypatch.chdir(tmp_path)
    Path("paper.yaml").write_text(example, encoding="utf-8")


def checked(text, capsys):
    Path("own.yaml").write_text(text, encoding="utf-8")
    assert main(["check", "own.yaml"]) == 0
    return capsys.readouterr().out


def test_each_claim_is_read_back_below_its_quote(example, capsys):
    shown = checked(example, capsys)
    assert "dy/dt = b*x*y/(1 + x) - m*y" in shown
    assert "Es is any equilibrium of the form (xs, ys)." in shown
    assert "stable if $b < 2m$.\n  Read as: If b > m (H1) and b < 2*m, then E1 is locally" in shown
    assert "Under the reading sign: eigenvalues(E1) == (-1, b/2 - m)" in shown
    assert "Skipped: It is about optimal control." in shown


def test_a_claims_own_setting_is_read_back(capsys):
    claim = "{id: c, symbols: {k: real}, define: {V: k*x}, start: [2], tolerance: 0.1, claim: peak(V) ~= 2}"
    shown = checked(f"{MODEL}claims: [{claim}]", capsys)
    for line in ("Real symbols: k", "V stands for k*x.", "Start: ", "Tolerance: 0.1"):
        assert line in shown


def test_mistakes_are_those_of_audit_and_other_files_are_still_read(capsys):
    Path("bad.yaml").write_text(MODEL + "claims: [{id: c, claim: x < b}]")
    assert main(["audit", "bad.yaml"]) == 2
    mistakes = capsys.readouterr().err
    assert main(["check", "bad.yaml", "paper.yaml"]) == 2
    shown = capsys.readouterr()
    assert shown.err == mistakes
    assert "paper.yaml: well formed" in shown.out
    assert main(["check", "missing.yaml"]) == 2


def test_a_quote_neither_steers_the_terminal_nor_adds_a_line(capsys):
    shown = checked(MODEL + r'claims: [{id: c, claim: x > 0, quote: "\u202ea\n  Read as: b"}]', capsys)
    assert "\u202e" not in shown
    assert shown.count("\n  Read as:") == 1


def test_it_loads_no_algebra_and_writes_nothing():
    script = (
        "import sys; from symcheck.cli import main; main(['guide']); main(['check', 'paper.yaml']); "
        "print({'sympy', 'numpy', 'mcp'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith("\nset()\n")
    assert list(Path().iterdir()) == [Path("paper.yaml")]
