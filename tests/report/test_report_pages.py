import subprocess
import sys
from dataclasses import replace
from html.parser import HTMLParser
from urllib.parse import unquote

import pytest

from symcheck.report import render_checklist, render_html, render_index
from symcheck.results import audit_to_data


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def values(self, name):
        return [attributes[name] for _, attributes in self.elements if name in attributes]


@pytest.mark.parametrize("which", ["audit", "hostile"])
def test_each_claim_has_an_anchor_and_each_link_a_target(which, request):
    audit = request.getfixturevalue(which)
    page = Page(render_html(audit))
    anchors = page.values("id")
    assert len(anchors) == len(set(anchors))
    assert {result.id for result in audit.results} <= set(anchors)
    assert {unquote(link[1:]) for link in page.values("href") if link.startswith("#")} <= set(anchors)


def test_the_page_says_what_was_judged_and_how(audit):
    text = Page(render_html(audit)).text
    for phrase in (
        "transcription",
        audit.paper.note,
        "symcheck 1.2.3 · seed 7",
        audit.paper.digest,
        "contradicted as printed, confirmed under minus-m",
        "tested on 1,500 cases, not proved",
        "1.41421",
        "The last two terms are positive.",
    ):
        assert phrase in text


@pytest.mark.parametrize("render", [render_html, render_checklist])
def test_neither_the_path_nor_the_expectations_show(audit, render, tmp_path):
    results = tuple(replace(r, claim=replace(r.claim, expect=("vacuous",))) for r in audit.results)
    moved = replace(audit, paper=replace(audit.paper, path=tmp_path / "other" / "b.yaml"), results=results)
    assert render(moved) == render(audit)


def test_a_partial_audit_says_so(audit):
    partial = replace(audit, results=(audit["thm2"],))
    assert "1 of the file's 13 statements" in Page(render_html(partial)).text
    assert "1 of the file's 13 statements" in render_checklist(partial)


def test_text_from_the_claim_file_stays_text(hostile):
    for html in (render_html(hostile), render_index([(hostile.paper.title, audit_to_data(hostile))])):
        page = Page(html)
        assert hostile.paper.title in page.text
        assert not page.values("onerror")
        assert not page.values("src")


def test_only_a_real_doi_becomes_a_link(audit):
    assert "https://doi.org/10.0000/example" in Page(render_html(audit)).values("href")
    scripted = replace(audit, paper=replace(audit.paper, doi="javascript:alert(1)"))
    assert not [link for link in Page(render_html(scripted)).values("href") if "alert" in link]


def test_the_index_links_and_counts(audit):
    page = Page(render_index([("b:c", audit_to_data(audit)), ("a", {"claims": []})]))
    assert [link for link in page.values("href") if link.endswith(".html")] == ["a.html", "b%3Ac.html"]
    assert "2 proved" in page.text
    assert "1 tested" in page.text


def test_the_report_does_not_import_sympy():
    code = "import sys, symcheck.report, symcheck.report.text; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
