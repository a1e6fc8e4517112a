"""Linear statics and modes against closed forms."""

from itertools import permutations

import numpy as np
import pytest

from concio.fem.factors import Unstable
from concio.fem.linear import static
from concio.fem.modal import Inertia
from concio.fem.model import RX, RY, RZ, UX, UY, UZ, Lean, Model, slot
from concio.fem.system import assemble
from concio.validation.elastic import EA, EI, GAS, cantilever
from concio.validation.models import bar, mass_shares, node


def test_rigid_end_zones():
    model, _, tip = cantilever(rigid_ends=(0.5, 1.0))
    model.load(slot(tip, UX), 10)
    bending = (3.5**3 - 1.0**3) / (3 * EI)
    assert static(assemble(model)).motions[tip, UX] == pytest.approx(10 * (bending + 2.5 / GAS))


def test_an_offset_axis_bends_under_axial_load():
    model, _, tip = cantilever(offsets=((0.2, 0, 0), (0.2, 0, 0)))
    model.load(slot(tip, UZ), -100)
    assert static(assemble(model)).motions[tip, UX] == pytest.approx(-100 * 0.2 * 16 / (2 * EI))


def test_a_cantilever_past_its_buckling_load_is_refused():
    model, base, tip = cantilever()
    model.lean(Lean(0, (base, tip), 4.0))
    model.load(slot(tip, UX), 10)
    system, k = assemble(model), 1 / (64 / (3 * EI) + 4 / GAS)
    with pytest.raises(Unstable):
        static(system, geometric=system.geometric(np.array([4.04 * k])))


def beam_with_hinge(fixed_end):
    model = Model()
    left, middle, right = (node(model, x, 0, 0, plane=True) for x in (0, 3, 6))
    model.names[middle] = "midspan"
    model.fix(left, (UX, UZ, RY) if fixed_end else (UX, UZ))
    model.fix(right, (UZ,))
    bar(model, left, middle, EA, EI, released=(False, True))
    bar(model, middle, right, EA, EI)
    model.load(slot(middle, UZ), -10)
    return model, middle


def test_a_release_passes_no_moment():
    model, middle = beam_with_hinge(fixed_end=True)
    assert static(assemble(model)).motions[middle, UZ] == pytest.approx(-10 * 27 / (3 * EI))


def test_a_mechanism_is_refused_by_name():
    with pytest.raises(Unstable, match="midspan"):
        static(assemble(beam_with_hinge(fixed_end=False)[0]))


def test_a_load_on_nothing_is_refused_by_name():
    model, *_ = cantilever()
    model.load(slot(node(model, 7, 7, 7), UZ), -1)
    with pytest.raises(Unstable, match=r"7, 7, 7"):
        assemble(model)


def test_a_pin_jointed_truss_solves():
    model = Model()
    left, right, apex = node(model, 0, 0, 0), node(model, 8, 0, 0), node(model, 4, 0, 3)
    model.fix(left, (UX, UY, UZ))
    model.fix(right, (UY, UZ))
    model.fix(apex, (UY,))
    for ends in ((left, apex), (right, apex), (left, right)):
        bar(model, *ends, EA, EI, released=(True, True))
    model.load(slot(apex, UZ), -60)
    assert static(assemble(model)).forces[:, 0] == pytest.approx([50, 50, -40])


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_chained_constraints_keep_the_mass(order):
    model = Model()
    ground, master, corner, tank = node(model, 0, 0, 0, fixed=True), *(node(model, x, 0, 3) for x in (0, 4, 5))
    model.spring(slot(master, UX) - slot(ground, UX), 2000)
    model.mass(tank, 20, (UX,))
    steps = [
        lambda: model.rigid_floor(master, [corner]),
        lambda: model.rigid_link(corner, tank),
        lambda: (model.fix(master, (UY, RZ)), model.fix(corner, (UZ, RX, RY)), model.rigid_floor(tank, [master])),
    ]
    for index in order:
        steps[index]()
    assert Inertia(assemble(model)).modes().periods == pytest.approx([0.6283], abs=5e-5)


def square_storey(corners):
    model = Model()
    master = node(model, 2, 2, 3)
    for x, y in corners:
        top = node(model, x, y, 3)
        bar(model, node(model, x, y, 0, fixed=True), top, EA, EI)
        model.rigid_floor(master, [top])
    model.mass(master, 30)
    model.mass(master, 80, (RZ,))
    return assemble(model)


@pytest.mark.parametrize("corners", list(permutations([(0, 0), (4, 0), (4, 4), (0, 4)]))[::5])
def test_one_rigid_storey_has_three_modes_and_equal_periods_do_not_mix(corners):
    system = square_storey(corners)
    modes = Inertia(system).modes(12)
    sway = 2 * np.pi * np.sqrt(30 / (4 * 3 * EI / 27))
    assert modes.periods == pytest.approx([sway, sway, sway * np.sqrt(80 / 30 / 8)])
    assert mass_shares(system, modes, (1, 0, 0)) == pytest.approx([100, 0, 0], abs=1e-8)
    assert mass_shares(system, modes, (0, 1, 0)) == pytest.approx([0, 100, 0], abs=1e-8)


def test_a_membrane_shears_by_its_modulus():
    model = Model()
    corners = [node(model, x, y, 0) for x, y in ((0, 0), (6, 0), (6, 4), (0, 4))]
    for corner in corners:
        model.fix(corner, (UY,) if corner > 1 else (UX, UY))
    for triangle in ((0, 1, 2), (0, 2, 3)):
        model.membrane([corners[i] for i in triangle], Et=9000, Gt=1600, area=12)
    for corner in corners[2:]:
        model.load(slot(corner, UX), 15)
    assert static(assemble(model)).motions[2:, UX] == pytest.approx(30 / (1600 * 6 / 4))
