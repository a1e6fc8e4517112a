"""Any force or motion of a new building under every combination (NTC 2.5.3), with the floors loaded span by span."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from concio.assessment.dynamics import Dynamics
from concio.assessment.linear.combinations import ultimate, wind_load
from concio.assessment.linear.response import Effects, Response, member_forces
from concio.building.frames import Framed
from concio.codes.linear_analysis import COMPANION
from concio.codes.loads import WIND_PSI
from concio.codes.spectrum import VERTICAL_CORNERS, Spectrum
from concio.fem.elements import MEMBER_ROWS
from concio.fem.factors import Factors
from concio.fem.strength import Array

CASES = ("SLU", "SLV", "characteristic", "frequent", "quasi_permanent")
_BATCH = 64


class Statics:
    """The structure under each case of load. `factors` has, for each kind of combination, combinations x cases."""

    def __init__(self, dynamics: Dynamics, solver: Factors) -> None:
        self.structure, self.system, self.solver = dynamics.structure, dynamics.system, solver
        own, self.size = self.structure.cases, self.system.mass.size
        self.combinations = found = ultimate(dynamics, np.zeros((len(self.system.members), 6, len(own))))
        self.names, strains = found.cases, np.zeros(self.system.D.shape[0])
        winds = [wind_load(dynamics, name[-1], found.pressure or 0.0) for name in self.names[len(own) :]]
        loads = np.column_stack([*(case.load for case in own.values()), *(np.append(w, strains) for w in winds)])
        self.nodal = loads[: self.size]
        self.motions, self.forces = self._solve(loads)

        psi = np.array([*(case.psi for case in own.values()), *[WIND_PSI] * len(winds)])
        variable = [i for i, case in enumerate(own.values()) if case.kind in ("Q", "snow")]
        leaders = [(i, 1) for i in variable] + [(i, sign) for i in range(len(own), len(psi)) for sign in (1, -1)]
        psi[len(own) :, 0] = 0.0

        def led(others: Array, leading: Array) -> Array:
            rows = np.tile(others, (len(leaders) + 1, 1))
            for row, (index, sign) in zip(rows, leaders, strict=False):
                row[index] = sign * leading[index]
            return rows

        self.factors: dict[str, Array] = {
            "SLU": found.factors,
            "characteristic": led(psi[:, 0], np.ones(len(psi))),
            "frequent": led(psi[:, 2], psi[:, 1]),
            "quasi_permanent": psi[None, :, 2],
        }
        self.spans = [(beam, name) for beam in self.structure.framed for name in beam.loads if own[name].kind == "Q"]
        """Each beam's share of each imposed load, which may be there or not."""
        self.span_of = {(beam.member, name): index for index, (beam, name) in enumerate(self.spans)}
        self.span_cases = np.array([[name == case for case in self.names] for _, name in self.spans], dtype=float)

    def _solve(self, loads: Array) -> tuple[Array, Array]:
        system, (nodal, strains) = self.system, np.split(loads, [self.size])
        locked = system.D @ strains
        motions = system.T @ self.solver.solve(system.T.T @ (nodal + system.B.T @ locked))
        forces = (system.D @ (system.B @ motions) - locked)[: MEMBER_ROWS * len(system.members)]
        return motions, forces.reshape(-1, MEMBER_ROWS, loads.shape[1])[:, :6]

    def _span_load(self, beam: Framed, case: str) -> Array:
        load, x = np.zeros(self.size + self.system.D.shape[0]), np.linspace(0, beam.length, 81)
        M, V = beam.simply_supported(x, {case: 1.0})
        bent = M / self.system.members[beam.member].main.EI
        first = self.size + MEMBER_ROWS * beam.member + 1
        load[first : first + 2] = (
            -np.trapezoid(bent * (1 - x / beam.length), x),
            np.trapezoid(bent * x / beam.length, x),
        )
        for node, end, force in zip(beam.nodes, beam.ends, (-V[0], V[-1]), strict=True):
            for index, weight in self.structure.frames.rise(node, end).terms.items():
                load[index] += force * weight
        return load

    @cached_property
    def span_forces(self) -> NDArray[np.float32]:
        """The columns' and beams' forces under each of `spans`: members x 6 x spans."""
        members = [each.member for each in self.structure.framed]
        found = np.zeros((len(self.system.members), 6, len(self.spans)), dtype=np.float32)
        for start in range(0, len(self.spans), _BATCH):
            loads = np.column_stack([self._span_load(*span) for span in self.spans[start : start + _BATCH]])
            found[members, :, start : start + _BATCH] = self._solve(loads)[1][members]
        return found


