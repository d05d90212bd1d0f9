"""An engine that does what the name in a question's statement says, so that tests can stage any mishap."""

import ctypes
import os
import sys
import time
from dataclasses import replace
from pathlib import Path

from symcheck.finding import Basis, Finding, Repair, Sketched, Verdict
from symcheck.plot import Axis, Plot

ENGINE = f"{__name__}:decide"
PROVED = Finding(Verdict.CONFIRMED, "It is proved.", Basis.EXACT)
SAMPLED = Finding(Verdict.CONFIRMED, "It held on 9 samples.", Basis.NUMERICAL, samples=9)
REFUTED = Finding(Verdict.CONTRADICTED, "It fails.", Basis.EXACT, witness={"x": "17/19"}, derived="23*x")
SKETCHED = Sketched(**vars(SAMPLED))
PLOT = Plot(title="Staged", description="", x=Axis("t", 0, 1), y=Axis("x", 0, 1), layers=())

calls = 0


def decide(question, seed):
    global calls  # noqa: PLW0603
    calls += 1
    match question.statements[0].operands[0].name:
        case "holds":
            yield SAMPLED
            yield PROVED
        case "likely":
            yield SAMPLED
        case "fails":
            yield REFUTED
        case "draws":
            yield SKETCHED
            yield replace(SAMPLED, plots=(PLOT,))
        case "smudges":
            yield SKETCHED
            raise ZeroDivisionError("staged")
        case "dawdles":
            yield SKETCHED
            hang()
        case "slips" | "resists" as act:
            yield REFUTED
            if question.to_repair and act == "resists":
                hang()
            if question.to_repair:
                yield replace(REFUTED, repairs=(Repair("the sign is reversed", "x < 41", Basis.EXACT),))
        case "depends":
            yield PROVED if question.values else REFUTED
        case "hangs":
            hang()
        case "stalls":
            yield SAMPLED
            hang()
        case "crashes":
            yield SAMPLED
            os._exit(7)
        case "raises":
            yield SAMPLED
            raise ZeroDivisionError("staged")
        case "swells":
            ballast = b"x" * 300 * 2**20
            time.sleep(60)
            del ballast
        case "starves":
            raise MemoryError
        case "chatters":
            print("noise" * 100_000, flush=True)
            os.write(1, b"\x00\xffnoise")
            sys.stdin.read()
            yield PROVED
        case "recurses":
            yield Finding(Verdict.CONFIRMED, str(depth(5000)))
        case "reports":
            facts = {"pid": os.getpid(), "calls": calls, "seed": seed, "hash": hash("x")}
            yield Finding(Verdict.CONFIRMED, "", witness={name: str(fact) for name, fact in facts.items()})


def depth(n):
    return n and 1 + max(map(depth, [n - 1]))


def hang():
    if beacon := os.environ.get("FAKE_ENGINE_BEACON"):
        (Path(beacon) / f"{os.getpid()}.pid").touch()
    if sys.platform == "linux":
        ctypes.PyDLL(None).sleep(60)  # holds the interpreter lock, as a native solver may
    time.sleep(60)
