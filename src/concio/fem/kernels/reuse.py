"""A step of Newton's method from the factors of an earlier tangent, where new ones would cost more.

The two tangents differ only in the elements that yield, so a few conjugate residual iterations (Eisenstat, Elman and
Schultz, 1983) make up the difference. An inexact step cannot spoil a result: equilibrium is judged by the true forces.
"""

from typing import NamedTuple

import numpy as np

from concio.fem.kernels.blocks import add_forces, deformation, times
from concio.fem.kernels.jit import Indices, Matrices, Matrix, Vector, kernel
from concio.fem.kernels.law import WIDTH
from concio.fem.kernels.lu import Pattern, add, aligned, copy, dot, lu_room, substitute

ACCURACY = 1e-4
"""The share of the forces out of balance that a step may leave, as a 2-norm."""
FEWEST = 6
"""Factors that cost less than this many iterations are made afresh every time."""


class Factors(NamedTuple):
    """The last factors, and what each element added to the elastic stiffness in them.

    `most` iterations cost about as much as new factors. `spent` holds those made with these ones, or -1 for no factors.
    The other fields are room to work in.
    """

    values: Vector
    added: Matrices
    spent: Indices
    most: int
    where: Indices
    change: Matrices
    changed: Indices
    spare: Vector
    left: Vector
    moves: Matrix
    forces: Matrix


def worth(pattern: Pattern) -> int:
    """How many iterations cost as much as new factors, or 0 where those are always made afresh."""
    heights = np.diff(pattern.starts).astype(float)
    most = 3 + int(heights @ heights / max(heights.sum(), 1.0) / 4)
    return most if most >= FEWEST else 0


def no_factors(pattern: Pattern, terms: int, elements: int) -> Factors:
    n, most, (where, spare) = pattern.seats.size, worth(pattern), lu_room(pattern)
    (added, change), (moves, forces) = np.zeros((2, elements, WIDTH, WIDTH)), np.empty((2, most, n))
    spent, changed = np.full(1, -1, np.int64), np.empty(elements, np.int64)
    return Factors(aligned(terms), added, spent, most, where, change, changed, spare, np.empty(n), moves, forces)


@kernel
def solve(pattern: Pattern, factors: Factors, forces: Vector, push: Vector, sway: Vector, move: Vector) -> None:
    """The `move` under `forces` and the multiple of `push` that keeps `push` . `move` at 0; `push` gives `sway`."""
    copy(move, forces)
    substitute(pattern, factors.values, move, factors.spare)
    work = dot(push, sway)
    if work != 0:
        add(move, -dot(push, move) / work, sway)


@kernel
def _add_change(
    starts: Indices, dofs: Indices, B: Matrix, change: Matrices, which: Indices, u: Vector, out: Vector
) -> None:
    """Add to `out` the forces that a `change` in the tangents of some elements gives under `u`."""
    for k in range(which.size):
        e = which[k]
        v = deformation(starts, dofs, B, e, u)
        add_forces(starts, dofs, B, e, times(change, k, v), 1.0, out)


@kernel
def reused(
    starts: Indices, dofs: Indices, B: Matrix, pattern: Pattern, old: Factors, tangents: Matrices, soft: Indices,
    residual: Vector, push: Vector, sway: Vector, move: Vector,
) -> bool:  # fmt: skip
    """Fill `move` as `solve` would with the present, undamped tangent. False where that takes too long."""
    change, which, left, moves, forces, count = old.change, old.changed, old.left, old.moves, old.forces, 0
    for e in range(soft.size):
        differs = False
        for c in range(WIDTH):
            for d in range(WIDTH):
                change[count, c, d] = (tangents[e, c, d] if soft[e] else 0.0) - old.added[e, c, d]
                differs = differs or change[count, c, d] != 0
        which[count] = e
        count += differs

    copy(left, residual)
    goal, size = ACCURACY**2 * dot(left, left), dot(push, push)
    move[:] = 0.0
    for k in range(old.most):
        z, w = moves[k], forces[k]
        solve(pattern, old, left, push, sway, z)
        copy(w, left)
        _add_change(starts, dofs, B, change, which[:count], z, w)
        if size > 0:
            add(w, -dot(push, w) / size, push)
        for j in range(k):
            share = dot(w, forces[j]) / dot(forces[j], forces[j])
            add(w, -share, forces[j])
            add(z, -share, moves[j])
        share = dot(w, left) / dot(w, w)
        add(move, share, z)
        add(left, -share, w)
        old.spent[0] += 1
        if dot(left, left) <= goal:
            return True
    return False
