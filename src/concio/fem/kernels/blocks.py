"""Products with one element's blocks. Its five deformations, or forces, travel as a tuple, which stays in registers."""

import numpy as np

from concio.fem.kernels.jit import Indices, Matrices, Matrix, Vector, kernel

Five = tuple[float, float, float, float, float]


@kernel
def row(matrix: Matrix, at: int) -> Five:
    p = np.uint64(at)
    return matrix[p, 0], matrix[p, 1], matrix[p, 2], matrix[p, 3], matrix[p, 4]


@kernel
def inner(a: Five, b: Five) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4]


@kernel
def times(blocks: Matrices, e: int, v: Five) -> Five:
    k = blocks[e]
    return inner(row(k, 0), v), inner(row(k, 1), v), inner(row(k, 2), v), inner(row(k, 3), v), inner(row(k, 4), v)


@kernel
def deformation(starts: Indices, dofs: Indices, B: Matrix, e: int, u: Vector) -> Five:
    v0 = v1 = v2 = v3 = v4 = 0.0
    for p in range(starts[e], starts[e + 1]):
        b, moved = row(B, p), u[np.uint64(dofs[np.uint64(p)])]
        v0, v1, v2 = v0 + b[0] * moved, v1 + b[1] * moved, v2 + b[2] * moved
        v3, v4 = v3 + b[3] * moved, v4 + b[4] * moved
    return v0, v1, v2, v3, v4


@kernel
def add_forces(starts: Indices, dofs: Indices, B: Matrix, e: int, q: Five, sign: float, out: Vector) -> None:
    """Add to `out` what the element's forces `q` give at its unknowns."""
    for p in range(starts[e], starts[e + 1]):
        out[np.uint64(dofs[np.uint64(p)])] += sign * inner(row(B, p), q)
