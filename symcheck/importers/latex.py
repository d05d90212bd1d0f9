"""Reads the systems of equations in a LaTeX manuscript, or in a pasted piece of one."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import inf
from pathlib import Path

from symcheck.claimfile.text import read_text
from symcheck.errors import BadInput, Mistake
from symcheck.importers.delays import with_delays
from symcheck.importers.latex_choice import CLOSE_CALL, weights
from symcheck.importers.latex_definitions import definitions as defined
from symcheck.importers.latex_definitions import is_near, with_functions
from symcheck.importers.latex_extras import Extras, kind_of, plain
from symcheck.importers.latex_grammar import Applied, LatexContext, parse, product
from symcheck.importers.latex_inputs import assemble, in_folder
from symcheck.importers.latex_layout import INEQUALITIES, Block, Equation, Statement, survey, unread_rate
from symcheck.importers.latex_parts import joined
from symcheck.importers.latex_tokens import LatexToken, Unreadable, expand, formulas, spelt, title, tokenize
from symcheck.importers.latex_values import agreed, assignments
from symcheck.importers.simulator_formulas import total
from symcheck.importers.source import Imported, Manuscript, Source
from symcheck.language.syntax import Call, Name, Negative, Node, Number, walk
from symcheck.language.trees import written_out
from symcheck.paper import Domain, Kind

_USUAL_FUNCTIONS = re.compile(r"(f|g|F|G|phi|psi|Phi|Psi)(\d+|_\w+)?")


class _Rate(Unreadable):
    """A calculation about an earlier system, which cannot be the main model."""


def read(path: Path | str) -> Source:
    """With the files that it includes from its own folder."""
    path = Path(path)
    manuscript, missed = assemble(read_text(path), path.name, in_folder(path.parent), path.parent)
    return from_manuscript(manuscript, path.parent, missed)


def reads(text: str, path: Path = Path("<text>")) -> Source:
    """From the text alone: no file is opened."""
    return from_manuscript(Manuscript(text, ((0, path.name, 1),)), path.parent)


def from_manuscript(manuscript: Manuscript, folder: Path, missed: Sequence[Mistake] = ()) -> Source:
    """The main model comes first. If that cannot be read, no other takes its place."""
    document = _Document(manuscript, folder)
    try:
        tokens = expand(tokenize(manuscript.text))
        models, faults = document.systems(tokens)
    except Unreadable as fault:
        raise BadInput([document.mistake(fault), *missed]) from None
    mistakes = sorted({*map(document.mistake, faults), *missed})
    return Source(tuple(models), title(tokens), tuple(map(str, mistakes)), manuscript)


class _Document:
    def __init__(self, manuscript: Manuscript, folder: Path) -> None:
        self.manuscript, self.folder = manuscript, folder

    def line(self, at: int) -> str:
        return self.lines(at, at)

    def lines(self, start: int, end: int) -> str:
        (file, first), (other, last) = self.manuscript.place(start), self.manuscript.place(end)
        text = f"line {first}" if first >= last or file != other else f"lines {first} to {last}"
        return text if file == self.manuscript.pieces[0][1] else f"{text} of {file}"

    def mistake(self, fault: Unreadable) -> Mistake:
        file, line = self.manuscript.place(fault.at)
        column = fault.at - self.manuscript.text.rfind("\n", 0, fault.at)
        return Mistake(self.folder / file, line, column, fault.message)

    def systems(self, tokens: Sequence[LatexToken]) -> tuple[list[Imported], list[Unreadable]]:
        blocks, statements = survey(formulas(tokens))
        self.statements, self.assignments = statements, assignments(statements)
        self.title = title(tokens)
        blocks = joined(blocks, statements)
        if not blocks:
            message = (
                r"no differential equation was found; write one as \frac{dx}{dt} = ..., \dot x = or x' ="
            )
            raise Unreadable(message, 0)
        weight = weights(blocks, tokens)
        best = max((w for w, block in zip(weight, blocks, strict=True) if block.size > 1), default=-inf)
        steps = [k for k, block in enumerate(blocks) if block.size == 1 and weight[k] <= best]
        outcomes = self.outcomes(blocks, set(steps))
        rates = {k for k, outcome in outcomes.items() if isinstance(outcome, _Rate)}
        refused = {k for k, outcome in outcomes.items() if isinstance(outcome, Unreadable)}
        ranked = sorted(outcomes, key=lambda k: (k not in rates, weight[k], k in refused, k), reverse=True)
        outcomes = _with_neighbours(outcomes, blocks)
        main = outcomes[ranked[0]]
        if isinstance(main, Unreadable):
            if any(isinstance(other, Imported) for other in outcomes.values()):
                advice = "(this seems to be the main model; to read another system, paste it alone)"
                raise Unreadable(f"{main.message} {advice}", main.at)
            raise main
        models = [m for m in outcomes.values() if isinstance(m, Imported)]
        others = {m.name: m for m in models if m.name != main.name}
        rivals = [
            blocks[k].at
            for k in ranked
            if weight[k] > weight[ranked[0]] - CLOSE_CALL and outcomes[k] is not main
            if k not in rates
        ]
        if rivals:
            doubt = (
                f"Check that this is the main model: the text gives as much weight to {self.line(rivals[0])}."
            )
            main = replace(main, remarks=(doubt, *main.remarks))
        faults = [fault for fault in outcomes.values() if isinstance(fault, Unreadable)]
        if steps:
            more = f", as are {len(steps) - 1} more" * (len(steps) > 1)
            message = f"an equation on its own is taken for a step in an argument{more}"
            faults.append(Unreadable(f"{message}; if it is a model, paste it alone", blocks[steps[0]].at))
        return [main, *others.values()], faults

    def outcomes(self, blocks: Sequence[Block], steps: set[int]) -> dict[int, Imported | Unreadable]:
        """Each block's model, or why it has none. A system printed twice is one model."""
        found: dict[int, Imported | Unreadable] = {}
        models: list[Imported] = []
        for k, block in enumerate(blocks):
            if k in steps:
                continue
            try:
                model = self.model(block)
                self.check_complete(model, block, models, blocks[max(k - 1, 0) : k + 2])
            except Unreadable as fault:
                found[k] = fault
                continue
            while any(model.name == other.name for other in models):
                model = replace(model, name=model.name + "b")
            found[k] = next((other for other in models if _form(other) == _form(model)), model)
            models += [model] * (found[k] is model)
        return found

    def check_complete(
        self, model: Imported, block: Block, earlier: Sequence[Imported], around: Sequence[Block]
    ) -> None:
        """A state whose equation is missing must not pass for a parameter."""
        states = set(model.equations)
        for other in earlier:
            if len(other.equations) > 1 and {*other.equations} <= {*model.parameters}:
                message = f"this is a rate along the system at {other.origin}, not a system of its own"
                raise _Rate(message, block.at)
        for statement in self.statements:
            if is_near(statement, block) and (name := unread_rate(statement)) in model.parameters:
                message = f"the left side seems to be the derivative of {name}, in a form that is not read"
                raise Unreadable(rf"{message}; write \frac{{d{name}}}{{dt}}", statement.at)
        for name in model.parameters:
            for other in earlier:
                related = states & {*other.equations} or name.rstrip("0123456789") in states
                if name in other.equations and related:
                    message = f"{name} has no equation here, but is a state at {other.origin}"
                    raise Unreadable(f"{message}; if it is a constant, paste this system alone", block.at)
            for near in (near for near in around if name in near.states and states.isdisjoint(near.states)):
                if len(states) == 1 or near.uses(states):
                    message = f"the equation of {name} stands apart, at {self.line(near.at)}"
                    raise Unreadable(f"{message}; put the whole system in one display", block.at)

    def model(self, block: Block) -> Imported:
        if block.foreign:
            raise block.foreign[0]
        kind = kind_of(block)
        _check_layout(block, kind)
        extras = Extras(block, self.statements, self.manuscript.text, self.title)
        block, statements = plain(block, self.statements, kind)
        context = LatexContext(frozenset(block.states), _time(block))
        equations = {e.state.text: _right_side(e, context, statements, block) for e in block.equations}
        if block.faults:
            raise block.faults[0]
        remarks: list[str] = []
        if block.in_parts:
            remarks.append("The equations are joined from several displays, with words between them.")
        definitions = defined(statements, block, context, remarks, self.line)
        self.check_names(block, context, definitions)
        used = _names([*equations.values(), *definitions.values()])
        words = {
            n.word for f in (*equations.values(), *definitions.values()) for n in walk(f) if type(n) is Call
        }
        if "pi" in used and "pi" not in equations:
            if words & {"sin", "cos", "tan", "atan"}:
                circle = {"pi": Call("pi")}
                equations = {name: written_out(f, circle) for name, f in equations.items()}
                definitions = {name: written_out(f, circle) for name, f in definitions.items()}
                used.remove("pi")
            remarks.append(f"pi is read as {'a parameter' if 'pi' in used else 'the circle constant'}.")
        if "log" in words:
            remarks.append("log is read as the natural logarithm.")
        label = re.sub(r"\W+", "_", block.label)
        model = Imported(
            name=f"system{label}" if label else f"line{self.manuscript.place(block.at)[1]}",
            equations=equations,
            parameters={},
            definitions=definitions,
            origin=self.lines(block.equations[0].statement.at, block.equations[-1].statement.tokens[-1].at),
            remarks=tuple(remarks),
            kind=kind,
            at=block.at,
        )
        try:
            model = with_delays(extras.completed(model))
        except ValueError as cause:
            raise Unreadable(str(cause), block.at) from None
        return self.with_parameters(model)

    def with_parameters(self, model: Imported) -> Imported:
        used = _names([*model.equations.values(), *model.definitions.values(), *model.extras])
        parameters = [name for name in used if name not in model.equations and name not in model.definitions]
        remarks = list(model.remarks)
        values, start = self.numbers(
            [p for p in parameters if p not in model.values], [*model.equations], remarks
        )
        domains = {name: Domain.REAL for name, value in values.items() if isinstance(value, Negative)}
        domains |= dict.fromkeys(model.delays, Domain.NONNEGATIVE)
        return replace(
            model,
            parameters={name: domains.get(name, Domain.POSITIVE) for name in parameters},
            states=Domain.REAL if any(isinstance(x, Negative) for x in start) else Domain.NONNEGATIVE,
            values={**values, **model.values},
            start=start,
            remarks=tuple(remarks),
        )

    def numbers(
        self, parameters: Sequence[str], states: Sequence[str], remarks: list[str]
    ) -> tuple[dict[str, Node], tuple[Node, ...]]:
        found = agreed(self.assignments, parameters)
        if found:
            places = [entry.at for entry in found.values()]
            remarks.append(f"The values are from {self.lines(min(places), max(places))}.")
        own = [entry for entry in self.assignments if entry.name in parameters and entry.name not in found]
        commas = [entry for entry in own if entry.comma]
        if commas:
            names = ", ".join(dict.fromkeys(entry.name for entry in commas))
            remarks.append(f"No value is taken for {names}: {self.line(commas[0].at)} has a decimal comma.")
        if unclear := dict.fromkeys(e.name for e in own if all(e.name != c.name for c in commas)):
            remarks.append(f"No value is taken for {', '.join(unclear)}: there are several, or no clear one.")
        initial = agreed(self.assignments, [f"{state}(0)" for state in states])
        start = tuple(e.value for state in states if (e := initial.get(f"{state}(0)")) and e.value)
        values = {name: e.value for name in parameters if (e := found.get(name)) and e.value}
        return values, start if len(start) == len(states) else ()

    def check_names(self, block: Block, context: LatexContext, definitions: Mapping[str, Node]) -> None:
        spellings: dict[str, str] = {}
        for token in (*(equation.state for equation in block.equations), *context.names):
            if not token.spelling:  # a delay
                continue
            if (other := spellings.setdefault(token.text, token.spelling)) != token.spelling:
                raise Unreadable(
                    f"{other} and {token.spelling} would both be {token.text}; rename one", token.at
                )
        if context.euler and "e" in spellings:
            raise Unreadable(
                r"e is a name here, so e^ may be its power; write \exp(...)", context.euler[0].at
            )
        for token in context.timed:
            if token.text not in definitions:
                message = f"{token.text}({context.time}) varies with time and has no equation"
                advice = "forced models are not read, and stochastic ones only as dx = ... dt + ... dW"
                raise Unreadable(f"{message}; {advice}", token.at)
        for token in context.applied:
            name = token.text
            declared = any(
                re.match(rf"{name}\((?!0)(\w+|\\cdot|\.)\)(=|$)", spelt(statement.tokens[:6]))
                for statement in self.statements
            )
            if name not in context.bare and (declared or _USUAL_FUNCTIONS.fullmatch(name)):
                message = (
                    rf"{name}(...) may be a function; write its formula, or {name} \cdot (...) for a product"
                )
                raise Unreadable(message, token.at)


