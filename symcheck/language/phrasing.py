"""Statements in words and mathematics, as a paper would put them.

A word's entry holds its phrases. In one, {1} is the first argument, {last} the last, {rest} those after the
first and {all} all of them. {is} turns into "is not" under a negation, and {solution} is the subject of a
word about trajectories. A word without phrases is notation, and stays a formula. A kind of model may have
phrases of its own, which are about points; one marked `matrix: ` then serves for a matrix.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Comparison, Index, Logic, Name, Node, Not, Vector, children
from symcheck.language.vocabulary import WORDS, Gives, Takes

Phrase: TypeAlias = list[str | Node]  # words, and formulas between them

_VERBS = {
    "==": "is",
    "~=": "is about",
    "!=": "is not",
    "<": "is less than",
    "<=": "is at most",
    ">": "is greater than",
    ">=": "is at least",
}


def in_prose(node: Node, definitions: Mapping[str, Node], kind: str = "ode") -> str:
    """With its formulas in the claim language."""
    parts = Speaker(definitions, kind=kind).says(node)
    return "".join(part if isinstance(part, str) else to_text(part) for part in parts)


def series(phrases: Sequence[Phrase], last: str = "and") -> Phrase:
    joints = [*[", "] * (len(phrases) - 2), f" {last} "]
    rest = (part for joint, phrase in zip(joints, phrases[1:], strict=False) for part in (joint, *phrase))
    return [*phrases[0], *rest] if phrases else []


@dataclass(frozen=True)
class Speaker:
    definitions: Mapping[str, Node]
    labelled: frozenset[str] = frozenset()  # conditions whose name is the paper's label for them
    starts: tuple[Node, ...] = ()
    quantifier: str = "every"
    kind: str = "ode"

    def says(self, node: Node, *, denied: bool = False) -> Phrase:
        match node:
            case Name(name) if self._is_statement(node):
                label: Phrase = [" ", node] * (name in self.labelled)
                return [*self.says(self.definitions[name], denied=denied), *label]
            case Not(operand):
                return self.says(operand, denied=not denied)
            case Call() if self._phrases(node):
                return self._call(node, denied=denied)
            case _ if denied:
                return ["it is false that ", *self._grouped(node)]
            case Logic("implies", (premise, conclusion)):
                return ["if ", *self.says(premise), ", then ", *self.says(conclusion)]
            case Logic(operator, operands):
                joint = "if and only if" if operator == "iff" else operator
                return series([self._grouped(part, within=operator) for part in operands], joint)
            case Comparison((left, right), (how,)) if self._has_words(left) or self._has_words(right):
                return [*self.says(left), f" {_VERBS[how]} ", *self.says(right)]
            case Index(base, indices) if self._has_words(base):
                place = indices[0] if len(indices) == 1 else list(indices)
                return [f"entry {place} of ", *self.says(base)]
        return [node]

    def _resolved(self, node: Node) -> Node:
        while isinstance(node, Name) and node.name in self.definitions:
            node = self.definitions[node.name]
        return node

    def _is_statement(self, node: Node) -> bool:
        found = self._resolved(node)
        is_word = isinstance(found, Call) and WORDS[found.word].signatures[0].gives is Gives.STATEMENT
        return is_word or isinstance(found, Comparison | Logic | Not)

    def _has_words(self, node: Node) -> bool:
        node = node.base if isinstance(node, Index) else node
        return isinstance(node, Call) and bool(self._phrases(node))

    def _phrases(self, call: Call) -> tuple[str, ...]:
        if (word := WORDS.get(call.word)) is None:  # notation that only a report has
            return ()
        linearises = self.kind != "ode" and Takes.LINEARISATION in word.signatures[0].takes
        return word.phrases_for("matrix" if linearises and self._is_matrix(call.arguments[0]) else self.kind)

    def _is_matrix(self, node: Node) -> bool:
        match node := self._resolved(node):
            case Vector(entries):
                return isinstance(self._resolved(entries[0]), Vector)
            case Call(word, arguments):
                gives = WORDS[word].signatures[0].gives
                kept = gives in (Gives.SAME, Gives.TRANSPOSED) and self._is_matrix(arguments[0])
                return kept or gives is Gives.STATE_MATRIX
        return not isinstance(node, Index) and any(map(self._is_matrix, children(node)))

    def _grouped(self, node: Node, within: str = "") -> Phrase:
        """Mixed connectives are bracketed: words have no precedence that readers agree on."""
        inner = self._resolved(node)
        is_mixed = isinstance(inner, Logic) and not (inner.operator == "and" and within in ("and", "iff"))
        return ["(", *self.says(node), ")"] if is_mixed else self.says(node)

    def _call(self, call: Call, *, denied: bool) -> Phrase:
        phrases = self._phrases(call)
        fitting = (
            p
            for p in reversed(phrases)
            if all(int(k) <= len(call.arguments) for k in re.findall(r"{(\d)}", p))
        )
        phrase = next(fitting)
        takes_denial = "{is}" in phrase or (
            "{solution}" in phrase and self.quantifier == "every" and not self.starts
        )
        inner = replace(self, quantifier="some") if call.word == "possible" else self
        parts = list(inner._filled(phrase, call.arguments, denied=denied and takes_denial))
        return parts if takes_denial or not denied else ["it is false that ", *parts]

    def _filled(self, phrase: str, arguments: Sequence[Node], *, denied: bool) -> Iterator[str | Node]:
        said = [self.says(argument) for argument in arguments]
        noun = "orbit" if self.kind == "map" else "solution"
        subject: Phrase = [f"{'no' if denied else self.quantifier} positive {noun}"]
        if self.starts:
            subject = [f"the {noun} from ", *series([[start] for start in self.starts], "and that from")]
        slots: dict[str, Phrase] = {
            **{str(k): each for k, each in enumerate(said, 1)},
            "last": said[-1] if said else [],
            "rest": series(said[1:]),
            "all": series(said),
            "is": ["is not" if denied else "is"],
            "solution": subject,
        }
        for k, piece in enumerate(re.split(r"{(\w+)}", phrase)):
            yield from slots[piece] if k % 2 else [piece]
