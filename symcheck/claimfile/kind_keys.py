"""Reads the key that gives a model its kind."""

from __future__ import annotations

from symcheck.claimfile.document import Items, Pairs, Raw, Text
from symcheck.claimfile.drafts import KindDraft, Table
from symcheck.claimfile.reader import Fields, Reader, is_empty
from symcheck.paper import Domain, Kind

KIND_KEYS = {
    "time": (Kind.MAP, "discrete"),
    "order": (Kind.FRACTIONAL, "alpha"),
    "delays": (Kind.DELAY, "[tau]"),
    "diffusion": (Kind.DIFFUSION, "{u: d1, v: d2}"),
    "noise": (Kind.NOISE, "{x: sigma*x}"),
}  # each with an example of its value


def read_kind(reader: Reader, model: Raw, fields: Fields) -> KindDraft | None:
    """Nothing if the model has no such key, and so is an ODE or inherits its kind."""
    places = {key.value: key.place for key, _ in model.pairs} if isinstance(model, Pairs) else {}
    keys = [key for key in fields if key in KIND_KEYS]
    if "time" in keys and reader.choice(fields["time"], ("discrete", "continuous"), "time") == "continuous":
        keys.remove("time")
        if not keys:
            return KindDraft(Kind.ODE)
    if not keys:
        return None
    key, raw = keys[0], fields[keys[0]]
    for second in keys[1:]:
        message = f"a model is of one kind, and this one already has {key} on line {raw.place.line}"
        reader.problems.add(
            places.get(second, fields[second].place),
            f"{message}; remove {key} or {second}, or write two models under models",
        )
    kind, example = KIND_KEYS[key]
    if kind is Kind.MAP:
        return KindDraft(kind)
    if is_empty(raw) or (isinstance(raw, Pairs) and not raw.pairs):
        reader.problems.add(raw.place, f"{key} is empty; fill it, as in {key}: {example}, or remove it")
        return KindDraft(kind)
    if kind is Kind.DELAY:
        return KindDraft(kind, delays=_delays(reader, raw))
    if isinstance(raw, Pairs) and kind is not Kind.FRACTIONAL:
        return KindDraft(kind, by_state=reader.table(raw, key, reader.source))
    if kind is Kind.FRACTIONAL and not isinstance(raw, Text):
        reader.problems.add(raw.place, f"all states share one order; write it as in order: {example}")
        return KindDraft(kind)
    return KindDraft(kind, formula=reader.source(raw))


def _delays(reader: Reader, raw: Raw) -> Table[Domain]:
    names = raw.items if isinstance(raw, Items) else [raw]
    texts = [name for name in names if isinstance(name, Text) and not name.value[:1].isdigit()]
    if len(texts) < len(names):
        message = "delays lists names, as in delays: [tau1, tau2]; their numbers belong under values"
        reader.problems.add(raw.place, message)
        texts += [key for key, _ in raw.pairs] if isinstance(raw, Pairs) else []
    listed = Pairs(raw.place, [(name, name) for name in texts])
    return reader.table(listed, "delays", lambda _: Domain.NONNEGATIVE)
