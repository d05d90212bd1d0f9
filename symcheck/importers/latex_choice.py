"""Weighs each system by how the text speaks of it, to find the paper's own model."""

from __future__ import annotations

import re
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from math import log2

from symcheck.importers.latex_kinds import CUES
from symcheck.importers.latex_layout import INEQUALITIES, UNSOLVED, Block
from symcheck.importers.latex_tokens import LatexToken, spelt, title
from symcheck.paper import Kind

CLOSE_CALL = 2.0  # a lead below this does not settle which is the main model


def _cues(*pairs: tuple[float, str]) -> list[tuple[float, re.Pattern[str]]]:
    return [(weight, re.compile(pattern, re.IGNORECASE)) for weight, pattern in pairs]


_LEAD = _cues(
    (2, r"\bmodel|\bsystem|\bequations\b|govern|described by|\bODEs?\b"),
    (
        2,
        r"\bwe (\w+ ){0,2}(propos|stud|consider|formulat|investigat|analy[sz]|work)"
        r"|\bour (\w+ )?(model|system)"
        r"|\b(the|full|proposed) model (is|reads|takes)|this (paper|work|article)",
    ),
    (2, r"dimensionless|non-?dimensional|rescal"),
    (-1.5, r"\\cite|et al|classical|well.known|\bextension\b"),
    (
        -6,
        r"reduces? to|(special|particular|limiting) case|\blimit(ing)? (system|equation)"
        r"|in the limit|lineari[sz]"
        r"|adjoint|co-?state|Hamiltonian|Pontryagin|optimal control|control(led)? (system|problem|model)"
        r"|with (\w+ )?controls?\b|subject to:? *$"
        r"|absence of|sub-?(system|model)|comparison|auxiliary|normal form|cent(er|re) manifold|to the origin"
        r"|variational|nullcline|isocline|Lyapunov|per capita form|were there"
        r"|\b(when|if|setting|for)\b[^.]{0,40}= ?0 ?\$",
    ),
)
_SECTION = _cues(
    (2, r"model|formulation|equations"),
    (-2, r"introduction|background|preliminar|review|related|histor|discussion|appendix"),
    (
        -3,
        r"control|special|\blimit(ing)?\b|reduc|lineari|proof|remark|sub-?(system|model)|numerical|simulation",
    ),
)
_SECTIONS = (r"\chapter", r"\section", r"\subsection", r"\subsubsection")
_REFERENCE = re.compile(r"\\(?!href)[A-Za-z]*ref(?:range)?\*?(?:\[[^\]]{0,40}\])?\{([^{}]{1,200})\}")


def weights(blocks: Sequence[Block], tokens: Sequence[LatexToken]) -> list[float]:
    announced = {kind for kind, cue in CUES.items() if cue.search(title(tokens))}
    whole = spelt(tokens)
    references = Counter(label for found in _REFERENCE.findall(whole) for label in found.split(","))
    marks = [i for i, token in enumerate(tokens) if token.text in _SECTIONS]
    proofs = [i for i, token in enumerate(tokens) if token.text in (r"\begin{proof}", r"\end{proof}")]
    names = [_names(block) for block in blocks]
    result = []
    for block, own in zip(blocks, names, strict=True):
        start, end = block.span
        around = re.search(
            r"\\begin\{subequations\}(\\label\{[^}]*\})$", spelt(tokens[max(start - 80, 0) : start])
        )
        labels = re.findall(r"\\label\{([^}]*)\}", (around[1] if around else "") + spelt(tokens[start:end]))
        labels += re.findall(r"^\\label\{([^}]*)\}\\end\{subequations", spelt(tokens[end : end + 80]))
        cited = sum(references[label] for label in labels)
        cited += max(whole.count(f"({block.label})") - 1, 0) if block.label else 0
        weight = 1.5 * log2(1 + cited) + 0.5 * min(block.size, 6) + _weight(_LEAD, block.lead)
        if k := bisect(marks, start):
            heading = re.match(
                r"[^{]*\{((?:[^{}]|\{[^{}]*\})*)", spelt(tokens[marks[k - 1] :][:150], spaces=True)
            )
            weight += _weight(_SECTION, heading[1] if heading else "")
        weight -= 6 * (bisect(proofs, start) % 2) + 2 * (not block.displayed) + 4 * _signs_of_a_step(block)
        # Fewer names and nothing new: what is left of another system when something is set to zero.
        weight -= 2.5 * any(
            own < wider and not _signs_of_a_step(b)
            for b, wider in zip(blocks, names, strict=True)
            if b.size > 1 and b.kinds - {Kind.DELAY} == block.kinds - {Kind.DELAY}
        )
        # Beside an ODE, another kind is an extension or a numerical scheme, unless the title names it.
        if announced & block.kinds or (announced and None in block.kinds):
            weight += 3
        elif block.kinds - {Kind.DELAY}:
            weight -= 2.5
        weight -= 4 * (block.size == 1)
        result.append(weight)
    return result


def _weight(cues: Sequence[tuple[float, re.Pattern[str]]], text: str) -> float:
    return sum(weight for weight, cue in cues if cue.search(text))


def _names(block: Block) -> set[str]:
    tokens = (token for equation in block.equations for token in equation.statement.tokens)
    return {name for t in tokens if t.kind == "name" for name in (t.text, t.lag)} - {"d", "t", ""}


def _signs_of_a_step(block: Block) -> int:
    """In how many ways it looks like a calculation about a model."""
    compared = any(t.text in INEQUALITIES for e in block.equations for t in e.statement.tokens)
    chained = any(len(equation.statement.sides()) > 3 for equation in block.equations)
    unsolved = sum(fault.message == UNSOLVED for fault in block.foreign) > len(block.equations)
    return compared + chained + unsolved + (len({*block.states}) < len(block.states))
