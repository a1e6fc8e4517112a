"""The area and the centroid of the part of a shape that lies over a line, as sums over the shape's edges.

A search cuts the same walls thousands of times, and this is ten times as quick as making the polygons.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import shapely

Edge = tuple[float, float, float, float, int]
"""From s = a to b, with z at a, and its slope; 1 with the shape below it, else -1."""


def edges_of(shape: shapely.Geometry) -> list[Edge]:
    """Upright edges are left out, since nothing lies under them."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    found = []
    for p, q in (pair for ring in rings for pair in pairwise(shapely.get_coordinates(ring).tolist())):
        (a, za), (b, zb) = sorted((p, q))
        if a < b:
            found.append((a, b, za, (zb - za) / (b - a), 1 if p > q else -1))
    return found


def spans_at(edges: Sequence[Edge], s: float) -> Iterator[tuple[float, float]]:
    """The levels between which the upright line at s is in the shape, or on its border. They may overlap."""
    for near in ([e for e in edges if e[0] <= s < e[1]], [e for e in edges if e[0] < s <= e[1]]):
        levels = sorted(z + slope * (s - start) for start, _, z, slope, _ in near)
        yield from zip(levels[::2], levels[1::2], strict=True)


def moments(
    edges: Iterable[Edge], a: float, b: float, low_a: float, low_b: float, high: float
) -> tuple[float, float, float]:
    """The area from a to b, over the line from `low_a` to `low_b` and up to `high`; and its centroid's s and z."""
    area = about_s = about_z = 0.0
    fall, lowest, top = (low_b - low_a) / (b - a), min(low_a, low_b), high - low_a
    for start, end, z, slope, sign in edges:
        if end <= a or start >= b or (z <= lowest and not slope):
            continue
        # Lengths are taken from the region's corner, to keep their digits.
        p, last = start - a if start > a else 0.0, (end if end < b else b) - a
        z0, cuts = z - low_a + slope * (a - start), [last]
        for gap, rate in ((z0, fall - slope), (z0 - top, -slope), (top, fall)):
            if rate and p < gap / rate < last:
                cuts.append(gap / rate)
        cuts.sort()
        for q in cuts:
            lp, lq, hp, hq = fall * p, fall * q, z0 + slope * p, z0 + slope * q
            hp, hq = (hp if hp < top else top) - lp, (hq if hq < top else top) - lq
            if hp + hq > 0:
                width, zp, zq = sign * (q - p), lp + hp / 2, lq + hq / 2
                area += width * (hp + hq) / 2
                about_s += width * (hp * (2 * p + q) + hq * (p + 2 * q)) / 6
                about_z += width * (hp * (2 * zp + zq) + hq * (zp + 2 * zq)) / 6
            p = q
    return (area, a + about_s / area, low_a + about_z / area) if area > 0 else (0.0, a, low_a)
