"""The README's example, and the links of the manual."""

import re
from pathlib import Path

import pytest

from symcheck.cli import main

ROOT = Path(__file__).parents[2]
README = ROOT / "README.md"


def test_the_output_is_what_the_claim_file_gives(tmp_path, monkeypatch, capsys):
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", README.read_text(encoding="utf-8"), re.DOTALL))
    monkeypatch.chdir(tmp_path)
    Path("sir.yaml").write_text(blocks["yaml"], encoding="utf-8")
    command, _, shown = blocks["console"].partition("\n")
    assert main(command.split()[2:]) == 1
    assert capsys.readouterr().out.replace("\\", "/") == shown


@pytest.mark.parametrize("page", [README, *sorted((ROOT / "docs").glob("*.md"))], ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
