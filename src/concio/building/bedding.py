"""What a new building stands on: fixed ground, a raft on Winkler soil, or beams on it. None of them slides."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import shapely

from concio.building.cases import G1, G2, Action
from concio.building.plan import lever
from concio.building.shell_walls import subdivided, with_marks
from concio.codes import loads
from concio.codes.concrete_materials import POISSON
from concio.codes.units import MPA
from concio.concrete.materials import named
from concio.concrete.members import member_properties
from concio.fem import shell
from concio.fem.elements import Bending, Member
from concio.fem.forms import ZERO, Form, combine
from concio.fem.model import FIXED, RX, RY, UZ, Model, Motion, carry, slot
from concio.project.layout.frames import REACH
from concio.project.layout.strips import PARALLEL, Line
from concio.project.schema.frames import Column
from concio.project.schema.placing import footprint
from concio.project.schema.project import Project
from concio.project.schema.sections import CrossSection
from concio.results.base import Point

if TYPE_CHECKING:
    from concio.project.schema.design import Raft

_BEAM_STEP = 0.3
_SAMPLES = (np.arange(6) + 0.5) / 6


class Bedding:
    """Fixed ground. `springs` has the area of soil under each node that rests on it, m2."""

    def __init__(self, model: Model, project: Project, ground: int) -> None:
        self.model, self.project, self.ground = model, project, ground
        self.springs: dict[int, float] = defaultdict(float)
        self.actions: list[Action] = []
        self.weight = 0.0
        """Of the foundation and its own loads, in the seismic combination, kN."""
        self.winkler = (project.design and project.design.ground and project.design.ground.soil.winkler) or 0.0

    def at(self, point: Point) -> Motion:
        """The motion under a point of a wall."""
        return FIXED

    def under(self, column: Column) -> Motion:
        return self.at(column.at)

    def rise(self, point: Point) -> Form:
        """What a load at ground level works through."""
        return slot(self.ground, UZ)

    def _node(self, name: str, point: Point) -> int:
        model = self.model
        return model.node(name, (*point, 0.0), (ZERO, ZERO, model.unknown(), model.unknown(), model.unknown(), ZERO))

    def _rest(self) -> None:
        for node, area in self.springs.items():
            self.model.spring(slot(node, UZ) - slot(self.ground, UZ), self.winkler * area)

    def _blend(self, weights: Sequence[tuple[int, float]]) -> Motion:
        return tuple(combine((w, self.model.motions[node][c]) for node, w in weights) for c in range(6))


class Mat(Bedding):
    """A raft, on a grid along its longest side. A cell that the outline cuts counts for its share."""

    def __init__(self, model: Model, project: Project, ground: int, raft: "Raft", size: float) -> None:
        super().__init__(model, project, ground)
        self.raft, concrete = raft, named(project, raft.material)
        self.axis = Line(*max(pairwise([*raft.outline, raft.outline[0]]), key=lambda side: math.dist(*side)))
        self.polygon = shapely.Polygon([self.axis.locate(corner) for corner in raft.outline])
        """In the grid's coordinates."""
        places = [*raft.outline, *(end for wall in project.concrete_walls for end in (wall.start, wall.end))]
        places += [column.at for column in project.columns if 0 in project.storeys_of(column)]
        self.lines = [
            subdivided(with_marks((min(marks), max(marks)), marks, size / 2), size)
            for marks in np.array([self.axis.locate(place) for place in places]).T.tolist()
        ]
        self.cells: dict[tuple[int, int], list[int]] = {}
        grid, shares = dict[tuple[int, int], int](), []
        for i, (a, b) in enumerate(pairwise(self.lines[0])):
            for j, (c, d) in enumerate(pairwise(self.lines[1])):
                part = self.polygon.intersection(shapely.box(a, c, b, d))
                if part.area < 1e-6:
                    continue
                corners = ((i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1))
                for m, n in (corner for corner in corners if corner not in grid):
                    grid[m, n] = self._node("the raft", self.in_plan(self.lines[0][m], self.lines[1][n]))
                self.cells[i, j] = [grid[corner] for corner in corners]
                shares.append(max(part.area / (b - a) / (d - c), 0.05))
                for node, weight in self._within(i, j, part.centroid.x, part.centroid.y):
                    self.springs[node] += weight * part.area
        self.nodes, self.shares = np.array(list(self.cells.values())), np.array(shares)
        E = project.analysis.cracked * concrete.E * MPA * self.shares
        self.shells = shell.add(model, self.nodes, np.full(E.size, raft.thickness), E, POISSON)
        self._rest()
        imposed = Action(f"Q {raft.category}", "Q", loads.psi(raft.category))
        for action, intensity in ((G1, concrete.w * raft.thickness), (G2, raft.G2), (imposed, raft.Q)):
            if intensity:
                model.load(Form({6 * node + UZ: area for node, area in self.springs.items()}), -intensity, action.name)
                self.weight += action.psi[2] * intensity * self.polygon.area
                self.actions.append(action)

    def in_plan(self, u: float, v: float) -> Point:
        (x, y), (c, s) = self.axis.at(u), self.axis.direction
        return x - v * s, y + v * c

    def _within(self, i: int, j: int, u: float, v: float) -> list[tuple[int, float]]:
        (a, b), (c, d) = self.lines[0][i : i + 2], self.lines[1][j : j + 2]
        weights = shell.shape(2 * (u - a) / (b - a) - 1, 2 * (v - c) / (d - c) - 1)
        return list(zip(self.cells[i, j], weights.tolist(), strict=True))

    def _weights(self, point: Point) -> list[tuple[int, float]]:
        """Of the nodes round a point; none off the raft."""
        u, v = self.axis.locate(point)
        for du, dv in ((0, 0), (-2e-3, -2e-3), (2e-3, -2e-3), (-2e-3, 2e-3), (2e-3, 2e-3)):
            i, j = bisect(self.lines[0], u + du) - 1, bisect(self.lines[1], v + dv) - 1
            if (i, j) in self.cells:
                return [(node, weight) for node, weight in self._within(i, j, u, v) if abs(weight) > 1e-9]
        return []

    def at(self, point: Point) -> Motion:
        return self._blend(self._weights(point))

    def rise(self, point: Point) -> Form:
        weights = self._weights(point)
        return Form({6 * node + UZ: weight for node, weight in weights}) if weights else super().rise(point)

    def under(self, column: Column) -> Motion:
        """The plane that best fits the raft where the column's load spreads at 45° to mid-depth."""
        b, h = (side + self.raft.thickness for side in self.project.sections[column.section].sides)
        first, second, _, last = np.array(footprint(column.at, b, h, column.rotation))
        points = [first + m * (second - first) + n * (last - first) for m in _SAMPLES for n in _SAMPLES]
        found = [(x, y, weights) for x, y in np.array(points).tolist() if (weights := self._weights((x, y)))]
        fit = np.linalg.pinv(np.array([(1.0, y - column.at[1], column.at[0] - x) for x, y, _ in found]))
        rises = [self._blend(weights)[UZ] for *_, weights in found]
        return (ZERO, ZERO, *(combine(zip(row, rises, strict=True)) for row in fit.tolist()), ZERO)


