"""The steps of a pushover, one after another with no return to Python."""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from concio.fem.kernels.jit import Flags, Matrix, Vector, entry, kernel
from concio.fem.kernels.law import WIDTH
from concio.fem.kernels.lu import copy, dot
from concio.fem.kernels.moves import DRIFT_BAND, Machine, mark, release, settle
from concio.fem.kernels.states import FOUND, NOW, TRIED, States, copy_state

GROWTH = 0.025
"""Far along a curve, a step is this share of the way so far."""
MOST_STEPS = 20_000
FULL, ADAPT, STRENGTH_DROP, MAX_DISPLACEMENT, NOT_CONVERGED = range(5)
"""Why `go` returns. After the first two it can go on."""
ROWS, TRAVELLED, LOCKED, PEAK, ERROR, FAILING = range(6)
"""Places in `Course.so_far`. `LOCKED` is the base shear under earlier patterns."""


class Course(NamedTuple):
    """Vectors over the unknowns, and the options of `Push`. `least` is the shortest ordinary step."""

    pattern: Vector
    control: Vector
    start: Vector
    heading: Vector
    bearing: Vector
    guess: Vector
    so_far: Vector
    least: float
    first_shear: float
    max_displacement: float
    floor: float
    step: float
    adapts: int


class Rows(NamedTuple):
    """Those of `Curve`."""

    shear: Vector
    sudden: Flags
    unknowns: Matrix
    damage: Annotated[NDArray[np.uint8], "uint8", 2]
    forces: Annotated[NDArray[np.float32], "float32", 3]


@kernel
def _record(s: States, course: Course, rows: Rows, sudden: bool) -> None:
    so_far = course.so_far
    row = int(so_far[ROWS])
    rows.shear[row], rows.sudden[row] = so_far[LOCKED] + s.factor[NOW], sudden
    for i in range(course.start.size):
        rows.unknowns[row, i] = s.u[NOW, i] - course.start[i]
    for e in range(rows.damage.shape[1]):
        rows.damage[row, e] = s.damage[NOW, e]
        for c in range(WIDTH):
            rows.forces[row, e, c] = s.forces[NOW, e, c]
    so_far[PEAK] = max(so_far[PEAK], rows.shear[row]) if row else rows.shear[row]
    so_far[ROWS], so_far[ERROR] = row + 1, max(so_far[ERROR], s.error[NOW])


@kernel
def _try(m: Machine, course: Course, heading: Vector, step: float, to: int) -> bool:
    for i in range(heading.size):
        course.guess[i] = m.states.u[NOW, i] + step * heading[i]
    return settle(m, NOW, to, course.guess, course.pattern, course.first_shear)


@kernel
def _advance(m: Machine, course: Course, step: float) -> int:
    """One step, cut short where a member that bears load reaches its drift limit, or where Newton's method fails.

    Returns the slot of the new state, or `NOW` where none was found.
    """
    s, shortest, found = m.states, step / 200, NOW
    copy(course.bearing, course.heading)
    for _ in range(12):
        slot = FOUND if found == TRIED else TRIED
        if not _try(m, course, course.bearing, step, slot):
            if found != NOW or step <= shortest:
                break
            step /= 4
            continue
        found, share, nearest = slot, np.inf, np.inf
        for e in range(s.near.shape[1]):
            before, after = abs(s.near[NOW, e]), s.near[found, e]
            if m.endurance.bears_load[e] and after > 1 + DRIFT_BAND:
                # A member already past the limit of a mechanism that it has just entered is found by halving.
                share = min(share, (1 - before) / max(after - before, 1e-12) if before < 1 else 0.5)
                nearest = min(nearest, before)
        if share == np.inf or step <= shortest:
            break
        for i in range(course.bearing.size):
            course.bearing[i] = (s.u[found, i] - s.u[NOW, i]) / step
        step = max(step * share, shortest)
        if nearest >= 1 and step < 20 * shortest:
            break
    return found


@kernel
def _step(m: Machine, course: Course, reached: float) -> bool:
    s, heading, so_far = m.states, course.heading, course.so_far
    work = dot(course.pattern, heading)
    for i in range(heading.size):
        heading[i] /= work
    rate = max(dot(course.control, heading), 0.1)
    step = course.step * min(max(course.least, GROWTH * so_far[TRAVELLED]), course.max_displacement / 50 / rate)
    found = _advance(m, course, min(step, 1.000001 * (course.max_displacement - reached) / rate))
    # Just past a snap there may be no equilibrium nearby, and one farther on.
    for leap in (2, 4):
        if found == NOW and _try(m, course, heading, leap * step, FOUND):
            found = FOUND
    if found == NOW or so_far[ROWS] > MOST_STEPS:
        return False
    for i in range(heading.size):
        heading[i] = s.u[found, i] - s.u[NOW, i]
    so_far[TRAVELLED] += dot(course.pattern, heading)
    copy_state(s, NOW, s, found)
    return True


@entry
def go(m: Machine, course: Course, rows: Rows, own: States) -> int:
    """Push on from the state in the first slot of `own`, and leave the last one there. Returns why it stopped."""
    s, so_far = m.states, course.so_far
    copy_state(s, NOW, own, NOW)
    if not so_far[ROWS]:
        m.factors.spent[0] = -1
        _record(s, course, rows, False)
    why = FULL
    while why == FULL and so_far[ROWS] < rows.shear.size:
        row, failing = int(so_far[ROWS]), so_far[FAILING] > 0
        if failing:
            moved = release(m, NOW, course.pattern, course.floor * so_far[PEAK] - so_far[LOCKED])
        else:
            moved = _step(m, course, dot(course.control, rows.unknowns[row - 1]))
        if not moved:
            why = NOT_CONVERGED
            break
        so_far[FAILING] = mark(m.endurance, s, NOW)
        _record(s, course, rows, failing)
        if rows.shear[row] < course.floor * so_far[PEAK]:
            why = STRENGTH_DROP
        elif so_far[FAILING]:
            continue
        elif dot(course.control, rows.unknowns[row]) >= course.max_displacement * (1 - 1e-6):
            why = MAX_DISPLACEMENT
        elif course.adapts and _damaged(s):
            why = ADAPT
    copy_state(own, NOW, s, NOW)
    return why


@kernel
def _damaged(s: States) -> bool:
    bits = 0
    for e in range(s.damage.shape[1]):
        bits |= s.damage[NOW, e]
    return bits > 0
