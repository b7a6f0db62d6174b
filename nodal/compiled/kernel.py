"""The decorator of every function that runs inside the compiled step."""

from collections.abc import Callable
from typing import TypeVar

from numba.extending import register_jitable

F = TypeVar("F", bound=Callable[..., object])

# Kernels allocate nothing, and a division by zero gives a value that the step then refuses.
OPTIONS = {"_nrt": False, "error_model": "numpy"}
SOURCE_MODULES: set[str] = set()


def kernel(function: F) -> F:
    """Let compiled code call `function`. From Python it stays an ordinary function."""
    SOURCE_MODULES.add(function.__module__)
    register_jitable(**OPTIONS)(function)
    return function
