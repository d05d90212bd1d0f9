"""Checks a file's keys, and that each has the right kind of value: from the YAML tree to drafts."""

from __future__ import annotations

import re
from collections.abc import Callable

from symcheck.claimfile.document import Items, Pairs, Raw, Text, is_blank
from symcheck.claimfile.drafts import (
    ClaimDraft,
    Declarations,
    Entry,
    FileDraft,
    ModelDraft,
    PointDraft,
    ReadingDraft,
    Source,
    Table,
)
from symcheck.claimfile.keys import names_and_domain, state_name
from symcheck.claimfile.kind_keys import KIND_KEYS, read_kind
from symcheck.claimfile.pasted import no_number
from symcheck.claimfile.problems import Problems, Topic
from symcheck.claimfile.reader import Fields, Reader, is_empty
from symcheck.language import limits
from symcheck.language.syntax import Place
from symcheck.language.tokens import shorten
from symcheck.language.typeset import typed_name
from symcheck.paper import Domain

SINGLE_MODEL = "model"  # the name of a model that is written under `model:`
EXPECTATIONS = ("confirmed", "proved", "contradicted", "vacuous", "undecided", "skipped", "error")
PAPER_KEYS = ("title", "authors", "year", "venue", "doi", "note")
MODEL_KEYS = ("equations", "parameters", "states", "assume", "like", *KIND_KEYS, "length")
_DECLARATIONS = ("symbols", "points", "define")
_PROSE = ("where", "says", "note", "doubt", "skip", "quote", "source")
_FILE_PATCH = ("symcheck", "paper", "model", "models", "values", *_DECLARATIONS, "claims")
_CLAIM_PATCH = ("claim", "given", "values", "set", "vary", "start", "model", "tolerance", *_DECLARATIONS)
_ABOUT_CLAIM = ("expect", "role", "uses", "where", "says", "note", "doubt", "quote", "source", "draft")
FILE_KEYS = (*_FILE_PATCH, "readings", "notation")
CLAIM_KEYS = ("id", *_CLAIM_PATCH, *_ABOUT_CLAIM, "skip", "readings")


