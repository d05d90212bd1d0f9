import os
from pathlib import Path

import pytest

from symcheck.runner import worker
from tests.runner import fake_engine

ACTS = "holds likely fails hangs crashes reports depends draws slips resists"
HEAD = """\
symcheck: 1
model:
  equations: {x: a - x}
  parameters: [a]
symbols: {SYMBOLS}
claims:
""".replace("SYMBOLS", ", ".join(f"{act}: real" for act in ACTS.split()))


@pytest.fixture
def staged(monkeypatch):
    """Workers run the fake engine. The value is Python code that does the same for a child process."""
    monkeypatch.setattr(worker, "ENGINE", fake_engine.ENGINE)
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]), prepend=os.pathsep)
    return f"import symcheck.runner.worker as w; w.ENGINE = {fake_engine.ENGINE!r}\n"


@pytest.fixture
def claim_file(tmp_path, monkeypatch):
    """Write a claim file in a new working folder. Each keyword is an id, with the rest of its mapping."""
    monkeypatch.chdir(tmp_path)

    def write(name="paper.yaml", **claims):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        lines = [f"  - {{id: {claim_id}, {rest}}}\n" for claim_id, rest in claims.items()]
        path.write_text(HEAD + "".join(lines), encoding="utf-8")
        return path

    return write
