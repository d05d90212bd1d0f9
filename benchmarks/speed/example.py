"""The three claims in the release's README, with an empty cache."""

from __future__ import annotations

from collections.abc import Iterator

from benchmarks.speed.measuring import TODAY, Options, Row, outcome, typical
from benchmarks.speed.release import against, release_of

# The SIR model's threshold is b*A < mu*(mu + g). The second theorem has another.
_RIGHT = {"positivity": "confirmed", "theorem-1": "confirmed", "theorem-2": "contradicted"}


def measure(options: Options) -> Iterator[Row]:
    release = release_of(options)
    # The first pair is not timed: it reads the libraries from disk.
    runs = [
        side.audit_cold(release.example)
        for _ in range(options.repeats + 1)
        for side in (TODAY, release.installed)
    ]
    wrong = [name for run in runs for name, right in _RIGHT.items() if run.verdicts[f"paper {name}"] != right]
    figure = f"The README's example, cold (median of {options.repeats})"
    yield against(figure, typical(runs[2::2]), typical(runs[3::2]), 0.6, outcome(wrong), not wrong)
