"""A mathematical text as a LaTeX document that needs only amsmath."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from symcheck.language import syntax
from symcheck.language.grammar import FormulaError, parse_formula
from symcheck.language.printing import to_text
from symcheck.language.syntax import Node
from symcheck.language.trees import name_and_time, past_time
from symcheck.report.atoms import GREEK, in_words, spelled
from symcheck.report.passages import Entry, Heading, Math, Passage, Prose

WIDEST = 70  # characters in a fraction or root; TeX cannot break a line inside one

_OPENING = r"""\documentclass{article}
\usepackage{amsmath}
\addtolength{\textwidth}{3cm}\addtolength{\hoffset}{-1.5cm}
\setlength{\parindent}{0pt}\setlength{\parskip}{1ex}\setlength{\lineskip}{3pt}
\begin{document}
\raggedright"""
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_CHARACTERS = {
    **{c: f"\\{c}" for c in "#$%&_{}"},
    **{c: f"${c}$" for c in "<>|"},
    **{in_words(name): f"$\\{name}$" for name in GREEK},
    **{c: f"\\{name}{{}}" for c, name in zip("ßøØłŁæÆ", ("ss", "o", "O", "l", "L", "ae", "AE"), strict=True)},
    **{c: f"$_{k}$" for k, c in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{c: f"$^{k}$" for k, c in zip("23*", "²³∗", strict=True)},
    **{
        c: f"$\\{name}$"
        for c, name in zip("≤≥≠≈·√×", ("leq", "geq", "neq", "approx", "cdot", "surd", "times"), strict=True)
    },
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "~": r"\~{}",
    '"': "''",
    "`": "{`}",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "‘": "{`}",
    "’": "'",
    "“": "{``}",
    "”": "''",
}
_RELATIONS = {"==": "=", "!=": r"\neq", "<=": r"\leq", ">=": r"\geq", "~=": r"\approx"}
_HEADINGS = {2: "section", 3: "subsection", 4: "subsubsection"}


def as_latex(passages: Iterable[Passage]) -> str:
    return "\n\n".join([_OPENING, *map(_passage, passages), "\\end{document}\n"])


def _passage(passage: Passage) -> str:
    match passage:
        case Heading(1, text):
            return rf"{{\LARGE {escaped(text)}\par}}"
        case Heading(level, text):
            return rf"\{_HEADINGS[level]}*{{{escaped(text)}}}"
        case Prose(parts):
            return "".join(_inline(p) if isinstance(p, Math) else escaped(p) for p in parts)
        case Entry(marker, lead, parts):
            return rf"\hangindent=1.5em\textbf{{{escaped(marker)} {escaped(lead)}.}} {_passage(Prose(parts))}"
        case Math():
            # Set as a paragraph, since a display would run off the page.
            style = r"\displaystyle "
            return rf"{{\leftskip=2em\hangindent=2em {_inline(passage, style)}\par}}"


def escaped(text: str) -> str:
    """Text that TeX prints and never obeys. A character that its basic fonts lack is shown by number."""
    letters = re.findall(r".[\u0300-\u036f]?", unicodedata.normalize("NFC", re.sub(r"\s+", " ", text)))
    return "".join(map(_character, letters))


def _character(c: str) -> str:
    if c in _CHARACTERS:
        return _CHARACTERS[c]
    if len(c) == 1 and " " <= c <= "~":
        return c
    parts = unicodedata.normalize("NFD", c)
    letter, marks = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and marks in _ACCENTS:
        return f"\\{_ACCENTS[marks]}{{{letter}}}"
    return "".join(_CHARACTERS.get(each, f"[U+{ord(each):04X}]") for each in c)


def _inline(math: Math, style: str = "") -> str:
    try:
        return f"${style}{formula(math.tree or parse_formula(math.text))}$"
    except FormulaError:
        return rf"\texttt{{{escaped(math.text)}}}"


def formula(node: Node) -> str:
    match node:
        case syntax.Number():
            digits, _, exponent = node.text.lower().partition("e")
            scale = rf" \times 10^{{{exponent}}}" if exponent else ""
            return digits + scale + r"\,\mathrm{i}" * node.imaginary
        case syntax.Name(name):
            return _name(name)
        case syntax.Call():
            return _call(node)
        case syntax.Index(base, indices):
            return f"{_tight(base)}[{', '.join(map(str, indices))}]"
        case syntax.Vector(entries):
            rows = [" & ".join(map(formula, e.entries)) for e in entries if isinstance(e, syntax.Vector)]
            if len(rows) == len(entries):
                return r"\begin{pmatrix} " + r" \\[1ex] ".join(rows) + r" \end{pmatrix}"
            return _bracketed(r",\allowbreak\ ".join(map(formula, entries)), node)
        case syntax.Negative(operand):
            return "-" + _term(operand)
        case syntax.Sum(operands, operators):
            rest = (f" {how} {_term(term)}" for how, term in zip(operators, operands[1:], strict=True))
            return formula(operands[0]) + "".join(rest)
        case syntax.Product():
            return _product(node)
        case syntax.Power(base, exponent):
            return f"{_tight(base)}^{{{formula(exponent)}}}"
        case syntax.Comparison(operands, operators):
            pairs = zip(operators, operands[1:], strict=True)
            return formula(operands[0]) + "".join(f" {_RELATIONS.get(o, o)} {formula(e)}" for o, e in pairs)
        case syntax.Not(operand):
            return r"\text{not }" + _tight(operand)
        case syntax.Logic(operator, operands):
            parts = (_tight(e) if isinstance(e, syntax.Logic) else formula(e) for e in operands)
            return rf"\text{{ {operator} }}\allowbreak ".join(parts)


def _name(name: str) -> str:
    stem, accent, below, above = spelled(name)
    text = rf"\{accent}{{{_letters(stem)}}}" if accent else _letters(stem)
    text += f"_{{{','.join(map(_letters, below))}}}" if below else ""
    return f"{{{text}^{{{'*' if above == '*' else _letters(above)}}}}}" if above else text


def _letters(text: str) -> str:
    if text in GREEK:
        return f"\\{text}"
    if text.isascii() and text.isalnum():
        return text if len(text) == 1 or text.isdigit() else rf"\mathrm{{{text}}}"
    return rf"\text{{{escaped(text)}}}"


def _call(node: syntax.Call) -> str:
    if timed := name_and_time(node):
        return f"{formula(timed[0])}({formula(timed[1])})"
    inside = ", ".join(map(formula, node.arguments))
    match node:
        case syntax.Call("pi", ()):
            return r"\pi"
        case syntax.Call("sqrt", (_,)):
            return rf"\sqrt{{{inside}}}" if _fits(node) else f"({inside})^{{1/2}}"
        case syntax.Call("abs", (_,)):
            return rf"\lvert {inside}\rvert"
        case syntax.Call("parameter_limit", (function, variable, end)):
            return rf"\lim_{{{formula(variable)}\to {formula(end)}}}" + _bracketed(
                formula(function), function
            )
        case syntax.Call("past", (state, lag)):
            return f"{formula(state)}({formula(past_time(lag))})"
        case syntax.Call("generator", (_,)):
            return r"\mathcal{L}" + _bracketed(inside, node)
        case syntax.Call("caputo", (state, order)):
            return f"D^{{{formula(order)}}} {formula(state)}"
        case syntax.Call("dot", (syntax.Name(),)):
            return rf"\frac{{\mathrm{{d}}{inside}}}{{\mathrm{{d}}t}}"
        case syntax.Call("dot", (_,)):
            return r"\frac{\mathrm{d}}{\mathrm{d}t}" + _bracketed(inside, node)
    return rf"\operatorname{{{escaped(node.word)}}}" + _bracketed(inside, node)


def _fits(node: Node) -> bool:
    return len(to_text(node)) <= WIDEST


def _bracketed(inside: str, node: Node) -> str:
    return rf"\left({inside}\right)" if r"\frac" in inside and _fits(node) else f"({inside})"


def _tight(node: Node) -> str:
    text = formula(node)
    plain = isinstance(node, syntax.Number) and text == node.text
    return text if plain or isinstance(node, syntax.Name | syntax.Vector) else _bracketed(text, node)


def _term(node: Node) -> str:
    text = formula(node)
    return _bracketed(text, node) if isinstance(node, syntax.Sum) or text.startswith("-") else text


def _product(node: syntax.Product) -> str:
    first, *others = node.operands
    minus = ""
    if isinstance(first, syntax.Negative):
        minus, first = "-", first.operand
    above = [first, *(e for how, e in zip(node.operators, others, strict=True) if how == "*")]
    below = [e for how, e in zip(node.operators, others, strict=True) if how == "/"]
    if not below:
        return minus + _beside(above)
    top, bottom = (formula(side[0]) if len(side) == 1 else _beside(side) for side in (above, below))
    if all(sum(len(to_text(e)) for e in side) <= WIDEST for side in (above, below)):
        return rf"{minus}\frac{{{top}}}{{{bottom}}}"
    return rf"{minus}{_beside(above)}\big/\allowbreak({bottom})"


def _beside(factors: list[Node]) -> str:
    first, *rest = map(_term, factors)
    return first + "".join((r" \cdot " if t[0] in "0123456789." else r"\,") + t for t in rest)
