"""Comparisons, exact and to printed digits, and the right value where one fails."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, Protocol, cast, runtime_checkable

from symcheck.algebra import denominators
from symcheck.algebra.building import minus
from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.expressions import ANY_SIGN, ZERO, Expr, Signs, ordered, substitute, symbols_of
from symcheck.algebra.matrices import Value, flattened, is_matrix
from symcheck.algebra.writing import brief, decimal, listed, readable, written
from symcheck.finding import Difference, Step
from symcheck.language.phrasing import in_prose
from symcheck.language.printing import to_text
from symcheck.language.prose import conjoined
from symcheck.language.syntax import Call, Comparison, Name, Node, Number
from symcheck.language.vocabulary import WORDS, Origin
from symcheck.semantics.mentions import entries, reached, solved_name, unfolded
from symcheck.semantics.pictures import wrong_sign
from symcheck.semantics.points import allowances, margin_of, within
from symcheck.semantics.scope import Scope, statement_word
from symcheck.semantics.slips import slip, without_bars
from symcheck.solver.formula import (
    RELATIONS,
    TRUE,
    Note,
    all_of,
    because,
    defined,
    nonzero,
    sign,
    unexplained,
)
from symcheck.solver.satisfiability import holds, quickly
from symcheck.solver.search import Witness
from symcheck.solver.truth import Truth, every

MINOR = 0.02


class Sides(NamedTuple):
    label: str
    right: Expr  # what symcheck derives
    claimed: Expr

    @property
    def gap(self) -> Expr:
        gap = minus(self.right, self.claimed)
        return denominators.cancelled(gap) if denominators.has_too_many(gap) else gap


@runtime_checkable
class Unordered(Protocol):
    """A value that is compared with a list in a way of its own."""

    def compared(self, scope: Scope, other: Node, *, printed: bool) -> Truth: ...


def relation(scope: Scope, expr: Expr, signs: Signs) -> Truth:
    """That the expression, whose values are in, has one of these signs."""
    quantities = scope.workspace.quantities
    for symbol in ordered(symbols_of(expr) & quantities.keys()):
        return quantities[symbol].relation(scope, symbol, expr, signs)
    return Truth(sign(expr, signs), sign(expr, ANY_SIGN - signs))


@statement_word
def compared(scope: Scope, node: Comparison) -> Truth:
    pairs = zip(node.operands, node.operators, node.operands[1:], strict=False)
    return every(*(_link(scope, *pair) for pair in pairs))


def _link(scope: Scope, left: Node, how: str, right: Node) -> Truth:
    if how == "!=":
        unequal = ~_link(scope, left, "==", right)
        same = f"The two sides of {_short(Comparison((left, right), (how,)))} are equal."
        return replace(unequal, holds=unexplained(unequal.holds), fails=because(same, unequal.fails))
    if how == "==" and (_is_spectrum(scope, right) or (_derives(scope, right) and not _derives(scope, left))):
        left, right = right, left
    a = scope.value(left)
    if isinstance(a, Unordered):
        return a.compared(scope, right, printed=how == "~=")
    b = scope.value(right)
    for side, value in ((left, a), (right, b)):
        if _derives(scope, side):
            scope.workspace.working.append(partial(_derivation, scope, side, value))
    pairs = [Sides(*entry) for entry in zip(_labels(a), flattened(a), flattened(b), strict=True)]
    if how == "==":
        return equality(scope, pairs, a, _called(scope, left) if _is_quantity(scope, left) else "")
    if how == "~=":
        rows = entries(scope.question, right) if is_matrix(b) else (right,)
        allowed = [unit for row in rows for unit in allowances(scope, row)]
        return _closeness(scope, _called(scope, left), pairs, allowed * (len(pairs) // len(allowed)), a)
    u, v = scope.fix((pairs[0].right, pairs[0].claimed))

    def sides(case: Case) -> Note:
        values = _numbers_at(scope, (u, v), case)
        # A limit is measured from the case's own start, which need not be the witness's.
        if values is None or sign(values[0] - values[1], RELATIONS[how]) == TRUE:
            return Note()
        first, second = map(brief, values)
        here = (
            f"both sides are {first}"
            if values[0] == values[1]
            else f"the left side is {first} and the right side {second}"
        )
        here = f"the left side is {first}" if right == Number("0") and values[0] != 0 else here
        reason = f"In {_short(Comparison((left, right), (how,)))}, {here}."
        if not scope.is_formula(u, v):
            return Note(reason)
        wrong, states = (1 if "<" in how else -1), scope.fix(scope.states)
        label = gap if 0 < len(gap := readable(u - v)) < 24 else "the gap"
        return Note(reason, draw=partial(wrong_sign, scope, u - v, states, case, wrong, label))

    return relation(scope, minus(u, v), RELATIONS[how]).explaining(failing=sides)


def _is_spectrum(scope: Scope, node: Node) -> bool:
    return isinstance(call := unfolded(scope.question, node), Call) and call.word == "eigenvalues"


def _short(node: Node) -> str:
    text = to_text(node)
    return text if len(text) <= 60 else "the inequality"


def _is_quantity(scope: Scope, side: Node) -> bool:
    """Whether the other side is a formula for this one."""
    return _derives(scope, side) or isinstance(unfolded(scope.question, side), Name | Call)


def _called(scope: Scope, side: Node) -> str:
    text = in_prose(side, scope.question.definitions, scope.question.model.kind)
    return text if len(text) <= 60 else "the left side"


def _derives(scope: Scope, node: Node) -> bool:
    """Whether symcheck, and not the paper, supplies the value of this side."""
    words = (n.word for n in reached(scope.question, [node]) if isinstance(n, Call))
    return solved_name(scope.question, node) is not None or any(
        WORDS[word].origin is not Origin.PAPER for word in words
    )


def _derivation(scope: Scope, node: Node, value: Value) -> Iterator[Step]:
    value = scope.fix(value)
    if (
        scope.is_formula(*flattened(value))
        and solved_name(scope.question, node) is None
        and (text := written(value)) not in ("", to_text(node))
    ):
        yield Step("symcheck derives", f"{to_text(node)} == {text}")


def _labels(value: Value) -> list[str]:
    if is_matrix(value):
        return [f"entry [{i + 1}, {j + 1}]" for i, row in enumerate(value) for j in range(len(row))]
    return [f"entry {i + 1}" for i in range(len(value))] if isinstance(value, tuple) else [""]


def number_at(scope: Scope, expr: Expr, case: Case) -> Expr | None:
    """The value at a case, with counts and limits as measured there; None if it has none."""
    quantities = scope.workspace.quantities
    measured = {symbol: quantities[symbol].at(scope, case) for symbol in symbols_of(expr) & quantities.keys()}
    if None in measured.values():
        return None
    value = case.put(substitute(expr, cast(dict[Expr, Expr], measured)))
    return None if symbols_of(value) else value


def _numbers_at(scope: Scope, exprs: Iterable[Expr], case: Case) -> list[Expr] | None:
    values = [number_at(scope, expr, case) for expr in exprs]
    return None if None in values else cast(list[Expr], values)


def equality(scope: Scope, pairs: Sequence[Sides], shape: Value = None, name: str = "") -> Truth:
    """`name` is that of the quantity, if one side is derived and the other is the paper's formula."""
    pairs = [Sides(label, *scope.fix((right, claimed))) for label, right, claimed in pairs]

    def differs(entry: Sides, case: Case) -> bool:
        gap = entry.gap
        try:
            if len(pairs) == 1 or ((here := number_at(scope, gap, case)) is not None and case.sign(here)):
                return True
        except (Undefined, Indistinct):
            return False
        # The witness is simple, so it may hide other entries that differ.
        elsewhere = all_of(scope.workspace.setting, nonzero(gap))
        return scope.is_formula(gap) and isinstance(quickly(elsewhere, 0, shrink=False), Witness)

    def explain(case: Case) -> Note:
        def shown(expr: Expr) -> str:
            if not scope.is_formula(expr):
                return "" if (value := number_at(scope, expr, case)) is None else readable(value)
            return readable(without_bars(expr, scope.workspace.setting))

        def slip_in(entry: Sides) -> str:
            right, claimed = (without_bars(side, scope.workspace.setting) for side in entry[1:])
            return slip(right, claimed) if scope.is_formula(right, claimed) else ""

        wrong = [entry for entry in pairs if differs(entry, case)]
        differences = tuple(
            Difference(e.label, shown(e.claimed), right, slip_in(e))
            for e in wrong
            if (right := shown(e.right))
        )
        whole = written(scope.fix(shape)) if isinstance(shape, tuple) else ""
        derived = whole or (differences[0].right if len(differences) == 1 else "")
        lead = f"The formula for {name} is wrong" if name else "The two sides differ"
        if labels := [entry.label for entry in wrong if entry.label]:
            if labels[1:] and all(label.startswith("entry ") for label in labels):
                labels = [f"entries {labels[0][6:]}", *(label[6:] for label in labels[1:])]
            return Note(f"{lead} in {conjoined(labels)}.", (), derived, differences)
        gap, values = shown(pairs[0].gap), _numbers_at(scope, pairs[0][1:], case)
        how = "".join(f": {'' if name else 'on the right, '}{d.slip}" for d in differences if d.slip)
        steps = [Step("The derived side minus the claimed side is", gap)] if gap else []
        if values and (numbers := list(map(brief, values)))[0] != numbers[1]:
            if name and not scope.is_formula(pairs[0].right):
                return Note(
                    f"Here {name} is {numbers[0]}, and not {numbers[1]}.", tuple(steps), derived, differences
                )
            steps.append(Step(f"In this case they are {numbers[0]} and {numbers[1]}."))
            if name and pairs[0].right.is_Symbol:
                how = f": it gives {numbers[1]}, where the true value is {numbers[0]}"
        return Note(f"{lead}{how}.", tuple(steps), derived, differences)

    same = every(*(relation(scope, entry.gap, ZERO) for entry in pairs))
    sides = (side for entry in pairs for side in entry[1:] if scope.is_formula(side))
    return same.where(defined(*sides)).explaining(failing=explain)


