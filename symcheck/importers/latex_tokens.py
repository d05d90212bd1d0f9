"""From LaTeX text to tokens: comments dropped, macros expanded, and the mathematics picked out."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from symcheck.errors import SymcheckError
from symcheck.language.tokens import plain_name

MOST_EXPANDED = 300_000  # tokens that macros may add to one document


class Unreadable(SymcheckError):
    """Why something is not read. `at` counts characters from the start of the document."""

    def __init__(self, message: str, at: int) -> None:
        super().__init__(message, at)
        self.message = message
        self.at = at


@dataclass(frozen=True)
class LatexToken:
    text: str
    at: int
    space: str = ""  # what went before it: nothing, " " or "\n"
    kind: str = ""  # "name", "prose", or nothing for TeX's own tokens
    spelling: str = ""  # a name as it was written
    timed: bool = False  # it had an index or arguments that say that it varies
    lag: str = ""  # the tau of x(t - tau)


@dataclass(frozen=True)
class Formula:
    """One stretch of mathematics."""

    tokens: tuple[LatexToken, ...]
    attached: bool  # no prose parts it from the one before
    followed_by: str = ""
    span: tuple[int, int] = (0, 0)  # among the document's tokens
    displayed: bool = False
    lead: str = ""  # the words that introduce it
    sentence: str = ""  # the one that it stands in


# Comments and code, in which neither a dollar nor an \input means anything.
UNREAD = (
    r"%[^\n]*|\\begin\{(?P<off>comment|[BL]?[Vv]erbatim\*?|lstlisting|minted|alltt|S(?:input|output|code)"
    r"|kframe|Highlighting|filecontents\*?|Code(?:Input|Output)|(?:py|sage)(?:code|block|silent))\}"
    r".*?(?:\\end\{(?P=off)\}|\Z)|\\iffalse\b.*?(?:\\fi\b|\\else\b|\Z)"
    r"|(?<![^\n])<<[^\n]*>>=.*?(?:\n@|\Z)|\\(?:url|href|Sexpr|lstinline)\{[^{}\n]*\}"
    r"|\\(?:verb\*?|lstinline)(?P<mark>[^\sA-Za-z{\[])[^\n]{0,300}?(?P=mark)"
)
_TOKEN = re.compile(
    rf"(?P<skip>{UNREAD}|[\s\u200b-\u200d\u2060-\u2062\ufeff\xad]+)"
    r"|\\(?:begin|end) *\{[A-Za-z]+\*?\}|\\[A-Za-z]+|\\.|\$\$|.",
    re.DOTALL,
)
_PASTED = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("×·⋅∙", r"\cdot"),
    **dict.fromkeys("′’", "'"),
    "≤": r"\le",
    "≥": r"\ge",
    "∂": r"\partial",
    "∇": r"\nabla",
    "↦": r"\mapsto",
    "∗": "*",
    "∕": "/",
}
_DISPLAYS = re.compile(
    r"\\begin\{(equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math|dmath|empheq"
    r"|IEEEeqnarray|numcases|subnumcases|aligned|cases|dcases|array|split|gathered)\}"
)
_CLOSERS = {"$": "$", "$$": "$$", r"\[": r"\]", r"\(": r"\)"}
_NEVER_INLINE = re.compile(
    r"\\begin\{(equation|align|alignat|flalign|gather|multline|eqnarray)\}|\\\[|\\(sub)*section"
)
_PRIMITIVE = (r"\def", r"\gdef", r"\edef")
_BY_SIGNATURE = {rf"\{verb}DocumentCommand" for verb in ("New", "Renew", "Declare", "Provide")}
_DEFINERS = {
    *(
        r"\newcommand",
        r"\renewcommand",
        r"\providecommand",
        r"\DeclareRobustCommand",
        r"\DeclareMathOperator",
    ),
    *(r"\let", *_PRIMITIVE, *_BY_SIGNATURE),
}
_IF_EMPTY = {r"\ifstrempty", r"\ifblank", r"\IfNoValueTF", r"\IfBlankTF", r"\IfValueTF"}
_IF_EQUAL = {r"\ifstrequal", r"\IfStrEq", r"\IfEq"}
_IF_ELSE = (r"\ifx", r"\if", r"\ifnum", r"\ifmmode")
_FROM_PACKAGES = {
    **dict.fromkeys((r"\dv", r"\odv", r"\od", r"\diff", r"\derivative"), r"\frac{d#1}{d#2}"),
    **dict.fromkeys((r"\dd", r"\dif"), "d"),
    r"\prescript": r"{}^{#1}_{#2}#3",
}
_STOP = re.compile(r"(?<!\bal)(?<!\b[A-Za-z])(?<![Ee]q)(?<![Ff]ig)[.?!] |\\(?:sub)*section\*?\{[^}]*\}")
_BETWEEN = re.compile(
    r"(?:[,;.~]|and|\\(?:quad|qquad|noindent|\\|(?:begin|end)\{\w+\})|\\label\{[^}]*\}|\(\d+[.\w]{0,4}\))*"
)


def tokenize(text: str) -> list[LatexToken]:
    tokens, space = [], ""
    for match in _TOKEN.finditer(text):
        found = match.group()
        if match["skip"]:
            space = "\n" if "\n" in found else space or " "
            continue
        for part in _plain(found):
            tokens.append(LatexToken(part, match.start(), space))
            space = ""
    return tokens


def _plain(found: str) -> list[str]:
    if found.startswith((r"\begin", r"\end")):
        return [found.replace(" ", "").replace("*", "")]
    if found.isascii():
        return [r"\ " if found == "\\\n" else found]
    if found in _PASTED:
        return [_PASTED[found]]
    plain = plain_name(found)
    if plain.isascii() and plain.isdigit() and found in "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉":
        return ["_" if found in "₀₁₂₃₄₅₆₇₈₉" else "^", plain]
    if found in "ẋẏżẇṡ":
        return [r"\dot", unicodedata.normalize("NFD", found)[0]]
    if found.isalpha() and plain.isascii() and plain.isalpha():
        return [plain if len(plain) == 1 else "\\" + plain]
    return [found]


def argument(tokens: Sequence[LatexToken], i: int, pair: str = "{}") -> tuple[list[LatexToken], int]:
    """The group or single token at i, and the position after it."""
    if i >= len(tokens):
        raise Unreadable("the formula ends too early", tokens[-1].at)
    if tokens[i].text != pair[0]:
        return [tokens[i]], i + 1
    depth = 0
    for j in range(i, len(tokens)):
        depth += (tokens[j].text == pair[0]) - (tokens[j].text == pair[1])
        if not depth:
            return list(tokens[i + 1 : j]), j + 1
    raise Unreadable(f"this {pair[0]} is never closed", tokens[i].at)


def depths(tokens: Sequence[LatexToken], pairs: Mapping[str, str]) -> Iterator[tuple[LatexToken, int]]:
    """Each token, with the number of these brackets that are open after it."""
    steps = ((token.text in pairs) - (token.text in pairs.values()) for token in tokens)
    return zip(tokens, accumulate(steps), strict=True)


def spelt(tokens: Sequence[LatexToken], *, spaces: bool = False) -> str:
    return "".join(" " * bool(spaces and token.space) + token.text for token in tokens)


def spaced(tokens: Sequence[LatexToken]) -> str:
    """With a space after each token, for patterns to match."""
    return "".join(token.text + " " for token in tokens)


@dataclass(frozen=True)
class _Macro:
    body: list[LatexToken]
    arguments: int = 0
    default: list[LatexToken] | None = None


def expand(tokens: Sequence[LatexToken]) -> list[LatexToken]:
    """The document with its own macros written out. Each token points at the place of use."""
    macros = {name: _Macro(tokenize(body), body.count("#")) for name, body in _FROM_PACKAGES.items()}
    pending, done, spent = list(reversed(tokens)), [], 0
    while pending:
        token = pending.pop()
        if token.text in _DEFINERS and pending:
            _define(token, pending, macros)
        elif token.text in (r"\ifthenelse", *_IF_EMPTY, *_IF_EQUAL, *_IF_ELSE):
            branch = _branch(token, pending)
            pending += reversed(branch or [])
            done += [token] * (branch is None)
            spent += len(branch or [])
            if spent > MOST_EXPANDED:
                raise Unreadable("the conditions are nested too deeply; paste the system alone", token.at)
        elif token.text == r"\expandafter":
            continue
        elif macro := macros.get(token.text):
            ordered = token.text in _FROM_PACKAGES and macro.arguments and macro.default is None
            if ordered and spelt(pending[:-3:-1]) == "[]":
                del pending[-2:]
            body = _substituted(macro, pending, token)
            spent += len(body) + 1
            if spent > MOST_EXPANDED:
                raise Unreadable(
                    f"the macro {token.text} expands without end; paste the system alone", token.at
                )
            pending += reversed([*(replace(first, space=token.space) for first in body[:1]), *body[1:]])
        else:
            done.append(token)
    return done


def _branch(test: LatexToken, pending: list[LatexToken]) -> list[LatexToken] | None:
    """Takes a conditional whose outcome is plain, and gives the branch that holds. Any other is left."""
    ahead = pending[-2000:]
    size = len(ahead)
    try:
        branch = _primitive(test, ahead) if test.text in _IF_ELSE else _braced_branch(test, ahead)
    except Unreadable:
        return None
    if branch is not None:
        del pending[len(pending) - size + len(ahead) :]
    return branch


def _braced_branch(test: LatexToken, ahead: list[LatexToken]) -> list[LatexToken] | None:
    first = spelt(_take(ahead, test))
    if test.text in _IF_EMPTY:
        holds = bool(first) == (test.text == r"\IfValueTF")
    elif test.text in _IF_EQUAL:
        holds = first == spelt(_take(ahead, test))
    elif found := re.fullmatch(r"\\equal\{(.*)\}\{(.*)\}|\\isempty\{(.*)\}|(\d+)=(\d+)", first):
        holds = found[1] == found[2] and not found[3] and found[4] == found[5]
    else:
        return None
    yes, no = _take(ahead, test), _take(ahead, test)
    return yes if holds else no


def _primitive(test: LatexToken, ahead: list[LatexToken]) -> list[LatexToken] | None:
    r"""\ifmmode, \ifnum, and the usual tests for an empty argument, such as \ifx\relax#1\relax."""
    parts: list[list[LatexToken]] = [[]]
    while ahead and (token := ahead.pop()).text != r"\fi":
        if token.text.startswith(r"\if") or not ahead:
            return None
        if token.text == r"\else":
            parts.append([])
        else:
            parts[-1].append(token)
    yes, no = parts[0], parts[1] if len(parts) > 1 else []
    if test.text == r"\ifmmode":
        return yes
    texts = [token.text for token in yes]
    if test.text == r"\ifnum":
        found = re.match(r"(\d+)([<=>])(\d+)", spelt(yes[:12]))
        if not found:
            return None
        left, right = int(found[1]), int(found[3])
        return yes[found.end() :] if found[2] == "=><"[(left > right) - (left < right)] else no
    if not texts or texts[0] not in (r"\relax", r"\empty", "&", "\\\\") or texts[0] not in texts[1:]:
        return None
    end = texts.index(texts[0], 1)
    return no if texts[1:end] not in ([], [r"\detokenize", "{", "}"]) else yes[end + 1 :]


