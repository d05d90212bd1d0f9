"""`symcheck audit --watch`: a round of judging after each edit, by workers that stay."""

from __future__ import annotations

import gc
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from symcheck.claimfile.edits import EditedFile
from symcheck.cli.changes import Lookout, Marks, State
from symcheck.cli.delivery import Delivery, Order
from symcheck.cli.inputs import claim_file_of, sources
from symcheck.cli.judging import Loaded, account_of, check_ids, judged, loaded
from symcheck.cli.terminal import complain, say
from symcheck.errors import SymcheckError
from symcheck.paper import Claim
from symcheck.results import Result
from symcheck.runner.crew import Crew
from symcheck.runner.hearings import Hearings
from symcheck.runner.pool import Pool
from symcheck.runner.tasks import Lane

_POLL_SECONDS = 0.025
_SETTLING_SECONDS = 0.015  # an editor saves in several steps
_MISSING_SECONDS = 0.25  # and may move the old file away first


class _Superseded(Exception):
    """A file was edited during the round."""


@dataclass
class _Watched:
    """One source, as far as its present version has got."""

    marks: Marks = ()
    reader: EditedFile | None = None
    file: Loaded | None = None  # None while it has mistakes
    is_delivered: bool = False


def watch(order: Order, crew: Crew) -> NoReturn:
    with Pool(order.settings, complain, crew) as pool:
        _Watch(order, crew, pool).run()


class _Watch:
    def __init__(self, order: Order, crew: Crew, pool: Pool) -> None:
        self._order, self._crew, self._pool = order, crew, pool
        self._delivery = Delivery(order)
        self._lookout = Lookout(order.paths)
        self._state: State = {}
        self._watched: dict[Path, _Watched] = {}

    def run(self) -> NoReturn:
        while True:
            self._settle()
            self._staff()
            with suppress(_Superseded):
                self._round()
                say("Watching for changes; Ctrl-C ends it.\n")
                self._idle()

    def _staff(self) -> None:
        self._crew.warm(self._order.settings.workers + 1)  # one is spare, for an edit during a long round

    def _settle(self) -> None:
        known, before, self._state = self._state.keys(), None, self._lookout.state()
        while self._state != before:
            time.sleep(_SETTLING_SECONDS if known <= self._state.keys() else _MISSING_SECONDS)
            before, self._state = self._state, self._lookout.state()

    def _heed(self) -> None:
        if self._lookout.state() != self._state:
            raise _Superseded

    def _idle(self) -> NoReturn:
        self._pool.begin()
        self._pool.drop_unasked()
        self._pool.tidy()
        self._staff()
        self._heed()
        gc.collect()
        while True:
            self._heed()
            self._pool.advance(_POLL_SECONDS)

    def _round(self) -> None:
        delivery = self._delivery
        found, complaints = sources(self._order.paths, self._order.out)
        delivery.refuse(*complaints)
        self._watched = {source: self._watched.get(source) or _Watched() for source in found}
        readers = {each.reader.path for each in self._watched.values() if each.reader}
        delivery.printers = {path: printer for path, printer in delivery.printers.items() if path in readers}
        for source, watched in self._watched.items():
            if watched.marks != self._state.get(source):
                self._read(source, watched)
        check_ids([each.file.paper for each in self._watched.values() if each.file], delivery)
        due = {
            w.file.paper.path: (w, w.file) for w in self._watched.values() if w.file and not w.is_delivered
        }
        if due and delivery.has_folder():
            for path in judged([file for _, file in due.values()], self._pool, delivery, self._heed):
                due[path][0].is_delivered = True
                delivery.index()
            delivery.show()

    def _read(self, source: Path, watched: _Watched) -> None:
        watched.file, watched.is_delivered = None, False
        try:
            path = claim_file_of(source, self._order.out)
        except SymcheckError as error:
            self._delivery.refuse(str(error))
        else:
            watched.reader = watched.reader or EditedFile(path)
            self._hear_first(path, watched.reader.edited_claims())
            watched.file = loaded(path, watched.reader.load, self._delivery)
        watched.marks = self._state.get(source, ())

    def _hear_first(self, path: Path, edited: Sequence[Claim]) -> None:
        """Their verdicts need not wait for the rest of the file to be parsed."""
        claims = [claim for claim in edited if not self._order.only or claim.id in self._order.only]
        told: list[Result] = []

        def reached(result: Result) -> None:
            self._delivery.printer(path).verdict(account_of(result), result.claim)
            told.append(result)

        hearings = Hearings(self._pool, repairing=lambda _: False)
        for claim in claims:
            hearings.open(claim, reached, Lane.EDITED)
        while len(told) < len(claims):
            self._heed()
            hearings.advance()
