import random
from pathlib import Path

import pytest

from symcheck.claimfile import load
from symcheck.claimfile.edits import EditedFile
from symcheck.errors import BadInput

TEXT = """\
symcheck: 1
model:
  equations: {x: a - x}
  parameters: [a]
claims:
  - id: one
    claim: a > 1
  # A remark.
  - {id: two, claim: a > 2}
  - id: three
    uses: [one]
    claim: dot(x) > 3
readings:
  other: {why: A misprint., model: {equations: {x: a + x}}}
"""


def after(tmp_path, before, edited):
    path = Path(tmp_path, "paper.yaml")
    path.write_text(before)
    file = EditedFile(path)
    file.load()
    path.write_text(edited)
    return file.edited_claims(), path


@pytest.mark.parametrize(
    ("old", "new", "ids"),
    [
        ("a > 1", "a < 1", ["one"]),
        ("> 3", "> 4", ["three"]),
        ("> 3\n", "> 3\n    given: a > 5\n", ["three"]),
        ("a > 2}\n", "a > 2}\n  - {id: new, claim: x > 0}\n", ["two", "new"]),
        ("a - x", "a - 2*x", []),
        ("a + x", "a + 2*x", []),
        ("a > 1", "a >", []),
        ("a > 1", '"a > 1', []),
        ("id: two", "id: one", []),
        ("a > 1", "&shared a < 1", []),
        ("a > 2}\n", "a > 2}\nnote: The list ends here.\n", []),
    ],
)
def test_only_the_edited_claims_are_given_as_a_whole_reading_gives_them(tmp_path, old, new, ids):
    claims, path = after(tmp_path, TEXT, TEXT.replace(old, new))
    assert [claim.id for claim in claims] == ids
    assert not ids or list(claims) == [claim for claim in load(path).claims if claim.id in ids]


def test_no_shuffling_of_lines_gives_a_claim_that_the_file_lacks(tmp_path):
    chance, given = random.Random(0), 0
    for _ in range(80):
        lines = TEXT.splitlines(keepends=True)
        at = chance.randrange(5, len(lines) - 1)
        others = [*lines[4:], "    given: a > 0\n", "  - {id: new, claim: a > 0}\n", "\n", "---\n"]
        lines[at : at + chance.randrange(2)] = chance.choices(others, k=chance.randrange(2))
        claims, path = after(tmp_path, TEXT, "".join(lines))
        try:
            whole = load(path).claims
        except BadInput:
            continue
        given += len(claims)
        assert all(claim in whole for claim in claims)
    assert given >= 5
