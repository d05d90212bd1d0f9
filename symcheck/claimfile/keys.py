"""Reads declarations in a paper's notation: `dS/dt` or `S(n+1)` as a key, and `a > 0` as a parameter."""

from __future__ import annotations

import re

from symcheck.language.tokens import FormulaError
from symcheck.language.typeset import typed_name, typed_tokens
from symcheck.paper import Domain

_LONGEST = 200  # characters
_D = r"(?:d|\\(?:mathrm|text|rm) ?\{d\})(?:\\,| )?"
_PRIMES = "'\N{PRIME}\N{RIGHT SINGLE QUOTATION MARK}\N{COMBINING DOT ABOVE}"
_OF_TIME = r"(?: ?\(t\))?"
_DERIVATIVES = [
    re.compile(form)
    for form in (
        rf"{_D}(.+?){_OF_TIME} ?/ ?{_D}t",
        rf"\\[dt]?frac ?\{{ ?{_D}(.+?){_OF_TIME} ?\}} ?\{{ ?{_D}t ?\}}",
        rf"(?:d ?/ ?dt|\\[dt]?frac\{{{_D}\}}\{{{_D}t\}}) ?(.+?){_OF_TIME}",
        rf"(.+?) ?(?:[{_PRIMES}]|\^\{{?\\prime\}}?)(_.+?)?{_OF_TIME}",
        rf"\\dot ?\{{(.+?)\}}(_.+?)?{_OF_TIME}",
        rf"(?:\\dot |dot(?=\())(.+?){_OF_TIME}",
    )
]
_NEXT_VALUE = re.compile(r"(.+?) ?(?:_?\(|\[|_\{) ?[nkti] ?\+ ?1 ?[)\]}]")
_SIGNS = {"N > 0": Domain.POSITIVE, "0 < N": Domain.POSITIVE}
_SIGNS |= {"N >= 0": Domain.NONNEGATIVE, "0 <= N": Domain.NONNEGATIVE}


def state_name(key: str) -> str:
    """The state whose equation has this key, or nothing."""
    if (name := typed_name(key)) or len(key) > _LONGEST:
        return name
    for form in (*_DERIVATIVES, _NEXT_VALUE):
        if found := form.fullmatch(key.strip(" $")):
            inner = "".join(found.groups(""))
            if name := typed_name(inner[1:-1] if inner[0] + inner[-1] == "()" else inner):
                return name
    return ""


def is_next_value(key: str) -> bool:
    """Whether an equation's key is written like `x(n+1)`."""
    return len(key) <= _LONGEST and _NEXT_VALUE.fullmatch(key.strip(" $")) is not None


def is_rate(key: str) -> bool:
    """Whether it is written like `dx/dt`. A prime is not enough, since maps are written with one too."""
    return not (typed_name(key) or is_next_value(key) or re.search(rf"[{_PRIMES[:3]}]|prime", key))


def names_and_domain(entry: str) -> tuple[list[str], Domain | None]:
    """The names in an entry such as `a > 0`, and its domain if that is all that it says."""
    try:
        tokens = typed_tokens(entry[:_LONGEST])[:-1]
    except FormulaError as error:
        return (names_and_domain(entry[: error.offset])[0] if error.offset else []), None
    form = " ".join("N" if token.kind == "name" else token.text for token in tokens)
    return [entry[token.start : token.end] for token in tokens if token.kind == "name"], _SIGNS.get(form)
