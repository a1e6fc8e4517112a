"""The closed forms that the searches use, against polygons and finite motions."""

import numpy as np
import pytest
import shapely

from concio.mechanisms.moments import edges_of, moments, spans_at
from concio.mechanisms.motion import Chain

WALL = shapely.Polygon([(0, 0), (10, 0), (10, 3), (6, 6), (0, 3)]).difference(
    shapely.union_all([shapely.box(1, 1, 2, 2.5), shapely.box(4, 0, 5, 2), shapely.box(7, 0, 7.5, 9)])
)


@pytest.mark.parametrize("seed", range(40))
def test_edges_give_the_area_and_centroid_of_the_polygon(seed):
    rng = np.random.default_rng(seed)
    # Whole numbers put the region's sides on the shape's own.
    a, width, low_a, low_b, rise = rng.uniform([-1, 1, -1, -1, 1], [8, 8, 3, 3, 5]).round(seed % 2 * 6).tolist()
    b, high = a + width, max(low_a, low_b) + rise
    cut = WALL.intersection(shapely.Polygon([(a, low_a), (b, low_b), (b, high), (a, high)]))
    area, *centre = moments(edges_of(WALL), a, b, low_a, low_b, high)
    assert area == pytest.approx(cut.area, abs=1e-12)
    assert not cut.area or centre == pytest.approx(cut.centroid.coords[0])


@pytest.mark.parametrize("s", [-1, 0, 0.5, 1, 1.5, 2, 4, 4.5, 6, 7, 7.2, 10])
def test_an_upright_line_meets_the_masonry_that_the_polygon_has(s):
    found = shapely.union_all([shapely.LineString([(s, a), (s, b)]) for a, b in spans_at(edges_of(WALL), s)])
    assert found.length == pytest.approx(WALL.intersection(shapely.LineString([(s, -1), (s, 9)])).length)


def along_x(y, z):
    return (0.0, y, z), (4.0, y, z)


CRACKS = ((0.0, 0.2, 3.0), (1.5, 0.2, 1.0)), ((1.5, 0.2, 1.0), (4.0, 0.2, 3.0))
OUT = 0.0, 1.0, 0.0


@pytest.mark.parametrize(
    "chain",
    [
        Chain((CRACKS[0],), OUT),
        Chain((along_x(0.2, 0), along_x(-0.2, 2), along_x(0.2, 3)), OUT),
        Chain(CRACKS, OUT, (1.5, -0.2, 3.0)),
        Chain(CRACKS, OUT, (1.5, -0.2, 3.0), spreads=True),
    ],
)
def test_the_first_motion_is_the_slope_of_the_finite_one(chain):
    points, blocks = np.random.default_rng(0).uniform(0, 4, (8, 3)), np.array([1, 2] * 4)
    first = [chain.start()[block - 1].at(point) for block, point in zip(blocks, points, strict=True)]
    assert np.array(first) == pytest.approx(chain.rates(points, blocks, np.zeros(1))[1][0], abs=1e-8)


def test_hinges_that_lock_have_no_first_motion():
    assert Chain((along_x(0.2, 0), along_x(-0.2, 2), along_x(0.2, 2)), OUT).start() is None
    upright = ((0.0, 0.2, 3.0), (0.0, 0.2, 1.0)), ((4.0, 0.2, 1.0), (4.0, 0.2, 3.0))
    assert Chain(upright, OUT, (2.0, -0.2, 3.0)).start() is None
