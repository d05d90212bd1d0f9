"""Weighs search, proof and samples into a verdict."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from symcheck.engine.extent import persuasive, with_extent
from symcheck.engine.obstacles import why_never, why_vacuous
from symcheck.engine.problem import Problem
from symcheck.engine.sampling import Trial, is_reached, trial
from symcheck.engine.sweeps import only_parameter
from symcheck.engine.wording import annotated, notes_of, pictured, with_run, witnessed, working, written
from symcheck.finding import Basis, Extent, Finding, Verdict
from symcheck.language.prose import counted
from symcheck.solver.evaluation import disputed
from symcheck.solver.formula import Formula, Proof, any_of, simulates
from symcheck.solver.proving import impossible
from symcheck.solver.satisfiability import EVALUATION, on_a_line, quickly, satisfy, thoroughly
from symcheck.solver.search import Witness

PROVED = "Proved for all cases within the hypotheses."
SECONDED = 4  # samples of a confirmed claim that the verifier evaluates too


@dataclass(frozen=True)
class Evidence:
    """A finding, and what is still to be asked about it."""

    finding: Finding
    cases: tuple[Mapping[str, str], ...] = ()  # samples at which it held, written like witnesses
    passes_over: bool = False  # it speaks of all cases, or of none, so those left out matter
    is_provisional: bool = False  # it serves only if time runs out
    is_tentative: bool = False  # its example rests on a search that found nothing
    free_states: frozenset[str] = frozenset()  # those that the example chose


def weighed(problem: Problem, seed: int) -> Iterator[Evidence]:
    if not any(is_reached(branch, seed) for branch in problem.judged) and (
        proof := impossible(problem.hypotheses, thorough=True)
    ):
        return iter([_vacuous(problem, proof)])
    return iter([_somewhere(problem, seed)]) if problem.existential else _everywhere(problem, seed)


def _everywhere(problem: Problem, seed: int) -> Iterator[Evidence]:
    counterexamples = [branch.counterexample for branch in problem.branches]
    answers = _attempt(problem, counterexamples, [None] * len(counterexamples), seed)
    tested = None
    if _outcome(answers) is None and not any(map(simulates, counterexamples)):
        tested = trial(problem, seed)
        if tested.failure:
            answers = [tested.failure]
        elif tested.enough:
            yield Evidence(_sampled(problem, tested), is_provisional=True)
    answer = _outcome(answers) or _outcome(_attempt(problem, counterexamples, answers, seed, thorough=True))
    if isinstance(answer, Witness):
        yield _contradicted(problem, answer, seed)
        return
    tested = tested if tested and tested.held else trial(problem, seed, proved=answer is not None)
    if tested.failure and answer:
        found = _rechecked(problem, tested.failure, Verdict.CONTRADICTED)
        yield Evidence(_disagreement(found, "A proof was found, yet the statement fails at this case."))
    elif tested.failure:
        yield _contradicted(problem, tested.failure, seed)
    elif answer or (tested.complete and tested.exact and not tested.doubts):
        yield _proved(problem, answer or Proof((EVALUATION,)), tested, seed)
    elif tested.enough:
        yield _confirmed(problem, _sampled(problem, tested), tested)
    else:
        yield _without_cases(problem, tested, seed)


def _contradicted(problem: Problem, witness: Witness, seed: int) -> Evidence:
    witness, extent = with_extent(problem, witness, seed) if problem.is_reported else (witness, None)
    if problem.is_reported and extent is not Extent.THIN:
        witness = persuasive(problem, witness, seed)
    finding = _rechecked(problem, witness, Verdict.CONTRADICTED)
    return Evidence(replace(finding, extent=extent if finding.verdict is Verdict.CONTRADICTED else None))


def _confirmed(problem: Problem, finding: Finding, tested: Trial) -> Evidence:
    cases = (written(problem, case) for case, _ in tested.held[:SECONDED])
    return Evidence(finding, tuple(cases), passes_over=True)


def _somewhere(problem: Problem, seed: int) -> Evidence:
    examples = [branch.example for branch in problem.branches]
    answers = _attempt(problem, examples, [None] * len(examples), seed)
    answer = _outcome(answers)
    tested = None if answer else trial(problem, seed, until_held=True)
    if tested and not any(outcome.established or tested.simulated for _, outcome in tested.held):
        answer = _outcome(_attempt(problem, examples, answers, seed, thorough=True))
    if isinstance(answer, Witness):
        return Evidence(_rechecked(problem, answer, Verdict.CONFIRMED))
    tested = tested or trial(problem, seed, proved=True, until_held=True)
    for case, outcome in tested.held:
        if outcome.established or (outcome.value and not answer):
            found = _rechecked(problem, Witness(case, outcome, "sampling"), Verdict.CONFIRMED)
            if answer:
                return Evidence(_disagreement(found, "It was proved impossible, yet it holds at this case."))
            states = frozenset(x.name for x in problem.scope.states if x in case.values)
            return Evidence(found, is_tentative=not outcome.established, free_states=states)
    reached = tested.met or any(is_reached(branch, seed) for branch in problem.judged)
    if answer and (reached or isinstance(satisfy(problem.hypotheses, seed), Witness)):
        reason = why_never(problem, answer, seed)
        steps = working(problem) + answer.steps
        found = Finding(
            Verdict.CONTRADICTED, reason, Basis.EXACT, _method(answer), working=steps, samples=tested.met
        )
        return Evidence(found, passes_over=True)
    if reached:
        reason = "No case was found in which it holds, and it was not proved that there is none."
        return Evidence(Finding(Verdict.UNDECIDED, reason, samples=tested.met))
    return _without_cases(problem, tested, seed)


Answer = Witness | Proof | None


def _attempt(
    problem: Problem, formulas: list[Formula], known: list[Answer], seed: int, *, thorough: bool = False
) -> list[Answer]:
    answers: list[Answer] = []
    for formula, earlier in zip(formulas, known, strict=True):
        if not (earlier or thorough) and (p := only_parameter(problem, formula)) is not None:
            earlier = on_a_line(formula, p)
        answers.append(earlier or (thoroughly(formula) if thorough else quickly(formula, seed, shrink=True)))
        if isinstance(answers[-1], Witness):
            break
    return answers


def _outcome(answers: list[Answer]) -> Answer:
    """A witness for some branch, or a proof for all."""
    proofs = [answer for answer in answers if isinstance(answer, Proof)]
    if len(proofs) == len(answers):
        return sum(proofs, Proof())
    return next((answer for answer in answers if isinstance(answer, Witness)), None)


def _rechecked(problem: Problem, witness: Witness, verdict: Verdict) -> Finding:
    does = "holds" if verdict == Verdict.CONFIRMED else "fails"
    finding = witnessed(problem, witness, verdict, f"It {does} in this case, which meets every hypothesis.")
    if disputed(witness.outcome):
        return _disagreement(finding, "Exact arithmetic and mpmath disagree at this case.")
    return finding


def _disagreement(finding: Finding, reason: str) -> Finding:
    return replace(finding, verdict=Verdict.ERROR, basis=None, reason=f"{reason} This is a bug in symcheck.")


def _method(proof: Proof) -> str:
    return ", ".join(proof.methods) or EVALUATION


def _proved(problem: Problem, proof: Proof, tested: Trial, seed: int) -> Evidence:
    if not tested.held and not tested.doubts:
        example = satisfy(any_of(*(branch.example for branch in problem.judged)), seed)
        if not isinstance(example, Witness):
            return _without_cases(problem, tested, seed)
        tested.held.append((example.case, example.outcome))
    steps = working(problem) + proof.steps
    reason = "Proved for the given values." if tested.finite else PROVED
    count = 0 if tested.finite else len(tested.held)
    finding = Finding(Verdict.CONFIRMED, reason, Basis.EXACT, _method(proof), working=steps, samples=count)
    if problem.is_reported:
        data = sum((lemmas() for lemmas in problem.scope.workspace.lemmas), proof)
        finding = replace(finding, certificate=data.lemmas)
    return _confirmed(problem, _with_values(problem, finding, tested), tested)


def _sampled(problem: Problem, tested: Trial) -> Finding:
    count = len(tested.held)
    if tested.simulated:
        runs = "the simulation" if count == 1 else f"{'' if tested.doubts else 'all '}{count} simulations"
        reason = f"It held in {runs}; that is evidence, not a proof."
    elif tested.finite and tested.complete and not tested.exact:
        reason = "It holds for the given values, as far as floating point can tell."
    elif tested.finite:
        reason = "It holds at every solution that was found; it is not proved that there are no others."
    else:
        reason = f"It held on {'all ' * (count > 1)}{counted(count, 'sample')}"
        reason += ", and a wide search found no counterexample."
        reason += " That is evidence, not a proof."
    if unclear := tested.doubts.total():
        reason += f" Another {unclear} gave no answer."
    if tested.starts:
        reason += f" In all, {len(tested.starts)} distinct starts were tried."
    method = "simulation" if tested.simulated else "sampling"
    found = Finding(
        Verdict.CONFIRMED, reason, Basis.NUMERICAL, method, working=working(problem), samples=count
    )
    return _with_values(problem, found, tested)


def _with_values(problem: Problem, finding: Finding, tested: Trial) -> Finding:
    """Where the case is no mere sample, what was computed there is the result."""
    if not tested.held:
        return finding
    finding = pictured(problem, finding, tested.held[0][0])
    if tested.finite:
        notes = (note for _, outcome in tested.held[:3] for note in notes_of(problem, outcome))
        return annotated(problem, finding, notes, finding.reason)
    if tested.simulated:
        return with_run(problem, finding, tested.held[0][1])
    return finding


def _vacuous(problem: Problem, proof: Proof) -> Evidence:
    reason = f"{why_vacuous(problem)} So the statement says nothing."
    finding = Finding(Verdict.VACUOUS, reason, Basis.EXACT, _method(proof), working=proof.steps)
    return Evidence(finding, passes_over=True)


def _without_cases(problem: Problem, tested: Trial, seed: int) -> Evidence:
    steps = working(problem)
    answer = None if tested.met else satisfy(problem.hypotheses, seed)
    if isinstance(answer, Proof):
        return _vacuous(problem, answer)
    if tested.suspect:
        reason = "It seems to fail, but that rests on a search or a run that may have missed something."
    elif tested.omens and tested.held:
        case, doubt = tested.omens[0]
        where = ", ".join(f"{name} = {value}" for name, value in written(problem, case).items())
        reason = (
            f"It held in {counted(len(tested.held), 'simulation')}, but may fail at {where}, where {doubt}."
        )
    elif tested.doubts:
        reason = f"No answer was reached: {tested.doubts.most_common(1)[0][0]}."
    elif tested.held:
        reason = f"Only {counted(len(tested.held), 'sample')} reached the statement, too few to confirm it."
    elif tested.met:
        reason = "In every case that was tried, the statement is neither true nor false."
    else:
        reason = "No sample met the hypotheses, and it was not proved that none can."
    finding = Finding(Verdict.UNDECIDED, reason, working=steps, samples=len(tested.held))
    return Evidence(finding, passes_over=not (tested.suspect or tested.doubts or tested.simulated))
