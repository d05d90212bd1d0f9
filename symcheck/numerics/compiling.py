"""Expressions as Python functions of floats. No text of the user's enters the code."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, TypeAlias

import sympy
from sympy import Add

from symcheck.algebra.budget import unmetered
from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import Expr, symbols_of, word_of
from symcheck.language.elementary import ON_FLOATS, Functions
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.quotients import CHORD_VALUES

Function: TypeAlias = Callable[[float, Array], list[float]]
ListFunction: TypeAlias = Callable[[float, list[Any]], list[Any]]
Template: TypeAlias = Callable[[Sequence[float]], Function]

_SOURCE = """
def bind(values):
    [{parameters}] = values
    def undefined(t, u):
        return [nan] * {count}
    try:
        {constants}
    except (ArithmeticError, ValueError):
        return undefined
    def function(t, u):
        [{variables}] = {point}
        try:
            {lines}
            return [{results}]
        except (ArithmeticError, ValueError):
            return [nan] * {count}
    return function
"""


def compiled(exprs: Sequence[Expr], variables: Sequence[Expr], parameters: Sequence[Expr]) -> Template:
    """Parameter values -> (time, variables) -> the expressions, all NaN where one is undefined."""
    return Compiler(variables, parameters).template(exprs)


class Compiler:
    """Straight-line code, with one assignment for each distinct subterm."""

    functions: ClassVar[Functions] = {**ON_FLOATS, **CHORD_VALUES, "pow": math.pow}
    point = "u.tolist()"

    def __init__(self, variables: Sequence[Expr], parameters: Sequence[Expr]) -> None:
        self._variables, self._parameters = variables, parameters
        self._names = {symbol: f"v{k}" for k, symbol in enumerate([*variables, *parameters])}
        self._constants: list[str] = []
        self._lines: list[str] = []

    def template(self, exprs: Sequence[Expr]) -> Template:
        results = [self.name(expr) for expr in exprs]
        source = _SOURCE.format(
            parameters=", ".join(map(self.name, self._parameters)),
            variables=", ".join(map(self.name, self._variables)),
            point=self.point,
            constants="; ".join(self._constants) or "pass",
            lines="; ".join(self._lines) or "pass",
            results=", ".join(results),
            count=len(results),
        )
        namespace: dict[str, Any] = {**self.functions, "nan": math.nan, "inf": math.inf}
        exec(source, namespace)
        template: Template = namespace["bind"]
        return template

    def name(self, expr: Expr) -> str:
        if not expr.args and not expr.is_Symbol:
            return f"({self.number(expr)!r})"
        if expr not in self._names:
            if expr.is_Symbol:
                raise ValueError(f"{expr.name} has no value")
            code = self.code(expr)
            self._names[expr] = f"v{len(self._names)}"
            (self._lines if self.varies(expr) else self._constants).append(f"{self._names[expr]} = {code}")
        return self._names[expr]

    def varies(self, expr: Expr) -> bool:
        return not symbols_of(expr).isdisjoint(self._variables)

    def number(self, atom: Expr) -> float:
        return float(atom if atom.is_Float else unmetered(lambda: Floats({})(atom)))

    def code(self, expr: Expr) -> str:
        if expr.is_Add:
            return " + ".join(map(self.name, expr.args))
        if expr.is_Mul:
            return " * ".join(map(self.name, merged(expr.args)))
        if expr.is_Pow and expr.exp.is_Integer and abs(expr.exp) < 1000:
            return f"{self.name(expr.base)} ** {int(expr.exp)}"
        return self.call(expr)

    def call(self, expr: Expr) -> str:
        function = "pow" if expr.is_Pow else word_of(expr)
        if function not in self.functions:
            return "nan"
        return f"{function}({', '.join(map(self.name, expr.args))})"


class ListCompiler(Compiler):
    """For a point that is a list, which is quicker where there are many short steps."""

    point = "u"


def merged(factors: Sequence[Expr]) -> Sequence[Expr]:
    """exp(u)*exp(-v) as exp(u - v), so that a ratio of two tiny states is not 0*inf."""
    exponents = [factor.args[0] for factor in factors if isinstance(factor, sympy.exp)]
    if len(exponents) < 2 or all(exponent.is_Symbol for exponent in exponents):
        return factors
    others = [factor for factor in factors if not isinstance(factor, sympy.exp)]
    return [*others, sympy.exp(Add(*exponents), evaluate=False)]
