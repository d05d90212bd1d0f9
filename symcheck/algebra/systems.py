"""From sign conditions on expressions to a cell of polynomials, and back to a chart."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from sympy import exp

from symcheck.algebra.budget import shared
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.expressions import (
    ANY_SIGN,
    ZERO,
    Expr,
    Poly,
    Signs,
    Substitution,
    ordered,
    quotient,
    requirements,
    resolve,
    substitute,
    subterms,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.polynomials import Ring, TooLarge, variables
from symcheck.algebra.purification import Fact, Purifier
from symcheck.algebra.semialgebraic import Cell, Condition, condition, triangulate
from symcheck.algebra.signs import flipped

MOST_CHART_TERMS = 1200


def signs_of_symbols(facts: Iterable[Fact]) -> dict[Expr, Signs]:
    known: dict[Expr, Signs] = {}
    for expr, signs in facts:
        scale, rest = expr.as_coeff_Mul()
        if rest.is_Symbol:
            known[rest] = known.get(rest, ANY_SIGN) & (signs if scale.p > 0 else flipped(signs))
    return known


def _anchors(facts: Sequence[Fact]) -> list[Expr]:
    """Each exponential of one symbol, at the numbers that bound that symbol."""
    ends = [
        (x, -constant / slope)
        for expr, signs in facts
        if expr.is_Add and len(signs) < 3
        for constant, term in [expr.as_coeff_Add()]
        for slope, x in [term.as_coeff_Mul()]
        if x.is_Symbol and constant.is_Rational and abs(constant / slope) < 100
    ]
    powers = (
        (term for term in subterms(*(expr for expr, _ in facts)) if isinstance(term, exp)) if ends else ()
    )
    found = (substitute(term, {x: end}) for term in powers for x, end in ends if symbols_of(term) == {x})
    return [term for term in found if isinstance(term, exp) and term.args[0].is_Rational]


class PolynomialSystem:
    """Sign conditions, with all that it takes for them to be defined, as one cell.

    The cell holds every solution of the conditions; it holds no others when `exact`.
    With `opaque`, roots and logarithms are mere names, of which only the sign is known.
    """

    def __init__(self, facts: Sequence[Fact], also: Sequence[Expr] = (), *, opaque: bool = False) -> None:
        self.purify = Purifier(signs_of_symbols(facts), opaque=opaque)
        try:
            self._build([*requirements(*(expr for expr, _ in facts)), *facts], also, opaque)
        except (Undefined, ZeroDivisionError):
            self.ring = Ring([])
            self.cell = replace(Cell.whole(self.ring), empty=True)
        self.exact = not opaque and all(g.algebraic for g in self.purify.generators.values())

    def _build(self, facts: Sequence[Fact], also: Sequence[Expr], opaque: bool) -> None:
        pure = [(self.purify(expr), signs) for expr, signs in dict.fromkeys(facts)]
        extra = [self.purify(expr) for expr in also]
        for anchor in _anchors(facts) if self.purify.generators and not opaque else ():
            self.purify(anchor)
        generators = self.purify.generators
        pure += (
            [(symbol, self.purify.known[symbol]) for symbol in generators] if opaque else self.purify.facts()
        )
        original = symbols_in([*(expr for expr, _ in facts), *also])
        self.ring = Ring(
            ordered(original | symbols_in([*(expr for expr, _ in pure), *extra]) | set(generators))
        )
        whole = Cell.whole(self.ring)
        known, conditions = list(whole.known), []
        for expr, signs in pure:
            v = self.ring.position.get(expr)
            if v is not None and (known[v] & signs) - ZERO:  # most facts give the sign of a symbol
                known[v] &= signs
            else:
                conditions.append(self.condition(expr, signs))
        self.cell = whole.with_conditions(conditions, known)

    def condition(self, pure: Expr, signs: Signs) -> Condition:
        """The sign condition on a rational expression. Its factors stay apart, to spare factoring again."""
        powers = []
        for part in pure.args if pure.is_Mul else (pure,):
            base, exponent = part.as_base_exp() if part.is_Pow else (part, 1)
            top, bottom = self.ring.ratio(base)
            powers += [(top, abs(int(exponent))), (bottom, abs(int(exponent)))]
        return condition(powers, signs)

    def expression(self, top: Poly, bottom: Poly | None = None) -> Expr:
        return self.purify.restored(self.ring.factored(top, bottom))

    def may_solve(self, cell: Cell, equation: Poly, v: int) -> bool:
        """Whether v is a variable on which no root or logarithm in the equation depends."""
        if self.ring.symbols[v] in self.purify.generators:
            return False
        solved = {s.variable: [*variables(s.top), *variables(s.bottom)] for s in cell.solved}
        stack, seen = [u for u in variables(equation) if u != v], set()
        while stack:
            u = stack.pop()
            if u == v:
                return False
            if u not in seen:
                seen.add(u)
                generator = self.purify.generators.get(self.ring.symbols[u])
                inside = symbols_of(generator.meaning) if generator else ()
                stack += [*(self.ring.position[symbol] for symbol in inside), *solved.get(u, ())]
        return True

    def chart(self, cell: Cell) -> Chart:
        if (
            sum(len(s.top) + len(s.bottom) for s in cell.solved) + sum(map(len, cell.equations))
            > MOST_CHART_TERMS
        ):
            raise TooLarge
        solved = resolve(
            {
                self.ring.symbols[v]: quotient(self.expression(top), self.expression(bottom))
                for v, top, bottom in cell.solved
            }
        )
        put = Substitution(solved)
        return Chart(tuple(solved.items()), tuple(put(self.expression(e)) for e in cell.equations))


@dataclass(frozen=True)
class Chart:
    """Some variables as formulas in the others, and the equations that those must still meet."""

    solved: tuple[tuple[Expr, Expr], ...] = ()
    equations: tuple[Expr, ...] = ()


@shared
def charts(facts: tuple[Fact, ...], unknowns: frozenset[Expr] | None = None) -> list[Chart]:
    """Charts that cover the solutions of the facts, solved for the unknowns (by default, for anything)."""
    if not any(signs == ZERO for _, signs in facts):
        return [Chart()]
    system = PolynomialSystem(facts, opaque=True)

    def eligible(cell: Cell, equation: Poly, v: int) -> bool:
        return (unknowns is None or system.ring.symbols[v] in unknowns) and system.may_solve(
            cell, equation, v
        )

    return [system.chart(cell) for cell in triangulate(system.cell, eligible)]
