"""Characteristic roots: in the complex plane, against a parameter, and against the wavenumber."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from symcheck.figures.canvas import axis, curve, forgiving, marks, number, parameter_axis, thresholds
from symcheck.numerics.branch_scans import Branch, Place, Roots
from symcheck.numerics.omega_limit import Array
from symcheck.plot import Plot, Role

POINTS = 48
MOST_MODES = 40


@forgiving
def root_plane(
    name: str, roots: Sequence[complex], edge: Callable[[float], Array], edge_name: str
) -> list[Plot]:
    """`edge` gives the edge of stability as complex points, out to some modulus."""
    zs = np.array(roots)
    line = edge(1.2 * float(np.abs(zs).max()) or 1.0)
    both = np.concatenate([zs, line])
    x, y = axis("real part", both.real, from_zero=False), axis("imaginary part", both.imag, from_zero=False)
    layers = (
        curve(x, y, Role.NEUTRAL, edge_name, [(line.real, line.imag)]),
        marks(x, y, Role.COMPUTED, name, zs.real, zs.imag),
    )
    return [Plot(name.capitalize(), f"The {name} in the complex plane, with {edge_name}.", x, y, layers)]


def _height(roots: Roots) -> float:
    """The largest real part; or, where the edge is a ray, the largest angle beyond it."""
    found = [(block, complex(s)) for block in roots for s in block.rightmost(14)]
    is_upright = roots[0].angle == math.pi / 2
    return max((s.real if is_upright else block.excess(s) for block, s in found), default=math.nan)


@forgiving
def roots_along(
    name: str,
    branch: Branch,
    roots: Callable[[Place], Roots],
    through: Place,
    span: tuple[float, float],
    claimed: Sequence[float],
    computed: Sequence[float],
    setting: str,
) -> list[Plot]:
    x = parameter_axis(name, (max(span[0], 0) if through.p > 0 else span[0], span[1]), [*claimed, *computed])
    grid, heights = np.linspace(x.low, x.high, POINTS), {through.p: _height(roots(through))}
    for side in (grid[grid > through.p], grid[grid < through.p][::-1]):
        place: Place | None = through
        for p in side.tolist():
            for between in np.linspace(place.p, p, 5)[1:].tolist() if place else ():
                place = place and branch.moved(place, between)
            if place and (blocks := roots(place))[0].angle <= math.pi / 2:
                heights[p] = _height(blocks)
    ps, values = np.array(sorted(heights.items())).T
    is_upright = roots(through)[0].angle == math.pi / 2
    label = "largest real part" if is_upright else "angle beyond the edge"
    top = np.nanmax(np.abs(np.maximum(values, -3 * np.nanmax(values))))
    y = axis(label, [*np.maximum(values, -top), 0], from_zero=False)
    lines = list(thresholds(x, claimed, computed))
    layers = (
        curve(x, y, Role.NEUTRAL, "the edge of stability", [([x.low, x.high], [0, 0])]),
        curve(x, y, Role.SERIES, "the least stable root", [(ps, values)]),
        *lines,
    )
    description = (
        f"The {label} of the characteristic roots for {name} from {number(x.low)} to {number(x.high)}"
        f"{''.join(f'; {line.label}' for line in lines)}."
    )
    return [Plot(f"Roots against {name}", description, x, y, layers, setting)]


def growth_rates(J: Array, D: Array, qs: Array) -> Array:
    rates: Array = np.linalg.eigvals(J - qs[:, None, None] * D).real.max(axis=1)
    return rates


@forgiving
def dispersion_curve(J: Array, D: Array, length: float | None) -> list[Plot]:
    """The growth rate against the squared wavenumber, with the modes of an interval."""
    wide = np.abs(J).max() / np.abs(D).max() * np.geomspace(1e-4, 1e7, 400)
    rates = growth_rates(J, D, wide)
    changes = wide[1:][np.diff(rates > 0)]
    tops = wide[1:-1][(rates[1:-1] > rates[:-2]) & (rates[1:-1] > rates[2:])]
    end = 2 * changes.max() if len(changes) else 3 * tops[0] if len(tops) else 3e4 * wide[0]
    qs = np.linspace(0, max(end, 1.2 * (math.pi / length) ** 2 if length else 0), 200)
    rates = growth_rates(J, D, qs)
    x = axis("squared wavenumber q", qs, margin=0)
    y = axis("growth rate", [*np.maximum(rates, -6 * abs(rates.max()) - abs(rates[0])), 0], from_zero=False)
    layers = [
        curve(x, y, Role.NEUTRAL, "the edge of stability", [([x.low, x.high], [0, 0])]),
        curve(x, y, Role.SERIES, "largest real part", [(qs, rates)]),
    ]
    if length and (last := int(length * math.sqrt(qs[-1]) / math.pi)) < MOST_MODES:
        modes = (np.arange(last + 1) * math.pi / length) ** 2
        layers.append(marks(x, y, Role.COMPUTED, "modes of the interval", modes, growth_rates(J, D, modes)))
    description = (
        f"The dispersion curve: the growth rate for q up to {number(x.high)}, at most {number(rates.max())}."
    )
    return [Plot("Dispersion curve", description, x, y, tuple(layers))]
