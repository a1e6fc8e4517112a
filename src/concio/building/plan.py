"""How the tops of one storey's walls move in plan.

Walls are stiff and strong only in their own planes, and do not stretch along the floor. Their motion is kept at
stations: joints, ends, and the points where floors begin. A station on a rigid floor moves with it. One where walls
cross, or on a flexible floor, moves freely. Any other is held across its wall by the stations on either side.
"""

import math
from bisect import bisect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, compress, pairwise

import numpy as np
import shapely

from concio.fem.forms import ZERO, Form, combine
from concio.fem.model import Model
from concio.project.layout import StoreyLayout
from concio.project.layout.strips import SLACK, Strip
from concio.results.base import Point

Shift = tuple[Form, Form]
"""Displacements along x and y."""
STILL: Shift = (ZERO, ZERO)
SAME_STATION = 0.353
"""Joints and ends closer than this are one station, m."""
_CROSSING = math.sin(math.radians(20.3))
_STUB = 0.503
"""A wall with a free end is a buttress when its length is under this share of its height."""
_KINK = math.sin(math.radians(2.03))


@dataclass(eq=False)
class Body:
    """Rigid floors that touch, moving as one about `origin`."""

    origin: Point
    shift: Shift
    turn: Form

    def at(self, point: Point) -> Shift:
        x, y = point[0] - self.origin[0], point[1] - self.origin[1]
        return self.shift[0] - self.turn * y, self.shift[1] + self.turn * x


@dataclass(eq=False)
class Station:
    point: Point
    strips: list[Strip]
    body: Body | None = None
    shift: Shift | None = None
    neighbours: list["Station"] = field(default_factory=list)
    name: str = ""
    """Of a station that is on no wall."""

    @property
    def motion(self) -> Shift:
        assert self.shift is not None
        return self.shift

    def spread(self) -> float:
        return _spread(self.strips)

    def reach(self) -> float:
        """How far from a floor it may be and yet on it, since floors are drawn to the walls' axes or to their faces."""
        # The inner faces of an acute corner meet far from the axes' crossing.
        spread = self.spread()
        corner = 0.5 / math.sin(math.asin(min(spread, 1.0)) / 2) if spread > _CROSSING else 0.0
        return max(0.75, corner) * max((strip.thickness for strip in self.strips), default=0.4) + SLACK


def standing_on(polygon: shapely.Polygon, stations: Sequence[Station]) -> list[Station]:
    points = np.asarray(shapely.points(np.reshape([station.point for station in stations], (-1, 2))))
    return list(compress(stations, shapely.distance(polygon, points) <= [station.reach() for station in stations]))


