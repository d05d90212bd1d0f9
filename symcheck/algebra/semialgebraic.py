"""A set cut out by sign conditions on polynomials, and exact ways to split and simplify it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from typing import NamedTuple

from symcheck.algebra import signs as sign_rules
from symcheck.algebra.budget import charge, recalled
from symcheck.algebra.expressions import ANY_SIGN, NONZERO, ZERO, Poly, Signs
from symcheck.algebra.polynomials import (
    Ring,
    TooLarge,
    coefficients,
    degree,
    homogenised,
    key_of,
    monic_factors,
    pseudo_remainder,
    variables,
)
from symcheck.algebra.profiles import profile

MOST_CHAINED_DEGREE = 40
MOST_GROWTH = 2_000_000  # a rough count of the products in one substitution
Powers = tuple[tuple[Poly, int], ...]


class Condition(NamedTuple):
    """The product of these powers of irreducible polynomials has one of these signs."""

    powers: Powers
    signs: Signs

    @property
    def terms(self) -> int:
        return len(self.powers[0][0]) if len(self.powers) == 1 else sum(len(f) for f, _ in self.powers)


def condition(powers: Iterable[tuple[Poly, int]], signs: Signs, *, hasty: bool = False) -> Condition:
    """The condition on a product of powers. In haste, large polynomials are factored only in equations."""
    irreducible: list[tuple[Poly, int]] = []
    for p, k in powers:
        if k == 0:
            continue
        constant, found = monic_factors(p, 120) if hasty and signs != ZERO else monic_factors(p)
        if constant == 0:
            return Condition((), ANY_SIGN if 0 in signs else frozenset())
        if constant < 0 and k % 2:
            signs = sign_rules.flipped(signs)
        irreducible += [(f, j * k) for f, j in found]
    return Condition(_merged(irreducible), signs)


def _merged(powers: Iterable[tuple[Poly, int]]) -> Powers:
    merged: list[tuple[Poly, int]] = []
    for f, k in powers:
        for i, (g, _) in enumerate(merged):
            if g == f:
                k += merged.pop(i)[1]
                break
        merged.append((f, k))
    return tuple(merged)


class Solved(NamedTuple):
    """variable = top/bottom."""

    variable: int
    top: Poly
    bottom: Poly


@dataclass(frozen=True)
class Cell:
    """A semialgebraic set. In `conditions`, those of one factor come first; a variable's are in `known`."""

    ring: Ring
    known: tuple[Signs, ...]
    conditions: tuple[Condition, ...] = ()
    solved: tuple[Solved, ...] = ()
    empty: bool = False

    @classmethod
    def whole(cls, ring: Ring) -> Cell:
        return cls(ring, (ANY_SIGN,) * ring.context.nvars())

    @property
    def equations(self) -> list[Poly]:
        return [c.powers[0][0] for c in self.conditions if c.signs == ZERO and len(c.powers) == 1]

    @property
    def key(self) -> Hashable:
        """Equal for cells that are written alike, whatever their variables are called."""
        conditions = (tuple((key_of(f), k, c.signs) for f, k in c.powers) for c in self.conditions)
        return self.known, len(self.solved), self.empty, *conditions

    def signs_of(self, p: Poly) -> Signs:
        """What is known of the sign of any polynomial."""
        quick = sign_rules.by_coefficients(p, self.known)
        if len(quick) == 1:
            return quick
        constant, found = monic_factors(p)
        signs = sign_rules.product((_range(f, self.known, self.conditions), k) for f, k in found)
        return quick & (signs if constant > 0 else sign_rules.flipped(signs))

    def where(self, p: Poly, signs: Signs) -> Cell:
        return self.with_conditions([*self.conditions, condition([(p, 1)], signs)])

    def with_conditions(self, conditions: Iterable[Condition], known: Sequence[Signs] | None = None) -> Cell:
        """The cell with these conditions in place of its own, simplified by all that is known."""
        signs, pending = list(known or self.known), list(conditions)
        while True:
            before, singles = list(signs), _singles(pending)
            kept: list[Condition] = []
            for c in sorted(pending, key=lambda c: (len(c.powers) > 1, c.terms)):
                if not _absorb(c, signs, kept):
                    return replace(self, conditions=(), empty=True)
            pending = kept
            if before == signs and all(map(singles.__contains__, _singles(pending))):
                return Cell(self.ring, tuple(signs), tuple(pending), self.solved, self.empty)

    def substituted(self, v: int, top: Poly, bottom: Poly, new: Signs = ANY_SIGN) -> Cell:
        """The cell with top/bottom in place of v; `bottom` must not vanish on it.

        If v appears in top or bottom, it is a new variable there, with the signs `new`.
        """
        on_v = Condition(((self.ring.context.gen(v), 1),), self.known[v])
        conditions, change = [], (v, key_of(top), key_of(bottom))

        def image_of(f: Poly) -> Poly:
            return recalled(profile(f).known, change, partial(homogenised, f, v, top, bottom))

        for c in (*self.conditions, on_v) if self.known[v] != ANY_SIGN else self.conditions:
            moved = [(f, k) for f, k in c.powers if degree(f, v) > 0]
            if moved:
                longest = max(len(top), len(bottom))
                if any(len(f) * longest ** min(degree(f, v), 2) > MOST_GROWTH for f, _ in moved):
                    raise TooLarge
                # Along a chain of equations the degree doubles at each link, and the coefficients swell.
                if len(self.solved) > 4 and any(degree(f, v) > MOST_CHAINED_DEGREE for f, _ in moved):
                    raise TooLarge
                images = [(image_of(f), k) for f, k in moved]
                parity = sum(degree(f, v) * k for f, k in moved) % 2
                image = condition([*images, (bottom, parity if c.signs != ZERO else 0)], c.signs, hasty=True)
                rest = [(f, k) for f, k in c.powers if degree(f, v) == 0]
                vanished = any(p.is_zero() for p, _ in images)
                c = image if vanished else Condition(_merged([*image.powers, *rest]), image.signs)
            conditions.append(c)
        return self.with_conditions(conditions, [*self.known[:v], new, *self.known[v + 1 :]])

    def solving(self, v: int, top: Poly, bottom: Poly) -> Cell:
        return replace(self.substituted(v, top, bottom), solved=(*self.solved, Solved(v, top, bottom)))

    def modulo(self, equation: Poly, v: int) -> Cell:
        """The other conditions reduced by an equation whose leading coefficient in v is not zero."""
        lead, least = coefficients(equation, v)[-1], degree(equation, v)
        conditions = []
        for c in self.conditions:
            if any(degree(f, v) >= least for f, _ in c.powers) and c != Condition(((equation, 1),), ZERO):
                reduced = [(pseudo_remainder(f, equation, v), k) for f, k in c.powers]
                parity = sum(steps * k for (_, steps), k in reduced) % 2
                c = condition([*((r, k) for (r, _), k in reduced), (lead, parity)], c.signs)
            conditions.append(c)
        return self.with_conditions(conditions)


