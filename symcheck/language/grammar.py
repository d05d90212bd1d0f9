"""Reads a formula into its syntax tree. What a name means is for others to check."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from types import MappingProxyType

from symcheck.language import limits
from symcheck.language.commas import WITH_COMMAS, comma_advice
from symcheck.language.in_scope import tokens_in_scope
from symcheck.language.powers_of_ten import power_of_ten
from symcheck.language.syntax import (
    Call,
    Comparison,
    Index,
    Logic,
    Name,
    Negative,
    Node,
    Not,
    Number,
    Place,
    Power,
    Product,
    Sum,
    Vector,
    children,
)
from symcheck.language.tokens import FormulaError, Token, shorten, tokenize
from symcheck.language.trees import lag_of, name_and_time, value_at, whole_number
from symcheck.language.vocabulary import WORDS

__all__ = ["NO_IMPLICATION", "FormulaError", "parse", "parse_formula"]

NO_IMPLICATION = "write >= for 'at least', and limit(x) == 0 or converges(P) for 'tends to'"

_COMPARISONS = frozenset({"==", "!=", "<", "<=", ">", ">=", "~="})
_CONNECTIVES = ("and", "or", "implies", "iff")  # from tight to loose
_CONDITIONS = ("if", "only if")
_CLOSING = {"(": ")", "[": "]"}
_EXPONENT = re.compile(r"([0-9.]+)([eE])([+-]?)([0-9]+)")


@lru_cache(maxsize=1024)
def _on_one_line(offset: int) -> Place:
    return Place(1, offset + 1)


def parse(
    text: str,
    declared: AbstractSet[str],
    models: Mapping[str, AbstractSet[str]] = MappingProxyType({}),
    locate: Callable[[int], Place] = _on_one_line,
    moving: AbstractSet[str] = frozenset(),
    starred: AbstractSet[str] = frozenset(),
    delayed: bool = False,
) -> Node:
    """Read a user's formula. `models` holds the further names that `rescales` brings in.

    `moving` holds the states and what is made of them: `x(0)` is then a value at a time, and no product.
    `starred` holds the names that were declared with a star.
    In an equation that is `delayed`, `x(t - tau)` is a past value and `x(t)` the present one.
    """
    tokens = tokens_in_scope(
        text, {*declared}.union(*models.values()) if "rescales" in text else declared, starred
    )
    return _Parser(text, tokens, declared, models, locate, moving, explicit=False, delayed=delayed).whole()


def parse_formula(text: str, declared: AbstractSet[str] = frozenset()) -> Node:
    """Read a formula that symcheck wrote: every product has its `*`, and names need no declaring.

    `declared` matters only for `pi`, which is the constant unless it is listed there.
    """
    return _Parser(
        text, tokenize(text), declared & {"pi"}, {}, _on_one_line, frozenset(), explicit=True
    ).whole()


class _Parser:
    """Recursive descent, one method a level of precedence, from loose to tight."""

    def __init__(
        self,
        text: str,
        tokens: Sequence[Token],
        declared: AbstractSet[str],
        models: Mapping[str, AbstractSet[str]],
        locate: Callable[[int], Place],
        moving: AbstractSet[str],
        *,
        explicit: bool,
        delayed: bool = True,
    ) -> None:
        self.text = text
        self.tokens = tokens
        self.declared = declared
        self.models = models
        self.locate = locate
        self.moving = moving
        self.explicit = explicit
        self.delayed = delayed
        self.position = 0
        self.token = self.tokens[0]
        self.nesting = 0

    def whole(self) -> Node:
        if len(self.tokens) == 1:
            raise FormulaError("the formula is empty; write one here", 0)
        node = self.entry()
        if self.token.kind != "end":
            raise self.unexpected()
        level = [node] if len(self.tokens) > limits.DEPTH else []
        for _ in range(limits.DEPTH):
            if not (level := [child for parent in level for child in children(parent)]):
                return node
        raise FormulaError(f"the formula is nested over {limits.DEPTH} operations deep; simplify it", 0)

    def logic(self, start: int, first: Node, levels: int) -> Node:
        """Read on from an operand that began at `start`, through so many of the connectives."""
        if self.token.text in _CONNECTIVES:
            for level, word in enumerate(_CONNECTIVES[:levels]):
                if self.token.text == word:
                    first = self.connected(start, first, level)
        return first

    def connected(self, start: int, first: Node, level: int) -> Logic:
        word = _CONNECTIVES[level]
        operands, texts, signs = [first], [(start, self.previous.end)], []
        while self.token.text == word:
            signs.append(self.take())
            start = self.token.start
            operands.append(self.logic(start, self.negation(), level))
            texts.append((start, self.previous.end))
            self.refuse_arrow_between_numbers(signs[-1], operands[-2:])
        if len(operands) > 2 and word in ("iff", "implies"):
            a, b, c = (shorten(self.text[start:end]) for start, end in texts[:3])
            ways = f"({a} {word} {b}) {word} {c}, or {a} {word} ({b} {word} {c})"
            if word == "iff":
                ways += f"; if all three are equivalent, write ({a} iff {b}) and ({b} iff {c})"
            raise FormulaError(f"two {word} without brackets are ambiguous; write {ways}", signs[1].start)
        return Logic(word, tuple(operands), place=operands[0].place)

    def negation(self) -> Node:
        if self.token.text == "not":
            place = self.locate(self.take().start)
            return Not(self.nested(self.negation), place=place)
        operands, operators = [self.sum()], []
        while self.token.text in _COMPARISONS:
            operators.append(self.take().text)
            operands.append(self.sum())
        if not operators:
            return operands[0]
        return Comparison(tuple(operands), tuple(operators), place=operands[0].place)

    def sum(self) -> Node:
        operands, operators = [self.product()], []
        while self.token.text in ("+", "-"):
            operators.append(self.take().text)
            operands.append(self.product())
        return Sum(tuple(operands), tuple(operators), place=operands[0].place) if operators else operands[0]

    def product(self) -> Node:
        start = self.token.start
        if printed := self.power_of_ten(self.position):
            return self.skip_to(*printed)
        operands, operators = [self.signed()], []
        while True:
            if self.token.text in ("*", "/"):
                self.refuse_pasted_star()
                sign = self.take()
                operators.append(sign.text)
                operands.append(self.signed())
                if sign.text == "/" and self.at_factor() and not self.explicit:
                    raise self.ambiguous_quotient(start, sign)
            elif self.at_factor():
                self.refuse_juxtaposition()
                operators.append("*")
                operands.append(self.signed())
            elif operators:
                return Product(tuple(operands), tuple(operators), place=operands[0].place)
            else:
                return operands[0]

    def signed(self) -> Node:
        if self.token.text in ("-", "+"):
            sign = self.take()
            operand = self.nested(self.signed)
            return Negative(operand, place=self.locate(sign.start)) if sign.text == "-" else operand
        node = self.atom()
        while self.at_index():
            node = Index(node, self.indices(), place=node.place)
        if self.token.text != "^":
            return node
        self.take()
        return Power(node, self.nested(self.signed), place=node.place)

    def atom(self) -> Node:
        token = self.token
        place = self.locate(token.start)
        if token.kind == "number":
            return self.number(place)
        if token.kind == "name":
            return self.name(place)
        if token.text not in _CLOSING:
            raise self.missing_operand()
        entries = self.bracketed()
        if not entries:
            raise FormulaError("these brackets are empty; fill or remove them", token.start)
        return entries[0] if token.text == "(" and len(entries) == 1 else Vector(entries, place=place)

    def number(self, place: Place) -> Number:
        token = self.take()
        if token.text == "10" and not self.explicit:
            self.refuse_lost_exponent(token)
        if parts := _EXPONENT.fullmatch(token.text):
            self.refuse_exponent_or_name(token, parts)
        # In 1/2i the i stays a factor of its own, so that the quotient is refused as ambiguous.
        divides = self.position > 1 and self.tokens[self.position - 2].text == "/" and not self.explicit
        imaginary = self.token.text == "i" and "i" not in self.declared and not divides
        if imaginary := imaginary and (self.token.start == token.end or not self.explicit):
            self.take()
        return Number(token.text, imaginary, place=place)

    def name(self, place: Place) -> Node:
        token = self.take()
        name, bracket = token.text, self.token.text == "("
        if self.token.text == "[" and name in WORDS and name not in self.declared and not self.explicit:
            bracket = WORDS[name].topic == "functions" and name != "pi"
        moves = name not in WORDS if self.explicit else name in self.moving
        if bracket and moves and (time := self.lone_number()):
            return value_at(Name(name, place=place), time)
        if bracket and moves and self.delayed and self.tokens[self.position + 1].text == "t":
            return self.in_time(Name(name, place=place))
        if name in self.declared and not (bracket and name in WORDS and self.holds_arguments()):
            return Name(name, place=place)
        if name == "pi" and not (bracket and self.holds_arguments()):
            return Call("pi", place=place)
        if name == "i" and not self.explicit:
            return Number("1", imaginary=True, place=place)
        if bracket:
            if self.explicit and name not in WORDS:
                raise FormulaError(f"{shorten(name)} is not a word of the language", token.start)
            if name == "past":
                message = "a past state is written x(t - tau), in the equations of a model with delays: [tau]"
                raise FormulaError(message, token.start)
            arguments = self.rescaling() if name == "rescales" else self.bracketed()
            return self.in_one_spelling(Call(name, arguments, place=place))
        if name in WORDS and not self.explicit and (self.at_factor() or self.token.text == "^"):
            raise self.call_without_brackets(token)
        return Name(name, place=place)

    def in_time(self, name: Name) -> Node:
        start, (time, *more) = self.token.start, self.bracketed()
        if time == Name("t") and not more:
            return name
        if more or (lag := lag_of(time)) is None:
            x = shorten(name.name)
            raise FormulaError(f"{x}{shorten(self.since(start))} is no past state; write {x}(t - tau)", start)
        return Call("past", (name, lag), place=name.place)

    def power_of_ten(self, position: int) -> tuple[Node, int] | None:
        place = self.locate(self.tokens[position].start)
        return power_of_ten(self.tokens, position, place, imaginary_unit="i" not in self.declared)

    def lone_number(self) -> Number | None:
        """Take the brackets that open here, if they hold just a number."""
        inside = self.position + 1
        if self.tokens[inside].kind != "number":
            return None
        plain = Number(self.tokens[inside].text, place=self.locate(self.tokens[inside].start))
        number, end = self.power_of_ten(inside) or (plain, inside + 1)
        if self.tokens[end].text != ")" or not isinstance(number, Number) or number.imaginary:
            return None
        self.skip_to(number, end + 1)
        return number

    def in_one_spelling(self, call: Call) -> Node:
        """`initial(a)` is printed as `a(0)`, which for a constant would read back as a product.

        The limit in a parameter is a word of its own, though it is spelled like the one in time.
        """
        if call.word == "limit" and len(call.arguments) == 3:
            return replace(call, word="parameter_limit")
        if (timed := name_and_time(call)) is None:
            return call
        name, time = timed
        constant = name.name in self.declared and name.name not in self.moving and not self.explicit
        return name if constant else replace(value_at(name, time), place=call.place)

    def bracketed(self) -> tuple[Node, ...]:
        opening = self.take()
        entries = [] if self.token.text == _CLOSING[opening.text] else [self.nested(self.entry)]
        return self.rest_of_list(opening, entries)

    def rest_of_list(self, opening: Token, entries: list[Node]) -> tuple[Node, ...]:
        while self.token.text == ",":
            self.take()
            entries.append(self.nested(self.entry))
        closing = _CLOSING[opening.text]
        if self.token.kind == "end":
            raise FormulaError(f"this {opening.text} is never closed; add a {closing}", opening.start)
        if self.token.text != closing:
            raise FormulaError(f"expected {closing} or a comma here, not {self.token.text}", self.token.start)
        self.take()
        return tuple(entries)

    def entry(self) -> Node:
        if self.at_sign("if"):
            return self.if_then()
        start, first = self.token.start, self.clause()
        if not self.at_sign(*_CONDITIONS):
            first = self.logic(start, first, len(_CONNECTIVES))
            self.refuse_second_condition(*_CONDITIONS)
            return first
        sign, second = self.take(), self.clause()
        self.refuse_second_condition(*_CONDITIONS, "implies", "iff")
        return Logic("implies", (second, first) if sign.text == "if" else (first, second), place=first.place)

    def if_then(self) -> Node:
        word, premise = self.take(), self.nested(self.entry)
        if not self.at_sign("then"):
            raise FormulaError("this if has no then; write if A then B, or B if A", word.start)
        self.take()
        conclusion = self.nested(self.if_then) if self.at_sign("if") else self.clause()
        self.refuse_second_condition(*_CONDITIONS, "implies", "iff")
        return Logic("implies", (premise, conclusion), place=self.locate(word.start))

    def clause(self) -> Node:
        """A statement joined by no more than `and` and `or`."""
        start = self.token.start
        return self.logic(start, self.negation(), _CONNECTIVES.index("implies"))

    def rescaling(self) -> tuple[Node, ...]:
        """The arguments of `rescales`: a model's name, then equations in the names of both models."""
        opening, first = self.take(), self.token
        while self.token.kind != "end" and self.token.text not in (",", "(", ")"):
            self.take()
        if self.token is first:
            raise FormulaError(f"name the other model first: {WORDS['rescales'].usage}", first.start)
        model, outer = self.since(first.start), self.declared
        if not self.explicit:
            self.declared = {*outer, *self.models.get(model, ()), "time", "t"}
        arguments = self.rest_of_list(opening, [Name(model, place=self.locate(first.start))])
        self.declared = outer
        return arguments

    def indices(self) -> tuple[int, ...]:
        opening = self.token
        numbers = [whole_number(entry) for entry in self.bracketed()]
        if not numbers or 0 in numbers:
            raise FormulaError(
                "an index is a whole number counted from 1, as in E[2] or J[1, 2]; "
                "to multiply, use round brackets",
                opening.start,
            )
        return tuple(numbers)

    @property
    def previous(self) -> Token:
        return self.tokens[self.position - 1]

    def take(self) -> Token:
        self.position += 1
        taken, self.token = self.token, self.tokens[self.position]
        return taken

    def skip_to(self, read: Node, position: int) -> Node:
        self.position, self.token = position, self.tokens[position]
        return read

    def since(self, start: int) -> str:
        return self.text[start : self.previous.end]

    def nested(self, rule: Callable[[], Node]) -> Node:
        self.nesting += 1
        if self.nesting > limits.BRACKET_NESTING:
            raise FormulaError(
                f"brackets, signs and powers are nested over {limits.BRACKET_NESTING} deep; "
                "simplify the formula",
                self.token.start,
            )
        node = rule()
        self.nesting -= 1
        return node

    def at_sign(self, *texts: str) -> bool:
        return self.token.kind == "sign" and self.token.text in texts

    def at_factor(self) -> bool:
        return self.token.kind in ("number", "name") or self.token.text in _CLOSING

    def at_index(self) -> bool:
        if self.token.text != "[" or self.previous.kind == "number":
            return False
        return self.tokens[self.position + 1].text != "[" and (self.explicit or not self.holds_arithmetic())

    def holds_arithmetic(self) -> bool:
        """Whether the square brackets that open here group a factor, as in r[1 - x], and hold no index."""
        end = self.position
        while self.tokens[end].text not in ("]", ""):
            end += 1
        inside = self.tokens[self.position : end]
        computes = any(token.text in ("+", "-", "*", "/") for token in inside)
        return computes and any(token.kind == "name" for token in inside) and not self.holds_arguments()

    def holds_arguments(self) -> bool:
        """Whether the brackets that open here are empty, or hold a comma of their own."""
        depth = 0
        for position in range(self.position, len(self.tokens)):
            text = self.tokens[position].text
            depth += (text in ("(", "[")) - (text in (")", "]"))
            if depth == 0:
                return position == self.position + 1
            if text == "," and depth == 1:
                return True
        return False

    def next_factor(self) -> str:
        """The text of the factor that starts here, for a message."""
        start = self.token.start
        try:
            self.nested(self.signed)
        except FormulaError:
            return "..."
        return shorten(self.since(start))

    def ambiguous_quotient(self, start: int, slash: Token) -> FormulaError:
        top, bottom = shorten(self.text[start : slash.start]), shorten(self.since(slash.end))
        offset, factor = self.token.start, self.next_factor()
        return FormulaError(
            f"{shorten(self.since(start))} is ambiguous; "
            f"write {top}/({bottom}*{factor}) or ({top}/{bottom})*{factor}",
            offset,
        )

    def call_without_brackets(self, word: Token) -> FormulaError:
        if self.token.text == "^":
            advice = f"put the power last, as in {word.text}(x)^2"
        else:
            argument = self.next_factor()
            advice = f"write {word.text}({argument})"
            if self.at_factor():
                more = self.next_factor()
                advice += f"*{more} or {word.text}({argument}*{more})"
        return FormulaError(
            f"{word.text} needs round brackets: {advice}; or declare {word.text} if it is a name of yours",
            word.start,
        )

    def refuse_second_condition(self, *signs: str) -> None:
        if self.at_sign(*signs):
            raise FormulaError(
                "two conditions without brackets are ambiguous; put brackets around one, "
                "as in (A if B) and (C if D), or make each an entry of a list",
                self.token.start,
            )

    def refuse_arrow_between_numbers(self, sign: Token, sides: list[Node]) -> None:
        typed = self.text[sign.start : sign.end]
        numbers = any(isinstance(side, Number | Negative | Sum | Product | Power | Vector) for side in sides)
        if sign.text == "implies" != typed and numbers:
            raise FormulaError(f"{typed} means implies, and joins statements; {NO_IMPLICATION}", sign.start)

    def refuse_juxtaposition(self) -> None:
        before, token = self.previous, self.token
        if self.explicit:
            raise FormulaError(f"an operator is missing before {shorten(token.text)}", token.start)
        if before.kind == token.kind == "number":
            raise FormulaError(
                f"two numbers, {shorten(before.text)} and {shorten(token.text)}, stand side by side; "
                "put an operator or a comma between them, or join their digits",
                token.start,
            )

    def refuse_pasted_star(self) -> None:
        name, star, sign = self.previous, self.token, self.tokens[self.position + 1]
        typed = self.text[star.start]
        if name.kind != "name" or typed not in "*\N{ASTERISK OPERATOR}" or sign.text not in ("-", "+"):
            return
        leans_left = name.end == star.start and star.end < sign.start
        if leans_left or typed != "*" or sign.end < self.tokens[self.position + 2].start:
            self.take()
            self.take()
            x, y = shorten(name.text), self.next_factor()
            raise FormulaError(
                f"{x}* {sign.text} {y} is ambiguous; write {x}*({sign.text}{y}) for a product, "
                f"or give {x}-star a name of its own, as in {x}^* {sign.text} {y}",
                star.start,
            )

    def refuse_lost_exponent(self, ten: Token) -> None:
        """Pasting from a PDF turns 2.5×10⁻³ into 2.5×10−3."""
        if self.position < 3 or self.token.text != "-":
            return
        digits, times, _, minus, exponent = self.tokens[self.position - 3 : self.position + 2]
        tight = ten.end == minus.start and minus.end == exponent.start
        pasted = self.text[times.start] + self.text[minus.start] != "*-"
        if tight and pasted and digits.kind == "number" and times.text == "*" and exponent.text.isdigit():
            m, k = shorten(digits.text), shorten(exponent.text)
            raise FormulaError(
                f"{shorten(self.text[digits.start : exponent.end])} looks like a power of ten whose exponent "
                f"is no longer raised; write {m}*10^-{k}, or {m}*10 - {k} for a difference",
                digits.start,
            )

    def refuse_exponent_or_name(self, token: Token, parts: re.Match[str]) -> None:
        mantissa, letter, sign, digits = parts.groups()
        tail = self.token.text if self.token.kind == "name" and self.token.start == token.end else ""
        for name in (letter,) if sign else (letter + digits, letter + digits + tail):
            if name in self.declared:
                plain = f"{Decimal(token.text):f}"
                if len(plain) > 30:
                    plain = f"{mantissa}*10^({sign}{digits})"
                product = f"{mantissa}*{name}" + (f" {sign} {digits}" if sign else "")
                raise FormulaError(
                    f"{shorten(token.text)} is ambiguous, since {shorten(name)} is declared; "
                    f"write {shorten(plain)} or {shorten(product)}",
                    token.start,
                )

    def missing_operand(self) -> FormulaError:
        token, before = self.token, self.previous
        if self.position and (before.text == "*" or (before.text == "^" and token.text == "*")):
            advice = "; a starred name is written x^*, and its square (x^*)^2"
        elif token.text in ("not", "if"):
            advice = f"; put brackets around {token.text} and its statement"
        else:
            advice = ""
        if token.kind == "end":
            return FormulaError(f"the formula ends after {before.text}; complete it{advice}", before.start)
        return FormulaError(f"a number, name or bracket is missing before {token.text}{advice}", token.start)

    def unexpected(self) -> FormulaError:
        token = self.token
        number = WITH_COMMAS.match(self.text, self.previous.start)
        if token.text in (")", "]"):
            message = f"this {token.text} closes no bracket; remove it, or add the opening one"
        elif token.text == "then":
            message = "this then has no if; write if A then B"
        elif token.text != ",":
            message = f"{token.text} cannot stand here; join statements with and, or, implies or iff"
        elif number and (advice := comma_advice(number[0])):
            message = advice
        else:
            message = "a comma cannot stand here; join statements with and, and put a vector in brackets"
        return FormulaError(message, token.start)
