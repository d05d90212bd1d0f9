"""Maps: multipliers against the unit circle, and orbits by iteration."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any, TypeVar

import sympy

from symcheck.language.syntax import Call, Node, Sum
from symcheck.language.vocabulary import WORDS
from symcheck.verify.answers import Answer, Gap, every
from symcheck.verify.case import BIFURCATIONS, STEADY
from symcheck.verify.critical import bifurcates
from symcheck.verify.crossings import Crossing
from symcheck.verify.linear import BLURRED, shifted, spectrum
from symcheck.verify.logic import listed
from symcheck.verify.motion import LIMITS, TrajectoryReader
from symcheck.verify.normal_forms import mode
from symcheck.verify.numbers import Beyond, NoValue, as_term, inexact, mp
from symcheck.verify.solving import nearly_rational_solutions, polished
from symcheck.verify.stability import by_sides
from symcheck.verify.terms import TIME
from symcheck.verify.walks import column, jacobian
from symcheck.verify.work import charge, doubt, doubts

T = TypeVar("T")
_FEW, _MANY = 8, 600  # steps: from any state, and from a start or to a cycle
_LONGEST_CYCLE = 64
_LONGEST_FRACTION = 2000  # bits; each step may double them
_BY_THE_LIMIT = frozenset({"converges", "bounded", "persistent", "extinct"})


class _Circle(Crossing):
    constant = 1

    def excess(self, root: Any) -> Any:
        return abs(root) - 1

    def outward(self, root: Any, change: Any) -> Any:
        return change / root

    def squared(self, root: Any) -> Any:
        return root**2

    def described(self, roots: list[Any]) -> str:
        return f"the multipliers are {listed(roots)}"

    def fits(self, word: str, root: Any) -> bool:
        if not word.endswith("neimark_sacker"):
            return not root.imag and (root.real > 0) == (word in STEADY)
        if root.imag and min(abs(root**k - 1) for k in (3, 4)) <= BLURRED:
            raise Beyond("the multipliers are in strong resonance")
        return bool(root.imag)

    def bifurcates(self, word: str) -> Answer:
        if word not in STEADY:
            return super().bifurcates(word)
        root, why = self.critical_root(word)
        if root is None:
            return Answer(False, why)
        # Sotomayor's conditions concern the branches of zeros of F(x) - x, and so are those of an ODE.
        with doubts():
            rows = shifted(self.case.rows(self.case.term(Call("jacobian"))), Fraction(1))
            push = self.along([*(Fraction(0) for _ in rows), Fraction(1)])
        return self.steady(word, rows, push, *mode(rows, [Fraction(0)])[1:])


class MapReader(TrajectoryReader):
    extra_work = 600_000
    leaves_by_edge = False

    def residual(self) -> Any:
        return self.field() - sympy.ImmutableMatrix(self.states)

    def solutions(
        self, equations: Sequence[Any], unknowns: Sequence[Any], positive: Sequence[Any]
    ) -> list[dict[Any, Any]]:
        return nearly_rational_solutions(list(map(_without_exponential, equations)), unknowns, positive)

    def has_type(self, word: str) -> Answer:
        return by_sides(word, *_Circle(self).sides())

    def attracts_nearby(self) -> bool:
        return _Circle(self).sides()[0] == {-1}

    def growth(self, v: Node) -> Any:
        return self.value(Sum((Call("next", (v,)), v), ("-",)))

    def word(self, node: Call) -> Any:
        match node.word, node.arguments:
            case "next", (f,):
                return self.replaced(f, {**dict(zip(self.states, self.field(), strict=True)), TIME: TIME + 1})
            case "at_time", (f, when):
                return self._at_step(f, self.value(when))
            case "period", () if len(cycle := self._cycle()) > 1:
                self.measured += 1
                return sympy.Integer(len(cycle))
            case word, _ if word in LIMITS and self._is_moving():
                return self._at_limit(self._cycle(), partial(super().word, node))
        return super().word(node)

    def stated(self, node: Call) -> Answer:
        if node.word in BIFURCATIONS:
            return bifurcates(self, node, _Circle)
        if node.word in ("periodic", "chaotic") and self._is_moving():
            period = len(self._cycle())
            fits = (
                node.word == "periodic"
                and period > 1
                and all(self.value(k) == period for k in node.arguments)
            )
            return Answer(
                fits,
                "the orbit tends to " + (f"a cycle of period {period}" if period > 1 else "a fixed point"),
            )
        if node.word in _BY_THE_LIMIT and self._is_moving() and all(self.state):
            found = self._at_limit(self._cycle(), partial(super().stated, node))
            return Answer(found.truth, "the orbit tends to a fixed point", found.gap)
        return super().stated(node)

    def invariant(self, region: list[Node]) -> Answer:
        if not self.has_state:
            raise Beyond("the witness names no state")
        if (inside := self._within(region, {})).truth is not True:
            return Answer(
                None, f"at the state, {inside.why}", Gap.BEYOND if inside.truth is None else Gap.UNSHOWN
            )
        return self._stays(region, _FEW, narrowed=self.is_narrowed)

    def always(self, region: Node) -> Answer:
        if not self.has_state:
            raise Beyond("the witness names no start")
        if (now := self.truth(region)).truth is not True:
            return Answer(now.truth, f"at the start, {now.why}", now.gap)
        if not self.is_timed(region) and not self._is_moving():
            return Answer(True, "the start is a fixed point")
        return self._stays([region], _MANY // 4 if self.question.starts else _FEW, narrowed=False)

    def _stays(self, region: list[Node], steps: int, *, narrowed: bool) -> Answer:
        has_strayed, n = False, 0
        try:
            for n, step in enumerate(islice(self._orbit(), steps), 1):
                if (inside := self._within(region, step)).truth is False:
                    if has_strayed:
                        doubt("the orbit may first have left the states that the claim covers")
                    return Answer(False, f"at step {n}, {inside.why}")
                if inside.truth is None:
                    raise Beyond(f"at step {n}, {inside.why}")
                has_strayed |= narrowed or self._is_outside(step)
        except Beyond:
            if n < 2:
                raise
        doubt("the orbit may leave later")
        return Answer(None, "the orbit stays inside for its first steps", Gap.PASSED)

    def _within(self, region: list[Node], step: dict[Any, Any]) -> Answer:
        if any(isinstance(n, Call) and WORDS[n.word].reads_equations for n in self.reached(region)):
            doubt("the condition itself speaks of the model")
        orthant, self.orthant = self.orthant, False  # an orbit may leave the interior
        try:
            return self.under(step, lambda: every(map(self.truth, region)))
        finally:
            self.orthant = orthant

    def _is_outside(self, step: dict[Any, Any]) -> bool:
        return self.orthant and any(step[x] < 0 for x in self.states)

    def _is_moving(self) -> bool:
        return self.has_state and not self.is_equilibrium(self.states)

    def _orbit(self) -> Iterator[dict[Any, Any]]:
        """The changes that put each later step in place. Fractions stay exact while they are short."""
        state, start = self.state, {self.initial[x]: self.values[x] for x in self.states}
        step: dict[Any, Any] = {}
        for n in range(1, _MANY + 1):
            try:
                state = self.under(step, lambda: self.numbers(self.field()))
            except NoValue:
                raise Beyond(f"step {n} is undefined") from None
            state = [inexact(v) if _is_long(v) else v for v in state]
            if any(v and abs(mp.mag(inexact(v))) > 10**6 for v in state):
                raise Beyond("a number is too large or too small")
            step = {**dict(zip(self.states, state, strict=True)), **start, TIME: Fraction(n)}
            yield step

    def _at_step(self, f: Node, when: Any) -> Any:
        if not self.has_state or when not in range(1, _MANY // 4):
            raise Beyond("only the first steps are re-checked")
        self.measured += 1
        needs, self.needs = self.needs, []
        try:
            steps = list(islice(self._orbit(), int(when)))
            if when > _FEW or any(map(self._is_outside, steps)):
                doubt("a simulation may differ from the exact orbit")
            found = list(map(as_term, self.under(steps[-1], lambda: self.numbers(self.term(f)))))
        finally:
            self.needs = needs
        return found[0] if len(found) == 1 else column(sympy.Matrix(found))

    def _cycle(self) -> list[dict[Any, Any]]:
        """The attracting cycle or fixed point that the orbit has come to repeat."""
        if not self.has_state or not (self.question.starts or self.interior):
            raise Beyond("the witness names no start")
        if not self.question.starts:
            doubt("a simulation shows the fate of one start only")
        sizes, steps, seen = [abs(float(v)) for v in self.state], [], []

        def gap(a: list[float], b: list[float]) -> float:
            return max(abs(u - v) / (max(abs(u), size) or 1) for u, v, size in zip(a, b, sizes, strict=True))

        with doubts():
            for step in self._orbit():
                if self._is_outside(step) or any(abs(step[x]) > 1e100 for x in self.states):
                    raise Beyond("the orbit leaves the state domain, or runs away")
                steps.append(step)
                seen.append(here := [float(step[x]) for x in self.states])
                if len(seen) % 10:
                    continue
                charge(3 * _LONGEST_CYCLE)
                gaps = (gap(here, earlier) for earlier in seen[-2 : -2 - _LONGEST_CYCLE : -1])
                period, least = next(((k, g) for k, g in enumerate(gaps, 1) if g < 1e-4), (0, 1.0))
                if least < 1e-11 and self._attracts(steps[-period:]):
                    return steps[-period:]
        raise Beyond("the orbit does not soon settle on a cycle")

    def _attracts(self, cycle: list[dict[Any, Any]]) -> bool:
        monodromy = mp.eye(len(self.states))
        for step in cycle:
            rows = self.under(step, self.jacobian_rows)
            monodromy = mp.matrix([list(map(inexact, row)) for row in rows]) * monodromy
        rows = [[v if abs(v) > 1e-300 else Fraction(0) for v in row] for row in monodromy.tolist()]
        return all(abs(v) < 0.999 for v in spectrum(rows))

    def _at_limit(self, cycle: list[dict[Any, Any]], action: Callable[[], T]) -> T:
        if len(cycle) > 1:
            raise Beyond("the orbit tends to a cycle")
        doubt("the limit of a simulation is judged more leniently")
        residual = self.residual()
        limit = polished(residual, self.states, {**self.values, **cycle[0]}, jacobian(residual, self.states))
        return self.under({**cycle[0], **limit}, action)


def _is_long(value: Any) -> bool:
    return (
        isinstance(value, Fraction) and (value.numerator * value.denominator).bit_length() > _LONGEST_FRACTION
    )


def _without_exponential(equation: Any) -> Any:
    """x exp(g) - x, as in Ricker's map, has the zeros of x g."""
    if equation.is_Mul:
        return sympy.Mul(*map(_without_exponential, equation.args))
    if equation.is_Add and len(equation.args) == 2:
        for first, second in (equation.args, equation.args[::-1]):
            if (ratio := -first / second).func is sympy.exp and not second.has(sympy.exp):
                return second * ratio.args[0]
    return equation
