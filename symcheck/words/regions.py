"""The states and parameters over which a claim ranges."""

from __future__ import annotations

from collections.abc import Iterable

from sympy import Symbol

from symcheck.algebra.expressions import ANY_SIGN, NONNEGATIVE, POSITIVE, Expr, Signs, symbols_in
from symcheck.language.syntax import Comparison, Name, Node, Number
from symcheck.language.vocabulary import WORDS
from symcheck.paper import Question
from symcheck.words.mentions import calls, conjuncts_of, mentioned, names_in, reached
from symcheck.words.scope import DOMAINS, Scope

_READING_EQUATIONS = [name for name, word in WORDS.items() if word.reads_equations]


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


def domains_of(scope: Scope) -> dict[Expr, Signs]:
    """Of every name that a claim leaves free."""
    question = scope.question
    declared = {
        Symbol(name): DOMAINS[d] for name, d in {**question.model.parameters, **question.symbols}.items()
    }
    varied = dict.fromkeys(map(Symbol, question.vary), ANY_SIGN)
    return {**scope.findings.domains, **declared, **state_domains(scope), **varied}


def is_fully_valued(scope: Scope, but: Iterable[Expr] = ()) -> bool:
    """Whether every parameter has a value or is varied."""
    parameters = scope.fix(tuple(map(Symbol, scope.question.model.parameters)))
    return symbols_in(parameters) <= {*map(Symbol, scope.question.vary), *but}


def hypotheses_of(question: Question) -> list[Node]:
    return conjuncts_of(question, (*question.model.assume, *question.given))


def given_about(question: Question, parameters: set[str], *, only: bool = False) -> list[Node]:
    """The hypotheses that may change with these parameters; with `only`, those free of points and words."""
    for _ in question.values:
        parameters = parameters | {
            p for p, node in question.values.items() if names_in(question, [node]) & parameters
        }
    found = []
    for node in hypotheses_of(question):
        indirect = mentioned(question, [node]) or calls(question, [node], _READING_EQUATIONS)
        direct = names_in(question, [node]) & parameters
        if (direct and not indirect) if only else (direct or indirect):
            found.append(node)
    return found
