"""Linear static analysis, with or without P-delta."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from concio.fem.factors import Factors
from concio.fem.strength import Array
from concio.fem.system import System


@dataclass(frozen=True)
class Static:
    """Motions and reactions have a row of six for each node; member forces are as in `System.member_forces`."""

    motions: Array
    forces: Array
    reactions: Array


def static(system: System, load: Array | None = None, geometric: sparse.csr_array | None = None) -> Static:
    """The response to `load` (default: the permanent load), with the P-delta stiffness `geometric`."""
    load, strains = (system.load, system.strains) if load is None else np.split(load, [system.mass.size])
    locked = system.D @ strains if strains.size else np.zeros(system.D.shape[0])
    factors = system.factors
    if geometric is not None:
        factors = Factors((system.stiffness() + system.T.T @ geometric @ system.T).tocsc(), system.moving_most)
    motions = system.T @ factors.solve(system.T.T @ (load + system.B.T @ locked))
    forces = system.D @ (system.B @ motions) - locked
    return Static(
        motions.reshape(-1, 6), system.member_forces(forces), reactions(system, motions, forces, load, geometric)
    )


def reactions(system: System, motions: Array, forces: Array, load: Array, geometric: sparse.csr_array | None) -> Array:
    """What the supports give, from the elements' `forces`; zero at other nodes."""
    unbalanced = system.B.T @ forces - load
    if geometric is not None:
        unbalanced += geometric @ motions
    found = np.zeros((len(system.names), 6))
    found[system.supports] = unbalanced.reshape(-1, 6)[system.supports]
    return found
