import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields, replace
from fractions import Fraction
from pathlib import Path

import pytest

import symcheck
from symcheck.cli import main
from symcheck.finding import Finding, Verdict
from symcheck.language.syntax import Name, Number
from symcheck.paper import Aim, Domain, Model, Point, Question
from symcheck.runner import keys, pool, store, versions
from symcheck.runner.pool import Pool
from symcheck.runner.settings import Settings
from tests.runner.fake_engine import PROVED
from tests.runner.test_pool import question

pytestmark = pytest.mark.usefixtures("staged")

ROOT = Path(__file__).parents[2]


def stamps(path, **options):
    """Which worker decided each claim, and as its how-manieth."""
    return [result.finding.witness for result in symcheck.audit(path, jobs=1, **options)]


def test_editing_one_claim_decides_one_claim_and_editing_prose_none(claim_file):
    first = stamps(claim_file(one="claim: reports > 1", two="claim: reports > 2"))
    moved = claim_file("moved.yaml", b="says: New., claim: reports>2", a="claim: reports > 1, expect: proved")
    assert stamps(moved) == first[::-1]
    kept, edited = stamps(claim_file(one="claim: reports > 1", two="claim: reports > 3"))
    assert kept == first[0]
    assert edited["calls"] == "1"


def test_another_seed_or_engine_is_decided_afresh(claim_file, monkeypatch):
    path = claim_file(one="claim: reports > 1")
    first = stamps(path)
    assert stamps(path, seed=1)[0]["seed"] == "1"
    assert stamps(path, timeout=9) == first
    monkeypatch.setattr(pool, "engine_version", lambda: "next")
    assert stamps(path) != first


def test_every_part_of_a_question_is_in_its_fingerprint():
    base, x = question("holds"), Name("x")
    changes = {
        "model": Model("main", dict(reversed(base.model.equations.items()))),
        "statements": question("holds", "0.0").statements,
        "given": (x,),
        "symbols": {"s": Domain.REAL},
        "points": {"P": Point(x)},
        "definitions": {"s": x},
        "values": {"s": x},
        "vary": {"s": (Number("0"), Number("1"))},
        "starts": (x,),
        "typical": {"s": x},
        "tolerance": Fraction(1, 10),
        "other_models": {"m": base.model},
        "aim": Aim.VERDICT,
        "to_repair": Finding(Verdict.CONTRADICTED, ""),
    }
    assert set(changes) == {each.name for each in fields(Question)}
    variants = [base, *(replace(base, **{name: value}) for name, value in changes.items())]
    assert len(set(map(keys.Fingerprints().of, variants))) == len(variants)


