"""The request for a picture against one parameter, which each kind of model answers in its own way."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from symcheck.algebra.expressions import Expr


class Diagram(NamedTuple):
    p: Expr
    values: Mapping[Expr, float]  # of the other parameters
    span: tuple[float, float]
    claimed: Sequence[float]
    computed: Sequence[float]
    nonnegative: bool
    through: Sequence[float] | None  # a steady state at computed[0]
