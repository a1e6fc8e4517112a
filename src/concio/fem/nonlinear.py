"""States of equilibrium of a yielding structure, and the moves from one to the next.

A state is never changed: a move gives a new one, or None, so a step can be tried again safely.
"""

from dataclasses import dataclass, replace
from enum import IntFlag
from typing import Any

import numpy as np
from scipy import sparse

from concio.fem.kernels import law, moves
from concio.fem.kernels.jit import Indices
from concio.fem.kernels.law import Response
from concio.fem.kernels.lu import substitute
from concio.fem.kernels.newton import room_for
from concio.fem.kernels.reuse import no_factors
from concio.fem.kernels.states import FOUND, NOW, States, response_in, slots_for
from concio.fem.kernels.wear import CRACKED_BIT, FAILED_BIT, RESIDUAL_BIT, SHEAR_BIT
from concio.fem.native import compiled
from concio.fem.packing import Packed
from concio.fem.strength import Array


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

    def put(self, states: States) -> None:
        """Into their first slot."""
        given: list[Any] = [
            self.u,
            self.load,
            self.factor,
            self.error,
            *self.response,
            self.left,
            self.damage,
            self.near,
        ]
        for slots, value in zip(states, given, strict=True):
            slots[NOW] = value

    @classmethod
    def taken(cls, states: States, slot: int = NOW) -> "State":
        own = States._make(slots[slot : slot + 1].copy() for slots in states)
        factor, error = float(own.factor[0]), float(own.error[0])
        return cls(own.u[0], own.load[0], factor, response_in(own, 0), own.left[0], own.damage[0], own.near[0], error)


class Solver:
    """Moves one structure from state to state, by `kernels/moves.py`. It keeps only its last factors."""

    def __init__(self, packed: Packed, iterations: int = 40) -> None:
        self.packed, sizes = packed, (packed.T.shape[1], len(packed.strengths))
        self.weight, self.bears_load = float(np.abs(packed.system.load).sum()), packed.endurance.bears_load
        self.factors, self._states = no_factors(packed.pattern, packed.mesh.elastic.size, sizes[1]), slots_for(*sizes)
        self.machine = moves.Machine(
            packed.mesh, packed.pattern, packed.laws, packed.endurance, self.factors, room_for(*sizes), self._states,
            np.empty(sizes[1]), self.weight, iterations,
        )  # fmt: skip
        self._settle, self._release = (compiled(move, self.machine) for move in (moves.settle, moves.release))
        self._mark = compiled(moves.mark, packed.endurance, self._states)

    def unloaded(self) -> State:
        """At rest, with the deformations that the permanent load gives the elements free of force."""
        packed = self.packed
        rest = States._make(map(np.zeros_like, slots_for(packed.T.shape[1], len(packed.strengths), 1)))
        rest.plastic[0, :, : law.WIDTH], rest.left[:] = np.append(packed.system.strains, 0.0)[packed.rows], 1.0
        return State.taken(rest)

    def elastic_response(self, forces: Array) -> Array:
        """The free unknowns of the undamaged structure under `forces` on them."""
        u = forces.copy()
        compiled(substitute)(self.packed.pattern, self.packed.elastic_factors, u, self.factors.spare)
        return u

    def settle(self, state: State, guess: Array, push: Array, scale: float = 0.0) -> State | None:
        """Equilibrium under the loads and strengths of `state`, where `push` does the same work as through `guess`."""
        state.put(self._states)
        return State.taken(self._states, FOUND) if self._settle(NOW, FOUND, guess, push, scale) else None

    def spent(self, state: State) -> State | None:
        """`state` with the elements that are due to lose strength marked so, or None where there are none."""
        self._states.near[NOW], self._states.damage[NOW] = state.near, state.damage
        return replace(state, damage=self._states.damage[NOW].copy()) if self._mark(NOW) else None

    def release(self, state: State, push: Array) -> State | None:
        """Take from the marked elements the strength that they lose, and find equilibrium with no further push."""
        state.put(self._states)
        return State.taken(self._states) if self._release(NOW, push, -np.inf) else None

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