def _take(pending: list[LatexToken], user: LatexToken, pair: str = "{}") -> list[LatexToken]:
    taken: list[LatexToken] = []
    depth = 0
    while pending:
        taken.append(pending.pop())
        depth += (taken[-1].text == pair[0]) - (taken[-1].text == pair[1])
        if depth <= 0:
            return taken[1:-1] or ([] if len(taken) > 1 else taken)
    raise Unreadable(f"{user.text} lacks an argument or a closing {pair[1]}", user.at)


def _optional(pending: list[LatexToken], user: LatexToken) -> list[LatexToken] | None:
    return _take(pending, user, "[]") if pending and pending[-1].text == "[" else None


def _define(definer: LatexToken, pending: list[LatexToken], macros: dict[str, _Macro]) -> None:
    if pending[-1].text == "*":
        pending.pop()
    name, default = spelt(_take(pending, definer)), None
    if definer.text == r"\let":
        if pending and pending[-1].text == "=":
            pending.pop()
        other = spelt(_take(pending, definer))
        if other in macros:
            macros[name] = macros[other]
        elif re.fullmatch(r"\\(var)?(epsilon|phi|theta|rho)", other) and name[1:] not in other:
            macros[name] = _Macro(tokenize(other))
        return
    if definer.text in _BY_SIGNATURE:
        signature = re.fullmatch(r"(o|O\{([^{}]*)\})?(m*)", spelt(_take(pending, definer)))
        count = str(len(signature[3]) + bool(signature[1])) if signature else ""
        default = tokenize(signature[2] or "") if signature and signature[1] else None
    elif definer.text in _PRIMITIVE:
        pattern = ""
        while pending and pending[-1].text != "{":
            pattern += pending.pop().text
        count = str(pattern.count("#")) if re.fullmatch(r"(#\d)*", pattern) else ""
    else:
        count = spelt(_optional(pending, definer) or []) or "0"
        default = _optional(pending, definer)
    body = _take(pending, definer)
    if definer.text == r"\DeclareMathOperator":
        body = [*tokenize(r"\operatorname{"), *body, *tokenize("}")]
    if re.fullmatch(r"\d", count) and re.fullmatch(r"\\([A-Za-z]+|_)", name):
        if definer.text == r"\providecommand" and name in macros and name not in _FROM_PACKAGES:
            return
        macros[name] = _Macro(body, int(count), default)


