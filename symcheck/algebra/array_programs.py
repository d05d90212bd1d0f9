"""Expressions as a flat list of numpy operations, for those that are evaluated again and again."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial, reduce
from operator import itemgetter
from typing import Any

import numpy as np

from symcheck.algebra.budget import charge, unmetered
from symcheck.algebra.evaluation import NODE_WORK, ON_ARRAYS, Floats, Term, real_power, term_of
from symcheck.algebra.expressions import Expr, word_of

Operation = Callable[[Any], Any]  # of one array, or of a tuple of several
_SUM, _PRODUCT, _POWER = (partial(reduce, f) for f in (np.add, np.multiply, real_power))
_MOST_FACTORS = 6  # up to which multiplying is quicker than numpy's power


class ArrayProgram:
    """Gives each subterm a place in a list, which `run` fills. A `solved` variable shares its formula's."""

    def __init__(self, solved: Mapping[Expr, Expr]) -> None:
        self._solved = solved
        self._start: list[Any] = []  # the constants, in their places
        self._inputs: list[tuple[int, Term]] = []
        self._steps: list[tuple[int, Operation, Any]] = []
        self._values: dict[Term, int] = {}
        self._sizes: dict[Term, int] = {}

    def value(self, term: Term) -> int:
        if term not in self._values:
            self._values[term] = self._computed(term)
        return self._values[term]

    def size(self, term: Term) -> int:
        """The place of what the value would be if nothing in it cancelled."""
        if term not in self._sizes:
            if term.has_sum:
                place = self._step(_SUM if term.expr.is_Add else _PRODUCT, *map(self.size, term.parts))
            else:
                place = self._step(np.abs, self.value(term))
            self._sizes[term] = place
        return self._sizes[term]

    def run(self, at: Floats) -> tuple[list[Any], tuple[int, ...]]:
        """What is in each place, and the shape of the guesses."""
        charge(NODE_WORK * (len(self._values) - len(self._inputs)))
        places, shape = self._start.copy(), ()
        for place, symbol in self._inputs:
            places[place] = guesses = at[symbol]
            shape = max(shape, getattr(guesses, "shape", ()))
        for place, operation, operands in self._steps:
            places[place] = operation(operands(places))
        return places, shape

    def _computed(self, term: Term) -> int:
        expr = term.expr
        if expr.is_Symbol:
            if expr in self._solved:
                return self.value(term_of(self._solved[expr]))
            self._inputs.append((len(self._start), term))
            return self._place()
        if not term.parts:
            return self._place(np.array(unmetered(lambda: Floats({})[term])))
        if term.exponent is not None and abs(term.exponent) <= _MOST_FACTORS:
            return self._power(self.value(term.parts[0]), term.exponent)
        parts = [*map(self.value, term.parts)]
        if expr.is_Mul or expr.is_Add:
            return self._step(_SUM if expr.is_Add else _PRODUCT, *parts)
        if expr.is_Pow:
            return self._step(_POWER if term.exponent is None else partial(reduce, np.power), *parts)
        function = ON_ARRAYS[word_of(expr)]
        return self._step(function if len(parts) == 1 else partial(reduce, function), *parts)

    def _power(self, base: int, exponent: int) -> int:
        place = base if abs(exponent) == 1 else self._step(_PRODUCT, *[base] * abs(exponent))
        return place if exponent > 0 else self._step(np.reciprocal, place)

    def _step(self, operation: Operation, *operands: int) -> int:
        self._steps.append((len(self._start), operation, itemgetter(*operands)))
        return self._place()

    def _place(self, constant: Any = None) -> int:
        self._start.append(constant)
        return len(self._start) - 1
