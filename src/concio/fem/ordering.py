"""An order of the unknowns that keeps a matrix's factors sparse, and the pattern of those factors."""

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spilu

from concio.fem.kernels.jit import Indices
from concio.fem.kernels.lu import BLOCK, Pattern


def indices(values: object) -> Indices:
    return np.ascontiguousarray(values, dtype=np.int64)


def ordered(graph: sparse.sparray, symmetric: bool) -> tuple[Indices, Pattern]:
    """Minimum degree, rearranged so that columns with the same rows stand together."""
    n = graph.shape[0]
    links = ((graph + graph.T) != 0).astype(float)
    # SuperLU gives its order only with factors, and these cost nearly nothing: every term is dropped.
    probe = (links + (n + 1) * sparse.eye_array(n)).tocsc()
    options = {"SymmetricMode": True}
    order = np.argsort(spilu(probe, 1.0, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options).perm_c)
    below, children = _fill(sparse.triu(links.tocsr()[order][:, order], 1, format="csr"))

    sequence, waiting = [], children[n]
    while waiting:
        sequence.append(waiting.pop())
        waiting += sorted(children[sequence[-1]], key=lambda child: below[child].bit_count())
    sequence.reverse()
    heads = [0, *(j for j, (a, b) in enumerate(pairwise(sequence), 1) if below[a] != below[b] | 1 << b)]
    renumbered, panels = np.argsort(sequence), []
    for j in (sequence[head] for head in heads):
        bits = np.frombuffer((below[j] | 1 << j).to_bytes(n // 8 + 1, "little"), np.uint8)
        panels.append(np.sort(renumbered[np.unpackbits(bits, bitorder="little").nonzero()]))

    sizes, rows, heads = [len(panel) for panel in panels], np.concatenate(panels), [*heads, n]
    owners, blocks = np.repeat(np.arange(len(sizes)), sizes), rows // BLOCK
    entering = np.append(True, (np.diff(owners) != 0) | (np.diff(blocks) != 0))
    places = np.flatnonzero(entering & (np.take(heads, owners) < blocks * BLOCK))
    places = places[np.argsort(blocks[places], kind="stable")]
    pattern = Pattern(
        starts=indices(np.cumsum([0, *(below[j].bit_count() for j in sequence)])),
        heads=indices(heads),
        ends=indices(np.repeat(np.cumsum(sizes), np.diff(heads))),
        rows=indices(rows),
        meetings=indices(np.searchsorted(blocks[places], np.arange(n // BLOCK + 2))),
        places=indices(places),
        panels=indices(owners[places]),
        symmetric=symmetric,
    )
    return indices(order[sequence]), pattern


def _fill(upper: sparse.csr_array) -> tuple[list[int], list[list[int]]]:
    """The rows of each column of the lower factor, as bits, and the elimination tree, under an added last root."""
    n, columns = upper.shape[0], upper.indices.tolist()
    below = [sum(1 << row for row in columns[start:end]) for start, end in pairwise(upper.indptr.tolist())]
    children: list[list[int]] = [[] for _ in range(n + 1)]
    for j, rows in enumerate(below):
        # A column's rows, but for the first, are also rows of that first one's column: its parent.
        parent = (rows & -rows).bit_length() - 1 if rows else n
        children[parent].append(j)
        if rows:
            below[parent] |= rows & rows - 1
    return below, children


def size(pattern: Pattern) -> int:
    """How many values a matrix has. A symmetric one has a spare place, to which its upper terms all go."""
    terms = int(pattern.starts[-1])
    return pattern.starts.size - 1 + terms + (1 if pattern.symmetric else terms)


def slots(pattern: Pattern, rows: Indices, columns: Indices) -> Indices:
    """Where the terms (row, column) lie among the values."""
    n, ends = pattern.starts.size - 1, pattern.ends[pattern.heads[:-1]]
    low, high = np.minimum(rows, columns), np.maximum(rows, columns)
    keys = np.repeat(ends, np.diff(ends, prepend=0)) * n + pattern.rows
    lower = n + pattern.starts[low + 1] - pattern.ends[low] + np.searchsorted(keys, pattern.ends[low] * n + high)
    upper = size(pattern) - 1 if pattern.symmetric else lower + pattern.starts[-1]
    return indices(np.where(rows == columns, rows, np.where(rows > columns, lower, upper)))