def _names(nodes: Sequence[Node]) -> list[str]:
    return list(dict.fromkeys(part.name for node in nodes for part in walk(node) if isinstance(part, Name)))


def _form(model: Imported) -> tuple[object, ...]:
    return model.equations, model.kind, model.order, model.diffusion, model.noise


def _with_neighbours(
    outcomes: Mapping[int, Imported | Unreadable], blocks: Sequence[Block]
) -> dict[int, Imported | Unreadable]:
    """Each model with the places of the other systems, of which the text may speak instead."""
    placed: dict[int, Imported] = {}
    for k, model in outcomes.items():
        if isinstance(model, Imported) and id(model) not in placed:
            others = [
                block
                for j, block in enumerate(blocks)
                if outcomes.get(j) is not model
                and (block.size > 1 or len(model.equations) == 1 or {*block.states} & {*model.equations})
            ]
            variants = tuple(b.at for b in others if b.kinds != blocks[k].kinds)
            fellows = tuple(b.at for b in others if b.at not in variants)
            placed[id(model)] = replace(model, variants=variants, fellows=fellows)
    return {k: placed.get(id(outcome), outcome) for k, outcome in outcomes.items()}


def _time(block: Block) -> str:
    times = list(dict.fromkeys(equation.time for equation in block.equations if equation.time))
    if len(times) > 1:
        raise Unreadable(f"the derivatives are by both {times[0]} and {times[1]}; use one time", block.at)
    return times[0] if times else "t"


