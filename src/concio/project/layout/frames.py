"""Where the columns and beams of one storey meet one another, and the walls."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from concio.errors import Problem
from concio.project.layout.strips import PARALLEL, SLACK, Strip, axes_of, within
from concio.project.schema.project import Project
from concio.project.schema.walls import Hole, WallStorey
from concio.results.base import Point

REACH = 0.303
"""Axes that pass within this distance of each other meet, m."""


class Girder(Strip):
    """A beam, which takes loads as the top of a wall does. `wall` is its number among the project's beams."""


class WallTop(Girder):
    """The top of a concrete wall, which takes loads as a beam does. `wall` is its number among those walls."""


@dataclass(eq=False)
class Knot:
    """A joint of the frame at one floor. `column` is the number of the column under it; `wall` the place on a wall."""

    point: Point
    name: str
    column: int | None = None
    wall: tuple[Strip, float] | None = None
    girders: list[Girder] = field(default_factory=list)
    cores: list[WallTop] = field(default_factory=list)
    """The concrete walls that it is on."""


@dataclass(frozen=True)
class FrameLayout:
    knots: tuple[Knot, ...]
    stops: dict[Girder, list[tuple[float, Knot]]]
    """The joints along each beam and concrete wall, with their positions."""
    feet: dict[int, Knot]
    """The joints on which the next storey's columns stand."""


def lay_frame(project: Project, storey: int, strips: Sequence[Strip], found: list[Problem]) -> FrameLayout:
    name = project.storeys[storey].name
    z, height = sum(each.height for each in project.storeys[:storey]), project.storeys[storey].height
    part = WallStorey(storey=storey, thickness=0.4, material="", openings=(), tension=0.0, ring_beam=False)
    girders = [
        Girder(beam.start, beam.end, index, beam.name, name, z, height, part)
        for index, beam in enumerate(project.beams)
        if storey in project.storeys_of(beam)
    ]
    girders += _wall_tops(project, storey, z)
    knots = _Knots(strips)
    for index, column in enumerate(project.columns):
        if storey in project.storeys_of(column):
            knot = knots.at(column.at, f"column '{column.name}'")
            if knot.column is not None:
                cause = f"column '{column.name}' stands in the place of {knot.name} in storey '{name}'"
                found.append(project.problem(("columns", index), cause, "Move one, or give each its own 'storeys'."))
            knot.column = index
    for point, girder in _meetings(project, girders, strips, found):
        knots.at(point, f"{_noun(girder)} '{girder.name}' at ({point[0]:.2f}, {point[1]:.2f})")
    feet = {
        index: knots.at(column.at, f"the foot of column '{column.name}'")
        for index, column in enumerate(project.columns)
        if storey + 1 in project.storeys_of(column)
    }

    tree = shapely.STRtree(np.asarray(shapely.points(np.reshape([knot.point for knot in knots.all], (-1, 2)))))
    stops = {}
    for girder, axis in zip(girders, axes_of(girders), strict=True):
        near = tree.query(axis, "dwithin", REACH).tolist()
        stops[girder] = sorted(((girder.locate(knots.all[i].point)[0], knots.all[i]) for i in near), key=lambda s: s[0])
        for _, knot in stops[girder]:
            if isinstance(girder, WallTop):
                knot.cores.append(girder)
            else:
                knot.girders.append(girder)
    layout = FrameLayout(tuple(knots.all), stops, feet)
    found += _unsupported(project, layout)
    return layout


def _noun(line: Strip) -> str:
    return "beam" if type(line) is Girder else "wall"


def _path(girder: Girder) -> tuple[str, int]:
    return "concrete_walls" if isinstance(girder, WallTop) else "beams", girder.wall


def _wall_tops(project: Project, storey: int, z: float) -> list[WallTop]:
    tops, own = [], project.storeys[storey]
    for index, wall in enumerate(project.concrete_walls):
        if storey in project.storeys_of(wall):
            here = [each for each in wall.openings if each.storeys is None or own.name in each.storeys]
            holes = [Hole(at, each.width, each.sill, each.height, "concrete") for each in here for at in each.at]
            holes.sort(key=lambda hole: hole.at)
            part = WallStorey(storey, wall.thickness_in(storey), wall.material, tuple(holes), 0.0, ring_beam=False)
            tops.append(WallTop(wall.start, wall.end, index, wall.name, own.name, z, own.height, part))
    return tops


