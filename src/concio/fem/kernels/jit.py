"""How a kernel is declared.

A kernel is a plain function that Numba can compile. It allocates nothing and raises nothing, so its machine code needs
no library to run. It uses no negative index, since the machine code does not count from the end. Python calls only the
entries, through `native.compiled`, which lays their arguments out as their annotations say: numbers, the arrays below,
and named tuples of those. Numba cannot always type `:=`, so kernels do without.
"""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Vector = Annotated[NDArray[np.float64], "float64", 1]
Matrix = Annotated[NDArray[np.float64], "float64", 2]
Matrices = Annotated[NDArray[np.float64], "float64", 3]
Indices = Annotated[NDArray[np.int64], "int64", 1]
IndexRows = Annotated[NDArray[np.int64], "int64", 2]
Flags = Annotated[NDArray[np.bool_], "bool", 1]

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Marks a function that other kernels call."""
    vars(function)["compiled_as"] = "kernel"
    return function


def summing(function: F) -> F:
    """Marks a kernel whose sums may be taken in any order, and so several terms at a time."""
    vars(function)["compiled_as"] = "summing"
    return function


def entry(function: F) -> F:
    """Marks a kernel that Python calls too. It fills the arrays that it is given, and may return a whole number."""
    vars(function)["compiled_as"] = "entry"
    return function
