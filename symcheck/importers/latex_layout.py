"""Cuts formulas into statements, and gathers the differential equations among them into systems."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from symcheck.importers.latex_grammar import DISCRETE, SPATIAL
from symcheck.importers.latex_kinds import OtherKind, left_side, spreads, with_arrows_as_equals, with_lags
from symcheck.importers.latex_names import BREAK, CLOSE, GAP, OPEN, cleaned
from symcheck.importers.latex_tokens import Formula, LatexToken, Unreadable, spaced, spelt
from symcheck.importers.latex_vectors import unstacked
from symcheck.language.tokens import shorten
from symcheck.paper import Kind

UNSOLVED = "the left side is not the derivative of one state; solve for each derivative"
_GLUED = r"words stand in the formula; write a name as \mathrm{Name}, or \quad before a remark"
INEQUALITIES = {"<", ">", *("\\" + w for w in ("le", "leq", "leqslant", "ge", "geq", "geqslant", "lt", "gt"))}
_RELATIONS = {"=", r"\in", r"\ne", r"\neq", r"\approx", *INEQUALITIES}
_JOINING = {"+", "-", "*", "/", r"\cdot", *_RELATIONS}
_PLAIN = {r"\frac", r"\sqrt", r"\cdot", r"\forall", r"\lim", r"\ln", r"\log", r"\exp", *_RELATIONS}
_OPENERS, _CLOSERS = ("(", "[", "{", r"\{"), (")", "]", "}", r"\}")
_LABEL = re.compile(r"(?:[-.]|\\dots)*\(([A-Z]?\.?\d+[.\d]*[a-z]?)\)\.?")
_CONNECTIVE = re.compile(r"\b(and|where|with|for|subject to|then|therefore)\b", re.IGNORECASE)

# These match a left side with a space after each token; the derivatives, one without its braces.
_NAME = r"(?P<state>[A-Za-z]\w*) "
_OF = r"(?:\( (?P<of>\w+) \) )?"
_BY = r"(?P<time>(?:t|tau|T|s)(?:\d|bar|hat|tilde|star)?) "
_DERIVATIVES = [
    re.compile(rf"(?:(?P<scale>[A-Za-z]\w*) (?:\\cdot )?)??{form}")
    for form in (
        rf"\\frac d {_NAME}{_OF}d {_BY}(?:\( t \) )?",
        rf"\\frac d d {_BY}{_NAME}{_OF}",
        rf"\\frac d d {_BY}[(\[] {_NAME}{_OF}[)\]] ",
        rf"d {_NAME}{_OF}/ d {_BY}",
        rf"\\dot {_NAME}{_OF}",
        rf"{_NAME}' {_OF}",
        rf"{_NAME}\( (?P<of>t) \) ' ",
    )
]
_OTHER_KINDS = [
    (re.compile(pattern), cause)
    for pattern, cause in (
        (
            r"^[^=]*(\\ddot |' ' |\\frac \{ d \^ (\{ )?[2-9] ).*= ",
            "this equation is of higher order; write it as a first-order system, with v = x'",
        ),
        (
            r"^(\{ \} )?([_^] (\{ [^=]*?\} |\S+ ))*(\\frac \{ d|D(_\w+|\d|cal\w*)?) (_ \{ [^=]*?\} )?\^ "
            r"(?![2-9]|\{ [2-9])[^=]*[A-Za-z][^=]*= ",
            r"a fractional-order model is read only in the form D^\alpha x = ..., with a name for the order",
        ),
        (
            r"^d \w+ (\( t \) )?= .*\bd ([WB](\d+|_\w+)?) ",
            "a stochastic model is read only in the form dx = ... dt + ... dW",
        ),
        (r"^[^=]*\\partial (t \}|_ t) .*= |^\w+_t [^=]*= .*(Delta|\\nabla|_xx)", SPATIAL),
        (r"^\w+ (_ \{|\() [ntk] \+ 1 [})] = ", DISCRETE),
        (
            r"^[^=]*(\\dot |\{ d (t|tau) \} |/ d t |^\w+ ' |^D_t \w)[^=]*= ",
            UNSOLVED,
        ),
    )
]


@dataclass
class Statement:
    tokens: list[LatexToken]
    glued: bool = False  # words follow with nothing to set them apart
    followed_by: str = ""  # the first characters of the text after the formula
    sentence: str = ""

    @property
    def at(self) -> int:
        return self.tokens[0].at

    def sides(self) -> list[list[LatexToken]]:
        parts: list[list[LatexToken]] = [[]]
        for token in self.tokens:
            if token.text == "=":
                parts.append([])
            else:
                parts[-1].append(token)
        return parts


@dataclass(frozen=True)
class Equation:
    state: LatexToken
    time: str  # nothing for a bare dot or prime
    scale: LatexToken | None  # the epsilon of a fast variable
    statement: Statement
    kind: Kind = Kind.ODE  # as the left side says, which shows no delay
    mark: str = ""  # the index of a map, or an order
    moved: tuple[LatexToken, ...] = ()  # terms that stand beside the derivative


@dataclass
class Block:
    """Equations that stand together."""

    at: int
    end: int
    equations: list[Equation] = field(default_factory=list)
    others: list[Statement] = field(default_factory=list)
    faults: list[Unreadable] = field(default_factory=list)
    foreign: list[Unreadable] = field(default_factory=list)  # equations of a kind that is not read
    label: str = ""
    span: tuple[int, int] = (0, 0)
    displayed: bool = False
    lead: str = ""
    in_parts: bool = False  # words stand between its equations

    def absorb(self, other: Block) -> None:
        self.equations += other.equations
        self.others += other.others
        self.faults += other.faults
        self.foreign += other.foreign
        self.end, self.label = other.end, self.label or other.label
        self.span = (self.span[0], other.span[1])

    @property
    def states(self) -> list[str]:
        return [equation.state.text for equation in self.equations]

    def uses(self, names: Collection[str]) -> bool:
        return any(
            token.text in names or (e.kind is not Kind.ODE and token.text.rpartition("_")[0] in names)
            for e in self.equations
            for token in e.statement.tokens
        )

    @property
    def kinds(self) -> frozenset[Kind | None]:
        """Those other than ODEs of which it shows signs. None stands for a form that is not read."""
        found: set[Kind | None] = {equation.kind for equation in self.equations}
        found |= {Kind.DELAY for e in self.equations for token in e.statement.tokens if token.lag}
        found |= {None for fault in self.foreign if isinstance(fault, OtherKind)}
        return frozenset(found - {Kind.ODE})

    @property
    def size(self) -> int:
        return len(self.equations) + len(self.foreign)


def survey(formulas: Sequence[Formula]) -> tuple[list[Block], list[Statement]]:
    """The blocks of differential equations, and every statement of the document."""
    blocks: list[Block] = []
    everything: list[Statement] = []
    adjacent = False
    for formula in (formula for formula in formulas if formula.tokens):
        block = Block(formula.tokens[0].at, formula.tokens[-1].at)
        block.span, block.displayed, block.lead = formula.span, formula.displayed, formula.lead
        try:
            tokens = cleaned(formula.tokens)
            if formula.displayed or not formula.lead.strip():
                tokens = with_arrows_as_equals(tokens, formula.lead)
            found = _statements(unstacked(tokens))
        except Unreadable as fault:
            found = []
            if re.search(r"(\\dot|\{dt\}|').*=", spelt(formula.tokens)):
                block.foreign += [fault, fault]
        if found:
            found[-1].followed_by = formula.followed_by
        for statement in found:
            statement.sentence, statement.tokens = formula.sentence, with_lags(statement.tokens)
        everything += found
        _sort(found, block)
        adjacent = adjacent and formula.attached
        if adjacent and found and not block.size and found[0].tokens[0].text in ("+", "-", r"\cdot"):
            message = "this may continue the equation before it; put both in one display"
            blocks[-1].faults.append(Unreadable(message, block.at))
        if not block.size:
            continue
        if adjacent and _one_system(blocks[-1], block):
            blocks[-1].absorb(block)
        else:
            blocks.append(block)
        adjacent = True
    return [block for block in blocks if not _is_at_rest(block)], everything


def _is_at_rest(block: Block) -> bool:
    """Whether it only sets derivatives to zero, to find an equilibrium."""
    sides = [spelt(equation.statement.sides()[1]) for equation in block.equations]
    zero = all(re.match(r"0($|\\(Long|Left|Right|iff|implies))", side) for side in sides)
    return zero and len(sides) > 1 and not block.foreign


def _one_system(first: Block, second: Block) -> bool:
    coupled = first.uses(second.states) or second.uses(first.states)
    return (coupled or 1 in (first.size, second.size)) and {*first.states}.isdisjoint(second.states)


def _statements(tokens: Sequence[LatexToken]) -> list[Statement]:
    found: list[Statement] = []
    current: list[LatexToken] = []
    depth, parted = 0, False

    def finish(*, glued: bool = False) -> None:
        nonlocal depth
        if current:
            found.append(
                Statement(current[: -1 if spelt(current[-1:]) == "." else None] or current[:], glued)
            )
        current.clear()
        depth = 0

    for i, token in enumerate(tokens):
        text, last, after = token.text, spelt(current[-1:]), tokens[i + 1 : i + 2]
        if text in (GAP, BREAK):
            parted = True
            continue
        if text == "{" and spelt(tokens[i : i + 2]) == "{}" and spelt(tokens[i + 2 : i + 3]) != "^":
            continue
        if text == "}" and i and tokens[i - 1].text == "{" and last != "{":
            continue
        if current and not _is_label(current) and _is_leader(tokens, i):
            finish()
        elif text == OPEN and (token.spelling.endswith("matrix") or last in ("=", "+", "-")):
            pass
        elif text in (OPEN, CLOSE) or (text == r"\{" and not current and not _closed_soon(tokens, i)):
            if text != CLOSE or not token.spelling.endswith("matrix"):
                current[-1:] = [] if last == r"\{" else current[-1:]
                finish()
            continue
        elif text == r"\}" and not current:
            continue
        elif token.kind == "prose":
            aside = parted or _LABEL.fullmatch(text.replace(" ", "")) or _CONNECTIVE.search(text)
            finish(glued=not aside)
            found.append(Statement([token]))
            continue
        elif text in (",", ";") and depth <= 0:
            if not (text == "," and last[-1:].isdigit() and _digit_next(current[-1], after)):
                finish()
                continue
        elif depth <= 0 and _JOINING.isdisjoint((last, text)) and (parted or _starts_statement(tokens, i)):
            finish()
        depth += (text in _OPENERS) - (text in _CLOSERS)
        current.append(token)
        parted = False
    finish()
    return found


def _digit_next(last: LatexToken, after: Sequence[LatexToken]) -> bool:
    return last.kind != "name" and spelt(after).isdigit() and not after[0].space


def _is_label(tokens: Sequence[LatexToken]) -> bool:
    return len(tokens) < 200 and all(token.text in ("-", ".", r"\dots") for token in tokens)


def _is_leader(tokens: Sequence[LatexToken], i: int) -> bool:
    """Whether dots or dashes lead from here to an equation's number."""
    return tokens[i].text in ("-", ".", r"\dots") and bool(
        re.match(r"(?:(?:[-.]{3}|\\dots)[-.]*)+\(\d[.\d]*[a-z]?\)", spelt(tokens[i : i + 24]))
    )


