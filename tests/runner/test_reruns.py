"""A second run gives what a first would, and touches only what has changed."""

import subprocess
import sys
import webbrowser
from pathlib import Path

import pytest

from symcheck.cli import main
from symcheck.runner import stamps
from tests.runner.test_cli import FAILS, HANGS, HOLDS, SKIP, contents, results

pytestmark = pytest.mark.usefixtures("staged")

AUDIT = ["audit", "paper.yaml", "--jobs", "1"]
SLIPS, DRAWS = "claim: slips > 0", "claim: draws > 0"
MANUSCRIPT = "\\begin{document}\n\\input{model}\n\\end{document}\n"
MODEL = "\\begin{align}\n\\dot x &= a - x y \\\\\n\\dot y &= x y - %s y\n\\end{align}\n"


def times(folder="reports"):
    return {path.name: path.stat().st_mtime_ns for path in [Path(folder), *Path(folder).iterdir()]}


def test_nothing_changed_prints_the_same_and_neither_parses_nor_writes(claim_file, staged, capsys):
    claim_file(one=HOLDS, two=SLIPS)
    assert main(AUDIT) == 1
    before, printed = times(), capsys.readouterr().out
    code = staged + (
        f"import sys; from symcheck.cli import main; status = main({AUDIT})\n"
        "print(status, {'symcheck.claimfile', 'symcheck.paper', 'jinja2'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == f"{printed}1 set()\n"
    assert main([*AUDIT, "--no-cache"]) == 1
    assert times() == before


def test_reports_that_were_edited_or_deleted_are_restored(claim_file):
    claim_file(one=SKIP)
    main(AUDIT)
    before, written = contents("reports"), times()
    Path("reports/paper.html").write_bytes(before["paper.html"].swapcase())
    Path("reports/index.html").unlink()
    main(AUDIT)
    assert contents("reports") == before
    assert times()["paper.json"] == written["paper.json"]


def test_the_index_follows_the_other_reports(claim_file):
    claim_file(one=SKIP)
    main([*AUDIT[:2], str(claim_file("other.yaml", one=SKIP))])
    Path("reports/other.html").unlink()
    main(AUDIT)
    assert b"other.html" not in contents("reports")["index.html"]


@pytest.mark.parametrize("options", ["-v", "--seed=1", "--format=latex", "--only=two", "--quick"])
def test_other_options_give_what_they_would_without_a_cache(claim_file, capsys, options):
    def run(*more):
        main([*AUDIT, *more])
        return capsys.readouterr().out, contents("reports")

    claim_file(one=SKIP, two=SKIP)
    first = run()
    assert run(options) == run(options, "--no-cache") != first
    assert run()[0] == first[0]
    assert first[1].items() <= contents("reports").items()


def test_another_version_of_symcheck_renders_afresh(claim_file, monkeypatch):
    claim_file(one=SKIP)
    main(AUDIT)
    monkeypatch.setattr("symcheck.report.render_checklist", lambda audit: "new")
    monkeypatch.setattr(stamps, "program_version", lambda: "next")
    main(AUDIT)
    assert contents("reports")["paper.md"] == b"new"


def test_a_run_that_reached_a_limit_is_not_replayed(claim_file, capsys):
    claim_file(one=HANGS)
    for seconds in ("0.1", "0.2"):
        main([*AUDIT, "--timeout", seconds])
        assert f"after {seconds} s" in capsys.readouterr().out


def test_a_manuscript_is_drafted_again_only_if_it_or_an_input_changed(claim_file):
    Path("paper.tex").write_text(MANUSCRIPT)
    Path("model.tex").write_text(MODEL % "b")
    command = ["audit", "paper.tex", "--only", "none"]  # the draft is written, and nothing is judged
    main(command)
    before = times()
    main(command)
    assert times() == before
    Path("model.tex").write_text(MODEL % "k")
    main(command)
    assert b"k*y" in contents("reports")["paper.yaml"]


def test_a_repair_is_printed_once_after_its_verdict_and_only_with_it(claim_file, capsys):
    claim_file(one=SLIPS, two="claim: slips > 1, expect: contradicted")
    main(AUDIT)
    verdict, repair, summary = capsys.readouterr().out.split("\n\n")
    assert ["x < 41" in text for text in (verdict, repair, summary)] == [False, True, False]
    assert repair.startswith("paper.yaml:7: one: ")
    assert [len(claim["repairs"]) for claim in results()["claims"]] == [1, 1]


def test_quick_leaves_out_repairs_and_plots_says_so_and_serves_no_full_run(claim_file):
    claim_file(one=DRAWS, two=SLIPS, three=FAILS)
    main([*AUDIT, "--quick"])
    quick, files = results(), contents("reports")
    assert quick["quick"]
    assert all(b"quick" in content for content in files.values())
    main(AUDIT)
    full = results()["claims"]
    assert [(len(claim["plots"]), len(claim["repairs"])) for claim in full] == [(1, 0), (0, 1), (0, 0)]
    assert [claim | {"plots": [], "repairs": []} for claim in full] == quick["claims"]


def test_a_full_run_serves_a_quick_one(claim_file, monkeypatch):
    claim_file(one=DRAWS)
    main(AUDIT)
    monkeypatch.setattr(sys, "executable", "missing")
    assert main([*AUDIT, "--quick"]) == 0
    assert not results()["claims"][0]["plots"]


def test_open_shows_the_report_or_the_index_of_several(claim_file, monkeypatch):
    shown = []
    monkeypatch.setattr(webbrowser, "open", lambda address: not shown.append(address))
    claim_file(one=SKIP)
    claim_file("other.yaml", one=SKIP)
    for path in ("paper.yaml", ".", "missing.yaml"):
        main(["audit", path, "--open"])
    assert shown == [Path("reports", name).resolve().as_uri() for name in ("paper.html", "index.html")]
