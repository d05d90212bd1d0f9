"""Expressions, polynomials and balls as three types, where sympy and FLINT give mypy too little to go by.

They exist for mypy alone. Import them from `expressions`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar

Array: TypeAlias = Any  # a numpy array, or a number that stands for one

if TYPE_CHECKING:
    from fractions import Fraction

    Kind = TypeVar("Kind")
    Scalar = TypeVar("Scalar")

    class _Ring(Generic[Kind, Scalar]):
        """Arithmetic with its own kind and with scalars. Its other attributes are not checked."""

        def __getattr__(self, name: str) -> Any: ...
        def __eq__(self, other: object) -> bool: ...
        def __hash__(self) -> int: ...
        def __neg__(self) -> Kind: ...
        def __add__(self, other: Kind | Scalar) -> Kind: ...
        def __lt__(self, other: Kind | Scalar) -> bool: ...

        __abs__ = __neg__
        __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = __pow__ = __add__
        __le__ = __gt__ = __ge__ = __lt__

    class Expr(_Ring["Expr", int | Fraction]):
        args: tuple[Expr, ...]
        func: type[Expr]
        base: Expr
        exp: Expr
        p: int
        q: int

        def __init__(self, *args: Any, **options: Any) -> None: ...
        def __index__(self) -> int: ...
        def __float__(self) -> float: ...
        def as_two_terms(self) -> tuple[Expr, Expr]: ...
        def fdiff(self) -> Expr: ...
        @staticmethod
        def make_args(expr: Expr | int) -> tuple[Expr, ...]: ...

    class Poly(_Ring["Poly", int]):
        def __len__(self) -> int: ...
        def __call__(self, *point: Any) -> Any: ...
        def __mod__(self, other: Poly) -> Poly: ...
        def __divmod__(self, other: Poly) -> tuple[Poly, Poly]: ...

    class Ball(_Ring["Ball", float]):
        def __float__(self) -> float: ...
else:
    Expr = Poly = Ball = Any