def _substituted(macro: _Macro, pending: list[LatexToken], user: LatexToken) -> list[LatexToken]:
    given = []
    if macro.default is not None:
        first = _optional(pending, user)
        given.append(macro.default if first is None else first)
    while len(given) < macro.arguments:
        given.append(_take(pending, user))
    body: list[LatexToken] = []
    for token in macro.body:
        if body and body[-1].text == "#" and token.text in map(str, range(1, len(given) + 1)):
            body[-1:] = given[int(token.text) - 1]
        else:
            body.append(replace(token, at=user.at, space=token.space and " "))
        if len(body) > MOST_EXPANDED:
            break
    return body


def formulas(tokens: Sequence[LatexToken]) -> list[Formula]:
    """The mathematics of a document; all of it, if nothing marks any."""
    texts = [token.text for token in tokens]
    if r"\end{document}" in texts:
        del texts[texts.index(r"\end{document}") :]
    found: list[Formula] = []
    i = last = shown = 0
    while i < len(texts):
        display = _DISPLAYS.fullmatch(texts[i])
        closer = rf"\end{{{display[1]}}}" if display else _CLOSERS.get(texts[i])
        if not closer:
            i += 1
            continue
        end = _closing(texts, i, closer)
        if closer in ("$", "$$") and _is_stray(texts, i, end):
            i += 1  # a stray dollar
            continue
        inside = tokens[i : end + 1] if display else tokens[i + 1 : end]
        attached = i - last < 60 and bool(_BETWEEN.fullmatch("".join(texts[last:i])))
        displayed = closer not in ("$", r"\)")
        before = _STOP.split(spelt(tokens[max(i - 400, shown) : i], spaces=True) + " ")
        after = _STOP.split(spelt(tokens[end : end + 150], spaces=True))[0]
        # A display often follows a full stop, so the sentence before it counts.
        lead = before[-1] if len(re.findall(r" [a-z]{2}", before[-1])) > 1 else " ".join(before[-2:])
        following = "".join(texts[end + 1 : end + 3])
        sentence = lead if displayed else before[-1] + after
        found.append(Formula(tuple(inside), attached, following, (i, end + 1), displayed, lead, sentence))
        shown = end + 1 if displayed else shown
        if closer == "$" and texts[end : end + 1] == ["$$"]:
            texts[end], end = "$", end - 1  # `$a$$b$` is two formulas
        i = last = end + 1
    return found or [Formula(tuple(tokens[: len(texts)]), attached=False)]