def _ranges(statement: Statement, index: str) -> bool:
    """Whether it is the `i = 1` of `i = 1, ..., n`, or the like."""
    return bool(re.match(rf"(\\forall)?{index}(=\d|\\in)|\d\\leq?{index}\\le", spelt(statement.tokens)))


def _check_layout(block: Block, kind: Kind) -> None:
    seen = set()
    for state in (equation.state for equation in block.equations):
        if state.text in seen:
            raise Unreadable(
                f"{state.text} has two equations here; give each system its own display", state.at
            )
        seen.add(state.text)
        index = state.text.partition("_")[2]
        ranged = index not in block.states and any(_ranges(other, index) for other in block.others)
        if ranged or (index in ("i", "j", "k", "n", "ij") and block.size == 1):
            raise Unreadable(f"{state.text} stands for a family of states; write out each equation", state.at)
    for other in block.others:
        text = spelt(other.tokens)
        if kind is Kind.DIFFUSION and re.match(r"[^=]*\\(partial|nabla).*=0$", text) and text[:2] != "0=":
            continue  # a boundary condition
        if text.startswith("0="):
            raise Unreadable("this is an algebraic constraint; solve it and substitute", other.at)
        if text.startswith("\\") and len(other.sides()) > 1 and other.tokens[0].text != r"\forall":
            raise Unreadable("the left side is not a time derivative that symcheck knows", other.at)
        if other.tokens[0].text in seen and other.tokens[1].text in INEQUALITIES and not text.endswith("0"):
            raise Unreadable("a system that holds only in some cases is not read", other.at)
        if re.match(r"(Delta\w+|\w+\(\w*\^\{?\+\}?\))=", text):
            raise Unreadable("this is an impulsive model, whose states jump; it is not read", other.at)


