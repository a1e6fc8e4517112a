"""What the generated mechanisms need to know of a building as a whole."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from concio.mechanisms.beams import reactions
from concio.mechanisms.body import Stone
from concio.mechanisms.ties import End, Rod, end_walls, on, rod
from concio.project.layout import Layout
from concio.project.layout.frames import WallTop
from concio.project.layout.strips import SLACK, Patch, Strip
from concio.project.schema.loads import Floor, LineLoad
from concio.project.schema.project import Project
from concio.project.schema.walls import Toothing, Wall
from concio.results.base import Point

Span = tuple[float, float]
PROBE = 0.153
"""A floor lies on a wall's side if it covers the line this far from the face, m."""
IN_LINE = 0.035
"""The sine of the angle within which walls that meet end to end are one."""
FAR = 500.0


def beside(strip: Strip, s: float, left: float) -> Point:
    (x, y), (dx, dy) = strip.at(s), strip.direction
    return x - left * dy, y + left * dx


@dataclass(frozen=True)
class Building:
    project: Project
    layout: Layout
    stones: Mapping[str, Stone]
    intensity: Callable[[Floor | LineLoad, int], float]
    """Of a load in a storey, under the seismic combination."""
    arch_thrust: Callable[[str], tuple[float, float, float]]
    """H of an arch, and the lesser and the greater V of its springings, kN/m."""
    beam_weight: Callable[[int], float]
    """Of the beam with this number, kN/m."""

    def wall(self, strip: Strip) -> Wall:
        return self.project.walls[strip.wall]

    def stone(self, strip: Strip) -> Stone:
        return self.stones[strip.part.material]

    @cached_property
    def strips(self) -> list[Strip]:
        return [strip for storey in self.layout.storeys for strip in storey.strips]

    @cached_property
    def ends(self) -> dict[Strip, dict[int, list[End]]]:
        return end_walls(joint for storey in self.layout.storeys for joint in storey.meetings.joints)

    @cached_property
    def rods(self) -> dict[Strip, list[Rod]]:
        return {s: [rod(s, tie, self.ends[s], self.stones) for tie in on(s, self.wall(s).ties)] for s in self.strips}

    @cached_property
    def ring_beams(self) -> dict[Strip, list[Rod]]:
        return {s: [Rod(s, beam, (), {}) for beam in on(s, self.wall(s).ring_beams)] for s in self.strips}

    def toothing(self, one: Strip, other: Strip) -> Toothing | None:
        """The bond of a joint, which either wall may declare. Of two, the one with less overlap counts."""
        declared = [
            bond
            for own, met in ((one, other), (other, one))
            for bond in on(own, self.wall(own).toothing)
            if bond.walls is None or met.name in bond.walls
        ]
        sound = self.wall(one).monolithic and self.wall(other).monolithic
        return min(declared, key=lambda bond: (bond.overlap / bond.course, bond.course)) if declared and sound else None

    @cached_property
    def planes(self) -> list[list[Strip]]:
        """Walls that stand on one another or carry on in line, whatever their names."""
        group = {strip: [strip] for strip in self.strips}
        for storey in self.layout.storeys:
            pairs = [(strip, b.strip) for strip, found in storey.bearings.items() for b in found]
            pairs += [j.strips for j in storey.meetings.joints if abs(j.strips[0].sine(j.strips[1])) < IN_LINE]
            for a, b in pairs:
                if group[a] is not group[b]:
                    merged = group[a] + group[b]
                    group.update(dict.fromkeys(merged, merged))
        found = {id(strips): strips for strips in group.values()}.values()
        return [sorted(strips, key=lambda s: (s.storey, -round(s.length, 6), s.name)) for strips in found]

    @cached_property
    def loads(self) -> dict[Strip, dict[int, list[Patch]]]:
        """Floors, line loads and beams on each wall, by the side they come from: left (1), right (-1) or both (0)."""
        found: dict[Strip, dict[int, list[Patch]]] = defaultdict(lambda: defaultdict(list))
        for index, storey in enumerate(self.layout.storeys):
            on_beams = [
                Patch(beam, stops[0][0], stops[-1][0], 1.0, 1.0).scaled(self.beam_weight(beam.wall))
                for beam, stops in storey.frame.stops.items()
                if not isinstance(beam, WallTop)
            ]
            for carried in storey.carried:
                load, intensity = carried.load, self.intensity(carried.load, index)
                on_beams += [patch.scaled(intensity) for patch in carried.on_beams]
                outline = shapely.Polygon(load.outline) if isinstance(load, Floor) else shapely.Polygon()
                for patch in carried.patches:
                    s, reach = (patch.s0 + patch.s1) / 2, patch.strip.thickness / 2 + PROBE
                    left, right = (shapely.contains_xy(outline, *beside(patch.strip, s, k * reach)) for k in (1, -1))
                    found[patch.strip][int(left) - int(right)].append(patch.scaled(intensity))
            for side, patch in reactions(storey.frame, on_beams):
                found[patch.strip][side].append(patch)
        return found

    @cached_property
    def _floors(self) -> list[tuple[BaseGeometry, BaseGeometry]]:
        """For each storey, its floors, and the same with the walls under them."""
        found = []
        for storey in self.layout.storeys:
            outlines = [shapely.Polygon(c.load.outline) for c in storey.carried if isinstance(c.load, Floor)]
            reach = max((strip.thickness for strip in storey.strips), default=0.0) / 2 + SLACK
            floors = shapely.union_all(outlines)
            grown = shapely.union_all(shapely.buffer([floors], reach, join_style="mitre"))
            found.append((grown.buffer(-reach, join_style="mitre") if outlines else floors, grown))
        return found

    def floored(self, strip: Strip, side: int) -> Iterator[Span]:
        """The stretches of a wall with a floor on one side that runs to another support, unlike eaves."""
        storey, (floors, grown) = self.layout.storeys[strip.storey], self._floors[strip.storey]
        if floors.is_empty:
            return
        reach = side * (strip.thickness / 2 + PROBE)
        line = shapely.LineString([beside(strip, 0, reach), beside(strip, strip.length, reach)])
        edges = [strip.locate((x, y))[0] for x, y in shapely.get_coordinates(line.intersection(floors)).tolist()]
        edges += [j.positions[j.strips.index(strip)] for j in storey.meetings.joints if strip in j.strips]
        supports = [other for other in (*storey.strips, *storey.frame.stops) if other is not strip]
        axes = np.reshape([(other.start, other.end) for other in supports], (-1, 2, 2))
        others = cast("BaseGeometry", shapely.multilinestrings(axes))
        for a, b in pairwise(sorted({0.0, strip.length, *(s for s in edges if 0 < s < strip.length)})):
            start = beside(strip, (a + b) / 2, reach)
            if b - a > 1e-6 and shapely.contains_xy(floors, *start):
                ray = shapely.LineString([start, beside(strip, (a + b) / 2, side * FAR)])
                hits = ray.intersection(others)
                if not hits.is_empty and grown.covers(shapely.shortest_line(shapely.Point(start), hits)):
                    yield a, b
