"""The worker processes of one pool. It imports little, so that they can start before a file is parsed."""

from __future__ import annotations

import contextlib
import queue
import time
from collections.abc import Iterator
from typing import Any

from symcheck.runner.channel import Reply
from symcheck.runner.worker import Inbox, Worker

START_SECONDS = 300


class Crew:
    """A `thorough` worker loads at once the libraries that only some claims need."""

    def __init__(self, *, thorough: bool = False) -> None:
        self._thorough = thorough
        self._inbox: Inbox = queue.SimpleQueue()
        self.members: list[Worker] = []  # the oldest first
        self.starting: dict[Worker, float] = {}  # with the time by which each must be ready

    def hire(self) -> None:
        """Raises OSError if no process can be started."""
        worker = Worker(self._inbox, thorough=self._thorough)
        self.members.append(worker)
        self.starting[worker] = time.monotonic() + START_SECONDS

    def warm(self, count: int) -> None:
        """Have so many, before there is work for them. A failure is reported once there is."""
        with contextlib.suppress(OSError):
            while len(self.members) < count:
                self.hire()

    def dismiss(self, worker: Worker) -> None:
        worker.kill()
        self.members.remove(worker)
        self.starting.pop(worker, None)

    def close(self) -> None:
        while self.members:
            self.dismiss(self.members[-1])

    def replies(self, patience: float) -> Iterator[tuple[Worker, Reply, Any]]:
        """Those that have arrived, after a wait of so many seconds for the first."""
        with contextlib.suppress(queue.Empty):
            first = self._inbox.get(timeout=patience)
            for reply in [first, *(self._inbox.get_nowait() for _ in range(self._inbox.qsize()))]:
                if reply[0] in self.members:
                    yield reply