def _right_side(
    equation: Equation, context: LatexContext, statements: Sequence[Statement], block: Block
) -> Node:
    """In `x' = x(1 - x) = f(x) = 0`, the one side that is a formula."""
    statement = equation.statement
    if inequality := next((token for token in statement.tokens if token.text in INEQUALITIES), None):
        raise Unreadable("an inequality follows, so this is a step in an argument", inequality.at)
    sides = statement.sides()[1:]
    if len(sides) > 1:
        sides = [side for side in sides if not _is_label(side, context, statement.at)] or sides[:1]
    if len(sides) > 1:
        message = "there are several right sides; keep one, or put a comma between two equations"
        raise Unreadable(message, statement.at)
    node = parse(with_functions(sides[0], statements, block), context, statement.tokens[-1].at)
    if equation.moved:
        return total([("+", node), ("-", parse(equation.moved, context, statement.at))])
    if equation.scale:
        return product([node, parse([equation.scale], context, statement.at)], ["/"])
    return node


def _is_label(side: Sequence[LatexToken], context: LatexContext, at: int) -> bool:
    try:
        node = parse(side, LatexContext(context.states, context.time), at)
    except Applied:
        return not any(token.text in ("+", "-") for token in side)
    return node == Number("0") or (isinstance(node, Name) and bool(re.match("[fghFGH]", node.name)))
