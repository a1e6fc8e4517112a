"""SciPy's SuperLU, for matrices that need no pivoting.

`scipy.sparse.linalg` imports all of SciPy's dense algebra, a tenth of a short run. So its compiled module is loaded
alone, and called as `splu` and `spilu` call it. The version of SciPy is pinned, and a test compares the two ways.
"""

import sys
from functools import cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from scipy import sparse

_NAME = "scipy.sparse.linalg._dsolve._superlu"


@cache
def _module() -> ModuleType:
    spec = PathFinder.find_spec(_NAME, [str(Path(sparse.__file__).parent / "linalg" / "_dsolve")])
    if _NAME in sys.modules or spec is None or spec.loader is None:
        return import_module(_NAME)
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def factors(matrix: sparse.sparray, drop: float | None = None) -> Any:
    """A `SuperLU` in the order of minimum degree; incomplete, given the tolerance `drop`."""
    matrix = sparse.csc_array(matrix, dtype=float)
    matrix.sum_duplicates()
    options = {"ColPerm": "MMD_AT_PLUS_A", "DiagPivotThresh": 0.0, "SymmetricMode": True, "ILU_DropTol": drop}
    arrays = matrix.data, *sparse.safely_cast_index_arrays(matrix, np.intc)
    return _module().gstrf(
        matrix.shape[0], matrix.nnz, *arrays, csc_construct_func=sparse.csc_array, ilu=drop is not None, options=options
    )
