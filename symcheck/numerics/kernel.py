"""The stepper, in plain loops. It reads any model from a tape, so numba need compile it only once.

A step is by a pair of Dormand and Prince, of order 5 or, if it is to be fine, 8. Where the system is stiff it
is by the Rosenbrock method RODAS (Hairer and Wanner 1996).
All of it stands in one file, since numba renews what it has compiled only when that file changes.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from symcheck.numerics import tapes
from symcheck.numerics.dormand_prince import ERROR, FINE_ERROR, FINE_STAGES, STAGES
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.tapes import Tape

FIFTH, EIGHTH, RODAS = range(3)  # the methods
ORDERS = (5, 8, 4)
COSTS = (0.8, 1.7, 0.5)  # of a step, in steps of LSODA that get as far where the system is nearly stiff
STIFF = (2.0, 2.0, 0.5)  # a step times the Jacobian's size, beyond which the next is by RODAS
STIFFENING = 0.1  # the most that the logarithm of that size should grow in a step of RODAS
EXPLICIT_STEPS = 12  # between two looks at the Jacobian
RODAS_SLACK = 10  # its estimate is of the error of order 3, and it goes on with order 4
LAST_TIME = 1e300

# What a stepper remembers between steps, by its place in `clock`.
NEXT, LAST, ELAPSED, METHOD, EXPLICIT, TAKEN, SETBACKS, TRIED, SIZE = range(9)
# The rows of `work`, after those of the stages. The rates are SLOPE at BEFORE, and RATE at TRIAL.
BEFORE, SLOPE, TRIAL, RATE, MISS, LOW, HIGH, RANGE = range(14, 22)
ROWS = 22


def _triangle(rows: list[Any]) -> Array:
    return np.array([[*row, *[0.0] * (14 - len(row))] for row in rows])


_EXPLICIT = _triangle([*STAGES, ERROR, *FINE_STAGES, FINE_ERROR])
_TABLES = ((0, len(STAGES)), (len(STAGES) + 1, len(FINE_STAGES)))  # the first row, and how many stages
_GAMMA = 0.25
_FIFTH_ROW = [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950]
_A = _triangle(
    [
        [],
        [1.544],
        [0.9466785280815826, 0.2557011698983284],
        [3.314825187068521, 2.896124015972201, 0.9986419139977817],
        _FIFTH_ROW,
        [*_FIFTH_ROW, 1.0],
    ]
)
_C = _triangle(
    [
        [],
        [-5.6688],
        [-2.430093356833875, -0.2063599157091915],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
        [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160],
        [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
    ]
)


def _operated(operation: int, x: float, y: float) -> tuple[float, float, float]:
    """The value of a less common operation, and its derivatives by x and by y."""
    if operation == tapes.POW:
        value = x**y
        return value, y * x ** (y - 1), value * math.log(x) if value else 0.0
    if operation == tapes.LOG:
        return math.log(x), 1 / x, 0.0
    if operation == tapes.SIN:
        return math.sin(x), math.cos(x), 0.0
    if operation == tapes.COS:
        return math.cos(x), -math.sin(x), 0.0
    if operation == tapes.TAN:
        return math.tan(x), 1 + math.tan(x) ** 2, 0.0
    if operation == tapes.SINH:
        return math.sinh(x), math.cosh(x), 0.0
    if operation == tapes.COSH:
        return math.cosh(x), math.sinh(x), 0.0
    if operation == tapes.TANH:
        return math.tanh(x), 1 - math.tanh(x) ** 2, 0.0
    if operation == tapes.ATAN:
        return math.atan(x), 1 / (1 + x * x), 0.0
    if operation == tapes.EXPM1:
        return math.expm1(x), math.exp(x), 0.0
    if operation == tapes.LOG1P:
        return math.log1p(x), 1 / (1 + x), 0.0
    if operation == tapes.CHORD:
        return (x / y, 1 / y, -x / y / y) if y else (1.0, 0.0, 0.0)
    if operation == tapes.ABS:
        return abs(x), math.copysign(1.0, x), 0.0
    if operation == tapes.UNDEFINED or math.isnan(x + y):
        return math.nan, 0.0, 0.0
    return (x, 1.0, 0.0) if (x < y) == (operation == tapes.MIN) else (y, 0.0, 1.0)


def _evaluate(tape: Tape, work: Array, row: int) -> None:
    """The rates at the point in the first registers, all NaN if an operation overflows or is undefined."""
    code, r, results = tape
    trouble = 0.0
    for k in range(len(code)):
        operation, x, y = code[k, 0], r[code[k, 1]], r[code[k, 2]]
        if operation == tapes.MUL:
            value = x * y
        elif operation == tapes.ADD:
            value = x + y
        else:
            if operation == tapes.EXP:
                value = math.exp(x)
            else:
                value = 1 / x if operation == tapes.INVERSE else _operated(operation, x, y)[0]
            trouble += 0 * value + (0 * x if operation == tapes.INVERSE else 0.0)
        r[code[k, 3]] = value
    for i in range(len(results)):
        work[row, i] = r[results[i]] + trouble


def _differentiate(tape: Tape, d: Array, J: Array) -> float:
    """The Jacobian where the tape was last evaluated. Returns its size, which no change of units alters."""
    code, r, results = tape
    n = len(results)
    for k in range(len(code)):
        operation, a, b, c = code[k, 0], code[k, 1], code[k, 2], code[k, 3]
        if operation == tapes.MUL:
            by_a, by_b = r[b], r[a]
        elif operation == tapes.ADD:
            by_a, by_b = 1.0, 1.0
        elif operation == tapes.EXP:
            by_a, by_b = r[c], 0.0
        elif operation == tapes.INVERSE:
            by_a, by_b = -r[c] * r[c], 0.0
        else:
            _, by_a, by_b = _operated(operation, r[a], r[b])
        for j in range(n):
            d[c, j] = (by_a * d[a, j] if d[a, j] else 0.0) + (by_b * d[b, j] if d[b, j] else 0.0)
    for i in range(n):
        for j in range(n):
            J[i, j] = d[results[i], j] if math.isfinite(d[results[i], j]) else 0.0
    size = 0.0
    for i in range(n):
        row = 0.0
        for j in range(n):
            row += math.sqrt(abs(J[i, j])) * math.sqrt(abs(J[j, i]))
        size = max(size, row)
    return size


def _explicit(tape: Tape, work: Array, method: int, h: float) -> None:
    n, r, (first, stages) = work.shape[1], tape.registers, _TABLES[method]
    for i in range(n):
        work[0, i] = work[SLOPE, i]
    for s in range(stages):
        for i in range(n):
            rise = 0.0
            for j in range(s + 1):
                rise += _EXPLICIT[first + s, j] * work[j, i]
            r[i] = work[BEFORE, i] + h * rise
        _evaluate(tape, work, s + 1)
    for i in range(n):
        miss = 0.0
        for j in range(stages + 1):
            miss += _EXPLICIT[first + stages, j] * work[j, i]
        work[TRIAL, i], work[RATE, i], work[MISS, i] = r[i], work[stages, i], h * miss


def _factor(M: Array, swaps: Array, sizes: Array) -> None:
    """LU in place. Each pivot is the largest entry of its column in the units of its row."""
    n = len(M)
    for k in range(n):
        p = k
        for i in range(k + 1, n):
            p = i if abs(M[i, k]) * sizes[p] > abs(M[p, k]) * sizes[i] else p
        swaps[k] = p
        sizes[k], sizes[p] = sizes[p], sizes[k]
        for j in range(k, n):
            M[k, j], M[p, j] = M[p, j], M[k, j]
        for i in range(k + 1, n):
            if M[i, k]:
                M[i, k] /= M[k, k]
                for j in range(k + 1, n):
                    M[i, j] -= M[i, k] * M[k, j]


def _implicit(tape: Tape, work: Array, algebra: Array, scales: Array, h: float) -> None:
    n, r = work.shape[1], tape.registers
    J, M, swaps, sizes = algebra[:n], algebra[n : 2 * n], algebra[2 * n], algebra[2 * n + 1]
    for i in range(n):
        for j in range(n):
            M[i, j] = -J[i, j]
        M[i, i] += 1 / (_GAMMA * h)
        work[0, i], sizes[i] = work[SLOPE, i], scales[i] + abs(work[BEFORE, i])
    _factor(M, swaps, sizes)
    for s in range(6):
        if s:
            for i in range(n):
                rise = 0.0
                for j in range(s):
                    rise += _A[s, j] * work[j, i]
                r[i] = work[BEFORE, i] + rise
            _evaluate(tape, work, s)
        for i in range(n):
            for j in range(s):
                work[s, i] += _C[s, j] / h * work[j, i]
        for k in range(n):
            p = int(swaps[k])
            work[s, k], work[s, p] = work[s, p], work[s, k]
            for i in range(k + 1, n):
                work[s, i] -= M[i, k] * work[s, k]
        for k in range(n - 1, -1, -1):
            for j in range(k + 1, n):
                work[s, k] -= M[k, j] * work[s, j]
            work[s, k] /= M[k, k]
    for i in range(n):
        r[i] += work[5, i]
        work[TRIAL, i], work[MISS, i] = r[i], work[5, i] / RODAS_SLACK
    _evaluate(tape, work, RATE)


def _try(tape: Tape, work: Array, algebra: Array, scales: Array, clock: Array, h: float) -> None:
    """From BEFORE to TRIAL."""
    if clock[METHOD] == RODAS:
        _implicit(tape, work, algebra, scales, h)
    else:
        _explicit(tape, work, int(clock[METHOD]), h)


def _step(tape: Tape, work: Array, algebra: Array, accuracy: Array, clock: Array, longest: float) -> bool:
    """One step on from TRIAL, as long as the tolerance allows. False if there is none."""
    n, r, scales = work.shape[1], tape.registers, accuracy[1]
    for i in range(n):
        r[i] = work[BEFORE, i] = work[TRIAL, i]
    if clock[METHOD] == RODAS or clock[TAKEN] % EXPLICIT_STEPS == 0:
        _evaluate(tape, work, RATE)
        size = _differentiate(tape, algebra[2 * n + 2 :], algebra[:n])
        if not clock[TAKEN]:
            speed = max(size, 1e-280)
            for i in range(n):
                speed = max(speed, abs(work[RATE, i]) / (scales[i] + abs(work[BEFORE, i])))
            clock[NEXT] = 1e-4 / speed
        if clock[METHOD] == RODAS and size > clock[SIZE] > 0:
            # Else a state that follows others would flutter at the tolerance, and never seem to settle.
            clock[NEXT] = min(clock[NEXT], clock[LAST] * max(0.2, STIFFENING / math.log(size / clock[SIZE])))
        clock[SIZE] = size
        is_stiff = min(clock[NEXT], longest) * size > STIFF[int(clock[METHOD])]
        clock[METHOD] = RODAS if is_stiff else clock[EXPLICIT]
    for i in range(n):
        work[SLOPE, i] = work[RATE, i]
    most = 5.0
    for _ in range(100):
        h = min(clock[NEXT], longest)
        if not 0 < h < LAST_TIME - clock[ELAPSED] or clock[SETBACKS] > 60:
            break
        _try(tape, work, algebra, scales, clock, h)
        clock[TRIED] += COSTS[int(clock[METHOD])]
        error, trouble = 1e-30, 0.0
        for i in range(n):
            allowed = accuracy[0, i] * (scales[i] + abs(work[BEFORE, i]))
            error = max(error, abs(work[MISS, i]) / max(allowed, 1e-305))
            trouble += 0 * work[MISS, i] + 0 * work[TRIAL, i] + 0 * work[RATE, i]
        if math.isnan(trouble):
            # A trial may leave the domain of a field that the trajectory never leaves.
            clock[NEXT], most = h / 8, 1.0
            clock[SETBACKS] += 1
            continue
        proposed = h * min(most, max(0.1, 0.9 * error ** (-1 / ORDERS[int(clock[METHOD])])))
        if error <= 1:
            clock[NEXT] = max(proposed, clock[NEXT]) if h == longest else proposed
            clock[LAST] = h
            clock[ELAPSED] += h
            clock[TAKEN] += 1
            clock[SETBACKS] *= h <= 1e-11 * clock[ELAPSED]
            return True
        clock[NEXT], most = proposed, 1.0
    for i in range(n):
        work[TRIAL, i], work[RATE, i] = work[BEFORE, i], work[SLOPE, i]
    return False


def _keep(work: Array, rows: Array, k: int, h: float) -> None:
    rows[k, 0] = h
    for i in range(work.shape[1]):
        rows[k, i + 1] = work[TRIAL, i]


def walk(
    tape: Tape,
    work: Array,
    algebra: Array,
    accuracy: Array,
    clock: Array,
    rows: Array,
    watch: Array,
    spacing: float,
) -> tuple[int, bool]:
    """Fills rows of a step and a point, until the point should be looked at. Also says if it got so far.

    For each coordinate, `watch` holds the absolute and the relative movement that count as rest, a floor
    below which a fall does too, and a ceiling. They are compared whenever the time has grown by 15%.
    """
    n, mark, is_under_way = work.shape[1], 0.0, clock[ELAPSED] > 0
    for i in range(n):
        work[LOW, i] = work[HIGH, i] = work[TRIAL, i]
        work[RANGE, i] = 0.0
    for k in range(len(rows)):
        longest = spacing * clock[ELAPSED] if is_under_way or k >= 20 else math.inf
        if not _step(tape, work, algebra, accuracy, clock, longest):
            return k, False
        _keep(work, rows, k, clock[LAST])
        if clock[LAST] == longest:  # samples that are only for show are free
            clock[TRIED] -= COSTS[int(clock[METHOD])]
        for i in range(n):
            work[LOW, i], work[HIGH, i] = (
                min(work[LOW, i], work[TRIAL, i]),
                max(work[HIGH, i], work[TRIAL, i]),
            )
        if k >= 20 and clock[LAST] < 1e-15 * clock[ELAPSED]:
            return k + 1, True
        if clock[ELAPSED] > 1.15 * mark:
            is_calm, is_huge = True, False
            for i in range(n):
                u, moved = work[TRIAL, i], work[HIGH, i] - work[LOW, i]
                still = watch[0, i] + watch[1, i] * abs(u)
                size = u if watch[0, i] else max(work[HIGH, i], -work[LOW, i])
                slowing = moved < still and (moved < work[RANGE, i] or moved < 1e-4 * still)
                is_calm &= slowing or (size < watch[2, i] and (u < work[HIGH, i] or not watch[0, i]))
                is_huge |= size > watch[3, i]
                work[LOW, i], work[HIGH, i], work[RANGE, i] = u, u, moved
            if k >= 20 and (is_calm or is_huge):
                return k + 1, True
            mark = clock[ELAPSED]
    return len(rows), True


def _height(work: Array, plane: Array) -> float:
    height = -plane[-1]
    for i in range(len(plane) - 1):
        height += plane[i] * work[TRIAL, i]
    return float(height)


def _to_plane(tape: Tape, work: Array, algebra: Array, scales: Array, clock: Array, plane: Array) -> float:
    """The part of the last step that ends on the plane: by Newton's method, or else by bisection."""
    low, high, h = 0.0, clock[LAST], clock[LAST]
    for _ in range(48):
        height, speed = _height(work, plane), 0.0
        for i in range(len(plane) - 1):
            speed += plane[i] * work[RATE, i]
        low, high = (h, high) if height < 0 else (low, h)
        is_near = abs(height) < 1e-9 * h * speed
        is_within = is_near or (speed > 0 and low < h - height / speed < high)
        h = h - height / speed if is_within else (low + high) / 2
        _try(tape, work, algebra, scales, clock, h)
        if is_near:
            break
    return float(h)