class Plan:
    """The stations of one storey. `bind` gives them their motions."""

    def __init__(self, storey: StoreyLayout, outlines: Sequence[shapely.Polygon]) -> None:
        marks = [(joint.point, joint.strips) for joint in storey.meetings.joints]
        marks += [(end, (strip,)) for strip in storey.strips for end in (strip.start, strip.end)]  # type: ignore[misc]
        self.stations = _gather(marks)
        self.along: dict[Strip, list[tuple[float, Station]]] = {strip: [] for strip in storey.strips}
        for station in self.stations:
            for strip in station.strips:
                self.along[strip].append((strip.locate(station.point)[0], station))
        for strip, stops in self.along.items():
            for s in _floor_edges(strip, outlines, [s for s, _ in stops]):
                self.stations.append(Station(strip.at(s), [strip]))
                stops.append((s, self.stations[-1]))
            stops.sort(key=lambda stop: stop[0])
            for (_, a), (_, b) in pairwise(stops):
                a.neighbours.append(b)
                b.neighbours.append(a)
        self.joints = {knot: Station(knot.point, [], name=knot.name) for knot in storey.frame.knots if not knot.wall}
        """The frame's joints that are on no wall."""
        self.stations += self.joints.values()
        self.bodies: list[Body] = []
        self.adrift: set[Strip] = set()
        """Walls that no floor and no cross wall holds across their plane."""

    def stiffen(self, model: Model, floors: Sequence[shapely.Polygon]) -> list[Body]:
        """Make the rigid floors; the body of each is returned."""
        on = [standing_on(floor, self.stations) for floor in floors]
        links = [
            (i, j)
            for i, j in combinations(range(len(floors)), 2)
            if set(on[i]) & set(on[j]) or shapely.dwithin(floors[i], floors[j], SLACK)
        ]
        found: dict[int, Body] = {}
        for group in components(len(floors), links):
            centre = shapely.MultiPolygon([floors[i] for i in group]).centroid
            self.bodies.append(body := Body((centre.x, centre.y), (model.unknown(), model.unknown()), model.unknown()))
            for i in group:
                found[i] = body
                for station in on[i]:
                    station.body, station.shift = body, body.at(station.point)
        return [found[i] for i in range(len(floors))]

    def bind(self, model: Model, on_membrane: Iterable[Station], below: Callable[[Strip, float], Shift]) -> None:
        """Give a motion to every station that is on no rigid floor. `below` is that of a point at a wall's foot."""
        free = {
            *on_membrane,
            *self.joints.values(),
            *(each for each in self.stations if self._spread([each]) > _CROSSING),
        }
        for chain in self._chains(free):
            if self._spread(chain) > _CROSSING:
                free.update(station for station in chain if self._spread([station]) > _KINK)
        chains = self._chains(free)
        for station in self.stations:
            if station.shift is None and station in free:
                station.shift = (model.unknown(), model.unknown())
        for stops in self.along.values():
            for (_, a), (_, b) in pairwise(stops):
                if a.shift and b.shift:
                    _bar(model, a, b)
        for chain in chains:
            self._hold(model, chain, below)

    def _spread(self, stations: Iterable[Station]) -> float:
        """That of the stations' walls, less buttresses: a stub with a free end cannot hold a whole facade."""
        return _spread(strip for station in stations for strip in station.strips if not self.is_buttress(strip))

    def is_buttress(self, strip: Strip) -> bool:
        ends = {self.along[strip][end][1] for end in (0, -1)}
        return strip.length < _STUB * strip.height and sum(len(station.strips) > 1 for station in ends) == 1

    def _chains(self, free: set[Station]) -> list[list[Station]]:
        """Runs of neighbouring stations that have no motion of their own."""
        loose = [station for station in self.stations if station.shift is None and station not in free]
        number = {station: index for index, station in enumerate(loose)}
        links = [(number[a], number[b]) for a in loose for b in a.neighbours if b in number]
        return [[loose[index] for index in group] for group in components(len(loose), links)]

    def _hold(self, model: Model, chain: list[Station], below: Callable[[Strip, float], Shift]) -> None:
        strips = list(dict.fromkeys(strip for station in chain for strip in station.strips))
        x, y = mean_direction(strips)
        anchors = list(dict.fromkeys(other for station in chain for other in station.neighbours if other not in chain))
        anchors.sort(key=lambda station: x * station.point[0] + y * station.point[1])
        for a, b in pairwise(anchors):
            _bar(model, a, b)
        places = [x * anchor.point[0] + y * anchor.point[1] for anchor in anchors]
        slide = ZERO if anchors else model.unknown()
        for station in chain:
            if anchors:
                shares = lever(places, x * station.point[0] + y * station.point[1])
                station.shift = blend((share, anchors[index].motion) for index, share in shares)
            else:
                self.adrift.update(strips)
                feet = [below(strip, strip.locate(station.point)[0]) for strip in station.strips]
                across = along(blend((1 / len(feet), foot) for foot in feet), (-y, x))
                station.shift = (slide * x - across * y, slide * y + across * x)

    def shares(self, strip: Strip, s: float) -> list[tuple[Station, float]]:
        """The stations on either side of a point of a wall, with its lever-rule share of each."""
        stops = self.along[strip]
        return [(stops[index][1], share) for index, share in lever([place for place, _ in stops], s)]

    def body_under(self, strip: Strip, s: float) -> Body | None:
        """The rigid floor that a point of a wall moves with, if there is one."""
        bodies = {station.body for station, _ in self.shares(strip, s)}
        return bodies.pop() if len(bodies) == 1 else None

    def shift(self, strip: Strip, s: float, point: Point | None = None) -> Shift:
        """The motion at `s` along a wall's top; on a rigid floor, that at `point` if it lies off the axis."""
        if body := self.body_under(strip, s):
            return body.at(point or strip.at(s))
        return blend((share, station.motion) for station, share in self.shares(strip, s))


