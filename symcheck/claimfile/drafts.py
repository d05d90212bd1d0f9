"""A file with its keys checked and its formulas still text, and how a reading patches it.

None stands for a key that was left out, so a draft also serves as a patch.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Generic, TypeAlias, TypeVar

from symcheck.claimfile.document import Items, Text
from symcheck.language.syntax import Place
from symcheck.paper import Domain, Kind

T = TypeVar("T")


@dataclass(frozen=True)
class Entry(Generic[T]):
    place: Place  # of its key
    value: T


Source: TypeAlias = Text | Items  # a formula; a YAML list is a vector
Table: TypeAlias = Mapping[str, Entry[T]]


def _either(patch: T | None, base: T | None) -> T | None:
    return base if patch is None else patch


def _merge(base: Table[T], patch: Table[T], combine: Callable[[T, T], T]) -> Table[T]:
    return {**base} | {
        name: Entry(entry.place, combine(base[name].value, entry.value)) if name in base else entry
        for name, entry in patch.items()
    }


@dataclass(frozen=True)
class KindDraft:
    """The key that gives a model its kind."""

    kind: Kind
    formula: Source | None = None  # the order, or a whole matrix
    by_state: Table[Source] = field(default_factory=dict)
    delays: Table[Domain] = field(default_factory=dict)


@dataclass(frozen=True)
class ModelDraft:
    like: Text | None = None
    equations: Table[Source] = field(default_factory=dict)
    parameters: Table[Domain] = field(default_factory=dict)
    states: Domain | None = None
    assume: tuple[Text, ...] | None = None
    key: KindDraft | None = None
    length: Source | None = None
    left_sides: Mapping[str, Text] = field(default_factory=dict)  # the keys of `equations`, as typed

    @property
    def kind(self) -> Kind:
        return self.key.kind if self.key else Kind.ODE

    @property
    def delays(self) -> Table[Domain]:
        return self.key.delays if self.key else {}

    def patched(self, patch: ModelDraft) -> ModelDraft:
        # What was a parameter may become a state or a delay.
        changed = {*patch.equations, *patch.delays}
        kept = {name: entry for name, entry in self.parameters.items() if name not in changed}
        diffuses = patch.key is None or patch.kind is Kind.DIFFUSION
        return ModelDraft(
            _either(patch.like, self.like),
            {**self.equations, **patch.equations},
            {**kept, **patch.parameters},
            _either(patch.states, self.states),
            _either(patch.assume, self.assume),
            _either(patch.key, self.key),
            _either(patch.length, self.length if diffuses else None),
            {**self.left_sides, **patch.left_sides},
        )


@dataclass(frozen=True)
class PointDraft:
    coordinates: Source | None
    solved: bool = False
    given: tuple[Text, ...] | None = None

    def patched(self, patch: PointDraft) -> PointDraft:
        if not (self.solved and patch.solved):
            return patch
        return PointDraft(
            _either(patch.coordinates, self.coordinates), True, _either(patch.given, self.given)
        )


@dataclass(frozen=True)
class Declarations:
    symbols: Table[Domain] = field(default_factory=dict)
    points: Table[PointDraft] = field(default_factory=dict)
    definitions: Table[Source] = field(default_factory=dict)

    @property
    def names(self) -> set[str]:
        return {*self.symbols, *self.points, *self.definitions}

    def without(self, names: set[str]) -> Declarations:
        def kept(table: Table[T]) -> Table[T]:
            return {name: entry for name, entry in table.items() if name not in names}

        return Declarations(kept(self.symbols), kept(self.points), kept(self.definitions))

    def patched(self, patch: Declarations) -> Declarations:
        base = self.without({*patch.symbols, *patch.definitions} | (patch.points.keys() - self.points.keys()))
        return Declarations(
            {**base.symbols, **patch.symbols},
            _merge(base.points, patch.points, PointDraft.patched),
            {**base.definitions, **patch.definitions},
        )


@dataclass(frozen=True)
class ClaimDraft:
    place: Place
    id: Text | None = None
    statements: tuple[Text, ...] | None = None
    given: tuple[Text, ...] | None = None
    values_name: Text | None = None
    values: Table[Source] = field(default_factory=dict)
    overrides: Table[Source] = field(default_factory=dict)  # the key `set`
    vary: Table[tuple[Source, Source]] = field(default_factory=dict)
    start: Source | None = None
    model: Text | None = None
    tolerance: Text | None = None
    declarations: Declarations = Declarations()
    readings: Table[ReadingDraft] = field(default_factory=dict)
    uses: tuple[Text, ...] = ()
    expect: tuple[str, ...] = ()
    prose: Mapping[str, str] = field(default_factory=dict)
    is_draft: bool = False

    def patched(self, patch: ClaimDraft) -> ClaimDraft:
        return replace(
            self,
            statements=_either(patch.statements, self.statements),
            given=_either(patch.given, self.given),
            values_name=_either(patch.values_name, self.values_name),
            values={**(self.values if patch.values_name is None else {}), **patch.values},
            overrides={**self.overrides, **patch.overrides},
            vary={**{k: v for k, v in self.vary.items() if k not in patch.overrides}, **patch.vary},
            start=_either(patch.start, self.start),
            model=_either(patch.model, self.model),
            tolerance=_either(patch.tolerance, self.tolerance),
            declarations=self.declarations.patched(patch.declarations),
        )


@dataclass(frozen=True)
class FileDraft:
    models: Table[ModelDraft] = field(default_factory=dict)
    declarations: Declarations = Declarations()
    values: Table[Table[Source]] = field(default_factory=dict)
    claims: tuple[ClaimDraft, ...] = ()
    readings: Table[ReadingDraft] = field(default_factory=dict)
    # What a reading adds to every claim.
    overrides: Table[Source] = field(default_factory=dict)
    given: tuple[Text, ...] = ()

    def patched(self, patch: FileDraft) -> FileDraft:
        """The claims stay as they are: a reading's patches of them are applied claim by claim."""
        return replace(
            self,
            models=_merge(self.models, patch.models, ModelDraft.patched),
            declarations=self.declarations.patched(patch.declarations),
            values=_merge(self.values, patch.values, lambda base, over: {**base, **over}),
            overrides={**self.overrides, **patch.overrides},
            given=self.given + patch.given,
        )


@dataclass(frozen=True)
class ReadingDraft:
    why: str
    like: Text | None
    patch: FileDraft | ClaimDraft
    changes_nothing: bool = False
