"""The examples in docs/usage.md."""

import dataclasses
import re
import shlex
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from symcheck.cli import main
from symcheck.finding import Finding, Repair
from symcheck.plot import Plot

USAGE = (Path(__file__).parents[2] / "docs" / "usage.md").read_text(encoding="utf-8")


def block(language, holding):
    return next(text for text in re.findall(rf"```{language}\n(.*?)```", USAGE, re.DOTALL) if holding in text)


@pytest.fixture(autouse=True)
def _beside_the_model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("model.yaml").write_text(block("yaml", "equations:"), encoding="utf-8")


@pytest.mark.parametrize("command", ["derive", "words", "schema"])
def test_the_commands_run(command, capsys):
    for line in block("sh", f"symcheck {command}").splitlines():
        assert main(shlex.split(line.partition(">")[0], comments=True)[1:]) == 0
        assert capsys.readouterr().out


def test_the_excerpt_is_what_derive_prints(capsys):
    main(["derive", "model.yaml"])
    assert block("text", "Equilibrium") in capsys.readouterr().out


def test_the_workflow_audits_a_folder_and_keeps_the_reports():
    *_, auditing, keeping = YAML(typ="safe").load(block("yaml", "runs-on"))["jobs"]["audit"]["steps"]
    Path("claims").mkdir()
    Path("claims/paper.yaml").write_text(block("yaml", "equations:") + "claims: [{id: c, skip: informal}]")
    assert main(shlex.split(auditing["run"])[1:]) == 0
    assert Path(keeping["with"]["path"], "paper.html").is_file()


def test_every_field_of_a_finding_is_documented():
    names = [field.name for kind in (Finding, Repair, Plot) for field in dataclasses.fields(kind)]
    assert [name for name in names if f"`{name}`" not in USAGE.partition("## JSON\n")[2]] == []
