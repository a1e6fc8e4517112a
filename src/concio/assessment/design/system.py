"""What kind of structure a building is, how regular it is, and so its behaviour factor (NTC 7.2.1, 7.3.1, 7.4.3)."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from concio.assessment.dynamics import Dynamics
from concio.assessment.linear.response import member_forces
from concio.assessment.site import Seismicity
from concio.codes import ductile_concrete as code
from concio.fem.factors import Factors
from concio.fem.strength import Array
from concio.project.schema.loads import Floor

_OFF_CENTRE = 0.3
"""The most eccentricity, over the torsional radius, of a plan that counts as symmetric (EN 1998-1, 4.2.3.2)."""


@dataclass(frozen=True)
class Behaviour:
    redundancy: float
    q0: float
    kw: float
    KR: float
    limit: float
    q: float
    by_SLD: bool


class Survey:
    """The building under floor forces that grow with height: along X, along Y, and as torques."""

    def __init__(self, dynamics: Dynamics, factors: Factors) -> None:
        self.dynamics, self.structure, self.project = dynamics, dynamics.structure, dynamics.structure.project
        assert self.project.design
        self.options, system, floors = self.project.design, dynamics.system, dynamics.floors
        sways = [dynamics.sway(dynamics.unit(axis)) for axis in "XY"]
        spins = (floors / dynamics.polar[:, None])[:, :, None] * dynamics.turn * system.mass.reshape(-1, 6)
        gauges = np.array(
            [*([sway.over_slots(row) for row in sway.means] for sway in sways), spins.reshape(len(floors), -1)]
        )
        self.z = np.cumsum([storey.height for storey in self.project.storeys])
        pattern = dynamics.floor_mass * self.z / (dynamics.floor_mass @ self.z)
        motions = system.T @ factors.solve(system.T.T @ (pattern @ gauges).T)
        drifts = np.diff(gauges @ motions, axis=1, prepend=0.0)
        self.flexibility: Array = drifts.transpose(1, 0, 2) / np.cumsum(pattern[::-1])[::-1, None, None]
        """Storeys x (drift along X, along Y, twist) x (unit shear along X, along Y, unit torque)."""
        self.pushed: Array = motions[:, :2]
        self.forces = member_forces(system, motions[:, :2]) if system.members else np.zeros((0, 6, 2))
        """The nodes' motions and the members' forces under a base shear of 1 along X and along Y."""

    @cached_property
    def wall_share(self) -> tuple[float, float]:
        """Of the base shear along X and Y: what the columns do not take."""
        taken = np.zeros(2)
        for each in (each for each in self.structure.framed if each.kind == "column" and each.storey == 0):
            turn = np.radians(self.project.columns[each.item].rotation) - self.dynamics.angle
            (_, main_i, main_j, cross_i, cross_j, _), c, s = self.forces[each.member], np.cos(turn), np.sin(turn)
            u, v = -(main_i + main_j) / each.length, -(cross_i + cross_j) / each.length
            taken += (c * u[0] - s * v[0], s * u[1] + c * v[1])
        x, y = np.clip(1 - taken, 0.0, 1.0).tolist() if self.project.concrete_walls else (0.0, 0.0)
        return x, y

    @cached_property
    def _radii(self) -> tuple[Array, Array]:
        """Storeys x (X, Y): the offset of the centre of stiffness across each, and Kθ over that stiffness."""
        f = self.flexibility
        offset = f[:, 2, :2] / f[:, 2, 2:]
        return offset, f[:, (0, 1), (0, 1)] / f[:, 2, 2:] - offset**2

    @cached_property
    def torsion_ratio(self) -> Array:
        """r²/ls² of each storey, [C7.4.1]."""
        return np.asarray(self._radii[1].min(axis=1) * self.dynamics.floor_mass / self.dynamics.polar)

    @cached_property
    def periods(self) -> tuple[float, float, float]:
        """Of the modes that move most mass along X and Y, and that turn most."""
        dynamics, modes = self.dynamics, self.dynamics.modes
        grounds = [*(dynamics.sway(dynamics.unit(axis)).ground for axis in "XY"), dynamics.turn.ravel()]
        x, y, turn = (float(modes.periods[np.abs(modes.participation(each)).argmax()]) for each in grounds)
        return x, y, turn

    @property
    def period_ratio(self) -> float:
        """Ω [C7.4.2]."""
        return min(self.periods[:2]) / self.periods[2]

    @cached_property
    def kinds(self) -> tuple[code.Kind, code.Kind]:
        project, mass = self.project, self.dynamics.floor_mass
        alone = len(project.columns) + len(project.concrete_walls) == 1
        if alone and mass[self.z > 2 / 3 * self.z[-1]].sum() >= 0.5 * mass.sum():
            return "pendulum", "pendulum"
        return self._kind(0), self._kind(1)

    def _kind(self, axis: int) -> code.Kind:
        """Columns that no beam holds along the axis are cantilevers, and make no frame (7.4.3.1)."""
        kind, single, unit = code.kind_of(self.wall_share[axis]), len(self.z) == 1, self.dynamics.unit("XY"[axis])
        held = [
            any(abs(np.dot(line.direction, unit)) > 0.5 for line in (*knot.girders, *knot.cores))
            for knot in self.structure.layout.storeys[0].frame.knots
            if knot.column is not None
        ]
        if kind == "frame" and not (all(held) if single else any(held)):
            return "pendulum"
        if self.torsion_ratio.min() < 1 or self.period_ratio <= 1:
            return "torsional"
        return "framed_pendulum" if single and kind == "frame" else kind

    def _plans(self) -> list[BaseGeometry]:
        """Each storey's rigid floors, in the axes of the analyses."""
        axes, found = np.array([self.dynamics.unit(axis) for axis in "XY"]).T, []
        for storey in self.structure.layout.storeys:
            floors = [each.load for each in storey.carried if isinstance(each.load, Floor)]
            outlines = [np.array(floor.outline) @ axes for floor in floors if floor.diaphragm == "rigid"]
            found.append(
                shapely.union_all([shapely.Polygon(each).buffer(0.03, join_style="mitre") for each in outlines])
            )
        return found

    @cached_property
    def faults(self) -> tuple[str, ...]:
        """The conditions of 7.2.1 that fail, but for f, which needs the bars."""
        plans, mass, (offset, radius) = self._plans(), self.dynamics.floor_mass, self._radii
        pockets = [
            max((part.area for part in shapely.get_parts(plan.convex_hull - plan)), default=0.0) / plan.area
            for plan in plans
        ]
        bounds = np.array([plan.bounds for plan in plans])
        sizes = np.tile(bounds[:, 2:] - bounds[:, :2], 2)
        inward = (bounds - bounds[0]) * (1, 1, -1, -1)
        # Each side may step in by 10% of the storey below, and two opposite ones together by 30% (C7.2.1).
        both = np.tile(np.maximum(inward, 0.0).reshape(-1, 2, 2).sum(axis=1), 2)
        steps = (np.diff(inward, axis=0) > 0.1 * sizes[:-1]) | (both[1:] > 0.3 * sizes[0])
        stiffness = 1 / self.flexibility[:, (0, 1), (0, 1)]
        change = stiffness[1:] / stiffness[:-1]
        whole = all(len(self.project.storeys_of(wall)) == len(mass) for wall in self.project.concrete_walls)
        even = all(len(set(wall.thicknesses)) == 1 for wall in self.project.concrete_walls)
        braced = even & (np.array(self.wall_share) >= 0.5)
        stacks = [
            {knot.point for knot in s.frame.knots if knot.column is not None} for s in self.structure.layout.storeys
        ]
        stopped = [
            point
            for (below, above), storey in zip(pairwise(stacks), self.structure.layout.storeys[1:], strict=True)
            for point in below - above
            if min((np.hypot(*np.subtract(point, other)) for other in above), default=1.0) > 0.3
            and any(
                shapely.Polygon(each.load.outline).intersects(shapely.Point(point))
                for each in storey.carried
                if isinstance(each.load, Floor)
            )
        ]
        broken = {
            "a": max(pockets) > 0.05 or (offset**2 > _OFF_CENTRE**2 * radius).any(),
            "b": (sizes.max(axis=1) >= 4 * sizes.min(axis=1)).any(),
            "c": any(len(level.plan.bodies) != 1 for level in self.structure.frames.walls.levels),
            "d": not whole or self.planted or stopped,
            "e": (np.abs(mass[1:] / mass[:-1] - 1) > 0.25).any() or (((change < 0.7) | (change > 1.1)) & ~braced).any(),
            "g": steps[: -1 if len(mass) >= 4 else None].any(),
        }
        return tuple(letter for letter, fails in broken.items() if fails)

    @property
    def planted(self) -> bool:
        """Whether a column stands on a beam."""
        feet = (knot for storey in self.structure.layout.storeys for knot in storey.frame.feet.values())
        return any(knot.column is None and not knot.cores for knot in feet)

    @property
    def regular_in_plan(self) -> bool:
        given = self.options.regular_in_plan
        return not set(self.faults) & set("abc") if given is None else given

    def _q0(self, axis: int, ductility: str) -> tuple[float, float, float]:
        """αu/α1, q0 and kw in one direction."""
        unit, kind, stops = (
            self.dynamics.unit("XY"[axis]),
            self.kinds[axis],
            self.structure.layout.storeys[0].frame.stops,
        )
        lines = [line for line in stops if abs(np.dot(line.direction, unit)) > 0.7]
        walls = [line for line in lines if line in self.structure.frames.cores.panels]
        bays = max((sum(k.column is not None for _, k in stops[line]) - 1 for line in lines), default=0)
        coupled = self.options.coupled_walls
        ratio = code.redundancy(kind, len(self.z), bays, len(walls), coupled, self.regular_in_plan)
        heights = [self.z[len(self.project.storeys_of(self.project.concrete_walls[wall.wall])) - 1] for wall in walls]
        lengths = [wall.length for wall in walls]
        squat = walls and kind in ("walls", "dual_wall", "torsional")
        kw = code.wall_factor(float(np.mean(heights) / np.mean(lengths))) if squat else 1.0
        return ratio, code.base_q(kind, ductility, ratio, coupled), kw

    def behaviour(self, seismicity: Seismicity, regular_in_height: bool) -> Behaviour:
        """One factor serves both directions: the smaller."""
        ductility, KR = self.options.ductility, 1.0 if regular_in_height else code.IRREGULAR
        ratio, q0, kw = min((self._q0(axis, ductility) for axis in (0, 1)), key=lambda each: each[1] * each[2])
        limit = code.non_dissipative_q(q0 * kw * KR) if ductility == "none" else max(q0 * kw * KR, 1.5)
        wanted, periods = self.project.analysis.q or limit, np.linspace(0, self.dynamics.modes.periods[0], 60).tolist()
        spectra = seismicity.demand("SLV"), seismicity.demand("SLD")
        q = code.q_above_damage(wanted, *spectra, self.options.q_SLD, [*periods, *self.periods])
        return Behaviour(ratio, q0, kw, KR, limit, q, q < wanted)
