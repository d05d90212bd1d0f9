"""Writes the script that shows a counterexample on a model that is no ODE.

It names the words that it can show. Any other gives no script, and never the ODE's.
"""

from __future__ import annotations

from collections.abc import Iterator

from symcheck.finding import Basis
from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Name, Node, Vector
from symcheck.language.vocabulary import WORDS, Over, Shown
from symcheck.paper import Kind
from symcheck.report.ode_script import MOTION, Script
from symcheck.report.python import Unwritable, quoted


class KindScript(Script):
    @property
    def _kind(self) -> Kind:
        return self.question.model.kind

    @property
    def _rights(self) -> str:
        return "the next state" if self._kind is Kind.MAP else "the right sides"

    def whole(self) -> str:
        if self._kind is Kind.DELAY:
            raise Unwritable
        return super().whole()

    def _instances(self) -> Iterator[str]:
        return iter(())  # solving for them is written for ODEs

    def slope(self, f: Node, p: Node) -> str:
        code = super().slope(f, p)
        if self._kind is Kind.MAP and code.startswith("slope("):  # it follows the zeros of F
            raise Unwritable
        return code

    def _call(self, node: Call) -> str:
        model = self.question.model
        match node.word, node.arguments:
            case "next", (f,):
                return f"at({self.exact(f)}, F)"
            case "generator", (f,):
                return f"generator({self.exact(f)}, {self._rows(model.noise)})"
            case "dispersion", (place, q):
                return f"({self.matrix(place)} - {self.exact(q, 3)}*{self._rows(model.diffusion)})"
            case "characteristic", (place, s):
                return f'({self.exact(s, 3)}*sp.eye(len(X)) - {self.matrix(place)}).det(method="berkowitz")'
            case "critical_order", (place,):
                return f"(2*min(angles({self.matrix(place)}))/sp.pi)"
            case "at_time", _:
                raise Unwritable
        return super()._call(node)

    def _rows(self, rows: tuple[tuple[Node, ...], ...]) -> str:
        return self.code(Vector(tuple(map(Vector, rows))))

    def _side(self, node: Node) -> Iterator[str]:
        moves = any(isinstance(part, Call) and part.word in MOTION for part in self.below(node))
        if not (moves and self._kind is Kind.MAP):
            self.exact(node)  # half of a comparison would show nothing
        return super()._side(node)

    def _word(self, call: Call) -> Iterator[str]:
        word, arguments, entry = call.word, call.arguments, WORDS[call.word]
        if entry.over is Over.CRITICAL_VALUE or word == "period_doubling" or self._absent(call):
            raise Unwritable
        if word in MOTION:
            if self._kind is not Kind.MAP:
                raise Unwritable
            self._watch(call)
        if Shown.FIELD in entry.shown_by or word == "turing":
            yield from self._at_point(call)
        elif word in ("nonnegative", "invariant", "only_equilibria") and self.has_state:
            if word == "invariant":
                yield f"print({quoted(' the region: ' + to_text(arguments[0]), 100)})"
            yield from self._state()
        elif word == "lyapunov":
            for side in (arguments[0], Call("at", arguments), Call("next", arguments[:1])):
                yield from self._side(side)
        elif entry.over is Over.PARAMETER:
            yield from super()._word(call)
        elif word not in MOTION:
            raise Unwritable

    def _state(self) -> Iterator[str]:
        yield self._show("the state:", "sp.Matrix(X)")
        yield self._show(f"{self._rights} there:", "F")

    def _at_point(self, call: Call) -> Iterator[str]:
        place, name = call.arguments[0], to_text(call.arguments[0])
        yield self._show(f"{name} =", self.exact(place))
        if self.rank(place) < 2:
            yield self._show(f"{self._rights} at {name}:", f"at(F, {self.vector(place)})")
        if Shown.EIGENVALUES in WORDS[call.word].shown_by or call.word == "turing":
            yield self._show(f"the eigenvalues at {name}:", f"eigenvalues({self.matrix(place)})")
            if call.word == "eigenvalue":
                yield from self._side(call.arguments[1])
            elif self.rank(place) < 2:
                yield from self._criterion(self.matrix(place), name)

    def _criterion(self, jacobian: str, name: str) -> Iterator[str]:
        model = self.question.model
        if model.kind is Kind.MAP:
            yield self._show(f"their moduli at {name}, against 1:", f"eigenvalues({jacobian}).applyfunc(abs)")
        elif model.order:
            yield self._show(f"their angles at {name}:", f"angles({jacobian})")
            yield self._show("the angle that all must exceed:", f"{self.exact(model.order, 3)}*sp.pi/2")
        elif model.diffusion:
            length = f", {self.exact(model.length)}" if model.length else ""
            yield f"modes({jacobian}, {self._rows(model.diffusion)}{length})"
        else:
            yield 'print("  these are of the ODE without noise")'

    def _motion(self) -> Iterator[str]:
        if not self.moves:
            return
        starts = ["sp.Matrix(X)"] if self.has_state else list(map(self.vector, self.question.starts))
        if self.has_state:
            yield from self._state()
        if self.finding.basis is Basis.EXACT and not self.question.starts:
            return  # rounding would carry the orbit away from an exact witness
        watched = dict.fromkeys([*map(Name, self.question.model.equations), *self.watched])
        pairs = ", ".join(f"({quoted('  ' + to_text(node), 40)}, {self.exact(node)})" for node in watched)
        for start in starts:
            yield f"iterate({start}, [{pairs}])"
