"""The cases that a verdict passes over: whether there are any, and whether they may be left out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from symcheck.algebra.budget import MILLION, within
from symcheck.algebra.expressions import Greatest, Least, Magnitude, subterms
from symcheck.engine.problem import Problem, Subproblem
from symcheck.engine.sweeps import only_parameter
from symcheck.solver.formula import (
    TRUE,
    Formula,
    NoneSuch,
    Sign,
    all_of,
    any_of,
    arithmetic_part,
    conjuncts,
    denied,
    free_symbols,
    plain_facts,
    subformulas,
)
from symcheck.solver.interior import is_flat
from symcheck.solver.proving import impossible
from symcheck.solver.satisfiability import holds, on_a_line, quickly, samples, satisfy, thoroughly
from symcheck.solver.search import Witness
from symcheck.solver.truth import Cause, Omission

WORK = {True: 3 * MILLION, False: MILLION / 2}  # to rule out a borderline set, and an undefined one
FLATNESS_WORK = 1.5 * MILLION
GLANCES, GLANCE = 8, MILLION / 10  # cases, and work for them all


@dataclass(frozen=True)
class OmittedSet:
    """An omission that was not proved empty, in the setting of its branch."""

    omission: Omission
    branch: Subproblem
    setting: Formula

    @property
    def region(self) -> Formula:
        return all_of(self.setting, self.omission.where)

    @property
    def is_unsettled(self) -> bool:
        """Whether the statement is true or false there, and it is not known which."""
        return self.omission.cause is not Cause.SILENT

    def may_be_open(self, seed: int) -> bool:
        hull = self.omission.hull or self.omission.where
        where = self.omission.where if _is_piecewise(hull) else TRUE
        # If the quantifiers are too costly to sample, the set is measured against the plain conditions.
        for setting in (self.setting, all_of(*plain_facts(self.setting))):
            if (flat := within(FLATNESS_WORK, partial(is_flat, setting, hull, seed, where))) is not None:
                return flat
        return True


def _is_piecewise(formula: Formula) -> bool:
    exprs = (part.expr for part in subformulas(formula) if isinstance(part, Sign))
    return any(isinstance(term, Least | Greatest | Magnitude) for term in subterms(*exprs))


def gaps_of(
    problem: Problem, seed: int, *, named: bool = True, hypotheses_only: bool = False
) -> list[OmittedSet]:
    """The omitted sets of the hypotheses and of the statement. Unless `named`, only the unsettled ones."""
    found: list[OmittedSet] = []
    for branch in problem.every_branch:
        for omission in _omissions(problem, branch, hypotheses_only):
            setting = arithmetic_part(all_of(branch.admissible, branch.strictly, omission.context))
            gap = OmittedSet(omission, branch, branch.with_domains(setting, omission.where))
            if (named or gap.is_unsettled) and not _is_empty(problem, gap, seed):
                found.append(gap)
    return found


def _omissions(problem: Problem, branch: Subproblem, hypotheses_only: bool) -> list[Omission]:
    if hypotheses_only:
        return [omission.within(branch.claim.assumes) for omission in branch.doubts]
    # A doubt about the hypotheses does not matter where the verdict would be the same.
    harmless = branch.claim.fails if problem.existential else branch.claim.holds
    return [*(omission.within(denied(harmless)) for omission in branch.doubts), *branch.claim.omissions]


def _is_empty(problem: Problem, gap: OmittedSet, seed: int) -> bool:
    region = arithmetic_part(gap.region)
    if (p := only_parameter(problem, region)) is not None and (
        swept := within(WORK[gap.is_unsettled], partial(on_a_line, region, p))
    ):
        return not isinstance(swept, Witness)
    if within(GLANCE, partial(_is_met_at_a_glance, region, seed)):
        return False
    if impossible(region):
        return True
    answer = within(
        WORK[gap.is_unsettled], lambda: quickly(region, seed, generations=8) or thoroughly(region)
    )
    return answer is not None and not isinstance(answer, Witness)


def _is_met_at_a_glance(region: Formula, seed: int) -> bool:
    """That a point is absent is quick to see in a few cases, while prover and search first eliminate it."""
    if not any(isinstance(part, NoneSuch) for part in conjuncts(region)):
        return False
    cases = samples(all_of(*plain_facts(region)), seed, GLANCES, wild=False)
    return any(holds(region, case.padded(free_symbols(region))).established for case in cases)


def leave_a_case(problem: Problem, gaps: Sequence[OmittedSet], seed: int) -> bool:
    """Whether some case within the hypotheses is not passed over."""
    for branch in problem.judged:
        omitted = any_of(*(all_of(g.omission.context, g.omission.where) for g in gaps if g.branch is branch))
        left = arithmetic_part(branch.with_domains(all_of(branch.hypotheses, denied(omitted))))
        if next(samples(left, seed, 1), None) or isinstance(
            within(WORK[True], partial(satisfy, left, seed)), Witness
        ):
            return True
    return False


def clauses(gaps: Iterable[OmittedSet]) -> tuple[str, ...]:
    return tuple(
        dict.fromkeys(
            "the point lies on a line of equilibria"
            if gap.omission.cause is Cause.CONSERVED
            else gap.omission.text()
            for gap in gaps
        )
    )