def _singles(conditions: Iterable[Condition]) -> list[tuple[Poly, Signs]]:
    return [(c.powers[0][0], c.signs) for c in conditions if len(c.powers) == 1]


def _range(f: Poly, known: Sequence[Signs], conditions: Iterable[Condition]) -> Signs:
    signs = sign_rules.by_coefficients(f, known)
    alone = ((f, 1),)
    for powers, stated in conditions:
        if powers == alone:
            signs &= stated
    return signs


def _absorb(c: Condition, known: list[Signs], kept: list[Condition]) -> bool:
    """Add what the condition says to `known` and `kept`. False if it contradicts them."""
    charge(30 + c.terms)
    if len(c.powers) == 1 and c.powers[0][1] % 2:  # as most are
        possible = _range(c.powers[0][0], known, kept)
        if (wanted := possible & c.signs) and wanted != possible:
            _record(c.powers[0][0], wanted, known, kept)
        return bool(wanted)
    ranges = [(f, k, _range(f, known, kept)) for f, k in c.powers]
    possible = sign_rules.product((signs, k) for _, k, signs in ranges)
    if possible <= c.signs:
        return bool(possible)
    wanted = possible & c.signs
    if not wanted:
        return False
    open_factors = []
    for f, k, signs in ranges:
        if 0 not in wanted and 0 in signs and len(ranges) > 1:
            signs = signs - ZERO
            _record(f, signs, known, kept)
        effect = sign_rules.product([(signs, k)])
        if len(effect) == 1:
            wanted = wanted if 1 in effect else sign_rules.flipped(wanted)
        elif 0 in signs or wanted not in (ZERO, NONZERO):
            open_factors.append((f, k, signs))
    if len(open_factors) == 1:
        f, k, signs = open_factors[0]
        signs = frozenset(s for s in signs if s ** (2 - k % 2) in wanted)
        _record(f, signs, known, kept)
        return bool(signs)
    rest = Condition(tuple((f, 2 - k % 2) for f, k, _ in open_factors), wanted)
    if not open_factors:
        return 1 in wanted or wanted == NONZERO
    for i, other in enumerate(kept):
        if len(other.powers) == len(rest.powers) and all(power in other.powers for power in rest.powers):
            kept[i] = Condition(other.powers, other.signs & wanted)
            return bool(kept[i].signs)
    kept.append(rest)
    return True


