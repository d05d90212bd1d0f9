"""What each word of the language means: a formula, or where a statement holds and where it fails."""

from symcheck.words import calculus, comparisons, equilibria, functions, spectrum, stability

__all__ = ["calculus", "comparisons", "equilibria", "functions", "spectrum", "stability"]