class Layout(Reader):
    def __init__(self, problems: Problems, *, guessed_encoding: bool = False) -> None:
        super().__init__(problems, guessed_encoding=guessed_encoding)
        self.about: dict[str, str] = {}
        self.authors: tuple[str, ...] = ()
        self.notation: dict[str, str] = {}
        self._default_model = SINGLE_MODEL
        self._real: set[str] = set()  # the names so far that may be negative

    def file(self, root: Raw) -> FileDraft:
        if not isinstance(root, Pairs):
            self.problems.add(
                root.place, "this is not a claim file; one has the keys symcheck, model and claims"
            )
            raise self.problems.refusal()
        fields = self.fields(root, FILE_KEYS, "a claim file")
        if "symcheck" not in fields:
            self.problems.add(root.place, "the language's version is missing; add the line symcheck: 1")
        elif (version := self.text(fields["symcheck"], "symcheck")) and version.value.strip() != "1":
            self.problems.add(
                version.place, "this symcheck reads version 1 of the language; write symcheck: 1"
            )
        if "paper" in fields:
            about = dict(self.fields(fields["paper"], PAPER_KEYS, "paper"))
            self.authors = tuple(
                t.value.strip() for t in self.texts(about.pop("authors", None), "an author") or ()
            )
            self.about = {key: self.prose(value, key) for key, value in about.items()}
        forms = self.table(
            fields.get("notation"), "notation", lambda raw: self.prose(raw, "a name's notation")
        )
        self.notation = {name: entry.value for name, entry in forms.items() if entry.value}
        models = self.models(fields)
        if not models:
            self.problems.add(
                root.place, "the file has no model; add model: with its equations and parameters"
            )
        self._default_model = next(iter(models), SINGLE_MODEL)
        return FileDraft(
            models,
            self.declarations(fields),
            self.value_sets(fields),
            self.claims(fields.get("claims"), whole=True),
            self.readings(fields.get("readings"), self.file_reading),
        )

    def models(self, fields: Fields) -> Table[ModelDraft]:
        models = dict(self.table(fields.get("models"), "models", self.model, names=False))
        if "model" in fields and models:
            self.problems.add(
                fields["model"].place, "use model or models, not both; move this one into models"
            )
        elif "model" in fields:
            models[self._default_model] = Entry(fields["model"].place, self.model(fields["model"]))
        return models

    def model(self, raw: Raw) -> ModelDraft:
        fields = self.fields(raw, MODEL_KEYS, "a model")
        equations = fields.get("equations")
        typed = [key for key, _ in equations.pairs] if isinstance(equations, Pairs) else []
        return ModelDraft(
            self.text(fields.get("like"), "like"),
            self.table(equations, "equations", self.source),
            self.domains(fields.get("parameters"), "parameters"),
            self.state_domain(fields.get("states")),
            self.texts(fields.get("assume"), "a statement"),
            read_kind(self, raw, fields),
            self.source(fields["length"]) if "length" in fields else None,
            {state: key for key in typed if (state := state_name(key.value))},
        )

    def state_domain(self, raw: Raw | None) -> Domain | None:
        if raw is None or (isinstance(raw, Text) and "," not in raw.value):
            states = self.choice(raw, ("nonnegative", "real"), "states")
            return Domain(states) if states else None
        self.problems.add(
            raw.place,
            "the keys of equations already name the states; remove this entry, "
            "or write states: real if they may be negative",
        )
        return None

    def listed_domains(self, raw: Raw) -> Pairs:
        """A list of names, each alone or with its sign, as a mapping. Other entries make one mistake."""
        pairs: list[tuple[Text, Raw]] = []
        conditions: list[Text] = []
        unsigned = False  # whether the entry before was a bare name
        for item in raw.items if isinstance(raw, Items) else [] if is_blank(raw) else [raw]:
            if isinstance(item, Pairs):
                pairs += item.pairs
            elif entry := self.text(item, "a name"):
                names, domain = names_and_domain(entry.value)
                if typed_name(entry.value) or not names:
                    pairs.append((entry, Text("positive", entry.place)))
                    unsigned = True
                    continue
                if domain is None:
                    conditions.append(entry)
                elif unsigned and domain is Domain.NONNEGATIVE:
                    message = f"{shorten(entry.value)} may be meant for the names before it too"
                    self.problems.add(entry.place, f"{message}; give each its sign, as in [a > 0, b >= 0]")
                if domain:
                    pairs.append((Text(names[0], entry.place), Text(domain, entry.place)))
                unsigned = False
        # Their names still count as declared, so that no further mistakes follow.
        listed = {typed_name(key.value) for key, _ in pairs}
        for entry in conditions:
            for name in names_and_domain(entry.value)[0]:
                if typed_name(name) not in listed:
                    listed.add(typed_name(name))
                    pairs.append((Text(name, entry.place), Text("real", entry.place)))
        if conditions:
            self.problems.add(
                conditions[0].place,
                f"'{shorten(conditions[0].value)}' is not a name; "
                "list names with commas, as in [a, b > 0, c >= 0]. "
                "Other conditions belong under assume or given, and numbers under values",
            )
        return Pairs(raw.place, pairs)

    def domains(self, raw: Raw | None, key: str) -> Table[Domain]:
        if isinstance(raw, Text) and "," in raw.value:
            self.problems.add(raw.place, f"put the list in brackets: {key}: [{shorten(raw.value)}]")
            raw = Items(raw.place, [Text(name.strip(), raw.place) for name in raw.value.split(",")])
        if isinstance(raw, Pairs) and raw.flow and all(is_blank(value) for _, value in raw.pairs):
            raw = Items(raw.place, [name for name, _ in raw.pairs])  # a set, as in {a > 0, b > 0}
        if raw is not None and not isinstance(raw, Pairs):
            raw = self.listed_domains(raw)
        table = self.table(raw, key, self.domain)
        self._real.update(name for name, entry in table.items() if entry.value is Domain.REAL)
        return table

    def domain(self, raw: Raw) -> Domain:
        if isinstance(raw, Text) and raw.value.lstrip("-.")[:1].isdigit():
            message = "write positive, nonnegative or real here; numbers belong under values"
            self.problems.add(raw.place, message)
            return Domain.REAL
        if isinstance(raw, Text) and (signed := names_and_domain(f"a {raw.value}")[1]):
            return signed
        return Domain(self.choice(raw, list(Domain), "a domain") or Domain.REAL)

    def declarations(self, fields: Fields) -> Declarations:
        symbols = self.domains(fields.get("symbols"), "symbols")
        points = self.table(fields.get("points"), "points", self.point)
        definitions = self.table(fields.get("define"), "define", self.source)
        seen: dict[str, Place] = {}
        for table in (symbols, points, definitions):
            for name, entry in table.items():
                if (other := seen.setdefault(name, entry.place)) != entry.place:
                    first, second = sorted((other, entry.place))
                    self.problems.add(second, f"{name} is already declared on line {first.line}; rename one")
        return Declarations(symbols, points, definitions)

    def point(self, raw: Raw) -> PointDraft:
        if not isinstance(raw, Pairs):
            return PointDraft(self.source(raw))
        fields = self.fields(raw, ("solve", "given"), "a solved point")
        coordinates = self.source(fields["solve"]) if "solve" in fields else None
        for part in coordinates.items if isinstance(coordinates, Items) else [coordinates]:
            for entry in part.value.strip("()[] ").split(",") if isinstance(part, Text) else ():
                self.note_star(entry.strip())
        return PointDraft(coordinates, True, self.texts(fields.get("given"), "a statement"))

    def value_sets(self, fields: Fields) -> Table[Table[Source]]:
        def value_set(raw: Raw) -> Table[Source]:
            if isinstance(raw, Pairs) or is_blank(raw):
                return self.values(raw, "values")
            self.problems.add(
                raw.place, "the file's values are named sets; write them as table1: {a: 1, b: 2}"
            )
            return {}

        return self.table(fields.get("values"), "values", value_set, names=False)

    def values(self, raw: Raw | None, key: str) -> Table[Source]:
        table = dict(self.table(raw, key, self.source))
        for name, entry in table.items():
            text = entry.value.value if isinstance(entry.value, Text) else ""
            if message := no_number(name, text, may_be_negative=name in self._real):
                self.problems.add(entry.value.place, message)
                table[name] = Entry(entry.place, Text("1", entry.value.place))
        return table

    def claims(self, raw: Raw | None, *, whole: bool) -> tuple[ClaimDraft, ...]:
        if raw is None or is_blank(raw):
            return ()
        if not isinstance(raw, Items):
            self.problems.add(raw.place, "claims is a list; begin each claim with '- id: ...'")
            return ()
        claims = []
        for item in raw.items:
            if not isinstance(item, Pairs):
                self.problems.add(item.place, "a claim has keys; write '- id: ...' and below it 'claim: ...'")
                continue
            fields = self.fields(
                item, CLAIM_KEYS if whole else ("id", *_CLAIM_PATCH, *_ABOUT_CLAIM), "a claim"
            )
            if "id" not in fields or is_blank(fields["id"]):
                self.problems.add(item.place, "this claim has no id; add one, such as id: theorem-1")
            if whole and "claim" not in fields and "skip" not in fields:
                self.problems.add(
                    item.place, "this claim states nothing; add claim: ..., or skip: with a reason"
                )
            claims.append(self.claim(fields, item.place))
        return tuple(claims)

    def claim(self, fields: Fields, place: Place) -> ClaimDraft:
        statements = self.texts(fields.get("claim"), "a statement")
        if "claim" in fields and "skip" not in fields and is_empty(fields["claim"]):
            self.problems.add(fields["claim"].place, "the claim is empty; write a statement, or use skip")
        prose = {key: self.prose(fields[key], key) for key in _PROSE if key in fields}
        if "skip" in fields and is_blank(fields["skip"]):
            self.problems.add(fields["skip"].place, "say after skip: why the statement cannot be checked")
        if not re.fullmatch(r"((.+:)?[0-9]{1,9})?", prose.get("source", "")):
            self.problems.add(
                fields["source"].place, "source is a line, or a file and a line, as in paper.tex:57"
            )
        if role := self.choice(fields.get("role"), ("result", "step"), "role"):
            prose["role"] = role
        if "expect" in fields and is_empty(fields["expect"]):
            self.problems.add(fields["expect"].place, "expect is empty; name a verdict, such as confirmed")
        expect = self.texts(fields.get("expect"), "a verdict") or ()
        values = fields.get("values")
        named = isinstance(values, Text) and not is_blank(values)
        declarations = self.declarations(fields)
        return ClaimDraft(
            place,
            id=self.text(fields.get("id"), "id"),
            statements=statements,
            given=self.texts(fields.get("given"), "a statement"),
            values_name=self.text(values, "values") if named else None,
            values={} if named else self.values(values, "values"),
            overrides=self.values(fields.get("set"), "set"),
            vary=self.table(fields.get("vary"), "vary", self.interval),
            start=self.source(fields["start"]) if "start" in fields else None,
            model=self.text(fields.get("model"), "a claim's model, the name of one of models,"),
            tolerance=self.text(fields.get("tolerance"), "tolerance"),
            declarations=declarations,
            readings=self.readings(fields.get("readings"), self.claim_reading),
            uses=self.texts(fields.get("uses"), "a claim's id") or (),
            expect=tuple(self.choice(verdict, EXPECTATIONS, "expect") for verdict in expect),
            prose=prose,
            is_draft=self.choice(fields.get("draft"), ("true", "false"), "draft") == "true",
        )

    def interval(self, raw: Raw) -> tuple[Source, Source]:
        if isinstance(raw, Items) and len(raw.items) == 2:
            return self.source(raw.items[0]), self.source(raw.items[1])
        self.problems.add(
            raw.place, "vary takes the two ends of an interval, as in {mu: [0.4, 3]}", Topic.SIZE
        )
        return Text("0", raw.place), Text("1", raw.place)

    def readings(self, raw: Raw | None, read: Callable[[Raw], ReadingDraft]) -> Table[ReadingDraft]:
        if isinstance(raw, Pairs) and len(raw.pairs) > limits.READINGS:
            self.problems.add(raw.place, f"there are over {limits.READINGS} readings; keep the likely ones")
            return {}
        return self.table(raw, "readings", read, names=False)

    def file_reading(self, raw: Raw) -> ReadingDraft:
        fields = self.fields(raw, ("why", "like", *_FILE_PATCH, "set", "given"), "a file's reading")
        patch = FileDraft(
            self.models(fields),
            self.declarations(fields),
            self.value_sets(fields),
            self.claims(fields.get("claims"), whole=False),
            overrides=self.values(fields.get("set"), "set"),
            given=self.texts(fields.get("given"), "a statement") or (),
        )
        return ReadingDraft(
            self.prose(fields.get("why"), "why"), self.text(fields.get("like"), "like"), patch
        )

    def claim_reading(self, raw: Raw) -> ReadingDraft:
        fields = self.fields(raw, ("why", "like", *_CLAIM_PATCH, *_ABOUT_CLAIM), "a claim's reading")
        return ReadingDraft(
            self.prose(fields.get("why"), "why"),
            self.text(fields.get("like"), "like"),
            self.claim(fields, raw.place),
            changes_nothing=fields.keys().isdisjoint(("like", *_CLAIM_PATCH)),
        )
