"""A question as bytes, and the digests by which its finding is kept."""

from __future__ import annotations

import dataclasses
import hashlib
import io
import pickle
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from symcheck.language.syntax import Node, Place
from symcheck.paper import Question


class Key(NamedTuple):
    exact: str
    general: str  # without the typical values, on which only a witness depends


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, Place):
            return Place, ()
        if isinstance(value, MappingProxyType):
            return dict, (dict(value),)
        return NotImplemented


def pack(question: Question | Node) -> bytes:
    """The question without its places in the file, so that identical questions give identical bytes.

    Unlike `==`, the bytes respect the order of a model's equations, which fixes its coordinates.
    """
    buffer = io.BytesIO()
    packer = _Packer(buffer)
    packer.fast = True  # no memo, which would record which equal parts are the same object
    packer.dump(question)
    return buffer.getvalue()


class Fingerprints:
    """Digests of questions. Claims share most of their formulas, so each of those is read once."""

    def __init__(self) -> None:
        self._formulas: dict[int, tuple[Node, bytes]] = {}  # holding the node keeps its id from reuse

    def of(self, question: Question) -> str:
        """It ignores places in the file, and respects the order of every mapping."""
        return hashlib.sha256(repr(self._outline(question)).encode()).hexdigest()

    def key(self, question: Question) -> Key:
        exact = self.of(question)
        return Key(exact, self.of(dataclasses.replace(question, typical={})) if question.typical else exact)

    def _outline(self, value: Any) -> object:
        if known := self._formulas.get(id(value)):
            return known[1]
        if isinstance(value, str):
            return str(value)
        if isinstance(value, tuple):
            return tuple(map(self._outline, value))
        if isinstance(value, Mapping):
            return {key: self._outline(entry) for key, entry in value.items()}
        if isinstance(value, Node):
            digest = hashlib.sha256(pack(value)).digest()
            self._formulas[id(value)] = value, digest
            return digest
        if dataclasses.is_dataclass(value):
            return [self._outline(getattr(value, each.name)) for each in dataclasses.fields(value)]
        return value
