"""The moves from one state of equilibrium to the next. One that fails leaves its start as it was."""

from typing import NamedTuple

from concio.fem.kernels.jit import Vector, entry, kernel
from concio.fem.kernels.law import AXIAL, LEAST, MOST, TENSION, Laws
from concio.fem.kernels.lu import Pattern, copy
from concio.fem.kernels.newton import Mesh, Room, balance
from concio.fem.kernels.reuse import Factors
from concio.fem.kernels.states import AFTER, BEFORE, HELD, LAST, States, copy_rows, copy_state, response_in
from concio.fem.kernels.wear import CRACKED_BIT, FAILED_BIT, RESIDUAL_BIT, SHEAR_BIT, Endurance, wear
from concio.fem.strength import FLEXURE, SHEAR

TOLERANCE = 1e-9
"""The force that may be out of balance at an unknown, over the sum of the loads."""
DRIFT_BAND = 0.002
"""A member fails when its chord rotation is within this share of its limit."""


class Machine(NamedTuple):
    """A structure, and all the room that its moves need. `weight` is the sum of its loads."""

    mesh: Mesh
    pattern: Pattern
    laws: Laws
    endurance: Endurance
    factors: Factors
    room: Room
    states: States
    axial: Vector
    weight: float
    iterations: int


@kernel
def _iterate(
    m: Machine, start: int, to: int, guess: Vector, frozen: Vector, push: Vector, limits: tuple[float, int]
) -> bool:
    """`limits` are the tolerance and the most iterations."""
    s, (tolerance, iterations) = m.states, limits
    out = response_in(s, to)
    copy(s.u[to], guess)
    s.factor[to], s.error[to] = balance(
        m.mesh, m.pattern, m.laws, m.factors, m.room, s.plastic[start], s.left[start], frozen, s.load[start], push,
        s.u[to], out, tolerance, iterations,
    )  # fmt: skip
    if not s.error[to] <= tolerance:
        return False
    copy(s.load[to], s.load[start])
    copy_rows(s.left[to], s.left[start])
    wear(m.laws.constants, m.endurance, out, s.damage[start], s.damage[to], s.near[to])
    return True


@kernel
def _follow(m: Machine, slot: int, share: float) -> None:
    """Move `m.axial` by a share of the way to the axial forces that the strengths follow in a state."""
    s, constants = m.states, m.laws.constants
    for e in range(m.axial.size):
        trial = constants[e, AXIAL] * (s.deformations[slot, e, 0] - s.plastic[slot, e, 0])
        axial = min(max(trial, constants[e, LEAST]), constants[e, MOST])
        m.axial[e] = axial if share == 1 else m.axial[e] + share * (axial - m.axial[e])


@entry
def settle(m: Machine, start: int, to: int, guess: Vector, push: Vector, scale: float) -> bool:
    """Equilibrium under the loads and strengths of `start`, where `push` does the same work as through `guess`.

    `scale` is the size of the pushing forces, for a structure with no weight to measure the error by.
    """
    s, free = m.states, m.axial[:0]
    tolerance = TOLERANCE * max(m.weight, abs(s.factor[start]), scale)
    if _iterate(m, start, to, guess, free, push, (tolerance, m.iterations)):
        return True
    if m.iterations < 10:
        return False
    # Strengths that follow the axial force can make Newton's method cycle, or leave no equilibrium nearby. With
    # those forces held the problem is convex. So solve that, move them part of the way, and try the true problem
    # again from there. Where that is not enough the structure snaps, and keeps what it yields on the way.
    _follow(m, start, 1.0)
    copy(s.u[HELD], guess)
    for sweep in range(80):
        if not _iterate(m, start, HELD, s.u[HELD], m.axial, push, (tolerance, 5 * m.iterations)):
            break
        _follow(m, HELD, 0.5)
        if sweep > 3:
            start = LAST
            copy_state(s, LAST, s, HELD)
        if sweep % 3 == 0 and _iterate(m, start, to, s.u[HELD], free, push, (tolerance, m.iterations // 4)):
            return True
    return False


@entry
def mark(endurance: Endurance, states: States, slot: int) -> bool:
    """Mark the elements that are due to lose strength; False where there are none."""
    damage, found = states.damage[slot], False
    for e in range(damage.size):
        if states.near[slot, e] >= 1 - DRIFT_BAND:
            lingers = endurance.residual[e] > 0 and damage[e] & (SHEAR_BIT | RESIDUAL_BIT) == SHEAR_BIT
            cracks = endurance.cracks[e] and not damage[e] & CRACKED_BIT
            damage[e] |= CRACKED_BIT if cracks else RESIDUAL_BIT if lingers else FAILED_BIT
            found = True
    return found


@kernel
def _lose(m: Machine, slot: int, share: float, push: Vector) -> bool:
    """Go on from `BEFORE`, with a share of the loss that is marked in `slot`."""
    s, limits = m.states, m.endurance
    start, left = s.left[slot], s.left[BEFORE]
    for e in range(left.shape[0]):
        damage = s.damage[slot, e]
        shear = 0.0 if damage & FAILED_BIT else limits.residual[e] if damage & RESIDUAL_BIT else 1.0
        flexure = 0.0 if damage & FAILED_BIT and not limits.bears_load[e] else 1.0
        for mode, final in ((SHEAR, shear), (FLEXURE, flexure), (TENSION, 0.0 if damage & CRACKED_BIT else 1.0)):
            left[e, mode] = start[e, mode] + share * (final - start[e, mode])
    moved = settle(m, BEFORE, AFTER, s.u[BEFORE], push, 0.0)
    if moved:
        copy_state(s, BEFORE, s, AFTER)
    return moved


@entry
def release(m: Machine, slot: int, push: Vector, floor: float) -> bool:
    """Take from the marked elements the strength that they lose, and find equilibrium with no further push.

    Where the whole loss leaves no equilibrium, the part of it that brings the push below `floor` will do.
    """
    copy_state(m.states, BEFORE, m.states, slot)
    done, stride = 0.0, 1.0
    while done < 1 and not (done and m.states.factor[BEFORE] < floor):
        share = min(1.0, done + stride)
        if _lose(m, slot, share, push):
            done = share
            continue
        stride /= 4
        if stride < 0.003:
            # The structure snaps: there is no equilibrium nearby, but there may be one with more of the loss.
            for eighth in range(8 if done < 0.99 else 0):
                share = 1 - eighth * (1 - done) / 8
                if _lose(m, slot, share, push):
                    break
            else:
                return False
            done, stride = share, 1.0
    copy_state(m.states, slot, m.states, BEFORE)
    return True
