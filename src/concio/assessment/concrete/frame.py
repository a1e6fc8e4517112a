"""The concrete members of a structure as arrays.

A member's six forces are N, its end moments in the main plane and across it, and the torque. A section's moment is
positive when it compresses the + side of its plane: the top of a beam, in the main plane.
"""

from functools import cache, cached_property

import numpy as np
from scipy import sparse

from concio.building.frames import simply_supported
from concio.building.structure import Structure
from concio.concrete.capacity import Capacities
from concio.concrete.section import reinforced
from concio.fem.linear import static
from concio.fem.model import UX, UY
from concio.fem.strength import Array

STATIONS = np.linspace(0.0, 1.0, 9)
"""Where moments are taken along a member, as shares of its length."""
ENDS, QUARTERS = [0, -1], [2, -3]
SHORTEST_SPAN = 0.25
"""The least shear span over the length. M/V vanishes at an end that has no moment, where it means nothing."""


def end_moments(forces: Array) -> Array:
    """(..., member, plane, end) from (..., member, 6); rotations from deformations likewise."""
    return forces[..., 1:5].reshape(*forces.shape[:-1], 2, 2) * [-1.0, 1.0]


def shear_span(M: Array, V: Array, length: Array) -> Array:
    """Lv = M/V."""
    return np.asarray(np.maximum(np.abs(M) / np.maximum(np.abs(V), 1e-6), SHORTEST_SPAN * length))


class Frame:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.project = structure, structure.project
        self.members = (*structure.framed, *(structure.external.framed if structure.external else ()))
        self.new = np.arange(len(self.members)) >= len(structure.framed)
        """The members of an external frame."""
        project, members, system = self.project, self.members, structure.system
        self.names = [member.name for member in members]
        self.index = np.array([member.member for member in members])
        self.length: Array = system.lengths[self.index]
        self.is_column = np.array([member.kind == "column" for member in members])
        self.old_column = self.is_column & ~self.new
        self.storey = np.array([member.storey for member in members])
        section = cache(lambda name, kind, middle: reinforced(project, name, kind, middle))
        self.sections = [section(member.section, member.kind, False) for member in members]
        self.middles = [section(member.section, member.kind, True) for member in members]
        self.given = np.array([getattr(project.sections[m.section].resistance, "M", 0.0) for m in members])
        self.barred = np.flatnonzero([bool(each.bars) for each in self.sections])
        """The members whose reinforcement is known."""
        self.checked = self.given > 0
        self.checked[self.barred] = True
        along = np.diff([member.ends for member in members], axis=1)[:, 0]
        along /= np.linalg.norm(along, axis=1, keepdims=True)
        across = np.cross(along, [system.members[index].toward for index in self.index.tolist()])
        across /= np.linalg.norm(across, axis=1, keepdims=True)
        self.along: Array = along
        self.sides: Array = np.stack([np.cross(across, along), across], axis=1)
        """The direction of each plane's + side (member, plane, xyz)."""

    @cached_property
    def gravity(self) -> Array:
        """The forces under the loads of the seismic combination, by a linear analysis."""
        return np.asarray(static(self.structure.system).forces[self.index])

    @cached_property
    def spans(self) -> Array:
        """What the loads along the beams add to N, V and M (member, plane, 3, station)."""
        factors = {name: case.psi[2] for name, case in self.structure.cases.items()}
        found = np.zeros((len(self.members), 2, 3, STATIONS.size))
        x = np.outer([member.length for member in self.members], STATIONS)
        found[:, 0, 2], found[:, 0, 1] = simply_supported(self.members, x, factors)
        return found

    def shears(self, forces: Array) -> Array:
        """The part that comes from the end moments (..., member, plane, 1)."""
        return np.asarray(np.diff(end_moments(forces), axis=-1) / self.length[:, None, None])

    def diagrams(self, forces: Array) -> Array:
        """N, V and M without `spans` (..., member, plane, 3, station)."""
        M = end_moments(forces) @ np.array([1 - STATIONS, STATIONS])
        return np.stack(np.broadcast_arrays(forces[..., None, :1], self.shears(forces), M), axis=-2)

    @cached_property
    def ends(self) -> Capacities:
        """Of the `barred` members."""
        return Capacities([(self.sections[i], self.members[i].kind) for i in self.barred.tolist()])

    @cached_property
    def zones(self) -> list[tuple[Capacities, Array]]:
        """Where shear is checked, with the shear of the loads there: the ends, and where the middle half starts."""
        loads, rows = self.spans[self.barred, :, 1], self.barred.tolist()
        found = [(self.ends, loads[..., ENDS])]
        if any(self.middles[i] != self.sections[i] for i in rows):
            found.append((Capacities([(self.middles[i], self.members[i].kind) for i in rows]), loads[..., QUARTERS]))
        return found

    @cached_property
    def drift_gauges(self) -> sparse.csr_array:
        """From the nodes' slots to the drift ratios along x and y of each old column in turn."""
        columns = [member for member in self.structure.framed if member.kind == "column"]
        nodes = np.array([member.nodes for member in columns], dtype=int).reshape(-1, 1, 2)
        heights = np.array([self.project.storeys[member.storey].height for member in columns])
        slots, weights = 6 * nodes + [[UX], [UY]], np.outer(np.repeat(1 / heights, 2), [-1.0, 1.0])
        shape = len(weights), self.structure.system.mass.size
        return sparse.csr_array((weights.ravel(), slots.ravel(), 2 * np.arange(shape[0] + 1)), shape)

    def drifts(self, motions: Array) -> Array:
        """Each old column's drift ratio along x and y (..., column, 2), from motions (..., node, 6)."""
        found = self.drift_gauges @ motions.reshape(-1, self.drift_gauges.shape[1]).T
        return np.asarray(found.T.reshape(*motions.shape[:-2], found.shape[0] // 2, 2))
