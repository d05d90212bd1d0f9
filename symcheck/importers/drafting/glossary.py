"""What a manuscript's names stand for: its abbreviations, equilibria and regions."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import Expr
from symcheck.importers.drafting import lexicon
from symcheck.importers.drafting.pieces import (
    Piece,
    Tokens,
    coordinates,
    formula,
    names_in,
    number,
    split,
    vector,
)
from symcheck.importers.drafting.sentences import Part, Sentence
from symcheck.importers.equilibria import Converter
from symcheck.importers.latex_tokens import spelt
from symcheck.importers.source import Imported
from symcheck.language.syntax import Comparison, Logic, Name, Node, Number, Vector

SAMPLES = 4000
ZERO = Number("0")
_INEQUALITIES = {"<", "<=", ">", ">=", "!="}


@dataclass
class Equilibrium:
    name: str
    printed: Vector  # as the paper first gives it
    sentence: Sentence | None = None
    adjectives: set[str] = field(default_factory=set)
    has_formulas: bool = False  # each coordinate is given by the parameters
    meanings: dict[str, Node] = field(default_factory=dict)  # those that its formulas need
    is_right: bool = False  # and they solve the equations
    unknowns: tuple[str, ...] = ()  # as a solved point, with "0" for an absent state

    @property
    def shape(self) -> tuple[bool, ...]:
        return tuple(entry != ZERO for entry in self.printed.entries)


def inequality(piece: Piece) -> Node | None:
    """A chain of inequalities, or membership of an interval."""
    sides = [formula(side) for side in piece.sides]
    if piece.relations == ["in"] and sides[0] and (ends := vector(coordinates(piece.sides[1]))):
        brackets = ("<" + "=" * (piece.sides[1][k].text in "[]") for k in (0, -1))
        return Comparison((ends.entries[0], sides[0], ends.entries[-1]), tuple(brackets))
    links = [(side, how) for side, how in zip(sides, [*piece.relations, ""], strict=True)]
    if len(links) > 2 and piece.name and links[0][1] == "==":  # as in R_0 = ... < 1
        links = links[1:]
    elif len(links) > 2 and links[-2][1] == "==" and isinstance(links[-1][0], Name):
        links = [*links[:-2], (links[-2][0], "")]
    operands, operators = [side for side, _ in links if side], [how for _, how in links[:-1]]
    is_read = operators and len(operands) == len(links) and set(operators) <= _INEQUALITIES
    return Comparison(tuple(operands), tuple(operators)) if is_read else None


class Glossary:
    def __init__(
        self, model: Imported, sentences: Sequence[Sentence], healthy: tuple[bool, ...] = ()
    ) -> None:
        """`healthy` says which states are present at the disease-free point, if there is one."""
        self.healthy = healthy
        self.model, self.states = model, list(model.equations)
        self.own = {*model.equations, *model.parameters, *model.definitions}
        self.points: dict[str, Equilibrium] = {}
        self.regions: dict[str, Node | None] = {}
        self.orthants: set[str] = set()  # names for the whole state domain
        self.spellings: dict[str, str] = {}
        self._stated: dict[str, list[tuple[Sentence, Node | None]]] = {}
        self._clashing: set[str] = set()
        for sentence in sentences:
            if sentence.setting.part is not Part.ASIDE and not lexicon.is_elsewhere(sentence.words):
                for piece in sentence.pieces:
                    self.spellings |= {t.text: t.spelling for t in piece.tokens if t.kind == "name"}
                    self._harvest(piece, sentence)
        self._settle()

    def declared(self, piece: Piece) -> tuple[str, list[list[Tokens]]]:
        """The name and the lists of coordinates of `E = (a, b)`, `E(a, b)` or `E(a, b) = (c, d)`."""
        first = piece.sides[0]
        name = first[0].text if first and first[0].kind == "name" and first[0].text not in self.states else ""
        sides = [first[1:] if name else first, *piece.sides[1:]]
        lists = [coordinates(side) for side in sides if side]
        is_point = set(piece.relations) <= {"==", "~="} and all(
            len(each) == len(self.states) for each in lists
        )
        lists = [each for each in lists if [spelt(c).removesuffix("(t)") for c in each] != self.states]
        return (name, lists) if is_point and lists and name not in self.own else ("", [])

    def _harvest(self, piece: Piece, sentence: Sentence) -> None:
        name, lists = self.declared(piece)
        if (
            lists
            and not name
            and piece.relations
            and re.search(r"equilibri|steady|rest point", sentence.words)
        ):
            alike = (p.name for p in self.points.values() if p.printed == vector(lists[-1]))
            name = next(alike, f"Eq{len(self.points) + 1}")
        if re.fullmatch(r"\w+=\\mathbb\{?R[\w{}^+\\]*", piece.text):
            self.orthants.add(piece.name)
        if (name and re.search(lexicon.EQUILIBRIUM, sentence.words)) or re.fullmatch(r"[EPQ].*", name):
            self._declare(name, lists, sentence, piece)
        elif piece.name and piece.relations[:1] == ["=="] and spelt(piece.sides[1][:1]) == r"\{":
            self.regions.setdefault(piece.name, self.region(piece.sides[1]))
        elif "==" in piece.relations and not piece.is_rate:
            self._define(piece, sentence)

    def _define(self, piece: Piece, sentence: Sentence) -> None:
        sides, relations = piece.sides, [*piece.relations, ""]
        for k, side in enumerate(sides):
            name = side[0].text if side and side[0].kind == "name" and spelt(side[1:]) in ("", "(t)") else ""
            other = k + 1 if relations[k] == "==" else k - 1 if k and relations[k - 1] == "==" else None
            if not name or name in self.own or other is None or number(sides[other]) not in ("", "0"):
                continue
            node = formula(sides[other])
            if k == 0 and set(piece.relations) == {"=="}:  # the last formula of a chain is the most explicit
                node = next((f for side in sides[:0:-1] if not number(side) and (f := formula(side))), node)
            is_value = isinstance(node, Name) and node.name in self.model.parameters and other < k
            if (
                is_value
                or (node and name in names_in(node))
                or (node == ZERO and not re.search(r"\d\d|_", name))
            ):
                continue
            if not (re.match(r"lambda|xi", name) and re.search(lexicon.EIGENVALUE, sentence.words)):
                self._stated.setdefault(name, []).append((sentence, node))

    def _declare(self, name: str, lists: list[list[Tokens]], sentence: Sentence, piece: Piece) -> None:
        vectors = [vector(each) for each in lists]
        if None in vectors or not (printed := vectors[-1]) or is_numerical(lists[-1]):
            return
        for label, entry in zip(
            vectors[0].entries if vectors[0] and vectors[1:] else (), printed.entries, strict=False
        ):
            if isinstance(label, Name) and label.name not in self.own and label != entry:
                self._stated.setdefault(label.name, []).append((sentence, entry))
        before = sentence.items[: sentence.items.index(piece)][-7:]
        words = " ".join(word if isinstance(word, str) else "." for word in before)
        described = re.search(
            rf"(?:the|an?) ((?:[a-z]+ ){{1,3}})(?:{lexicon.EQUILIBRIUM})(?: point)?(?: is| ,)?$", words
        )
        known = self.points.setdefault(name, Equilibrium(name, printed, sentence))
        known.adjectives |= {described[1].split(" the ")[-1].strip()} if described else set()
        if (
            known.printed != printed
            and names_in(printed) <= self.own
            and not names_in(known.printed) <= self.own
        ):
            known.printed, known.sentence = printed, sentence
        elif known.shape != Equilibrium(name, printed).shape:
            self._clashing.add(name)

    def region(self, tokens: Tokens) -> Node | None:
        """The conditions of a set of states."""
        parts = split(tokens[1:-1], {":", "|", r"\mid", r"\colon"})
        if spelt(tokens[:1]) != r"\{" or len(parts) != 2:
            return None
        commas = [t if t.text.strip() != "and" else type(t)(",", t.at) for t in parts[1]]
        rows = [Piece(row) for row in split(commas, {",", ";"}) if row]
        rows = [
            row
            for row in rows
            if row.text not in self.states and not re.fullmatch(r"\w+(>|\\geq?)0", row.text)
        ]
        walls = [wall for row in rows if (wall := inequality(row))]
        # Solutions that start inside stay positive, so a strict bound of zero adds nothing.
        return (
            None
            if not walls or len(walls) < len(rows)
            else Logic("and", tuple(walls))
            if walls[1:]
            else walls[0]
        )

    def _settle(self) -> None:
        for name in self._clashing:
            del self.points[name]
        for mark in ("star", "hat", "bar", "tilde"):
            marked = [x + mark for x in self.states]
            if not any(all(point.shape) for point in self.points.values()) and all(
                map(self.is_defined, marked)
            ):
                printed = Vector(tuple(map(Name, marked)))
                self.points[f"E{mark}"] = Equilibrium(f"E{mark}", printed, self._stated[marked[0]][0][0])
        if all(any(point.shape) for point in self.points.values()):
            origin = Vector((ZERO,) * len(self.states))
            if self._is_at_rest(origin, {}):
                self.points["origin"] = Equilibrium("origin", origin)
        for point in self.points.values():
            meanings = self.meanings(names_in(point.printed), point.sentence, formulas_only=True)
            if meanings is not None and not names_in(point.printed, *meanings.values()) & {*self.states}:
                point.meanings = meanings
                point.has_formulas, point.is_right = True, self._is_at_rest(point.printed, meanings)
        if not any(all(point.shape) for point in self.points.values()):
            starred = Vector(tuple(Name(f"{x}star") for x in self.states))
            name = next((n for n in ("Estar", "Pstar", "Qstar") if n in self.spellings), "Estar")
            if name not in {
                *self.own,
                *self.points,
                *self._stated,
                *(e.name for e in starred.entries if isinstance(e, Name)),
            }:
                self.points[name] = Equilibrium(name, starred)
        uses = Counter(name for point in self.points.values() for name in names_in(point.printed))
        for point in [point for point in self.points.values() if not point.is_right]:
            if sum(other.shape == point.shape for other in self.points.values()) == 1:
                pairs = zip(self.states, point.printed.entries, strict=True)
                point.unknowns = tuple(
                    "0"
                    if e == ZERO
                    else e.name
                    if isinstance(e, Name) and e.name not in self.own and uses[e.name] == 1
                    else f"{x}_{point.name}"
                    for x, e in pairs
                )

    @cached_property
    def unknowns(self) -> dict[str, Equilibrium]:
        return {u: point for point in self.points.values() for u in point.unknowns if u != "0"}

    @cached_property
    def reproduction(self) -> str:
        """The name of the reproduction number, if the text gives a formula for just one."""
        found = {
            name: sentence
            for name, ways in self._stated.items()
            for sentence, _ in ways
            if name.startswith("R")
            and name not in self.unknowns
            and re.search(lexicon.REPRODUCTION, sentence.words)
        }
        plain = [n for n, s in found.items() if not re.search(rf"\b({lexicon.RESTRICTED})\b", s.words)]
        outer = [
            n for n in plain if not any(n in names_in(f) for o in found for _, f in self._stated[o] if f)
        ]
        return outer[0] if len(outer) == 1 and len(plain) == len(found) else ""

    @cached_property
    def shared(self) -> set[str]:
        """The names that stand for coordinates of several points."""
        uses = Counter(name for point in self.points.values() for name in names_in(point.printed) - self.own)
        return {
            name
            for name, count in uses.items()
            if count > 1 and len({f for _, f in self._stated.get(name, [])}) != 1
        }

    def is_reused(self, point: Equilibrium) -> bool:
        """Whether its coordinates' names serve other points too, as in a special case x* = 0."""
        ways = [self._stated.get(name, []) for name in names_in(point.printed) - self.own]
        special = r"\b(trivial|axial|boundary|free|extinct\w*|case)\b"
        is_special = all(point.shape) and any(re.search(special, s.words) for some in ways for s, _ in some)
        return is_special or any(len({node for _, node in some}) > 1 for some in ways)

    def first_stated(self, name: str) -> Sentence | None:
        return self._stated[name][0][0] if name in self._stated else None

    @property
    def disease_free(self) -> str:
        return point.name if (point := self.described("disease free")) else ""

    def parameter_of(self, name: str) -> str:
        """The parameter of which a name such as beta_c or betastar is a special value."""
        stem = re.sub(r"(_[A-Za-z]+|star|bar|hat)$", "", name)
        return stem if stem != name and stem in self.model.parameters else ""

    def transmission(self, name: str) -> str:
        """The transmission rate in a reproduction number, if it has the usual name."""
        meanings = self.meanings([name], None)
        used = names_in(*(meanings or {}).values())
        return next((p for p in self.model.parameters if p.startswith("beta") and p in used), "")

    def is_defined(self, name: str) -> bool:
        return name in self._stated

    def meaning(self, name: str, sentence: Sentence | None) -> Node | None:
        """Of several, that of this sentence or the next, or else the last before it in its section."""
        ways = self._stated.get(name, [])
        if len({node for _, node in ways}) > 1 and sentence:
            near = [node for s, node in ways if sentence.start <= s.start <= sentence.end + 3]
            earlier = [(s, node) for s, node in ways if s.start < sentence.start]
            same = [node for s, node in earlier if s.setting.section == sentence.setting.section]
            return (near[:1] or same[-1:] or [node for _, node in earlier if len(earlier) == 1] or [None])[0]
        return ways[0][1] if ways else None

    def meanings(
        self, names: Iterable[str], sentence: Sentence | None, *, formulas_only: bool = False
    ) -> dict[str, Node] | None:
        """The definitions that these names need, or None if one is not known."""
        found: dict[str, Node] = {}

        def define(name: str, above: frozenset[str]) -> bool:
            if name in self.own or name in found or (not formulas_only and name in self.unknowns):
                return True
            if name in above or len(above) > 20 or (node := self.meaning(name, sentence)) is None:
                return False
            is_known = all(define(inner, above | {name}) for inner in sorted(names_in(node)))
            found[name] = node
            return is_known

        return found if all(define(name, frozenset()) for name in sorted(names)) else None

    def sampled(self, node: Node, meanings: dict[str, Node]) -> np.ndarray:
        """Its values at many positive values of its names."""
        expr = Converter({**self.model.definitions, **meanings})(node)
        return self._at_samples(expr)

    @staticmethod
    def _at_samples(expr: Expr) -> np.ndarray:
        def draws(name: str) -> np.ndarray:
            return 10 ** np.random.default_rng(list(name.encode())).uniform(-2, 1.5, SAMPLES)

        with np.errstate(all="ignore"):
            return np.broadcast_to(Floats({x: draws(str(x)) for x in expr.free_symbols})(expr), SAMPLES)

    def _is_at_rest(self, point: Vector, meanings: dict[str, Node]) -> bool:
        there = meanings | dict(zip(self.states, point.entries, strict=True))
        beside = Converter({**self.model.definitions, **there})
        for rate in self.model.residuals.values():
            terms = [self._at_samples(beside(term)) for term in getattr(rate, "operands", [rate])]
            values, size = self.sampled(rate, there), np.abs(terms).sum(axis=0) + 1
            is_real = np.isfinite(values)
            if not is_real.any() or np.mean(np.abs(values[is_real]) <= 1e-7 * size[is_real]) < 0.9:
                return False
        return True

    def described(self, words: str) -> Equilibrium | None:
        """The point that these adjectives name."""
        found = [p for p in self.points.values() if any(re.search(rf"\b{a}$", words) for a in p.adjectives)]
        if not found and re.search(rf"\b({lexicon.INTERIOR})$", words):
            found = [point for point in self.points.values() if all(point.shape)]
        if not found and re.search(r"\b(trivial|zero|extinction)$", words):
            found = [point for point in self.points.values() if not any(point.shape)]
        if not found and re.search(rf"\b({lexicon.HEALTHY})$", words):
            found = [point for point in self.points.values() if point.shape == self.healthy]
        return found[0] if len(found) == 1 else None


def is_numerical(entries: Sequence[Tokens]) -> bool:
    """Whether these coordinates are a result at some values, and not formulas such as (1, 0)."""
    numbers = [number(entry) for entry in entries]
    return all(numbers) and not set(numbers) <= {"0", "1"}
