"""The parent's handle on one worker process.

A worker is a new interpreter, as under the spawn start method. It is not started by
`multiprocessing`, which would run the user's main script again and cannot set the hash seed.
"""

from __future__ import annotations

import contextlib
import os
import queue
import signal
import subprocess
import sys
import threading
from typing import IO, Any, TypeAlias, cast

import psutil

from symcheck.runner import channel
from symcheck.runner.channel import Reply, Request

ENGINE = "symcheck.engine.decision:decide"

_PROGRAM = (
    "import gc, sys; gc.disable(); sys.path[:] = sys.argv[3:]; "
    "from symcheck.runner.serving import serve; serve(sys.argv[1], bool(sys.argv[2]))"
)
_ENVIRONMENT = {
    "PYTHONHASHSEED": "0",
    "MKL_NUM_THREADS": "1",
    "NUMBA_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
}

Inbox: TypeAlias = "queue.SimpleQueue[tuple[Worker, Reply, Any]]"


class Worker:
    """A process whose replies arrive in `inbox`, the last of them `GONE`."""

    def __init__(self, inbox: Inbox, *, thorough: bool = False) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, ENGINE, "thorough" * thorough, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get("SYMCHECK_DEBUG") else subprocess.DEVNULL,
            env=os.environ | _ENVIRONMENT,
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._interpreter: psutil.Process | None = None
        threading.Thread(target=self._listen, args=(inbox,), daemon=True).start()

    def _listen(self, inbox: Inbox) -> None:
        try:
            with cast(IO[bytes], self._process.stdout) as stream:
                for reply, content in channel.replies(stream):
                    inbox.put((self, reply, content))
        finally:
            inbox.put((self, Reply.GONE, None))

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def watch(self, pid: int) -> None:
        """Learn the interpreter's process id. In a Windows venv, the process we started only launches it."""
        with contextlib.suppress(psutil.Error):
            self._interpreter = psutil.Process(pid)

    def megabytes(self) -> float:
        with contextlib.suppress(psutil.Error):
            if self._interpreter:
                return self._interpreter.memory_info().rss / 2**20
        return 0

    def ask(self, request: Request) -> None:
        with contextlib.suppress(OSError):  # it has died, and `GONE` is on its way
            channel.send_request(self._requests, request)

    def cause_of_death(self) -> str:
        try:
            status = self._process.wait(timeout=5)
        except subprocess.TimeoutExpired:
            return "its channel closed"
        with contextlib.suppress(ValueError):
            return signal.Signals(-status).name
        return f"exit status {status}"

    def kill(self) -> None:
        with contextlib.suppress(psutil.Error):
            if self._interpreter:
                self._interpreter.kill()
        self._process.kill()
        self._process.wait()
        with contextlib.suppress(OSError):
            self._requests.close()
