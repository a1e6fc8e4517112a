"""Walls, rafts and foundation beams in a building, against statics and closed forms."""

import math

import numpy as np
import pytest
from buildings import rectangle
from new_buildings import GROUND, E, core, frame, wall

from concio.assessment.design.actions import Actions, Statics
from concio.assessment.design.system import Survey
from concio.assessment.design.walls import legs_of
from concio.assessment.dynamics import Dynamics
from concio.assessment.linear.response import Response
from concio.assessment.site import seismicity
from concio.building.structure import build
from concio.fem.linear import static
from concio.fem.model import RX, RY, UX, UZ
from concio.project import from_data

WHOLE = {"cracked": 1, "eccentricity": 0}
K = GROUND["soil"]["winkler"]


def built(data):
    return build(from_data(data), {})


def pushed(structure, slot):
    load = np.zeros(structure.system.mass.size)
    load[slot] = 1.0
    return static(structure.system, load).motions


def test_the_forces_through_the_piers_of_a_pierced_core_balance_the_load():
    door = [{"at": 1.0, "width": 1.1, "sill": 0, "height": 2.1}]
    structure = built(
        core(
            door=door,
            design={"ground": GROUND},
            raft={"outline": rectangle(-1, -1, 5, 5), "thickness": 0.7, "material": "c"},
        )
    )
    top = structure.levels[-1][0]
    motions = pushed(structure, 6 * top + UX).ravel()
    for storey in range(3):
        panels = [panel for each, panel in structure.frames.cores.panels.items() if each.storey == storey]
        total = np.zeros(3)
        for leg in (leg for panel in panels for leg in legs_of(panel, motions.size)):
            (up, along, moment, across, roll), (x, y) = leg.foot @ motions, leg.panel.top.direction
            total += (up, along * x - across * y, up * leg.centre[0] + moment * x - roll * y)
        assert total == pytest.approx((0, -1, 9 - 3 * storey), abs=1e-6)


def test_a_core_sways_as_a_tube():
    structure = built(core(3, 3, (3.0,) * 8, analysis=WHOLE, design={"mesh": 0.75}))
    top = structure.levels[-1][0]
    exact = 24**3 / (3 * E * 2 / 3 * 0.25 * 3**3) + 24 / (E / 2.4 * 5 / 6 * 2 * 0.25 * 3)
    assert pushed(structure, 6 * top + UX)[top, UX] == pytest.approx(exact, rel=0.03)


def test_a_beam_in_the_plane_of_a_wall_is_nearly_fixed_on_any_mesh():
    moments = []
    for mesh in (0.6, 0.3):
        data = frame(
            (0, 4),
            (0, 4),
            design={"mesh": mesh},
            concrete_walls=[wall("A", (-3, 0), (0, 0)), wall("B", (4, 0), (7, 0))],
        )
        data["columns"] = [column for column in data["columns"] if column["at"][1]]
        structure = built(data)
        (beam,) = (each for each in structure.framed if each.name.startswith("X0"))
        moments.append(static(structure.system).forces[beam.member, 1])
    fixed = (25 * 0.15 + 2 * 5.6) * 4**2 / 12
    assert 0.85 * fixed < moments[0] < fixed
    assert moments[1] == pytest.approx(moments[0], rel=0.04)


def one_column(**more):
    data = frame((0, 2), (0, 2), analysis=WHOLE, column=(0.3, 0.3), **more)
    data["columns"] = [{"name": "C", "at": [1, 1], "section": "column"}]
    data["beams"] = [{"name": "B", "from": [0, 1], "to": [2, 1], "section": "beam"}]
    structure = built(data)
    return structure, structure.framed[0].nodes[0]


def test_a_column_on_a_wide_raft_sinks_as_an_endless_plate():
    """The mean over the 65 cm square that the load spreads to, by the Fourier integral of a Mindlin plate."""
    raft = {"outline": rectangle(-5, -5, 7, 7), "thickness": 0.35, "material": "c"}
    structure, foot = one_column(raft=raft, design={"ground": GROUND, "mesh": 0.3})
    waves = (np.arange(1200) + 0.5) * 0.02
    a, b = np.meshgrid(waves, waves)
    plate = 1 / (1 / (E * 0.35**3 / 12 / 0.96 * (a * a + b * b) ** 2) + 1 / (E / 2.88 * 0.35 * (a * a + b * b)))
    spread = (np.sinc(a * 0.65 / (2 * math.pi)) * np.sinc(b * 0.65 / (2 * math.pi))) ** 2
    exact = (spread / (plate + K)).sum() * (0.02 / math.pi) ** 2
    assert pushed(structure, 6 * foot + UZ)[foot, UZ] == pytest.approx(exact, rel=0.015)


