"""What each word of the language means: a formula, or where a statement holds and where it fails."""

from symcheck.words import (
    bifurcations,
    calculus,
    comparisons,
    counting,
    equilibria,
    functions,
    monotonicity,
    reproduction,
    spectrum,
    stability,
)

__all__ = [
    "bifurcations",
    "calculus",
    "comparisons",
    "counting",
    "equilibria",
    "functions",
    "monotonicity",
    "reproduction",
    "spectrum",
    "stability",
]
