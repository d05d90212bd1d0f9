"""Bifurcation and stability on the centre manifold, from the field's derivatives at one point."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from symcheck.verify.answers import Answer, Gap
from symcheck.verify.linear import Rows, inner, kernel, shifted, solved, spectrum, transposed
from symcheck.verify.logic import Reader, listed
from symcheck.verify.numbers import Beyond, NoValue, over, shown, sign, times, total
from symcheck.verify.terms import increments, symbol
from symcheck.verify.walks import derivative
from symcheck.verify.work import doubt, doubts

_ZERO, _ONE = Fraction(0), Fraction(1)
_CRITICALITY = {"supercritical_hopf": -1, "subcritical_hopf": 1}  # the sign of the first Lyapunov coefficient


class Derivatives:
    """The field's derivatives in the states and one parameter, at whatever values the case has."""

    def __init__(self, case: Reader, parameter: str = "") -> None:
        self.case, self.names = case, [*case.states, symbol(parameter)]
        self.parameter = parameter
        self.slots: list[list[Any]] = []
        self.forms = [case.tied(case.residual(), parameter)]
        case.needs = []

    def along(self, *directions: Sequence[Any]) -> list[Any]:
        """The derivative in these directions. One without a last entry leaves the parameter alone."""
        while len(self.slots) < len(directions):
            self.slots.append(increments(self.names, len(self.slots)))
            self.forms.append(derivative(self.forms[-1], dict(zip(self.names, self.slots[-1], strict=True))))
        values = {
            name: value
            for slot, direction in zip(self.slots, directions, strict=False)
            for name, value in zip(slot, [*direction, _ZERO], strict=False)
        }
        return self.case.under(values, lambda: self.case.numbers(self.forms[len(directions)], real=False))

    def _linear(self) -> tuple[Rows, list[Any], list[Any]]:
        """The Jacobian, the derivative by the parameter, and the eigenvalues."""
        size = len(self.names)
        with doubts():  # growth rates cancel there, and the spectrum has its own doubts
            *columns, push = (self.along([Fraction(i == j) for i in range(size)]) for j in range(size))
        rows = transposed(columns)
        if 0 in (found := spectrum(rows)) and (laws := transposed(conservation_laws(self.case))):
            # Pulling each total back to its value leaves the flow within the level set as it is.
            rows = [
                [total([v, -inner(a, b)]) for v, b in zip(row, laws, strict=True)]
                for row, a in zip(rows, laws, strict=True)
            ]
            found = spectrum(rows)
        return rows, push, found

    def bifurcates(self, word: str) -> Answer:
        if word not in _CRITICALITY:
            return self._crosses(word)
        with doubts() as unsure:
            crossing = self._crosses("hopf")
            if crossing.truth:
                rows, _, found = self._linear()
                first = self._lyapunov_sign(rows, *mode(rows, [v for v in found if not v.real]))
                said = ("negative", "zero", "positive")[first + 1]
                crossing = Answer(first == _CRITICALITY[word], f"the first Lyapunov coefficient is {said}")
                if first == -_CRITICALITY[word]:
                    return crossing  # false, whether or not the pair is exactly on the axis
        for why in unsure:
            doubt(why)
        return crossing

    def _crosses(self, word: str) -> Answer:
        rows, push, found = self._linear()
        central = [v for v in found if not v.real]
        turning = [v for v in central if v.imag]
        if (len(turning) < 2) if word == "hopf" else len(turning) == len(central):
            return Answer(False, f"the eigenvalues are {listed(found)}")
        if len(central) > (2 if word == "hopf" else 1):
            doubt("further eigenvalues lie on the axis")
            return Answer(False, f"the eigenvalues are {listed(found)}")
        _, v, w = mode(rows, central)
        if not turning:
            return self.steady(word, rows, push, v, w)
        speed = _real_part(inner(w, self.along(v, [*solved(rows, [-entry for entry in push]), _ONE])))
        return Answer(bool(speed), f"the pair crosses at the speed {shown(speed)}")

    def attracts(self) -> bool:
        """Within the state domain, at a point with no eigenvalue to the right of the axis."""
        rows, _, found = self._linear()
        central = [v for v in found if not v.real]
        if len(central) != 1 + all(v.imag for v in central):
            raise Beyond("several eigenvalues are on the axis")
        root, v, w = mode(rows, central)
        if root:
            pushes = [self._lyapunov_sign(rows, root, v, w)]
        else:
            walls = [step for x, step in zip(self.case.states, v, strict=True) if not self.case.values[x]]
            sides = [
                s for s in (1, -1) if not self.case.orthant or all(s * sign(step) >= 0 for step in walls)
            ]
            bend = sign(inner(w, self.along(v, v)))
            pushes = [side * bend or sign(self.cubic(rows, v, w)) for side in sides]
        if not pushes or 0 in pushes:
            raise Beyond("an eigenvalue is on the axis, and the terms up to the third order do not decide")
        return 1 not in pushes

    def steady(self, word: str, rows: Rows, push: list[Any], v: list[Any], w: list[Any]) -> Answer:
        """Sotomayor's conditions, on the centre manifold."""
        drift, bend = inner(w, push), inner(w, self.along(v, v))
        why = f"w.f_p is {shown(drift)} and w.D2f(v, v) is {shown(bend)}"
        if word == "saddle_node":
            return Answer(bool(drift and bend), why)
        if drift or bool(bend) == (word == "pitchfork"):
            return Answer(False, why)
        branch = [*solved(rows, [-entry for entry in push], only=False), _ONE]
        cross = inner(w, self.along(v, branch))
        if word != "pitchfork":
            spread = total([times(cross, cross), -times(bend, inner(w, self.along(branch, branch)))])
            if word != "transcritical" and sign(spread) > 0:
                return self._directed(word, rows, v, sign(bend))
            return Answer(sign(spread) > 0, f"the discriminant of the two branches is {shown(spread)}")
        cubic = self.cubic(rows, v, w)
        return Answer(bool(cross and cubic), f"the speed is {shown(cross)} and the cubic term {shown(cubic)}")

    def _directed(self, word: str, rows: Rows, v: list[Any], bend: int) -> Answer:
        """Backward if the quadratic term repels on the half of the centre manifold in the orthant."""
        if any(value.real > 0 for value in spectrum(rows)):
            return Answer(False, "another eigenvalue lies to the right")
        case = self.case
        steps = {
            sign(step) for x, step in zip(case.states, v, strict=True) if case.orthant and not case.values[x]
        } - {0}
        if len(steps) != 1:
            return Answer(False, "no half of the crossing branch alone is feasible")
        found = "backward" if steps == {bend} else "forward"
        return Answer(found == word, f"the bifurcation is {found}")

    def degenerate_hopf(self) -> Answer:
        """False unless a pair is on the axis with a first Lyapunov coefficient of zero."""
        rows, _, found = self._linear()
        if len(central := [v for v in found if not v.real]) != 2 or not all(v.imag for v in central):
            return Answer(False, f"the eigenvalues are {listed(found)}")
        if self._lyapunov_sign(rows, *mode(rows, central)):
            return Answer(False, "the first Lyapunov coefficient is not zero")
        return Answer(None, "the first Lyapunov coefficient is zero", Gap.PASSED)

    def cubic(self, rows: Rows, v: list[Any], w: list[Any]) -> Any:
        """Six times the cubic coefficient, where the quadratic one is zero."""
        curve = solved(rows, [-entry for entry in self.along(v, v)], only=False)
        return total([inner(w, self.along(v, v, v)), times(Fraction(3), inner(w, self.along(v, curve)))])

    def _lyapunov_sign(self, rows: Rows, root: Any, v: list[Any], w: list[Any]) -> int:
        mirrored = [entry.conjugate() for entry in v]
        mean = solved(rows, self.along(v, mirrored))
        double = solved(shifted(rows, 2 * root), self.along(v, v))
        terms = [self.along(v, v, mirrored), self.along(v, mean), self.along(mirrored, double)]
        return sign(_real_part(inner(map(Fraction, (1, -2, -1)), (inner(w, term) for term in terms))))


