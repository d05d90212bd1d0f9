"""Writes the script that shows a counterexample on an ODE."""

from __future__ import annotations

import builtins
import functools
import keyword
import re
from collections.abc import Iterable, Iterator, Mapping, Set
from importlib.resources import files

from symcheck.finding import Basis, Finding
from symcheck.language.grammar import parse_formula
from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Comparison, Logic, Name, Node, Not, Number, Sum, Vector
from symcheck.language.trees import critical_parameters
from symcheck.language.vocabulary import WORDS, Over, Shown, words_with
from symcheck.paper import Domain, Question
from symcheck.report.python import PythonSource, Unwritable, quoted

MOTION, _CRITICAL = words_with(Shown.SIMULATION), words_with(Over.CRITICAL_VALUE)
_LITERAL = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|#.*""")


@functools.cache
def _parts() -> dict[str, str]:
    text = (files("symcheck.report") / "templates" / "script_parts.txt").read_text(encoding="utf-8")
    return {part[4 : part.index("(")]: part for part in text.strip().split("\n\n\n")}


def _words(code: str) -> set[str]:
    return set(re.findall(r"(?<![\w.])\w+", _LITERAL.sub("", code)))


@functools.cache
def _needed_by(part: str) -> frozenset[str]:
    direct = _words(_parts()[part]) & _parts().keys() - {part}
    return frozenset({part}).union(*map(_needed_by, direct))


def _wrapped(items: Iterable[str]) -> str:
    """Items of a bracketed list, several to a line. None is split."""
    lines = [""]
    for item in items:
        if lines[-1] and len(lines[-1]) + len(item) > 94:
            lines.append("")
        lines[-1] += item + ", "
    return "\n".join("    " + line.rstrip() for line in lines)


def _declared(symbols: Mapping[str, str]) -> Iterator[str]:
    names = list(symbols)
    for first in range(0, len(names), 6):
        row = names[first : first + 6]
        yield f"[{', '.join(symbols[name] for name in row)}] = map(named, {row!a})"


def _own_names(symbols: Mapping[str, str], used: Set[str]) -> dict[str, str]:
    """For each of our variables, the paper's name, if that is plain. One that is taken gets an underscore."""
    plain = {
        name: ours for name, ours in symbols.items() if re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*(?<!_)", name)
    }
    taken = {*used - {*plain.values()}, *keyword.kwlist, *vars(builtins), "mpmath", "numpy", "scipy"}
    return {ours: name + "_" * (name in taken) for name, ours in plain.items()}


def _renamed(code: str, names: Mapping[str, str]) -> str:
    return re.sub(rf"{_LITERAL.pattern}|(?<![\w.])\w+", lambda match: names.get(match[0], match[0]), code)