@pytest.mark.parametrize(
    "outline", [rectangle(0, 0, 2, 2), [[-0.5, 1], [1, -0.5], [2.5, 1], [1, 2.5]], [[-1, 0], [3, 0], [1, 3]]]
)
def test_a_stiff_raft_sinks_and_tilts_as_a_rigid_one(outline):
    structure, foot = one_column(
        raft={"outline": outline, "thickness": 2, "material": "c"}, design={"ground": GROUND, "mesh": 0.2}
    )
    area, inertia = {0: (4, 16 / 12), -0.5: (4.5, 4.5**2 / 12), -1: (6, 4 * 27 / 36)}[outline[0][0]]
    assert pushed(structure, 6 * foot + UZ)[foot, UZ] == pytest.approx(1 / (K * area), rel=0.005)
    assert pushed(structure, 6 * foot + RX)[foot, RX] == pytest.approx(1 / (K * inertia), rel=0.03)


def test_a_column_on_a_long_foundation_beam_follows_hetenyi():
    """His beam does not deform in shear, which here adds about 1%."""
    sleeper = [{"name": "F", "from": [-19, 1], "to": [21, 1], "section": "beam"}]
    structure, foot = one_column(foundation_beams=sleeper, design={"ground": GROUND})
    k = K * 0.3
    rate = (k / (4 * E * 0.3 * 0.5**3 / 12)) ** 0.25
    assert pushed(structure, 6 * foot + UZ)[foot, UZ] == pytest.approx(rate / (2 * k), rel=0.015)
    assert pushed(structure, 6 * foot + RY)[foot, RY] == pytest.approx(rate**3 / k, rel=0.02)


def test_a_stair_weighs_its_slab_and_steps():
    stair = {"outline": rectangle(0, 0, 2, 4), "span": "y", "thickness": 0.15, "riser": 0.18, "tread": 0.24}
    assert built(frame(stairs=[stair])).loads[-1].weight == pytest.approx(8 * 25 * (0.15 * 1.25 + 0.09))


def test_spans_are_loaded_in_the_worst_pattern():
    """Two equal spans on columns that hardly bend: M at mid-span is 3/32 q L² with one loaded, 1/16 with both."""
    data = frame(
        (0, 5, 10), ductility="none", column=(0.08, 1.5), heights=(6,), load={"G1": 0, "G2": 0}, beam=(0.2, 0.5)
    )
    data["materials"]["c"]["w"] = 0
    dynamics = Dynamics(built(data))
    statics = Statics(dynamics, dynamics.system.factors)
    spectrum = seismicity(dynamics.structure.project).demand("SLV")
    actions = Actions(statics, Response(dynamics, "spectrum", spectrum, 1.0), vertical=False)
    beam = next(each for each in dynamics.structure.framed if each.name == "X0/s1/1")
    weights = np.array([[[0, -0.5, 0.5, 0, 0, 0]]])
    values = actions.of_members(
        [beam.member], weights, lambda _, case: beam.simply_supported(np.array([2.5]), {case: 1})[0]
    )
    assert values.envelope("SLU")[:, 0] == pytest.approx(1.5 * 4 * 25 * np.array([-1 / 32, 3 / 32]), abs=0.3)


def test_the_torsional_radius_of_four_equal_cantilevers():
    data = frame((0, 6), (0, 4), ductility="none", column=(0.3, 0.3), beam=(0.08, 0.08), analysis=WHOLE)
    data["materials"]["c"]["w"] = 0
    dynamics = Dynamics(built(data))
    survey = Survey(dynamics, dynamics.system.factors)
    sway, twist = 1 / (3.2**3 / (3 * E * 0.3**4 / 12) + 3.2 * 2.88 / (E * 0.09)), E / 2.4 * 0.141 * 0.3**4 / 3.2
    exact = (13 + twist / sway) / (52 / 12)
    assert (survey.torsion_ratio[0], survey.period_ratio**2) == pytest.approx((exact, exact), rel=0.01)