def mode(rows: Rows, central: list[Any]) -> tuple[Any, list[Any], list[Any]]:
    """The critical eigenvalue, and its right and left eigenvectors, whose product is 1."""
    root = max(central, key=lambda v: v.imag) or _ZERO
    rights, lefts = kernel(shifted(rows, root)), kernel(transposed(shifted(rows, root)))
    if len(rights) != 1 or len(lefts) != 1:
        raise Beyond("rounding hides the critical eigenvector")
    return root, rights[0], [over(entry, inner(lefts[0], rights[0])) for entry in lefts[0]]


def conservation_laws(case: Reader) -> list[list[Any]]:
    """The weights of the sums of states whose rate is zero, judged at states in general position."""

    def laws(names: list[Any]) -> list[list[Any]]:
        places = (
            {x: Fraction(pow(7, 3 + 5 * i + k * (i + 11), 1009), 503) for i, x in enumerate(names)}
            for k in range(len(case.states) + 2)
        )
        try:
            return kernel([case.under(place, lambda: case.numbers(case.field())) for place in places])
        except NoValue:
            return []

    free = [symbol(p) for p in case.question.model.parameters if p not in case.question.values]
    if (found := laws(case.states)) and len(found) != len(laws([*case.states, *free])):
        doubt("a total may be conserved only at these parameters")
    return found


def _real_part(value: Any) -> Any:
    """Zero if it is lost in the rounding of the imaginary part."""
    return over(total([value, value.conjugate()]), Fraction(2)).real
