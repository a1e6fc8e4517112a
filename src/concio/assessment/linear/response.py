"""The linear seismic analyses of NTC 7.3.3, for any structure and any quantity that is linear in its motions.

    response = Response(job.dynamics, "spectrum", job.seismicity.demand("SLV"), q)
    forces = response.member_forces()
    forces.gravity + forces.envelope(spectrum, q)

The structure is solved once. An earthquake then costs only the combination of stored effects.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from concio.assessment import patterns
from concio.assessment.dynamics import DOMINANT, Dynamics, Sway
from concio.codes import linear_analysis as rules
from concio.codes.spectrum import VERTICAL_CORNERS, Spectrum, cqc_correlation
from concio.codes.units import GRAVITY
from concio.fem.elements import MEMBER_ROWS
from concio.fem.factors import Factors
from concio.fem.linear import Static, static
from concio.fem.spectrum import modal_motions, peak
from concio.fem.strength import Array
from concio.fem.system import System

Method = Literal["lateral_force", "spectrum"]
METHODS: tuple[Method, ...] = ("lateral_force", "spectrum")
Quantity = Callable[[Array], Array]
"""A linear function. It takes columns of motions over the nodes' slots, and keeps the columns as its last axis."""

_FEW_MODES = 30
_LEFT_OUT = 1e-3
"""Of more than a few modes, those that together move less than this share of the mass are left out."""


def acceleration(spectrum: Spectrum, T: float, q: float) -> float:
    """The design ordinate, g; the elastic one where q is 1."""
    return spectrum.Se(T) if q == 1 else spectrum.Sd(T, q)


def member_forces(system: System, motions: Array) -> Array:
    """Members x the six of `System.member_forces` x the columns of `motions`, with no load along the members."""
    forces = system.D @ (system.B @ motions)
    return np.asarray(forces[: MEMBER_ROWS * len(system.members)].reshape(-1, MEMBER_ROWS, motions.shape[1])[:, :6])


class Direction:
    """One horizontal component. `motions` has a column for each mode, or one for the lateral forces; then torsion."""

    def __init__(self, axis: str, sway: Sway, method: Method, factors: Factors, reduced: bool) -> None:
        dynamics, self.axis, self.sway, self.method, self.reduced = sway.dynamics, axis, sway, method, reduced
        system, modes, options = dynamics.system, dynamics.modes, dynamics.structure.project.analysis
        self.mass = float(sway.floor_mass.sum())
        masses = modes.participation(sway.ground) ** 2
        self.T1, self.share = float(modes.periods[masses.argmax()]), float(masses.max() / self.mass)
        # Where no mode dominates, any of the important ones may set the lateral forces.
        important = modes.periods[masses > 0.05 * self.mass].tolist() if self.share < DOMINANT else []
        self.candidates = [self.T1, *important]
        order = np.argsort(masses)
        slight = (np.cumsum(masses[order]) < _LEFT_OUT * self.mass) & (masses.size > _FEW_MODES)
        kept = np.sort(order[~slight])
        self.periods, self.modal_mass = modes.periods[kept], masses[kept]
        self.correlation = cqc_correlation(self.periods) if options.combination == "CQC" else None

        aside, heights = (-sway.direction[1], sway.direction[0]), system.xyz[:, 2]
        centred, moved = (patterns.forces(sway, heights, e, aside) for e in (0.0, options.eccentricity))
        pushed = system.T @ factors.solve(system.T.T @ np.column_stack([centred, moved - centred]))
        self.inertia: Array = centred[:, None]
        """The forces on the nodes that go with each column of `motions` but the last."""
        self.motions: Array = pushed
        if method == "spectrum":
            modal = GRAVITY * modal_motions(modes, sway.ground)[:, kept]
            self.inertia = system.mass[:, None] * modal * (2 * np.pi / self.periods) ** 2
            self.motions = np.column_stack([modal, pushed[:, 1]])

    def correction(self, spectrum: Spectrum) -> float:
        """λ."""
        floors = int((self.sway.floor_mass > 0).sum())
        return rules.correction(self.T1, spectrum.TC, floors) if self.reduced else 1.0

    def ordinate(self, spectrum: Spectrum, q: float) -> float:
        """Sd(T1), g."""
        return max(acceleration(spectrum, T, q) for T in self.candidates)

    def lateral_force(self, spectrum: Spectrum, q: float) -> float:
        """Fh = Sd(T1) W λ/g of 7.3.3.2, kN."""
        return self.ordinate(spectrum, q) * GRAVITY * self.mass * self.correction(spectrum)

    def combine(self, values: Array, spectrum: Spectrum, q: float) -> Array:
        """A quantity from its `values` in the columns of `inertia`: signed under lateral forces, else its peak."""
        if self.method == "lateral_force":
            return values[..., 0] * self.lateral_force(spectrum, q)
        return peak(values * [acceleration(spectrum, T, q) for T in self.periods.tolist()], self.correlation)

    def base_shear(self, spectrum: Spectrum, q: float) -> float:
        """kN."""
        return float(self.combine(self.sway.follows @ self.inertia, spectrum, q))

    def storey_shears(self, spectrum: Spectrum, q: float) -> Array:
        """kN, from the bottom."""
        sway = self.sway
        floors = sway.dynamics.floors @ (sway.along(self.inertia) * sway.along(sway.follows)[:, None])
        return self.combine(np.cumsum(floors[::-1], axis=0)[::-1], spectrum, q)

    def storey_drifts(self, spectrum: Spectrum, q: float) -> Array:
        """The sway of each floor's centre of mass over the one below, m, with the μd of [7.3.8]."""
        sways = self.sway.means @ self.sway.along(self.motions[:, :-1])
        moving = self.sway.floor_mass > 0
        drifts = np.zeros_like(sways)
        drifts[moving] = np.diff(sways[moving], axis=0, prepend=0.0)
        return np.abs(self.combine(drifts, spectrum, q)) * rules.ductility(q, self.T1, spectrum.TC)

    def theta(self, spectrum: Spectrum, q: float) -> Array:
        """θ = P dEr/(V h) [7.3.3] of each storey. P takes in the whole weight of the floors' masses above."""
        dynamics = self.sway.dynamics
        P = GRAVITY * np.cumsum(dynamics.floor_mass[::-1])[::-1]
        h = np.array([storey.height for storey in dynamics.structure.project.storeys[: P.size]])
        V = self.storey_shears(spectrum, q)
        return np.asarray(P * self.storey_drifts(spectrum, q) / (np.where(V > 0, V, np.inf) * h))


