"""Declares the delays of an imported model, and puts its past states where a claim file wants them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from symcheck.importers.source import Imported, two_kinds
from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Name, Node, Number, Sum, children, walk
from symcheck.language.trees import with_children, with_past_states, written_out
from symcheck.paper import Domain, Kind


def lags(*nodes: Node) -> Iterator[Node]:
    """Each delay, with a sum taken apart."""
    for part in (part for node in nodes for part in walk(node)):
        if isinstance(part, Call) and part.word == "past":
            lag = part.arguments[1]
            yield from lag.operands if isinstance(lag, Sum) and "-" not in lag.operators else (lag,)


def with_delays(model: Imported) -> Imported:
    """Unchanged without a past state. Raises ValueError, with the cause, if one cannot be read."""
    formulas = [*model.equations.values(), *model.definitions.values(), *model.extras]
    if not (found := list(dict.fromkeys(lags(*formulas)))):
        return model
    if model.kind is not Kind.ODE:
        raise ValueError(two_kinds(model.kind, Kind.DELAY))
    taken = {
        *model.equations,
        *model.definitions,
        *(n.name for f in formulas for n in walk(f) if type(n) is Name),
    }
    free = (name for k in count() if (name := f"tau{k or ''}") not in taken)
    names: dict[Node, Name] = {}
    values: dict[str, Node] = {}
    for lag in found:
        if isinstance(number := written_out(lag, model.definitions), Number):
            names[lag] = Name(next(free))
            values[names[lag].name] = number
        elif isinstance(lag, Name) and lag.name not in (*model.equations, *model.definitions):
            names[lag] = lag
        else:
            raise ValueError(f"the delay {to_text(lag)} is no parameter or number; only those are read")

    def named(node: Node) -> Node:
        if isinstance(node, Call) and node.word == "past":
            value, lag = node.arguments
            if any(lags(written_out(value, model.definitions))):
                raise ValueError("a past value holds another; write it with the sum of both delays")
            return Call(
                "past", (value, names.get(lag) or with_children(lag, tuple(names[n] for n in children(lag))))
            )
        return with_children(node, tuple(map(named, children(node))))

    late = {name: f for name, f in model.definitions.items() if any(lags(written_out(f, model.definitions)))}
    delays = tuple(name.name for name in names.values())
    remarks = (
        f"The delay {to_text(value)} is named {name}, and has that value." for name, value in values.items()
    )
    return replace(
        model,
        equations={
            state: with_past_states(named(written_out(side, late)), model.equations, model.definitions)
            for state, side in model.equations.items()
        },
        definitions={name: f for name, f in model.definitions.items() if name not in late},
        parameters={**model.parameters, **dict.fromkeys(delays, Domain.NONNEGATIVE)},
        values={**model.values, **values},
        remarks=(*model.remarks, *remarks),
        kind=Kind.DELAY,
        delays=delays,
    )
