"""Both Hopf points in mu of infected-predator: symcheck with no starting point, xpplab with one.

Each timing is CPU time in a new interpreter, after the imports, from the model's text or tree to the numbers.
"""

from __future__ import annotations

import json
import math
import re
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from importlib import import_module
from importlib.util import find_spec
from statistics import median

from benchmarks.speed.measuring import CLAIMS, Options, Row, in_fresh_process, scratch
from symcheck.claimfile import load
from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, walk
from symcheck.paper import Aim, Question

_START = {"x": 2.0, "y": 5.5, "z": 5.0, "w": 1.0}  # near the equilibrium at mu = 4.5
_LATE = "sympy.tensor.tensor"  # sympy imports it in its first sum


def _question() -> Question:
    claims = load(CLAIMS / "infected-predator.yaml").claims
    (question,) = (claim.question for claim in claims if claim.id == "fig6-hopf")
    assert question
    return question


def _location(question: Question) -> tuple[float, list[float]]:
    """One Hopf condition, solved for mu and the equilibrium, with a window that takes in every mu."""
    from symcheck.algebra.cases import Case
    from symcheck.engine.problem import pose
    from symcheck.semantics.instances import solutions
    from symcheck.solver.formula import Exists

    first = next(node for node in walk(question.statements[0]) if isinstance(node, Call))
    import_module(_LATE)
    anywhere = replace(question, statements=(first,), tolerance=Fraction(10**6), aim=Aim.VERDICT)
    start = time.process_time()
    condition = pose(anywhere).branches[0].claim.holds
    assert isinstance(condition, Exists)
    found = solutions(condition.variables, condition.body, Case({}))
    places = sorted(case.approximately(condition.variables[0]) for case in found.cases) if found else []
    return time.process_time() - start, places


def _claim(question: Question) -> tuple[float, list[float]]:
    from symcheck.engine.decision import decide

    import_module("scipy.integrate")
    import_module(_LATE)
    start = time.process_time()
    *_, finding = decide(question)
    seconds = time.process_time() - start
    return seconds, [float(number) for number in re.findall(r"mu = (\d+\.\d+)", finding.reason)]


def _xpplab(question: Question) -> tuple[float, list[float]]:
    xpplab = import_module("xpplab")
    lines = [f"{state}'={to_text(rate)}" for state, rate in question.model.equations.items()]
    lines += ["par mu=4.5", *(f"par {name}={to_text(value)}" for name, value in question.values.items())]
    lines += [*(f"init {state}={value}" for state, value in _START.items()), "done"]
    with scratch() as folder:
        (folder / "model.ode").write_text("\n".join(lines) + "\n", encoding="utf-8")
        start = time.process_time()
        model = xpplab.load(folder / "model.ode")
        diagram = model.auto.equilibria(
            "mu", ds=-0.02, dsmax=0.2, parmin=0, parmax=6, normmax=1000, nmax=2000
        )
        found = sorted(point.value for point in diagram.special("HB"))
        return time.process_time() - start, found


def _timed(side: str, repeats: int) -> tuple[float, list[float]]:
    runs = [in_fresh_process("benchmarks.speed.hopf", side) for _ in range(repeats)]
    return median(seconds for seconds, _ in runs), runs[0][1]


def measure(options: Options) -> Iterator[Row]:
    peer = _timed("xpplab", options.repeats) if find_spec("xpplab") else None
    for side, figure in [
        ("location", "their location alone"),
        ("claim", "the claim, with working and plots"),
    ]:
        seconds, places = _timed(side, options.repeats)
        measured, met = f"{seconds:.3f} s for {_listed(places)}", None
        if peer:
            ratio = seconds / peer[0]
            measured = f"{ratio:.1f} times xpplab's time ({measured}; {peer[0]:.3f} s for {_listed(peer[1])})"
            agree = len(places) == len(peer[1]) == 2 and math.dist(places, peer[1]) < 1e-4
            met = None if agree else False
        else:
            measured += "; no ratio, since the `benchmark` extra is not installed"
        yield Row(f"Both Hopf points: {figure}", measured, met=met)


def _listed(places: list[float]) -> str:
    return " and ".join(f"{place:.7f}" for place in places) or "no point"


if __name__ == "__main__":
    print(json.dumps({"location": _location, "claim": _claim, "xpplab": _xpplab}[sys.argv[1]](_question())))
