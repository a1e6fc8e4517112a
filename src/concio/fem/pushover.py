"""Pushover under displacement control.

The displacement that is controlled is the one through which the pushing forces work. It grows whichever part of the
structure gives way, whereas the displacement of any one point may stall or turn back.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from concio.fem.linear import reactions
from concio.fem.nonlinear import DRIFT_BAND, Solver, State
from concio.fem.strength import Array

Stop = Literal["strength_drop", "max_displacement", "not_converged"]
_GROWTH = 0.025
"""Far along a curve, a step is this share of the way so far."""
_MOST_STEPS = 20_000


@dataclass(frozen=True)
class Push:
    """What to push with, and how far. Vectors are over the nodes' slots."""

    forces: Array
    """The pattern, scaled to a base shear of 1 along `direction`."""
    direction: tuple[float, float]
    control: Array
    """Weights that give the curve's displacement."""
    first_shear: float
    """The base shear of a step while the structure is elastic, kN."""
    max_displacement: float
    floor: float = 0.8
    """The push ends once the base shear is below this share of its peak."""
    step: float = 1.0
    """A factor on every step."""
    adapt: Callable[[sparse.csr_array], Array] | None = None
    """New `forces` from the elements' secant stiffnesses. They apply to the further load, not to that already on."""


@dataclass(frozen=True)
class Curve:
    """One row for each state of equilibrium, the first being that under gravity. A sudden loss gives two rows."""

    displacement: Array
    shear: Array
    sudden: NDArray[np.bool_]
    """The rows that follow a loss of strength, with no push in between."""
    damage: NDArray[np.uint8]
    """The `Damage` of each element that may yield."""
    unknowns: Array
    """Since gravity."""
    forces: NDArray[np.float32]
    """Those of the elements that may yield: see `Packed.forces`."""
    stop: Stop
    error: float
    """The largest force out of balance at any unknown, kN."""
    reaction: float
    """At the last row, the supports' resistance to the push; it must equal the base shear."""


class _Rows:
    """A curve as it grows. Its tables have rows to spare, which take no memory until they are written."""

    def __init__(self, gravity: State) -> None:
        self.start, self.shears, self.sudden, self.error = gravity.u, list[float](), list[bool](), 0.0
        kinds = (gravity.u, np.float64), (gravity.damage, np.uint8), (gravity.response.forces, np.float32)
        self.tables: list[NDArray[Any]] = [np.empty((192, *like.shape), dtype) for like, dtype in kinds]

    def add(self, state: State, shear: float, sudden: bool) -> None:
        row = len(self.shears)
        if row == len(self.tables[0]):
            old, self.tables = (
                self.tables,
                [np.empty_like(each, shape=(2 * row, *each.shape[1:])) for each in self.tables],
            )
            for table, filled in zip(self.tables, old, strict=True):
                table[:row] = filled
        unknowns, damage, forces = self.tables
        unknowns[row], damage[row], forces[row] = state.u - self.start, state.damage, state.response.forces
        self.shears.append(shear)
        self.sudden.append(sudden)
        self.error = max(self.error, state.error)


def pushover(solver: Solver, gravity: State, push: Push) -> Curve:
    """Push from `gravity` until the strength falls, the displacement limit is met, or no equilibrium is found."""
    packed = solver.packed
    forces, control = push.forces, packed.T.T @ push.control
    pattern = packed.T.T @ forces
    heading = solver.elastic_response(pattern)
    least = push.first_shear * float(pattern @ heading)
    state, travelled, locked_shear, locked_forces = gravity, 0.0, 0.0, np.zeros_like(forces)
    rows, reached = _Rows(gravity), 0.0
    shears = rows.shears

    def record(new: State, lost: bool = False) -> None:
        rows.add(new, locked_shear + new.factor, lost)

    record(state)
    stop: Stop | None = None
    while stop is None:
        heading = heading / (pattern @ heading)
        room = push.max_displacement - reached
        rate = max(float(control @ heading), 0.1)
        step = push.step * min(max(least, _GROWTH * travelled), push.max_displacement / 50 / rate)
        moved = _advance(solver, state, heading, min(step, 1.000001 * room / rate), pattern, push.first_shear)
        # Just past a snap there may be no equilibrium nearby, and one farther on.
        for leap in (2, 4):
            moved = moved or solver.settle(state, state.u + leap * step * heading, pattern, push.first_shear)
        if moved is None or len(shears) > _MOST_STEPS:
            stop = "not_converged"
            break
        heading = moved.u - state.u
        travelled += float(pattern @ heading)
        failing = solver.spent(moved)
        record(state := failing or moved)
        while failing and shears[-1] >= push.floor * max(shears):
            if not (moved := solver.release(failing, pattern, push.floor * max(shears) - locked_shear)):
                stop = "not_converged"
                break
            failing = solver.spent(moved)
            record(state := failing or moved, lost=True)
        if stop:
            break
        reached = float(control @ rows.tables[0][len(shears) - 1])
        if shears[-1] < push.floor * max(shears):
            stop = "strength_drop"
        elif reached >= push.max_displacement * (1 - 1e-6):
            stop = "max_displacement"
        elif push.adapt and state.damage.any():
            locked_shear, locked_forces = shears[-1], locked_forces + state.factor * forces
            state = replace(state, load=state.load + state.factor * pattern, factor=0.0)
            forces = push.adapt(solver.secant(state))
            pattern = packed.T.T @ forces

    load = packed.system.load + locked_forces + state.factor * forces
    held = reactions(packed.system, packed.T @ state.u, solver.forces(state), load, packed.geometric)
    unknowns, damage, yielding = (table[: len(shears)] for table in rows.tables)
    return Curve(
        displacement=unknowns @ control,
        shear=np.array(shears),
        sudden=np.array(rows.sudden),
        damage=damage,
        forces=yielding,
        unknowns=unknowns,
        stop=stop,
        error=rows.error,
        reaction=-float(held[:, :2].sum(axis=0) @ push.direction),
    )


def _advance(solver: Solver, state: State, heading: Array, step: float, pattern: Array, scale: float) -> State | None:
    """One step, cut short where a member that bears load reaches its drift limit, or where Newton's method fails."""
    shortest, found = step / 200, None
    for _ in range(12):
        moved = solver.settle(state, state.u + step * heading, pattern, scale)
        if moved is None:
            if found or step <= shortest:
                break
            step /= 4
            continue
        found = moved
        after = moved.near
        if step <= shortest or not moved.nearest > 1 + DRIFT_BAND:
            break
        if not (past := solver.bears_load & (after > 1 + DRIFT_BAND)).any():
            break
        before = np.abs(state.near[past])
        # A member already past the limit of a mechanism that it has just entered is found by halving.
        shares = np.where(before < 1, (1 - before) / np.maximum(after[past] - before, 1e-12), 0.5)
        heading = (moved.u - state.u) / step
        step = max(step * float(shares.min()), shortest)
        if before.min() >= 1 and step < 20 * shortest:
            break
    return found
