import queue
import signal
import subprocess
import sys
import threading
from pathlib import Path

import psutil
import pytest

from tests.runner.test_cli import FAILS, HANGS, HOLDS, RUN, SKIP, contents, has_ended, results, wait_for
from tests.runner.test_reruns import MANUSCRIPT, MODEL, times

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

# A shell starts its background jobs with Ctrl-C ignored.
PRELUDE = """\
import signal, webbrowser; signal.signal(signal.SIGINT, signal.default_int_handler)
webbrowser.open = lambda address: not print("browser", flush=True)
"""


class Watcher:
    def __init__(self, code, *arguments):
        command = [sys.executable, "-c", code, "audit", "--watch", "--jobs", "1", *arguments]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        self._lines = queue.SimpleQueue()
        threading.Thread(target=lambda: [*map(self._lines.put, self.process.stdout)], daemon=True).start()

    def until(self, words="Watching"):
        text = ""
        while words not in text:
            text += self._lines.get(timeout=60)
        return text


@pytest.fixture
def watch(staged, tmp_path, monkeypatch):
    monkeypatch.setenv("FAKE_ENGINE_BEACON", str(tmp_path))
    started = []

    def start(*arguments):
        started.append(Watcher(PRELUDE + staged + RUN, *arguments))
        return started[-1]

    yield start
    for watcher in started:
        watcher.process.kill()
        watcher.process.wait()


def save(claim_file, name="paper.yaml", **claims):
    """As editors do that save by renaming."""
    claim_file(".swap", **claims).replace(name)


def test_each_edit_judges_and_prints_only_what_it_changed(claim_file, watch):
    save(claim_file, one="claim: reports > 1", two=FAILS, three="claim: fails > 1")
    watcher = watch("paper.yaml", "--no-cache", "--open")
    assert "browser" in watcher.until()
    first, workers = results()["claims"][0]["witness"], psutil.Process(watcher.process.pid).children()

    save(claim_file, one="claim: reports > 1", two="claim: holds >", three="claim: fails > 1")
    assert "paper.yaml:8:" in watcher.until()
    assert results()["claims"][1]["verdict"] == "contradicted"

    save(claim_file, one="claim: reports > 1", two=HOLDS, three="claim: fails > 1")
    printed = watcher.until()
    assert [printed.count(words) for words in ("one:", "8: two: confirmed", "three:", "browser")] == [
        0,
        1,
        0,
        0,
    ]
    assert "2 confirmed, 1 contradicted; 1 not as expected" in printed
    assert results()["claims"][0]["witness"] == first
    assert psutil.Process(watcher.process.pid).children() == workers

    watcher.process.send_signal(signal.SIGINT)
    assert watcher.until("interrupted").strip() == "symcheck: interrupted"
    assert watcher.process.wait() == 130
    assert all(map(has_ended, workers))


def test_verdicts_wait_for_no_other_claim_and_an_edit_supersedes_the_round(claim_file, watch, tmp_path):
    save(claim_file, one="claim: resists > 0", two=FAILS)
    watcher = watch("paper.yaml")
    assert "one: contradicted" in watcher.until("two: contradicted")
    (beacon,) = wait_for(lambda: list(tmp_path.glob("*.pid")))
    repairer = psutil.Process(int(beacon.stem))
    save(claim_file, one=HANGS, two=FAILS)
    assert wait_for(lambda: len(list(tmp_path.glob("*.pid"))) == 2)
    save(claim_file, one=HOLDS, two=FAILS)
    printed = watcher.until()
    assert "one: confirmed" in printed
    assert "two:" not in printed
    assert has_ended(repairer)


def test_files_may_come_and_go_in_a_folder(claim_file, watch):
    claim_file("in/first.yaml", one=SKIP)
    watcher = watch("in")
    watcher.until()
    before = times()
    save(claim_file, "in/second.yaml", one=SKIP)
    assert "first" not in watcher.until()
    assert b"second.html" in contents("reports")["index.html"]
    assert times()["first.html"] == before["first.html"]
    Path("in/first.yaml").unlink()
    assert watcher.until().strip().startswith("Watching")


def test_a_manuscript_is_watched_with_its_inputs_even_missing_ones(claim_file, watch):
    Path("paper.tex").write_text(MANUSCRIPT)
    watcher = watch("paper.tex", "--only", "none")
    assert "the input model is not read" in watcher.until()
    for rate in "bk":
        Path(".swap").write_text(MODEL % rate)
        Path(".swap").replace("model.tex")
        watcher.until()
        assert f"{rate}*y".encode() in contents("reports")["paper.yaml"]
