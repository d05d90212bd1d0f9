"""Recognises the notation of each kind of model. Out of its place it could pass for a product."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from symcheck.claimfile.document import Items, Raw, Text
from symcheck.claimfile.drafts import ModelDraft
from symcheck.claimfile.keys import is_next_value, is_rate
from symcheck.claimfile.problems import Complaint
from symcheck.language.tokens import plain_name, shorten
from symcheck.language.vocabulary import WORDS
from symcheck.paper import Kind

_DISCRETE = "belongs to a discrete model; give the model time: discrete"
_DELAYED = "belongs to a model with a delay; give the model delays: [tau], and write x(t - tau)"
_FRACTIONAL = "belongs to a fractional-order model; give the model order: alpha"

_STEP = re.compile(r"[(\[{_] *[nkti] *\+ *1\b")
_ORDER = re.compile(r"(?<![a-z])[Dd](?:_\{?\w+\}?)? *(?:\^|\*\*) *(?![ ({]*[0-9]+(?![.0-9/]))|Dᵅ|[Cc]aputo")
_DERIVATIVE = re.compile(r"\b([Dd])(?:_\w{1,9})? *\^ *(?:[\w.]{1,20}|[({][\w./ ]{1,20}[)}])[ *(]+(\w+)")
# The bracket is only looked at, so that one inside it is found too.
_APPLIED = re.compile(
    r"(?<![^\W\d])([^\W\d]\w{0,60}?)"
    r"(?=( *(?:\(|\[|(?<! )_[{(]) *([tnk])\b *(([-+−–]?)[^()\[\]{}]{0,40})[)\]}]?))"
)
_MAY_BE_APPLIED = re.compile(r"[(\[{] *[tnk]\b")  # far quicker to rule out
_DELAY = re.compile(r"\b(delay|lag)(?= *\()")
_AT_THIS_STEP = re.compile(
    r"(?<![^\W\d])([^\W\d]\w{0,60}?)(_[ntk]\b|_\{ ?[ntk] ?\}| ?\( ?[ntk] ?\)|\[ ?[ntk] ?\])"
)


def key_cause(key: str) -> str:
    """Why the left side of an equation names no state, if its notation is that of another kind."""
    if _STEP.search(key):
        return f"{_DISCRETE}, and write the key as x or x(n+1)"
    return f"{_FRACTIONAL}, and write just the state as the key" if _ORDER.search(key) else ""


def unfit_left_sides(model: ModelDraft) -> Iterator[Complaint]:
    for state, key in model.left_sides.items():
        if model.kind is not Kind.MAP and is_next_value(key.value):
            yield Complaint(key.place, f"{shorten(key.value)} {_DISCRETE}")
        elif model.kind is Kind.MAP and is_rate(key.value):
            message = f"{shorten(key.value)} is a derivative, but the equations of a map give next values"
            yield Complaint(key.place, f"{message}; write {shorten(state)}, or remove time: discrete")


@dataclass(frozen=True)
class Notation:
    """What a formula may say of time, where it stands."""

    kind: Kind
    states: Collection[str]  # with delays, also the definitions made of them
    declared: Collection[str]
    in_equation: bool

    def plain(self, source: Raw) -> Raw:
        """In a map's equation, `x(n)` and `x_n` are just x. Spaces keep the places of what follows."""

        def without_step(found: re.Match[str]) -> str:
            names = (plain_name(found[0]), found[2].strip("_{}()[] "))
            is_step = plain_name(found[1]) in self.states and not any(n in self.declared for n in names)
            return found[1].ljust(len(found[0])) if is_step else found[0]

        if self.kind is Kind.MAP and self.in_equation and isinstance(source, Text):
            return replace(source, value=_AT_THIS_STEP.sub(without_step, source.value))
        return source

    def misplaced(self, source: Raw) -> Complaint | None:
        if isinstance(source, Items):
            return next(filter(None, map(self.misplaced, source.items)), None)
        if not isinstance(source, Text):
            return None
        text, declared = source.value, self.declared
        applied = _APPLIED.finditer(text) if _MAY_BE_APPLIED.search(text) else ()
        causes = [(found, self._applied(found)) for found in applied]
        causes += [(found, self._past()) for found in _DELAY.finditer(text) if found[1] not in declared]
        for found in _DERIVATIVE.finditer(text):
            if found[1] not in declared and plain_name(found[2]) in self.states:
                own = f"is written dot({shorten(found[2])}) in a claim, and is just the key of an equation"
                causes.append((found, own if self.kind is Kind.FRACTIONAL else _FRACTIONAL))
        for found, cause in causes:
            if cause:
                typed = found[0] + found[2] if found.re is _APPLIED else found[0]
                return Complaint(source.locate(found.start()), f"{shorten(typed)} {cause}")
        return None

    def _applied(self, found: re.Match[str]) -> str:
        name, letter, rest, sign = plain_name(found[1]), found[3], found[4].strip(), found[5]
        if letter != "t":
            stepped = re.fullmatch(r"(?:[-+−–] *[0-9]+)?", rest)
            is_step = name in self.states and letter not in self.declared and stepped
            return self._step(name, sign) if is_step else ""
        alone = not rest and found[2].endswith(")")
        if name not in self.states and not (alone and name in self.declared and name not in WORDS):
            return ""
        product = f". For a product, put * after {shorten(name)}" if "t" in self.declared else ""
        if name not in self.states:
            return f"depends on time; symcheck audits autonomous systems only{product}"
        if self.kind is Kind.DELAY and self.in_equation and found[2].lstrip().startswith("("):
            return ""
        if sign:
            counts_steps = sign == "+" or self.kind is Kind.MAP
            return (self._step(name, sign) if counts_steps else self._past()) + product
        return f"reads as a function of time; write just {shorten(name)} for the state{product}"

    def _step(self, state: str, sign: str) -> str:
        x = shorten(state)
        if self.kind is not Kind.MAP:
            return _DISCRETE
        if sign == "+":
            remedy = "write out its right side" if self.in_equation else f"write next({x})"
            return f"is a later value; {remedy}"
        if sign:
            return f"is an earlier value; add a state that holds it, with an equation such as {x}_old: {x}"
        return f"is the present value; write just {x}"

    def _past(self) -> str:
        if self.kind is not Kind.DELAY:
            return _DELAYED
        if self.in_equation:
            return "is no past state; write one as x(t - tau)"
        return (
            "is a past state, and those stand only in equations; "
            "define f in present states, and write f(t - tau) in an equation"
        )
