"""Reads an XPPAUT .ode file. Case does not matter there; a name keeps the spelling that declares it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from symcheck.importers.simulator_formulas import NUMERAL, ZERO, number
from symcheck.importers.simulator_model import TOO_DEEP, TOP, Draft, finished, refusal
from symcheck.importers.source import Source
from symcheck.importers.xpp_formulas import BUILT_IN, NAME, XppContext
from symcheck.importers.xpp_lines import ONLY, LogicalLine, statements
from symcheck.language.syntax import Name, Node
from symcheck.language.tokens import shorten
from symcheck.paper import Kind

_EQUATION = re.compile(rf"(?:({NAME}) *'|d({NAME}) */ *dt) *=", re.IGNORECASE)
_WITH_BRACKETS = re.compile(rf"({NAME}) *\(([^()=]*)\) *=")
_QUANTITY = re.compile(rf"(!?) *({NAME}) *=")
_COMMAND = re.compile(r"([A-Za-z]+) +")
_SETTING = re.compile(rf"({NAME})(?: *= *([^ ,]*))?(?=[ ,]|$)")
_SIGNED = re.compile(rf"[+-]?{NUMERAL}")
# XPPAUT tells commands apart by their first letters.
_REFUSED = {
    "w": "wiener adds noise",
    "m": "markov adds a random process",
    "gr": "group is not read",
    "g": "a global flag makes the state jump",
    "t": "a table is data, not a formula",
    "v": "this is a Volterra equation or a vector",
    "so": "solv makes this a differential-algebraic system",
    "sp": "special defines a network by tables",
    "e": "export takes right sides from compiled code",
}
_IGNORED = {
    "a": "The aux quantities are only output, and are left out.",
    "b": "The boundary conditions are left out.",
    "se": "The named sets are left out; the values are those of the par lines.",
    "on": "",
    "op": "The options file is not read; check that it does not make the model discrete.",
}


def read(path: Path | str) -> Source:
    """Raises BadInput unless the file holds an autonomous system of ODEs, a map or a delay equation."""
    path = Path(path)
    reader = _XppReader(path)
    for line in statements(path):
        reader.statement(line)
    try:
        return Source((finished(reader.drafted()),))
    except RecursionError:
        raise refusal(path, TOP, TOO_DEEP) from None


class _XppReader:
    def __init__(self, path: Path) -> None:
        self.draft = Draft(path)
        self.context = XppContext(self.meaning)
        self.declared: dict[str, int] = {}  # the line of each name
        self.sides: dict[str, LogicalLine] = {}
        self.quantities: dict[str, LogicalLine] = {}
        self.derived: set[str] = set()
        self.starts: dict[str, LogicalLine] = {}
        self.wanted: list[str] = []
        self.stepped: dict[str, LogicalLine] = {}  # written as x(t+1)
        self.method = ""

    def meaning(self, name: str) -> Node | None:
        if name in self.quantities and name not in self.draft.definitions:
            self.wanted.append(name)
        return Name(name) if name in self.draft.places else None

    def remark(self, text: str) -> None:
        if text and text not in self.draft.remarks:
            self.draft.remarks.append(text)

    def declare(self, spelling: str, line: LogicalLine, *, function: bool = False) -> str:
        name = spelling.lower()
        if name in BUILT_IN:
            raise line.refuse(f"{spelling} has its own meaning in XPPAUT, in any case; choose another name")
        if name in self.declared:
            message = f"{shorten(spelling)} is already declared on line {self.declared[name]}"
            raise line.refuse(f"{message}, and XPPAUT ignores case; rename one")
        self.declared[name] = line.places[0].line
        if not function:
            self.draft.places[name], self.draft.spellings[name] = line.places[0], spelling
        return name

    def statement(self, line: LogicalLine) -> None:
        text = line.text
        if text.startswith("@"):
            self.options(line)
        elif re.match("0 *=", text):
            raise line.refuse(f"0= makes this a differential-algebraic system; {ONLY}")
        elif found := _EQUATION.match(text):
            self.sides[self.declare(found[1] or found[2], line)] = line.part(found.end())
        elif found := _WITH_BRACKETS.match(text):
            self.bracketed(found[1], found[2].replace(" ", "").lower(), line, line.part(found.end()))
        elif found := _QUANTITY.match(text):
            name = self.declare(found[2], line)
            self.quantities[name] = line.part(found.end())
            if found[1]:
                self.derived.add(name)
        elif found := _COMMAND.match(text):
            self.command(found[1].lower(), line, line.part(found.end()))
        else:
            raise line.refuse("this is no XPPAUT statement; write one like x'=-a*x, par a=1 or init x=1")

    def options(self, line: LogicalLine) -> None:
        if found := re.findall(r"\bmeth\w* *= *(\w)", line.text.lower()):
            self.method = found[-1]
        if re.search(r"\bfold *=", line.text, re.IGNORECASE):
            self.remark("A state that the file folds onto a circle is read as an ordinary number.")

    def bracketed(self, spelling: str, inside: str, line: LogicalLine, right: LogicalLine) -> None:
        names = inside.split(",")
        if inside == "0":
            self.starts[spelling.lower()] = right.stripped()
        elif re.fullmatch(r"[a-z]\+1", inside):
            name = self.declare(spelling, line)
            self.sides[name], self.stepped[name] = right, line
        elif all(re.fullmatch(NAME, name) for name in names) and len(set(names)) == len(names):
            self.context.functions[self.declare(spelling, line, function=True)] = (names, right)
        else:
            raise line.refuse("a function's arguments are distinct names, as in f(x,y)=x*y")

    def command(self, word: str, line: LogicalLine, rest: LogicalLine) -> None:
        if word[0] in "pni":
            for spelling, item, value in _settings(rest):
                if word[0] == "i":
                    self.starts[spelling.lower()] = value
                else:
                    table = self.draft.initial if word[0] == "p" else self.draft.definitions
                    table[self.declare(spelling, item)] = number(value.text)
        elif cause := _REFUSED.get(word[:2]) or _REFUSED.get(word[0]):
            raise line.refuse(f"{cause}; {ONLY}")
        elif (remark := _IGNORED.get(word[:2], _IGNORED.get(word[0]))) is not None:
            self.remark(remark)
        else:
            raise line.refuse(f"{shorten(word)} is no XPPAUT command; a comment begins with #")

    def drafted(self) -> Draft:
        draft = self.draft
        if not self.sides:
            raise refusal(draft.path, TOP, "the file has no differential equation; write one like x'=-a*x")
        if self.stepped and self.method != "d" and (self.method or self.stepped.keys() != self.sides.keys()):
            message = "this is a difference equation, but the rest of the file is not; add @ meth=discrete"
            raise next(iter(self.stepped.values())).refuse(f"{message} if it is a map")
        draft.kind = Kind.MAP if self.stepped or self.method == "d" else Kind.ODE
        self.context.states = self.sides.keys()
        draft.equations = {name: self.context.formula(side) for name, side in self.sides.items()}
        self.initial_state()
        # Only what the equations need is read, so that output may use time or steps.
        while self.wanted:
            if (name := self.wanted.pop()) not in draft.definitions:
                draft.definitions[name] = self.context.formula(self.quantities[name])
        self.check_order()
        return draft

    def initial_state(self) -> None:
        initial = self.draft.initial
        initial |= dict.fromkeys(self.sides, ZERO)
        for name, value in self.starts.items():
            if name not in self.sides:
                raise value.refuse(f"{shorten(name)} has an initial value but no equation; add or remove one")
            if _SIGNED.fullmatch(value.text):
                initial[name] = number(value.text)
            elif value.arrayed:
                initial[name] = self.context.formula(value)
            else:
                _refuse_decimal_comma(value, 0)
                self.remark(
                    f"XPPAUT takes the formula for {name}(0) as a history for delays, not as a value."
                )
                del initial[name]
        if self.sides.keys() - self.starts.keys():
            self.remark("A state without an initial value starts at 0, as in XPPAUT.")

    def check_order(self) -> None:
        """XPPAUT computes quantities in the order written, so a later one would still have its old value."""
        draft, done = self.draft, set[str]()
        for name in sorted(self.quantities, key=lambda name: name not in self.derived):
            for used in draft.reach([draft.definitions[name]], {}) if name in draft.definitions else ():
                own, other = shorten(draft.spelt(name)), shorten(draft.spelt(used))
                changing = used in self.sides or (used in self.quantities and used not in self.derived)
                if name in self.derived and changing:
                    raise draft.refuse(name, f"!{own} is computed once, but {other} changes; remove the !")
                if used in self.quantities and used not in done:
                    raise draft.refuse(
                        name, f"{own} uses {other} before it is computed; define {other} first"
                    )
            done.add(name)


def _settings(line: LogicalLine) -> Iterator[tuple[str, LogicalLine, LogicalLine]]:
    """Each name of a par, number or init line, with the text from there on, and its number."""
    end = 0
    for start in (found.start() for found in re.finditer("[^ ,]+", line.text)):
        if start < end:
            continue
        if not (found := _SETTING.match(line.text, start)):
            raise line.refuse("name=number is needed here; XPPAUT reads no formulas on this line", start)
        end, item = found.end(), line.part(start, found.end())
        if found[2] is None:
            yield found[1], item, LogicalLine(line.path, "0", item.places[:2])
            continue
        _refuse_decimal_comma(line, found.start(2))
        if not _SIGNED.fullmatch(found[2]):
            message = f"XPPAUT reads only a number here, not '{shorten(found[2])}'"
            raise line.refuse(f"{message}; for a formula, write a line like !b=1/3", found.start(2))
        yield found[1], item, line.part(*found.span(2))


def _refuse_decimal_comma(line: LogicalLine, start: int) -> None:
    if found := re.compile("([+-]?[0-9]{1,20}),([0-9]{1,20})").match(line.text, start):
        raise line.refuse(f"{found[0]} looks like a decimal comma; write {found[1]}.{found[2]}", start)
