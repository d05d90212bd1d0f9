"""The states over which a claim ranges."""

from __future__ import annotations

from symcheck.algebra.expressions import ANY_SIGN, NONNEGATIVE, POSITIVE, Expr, Signs
from symcheck.language.syntax import Comparison, Name, Node, Number
from symcheck.words.mentions import reached
from symcheck.words.scope import Scope


def state_domains(scope: Scope) -> dict[Expr, Signs]:
    """The interior, with each face that `given` names by x >= 0 or x == 0."""
    if scope.real_states:
        return dict.fromkeys(scope.states, ANY_SIGN)
    faces = set()
    for node in reached(scope.question, scope.question.given):
        if isinstance(node, Comparison):
            for left, how, right in zip(node.operands, node.operators, node.operands[1:], strict=False):
                faces |= _face(left, right) if how in (">=", "==") else set()
                faces |= _face(right, left) if how in ("<=", "==") else set()
    return {x: NONNEGATIVE if x.name in faces else POSITIVE for x in scope.states}


def _face(state: Node, bound: Node) -> set[str]:
    return (
        {state.name} if isinstance(state, Name) and isinstance(bound, Number) and bound.value == 0 else set()
    )
