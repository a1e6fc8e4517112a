"""The factors of a stiffness matrix, for linear analyses."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from concio.fem import superlu
from concio.fem.strength import Array

_SINGULAR = 1e-12
"""A pivot this small beside its diagonal term is rounding error: the structure is a mechanism."""


class Unstable(Exception):
    """The structure can move with nothing to resist it. `place` names the node that moves most."""

    def __init__(self, place: str) -> None:
        super().__init__(f"{place} can move freely: the structure is a mechanism")
        self.place = place


class Factors:
    """A factorised stiffness matrix. Raises `Unstable` unless it is positive definite."""

    def __init__(self, stiffness: sparse.csc_array, moving_most: Callable[[Array], str]) -> None:
        self.scale: Array = 1 / np.sqrt(np.abs(stiffness.diagonal()))
        scaling = sparse.diags_array(self.scale)
        # The shift is below rounding error. It lets a mechanism factorise, so that its motion can be named.
        scaled = scaling @ stiffness @ scaling + 1e-15 * sparse.eye_array(self.scale.size)
        self.lu = superlu.factors(scaled)
        pivots = self.lu.U.diagonal()[self.lu.perm_c]
        if pivots.min() < _SINGULAR:
            raise Unstable(moving_most(self.solve(1.0 * (pivots == pivots.min()) / self.scale)))

    def solve(self, forces: Array) -> Array:
        """Displacements of the free unknowns, for one vector of forces or for each column."""
        scale = self.scale.reshape(-1, *[1] * (forces.ndim - 1))
        return np.asarray(scale * self.lu.solve(scale * forces))
