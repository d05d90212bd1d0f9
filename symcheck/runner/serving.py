"""The program that a worker process runs: it decides one question after another."""

from __future__ import annotations

import contextlib
import ctypes
import faulthandler
import gc
import os
import pickle
import pkgutil
import queue
import random
import signal
import sys
import threading
import traceback
from pathlib import Path
from typing import IO

from symcheck.finding import Sketched
from symcheck.results import finding_to_data
from symcheck.runner import channel
from symcheck.runner.channel import Reply, Request

_RECURSION_LIMIT = 20_000
_STACK_BYTES = 255 * 2**20  # Windows allows just under 256 MiB
_GRACE_SECONDS = 30
_LONGEST_WATCH_SECONDS = 10**6  # within every platform's limit for a timer
_PR_SET_PDEATHSIG = 1
_COLLECTING = (20_000, 10, 20)
_LOADED_ON_DEMAND = ("numba", "scipy.integrate", "scipy.optimize", "z3")


def serve(engine: str, thorough: bool) -> None:
    """Answer requests with the function that `engine` names as `module:function`, until the parent goes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business
    incoming, outgoing = _take_streams()
    if sys.platform == "linux":
        # Unlike the loop below, this also ends a worker that is stuck in native code.
        with contextlib.suppress(OSError, AttributeError):
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    faulthandler.enable()
    sys.set_int_max_str_digits(0)
    sys.setrecursionlimit(_RECURSION_LIMIT)
    threading.stack_size(_STACK_BYTES)

    waiting: queue.SimpleQueue[Request] = queue.SimpleQueue()
    threading.Thread(target=_work, args=(engine, thorough, waiting, outgoing), daemon=True).start()
    for request in channel.requests(incoming):
        waiting.put(request)
    os._exit(0)


def _take_streams() -> tuple[IO[bytes], IO[bytes]]:
    """Move the channel to private descriptors, where no library reads or prints."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return incoming, outgoing


def _work(engine: str, thorough: bool, waiting: queue.SimpleQueue[Request], outgoing: IO[bytes]) -> None:
    try:
        # Import now, off the clock. A failure recurs below, where it is reported with each claim.
        for name in (engine, *_LOADED_ON_DEMAND * thorough):
            with contextlib.suppress(Exception):
                pkgutil.resolve_name(name)
        # What the engine keeps on record is long-lived, and searching it for cycles again and again is waste.
        gc.freeze()
        gc.set_threshold(*_COLLECTING)
        gc.enable()
        channel.send_reply(outgoing, Reply.READY, os.getpid())
        while True:
            _answer(engine, waiting.get(), outgoing)
    finally:
        os._exit(1)


def _answer(engine: str, request: Request, outgoing: IO[bytes]) -> None:
    packed, seed, timeout, draw = request
    # This watchdog needs no interpreter lock, so an orphan in native code ends on every platform.
    if timeout < _LONGEST_WATCH_SECONDS:
        faulthandler.dump_traceback_later(timeout + _GRACE_SECONDS, exit=True)
    random.seed(seed)  # so that earlier questions leave no trace in it
    try:
        for finding in pkgutil.resolve_name(engine)(pickle.loads(packed), seed):
            undrawn = isinstance(finding, Sketched)
            channel.send_reply(
                outgoing, Reply.UNDRAWN if undrawn else Reply.FINDING, finding_to_data(finding)
            )
            if undrawn and not draw:
                break
    except MemoryError:
        channel.send_reply(outgoing, Reply.NO_MEMORY)
    except Exception as error:
        traceback.print_exc()
        channel.send_reply(outgoing, Reply.FAILED, _describe(error))
    else:
        channel.send_reply(outgoing, Reply.DONE)
    faulthandler.cancel_dump_traceback_later()


def _describe(error: Exception) -> str:
    """The exception and the last line of ours that it passed, without this machine's folders."""
    package = Path(__file__).parents[1]
    frames = traceback.extract_tb(error.__traceback__)
    ours = [frame for frame in frames if Path(frame.filename).is_relative_to(package)][-1]
    place = f"{Path(ours.filename).relative_to(package).as_posix()}:{ours.lineno}"
    message = " ".join(str(error).split())[:200]
    return f"{type(error).__name__} at {place}" + (f": {message}" if message else "")
