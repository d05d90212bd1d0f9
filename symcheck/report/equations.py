"""A model's equations as a paper prints them.

They hold calls that are no words of the language: `step`, `caputo`, `partial`, `laplacian` and
`differential`. `mathml` sets them all, and `spelt` puts them as plain text. Only `caputo` reaches the letter.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable

from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Comparison, Name, Negative, Node, Number, Product, Sum, children
from symcheck.language.trees import with_children
from symcheck.paper import Kind, Model

_NOW = Name("n")
_NEXT = Sum((_NOW, Number("1")), ("+",))


def left_side(model: Model, state: str) -> Node:
    """What the state's entry under `equations` gives."""
    if model.order:
        return Call("caputo", (Name(state), model.order))
    return Call("next" if model.kind is Kind.MAP else "dot", (Name(state),))


def displayed(model: Model) -> list[Node]:
    return [Comparison(_sides(model, row, x), ("==",)) for row, x in enumerate(model.equations)]


def _sides(model: Model, row: int, state: str) -> tuple[Node, Node]:
    x, right = Name(state), model.equations[state]
    if model.kind is Kind.MAP:
        return Call("step", (x, _NEXT)), _at_this_step(right, model.equations)
    if model.diffusion:
        spreads = (Call("laplacian", (Name(u),)) for u in model.equations)
        return Call("partial", (x,)), _with_terms(right, zip(model.diffusion[row], spreads, strict=True))
    if model.noise:
        count = len(model.noise[row])
        steps = (_d(f"W{k}" if count > 1 else "W") for k in range(1, count + 1))
        drift = Product((right, _d("t")), ("*",))
        return _d(state), _with_terms(drift, zip(model.noise[row], steps, strict=True))
    return left_side(model, state), right


def _d(name: str) -> Node:
    return Call("differential", (Name(name),))


def _at_this_step(node: Node, states: Collection[str]) -> Node:
    if isinstance(node, Name) and node.name in states:
        return Call("step", (node, _NOW))
    return with_children(node, tuple(_at_this_step(child, states) for child in children(node)))


def _with_terms(first: Node, terms: Iterable[tuple[Node, Node]]) -> Node:
    """The sum with each coefficient times its factor, unless the coefficient is written as 0."""
    total = first if isinstance(first, Sum) else Sum((first,), ())
    for coefficient, factor in terms:
        if isinstance(coefficient, Number) and not coefficient.value:
            continue
        product = coefficient if isinstance(coefficient, Product) else Product((coefficient,), ())
        (head, *rest), sign = product.operands, "+"
        if isinstance(head, Negative):
            head, sign = head.operand, "-"
        is_one = head == Number("1") and not rest
        term = factor if is_one else Product((head, *rest, factor), (*product.operators, "*"))
        total = Sum((*total.operands, term), (*total.operators, sign))
    return total if total.operators else first


def spelt(node: Node) -> Node:
    """The tree with this module's notation as names, for `to_text`."""
    match node:
        case Call("step", (x, step)):
            return Name(f"{to_text(x)}_n" if step == _NOW else f"{to_text(x)}_{{n+1}}")
        case Call("caputo", (x, order)):
            power = to_text(order) if isinstance(order, Name | Number) else f"({to_text(order)})"
            return Name(f"D^{power} {to_text(x)}")
        case Call("partial", (x,)):
            return Name(f"d{to_text(x)}/dt")
        case Call("laplacian", (x,)):
            return Name(f"Laplacian({to_text(x)})")
        case Call("differential", (x,)):
            return Name(f"d{to_text(x)}")
    return with_children(node, tuple(map(spelt, children(node))))
