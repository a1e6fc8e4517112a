"""The building under the vertical loads of the seismic combination, which every pushover starts from."""

from dataclasses import dataclass

import numpy as np

from concio.building.structure import Structure
from concio.fem.factors import Unstable
from concio.fem.linear import reactions, static
from concio.fem.model import UZ
from concio.fem.nonlinear import Damage, Solver, State
from concio.fem.packing import Packed, pack
from concio.fem.strength import Array
from concio.results.base import Note

CRUSHING_STRAIN = 0.0035
"""Plastic shortening past which a pier has not handed its load on, but collapsed."""
TOPPLING_DRIFT = 0.05


@dataclass(frozen=True)
class Gravity:
    """`state` is None where the building falls (`fallen` names the piers) or no equilibrium was found."""

    packed: Packed
    state: State | None
    axial: Array
    reaction: float | None = None
    fallen: tuple[str, ...] | None = None
    notes: tuple[Note, ...] = ()


def under_gravity(structure: Structure) -> Gravity:
    system = structure.system
    geometric = system.geometric(structure.axial) if structure.project.analysis.p_delta else None
    packed = pack(system, geometric)
    count, names = packed.members.size, [system.members[index].name for index in packed.members]
    try:
        static(system, geometric=geometric)
    except Unstable:
        return Gravity(packed, None, structure.axial, fallen=(), notes=(Note.of("warning", "building.buckles"),))
    solver = Solver(packed)
    state, arrived = solver.towards_gravity()
    # Only an equilibrium is a sign of collapse. One under part of the load will do, since past it there may be none.
    overload = _overload(solver, state)
    if not arrived and geometric is not None and not (overload > 1).any():
        # A pier that topples leaves no equilibrium to find with P-delta, but shows itself without.
        upright = Solver(pack(system))
        overload = _overload(upright, upright.towards_gravity()[0])
    if fallen := tuple(names[e] for e in np.argsort(-overload, kind="stable") if overload[e] > 1):
        note = Note.of("warning", "building.falls", piers=listed(fallen))
        return Gravity(packed, None, structure.axial, fallen=fallen, notes=(note,))
    if not arrived:
        return Gravity(packed, None, structure.axial, notes=(Note.of("not_checked", "building.gravity_failed"),))

    spent = (state.damage & int(Damage.CRUSHED | Damage.FAILED) > 0) & solver.bears_load
    crushed = [names[e] for e in np.flatnonzero(spent[:count])]
    notes = (Note.of("warning", "building.crushed", piers=listed(crushed)),) if crushed else ()
    forces = solver.forces(state)
    held = reactions(system, packed.T @ state.u, forces, system.load, geometric)
    return Gravity(packed, state, system.member_forces(forces)[:, 0], float(held[:, UZ].sum()), notes=notes)


def _overload(solver: Solver, state: State) -> Array:
    """For each member that may yield: over 1 where it bears load, and has crushed or toppled."""
    members, response = solver.packed.members, state.response
    strains = response.plastic[: members.size, 0] / solver.packed.system.lengths[members]
    worst = np.maximum(strains / CRUSHING_STRAIN, response.drifts[: members.size] / TOPPLING_DRIFT)
    return np.asarray(worst * solver.bears_load[: members.size])


def listed(names: "tuple[str, ...] | list[str]", most: int = 8) -> str:
    """Names for a sentence; a long list is cut, with a count of the rest."""
    return ", ".join(names[:most]) + (f" (+{len(names) - most})" if len(names) > most else "")
