"""What the Jacobian says at a family of equilibria: its stability, and where that may change."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations

from sympy import S, Symbol

from symcheck.algebra import matrices
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    POSITIVE,
    ZERO,
    Expr,
    Signs,
    Substitution,
    is_not_real,
    quotient,
    requirements,
    size,
    subterms,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.matrices import Matrix, each, flattened
from symcheck.algebra.polynomials import Ring, coefficients, degree, factors
from symcheck.algebra.purification import Purifier
from symcheck.algebra.signs import by_coefficients, by_structure, flipped
from symcheck.algebra.systems import signs_of_symbols
from symcheck.algebra.writing import text
from symcheck.derive.equilibria import Family
from symcheck.derive.showing import LONGEST, equation, inequality, line, matrix, monic, neat, short
from symcheck.derive.subject import Subject, attempt
from symcheck.models import hurwitz
from symcheck.report.passages import Math, Passage, prose
from symcheck.semantics.points import linearisation
from symcheck.solver.formula import FALSE, Sign, sign

LARGEST_BLOCK = 5
TIDYING = 25_000  # units of work, for one formula
_ZERO_EIGENVALUE = "A zero eigenvalue, so perhaps a transcritical, saddle-node or pitchfork bifurcation, at:"


def jacobian_at(subject: Subject, family: Family) -> Matrix | None:
    """In the coordinates of the face. None where the field is not, or may not be, smooth.

    The general Jacobian decides that: at the point itself, a zero factor would hide a pole.
    """
    coordinates = (family.solved.get(x, x) for x in family.face.coordinates)
    put = Substitution.of(subject.states, coordinates)
    general = flattened(subject.jacobian)
    if any(sign(put(expr), signs) == FALSE for expr, signs in requirements(*general)):
        return None
    for term in subterms(*general):
        of_zero = term.is_Pow and neat(put(term.base), subject.known) == 0
        if of_zero and not subject.never([Sign(put(term.exp), NEGATIVE)]):
            return None
    J = linearisation(subject.scope, family.face, at_rest=True)
    return None if any(map(is_not_real, subterms(*map(put, flattened(J))))) else J


class Linearised:
    """Of an ODE. The other kinds of model change the conditions, or say when they apply."""

    criterion, edge = "It", "left of the imaginary axis"
    proviso = ""  # such as "Without noise, "
    has_candidates = True

    def __init__(self, subject: Subject, family: Family, J: Matrix, controls: Sequence[Expr]) -> None:
        """A threshold is solved for one of the `controls`, if it can be."""
        self.subject, self.family, self.controls = subject, family, controls
        self.known = signs_of_symbols((*subject.facts, *family.signs))
        self._solved = Substitution(family.solved)
        self.J: Matrix = each(lambda e: S.Zero if self.shown(e) == 0 else e, J)
        self.needed: list[tuple[Expr, Signs]] = []  # positive at a stable equilibrium, with their known signs
        self.candidates: dict[Passage, list[Passage]] = {}
        self.stems: list[str] = []
        self.partial = False

    def put(self, expr: Expr) -> Expr:
        """Without the coordinates, if formulas for them are rational or only their square is needed."""
        family = self.family
        if not family.equations:
            return self._solved(expr)
        c = family.polynomial
        if len(c) == 3 and c[1] == 0 and 0 not in by_structure(c[2], self.known) and size(expr) < 200:
            (x,) = family.unknowns
            closed = self.tidied(self._solved(expr)).subs(x**2, quotient(-c[0], c[2]))
            return expr if x in symbols_of(closed) else closed
        return expr

    def tidied(self, expr: Expr) -> Expr:
        found = attempt(TIDYING, lambda: neat(expr, self.known)) if size(expr) < 400 else None
        return expr if found is None else found

    def shown(self, expr: Expr) -> Expr:
        """In the parameters alone, unless the coordinates make it much shorter."""
        closed = self.tidied(self.put(expr))
        return closed if short(closed, 160) else min(closed, self.tidied(expr), key=size)

    def signs(self, expr: Expr) -> Signs:
        signs = by_structure(self.tidied(expr), self.known)
        given = (*self.family.signs, *self.family.conditions)
        return signs if len(signs) == 1 else signs & self.subject.signs(self.shown(expr), given)

    def passages(self) -> Iterator[Passage]:
        J = each(self.shown, self.J)
        coordinates = symbols_in(flattened(J)) & set(self.subject.states)
        yield prose("The Jacobian there", ", in terms of its coordinates," * bool(coordinates), " is")
        yield from matrix(self.subject.free_name("J", "M"), J)
        yield from self._stability()

    def _stability(self) -> Iterator[Passage]:
        blocks = sorted(matrices.diagonal_blocks(self.J), key=len)
        for block in blocks:
            yield from (
                self._eigenvalue(block[0][0]) if len(block) == 1 else self._block(block, len(blocks) == 1)
            )
        yield from self._conclusion()
        for opening, lines in self.candidates.items():
            yield from (opening, *dict.fromkeys(lines))

    def _eigenvalue(self, value: Expr) -> Iterator[Passage]:
        signs, shown = self.signs(value), self.shown(value)
        self.needed.append((-shown, flipped(signs)))
        remark = {POSITIVE: ", which is positive", NEGATIVE: ", which is negative"}.get(signs, "")
        yield prose("One eigenvalue is ", Math(s) if (s := short(shown)) else "too long to show", remark, ".")
        self._vanishing(value, signs, prose(_ZERO_EIGENVALUE))

    def _block(self, block: Matrix, whole: bool) -> Iterator[Passage]:
        n = len(block)
        if n > LARGEST_BLOCK:
            self.partial = True
            yield prose(f"The stability conditions of a block of size {n} are left out for their size.")
            return
        a, stem = matrices.characteristic(block), self.subject.free_stem("abcpq", self.stems)
        self.stems.append(stem)  # each block has its own letter
        names = [Symbol(f"{stem}{k + 1}") for k in range(n)]
        s = self.subject.free_name("s", "lambda")
        yield prose(
            "Its characteristic polynomial is "
            if whole
            else f"A diagonal block of size {n} has the characteristic polynomial ",
            Math(monic(names, Symbol(s))),
            ", with",
        )
        yield from (
            equation(text(name), self.shown(c), 2 * LONGEST) for name, c in zip(names, a, strict=True)
        )
        yield from self._conditions(block, a, names)

    def _conditions(self, block: Matrix, a: Sequence[Expr], names: Sequence[Expr]) -> Iterator[Passage]:
        n = len(a)
        exact, named = hurwitz.conditions(a), hurwitz.conditions(names)
        signs = {key: self.signs(value) for key, value in exact.items()}
        self.needed += [(named[key].expand(), signs[key]) for key in exact]
        for key, found in signs.items():
            if found in (POSITIVE, NEGATIVE):
                yield prose("Here ", Math(inequality(named[key].expand(), found)), " always.")
        last = "a1" if n == 2 else f"H{n - 1}"
        self._vanishing(a[-1], signs[f"a{n}"], prose(_ZERO_EIGENVALUE), names[-1])
        # By Perron-Frobenius, a block with no negative coupling changes stability through a real eigenvalue.
        is_cooperative = all(self.signs(block[i][j]) <= NONNEGATIVE for i, j in permutations(range(n), 2))
        crossing = [
            Sign(self.shown(value), ZERO if key == last else POSITIVE)
            for key, value in exact.items()
            if key in (last, f"a{n}" if n < 4 else last)
        ]
        if not is_cooperative and not self.subject.never(
            [*self.family.signs, *self.family.conditions, *crossing]
        ):
            opening = prose(
                "Two eigenvalues with sum zero, so perhaps a Hopf bifurcation if they are not real, at:"
            )
            self._vanishing(exact[last], signs[last], opening, named[last].expand())

    def _conclusion(self) -> Iterator[Passage]:
        so, it = (self.proviso + "it",) * 2 if self.proviso else ("So it", self.criterion)
        if any(signs == NEGATIVE for _, signs in self.needed):
            yield prose(f"{so} is unstable wherever it exists.")
        elif self.partial:
            yield prose("Its stability is left open.")
        elif any(signs == ZERO for _, signs in self.needed):
            yield prose(f"Its eigenvalues never all lie {self.edge}, so they cannot show stability.")
        elif open_ := [expr for expr, signs in self.needed if signs != POSITIVE]:
            yield prose(
                f"{it} is locally asymptotically stable if these all hold, and unstable if one is reversed:"
            )
            yield from (line(inequality(*self._reduced(expr)), "A condition") for expr in open_)
        else:
            yield prose(f"{so} is locally asymptotically stable wherever it exists.")

    def _reduced(self, expr: Expr) -> tuple[Expr, Signs]:
        """That the expression is positive, without the factors whose sign is plain."""
        kept, signs = S.One, POSITIVE
        for part in expr.args if expr.is_Mul else (expr,):
            side = by_structure(part, self.known)
            if side == NEGATIVE:
                signs = flipped(signs)
            elif side != POSITIVE:
                kept *= part
        return kept, signs

    def _vanishing(self, expr: Expr, signs: Signs, opening: Passage, name: Expr | None = None) -> None:
        if signs == ZERO or 0 not in signs or not self.has_candidates:
            return
        closed = self.put(expr)
        explicit = symbols_of(closed).isdisjoint(self.subject.states)
        found = (
            attempt(2 * TIDYING, lambda: self._critical(closed)) if explicit and size(closed) < 600 else None
        )
        if found is None:
            whole = short(self.shown(expr) if name is None else name)
            found = [f"{whole} == 0" if whole else ""]
        if found:
            self.candidates.setdefault(opening, []).extend(line(formula, "A formula") for formula in found)

    def _critical(self, expr: Expr) -> list[str] | None:
        """The factors that may vanish, each solved for a parameter in which it is linear."""
        purify = Purifier(dict(self.known))
        pure = purify(expr)
        ring = Ring.of(pure)
        known = [purify.known.get(s, ANY_SIGN) for s in ring.symbols]
        hidden = symbols_in(g.meaning for g in purify.generators.values())
        found = []
        for f, _ in factors(ring.ratio(pure).top)[1]:
            if 0 not in by_coefficients(f, known):
                continue
            if len(f) > 60:
                return None
            options = []
            for p in self.subject.parameters:
                if p in ring.position and p not in hidden and degree(f, ring.position[p]) == 1:
                    rest, lead = coefficients(f, ring.position[p])
                    value = purify.restored(quotient(ring.factored(-rest), ring.factored(lead)))
                    options.append(
                        (
                            p not in self.controls,
                            0 in by_coefficients(lead, known),
                            size(value),
                            f"{text(p)} == {text(value)}",
                        )
                    )
            found.append(min(options)[-1] if options else f"{text(purify.restored(ring.expanded(f)))} == 0")
        return found if all(len(formula) <= LONGEST for formula in found) else None
