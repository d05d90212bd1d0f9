"""Knows the left sides of maps and of fractional, spatial and stochastic equations, and past states."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from symcheck.importers.latex_tokens import LatexToken, Unreadable, depths, spaced, spelt
from symcheck.paper import Kind

MAPS_TO = r"\mapsto"  # the spelling of an equals sign that was this arrow
# How a title or a sentence names each kind.
CUES = {
    kind: re.compile(pattern, re.IGNORECASE)
    for kind, pattern in {
        Kind.MAP: r"\b(discret\w+|difference (equation|system|model)s?|map(ping)?s?)\b",
        Kind.FRACTIONAL: r"\b(fractional|Caputo)\b",
        Kind.DELAY: r"\b(delay\w*|lags?)\b",
        Kind.DIFFUSION: r"\b(diffusi\w+|spati\w+|Turing|patterns?)\b",
        Kind.NOISE: r"\b(stochastic\w*|nois[ey]|random\w*)\b",
    }.items()
}
_RESCALING = re.compile(r"scal|dimension|chang|substitut|transform|translat|shift", re.IGNORECASE)

# These match a left side without its braces, with a space after each token.
_STATE = r"(?P<state>[A-Za-z]\w*) "
_IN_TIME = rf"(?:[(\[] )?{_STATE}(?:\( t \) )?(?:[)\]] )?"
_IN_SPACE = rf"{_STATE}(?:\( (?:(?:\\(?:mathbf|bm|vec) )?\w , )*t (?:, \w )*\) )?"
_ORDER = r"(?P<mark>[A-Za-z]\w* |0 \. (?:\d )+)"
_MOVED = r"(?P<moved>[-+] .*)?"
_FORMS = [
    (kind, re.compile(form))
    for kind, form in (
        (Kind.MAP, rf"{_STATE}_ (?:(?P<low>\w+) , )?(?P<mark>[ntkm] )\+ 1 "),
        (Kind.MAP, rf"{_STATE}[(\[] (?P<mark>[ntkm] )\+ 1 [)\]] "),
        (
            Kind.FRACTIONAL,
            rf"(?P<before>[_^] .*?)?(?:\\math\w+ )?D(?:cal)?(?:\d|_\w+)? (?:_ \w+ (?:\^ )?\+ )?\^ {_ORDER}"
            rf"(?:_ \w+ (?:\^ )?\+ )?{_IN_TIME}",
        ),
        (Kind.FRACTIONAL, rf"\\frac d \^ {_ORDER}{_IN_TIME}d t \^ (?P=mark)"),
        (Kind.FRACTIONAL, rf"\\frac d \^ {_ORDER}d t \^ (?P=mark){_IN_TIME}"),
        (Kind.DIFFUSION, rf"\\frac \\partial {_IN_SPACE}\\partial t (?:\( \w , \w \) )?{_MOVED}"),
        (Kind.DIFFUSION, rf"(?:\\frac \\partial \\partial|\\partial _) t {_IN_SPACE}{_MOVED}"),
        (Kind.DIFFUSION, rf"\\partial {_IN_SPACE}/ \\partial t {_MOVED}"),
        (Kind.NOISE, rf"d {_STATE}(?:\( t \) )?"),
    )
]
_SUBSCRIPTED = re.compile(rf"(?=\w+_\w*t ){_IN_SPACE}{_MOVED}")
_SPREADS = re.compile(r"\bDelta [A-Za-z]|\\nabla|\\(big)?triangle|_\w*xx |\\partial \^")
_LAG = r"(?:[A-Za-z]\w* |(?:\d )+(?:\. (?:\d )+)?)"
_SHIFTED = re.compile(rf"\( t - ({_LAG}(?:- {_LAG})*)\) ")
_OPERATORS = {
    "ABC|ABR|AB": "an Atangana-Baleanu",
    "CF|CFC|CFR": "a Caputo-Fabrizio",
    "RL|R|L": "a Riemann-Liouville",
    "GL": "a Grünwald-Letnikov",
}


class OtherKind(Unreadable):
    """An equation that is no ODE, in a form that is not read."""


class Left(NamedTuple):
    kind: Kind
    state: LatexToken
    mark: str = ""  # the index of a map, or an order
    moved: tuple[LatexToken, ...] = ()  # terms that stand beside the derivative


def not_caputo(operator: str) -> str:
    return f"this is {operator} derivative; of fractional-order models, only Caputo's are read"


def left_side(tokens: Sequence[LatexToken], *, spatial: bool = False) -> Left | None:
    """Of a whole statement. `u_t` is a derivative only if the display is `spatial`."""
    texts = [token.text for token in tokens]
    if "=" not in texts[:200]:
        return None
    end = texts.index("=")
    left = [token for token in tokens[:end] if token.text not in ("{", "}")]
    if tokens[end].spelling == MAPS_TO:
        return Left(Kind.MAP, left[0]) if len(left) == 1 and left[0].kind == "name" else None
    text = spaced(left)
    for kind, form in (*_FORMS, *[(Kind.DIFFUSION, _SUBSCRIPTED)] * spatial):
        if not (found := form.fullmatch(text)) or (kind is Kind.NOISE and " d t " not in spaced(tokens)):
            continue
        parts = found.groupdict("")
        state = left[text.count(" ", 0, found.start("state"))]
        if low := parts.get("low"):
            state = _with_subscript(state, low)
        if kind is Kind.NOISE or form is _SUBSCRIPTED:
            if not (bare := unindexed(state, "t")) and kind is not Kind.NOISE:
                return None
            state = bare or state
        _check_operator(parts.get("before", ""), tokens[0].at)
        sign = left[text.count(" ", 0, found.start("moved"))] if parts.get("moved") else None
        moved = tokens[next(k for k, t in enumerate(tokens) if t is sign) : end] if sign else ()
        return Left(kind, state, parts.get("mark", "").replace(" ", ""), tuple(moved))
    return None


def _check_operator(before: str, at: int) -> None:
    """The letters in front of D say whose derivative it is."""
    letters = re.sub(r"[\W\d_]|t", "", re.sub(r"_ a ", "", before))
    if letters not in ("", "C", "c"):
        known = (name for marks, name in _OPERATORS.items() if re.fullmatch(marks, letters.upper()))
        raise OtherKind(not_caputo(next(known, "another fractional")), at)


def spreads(tokens: Sequence[LatexToken]) -> bool:
    """Whether it reads `u_t = ...` with a derivative in space."""
    return unindexed(tokens[0], "t") is not None and bool(_SPREADS.search(spaced(tokens)))


def with_arrows_as_equals(tokens: Sequence[LatexToken], lead: str) -> list[LatexToken]:
    """Only where the words announce a map: a change of variables has the same arrow."""
    if lead.strip() and (_RESCALING.search(lead) or not CUES[Kind.MAP].search(lead)):
        return list(tokens)
    arrows = (MAPS_TO, r"\longmapsto")
    return [replace(t, text="=", spelling=MAPS_TO) if t.text in arrows else t for t in tokens]


def _with_subscript(token: LatexToken, low: str) -> LatexToken:
    joint = "" if low.isdigit() else "_"
    return replace(token, text=token.text + joint + low, spelling=f"{token.spelling}_{{{low}}}")


def unindexed(token: LatexToken, index: str) -> LatexToken | None:
    """x for x_n, and x1 for x_{1,n}."""
    found = re.fullmatch(rf"([A-Za-z]+)_(?:(\d+)_?|(\w+)_)?{index}", token.text)
    if token.kind != "name" or not found:
        return None
    bare = replace(token, text=found[1], spelling=token.spelling.partition("_")[0], timed=True)
    return _with_subscript(bare, low) if (low := found[2] or found[3]) else bare


def with_lags(tokens: Sequence[LatexToken]) -> list[LatexToken]:
    """On the right side, each x(t - tau) as one token."""
    kept: list[LatexToken] = []
    i, is_right = 0, False
    while i < len(tokens):
        token, i = tokens[i], i + 1
        is_right = is_right or token.text == "="
        is_named = is_right and token.kind == "name" and spelt(kept[-1:]) != "^"
        if is_named and (found := after_name(_SHIFTED, tokens, i)):
            match, power, i = found
            kept += [replace(token, lag=match[1].replace(" ", ""), timed=True), *power]
        else:
            kept.append(token)
    return kept


def unbraced(form: re.Pattern[str], tokens: Sequence[LatexToken], i: int) -> tuple[re.Match[str], int] | None:
    """A match at i that looks through braces, which editors strew, and the position after it."""
    places = [k for k in range(i, min(i + 40, len(tokens))) if tokens[k].text not in ("{", "}")]
    if not (found := form.match(spaced([tokens[k] for k in places]))):
        return None
    end = places[found[0].count(" ") - 1] + 1
    open_ = [depth for _, depth in depths(tokens[i:end], {"{": "}"})]
    is_closed = min(open_) >= 0 and spelt(tokens[end : end + open_[-1]]) == "}" * open_[-1]
    return (found, end + open_[-1]) if is_closed else None


def after_name(
    form: re.Pattern[str], tokens: Sequence[LatexToken], i: int
) -> tuple[re.Match[str], Sequence[LatexToken], int] | None:
    """The arguments at i, the power that stands before them in x^2(t), and the position after both."""
    start = i
    if spelt(tokens[i : i + 1]) == "^":
        closed = (k for k, (_, depth) in enumerate(depths(tokens[i + 1 : i + 20], {"{": "}"})) if not depth)
        start += next(closed, 0) + 2
    found = unbraced(form, tokens, start) if spelt(tokens[start : start + 1]) == "(" else None
    return found and (found[0], tokens[i:start], found[1])
