"""The papers with their readings, repairs and plots: once with an empty cache, then with a full one."""

from __future__ import annotations

from collections.abc import Iterator
from statistics import median

from benchmarks.speed.measuring import Options, Row, audited, scratch


def measure(options: Options) -> Iterator[Row]:
    with scratch() as folder:
        cold = audited(options.papers, folder)
        measured = f"{cold.seconds:.1f} s for {len(cold.claims)} claims, {cold.outcome}"
        yield Row("The papers, cold", measured, "120 s", cold.seconds <= 120 and cold.is_right)
        warm = [audited(options.papers, folder) for _ in range(options.repeats)]
    seconds, same = median(run.seconds for run in warm), all(run.claims == cold.claims for run in warm)
    measured = f"{seconds:.2f} s, {'the same' if same else 'other'} findings"
    yield Row(f"The papers, warm (median of {len(warm)})", measured, "3 s", seconds <= 3 and same)
    peak = max(run.megabytes for run in (cold, *warm))
    yield Row("Peak memory of any process", f"{peak:.0f} MB", "1 GB", peak <= 1024)
