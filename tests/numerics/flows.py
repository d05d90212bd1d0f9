"""Flows written as text, for tests."""

import sympy

from symcheck.algebra.expressions import Least, Magnitude
from symcheck.numerics import Flow

LORENZ = "x: 10*(y - x); y: rho*x - y - x*z; z: x*y - 8/3*z"
ROESSLER = "x: -y - z; y: x + y/5; z: 1/5 + z*(x - c)"
VAN_DER_POL = "x: y; y: mu*(1 - x^2)*y - x"
HOPF = "x: m*x - y - x*(x^2 + y^2); y: x + m*y - y*(x^2 + y^2)"
VOLTERRA = "x: x*(1 - y/2); y: y*(x/4 - 3/4)"


def term(text):
    names = {"abs": Magnitude, "min": Least}
    return sympy.sympify(text, names, rational=True)


def equations(text):
    return tuple(zip(*(map(term, equation.split(":")) for equation in text.split(";")), strict=True))


def values(parameters):
    return {sympy.Symbol(name): value for name, value in parameters.items()}


def flow(text, **parameters):
    return Flow(*equations(text), values(parameters))


def holds(estimate, value, width):
    """Whether the estimate contains the value, and is no wider than promised."""
    return estimate.low <= value <= estimate.high and estimate.high - estimate.low <= width
