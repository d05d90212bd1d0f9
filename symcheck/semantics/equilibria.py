"""That a point is an equilibrium, and that a word assumes its existence."""

from __future__ import annotations

from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import ZERO
from symcheck.algebra.writing import readable
from symcheck.finding import Step
from symcheck.language.printing import to_text
from symcheck.language.syntax import Node
from symcheck.semantics.comparisons import relation
from symcheck.semantics.mentions import solved_name
from symcheck.semantics.points import Place, at_point, feasible, valued
from symcheck.semantics.scope import Scope
from symcheck.solver import formula as logic
from symcheck.solver.formula import Note
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import ALWAYS, Truth, every


def rests(scope: Scope, P: Place) -> Truth:
    if P.solved:
        return ALWAYS
    residuals = scope.fix(at_point(scope, scope.residual, P.coordinates))

    def explain(case: Case) -> Note:
        moving = [
            (x, r)
            for x, r in zip(scope.states, residuals, strict=True)
            if holds(logic.nonzero(r), case).value
        ]
        steps = tuple(Step(f"At {P.name}, the equation of {x} leaves", readable(r)) for x, r in moving)
        rates = " and ".join(f"{scope.but().system().change(x)} = {readable(case.put(r))}" for x, r in moving)
        return Note(f"{P.name} is not an equilibrium: there {rates}.", steps)

    return every(*(relation(scope, r, ZERO) for r in residuals)).explaining(failing=explain)


def where_it_exists(scope: Scope, point: Node, found: Truth) -> Truth:
    """A word's truth at a point that is given by formulas: it assumes that the point exists."""
    if solved_name(scope.question, point):
        return found
    return found.assuming(feasible(scope, point, valued), f"{to_text(point)} does not exist")
