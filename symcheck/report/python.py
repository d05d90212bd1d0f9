"""Formulas as Python source for sympy. Every name in it is ours, and every number is written anew."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from symcheck.language.elementary import ON_FLOATS
from symcheck.language.printing import to_text
from symcheck.language.syntax import (
    Call,
    Comparison,
    Index,
    Name,
    Negative,
    Node,
    Number,
    Power,
    Product,
    Sum,
    Vector,
    children,
    walk,
)
from symcheck.language.trees import entries_of, infinite_end, whole_number
from symcheck.language.vocabulary import WORDS, Gives
from symcheck.paper import Question

_IN_SYMPY = {"ln": "log", "abs": "Abs", "min": "Min", "max": "Max"}
_RANKS = {"field": 1, "charpoly": 1, "d2f": 1, "d3f": 1, "eigenvalues": 1, "jacobian": 2, "dispersion": 2}
_KEEP_RANK = {n for n, word in WORDS.items() if word.signatures[0].gives in (Gives.SAME, Gives.TRANSPOSED)}
_SUM, _PRODUCT, _SIGNED, _ATOM = range(4)


class Unwritable(Exception):
    """The formula has a word that no one expression computes."""


def quoted(text: str, most: int = 70) -> str:
    """A string literal in ASCII on one line, which is safe in a comment too."""
    return ascii(text if len(text) <= most else text[: most - 3] + "...")


class PythonSource:
    """It notes the symbols and definitions that its expressions need, as they are met."""

    def __init__(self, question: Question, *, has_state: bool = True) -> None:
        self.question = question
        self.has_state = has_state  # the case gives each state a value, at which its trajectory starts
        self.symbols = {name: f"x{i}" for i, name in enumerate(question.model.equations, 1)}
        self.definitions: list[str] = []
        self._named: dict[str, str] = {}
        self._ranks: dict[str, int] = {}
        self._counts: Counter[str] = Counter()
        self._unknowns = {u for point in question.points.values() for u in point.unknowns}

    def meaning(self, name: str) -> Node | None:
        point = self.question.points.get(name)
        return point.coordinates if point else self.question.definitions.get(name)

    def resolved(self, node: Node) -> Node:
        while isinstance(node, Name) and (meaning := self.meaning(node.name)):
            node = meaning
        return node

    def symbol(self, name: str) -> str:
        if name not in self.symbols:
            self.symbols[name] = self._fresh("u" if name in self._unknowns else "p")
        return self.symbols[name]

    def _fresh(self, letter: str) -> str:
        self._counts[letter] += 1
        return f"{letter}{self._counts[letter]}"

    def rank(self, node: Node) -> int:
        """0 for a scalar, 1 for a vector and 2 for a matrix."""
        match node:
            case Name(name) if meaning := self.meaning(name):
                if name not in self._ranks:
                    self._ranks[name] = self.rank(meaning)
                return self._ranks[name]
            case Vector(entries):
                return 1 + self.rank(entries[0])
            case Index(base, indices):
                return max(self.rank(base) - len(indices), 0)
            case Negative(inner) | Power(inner) | Sum((inner, *_)):
                return self.rank(inner)
            case Call(word, (inner, *_)) if word in _KEEP_RANK:
                return self.rank(inner)
            case Call(word):
                return _RANKS.get(word, 0)
            case Product(operands):
                rank = 0
                for other in map(self.rank, operands):
                    rank = rank + other - 2 * bool(rank and other)
                return rank
        return 0

    def code(self, node: Node, least: int = _SUM) -> str:
        text, level = self._code(node)
        return text if level >= least else f"({text})"

    def exact(self, node: Node, least: int = _SUM) -> str:
        """Never a Python int, which would divide into a float."""
        if isinstance(node, Number) and node.value.denominator == 1 and not node.imaginary:
            return f"R({self.code(node)})"
        if isinstance(node, Name) or any(isinstance(part, Name | Call | Vector) for part in walk(node)):
            return self.code(node, least)
        text = self.code(node, _PRODUCT)
        text = text if text.startswith(("R(", "-R(")) else f"R(1)*{text}"
        return text if least <= _PRODUCT else f"({text})"

    def vector(self, node: Node) -> str:
        return self.code(node, _ATOM) if self.rank(node) else f"sp.Matrix([{self.code(node)}])"

    def matrix(self, node: Node) -> str:
        """A matrix as it is, or the Jacobian at a point."""
        return self.code(node, _ATOM) if self.rank(node) == 2 else f"at(F.jacobian(X), {self.vector(node)})"

    def below(self, node: Node) -> Iterator[Node]:
        """The node and all in it, through definitions and points."""
        stack, seen = [node], set()
        while stack:
            yield (top := stack.pop())
            if isinstance(top, Name) and top.name not in seen and (meaning := self.meaning(top.name)):
                seen.add(top.name)
                stack.append(meaning)
            stack += children(top)

    def slope(self, f: Node, p: Node) -> str:
        """df/dp, with the solved points in f following their branches."""
        names = {node.name for node in self.below(f) if isinstance(node, Name)}
        solved = {name: P.unknowns for name, P in self.question.points.items() if names & set(P.unknowns)}
        if not solved:
            return f"sp.diff({self.exact(f)}, {self.code(p)})"
        points = ", ".join(self.vector(Name(name)) for name in solved)
        unknowns = ", ".join(self.symbol(u) for some in solved.values() for u in some)
        return f"slope({self.exact(f)}, {self.code(p)}, [{points}], [{unknowns}])"

    def _start(self) -> str:
        if self.has_state:
            return "sp.Matrix(X)"
        if len(self.question.starts) != 1:
            raise Unwritable
        return self.vector(self.question.starts[0])

    def _code(self, node: Node) -> tuple[str, int]:
        match node:
            case Number():
                top, bottom = (
                    hex(n) if n.bit_length() > 4000 else str(n) for n in node.value.as_integer_ratio()
                )
                text = top if bottom == "1" else f"R({top}, {bottom})"
                return (f"({text}*sp.I)" if node.imaginary else text), _ATOM
            case Name(name) if meaning := self.meaning(name):
                if name not in self._named:
                    formula = self.exact(meaning)
                    self._named[name] = self._fresh("d")
                    self.definitions.append(f"{self._named[name]} = {formula}  # {quoted(name)}")
                return self._named[name], _ATOM
            case Name(name):
                return self.symbol(name), _ATOM
            case Vector(entries):
                rows = (f"list({self.code(e)})" if self.rank(e) else self.code(e) for e in entries)
                if all(isinstance(entry, Vector) for entry in entries):
                    rows = (f"[{', '.join(map(self.code, entries_of(entry)))}]" for entry in entries)
                return f"sp.Matrix([{', '.join(rows)}])", _ATOM
            case Index(base, indices):
                place = ", ".join(str(i - 1) for i in indices)
                return self.vector(base) + (f"[{place}, :].T" if self.rank(node) else f"[{place}]"), _ATOM
            case Negative(operand):
                return "-" + self.code(operand, _SIGNED), _SIGNED
            case Sum(operands, operators):
                rest = (
                    f" {o} {self.code(t, _PRODUCT)}" for o, t in zip(operators, operands[1:], strict=True)
                )
                return self.code(operands[0]) + "".join(rest), _SUM
            case Product():
                return self._product(node), _PRODUCT
            case Power(base, exponent):
                return f"{self.exact(base, _ATOM)}**{self.code(exponent, _ATOM)}", _SIGNED
            case Call():
                return self._call(node), _ATOM
        raise Unwritable

    def _product(self, node: Product) -> str:
        first = node.operands[0]
        text, rank = (self.exact if "/" in node.operators else self.code)(first, _PRODUCT), self.rank(first)
        for operator, operand in zip(node.operators, node.operands[1:], strict=True):
            factor, other = self.code(operand, _SIGNED), self.rank(operand)
            if rank == 1 and other:
                text = f"({text}).dot({factor})" if other == 1 else f"(({text}).T*{factor}).T"
            else:
                text += operator + factor
            rank += other - 2 * bool(rank and other)
        return text

    def _call(self, node: Call) -> str:
        match node.word, node.arguments:
            case "pi", ():
                return "sp.pi"
            case "time", ():
                return "T"
            case "initial", (f,):
                return f"value(at({self.exact(f)}, {self._start()}))"
            case "at_time", (f, time):
                return f"later({self.exact(f)}, {self.exact(time)}, {self._start()})"
            case "total_diff", (f, p):
                return self.slope(f, p)
            case "sensitivity", (f, p):
                return f"({self.code(p)}*{self.slope(f, p)}/{self.exact(f, _ATOM)})"
            case "inverse", (m,):
                return f"({self.exact(m, _ATOM)}**-1)"
            case "spectral_radius", (m,):
                return f"max(map(abs, eigenvalues({self.vector(m)})))"
            case "parameter_limit", (f, p, end) if self._unknowns.isdisjoint(
                to_text(n) for n in self.below(f)
            ) and not self.rank(f):
                side = infinite_end(end, {*self.question.variables, *self.question.definitions})
                others = f"{{name: v for name, v in case.items() if name != {self.code(p)}}}"
                goal = f"{side}*sp.oo" if side else f"value({self.exact(end)})"
                return f"sp.limit({self.exact(f, _ATOM)}.xreplace({others}), {self.code(p)}, {goal})"
            case word, arguments if word in ON_FLOATS:
                return f"sp.{_IN_SYMPY.get(word, word)}({', '.join(map(self.code, arguments))})"
            case "polyroot", (coefficients, k):
                listed = ", ".join(map(self.code, entries_of(self.resolved(coefficients))))
                return f"root([{listed}], {whole_number(k)})"
            case "det", (m,):
                return self.vector(m) + '.det(method="berkowitz")'
            case "trace", (m,):
                return self.vector(m) + ".trace()"
            case "transpose", (m,):
                return self.code(m, _ATOM) + ".T" * (self.rank(m) == 2)
            case "diff", (f, *rest):
                return f"sp.diff({', '.join(map(self.code, (f, *rest)))})"
            case "dot", (f,):
                return f"rate({self.exact(f)})"
            case "at", (f, *places):
                pairs = (
                    ": ".join(map(self.code, place.operands))
                    if isinstance(place, Comparison)
                    else f"**dict(zip(X, {self.vector(place)}))"
                    for place in places
                )
                if len(places) == 1 and not isinstance(places[0], Comparison):
                    return f"at({self.exact(f)}, {self.vector(places[0])})"
                return f"{self.exact(f, _ATOM)}.subs({{{', '.join(pairs)}}}, simultaneous=True)"
            case "field", ():
                return "F"
            case "jacobian", places:
                return self.matrix(places[0]) if places else "F.jacobian(X)"
            case "charpoly", (m,):
                return f"charpoly({self.matrix(m)})"
            case "eigenvalues", (m,):
                return f"eigenvalues({self.matrix(m)})"
            case "d2f" | "d3f", (place, *directions):
                return f"along({self.vector(place)}, {', '.join(map(self.vector, directions))})"
            case "r0", (place, infected, new):
                return f"r0({', '.join(map(self.vector, (place, infected, new)))})"
        raise Unwritable(to_text(node))
