"""Numerics as plots. Knows no claims. Each function gives an empty list if there is nothing to draw."""

from symcheck.figures.bifurcations import branches
from symcheck.figures.canvas import setting
from symcheck.figures.cascades import cascade
from symcheck.figures.indices import bars
from symcheck.figures.orbit_diagrams import orbit_diagram
from symcheck.figures.parameter_planes import plane
from symcheck.figures.signs import sign_map
from symcheck.figures.spectra import dispersion_curve, growth_rates, root_plane, roots_along
from symcheck.figures.trajectories import trajectory

__all__ = ["bars", "branches", "cascade", "orbit_diagram", "plane", "sign_map", "trajectory"]
__all__ += ["dispersion_curve", "growth_rates", "root_plane", "roots_along", "setting"]
