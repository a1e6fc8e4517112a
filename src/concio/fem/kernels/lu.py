"""L D U factorisation, without pivoting, of a sparse matrix whose pattern is symmetric and never changes.

The pattern is worked out once, in `fem/ordering.py`. SuperLU repeats that work at every call, which costs more than the
arithmetic at these sizes. The matrix is cut into tiles of four rows of four terms, a row being one vector register.
Values lie in one array: the tiles of the lower triangle by columns, then those of the transpose. A matrix with
symmetric values has no transpose of its own, and takes half the work.

The compiler keeps four numbers in a register only if they come from memory, or go to it, side by side. So some tiles
pass through `spare` for no other reason.
"""

from typing import NamedTuple

import numpy as np

from concio.fem.kernels.blocks import Four, dot_four, plus, scaled
from concio.fem.kernels.jit import Indices, Vector, entry, kernel, summing

SIDE = 4
TILE = SIDE * SIDE
Tile = tuple[Four, Four, Four, Four]


class Pattern(NamedTuple):
    """Column j of tiles has those numbered `starts[j]:starts[j + 1]`, the first on the diagonal, in ascending `rows`.

    Row i has, before its diagonal, the `tiles` and their `columns` in `meetings[i]:meetings[i + 1]`. Each unknown has
    one of the `seats`, four to a row of tiles. A seat left empty needs a 1 on the diagonal.
    """

    starts: Indices
    rows: Indices
    meetings: Indices
    tiles: Indices
    columns: Indices
    seats: Indices
    symmetric: int