@dataclass(frozen=True)
class Values:
    """Some quantities. `cases` is quantities x cases; `relief`, the most that unloading spans takes off and adds."""

    statics: Statics
    cases: Array
    relief: tuple[Array, Array]
    quake: Array
    """2 x quantities: the size of the earthquake's part, with X and then Y leading."""

    @property
    def gravity(self) -> Array:
        return np.asarray(self.cases @ self.statics.factors["quasi_permanent"][0])

    def bounds(self, case: str, gamma: float = 1.0) -> Array:
        """The least and the greatest: 2 x combinations x quantities. `gamma` raises the earthquake."""
        if case == "SLV":
            return np.array([self.gravity - gamma * self.quake, self.gravity + gamma * self.quake])
        factors = self.statics.factors[case]
        return np.array([factors @ (self.cases + relief).T for relief in self.relief])

    def envelope(self, case: str, gamma: float = 1.0) -> Array:
        """2 x quantities."""
        low, high = self.bounds(case, gamma)
        return np.array([low.min(axis=0), high.max(axis=0)])

    def size(self, case: str, gamma: float = 1.0) -> Array:
        return np.asarray(np.abs(self.envelope(case, gamma)).max(axis=0))


class Actions:
    """The static cases, and the response spectrum of SLV. `vertical` says whether that component acts."""

    def __init__(self, statics: Statics, response: Response, vertical: bool) -> None:
        self.statics, self.response, self.structure = statics, response, statics.structure
        self.upward = response.design.Svd(VERTICAL_CORNERS[0]) if vertical else 0.0
        self._members = {
            axis: member_forces(statics.system, direction.motions) if statics.system.members else np.zeros((0, 6, 1))
            for axis, direction in response.directions.items()
        }

    def components(self, by_axis: dict[str, Array], spectrum: Spectrum, q: float) -> Array:
        """2 x quantities: the size under X and under Y, each with its accidental torsion."""
        effects = Effects(self.response, np.zeros(0), by_axis)
        return np.array([effects.along(a, spectrum, q) + np.abs(effects.torsion(a, spectrum, q)) for a in "XY"])

    def _values(self, cases: Array, relief: tuple[Array, Array], by_axis: dict[str, Array]) -> Values:
        x, y = self.components(by_axis, self.response.design, self.response.q)
        z = self.upward * np.abs(cases @ self.statics.factors["quasi_permanent"][0])
        quake = COMPANION * (x + y + z) + (1 - COMPANION) * np.maximum([x, y], z)
        return Values(self.statics, cases, relief, quake)

    def of_motions(self, gauge: sparse.csr_array) -> Values:
        """Quantities that are rows over the nodes' slots. Every floor carries its whole load."""
        cases = gauge @ self.statics.motions
        by_axis = {axis: gauge @ direction.motions for axis, direction in self.response.directions.items()}
        return self._values(cases, (0 * cases, 0 * cases), by_axis)

    def of_members(
        self, members: Sequence[int], weights: Array, along: Callable[[int, str], Array] | None = None
    ) -> Values:
        """Quantities that are `weights` (quantities x members x 6) on some members' forces.

        `along` gives what a case of load adds to them by standing on the member at that place in the list.
        """
        statics, flat, chosen = self.statics, weights.reshape(len(weights), -1), list(members)

        def weighed(forces: Array | NDArray[np.float32]) -> Array:
            return np.asarray(flat @ forces[chosen].reshape(flat.shape[1], forces.shape[2]), dtype=float)

        cases, spans = weighed(statics.forces), weighed(statics.span_forces)
        for place, member in enumerate(chosen if along else ()):
            for index, name in enumerate(statics.names):
                direct = along(place, name) if along else 0.0
                cases[:, index] += direct
                if (member, name) in statics.span_of:
                    spans[:, statics.span_of[member, name]] += direct
        which = statics.span_cases.reshape(-1, len(statics.names))
        relief = (-np.maximum(spans, 0.0) @ which, -np.minimum(spans, 0.0) @ which)
        return self._values(cases, relief, {axis: weighed(forces) for axis, forces in self._members.items()})