class _Knots:
    """The joints found so far, in cells so that a near one is found at once."""

    def __init__(self, strips: Sequence[Strip]) -> None:
        self.strips, self.all = strips, list[Knot]()
        self.cells: dict[tuple[int, int], list[Knot]] = {}

    def at(self, point: Point, name: str) -> Knot:
        i, j = math.floor(point[0] / REACH), math.floor(point[1] / REACH)
        for knot in self.cells.get((i, j), ()):
            if knot.point == point:
                return knot
        near = [knot for a in (-1, 0, 1) for b in (-1, 0, 1) for knot in self.cells.get((i + a, j + b), ())]
        nearest = min(near, key=lambda knot: math.dist(knot.point, point), default=None)
        if nearest and math.dist(nearest.point, point) <= REACH:
            return nearest
        places = [(strip, *strip.locate(point)) for strip in self.strips]
        under = [
            (abs(aside), strip.name, strip, s)
            for strip, s, aside in places
            if abs(aside) <= strip.thickness / 2 + SLACK and -REACH <= s <= strip.length + REACH
        ]
        self.all.append(Knot(point, name, wall=min(under, key=lambda each: each[:2])[2:] if under else None))
        self.cells.setdefault((i, j), []).append(self.all[-1])
        return self.all[-1]


def _meetings(
    project: Project, girders: list[Girder], strips: Sequence[Strip], found: list[Problem]
) -> list[tuple[Point, Girder]]:
    """The points where a beam crosses a beam or a wall, and then the beams' ends."""
    lines = [*girders, *strips]
    axes = axes_of(lines)
    points = []
    for i, j in (
        sorted(shapely.STRtree(axes).query(axes[: len(girders)], "dwithin", REACH).T.tolist()) if girders else ()
    ):
        girder, other = girders[i], lines[j]
        if j <= i:
            continue
        if abs(girder.sine(other)) >= PARALLEL:
            s = other.locate(girder.start)[1] / girder.sine(other)
            if -REACH <= s <= girder.length + REACH and -REACH <= other.locate(girder.at(s))[0] <= other.length + REACH:
                points.append((girder.at(s), girder))
            continue
        low, high = within(girder, other, other.thickness / 2)
        if high - low > 2 * REACH:
            on_beam = isinstance(other, Girder)
            cause = f"{_noun(girder)} '{girder.name}' lies along {_noun(other)} '{other.name}'"
            fix = "Remove or shorten one of them." if on_beam else "Give it among the wall's 'ring_beams'."
            found.append(project.problem(_path(girder), f"{cause} in storey '{girder.storey_name}'", fix))
    return points + [(end, girder) for girder in girders for end in (girder.start, girder.end)]


def _unsupported(project: Project, layout: FrameLayout) -> list[Problem]:
    held = {knot for knot in layout.knots if knot.column is not None or knot.wall or knot.cores}
    reached, waiting = set[Girder](), list(held)
    while waiting:
        for girder in waiting.pop().girders:
            if girder not in reached:
                reached.add(girder)
                waiting += [knot for _, knot in layout.stops[girder] if knot not in held]
                held.update(knot for _, knot in layout.stops[girder])
    fix = f"Axes meet within {REACH:.1f} m: check the coordinates and 'storeys'."
    problems = []
    for girder, stops in layout.stops.items():
        if not isinstance(girder, WallTop) and (girder not in reached or len(stops) < 2):
            fault = "reaches no column or wall" if girder not in reached else "is too short to join two points"
            cause = f"beam '{girder.name}' {fault} in storey '{girder.storey_name}'"
            problems.append(project.problem(("beams", girder.wall), cause, fix))
    for index, knot in layout.feet.items():
        if knot not in held:
            cause = f"column '{project.columns[index].name}' rests on nothing: no column, beam or wall is under it"
            problems.append(project.problem(("columns", index), cause, fix))
    return problems
