"""A wall within one storey, and what stands along it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from concio.project.schema.project import Project
from concio.project.schema.walls import WallStorey
from concio.results.base import Point

SLACK = 0.0503
"""Things this close touch, m. Like other tolerances here it is no round number, so that no drawing lies on it."""
PARALLEL = math.sin(math.radians(10.3))
OVERHANG = 0.603
"""A wall or a line load may run this far past what carries it, m."""
_PILE = 8
"""So many walls under one point lie inside one another and are refused; counting more would only delay that."""


@dataclass(frozen=True)
class Line:
    """A segment in plan. Positions `s` along it are measured from `start`."""

    start: Point
    end: Point

    @cached_property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @cached_property
    def direction(self) -> Point:
        return (self.end[0] - self.start[0]) / self.length, (self.end[1] - self.start[1]) / self.length

    def at(self, s: float) -> Point:
        return self.start[0] + s * self.direction[0], self.start[1] + s * self.direction[1]

    def locate(self, point: Point) -> tuple[float, float]:
        """The point's position along the line, and its distance to the left of it."""
        x, y = point[0] - self.start[0], point[1] - self.start[1]
        return x * self.direction[0] + y * self.direction[1], y * self.direction[0] - x * self.direction[1]

    def sine(self, other: "Line") -> float:
        return self.direction[0] * other.direction[1] - self.direction[1] * other.direction[0]

    def cosine(self, other: "Line") -> float:
        return self.direction[0] * other.direction[0] + self.direction[1] * other.direction[1]


def axes_of(lines: Iterable[Line]) -> list[shapely.LineString]:
    return list(np.asarray(shapely.linestrings(np.reshape([(line.start, line.end) for line in lines], (-1, 2, 2)))))


@dataclass(frozen=True, eq=False)
class Strip(Line):
    """Wall number `wall` of the project, in the storey of `part`, from the level `z` up by `height`."""

    wall: int
    name: str
    storey_name: str
    z: float
    height: float
    part: WallStorey

    __hash__ = object.__hash__
    __eq__ = object.__eq__

    @property
    def storey(self) -> int:
        return self.part.storey

    @property
    def thickness(self) -> float:
        return self.part.thickness


class Strips(tuple[Strip, ...]):
    """The walls of one storey, indexed by place."""

    @classmethod
    def of(cls, strips: Sequence[Strip]) -> "Strips":
        return strips if isinstance(strips, Strips) else cls(strips)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(axes_of(self))

    @cached_property
    def _thickest(self) -> float:
        return max((strip.thickness for strip in self), default=0.0)

    def near(self, shape: shapely.Geometry, reach: float) -> list[Strip]:
        """In their order, the walls whose faces are within `reach` of `shape`, and perhaps a few more."""
        return [self[i] for i in sorted(self._tree.query(shape, "dwithin", reach + self._thickest / 2).tolist())]


@dataclass(frozen=True)
class Patch:
    """A load on top of `strip`, of `first` per metre at `s0` and `last` at `s1`. It may run a little past the ends."""

    strip: Strip
    s0: float
    s1: float
    first: float
    last: float

    @classmethod
    def between(cls, strip: Strip, a: float, b: float, total: float, at_a: float = 1.0, at_b: float = 1.0) -> "Patch":
        """`total` spread from `a` to `b`, in either order, with intensities in the ratio `at_a` to `at_b`."""
        if b < a:
            a, b, at_a, at_b = b, a, at_b, at_a
        if b - a < 1e-4:
            a, b = a - 5e-5, b + 5e-5
        scale = 2 * total / ((at_a + at_b) * (b - a))
        return cls(strip, a, b, scale * at_a, scale * at_b)

    @property
    def total(self) -> float:
        return (self.first + self.last) * (self.s1 - self.s0) / 2

    def intensity(self, s: float) -> float:
        return self.first + (self.last - self.first) * (s - self.s0) / (self.s1 - self.s0)

    def scaled(self, factor: float) -> "Patch":
        return Patch(self.strip, self.s0, self.s1, factor * self.first, factor * self.last)

    def points(self, cuts: Iterable[float] = ()) -> list[tuple[float, float]]:
        """Positions and shares (Gauss points) that sum exactly whatever is quadratic between the `cuts`."""
        edges = [self.s0, *sorted(cut for cut in cuts if self.s0 < cut < self.s1), self.s1]
        places = [((a + b + side * (b - a) / math.sqrt(3)) / 2, b - a) for a, b in pairwise(edges) for side in (-1, 1)]
        return [(s, self.intensity(s) * width / 2) for s, width in places]


