"""The solver's own factors, and SuperLU called directly, against NumPy's and SciPy's solutions."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spilu, splu

from concio.fem import superlu
from concio.fem.kernels.lu import aligned, factorise, lu_room, substitute
from concio.fem.native import compiled
from concio.fem.ordering import blank, indices, ordered, slots


def springs(seed, size, symmetric, spread=0.0):
    """Unknowns joined at random and held to the ground, by stiffnesses over `spread` orders of magnitude."""
    rng = np.random.default_rng(seed)
    matrix = np.diag(rng.uniform(0.1, 1, size))
    for _ in range(size):
        own = rng.choice(size, min(3, size), replace=False)
        row = rng.normal(size=own.size) * 10 ** rng.uniform(0, spread / 2)
        matrix[np.ix_(own, own)] += np.outer(row, row if symmetric else row * rng.uniform(0.9, 1.1, own.size))
    return matrix, rng.normal(size=size)


def solved(matrix, forces, symmetric):
    order, pattern = ordered(sparse.csr_array(np.abs(matrix)), symmetric)
    terms, empty = sparse.coo_array(matrix[np.ix_(order, order)]), blank(pattern)
    values, (where, spare), x = aligned(empty.size), lu_room(pattern), forces[order]
    values[:] = empty
    np.add.at(values, slots(pattern, indices(terms.row), indices(terms.col)), terms.data)
    compiled(factorise)(pattern, where, values, spare)
    compiled(substitute)(pattern, values, x, spare)
    return x[np.argsort(order)]


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, 9, 31, 130, 300])
def test_tiles_give_the_dense_solution(size, symmetric):
    matrix, forces = springs(size, size, symmetric)
    assert solved(matrix, forces, symmetric) == pytest.approx(np.linalg.solve(matrix, forces), rel=1e-8, abs=1e-10)


@pytest.mark.parametrize("seed", range(5))
def test_stiffnesses_far_apart_leave_only_rounding_out_of_balance(seed):
    matrix, forces = springs(seed, 80, True, spread=8)
    x = solved(matrix, forces, True)
    assert np.abs(matrix @ x - forces).max() < 1e-13 * (np.abs(matrix) @ np.abs(x)).max()


def test_superlu_alone_is_scipys():
    dense, forces = springs(1, 60, True)
    matrix, options = sparse.csc_array(dense), {"SymmetricMode": True}
    shared = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0.0, "options": options}
    assert (superlu.factors(matrix).solve(forces) == splu(matrix, **shared).solve(forces)).all()
    assert (superlu.factors(matrix, drop=1.0).perm_c == spilu(matrix, 1.0, **shared).perm_c).all()
