"""What a run of `symcheck audit` hands over: the printed text, the reports and the exit status."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from symcheck.cli.printing import Printer
from symcheck.cli.terminal import complain, say
from symcheck.errors import SymcheckError
from symcheck.runner.folder import INDEX, prepare, renew, results_in
from symcheck.runner.settings import Settings
from symcheck.runner.stamps import Outcome, Stamps

AS_EXPECTED, UNEXPECTED, BAD_INPUT = 0, 1, 2


@dataclass(frozen=True)
class Order:
    """What the command line asks for."""

    paths: Sequence[Path]
    out: Path
    only: Sequence[str]
    settings: Settings
    verbose: bool
    latex: bool
    browse: bool


class Delivery:
    def __init__(self, order: Order) -> None:
        self.order = order
        self.status = AS_EXPECTED
        self.stamps = Stamps(order.settings, latex=order.latex)
        self.printers: dict[Path, Printer] = {}
        self._pages: set[Path] = set()
        self._is_indexed = True
        self._is_shown = False

    def printer(self, path: Path) -> Printer:
        return self.printers.setdefault(path, Printer(path, verbose=self.order.verbose))

    def refuse(self, *complaints: str) -> None:
        for complaint in complaints:
            complain(complaint)
            self.status = BAD_INPUT

    def has_folder(self) -> bool:
        try:
            prepare(self.order.out)
        except SymcheckError as error:
            self._refuse_folder(error)
            return False
        return True

    def replay(self, path: Path, outcome: Outcome) -> None:
        printer = self.printer(path)
        for account in outcome.accounts:
            printer.verdict(account)
        printer.conclude(outcome.accounts, outcome.summary)
        self.write(path, outcome)

    def write(self, path: Path, outcome: Outcome) -> None:
        page = self.order.out / f"{path.stem}.html"
        try:
            renew(self.order.out, outcome.files)
        except SymcheckError as error:
            self._refuse_folder(error)
            return
        say(f"  {outcome.label}: {page}")
        self._pages.add(page)
        self._is_indexed = False
        if not all(account.as_expected for account in outcome.accounts):
            self.status = max(self.status, UNEXPECTED)

    def index(self) -> None:
        if not self._is_indexed:
            self._is_indexed = True
            try:
                renew(self.order.out, {INDEX: self.stamps.index(results_in(self.order.out))})
            except SymcheckError as error:
                self._refuse_folder(error)

    def show(self) -> None:
        """In the browser, once: the report, or the index if there are several."""
        if self.order.browse and self._pages and not self._is_shown:
            import webbrowser

            self._is_shown = True
            page = next(iter(self._pages)) if len(self._pages) == 1 else self.order.out / INDEX
            if not webbrowser.open(page.resolve().as_uri()):
                complain(f"--open: no browser was found; open {page} yourself")

    def _refuse_folder(self, error: SymcheckError) -> None:
        self.refuse(f"{error}; choose another folder with --out")
