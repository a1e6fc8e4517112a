"""The nonlinear solver: its steps, its tangent and how it stops. Collapse loads are validation cases."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import block_diag

from concio.fem.kernels.law import respond
from concio.fem.kernels.projection import scratch
from concio.fem.linear import reactions, static
from concio.fem.model import UX, UZ, Model, slot
from concio.fem.nonlinear import Damage, Solver
from concio.fem.packing import pack
from concio.fem.strength import FLEXURE, SHEAR, Limit, Strength, axial_grid
from concio.fem.system import assemble
from concio.validation.collapse import EA, EI, H, column, portal, softening
from concio.validation.models import bar, node, push


def test_the_push_starts_in_balance_after_gravity():
    model, top = column(Strength.hinges(120))
    system = assemble(model)
    solver = Solver(pack(system))
    state = solver.under_gravity()
    held = reactions(system, solver.packed.T @ state.u, solver.forces(state), system.load, None)
    assert held[:, UZ].sum() == pytest.approx(500)
    geometric = system.geometric(static(system).forces[:, 0])
    whole, half = (push(system, {top: 1}, top, 0.2, 1, geometric, step=step) for step in (1, 0.5))
    assert (whole.displacement[0], whole.shear[0]) == (0, 0)
    assert half.shear.max() == pytest.approx(whole.shear.max(), rel=0.01)


def test_a_push_says_why_it_stopped():
    system, top = portal(100, 100, 110)
    assert push(system, {top: 1}, top, 0.09, 5).stop == "max_displacement"
    model, top = column(Strength.hinges(120))
    system = assemble(model)
    assert push(system, {top: 1}, top, 0.5, 1, system.geometric(np.array([500.0])), floor=0.3).stop == "strength_drop"
    model, top = column(softening(0.4), guided=True)
    curve = push(assemble(model), {top: 1}, top, 0.2, 2, floor=0.1)
    assert curve.stop == "strength_drop"
    assert Damage.FAILED in Damage(int(curve.damage[-1, 0]))


def test_no_convergence_is_never_a_collapse():
    system, top = portal(100, 100, 110)
    assert push(system, {top: 1}, top, 0.09, 5, iterations=0).stop == "not_converged"
    model, top = column(softening(0.4), guided=True)
    curve = push(assemble(model), {top: 1}, top, 0.2, 2, iterations=1, floor=0.1)
    assert curve.stop == "not_converged" or curve.displacement[-1] == pytest.approx(0.015 * H, rel=2e-3)


def test_the_storey_above_a_failure_unloads_elastically():
    """The lower storey, in parallel with a spring, loses its shear; the upper one unloads, reloads, and yields."""
    model = Model()
    base, first, roof = node(model, 0, 0, 0, fixed=True), node(model, 0, 0, H), node(model, 0, 0, 2 * H)
    for each in (first, roof):
        model.fix(each, range(1, 6))
    model.supports -= {first, roof}
    bar(model, base, first, EA, EI, strength=replace(softening(0.0), shear_drift=0.004))
    model.spring(slot(first, UX) - slot(base, UX), 1000)
    bar(model, first, roof, EA, EI, strength=Strength.hinges(90))
    curve = push(assemble(model), {roof: 1}, roof, 0.1, 2, floor=0.0)
    k = 12 * EI / H**3
    drop = np.flatnonzero(curve.sudden)[0]
    assert curve.shear[drop - 1] == pytest.approx(40 + 1000 * 0.012, rel=1e-3)
    assert curve.shear[drop] == pytest.approx(curve.displacement[drop] / (1 / 1000 + 1 / k), rel=1e-4)
    assert curve.shear[-1] == pytest.approx(60, rel=1e-4)


@pytest.mark.parametrize("biaxial", [False, True])
def test_the_tangent_is_the_derivative_of_the_forces(biaxial):
    N = axial_grid(0.0, 900.0)
    limits = (
        Limit(FLEXURE, 1.0, 0.0, N * 0.6 * (1 - N / 900)),
        Limit(FLEXURE, 0.0, 1.0, N * 0.5 * (1 - N / 900)),
        Limit(SHEAR, 1.0, 1.0, 90 * np.sqrt(1 + N / 150)),
        Limit(SHEAR, 1.0, N / (N + 600), 0.55 * N),
    )
    if biaxial:
        limits += (
            Limit(FLEXURE, 0.7, 0.0, 0.3 * N, cross_i=0.7, reverse=0.2 * N),
            Limit(FLEXURE, 0.0, -0.7, 0.3 * N, cross_j=0.5 + N / 2000),
            Limit(FLEXURE, 0.0, 0.0, 60.0, cross_i=1.0),
        )
    model, _ = column(Strength(limits, axial=(0.0, 900.0)))
    solver = Solver(pack(assemble(model)))
    start, rng = solver.unloaded(), np.random.default_rng(7)

    def law(v):
        out = solver.unloaded().response
        out.deformations[0], tangents, soft = v, np.zeros((1, 5, 5)), np.zeros(1, np.int64)
        respond(solver.packed.laws, scratch(), start.response.plastic, start.left, np.empty(0), out, tangents, soft)
        return out.forces[0], block_diag(EA / H, solver.packed.laws.stiffness[0]) + tangents[0], soft[0]

    scale, yielded = np.array([900 * H / EA, 4e-3, 4e-3, 2e-3, 2e-3]), 0
    for _ in range(300):
        v = scale * rng.uniform([-0.1, -1, -1, -1, -1], [1.1, 1, 1, 1, 1])
        _, tangent, soft = law(v)
        slopes = [(law(v + dv)[0] - law(v - dv)[0]) / 2e-7 for dv in np.diag(1e-7 * scale)]
        assert pytest.approx(tangent * scale, abs=1e-3) == np.array(slopes).T
        yielded += soft
    assert 100 < yielded < 300


def test_a_yielded_member_unloads_along_its_elastic_slope():
    model, top = column(Strength.hinges(120))
    solver = Solver(pack(assemble(model)))
    state = solver.under_gravity()
    pattern = solver.packed.T[[6 * top + UX]].toarray()[0]
    state = solver.settle(state, state.u + 0.05 * pattern, pattern)
    assert state.factor == pytest.approx(120 / H, rel=1e-4)
    state = solver.settle(state, state.u - 0.004 * pattern, pattern)
    assert state.factor == pytest.approx(120 / H - 0.004 * 3 * EI / H**3, rel=1e-4)


def test_a_fibre_cracks_once_and_takes_no_tension_again():
    model = Model()
    base, end = node(model, 0, 0, 0, fixed=True), node(model, 1, 0, 0)
    model.constrain(model.motions[end][UZ])
    bar(model, base, end, 1e4, 0.0, strength=Strength((), axial=(-20.0, 100.0), cracks=True))
    model.spring(slot(end, UX) - slot(base, UX), 1000)
    curve = push(assemble(model), {end: 1}, end, 0.01, 3, floor=0.0)
    (drop,) = np.flatnonzero(curve.sudden)
    assert curve.shear[drop - 1 : drop + 1] == pytest.approx([22, 2], rel=3e-3)
    assert curve.shear[-1] == pytest.approx(10, rel=1e-4)


def test_a_spring_yields():
    model, top = column(Strength.hinges(120))
    model.spring(slot(top, UX) - slot(0, UX), 5000, strength=25)
    curve = push(assemble(model), {top: 1}, top, 0.05, 2)
    assert curve.shear[1] / curve.displacement[1] == pytest.approx(5000 + 3 * EI / H**3)
    assert curve.shear[-1] == pytest.approx(25 + 120 / H, rel=1e-4)


def test_a_loaded_beam_hinges_first_where_sway_adds_to_its_hogging():
    """Stiff columns turn the ends of a beam under 20 kN/m, whose fixed-end moments are w L²/12 = 60 kN m."""
    model = Model()
    heads = [node(model, x, 0, H, plane=True) for x in (0, 6)]
    for head in heads:
        bar(model, node(model, model.xyz[head][0], 0, 0, fixed=True), head, EA, 1e9, released=(True, False))
        model.load(slot(head, UZ), -60)
    model.spring(slot(heads[0], UX) - slot(2, UX), 1e-3)
    limits = (Limit(FLEXURE, 1.0, 0.0, 100.0, reverse=40.0), Limit(FLEXURE, 0.0, -1.0, 100.0, reverse=40.0))
    beam = bar(model, *heads, 1e11, EI, strength=Strength(limits))
    model.bend(beam, -20 * 6**3 / (24 * EI), 20 * 6**3 / (24 * EI))
    system = assemble(model)
    assert static(system).forces[beam, 1:3] == pytest.approx([60, -60], rel=1e-3)
    curve = push(system, {heads[0]: 1}, heads[0], 0.1, 0.5)
    assert curve.forces[-1, 0, 1:3] == pytest.approx([-40, -100], rel=1e-3)
    assert curve.shear[-1] == pytest.approx(140 / H, rel=1e-3)
    assert curve.shear[(curve.damage[:, 0] > 0).argmax()] == pytest.approx(2 * 40 / H, abs=1.0)