def _closed_soon(tokens: Sequence[LatexToken], i: int) -> bool:
    return next((t.text for t in tokens[i : i + 200] if t.text in (r"\}", "=", OPEN)), "") == r"\}"


def _starts_statement(tokens: Sequence[LatexToken], i: int) -> bool:
    """A pasted system may have nothing but line ends between its equations."""
    texts = [token.text for token in tokens[i : i + 24]]
    if tokens[i].space != "\n" or "=" not in texts:
        return False
    left = tokens[i : i + texts.index("=")]
    if any(token.space == "\n" for token in left[1:]):
        return False
    try:
        is_rate = _derivative(left) or left_side(tokens[i : i + 400])
    except OtherKind:
        return True
    return bool(is_rate or re.fullmatch(r"\w+ (\( [t0] \) )?", spaced(left)))


def _derivative(left: Sequence[LatexToken]) -> re.Match[str] | None:
    text = spaced([token for token in left if token.text not in ("{", "}")])
    return next((found for form in _DERIVATIVES if (found := form.fullmatch(text))), None)


def unread_rate(statement: Statement) -> str:
    """The name whose derivative the left side seems to be, in a notation that is not read."""
    left, *right = statement.sides()
    if not right or _derivative(left):
        return ""
    if len(left) == 1 and left[0].text.endswith("_t"):
        return left[0].text.removesuffix("_t")
    names = [t.text for t in left if t.kind == "name" and t.text not in ("d", "t", "tau")]
    operators = [name for name in names[:-1] if name in ("D", "D_t", "d_t", "delta", "Delta")]
    names = [name for name in names if name not in operators]
    commands = {t.text for t in left if re.fullmatch(r"\\[A-Za-z]+", t.text)} - _PLAIN
    marked = operators or commands or re.search(r"\bd (\} \{ )?t ", spaced(left))
    return names[0] if marked and len(names) == 1 else ""


