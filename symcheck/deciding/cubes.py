"""A formula as alternatives, each a plain list of conditions."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from symcheck.algebra.expressions import ZERO, Expr
from symcheck.deciding.formula import (
    FALSE,
    TRUE,
    AllOf,
    AnyOf,
    Exists,
    Explained,
    Formula,
    Oracle,
    Sign,
    free_symbols,
    opened,
    subformulas,
)

MOST_CUBES = 96


def cubes(formula: Formula, *, split_all: bool = False, testing: bool = True) -> list[AllOf]:
    """Conjunctions that each imply the formula, with its existential variables made free.

    A choice between mere inequalities is left whole unless `split_all`. An oracle gives way to what
    suffices for it, and also stands for itself if `testing`.
    """

    def expand(
        done: tuple[Formula, ...], todo: tuple[Formula, ...], taken: frozenset[Expr]
    ) -> Iterator[AllOf]:
        while todo:
            first, todo = todo[0], todo[1:]
            if isinstance(first, AllOf):
                todo = first.parts + todo
            elif isinstance(first, Explained):
                done, todo = (*done, Explained(TRUE, first.explain)), (first.body, *todo)
            elif isinstance(first, Exists):
                body, taken = opened(first, taken)
                todo = (body, *todo)
            elif isinstance(first, AnyOf) and (split_all or first == FALSE or not _is_open(first)):
                yield from _in_turn([expand(done, (part, *todo), taken) for part in first.parts])
                return
            elif isinstance(first, Oracle):
                yield from expand(done, (first.sufficient(), *todo), taken)
                if first.simulates and not testing:
                    return
                done = (*done, first)
            else:
                done = (*done, first)
        yield AllOf(tuple(dict.fromkeys(done)))

    return list(islice(expand((), (formula,), free_symbols(formula)), MOST_CUBES))


def _is_open(formula: Formula) -> bool:
    """Whether a blind guess could satisfy each alternative."""
    return not any(
        isinstance(part, Exists | Oracle) or (isinstance(part, Sign) and part.signs == ZERO)
        for part in subformulas(formula)
    )


def _in_turn(streams: list[Iterator[AllOf]]) -> Iterator[AllOf]:
    """One from each in turn, so that a cap on the total starves no alternative."""
    while streams:
        stream = streams.pop(0)
        if (cube := next(stream, None)) is not None:
            yield cube
            streams.append(stream)