def aligned(size: int) -> Vector:
    """Zeros, of which no tile straddles more cache lines than it must."""
    room = np.zeros(size + TILE)
    return room[-room.ctypes.data // 8 % TILE :][:size]


def lu_room(pattern: Pattern) -> tuple[Indices, Vector]:
    return np.empty(pattern.starts.size, np.int64), aligned(TILE * (pattern.starts.size + 1))


@summing
def dot(a: Vector, b: Vector) -> float:
    total = 0.0
    for i in range(a.size):
        total += a[i] * b[i]
    return total


@kernel
def add(a: Vector, times: float, b: Vector) -> None:
    for i in range(a.size):
        a[i] += times * b[i]


@kernel
def copy(a: Vector, b: Vector) -> None:
    for i in range(a.size):
        a[i] = b[i]


@kernel
def _get(values: Vector, at: int, step: int = 1) -> Four:
    return values[at], values[at + step], values[at + 2 * step], values[at + 3 * step]


@kernel
def _put(values: Vector, at: int, row: Four) -> None:
    values[at], values[at + 1], values[at + 2], values[at + 3] = row


@kernel
def _tile(values: Vector, at: int) -> Tile:
    return _get(values, at), _get(values, at + SIDE), _get(values, at + 2 * SIDE), _get(values, at + 3 * SIDE)


@kernel
def _put_tile(values: Vector, at: int, tile: Tile) -> None:
    _put(values, at, tile[0])
    _put(values, at + SIDE, tile[1])
    _put(values, at + 2 * SIDE, tile[2])
    _put(values, at + 3 * SIDE, tile[3])


@kernel
def _add_product(start: Four, row: Four, tile: Tile) -> Four:
    return plus(plus(plus(plus(start, row[0], tile[0]), row[1], tile[1]), row[2], tile[2]), row[3], tile[3])


@kernel
def _transpose(pattern: Pattern) -> int:
    """Where the values of the transpose begin."""
    return 0 if pattern.symmetric else TILE * pattern.rows.size


@kernel
def _split(values: Vector, at: int) -> None:
    """Overwrite a tile of the diagonal with its own pivots and unit factors."""
    for k in range(SIDE - 1):
        inverse = 1 / values[at + (SIDE + 1) * k]
        for r in range(k + 1, SIDE):
            values[at + SIDE * r + k] *= inverse
            for c in range(k + 1, SIDE):
                values[at + SIDE * r + c] -= values[at + SIDE * r + k] * values[at + SIDE * k + c]
        for c in range(k + 1, SIDE):
            values[at + SIDE * k + c] *= inverse


@kernel
def _invert(values: Vector, at: int, down: int, across: int, out: Vector) -> None:
    """Fill `out` with (D U)⁻¹ of a tile that has been split, whose terms are `down` and `across` apart."""
    pivots, first, second = _get(values, at, SIDE + 1), _get(values, at, across), _get(values, at + down, across)
    d = 0.0, 0.0, 0.0, 1 / pivots[3]
    c = plus((0.0, 0.0, 1 / pivots[2], 0.0), -values[at + 2 * down + 3 * across], d)
    b = plus(plus((0.0, 1 / pivots[1], 0.0, 0.0), -second[2], c), -second[3], d)
    a = plus(plus(plus((1 / pivots[0], 0.0, 0.0, 0.0), -first[1], b), -first[2], c), -first[3], d)
    _put_tile(out, 0, (a, b, c, d))


@entry
def factorise(pattern: Pattern, where: Indices, values: Vector, spare: Vector) -> None:
    """Overwrite `values` with the pivots and the two unit factors. `where` and `spare` come from `lu_room`."""
    starts, rows, meetings, tiles, columns, _, symmetric = pattern
    transpose, sides = _transpose(pattern), 1 if symmetric else 2
    for j in range(starts.size - 1):
        for p in range(starts[j], starts[j + 1]):
            where[rows[p]] = TILE * p
        for side in range(sides):
            own, other = side * transpose, (1 - side) * transpose
            for meeting in range(meetings[j], meetings[j + 1]):
                k, at = columns[meeting], other + TILE * tiles[meeting]
                pivots = _get(values, TILE * starts[k], SIDE + 1)
                for r in range(SIDE):
                    _put(spare, TILE * k + SIDE * r, scaled(-pivots[r], _get(values, at + r, SIDE)))
            for meeting in range(meetings[j], meetings[j + 1]):
                k = columns[meeting]
                times = _tile(spare, TILE * k)
                for p in range(tiles[meeting] + side, starts[k + 1]):
                    source, target = own + TILE * p, own + where[rows[p]]
                    for r in range(0, TILE, SIDE):
                        row = _add_product(_get(values, target + r), _get(values, source + r), times)
                        _put(values, target + r, row)
        diagonal = TILE * starts[j]
        _split(values, diagonal)
        for side in range(sides):
            _invert(values, diagonal, 1 if side else SIDE, SIDE if side else 1, spare[TILE * side :])
        for side in range(sides):
            times = _tile(spare, TILE * side)
            for at in range(side * transpose + diagonal + TILE, side * transpose + TILE * starts[j + 1], SIDE):
                _put(values, at, _add_product((0.0, 0.0, 0.0, 0.0), _get(values, at), times))


@entry
def substitute(pattern: Pattern, values: Vector, x: Vector, spare: Vector) -> None:
    """Overwrite the forces `x` with the displacements."""
    starts, rows, meetings, tiles, columns, seats, _ = pattern
    count, sums, transpose = starts.size - 1, SIDE * (starts.size - 1), _transpose(pattern)
    for i in range(SIDE * count):
        spare[i] = 0.0
    for i in range(x.size):
        spare[seats[i]] = x[i]
    for i in range(count):
        a = b = c = d = 0.0, 0.0, 0.0, 0.0
        for meeting in range(meetings[i], meetings[i + 1]):
            at, known = TILE * tiles[meeting], _get(spare, SIDE * columns[meeting])
            a, b = _add_terms(a, _get(values, at), known), _add_terms(b, _get(values, at + SIDE), known)
            c, d = _add_terms(c, _get(values, at + 2 * SIDE), known), _add_terms(d, _get(values, at + 3 * SIDE), known)
        _put_tile(spare, sums, (a, b, c, d))
        for r in range(SIDE):
            total = spare[SIDE * i + r] - dot_four(_get(spare, sums + SIDE * r), (1.0, 1.0, 1.0, 1.0))
            for k in range(r):
                total -= values[TILE * starts[i] + SIDE * r + k] * spare[SIDE * i + k]
            spare[SIDE * i + r] = total
    for j in range(count - 1, -1, -1):
        diagonal = TILE * starts[j]
        a = b = c = d = 0.0, 0.0, 0.0, 0.0
        for p in range(starts[j + 1] - 1, starts[j], -1):
            at, known = transpose + TILE * p, _get(spare, SIDE * rows[p])
            a, b = plus(a, known[0], _get(values, at)), plus(b, known[1], _get(values, at + SIDE))
            c, d = plus(c, known[2], _get(values, at + 2 * SIDE)), plus(d, known[3], _get(values, at + 3 * SIDE))
        _put(spare, sums, plus(plus(a, 1.0, b), 1.0, plus(c, 1.0, d)))
        for r in range(SIDE - 1, -1, -1):
            total = spare[SIDE * j + r] / values[diagonal + (SIDE + 1) * r] - spare[sums + r]
            for k in range(r + 1, SIDE):
                total -= values[diagonal + SIDE * r + k] * spare[SIDE * j + k]
            spare[SIDE * j + r] = total
    for i in range(x.size):
        x[i] = spare[seats[i]]


@kernel
def _add_terms(start: Four, a: Four, b: Four) -> Four:
    return start[0] + a[0] * b[0], start[1] + a[1] * b[1], start[2] + a[2] * b[2], start[3] + a[3] * b[3]