class Script(PythonSource):
    def __init__(self, question: Question, finding: Finding) -> None:
        super().__init__(question, has_state=question.model.equations.keys() <= finding.witness.keys())
        self.finding = finding
        self.watched: dict[Node, None] = {}
        self.moves = self.reverses = False

    def whole(self) -> str:
        question = self.question
        field = [f"    {self.code(f)},  # {quoted(x)}" for x, f in question.model.equations.items()]
        body = []
        if hypotheses := self._statements((*question.model.assume, *question.given)):
            body += ["", 'print("Hypotheses")', *dict.fromkeys(hypotheses)]
        stated = self._statements(question.statements)
        if not (claim := [*self._instances(), *stated, *self._motion()]):
            raise Unwritable
        body += ["", 'print("Claim")', *dict.fromkeys(claim)]
        case = self._case()
        states = [self.symbols[x] for x in question.model.equations]
        setting = [
            "R, T = sp.Rational, sp.Dummy()  # T is time",
            "named = lambda name: sp.Symbol(name, real=True)  # the paper's name",
            *_declared(self.symbols),
            f"X = [{', '.join(states)}]",
            "F = sp.Matrix([  # the right sides",
            *field,
            "])",
        ]
        rest = "\n".join([*case, *self.definitions, *body])
        used = frozenset[str]().union(*map(_needed_by, _words(rest) & _parts().keys()))
        helpers = "\n\n".join(text for name, text in _parts().items() if name in used)
        imports = [f"import {m}" for m in ("mpmath", "numpy") if f"{m}." in helpers]
        imports += [
            f"import scipy.{m}"
            for m in ("integrate", "linalg", "optimize", "stats")
            if f"scipy.{m}" in helpers
        ]
        names = _own_names(self.symbols, _words("\n".join([*setting, rest])) | _parts().keys())
        opening, rest = (_renamed(code, names) for code in ("\n".join(setting), rest))
        return "\n".join([*imports, "import sympy as sp", "", opening, "", helpers, "", rest, ""])

    def _value(self, text: str) -> str:
        if match := re.fullmatch(r"(-?(?:0|[1-9][0-9]{0,99}))(?:/([1-9][0-9]{0,99}))?", text):
            return f"R({', '.join(filter(None, match.groups()))})"
        return self.exact(parse_formula(text))

    def _case(self) -> list[str]:
        witness, values = self.finding.witness, self.question.values
        pairs = [f"{self.symbol(name)}: {self._value(text)}" for name, text in witness.items()]
        tied = {name: self.exact(node) for name, node in values.items() if name not in witness}
        unknowns = self._unknowns | values.keys()
        # A witness omits a name that cancels.
        pairs += [f"{ours}: R(1)" for name, ours in self.symbols.items() if name not in {*witness, *unknowns}]
        lines = ["case = {", _wrapped(pairs), "}"]
        if tied:
            lines += [
                "case |= {",
                _wrapped(f"{self.symbol(name)}: {code}" for name, code in tied.items()),
                "}",
            ]
            lines += ["for _ in case:", "    case = {name: v.xreplace(case) for name, v in case.items()}"]
        return lines

    def _absent(self, node: Node) -> bool:
        missing = self._unknowns - self.finding.witness.keys()
        return bool(missing) and any(isinstance(n, Name) and n.name in missing for n in self.below(node))

    def _show(self, label: str, code: str) -> str:
        return f"show({quoted('  ' + label, 110)}, {code})"

    def _instances(self) -> Iterator[str]:
        claim = Vector(self.question.statements)
        names = {node.name for node in self.below(claim) if isinstance(node, Name)}
        words = {node.word for node in self.below(claim) if isinstance(node, Call)}
        for name, point in self.question.points.items():
            if point.solved and point.unknowns and names & {name, *point.unknowns}:
                if not self._absent(Name(name)):
                    yield self._show(f"the field at {name}:", f"at(F, {self.vector(Name(name))})")
                if "count" in words or (
                    self._absent(Name(name)) and not words & words_with(Over.CRITICAL_VALUE, Over.EQUILIBRIA)
                ):
                    yield self._solve(Name(name), list(point.unknowns))

    def _solve(self, place: Node, unknowns: list[str], more: str = "") -> str:
        label = quoted(f"  {to_text(place)}: ({', '.join(unknowns)})")
        return f"solve({label}, {self.vector(place)}, [{', '.join(map(self.symbol, unknowns))}]{more})"

    def _statements(self, nodes: Iterable[Node]) -> list[str]:
        return [line for node in nodes for line in self._statement(node)]

    def _statement(self, node: Node) -> Iterator[str]:
        match self.resolved(node):
            case Logic(_, operands) | Call("possible" | "forall", operands):
                yield from self._statements(operands)
            case Not(operand):
                yield from self._statement(operand)
            case Comparison(operands) as comparison:
                sides = [line for side in operands for line in self._side(side)]
                if sides:
                    # One string, so that a side shared by two comparisons is shown under both.
                    yield "\n".join([f"print({quoted(' ' + to_text(comparison), 100)})", *sides])
            case Call() as call:
                yield from self._word(call)

    def _side(self, node: Node) -> Iterator[str]:
        if self._absent(node):
            return
        try:
            code = self.exact(node)
        except Unwritable:
            for part in self.below(node):
                if isinstance(part, Call) and part.word in MOTION:
                    self._watch(part)
                elif isinstance(part, Call) and part.word == "roots":
                    f, u = map(self.exact, part.arguments[:2])
                    yield self._show("all real roots:", f"real_roots({f}, {u})")
            return
        if not isinstance(node, Number):
            text = to_text(node)
            yield self._show((text if len(text) <= 40 else text[:37] + "...") + " =", code)

    def _watch(self, call: Call) -> None:
        self.moves = True
        # A cycle of the plane that repels is seen only backward in time.
        self.reverses |= call.word == "no_cycles" and len(self.question.model.equations) == 2
        if Shown.ARGUMENTS in WORDS[call.word].shown_by:
            self.watched.update(dict.fromkeys(call.arguments))

    def _word(self, call: Call) -> Iterator[str]:
        word, arguments = call.word, call.arguments
        if word in MOTION:
            self._watch(call)
        if word in _CRITICAL:
            yield from self._bifurcation(call)
        elif word == "only_equilibria" and self.has_state:
            yield self._show("the state:", "sp.Matrix(X)")
            yield self._show("the field there:", "F")
            for place in arguments:
                if not self._absent(place):
                    yield self._show(f"{to_text(place)} =", self.exact(place))
        elif self._absent(call):
            return
        elif Shown.FIELD in WORDS[word].shown_by:
            place, name = arguments[0], to_text(arguments[0])
            yield self._show(f"{name} =", self.exact(place))
            if word != "exists" and self.rank(place) < 2:
                yield self._show(f"the field at {name}:", f"at(F, {self.vector(place)})")
            if Shown.EIGENVALUES in WORDS[word].shown_by:
                yield self._show(f"the eigenvalues at {name}:", f"eigenvalues({self.matrix(place)})")
            if word == "eigenvalue":
                yield from self._side(arguments[1])
        elif word == "nonnegative":
            yield self._show("the state:", "sp.Matrix(X)")
            yield self._show("the field there:", "F")
        elif word in ("invariant", "always", "eventually"):
            yield from self._margins(call)
        elif word == "lyapunov":
            for side in (arguments[0], Call("at", arguments), Call("dot", arguments[:1])):
                yield from self._side(side)
        elif word == "dulac":
            divergence = f"({self.exact(arguments[0], 2)}*F).jacobian(X).trace()"
            yield "fixed = {name: v for name, v in case.items() if name not in X}"
            yield f'print("  the divergence:", sp.factor({divergence}.xreplace(fixed)))'
        elif WORDS[word].over is Over.PARAMETER:
            yield self._show(f"{to_text(call)}: the derivative is", self.slope(*arguments))
        elif word == "rescales":
            yield from self._rescaled(call)

    def _margins(self, call: Call) -> Iterator[str]:
        for node in self.below(call):
            if isinstance(node, Comparison):
                for a, operator, b in zip(node.operands, node.operators, node.operands[1:], strict=False):
                    if self.rank(a) or self.rank(b):
                        continue
                    margin = Sum((b, a) if operator[0] == "<" else (a, b), ("-",))
                    code, text = self.exact(margin), to_text(Comparison((a, b), (operator,)))[:60]
                    yield self._show(
                        f"{text}: the margin and its rate are", f"sp.Matrix([{code}, rate({code})])"
                    )
                    if call.word != "invariant":
                        self.watched[margin] = None

    def _bifurcation(self, call: Call) -> Iterator[str]:
        place, (parameter, *others) = call.arguments[0], critical_parameters(call)
        values = {c.operands[0]: c.operands[1] for c in call.arguments[1:] if isinstance(c, Comparison)}
        critical = values.get(parameter, parameter)
        for other in (other for other in others if not self._absent(values[other])):
            yield f"case[{self.symbol(other.name)}] = value({self.exact(values[other])})  # as claimed"
        unknowns = sorted({n.name for n in self.below(place) if isinstance(n, Name)} & self._unknowns)
        guess = "1" if self._absent(critical) else f"float(value({self.exact(critical)})) or 1"
        least = "" if self.question.model.states is Domain.REAL else ", least=0"
        test = "opposite_pair" if Shown.IMAGINARY_PAIR in WORDS[call.word].shown_by else "zero_eigenvalue"
        yield f"print({quoted(' ' + to_text(call))})"
        yield from self._side(critical)
        yield self._solve(place, [*unknowns, to_text(parameter)], f", {test}, {guess}{least}")

    def _rescaled(self, call: Call) -> Iterator[str]:
        other = self.question.other_models.get(to_text(call.arguments[0]), self.question.model)
        given = {to_text(c.operands[0]): c.operands[1] for c in call.arguments if isinstance(c, Comparison)}
        clock = f"/sp.diff({self.code(given.pop('time'))}, {self.symbol('t')})" if "time" in given else ""
        images = {x: self.exact(given.pop(x, Name(x))) for x in other.equations}
        parameters = ", ".join(f"{self.symbol(p)}: {self.exact(node)}" for p, node in given.items())
        yield f"rescaled = F.xreplace({{{parameters}}})"
        yield f"states = {{{', '.join(f'{self.symbol(x)}: {code}' for x, code in images.items())}}}"
        for x, right in other.equations.items():
            ours = f"sp.Matrix([{images[x]}]).jacobian(X).dot(rescaled){clock}"
            theirs = f"{self.exact(right, 3)}.xreplace(states)"
            yield self._show(
                f"the rate of {x}, by this model and by the other:", f"sp.Matrix([{ours}, {theirs}])"
            )

    def _motion(self) -> Iterator[str]:
        starts = [self.vector(start) for start in self.question.starts]
        if not self.moves or not (starts or self.has_state):
            return
        watched = dict.fromkeys([*map(Name, self.question.model.equations), *self.watched])
        if self.has_state:
            yield self._show("the state:", "sp.Matrix(X)")
            yield self._show("the field there:", "F")
        if self.finding.basis is Basis.EXACT and not starts:
            # An exact witness is an equilibrium or a point of an edge; rounding would only blur it.
            yield self._show("the eigenvalues of the Jacobian there:", "eigenvalues(F.jacobian(X))")
            for node in self.watched:
                yield from self._side(node)
            return
        pairs = ", ".join(f"({quoted('  ' + to_text(node), 40)}, {self.exact(node)})" for node in watched)
        for start in ["sp.Matrix(X)"] if self.has_state else starts:
            yield f"simulate({start}, [{pairs}])"
            if self.reverses:
                yield f"simulate({start}, [{pairs}], end=-2000)  # a repelling cycle attracts backward"
