"""Right sides as a tape of operations on numbered registers, which the compiled stepper interprets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np
from sympy import S

from symcheck.algebra.expressions import Expr, symbols_of, word_of
from symcheck.numerics.compiling import Function, Template, compiled, merged
from symcheck.numerics.omega_limit import Array

ADD, MUL, EXP, INVERSE, POW, LOG, SIN, COS, TAN, SINH, COSH, TANH, ATAN = range(13)
EXPM1, LOG1P, CHORD, ABS, MIN, MAX, UNDEFINED = range(13, 20)
_UNARY = {"exp": EXP, "log": LOG, "sin": SIN, "cos": COS, "tan": TAN, "sinh": SINH, "cosh": COSH}
_UNARY |= {"tanh": TANH, "atan": ATAN, "expm1": EXPM1, "log1p": LOG1P, "abs": ABS}


class Tape(NamedTuple):
    code: Array  # rows of an operation, its two operands and its result
    registers: Array  # the variables come first
    results: Array


class Program:
    """Expressions in variables and parameters. Either form of them is made when first needed."""

    def __init__(self, exprs: Sequence[Expr], variables: Sequence[Expr], parameters: Sequence[Expr]) -> None:
        self.exprs, self.variables, self.parameters = exprs, variables, parameters

    @cached_property
    def template(self) -> Template:
        return compiled(self.exprs, self.variables, self.parameters)

    @cached_property
    def recording(self) -> _Recording:
        return _Recording(self)


class Rates:
    """The right sides of u' = f(u), at given values of the parameters."""

    def __init__(self, program: Program, values: Sequence[float], jacobian: Callable[[Array], Array]) -> None:
        self._program, self._values = program, values
        self.jacobian = jacobian  # near enough for a corrector to converge

    @cached_property
    def function(self) -> Function:
        return self._program.template(self._values)

    @cached_property
    def tape(self) -> Tape:
        return self._program.recording.at(self._values)


class _Recording:
    """Each distinct subterm once. Those without a variable are constants of the tape."""

    def __init__(self, program: Program) -> None:
        self._variables = frozenset(program.variables)
        self._places = {u: k for k, u in enumerate(program.variables)}
        self._constants: dict[int, Expr] = {}
        self._steps: dict[tuple[int, int, int], int] = {}
        self._size = len(self._places)
        self._results = np.array([*map(self._place, program.exprs)], dtype=np.uint32)
        self._code = np.array([(*step, k) for step, k in self._steps.items()], dtype=np.uint32).reshape(-1, 4)
        self._template = compiled([*self._constants.values()], [], program.parameters)

    def at(self, values: Sequence[float]) -> Tape:
        registers = np.zeros(self._size)
        registers[[*self._constants]] = self._template(values)(0.0, np.zeros(0))
        return Tape(self._code, registers, self._results)

    def _place(self, expr: Expr) -> int:
        if expr not in self._places:
            if self._variables.isdisjoint(symbols_of(expr)):
                self._places[expr], self._constants[self._size] = self._size, expr
                self._size += 1
            else:
                self._places[expr] = self._computed(expr)
        return self._places[expr]

    def _step(self, operation: int, a: int, b: int | None = None) -> int:
        step = (operation, a, a if b is None else b)
        if step not in self._steps:
            self._steps[step] = self._size
            self._size += 1
        return self._steps[step]

    def _chain(self, operation: int, parts: Sequence[Expr]) -> int:
        return reduce(lambda a, b: self._step(operation, a, b), map(self._place, parts))

    def _computed(self, expr: Expr) -> int:
        if expr.is_Add:
            return self._chain(ADD, expr.args)
        if expr.is_Mul:
            return self._chain(MUL, merged(expr.args))
        if expr.is_Pow and expr.exp.is_Integer and 0 < abs(expr.exp) <= 4:
            base = self._place(expr.base)
            base = base if expr.exp > 0 else self._step(INVERSE, base)
            return reduce(lambda a, b: self._step(MUL, a, b), [base] * abs(int(expr.exp)))
        if expr.is_Pow:
            return self._chain(POW, expr.args)
        word, z = word_of(expr), self._place(expr.args[0])
        if word in ("min", "max"):
            return self._chain(MIN if word == "min" else MAX, expr.args)
        if (name := word.removeprefix("chord_")) not in _UNARY:
            return self._step(UNDEFINED, self._place(S.Zero))
        value = self._step(_UNARY[name], z)
        return value if name == word else self._step(CHORD, value, z)
