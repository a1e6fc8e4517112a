"""States of equilibrium, kept in a few numbered slots, since a kernel allocates nothing."""

from typing import NamedTuple

import numpy as np

from concio.fem.kernels.jit import IndexRows, Matrices, Matrix, Vector, kernel
from concio.fem.kernels.law import FLOW, WIDTH, Response
from concio.fem.kernels.lu import copy

NOW, TRIED, FOUND, BEFORE, AFTER, LAST, HELD = range(7)
"""The present state; two slots for `push`; two for `release`; two for `settle`."""


class States(NamedTuple):
    """The fields of `nonlinear.State`, with the slot as first index."""

    u: Matrix
    load: Matrix
    factor: Vector
    error: Vector
    deformations: Matrices
    forces: Matrices
    plastic: Matrices
    flags: IndexRows
    drifts: Matrix
    left: Matrices
    damage: IndexRows
    near: Matrix


def slots_for(unknowns: int, elements: int, count: int = HELD + 1) -> States:
    (u, load), (factor, error) = np.empty((2, count, unknowns)), np.empty((2, count))
    deformations, forces, plastic, left = (np.empty((count, elements, each)) for each in (WIDTH, WIDTH, FLOW + 2, 3))
    (flags, damage), (drifts, near) = np.empty((2, count, elements), np.int64), np.empty((2, count, elements))
    return States(u, load, factor, error, deformations, forces, plastic, flags, drifts, left, damage, near)


@kernel
def response_in(states: States, slot: int) -> Response:
    return Response(
        states.deformations[slot], states.forces[slot], states.plastic[slot], states.flags[slot], states.drifts[slot]
    )


@kernel
def copy_rows(to: Matrix, source: Matrix) -> None:
    for e in range(to.shape[0]):
        for c in range(to.shape[1]):
            to[e, c] = source[e, c]


@kernel
def copy_state(a: States, to: int, b: States, source: int) -> None:
    a.factor[to], a.error[to] = b.factor[source], b.error[source]
    for new, old in ((a.u, b.u), (a.load, b.load), (a.drifts, b.drifts), (a.near, b.near)):
        copy(new[to], old[source])
    for x, y in ((a.deformations, b.deformations), (a.forces, b.forces), (a.plastic, b.plastic), (a.left, b.left)):
        copy_rows(x[to], y[source])
    for e in range(a.flags.shape[1]):
        a.flags[to, e], a.damage[to, e] = b.flags[source, e], b.damage[source, e]
