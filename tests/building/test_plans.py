"""Plans that must not change the answer by the way that they are drawn."""

import math

import numpy as np
import pytest
from buildings import box, floor, opening, project, transformed, wall
from scipy import sparse
from scipy.sparse.csgraph import connected_components

import concio
from concio.building.plan import components
from concio.project import from_data

SPLIT_STONE = {"kind": "masonry", "type": "split_stone", "knowledge": "LC1"}


def house(diaphragm="rigid", more=(), heights=(3, 3), **analysis):
    walls = box(8, 6, storeys=["s1", "s2"], openings=[opening([1, 3.6])]) + list(more)
    options = {"run": ["pushover"], "eccentricity": 0, **analysis}
    return project(walls, heights, SPLIT_STONE, options, floors=[floor(8, 6, diaphragm, storeys=["s1", "s2"])])


def assessed(data):
    return concio.assess(from_data(data)).states["existing"]


def turned(data, degrees):
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return transformed(data, ((c, -s), (s, c)))


def keys(state):
    return {note.key for note in state.notes}


@pytest.mark.parametrize("degrees", [30, 45])
def test_an_oblique_plan_is_pushed_along_its_walls(degrees):
    assert assessed(turned(house(), degrees)).zeta == pytest.approx(assessed(house()).zeta, rel=1e-4)


def test_a_push_across_the_corners_gets_a_warning():
    assert "building.askew" in keys(assessed(turned(house(pushover={"directions": ["+X"]}), 45)))


@pytest.mark.parametrize("length", [0.3, 1.0])
def test_a_buttress_does_not_take_the_whole_facade(length):
    buttress = wall("buttress", (6, 0), (6, -length))
    assert assessed(house("none", [buttress])).zeta["SLV"] == pytest.approx(
        assessed(house("none")).zeta["SLV"], rel=0.15
    )


def test_a_turret_is_not_the_control_point():
    stubs = [wall("a", (0, 0), (1.5, 0), storeys=["s3"]), wall("b", (0, 0), (0, 1.5), storeys=["s3"])]
    default, chosen = (
        assessed(house(more=stubs, heights=(3, 3, 1.5), pushover=options)).pushover["uniform+X"]
        for options in ({}, {"control": {"storey": "s2"}})
    )
    assert default.points == chosen.points


def test_a_floor_that_stops_short_of_a_wall_gets_a_warning():
    data = project(box(8, 2.8), material=SPLIT_STONE, analysis={"run": ["modal"]}, floors=[floor(8, 2.5, "none")])
    assert "building.floor_short" in keys(assessed(data))


def test_a_floor_drawn_to_the_inner_faces_of_acute_corners_holds_its_walls():
    corners = [(0, 0), (10, 0), (5, 8.66), (0, 0)]
    walls = [wall(f"w{i}", *corners[i : i + 2]) for i in range(3)]
    slab = {"outline": [[0.346, 0.2], [9.654, 0.2], [5, 8.26]], "span": "y", "G1": 4, "diaphragm": "rigid"}
    assert len(assessed(project(walls, material=SPLIT_STONE, analysis={"run": ["modal"]}, floors=[slab])).modes) == 3


@pytest.mark.parametrize("seed", range(5))
def test_linked_groups_are_those_of_scipy(seed):
    links = np.random.default_rng(seed).integers(0, 30, (22, 2))
    count, labels = connected_components(sparse.coo_array((np.ones(22), links.T), (30, 30)), directed=False)
    assert components(30, links.tolist()) == [np.flatnonzero(labels == label).tolist() for label in range(count)]
