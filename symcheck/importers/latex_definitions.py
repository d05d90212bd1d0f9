"""What a document says that the names and functions in a system stand for."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from symcheck.importers.latex_grammar import LatexContext, parse
from symcheck.importers.latex_layout import Block, Statement
from symcheck.importers.latex_tokens import LatexToken, Unreadable, spaced, spelt
from symcheck.language.syntax import Node

_NEARBY = 600  # characters around a system in which "where N = S + I" belongs to it
_MOST_TOKENS = 5_000
_DEFINING = re.compile(r"\b(where|let|defin\w+|denot\w+|force of infection|given by|total)\b", re.IGNORECASE)
_AT_REST = re.compile(r"equilibri|steady|nullcline|isocline|solving|\bif\b", re.IGNORECASE)
_CALL = re.compile(r"\w+ \( (\w+ (?:\( t \) )?(?:, \w+ (?:\( t \) )?)*)\) ")

_Way = tuple[Statement, list[LatexToken]]


def is_near(statement: Statement, block: Block) -> bool:
    return block.at - _NEARBY < statement.at < block.end + _NEARBY


def _uses(tokens: Sequence[LatexToken], names: Collection[str]) -> bool:
    """Whether this is a formula in those names, and not a derivative."""
    return any(token.text in names for token in tokens) and not re.search(r"\\dot|'|\{dt\}", spelt(tokens))


def _summands(tokens: Sequence[LatexToken]) -> frozenset[str]:
    """The names in a plain sum."""
    text = re.sub(r"\( (t|tau) \) ", "", spaced(tokens))
    return frozenset(text.split()[::2] if re.fullmatch(r"[A-Za-z]\w* (\+ [A-Za-z]\w* )+", text) else ())


def _stated(statements: Sequence[Statement], block: Block, context: LatexContext) -> dict[str, list[_Way]]:
    stated: dict[str, list[_Way]] = {}
    own = {id(equation.statement) for equation in block.equations}
    for statement in statements:
        sides = statement.sides()
        for left, right in (sides[:2], sides[1::-1]) if len(sides) > 1 and id(statement) not in own else ():
            named = left and left[0].kind == "name" and spelt(left[1:]) in ("", f"({context.time})")
            holds = left is sides[0] or _summands(right) or is_near(statement, block)
            if named and holds and left[0].text not in context.states and "(0)" not in spelt(right):
                stated.setdefault(left[0].text, []).append((statement, right))
    return stated


def definitions(
    statements: Sequence[Statement],
    block: Block,
    context: LatexContext,
    remarks: list[str],
    line: Callable[[int], str],
) -> dict[str, Node]:
    """Names that look like parameters, but stand for formulas in the states."""
    stated = _stated(statements, block, context)
    varying = set(context.states)

    def tied(name: str) -> list[_Way]:
        ways = [(s, f) for s, f in stated.get(name, ()) if _uses(f, {context.time, *varying} - {name})]
        return [(s, f) for s, f in ways if not _uses(f, {name})]

    while more := {n for n in stated if n not in varying and _binding(tied(n), block, varying)}:
        varying |= more
    found: dict[str, Node] = {}
    seen = set()
    for token in context.names:  # which grows as definitions are read
        if (name := token.text) in seen or name in context.states:
            continue
        seen.add(name)
        if ways := _binding(tied(name), block, varying):
            found[name], *others = (
                parse(with_functions(f, statements, block), context, s.at) for s, f in ways
            )
            sums = {_summands(f) for _, f in ways}
            if any(other != found[name] for other in others) and (len(sums) > 1 or not all(sums)):
                raise Unreadable(f"{name} is defined in two ways; keep one", ways[-1][0].at)
            remarks.append(f"{name} is read as the formula at {line(ways[0][0].at)}.")
        elif doubts := [s for s, f in tied(name) if _summands(f) or _defines(s)] or _by_family(
            name, stated, context
        ):
            remarks.append(
                f"{name} is read as a constant, though {line(doubts[0].at)} ties it to the states."
            )
    return found


def _by_family(name: str, stated: dict[str, list[_Way]], context: LatexContext) -> list[Statement]:
    """Formulas for lambda_i that may cover lambda_1, and that lead to the states."""
    stem = re.split(r"[_\d]", name)[0]
    used = {token.text for token in context.names}
    ways = [
        (s, f)
        for other in stated
        if stem != name and other not in used and re.fullmatch(rf"{stem}_[A-Za-z]", other)
        for s, f in stated[other]
        if any(token.text.endswith(other[-2:]) for token in f)
    ]
    varying = set(context.states)
    while ways and (
        more := {n for n in stated if n not in varying and any(_uses(f, varying) for _, f in stated[n])}
    ):
        varying |= more
    stems = {re.split(r"[_\d]", state)[0] + "_" + index for state in context.states for index in "ijk"}
    return [s for s, f in ways if _uses(f, varying | stems)]


def _defines(statement: Statement) -> bool:
    return bool(_DEFINING.search(statement.sentence)) and not _AT_REST.search(statement.sentence)


def _binding(ways: Sequence[_Way], block: Block, varying: set[str]) -> list[_Way]:
    """Of the formulas for a name, those that hold in this system."""
    if within := [(s, f) for s, f in ways if any(s is other for other in block.others)]:
        return within
    ways = [(s, f) for s, f in ways if _summands(f) <= varying or _summands(f).isdisjoint(block.states)]
    totals = [(s, f) for s, f in ways if _summands(f)]
    if near := [
        w for w in ways if is_near(w[0], block) and (w in totals or not _AT_REST.search(w[0].sentence))
    ]:
        return near
    if totals:
        return totals if len({_summands(f) for _, f in totals}) == 1 else []
    before = [(s, f) for s, f in ways if s.at < block.at and _defines(s) and len(f) > 1]
    return before if len({spelt(f) for _, f in before}) == 1 else []


def _arguments(tokens: Sequence[LatexToken], i: int) -> tuple[list[LatexToken], int]:
    """The names in a call such as f(x, y) at i, and the position after it."""
    if tokens[i].kind != "name" or spelt(tokens[i + 1 : i + 2]) != "(":
        return [], i
    found = _CALL.match(spaced(tokens[i : i + 40]))
    end = i + (found[0].count(" ") if found else 0)
    inside = [t for t in tokens[i + 2 : max(end - 1, 0)] if t.text not in ("(", ")", ",", "t")]
    return (inside, end) if all(token.kind == "name" for token in inside) else ([], i)


def with_functions(
    tokens: Sequence[LatexToken], statements: Sequence[Statement], block: Block
) -> list[LatexToken]:
    """With f(x) written out, where the document gives f one formula."""
    result, i = list(tokens), 0
    while i < len(result):
        name = result[i]
        given, end = _arguments(result, i)
        ways = _formulas(name.text, len(given), statements) if given and name.text not in block.states else []
        ways = [way for way in ways if is_near(way[0], block)] or ways
        if len({(*formal, spelt(body)) for _, formal, body in ways}) == 1:
            _, formal, body = ways[0]
            actual = dict(zip(formal, given, strict=True))
            if any(t.lag and t.text in actual for t in body):
                raise Unreadable(f"{name.text} holds a past value of its argument; write it out", name.at)
            body = [replace(actual[t.text], at=t.at, space=" ") if t.text in actual else t for t in body]
            before = spelt(result[i - 1 : i]) if i else "+"
            times = [LatexToken(r"\cdot", name.at)] if before[-1].isalnum() and before[0] != "\\" else []
            result[i:end] = [*times, LatexToken("(", name.at), *body, LatexToken(")", name.at)]
            if len(result) > _MOST_TOKENS:
                raise Unreadable(f"{name.text} is defined by itself, or is too long", name.at)
        i += 1
    return result


def _formulas(
    name: str, count: int, statements: Sequence[Statement]
) -> list[tuple[Statement, list[str], list[LatexToken]]]:
    found = []
    for statement in (s for s in statements if s.tokens[0].text == name):
        left, *right = statement.sides()
        formal, end = _arguments(left, 0)
        names = [token.text for token in formal]
        if len(formal) == count and end == len(left) and len(right) == 1 and _uses(right[0], names):
            found.append((statement, names, right[0]))
    return found
