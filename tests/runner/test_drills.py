"""Each fault gives a clear message and loses nothing."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import symcheck
from symcheck.cli import main
from tests.runner.test_cli import FAILS, HANGS, HOLDS, RUN, contents, results, wait_for

pytestmark = pytest.mark.usefixtures("staged")

AUDIT = ["audit", "paper.yaml", "--jobs", "1"]


@pytest.fixture
def paper(claim_file):
    return claim_file(one=HOLDS, two=f"{FAILS}, expect: contradicted")


def test_a_worker_killed_mid_claim(claim_file, staged, tmp_path, cache_folder):
    claim_file(before=HOLDS, victim=HANGS, after="claim: holds > 1")
    command = [sys.executable, "-c", staged + RUN, *AUDIT]
    environment = os.environ | {"FAKE_ENGINE_BEACON": str(tmp_path)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as parent:
        (beacon,) = wait_for(lambda: list(tmp_path.glob("*.pid")))
        psutil.Process(int(beacon.stem)).kill()
        printed = " ".join(parent.communicate()[0].split())
    assert parent.returncode == 1
    assert "says nothing about the paper (its worker crashed" in printed
    assert [claim["verdict"] for claim in results()["claims"]] == ["confirmed", "error", "confirmed"]
    assert len(list(cache_folder.glob("findings/*.entry"))) == 2


DAMAGE = {
    "emptied": lambda own, other: b"",
    "torn": lambda own, other: own[: len(own) // 2],
    "binary": lambda own, other: b"\x80\x04\xff\x00",
    "foreign": lambda own, other: b"[]",
    "nested": lambda own, other: b"[" * 100_000,
    "altered": lambda own, other: own.replace(b"confirmed", b"undecided").replace(b"exact", b"numerical"),
    "swapped": lambda own, other: other,
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_corrupt_cache(paper, cache_folder, capsys, damage):
    main(AUDIT)
    before = contents("reports")
    entries = {path: path.read_bytes() for path in cache_folder.rglob("*.entry")}
    kept = list(entries.values())
    for (path, own), other in zip(entries.items(), kept[1:] + kept[:1], strict=True):
        path.write_bytes(DAMAGE[damage](own, other))
    assert main(AUDIT) == 0
    (message,) = capsys.readouterr().err.splitlines()
    assert "the cache has damaged entries" in message
    assert contents("reports") == before
    assert {path: path.read_bytes() for path in entries} == entries


def test_a_cache_that_cannot_be_made(paper, monkeypatch, capsys):
    # A file in the folder's place stops root too, as permissions would not.
    monkeypatch.setenv("SYMCHECK_CACHE_DIR", "paper.yaml")
    assert main(AUDIT) == 0
    (message,) = capsys.readouterr().err.splitlines()
    assert "the cache cannot be used" in message
    assert "SYMCHECK_CACHE_DIR" in message
    with pytest.warns(RuntimeWarning, match="the cache cannot be used"):
        assert symcheck.audit(paper).as_expected


def test_an_output_folder_that_fills_up_during_the_run(paper, claim_file, monkeypatch, capsys):
    main(AUDIT)
    before, write = contents("reports"), Path.write_bytes
    claim_file(one="claim: holds > 1")

    def write_until_full(path, text, *arguments, **options):
        if path.parent.name == "reports" and text.startswith(b"{"):
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, text, *arguments, **options)

    monkeypatch.setattr(Path, "write_bytes", write_until_full)
    assert main(AUDIT) == 2
    assert "No space left on device; choose another folder with --out" in capsys.readouterr().err
    assert contents("reports") == before
    monkeypatch.setattr(sys, "executable", "missing")  # the verdict must come from the cache
    assert main([*AUDIT, "--out", "elsewhere"]) == 0


def test_a_read_only_output_folder(paper, capsys):
    main(AUDIT)
    before = contents("reports")
    Path("reports").chmod(0o500)
    try:
        if os.access("reports", os.W_OK):
            pytest.skip("permissions do not bind this user")
        assert main(AUDIT) == 2
    finally:
        Path("reports").chmod(0o700)
    assert "cannot write reports here: Permission denied" in capsys.readouterr().err
    assert contents("reports") == before
