"""The benchmark's truths, rechecked in floating point from the claims' text, and its counting."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import solve_ivp

import symcheck
from benchmarks.accuracy import __main__ as command
from benchmarks.accuracy import algebra, dynamics, thresholds
from benchmarks.accuracy.cases import TOPICS, Case, Kind, case, draw, generate, write
from benchmarks.accuracy.tally import Outcome, outcome, table
from symcheck import Basis, Verdict


def read(text: str) -> sp.Expr:
    names = {name: sp.Symbol(name) for name in re.findall(r"[A-Za-z]\w*", text) if name != "log"}
    return sp.sympify(text, names)


class Trial:
    """A claim at random numbers, with nothing from the generator but its text."""

    def __init__(self, keys: dict, seed: int) -> None:
        rng, model = np.random.default_rng(seed), keys["model"].data()
        self.keys, self.claim = keys, keys["claim"]
        self.states = [sp.Symbol(x) for x in model["equations"]]
        self.values = {sp.Symbol(p): float(np.exp(rng.normal())) for p in model["parameters"]}
        if "assume" in model:
            self.values[sp.Symbol("K")] += self.values[sp.Symbol("A")]
        self.values |= {sp.Symbol(p): float(read(v)) for p, v in keys.get("values", {}).items()}
        self.state = np.exp(rng.normal(size=len(self.states)))
        self.sides = [read(f) for f in model["equations"].values()]

    def number(self, text: str) -> np.ndarray:
        values = self.values | dict(zip(self.states, self.state, strict=True))
        return np.array(sp.Array([read(text)]).xreplace(values).tolist()[0], dtype=float)

    def field(self) -> Callable:
        return sp.lambdify([self.states], [f.xreplace(self.values) for f in self.sides])

    def jacobian(self, point: np.ndarray) -> np.ndarray:
        field = self.field()
        return np.array([np.imag(field(point + 1e-20j * e)) for e in np.eye(len(point))]).T / 1e-20

    def parts(self, pattern: str) -> tuple[str, ...]:
        match = re.fullmatch(pattern, self.claim)
        assert match, self.claim
        return match.groups()


def jacobian_holds(trial: Trial) -> bool:
    where, matrix = trial.parts(r"jacobian\((.*?)\) == (.*)")
    return np.allclose(trial.jacobian(trial.number(where) if where else trial.state), trial.number(matrix))


def equilibrium_holds(trial: Trial) -> bool:
    return np.allclose(trial.field()(trial.number(*trial.parts(r"equilibrium\((.*)\)"))), 0)


def threshold_holds(trial: Trial) -> bool:
    where, threshold = trial.parts(r"transcritical\((.*?), m1 == (.*)\)")
    trial.values[sp.Symbol("m1")] = float(trial.number(threshold))
    return min(abs(np.linalg.eigvals(trial.jacobian(trial.number(where))))) < 1e-9


def r0_holds(trial: Trial) -> bool:
    """Being linear in beta, r0 is right if dividing beta by it puts the state on the border."""
    where, r0 = trial.parts(r"r0\((\(.*?\)), .* == (.*)")
    trial.values[sp.Symbol("beta")] /= float(trial.number(r0))
    return abs(np.linalg.eigvals(trial.jacobian(trial.number(where))).real.max()) < 1e-9


def hopf_holds(trial: Trial) -> bool:
    where, critical = trial.parts(r"hopf\((.*), tau ~= (.*)\)")
    point, growing = trial.number(where), []
    for step in (-0.001, 0.001):
        trial.values[sp.Symbol("tau")] = float(critical) + step
        growing.append(sum(np.linalg.eigvals(trial.jacobian(point)).real > 0))
    return np.allclose(trial.field()(point), 0) and abs(growing[0] - growing[1]) == 2


def limit_holds(trial: Trial) -> bool:
    name, value = trial.parts(r"\w+\((\w)\) ~= (.*)")
    field, start = trial.field(), trial.number(trial.keys["start"])
    end = solve_ivp(lambda _, u: field(u), (0, 3000), start, "LSODA", rtol=1e-7, atol=1e-12).y[:, -1]
    return abs(end[trial.states.index(sp.Symbol(name))] - float(value)) < 1e-3


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("kind", "holds", "trials"),
    [
        (algebra.jacobian, jacobian_holds, 2),
        (algebra.equilibrium_formula, equilibrium_holds, 2),
        (thresholds.transcritical, threshold_holds, 2),
        (thresholds.reproduction_number, r0_holds, 2),
        (thresholds.hopf_of_chain, hopf_holds, 1),
        (dynamics.limit_of_chain, limit_holds, 1),
    ],
)
def test_truths_hold_and_planted_errors_fail(
    kind: Kind, holds: Callable[[Trial], bool], trials: int, seed: int
) -> None:
    pair = draw(kind, Random(seed))
    assert all(holds(Trial(pair.true, n)) for n in range(trials))
    assert not all(holds(Trial(pair.false, n)) for n in range(trials))


def test_every_kind_gives_valid_claims_both_true_and_false(tmp_path: Path) -> None:
    cases = [case(topic, n, 0) for topic, (kinds, _) in TOPICS.items() for n in range(2 * len(kinds))]
    write(cases, tmp_path / "all.yaml")
    assert [claim.id for claim in symcheck.load(tmp_path / "all.yaml").claims] == [one.id for one in cases]
    assert sum(one.planted is None for one in cases) == len(cases) / 2


def test_the_seed_fixes_the_claims() -> None:
    assert generate(6, 1) == generate(6, 1) != generate(6, 2)


TRUE, FALSE = Case("t", "calculus", {}, None), Case("f", "calculus", {}, "sign")


def test_each_wrong_verdict_has_its_column() -> None:
    verdicts = [
        (TRUE, Verdict.CONTRADICTED, Basis.NUMERICAL),
        (TRUE, Verdict.VACUOUS, Basis.EXACT),
        (TRUE, Verdict.CONFIRMED, Basis.EXACT),
        (TRUE, Verdict.CONFIRMED, Basis.NUMERICAL),
        (TRUE, Verdict.ERROR, None),
        (FALSE, Verdict.CONFIRMED, Basis.EXACT),
        (FALSE, Verdict.CONFIRMED, Basis.NUMERICAL),
        (FALSE, Verdict.CONTRADICTED, Basis.EXACT),
        (FALSE, Verdict.CONTRADICTED, Basis.NUMERICAL),
        (FALSE, Verdict.UNDECIDED, None),
    ]
    judged = [(one, outcome(one, verdict, basis)) for one, verdict, basis in verdicts]
    assert table(judged).endswith("| **total** | 10 | 2 | 1 | 1 | 40.0% | 10.0% | 1 | 20.0% |")
    assert sum(found.is_miss for _, found in judged) == 6
    assert outcome(FALSE, Verdict.VACUOUS, Basis.EXACT) is Outcome.MISTAKEN_FOR_VACUOUS


def test_a_run_lists_and_keeps_a_miss(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    true, false = generate(2, 0, ["calculus"])
    monkeypatch.setattr(command, "generate", lambda *_: [true, replace(false, planted=None)])
    assert command.main(["--out", str(tmp_path), "--jobs", "1"]) == 1
    (kept,) = tmp_path.iterdir()
    assert f"- false accusation: `{kept}`" in capsys.readouterr().out
    assert [claim.id for claim in symcheck.load(kept).claims] == [false.id]
