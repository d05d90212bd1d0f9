import subprocess
import sys

from symcheck.claimfile import loads
from symcheck.cli import main
from symcheck.language.vocabulary import WORDS

FILE = """
symcheck: 1
models:
  scaled:
    equations: {x: x*(1 - x) - a*x*y/(1 + x), y: b*x*y/(1 + x) - m*y}
    parameters: [a, b, m]
  dimensional:
    equations: {X: r*X*(1 - X/K) - A*X*y/(K + X), y: b*r*X*y/(K + X) - m*r*y}
    parameters: [r, K, A, b, m]
  map: {time: discrete, equations: &same {x: a*x - x*y, y: b*x*y - m*y}, parameters: [a, b, m]}
  fractional: {order: 0.9, equations: *same, parameters: [a, b, m]}
  delay: {delays: [tau], equations: {x: a*x - b*x*y - m*x, y: PAST}, parameters: [a, b, m]}
  diffusion: {diffusion: {x: a, y: b}, equations: *same, parameters: [a, b, m]}
  noise: {noise: {x: a*x}, equations: *same, parameters: [a, b, m]}
points: {E1: "(1, 0)", Es: {solve: "(xs, ys)"}}
define: {V: x - 1 - log(x) + a/b*y}
claims:
"""


def test_every_word_is_printed_with_an_example_that_loads(capsys):
    assert main(["words"]) == 0
    lines = capsys.readouterr().out.splitlines()
    examples = [line.removeprefix("    example: ") for line in lines if line.startswith("    example: ")]
    assert all(
        word.usage.partition("(")[0] in example
        for word, example in zip(WORDS.values(), examples, strict=True)
    )
    (past,) = (example for example in examples if "t - tau" in example)  # it stands in an equation
    claims = "".join(
        f"  - id: c{i}\n    claim: {example}\n"
        f"    model: {'scaled' if 'ode' in word.kinds else min(word.kinds)}\n"
        for i, (word, example) in enumerate(zip(WORDS.values(), examples, strict=True))
        if example != past
    )
    assert len(loads(FILE.replace("PAST", past) + claims).claims) == len(WORDS) - 1


def test_one_word_or_one_topic(capsys):
    assert main(["words", "Saddle-Node"]) == 0
    assert capsys.readouterr().out.count("example:") == 1
    assert main(["words", "bifurcations"]) == 0
    shown = capsys.readouterr().out
    assert "pitchfork(" in shown
    assert "dulac(" not in shown


def test_an_unknown_word_gets_a_suggestion(capsys):
    assert main(["words", "hopff"]) == 2
    assert "did you mean hopf" in capsys.readouterr().err


def test_the_commands_load_no_algebra_until_they_run():
    script = "import sys, symcheck.cli; print({'sympy', 'numpy', 'jinja2'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
