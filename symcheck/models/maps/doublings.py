"""The search for period doublings of a map."""

from __future__ import annotations

from itertools import product

from symcheck.algebra.budget import charge, remembered
from symcheck.algebra.cases import Case
from symcheck.algebra.dynamics import Dynamics
from symcheck.algebra.expressions import ANY_SIGN
from symcheck.models.ode.doublings import NEARBY, Search
from symcheck.numerics import Regime
from symcheck.numerics.flips import MapCascade
from symcheck.numerics.iteration import Map
from symcheck.numerics.scales import generic_starts
from symcheck.numerics.stepping import Effort

FURTHER = (-0.5, 0.5, -0.8, 1.0, 2.0)  # relative to a claimed doubling, where the true one is sought


@remembered
def cascade(dynamics: Dynamics, search: Search) -> MapCascade:
    p, window, signed = search.p, search.window, search.domain == ANY_SIGN
    values = {symbol: Case({}).approximately(value) for symbol, value in search.values}
    F = Map(dynamics.x, dynamics.f, {**values, p: window.middle})
    found = MapCascade(F, p, window, Effort(search.budget // 8), signed)
    starts = generic_starts(F.system, signed) if search.start is None else [search.start]
    if search.start is not None and search.value is not None:
        found.from_start(search.start, search.value)
    inside = dict.fromkeys([window.middle, *window])
    runs = [(value, found.from_start(x, value)) for value, x in product(inside, starts) if not found.hit]
    for share, start in product((*NEARBY[1:], *FURTHER), starts):
        if not (found.hit or found.effort.exhausted or (found.passages and found.doublings)):
            found.from_start(start, window.middle + share * found.unit)
    # Within chaos lie narrow windows of cycles, each with its own doublings.
    for value, run in runs:
        if found.hit or found.doubts:
            break
        if run.kind is Regime.UNSETTLED and not found.explains(value):
            run = found.from_start(run.start, value, patience=5)
        if run.kind is Regime.IRREGULAR and not run.sequel(lambda _: True).quasi_periodic:
            found.doubts.append(
                f"the orbit is chaotic at {value:.7g}, where unseen cycles may double{_hint(found)}"
            )
        elif run.kind is Regime.UNSETTLED and not found.explains(value):
            found.doubts.append(f"the orbit does not settle at {value:.7g}{_hint(found)}")
    if found.effort.exhausted:
        found.doubts.append("the work ran out on the cycles")
    if not (found.passages or found.doublings):
        found.doubts.append("no cycle was found that could be followed to the claimed value")
    charge(50_000 + found.effort.spent)
    return found


def _hint(found: MapCascade) -> str:
    return f"; the nearest doubling found is at {found.nearest.parameter:.7g}" if found.nearest else ""
