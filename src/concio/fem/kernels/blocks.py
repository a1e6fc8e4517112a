"""Products with one element's blocks. Its deformations, forces or moments travel as a tuple, which stays in registers.

An element with fewer than four moments has zeros in the place of the others.
"""

from concio.fem.kernels.jit import Indices, Matrices, Matrix, Vector, kernel

Four = tuple[float, float, float, float]
Five = tuple[float, float, float, float, float]


@kernel
def four(matrix: Matrix, at: int, first: int) -> Four:
    return matrix[at, first], matrix[at, first + 1], matrix[at, first + 2], matrix[at, first + 3]


@kernel
def put_four(matrix: Matrix, at: int, first: int, values: Four) -> None:
    matrix[at, first], matrix[at, first + 1], matrix[at, first + 2], matrix[at, first + 3] = values


@kernel
def dot_four(a: Four, b: Four) -> float:
    return (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3])


@kernel
def scaled(factor: float, a: Four) -> Four:
    return factor * a[0], factor * a[1], factor * a[2], factor * a[3]


@kernel
def plus(a: Four, factor: float, b: Four) -> Four:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2], a[3] + factor * b[3]


@kernel
def bending(stiffness: Matrices, e: int, v: Four) -> Four:
    """The moments of element e under the end rotations `v`. Its two planes are independent."""
    return (
        stiffness[e, 0, 0] * v[0] + stiffness[e, 0, 1] * v[1],
        stiffness[e, 1, 0] * v[0] + stiffness[e, 1, 1] * v[1],
        stiffness[e, 2, 2] * v[2] + stiffness[e, 2, 3] * v[3],
        stiffness[e, 3, 2] * v[2] + stiffness[e, 3, 3] * v[3],
    )


@kernel
def row(matrix: Matrix, at: int) -> Five:
    return matrix[at, 0], matrix[at, 1], matrix[at, 2], matrix[at, 3], matrix[at, 4]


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
        b, moved = row(B, p), u[dofs[p]]
        v0, v1, v2 = v0 + b[0] * moved, v1 + b[1] * moved, v2 + b[2] * moved
        v3, v4 = v3 + b[3] * moved, v4 + b[4] * moved
    return v0, v1, v2, v3, v4


@kernel
def add_forces(starts: Indices, dofs: Indices, B: Matrix, e: int, q: Five, sign: float, out: Vector) -> None:
    """Add to `out` what the element's forces `q` give at its unknowns."""
    for p in range(starts[e], starts[e + 1]):
        out[dofs[p]] += sign * inner(row(B, p), q)
