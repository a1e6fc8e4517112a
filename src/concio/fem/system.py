"""A model reduced to its free unknowns and held in sparse matrices."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from concio.fem import forms
from concio.fem.elements import MEMBER_ROWS, Member, member_rows, member_stiffness
from concio.fem.factors import Factors, Unstable
from concio.fem.model import Elastic, Lean, Model
from concio.fem.strength import Array


@dataclass(frozen=True)
class System:
    """Vectors over the nodes have six slots for each; `T` gives them from the free unknowns.

    `B` gives the elements' deformations from the nodes, the members' first, and `D` their elastic forces.
    A load is a vector over the nodes. It may go on with the deformation that it gives each element free of force.
    """

    names: tuple[str, ...]
    xyz: Array
    supports: NDArray[np.intp]
    members: tuple[Member, ...]
    lengths: Array
    leans: tuple[Lean, ...]
    T: sparse.csr_array
    B: sparse.csr_array
    D: sparse.csr_array
    mass: Array
    load: Array
    """The permanent load on the nodes."""
    strains: Array
    """The deformations that go with it."""
    cases: dict[str, Array]
    """Each case of load, with its deformations."""
    elastic: tuple[Elastic, ...]
    elastic_rows: NDArray[np.intp]
    """The first row of `B` of each of `elastic`."""

    def stiffness(self, D: sparse.csr_array | None = None) -> sparse.csc_array:
        """On the free unknowns; elastic, unless other element stiffnesses `D` are given."""
        BT = self.B @ self.T
        return (BT.T @ (self.D if D is None else D) @ BT).tocsc()

    @cached_property
    def factors(self) -> Factors:
        """Of the elastic stiffness."""
        return Factors(self.stiffness(), self.moving_most)

    def geometric(self, axial: Array) -> sparse.csr_array:
        """The P-delta stiffness on the nodes, under the members' axial forces (compression positive)."""
        nodes = np.array([lean.nodes for lean in self.leans], dtype=int).reshape(-1, 2)
        axes = np.array([lean.axis for lean in self.leans]).reshape(-1, 3)
        across = np.eye(3) - axes[:, :, None] * axes[:, None, :]
        k = np.array([-axial[lean.member] / lean.height for lean in self.leans])[:, None, None] * across
        slots = (6 * nodes[:, :, None] + np.arange(3)).reshape(-1, 6)
        return _scatter(np.block([[k, -k], [-k, k]]), slots, slots, (self.mass.size,) * 2)

    def member_forces(self, forces: Array) -> Array:
        """Rows of N (compression), Mi and Mj in the main plane, Mi and Mj across it, and the torque."""
        return forces[: MEMBER_ROWS * len(self.members)].reshape(-1, MEMBER_ROWS)[:, :6]

    def moving_most(self, free: Array) -> str:
        """The name of the node with the largest motion."""
        return self.names[int(np.abs(self.T @ free).argmax()) // 6]


def assemble(model: Model) -> System:
    """Reduce `model`. Motions that nothing resists or loads, like the rotations of a truss, are left out."""
    slots = 6 * len(model.xyz)
    xyz = np.array(model.xyz, dtype=float).reshape(-1, 3)
    T = forms.matrix([form for motion in model.motions for form in motion], model.unknowns)
    T = T @ forms.eliminate(model.constraints, model.unknowns)
    T.data[np.abs(T.data) < 1e-12] = 0.0
    T.eliminate_zeros()

    rows, lengths = member_rows(model.members, xyz)
    ends = np.array([member.nodes for member in model.members], dtype=int).reshape(-1, 2)
    own = np.arange(MEMBER_ROWS * len(ends)).reshape(-1, MEMBER_ROWS)
    k = np.array([member_stiffness(*pair) for pair in zip(model.members, lengths.tolist(), strict=True)])
    B = [_scatter(rows, own, (6 * ends[:, :, None] + np.arange(6)).reshape(-1, 12), (own.size, slots))]
    D = [_scatter(k.reshape(-1, MEMBER_ROWS, MEMBER_ROWS), own, own, (own.size, own.size))]
    elastic_rows = np.zeros(len(model.elastic), dtype=np.intp)
    for shape in sorted({element.rows.shape for element in model.elastic}):
        chosen = [index for index, element in enumerate(model.elastic) if element.rows.shape == shape]
        alike = [model.elastic[index] for index in chosen]
        own = np.arange(shape[0] * len(alike)).reshape(-1, shape[0])
        elastic_rows[chosen] = sum(block.shape[0] for block in B) + own[:, 0]
        columns = np.array([element.slots for element in alike])
        B.append(_scatter(np.array([element.rows for element in alike]), own, columns, (own.size, slots)))
        D.append(_scatter(np.array([element.stiffness for element in alike]), own, own, (own.size, own.size)))
    deformation, stiffness = sparse.vstack(B, format="csr"), sparse.block_diag(D, format="csr")

    size = slots + deformation.shape[0]
    cases = {case: _total(model.loads[case], size) for case in dict.fromkeys([*model.loads, *model.bends])}
    for case, bends in model.bends.items():
        for member, *rotations in bends:
            cases[case][slots + MEMBER_ROWS * int(member) + 1 :][:2] += rotations
    permanent = sum((model.factors.get(case, 1.0) * each for case, each in cases.items()), np.zeros(size))
    mass, load = _total(model.masses, slots), permanent[:slots]
    BT = deformation @ T
    diagonal = (BT.T @ stiffness @ BT).diagonal()
    resisted = diagonal > 1e-18 * diagonal.max(initial=0.0)
    for idle in np.flatnonzero(~resisted & (abs(T).T @ (mass + np.abs(load)) > 0)):
        raise Unstable(model.names[int(abs(T[:, [idle]]).argmax()) // 6])
    return System(
        names=tuple(model.names),
        xyz=xyz,
        supports=np.array(sorted(model.supports), dtype=np.intp),
        members=tuple(model.members),
        lengths=lengths,
        leans=tuple(model.leans),
        T=T[:, np.flatnonzero(resisted)],
        B=deformation,
        D=stiffness,
        mass=mass,
        load=load,
        strains=permanent[slots:],
        cases=cases,
        elastic=tuple(model.elastic),
        elastic_rows=elastic_rows,
    )


def _total(entries: Sequence[tuple[int, float]], size: int) -> Array:
    slots, values = np.array(entries).reshape(-1, 2).T
    return np.asarray(np.bincount(slots.astype(int), values, size), dtype=float)


def _scatter(
    blocks: Array, rows: NDArray[np.int_], columns: NDArray[np.int_], shape: tuple[int, ...]
) -> sparse.csr_array:
    """The sum of dense blocks, each at its rows and columns."""
    i, j = np.broadcast_arrays(rows[:, :, None], columns[:, None, :])
    used = blocks != 0
    return sparse.csr_array((blocks[used], (i[used], j[used])), shape=shape)
