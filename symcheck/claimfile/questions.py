"""Turns a claim into the Question that the engine sees, and says what that depends on."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeVar

from symcheck.claimfile.checking import Facts, misfit
from symcheck.claimfile.declared_model import AT_A_TIME, DeclaredModel
from symcheck.claimfile.dependence import faces, find_cycle, free_names
from symcheck.claimfile.document import Items, Text
from symcheck.claimfile.drafts import ClaimDraft, Entry, Source, Table
from symcheck.claimfile.kind_words import unfit_words
from symcheck.claimfile.namespace import Sort
from symcheck.claimfile.problems import Complaint, Topic, counted, cycle
from symcheck.claimfile.version import Version, not_settable
from symcheck.language.powers_of_ten import as_formula
from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Node, Not, Number, Vector
from symcheck.language.tokens import shorten
from symcheck.paper import Model, Question

T = TypeVar("T")


@dataclass(frozen=True)
class Posed:
    question: Question
    essence: Question  # cut down to what the claim uses: a reading matters if it changes this


def pose(version: Version, claim: ClaimDraft) -> Posed | None:
    """Nothing if the claim has mistakes, which are then reported."""
    if (setting := version.setting(claim)) is None:
        return None
    builder = _QuestionBuilder(version, setting, claim)
    try:
        posed = builder.build()
    except RecursionError:  # each formula's depth is limited, but values can chain many together
        message = "this claim's values are set from one another too many levels deep; give some a number"
        version.problems.add(claim.place, message)
        return None
    version.problems.extend(builder.problems)
    return None if builder.problems else posed


class _QuestionBuilder:
    def __init__(self, version: Version, setting: DeclaredModel, claim: ClaimDraft) -> None:
        self.version = version
        self.setting = setting
        self.scope = setting.scope
        self.claim = claim
        self.problems: set[Complaint] = set(setting.model_problems)
        self.value_entries = self.chosen_values()
        self.values = {name: self.number(entry.value) for name, entry in self.value_entries.items()}
        self.vary = {
            name: (self.number(e.value[0]), self.number(e.value[1]))
            for name, e in self.own(claim.vary).items()
        }
        for name in self.vary:
            self.values.pop(name, None)

    def build(self) -> Posed | None:
        setting = self.setting
        statements, starts, tolerance = self.statements(), self.starts(), self.tolerance()
        given = self.hypotheses(self.claim.given)
        core, used, read = self.reach([*statements, *given, *starts])
        if added := [facts for facts in self.added_hypotheses() if not facts.names.isdisjoint(used)]:
            given += added
            core, used, read = self.reach([*statements, *given, *starts])
        settings = [*self.values.values(), *(end for ends in self.vary.values() for end in ends)]
        everything, names, _ = self.reach(
            [*core, *settings, *setting.equations.values(), *setting.assumptions.parts, *setting.terms.parts]
        )
        self.check_own_declarations()
        claimed = (facts for facts in everything if not any(facts is e for e in setting.equations.values()))
        self.problems.update(unfit_words(claimed, self.scope, has_start=bool(starts)))
        others = {name: self.version.settings[name] for facts in everything for name in sorted(facts.models)}
        for other in others.values():
            self.problems |= other.model_problems
        if self.claim.tolerance is None:
            self.check_printed(everything)
        if self.problems or not statements:
            return None
        self.check_fixed([*settings, *starts])
        self.check_plane(core, given)
        self.check_cycles(names)
        if not self.problems:
            self.check_magnitudes(everything)
        if self.problems:
            return None
        question = Question(
            setting.model,
            tuple(facts.node for facts in statements),
            tuple(facts.node for facts in given),
            starts=tuple(facts.node for facts in starts),
            tolerance=tolerance,
            other_models={name: other.self_contained_model for name, other in others.items()},
        )
        model = replace(
            setting.model if read else Model(setting.model.name, {}, states=setting.model.states),
            equations={s: node if s in read else Number("0") for s, node in setting.model.equations.items()},
            parameters={name: domain for name, domain in setting.model.parameters.items() if name in used},
            assume=tuple(part.node for part in setting.assumptions.parts if not part.names.isdisjoint(used)),
        )
        assumed = {
            name for part in setting.assumptions.parts if part.node in model.assume for name in part.names
        }
        essence = self.with_names(
            replace(question, model=model), used | (assumed & self.scope.definitions.keys())
        )
        return Posed(self.with_names(question, names | self.values.keys() | self.vary.keys()), essence)

    def with_names(self, question: Question, names: set[str]) -> Question:
        scope, setting = self.scope, self.setting

        def among(declared: Iterable[str], kind: Sort) -> list[str]:
            return [name for name in declared if name in names and scope.kinds[name] is kind]

        def end(facts: Facts) -> Node:
            """At an end of vary, a power of ten is exact."""
            return as_formula(scope.resolved(facts.node)) or facts.node

        return replace(
            question,
            symbols={name: scope.symbols[name].value for name in among(scope.symbols, Sort.SYMBOL)},
            points={name: setting.point(name)[0] for name in among(scope.points, Sort.POINT)},
            definitions={n: setting.checker.named(n).node for n in among(scope.definitions, Sort.DEFINITION)},
            values={name: facts.node for name, facts in self.values.items() if name in names},
            vary={name: (end(low), end(high)) for name, (low, high) in self.vary.items() if name in names},
        )

    def reach(self, roots: list[Facts]) -> tuple[list[Facts], set[str], set[str]]:
        """All formulas that these lead to, with their names and the states whose equations they read."""
        found = {id(facts): facts for facts in roots}
        queue, names, read = list(found.values()), set[str](), set[str]()
        for facts in queue:
            following = [self.setting.equations[state] for state in facts.equations - read]
            if following:  # the order, the diffusion or the noise goes with any equation
                following += self.setting.terms.parts
            for name in facts.names - names:
                if name in self.values:
                    following.append(self.values[name])
                following += self.vary.get(name, ())
                if self.scope.is_solved(name):
                    checked = self.setting.point(name)[1]
                    self.problems |= checked.problems
                    following += checked.parts
            names |= facts.names
            read |= facts.equations
            for other in following:
                if id(other) not in found:
                    found[id(other)] = other
                    queue.append(other)
        return queue, names, read

    def statements(self) -> list[Facts]:
        texts = self.claim.statements or ()
        if len(texts) == 1:
            whole = self.scope.parse(texts[0])
            match whole:
                case Call("possible", (inner,)) | Not(Call("possible", (inner,))):
                    facts = self.setting.checker.tree(inner)
                    self.problems.update(self.setting.as_statement(facts))
                    return [replace(facts, node=whole)]
        return self.hypotheses(texts)

    def hypotheses(self, texts: Iterable[Text] | None) -> list[Facts]:
        checked = self.setting.statements(texts)
        self.problems |= checked.problems
        return list(checked.parts)

    def added_hypotheses(self) -> list[Facts]:
        """Those of a file's reading, unless they are about another model."""
        return self.hypotheses(
            t for t in self.version.draft.given if not self.setting.checker.source(t).foreign
        )

    def number(self, source: Source) -> Facts:
        facts = self.setting.checker.source(source)
        self.problems.update(self.setting.as_number(facts))
        return facts

    def takes_value(self, name: str) -> bool:
        return self.scope.kinds.get(name) in (Sort.PARAMETER, Sort.SYMBOL)

    def own(self, table: Table[T]) -> Table[T]:
        """The claim's own entries, each of which must name a parameter or symbol."""
        wrong = [name for name in table if not self.takes_value(name)]
        self.problems.update(not_settable(name, table[name].place, self.scope) for name in wrong)
        return {name: entry for name, entry in table.items() if name not in wrong}

    def chosen_values(self) -> Table[Source]:
        draft, claim = self.version.draft, self.claim
        named: Mapping[str, Entry[Source]] = {}
        if (label := claim.values_name) and label.value in draft.values:
            named = draft.values[label.value].value
        elif label:
            remedy = self.version.problems.choose(
                label.value, draft.values, "list it under the file's values"
            )
            message = f"there is no set of values '{shorten(label.value)}'; {remedy}"
            self.problems.add(Complaint(label.place, message, Topic.NAME))
        chosen = {**named, **self.own(claim.values), **self.own(claim.overrides), **draft.overrides}
        return {name: entry for name, entry in chosen.items() if self.takes_value(name)}

    def starts(self) -> list[Facts]:
        if (source := self.claim.start) is None:
            return []
        checker = self.setting.checker
        starts = [checker.source(source)]
        if isinstance(source, Items) and source.items:
            items = [checker.source(item) for item in source.items]
            # With one state, only its brackets or a point's name tell (1) from the coordinate 1.
            marked = len(self.scope.states) == 1 and all(
                (isinstance(item, Text) and item.value.startswith("("))
                or not facts.names.isdisjoint(self.scope.points)
                for item, facts in zip(source.items, items, strict=True)
            )
            if marked or any(facts.shape.size or not facts.sound for facts in items):
                starts = items
        elif isinstance(rows := starts[0].node, Vector) and len(starts[0].shape.size) == 2:
            starts = [checker.tree(row) for row in rows.entries]
        for facts in starts:
            self.problems.update(self.setting.standalone(facts))
            if facts.sound and (problem := misfit(self.scope, facts.node.place, facts.shape, "this start")):
                self.problems.add(problem)
        return starts

    def tolerance(self) -> Fraction | None:
        if (text := self.claim.tolerance) is None:
            return None
        tree = self.scope.around.formulas.parse(text, frozenset(), {})
        if isinstance(tree, Complaint):
            self.problems.add(tree)
            return None
        facts = self.setting.checker.tree(tree)
        plain = facts.sound and not facts.names and not facts.imaginary
        value = self.setting.magnitudes({}).constant(tree) if plain else None
        if isinstance(value, Fraction) and value > 0:
            return value
        self.problems.add(Complaint(text.place, "tolerance is a number above zero, such as 0.01"))
        return None

    def check_own_declarations(self) -> None:
        """A claim's own points and definitions have one model to fit, used or not."""
        local = self.claim.declarations
        for name in (*local.definitions, *local.points):
            if self.scope.kinds[name] is Sort.POINT:
                self.problems |= self.setting.point(name)[1].problems
            elif self.scope.kinds[name] is Sort.DEFINITION:
                self.problems |= self.setting.checker.named(name).problems

    def check_printed(self, everything: list[Facts]) -> None:
        message = (
            "the right side of ~= is a formula, which has no printed digits; "
            "put a plain number there, such as 0.71 or 2.5e-3, or give the claim a tolerance"
        )
        self.problems.update(Complaint(place, message) for facts in everything for place in facts.unprinted)

    def check_fixed(self, formulas: list[Facts]) -> None:
        for facts in formulas:
            for place in (facts.words[word] for word in AT_A_TIME if word in facts.words):
                message = "a value, an end of vary or a start cannot use a value at one time, such as x(0)"
                self.problems.add(
                    Complaint(place, f"{message}; use numbers and parameters, or say it in given")
                )
            if facts.names or facts.equations:
                for state in sorted(free_names(facts.node, self.scope) & set(self.scope.states))[:1]:
                    message = f"a value, an end of vary or a start cannot depend on the state {state}"
                    remedy = "use numbers and parameters"
                    if state in ("x", "X") and f"*{state}*10^" in to_text(facts.node):
                        remedy = f"the letter {state} does not multiply, so write * as in 2.5*10^-3"
                    self.problems.add(Complaint(facts.node.place, f"{message}; {remedy}"))

    def check_plane(self, core: list[Facts], given: list[Facts]) -> None:
        for place in (facts.words["dulac"] for facts in core if "dulac" in facts.words):
            hypotheses = (*given, *self.setting.assumptions.parts)
            fixed = set[str]().union(*(faces(facts.node, self.scope) for facts in hypotheses))
            if (free := len(self.scope.states) - len(fixed)) != 2:
                message = f"dulac needs a plane, but this claim has {counted(free, 'free state')}"
                remedy = f"move onto a face with given: {self.scope.states[-1]} == 0, or " if free > 2 else ""
                self.problems.add(Complaint(place, f"{message}; {remedy}use no_cycles()"))

    def check_cycles(self, names: set[str]) -> None:
        scope = self.scope
        edges = {name: free_names(facts.node, scope) for name, facts in self.values.items() if facts.names}
        for name, ends in self.vary.items():
            edges[name] = free_names(Vector(tuple(end.node for end in ends)), scope)
        if found := find_cycle(edges):
            places = {name: entry.place for name, entry in self.value_entries.items()}
            places |= {name: entry.place for name, entry in self.claim.vary.items()}
            self.problems.add(
                cycle([(places[n], n) for n in found], "is set from", "give one of these a number")
            )
        solved = {name: self.setting.point(name)[1].parts for name in sorted(names) if scope.is_solved(name)}
        edges = {
            name: set[str]().union(*(part.names for part in parts)) - {name} for name, parts in solved.items()
        }
        if found := find_cycle(edges):
            members = [(scope.place(name), name) for name in found]
            self.problems.add(cycle(members, "uses", "move one of the conditions into the claim's given"))

    def check_magnitudes(self, everything: list[Facts]) -> None:
        values = {name: facts.node for name, facts in self.values.items()}
        magnitudes = self.setting.magnitudes(values)
        self.problems.update(self.setting.terms.out_of_range(magnitudes, values))
        self.problems.update(problem for facts in everything if (problem := magnitudes.problem(facts.node)))
        for name, ends in self.vary.items():
            low, high = (magnitudes.constant(end.node) for end in ends)
            if low is not None and high is not None and low >= high:
                message = f"the interval of {name} is empty; put its smaller end first"
                self.problems.add(Complaint(ends[0].node.place, message, Topic.SIZE))