def _divide(
    tape: Tape, work: Array, algebra: Array, scales: Array, clock: Array, h: float, rows: Array
) -> None:
    """Equal parts of the last step, by Hermite's quintic through its middle, unless the rates are stiff."""
    n, parts = work.shape[1], len(rows)
    if clock[METHOD] == RODAS:
        for k in range(parts):
            _try(tape, work, algebra, scales, clock, h * ((k + 1) / parts))
            _keep(work, rows, k, h / parts)
        return
    for i in range(n):
        work[LOW, i], work[HIGH, i] = work[TRIAL, i], work[RATE, i]
    _try(tape, work, algebra, scales, clock, h / 2)
    for k in range(parts):
        s, rows[k, 0] = (k + 1) / parts, h / parts
        first, middle, last = ((2 * s - 1) * (s - 1)) ** 2, (4 * s * (1 - s)) ** 2, (s * (2 * s - 1)) ** 2
        for i in range(n):
            rows[k, i + 1] = (
                first * ((1 + 6 * s) * work[BEFORE, i] + s * h * work[SLOPE, i])
                + middle * (work[TRIAL, i] + (s - 0.5) * h * work[RATE, i])
                + last * ((7 - 6 * s) * work[LOW, i] + (s - 1) * h * work[HIGH, i])
            )
    for i in range(n):
        work[TRIAL, i], work[RATE, i] = work[LOW, i], work[HIGH, i]


