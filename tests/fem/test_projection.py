"""The admissible moments against a search of every set of faces that might hold them."""

from itertools import combinations

import numpy as np
import pytest
from scipy.linalg import block_diag

from concio.fem.kernels.projection import BOUND, NORMAL, REVERSE, TERMS, project, scratch


def nearest(K, normals, bounds, trial):
    """The one point that meets the conditions of Karush, Kuhn and Tucker."""
    for held in (list(each) for count in range(len(K) + 1) for each in combinations(range(len(bounds)), count)):
        N = normals[held]
        if np.linalg.matrix_rank(N) == len(held) if held else True:
            flows = np.linalg.solve(N @ K @ N.T, N @ trial - bounds[held])
            q = trial - K @ N.T @ flows
            if (flows >= 0).all() and (normals @ q <= bounds + 1e-9).all():
                return q
    raise AssertionError


@pytest.mark.parametrize("n", [2, 4])
def test_the_projection_is_the_nearest_admissible_point(n):
    rng, held = np.random.default_rng(n), set()
    for _ in range(40):
        K = block_diag(*(rng.uniform(1, 9) * np.array([[2.0, 1], [1, 2]]) for _ in range(2)))
        K[n:] = 0.0
        work, trial = scratch(), np.append(rng.normal(0, 3, n), np.zeros(4 - n))
        faces = work.faces[:5]
        faces[:] = 0.0
        faces[:, [BOUND, REVERSE]], faces[:, NORMAL : NORMAL + n] = rng.uniform(0.5, 2, (5, 2)), rng.normal(size=(5, n))
        m, q = project(work, 5, K[None], 0, n, tuple(trial))
        normals = faces[:, NORMAL:TERMS][:, :n]
        expected = nearest(K[:n, :n], np.vstack([normals, -normals]), faces[:, :NORMAL].T.ravel(), trial[:n])
        assert q[:n] == pytest.approx(expected, abs=1e-8)
        assert trial - K @ (work.flows[:m] @ work.normals[:m]) == pytest.approx(q, abs=1e-8)
        held.add(m)
    assert n in held