def _sort(statements: Sequence[Statement], block: Block) -> None:
    spatial = any(spreads(statement.tokens) for statement in statements)
    for statement, after in zip(statements, [*statements[1:], None], strict=False):
        tokens, (left, *right) = statement.tokens, statement.sides()
        try:
            other = left_side(tokens, spatial=spatial)
        except OtherKind as fault:
            block.foreign.append(fault)
            continue
        texts = {token.text for token in tokens}
        found = _derivative(left) if right else None
        if found and found["of"] in (None, found.groupdict().get("time") or "t", "tau"):
            named = {token.text: token for token in left}
            time = found.groupdict().get("time") or found["of"] or ""
            block.equations.append(
                Equation(named[found["state"]], time, named.get(found["scale"]), statement)
            )
            block.faults += [Unreadable(_GLUED, tokens[-1].at)] * statement.glued
        elif other:
            block.equations.append(
                Equation(other.state, "", None, statement, other.kind, other.mark, other.moved)
            )
            is_placed = other.kind is Kind.DIFFUSION and after and after.tokens[0].text in (" in ", " on ")
            block.faults += [Unreadable(_GLUED, tokens[-1].at)] * (statement.glued and not is_placed)
        elif cause := next((why for form, why in _OTHER_KINDS if form.search(spaced(tokens[:400]))), None):
            is_ordinary = cause in (UNSOLVED, _OTHER_KINDS[0][1])
            block.foreign.append((Unreadable if is_ordinary else OtherKind)(cause, statement.at))
        elif label := _LABEL.fullmatch(spelt(tokens).replace(" ", "")):
            block.label = block.label or label[1]
        elif tokens[0].kind == "prose":
            if re.search(r"\b(if|when|otherwise|else)\b", tokens[0].text):
                block.faults.append(
                    Unreadable("a system that holds only in some cases is not read", statement.at)
                )
        elif texts & _RELATIONS:
            block.others.append(statement)
            side = next(i for i, token in enumerate(tokens) if token.text in _RELATIONS)
            if tokens[side].text != "=" and _derivative(tokens[:side]):
                block.faults.append(Unreadable("this is an inequality, not an equation", statement.at))
        elif block.equations and not (
            _is_label(tokens) or _in_list(statement, statements) or _is_range(tokens, block)
        ):
            message = (
                f"'{shorten(spelt(tokens))}' belongs to no equation; begin a continued line with its sign"
            )
            block.faults.append(Unreadable(message, statement.at))


def _is_range(tokens: Sequence[LatexToken], block: Block) -> bool:
    """Whether it is the 1 of `n = 0, 1, ...` in a map, or the domain of a spatial model."""
    text = spelt(tokens)
    if Kind.MAP in block.kinds:
        return bool(block.others and re.fullmatch(r"(\d|\.|,|\\dots)+", text))
    return Kind.DIFFUSION in block.kinds and bool(re.match(r"(\\partial)?Omega|\\mathbb|[(\[]0,", text))


def _in_list(statement: Statement, statements: Sequence[Statement]) -> bool:
    """Whether it is the a of `a, b > 0`."""
    for other in statements[statements.index(statement) :]:
        if len(other.tokens) > 1:
            return other is not statement and other.tokens[1].text in INEQUALITIES
    return False
