"""Equilibrium of one step: Newton's method with a line search, damped where the tangent misleads it."""

from typing import NamedTuple

import numpy as np

from concio.fem.kernels.blocks import add_forces, deformation, inner, row, times
from concio.fem.kernels.jit import Indices, Matrices, Matrix, Vector, kernel
from concio.fem.kernels.law import WIDTH, Laws, Response, respond
from concio.fem.kernels.lu import Pattern, copy, dot, factorise, substitute
from concio.fem.kernels.projection import Scratch, scratch
from concio.fem.kernels.reuse import Factors, reused, solve


class Mesh(NamedTuple):
    """Element e moves with the unknowns `dofs[starts[e]:starts[e + 1]]`, and `B` has their deformations.

    Its block of the tangent goes, column by column, to the places `slots[slot_starts[e]:]` among the factor's values.
    `elastic` holds those values for the whole elastic structure; `linear_*` is what never yields, as a CSR matrix.
    """

    starts: Indices
    dofs: Indices
    B: Matrix
    slot_starts: Indices
    slots: Indices
    elastic: Vector
    linear_starts: Indices
    linear_columns: Indices
    linear_values: Vector


class Room(NamedTuple):
    """What `balance` works in."""

    residual: Vector
    move: Vector
    sway: Vector
    trial: Vector
    tangents: Matrices
    soft: Indices
    scratch: Scratch


def room_for(unknowns: int, elements: int) -> Room:
    residual, move, sway, trial = np.empty((4, unknowns))
    tangents, soft = np.empty((elements, WIDTH, WIDTH)), np.empty(elements, np.int64)
    return Room(residual, move, sway, trial, tangents, soft, scratch())


@kernel
def _unbalance(
    mesh: Mesh, laws: Laws, room: Room, plastic: Matrix, left: Matrix, frozen: Vector, load: Vector, push: Vector,
    u: Vector, out: Response,
) -> float:  # fmt: skip
    """Fill `out` and the residual for the displacements `u`; return the factor on `push` that balances them best."""
    B, dofs, starts, v, residual = mesh.B, mesh.dofs, mesh.starts, out.deformations, room.residual
    for e in range(v.shape[0]):
        v[e, 0], v[e, 1], v[e, 2], v[e, 3], v[e, 4] = deformation(starts, dofs, B, e, u)
    respond(laws, room.scratch, plastic, left, frozen, out, room.tangents, room.soft)
    for i in range(u.size):
        total = load[i]
        for p in range(mesh.linear_starts[i], mesh.linear_starts[i + 1]):
            total -= mesh.linear_values[p] * u[mesh.linear_columns[p]]
        residual[i] = total
    for e in range(v.shape[0]):
        add_forces(starts, dofs, B, e, row(out.forces, e), -1.0, residual)
    size = dot(push, push)
    factor = -dot(push, residual) / size if size > 0 else 0.0
    for i in range(u.size):
        residual[i] += factor * push[i]
    return factor


@kernel
def _tangent(mesh: Mesh, tangents: Matrices, soft: Indices, damping: float, values: Vector, added: Matrices) -> None:
    """The tangent stiffness, moved towards the elastic one by the share `damping`. `added` gets each element's part."""
    B, starts, slots = mesh.B, mesh.starts, mesh.slots
    copy(values, mesh.elastic)
    for e in range(soft.size):
        for c in range(WIDTH):
            for d in range(WIDTH):
                added[e, c, d] = (1 - damping) * tangents[e, c, d] if soft[e] else 0.0
        if not soft[e]:
            continue
        slot = mesh.slot_starts[e]
        for r in range(starts[e], starts[e + 1]):
            forces = times(added, e, row(B, r))
            for p in range(starts[e], starts[e + 1]):
                values[slots[slot]] += inner(row(B, p), forces)
                slot += 1


@kernel
def _sway(pattern: Pattern, factors: Factors, push: Vector, sway: Vector) -> None:
    copy(sway, push)
    substitute(pattern, factors.values, sway, factors.spare)


@kernel
def balance(
    mesh: Mesh, pattern: Pattern, laws: Laws, factors: Factors, room: Room, plastic: Matrix, left: Matrix,
    frozen: Vector, load: Vector, push: Vector, u: Vector, out: Response, tolerance: float, iterations: int,
) -> tuple[float, float]:  # fmt: skip
    """Move `u` towards equilibrium under `load` + factor x `push`, keeping `push` . `u` as it is.

    Returns the factor, and the largest force out of balance.
    """
    n, damping, values, spent = u.size, 0.0, factors.values, factors.spent
    residual, move, sway, trial, tangents, soft, _ = room
    factor = _unbalance(mesh, laws, room, plastic, left, frozen, load, push, u, out)
    error = np.inf
    for iteration in range(iterations + 1):
        error = 0.0
        for i in range(n):
            if not abs(residual[i]) <= error:
                error = abs(residual[i]) if np.isfinite(residual[i]) else np.inf
        if error <= tolerance or error == np.inf or iteration == iterations:
            break

        # Old factors serve while all goes well, and until they have cost as much as new ones.
        old = damping == 0 and iteration <= 8 and 0 <= spent[0] < factors.most
        if old:
            if iteration == 0:
                _sway(pattern, factors, push, sway)
            old = reused(mesh.starts, mesh.dofs, mesh.B, pattern, factors, tangents, soft, residual, push, sway, move)
        if not old:
            _tangent(mesh, tangents, soft, damping, values, factors.added)
            factorise(pattern, factors.where, values, factors.spare)
            spent[0] = 0
            _sway(pattern, factors, push, sway)
            solve(pattern, factors, residual, push, sway, move)
        slope = dot(move, residual)
        if not slope > 0:
            damping = min(1.0, max(10 * damping, 1e-4))
            continue

        # Stop about where the forces out of balance do no more work along the move.
        length, short, short_slope, long, long_slope = 1.0, 0.0, slope, 1.0, 0.0
        for attempt in range(12):
            for i in range(n):
                trial[i] = u[i] + length * move[i]
            factor = _unbalance(mesh, laws, room, plastic, left, frozen, load, push, trial, out)
            work = dot(move, residual)
            if abs(work) <= 0.5 * slope or (attempt == 0 and work > 0) or attempt == 11:
                break
            if work > 0:
                short, short_slope = length, work
            else:
                long, long_slope = length, work
            share = short_slope / (short_slope - long_slope)
            length = short + (long - short) * min(max(share, 0.1), 0.9)
        copy(u, trial)
        if length < 0.3:
            damping = min(1.0, max(10 * damping, 1e-4))
        elif length == 1.0:
            damping = damping / 10 if damping > 2e-6 else 0.0
    return factor, error
