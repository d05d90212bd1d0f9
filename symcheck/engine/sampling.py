"""The second route: the claim tested case by case, whether or not it was proved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice, zip_longest

from symcheck.algebra.budget import MILLION, spent, within
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import NONNEGATIVE, NONPOSITIVE, Expr
from symcheck.engine.problem import Problem, Subproblem
from symcheck.engine.starts import Starts
from symcheck.semantics.trajectories import OnTrajectory, runs_at
from symcheck.solver.dnf import cubes
from symcheck.solver.formula import (
    FALSE,
    Exists,
    Formula,
    Grade,
    NoneSuch,
    Outcome,
    Sign,
    all_of,
    arithmetic_part,
    conjuncts,
    free_symbols,
    simulates,
    subformulas,
    zero,
)
from symcheck.solver.satisfiability import enumerated, holds, samples
from symcheck.solver.search import Witness, simplest

PLAIN, QUANTIFIED, SIMULATED = 40, 16, 20
SPARE = MILLION  # simulations that cost less go on, to twice their number
STARTS = 200  # distinct ones, for a claim about all trajectories
SURVEY_STEPS, SURVEY_WORK = 1_200_000, 100 * MILLION  # after which they are fewer
MOST_OMENS = 4  # after which a counterexample is no longer hoped for
EDGES, ON_AN_EDGE = 3, 2
WORK, WORK_FOR_ONE = 6 * MILLION, 1.5 * MILLION
_TOO_LARGE = Outcome(None, doubt="the algebra grew too large")


@dataclass
class Trial:
    """What the samples showed."""

    held: list[tuple[Case, Outcome]] = field(default_factory=list)
    failure: Witness | None = None
    met: int = 0  # the samples that met the hypotheses
    suspect: int = 0  # those at which the claim seemed to fail, short of evidence
    doubts: Counter[str] = field(default_factory=Counter)
    omens: list[tuple[Case, str]] = field(default_factory=list)  # the doubts that no majority outweighs
    unchecked: list[tuple[Case, str]] = field(default_factory=list)  # failures that a second run left open
    finite: bool = True  # the hypotheses leave finitely many cases
    complete: bool = True  # and these were all of them
    exact: bool = True
    simulated: bool = False
    starts: set[tuple[Expr, ...]] = field(default_factory=set)  # the free ones that met the hypotheses

    @property
    def enough(self) -> bool:
        unclear = self.doubts.total()
        if self.finite:
            return bool(self.held) and not unclear and not self.suspect
        return not (self.suspect or self.omens) and len(self.held) >= max(8, unclear)


def is_reached(branch: Subproblem, seed: int) -> bool:
    """Whether some sample meets the hypotheses, as far as they need no simulation."""
    return next(samples(arithmetic_part(branch.hypotheses), seed, 1), None) is not None


def trial(problem: Problem, seed: int, *, proved: bool = False, until_held: bool = False) -> Trial:
    result = Trial()
    for branch in problem.branches:
        whole = all_of(branch.hypotheses, branch.reaching, branch.claim.holds, branch.strictly)
        result.simulated |= (slow := simulates(whole) or simulates(branch.claim.fails))
        quantified = any(isinstance(part, Exists | NoneSuch) for part in subformulas(whole))
        count = SIMULATED if slow else QUANTIFIED if quantified else PLAIN
        count = count if problem.is_reported or slow else max(12, count // 2)
        wanted = conjuncts(branch.setting)
        sought = conjuncts(branch.claim.holds) if until_held and not proved else []
        setting = all_of(*(part for part in (*wanted, *sought) if not simulates(part)))
        finite = enumerated(setting)
        result.finite &= finite is not None
        result.complete &= finite is not None and finite.complete
        first, stop = len(result.held), spent() + WORK
        goal = first + (min(count, 2 if slow else 6 if quantified else 16) if proved else count)
        before, spare = result.met, spent() + SPARE if slow and not proved else 0
        if slow and finite is None and not (proved or until_held):
            edge = _on_the_edges(branch, setting, seed)
            result.failure, result.omens = edge.failure, result.omens + edge.unchecked
            if result.failure:
                return result
        for case in _cases(setting, seed, goal, slow=slow, thorough=not proved):
            _test(branch, case, result, until_held=until_held)
            if result.failure or (result.held and until_held):
                return result
            tried = result.met - before if until_held else 0
            if finite is None and (
                tried >= (2 if proved else count // 2)
                or len(result.held) >= goal + count * (spent() < spare)
                or spent() > stop
                or result.doubts.total() > goal
            ):
                break
        if slow and finite is None and not (proved or until_held):
            _survey(branch, Starts(whole, setting), [case for case, _ in result.held[first:]], seed, result)
            if result.failure:
                return result
    return result


def _survey(branch: Subproblem, starts: Starts, held: list[Case], seed: int, result: Trial) -> None:
    """Tries many more starts, at the parameters of the cases that held."""
    if not (starts.symbols and held):
        return
    tried, steps, stop = {*map(starts.of, held)}, 0, spent() + SURVEY_WORK
    result.starts |= tried
    for case, is_remote in starts.around(held, STARTS, seed):
        if (start := starts.of(case)) in tried:
            continue
        tried.add(start)
        met = result.met
        _test(branch, case, result, is_remote=is_remote)
        if result.met > met:
            result.starts.add(start)
        steps += sum(run.steps for run in runs_at(case))
        spent_out = steps > SURVEY_STEPS or spent() > stop or len(result.omens) >= MOST_OMENS
        if result.failure or len(result.starts) >= STARTS or spent_out:
            return


def _on_the_edges(branch: Subproblem, setting: Formula, seed: int) -> Trial:
    """Where random samples do not fall: on the edge of `a <= b`, and where a word suspects a failure.

    Motion is slow there, so only failures count.
    """
    edges = dict.fromkeys(
        part.expr
        for part in subformulas(all_of(setting, branch.claim.fails))
        if isinstance(part, Sign)
        and part.signs in (NONNEGATIVE, NONPOSITIVE)
        and not part.expr.is_Symbol
        and free_symbols(part) <= free_symbols(setting)
    )
    words = (part for part in subformulas(branch.claim.fails) if isinstance(part, OnTrajectory))
    suspects = {word.behaviour.suspect: None for word in words if word.behaviour.suspect != FALSE}
    aside = Trial()
    for region in [*map(zero, islice(edges, EDGES)), *suspects]:
        for case in samples(all_of(setting, region), seed, ON_AN_EDGE, wild=False):
            _test(branch, case, aside)
            if aside.failure or aside.unchecked:
                return aside
    return aside


def _cases(setting: Formula, seed: int, count: int, *, slow: bool, thorough: bool) -> Iterator[Case]:
    """Simulations take moderate numbers mostly, since extreme ones are slow and seldom settle."""
    if not slow or enumerated(setting) is not None:
        return samples(setting, seed, 2 * count)
    tame, wild = (samples(setting, seed, 10 * count, wild=wild) for wild in (False, True))
    mixed = (case for group in zip_longest(tame, tame, tame, wild) for case in group if case is not None)
    return islice(mixed, 10 * count) if thorough else tame


def _filled(case: Case, branch: Subproblem) -> Case:
    """The case without the variables that only the search needed."""
    used = free_symbols(branch.hypotheses)
    return case if case.values.keys() == used else Case({x: case.values[x] for x in used}, case.vanishing)


def _at(case: Case, formula: Formula) -> Outcome:
    return within(WORK_FOR_ONE, partial(holds, formula, case)) or _TOO_LARGE


def _test(
    branch: Subproblem, case: Case, result: Trial, *, until_held: bool = False, is_remote: bool = False
) -> None:
    """Only a case on which the verdict would rest is integrated a second time."""
    rough, case = branch.provisional, _filled(case, branch)
    met = _at(case, rough.setting)
    if not met.value:
        result.doubts.update([met.doubt] if met.value is None else [])
        result.exact &= met.grade == Grade.EXACT
        return
    result.met += 1
    held = _at(case, rough.claim.holds)
    failed = held if held is _TOO_LARGE else _at(case, rough.counterexample)
    # From far out, even a harmless excursion can outlast any number of steps.
    heeded = not (until_held or is_remote) or any(run.broke_down for run in runs_at(case))
    if heeded and failed.ominous:
        held, failed = _at(case, branch.claim.holds), _at(case, branch.counterexample)
    if failed.established and not until_held:
        found = _failure(branch, Witness(case, failed, _method(failed)))
        result.failure, failed = found if found.outcome.established else None, found.outcome
        result.unchecked += [(case, failed.doubt)] if failed.value is None and failed.ominous else []
    elif held.value:
        held = _at(case, branch.example if until_held else rough.example)
    result.exact &= failed.value is False and failed.grade == Grade.EXACT
    if failed.established:
        return
    if held.value:
        result.held.append((case, held))
    elif failed.value:
        result.suspect += 1
    elif held.value is None or failed.value is None:
        result.doubts[held.doubt or failed.doubt] += 1
        result.omens += [(case, failed.doubt)] if heeded and failed.ominous else []


def _failure(branch: Subproblem, rough: Witness) -> Witness:
    """The witness shrunk and checked in full. If neither form stands, its outcome says why."""
    simple = within(WORK_FOR_ONE, partial(_shrunk, branch.provisional.counterexample, rough)) or rough
    if not simulates(branch.counterexample):
        return simple
    for witness in (simple, rough):
        if (outcome := _at(witness.case, branch.counterexample)).established:
            break
    return replace(witness, outcome=outcome)


def _method(outcome: Outcome) -> str:
    return "generated cases, evaluated exactly" if outcome.grade == Grade.EXACT else "simulation"


def _shrunk(formula: Formula, witness: Witness) -> Witness:
    for cube in cubes(formula):
        if free_symbols(cube) <= witness.case.values.keys() and holds(cube, witness.case).established:
            return simplest(cube, witness, holds)
    return witness