def base_width(section: CrossSection) -> float:
    """Of a foundation beam. A T stands on its flange."""
    return section.flange.width if section.flange else section.sides[0]


@dataclass(frozen=True)
class Sleeper:
    """One foundation beam: its nodes, at `places` along it, and the members between them."""

    line: Line
    places: list[float]
    nodes: list[int]
    members: list[int]


class Grillage(Bedding):
    """Beams on the soil, which also resists their twisting."""

    def __init__(self, model: Model, project: Project, ground: int) -> None:
        super().__init__(model, project, ground)
        self.lines = [Line(beam.start, beam.end) for beam in project.foundation_beams]
        self._shared: list[tuple[Point, int]] = []
        self.sleepers = [self._add(index, line) for index, line in enumerate(self.lines)]
        self._rest()

    def _meetings(self, line: Line) -> list[float]:
        """Where other beams meet this one, and its ends unless a meeting is at hand."""
        found = []
        for other in self.lines:
            if abs(line.sine(other)) >= PARALLEL:
                s = other.locate(line.start)[1] / line.sine(other)
                if -REACH <= s <= line.length + REACH and -REACH <= other.locate(line.at(s))[0] <= other.length + REACH:
                    found.append(s)
        ends = [end for end in (0.0, line.length) if all(abs(end - s) > REACH for s in found)]
        marks = [*found, *ends] or [0.0]
        return with_marks((min(marks), max(marks)) if np.ptp(marks) > REACH else (0.0, line.length), marks, REACH)

    def _meeting(self, name: str, point: Point) -> int:
        node = next((node for place, node in self._shared if math.dist(place, point) <= REACH / 2), None)
        if node is None:
            self._shared.append((point, node := self._node(name, point)))
        return node

    def _add(self, index: int, line: Line) -> Sleeper:
        model, beam, cracked = self.model, self.project.foundation_beams[index], self.project.analysis.cracked
        own, name = member_properties(self.project, beam.section, "beam"), f"foundation beam '{beam.name}'"
        joints = self._meetings(line)
        feet = (s for s, aside in (line.locate(column.at) for column in self.project.columns) if abs(aside) <= REACH)
        places = subdivided(with_marks(joints, feet, 0.05), _BEAM_STEP)
        nodes = [
            (self._meeting if any(abs(s - joint) < 1e-5 for joint in joints) else self._node)(name, line.at(s))
            for s in places
        ]
        bending, members = Bending(cracked * own.E * own.I_main, cracked * own.G * own.area / 1.2), []
        (x, y), width = line.direction, base_width(self.project.sections[beam.section])
        for (a, b), ends in zip(pairwise(places), pairwise(nodes), strict=True):
            member = Member(beam.name, ends, (0.0, 0.0, 1.0), own.E * own.area, bending, GJ=cracked * own.G * own.J)
            members.append(model.member(member))
            for node in ends:
                self.springs[node] += width * (b - a) / 2
                model.spring(slot(node, RX) * x + slot(node, RY) * y, self.winkler * width**3 / 12 * (b - a) / 2)
                model.load(slot(node, UZ), -own.w * own.area * (b - a) / 2, G1.name)
        self.weight += own.w * own.area * (places[-1] - places[0])
        return Sleeper(line, places, nodes, members)

    def _weights(self, point: Point) -> tuple[list[tuple[int, float]], float]:
        """Of the nodes beside a point on the nearest beam, and its distance from that beam."""

        def distance(each: Sleeper) -> float:
            return math.dist(each.line.at(min(max(each.line.locate(point)[0], 0.0), each.line.length)), point)

        nearest = min(self.sleepers, key=distance)
        shares = lever(nearest.places, nearest.line.locate(point)[0])
        return [(nearest.nodes[index], share) for index, share in shares], distance(nearest)

    def at(self, point: Point) -> Motion:
        weights = self._weights(point)[0]
        x, y, _ = sum(share * np.array(self.model.xyz[node]) for node, share in weights).tolist()  # type: ignore[union-attr]
        return carry(self._blend(weights), (x, y, 0.0), (*point, 0.0))

    def rise(self, point: Point) -> Form:
        weights, distance = self._weights(point)
        return Form({6 * node + UZ: share for node, share in weights}) if distance <= REACH else super().rise(point)


def bedding(model: Model, project: Project, ground: int) -> Bedding:
    if project.raft and project.design:
        return Mat(model, project, ground, project.raft, min(project.design.mesh, 1.5 * project.raft.thickness))
    return (Grillage if project.foundation_beams else Bedding)(model, project, ground)
