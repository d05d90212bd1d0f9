"""What a result says that it passed over, and how widely a claim fails."""

from fractions import Fraction

import pytest

from symcheck.claimfile import loads
from symcheck.engine.decision import decide
from symcheck.finding import Extent, Verdict

# E1 = (k, 0) has the eigenvalues -1 and b*k - m. Es = (m/b, 1 - m/(b*k)) exists if b*k > m.
HEAD = """
symcheck: 1
model:
  equations: {x: x*(1 - x/k) - x*y, y: b*x*y - m*y}
  parameters: [b, k, m]
points:
  E1: (k, 0)
  Es: {solve: "(xs, ys)"}
claims:
  - id: it
"""


def judged(*lines):
    (claim,) = loads(HEAD + "".join(f"    {line}\n" for line in lines)).claims
    *_, finding = decide(claim.question)
    return finding


@pytest.mark.parametrize(
    ("claim", "clause"),
    [
        ("sqrt(b - m)^2 == b - m", "b - m is negative"),
        ("(b^2 - m^2)/(b - m) == b + m", "b - m is zero"),
        ("exp(log(k - 1)) == k - 1", "k - 1 is not positive"),
        ("xs == m/b", "Es does not exist"),
        ("stable(E1) iff b*k < m", "E1 has an eigenvalue on the imaginary axis"),
    ],
)
def test_what_is_passed_over_is_named(claim, clause):
    finding = judged(f"claim: {claim}")
    assert finding.verdict is Verdict.CONFIRMED
    (named,) = finding.excepted
    assert named.startswith(clause)


@pytest.mark.parametrize(
    "lines",
    [
        ["claim: (b^2 - m^2)/(b + m) == b - m"],
        ["given: b > m", "claim: sqrt(b - m)^2 == b - m"],
        ["claim: b*k > m implies xs == m/b"],
        ["given: b*k > m", "claim: xs == m/b"],
        ["given: b*k < m", "claim: stable(E1)"],
        ["given: b*k <= m", "claim: stable(E1)"],
    ],
)
def test_nothing_is_named_where_the_hypotheses_leave_nothing_out(lines):
    finding = judged(*lines)
    assert (finding.verdict, finding.excepted) == (Verdict.CONFIRMED, ())


def test_a_formula_that_was_read_before_keeps_its_exceptions_and_follows_new_definitions():
    claim = "claim: (b^2 - m^2)/(b - m) == b + m"
    assert judged(claim).excepted == judged(claim).excepted != ()
    assert judged("define: {c: 2*b}", "claim: b + c == 3*b").verdict is Verdict.CONFIRMED
    assert judged("define: {c: 3*b}", "claim: b + c == 3*b").verdict is Verdict.CONTRADICTED


@pytest.mark.parametrize(
    ("lines", "extent"),
    [
        (["claim: b^2 + m^2 > 2*b*m"], Extent.THIN),
        (["given: b*k >= m", "claim: exists(Es)"], Extent.THIN),
        (["claim: b^2 + m^2 > 3*b*m"], Extent.OPEN),
        (["given: b < m", "claim: stable(E1)"], Extent.OPEN),
        (["given: b == m", "claim: b^2 + m^2 > 2*b*m"], Extent.OPEN),
    ],
)
def test_the_extent_is_measured_within_the_hypotheses(lines, extent):
    finding = judged(*lines)
    assert (finding.verdict, finding.extent) == (Verdict.CONTRADICTED, extent)


def test_the_witness_of_a_wide_failure_is_off_its_edge():
    witness = judged("claim: b < m").witness
    assert Fraction(witness["b"]) > Fraction(witness["m"])