def along(shift: Shift, direction: Point) -> Form:
    return combine(zip(direction, shift, strict=True))


def blend(parts: Iterable[tuple[float, Shift]]) -> Shift:
    listed = list(parts)
    return combine((w, shift[0]) for w, shift in listed), combine((w, shift[1]) for w, shift in listed)


def lever(places: Sequence[float], s: float) -> list[tuple[int, float]]:
    """Weights that interpolate linearly between ascending `places`, and stay level beyond them."""
    index = bisect(places, s)
    if index in (0, len(places)):
        return [(max(index - 1, 0), 1.0)]
    share = (s - places[index - 1]) / (places[index] - places[index - 1])
    return [(index - 1, 1 - share), (index, share)]


def mean_direction(strips: Iterable[Strip]) -> Point:
    """The unit vector along which the walls mostly run."""
    doubled = sum(strip.length * complex(*strip.direction) ** 2 for strip in strips)
    angle = math.atan2(doubled.imag, doubled.real) / 2
    return math.cos(angle), math.sin(angle)


def components(count: int, links: Sequence[Sequence[int]]) -> list[list[int]]:
    """The groups into which `links` join the numbers below `count`."""
    leaders = list(range(count))

    def leader(index: int) -> int:
        while leaders[index] != index:
            leaders[index] = leaders[leaders[index]]
            index = leaders[index]
        return index

    for a, b in links:
        leaders[leader(a)] = leader(b)
    groups: dict[int, list[int]] = {}
    for index in range(count):
        groups.setdefault(leader(index), []).append(index)
    return list(groups.values())


def _spread(strips: Iterable[Strip]) -> float:
    """The sine of the widest angle between the walls."""
    return max((abs(a.sine(b)) for a, b in combinations(set(strips), 2)), default=0.0)


def _gather(marks: Sequence[tuple[Point, Sequence[Strip]]]) -> list[Station]:
    """One station for each cluster of marks: at the mean of its joints, or failing those of its ends."""
    if not marks:
        return []
    points = [shapely.Point(point) for point, _ in marks]
    near = shapely.STRtree(points).query(points, "dwithin", SAME_STATION).T.tolist()
    # Ends that merely come close stay apart: marks join only through a wall that they share.
    links = [(i, j) for i, j in near if set(marks[i][1]) & set(marks[j][1])]
    stations = []
    for group in components(len(marks), links):
        leading = [marks[i][0] for i in group if len(marks[i][1]) > 1] or [marks[i][0] for i in group]
        x, y = np.mean(leading, axis=0).tolist()
        stations.append(Station((x, y), list(dict.fromkeys(strip for i in group for strip in marks[i][1]))))
    return stations


def _floor_edges(strip: Strip, outlines: Sequence[shapely.Polygon], taken: Sequence[float]) -> list[float]:
    """Positions along a wall at which a floor begins or ends, away from the stations that it has."""
    axis = shapely.LineString([strip.start, strip.end])
    places = []
    for outline in outlines:
        if shapely.dwithin(outline.exterior, axis, strip.thickness / 2 + SLACK):
            crossings = shapely.get_coordinates(outline.exterior.intersection(axis)).tolist()
            located = [strip.locate((x, y)) for x, y in (*outline.exterior.coords, *crossings)]
            places += [s for s, aside in located if abs(aside) < strip.thickness / 2 + SLACK and 0 < s < strip.length]
    places = sorted(s for s in places if min(abs(s - other) for other in taken) > 2 * SAME_STATION)
    runs = components(len(places), [(i, i + 1) for i, (a, b) in enumerate(pairwise(places)) if b - a < SAME_STATION])
    return [(places[run[0]] + places[run[-1]]) / 2 for run in runs]


def _bar(model: Model, a: Station, b: Station) -> None:
    """Keep two stations at their distance."""
    if a.body is None or a.body is not b.body:
        length = math.dist(a.point, b.point)
        direction = ((b.point[0] - a.point[0]) / length, (b.point[1] - a.point[1]) / length)
        model.constrain(along(b.motion, direction) - along(a.motion, direction))
