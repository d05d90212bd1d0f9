"""`symcheck --help`, as a whole process."""

from __future__ import annotations

import timeit
from collections.abc import Iterator
from statistics import median

from benchmarks.speed.measuring import TODAY, Options, Row


def measure(options: Options) -> Iterator[Row]:
    times = timeit.repeat(lambda: TODAY.output("-m", "symcheck", "--help"), number=1, repeat=options.repeats)
    seconds = median(times)
    yield Row(f"`symcheck --help` (median of {len(times)})", f"{seconds:.2f} s", "0.3 s", seconds < 0.3)