def test_fingerprints_do_not_depend_on_the_hash_seed():
    code = (
        "import sys, symcheck; from symcheck.runner.keys import Fingerprints\n"
        "claims = symcheck.load(sys.argv[1]).claims\n"
        "asked = [each.question for c in claims for each in (c, *c.readings.values()) if each.question]\n"
        "print(*map(Fingerprints().of, asked))"
    )
    command = [sys.executable, "-c", code, ROOT / "claims" / "fear-refuge.yaml"]
    one, two = (subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": n}) for n in "12")
    assert one.split() == two.split() != []


def test_the_version_follows_the_engine_and_its_libraries_but_not_the_report(tmp_path, monkeypatch):
    def after_writing(name):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(str(len(engines)))
        engines.append(versions.engine_version(tmp_path))
        programs.append(versions.program_version(tmp_path))

    engines, programs = [], []
    for name in ["words/a.py", "words/a.py", "language/b.toml", "report/c.html"]:
        after_writing(name)
    assert (len(set(engines)), len(set(programs))) == (3, 4)
    assert engines[-1] == engines[-2]
    monkeypatch.setattr(versions.metadata, "version", lambda library: "0")
    assert versions.engine_version(tmp_path) not in engines
    assert versions.program_version(tmp_path) not in programs


def test_nothing_is_kept_from_an_engine_that_changed_during_the_run(cache_folder, monkeypatch):
    monkeypatch.setattr(pool, "engine_version", iter(["first", "next"]).__next__)
    with Pool(Settings(cache=True)) as workers:
        assert dict(workers.decide([question("holds")])) == {0: PROVED}
    assert not list(cache_folder.rglob("*.entry"))


def test_what_was_cut_short_is_not_kept(cache_folder):
    acts = ["stalls", "crashes", "raises", "silent", "starves", "holds"]
    with Pool(Settings(timeout=1, jobs=2, cache=True)) as workers:
        assert len(list(workers.decide([*map(question, acts)]))) == len(acts)
    (entry,) = cache_folder.rglob("*.entry")
    assert json.loads(entry.read_text().splitlines()[1])["finding"]["reason"] == PROVED.reason


def test_turned_off_it_is_neither_read_nor_written(claim_file, cache_folder):
    path = claim_file(one="claim: reports > 1")
    assert main(["audit", str(path), "--no-cache"]) == 0
    assert not list(cache_folder.iterdir())
    assert stamps(path) != stamps(path, cache=False)


@pytest.mark.parametrize(("options", "entries"), [([], 0), (["--symcheck-cache"], 1)])
def test_pytest_uses_it_only_when_asked(pytester, claim_file, staged, cache_folder, options, entries):
    claim_file(one="claim: holds > 0")
    Path("conftest.py").write_text(staged)
    pytester.runpytest_subprocess("-p", "no:hypothesispytest", *options).assert_outcomes(passed=1)
    assert len(list(cache_folder.rglob("*.entry"))) == entries


def test_a_warm_run_needs_no_worker_and_no_sympy_and_writes_the_same(claim_file, staged, cache_folder):
    claim_file(one="claim: holds > 0", two="claim: fails > 0, expect: contradicted")
    assert main(["audit", "paper.yaml", "--out", "cold"]) == 0
    shutil.rmtree(cache_folder / "runs")
    code = staged + (
        "import sys; from symcheck.cli import main; sys.executable = 'missing'\n"
        "print(main(['audit', 'paper.yaml', '--out', 'warm']), 'sympy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).endswith("0 False\n")
    cold, warm = ({p.name: p.read_bytes() for p in Path(out).iterdir()} for out in ("cold", "warm"))
    assert cold == warm


def test_the_longest_unused_go_first_and_other_files_stay(cache_folder, monkeypatch):
    monkeypatch.setattr(store, "MOST_BYTES", 2 * 4096)
    kept = store.open_store("findings", str, pytest.fail)
    (cache_folder / "findings" / "notes.json").touch()
    for key in "ab":
        kept.put(key, b"proved")
    for path in (cache_folder / "findings").iterdir():
        os.utime(path, (1, 1))
    kept.get("a")
    kept.put("c", b"refuted")
    kept.trim()
    assert [kept.get(key) for key in "abc"] == [b"proved", None, b"refuted"]
    assert (cache_folder / "findings" / "notes.json").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows refuses to replace a file that is being read")
def test_concurrent_runs_see_only_whole_entries():
    def run(_):
        kept = store.open_store("findings", str, pytest.fail)
        return [kept.put("key", b"refuted") or kept.get("key") for _ in range(30)]

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(run, range(4))) == [[b"refuted"] * 30] * 4


def test_a_cache_removed_during_a_run_gives_one_message(cache_folder):
    messages = []
    kept = store.open_store("findings", str, messages.append)
    shutil.rmtree(cache_folder)
    for key in "ab":
        kept.put(key, b"proved")
    assert ["cannot be written" in message for message in messages] == [True]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
def test_a_folder_that_others_can_write_is_not_trusted(cache_folder):
    (cache_folder / "findings").mkdir()
    (cache_folder / "findings").chmod(0o777)
    messages = []
    assert store.open_store("findings", str, messages.append) is None
    assert "other users can write there" in messages[0]


@pytest.mark.skipif(sys.platform != "linux", reason="the folders of Linux")
def test_the_default_folder_is_the_users_and_never_the_working_one(monkeypatch, tmp_path):
    monkeypatch.delenv(store.VARIABLE)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", "relative")
    assert store.cache_folder() == tmp_path / ".cache" / "symcheck"
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert store.cache_folder() == tmp_path / "symcheck"
