"""A simple root that crosses the edge of stability, where that edge or the roots are not those of an ODE."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from symcheck.language.syntax import Call
from symcheck.verify.answers import Answer
from symcheck.verify.linear import BLURRED, spectrum
from symcheck.verify.logic import listed
from symcheck.verify.normal_forms import Derivatives
from symcheck.verify.numbers import ROUNDING, Beyond, inexact, mp, shown
from symcheck.verify.work import charge, doubt, doubts

_CRITICALITY = {"supercritical": -1, "subcritical": 1}
_OFF = mp.mpf(10) ** -80  # how far from a root its eigenvector is sought


def side_of(excess: Any) -> int:
    if not isinstance(excess, Fraction) and abs(excess) <= BLURRED:
        doubt(ROUNDING)
        return 0
    return int(excess > 0) - int(excess < 0)


class Crossing(Derivatives):
    """Each kind says what its roots are, and how far beyond the edge one lies."""

    constant = 0  # the root of a mode that neither grows nor turns
    is_located = False  # whether the case was found by a change of sign, so that no rounding decides it

    def roots(self) -> list[Any]:
        with doubts():
            return spectrum(self.case.rows(self.case.term(Call("jacobian"))))

    def excess(self, root: Any) -> Any:
        raise NotImplementedError

    def outward(self, root: Any, change: Any) -> Any:
        """A number whose real part is the rate of the excess, when the root changes at this rate."""
        raise NotImplementedError

    def fits(self, word: str, root: Any) -> bool:
        return bool(root.imag)

    def squared(self, root: Any) -> Any:
        """The root of the square of its mode."""
        return 2 * root

    def matrix(self, root: Any) -> Any:
        """The characteristic matrix."""
        rows = self.case.rows(self.case.term(Call("jacobian")))
        return root * mp.eye(len(rows)) - mp.matrix([list(map(inexact, row)) for row in rows])

    def direction(self, vector: Any, root: Any) -> list[Any]:
        """The mode, as `along` takes it."""
        return list(vector)

    def drift(self, root: Any, v: Any) -> Any:
        """What the parameter does to the mode, other than through the right sides."""
        return 0 * v

    def excesses(self) -> list[Any]:
        """From the largest down."""
        return sorted((inexact(self.excess(root)) for root in self.roots()), reverse=True)

    def sides(self) -> tuple[set[int], str]:
        roots = self.roots()
        return {side_of(self.excess(root)) for root in roots}, self.described(roots)

    def described(self, roots: list[Any]) -> str:
        return f"the eigenvalues are {listed(roots)}"

    def critical_root(self, word: str) -> tuple[Any, str]:
        """The root on the edge that the word speaks of, or None; and all roots in words."""
        roots = self.roots()
        with doubts() as unsure:
            edge = [root for root in roots if not side_of(self.excess(root))]
        if not (fitting := [root for root in edge if self.fits(word, root)]):
            if sum(not root.imag for root in edge) > 1:
                doubt("a double root on the edge of stability may be passed over")
            return None, self.described(roots)
        root = max(fitting, key=lambda root: root.imag)
        if len(edge) != 1 + bool(root.imag):
            raise Beyond("further roots lie on the edge of stability")
        if unsure and not self.is_located:
            doubt(ROUNDING)
        return root, self.described(roots)

    def bifurcates(self, word: str) -> Answer:
        with doubts() as unsure:
            root, why = self.critical_root(word)
        answer, is_sure = (
            (Answer(False, why), False) if root is None else self._crosses_at(word, inexact(root))
        )
        for reason in () if is_sure else unsure:
            doubt(reason)
        return answer

    def _crosses_at(self, word: str, root: Any) -> tuple[Answer, bool]:
        """The answer, and whether it is the same if the root is only near the edge."""
        charge(3000 * len(self.case.states) ** 2)
        wanted = _CRITICALITY.get(word.partition("_")[0])
        try:
            with doubts():
                v, w = self._mode(root)
                speed = self._speed(root, v, w)
                terms = self._cubic_terms(root, v, w) if wanted else []
        except ZeroDivisionError:
            raise Beyond("a linear system is singular here") from None
        if not _real_sign([speed]):
            return Answer(False, "the root does not cross at non-zero speed"), False
        if not wanted:
            return Answer(True, f"the root crosses at the speed {shown(speed.real)}"), False
        found = _real_sign(terms)
        said = ("attracts", "is degenerate", "repels")[found + 1]
        return Answer(found == wanted, f"the cubic term of the normal form {said}"), found == -wanted

    def _mode(self, root: Any) -> tuple[Any, Any]:
        """The right and left null vectors by inverse iteration, scaled so that w.M'(root).v is 1."""
        near = self.matrix(root + _OFF)
        generic = mp.matrix([mp.sqrt(k + 2) + mp.pi / (k + 1) for k in range(near.rows)])
        v, w = (mp.lu_solve(matrix, generic) for matrix in (near, near.T))
        v, w = (each / max(each, key=abs) for each in (v, w))
        return v, w / mp.fdot(w, (near - self.matrix(root)) * v / _OFF)

    def form(self, *directions: list[Any]) -> Any:
        return mp.matrix(list(map(inexact, self.along(*directions))))

    def _speed(self, root: Any, v: Any, w: Any) -> Any:
        push = self.form([*self.direction(0 * v, self.constant), mp.one])
        branch = [*self.direction(mp.lu_solve(self.matrix(self.constant), push), self.constant), mp.one]
        return self.outward(
            root, mp.fdot(w, self.form(self.direction(v, root), branch) + self.drift(root, v))
        )

    def _cubic_terms(self, root: Any, v: Any, w: Any) -> list[Any]:
        """Their real parts add up to a positive multiple of the first Lyapunov coefficient (Kuznetsov)."""
        mode = self.direction(v, root)
        mirrored = [entry.conjugate() for entry in mode]
        mean, double = (
            self.direction(mp.lu_solve(self.matrix(at), self.form(mode, other)), at)
            for at, other in ((self.constant, mirrored), (self.squared(root), mode))
        )
        forms = self.form(mode, mode, mirrored), 2 * self.form(mode, mean), self.form(mirrored, double)
        return [self.outward(root, mp.fdot(w, form)) for form in forms]


def _real_sign(terms: list[Any]) -> int:
    """Of their sum."""
    value = mp.fsum(terms).real
    if abs(value) <= 1e-20 * max(map(abs, terms)) + 1e-50:
        doubt(ROUNDING)
        return 0
    return int(mp.sign(value))
