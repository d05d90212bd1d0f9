"""Decides questions in parallel, so that a hang, crash or memory blow-up costs one question."""

from __future__ import annotations

import contextlib
import queue
import time
from collections import defaultdict, deque
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

from symcheck.finding import Finding
from symcheck.paper import Question
from symcheck.results import finding_from_data
from symcheck.running import channel, setbacks
from symcheck.running.channel import Reply
from symcheck.running.settings import Settings
from symcheck.running.worker import Inbox, Worker

_POLL_SECONDS = 0.05
_START_SECONDS = 300


@dataclass
class _Task:
    packed: bytes
    deadline: float
    asked: bool = False  # false while its worker starts
    latest: Finding | None = None


class Pool:
    """Workers that start when there is work for them, and are reused until `close`. For one thread."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._inbox: Inbox = queue.SimpleQueue()
        self._idle: list[Worker] = []
        self._busy: dict[Worker, _Task] = {}
        self._known: dict[bytes, Finding] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._abandon()
        while self._idle:
            self._idle.pop().kill()

    def decide(self, questions: Sequence[Question]) -> Generator[tuple[int, Finding], None, None]:
        """Yield each question's index with its finding, as they come. Identical ones are decided once."""
        askers: dict[bytes, list[int]] = defaultdict(list)
        for index, question in enumerate(questions):
            try:
                packed = channel.pack(question)
            except RecursionError:
                yield index, setbacks.too_deep()
                continue
            if packed in self._known:
                yield index, self._known[packed]
            else:
                askers[packed].append(index)

        waiting = deque(askers)
        try:
            while waiting or self._busy:
                for packed, finding in self._advance(waiting):
                    self._known[packed] = finding
                    for index in askers[packed]:
                        yield index, finding
        finally:
            self._abandon()

    def _abandon(self) -> None:
        while self._busy:
            self._busy.popitem()[0].kill()

    def _advance(self, waiting: deque[bytes]) -> list[tuple[bytes, Finding]]:
        """Hand out work, wait a moment, and return what has been settled."""
        settled = []
        while waiting and len(self._busy) < self.settings.workers:
            packed = waiting.popleft()
            try:
                self._assign(packed)
            except OSError as error:
                settled.append((packed, setbacks.failure(f"no worker could start: {error.strerror}")))
        # Replies come first: one that arrived while the caller was busy is not late.
        for worker, reply, content in self._replies():
            if (task := self._busy.get(worker)) and (finding := self._hear(worker, task, reply, content)):
                settled.append((task.packed, finding))
        for worker, task in list(self._busy.items()):
            if finding := self._overrun(worker, task):
                self._release(worker, reuse=False)
                settled.append((task.packed, finding))
        return settled

    def _assign(self, packed: bytes) -> None:
        task = _Task(packed, deadline=time.monotonic() + _START_SECONDS)
        while self._idle:
            worker = self._idle.pop()
            if worker.alive:
                self._busy[worker] = task
                self._ask(worker, task)
                return
            worker.kill()
        self._busy[Worker(self._inbox)] = task

    def _ask(self, worker: Worker, task: _Task) -> None:
        worker.ask(task.packed, self.settings.seed, self.settings.timeout)
        task.asked, task.deadline = True, time.monotonic() + self.settings.timeout

    def _replies(self) -> Iterator[tuple[Worker, Reply, Any]]:
        with contextlib.suppress(queue.Empty):
            yield self._inbox.get(timeout=_POLL_SECONDS)
            for _ in range(self._inbox.qsize()):
                yield self._inbox.get_nowait()

    def _hear(self, worker: Worker, task: _Task, reply: Reply, content: Any) -> Finding | None:
        """Take in one reply, and return the final finding if it ends the task."""
        match reply:
            case Reply.READY:
                worker.watch(content)
                self._ask(worker, task)
                return None
            case Reply.FINDING:
                task.latest = finding_from_data(content)
                return None
            case Reply.DONE:
                finding = task.latest or setbacks.failure("the engine gave no finding")
            case Reply.FAILED:
                finding = setbacks.failure(content)
            case Reply.NO_MEMORY:
                finding = setbacks.out_of_memory(self.settings.memory)
            case Reply.GONE:
                crash = setbacks.failure(f"its worker crashed: {worker.cause_of_death()}")
                finding = self._overrun(worker, task) or crash
        # Memory that one question leaves behind must not count against the next.
        reuse = reply in (Reply.DONE, Reply.FAILED) and worker.megabytes() < self.settings.memory / 2
        self._release(worker, reuse=reuse)
        return finding

    def _overrun(self, worker: Worker, task: _Task) -> Finding | None:
        if worker.megabytes() > self.settings.memory:
            return setbacks.out_of_memory(self.settings.memory)
        if time.monotonic() < task.deadline:
            return None
        if not task.asked:
            return setbacks.failure(f"its worker did not start within {_START_SECONDS} s")
        return setbacks.out_of_time(task.latest, self.settings.timeout)

    def _release(self, worker: Worker, *, reuse: bool) -> None:
        if reuse:
            self._idle.append(worker)
        else:
            worker.kill()
        del self._busy[worker]
