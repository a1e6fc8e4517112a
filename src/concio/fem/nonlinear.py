"""States of equilibrium of a yielding structure, and the moves from one to the next.

A state is never changed: a move gives a new one, or None, so a step can be tried again safely.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntFlag
from typing import Any

import numpy as np
from scipy import sparse

from concio.fem.kernels import law
from concio.fem.kernels.jit import Indices
from concio.fem.kernels.law import Response
from concio.fem.kernels.lu import substitute
from concio.fem.kernels.newton import room_for, step
from concio.fem.kernels.reuse import no_factors
from concio.fem.kernels.wear import CRACKED_BIT, FAILED_BIT, RESIDUAL_BIT, SHEAR_BIT
from concio.fem.native import compiled
from concio.fem.packing import Packed
from concio.fem.strength import FLEXURE, SHEAR, Array

TOLERANCE = 1e-9
"""The force that may be out of balance at an unknown, over the sum of the loads."""
DRIFT_BAND = 0.002
"""A member fails when its chord rotation is within this share of its limit."""
_FOLLOW = np.empty(0)


class Damage(IntFlag):
    """What has happened to an element. SHEAR_YIELD marks a yielded one whose mechanism is shear."""

    FLEXURE_YIELD = law.YIELD_BIT
    SHEAR_YIELD = SHEAR_BIT
    OPEN = law.OPEN_BIT
    CRUSHED = law.CRUSHED_BIT
    RESIDUAL = RESIDUAL_BIT
    FAILED = FAILED_BIT
    CRACKED = CRACKED_BIT


@dataclass(frozen=True)
class State:
    """The free unknowns `u` balance `load` + `factor` x the pushing forces, to within `error`."""

    u: Array
    load: Array
    factor: float
    response: Response
    left: Array
    damage: Indices
    near: Array
    """How near each element is to its next loss of strength: see `wear`."""
    error: float = 0.0

    @property
    def nearest(self) -> float:
        return float(np.fmax.reduce(self.near, initial=0.0))


class Solver:
    """Moves one structure from state to state. It keeps only its last factors and a count of its iterations."""

    def __init__(self, packed: Packed, iterations: int = 40) -> None:
        self.packed, self.limit, self.iterations = packed, iterations, 0
        strengths = packed.strengths
        self.factors = no_factors(packed.pattern, packed.mesh.elastic.size, len(strengths))
        room = room_for(packed.T.shape[1], len(strengths))
        self._step = compiled(step, packed.mesh, packed.pattern, packed.laws, packed.endurance, self.factors, room)
        self._outcome = room.outcome
        self.weight = float(np.abs(packed.system.load).sum())
        self.bears_load, self.residual = packed.bears_load, packed.residual

    def unloaded(self) -> State:
        """At rest, with the deformations that the permanent load gives the elements free of force."""
        packed = self.packed
        n, response = packed.T.shape[1], _response(len(packed.strengths), np.zeros)
        response.plastic[:, : law.WIDTH] = np.append(packed.system.strains, 0.0)[packed.rows]
        return State(
            np.zeros(n), np.zeros(n), 0.0, response, np.ones((len(packed.rows), 3)), response.flags, response.drifts
        )

    def elastic_response(self, forces: Array) -> Array:
        """The free unknowns of the undamaged structure under `forces` on them."""
        u = forces.copy()
        compiled(substitute)(self.packed.pattern, self.packed.elastic_factors, u, self.factors.spare)
        return u

    def settle(self, state: State, guess: Array, push: Array, scale: float = 0.0) -> State | None:
        """Equilibrium under the loads and strengths of `state`, where `push` does the same work as through `guess`.

        `scale` is the size of the pushing forces, for a structure with no weight to measure the error by.
        """
        tolerance, count = TOLERANCE * max(self.weight, abs(state.factor), scale), len(state.damage)

        def iterate(last: State, u: Array, frozen: Array, iterations: int) -> State | None:
            u, out, damage, near = found = u.copy(), _response(count), np.empty(count, np.int64), np.empty(count)
            given = last.response.plastic, last.left, last.damage, frozen, last.load, push, tolerance, iterations
            self._step(*given, *found)
            factor, error, made = self._outcome.tolist()
            self.iterations += int(made)
            return State(u, last.load, factor, out, last.left, damage, near, error) if error <= tolerance else None

        settled = iterate(state, guess, _FOLLOW, self.limit)
        if settled or self.limit < 10:
            return settled
        # Strengths that follow the axial force can make Newton's method cycle, or leave no equilibrium nearby. With
        # those forces held the problem is convex. So solve that, move them part of the way, and try the true problem
        # again from there. Where that is not enough the structure snaps, and keeps what it yields on the way.
        u, axial = guess, self.axial(state.response)
        for sweep in range(80):
            if not (held := iterate(state, u, axial, 5 * self.limit)):
                break
            u, axial = held.u, axial + 0.5 * (self.axial(held.response) - axial)
            state = held if sweep > 3 else state
            if sweep % 3 == 0 and (settled := iterate(state, u, _FOLLOW, self.limit // 4)):
                break
        return settled

    def axial(self, response: Response) -> Array:
        """The axial force that each element's strength follows."""
        constants = self.packed.laws.constants
        trial = constants[:, law.AXIAL] * (response.deformations[:, 0] - response.plastic[:, 0])
        return np.clip(trial, constants[:, law.LEAST], constants[:, law.MOST])

    def spent(self, state: State) -> State | None:
        """`state` with the elements that are due to lose strength marked so, or None where there are none."""
        if state.nearest < 1 - DRIFT_BAND:
            return None
        due = state.near >= 1 - DRIFT_BAND
        lingers = (self.residual > 0) & (state.damage & (SHEAR_BIT | RESIDUAL_BIT) == SHEAR_BIT)
        cracks = self.packed.endurance.cracks & (state.damage & CRACKED_BIT == 0)
        marks = np.where(cracks, CRACKED_BIT, np.where(lingers, RESIDUAL_BIT, FAILED_BIT))
        return replace(state, damage=state.damage | due * marks)

    def release(self, state: State, push: Array, floor: float = -np.inf) -> State | None:
        """Take from the marked elements the strength that they lose, and find equilibrium with no further push.

        Where the whole loss leaves no equilibrium, the part of it that brings the push below `floor` will do.
        """
        failed = state.damage & FAILED_BIT > 0
        final = np.ones_like(state.left)
        final[:, SHEAR] = np.where(failed, 0.0, np.where(state.damage & RESIDUAL_BIT, self.residual, 1.0))
        final[:, FLEXURE] = np.where(failed & ~self.bears_load, 0.0, 1.0)
        final[:, law.TENSION] = state.damage & CRACKED_BIT == 0
        start, done, stride = state.left, 0.0, 1.0
        while done < 1 and not (done and state.factor < floor):
            share = min(1.0, done + stride)
            if moved := self.settle(replace(state, left=start + share * (final - start)), state.u, push):
                state, done = moved, share
            elif (stride := stride / 4) < 0.003:
                # The structure snaps: there is no equilibrium nearby, but there may be one with more of the loss.
                for share in np.linspace(1.0, done, 8, endpoint=False).tolist() if done < 0.99 else ():
                    if moved := self.settle(replace(state, left=start + share * (final - start)), state.u, push):
                        break
                if not moved:
                    return None
                state, done, stride = moved, share, 1.0
        return state

    def under_gravity(self) -> State | None:
        """The structure under its permanent load, with whatever fails on the way."""
        state, arrived = self.towards_gravity()
        return state if arrived else None

    def towards_gravity(self) -> tuple[State, bool]:
        """The last equilibrium on the way to `under_gravity`, and whether it is the end of that way."""
        packed, system = self.packed, self.packed.system
        state, done, stride = self.unloaded(), 0.0, 1.0
        load = packed.T.T @ (system.load + system.B.T @ (packed.linear @ system.strains))
        push = np.zeros_like(state.u)
        while done < 1:
            share = min(1.0, done + stride)
            # The elastic answer is a far better start than rest, where members under load have already yielded.
            guess = state.u if done or not system.strains.any() else self._elastic_under_gravity()
            if moved := self.settle(replace(state, load=share * load), guess, push):
                state, done = moved, share
            elif (stride := stride / 4) < 0.003:
                return state, False
        while failing := self.spent(state):
            if not (moved := self.release(failing, push)):
                return state, False
            state = moved
        return state, True

    def _elastic_under_gravity(self) -> Array:
        system = self.packed.system
        return self.elastic_response(self.packed.T.T @ (system.load + system.B.T @ (system.D @ system.strains)))

    def forces(self, state: State) -> Array:
        """The forces of all the system's elements."""
        return self.packed.forces(state.u, state.response.forces)

    def secant(self, state: State) -> sparse.csr_array:
        """The elements' stiffnesses, with the bending in each plane scaled by its moments over the elastic ones."""
        packed = self.packed
        free = np.append(packed.system.strains, 0.0)[packed.rows]
        elastic = np.einsum("eij,ej->ei", packed.laws.stiffness, (state.response.deformations - free)[:, 1:])
        actual, elastic = (np.hypot(m[:, 0::2], m[:, 1::2]) + 1e-9 for m in (state.response.forces[:, 1:], elastic))
        scale = np.ones(packed.system.D.shape[0] + 1)
        scale[packed.rows[:, 1:]] = np.repeat(np.clip(actual / elastic, 1e-3, 1.0), 2, axis=1)
        return (sparse.diags_array(scale[:-1]) @ packed.system.D).tocsr()


def _response(count: int, new: Callable[..., Any] = np.empty) -> Response:
    rows = count, law.WIDTH
    return Response(new(rows), new(rows), new((count, law.FLOW + 2)), new(count, np.int64), new(count))
