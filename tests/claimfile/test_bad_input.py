import pickle
import re
from pathlib import Path

import pytest

from symcheck.claimfile import load
from symcheck.errors import BadInput

FOLDER = Path(__file__).parent / "bad-input"
SAYS = {
    "chained-iff": ["(dot(x) > 0 iff x < K) iff x/K < 1", "dot(x) > 0 iff (x < K iff x/K < 1)"],
    "chained-implies": ["(x > 2*K implies x > K) implies", "implies (x > K implies dot(x) < 0)"],
    "cyclic-define": ["cycle", "U uses V, which uses U"],
    "duplicate-id": ["id bound is repeated"],
    "duplicate-key": ["given is repeated"],
    "empty": ["empty"],
    "exponent-lost-in-pasting": ["power of ten", "2.5*10^-3"],
    "exponent-or-e": ["2e-3", "0.002", "2*e - 3"],
    "exponent-or-e1": ["2e1", "20", "2*e1"],
    "function-without-brackets": ["log(x)"],
    "huge-power": ["power", "too large"],
    "pasted-star": ["x*(-K)", "x-star a name of its own"],
    "python-code": ["__import__", "not part of the language"],
    "quotient-then-bracket": ["x/(K*(1 + r))", "(x/K)*(1 + r)"],
    "quotient-then-name": ["x/(K*r)", "(x/K)*r"],
    "range-pasted-as-a-value": ["looks like a range", "vary"],
    "tab-indent": ["tab", "indentation takes spaces"],
    "torn-formula": ["YAML split", "comma", "its own line"],
    "undeclared-name": ["grwoth", "did you mean growth?"],
    "unknown-key": ["unknown key givn"],
    "delay-dot": ["dot", "delays"],
    "delay-not-declared": ["sigma", "delays"],
    "fractional-periodic": ["periodic", "fractional order"],
    "map-with-dot": ["dot", "next"],
    "map-with-hopf": ["hopf", "neimark_sacker"],
    "noise-with-extinct": ["extinct", "generator"],
    "wrong-dimension": ["2 coordinates", "1 state"],
}


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.yaml")), ids=lambda path: path.stem)
def test_file_is_refused_as_its_first_line_says(path):
    stated = re.match(r"# refused at line (\d+)", path.read_text(encoding="utf-8"))
    with pytest.raises(BadInput) as refusal:
        load(path)
    (mistake,) = refusal.value.mistakes
    assert str(mistake).startswith(f"{path}:{stated[1] if stated else 1}:{mistake.column}: ")
    assert [part for part in SAYS[path.stem] if part not in mistake.message] == []


def test_a_refusal_can_cross_processes():
    with pytest.raises(BadInput) as refusal:
        load(FOLDER / "unknown-key.yaml")
    assert pickle.loads(pickle.dumps(refusal.value)).mistakes == refusal.value.mistakes
