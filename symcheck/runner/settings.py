"""The limits and the seed of a run, whether it uses the cache, and how much it does."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass

SEED = 0
TIMEOUT = 60.0  # seconds
MEMORY = 4096  # MB

_MOST_DEFAULT_JOBS = 8  # each worker loads the solvers, so more rarely pay for their start


@dataclass(frozen=True)
class Settings:
    seed: int = SEED
    timeout: float = TIMEOUT
    memory: int = MEMORY
    jobs: int | None = None
    cache: bool = False
    quick: bool = False  # no repairs and no plots

    def __post_init__(self) -> None:
        if not isinstance(self.seed, int) or self.seed < 0:
            raise ValueError(f"seed must be a whole number, 0 or more, not {self.seed!r}")
        if not 0 < self.timeout < math.inf:
            raise ValueError(f"timeout must be a positive number of seconds, not {self.timeout!r}")
        if not self.memory > 0:
            raise ValueError(f"memory must be a positive number of MB, not {self.memory!r}")
        if self.jobs is not None and self.jobs < 1:
            raise ValueError(f"jobs must be 1 or more, not {self.jobs!r}")

    @property
    def workers(self) -> int:
        return self.jobs or min(_cores(), _MOST_DEFAULT_JOBS)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
