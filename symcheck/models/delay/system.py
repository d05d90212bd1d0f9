"""The system x'(t) = f(x(t), x(t - lag), ...)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from typing import NamedTuple, Self

import numpy as np
from sympy import S, Symbol, pi

from symcheck.algebra import matrices
from symcheck.algebra.dynamics import Dynamics
from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import Expr, Substitution, plain_name, symbols_in
from symcheck.algebra.matrices import Matrix, Vector, each, flattened
from symcheck.algebra.writing import rounded, tidy
from symcheck.certificates.lemmas import Lemmas
from symcheck.finding import Step
from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Name, Node, Number, children
from symcheck.language.trees import with_children
from symcheck.models.bifurcation_conditions import Criterion
from symcheck.models.conservation_laws import LevelSets
from symcheck.models.delay.criticality import first_lyapunov
from symcheck.models.delay.roots import Block, Roots
from symcheck.models.diagrams import Diagram
from symcheck.models.differential import Differential
from symcheck.models.normal_forms import Expansion
from symcheck.models.quasi_positivity import QuasiPositive
from symcheck.models.system import Exit, Reader
from symcheck.models.theorems import Theorems
from symcheck.models.watch import Passing, Values, Watch
from symcheck.models.watched_crossings import watched
from symcheck.numerics import Run
from symcheck.numerics.delays import DelayRun
from symcheck.paper import Model
from symcheck.plot import Plot
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    defined,
    nonnegative,
    nonzero,
    positive,
    substituted,
    zero,
)

_SIDES = {"hopf": 0, "supercritical_hopf": -1, "subcritical_hopf": 1}
_CONVENTION = "The first Lyapunov coefficient (for an eigenvector of length 1; negative is supercritical) is"


class Past(NamedTuple):
    lag: Expr
    x: Vector  # the states at that lag
    written: Node


@dataclass(frozen=True)
class Delay(Differential):
    """`f` has the present for each past state, and `lagged` has the symbols of `past`."""

    lagged: Vector
    past: tuple[Past, ...]

    @classmethod
    def of(cls, x: Vector, f: Vector, model: Model, read: Reader) -> Self:
        past: dict[Expr, Past] = {}

        def named(node: Node) -> Node:
            match node:
                case Call("past", (Name(state), written)) if (lag := tidy(read(written))) != 0:
                    symbols = tuple(Symbol(f"'past{len(past)}.{i}") for i in range(len(x)))
                    earlier = past.setdefault(lag, Past(lag, symbols, written))
                    return Name(earlier.x[[*model.equations].index(state)].name)
            return with_children(node, tuple(map(named, children(node)))) if children(node) else node

        lagged = tuple(read(named(node)) for node in model.equations.values())
        return cls(x, f, lagged, tuple(past.values()))

    @property
    def parameters(self) -> frozenset[Expr]:
        return symbols_in([*self.f, *self.lagged, *self._lags]) - {*self._variables}

    @property
    def _lags(self) -> Vector:
        return (S.Zero, *(earlier.lag for earlier in self.past))

    @property
    def _variables(self) -> Vector:
        return flattened((self.x, *(earlier.x for earlier in self.past)))

    def _constant(self, point: Vector) -> Substitution:
        """The history that stays at the point."""
        return Substitution.of(self._variables, point * len(self._lags))

    @property
    def is_ordinary(self) -> Formula:
        return FALSE if self.past else TRUE

    def only(self, states: Iterable[Expr]) -> Self:
        return self

    def conserving(self, levels: LevelSets, face: Vector) -> LevelSets:
        on_face = Substitution(
            {u: S.Zero for u, x in zip(self._variables, self.x * len(self._lags), strict=True) if x in face}
        )
        kept = all(tidy(on_face(matrices.inner(c, self.lagged))) == 0 for _, c in levels.laws)
        return levels if kept else LevelSets.whole(len(self.x))

    def linearise(self, J: Matrix, point: Vector, levels: LevelSets | None = None) -> Roots:
        within = levels or LevelSets.whole(len(self.x))
        past = [
            (lag, each(tidy, within.jacobian(each(self._constant(point), matrices.jacobian(self.lagged, x)))))
            for lag, x, _ in self.past
        ]
        J = present = each(tidy, J)
        for _, M in past:
            present = matrices.added(present, S.NegativeOne, M)
        present, n = each(tidy, present), range(len(J))
        links = tuple(tuple(S(any(M[i][j] != 0 for _, M in [(0, present), *past]) + 0) for j in n) for i in n)

        def block(group: Sequence[int]) -> Block:
            own = [(lag, matrices.submatrix(M, group, group)) for lag, M in past]
            acting = tuple((lag, M) for lag, M in own if any(a != 0 for a in flattened(M)))
            return Block(
                matrices.submatrix(J, group, group), matrices.submatrix(present, group, group), acting
            )

        parts = tuple(map(block, matrices.block_indices(links)))
        return Roots([part.undelayed for part in parts], parts)

    def _watch(self, p: Expr) -> Watch:
        general = self.linearise(matrices.jacobian(self.f, self.x), self.x)
        return Watch(
            self.x,
            self.f,
            p,
            tuple(part.function for part in general.parts),
            pi / 2,
            "the imaginary axis",
            besides=self.parameters,
        )

    def crossing(self, word: str, at: Expansion) -> Criterion:
        if at.x != self.x:
            return self._within(at).crossing(word, at)
        watch = replace(self._watch(at.p), then=partial(self._criticality, _SIDES[word]))
        return watched(watch, at, FALSE if _SIDES[word] else self._at_the_first_lag(at))

    def _within(self, at: Expansion) -> Delay:
        """The system on a level set, which holds at each time."""
        kept = [self.x.index(x) for x in at.x]
        past = tuple(earlier._replace(x=tuple(earlier.x[i] for i in kept)) for earlier in self.past)
        whole = (tuple(map(Substitution.of(at.x, earlier.x), at.whole)) for earlier in past)
        put = Substitution.of(self._variables, flattened((at.whole, *whole)))
        return Delay(at.x, at.f, tuple(put(self.lagged[i]) for i in kept), past)

    def _at_the_first_lag(self, at: Expansion) -> Formula:
        """Where p moves nothing but the lag, roots cross at non-zero speed at a simple root of F."""
        parts = self.linearise(at.J, tuple(map(at.at, self.x))).parts
        lagging = [part for part in parts if part.past or len(part.undelayed) > 1]
        switches = lagging[0].switches if len(lagging) == 1 else None
        is_only_a_lag = at.p not in symbols_in(self.lagged) and [earlier.lag for earlier in self.past] == [
            at.p
        ]
        if not (switches and switches.first_lags and is_only_a_lag):
            return FALSE
        regular = nonzero(*(part.function.at_zero for part in parts))
        return all_of(regular, switches.is_one_way, zero(at.at(switches.lag) - switches.first_lags[0][1]))

    def _criticality(self, side: int, values: Values, passing: Passing) -> Passing:
        history = dict(zip(self._variables, [values[x] for x in self.x] * len(self._lags), strict=True))
        with np.errstate(all="ignore"):
            found = first_lyapunov(
                self.lagged, self._variables, self._lags, {**values, **history}, passing.root.imag
            )
        if not (found.low > 0 or found.high < 0):
            return (
                Passing(None, "the first Lyapunov coefficient could not be told from zero")
                if side
                else passing
            )
        number = rounded(found.middle, 5)
        passing = passing._replace(steps=(*passing.steps, Step(_CONVENTION, number)))
        kind = "supercritical" if found.high < 0 else "subcritical"
        reason = f"At the claimed value it is {kind}: its first Lyapunov coefficient is {number}."
        return passing._replace(value=False, reason=reason) if side * found.middle < 0 else passing

    def diagram(self, wanted: Diagram) -> list[Plot]:
        return self._watch(wanted.p).picture(wanted)

    def _history(self, condition: Formula) -> Formula:
        """That the past states meet the condition, and agree wherever their times do."""
        times = [Past(S.Zero, self.x, Number("0")), *self.past]
        agreeing = (
            any_of(nonzero(a.lag - b.lag), zero(*(u - v for u, v in zip(a.x, b.x, strict=True))))
            for a, b in combinations(times, 2)
        )
        return all_of(*(substituted(condition, self.at(earlier.x)) for earlier in self.past), *agreeing)

    def leaves(self, g: Expr, point: Vector, past: Formula, *, at_once: bool) -> Exit:
        at, rate = self.at(point), Dynamics(self.x, self.lagged).dot(g)
        names = {
            u: to_text(Call("past", (Name(plain_name(x)), earlier.written)))
            for earlier in self.past
            for u, x in zip(earlier.x, self.x, strict=True)
        }
        outward = all_of(zero(g), self._history(past), defined(*self.lagged), positive(-rate))
        return Exit(substituted(outward, at), at(rate), names)

    def theorems(self, start: Vector, hypotheses: Formula, promised: Formula = TRUE) -> Theorems:
        return QuasiPositive(
            Dynamics(self.x, self.lagged), Lemmas.plain(hypotheses), self._history(nonnegative(*self.x))
        )

    def simulate(self, values: Mapping[Expr, float], start: Sequence[float], patience: int) -> Run:
        at = Floats({p: np.float64(value) for p, value in values.items()})
        return DelayRun(
            self.x, self.lagged, [(float(at(lag)), x) for lag, x, _ in self.past], values, start, patience
        )
