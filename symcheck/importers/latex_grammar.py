"""The grammar of a right side. Whatever a reader could take in two ways is refused."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from symcheck.importers.latex_names import FUNCTIONS, GREEK, OPEN
from symcheck.importers.latex_tokens import LatexToken, Unreadable, argument, depths, spelt
from symcheck.importers.simulator_formulas import chained, flattened, total
from symcheck.language import limits
from symcheck.language.syntax import Call, Name, Negative, Node, Number, Power, Product, Sum, walk
from symcheck.language.tokens import shorten

DELAYED = r"a delayed state is read only as x(t - \tau), with one constant name or number for the delay"
DISCRETE = "a discrete model is read only in the form x_{n+1} = ... or x(n+1) = ..."
SPATIAL = r"a spatial model is read only in the form \frac{\partial u}{\partial t} = d \Delta u + ..."
COMMA = "a comma between digits may be a decimal comma; write 0.5 or 1000, or put a space after it"

_PAIRS = {"(": ")", "[": "]", r"\{": r"\}"}
_GROUPS = {"{": "}", **_PAIRS}
_ENDS = {"", "+", "-", ")", "]", r"\}", "}", ","}
_TIMES = ("*", r"\cdot")
_ENGLISH = ("and", "where", "with", "for", "if", "when", "here", "prey", "Prey")
_DIGITS = frozenset("0123456789")
_CAUSES = {
    **dict.fromkeys((r"\partial", r"\nabla", r"\triangle"), SPATIAL),
    **dict.fromkeys((r"\sum", r"\prod", r"\dots"), "a sum or product over an index must be written out"),
    **dict.fromkeys(
        (r"\dot", "'"),
        "a derivative stands on the right side; solve for the derivatives (neutral delays are not read)",
    ),
    **dict.fromkeys((r"\pm", r"\mp"), "this stands for two signs; choose one"),
    r"\int": "an integral makes this a model with a distributed delay, or a nonlocal one; it is not read",
    OPEN: "a right side in cases or as a matrix is not read; give one formula for each state",
    ".": r"a full stop stands inside the formula; write a product with \cdot",
    "_": "this subscript cannot be part of a name; use letters and digits",
}


class Applied(Unreadable):
    """A function of unknown meaning, which may be just a label for the right side."""


@dataclass
class LatexContext:
    """What the equations of one system share, and what was seen in them."""

    states: frozenset[str] = frozenset()
    time: str = "t"
    names: list[LatexToken] = field(default_factory=list)  # every use
    bare: set[str] = field(default_factory=set)  # used other than before a bracket
    applied: list[LatexToken] = field(default_factory=list)  # before a bracket that holds a state
    timed: list[LatexToken] = field(default_factory=list)  # written as N(t), though no state
    euler: list[LatexToken] = field(default_factory=list)


def parse(tokens: Sequence[LatexToken], context: LatexContext, at: int) -> Node:
    _check_letters(tokens, context)
    return _LatexParser(tokens, context, at, 0).whole()


def _check_letters(tokens: Sequence[LatexToken], context: LatexContext) -> None:
    """Side by side, letters are factors; in plain text they would be one name."""
    runs: list[list[LatexToken]] = []
    for token in tokens:
        if token.kind == "name" and re.match(r"[A-Za-z]", token.spelling):
            if runs and not token.space and runs[-1][-1].at + 1 == token.at:
                runs[-1].append(token)
            else:
                runs.append([token])
    starred = any(token.text == "*" for token in tokens)
    for run in (run for run in runs if len(run) > 1):
        word = "".join(token.text[0] for token in run)
        factors = len(word) == 2 and word != "ln" and any(token.text in context.states for token in run)
        function = next((f for f in (*FUNCTIONS, "sqrt", "abs") if word.endswith(f) and f != "ln"), "")
        if function or (word in (*GREEK, "ln") and not factors):
            meant = function or word
            raise Unreadable(f"{meant} would be a product of letters; write \\{meant}", run[0].at)
        if word in _ENGLISH or re.search(r"[a-z]{6}|([a-z])\1", "".join(t.text[:2] for t in run)):
            message = (
                f"{shorten(word)} looks like a word; write \\mathrm{{...}} for a name, or space the factors"
            )
            raise Unreadable(message, run[0].at)
        if starred:
            message = f"{word} may be one name or a product; write \\mathrm{{{word}}} or {'*'.join(word)}"
            raise Unreadable(message, run[0].at)


def product(factors: Sequence[Node], operators: Sequence[str]) -> Node:
    return chained(flattened(zip(("*", *operators), factors, strict=True)))


def _negated(node: Node) -> Node:
    if isinstance(node, Product):
        return Product((Negative(node.operands[0]), *node.operands[1:]), node.operators)
    return Negative(node)


class _LatexParser:
    def __init__(self, tokens: Sequence[LatexToken], context: LatexContext, at: int, depth: int) -> None:
        self.tokens, self.context, self.depth = tokens, context, depth
        self.end = LatexToken("", tokens[-1].at if tokens else at)
        self.i = self.bars = 0
        if depth > limits.BRACKET_NESTING // 2:
            raise Unreadable("the formula is nested too deeply", at)

    @property
    def next(self) -> LatexToken:
        return self.tokens[self.i] if self.i < len(self.tokens) else self.end

    def take(self) -> LatexToken:
        token, self.i = self.next, self.i + 1
        return token

    def ahead(self, count: int) -> str:
        return spelt(self.tokens[self.i : self.i + count])

    def inner(self, tokens: Sequence[LatexToken]) -> Node:
        return _LatexParser(tokens, self.context, self.next.at, self.depth + 1).whole()

    def group(self) -> list[LatexToken]:
        inside, self.i = argument(self.tokens, self.i)
        return inside

    def bracket(self) -> list[LatexToken]:
        opener = self.next
        depth = 0
        for j in range(self.i, len(self.tokens)):
            depth += (self.tokens[j].text in _PAIRS) - (self.tokens[j].text in _PAIRS.values())
            if not depth and self.tokens[j].text == _PAIRS[opener.text]:
                inside, self.i = list(self.tokens[self.i + 1 : j]), j + 1
                return inside
            if not depth:
                break
        raise Unreadable(f"this {opener.text} has no matching {_PAIRS[opener.text]}", opener.at)

    def whole(self) -> Node:
        node = self.sum()
        if self.i < len(self.tokens):
            raise self.unexpected(self.next)
        return node

    def unexpected(self, token: LatexToken) -> Unreadable:
        if token.text in _CAUSES:
            return Unreadable(_CAUSES[token.text], token.at)
        if not token.text:
            return Unreadable("a term is missing here", token.at)
        if re.fullmatch(r"\\[A-Za-z]+", token.text):
            return Unreadable(
                f"the command {shorten(token.text)} is unknown; write out its meaning", token.at
            )
        return Unreadable(f"'{shorten(token.text)}' cannot be read here", token.at)

    def sum(self) -> Node:
        sign = self.take().text if self.next.text in ("+", "-") else "+"
        terms, signs = [self.term() if sign == "+" else _negated(self.term())], []
        while self.next.text in ("+", "-"):
            signs.append(self.take().text)
            terms.append(self.term())
        return Sum(tuple(terms), tuple(signs)) if signs else terms[0]

    def at_end(self) -> bool:
        return self.next.text in _ENDS or (self.next.text == "|" and self.bars > 0)

    def term(self) -> Node:
        factors: list[Node] = [self.power()]
        operators: list[str] = []
        while not self.at_end():
            token = self.next
            if token.text in (*_TIMES, "/"):
                operators.append("/" if self.take().text == "/" else "*")
            else:
                self.check_neighbours(factors[-1], divided=operators[-1:] == ["/"])
                operators.append("*")
            factors.append(self.power())
        return product(factors, operators)

    def check_neighbours(self, before: Node, *, divided: bool) -> None:
        at, ahead = self.next.at, self.ahead(12)
        if ahead.startswith("{,}"):
            raise Unreadable(COMMA, at)
        if divided:
            raise Unreadable(r"a/bx may mean a/(bx) or (a/b)x; add brackets or use \frac", at)
        if self.next.text in _DIGITS:
            raise Unreadable(r"a number follows a factor; write k_1, x^{12} or x \cdot 2, as is meant", at)
        if re.match(r"\(\d+(\.\d+)?[a-z]?\)$", ahead) and not self.depth:
            raise Unreadable(
                r"this may be a factor or the equation's number; put \cdot or \quad before it", at
            )
        if isinstance(before, Number) and re.match(r"\\frac(\{\d+\}|\d){2}", ahead):
            raise Unreadable(r"this may be a mixed number or a product; write + or \cdot", at)
        tight = not any(token.space for token in self.tokens[self.i : self.i + 3])
        if isinstance(before, Number) and tight and re.match(r"[eE][-+]\d", ahead):
            raise Unreadable(r"2e-3 may be a number or a formula in e; write 2 \cdot 10^{-3}", at)

    def power(self) -> Node:
        first = self.next
        if first.kind == "name" and first.text == "e" and self.ahead(2) == "e^":
            start, self.i = self.i, self.i + 2
            exponent = self.inner(self.group())
            if first.spelling != "e" or any(isinstance(part, Name) for part in walk(exponent)):
                self.context.euler += [first] * (first.spelling == "e")
                return Call("exp", (exponent,))
            self.i = start
        base = self.atom()
        if self.next.text != "^":
            return base
        hat = self.take()
        raised = self.group()
        exponent = self.inner(raised) if spelt(raised) != "(" else self.round_exponent()
        unseen = first.text == "{" and isinstance(base, Product | Power)
        if unseen or first.text[1:] in FUNCTIONS:
            raise Unreadable("it is unclear how much this power applies to; add brackets", hat.at)
        state = isinstance(exponent, Name) and exponent.name in self.context.states
        if isinstance(base, Name) and (state or re.fullmatch(r"\(\w+\)", spelt(raised))):
            raise Unreadable("this superscript may be a label or a power; make a label a subscript", hat.at)
        return Power(base, exponent)

    def round_exponent(self) -> Node:
        self.i -= 1
        return self.inner(self.bracket())

    def atom(self) -> Node:
        token = self.next
        if token.kind == "name":
            return self.name()
        if token.text in _DIGITS or re.fullmatch(r"\.\d", self.ahead(2)):
            return self.number()
        if token.text in _PAIRS:
            return self.inner(self.bracket())
        if token.text == "{":
            return self.braces()
        self.take()
        if token.text == r"\frac":
            top, bottom = self.group(), self.group()
            if spelt(top[:1]) == "d" and spelt(bottom) == "d" + self.context.time:
                raise Unreadable(_CAUSES["'"], token.at)
            if re.fullmatch(r"d\^\{?2\}?\w+/d\w\^\{?2\}?", f"{spelt(top)}/{spelt(bottom)}"):
                raise Unreadable(SPATIAL, token.at)
            return product([self.inner(top), self.inner(bottom)], ["/"])
        if token.text == r"\sqrt":
            index = self.inner(self.bracket()) if self.next.text == "[" else None
            inside = self.inner(self.group())
            return Power(inside, product([Number("1"), index], ["/"])) if index else Call("sqrt", (inside,))
        if token.text == "|" and not self.bars:
            self.bars += 1
            inside = self.sum()
            self.bars -= 1
            if self.take().text != "|":
                raise Unreadable("this | has no partner", token.at)
            return Call("abs", (inside,))
        if token.text[:1] == "\\" and token.text[1:] in FUNCTIONS:
            return self.function(token)
        raise self.unexpected(token)

    def braces(self) -> Node:
        """Braces do not print, so `{a + b}c` looks like a + bc."""
        start, at, tokens = self.i, self.next.at, self.group()
        node = self.inner(tokens) if tokens else self.atom() if self.next.text != "{" else None
        if node is None:
            raise Unreadable("these braces are empty", at)
        loose = any(token.text in ("+", "-", "/") for token, depth in depths(tokens, _GROUPS) if not depth)
        if loose and not (self.at_end() and (not start or self.tokens[start - 1].text == "+")):
            raise Unreadable("braces do not print, so this grouping is unseen; use round brackets", at)
        return node

    def number(self) -> Node:
        first = self.take()
        text = first.text
        while not self.next.space and (self.next.text in _DIGITS or re.fullmatch(r"\.\d", self.ahead(2))):
            text += self.take().text
        if re.fullmatch(r",\d", self.ahead(2)) and not self.tokens[self.i + 1].space:
            raise Unreadable(COMMA, self.next.at)
        if text.count(".") > 1 or len(text) > 100:
            raise Unreadable(f"{shorten(text)} is not a number that can be read", first.at)
        return Number("0" * text.startswith(".") + text)

    def function(self, token: LatexToken) -> Node:
        word, exponent = FUNCTIONS[token.text[1:]], None
        if self.next.text == "^":
            self.take()
            exponent = self.inner(self.group())
        if self.next.text == "_" or not isinstance(exponent, Number | None):
            raise Unreadable(f"{token.text} with this index is not read; write it another way", token.at)
        if self.next.text in _PAIRS or self.next.text == "{":
            inside = self.group() if self.next.text == "{" else self.bracket()
            parts = _at_commas(inside) if word in ("min", "max") else [inside]
            arguments = tuple(map(self.inner, parts))
        else:
            self.depth += 1
            if self.depth > limits.BRACKET_NESTING // 2:
                raise Unreadable("the formula is nested too deeply", token.at)
            arguments = (self.power(),)
            self.depth -= 1
            if not self.at_end():
                raise Unreadable(
                    f"it is unclear where the argument of {token.text} ends; add brackets", token.at
                )
        if word in ("min", "max") and len(arguments) < 2:
            raise Unreadable(f"{token.text} needs two arguments with a comma between", token.at)
        return Power(Call(word, arguments), exponent) if exponent else Call(word, arguments)

    def labelled(self, token: LatexToken) -> LatexToken:
        """Nobody means a power by N^0, or a derivative by the prime on a rate."""
        rate = token.text not in self.context.states and not re.match(r"[A-Zu-z](?![a-z])", token.text)
        for mark, label in (("^0", "0"), ("^{0}", "0"), *[("'", "prime")] * rate):
            if self.ahead(len(mark)) == mark:
                self.i += len(mark)
                return replace(token, text=token.text + label, spelling=token.spelling + mark)
        return token

    def name(self) -> Node:
        token, context = self.take(), self.context
        token = self.labelled(token)
        name, state = token.text, token.text in context.states
        stem, _, low = name.rpartition("_")
        if name in (context.time, "t") and not state:
            message = (
                f"time {name} appears on the right; only autonomous systems are read, so make it a state"
            )
            raise Unreadable(message, token.at)
        if name == "Delta" and self.next.text in context.states:
            raise Unreadable(SPATIAL, token.at)
        if stem in context.states and not state and re.fullmatch(r"xx|yy|tau\d*|t", low):
            raise Unreadable(SPATIAL if low in ("xx", "yy") else DELAYED, token.at)
        if self.next.text == "_" and re.match(r"_\{(t|tau)-", self.ahead(4)):
            raise Unreadable(DELAYED, token.at)
        context.names.append(token)
        if token.timed:
            context.timed += [token] * (not state)
            context.bare.add(name)
            if not token.lag:
                return Name(name)
            lags = [Name(lag) if lag[0].isalpha() else Number(lag) for lag in token.lag.split("-")]
            context.names += [LatexToken(lag.name, token.at) for lag in lags if isinstance(lag, Name)]
            return Call("past", (Name(name), total(("+", lag) for lag in lags) if lags[1:] else lags[0]))
        start = self.i
        if self.next.text == "^":  # as in x^2(t)
            self.take()
            self.group()
            if self.ahead(3) == f"({context.time})":
                self.tokens = [*self.tokens[: self.i], *self.tokens[self.i + 3 :]]
                context.timed += [token] * (not state)
            elif state and self.ahead(3) == f"({context.time}-":
                raise Unreadable(DELAYED, token.at)
            self.i = start
        if self.next.text != "(":
            context.bare.add(name)
            return Name(name)
        inside = self.bracket()
        texts = [part.text for part in inside]
        if texts == [context.time]:
            context.timed += [token] * (not state)
            return Name(name)
        self.i = start
        listed = len(_at_commas(inside)) > 1
        if state and _has_own(texts, context.time):
            raise Unreadable(SPATIAL if listed else DISCRETE if texts[1:2] == ["+"] else DELAYED, token.at)
        lone = [part for part in inside if part.text not in ("(", context.time, ")")]
        if re.search(r"(?<![\w.])\d+,\d", spelt(inside, spaces=True)) and not state:
            raise Unreadable(COMMA, token.at)
        if (listed and not re.search(r"\d,\d", spelt(inside))) or (len(lone) == 1 and lone[0].kind == "name"):
            shown = shorten(f"{name}({spelt(inside)})")
            message = rf"{shown} is a function of unknown meaning; write its formula, or \cdot for a product"
            raise Applied(message, token.at)
        if state and texts == ["0"]:
            raise Unreadable(f"{name}(0) is an initial value; give it a name such as {name}_0", token.at)
        if not state and context.states.intersection(texts):
            context.applied.append(token)
        else:
            context.bare.add(name)
        return Name(name)


def _has_own(texts: Sequence[str], time: str) -> bool:
    """Whether time is there other than as the argument in y(t)."""
    return any(text == time and texts[k - 1 : k + 2] != ["(", time, ")"] for k, text in enumerate(texts))


def _at_commas(tokens: Sequence[LatexToken]) -> list[list[LatexToken]]:
    parts: list[list[LatexToken]] = [[]]
    for token, depth in depths(tokens, _GROUPS):
        if token.text in (",", ";") and not depth:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts
