from random import Random

import numpy as np
import pytest
from random_terms import term, value
from sympy import Rational, symbols

from symcheck.algebra.array_programs import ArrayProgram
from symcheck.algebra.evaluation import Floats, term_of

x, y = symbols("x y")


def test_values_agree_with_mpmath():
    random, compared = Random(0), 0
    points = [{x: Rational(a, 7), y: Rational(b, 11)} for a, b in ((3, 5), (-9, 4), (12, -13))]
    at = Floats({u: np.array([float(point[u]) for point in points]) for u in (x, y)})
    for expr in [x**9 / y**7, x**-3 * y**5, *(term(random, [x, y], 3) for _ in range(150))]:
        program = ArrayProgram({})
        place = program.value(term_of(expr))
        with np.errstate(all="ignore"):
            found = np.broadcast_to(program.run(at)[0][place], 3)
        for point, number in zip(points, found, strict=True):
            if (expected := value(expr, point)) is not None:
                assert number == pytest.approx(float(expected), rel=1e-6, abs=1e-9), expr
                compared += 1
    assert compared > 200


def test_a_size_ignores_cancellation_and_a_solved_variable_is_its_formula():
    program = ArrayProgram({y: x - 5})
    expr = term_of(-2 * x * (x - 1) + y)
    wanted = program.value(expr), program.size(expr)
    places, shape = program.run(Floats({x: np.array([3.0])}))
    assert (shape, *(places[k][0] for k in wanted)) == ((1,), -14, 2 * 3 * (3 + 1) + 2)
