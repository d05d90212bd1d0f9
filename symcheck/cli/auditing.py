"""One run of `symcheck audit`. The parser and the reports are imported only if some file needs them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from symcheck.cli.delivery import Delivery, Order
from symcheck.cli.inputs import claim_file_of, sources
from symcheck.cli.terminal import complain
from symcheck.errors import SymcheckError
from symcheck.runner.crew import Crew
from symcheck.runner.stamps import Outcome, digest_of


def run(order: Order, crew: Crew) -> int:
    delivery = Delivery(order)
    found, complaints = sources(order.paths, order.out)
    delivery.refuse(*complaints)
    stamped: dict[Path, Outcome] = {}
    fresh: list[Path] = []
    for source in found:
        try:
            path = claim_file_of(source, order.out)
        except SymcheckError as error:
            delivery.refuse(str(error))
            continue
        digest = None if order.only else digest_of(path)
        if digest and (outcome := delivery.stamps.get(path.name, digest)):
            stamped[path] = outcome
        else:
            fresh.append(path)
    try:
        if stamped and not delivery.has_folder():
            return delivery.status
        for path, outcome in stamped.items():
            delivery.replay(path, outcome)
        if fresh:
            _judge(fresh, crew, delivery)
    finally:
        delivery.index()
    delivery.show()
    return delivery.status


def _judge(paths: Sequence[Path], crew: Crew, delivery: Delivery) -> None:
    crew.warm(1)
    from symcheck.claimfile import load
    from symcheck.cli.judging import check_ids, judged, loaded
    from symcheck.runner.pool import Pool

    files = [file for path in paths if (file := loaded(path, partial(load, path), delivery))]
    check_ids([file.paper for file in files], delivery)
    if files and delivery.has_folder():
        with Pool(delivery.order.settings, complain, crew) as pool:
            for _ in judged(files, pool, delivery):
                pass