@dataclass(frozen=True)
class Bearing:
    """The stretch from `a` to `b` of a line stands on `strip`, which takes the share `share` of it."""

    a: float
    b: float
    strip: Strip
    share: float


def strips_of(project: Project) -> tuple[Strips, ...]:
    """The walls, storey by storey."""
    levels = [0.0]
    for storey in project.storeys:
        levels.append(levels[-1] + storey.height)
    found: list[list[Strip]] = [[] for _ in project.storeys]
    for index, wall in enumerate(project.walls):
        for part in project.wall_storeys(wall):
            storey = project.storeys[part.storey]
            found[part.storey].append(
                Strip(wall.start, wall.end, index, wall.name, storey.name, levels[part.storey], storey.height, part)
            )
    return tuple(map(Strips, found))


def within(line: Line, strip: Strip, reach: float) -> tuple[float, float]:
    """The stretch of `line` that is beside `strip` and within `reach` of its axis; empty when the first is larger."""
    (s0, off0), (s1, off1) = strip.locate(line.start), strip.locate(line.end)
    low, high = 0.0, 1.0
    for first, last, least, most in ((s0, s1, 0.0, strip.length), (off0, off1, -reach, reach)):
        if abs(last - first) > 1e-9:
            one, other = sorted(((least - first) / (last - first), (most - first) / (last - first)))
            low, high = max(low, one), min(high, other)
        elif not least <= first <= most:
            return 1.0, 0.0
    return low * line.length, high * line.length


def bearings(line: Line, thickness: float, below: Sequence[Strip]) -> tuple[list[Bearing], list[tuple[float, float]]]:
    """What a wall or a load along `line` stands on, and the stretches of it that stand on nothing.

    It stands on a wall that runs its way where the thinner one's axis is inside the thicker one; on the nearest, if
    there are several. A gap goes to the walls on either side if it is no longer than `OVERHANG`, or lies on a cross
    wall at whose faces they stop.
    """
    near = Strips.of(below).near(shapely.LineString([line.start, line.end]), thickness / 2 + 2 * SLACK)
    claims: list[tuple[float, float, Strip]] = []
    for strip in near:
        if abs(line.sine(strip)) < PARALLEL:
            a, b = within(line, strip, max(thickness, strip.thickness) / 2 + SLACK)
            if b - a > 1e-6 and sum(first < (a + b) / 2 < last for first, last, _ in claims) < _PILE:
                claims.append((a, b, strip))
    edges = sorted({0.0, line.length, *(edge for claim in claims for edge in claim[:2])})
    stretches = []
    for a, b in pairwise(edges):
        offsets = {s: abs(s.locate(line.at((a + b) / 2))[1]) for first, last, s in claims if first <= a and b <= last}
        least = min(offsets.values(), default=0.0)
        stretches.append((a, b, [strip for strip in offsets if offsets[strip] < least + 1e-6]))
    found, gaps = list[Bearing](), list[tuple[float, float]]()
    for index, (a, b, carriers) in enumerate(stretches):
        if not carriers and (b - a <= OVERHANG or any(_covers(strip, line.at(a), line.at(b)) for strip in near)):
            carriers = [strip for stretch in stretches[max(index - 1, 0) : index + 2] for strip in stretch[2]]
        found += [Bearing(a, b, strip, 1 / len(carriers)) for strip in carriers]
        if not carriers:
            gaps.append((a, b))
    return found, gaps


def _covers(strip: Strip, *points: Point) -> bool:
    """Whether the points are on top of a wall, or of the corners at its ends."""
    reach = strip.thickness / 2 + SLACK
    return all(-reach <= s <= strip.length + reach and abs(aside) <= reach for s, aside in map(strip.locate, points))


def bear(line: Line, carriers: Iterable[Bearing], a: float, b: float, first: float, last: float) -> list[Patch]:
    """A load on `line`, of `first` per metre at `a` and `last` at `b`, as loads on the walls that carry the line."""
    patches = []
    for bearing in carriers:
        low, high = max(a, bearing.a), min(b, bearing.b)
        if high - low > 1e-9:
            s0, s1 = (bearing.strip.locate(line.at(s))[0] for s in (low, high))
            q0, q1 = (bearing.share * (first + (last - first) * (s - a) / (b - a)) for s in (low, high))
            stretch = (high - low) / abs(s1 - s0)
            (s0, q0), (s1, q1) = sorted(((s0, q0), (s1, q1)))
            patches.append(Patch(bearing.strip, s0, s1, q0 * stretch, q1 * stretch))
    return patches
