"""Conditions on the eigenvalues of a block for which formulas are not quick, or not to be had."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from symcheck.algebra import matrices
from symcheck.algebra.cases import Case
from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import Expr, symbols_in
from symcheck.algebra.matrices import Matrix, Vector, flattened
from symcheck.algebra.types import Array
from symcheck.models.eigenvalues import Complex, eigenvalues_at
from symcheck.solver.formula import TRUE, Formula, Oracle, Outcome, all_of, defined
from symcheck.solver.satisfiability import holds

MOST_FOR_PROOFS = 6
MOST_ALONG_A_LINE = 12  # with one free parameter, the polynomials stay small for longer


def stacked(exprs: Sequence[Expr], at: Floats) -> Array:
    """A row of their values for each guess."""
    return np.stack(np.broadcast_arrays(*(np.atleast_1d(at(e)) for e in exprs)), axis=-1)


class OnEigenvalues(Oracle):
    def __init__(
        self,
        block: Matrix,
        exactly: Callable[[list[Complex]], Formula],
        roughly: Callable[[Array, Floats], Array],
        changes: Callable[[Sequence[Expr]], Formula] | None,  # from the characteristic polynomial
        implied: Callable[[], Formula] = lambda: TRUE,
        besides: Vector = (),  # what else the condition depends on
    ) -> None:
        self.block, self.exactly, self.roughly, self.implied = block, exactly, roughly, cache(implied)
        self.changes, self.symbols = changes, symbols_in([*flattened(block), *besides])

    def necessary(self) -> Formula:
        return self.implied() if len(self.block) <= MOST_FOR_PROOFS else TRUE

    def critical(self) -> Formula | None:
        if self.changes is None or len(self.block) > MOST_ALONG_A_LINE:
            return None
        shape = self.changes(matrices.characteristic(self.block))
        return all_of(defined(*flattened(self.block)), shape)

    def test(self, case: Case) -> Outcome:
        return holds(self.exactly(eigenvalues_at(self.block, case)), case)

    def margin(self, at: Floats) -> Any:
        n, entries = len(self.block), stacked(flattened(self.block), at)
        finite = np.isfinite(entries).all(axis=-1)
        zs = np.linalg.eigvals(np.where(finite[:, None], entries, 0).reshape(-1, n, n))
        return np.where(finite, self.roughly(zs, at), np.nan)
