"""The release's papers, audited by both sides: with an empty cache, with `--quick`, and with a full cache."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.speed.measuring import CLAIMS, TODAY, Installation, Options, Row, Run, outcome, typical
from benchmarks.speed.release import against, release_of
from symcheck.claimfile import load
from symcheck.paper import Claim


class Side(NamedTuple):
    installed: Installation
    folder: Path  # its cache and reports
    cold: Run


def papers_of(options: Options) -> Path:
    return options.papers or release_of(options).tree / "claims"


@cache
def sides(options: Options) -> tuple[Side, Side]:
    """Today's code and the release, each after one cold audit."""
    release = release_of(options)

    def side(installed: Installation, name: str) -> Side:
        installed.audit_cold(release.example)  # so that neither is timed reading its libraries from disk
        folder = options.folder / name
        return Side(installed, folder, installed.audit(papers_of(options), folder))

    return side(TODAY, "today"), side(release.installed, "release")


def wrong_in(*runs: Run) -> list[str]:
    """The claims that miss their `expect`, and also that of their namesake in today's claims/.

    An old file may expect what an old engine got wrong, and today's file then has the correction.
    """
    return [
        name
        for run in runs
        for (stem, name), found in run.claims.items()
        if not found["as_expected"] and not _meets(found, _todays(stem).get(name))
    ]


@cache
def _todays(stem: str) -> dict[str, Claim]:
    path = CLAIMS / f"{stem}.yaml"
    return {claim.id: claim for claim in load(path).claims} if path.exists() else {}


def _meets(found: dict[str, Any], claim: Claim | None) -> bool:
    def among(finding: dict[str, Any], expect: tuple[str, ...]) -> bool:
        proved = (finding["verdict"], finding["basis"]) == ("confirmed", "exact")
        return not expect or finding["verdict"] in expect or (proved and "proved" in expect)

    return (
        claim is not None
        and among(found, claim.expect)
        and all(
            name in claim.readings and among(finding, claim.readings[name].expect)
            for name, finding in found["reading_findings"].items()
        )
    )


def differences(ours: Run, theirs: Run) -> list[str]:
    new, old = ours.verdicts, theirs.verdicts
    return [
        f"{name} is {new.get(name, 'missing')}, and was {old.get(name, 'missing')}"
        for name in old | new
        if new.get(name) != old.get(name)
    ]


def measure(options: Options) -> Iterator[Row]:
    path, (today, release) = papers_of(options), sides(options)
    ours_so_far = [today.cold]

    def row(figure: str, ours: list[Run], theirs: list[Run], most: float | None) -> Row:
        ours_so_far.extend(ours)
        wrong = wrong_in(*ours) + [f"the release's {name}" for run in theirs for name in run.unexpected]
        changed = [f"{change} in the cold run" for run in ours for change in differences(run, today.cold)]
        note = outcome(wrong + changed)
        return against(figure, typical(ours), typical(theirs), most, note, not wrong + changed)

    yield row(f"The papers, cold ({len(today.cold.claims)} claims)", [today.cold], [release.cold], 0.6)
    yield Row(
        "Verdicts that differ from the release's", "; ".join(differences(today.cold, release.cold)) or "none"
    )
    quick = TODAY.audit(path, options.folder / "quick", "--quick")
    yield row("The same with `--quick`, against the release in full", [quick], [release.cold], 0.35)
    for figure, out, most in [
        ("Repeated from the cache", "reports", 0.25),
        ("From the cache into a new folder", "reports-{}", None),
    ]:
        runs = [
            side.installed.audit(path, side.folder, out=out.format(k))
            for k in range(options.repeats)
            for side in (today, release)
        ]
        yield row(f"{figure} (median of {options.repeats})", runs[::2], runs[1::2], most)
    peak = max(run.megabytes for run in ours_so_far)
    measured = f"{peak:.0f} MB (the release: {release.cold.megabytes:.0f} MB)"
    yield Row("Peak memory of any process", measured, "1 GB", peak <= 1024)
