"""What a system of another kind has besides its right sides: an order, diffusion, a length or noise."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from symcheck.importers.latex_definitions import is_near
from symcheck.importers.latex_grammar import LatexContext, parse
from symcheck.importers.latex_kinds import not_caputo
from symcheck.importers.latex_layout import Block, Statement
from symcheck.importers.latex_terms import (
    DT,
    MARK,
    NONLINEAR,
    by_marks,
    with_differentials,
    with_laplacians,
    without_index,
    without_space,
)
from symcheck.importers.latex_tokens import LatexToken, Unreadable, spaced, spelt
from symcheck.importers.simulator_formulas import ZERO
from symcheck.importers.source import KIND_NAMES, Imported, two_kinds
from symcheck.language.syntax import Call, Name, Node, Number, walk
from symcheck.language.trees import written_out
from symcheck.paper import Kind

_AROUND = 500  # characters on each side of a system in which the words are about it
_OPERATORS = {
    r"Atangana|\bABC\b": "an Atangana-Baleanu",
    "Fabrizio": "a Caputo-Fabrizio",
    r"[Cc]onformable|Hilfer|Hadamard|Katugampola|[Ff]ractal|[Vv]ariable.order": "another fractional",
}
_PLAIN_CAPUTO = re.compile(r"Caputo(?!\W{1,4}(and )?(Fabrizio|Hadamard|Katugampola))")
_NO_FLUX = re.compile(r"Neumann|(no|zero)\W{1,3}flux|reflecting", re.IGNORECASE)
_OTHER_ENDS = re.compile(r"Dirichlet|Robin|periodic boundary|(non|in)-?homogeneous Neumann", re.IGNORECASE)
_INTERVAL = re.compile(
    r"(?:x \\in (?:Omega = )?|Omega = )[(\[] 0 , (?P<a>[^,]+)[)\]] |0 (?:<|\\leq?) x (?:<|\\leq?) (?P<b>.+)"
)


def kind_of(block: Block) -> Kind:
    """As its left sides say. A state that does not diffuse may have an ordinary derivative."""
    kinds = list(dict.fromkeys(equation.kind for equation in block.equations))
    if {*kinds} == {Kind.ODE, Kind.DIFFUSION}:
        kinds = [Kind.DIFFUSION]
    if kinds == [Kind.DIFFUSION] and any(
        re.search(r"(t-\w+,\w|\w,t-\w+)\)", spelt(e.statement.tokens)) for e in block.equations
    ):
        kinds.append(Kind.DELAY)
    if Kind.ODE in kinds and kinds[1:]:
        other = KIND_NAMES[next(kind for kind in kinds if kind is not Kind.ODE)]
        raise Unreadable(f"some equations here are ordinary, and others {other}; use one kind", block.at)
    if kinds[1:]:
        raise Unreadable(two_kinds(*kinds[:2]), block.at)
    marks = list(dict.fromkeys(equation.mark for equation in block.equations))
    if marks[1:] and kinds == [Kind.FRACTIONAL]:
        message = f"the states have different orders, {marks[0]} and {marks[1]}; only one for all is read"
        raise Unreadable(message, block.at)
    if marks[1:]:
        raise Unreadable("the equations count their steps in different ways; use one index", block.at)
    return kinds[0]


def plain(block: Block, statements: Sequence[Statement], kind: Kind) -> tuple[Block, Sequence[Statement]]:
    """A copy of both in which each state is its bare name, as in an ODE."""
    index, states = "t" if kind is Kind.NOISE else block.equations[0].mark, block.states
    strip: Callable[[Sequence[LatexToken]], list[LatexToken]]
    if kind is Kind.DIFFUSION:
        strip = without_space
    elif kind is Kind.NOISE or (kind is Kind.MAP and index):
        strip = partial(without_index, index=index)
    else:
        return block, statements
    copies = {id(statement): replace(statement, tokens=strip(statement.tokens)) for statement in statements}
    equations = []
    for equation in block.equations:
        copy = copies[id(equation.statement)]
        cut = len(copy.sides()[0]) + 1
        right, moved = copy.tokens[cut:], strip(equation.moved)
        if kind is Kind.MAP:
            _check_steps(right, index, states)
        elif kind is Kind.NOISE:
            right = with_differentials(right, states)
        else:
            right, moved = with_laplacians(right, states), with_laplacians(moved, states)
        copy.tokens[cut:] = right
        equations.append(replace(equation, statement=copy, moved=tuple(moved)))
    others = [copies[id(other)] for other in block.others]
    return replace(block, equations=equations, others=others), list(copies.values())


def _check_steps(tokens: Sequence[LatexToken], index: str, states: Sequence[str]) -> None:
    for k, token in enumerate(tokens):
        step = spelt(tokens[k : k + 2]) if spelt(tokens[k - 1 : k]) in ("{", "(", "[", ",") else ""
        if token.lag or step == index + "-":
            message = "this discrete model looks back over a step; make each earlier value a state"
        elif step == index + "+":
            message = "a next value stands on the right side of this discrete model; solve for each"
        elif token.text == index and index not in states:
            message = f"the step {index} appears on the right; only autonomous systems are read"
        else:
            continue
        raise Unreadable(message, token.at)
    for token in tokens:
        if token.text in states and not token.timed:
            message = f"{token.text} has no index here, so it may be a constant; add the index, or rename it"
            raise Unreadable(message, token.at)


class Extras:
    """Completes a model whose right sides still hold marks."""

    def __init__(self, block: Block, statements: Sequence[Statement], text: str, title: str) -> None:
        self.block, self.statements, self.text, self.title = block, statements, text, title
        self.around = text[max(block.at - _AROUND, 0) : block.end + _AROUND]

    def completed(self, model: Imported) -> Imported:
        by_kind = {
            Kind.FRACTIONAL: self._fractional,
            Kind.DIFFUSION: self._diffusion,
            Kind.NOISE: self._noise,
        }
        return by_kind[model.kind](model) if model.kind in by_kind else model

    def _fractional(self, model: Imported) -> Imported:
        order, at = self.block.equations[0].mark, self.block.at
        is_marked = bool(re.match(r"[^D=]*[Cc][^D=]*D", spelt(self.block.equations[0].statement.tokens)))
        # Most papers name several operators, so the nearest words that name any decide.
        for words in (self.title, *[self.around, self.text] * (not is_marked)):
            named = [name for cue, name in _OPERATORS.items() if re.search(cue, words)]
            if _PLAIN_CAPUTO.search(words) and not (named and words is not self.text):
                break
            if named := named or ["a Riemann-Liouville"] * ("Liouville" in words):
                raise Unreadable("by the text, " + not_caputo(named[0]), at)
        name = re.escape(order)
        for statement in self.statements:
            text = spelt(statement.tokens)
            above = re.match(rf"[01](<|\\leq?){name}(<|\\leq?)2$|{name}\\in[(\[][01],2[)\]]$", text)
            if above and is_near(statement, self.block):
                raise Unreadable("this order may exceed 1; only orders up to 1 are read", statement.at)
        if order in model.equations or order in model.definitions:
            raise Unreadable(f"the order {order} varies; only a constant one is read", at)
        remarks = (*model.remarks, *["The derivative is read as Caputo's."] * (not is_marked))
        return replace(model, order=Number(order) if order[0].isdigit() else Name(order), remarks=remarks)

    def _parts(self, model: Imported, cause: str) -> list[dict[str, Node]]:
        found = []
        for equation, side in zip(self.block.equations, model.equations.values(), strict=True):
            if (parts := by_marks(side)) is None:
                raise Unreadable(cause, equation.statement.at)
            found.append(parts)
        return found

    def _noise(self, model: Imported) -> Imported:
        cause = "each term of a stochastic equation needs just one factor dt, dW or dB"
        rows = self._parts(model, cause)
        for equation, row in zip(self.block.equations, rows, strict=True):
            if "" in row:
                raise Unreadable(cause, equation.statement.at)
        drift = {state: row.get(DT, ZERO) for state, row in zip(model.equations, rows, strict=True)}
        processes = list(dict.fromkeys(mark for row in rows for mark in row if mark != DT))
        if not processes:
            return replace(model, kind=Kind.ODE, equations=drift)
        if "Stratonovich" in self.around and not re.search(r"\bIt(\\|\{|[oô]\b)", self.around):
            raise Unreadable(
                "by the text, this is a Stratonovich equation; write it in Itô's form", self.block.at
            )
        if processes[1:] and re.search(r"(?<!not )(?<!non-)\bcorrelat", self.around):
            message = "by the text, the noises may be correlated; write them by independent processes"
            raise Unreadable(message, self.block.at)
        noise = tuple(tuple(row.get(mark, ZERO) for mark in processes) for row in rows)
        remark = "The equations are read as Itô's" + ", with independent processes" * bool(processes[1:])
        return replace(model, equations=drift, noise=noise, remarks=(*model.remarks, remark + "."))

    def _diffusion(self, model: Imported) -> Imported:
        rows, states, at = self._parts(model, NONLINEAR), list(model.equations), self.block.at
        axes = sorted({mark[1:].partition(MARK)[2] for row in rows for mark in row if mark})
        for name in _names(*model.equations.values(), *model.definitions.values()):
            if name in ("x", *axes) and name not in states:
                raise Unreadable(f"the place {name} appears on the right; only uniform media are read", at)
        own = _names(*model.equations.values()) - {*states, *model.definitions}
        for statement in (s for s in self.statements if is_near(s, self.block)):
            if varying := own.intersection(re.findall(r"(\w+) \( x (?:, t )?\) ", spaced(statement.tokens))):
                raise Unreadable(f"{min(varying)} varies in space; only uniform media are read", statement.at)
        if not axes:
            remark = "No term diffuses, so the equations are read as ordinary ones."
            return replace(model, kind=Kind.ODE, remarks=(*model.remarks, remark))
        D, *others = (
            tuple(tuple(row.get(MARK + u + (x and MARK + x), ZERO) for u in states) for row in rows)
            for x in axes
        )
        if any(other != D for other in others):
            raise Unreadable("the diffusion differs between directions, or is written in two ways", at)
        if not _names(*(written_out(d, model.definitions) for row in D for d in row)).isdisjoint(states):
            raise Unreadable(NONLINEAR, at)
        length = None if others else self._length(model)
        remark = (
            "Space is read as an interval with no flux at its ends."
            if length
            else "Space is read as unbounded, without boundary conditions. "
            "For an interval with no flux at its ends, add its length beside diffusion, as in length: L."
        )
        reactions = {state: row.get("", ZERO) for state, row in zip(states, rows, strict=True)}
        return replace(
            model, equations=reactions, diffusion=D, length=length, remarks=(*model.remarks, remark)
        )

    def _length(self, model: Imported) -> Node | None:
        near = [statement for statement in self.statements if is_near(statement, self.block)]
        slopes = (
            spelt(s.tokens)
            for s in near
            if re.match(r"\w+_x |[^=]*\\partial (_ )?(x|n|nu) ", spaced(s.tokens))
        )
        is_level = [bool(re.fullmatch(r"[^-+]*=0", slope)) for slope in slopes]
        is_fixed = any(
            re.match(r"\w+(?<!_x)\((0,t|t,0|[^,()]+,t)\)=", spelt(s.tokens)) for s in self.block.others
        )
        if is_fixed or _OTHER_ENDS.search(self.around) or not all(is_level):
            return None
        if not (is_level or _NO_FLUX.search(self.around)):
            return None
        ends = set()
        for statement in near:
            if found := _INTERVAL.fullmatch(text := spaced(statement.tokens)):
                start, end = (text.count(" ", 0, k) for k in found.span("a" if found["a"] else "b"))
                try:
                    ends.add(parse(statement.tokens[start:end], LatexContext(), statement.at))
                except Unreadable:
                    return None
        own = _names(*model.equations.values(), *model.definitions.values())
        if len(ends) != 1 or _names(*ends) & {*model.equations, *model.definitions, *own & {"pi"}}:
            return None
        circle: Mapping[str, Node] = {"pi": Call("pi")}
        return written_out(ends.pop(), circle)


def _names(*nodes: Node) -> set[str]:
    return {part.name for node in nodes for part in walk(node) if isinstance(part, Name)}
