"""The words on equilibria, spectra, counts and calculus, at one case."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise, product
from typing import Any

import sympy

from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Comparison, Name, Node, Product
from symcheck.language.trees import entries_of, infinite_end
from symcheck.verify.answers import Answer, Gap, every
from symcheck.verify.case import conjuncts
from symcheck.verify.linear import kernel, real_zeros, same_eigenvalue, solved, spectrum, transposed
from symcheck.verify.logic import Reader, brief, decided, listed
from symcheck.verify.numbers import Absent, Beyond, NoValue, as_term, inexact, shown, sign, total
from symcheck.verify.solving import factors, in_one_name, quotient
from symcheck.verify.stability import KINDS, of_spectrum
from symcheck.verify.terms import RESIDUAL, determinant, symbol
from symcheck.verify.walks import built, column, derivative, entries, jacobian, substituted, symbols_in
from symcheck.verify.work import doubt, doubts

_STEPS = (Fraction(1, 10**70), Fraction(1, 10**140))  # to a limit; the second is lost in a sum
_PROBES = (Fraction(1), Fraction(1, 10**6), Fraction(10**6))  # sizes of states at which `forall` is tried


class Statements(Reader):
    """What all kinds of model share. Each kind adds its own rules, and any other word is not judged."""

    extra_work = 0  # for the samples of a kind whose rules take numerical roots
    leaves_by_edge = True  # whether solutions are continuous

    def has_type(self, word: str) -> Answer:
        """Of the state, which is an equilibrium."""
        raise Beyond("there is no rule for this kind of model")

    def attracts_nearby(self) -> bool:
        """Whether the linear terms show that the state, an equilibrium, attracts."""
        return False

    def jacobian_rows(self) -> list[list[Any]]:
        with doubts():  # growth rates cancel at an equilibrium, and only roots clear of the edge will count
            return self.rows(self.term(Call("jacobian")))

    def classified(self, word: str, place: Node) -> Answer:
        if self.is_matrix(place):
            found = self.eigenvalues(self.matrix(place))
            return Answer(bool(of_spectrum(word, found)), f"the eigenvalues are {listed(found)}")
        if not self.solved_name(place):
            if not self.exists(place, valued=True):
                raise NoValue("the point does not exist")
            if not self.is_equilibrium(self.point(place)):
                return Answer(False, "the point is no equilibrium")
        with doubts():
            state = self.at_state(self.point(place))
        return self.under(state, partial(self.has_type, word))

    def stated(self, node: Call) -> Answer:
        match node.word, node.arguments:
            case "equilibrium", (place,):
                return Answer(self.is_equilibrium(self.point(place)))
            case "exists", (place,) if name := self.solved_name(place):
                return Answer(set(self.unknowns(name)) <= self.values.keys() or bool(self.instances(name)))
            case "exists", (place,):
                return Answer(self.exists(place))
            case "eigenvalue", (place, f):
                found = self.eigenvalues(self.matrix(place))
                (claimed,) = self.numbers(self.term(f), real=False)
                return Answer(any(same_eigenvalue(v, claimed) for v in found), f"they are {listed(found)}")
            case word, (place,) if word in KINDS:
                return self.classified(word, place)
            case "only_equilibria", places:
                return self._only(places)
            case "increasing" | "decreasing", (f, Name(name)):
                if self.followers(name):
                    doubt("other values depend on the parameter")
                slope = self.numbers(self._total_derivative(f, name, partial(self.tied, name=name)))[0]
                if sign(slope) == (-1 if node.word == "increasing" else 1):
                    return Answer(False, f"the derivative is {shown(slope)}")
                doubt("a function may also fail to be monotone by a jump")
                return Answer(None, f"the derivative is {shown(slope)}", Gap.PASSED if slope else Gap.BEYOND)
            case "rescales", (Name(other), *changes):
                return every(self._rescaled(other, changes))
            case "forall", (inner,):
                return every(map(self._forall, conjuncts([inner], self.question.definitions)))
        return super().stated(node)

    def word(self, node: Call) -> Any:
        match node.word, node.arguments:
            case "count", (place,) if name := self.solved_name(place):
                self.measured += 1
                return sympy.Integer(len(self.instances(name)))
            case "count", (place, inner) if name := self.solved_name(place):
                self.measured += 1
                answers = [self.under(each, lambda: self.truth(inner)) for each in self.instances(name)]
                return sympy.Integer(sum(map(decided, answers)))
            case "sensitivity", (f, Name() as p):
                return self.term(Product((p, Call("total_diff", (f, p)), f), ("*", "/")))
            case "spectral_radius", (matrix,):
                self.measured += 1
                return as_term(max(map(abs, self.eigenvalues(self.matrix(matrix))), key=inexact))
            case "parameter_limit", (f, Name(name), end):
                return self._limit(f, name, end)
            case "roots", (f, Name(name), *conditions):
                return self._roots(f, symbol(name), conditions)
            case "r0", (place, infected, new):
                return self._reproduction(place, infected, new)
            case "total_diff", (f, Name(name)):
                return self._total_derivative(f, name, lambda term: term)
        return super().word(node)

    def _forall(self, node: Node) -> Answer:
        """False at any state and instance that is tried; true only where no other could differ."""
        names = self.mentioned([node])
        free = [x for x in self.states if x not in self.faces]
        moves = [{}, *(dict.fromkeys(free, size) for size in _PROBES)][not self.interior :]
        unknowns = {u for name in names for u in self.unknowns(name)}
        if unknowns <= self.values.keys() and (own := self.truth(node)).truth is False:
            return own
        answers = []
        for chosen in self.choices(names):
            if chosen.keys() != unknowns:
                continue
            for move in moves:
                answers.append(self.under({**chosen, **move}, lambda: self.truth(node)))
                if answers[-1].truth is False:
                    return answers[-1]
            if answers[-1].truth and not self.under(chosen, lambda: self._keeps_sign(node)):
                doubt("forall may fail at a state that was not tried")
                answers.append(Answer(None, "it speaks of all states", Gap.PASSED))
        if not answers:
            doubt("forall speaks of a point that does not exist")
        return every(~~answer if answer.gap is Gap.UNSHOWN else answer for answer in answers)

    def _keeps_sign(self, node: Node) -> bool:
        """Whether a statement is plainly the same at all interior states."""
        if isinstance(node, Call) and node.word in (*KINDS, "equilibrium", "exists"):
            return not symbols_in(self.term(node.arguments[0])) & set(self.states)
        if not isinstance(node, Comparison):
            return False
        try:
            for a, b in pairwise(node.operands):
                for gap in entries(self.fixed(self.formula(a) - self.formula(b), self.states)):
                    if symbols_in(gap) and (
                        "~=" in node.operators
                        or not all(
                            self.orthant and not self.faces and _no_positive_zero(factor)
                            for part in quotient(gap, self.states)
                            for factor in factors(part)
                        )
                    ):
                        return False
        except Beyond:
            return False
        finally:
            self.needs = []
        return True

    def _roots(self, f: Node, u: Any, conditions: list[Node]) -> Any:
        mark = len(self.needs)
        top, _ = quotient(self.fixed(self.formula(f), [u]), [u])
        self.needs[mark:] = [need for need in self.needs[mark:] if u not in symbols_in(need)]
        if not top:
            raise Beyond("the polynomial is zero")
        self.measured += 1
        orthant, self.orthant = self.orthant, False  # u ranges over all reals
        try:
            kept = [
                self.under({u: root}, lambda: every(map(self.truth, conditions)))
                for root in real_zeros(in_one_name(top))
            ]
        finally:
            self.orthant = orthant
        return sympy.Integer(sum(map(decided, kept)))

    def _reproduction(self, place: Node, infected: Node, new: Node) -> Any:
        """The spectral radius of F/V. With one kind of new infection, Cramer's rule gives it a formula."""
        names = [self.term(entry) for entry in entries_of(self.resolved(infected))]
        point, mark = self.point(place), len(self.needs)
        gains = column(self.formula(new))
        losses = gains - sympy.ImmutableMatrix([self.rate(x) for x in names])
        self.needs[mark:] = [self.at(need, point) for need in self.needs[mark:]]
        f, v = (self.at(jacobian(each, names), point) for each in (gains, losses))
        scale = self._needed(built(sympy.Pow, determinant(v), sympy.S.NegativeOne))
        rows = [i for i, row in enumerate(f.tolist()) if any(entry != 0 for entry in row)]
        if len(rows) == 1:
            mixed = sympy.ImmutableMatrix([entries((f if i in rows else v)[i, :]) for i in range(f.rows)])
            return built(sympy.Abs, determinant(mixed) * scale)
        self.measured += 1
        outer, self.needs = self.needs[:mark], self.needs[mark:]
        try:
            across = transposed(self.rows(v))
            values = spectrum([solved(across, row) for row in self.rows(f)])
        finally:
            self.needs = outer
        return as_term(max(map(abs, values), key=inexact))

    def _total_derivative(self, f: Node, name: str, prepared: Callable[[Any], Any]) -> Any:
        """With each solved point following its branch, by the implicit function theorem."""
        term, rates = prepared(self.formula(f)), {symbol(name): sympy.S.One}
        points = self.mentioned([f])
        if unknowns := [u for point in points for u in self.unknowns(point)]:
            balance = [entries(self.formula(Call("at", (RESIDUAL, Name(point))))) for point in points]
            equations = prepared(sympy.ImmutableMatrix([g for each in balance for g in each]))
            self.measured += 1
            along = [-v for v in self.numbers(derivative(equations, rates))]
            slopes = solved(self.rows(jacobian(equations, unknowns)), along)
            rates.update(zip(unknowns, map(as_term, slopes), strict=True))
        return derivative(term, rates)

    def _limit(self, f: Node, name: str, end: Node) -> Any:
        """The value very near the limit, if it has settled there. That can only support the engine."""
        side, points = (
            infinite_end(end, {*self.question.variables, *self.question.definitions}),
            self.mentioned([f]),
        )
        if self.followers(name):
            raise Beyond("other values depend on the parameter")
        self.measured += 1
        doubt("the limit is taken from values near it")

        def value() -> list[Any]:
            if len(branches := list(self.choices(points))) != 1 or len(branches[0]) < len(points):
                raise Beyond("the point has not one branch near the limit")
            return self.under(branches[0], lambda: self.numbers(self.term(f)))

        places = (side / t if side else total([self.value(end), t]) for t in _STEPS)
        near, nearer = (self.under({symbol(name): place}, value) for place in places)
        if any(
            abs(inexact(u) - inexact(v)) > 1e-20 * (1 + abs(inexact(v)))
            for u, v in zip(near, nearer, strict=True)
        ):
            raise Beyond("the values do not settle near the limit")
        rounded = [as_term(inexact(v) if abs(inexact(v)) > 1e-60 else Fraction(0)) for v in nearer]
        return rounded[0] if len(rounded) == 1 else sympy.ImmutableMatrix(rounded)

    def _only(self, places: tuple[Node, ...]) -> Answer:
        if self.is_narrowed:
            doubt("given may narrow the states among which equilibria are sought")

        def is_unlisted() -> bool:
            self.needs = []
            with doubts():
                try:
                    if not self.is_equilibrium(self.states):
                        return False
                except NoValue:
                    return False
            return not any(map(self.is_at, places))

        if self.has_state and is_unlisted():
            return Answer(False, f"{listed(self.state)} is another equilibrium")
        for state in self.equilibria():
            if self.under(state, is_unlisted):
                why = f"{listed([state[x] for x in self.states])} is another equilibrium"
                if self.has_state:
                    return Answer(None, f"{why}, but is not the witness", Gap.UNSHOWN)
                return Answer(False, why)
        return Answer(True, "every equilibrium is listed")

    def equilibria(self) -> Iterator[dict[Any, Any]]:
        """All in the state domain, face by face."""
        residual = self.residual()
        self.needs = []
        for empty in product((True, False) if self.orthant else (False,), repeat=len(self.states)):
            face = {x: sympy.S.Zero for x, is_zero in zip(self.states, empty, strict=True) if is_zero}
            rest = [x for x in self.states if x not in face]
            if (found := self.plain_solutions(residual, rest, [*face])) is None:
                equations = entries(substituted(self.fixed(residual, self.states), face))
                if any(g.has(sympy.zoo, sympy.nan) for g in equations):
                    continue
                found = self.solutions(equations, rest, rest if self.orthant else ())
            for each in found:
                yield {**dict.fromkeys(face, Fraction(0)), **each}

    def is_at(self, place: Node) -> bool:
        """Whether the state is this point, or an instance of it."""
        state = self.state
        name, own = self.solved_name(place), {}
        if name:
            pairs = zip(self.term(place), state, strict=True)
            own = {u: v for u, v in pairs if u in self.unknowns(name)}
            if len(own) < len(self.unknowns(name)):
                raise Beyond(f"the unknowns of {brief(place)} are not its coordinates")
        try:
            there = self.under(own, lambda: self.numbers(self.point(place)))
        except (NoValue, Absent):
            return False
        return not any(map(sign, there, state)) and (
            not name or decided(self.under(own, partial(self.is_instance, name)))
        )

    def _rescaled(self, other: str, changes: list[Node]) -> Iterator[Answer]:
        model, t = self.question.other_models.get(other, self.question.model), symbol("t")
        given = {
            to_text(c.operands[0]): self.term(c.operands[1]) for c in changes if isinstance(c, Comparison)
        }
        clock = (
            derivative(given.pop("time"), {t: 1}) if "time" in given and "time" not in model.equations else 1
        )
        states = {symbol(x): given.pop(x, symbol(x)) for x in model.equations}
        field = self.replaced(Call("field"), {symbol(p): value for p, value in given.items()})
        flow = {t: 1, **dict(zip(self.states, field, strict=True))}
        for name, right in model.equations.items():
            ours = derivative(states[symbol(name)], flow)
            a, b = self.numbers(sympy.ImmutableMatrix([ours / clock, self.replaced(right, states)]))
            yield Answer(sign(a, b) == 0, f"the rate of {name} is {shown(a)} against {shown(b)}")
        slopes = self.rows(jacobian(sympy.ImmutableMatrix(list(states.values())), self.states))
        if len(kernel(slopes)) > max(0, len(self.states) - len(states)):
            doubt("the change of states may be singular only here")
            yield Answer(False, "the change of states cannot be inverted")


def _no_positive_zero(polynomial: Any) -> bool:
    if len({bool(c > 0) for c in polynomial.coeffs()}) == 1:
        return True
    alone = sum(degree > 0 for degree in polynomial.degrees()) == 1
    return alone and all(sign(root) <= 0 for root in real_zeros(in_one_name(polynomial)))
