"""Lays a system out in the flat arrays that the kernels read. The result is shared, unchanged, by all curves."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from concio.fem.elements import MEMBER_ROWS
from concio.fem.kernels.jit import IndexRows, Indices
from concio.fem.kernels.law import AXIAL, CURVATURE, LEAN, LEAST, MOST, SWAY, WIDTH, Laws
from concio.fem.kernels.lu import Pattern, aligned, factorise, lu_room
from concio.fem.kernels.newton import Mesh
from concio.fem.kernels.projection import MOST_LIMITS, TERMS
from concio.fem.kernels.wear import Endurance
from concio.fem.native import compiled
from concio.fem.ordering import blank, indices, ordered, slots
from concio.fem.strength import FLEXURE, POINTS, Array, Limit, Strength
from concio.fem.system import System

_NEVER = 1e9
"""Stands for a drift with no limit."""


@dataclass(frozen=True)
class Packed:
    """Its elements are the members that have a strength, in order, and then the springs that have one.

    Unknowns are in the order of `T`.
    """

    system: System
    geometric: sparse.csr_array | None
    T: sparse.csr_array
    mesh: Mesh
    pattern: Pattern
    laws: Laws
    endurance: Endurance
    strengths: tuple[Strength, ...]
    members: Indices
    """The member of each element, but for the springs."""
    rows: IndexRows
    """The rows of the system's deformations that each element reads; -1 for none."""
    linear: sparse.csr_array
    """The part of the system's `D` that no element stands for."""

    @cached_property
    def elastic_factors(self) -> Array:
        values, (where, spare) = aligned(self.mesh.elastic.size), lu_room(self.pattern)
        values[:] = self.mesh.elastic
        compiled(factorise)(self.pattern, where, values, spare)
        return values

    @cached_property
    def _deforming(self) -> sparse.csr_array:
        return (self.system.B @ self.T).tocsr()

    def deformations(self, unknowns: Array, rows: Indices) -> Array:
        """Those at some `rows` of the system, for one vector of the free unknowns or for each row."""
        return np.asarray(self._deforming[rows] @ unknowns.T).T

    @cached_property
    def _elastic(self) -> tuple[sparse.csr_array, Array]:
        """What no element stands for: its forces from the free unknowns, and those that the load takes from them."""
        return (self.linear @ self._deforming).tocsr(), self.linear @ self.system.strains

    def forces(self, unknowns: Array, yielding: NDArray[np.floating], rows: Indices | None = None) -> Array:
        """At the system's `rows`, all by default, given those of the elements that may yield; for one state or many."""
        stiffness, free = self._elastic
        rows = np.arange(free.size) if rows is None else rows
        source = np.full(free.size + 1, -1)
        source[self.rows.ravel()] = np.arange(self.rows.size)
        flat, elastic = yielding.reshape(*unknowns.shape[:-1], -1), source[rows] < 0
        forces = (
            flat.take(source[rows], axis=-1).astype(float) if flat.size else np.empty((*flat.shape[:-1], rows.size))
        )
        forces[..., elastic] = (stiffness[rows[elastic]] @ unknowns.T).T - free[rows[elastic]]
        return forces


