"""Plots on the page: ticks, names, and the limit on a report's size."""

import json
import random
from dataclasses import replace

import pytest

from symcheck.finding import Verdict
from symcheck.plot import GRID, Axis, Layer, Role, Shape
from symcheck.report import render_html
from symcheck.report.atoms import in_words
from symcheck.report.ticks import ticks
from symcheck.results import finding_from_data, finding_to_data


@pytest.mark.parametrize(
    ("axis", "labels"),
    [
        (Axis("", -0.05, 1.05), "0 0.2 0.4 0.6 0.8 1.0"),
        (Axis("", -12, 12), "−10 −5 0 5 10"),
        (Axis("", 2.7701, 2.7705), "2.7701 2.7702 2.7703 2.7704 2.7705"),
        (Axis("", 0, 4e-7), "0 1×10⁻⁷ 2×10⁻⁷ 3×10⁻⁷ 4×10⁻⁷"),
        (Axis("", -2.2, 2.2, logarithmic=True), "10⁻² 10⁻¹ 1 10 10²"),
    ],
)
def test_ticks_are_round(axis, labels):
    assert [tick.label for tick in ticks(axis)] == labels.split()


def test_ticks_stand_at_their_values():
    generator = random.Random(0)
    for _ in range(300):
        low = generator.uniform(-50, 50)
        axis = Axis("", low, low + 10 ** generator.uniform(-3, 3))
        found = ticks(axis, 46)
        assert 2 <= len(found) <= 7
        for place, label in found:
            assert -1e-3 < place < GRID + 1e-3
            assert axis.value(place) == pytest.approx(float(label.replace("−", "-")), abs=1e-9)


def test_names_look_as_they_do_in_formulas():
    assert in_words("beta1 = -2, x2 - mu, non-hyperbolic, 1e-5") == "β₁ = −2, x₂ − μ, non-hyperbolic, 1e-5"


def test_a_reason_is_set_like_the_formulas_beside_it(audit):
    result = audit["growth"]
    finding = replace(result.finding, reason="In beta1 <= 2, the left side is -1.")
    page = render_html(replace(audit, results=(replace(result, finding=finding),)))
    assert "In β₁ ≤ 2, the left side is −1." in page


def test_the_page_says_at_which_values_a_plot_is_drawn(audit):
    assert "Drawn at μ = 0.5." in render_html(audit)


def test_a_plot_survives_json(audit):
    finding = audit["thm2"].finding
    assert finding_from_data(json.loads(json.dumps(finding_to_data(finding)))) == finding


def test_the_plots_of_readings_are_not_shown(audit):
    result = replace(audit["growth"], readings={"minus-m": audit["thm2"].finding})
    assert "<figure" not in render_html(replace(audit, results=(result,)))


@pytest.mark.parametrize(("count", "complete"), [(80, True), (200, False)])
def test_a_report_stays_small(audit, count, complete):
    generator = random.Random(0)
    scribble = Layer.of(Shape.CURVE, Role.SERIES, "x", [[generator.randrange(GRID) for _ in range(3600)]])
    base, results = audit["thm2"], []
    for k in range(max(count, 120)):
        verdict = Verdict.CONTRADICTED if k % 4 == 3 else Verdict.CONFIRMED
        plots = (replace(base.finding.plots[0], title=f"plot-{verdict}", layers=(scribble,)),) * (k < count)
        finding = replace(base.finding, verdict=verdict, plots=plots)
        results.append(replace(base, claim=replace(base.claim, id=f"c{k}"), finding=finding))
    page = render_html(replace(audit, results=tuple(results)))
    assert len(page.encode()) <= 2_000_000
    assert page.count("plot-contradicted") == count // 4
    missing = count - page.count("<figure")
    assert (missing == 0) is complete
    assert page.count("The plots of this statement are left out") == missing
    assert (f"The plots of {missing} statements are left out" in page) is not complete
