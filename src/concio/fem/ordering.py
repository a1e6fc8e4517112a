"""An order of the unknowns that keeps a matrix's factors sparse, and the pattern of those factors."""

import numpy as np
from scipy import sparse

from concio.fem import superlu
from concio.fem.kernels.jit import Indices, Vector
from concio.fem.kernels.lu import SIDE, TILE, Pattern

_BATCH = 128


def indices(values: object) -> Indices:
    return np.ascontiguousarray(values, dtype=np.int64)


def ordered(graph: sparse.sparray, symmetric: bool) -> tuple[Indices, Pattern]:
    """Minimum degree, rearranged so that columns with the same rows stand together."""
    n = graph.shape[0]
    links = ((graph + graph.T) != 0).astype(float)
    # SuperLU gives its order only with factors, and these cost nearly nothing: every term is dropped.
    order = np.argsort(superlu.factors(links + (n + 1) * sparse.eye_array(n), drop=1.0).perm_c)
    below, children = _fill(sparse.triu(links.tocsr()[order][:, order], 1, format="csr"))

    sequence, waiting = [], children[n]
    while waiting:
        sequence.append(waiting.pop())
        waiting += sorted(children[sequence[-1]], key=lambda child: below[child].bit_count())
    sequence.reverse()
    order, seats = order[sequence], _seats(sequence, below)

    entries, count = links.tocsr()[order][:, order].tocoo(), seats[-1] // SIDE + 1
    tiled = sparse.csr_array((entries.data, (seats[entries.row] // SIDE, seats[entries.col] // SIDE)), (count, count))
    masks = (rows | 1 << j for j, rows in enumerate(_fill(sparse.triu(tiled, 1, format="csr"))[0]))
    bits = (np.frombuffer(mask.to_bytes(count // 8 + 1, "little"), np.uint8) for mask in masks)
    filled = [np.unpackbits(each, bitorder="little").nonzero()[0] for each in bits]
    heights, rows = [column.size for column in filled], np.concatenate(filled)
    columns = np.repeat(np.arange(count), heights)
    tiles = np.flatnonzero(rows > columns)
    tiles = tiles[np.argsort(rows[tiles], kind="stable")]
    pattern = Pattern(
        starts=indices(np.cumsum([0, *heights])),
        rows=indices(rows),
        meetings=indices(np.searchsorted(rows[tiles], np.arange(count + 1))),
        tiles=indices(tiles),
        columns=indices(columns[tiles]),
        seats=seats,
        symmetric=symmetric,
    )
    return indices(order), pattern


def _seats(sequence: list[int], below: list[int]) -> Indices:
    """Unknowns that follow each other share a tile, unless their rows differ too much."""
    seats, seat, shared = [], 0, 0
    for j in sequence:
        shared &= ~(1 << j)
        if seat % SIDE and 0.8 * (shared | below[j]).bit_count() > 6 + min(shared.bit_count(), below[j].bit_count()):
            seat += -seat % SIDE
        shared = shared | below[j] if seat % SIDE else below[j]
        seats.append(seat)
        seat += 1
    return indices(seats)


def _fill(upper: sparse.csr_array) -> tuple[list[int], list[list[int]]]:
    """The rows of each column of the lower factor, as bits, and the elimination tree, under an added last root."""
    n, entries, width = upper.shape[0], upper.tocoo(), upper.shape[0] // 8 + 1
    below = []
    for first in range(0, n, _BATCH):
        part, bits = slice(*upper.indptr[[first, min(first + _BATCH, n)]]), np.zeros((_BATCH, 8 * width), np.uint8)
        bits[entries.row[part] - first, entries.col[part]] = 1
        below += [int.from_bytes(row.tobytes(), "little") for row in np.packbits(bits[: n - first], 1, "little")]
    children: list[list[int]] = [[] for _ in range(n + 1)]
    for j, rows in enumerate(below):
        # A column's rows, but for the first, are also rows of that first one's column: its parent.
        parent = (rows & -rows).bit_length() - 1 if rows else n
        children[parent].append(j)
        if rows:
            below[parent] |= rows & rows - 1
    return below, children


def blank(pattern: Pattern) -> Vector:
    """The values of a matrix with no terms. A symmetric one has a spare place, to which its upper tiles all go."""
    terms = TILE * pattern.rows.size
    values = np.zeros(terms + (1 if pattern.symmetric else terms))
    empty = np.ones(SIDE * (pattern.starts.size - 1), dtype=bool)
    empty[pattern.seats] = False
    tile, seat = np.divmod(np.flatnonzero(empty), SIDE)
    values[TILE * pattern.starts[tile] + (SIDE + 1) * seat] = 1.0
    return values


def slots(pattern: Pattern, rows: Indices, columns: Indices) -> Indices:
    """Where the terms (row, column) lie among the values."""
    count, terms, rows, columns = pattern.starts.size - 1, TILE * pattern.rows.size, *pattern.seats[[rows, columns]]
    upper = rows // SIDE < columns // SIDE
    rows, columns = np.where(upper, columns, rows), np.where(upper, rows, columns)
    keys = np.repeat(np.arange(count), np.diff(pattern.starts)) * count + pattern.rows
    lower = TILE * np.searchsorted(keys, columns // SIDE * count + rows // SIDE) + SIDE * (rows % SIDE) + columns % SIDE
    return indices(np.where(upper, terms if pattern.symmetric else terms + lower, lower))
