"""A model as expressions, with its standing hypotheses and small proofs from them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from itertools import combinations
from typing import TypeVar

from sympy import S, Symbol

import symcheck.words  # noqa: F401 (importing them gives the words their meanings)
from symcheck.algebra.budget import within
from symcheck.algebra.cases import Indistinct
from symcheck.algebra.dynamics import Dynamics, per_capita, terms_of
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NONNEGATIVE,
    POSITIVE,
    UNDEFINED,
    Expr,
    Signs,
    Substitution,
    size,
)
from symcheck.algebra.matrices import Matrix, Vector, jacobian
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.signs import by_structure
from symcheck.algebra.systems import signs_of_symbols
from symcheck.certificates.invariance import Solutions, solutions_of
from symcheck.errors import Unsupported
from symcheck.language.syntax import Node
from symcheck.models import DynamicalSystem
from symcheck.paper import Aim, Model, Paper, Question
from symcheck.semantics.points import Place
from symcheck.semantics.scope import DOMAINS, Scope, Workspace
from symcheck.semantics.statements import all_true
from symcheck.solver.formula import (
    FALSE,
    Formula,
    Sign,
    all_of,
    free_symbols,
    plain_facts,
    positive,
    sign,
    substituted,
)
from symcheck.solver.proving import impossible

T = TypeVar("T")

MOST_STATES, MOST_FACES = 14, 64  # for a search face by face
SMALL_PROOF = 15_000  # units of work
SMALL_FORMULA = 60  # leaves


def attempt(units: float, work: Callable[[], T]) -> T | None:
    """The result, or None if it is too much work or has no definite value."""
    try:
        return within(units, work)
    except (TooLarge, Indistinct, Undefined, Unsupported, ZeroDivisionError):
        return None


class Subject:
    def __init__(self, paper: Paper, model: Model, values: Mapping[str, Node] | None = None) -> None:
        self.model = model
        own = {*model.equations, *model.parameters}
        question = Question(
            model,
            (),
            symbols={name: d for name, d in paper.symbols.items() if name not in own},
            points={name: p for name, p in paper.points.items() if name not in own},
            definitions={name: node for name, node in paper.definitions.items() if name not in own},
            values=values or {},
            aim=Aim.VERDICT,
        )
        self.scope = Scope(question, Workspace())
        self.states = self.scope.states
        with self.scope.guarded() as guards:
            self.field: Vector = self.scope.fix(self.scope.field())
        self.defined = self.scope.defined(guards)
        self.domains = {
            Symbol(name): DOMAINS[d] for name, d in {**question.symbols, **model.parameters}.items()
        }
        self.parameters = tuple(map(Symbol, model.parameters))
        self.names = own | {*paper.symbols, *paper.points, *paper.definitions}

    @cached_property
    def assumed(self) -> list[Formula | None]:
        """Each statement of `assume`; None for one that is not about the parameters alone."""
        found = (attempt(20 * SMALL_PROOF, partial(self._read, node)) for node in self.model.assume)
        return [f if f is not None and free_symbols(f) <= self.domains.keys() else None for f in found]

    def _read(self, node: Node) -> Formula:
        return all_true(self.scope, [node]).holds

    @cached_property
    def hypotheses(self) -> Formula:
        assumed = all_of(*(f for f in self.assumed if f is not None))
        used = {*self.parameters, *free_symbols(assumed), *free_symbols(self.defined)}
        used |= {s for f in self.field for s in f.free_symbols}
        return all_of(*(sign(p, signs) for p, signs in self.domains.items() if p in used), assumed)

    @cached_property
    def facts(self) -> tuple[Sign, ...]:
        return plain_facts(self.hypotheses)

    @cached_property
    def known(self) -> dict[Expr, Signs]:
        return signs_of_symbols(self.facts)

    @cached_property
    def system(self) -> DynamicalSystem:
        return self.scope.system_in(self.states)

    @cached_property
    def jacobian(self) -> Matrix:
        return jacobian(self.field, self.states)

    def is_defined_on(self, P: Place) -> bool:
        """False only if the field is defined nowhere on the face."""
        put = Substitution.of(self.states, P.coordinates)
        return substituted(self.defined, put) != FALSE

    @cached_property
    def interior(self) -> tuple[Sign, ...]:
        return tuple(Sign(x, POSITIVE) for x in self.states)

    def solutions(self, *hypotheses: Formula) -> Solutions:
        """Those that start positive."""
        initial = tuple(Symbol(f"{x.name}'0") for x in self.states)
        given = all_of(self.hypotheses, positive(*initial), *hypotheses)
        return solutions_of(Dynamics(self.states, self.field), initial, given)

    def _suppliers(self, x: Expr) -> list[set[Expr]]:
        """Sets of states whose presence keeps the state from resting at zero."""
        terms = terms_of(
            Substitution({x: S.Zero})(self.system.residual()[self.states.index(x)]), frozenset(self.states)
        )
        orthant = {**self.known, **dict.fromkeys(self.states, NONNEGATIVE)}
        if UNDEFINED in terms.values() or not all(
            by_structure(p, orthant) <= NONNEGATIVE and self.signs(c, ()) == POSITIVE
            for p, c in terms.items()
        ):
            return []
        factors = {part: {y for y in self.states if per_capita(part, y) is not None} for part in terms}
        return [
            y
            for part, y in factors.items()
            if by_structure(part, orthant | dict.fromkeys(y, POSITIVE)) == POSITIVE
        ]

    @cached_property
    def _supports(self) -> list[set[Expr]]:
        """The states that may be present at an equilibrium, face by face. Empty if the faces are too many."""
        if self.scope.real_states or len(self.states) > MOST_STATES:
            return []
        suppliers = {x: attempt(SMALL_PROOF * 10, partial(self._suppliers, x)) or [] for x in self.states}
        every = (set(some) for k in range(len(self.states) + 1) for some in combinations(self.states, k))
        found = [
            present
            for present in every
            if not any(some <= present for x in self.states if x not in present for some in suppliers[x])
        ]
        return found if len(found) <= MOST_FACES else []

    @property
    def by_faces(self) -> bool:
        return bool(self._supports)

    def faces(self) -> Iterator[tuple[Place, tuple[Sign, ...]]]:
        """The pieces of the state domain that may hold an equilibrium: a general point, and its signs."""
        signs = POSITIVE if self.by_faces else ANY_SIGN if self.scope.real_states else NONNEGATIVE
        for present in self._supports or [set(self.states)]:
            point = tuple(x if x in present else S.Zero for x in self.states)
            occupied = tuple(x in present and self.by_faces for x in self.states)
            yield Place("", point, True, occupied), tuple(Sign(x, signs) for x in point if x != 0)

    def never(self, facts: Iterable[Sign]) -> bool:
        """True only if it is proved that the facts cannot hold together with the hypotheses."""
        small = [fact for fact in facts if size(fact.expr) <= SMALL_FORMULA]
        used = {s for fact in small for s in fact.expr.free_symbols}
        related = [fact for fact in self.facts if fact.expr.free_symbols & used]
        formula = all_of(*(sign(*fact) for fact in (*related, *small)))
        return attempt(SMALL_PROOF, lambda: impossible(formula)) is not None

    def signs(self, expr: Expr, given: tuple[Sign, ...]) -> Signs:
        """The signs that the expression may have. Fewer than three are proved."""
        signs = by_structure(expr, signs_of_symbols((*self.facts, *given)))
        if len(signs) > 1 and size(expr) <= SMALL_FORMULA:
            for side in signs - {0}:
                if self.never([*given, Sign(expr, ANY_SIGN - {side})]):
                    return frozenset({side})
        return signs

    def free_stem(self, letters: str, used: Iterable[str] = ()) -> str:
        """A letter that can be numbered without meeting one of the file's names."""
        taken = {name.rstrip("0123456789_") for name in self.names if name[-1].isdigit()} | set(used)
        return next(c * k for k in range(1, len(taken) + 2) for c in letters if c * k not in taken)

    def free_name(self, *wishes: str) -> str:
        return next(w * k for k in range(1, len(self.names) + 2) for w in wishes if w * k not in self.names)
