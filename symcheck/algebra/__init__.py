"""Exact mathematics that knows no claims: expressions, polynomials, real numbers, equations."""
