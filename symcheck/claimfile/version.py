"""One version of a file, as printed or under a reading: its models, and what no claim has to use."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from symcheck.claimfile.checking import Facts
from symcheck.claimfile.declared_model import DeclaredModel
from symcheck.claimfile.document import Raw
from symcheck.claimfile.drafts import ClaimDraft, Declarations, FileDraft, ModelDraft, Source, Table
from symcheck.claimfile.formulas import Formulas
from symcheck.claimfile.namespace import Namespace, Sort, Surroundings, bare_coordinates
from symcheck.claimfile.other_models import unfit_left_sides
from symcheck.claimfile.problems import Complaint, Problems, Topic, cycle
from symcheck.language.syntax import Node, Place
from symcheck.language.tokens import shorten
from symcheck.paper import Point

_NOTHING = Declarations()


class Version:
    """Making one reports the mistakes that do not depend on a claim."""

    def __init__(self, draft: FileDraft, formulas: Formulas, problems: Problems) -> None:
        self.draft = draft
        self.problems = problems
        models = {name: model for name in draft.models if (model := self._model(name))}
        declarations = [draft.declarations, *(claim.declarations for claim in claims_within(draft))]
        # Names that some claim could give a value.
        written = [entry.value for entry in draft.models.values()]  # broken ones too
        self.settable = {name for model in written for name in (*model.parameters, *model.delays)}
        self.settable.update(name for declared in declarations for name in declared.symbols)
        model_names = {name: {*model.equations, *model.parameters} for name, model in models.items()}
        known = self.settable.union(*(model.equations for model in written))
        for declared in declarations:
            known |= declared.names
            for point in declared.points.values():
                known.update(bare_coordinates(point.value, formulas))
        self._around = Surroundings(models, model_names, draft.declarations, known, formulas, problems)
        self.settings = {name: DeclaredModel(Namespace(self._around, name, _NOTHING)) for name in models}
        self.definitions: dict[str, Node] = {}
        self.points: dict[str, Point] = {}
        self.values: dict[str, Mapping[str, Node]] = {}
        for setting in self.settings.values():
            self._check_model(setting)
        if self.settings:
            self._check_shared()

    def setting(self, claim: ClaimDraft) -> DeclaredModel | None:
        """Nothing if the claim's model is missing or broken, which is then reported."""
        name = claim.model.value if claim.model else next(iter(self.draft.models), "")
        if claim.model and name not in self.draft.models:
            remedy = self.problems.choose(name, self.draft.models)
            self.problems.missing("model", name, claim.model.place, remedy)
        if name in self.settings and claim.declarations != _NOTHING:
            return DeclaredModel(Namespace(self._around, name, claim.declarations))
        return self.settings.get(name)

    def _model(self, name: str) -> ModelDraft | None:
        drafts = self.draft.models
        chain = [name]
        while like := drafts[chain[-1]].value.like:
            if like.value not in drafts:
                remedy = self.problems.choose(
                    like.value, drafts.keys() - {chain[-1]}, "list both under models"
                )
                self.problems.missing("model", like.value, like.place, remedy)
                return None
            if like.value in chain:
                members = [(drafts[other].place, other) for other in chain[chain.index(like.value) :]]
                self.problems.add(*cycle(members, "is like", "write one of these models out in full"))
                return None
            chain.append(like.value)
        model = ModelDraft()
        for draft in (drafts[other].value for other in reversed(chain)):
            model = replace(model.patched(draft), assume=(model.assume or ()) + (draft.assume or ()))
        for both in model.parameters.keys() & model.delays.keys():
            message = f"{both} is already declared by delays; remove it from parameters"
            self.problems.add(model.parameters[both].place, message)
        model = replace(model, parameters={**model.parameters, **model.delays})
        for both in model.parameters.keys() & model.equations.keys():
            key = "delays" if both in model.delays else "parameters"
            message = f"{both} has an equation, so it is a state; remove it from {key}"
            self.problems.add(model.parameters[both].place, message)
        self.problems.extend(unfit_left_sides(model))
        if not model.equations:
            message = "this model has no equations; add equations: with one line a state, such as x: r*x"
            self.problems.add(drafts[name].place, message)
            return None
        return model

    def _check_model(self, setting: DeclaredModel) -> None:
        self.problems.extend(setting.model_problems)
        if not setting.model_problems:
            parts = (*setting.equations.values(), *setting.assumptions.parts, *setting.terms.parts)
            for facts in parts:
                self._check_magnitude(setting, facts.node)
            self.problems.extend(setting.terms.out_of_range(setting.magnitudes({}), {}))

    def _check_magnitude(self, setting: DeclaredModel, node: Node) -> None:
        if problem := setting.magnitudes({}).problem(node):
            self.problems.add(*problem)

    def _check_shared(self) -> None:
        declared = self.draft.declarations
        for table in (declared.symbols, declared.points, declared.definitions):
            for name, entry in table.items():
                if all(name in names for names in self._around.model_names.values()):
                    kind = next(iter(self.settings.values())).scope.kinds[name]
                    self.problems.add(
                        entry.place, f"{name} is already {kind} of the model; choose another name"
                    )
        for name in declared.definitions:
            if found := {s: s.checker.named(name) for s in self.settings.values() if s.scope.source(name)}:
                self.definitions[name] = self._best(found)[1].node
        for name, point in declared.points.items():
            if found := {s: s.checker.named(name) for s in self.settings.values() if name in s.scope.points}:
                self.points[name] = self._best(found)[0].point(name)[0]
                for condition in point.value.given or ():
                    self._anywhere(condition)
        self.values = {name: self._value_set(entry.value) for name, entry in self.draft.values.items()}
        self._value_set(self.draft.overrides)
        for condition in self.draft.given:
            self._anywhere(condition)

    def _value_set(self, values: Table[Source]) -> Mapping[str, Node]:
        for name, entry in values.items():
            if name not in self.settable:
                self.problems.add(*not_settable(name, entry.place, next(iter(self.settings.values())).scope))
        return {name: self._anywhere(entry.value) for name, entry in values.items()}

    def _anywhere(self, source: Raw) -> Node:
        _, facts = self._best({setting: setting.checker.source(source) for setting in self.settings.values()})
        return facts.node

    def _best(self, found: Mapping[DeclaredModel, Facts]) -> tuple[DeclaredModel, Facts]:
        """The model that a shared formula fits best. What is wrong with it even there is reported."""

        def wrong(facts: Facts) -> list[Complaint]:
            return [problem for problem in facts.problems if problem.topic in (Topic.TEXT, Topic.NAME)]

        setting, facts = min(
            found.items(), key=lambda pair: (len(wrong(pair[1])), len(pair[1].foreign), len(pair[1].problems))
        )
        self.problems.extend(wrong(facts))
        if facts.sound:
            self._check_magnitude(setting, facts.node)
        return setting, facts


def claims_within(draft: FileDraft) -> Iterator[ClaimDraft]:
    """The claims, and every reading's patch of one."""
    for claim in draft.claims:
        yield claim
        yield from (e.value.patch for e in claim.readings.values() if isinstance(e.value.patch, ClaimDraft))
    for entry in draft.readings.values():
        if isinstance(entry.value.patch, FileDraft):
            yield from entry.value.patch.claims


def not_settable(name: str, place: Place, scope: Namespace) -> Complaint:
    if kind := scope.kinds.get(name):
        advice = "use start or given for it" if kind is Sort.STATE else "use given or define for it"
        message = f"{name} is {kind}, and only parameters and symbols take values; {advice}"
    else:
        choices = [*scope.model.parameters, *scope.symbols]
        remedy = scope.around.problems.suggestion(name, choices) or "declare it, or remove the value"
        message = f"{shorten(name)} is not a parameter of {scope.title} or a symbol; {remedy}"
    return Complaint(place, message, Topic.NAME)
