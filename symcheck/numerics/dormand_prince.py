"""Dormand and Prince's Runge-Kutta pair of orders 5 and 4 (Hairer, Nørsett and Wanner 1993)."""

import numpy as np

STAGES = [
    np.array(row)
    for row in (
        [1 / 5],
        [3 / 40, 9 / 40],
        [44 / 45, -56 / 15, 32 / 9],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    )
]
ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
# The weights of the term that raises Hermite's cubic to their interpolant of order 4.
DENSE = np.array(
    [
        -12715105075 / 11282082432,
        0,
        87487479700 / 32700410799,
        -10690763975 / 1880347072,
        701980252875 / 199316789632,
        -1453857185 / 822651844,
        69997945 / 29380423,
    ]
)
_FIRST, _LAST, _RISE = np.eye(7)[0], np.eye(7)[6], np.append(STAGES[-1], 0)
# For each slope, its weight in the interpolant's coefficients, by rising powers of the share of the step.
POWERS = np.column_stack(
    [0 * _RISE, _FIRST, 3 * _RISE - 2 * _FIRST - _LAST + DENSE, _FIRST + _LAST - 2 * _RISE - 2 * DENSE, DENSE]
)
