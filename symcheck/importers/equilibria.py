"""The equilibria of an imported model, face by face, as points for its claim file."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial, reduce
from itertools import combinations
from typing import NamedTuple, TypeAlias

import sympy

from symcheck.algebra import expressions as ex
from symcheck.algebra.budget import MILLION, start_afresh, within
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.expressions import Expr
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.systems import Chart, charts
from symcheck.algebra.writing import text, tidy
from symcheck.derive.outbreaks import outbreak
from symcheck.derive.subject import Subject, attempt
from symcheck.importers.source import Imported
from symcheck.language.grammar import parse_formula
from symcheck.language.syntax import Call, Name, Negative, Node, Number, Power, Product, Sum
from symcheck.paper import Domain, Kind, Paper

_SIGNS = {Domain.POSITIVE: ex.POSITIVE, Domain.NONNEGATIVE: ex.NONNEGATIVE, Domain.REAL: ex.ANY_SIGN}
_EVERY_FACE = 4  # states; with more, only the faces that the flow keeps
_SOME_FACES = 9  # states; with more, only the origin and the interior
_MOST_POINTS = 16
_LONGEST = 70  # characters of a coordinate that is still simple


DraftPoint: TypeAlias = tuple[str | None, ...]  # each coordinate's formula, or None where it is solved for


def equilibria(model: Imported) -> list[DraftPoint]:
    """From the origin to the interior. A point by formulas has been checked in the equations."""
    start_afresh()
    found = within(6 * MILLION, partial(_equilibria, model))
    return [(None,) * len(model.equations)] if found is None else found


class Threshold(NamedTuple):
    R0: Node
    infected: str
    P: DraftPoint  # the disease-free point


def reproduction_number(paper: Paper) -> Threshold | None:
    """Of the first model, if it is an epidemic's and R0 has a formula that is proved to be a threshold."""

    model = next(iter(paper.models.values()))
    if model.kind in (Kind.MAP, Kind.NOISE):  # their thresholds are not those of the ODE
        return None

    def derived() -> Threshold | None:
        found = outbreak(Subject(paper, model))
        if not (found and found.R0 is not None and found.is_threshold) or set(found.P) & set(
            found.subject.states
        ):
            return None
        if not (formula := text(found.R0)):
            return None
        infected = ", ".join(map(text, found.infected))
        return Threshold(parse_formula(formula, found.subject.names), infected, tuple(map(text, found.P)))

    return attempt(MILLION, derived)


def _equilibria(model: Imported) -> list[DraftPoint]:
    convert = Converter(model.definitions)
    field = {sympy.Symbol(state): convert(side) for state, side in model.residuals.items()}
    known = [(sympy.Symbol(name), _SIGNS[domain]) for name, domain in model.parameters.items()]
    points: list[DraftPoint] = []
    for alive in _faces(list(field), model.states):
        zeros = {state: sympy.S.Zero for state in field if state not in alive}
        put = ex.Substitution(zeros)
        sides = {state: put(side) for state, side in field.items()}
        if any(side is ex.UNDEFINED for side in sides.values()):
            continue
        kept = all(sides[state] == 0 for state in zeros)
        if zeros and (len(points) >= _MOST_POINTS - 1 or not (kept or (alive and len(field) <= _EVERY_FACE))):
            continue
        facts = (*known, *((state, ex.POSITIVE) for state in alive if model.states != Domain.REAL))
        facts += tuple((side, ex.ZERO) for side in sides.values() if side != 0)
        found = within(MILLION / 4, partial(_closed_forms, field, alive, facts))
        if found is not None:
            points += [point for point in found if point not in points]
        elif alive and (kept or not zeros):
            points.append(tuple(None if state in alive else "0" for state in field))
    return points


def _faces(states: Sequence[Expr], domain: Domain) -> Iterator[tuple[Expr, ...]]:
    few = domain != Domain.REAL and len(states) <= _SOME_FACES
    for count in range(len(states) + 1) if few else (0, len(states)):
        yield from combinations(states, count)


def _closed_forms(
    field: Mapping[Expr, Expr], alive: Sequence[Expr], facts: tuple[tuple[Expr, ex.Signs], ...]
) -> list[DraftPoint] | None:
    """All the equilibria of a face, if each has a simple formula."""
    try:
        found = charts(facts, frozenset(alive)) if alive else [Chart()]
    except (TooLarge, Undefined, ZeroDivisionError):
        return None
    points: list[DraftPoint] = []
    for chart in found:
        if any(ex.symbols_of(equation).isdisjoint(alive) for equation in chart.equations):
            continue  # only for exceptional parameters
        solved = dict(chart.solved)
        if chart.equations or len(solved) < len(alive):
            return None
        place = {state: tidy(solved.get(state, sympy.S.Zero)) for state in field}
        coordinates = tuple(map(text, place.values()))
        put = ex.Substitution(place)
        if max(map(len, coordinates)) > _LONGEST or any(tidy(put(side)) != 0 for side in field.values()):
            return None
        points.append(coordinates)
    return points


class Converter:
    def __init__(self, definitions: Mapping[str, Node]) -> None:
        self.definitions = definitions
        self.done: dict[str, Expr] = {}

    def __call__(self, node: Node) -> Expr:
        match node:
            case Number():
                return ex.rational(node.value)
            case Name(name) if name in self.definitions:
                if name not in self.done:
                    self.done[name] = self(self.definitions[name])
                return self.done[name]
            case Name(name):
                return sympy.Symbol(name)
            case Negative():
                return -self(node.operand)
            case Sum() | Product():
                first, *rest = map(self, node.operands)
                turned: dict[str, Callable[[Expr], Expr]]
                turned = {"-": lambda u: -u, "/": lambda u: ex.quotient(sympy.S.One, u)}
                rest = [turned[s](u) if s in turned else u for s, u in zip(node.operators, rest, strict=True)]
                return ex.apply(sympy.Add if isinstance(node, Sum) else sympy.Mul, first, *rest)
            case Power():
                return ex.apply(sympy.Pow, self(node.base), self(node.exponent))
            case Call("pi", ()):
                return sympy.pi
            case Call("sqrt", (inside,)):
                return ex.square_root(self(inside))
            case Call("min" | "max" as word, arguments):
                return reduce(partial(ex.apply, ex.ON_EXPRESSIONS[word]), map(self, arguments))
            case Call(word, (inside,)) if word in ex.ON_EXPRESSIONS:
                return ex.apply(ex.ON_EXPRESSIONS[word], self(inside))
        return ex.UNDEFINED
