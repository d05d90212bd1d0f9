"""The kernel, compiled by numba. That takes seconds, once after an installation."""

from __future__ import annotations

from collections.abc import Callable
from inspect import getmembers, isfunction
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

from symcheck.numerics import kernel

F = TypeVar("F", bound=Callable[..., Any])


def _compiled(function: F) -> F:
    try:
        return cast(F, njit(cache=True, error_model="numpy")(function))
    except RuntimeError:  # there is no folder in which to keep it
        return cast(F, njit(error_model="numpy")(function))


for _, _part in getmembers(kernel, isfunction):
    register_jitable(error_model="numpy")(_part)

walk, cross, sample = _compiled(kernel.walk), _compiled(kernel.cross), _compiled(kernel.sample)
