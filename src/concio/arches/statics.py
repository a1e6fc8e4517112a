"""Blocks and joints under vertical loads: whether they stand, how much they carry, and what tension that takes."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from concio.arches.blocks import Blocks, blocks_of
from concio.arches.chain import Array, Chain
from concio.fem.factors import Unstable
from concio.fem.linear import static
from concio.fem.nonlinear import Solver, State
from concio.fem.packing import pack
from concio.project.schema.arches import Joints

SAG = 0.005
RUNAWAY = 2000.0
"""An arch has fallen when it has moved by `SAG` of its span, or by `RUNAWAY` times its elastic displacement."""
MOST_FT = 5000.0
"""kN/m2: no mortar has more."""


class NotConverged(Exception):
    """No equilibrium was found, which does not prove that there is none."""


class JointSolver(Solver):
    """A fibre keeps its tensile strength until its crack has the joints' `crack_width`."""

    def __init__(self, blocks: Blocks, geometric: sparse.csr_array | None = None) -> None:
        packed = pack(blocks.system, geometric)
        packed.endurance.ductility[:] = blocks.ductility[packed.members]
        super().__init__(packed)
        self.blocks, self.sag = blocks, SAG * float(np.ptp(blocks.chain.centre[:, 0]))

    def member_forces(self, state: State) -> Array:
        return self.blocks.system.member_forces(self.forces(state))

    def largest(self, u: Array) -> float:
        return float(np.abs((self.packed.T @ u).reshape(-1, 6)[:, :3]).max())

    def carry(self, load: Array, near: Array | None = None) -> State | None:
        """The state under `load` on the nodes; None where the arch falls. The search starts at the motions `near`."""
        state, target = self.unloaded(), self.packed.T.T @ load
        none, elastic = np.zeros_like(state.u), self.elastic_response(target)
        start = elastic if near is None else self.packed.T.T @ near
        farthest = min(self.sag, RUNAWAY * self.largest(elastic))
        done, stride = 0.0, 0.5 if near is None else 1.0
        while done < 1:
            share = min(1.0, done + stride)
            moved = self.settle(replace(state, load=share * target), state.u + (share - done) * start, none)
            while moved and self.largest(moved.u) <= farthest and (failing := self.spent(moved)):
                moved = self.release(failing, none)
            if moved is None:
                if (stride := stride / 4) < 0.1:
                    raise NotConverged
                continue
            if self.largest(moved.u) > farthest:
                return None
            state, done = moved, share
        return state

    def carries(self, load: Array) -> State | None:
        """The same, where an equilibrium that was not found counts as none."""
        try:
            return self.carry(load)
        except NotConverged:
            return None


def under_gravity(blocks: Blocks, p_delta: bool) -> tuple[JointSolver, State] | None:
    """Under the vertical loads of the seismic combination; None where the arch falls or buckles."""
    solver, system = JointSolver(blocks), blocks.system
    state = solver.carry(system.load)
    if state and p_delta:
        geometric = system.geometric(solver.member_forces(state)[:, 0])
        try:
            static(system, geometric=geometric)
        except Unstable:
            return None
        first_order, solver = solver.packed.T @ state.u, JointSolver(blocks, geometric)
        state = solver.carry(system.load, first_order)
    return (solver, state) if state else None


def _bisect(low: float, high: float, precision: float, is_high: Callable[[float], bool]) -> tuple[float, float]:
    while high - low > precision:
        middle = (low + high) / 2
        low, high = (low, middle) if is_high(middle) else (middle, high)
    return low, high


def least_multiplier(blocks: Blocks, cases: Sequence[Array], most: float) -> tuple[float, int]:
    """The largest factor, up to `most`, that every case of weights can take, and the case that sets it."""
    solver, least, worst = JointSolver(blocks), most, 0
    for index, weights in enumerate(cases):
        load = blocks.load(weights)

        def falls(factor: float, load: Array = load) -> bool:
            return solver.carries(factor * load) is None

        if least > 0 and falls(least):
            least, worst = _bisect(0.0, least, most / 64, falls)[0], index
    return least, worst


def stands(chain: Chain, joints: Joints, ft: float, p_delta: bool) -> bool:
    """An equilibrium that was not found counts as none."""
    try:
        return under_gravity(blocks_of(chain, joints, ft), p_delta) is not None
    except NotConverged:
        return False


def least_tension(chain: Chain, joints: Joints, guess: float, p_delta: bool) -> float | None:
    """Back-analysis: the least ft, kN/m2, under which the arch stands. None where none is enough."""

    def holds(ft: float) -> bool:
        return stands(chain, joints, ft, p_delta)

    low, high = 0.0, guess
    while not holds(high):
        low, high = high, 2 * high
        if high > MOST_FT:
            return None
    return _bisect(low, high, 0.01 * high, holds)[1]
