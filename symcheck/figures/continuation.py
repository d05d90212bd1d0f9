"""Branches of equilibria: Newton's method from many starts, then pseudo-arclength continuation."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import islice, product

import numpy as np

from symcheck.algebra.expressions import Expr, derivative, ordered, symbols_in
from symcheck.figures.arrays import Tape
from symcheck.numerics.compiling import compiled
from symcheck.numerics.omega_limit import Array

SECTIONS = (0.013, 0.19, 0.37, 0.53, 0.68, 0.83, 0.987)  # uneven, to miss thresholds at round values
STARTS = 100  # on each section
MOST_BRANCHES, MOST_STEPS = 24, 220
STEP = 0.035


class EquilibriumCurve:
    """The equilibria of a field as one parameter moves. A point is the states, then the parameter."""

    def __init__(
        self,
        states: Sequence[Expr],
        field: Sequence[Expr],
        p: Expr,
        parameters: Mapping[Expr, float],
        span: tuple[float, float],
        nonnegative: bool,
    ) -> None:
        self.size, self.span, self.nonnegative = len(states), span, nonnegative
        variables = [*states, p]
        exprs = [entry for f in field for entry in (*(derivative(f, u) for u in variables), f)]
        self._many = Tape(exprs, variables, parameters)
        self._field = Tape(field, variables, parameters)
        others = ordered(symbols_in(field).difference(variables))
        self._one = compiled(exprs, variables, others)([float(parameters[symbol]) for symbol in others])
        self._generic = np.append(0.3 + np.sqrt(np.arange(2, self.size + 2)) / 7, np.dot(span, (0.47, 0.53)))
        alone = np.eye(self.size, dtype=bool)
        self._factors = np.array([nonnegative and self._face(zero).any() for zero in alone])

    def branches(self, hints: Sequence[Array]) -> tuple[list[Array], Array]:
        """Each branch as a row of points, and the equilibria from which they were found."""
        seeds = self._seeds(hints)
        sizes = np.abs(seeds[:, :-1]).T
        typical = np.array([np.median(column[column > 0]) if column.any() else 1.0 for column in sizes])
        found: list[Array] = []
        left = seeds
        while len(left) and len(found) < MOST_BRANCHES:
            seed, left = left[0], left[1:]
            onward, closed = self._traced(seed, 1, typical)
            back = [seed] if closed else self._traced(seed, -1, typical)[0]
            branch = np.array([*back[:0:-1], *onward])
            if len(branch) > 1:
                found.append(branch)
                same_face = ((left == 0) == (branch == 0).all(axis=0))[:, :-1] | ~self._factors
                near = _distances(left, branch, self._scales(left, typical)) < 4e-3
                left = left[~(near & same_face.all(axis=1))]
        return found, seeds

    def stability(self, points: Array) -> Array:
        """-1 where stable, 1 where unstable, and 0 where the linearisation does not tell."""
        jacobians = self._linearised(points)[:, :, : self.size]
        jacobians[~np.isfinite(jacobians).all(axis=(1, 2))] = 0
        values = np.linalg.eigvals(jacobians)
        sizes = np.abs(values)
        margins = 1e-6 * sizes + 1e-12 * sizes.max(axis=1, keepdims=True)
        sides: Array = (np.sign(values.real) * (np.abs(values.real) > margins)).max(axis=1)
        return sides

    def _linearised(self, points: Array) -> Array:
        """For each point and equation: the derivatives by the states and the parameter, then the value."""
        return self._many(*points.T).T.reshape(len(points), self.size, self.size + 2)

    def _face(self, zero: Array) -> Array:
        """The largest set of these states that stay zero together."""
        rates = self._field(*np.where(np.append(zero, False), 0.0, self._generic)[:, None])[:, 0]
        staying = zero & (rates == 0)
        return zero if np.array_equal(staying, zero) else self._face(staying)

    def _starts(self, hints: Sequence[Array]) -> Array:
        random, n = np.random.default_rng(0), self.size
        patterns = islice(product([False, True], repeat=n), 256 if self.nonnegative else 1)
        faces = np.unique([self._face(np.array(zero)) for zero in patterns], axis=0)
        # A face with more free states has more room for equilibria.
        counts = 1 + 2.0 ** (~faces).sum(axis=1)
        zeros = np.repeat(faces, np.ceil(counts * STARTS / counts.sum()).astype(int) + 1, axis=0)
        low, high = self.span
        starts = []
        for share in SECTIONS:
            spreads = random.choice([0.4, 1, 2.5], (len(zeros), 1))
            x = 10 ** (spreads * (0.7 * random.normal(size=zeros.shape) + random.normal(size=spreads.shape)))
            x *= 1 if self.nonnegative else random.choice([-1, 1], x.shape)
            x = np.vstack([np.where(zeros, 0.0, x), *(hint[:-1] for hint in hints)])
            starts.append(np.column_stack([x, np.full(len(x), low + share * (high - low))]))
        # A branch that is born at a threshold may be too short to meet a section.
        for hint, shift in product(hints, (-0.004, 0.004)):
            x = hint[:-1] * (1 + 0.1 * random.normal(size=(8, n))) + 0.01 * random.random((8, n)) ** 8
            starts.append(
                np.column_stack([x, np.full(8, np.clip(hint[-1] + shift * (high - low), low, high))])
            )
        return np.vstack(starts)

    def _seeds(self, hints: Sequence[Array]) -> Array:
        points, n = self._starts(hints), self.size
        identity, settled = np.eye(n), []
        for _ in range(30):
            x, rows = points[:, :-1], self._linearised(points)
            held = (x == 0) & self.nonnegative & (rows[:, :, -1] == 0)
            rates = rows[:, :, -1]
            # Newton's method on f/x is not drawn to the face x = 0.
            matrices = rows[:, :, :n] - identity * np.where(self._factors & ~held, rates / x, 0)[:, :, None]
            matrices = np.where(held[:, :, None] | held[:, None, :], identity, matrices)
            good = np.isfinite(matrices.sum(axis=(1, 2)) + rates.sum(axis=1))
            good[good] = np.linalg.det(matrices[good]) != 0
            points, x = points[good], x[good]
            steps = np.linalg.solve(matrices[good], rates[good][:, :, None])[:, :, 0]
            points[:, :-1] = np.maximum(x - steps, x / 8) if self.nonnegative else x - steps
            done = (np.abs(steps) <= 1e-8 * np.abs(x) + 1e-14).all(axis=1)
            settled.append(points[done])
            points = points[~done & (np.abs(points[:, :-1]) < 1e15).all(axis=1)]
            if not len(points):
                break
        seeds = np.vstack(settled)
        seeds[:, :-1] *= np.abs(seeds[:, :-1]) > 1e-12
        keys = np.round(np.arcsinh(seeds * 1e9), 4) + 0.0
        distinct: Array = seeds[np.unique(keys, axis=0, return_index=True)[1]]
        return distinct[np.argsort(np.abs(distinct[:, :-1]).sum(axis=1), kind="stable")]

    def _scales(self, points: Array, typical: Array) -> Array:
        scales: Array = np.maximum(np.abs(points), np.append(typical, 0))
        scales[..., -1] = self.span[1] - self.span[0]
        return scales

    def _traced(self, seed: Array, direction: int, typical: Array) -> tuple[list[Array], bool]:
        """The points from the seed to the end of the span or the domain, and whether they make a loop."""
        n = self.size
        live = np.append(~self._face(seed[:-1] == 0) if self.nonnegative else np.ones(n, dtype=bool), True)
        floor = np.append(np.full(n, 0.0 if self.nonnegative else -np.inf), self.span[0])
        ceiling = np.append(np.full(n, np.inf), self.span[1])
        least = self._scales(np.zeros(n + 1), typical)
        relative, far = np.append(np.ones(n), 0), 300 * self._scales(seed, typical)[:-1]
        path, step, corrected = [seed], STEP / 8, self._corrector(live)
        heading = np.append(np.zeros(n), direction * least[-1])
        for count in range(MOST_STEPS):
            here = path[-1]
            scales = np.maximum(np.abs(here) * relative, least)
            tangent = heading / scales
            tangent /= np.sqrt(tangent @ tangent)
            guess = here + step * tangent * scales
            there = corrected(guess, tangent / scales, scales)
            # The first step has no direction to keep; it only has to stay near.
            bend = np.inf if there is None else np.abs((there - guess) / scales).max()
            if there is None or bend > (0.1 * step if len(path) > 1 else 0.01):
                step /= 2
                if step < 1e-6:
                    break
                continue
            heading = there - here
            beyond = np.minimum(np.maximum(there, floor), ceiling) - there
            if np.count_nonzero(outside := np.abs(beyond) >= 1e-12 * scales):
                return [*path, there + heading * (beyond / heading)[outside].min()], False
            path.append(there)
            if count > 20 and np.abs((there - seed) / scales).max() < step and heading @ (path[1] - seed) > 0:
                if (heading / scales) @ ((there - seed) / scales) > 0:
                    return [*path[:-1], seed], True
            elif np.count_nonzero(np.abs(there[:-1]) > far):
                break
            step = min(step * (1.6 if bend < 0.04 * step else 1), STEP)
        return path, False

    def _corrector(self, live: Array) -> Callable[[Array, Array, Array], Array | None]:
        """To the equilibrium in a plane through a guess, with the states that are not live kept zero."""
        n, moving = self.size, np.flatnonzero(live)
        rows = np.zeros((n + 1, n + 2))
        flat, ends = rows.ravel(), moving * (n + 2) + n + 1
        square = moving[:, None] * (n + 2) + moving
        divided = np.flatnonzero(self._factors & live[:-1]).tolist()

        def corrected(guess: Array, normal: Array, scales: Array) -> Array | None:
            point, sizes = guess.copy(), scales[moving]
            rows[n, :-1] = normal
            for _ in range(6):
                flat[: n * (n + 2)] = self._one(0.0, point)
                for k in divided:
                    rows[k, k] -= rows[k, -1] / point[k]
                try:
                    change = np.linalg.solve(flat[square], flat[ends])
                except np.linalg.LinAlgError:
                    return None
                point[moving] -= change
                if all(abs(each) < 2e-5 for each in (change / sizes).tolist()):
                    return point
            return None

        return corrected


def _distances(points: Array, path: Array, scales: Array) -> Array:
    """From each point to the path, on that point's scales."""
    offsets = (points[:, None] - path[:-1]) / scales[:, None]
    chords = np.diff(path, axis=0) / scales[:, None]
    along = np.clip((offsets * chords).sum(axis=2) / ((chords**2).sum(axis=2) + 1e-300), 0, 1)
    distances: Array = np.abs(offsets - along[:, :, None] * chords).max(axis=2).min(axis=1)
    return distances
