import json
import os
import shutil
import subprocess
import sys
from fractions import Fraction
from importlib.metadata import version
from pathlib import Path

import pytest

from symcheck.solver import draws as module
from symcheck.solver.draws import draws

RECORD = Path(module.__file__).with_suffix(".json")


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("width", [16, 20])
def test_rows_are_distinct(width, seed):
    rows = [tuple(draw.simple * draw.scale for draw in row) for row in draws(width, seed)]
    assert {len(row) for row in rows} == {width}
    assert len(set(rows)) == len(rows) >= 90


def test_few_rows_coincide_in_two_columns():
    assert len({tuple(draw.simple * draw.scale for draw in row) for row in draws(2, 0)}) >= 90


def test_each_column_soon_meets_every_scale_and_side():
    for column in zip(*draws(16, 0)[:16], strict=True):
        assert {draw.scale for draw in column} == {Fraction(10) ** k for k in range(-3, 4)}
        assert {draw.side for draw in column} == {-1, 0, 1}


def test_another_seed_gives_other_rows():
    assert draws(3, 0) != draws(3, 1)


def test_the_record_is_what_hypothesis_gives():
    record = json.loads(RECORD.read_bytes())
    if record["hypothesis"] != version("hypothesis"):
        pytest.skip("another version of Hypothesis may draw other rows")
    for seed, rows in record["ranks"].items():
        assert [row.hex() for row in module._ranks(int(seed))] == rows


def test_draws_are_the_same_anywhere_and_leave_nothing_behind(tmp_path):
    """Hypothesis takes literals from modules outside site-packages, and changes its settings in CI."""
    shutil.copy(module.__file__, tmp_path)
    shutil.copy(RECORD, tmp_path)
    (tmp_path / "literals.py").write_text(f"NUMBERS = {list(range(101, 400))}\n")
    code = "import draws, literals; print(draws.draws(3, 1))"
    run = subprocess.run(
        [sys.executable, "-B", "-c", code],
        cwd=tmp_path,
        env=os.environ | {"CI": "true", "PYTHONHASHSEED": "7"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert run.stdout.strip() == str(draws(3, 1))
    assert {path.name for path in tmp_path.iterdir()} == {"draws.py", "draws.json", "literals.py"}
