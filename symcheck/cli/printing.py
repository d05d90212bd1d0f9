"""What `symcheck audit` says about claims and files: each thing once, as soon as it is known."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from symcheck.cli.terminal import say
from symcheck.runner.stamps import Account

if TYPE_CHECKING:
    from symcheck.paper import Claim


class _Told(NamedTuple):
    account: Account
    claim: Claim | None


class Printer:
    """For one file. After an edit it tells what is new, and the verdict on an edited claim in any case."""

    def __init__(self, path: Path, *, verbose: bool) -> None:
        self._path, self._verbose = path, verbose
        self._told: dict[str, _Told] = {}
        self._repairs: dict[str, str] = {}  # of the verdicts that were printed
        self._is_later = False

    def verdict(self, account: Account, claim: Claim | None = None) -> None:
        before, self._told[account.id] = self._told.get(account.id), _Told(account, claim)
        if before and before.account.verdict == account.verdict and _asks(before.claim) == _asks(claim):
            return
        edited = _own(before.claim) != _own(claim) if before else self._is_later
        self._repairs.pop(account.id, None)
        if self._verbose or edited or not account.as_expected or (before and not before.account.as_expected):
            self._repairs[account.id] = ""
            say(f"{self._path}:{account.line}: {account.verdict}\n")

    def conclude(self, accounts: list[Account], summary: str) -> None:
        """The repairs, which depend on one another, and the counts."""
        for account in accounts:
            if account.repairs and self._repairs.get(account.id, account.repairs) != account.repairs:
                self._repairs[account.id] = account.repairs
                say(f"{self._path}:{account.line}: {account.repairs}\n")
        say(f"{self._path}: {summary}")
        ids = {account.id for account in accounts}
        self._told = {name: told for name, told in self._told.items() if name in ids}
        self._repairs = {name: text for name, text in self._repairs.items() if name in ids}
        self._is_later = True


def _asks(claim: Claim | None) -> object:
    return claim and (claim.question, claim.readings)


def _own(claim: Claim | None) -> object:
    """What a claim's own lines say, without the model and the definitions that it shares."""
    asked = claim and claim.question
    return asked and (asked.statements, asked.given, asked.values, asked.vary, asked.starts, asked.tolerance)
