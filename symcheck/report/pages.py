"""The HTML pages: one report a paper, and the index. Each is one file that loads nothing."""

from __future__ import annotations

import base64
import functools
import hashlib
import re
from collections.abc import Iterable, Mapping
from contextvars import ContextVar
from importlib.resources import files
from typing import Any
from urllib.parse import quote

import jinja2
from markupsafe import Markup

from symcheck.finding import Verdict
from symcheck.language.printing import to_text
from symcheck.language.prose import counted
from symcheck.language.syntax import Name, Node
from symcheck.report import drawing, equations, formulas, scripts, statements, wording
from symcheck.report.letter import Letter
from symcheck.report.passages import Math
from symcheck.report.voice import Voice
from symcheck.results import Audit

_VOICE: ContextVar[Voice] = ContextVar("voice")  # of the paper that is being written, for the filters
MOST_BYTES = 2_000_000
_NOTICE_BYTES = 400  # what it takes to say that plots are left out
_KEPT_LONGER = {Verdict.CONFIRMED: 0, Verdict.CONTRADICTED: 2}


def render_html(audit: Audit) -> str:
    """The report on one paper. Plots that would make it too large are left out."""
    plots = {result.id: Markup().join(map(drawing.figure, result.finding.plots)) for result in audit.results}
    page = _report(audit, plots)
    excess = len(page.encode()) - MOST_BYTES
    if excess <= 0 or not any(plots.values()):
        return page
    excess += _NOTICE_BYTES
    last_first = reversed(audit.results)
    for result in sorted(last_first, key=lambda r: _KEPT_LONGER.get(r.verdict, 1)):
        if excess > 0 and plots[result.id]:
            excess -= len(plots[result.id].encode()) - _NOTICE_BYTES
            plots[result.id] = Markup()
    return _report(audit, plots)


def _report(audit: Audit, plots: Mapping[str, Markup]) -> str:
    paper = audit.paper
    used_by: dict[str, list[str]] = {}
    for result in audit.results:
        for used in result.claim.uses:
            used_by.setdefault(used, []).append(result.claim.id)
    letter = Letter(audit)
    _VOICE.set(letter.voice)
    return render(
        "report.html",
        letter=letter,
        voice=letter.voice,
        audit=audit,
        paper=paper,
        by_id={result.claim.id: result for result in audit.results},
        used_by=used_by,
        plots=plots,
        left_out=sum(bool(result.finding.plots) and not plots[result.id] for result in audit.results),
        counts=wording.tally(wording.status(result.finding) for result in audit.results),
        part=_free_prefix([claim.id for claim in paper.claims]),
        doi_link=f"https://doi.org/{quote(paper.doi)}" if re.fullmatch(r"10\.[\d.]+/\S+", paper.doi) else "",
    )


def _typeset(formula: Math | Node | str) -> Markup:
    if isinstance(formula, Math):
        return formulas.typeset(formula.tree or formula.text)
    voice = _VOICE.get()
    if not voice.paper.notation or (isinstance(formula, str) and len(formula) > formulas.TYPESET_CHARACTERS):
        return formulas.typeset(formula)
    return (
        _typeset(voice.math(formula))
        if isinstance(formula, str)
        else formulas.typeset(voice.renamed(formula))
    )


def render_index(entries: Iterable[tuple[str, Mapping[str, Any]]]) -> str:
    """The list of reports, from each one's stem and the data of its STEM.json."""
    return render("index.html", papers=[_summary(*entry) for entry in sorted(entries, key=lambda e: e[0])])


def _summary(stem: str, data: Mapping[str, Any]) -> dict[str, Any]:
    paper = data.get("paper") or {}
    source = (", ".join(paper.get("authors") or ()), paper.get("venue"), paper.get("year"))
    return {
        "link": quote(stem, safe=""),
        "title": paper.get("title") or stem,
        "citation": " · ".join(map(str, filter(None, source))),
        "partial": data.get("partial", False),
        "quick": data.get("quick", False),
        "counts": wording.tally(
            wording.status_of(c["verdict"], c.get("basis")) for c in data.get("claims", ())
        ),
    }


def _free_prefix(ids: list[str]) -> str:
    """A prefix for the page's own anchors. A claim's anchor is its id, which may be any text."""
    prefix = "part-"
    while any(taken.startswith(prefix) for taken in ids):
        prefix += "-"
    return prefix


@functools.cache
def compile_templates() -> None:
    """For a caller that has to wait anyway. Otherwise each is compiled when it is first used."""
    for name in _environment().list_templates(["html"]):
        _environment().get_template(name)


def render(template: str, **context: object) -> str:
    return _environment().get_template(template).render(context)


@functools.cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("symcheck.report"),
        autoescape=True,
        optimized=False,  # folding constants costs more than it saves in one run
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        math=_typeset,
        math_value=formulas.typeset_value,
        in_words=lambda text: _VOICE.get().words(text),
        math_name=lambda name: (
            _typeset(Name(name)) if name in _VOICE.get().paper.notation else formulas.typeset_name(name)
        ),
        anchor=lambda claim_id: "#" + quote(claim_id, safe=""),
        status=wording.status,
        sentence=wording.sentence,
    )
    style, script = asset("style.css") + asset("plots.css"), asset("filters.js")
    environment.globals.update(
        wording=wording,
        statements=statements,
        displayed=equations.displayed,
        reproducing=scripts.script,
        counted=counted,
        case=lambda claim, finding: _VOICE.get().case(claim, finding),
        to_text=to_text,
        style=style,
        script=script,
        # Should escaping ever fail, the browser still runs and fetches nothing but what we wrote.
        policy=f"default-src 'none'; img-src data:; style-src {digest(style)}; script-src {digest(script)}",
    )
    return environment


def asset(name: str) -> Markup:
    return Markup((files("symcheck.report") / "templates" / name).read_text(encoding="utf-8"))


def digest(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
