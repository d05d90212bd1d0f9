"""Ten times the claims. Each five of them have a model of their own, so no two share a finding."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, islice
from typing import Any

from benchmarks.speed.measuring import TODAY, Options, Row, claim_file, outcome


def _claims() -> Iterator[dict[str, Any]]:
    for k in count(2):
        for name, statement, expect in [
            ("rest", "equilibrium((1, 0))", "proved"),
            ("entry", f"jacobian((1, 0))[2, 2] == b/{k + 1} - m", "proved"),
            ("threshold", f"stable((1, 0)) implies b <= {k + 1}*m", "proved"),
            ("slip", f"jacobian((1, 0))[1, 2] == -a/{k}", "contradicted"),
            ("bound", "dot(x) <= x*(1 - x)", "proved"),
        ]:
            yield {"id": f"{name}-{k}", "model": f"m{k}", "claim": statement, "expect": expect}


def content(size: int) -> dict[str, Any]:
    claims = list(islice(_claims(), size))
    models = {
        name: {
            "equations": {
                "x": f"x*(1 - x) - a*x*y/({name[1:]} + x)",
                "y": f"b*x*y/({name[1:]} + x) - m*y",
            },
            "parameters": ["a", "b", "m"],
        }
        for name in (claim["model"] for claim in claims)
    }
    return {"models": models, "claims": claims}


def measure(options: Options) -> Iterator[Row]:
    few, many = (
        TODAY.audit_cold(claim_file(content(size))) for size in (options.claims, 10 * options.claims)
    )
    ratio, wrong = many.seconds / few.seconds, few.unexpected + many.unexpected
    yield Row(
        f"{len(many.claims)} claims against {len(few.claims)}, cold, start-up included",
        f"{ratio:.1f} times ({many.seconds:.1f} s, {few.seconds:.1f} s), {outcome(wrong)}",
        "12 times",
        ratio <= 12 and not wrong,
    )