def close(scope: Scope, gap: Expr, allowed: Expr) -> Truth:
    if allowed == 0:
        return relation(scope, gap, ZERO)
    signs = margin_of(allowed, tolerated=scope.tolerated)
    return relation(scope, allowed - gap, signs) & relation(scope, allowed + gap, signs)


def _closeness(
    scope: Scope, name: str, pairs: Sequence[Sides], allowed: Sequence[Expr], shape: Value
) -> Truth:
    pairs = [Sides(label, *scope.fix((right, claimed))) for label, right, claimed in pairs]

    def explain(case: Case) -> Note:
        values = _numbers_at(scope, [entry.right for entry in pairs], case)
        printed = _numbers_at(scope, [entry.claimed for entry in pairs], case)
        if values is None or printed is None:
            return Note()
        texts = [decimal(value) for value in values]
        width = len(shape[0]) if is_matrix(shape) else 0
        rows = [f"[{', '.join(texts[i : i + width])}]" for i in range(0, len(texts), width)] if width else []
        derived = f"[{', '.join(rows)}]" if rows else listed(texts) if isinstance(shape, tuple) else texts[0]
        misses = [
            (Difference(entry.label, decimal(p), text), case.approximately(v - p), case.approximately(v))
            for entry, v, p, text, a in zip(pairs, values, printed, texts, allowed, strict=True)
            if not holds(within([v - p], [a], tolerated=scope.tolerated), case).value
        ]
        minor = all(abs(gap) < MINOR * abs(value) for _, gap, value in misses) if misses else None
        return Note(
            f"The computed value of {name} is {derived}.", (), derived, tuple(m[0] for m in misses), minor
        )

    near = every(*(close(scope, e.gap, a) for e, a in zip(pairs, allowed, strict=True)))
    return near.explaining(explain, explain)
