import re
from dataclasses import replace

import pytest

from symcheck.report import markdown, render_checklist
from symcheck.report.text import describe


def test_describe_gives_the_witness_and_the_right_entries(audit):
    assert describe(audit["jacobian"]).splitlines() == [
        "contradicted (exact): One entry differs.",
        "  method: exact identity; exact evidence",
        "  witness: k = 1, beta = 2, m = 1/3, x = sqrt(2) ≈ 1.41421, y = 5",
        "  right value: [[-1, -k/(1 + k)], [0, beta*k/(1 + k) - m]]",
        "  entry [1, 2]: claimed k/(1 + k), right -k/(1 + k)",
    ]


def test_describe_gives_the_readings(audit):
    assert "contradicted as printed, confirmed under minus-m" in describe(audit["growth"])


def test_describe_never_calls_a_test_a_proof(audit):
    assert "tested on 1,500 cases, not proved" in describe(audit["thm2"])


def test_describe_passes_no_control_codes_to_the_terminal(audit):
    result = replace(audit["trace"], claim=replace(audit["trace"].claim, doubt="\x1b[2J"))
    assert "\x1b" not in describe(result)


def test_comments_are_numbered_by_importance(audit):
    assert re.findall(r"^(\d+)\. \*\*(.*?)\.\*\*", render_checklist(audit), re.MULTILINE) == [
        ("1", "Equation (7) (jacobian)"),
        ("2", "Theorem 2 (thm2)"),
        ("3", "Theorem 4 (starvation)"),
        ("4", "A likely misprint (minus-m)"),
        ("5", "Figure 1 (caption)"),
    ]


def test_a_comment_has_its_witness_and_correction(audit):
    (comment,) = (line for line in render_checklist(audit).splitlines() if line.startswith("1. "))
    assert "`m = 1/3`" in comment
    assert "`k/(1 + k)` should be `-k/(1 + k)`" in comment


def test_tick_boxes(audit):
    lines = render_checklist(audit).splitlines()
    ticked = [line for line in lines if line.startswith("- [x]")]
    unticked = "\n".join(line for line in lines if line.startswith("- [ ]"))
    assert [line.endswith("Proved.") for line in ticked] == [True, True, False]
    assert ticked[2].endswith("Tested, not proved (1,500 cases).")
    for left in ("(trace)", "(remark)", "(window)", "failure", "Boundedness"):
        assert left in unticked


def test_the_checklist_takes_no_markup_from_the_claim_file(hostile):
    prose = re.sub(r"`` .*? ``", "", render_checklist(hostile))
    assert not re.search(r"<\S", prose)
    assert not re.search(r"[^\\]\]\(", prose)
    assert "*c*" not in prose
    assert len(re.findall("^# ", prose, re.MULTILINE)) == 1


@pytest.mark.parametrize(
    ("text", "safe"),
    [
        ("k_on < 2 & b <= 1", "k_on < 2 & b <= 1"),
        ("_x_ and x*", r"\_x\_ and x\*"),
        ("<b>&amp;", "&lt;b>&amp;amp;"),
        ("one\n\n- two", "one - two"),
        ("entry [1, 2], [a](b)", r"entry [1, 2], [a\](b)"),
    ],
)
def test_markdown_escapes_only_what_it_must(text, safe):
    assert markdown.plain(text) == safe
