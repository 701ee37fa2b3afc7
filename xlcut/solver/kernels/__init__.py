"""The numba kernels. They are compiled on first use, cached on disk, and run without the interpreter's lock.

Numba's cache notices a change only in a function's own file, so no kernel calls into another file.
"""

from collections.abc import Callable
from typing import Any

from numba import njit


def kernel(function: Callable[..., Any]) -> Any:
    """A function that Python calls."""
    try:
        return njit(cache=True, nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    except RuntimeError:  # no folder for the cache can be written
        return njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)


def tight(function: Callable[..., Any]) -> Any:
    """An inner function that makes no arrays. Not counting references to its arguments saves much of its time."""
    return njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)(function)


def inner(function: Callable[..., Any]) -> Any:
    """A function that only kernels call, and that is cached as part of them."""
    return njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True)(function)
