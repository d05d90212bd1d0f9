"""The files that an audit gives, and the index of a folder of them."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from symcheck import report
from symcheck.finding import Verdict
from symcheck.report.checklist import render_letter
from symcheck.results import FORMAT, Audit, audit_to_data
from symcheck.runner.folder import INDEX, check_name, prepare, renew, results_in


def write_reports(audit: Audit, folder: str | os.PathLike[str] = "reports") -> Path:
    """Write STEM.html, STEM.md and STEM.json, renew index.html, and return the path of STEM.html.

    Raises `SymcheckError` if they cannot be written.
    """
    folder = Path(folder)
    check_name(audit.paper.path, folder)
    prepare(folder)
    renew(folder, reports_of(audit))
    renew(folder, {INDEX: index_of(results_in(folder))})
    return folder / f"{audit.paper.path.stem}.html"


def reports_of(audit: Audit, *, latex: bool = False) -> dict[str, bytes]:
    stem = audit.paper.path.stem
    files = {
        f"{stem}.html": report.render_html(audit),
        f"{stem}.md": report.render_checklist(audit),
        f"{stem}.json": json.dumps(audit_to_data(audit), indent=2, ensure_ascii=False) + "\n",
    }
    if latex:
        files[f"{stem}-letter.tex"] = render_letter(audit)
    return {name: _encoded(text) for name, text in files.items()}


def index_of(results: Mapping[str, bytes]) -> bytes:
    """From JSON files by their stems. Those that hold no results are passed over."""
    entries = []
    for stem, content in results.items():
        with suppress(ValueError, RecursionError):
            if _is_results(data := json.loads(content)):
                entries.append((stem, data))
    return _encoded(report.render_index(entries))


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")


def _is_results(data: object) -> bool:
    shape = {"claims": list, "counts": dict, "paper": dict}
    return (
        isinstance(data, dict)
        and data.get("symcheck") == FORMAT
        and all(isinstance(data.get(key), kind) for key, kind in shape.items())
        and all(isinstance(claim, dict) and claim.get("verdict") in list(Verdict) for claim in data["claims"])
    )
