"""Pushover under displacement control.

The displacement that is controlled is the one through which the pushing forces work. It grows whichever part of the
structure gives way, whereas the displacement of any one point may stall or turn back.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from concio.fem.kernels import push as kernel
from concio.fem.kernels.push import ERROR, LOCKED, ROWS, Course, Rows
from concio.fem.kernels.states import NOW, slots_for
from concio.fem.linear import reactions
from concio.fem.native import compiled
from concio.fem.nonlinear import Solver, State
from concio.fem.strength import Array

Stop = Literal["strength_drop", "max_displacement", "not_converged"]
_STOPS: dict[int, Stop] = {
    kernel.STRENGTH_DROP: "strength_drop",
    kernel.MAX_DISPLACEMENT: "max_displacement",
    kernel.NOT_CONVERGED: "not_converged",
}
_FIRST_ROWS = 256
"""Rows to spare take no memory until they are written."""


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


def _doubled(table: Any) -> Any:
    """With room for as many rows again, which take no memory until they are written."""
    longer = np.empty((2 * len(table), *table.shape[1:]), table.dtype)
    longer[: len(table)] = table
    return longer


class Run:
    """A pushover in three parts, of which the long one, `go`, seldom needs the interpreter.

    Any solver of the same structure may do any part.
    """

    def __init__(self, solver: Solver, gravity: State, push: Push) -> None:
        packed, self.push, self.forces, self.locked = solver.packed, push, push.forces, np.zeros_like(push.forces)
        self.packed, self.why = packed, kernel.FULL
        pattern, control = packed.T.T @ push.forces, packed.T.T @ push.control
        heading, (bearing, guess) = solver.elastic_response(pattern), np.empty((2, pattern.size))
        least = push.first_shear * float(pattern @ heading)
        self.course = Course(
            pattern, control, gravity.u, heading, bearing, guess, np.zeros(6), least, push.first_shear,
            push.max_displacement, push.floor, push.step, push.adapt is not None,
        )  # fmt: skip
        self.rows, self.last = self._rows(_FIRST_ROWS), slots_for(pattern.size, gravity.damage.size, 1)
        gravity.put(self.last)

    def _rows(self, count: int) -> Rows:
        unknowns, elements = self.course.start.size, self.packed.rows.shape
        return Rows(
            np.empty(count), np.empty(count, bool), np.empty((count, unknowns)),
            np.empty((count, elements[0]), np.uint8), np.empty((count, *elements), np.float32),
        )  # fmt: skip

    def go(self, solver: Solver) -> None:
        """Push until the strength falls, the displacement limit is met, or no equilibrium is found."""
        go = compiled(kernel.go, solver.machine, self.course)
        while (why := go(self.rows, self.last)) not in _STOPS:
            if why == kernel.ADAPT:
                self._adapt(solver)
            else:
                self.rows = Rows._make(map(_doubled, self.rows))
        self.why = why

    def _adapt(self, solver: Solver) -> None:
        assert self.push.adapt
        course, last, factor = self.course, self.last, float(self.last.factor[NOW])
        self.locked += factor * self.forces
        course.so_far[LOCKED] += factor
        last.load[NOW], last.factor[NOW] = last.load[NOW] + factor * course.pattern, 0.0
        self.forces = self.push.adapt(solver.secant(State.taken(last)))
        course.pattern[:] = self.packed.T.T @ self.forces

    def curve(self) -> Curve:
        packed, state, so_far = self.packed, State.taken(self.last), self.course.so_far
        rows = Rows._make(table[: int(so_far[ROWS])] for table in self.rows)
        load = packed.system.load + self.locked + state.factor * self.forces
        forces = packed.forces(state.u, state.response.forces)
        held = reactions(packed.system, packed.T @ state.u, forces, load, packed.geometric)
        return Curve(
            displacement=rows.unknowns @ self.course.control,
            **rows._asdict(),
            stop=_STOPS[self.why],
            error=float(so_far[ERROR]),
            reaction=-float(held[:, :2].sum(axis=0) @ self.push.direction),
        )


def pushover(solver: Solver, gravity: State, push: Push) -> Curve:
    """The whole of a `Run` from `gravity`."""
    run = Run(solver, gravity, push)
    run.go(solver)
    return run.curve()
