"""Decides questions in parallel, so that a hang, crash or memory blow-up costs one question."""

from __future__ import annotations

import time
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Self

from symcheck.finding import Finding, Verdict
from symcheck.paper import Question
from symcheck.results import finding_from_data
from symcheck.runner import setbacks
from symcheck.runner import worker as workers
from symcheck.runner.cache import Cache, Kept
from symcheck.runner.channel import Reply, Request
from symcheck.runner.crew import START_SECONDS, Crew
from symcheck.runner.keys import Fingerprints, Key, pack
from symcheck.runner.settings import Settings
from symcheck.runner.store import Warn, open_store
from symcheck.runner.tasks import Lane, Task, Waiting
from symcheck.runner.versions import engine_version
from symcheck.runner.worker import Worker

_POLL_SECONDS = 0.05
_START_UP_SECONDS = 1  # about what a worker takes
_FEW = 4
_MOST_REUSED_MB = 700  # a worker that has grown beyond this is replaced
_MOST_REMEMBERED = 5000  # tasks, from one plan to the next


def _as_warning(message: str) -> None:
    warnings.warn(message, RuntimeWarning, stacklevel=2)


class Pool:
    """Workers that start when there is work for them, and are reused until `close`. For one thread.

    A plan is a call of `begin`, any of `ask`, and then `advance` until the tasks are done.
    """

    def __init__(self, settings: Settings, warn: Warn = _as_warning, crew: Crew | None = None) -> None:
        self.settings = settings
        self._warn = warn
        store = open_store("findings", engine_version, warn) if settings.cache else None
        self._cache = store and Cache(store, workers.ENGINE, settings.seed)
        self._crew = crew or Crew()
        self._fingerprints = Fingerprints()
        self._waiting = Waiting()
        self._busy: dict[Worker, Task] = {}
        self._first: Worker | None = None  # see `Waiting`
        self._known: dict[Key, Task] = {}  # those that were asked for last come last
        self._planned: set[Task] = set()
        self._news: list[Task] = []
        self._has_newcomers = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._busy.clear()
        self._crew.close()
        self.tidy()

    @property
    def is_starting(self) -> bool:
        return bool(self._crew.starting)

    def tidy(self) -> None:
        if self._cache:
            self._cache.store.trim()

    def begin(self) -> None:
        """Give up the tasks that wait. Those under way go on, since they may be asked for again."""
        running = set(self._busy.values())
        kept = [task for task in self._known.values() if task.is_done or task in running]
        self._known = {task.key: task for task in kept[-_MOST_REMEMBERED:]}
        self._fingerprints, self._waiting, self._planned = Fingerprints(), Waiting(), set()

    def drop_unasked(self) -> None:
        """End the work under way that this plan has no use for."""
        for worker, task in list(self._busy.items()):
            if task not in self._planned:
                self._known.pop(task.key, None)
                self._release(worker, reuse=False)

    def ask(self, question: Question, lane: Lane = Lane.ALGEBRA) -> Task:
        """The task may be done already. Identical questions share one."""
        try:
            key = self._fingerprints.key(question)
            task = self._known.pop(key, None) or self._new(key, question, lane)
        except RecursionError:
            task = Task(Key("", ""))
            task.end(setbacks.too_deep())
            return task
        self._known[key] = task
        self._planned.add(task)
        return task

    def decide(self, questions: Sequence[Question]) -> Iterator[tuple[int, Finding]]:
        """A whole plan: yield each question's index with its finding, as they come."""
        self.begin()
        askers: dict[Task, list[int]] = defaultdict(list)
        for index, question in enumerate(questions):
            askers[self.ask(question)].append(index)
        self.drop_unasked()
        news = list(askers)
        while askers:
            for task in news:
                if task.is_done:
                    yield from ((index, task.finding) for index in askers.pop(task, ()))
            news = self.advance() if askers else []

    def advance(self, patience: float = _POLL_SECONDS) -> list[Task]:
        """Hand out work, wait a moment, and return the tasks that have come to a verdict or to an end."""
        self._hand_out()
        # Replies come first: one that arrived while the caller was busy is not late.
        for worker, reply, content in self._crew.replies(patience):
            if task := self._busy.get(worker):
                self._hear(worker, task, reply, content)
            else:
                self._hear_idle(worker, reply, content)
        for worker, task in list(self._busy.items()):
            if setback := self._overrun(worker, task):
                self._cut_short(task, setback)
                self._release(worker, reuse=False)
        for worker, deadline in list(self._crew.starting.items()):
            if time.monotonic() > deadline:
                self._crew.dismiss(worker)
                self._unstarted(f"its worker did not start within {START_SECONDS} s")
        self._hand_out()  # so that nobody idles while the caller writes a report
        if self._cache and self._has_newcomers:
            self._has_newcomers = False
            self._cache.store.check_version()
        news, self._news = self._news, []
        return news

    def _new(self, key: Key, question: Question, lane: Lane) -> Task:
        task, kept = Task(key), self._cache and self._cache.get(key)
        if kept and self.settings.quick:
            task.end(replace(kept.finding, plots=()), lasting=True)
        elif kept and not kept.undrawn:
            task.end(kept.finding, lasting=True)
        else:
            task.packed = pack(question)
            self._waiting.add(task, lane)
        return task

    def _hand_out(self) -> None:
        crew, settings = self._crew, self.settings
        is_blocked = len(self._busy) == len(crew.members) and self._planned.isdisjoint(self._busy.values())
        if is_blocked and self._waiting.is_urgent:
            self.drop_unasked()
        for worker in crew.members[:]:
            if not self._waiting or (len(self._busy) >= settings.workers and not self._waiting.is_urgent):
                break
            if worker in self._busy or worker in crew.starting:
                continue
            if not worker.alive:
                crew.dismiss(worker)
                continue
            if self._first not in self._busy:
                self._first = worker
            task = self._busy[worker] = self._waiting.take(first=worker is self._first)
            worker.ask(Request(task.packed, settings.seed, settings.timeout, not settings.quick))
            task.deadline = time.monotonic() + settings.timeout
        while len(crew.members) < self._needed():
            try:
                crew.hire()
            except OSError as error:
                self._unstarted(f"no worker could start: {error.strerror}")

    def _needed(self) -> int:
        """One worker answers a few quick questions before another could start."""
        questions = len(self._busy) + len(self._waiting)
        overdue = time.monotonic() + self.settings.timeout - _START_UP_SECONDS
        is_slow = any(task.deadline < overdue for task in self._busy.values())
        return min(questions, self.settings.workers if is_slow or questions > _FEW else 1)

    def _unstarted(self, cause: str) -> None:
        """It costs a question, so that a run in which no worker starts comes to an end."""
        if self._waiting:
            self._cut_short(self._waiting.take(first=True), setbacks.failure(cause))

    def _hear_idle(self, worker: Worker, reply: Reply, content: Any) -> None:
        if reply is Reply.READY:
            del self._crew.starting[worker]
            worker.watch(content)
            self._has_newcomers = True
        elif reply is Reply.GONE:
            if worker in self._crew.starting:
                self._unstarted(f"its worker crashed: {worker.cause_of_death()}")
            self._crew.dismiss(worker)

    def _hear(self, worker: Worker, task: Task, reply: Reply, content: Any) -> None:
        match reply:
            case Reply.FINDING | Reply.UNDRAWN:
                task.latest = finding_from_data(content)
                if reply is Reply.UNDRAWN:
                    task.is_judged = True
                    self._news.append(task)
                return
            case Reply.DONE:
                self._finish(task)
            case Reply.FAILED:
                self._cut_short(task, setbacks.failure(content))
            case Reply.NO_MEMORY:
                self._cut_short(task, setbacks.out_of_memory(self.settings.memory))
            case Reply.GONE:
                crash = setbacks.failure(f"its worker crashed: {worker.cause_of_death()}")
                self._cut_short(task, self._overrun(worker, task) or crash)
        # Memory that one question leaves behind must not count against the next.
        most = min(self.settings.memory / 2, _MOST_REUSED_MB)
        self._release(worker, reuse=reply in (Reply.DONE, Reply.FAILED) and worker.megabytes() < most)

    def _finish(self, task: Task) -> None:
        """Only this ending is the question's own: the others depend on the limits or on luck."""
        finding = task.latest or setbacks.failure("the engine gave no finding")
        lasting = finding.verdict is not Verdict.ERROR
        if self._cache and lasting:
            self._cache.put(task.key, Kept(finding, undrawn=task.is_judged and self.settings.quick))
        task.end(finding, lasting=lasting)
        self._news.append(task)

    def _cut_short(self, task: Task, setback: Finding) -> None:
        """A verdict that has been given stands, if without its plots."""
        if task.is_judged and setback.verdict is Verdict.ERROR:
            self._warn(f"a plot is left out: {setback.reason}")
        task.end(task.finding if task.is_judged else setback)
        self._news.append(task)

    def _overrun(self, worker: Worker, task: Task) -> Finding | None:
        if worker.megabytes() > self.settings.memory:
            return setbacks.out_of_memory(self.settings.memory)
        if time.monotonic() < task.deadline:
            return None
        return setbacks.out_of_time(task.latest, self.settings.timeout)

    def _release(self, worker: Worker, *, reuse: bool) -> None:
        del self._busy[worker]
        if not reuse:
            self._crew.dismiss(worker)
