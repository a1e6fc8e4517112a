"""Natural modes, from the flexibility of the unknowns that carry mass."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from concio.fem.factors import Factors
from concio.fem.strength import Array
from concio.fem.system import System

_EQUAL_PERIODS = 1e-7


@dataclass(frozen=True)
class Modes:
    """Longest period first. Shapes are columns over the nodes' slots, with unit modal mass."""

    periods: Array
    shapes: Array
    mass: Array

    def participation(self, influence: Array) -> Array:
        """φ' M τ of each mode for the ground motion `influence`; its square is the participating mass (t)."""
        return self.shapes.T @ (self.mass * influence)


def translation(system: System, direction: tuple[float, float, float]) -> Array:
    """Every node moved by `direction`."""
    return np.tile([*direction, 0.0, 0.0, 0.0], len(system.names))


class Inertia:
    """A system's mass matrix as R' R, with one row of R for each mode that exists."""

    def __init__(self, system: System) -> None:
        self.system = system
        full = (system.T.T @ sparse.diags_array(system.mass) @ system.T).tocsr()
        massive = np.flatnonzero(full.diagonal() > 0)
        scale = np.sqrt(full.diagonal()[massive])
        values, vectors = np.linalg.eigh(full[massive][:, massive].toarray() / np.outer(scale, scale))
        kept = values > 1e-11
        self.root: Array = np.zeros((full.shape[0], int(kept.sum())))
        self.root[massive] = scale[:, None] * vectors[:, kept] * np.sqrt(values[kept])

    def modes(self, count: int | None = None, D: sparse.csr_array | None = None, angle: float = 0.0) -> Modes:
        """The first `count` modes, or as many as exist; with other element stiffnesses `D` where given.

        Among modes of equal period the first takes all of their mass along `angle` (radians) in plan, and the next
        all of it across, so that the shapes do not depend on the order of the input.
        """
        system = self.system
        factors = system.factors if D is None else Factors(system.stiffness(D), system.moving_most)
        deflections = factors.solve(self.root)
        flexibility = self.root.T @ deflections
        values, vectors = np.linalg.eigh((flexibility + flexibility.T) / 2)
        real = np.flatnonzero(values > 1e-13 * values.max(initial=0.0))[::-1]
        values = values[real]
        shapes = system.T @ (deflections @ vectors[:, real] / values)

        c, s = np.cos(angle), np.sin(angle)
        ground = np.array([translation(system, axis) for axis in ((c, s, 0), (-s, c, 0), (0, 0, 1))]).T
        shares = shapes.T @ (system.mass[:, None] * ground)
        breaks = np.flatnonzero(-np.diff(values) > _EQUAL_PERIODS * values[1:]) + 1
        for first, last in pairwise([0, *breaks, values.size]):
            if last - first > 1:
                moved = np.linalg.norm(shares[first:last], axis=0) > 1e-6 * np.sqrt(system.mass.sum())
                turn = np.linalg.qr(np.hstack([shares[first:last, moved], np.eye(last - first)]))[0]
                shapes[:, first:last] = shapes[:, first:last] @ turn
        return Modes(2 * np.pi * np.sqrt(values[:count]), shapes[:, :count], system.mass)
