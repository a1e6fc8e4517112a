"""Divides a flexible floor into cells between the stations of its walls."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import shapely

from concio.building.plan import Station, components, standing_on

_SLIVER = 0.0403
"""A cell whose area is less than this share of its length squared only locks its corners together."""
_STRAIGHT = math.sin(math.radians(2.03))


@dataclass(frozen=True)
class Cell:
    """A convex cell, corners in order, of which the share `filled` is floor."""

    corners: tuple[Station, ...]
    filled: float


def _mid_wall(station: Station) -> bool:
    """Whether it only marks where one straight wall was given as two. The floor must not bend there for that."""
    return len(station.strips) == len(station.neighbours) == 2 and station.spread() < _STRAIGHT


def cells(floor: shapely.Polygon, stations: Sequence[Station]) -> list[Cell]:
    """The Delaunay cells of the stations on the floor.

    Triangles on one circle, such as the halves of a rectangle, stay one cell: which diagonal splits them is an
    accident of the order of the input.
    """
    on = standing_on(floor, stations)
    reached = set(on)
    on = [station for station in on if not (_mid_wall(station) and reached.issuperset(station.neighbours))]
    if len(on) < 3:
        return []
    origin = np.mean([station.point for station in on], axis=0)
    points = np.array([station.point for station in on]) - origin
    number = {tuple(point): index for index, point in enumerate(points.tolist())}
    parts = shapely.get_parts(shapely.delaunay_triangles(shapely.multipoints(points)))
    triangles = [[number[corner] for corner in part.exterior.coords[:3]] for part in parts if part.area > 1e-6]
    centres = [
        np.linalg.solve(2 * (points[t[1:]] - points[t[0]]), np.diff((points[t] ** 2).sum(axis=1)).cumsum())
        for t in triangles
    ]
    sides: dict[tuple[int, int], list[int]] = {}
    for index, triangle in enumerate(triangles):
        for side in combinations(sorted(triangle), 2):
            sides.setdefault(side, []).append(index)
    links = [pair for pair in sides.values() if len(pair) == 2 and np.ptp([centres[i] for i in pair], 0).max() < 1e-5]

    found = []
    for group in components(len(triangles), links):
        corners = np.unique([triangles[index] for index in group])
        x, y = (points[corners] - points[corners].mean(axis=0)).T
        corners = corners[np.argsort(np.arctan2(y, x))]
        shape = shapely.Polygon(points[corners] + origin)
        longest = max(np.linalg.norm(a - b) for a, b in combinations(points[corners], 2))
        filled = shape.intersection(floor).area / shape.area
        if filled > 0.0503 and shape.area > _SLIVER / 2 * longest**2:
            found.append(Cell(tuple(on[index] for index in corners), filled))
    return found
