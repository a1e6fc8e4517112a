"""Puts the concrete columns and beams into the model, once the walls and the floors are there."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import pairwise
from typing import Literal

import numpy as np

from concio.building.bedding import bedding
from concio.building.cases import G1, OWN_WEIGHT, Action
from concio.building.level import Level
from concio.building.plan import lever
from concio.building.shell_walls import ShellWalls
from concio.building.walls import Walls
from concio.concrete.members import Properties, member_properties, member_strength
from concio.fem.elements import Bending, Member, Vector
from concio.fem.forms import ZERO, Form, combine
from concio.fem.model import RX, RY, UZ, Lean, slot
from concio.fem.strength import Array
from concio.project.layout import Layout
from concio.project.layout.frames import FrameLayout, Girder, Knot, WallTop
from concio.project.layout.strips import Line, Patch

Kind = Literal["column", "beam"]
SHEAR_AREA = 5 / 6


@dataclass(frozen=True)
class Framed:
    """A column in one storey, or a beam between two joints. `ends` and `length` are those of the deformable part.

    A beam's end i is on the side of its `from`; a column's is its base.
    """

    name: str
    kind: Kind
    storey: int
    item: int
    """Its number among the project's columns or beams."""
    section: str
    member: int
    nodes: tuple[int, int]
    ends: tuple[Vector, Vector]
    loads: dict[str, list[tuple[float, float, float, float]]] = field(default_factory=lambda: defaultdict(list))
    """A beam's downward loads by case: from and to which distance from end i, and the intensity at each, kN/m."""

    @property
    def length(self) -> float:
        return math.dist(*self.ends)

    def simply_supported(self, x: Array, factors: Mapping[str, float]) -> tuple[Array, Array]:
        """As the function of this name, for one beam."""
        moment, shear = simply_supported([self], np.reshape(x, (1, -1)), factors)
        return moment[0], shear[0]


def simply_supported(beams: Sequence[Framed], x: Array, factors: Mapping[str, float]) -> tuple[Array, Array]:
    """The sagging moment and the shear (its slope) under the factored cases, at a row of distances `x` for each beam.

    A beam's own moment adds to this one the straight line from -Mi at end i, where x is 0, to +Mj at end j.
    """
    rows = [
        (number, a, b, factors.get(case, 0.0) * p, factors.get(case, 0.0) * q)
        for number, beam in enumerate(beams)
        for case, loads in beam.loads.items()
        for a, b, p, q in loads
    ]
    number, a, b, p, q = np.array(rows).reshape(-1, 5).T[:, :, None]
    owner, stations = number[:, 0].astype(int), np.column_stack([x, [beam.length for beam in beams]])
    run, slope = np.clip(stations[owner], a, b) - a, (q - p) / (b - a)
    load = p * run + slope * run**2 / 2
    passed, about = np.zeros((2, *stations.shape))
    np.add.at(passed, owner, load)
    np.add.at(about, owner, load * (stations[owner] - a) - p * run**2 / 2 - slope * run**3 / 3)
    reaction = about[:, -1:] / stations[:, -1:]
    return reaction * x - about[:, :-1], reaction - passed[:, :-1]


