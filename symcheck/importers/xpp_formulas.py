"""Reads a formula by XPPAUT's rules, writing out calls of the file's own functions."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from symcheck.errors import BadInput
from symcheck.importers.simulator_formulas import NUMERAL, logarithm, number, product, total
from symcheck.importers.xpp_lines import ONLY, LogicalLine
from symcheck.language import limits
from symcheck.language.elementary import ON_FLOATS
from symcheck.language.syntax import Call, Name, Node, Number, Power
from symcheck.language.tokens import shorten

NAME = "[A-Za-z_][A-Za-z0-9_]*"
_TOKEN = re.compile(rf"{NUMERAL}|{NAME}|\*\*|[<>=!]=|\S")
_REFUSED = {
    word: cause
    for words, cause in {
        "t": "is explicit time; symcheck audits autonomous systems only",
        "ran normal poisson": f"is random; {ONLY}",
        "heav sign flr ceil mod atan2 if not < > <= >= == != & |": (
            "is discontinuous, which a claim file cannot say; keep one branch, or use a smooth function"
        ),
        "sum shift ishift del_shft": "works on indices, which a claim file cannot say; write the terms out",
        "asin acos erf erfc besselj bessely besseli lgamma": "is a function that claim files do not have",
    }.items()
    for word in words.split()
}
BUILT_IN = frozenset({*ON_FLOATS, *_REFUSED, "log10", "pi", "delay"} - {"ceil"})


@dataclass
class XppContext:
    """Names are in lower case."""

    meaning: Callable[[str], Node | None]
    functions: dict[str, tuple[list[str], LogicalLine]] = field(default_factory=dict)
    states: Collection[str] = ()
    calling: list[str] = field(default_factory=list)
    steps: int = 0

    def formula(self, line: LogicalLine, arguments: Mapping[str, Node] | None = None) -> Node:
        return _XppParser(line, self, arguments or {}).whole()


class _XppParser:
    def __init__(self, line: LogicalLine, context: XppContext, arguments: Mapping[str, Node]) -> None:
        self.line = line
        self.context = context
        self.arguments = arguments
        self.tokens = [(found[0].lower(), found.start()) for found in _TOKEN.finditer(line.text)]
        self.tokens.append(("", len(line.text)))
        self.position = 0
        context.steps += len(self.tokens)
        if context.steps > 3 * limits.EXPANSION:
            raise line.refuse("the model is too large once functions are written out; simplify it")

    @property
    def token(self) -> str:
        return self.tokens[self.position][0]

    def take(self) -> str:
        self.position += 1
        return self.tokens[self.position - 1][0]

    def refuse(self, message: str, position: int | None = None) -> BadInput:
        return self.line.refuse(message, self.tokens[self.position if position is None else position][1])

    def whole(self) -> Node:
        node = self.sum()
        if self.token:
            raise self.unexpected("an operator")
        return node

    def sum(self) -> Node:
        terms = [(self.take() if self.token in ("+", "-") else "+", self.product())]
        while self.token in ("+", "-"):
            terms.append((self.take(), self.product()))
        return total(terms)

    def product(self) -> Node:
        parts = [("*", self.power())]
        while self.token in ("*", "/"):
            parts.append((self.take(), self.power()))
        return product(parts)

    def power(self) -> Node:
        node = self.atom()
        while self.token in ("^", "**"):  # XPPAUT reads a^b^c as (a^b)^c
            self.take()
            node = Power(node, self.atom())
        return node

    def atom(self) -> Node:
        if self.token == "(":
            self.take()
            node = self.sum()
            self.close()
            return node
        if re.fullmatch(NUMERAL, self.token):
            return number(self.take())
        if self.token in ("+", "-"):
            raise self.refuse("XPPAUT takes no sign after an operator; use brackets, as in x^(-2) or a*(-b)")
        if not re.fullmatch(NAME, self.token):
            raise self.unexpected("a number, name or bracket")
        start, name = self.position, self.take()
        if found := self.arguments.get(name) or self.context.meaning(name):
            if self.token == "(":
                message = f"{shorten(name)} is no function; write * for a product, or delay(x, tau)"
                raise self.refuse(message, start)
            return found
        if name in _REFUSED and name not in self.context.functions:
            raise self.refuse(f"{name} {_REFUSED[name]}", start)
        if name == "pi":
            return Call("pi")
        if self.token != "(":
            raise self.refuse(f"{shorten(name)} is not declared; give it a par line or an equation", start)
        return self.call(name, start)

    def call(self, name: str, start: int) -> Node:
        context, own = self.context, self.context.functions.get(name)
        if not own and name not in BUILT_IN:
            raise self.refuse(f"the function {shorten(name)} is not defined; define it", start)
        parts: list[Node] = []
        while not parts or self.token == ",":
            self.take()
            parts.append(self.sum())
        self.close()
        count = len(own[0]) if own else 2 if name in ("min", "max", "delay") else 1
        if len(parts) != count:
            raise self.refuse(f"{shorten(name)} is given {len(parts)} arguments, but takes {count}", start)
        if not own and name == "delay":
            if not isinstance(parts[0], Name) or parts[0].name not in context.states:
                raise self.refuse("the first argument of delay must be a state", start)
            return Call("past", tuple(parts))
        if not own:
            word = "log" if name == "ln" else name
            return logarithm(parts[0], Number("10")) if name == "log10" else Call(word, tuple(parts))
        if name in context.calling:
            raise self.refuse(f"{shorten(name)} calls itself; break the cycle", start)
        context.calling.append(name)
        node = context.formula(own[1], dict(zip(own[0], parts, strict=True)))
        context.calling.pop()
        return node

    def close(self) -> None:
        if self.token != ")":
            raise self.unexpected("an operator or )")
        self.take()

    def unexpected(self, wanted: str) -> BadInput:
        if self.token in _REFUSED and not self.token[0].isalpha():
            return self.refuse(f"{self.token} {_REFUSED[self.token]}")
        around = "".join(text for text, _ in self.tokens[self.position - 1 : self.position + 2])
        if re.fullmatch("[0-9]+,[0-9]+", around):
            shown = shorten(around)
            return self.refuse(f"{shown} looks like a decimal comma; write {shown.replace(',', '.')}")
        found = f"'{shorten(self.token)}'" if self.token else "the end of the line"
        return self.refuse(f"{wanted} is needed here, not {found}")
