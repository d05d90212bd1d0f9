"""The doublings of some cycles and of all their descendants, as far as they bear on a window of p.

Feigenbaum's law (Feigenbaum 1978): in a cascade, the ratio of successive gaps between doublings tends to
4.669..., so three of them foretell where it accumulates. The order of the search is a heuristic of our
own.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

import numpy as np

from symcheck.algebra.expressions import Expr
from symcheck.numerics import seeds
from symcheck.numerics.cascades import FEIGENBAUM, Cascade, distance
from symcheck.numerics.cycle_continuation import ArclengthStep, End, Walk
from symcheck.numerics.families import CycleDoubling, Orbit
from symcheck.numerics.flow import Flow
from symcheck.numerics.omega_limit import Estimate
from symcheck.numerics.stepping import Effort, quietly

BEYOND = -1.8  # where a cascade accumulates, every cycle's multiplier is near -1.6012
MOST_BRANCHES = 24


@dataclass(frozen=True, eq=False)
class _Fork:
    """A doubling whose doubled cycle is still to be followed."""

    doubling: CycleDoubling
    side: float  # the sign of the change in p that takes the multiplier below -1
    passage: Orbit | None  # the cycle in the window, if the multiplier stays below -1 all the way there


@dataclass(eq=False)
class FlowCascade(Cascade):
    """A search that stops at the first doubling in the window."""

    flow: Flow
    p: Expr
    window: Estimate
    effort: Effort
    doublings: list[CycleDoubling] = field(default_factory=list)
    accumulations: list[float] = field(default_factory=list)
    branches: list[list[Orbit]] = field(default_factory=list)
    passages: list[Orbit] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    _forks: list[_Fork] = field(default_factory=list)
    _junctions: list[tuple[Estimate, float]] = field(default_factory=list)  # with the branch's period
    _served: list[Orbit] = field(default_factory=list)  # passages whose doubled cycle reached the window

    def from_hopf(self, points: Sequence[tuple[float, Sequence[float]]]) -> None:
        """Follows the cycles born at these Hopf points, each a value of p with an equilibrium."""
        with quietly():
            for value, state in sorted(points, key=lambda point: distance(point[0], self.window)):
                for birth in seeds.at_hopf(self._at(value), self.p, self.unit, np.array(state), self.effort):
                    if not self.hit and not self._is_joined(birth.orbit):
                        self._record(self._follow(Walk(*birth, self.window, born=True), patient=True))
                        self._descend()
            self._descend()

    def from_start(self, start: Sequence[float], value: float) -> None:
        """Follows the cycle, if any, that this trajectory tends to at this value of p."""
        if self.hit:
            return
        with quietly():
            orbit = seeds.attractor(self._at(value).run(start), self.p, self.unit, self.effort)
            if orbit and not (distance(value, self.window) == 0 and self._known(orbit)):
                self._both_ways(orbit)
            elif orbit is None and self.effort.exhausted:
                self.doubts.append("the work ran out in the search for a cycle")
            self._descend()

    def _at(self, value: float) -> Flow:
        return Flow(self.flow.states, self.flow.field, {**self.flow.parameters, self.p: value})

    @property
    def _reach(self) -> float:
        """How far from the window a branch that leads away is still followed."""
        nearest = self.nearest
        return 1.5 * distance(nearest.parameter, self.window) if nearest else self.unit

    def _known(self, orbit: Orbit) -> Orbit | None:
        """The same cycle among the passages, or its mirror image."""
        alike = (
            other
            for other in self.passages
            if abs(other.parameter - orbit.parameter) < 1e-9 * self.unit
            and abs(other.period / orbit.period - 1) < 1e-5
            and abs(other.flip - orbit.flip) < 1e-2 * (1 + abs(orbit.flip))
        )
        return next(alike, None)

    def _is_joined(self, origin: Orbit) -> bool:
        """Whether the branch that is born here was followed from its other end."""
        return any(
            distance(origin.parameter, junction) == 0 and abs(period / origin.period - 1) < 0.05
            for junction, period in self._junctions
        )

    def _both_ways(self, orbit: Orbit) -> None:
        towards = np.eye(len(orbit.z))[-1] * (1 if orbit.parameter <= self.window.middle else -1)
        tangent = orbit.tangent(towards)
        inside = distance(orbit.parameter, self.window) == 0
        self.passages += [orbit] * inside
        walks = [Walk(orbit, side * tangent, 0.005, self.window) for side in (1, -1)]
        on, back = (self._follow(walk, patient=True) for walk in walks)
        # A step holds the doubling on the way to it, which is on its other side once it is reversed.
        way = [ArclengthStep(b.orbit, a.doubling, a.passage) for a, b in zip(back[1:], back, strict=False)][
            ::-1
        ]
        self._record([back[-1]._replace(doubling=None, passage=None), *way, *on[1:]])
        for walk, steps in zip(walks, (on, back), strict=True):
            self._ascend(walk, steps[-1].orbit)

    def _ascend(self, walk: Walk, last: Orbit) -> None:
        """Goes on to the cycle that a branch has merged into."""
        if not walk.junction or self.hit or len(self.branches) > MOST_BRANCHES:
            return
        amplitude = np.linalg.norm(last.points.std(axis=0) / last.scales[:-2])
        at_hopf = np.linalg.norm(np.abs(last.split).max(axis=0) / last.scales[:-2]) > amplitude
        if at_hopf or any(distance(d.parameter, walk.junction) == 0 for d in self.doublings):
            return
        if parent := seeds.halved(last):
            self._both_ways(parent)
        else:
            self._lose(last)

    def _follow(self, walk: Walk, patient: bool, side: float = 0.0) -> list[ArclengthStep]:
        """A `patient` walk may first lead away, and then fold. One that sets out to `side` is dropped."""
        steps, window = [ArclengthStep(walk.origin, None, None)], self.window
        first = distance(walk.origin.parameter, window)
        leeway, leaving, located = 1.5 * first * patient, False, False
        for step in () if self.hit else walk.steps():
            known = step.passage and self._known(step.passage)
            change = step.orbit.parameter - steps[-1].orbit.parameter
            away = distance(step.orbit.parameter, window)
            leaving = change * (step.orbit.parameter - window.middle) > 0 and away > 0
            steps.append(step._replace(passage=known) if known else step)
            if step.doubling:
                located = True
                if not any(_same(step.doubling, other) for other in self.doublings):
                    self.doublings.append(step.doubling)
            if step.passage and not known:
                leeway = 0.0
                self.passages.append(step.passage)
            # A cycle that has doubled must be followed to where it did.
            searching = step.orbit.flip < 0 and not located and away < 2 * self.unit
            repeated = known and distance(steps[-2].orbit.parameter, window) > 0
            if self.hit or repeated or (len(steps) == 2 and change * side > 0):
                break
            if leaving and away > max(self._reach, leeway) and not searching:
                break
        if walk.junction:
            self._junctions.append((walk.junction, steps[-1].orbit.period))
        if walk.end is End.LOST and not leaving:
            self._lose(steps[-1].orbit)
        return steps

    def _lose(self, orbit: Orbit) -> None:
        how = "the work ran out on" if self.effort.exhausted else "shooting lost"
        self.doubts.append(f"{how} a cycle of period {orbit.period:.5g} at the value {orbit.parameter:.7g}")

    def _record(self, steps: list[ArclengthStep]) -> None:
        self.branches.append([step.orbit for step in steps])
        explained: list[Orbit] = []
        for k, step in enumerate(steps):
            if step.doubling:
                onward = step.orbit.flip < 0
                beyond = steps[k + 1 :] if onward else steps[:k][::-1]
                flipped = [step, *takewhile(lambda s: not s.doubling, beyond)]
                flipped += beyond[len(flipped) - 1 : len(flipped)]
                passages = [s.passage for s in flipped if s.passage and s.passage.flip < 0]
                explained += passages
                side = np.sign(step.orbit.parameter - steps[k - 1].orbit.parameter) * (1 if onward else -1)
                self._forks.append(_Fork(step.doubling, float(side), passages[0] if passages else None))
        if any(s.passage and s.passage.flip < 0 for s in steps) and not explained:
            self.doubts.append("a cycle has already doubled there, and it was not found where")

    def _descend(self) -> None:
        done: list[CycleDoubling] = []
        while self._forks and not self.hit and not self.doubts[2:]:
            fork = min(self._forks, key=lambda f: distance(f.doubling.parameter, self.window))
            self._forks.remove(fork)
            far = distance(fork.doubling.parameter, self.window) > self._reach
            if (far and fork.passage in self._served) or any(_same(fork.doubling, d) for d in done):
                continue
            done.append(fork.doubling)
            if (limit := self._accumulation(fork)) is not None and fork.passage:
                self.accumulations.append(limit)
                self._served.append(fork.passage)
            elif len(self.branches) > MOST_BRANCHES:
                self.doubts.append("there are too many cycles to follow")
            elif (birth := seeds.doubled(fork.doubling.orbit)) is None:
                self._lose(fork.doubling.orbit)
            elif not self._is_joined(birth.orbit):
                # A supercritical branch keeps to where its parent has doubled, which may miss the window.
                offset = (fork.doubling.parameter - self.window.middle) * fork.side
                beside = not fork.passage and (far or offset > 0.02 * self.unit)
                walk = Walk(*birth, self.window, born=True)
                steps = self._follow(walk, bool(fork.passage), fork.side if beside else 0.0)
                self._record(steps)
                self._ascend(walk, steps[-1].orbit)
                if fork.passage and any(step.passage for step in steps):
                    self._served.append(fork.passage)

    def _accumulation(self, fork: _Fork) -> float | None:
        """Where the rest of a cascade ends, if it keeps Feigenbaum's law and the window lies well beyond."""
        if not fork.passage or fork.passage.multipliers.real.min() > BEYOND:
            return None
        chain = [fork.doubling]
        for _ in range(2):
            last = chain[-1]
            earlier = [
                d
                for d in self.doublings
                if 1.7 < last.orbit.period / d.orbit.period < 2.3
                and (last.parameter - d.parameter) * fork.side > 0
            ]
            if not earlier:
                return None
            chain.append(max(earlier, key=lambda d: d.parameter * fork.side))
        third, second, first = (d.parameter for d in chain)
        rest = (third - second) / (FEIGENBAUM - 1)
        lawful = 3.5 < (second - first) / (third - second) < 6
        ahead = rest * (self.window.middle - third) > 0 and distance(third, self.window) > 2 * abs(rest)
        return third + rest if lawful and ahead else None


def _same(a: CycleDoubling, b: CycleDoubling) -> bool:
    near = abs(a.parameter - b.parameter) < 10 * (a.error + b.error)
    return near and abs(a.orbit.period / b.orbit.period - 1) < 1e-3
