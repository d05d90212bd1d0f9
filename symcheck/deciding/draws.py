"""Hypothesis-generated numbers: simple fractions, which often coincide as blind floats never do."""

from __future__ import annotations

import atexit
import shutil
import tempfile
from fractions import Fraction
from functools import cache
from typing import NamedTuple

WIDTH = 16
EXAMPLES = 100

_SIMPLE = sorted(
    {Fraction(p, q) for p in range(1, 11) for q in range(1, 11)},
    key=lambda f: (f.numerator + f.denominator, f.denominator),
)
_SCALES = [Fraction(10) ** k for k in (0, 0, 0, 0, 0, 0, 1, -1, 1, -1, 2, -2, 3, -3)]


class Draw(NamedTuple):
    simple: Fraction  # between 1/10 and 10
    scale: Fraction
    side: int  # the sign, where the domain leaves a choice


def draws(width: int, seed: int) -> list[list[Draw]]:
    """Rows of draws. One run of Hypothesis serves every claim, since it costs more than most do."""
    blocks = [_block(seed + 7919 * k) for k in range(-(-width // WIDTH) or 1)]
    return [[draw for row in rows for draw in row][:width] for rows in zip(*blocks, strict=False)]


@cache
def _block(seed: int) -> list[list[Draw]]:
    import hypothesis  # a claim with nothing free needs none

    _isolate()
    table = [
        Draw(simple, scale, side) for scale in _SCALES for simple in _SIMPLE for side in (1, -1, 1, -1, 0)
    ]
    rows: list[list[Draw]] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=EXAMPLES,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(
        hypothesis.strategies.lists(hypothesis.strategies.sampled_from(table), min_size=WIDTH, max_size=WIDTH)
    )
    def collect(row: list[Draw]) -> None:
        rows.append(row)

    collect()
    return rows


@cache
def _isolate() -> None:
    """Hypothesis seeds its draws with literals from local source files, and stores them in the
    working folder. Either would make a result depend on where symcheck is installed and run."""
    from hypothesis.configuration import set_hypothesis_home_dir
    from hypothesis.internal.conjecture import providers

    home = tempfile.mkdtemp(prefix="symcheck-")
    shutil.rmtree(home)
    atexit.register(shutil.rmtree, home, ignore_errors=True)
    set_hypothesis_home_dir(home)
    if hasattr(providers, "_get_local_constants") and hasattr(providers, "Constants"):
        vars(providers)["_get_local_constants"] = vars(providers)["Constants"]
