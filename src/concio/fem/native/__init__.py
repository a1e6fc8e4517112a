"""Turns the kernels into machine code, keeps it on disk, and calls it.

Numba takes longer to start than most buildings take to analyse, even with its own cache. So it is imported only to
compile, and later runs hand the stored code straight to LLVM's loader.
"""

from concio.fem.native.calls import compiled
from concio.fem.native.library import is_compiled

__all__ = ["compiled", "is_compiled"]