def cross(
    tape: Tape,
    work: Array,
    algebra: Array,
    accuracy: Array,
    clock: Array,
    rows: Array,
    plane: Array,
    span: tuple[float, float],
    parts: int,
) -> tuple[int, bool]:
    """Fills rows, `parts` for each step, until the point rises through the plane within the span of time."""
    for k in range(0, len(rows) - parts + 1, parts):
        is_below = _height(work, plane) < 0 and clock[ELAPSED] > span[0]
        if clock[ELAPSED] >= span[1] or not _step(tape, work, algebra, accuracy, clock, math.inf):
            return k, False
        has_crossed = is_below and _height(work, plane) >= 0
        h = _to_plane(tape, work, algebra, accuracy[1], clock, plane) if has_crossed else clock[LAST]
        if parts > 1:
            _divide(tape, work, algebra, accuracy[1], clock, h, rows[k : k + parts])
        _keep(work, rows, k + parts - 1, h / parts)
        if has_crossed:
            clock[ELAPSED] -= clock[LAST] - h
            return k + parts, True
    return len(rows), False


def sample(
    tape: Tape,
    work: Array,
    algebra: Array,
    accuracy: Array,
    clock: Array,
    rows: Array,
    times: Array,
    most: int,
) -> int:
    """Fills a row at each of the times, with at most so many steps between two. Returns how many."""
    for k in range(len(times)):
        for _ in range(most):
            left = times[k] - clock[ELAPSED]
            if left <= 1e-15 * times[k]:
                break
            if not _step(tape, work, algebra, accuracy, clock, left):
                return k
            if clock[LAST] == left:  # it costs its share of a whole step
                clock[TRIED] -= COSTS[int(clock[METHOD])] * max(0.0, 1 - left / clock[NEXT])
        else:
            return k
        _keep(work, rows, k, 0.0)
    return len(times)
