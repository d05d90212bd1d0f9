"""Right sides of other kinds: without indices and arguments, and parted by Laplacians or differentials."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from symcheck.importers.latex_kinds import after_name, unbraced, unindexed
from symcheck.importers.latex_tokens import LatexToken, Unreadable, spaced, spelt
from symcheck.importers.simulator_formulas import ONE, negative, product, total
from symcheck.language.syntax import Name, Negative, Node, Product, Sum, walk

# A Laplacian or a differential is parsed as a name that begins with this, which no document's name can.
MARK = "#"
DT = MARK + "t"

_OF_SPACE_AND_TIME = re.compile(r"\( (?:(?:\\(?:mathbf|bm|vec) )?[xyzr] , )+t \) |\( t (?:, [xyzr] )+\) ")
_U = r"(?P<u>[A-Za-z]\w*) (?!\^)"
_X = r"(?P<x>[xyz]) "
_LAPLACIANS = [
    re.compile(form)
    for form in (
        rf"(?:Delta |\\triangle |\\bigtriangleup |\\nabla \^ 2 ){_U}",
        rf"\\frac \\partial \^ 2 {_U}\\partial {_X}\^ 2 ",
        rf"\\frac \\partial \^ 2 \\partial {_X}\^ 2 {_U}",
        rf"\\partial \^ 2 {_U}/ \\partial {_X}\^ 2 ",
        rf"\\partial _ {_X}(?:(?P=x) |\^ 2 ){_U}",
        rf"\\partial \^ 2 _ {_X}{_U}",
    )
]
_DIFFERENTIAL = re.compile(
    r"d (?:t |(?P<name>(?:[WBw]|omega)(?:\d+|_\w+)?) (?:\^ (?P<label>\w+ |\{ [\w() ]+\} ))?(?:\( t \) )?)"
)
NONLINEAR = (
    "this is advection, taxis or nonlinear diffusion; "
    r"of spatial terms, only a constant times \Delta u is read"
)


def _marker(text: str, place: LatexToken) -> LatexToken:
    return LatexToken(MARK + text, place.at, " ", "name", MARK + text)


def without_index(tokens: Sequence[LatexToken], index: str) -> list[LatexToken]:
    """x_n, x(n) and x[n] as x."""
    kept: list[LatexToken] = []
    for token in tokens:
        kept.append(unindexed(token, index) or token)
        if spelt(kept[-3:]) in (f"({index})", f"[{index}]"):
            k = -6 if spelt(kept[-5:-4]) == "^" else -4
            if len(kept) >= -k and kept[k].kind == "name":
                kept[k] = replace(kept[k], timed=True)
                del kept[-3:]
    return kept


def without_space(tokens: Sequence[LatexToken]) -> list[LatexToken]:
    """u(x, t) as u."""
    kept: list[LatexToken] = []
    i = 0
    while i < len(tokens):
        token, i = tokens[i], i + 1
        if token.kind == "name" and (found := after_name(_OF_SPACE_AND_TIME, tokens, i)):
            _, power, i = found
            kept += [replace(token, timed=True), *power]
        else:
            kept.append(token)
    return kept


def with_laplacians(tokens: Sequence[LatexToken], states: Collection[str]) -> list[LatexToken]:
    """Each as one token: `#u`, or `#u#x` for the second derivative by x."""
    kept: list[LatexToken] = []
    i = 0
    while i < len(tokens):
        token, forms = tokens[i], (unbraced(form, tokens, i) for form in _LAPLACIANS)
        found, end = next((f for f in forms if f and f[0]["u"] in states), (None, i + 1))
        twice = next(((u, x) for x in "xyz" if (u := unindexed(token, x + x)) and u.text in states), None)
        once = (unindexed(token, low) for low in ("x", "y", "z", "t", "[xyzt]{2,4}"))
        if found:
            kept.append(
                _marker(MARK.join(found.groupdict()[k] for k in "ux" if k in found.groupdict()), token)
            )
        elif twice:
            kept.append(_marker(twice[0].text + MARK + twice[1], token))
        elif token.text in ("Delta", r"\nabla", r"\partial") or (
            token.text not in states and any(u and u.text in states for u in once)
        ):
            raise Unreadable(NONLINEAR, token.at)
        else:
            kept.append(token)
        i = end
    return kept


def with_differentials(tokens: Sequence[LatexToken], states: Collection[str]) -> list[LatexToken]:
    """dt and each dW as one token."""
    kept: list[LatexToken] = []
    i = 0
    while i < len(tokens):
        token, ahead = tokens[i], spaced(tokens[i : i + 16])
        if token.text == r"\circ":
            raise Unreadable("this is a Stratonovich equation; write it in Itô's form", token.at)
        if token.text == r"\int" or re.match(
            r"\( t (\^ (\{ )?)?- (\} )?\)|d (N|Ntilde|L|J)\w* \( d? ?t ,", ahead
        ):
            raise Unreadable("this model has jumps or an integral; only Wiener noise is read", token.at)
        found = _DIFFERENTIAL.match(ahead)
        if found and re.sub(r"\W", "", found["label"] or "") == "H":
            raise Unreadable(
                "this seems to be fractional Brownian motion; only Wiener noise is read", token.at
            )
        if found and found["name"] not in states:
            kept.append(_marker((found["name"] or "t") + re.sub(r"\W", "", found["label"] or ""), token))
            i += found[0].count(" ")
        else:
            kept.append(token)
            i += 1
    return kept


def _is_marked(node: Node) -> bool:
    return any(isinstance(part, Name) and part.name.startswith(MARK) for part in walk(node))


def by_marks(node: Node) -> dict[str, Node] | None:
    """The coefficient of each mark, and under "" the rest. None unless it is linear in them."""
    if not _is_marked(node):
        return {"": node}
    match node:
        case Name(name):
            return {name: ONE}
        case Negative(operand):
            inner = by_marks(operand)
            return inner and {mark: negative(part) for mark, part in inner.items()}
        case Sum(operands, operators):
            terms: dict[str, list[tuple[str, Node]]] = {}
            for sign, operand in zip(("+", *operators), operands, strict=True):
                if (inner := by_marks(operand)) is None:
                    return None
                for mark, part in inner.items():
                    terms.setdefault(mark, []).append((sign, part))
            return {mark: total(parts) for mark, parts in terms.items()}
        case Product(operands, operators):
            pairs = list(zip(("*", *operators), operands, strict=True))
            k, *more = (k for k, operand in enumerate(operands) if _is_marked(operand))
            if not more and pairs[k][0] == "*" and (inner := by_marks(operands[k])):
                return {m: product([*pairs[:k], ("*", part), *pairs[k + 1 :]]) for m, part in inner.items()}
    return None