class Frames:
    """The columns and beams built so far."""

    def __init__(self, walls: Walls, layout: Layout) -> None:
        self.walls, self.model, self.project = walls, walls.model, walls.project
        self.properties = cache(partial(member_properties, self.project))
        self.stiffness = cache(self._stiffness)
        self.framed: list[Framed] = []
        self.nodes: dict[Knot, int] = {}
        self.spans: dict[Girder, list[tuple[float, Framed]]] = {}
        """Each beam's members, with the position along it at which their deformable part begins."""
        self.layouts = [storey.frame for storey in layout.storeys]
        self.weight = self.grounded = 0.0
        """The members' own weight, and the part of it that is no floor's mass, kN."""
        self.base = bedding(self.model, self.project, walls.ground)
        for storey, (level, frame) in enumerate(zip(walls.levels, self.layouts, strict=False)):
            for knot in frame.knots:
                self.nodes[knot] = self._joint(level, knot)
            for knot in frame.knots:
                if knot.column is not None:
                    self._add_column(storey, knot, knot.column)
            for girder, stops in frame.stops.items():
                if not isinstance(girder, WallTop):
                    self._add_beam(storey, girder, stops)
        self.cores = ShellWalls(self.model, self.project, walls.levels, self.nodes, self.base.at)
        self.weight += self.cores.weight + self.base.weight
        self.grounded += self.cores.grounded + self.base.weight

    def on_ground(self, start: tuple[float, float], end: tuple[float, float]) -> Form:
        """The mean rise of the foundation, or else of the ground, along a line."""
        line = Line(start, end)
        count = math.ceil(line.length / 0.25)
        return combine((1 / count, self.base.rise(line.at(line.length * (k + 0.5) / count))) for k in range(count))

    def _joint(self, level: Level, knot: Knot) -> int:
        """A joint moves in plan with its floor or wall. One with no column under it rests on the wall, free to turn."""
        model = self.model
        rise, tilt = model.unknown(), (model.unknown(), model.unknown())
        if knot.wall:
            strip, s = knot.wall
            shift, body = level.plan.shift(strip, s, knot.point), level.plan.body_under(strip, s)
            if knot.column is None:
                rise = model.motion_of(self.walls.crests[strip].rise(s))
                if knot.girders and all(abs(knot.girders[0].sine(other)) < 0.1 for other in knot.girders):
                    # The wall keeps a beam that passes over it from twisting.
                    x, y = knot.girders[0].direction
                    tilt = (tilt[0] * y, tilt[0] * -x)
        else:
            station = level.plan.joints[knot]
            shift, body = station.motion, station.body
        turn = body.turn if body else model.unknown() if knot.girders or knot.cores or knot.column is not None else ZERO
        name = f"{knot.name} in storey '{level.name}'"
        return model.node(name, (*knot.point, level.z), (*shift, rise, *tilt, turn))

    def _stiffness(self, section: str, kind: Kind, length: float) -> tuple[float, Bending, Bending, float]:
        """EA, the two planes, and GJ."""
        own, cracked = self.properties(section, kind), self.project.analysis.cracked
        E, GAs = cracked * own.E, cracked * own.G * SHEAR_AREA * own.area
        main = Bending(E * own.I_main, GAs, strength=member_strength(self.project, section, kind, length))
        return E * own.area, main, Bending(E * own.I_cross, GAs), cracked * own.G * own.J

    def _add(
        self, name: str, kind: Kind, storey: int, item: int, section: str, nodes: tuple[int, int],
        axis: tuple[Vector, Vector], toward: Vector, rigid: tuple[float, float],
    ) -> Framed:  # fmt: skip
        full, xyz = math.dist(*axis), self.model.xyz
        rigid = (min(rigid[0], 0.4 * full), min(rigid[1], 0.4 * full))
        offsets = _moved(axis[0], xyz[nodes[0]], -1.0), _moved(axis[1], xyz[nodes[1]], -1.0)
        member = Member(name, nodes, toward, *self.stiffness(section, kind, full - sum(rigid)), offsets, rigid)
        chord = _moved(axis[1], axis[0], -1.0)
        ends = (_moved(axis[0], chord, rigid[0] / full), _moved(axis[1], chord, -rigid[1] / full))
        self.framed.append(Framed(name, kind, storey, item, section, self.model.member(member), nodes, ends))
        return self.framed[-1]

    def _half_depth(self, knot: Knot | None) -> float:
        """How far a column is rigid on either side of a joint: half the shallowest beam there, on request."""
        if not (knot and self.project.analysis.rigid_joints):
            return 0.0
        depths = [self.properties(self.project.beams[girder.wall].section, "beam").size_main for girder in knot.girders]
        return min(depths, default=0.0) / 2

    def _half_width(self, knot: Knot, girder: Girder) -> float:
        """How far a beam is rigid from a joint: to the face of the column under it, on request."""
        if knot.column is None or not self.project.analysis.rigid_joints:
            return 0.0
        column = self.project.columns[knot.column]
        own = self.properties(column.section, "column")
        angle = math.atan2(*girder.direction[::-1]) - math.radians(column.rotation)
        return 1 / max(2 * abs(math.cos(angle)) / own.size_main, 2 * abs(math.sin(angle)) / own.size_cross)

    def _add_column(self, storey: int, head: Knot, index: int) -> None:
        model, column, levels = self.model, self.project.columns[index], self.walls.levels
        top, height = levels[storey], self.project.storeys[storey].height
        foot = self.layouts[storey - 1].feet[index] if storey else None
        name = f"column '{column.name}'"
        base = self.nodes[foot] if foot else model.node(name, (*column.at, 0.0), self.base.under(column))
        nodes, angle = (base, self.nodes[head]), math.radians(column.rotation)
        added = self._add(
            f"{column.name}/{top.name}", "column", storey, index, column.section, nodes,
            ((*column.at, top.z - height), (*column.at, top.z)), (math.cos(angle), math.sin(angle), 0.0),
            (self._half_depth(foot), self._half_depth(head)),
        )  # fmt: skip
        model.lean(Lean(added.member, nodes, height))
        half = _unit_weight(self.properties(column.section, "column")) * height / 2
        self.weight += 2 * half
        for node in nodes:
            model.load(slot(node, UZ), -half, G1.name)
        top.add_joint_weight(head, half)
        if foot:
            levels[storey - 1].add_joint_weight(foot, half)
        else:
            self.grounded += half

    def _add_beam(self, storey: int, girder: Girder, stops: list[tuple[float, Knot]]) -> None:
        level, section = self.walls.levels[storey], self.project.beams[girder.wall].section
        self.spans[girder] = []
        for number, ((a, first), (b, last)) in enumerate(pairwise(stops), 1):
            added = self._add(
                f"{girder.name}/{level.name}/{number}", "beam", storey, girder.wall, section,
                (self.nodes[first], self.nodes[last]), ((*girder.at(a), level.z), (*girder.at(b), level.z)),
                (0.0, 0.0, 1.0), (self._half_width(first, girder), self._half_width(last, girder)),
            )  # fmt: skip
            self.spans[girder].append((girder.locate(added.ends[0][:2])[0], added))
        unit = _unit_weight(self.properties(section, "beam"))
        own = Patch(girder, stops[0][0], stops[-1][0], unit, unit)
        self.weight += own.total
        self.load(own)
        level.add_weight(own)

    def load(self, patch: Patch, intensities: Mapping[Action, float] = OWN_WEIGHT) -> None:
        """A downward load on a beam: `patch` times each action's intensity."""
        girder = patch.strip
        assert isinstance(girder, Girder)
        if isinstance(girder, WallTop):
            self.cores.load(girder, patch, intensities)
            return
        spans, stops = self.spans[girder], self._layout(girder).stops[girder]
        parts: list[tuple[float, Form]] = []
        reached = patch.s0
        for start, span in spans:
            length = span.length
            a, b = max(patch.s0, start), min(patch.s1, start + length)
            if b - a < 1e-9:
                continue
            parts += self._on_joints(patch, reached, a, stops)
            reached = b
            piece = Patch(girder, a - start, b - start, patch.intensity(a), patch.intensity(b))
            stiffness = 6 * length * self.model.members[span.member].main.EI
            at_i = at_j = far = 0.0
            for x, P in piece.points():
                flexibility = P * x * (length - x) / stiffness
                at_i += flexibility * (x - 2 * length)
                at_j += flexibility * (x + length)
                far += P * x / length
            for action, intensity in intensities.items():
                self.model.bend(span.member, intensity * at_i, intensity * at_j, action.name)
                span.loads[action.name].append((piece.s0, piece.s1, intensity * piece.first, intensity * piece.last))
            parts += [(piece.total - far, self.rise(span.nodes[0], span.ends[0]))]
            parts += [(far, self.rise(span.nodes[1], span.ends[1]))]
        work = combine([*parts, *self._on_joints(patch, reached, patch.s1, stops)])
        for action, intensity in intensities.items():
            self.model.load(work, -intensity, action.name)

    def _layout(self, girder: Girder) -> FrameLayout:
        return self.layouts[girder.storey]

    def _on_joints(self, patch: Patch, a: float, b: float, stops: list[tuple[float, Knot]]) -> list[tuple[float, Form]]:
        """The part of a load from `a` to `b` that lies on rigid joints, or past a beam's ends."""
        if b - a < 1e-9:
            return []
        places, parts = [s for s, _ in stops], []
        for s, load in Patch(patch.strip, a, b, patch.intensity(a), patch.intensity(b)).points():
            knot = stops[max(lever(places, s), key=lambda share: share[1])[0]][1]
            parts.append((load, self.rise(self.nodes[knot], (*patch.strip.at(s), 0.0))))
        return parts

    def rise(self, node: int, point: Vector) -> Form:
        """The upward motion of a point that is rigidly fixed to a node."""
        x, y = point[0] - self.model.xyz[node][0], point[1] - self.model.xyz[node][1]
        return Form({6 * node + UZ: 1.0, 6 * node + RX: y, 6 * node + RY: -x})


def _unit_weight(section: Properties) -> float:
    return section.w * section.area


def _moved(point: Vector, by: Vector, times: float) -> Vector:
    return point[0] + times * by[0], point[1] + times * by[1], point[2] + times * by[2]
