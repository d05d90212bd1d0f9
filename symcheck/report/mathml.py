"""A syntax tree as MathML.

Browsers do not break a line inside a `<math>` element. A formula is therefore set as a list of
pieces, and a line may break between any two of them.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable, Sequence
from enum import IntEnum, auto
from html import escape
from itertools import pairwise

from symcheck.language.elementary import ON_FLOATS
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
    Power,
    Product,
    Sum,
    Vector,
)
from symcheck.language.trees import name_and_time, past_time
from symcheck.report import atoms

Pieces = list[str]

_SIGNS = {"-": "−", "==": "=", "!=": "≠", "<": "&lt;", "<=": "≤", ">": "&gt;", ">=": "≥", "~=": "≈"}
_FUNCTIONS = {*ON_FLOATS, "det"}
_DERIVATIVES = ("dot", "diff", "total_diff")
_COMMA = '<mo form="infix" lspace="0" rspace="0.3em">,</mo>'
_DOT = '<mo form="infix" lspace="0.12em" rspace="0.12em">⋅</mo>'
_BESIDE = '<mo form="infix" lspace="0" rspace="0.08em">&#x2062;</mo>'
_MINUS = '<mo form="prefix">−</mo>'
_D = '<mi mathvariant="normal">d</mi>'
_PARTIAL = '<mi mathvariant="normal">∂</mi>'
_LAPLACIAN = '<mi mathvariant="normal">Δ</mi>'
_THIN = '<mspace width="0.1em"></mspace>'
_UNDOTTED = ("sqrt", "pi", "at", "laplacian", "differential", *_DERIVATIVES)
_FIXED = 'stretchy="false"'
_PIECE = 22  # visible characters that fit on the narrowest line
_INVISIBLE = re.compile(r"<[^>]*>|&#x2062;")


class _Level(IntEnum):
    """How tightly a formula holds together once it is typeset."""

    LOGIC = auto()
    NOT = auto()
    COMPARISON = auto()
    SUM = auto()
    TERM = auto()  # begins with a sign or ends in a bar, so it cannot be a bare factor
    PRODUCT = auto()
    POWER = auto()
    ATOM = auto()


def pieces(node: Node) -> Pieces:
    match node:
        case Name():
            return [atoms.name(node.name)]
        case Number():
            return [atoms.number(node)]
        case Call():
            return _call(node)
        case Index():
            indices = ",".join(map(str, node.indices))
            suffix = _fence("[", "prefix") + f"<mn>{indices}</mn>" + _fence("]", "postfix")
            return _glue(_operand(node.base, _Level.ATOM), [suffix])
        case Vector():
            return _vector(node)
        case Negative():
            return _glue([_MINUS], _operand(node.operand, _Level.PRODUCT))
        case Sum():
            terms = [_term(term, first=not i) for i, term in enumerate(node.operands)]
            return _chain(terms, map(_infix, node.operators))
        case Product():
            return list(_product(node))
        case Power():
            return [f"<msup>{_row(_tight(node.base, _Level.ATOM))}{_row(pieces(node.exponent))}</msup>"]
        case Comparison():
            return _chain([_operand(side, _Level.SUM) for side in node.operands], map(_infix, node.operators))
        case Not():
            return _glue([_words("not", before=False)], _operand(node.operand, _Level.ATOM))
        case Logic():
            # Mixed connectives are always bracketed: words have no precedence that readers agree on.
            word = _words("if and only if" if node.operator == "iff" else node.operator)
            first, *rest = (_operand(part, _Level.NOT) for part in node.operands)
            return first + [piece for part in rest for piece in (word, *part)]


def _level(node: Node) -> _Level:
    match node:
        case Name():  # by far the commonest
            return _Level.ATOM
        case Logic():
            return _Level.LOGIC
        case Not():
            return _Level.NOT
        case Comparison():
            return _Level.COMPARISON
        case Sum():
            return _Level.SUM
        case Negative() | Call(word="at"):
            return _Level.TERM
        case Product():
            return _Level.TERM if _signed(node) else _Level.PRODUCT
        case Number() if node.imaginary or "e" in node.text.lower():
            return _Level.PRODUCT
        case Call(word) if word in (*_DERIVATIVES, "generator"):
            return _Level.PRODUCT
        case Power() | Call(word="sqrt"):
            return _Level.POWER
        case _:
            return _Level.ATOM


def _signed(node: Node) -> bool:
    return isinstance(node, Negative) or (isinstance(node, Product) and _signed(node.operands[0]))


def _operand(node: Node, least: _Level) -> Pieces:
    return pieces(node) if _level(node) >= least else _bracket(pieces(node))


def _tight(node: Node, least: _Level) -> Pieces:
    """An operand in a place where no line can break, so that its brackets may always stretch."""
    return pieces(node) if _level(node) >= least else _bracket([_row(pieces(node))])


def _term(node: Node, *, first: bool) -> Pieces:
    return _bracket(pieces(node)) if _signed(node) and not first else _operand(node, _Level.TERM)


@functools.lru_cache(maxsize=8192)  # the same terms come back in claim after claim
def _product(node: Product) -> Pieces:
    """Each run of factors stands over the run of divisors that follows it: `a*b/c*d` is (ab/c) d."""
    head, sign = node.operands[0], []
    if isinstance(head, Negative) and not _signed(head.operand):
        head, sign = head.operand, [_MINUS]
    runs: list[tuple[list[Node], list[Node]]] = [([head], [])]
    for operator, operand in zip(node.operators, node.operands[1:], strict=True):
        if operator == "/":
            runs[-1][1].append(operand)
        elif runs[-1][1]:
            runs.append(([operand], []))
        else:
            runs[-1][0].append(operand)
    parts = [[_fraction(_stacked(top), _stacked(below))] if below else _factors(top) for top, below in runs]
    joins = [_DOT if below or _needs_dot_before(top[0]) else _BESIDE for top, below in runs[1:]]
    return _glue(sign, _chain(parts, joins))


def _stacked(factors: Sequence[Node]) -> str:
    return _row(pieces(factors[0]) if len(factors) == 1 else _factors(factors))


def _factors(factors: Sequence[Node]) -> Pieces:
    parts = [_operand(factors[0], _Level.PRODUCT)]
    joins = []
    for left, right in pairwise(factors):
        # a*(u*v) keeps its brackets, since the dot product is not associative.
        grouped = isinstance(right, Product) and right.operators[-1] == "*"
        parts.append(_operand(right, _Level.POWER if grouped else _Level.PRODUCT))
        dotted = _needs_dot_after(left) or (_needs_dot_before(right) and not grouped)
        joins.append(_DOT if dotted else _BESIDE)
    return _chain(parts, joins)


def _needs_dot_after(node: Node) -> bool:
    match node:
        case Name():
            return atoms.is_word(node.name)
        case Product():
            return node.operators[-1] == "*" and _needs_dot_after(node.operands[-1])
        case Number():
            return _level(node) < _Level.ATOM
        case _:
            return isinstance(node, Vector) or (
                isinstance(node, Call) and node.word in (*_DERIVATIVES, "generator")
            )


def _needs_dot_before(node: Node) -> bool:
    match node:
        case Name():
            return atoms.is_word(node.name)
        case Power() | Index():
            return _level(node.base) == _Level.ATOM and _needs_dot_before(node.base)
        case Product():  # 2 beside 1/3 would be a mixed number
            return not _signed(node)
        case Call("past" | "step", (state, _)):
            return _needs_dot_before(state)
        case Call():
            return node.word not in _UNDOTTED
        case _:
            return isinstance(node, Number | Vector)


def _call(node: Call) -> Pieces:
    if timed := name_and_time(node):
        return _glue(pieces(timed[0]), _bracket(pieces(timed[1])))
    match node.word, node.arguments:
        case "pi", ():
            return ['<mi mathvariant="normal">π</mi>']
        case "time", ():
            return ["<mi>t</mi>"]
        case "sqrt", (radicand,):
            return [f"<msqrt>{_row(pieces(radicand))}</msqrt>"]
        case "abs", (argument,):
            return _bracket([_row(pieces(argument))], "|", "|")
        case "dot", (function,):
            return _derivative(function, _D, _D + "<mi>t</mi>")
        case "past", (state, lag):
            return _glue(pieces(state), _bracket(pieces(past_time(lag))))
        case "generator", (function,):
            return _glue(["<mi>ℒ</mi>"], _operand(function, _Level.ATOM))
        case "step", (Name(state), step):
            return [atoms.name(state, _row(pieces(step)))]
        case "caputo", (state, order):
            return _glue([f"<msup><mi>D</mi>{_row(pieces(order))}</msup>"], pieces(state))
        case "partial", (state,):
            return _derivative(state, _PARTIAL, _PARTIAL + "<mi>t</mi>")
        case "laplacian" | "differential", (state,):
            return [_row([_THIN, _LAPLACIAN if node.word == "laplacian" else _D, *pieces(state)])]
        case "total_diff", (function, Name() as variable):
            return _derivative(function, _D, _D + atoms.name(variable.name))
        case "parameter_limit", (function, variable, end):
            below = _row([*pieces(variable), "<mo>→</mo>", *pieces(end)])
            return [
                f'<munder><mo movablelimits="false">lim</mo>{below}</munder>',
                *_operand(function, _Level.PRODUCT),
            ]
        case "diff", (function, Name() as variable):
            return _derivative(function, _PARTIAL, _PARTIAL + atoms.name(variable.name))
        case "diff", (function, Name() as variable, Number() as order):
            power = _row(pieces(order))
            below = f"{_PARTIAL}<msup>{atoms.name(variable.name)}{power}</msup>"
            return _derivative(function, f"<msup>{_PARTIAL}{power}</msup>", below)
        case "at", (function, *places) if places:
            # What the bar evaluates is bracketed unless it is plainly one thing.
            derivative = isinstance(function, Call) and function.word in _DERIVATIVES
            *body, last = _operand(function, _Level.PRODUCT if derivative else _Level.POWER)
            barred = f'<mrow class="at">{last}{_fence("|", "postfix")}</mrow>'
            return [*body, f"<msub>{barred}{_row(_listed(places))}</msub>"]
    style = "" if node.word in _FUNCTIONS else ' class="word"'
    return _glue([f"<mi{style}>{escape(node.word)}</mi>"], _bracket(_listed(node.arguments)))


def _derivative(function: Node, above: str, below: str) -> Pieces:
    if isinstance(function, Name):
        gap = '<mspace width="0.15em"></mspace>' if atoms.is_word(function.name) else ""
        return [_fraction(_row([above, gap, atoms.name(function.name)]), _row([below]))]
    return _glue([_fraction(_row([above]), _row([below]))], _bracket(pieces(function)))


def _vector(node: Vector) -> Pieces:
    rows = [entry.entries for entry in node.entries if isinstance(entry, Vector)]
    if not rows or len(rows) < len(node.entries):
        return _bracket(_listed(node.entries))
    cells = ("".join(f"<mtd>{_row(pieces(entry))}</mtd>" for entry in row) for row in rows)
    table = "".join(f"<mtr>{row}</mtr>" for row in cells)
    return _bracket([f'<mtable displaystyle="true">{table}</mtable>'], "[", "]")


def _listed(nodes: Sequence[Node]) -> Pieces:
    parts = [pieces(node) for node in nodes]
    return [piece for part in parts[:-1] for piece in _glue(part, [_COMMA])] + (parts[-1] if parts else [])


def _chain(parts: Sequence[Pieces], operators: Iterable[str]) -> Pieces:
    """The parts with an operator between each two. A line may break before an operator."""
    chained = list(parts[0])
    for operator, part in zip(operators, parts[1:], strict=True):
        chained += _glue([operator], part)
    return ["".join(chained)] if _short(chained) else chained


def _bracket(inner: Pieces, left: str = "(", right: str = ")") -> Pieces:
    body = "".join(inner)
    tall = "<mfrac" in body or "<mtable" in body
    if len(inner) == 1 or _short(inner):
        shape = {"(": " round", "[": " square"}.get(left, "")
        style = f' class="tall{shape}"' if tall else ""
        return [f"<mrow{style}>{_fence(left, 'prefix')}{body}{_fence(right, 'postfix')}</mrow>"]
    # A bracket stretches only over its own piece, so a pair that may be parted is given its size.
    size = f'class="parted" {_FIXED}' if tall else _FIXED
    return _glue(_glue([_fence(left, "prefix", size)], inner), [_fence(right, "postfix", size)])


def _short(parts: Pieces) -> bool:
    return len(parts) <= _PIECE and sum(map(_width, parts)) <= _PIECE


@functools.lru_cache(maxsize=8192)
def _width(piece: str) -> int:
    return len(_INVISIBLE.sub("", piece))


def _glue(left: Pieces, right: Pieces) -> Pieces:
    return [*left[:-1], left[-1] + right[0], *right[1:]] if left and right else left + right


def _row(parts: Pieces) -> str:
    return f"<mrow>{''.join(parts)}</mrow>"


def _fraction(above: str, below: str) -> str:
    return f"<mfrac>{above}{below}</mfrac>"


def _fence(sign: str, form: str, size: str = _FIXED) -> str:
    return f'<mo form="{form}" {size} lspace="0" rspace="0">{sign}</mo>'


def _infix(operator: str) -> str:
    return f'<mo form="infix">{_SIGNS.get(operator) or escape(operator)}</mo>'


def _words(text: str, *, before: bool = True) -> str:
    gap = '<mspace width="0.5em"></mspace>'
    return f'{gap if before else ""}<mtext class="logic">{escape(text)}</mtext>{gap}'
