"""A mathematical text as one HTML file that loads and runs nothing."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Sequence
from importlib.resources import files

from markupsafe import Markup

from symcheck.report.formulas import typeset
from symcheck.report.passages import Heading, Math, Passage, Prose

_STYLE = """
h4 { font-size: 1rem; margin: 1.5rem 0 .3rem; padding-top: .5rem; border-top: 1px solid var(--rule); }
.prose { margin: .45rem 0; overflow-x: auto; overflow-y: hidden; }
.line { margin: .3rem 0 .3rem 1.2rem; }
"""
_PAGE = Markup("""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'sha256-{}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{} · symcheck</title>
<link rel="icon" href="data:,">
<style>{}</style>
</head>
<body>
{}
</body>
</html>
""")


def as_html(passages: Sequence[Passage]) -> str:
    style = (files("symcheck.report") / "templates" / "style.css").read_text(encoding="utf-8") + _STYLE
    digest = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
    title = next((p.text for p in passages if isinstance(p, Heading)), "")
    body = [_passage(passage, i) for i, passage in enumerate(passages)]
    links = [
        Markup('<a href="#part-{}">{}</a>').format(i, p.text)
        for i, p in enumerate(passages)
        if isinstance(p, Heading) and p.level == 2
    ]
    if len(links) > 1:
        body.insert(1, Markup("<nav>{}</nav>").format(Markup().join(links)))
    return str(_PAGE.format(digest, title, Markup(style), Markup("\n").join(body)))


def _passage(passage: Passage, number: int) -> Markup:
    match passage:
        case Heading(level, text):
            return Markup('<h{0} id="part-{1}">{2}</h{0}>').format(level, number, text)
        case Prose(parts):
            inside = Markup().join(typeset(p.text) if isinstance(p, Math) else p for p in parts)
            return Markup('<div class="prose">{}</div>').format(inside)
        case Math(text):
            return Markup('<div class="line">{}</div>').format(typeset(text))