class Response:
    """One method of analysis. `design` and `q`, the earthquake of SLV and its behaviour factor, fix θ.

    `reduced` is False where λ must be 1: masonry that is not regular in height (7.8.1.5.2).
    """

    def __init__(self, dynamics: Dynamics, method: Method, design: Spectrum, q: float, reduced: bool = True) -> None:
        self.dynamics, self.system, self.method, self.design, self.q = dynamics, dynamics.system, method, design, q
        self.options = dynamics.structure.project.analysis
        factors = self.system.factors
        sways = {axis: dynamics.sway(dynamics.unit(axis)) for axis in "XY"}
        self.directions = {
            axis: Direction(axis, sway, method, factors, reduced)
            for axis, sway in sways.items()
            if sway.floor_mass.any()
        }
        """By axis; a plane model has only one."""
        self.theta = {axis: direction.theta(design, q) for axis, direction in self.directions.items()}
        self.amplification = {
            axis: rules.second_order(float(theta.max())) if self.options.p_delta else 1.0
            for axis, theta in self.theta.items()
        }

    @property
    def admissible(self) -> bool:
        """False where θ is too large for a linear analysis, whose checks then prove nothing."""
        return not self.options.p_delta or all(theta.max() <= rules.THETA_LINEAR for theta in self.theta.values())

    @cached_property
    def _static(self) -> Static:
        return static(self.system)

    @cached_property
    def gravity(self) -> Array:
        """The motions under the vertical loads of the seismic combination, as one column."""
        return self._static.motions.reshape(-1, 1)

    def effects(self, quantity: Quantity, direct: Array | float = 0.0) -> "Effects":
        """`direct` is the part of the quantity under gravity that does not come from the nodes' motions."""
        values = {axis: quantity(direction.motions) for axis, direction in self.directions.items()}
        return Effects(self, quantity(self.gravity)[..., 0] + direct, values)

    def forces(self, motions: Array) -> Array:
        """The `Quantity` of the members' forces: members x the six of `System.member_forces` x columns.

        Those of `gravity` include the fixed-end forces of the loads along the beams.
        """
        return self._static.forces[:, :, None] if motions is self.gravity else member_forces(self.system, motions)

    def member_forces(self) -> "Effects":
        """Sums of these, such as a shear, need `effects` of their own: peaks do not add."""
        return self.effects(self.forces)

    def reactions(self) -> "Effects":
        """A row of six for each of `System.supports`."""
        system = self.system

        def resisted(motions: Array) -> Array:
            if motions is self.gravity:
                return self._static.reactions[system.supports, :, None]
            forces = system.B.T @ (system.D @ (system.B @ motions))
            return np.asarray(forces.reshape(-1, 6, motions.shape[1])[system.supports])

        return self.effects(resisted)


@dataclass(frozen=True)
class Effects:
    """A quantity of any shape: its value under gravity, and what an earthquake adds to it or takes from it."""

    response: Response
    gravity: Array
    values: dict[str, Array]

    def along(self, axis: str, spectrum: Spectrum, q: float) -> Array:
        """Under one component, without accidental torsion. Lateral forces give the sign of a push towards +`axis`."""
        direction = self.response.directions[axis]
        return self.response.amplification[axis] * direction.combine(self.values[axis][..., :-1], spectrum, q)

    def torsion(self, axis: str, spectrum: Spectrum, q: float) -> Array:
        """Under the torques of that component's accidental eccentricity (7.3.3), which may take either sign."""
        force = self.response.directions[axis].lateral_force(spectrum, q)
        return self.response.amplification[axis] * force * self.values[axis][..., -1]

    def envelope(self, spectrum: Spectrum, q: float) -> Array:
        """The largest magnitude, with accidental torsion and the 30% rule (7.3.5). Gravity is not in it.

        The model has no vertical masses, so the vertical component is gravity times the peak of its design spectrum.
        """
        each = [np.abs(self.along(a, spectrum, q)) + np.abs(self.torsion(a, spectrum, q)) for a in self.values]
        share = 0.0
        if self.response.options.vertical:
            share = spectrum.Sve(VERTICAL_CORNERS[0]) if q == 1 else spectrum.Svd(VERTICAL_CORNERS[0])
        return rules.components(np.array([*each, share * np.abs(self.gravity)]))
