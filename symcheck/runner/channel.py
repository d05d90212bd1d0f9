"""What travels between the parent and a worker: pickled questions one way, JSON lines the other."""

from __future__ import annotations

import json
import pickle
from collections.abc import Iterator
from enum import StrEnum
from typing import IO, Any, NamedTuple

# Whatever the interpreter prints before the worker takes over its output lacks this mark.
_MARK = b"\x1esymcheck "


class Reply(StrEnum):
    READY = "ready"  # with the worker's process id
    FINDING = "finding"  # with a finding, which a later one replaces
    UNDRAWN = "undrawn"  # with the final finding, but for its plots
    DONE = "done"
    FAILED = "failed"  # with a description of the exception
    NO_MEMORY = "no memory"
    GONE = "gone"  # the channel closed


class Request(NamedTuple):
    packed: bytes  # the question
    seed: int
    timeout: float
    draw: bool


def send_request(stream: IO[bytes], request: Request) -> None:
    pickle.dump(request, stream)
    stream.flush()


def requests(stream: IO[bytes]) -> Iterator[Request]:
    while True:
        try:
            yield pickle.load(stream)
        except (EOFError, pickle.UnpicklingError):
            return


def send_reply(stream: IO[bytes], reply: Reply, content: object = None) -> None:
    stream.write(_MARK + json.dumps([reply, content]).encode("ascii") + b"\n")
    stream.flush()


def replies(stream: IO[bytes]) -> Iterator[tuple[Reply, Any]]:
    for line in stream:
        _, marked, message = line.rpartition(_MARK)
        if marked and message.endswith(b"\n"):  # a killed worker may leave half a line
            reply, content = json.loads(message)
            yield Reply(reply), content
