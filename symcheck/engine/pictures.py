"""Plots are noted as a verdict is reached, and drawn after it. So no verdict depends on them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace

from symcheck.algebra.budget import within
from symcheck.algebra.cases import Indistinct
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.polynomials import TooLarge
from symcheck.errors import Unsupported
from symcheck.finding import Finding, Sketch, Sketched
from symcheck.plot import Plot

NO_ACCOUNT = (Undefined, Indistinct, TooLarge, ZeroDivisionError)  # a note is a courtesy; the verdict stands


def sketch(units: int, draw: Callable[[], Iterable[Plot]]) -> Sketch:
    """A drawing that may take so much work."""

    def attempt() -> tuple[Plot, ...]:
        with suppress(*NO_ACCOUNT, Unsupported):
            return within(units, lambda: tuple(draw())) or ()
        return ()

    return attempt


def sketches_of(finding: Finding) -> tuple[Sketch, ...]:
    return finding.sketches if isinstance(finding, Sketched) else ()


def with_sketches(finding: Finding, *sketches: Sketch) -> Finding:
    """In place of those that it has. Without any, it is plain data."""
    fields = {name: value for name, value in vars(finding).items() if name != "sketches"}
    return Sketched(**fields, sketches=sketches) if sketches else Finding(**fields)


def first_drawn(sketches: Iterable[Sketch]) -> tuple[Plot, ...]:
    return next(filter(None, (draw() for draw in sketches)), ())


def drawn(finding: Finding) -> Finding:
    return replace(with_sketches(finding), plots=first_drawn(sketches_of(finding)))
