"""Hypothesis-generated numbers: simple fractions, which often coincide as blind floats never do.

They come from its generator (MacIver et al. 2019); the scales and signs are dealt by a rule of our own.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import cycle
from pathlib import Path
from random import Random
from typing import NamedTuple, TypeVar

T = TypeVar("T")

WIDTH = 16
EXAMPLES = 100
ALIKE = 3  # every third row has one scale throughout, so that its fractions can still coincide

_SIMPLE = sorted(
    {Fraction(p, q) for p in range(1, 11) for q in range(1, 11)},
    key=lambda f: (f.numerator + f.denominator, f.denominator),
)
_BITS = len(_SIMPLE).bit_length()
_SCALES = [Fraction(10) ** k for k in (0, 0, 0, 0, 1, -1, 2, -2, 3, -3)]
_COMMON_SCALES = [Fraction(10) ** k for k in (1, -1, 2, -2, 0, 3, -3, 0)]
_SIDES = (1, -1, 1, -1, 0)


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
    """All ones, then the generated rows. Each column meets every scale within its first 16 rows."""
    random, ones = Random(seed), (Fraction(1),) * WIDTH
    # Hypothesis begins with rows that hardly differ, and later varies a row in a few places only.
    turned = (row[k % WIDTH :] + row[: k % WIDTH] for k, row in enumerate(_fractions(seed)))
    generated = [row for row in dict.fromkeys(turned) if row != ones]
    random.shuffle(generated)
    scales = [_dealt(_SCALES, random) for _ in range(WIDTH)]
    sides = [_dealt(_SIDES, random) for _ in range(WIDTH)]
    common = cycle(_COMMON_SCALES)
    rows = [[Draw(Fraction(1), Fraction(1), 1)] * WIDTH]
    for k, row in enumerate(generated, 1):
        sizes = map(next, scales) if k % ALIKE else [next(common)] * WIDTH
        rows.append(list(map(Draw, row, sizes, map(next, sides))))
    return rows


def _dealt(deck: Sequence[T], random: Random) -> Iterator[T]:
    """Cards at random, but each card once before any comes again."""
    while True:
        yield from random.sample(deck, len(deck))


def _fractions(seed: int) -> list[tuple[Fraction, ...]]:
    """Those of the default seed are on record, since Hypothesis takes longer than a short file's audit."""
    recorded = json.loads(Path(__file__).with_suffix(".json").read_bytes())["ranks"].get(str(seed))
    rows = map(bytes.fromhex, recorded) if recorded else _ranks(seed)
    return [tuple(_SIMPLE[rank] for rank in row) for row in rows]


def _ranks(seed: int) -> list[bytes]:
    """Rows of positions among the simple fractions, made of booleans.

    Into any other draw Hypothesis mixes literals from local source files, which it stores in the working
    folder, so a result would depend on where symcheck is installed.
    """
    import hypothesis
    from hypothesis import strategies

    rows: list[bytes] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=EXAMPLES,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(strategies.tuples(*[strategies.booleans()] * (_BITS * WIDTH)))
    def collect(bits: tuple[bool, ...]) -> None:
        ranks = (sum(bit << k for k, bit in enumerate(bits[i::WIDTH])) for i in range(WIDTH))
        rows.append(bytes(rank % len(_SIMPLE) for rank in ranks))

    collect()
    return rows
