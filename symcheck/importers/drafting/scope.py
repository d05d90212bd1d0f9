"""Which sentences are about the main model, and which of them belong together."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from symcheck.importers.drafting import lexicon
from symcheck.importers.drafting.pieces import names_in
from symcheck.importers.drafting.sentences import Part, Sentence
from symcheck.importers.latex_kinds import CUES
from symcheck.importers.source import Imported
from symcheck.paper import Kind


def about_the_model(sentences: Sequence[Sentence], model: Imported) -> Iterator[tuple[Sentence, bool]]:
    """Each sentence, and whether it stands between the main model's section and any other system."""
    if not sentences:
        return
    stretch = _by_place(sentences, model)
    if model.kind is Kind.ODE:
        shown = _by_rates(sentences, model)
        stretch = range(max(shown.start, stretch.start), min(shown.stop, stretch.stop))
    for k, sentence in enumerate(sentences):
        titles = sentence.setting.titles
        titles = CUES[model.kind].sub("", titles) if model.kind in CUES else titles
        yield sentence, k in stretch and not lexicon.SIDE_TITLES.search(titles)


def _sentence_at(sentences: Sequence[Sentence], at: int) -> int:
    return max((k for k, sentence in enumerate(sentences) if sentence.start <= at), default=0)


def _from_section(sentences: Sequence[Sentence], section: int | None) -> int:
    within = (k for k, s in enumerate(sentences) if section is not None and s.setting.section >= section)
    return next(within, len(sentences))


def _by_place(sentences: Sequence[Sentence], model: Imported) -> range:
    """Up to the next rival, and from the model itself if one came before."""
    is_ordinary, own = model.kind is Kind.ODE, _sentence_at(sentences, model.at)
    rivals = {at: _sentence_at(sentences, at) for at in (*model.variants, *model.fellows * (not is_ordinary))}
    section = sentences[own].setting.section
    earlier = [sentences[k].setting.section for at, k in rivals.items() if at < model.at]
    if is_ordinary and section in earlier:  # the text then goes on about both
        return range(0)
    proofs = (Part.PROOF, Part.AFTER_PROOF)
    later = (k for at, k in rivals.items() if at > model.at and sentences[k].setting.part not in proofs)
    start = own if earlier else 0 if is_ordinary else _from_section(sentences, section)
    return range(start, min(later, default=len(sentences)))


def _by_rates(sentences: Sequence[Sentence], model: Imported) -> range:
    states = set(model.equations)
    own = {*states, *model.parameters, *model.definitions, "d", "t", "tau", "e"}
    visible = model.parameters.keys() - names_in(*model.definitions.values())
    shown, first, last = set[str](), None, len(sentences)
    for k, sentence in enumerate(sentences):
        rates = [piece for piece in sentence.pieces if piece.is_rate and "==" in piece.relations]
        lefts = {token.text for piece in rates for token in piece.sides[0]} - {"d", "t"}
        names = {t.text for piece in rates for t in piece.sides[1] if t.kind == "name"}
        if not shown >= states:
            shown |= (
                lefts & states if names <= own and (names >= visible or len(rates) < len(states)) else set()
            )
            first = sentence.setting.section if shown >= states else None
        elif len(rates) > 1 and sentence.setting.part not in (Part.PROOF, Part.AFTER_PROOF):
            last = k
            break
    return range(_from_section(sentences, first), last)


def with_their_lists(sentences: Sequence[tuple[Sentence, bool]]) -> Iterator[tuple[Sentence, bool]]:
    """A list of conditions, or of formulas, belongs to the sentence that announces it."""
    last: tuple[Sentence, bool] | None = None
    is_open = False
    for sentence, is_own in sentences:
        is_bare = sentence.is_item and not re.search(
            r"[a-z]", re.sub(r"\b(and|or|where|holds?)\b", "", sentence.words)
        )
        if (
            last
            and is_open
            and (
                is_bare
                or (sentence.items[0] in ("then", "where") and last[0].setting.unit == sentence.setting.unit)
            )
        ):
            last[0].items += [",", *sentence.items]
            last[0].end = sentence.end
            continue
        if last:
            yield last
        last, is_open = (
            (sentence, is_own),
            bool(re.search(r"\b(following|if|provided|that)\b", sentence.words))
            and sentence.items[-1] in (":", "if", "that", "hold", "satisfied", "provided"),
        )
    if last:
        yield last