def _is_stray(texts: Sequence[str], start: int, end: int) -> bool:
    """Whether the dollar at start opens no formula, as in code or a price."""
    inside = texts[start:end]
    unopened = any(t.startswith(r"\end") and t.replace("end", "begin", 1) not in inside for t in inside)
    return unopened or any(map(_NEVER_INLINE.fullmatch, inside))


def _closing(texts: Sequence[str], start: int, closer: str) -> int:
    nested = braces = 0
    for j in range(start + 1, len(texts)):
        braces += (texts[j] == "{") - (texts[j] == "}")
        if closer in ("$", "$$") and _NEVER_INLINE.fullmatch(texts[j]):
            return j + 1
        if closer == "$":
            if texts[j] in ("$", "$$") and braces <= 0:
                return j
        elif texts[j] == closer:
            if not nested:
                return j
            nested -= 1
        elif texts[j] == texts[start]:
            nested += 1
    return len(texts)


def title(tokens: Sequence[LatexToken]) -> str:
    start = next((i + 1 for i, token in enumerate(tokens[:-1]) if token.text == r"\title"), None)
    if start is None:
        return ""
    try:
        if tokens[start].text == "[":
            start = argument(tokens, start, "[]")[1]
        text = spelt(argument(tokens, start)[0], spaces=True)
    except Unreadable:
        return ""
    text = re.split(r"\\(?:thanks|footnote|tnoteref)", text)[0]
    text = re.sub(r"\\(?:text\w\w|emph|bf|it|large|Large|LARGE)\b|[{}$]", "", text)
    return " ".join(re.sub(r"\\\\|~", " ", text).replace("--", "–").split())
