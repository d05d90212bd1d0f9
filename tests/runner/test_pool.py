import sys
from dataclasses import replace

import psutil
import pytest

from symcheck.finding import Verdict
from symcheck.language.syntax import Comparison, Name, Negative, Number, Place
from symcheck.paper import Model, Question
from symcheck.runner import worker
from symcheck.runner.pool import Pool
from symcheck.runner.settings import Settings
from tests.runner.fake_engine import PROVED, REFUTED, SAMPLED

pytestmark = pytest.mark.usefixtures("staged")


def question(act, variant=0, line=0):
    statement = Comparison((Name(act, place=Place(line, 1)), Number(str(variant))), (">",))
    return Question(Model("main", {"x": Name("x"), "y": Name("y")}), (statement,))


def decide(*questions, **settings):
    with Pool(Settings(**{"jobs": 1} | settings)) as pool:
        return [finding for _, finding in sorted(pool.decide(questions))]


@pytest.mark.parametrize("jobs", [1, 3])
def test_the_last_finding_counts_with_any_number_of_jobs(jobs):
    assert decide(*map(question, ["holds", "fails", "likely"]), jobs=jobs) == [PROVED, REFUTED, SAMPLED]


@pytest.mark.parametrize(
    ("act", "limits", "verdict", "words"),
    [
        ("hangs", {"timeout": 1}, Verdict.UNDECIDED, "--timeout"),
        ("stalls", {"timeout": 1}, Verdict.CONFIRMED, "9 samples; time ran out before a proof was found"),
        ("crashes", {}, Verdict.ERROR, "exit status 7"),
        ("raises", {}, Verdict.ERROR, "ZeroDivisionError at runner/serving.py"),
        ("silent", {}, Verdict.ERROR, "no finding"),
        ("swells", {"memory": 200}, Verdict.UNDECIDED, "limit 200 MB"),
        ("starves", {}, Verdict.UNDECIDED, "--memory"),
    ],
)
def test_a_mishap_costs_one_question(act, limits, verdict, words):
    mishap, after = decide(question(act), question("holds"), **limits)
    assert mishap.verdict is verdict
    assert words in mishap.reason
    assert after == PROVED


def test_a_verdict_stands_if_its_plots_cannot_be_drawn():
    assert decide(question("dawdles"), timeout=1) == [SAMPLED]
    with pytest.warns(RuntimeWarning, match="a plot is left out.*ZeroDivisionError"):
        assert decide(question("smudges")) == [SAMPLED]


def test_workers_that_die_as_they_start_end_the_run(tmp_path, monkeypatch):
    (tmp_path / "fatal.py").write_text("import os; os._exit(3)")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(worker, "ENGINE", "fatal:decide")
    assert ["exit status 3" in each.reason for each in decide(question("a"), question("b"))] == [True, True]


def test_stray_output_leaves_the_channel_alone(tmp_path, monkeypatch, capfd):
    (tmp_path / "sitecustomize.py").write_text("print('early noise', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.delenv("SYMCHECK_DEBUG", raising=False)
    assert decide(question("chatters"), question("fails")) == [PROVED, REFUTED]
    assert capfd.readouterr() == ("", "")


def test_the_engine_may_recurse_deeply():
    assert decide(question("recurses"))[0].reason == "5000"


def test_identical_questions_are_decided_once_wherever_they_stand():
    asked = [question("reports", line=1), question("reports", line=2), question("reports", 1)]
    assert [finding.witness["calls"] for finding in decide(*asked)] == ["1", "1", "2"]


def test_the_order_of_the_equations_makes_another_question():
    first = question("reports")
    second = replace(first, model=Model("main", dict(reversed(first.model.equations.items()))))
    assert [finding.witness["calls"] for finding in decide(first, second)] == ["1", "2"]


def test_workers_start_on_demand_are_reused_and_end_with_the_pool():
    before = set(psutil.Process().children())
    with Pool(Settings(jobs=4)) as pool:
        assert set(psutil.Process().children()) == before
        pids = {dict(pool.decide([question("reports", n)]))[0].witness["pid"] for n in range(3)}
        assert len(pids) == len(set(psutil.Process().children()) - before) == 1
    assert set(psutil.Process().children()) == before


def test_workers_share_the_seed_and_the_hash_seed():
    one, two = (decide(question("reports"), seed=5)[0].witness for _ in range(2))
    assert one["pid"] != two["pid"]
    assert (one["hash"], one["seed"]) == (two["hash"], "5")


def test_start_up_is_not_on_the_clock(tmp_path, monkeypatch):
    (tmp_path / "slow.py").write_text(
        "import time; time.sleep(1.2)\nfrom tests.runner.fake_engine import decide"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(worker, "ENGINE", "slow:decide")
    assert decide(question("holds"), timeout=1) == [PROVED]


def test_an_engine_that_cannot_be_imported_is_named(monkeypatch):
    monkeypatch.setattr(worker, "ENGINE", "no_such_engine:decide")
    (finding,) = decide(question("holds"))
    assert finding.verdict is Verdict.ERROR
    assert "no_such_engine" in finding.reason


def test_an_interpreter_that_cannot_start_gives_an_error(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    assert "no worker could start" in decide(question("holds"))[0].reason


def test_a_formula_too_deep_to_send_is_undecided():
    node = Name("x")
    for _ in range(20_000):
        node = Negative(node)
    deep = replace(question("holds"), given=(node,))
    assert [each.verdict for each in decide(deep, question("holds"))] == ["undecided", "confirmed"]
