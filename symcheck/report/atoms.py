"""Names and numbers as MathML, and as text where there can be no markup."""

from __future__ import annotations

import functools
import re
from html import escape
from typing import NamedTuple

from symcheck.language.syntax import Number

# Letters that look like Latin ones stay spelled out, or `Beta` and `B` could not be told apart.
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
    "phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", strict=True))
_RELATIONS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "~=": "≈"}
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUBSCRIPTED = re.compile(r"([^\W_]+)_([^\W_]+(?:_[^\W_]+)*)|([^\W\d_]+)(\d+)")
_ACCENTS = {"hat": "\u0302", "bar": "\u0304", "tilde": "\u0303"}
_SCRIPT = r"([_^])(\{[\w\\,*]+\}|\\[a-zA-Z]+|[^\W_]|\*)"
_FORM = re.compile(
    r"(?:\\(?P<accent>hat|bar|tilde) ?\{?\\?(?P<marked>[^\W\d_]+)\}?|\\?(?P<stem>[^\W\d_]+))"
    rf"(?P<scripts>(?:{_SCRIPT}){{0,2}})(?P<star>\*)?"
)
_NOTATION = (
    (r"\bdot\(([^\s()]+)\)", r"d\1/dt"),
    (r"\bdot(\([^()]*\))", r"d\1/dt"),
    (r"\btime\(\)", "t"),
    (r"\bsqrt\(", "√("),
    (r"(?<=\S)\*(?=[\w(√])", "·"),
    (r"\^2(?![\w.])", "²"),
    (r"\^3(?![\w.])", "³"),
)


class Spelling(NamedTuple):
    stem: str
    accent: str = ""
    below: tuple[str, ...] = ()
    above: str = ""


@functools.lru_cache(maxsize=4096)
def spelled(text: str) -> Spelling:
    """A name, or a form under `notation`. Of LaTeX it knows letters, three accents and the two scripts."""
    if match := _SUBSCRIPTED.fullmatch(text):
        return Spelling(match[1] or match[3], "", tuple((match[2] or match[4]).split("_")))
    if not (match := _FORM.fullmatch(re.sub(r"(?<![A-Za-z]) | (?![A-Za-z])|\$", "", text))):
        return Spelling(text)
    scripts = {mark: re.sub(r"[\\{}]", "", script) for mark, script in re.findall(_SCRIPT, match["scripts"])}
    above = scripts.get("^", "*" if match["star"] else "")
    below = tuple(filter(None, scripts.get("_", "").split(",")))
    return Spelling(
        match["marked"] or match["stem"],
        match["accent"] or "",
        below,
        "*" if above in ("ast", "star") else above,
    )


@functools.lru_cache(maxsize=4096)
def name(text: str, step: str = "") -> str:
    """One letter is italic and several are upright, so that the name `xs` is not the product of x and s.

    `step` is markup that joins the subscripts, as in x_{1,n}.
    """
    stem, accent, below, above = spelled(text)
    markup = _letters(stem)
    if accent:
        # Without a mathematical font, a combining mark is placed better than <mover> would be.
        markup = f'<mi class="marked">{escape(GREEK.get(stem, stem))}{_ACCENTS[accent]}</mi>'
    lower = [*map(_letters, below), *filter(None, [step])]
    scripts = [
        '<mo rspace="0">,</mo>'.join(lower),
        above and _letters(above.replace("*", "∗")),
    ]
    tag = "m" + "sub" * bool(lower) + "sup" * bool(above)
    rows = "".join(f"<mrow>{script}</mrow>" for script in scripts if script)
    return f"<{tag}>{markup}{rows}</{tag}>" if rows else markup


def as_characters(text: str) -> str:
    """A name where there can be no markup."""
    stem, accent, below, above = spelled(text)
    lower = ",".join(GREEK.get(script, script) for script in below)
    lower = lower.translate(_LOWERED) if lower.isdigit() or not lower else f"_{lower}"
    upper = above.replace("*", "∗") if set(above) <= {"*"} else f"^{above}"
    return GREEK.get(stem, stem) + _ACCENTS.get(accent, "") + lower + upper


@functools.lru_cache(maxsize=4096)
def is_word(text: str) -> bool:
    """Whether the name is set as several letters, and so needs a dot beside it in a product."""
    stem = spelled(text).stem
    return len(GREEK.get(stem, stem)) > 1


def number(node: Number) -> str:
    digits, _, exponent = node.text.lower().partition("e")
    markup = f"<mn>{escape(digits)}</mn>"
    if exponent:
        size = escape(exponent.lstrip("+-").lstrip("0") or "0")
        sign = "−" if exponent.startswith("-") else ""
        markup = "" if node.raised and digits == "1" else markup + "<mo>×</mo>"
        markup += f"<msup><mn>10</mn><mn>{sign}{size}</mn></msup>"
    if node.imaginary:
        markup += '<mi mathvariant="normal">i</mi>'
    return markup


@functools.lru_cache(maxsize=4096)
def in_words(text: str) -> str:
    """Text whose names and numbers look as they do in formulas: `beta1 = -2` becomes β₁ = −2."""

    def named(match: re.Match[str]) -> str:
        return GREEK.get(match[1], match[1]) + match[2].translate(_LOWERED)

    for pattern, form in _NOTATION:
        text = re.sub(pattern, form, text)
    for typed, sign in _RELATIONS.items():
        text = text.replace(f" {typed} ", f" {sign} ")
    return re.sub(
        r"(?<![\w)])-(?=[\w(])|(?<= )-(?= )",
        "−",
        re.sub(r"(?<![A-Za-z0-9_])([A-Za-z]+)([0-9]*)(?![A-Za-z0-9_])", named, text),
    )


def _letters(text: str) -> str:
    if text.isdigit():
        return f"<mn>{text}</mn>"
    if text in GREEK and text[0].isupper():
        return f'<mi mathvariant="normal">{GREEK[text]}</mi>'
    return f"<mi>{escape(GREEK.get(text, text))}</mi>"