def pack(system: System, geometric: sparse.csr_array | None = None) -> Packed:
    """`geometric` is a P-delta stiffness on the nodes, which stays the same throughout; with it, members lean."""
    found = [(index, member.main.strength) for index, member in enumerate(system.members) if member.main.strength]
    springs = [
        (row, each.strength) for row, each in zip(system.elastic_rows, system.elastic, strict=True) if each.strength
    ]
    strengths = (*(law for _, law in found), *(Strength((Limit(FLEXURE, 1.0, 0.0, force),)) for _, force in springs))
    members = indices([index for index, _ in found])
    rows = np.full((len(strengths), WIDTH), -1, dtype=np.int64)
    constants = np.zeros((len(strengths), 5))
    constants[:, LEAST : MOST + 1] = np.array([strength.axial for strength in strengths]).reshape(-1, 2)
    distinct = {id(law): law for law in strengths}
    crossed = {key for key, law in distinct.items() if any(map(_crosses, law.limits))}
    sizes = indices([4 if id(law) in crossed else 2 for _, law in found] + [1] * len(springs))
    own = np.arange(WIDTH)
    rows[: len(found)] = np.where(own <= sizes[: len(found), None], MEMBER_ROWS * members[:, None] + own, -1)
    for e, (index, length) in enumerate(zip(members.tolist(), system.lengths[members].tolist(), strict=True)):
        member = system.members[index]
        constants[e, CURVATURE] = length / (6 * member.main.EI) if member.main.EI else 0.0
        if member.leans and geometric is not None and sizes[e] == 2:
            rows[e, SWAY] = MEMBER_ROWS * (index + 1) - 1
            constants[e, LEAN] = 1 / math.dist(*system.xyz[list(member.nodes)])
    rows[len(found) :, 1] = [row for row, _ in springs]
    diagonal, coupling = np.append(system.D.diagonal(), 0.0)[rows], np.append(system.D.diagonal(1), [0.0, 0.0])[rows]
    constants[:, AXIAL] = diagonal[:, 0]
    stiffness = diagonal[:, 1:, None] * np.eye(4)
    for i in (0, 2):
        stiffness[:, i, i + 1] = stiffness[:, i + 1, i] = coupling[:, 1 + i] * (sizes > i + 1)

    elastic_rows = np.ones(system.D.shape[0])
    elastic_rows[rows[rows >= 0]] = 0.0
    linear_D = (sparse.diags_array(elastic_rows) @ system.D).tocsr()
    linear, elastic = system.stiffness(linear_D), system.stiffness()
    if geometric is not None:
        leaning = system.T.T @ geometric @ system.T
        linear, elastic = linear + leaning, elastic + leaning

    # An element with no axial stiffness has no use for the unknowns that only shorten it.
    reads = 1.0 * (rows >= 0)
    reads[:, 0] = constants[:, AXIAL] > 0
    B = (sparse.diags_array(reads.ravel()) @ (system.B[np.maximum(rows, 0).ravel()] @ system.T)).tocsr()
    B.data[np.abs(B.data) < 1e-12] = 0.0
    B.eliminate_zeros()
    touches = sparse.kron(sparse.eye_array(len(rows)), np.ones((1, WIDTH)), format="csr") @ abs(B)
    laws = Laws(constants, stiffness, sizes, *_tabulate(strengths))
    # Only a strength or a sway that follows the axial force makes the tangent unsymmetric.
    symmetric = not (constants[:, LEAN].any() or (laws.points > 1).any())
    order, pattern = ordered(touches.T @ touches + abs(linear) + abs(elastic), symmetric)
    B, touches = B[:, order].tocoo(), touches.tocsr()[:, order].sorted_indices()
    linear, elastic = linear.tocsr()[order][:, order], elastic.tocsr()[order][:, order].tocoo()

    n = order.size
    starts, dofs = indices(touches.indptr), indices(touches.indices)
    reach = np.diff(starts)
    blocks = np.zeros((dofs.size, WIDTH))
    owners = np.repeat(np.arange(len(rows)), reach)
    blocks[np.searchsorted(owners * n + dofs, indices(B.row) // WIDTH * n + B.col), B.row % WIDTH] = B.data
    slot_starts = indices(np.concatenate([[0], np.cumsum(reach**2)]))
    owners = np.repeat(np.arange(len(rows)), reach**2)
    column, row = np.divmod(np.arange(slot_starts[-1]) - slot_starts[owners], reach[owners])
    places = slots(pattern, dofs[starts[owners] + row], dofs[starts[owners] + column])
    values = blank(pattern)
    used = elastic.data != 0
    np.add.at(values, slots(pattern, indices(elastic.row[used]), indices(elastic.col[used])), elastic.data[used])
    mesh = Mesh(
        starts, dofs, blocks, slot_starts, places, values, indices(linear.indptr), indices(linear.indices), linear.data
    )
    return Packed(
        system,
        geometric,
        system.T[:, order],
        mesh,
        pattern,
        laws,
        _endurance(strengths),
        strengths,
        members,
        rows,
        linear_D,
    )


def _crosses(limit: Limit) -> bool:
    return any(term.any() if isinstance(term, np.ndarray) else term for term in (limit.cross_i, limit.cross_j))


def _tabulate(strengths: tuple[Strength, ...]) -> tuple[Indices, Indices, Indices, IndexRows, Array]:
    """The last five fields of `Laws`. Elements that share a strength share its table."""
    tables, known, filled = [np.zeros((0, TERMS))], dict[int, tuple[int, int, int]](), 0
    modes = np.zeros((len(strengths), MOST_LIMITS), dtype=np.int64)
    for index, strength in enumerate(strengths):
        modes[index, : len(strength.limits)] = [limit.mode for limit in strength.limits]
        if id(strength) not in known:
            terms = [term for limit in strength.limits for term in limit.terms()]
            table = np.empty((POINTS if any(isinstance(term, np.ndarray) for term in terms) else 1, len(terms)))
            for column, term in enumerate(terms):
                table[:, column] = term
            known[id(strength)] = (filled, len(strength.limits), len(table))
            tables.append(table.reshape(-1, TERMS))
            filled += len(tables[-1])
    first, counts, points = np.array([known[id(strength)] for strength in strengths]).reshape(-1, 3).T
    return indices(first), indices(counts), indices(points), modes, np.vstack(tables)


def _endurance(strengths: tuple[Strength, ...]) -> Endurance:
    rows = {id(strength.flexure_drift): strength.flexure_drift for strength in strengths}
    flexure = np.empty((len(rows), POINTS))
    for row, limit in zip(flexure, rows.values(), strict=True):
        row[:] = np.minimum(limit, _NEVER)
    number = {key: index for index, key in enumerate(rows)}
    return Endurance(
        flexure=flexure,
        rows=indices([number[id(strength.flexure_drift)] for strength in strengths]),
        shear=np.array([min(strength.shear_drift, _NEVER) for strength in strengths]),
        cracks=np.array([strength.cracks and strength.axial[0] < 0 for strength in strengths], dtype=bool),
        residual=np.array([strength.residual for strength in strengths], dtype=float),
        bears_load=np.array([strength.bears_load for strength in strengths], dtype=bool),
        ductility=np.ones(len(strengths)),
    )
