"""The kinds of model. Words reach certificates and numerics only through this package."""

from symcheck.models.delay.system import Delay
from symcheck.models.diagrams import Diagram
from symcheck.models.diffusion import Diffusion
from symcheck.models.fractional import Fractional
from symcheck.models.maps.system import Map
from symcheck.models.noise import Noise
from symcheck.models.ode.doublings import Search
from symcheck.models.ode.system import ODE
from symcheck.models.system import FIGURE, SAMPLE, SURVEY, DynamicalSystem
from symcheck.models.theorems import Theorems
from symcheck.models.watch import Watch
from symcheck.numerics import Cycle, Estimate, Regime, Run, Sequel
from symcheck.numerics.branch_scans import Scan
from symcheck.numerics.cascades import Cascade, Doubling
from symcheck.numerics.vector_field import TINY
from symcheck.paper import Kind

SYSTEMS: dict[Kind, type[DynamicalSystem]] = {
    Kind.ODE: ODE,
    Kind.MAP: Map,
    Kind.FRACTIONAL: Fractional,
    Kind.DELAY: Delay,
    Kind.DIFFUSION: Diffusion,
    Kind.NOISE: Noise,
}

__all__ = [
    "FIGURE",
    "SAMPLE",
    "SURVEY",
    "SYSTEMS",
    "Diagram",
    "DynamicalSystem",
    "Scan",
    "Search",
    "Theorems",
    "Watch",
]
__all__ += ["TINY", "Cascade", "Cycle", "Doubling", "Estimate", "Regime", "Run", "Sequel"]  # of simulations