def _record(f: Poly, signs: Signs, known: list[Signs], kept: list[Condition]) -> None:
    is_variable = len(f) == 1
    if is_variable and signs != ZERO:
        known[variables(f)[0]] = signs
        return
    alone = ((f, 1),)
    for i, (powers, _) in enumerate(kept):
        if powers == alone:
            kept[i] = Condition(powers, signs)
            return
    kept.append(Condition(alone, signs))


Eligible = Callable[[Cell, Poly, int], bool]


def triangulate(cell: Cell, eligible: Eligible, order: Sequence[int] = (), most: int = 400) -> Iterator[Cell]:
    """Triangular decomposition: disjoint cells with the same union, their equations solved if possible.

    Equations are split into their factors and solved for eligible variables in which they are
    linear. Those that remain are brought to triangular form in `order`, last variable first.
    """
    stack = [cell]
    for _ in range(most):
        if not stack:
            return
        cell = stack.pop()
        if cell.empty or _coprime_equations(cell):
            continue
        parts = _split_product(cell) or _solve_linear(cell, eligible) or _divide(cell, order)
        if parts is None:
            yield cell
        else:
            stack.extend(reversed(parts))
    raise TooLarge


def _coprime_equations(cell: Cell) -> bool:
    """Coprime polynomials in one variable have no common root. Long ones may not have been factored."""
    alone = [e for e in cell.equations if len(variables(e)) == 1]
    return any(variables(p) == variables(q) and p.gcd(q).is_constant() for p, q in combinations(alone, 2))


def _split_product(cell: Cell) -> list[Cell] | None:
    for c in cell.conditions:
        if c.signs == ZERO and len(c.powers) > 1:
            f = min((f for f, _ in c.powers), key=len)
            return [cell.where(f, ZERO), cell.where(f, NONZERO)]
    return None


def _solve_linear(cell: Cell, eligible: Eligible) -> list[Cell] | None:
    """Elimination of one variable by the cheapest equation that is linear in it."""
    options: list[tuple[tuple[int, ...], int, int, Poly, Poly, bool]] = []
    equations = cell.equations
    spreads = [sum(column) for column in zip(*(profile(e).degrees for e in equations), strict=True)]
    for equation in equations:
        for v, d in enumerate(profile(equation).degrees):
            if d == 1 and eligible(cell, equation, v):
                rest, lead = coefficients(equation, v)
                signs = cell.signs_of(lead)
                keeps_sign = len(signs) == 1 and len(sign_rules.by_coefficients(rest, cell.known)) == 1
                cost = (len(equation) > 2, 0 in signs, spreads[v], not keeps_sign, len(lead), len(rest), -v)
                options.append((cost, len(options), v, rest, lead, 0 in signs))
    if not options:
        return None
    _, _, v, rest, lead, may_vanish = min(options)
    if not may_vanish:
        return [cell.solving(v, -rest, lead)]
    generic = cell.where(lead, NONZERO)
    return [generic if generic.empty else generic.solving(v, -rest, lead), _without_lead(cell, lead, v)]


def _without_lead(cell: Cell, lead: Poly, v: int) -> Cell:
    """The part where `lead` vanishes, with the term that it leads struck from the equations."""
    x, conditions = cell.ring.context.gen(v), [condition([(lead, 1)], ZERO)]
    for c in cell.conditions:
        f = c.powers[0][0]
        if c.signs == ZERO and len(c.powers) == 1 and degree(f, v) > 0 and coefficients(f, v)[-1] == lead:
            c = condition([(f - lead * x ** degree(f, v), 1)], ZERO)
        conditions.append(c)
    return cell.with_conditions(conditions)


def main_variable(p: Poly, order: Sequence[int]) -> int | None:
    return next((v for v in reversed(order) if degree(p, v) > 0), None)


def _divide(cell: Cell, order: Sequence[int]) -> list[Cell] | None:
    """One step of Euclid's algorithm on two equations with the same main variable."""
    for v in order:
        sharing = sorted(
            (e for e in cell.equations if main_variable(e, order) == v), key=lambda e: degree(e, v)
        )
        if not sharing:
            continue
        divisor = sharing[0]
        lead = coefficients(divisor, v)[-1]
        if 0 in cell.signs_of(lead):
            return [cell.where(lead, NONZERO), _without_lead(cell, lead, v)]
        reducible = [e for e in cell.equations if e != divisor and degree(e, v) >= degree(divisor, v)]
        if reducible:
            kept = [c for c in cell.conditions if not (c.signs == ZERO and c.powers[0][0] in reducible)]
            remainders = [condition([(pseudo_remainder(e, divisor, v)[0], 1)], ZERO) for e in reducible]
            return [cell.with_conditions([*kept, *remainders])]
    return None
