"""Findings as pages and text. Nothing here computes a verdict."""

from symcheck.report.checklist import render_checklist
from symcheck.report.pages import render_html, render_index

__all__ = ["render_checklist", "render_html", "render_index"]
