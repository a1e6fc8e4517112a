"""L D U factorisation, without pivoting, of a sparse matrix whose pattern is symmetric and never changes.

The pattern is worked out once, in `fem/ordering.py`. SuperLU repeats that work at every call, which costs more than the
arithmetic at these sizes. Values lie in one array: the diagonal, then the lower triangle by columns, then the upper by
rows. A matrix with symmetric values has no upper triangle of its own, and takes half the work.
"""

from typing import NamedTuple

import numpy as np

from concio.fem.kernels.jit import Indices, Matrices, Matrix, Vector, entry, kernel, summing

BLOCK = 4
"""The columns that are eliminated together."""


class Pattern(NamedTuple):
    """Column j has the terms `starts[j]:starts[j + 1]` of its triangle. Their rows, ascending, end before `ends[j]`.

    Columns come in panels, each from one of `heads` to before the next, which share one stretch of `rows`.
    The earlier `panels` that have a row in block b, and its `places` in `rows`, are `meetings[b]:meetings[b + 1]`.
    """

    starts: Indices
    heads: Indices
    ends: Indices
    rows: Indices
    meetings: Indices
    places: Indices
    panels: Indices
    symmetric: int


def lu_room(pattern: Pattern) -> Matrices:
    """Its rows do not straddle the processor's cache lines."""
    size = 3 * pattern.starts.size * BLOCK
    room = np.zeros(size + BLOCK)
    return room[-room.ctypes.data // 8 % BLOCK :][:size].reshape(3, -1, BLOCK)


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
def _triangles(pattern: Pattern, values: Vector, side: int) -> tuple[Vector, Vector]:
    """The lower triangle and the upper; for `side` 1 the other way round."""
    n = pattern.starts.size - 1
    gap = 0 if pattern.symmetric else pattern.starts[n]
    return values[n + gap * side :], values[n + gap * (1 - side) :]


@kernel
def _four(matrix: Matrix, at: int) -> tuple[float, float, float, float]:
    row = at
    return matrix[row, 0], matrix[row, 1], matrix[row, 2], matrix[row, 3]


@kernel
def _subtract(
    block: Matrix, j: int, tail: Indices, starts: Indices, first: int, last: int, own: Vector, other: Vector,
    pivots: Vector, times: Matrix,
) -> None:  # fmt: skip
    """Take from the `block` of columns from j on what the finished columns from `first` to before `last` give it.

    Their rows end with `tail`, which begins within the block. Four columns act on four at once, in vector registers.
    """
    for k in range(first, last):
        times[k, 0] = times[k, 1] = times[k, 2] = times[k, 3] = 0.0
        for q in range(min(BLOCK, tail.size)):
            if tail[q] < j + BLOCK:
                times[k, tail[q] - j] = other[starts[k + 1] - tail.size + q] * pivots[k]
    times[last, 0] = times[last, 1] = times[last, 2] = times[last, 3] = 0.0
    for k in range(first, last, 4):
        a, b, c, d = _last_terms(starts, k, last, tail.size)
        ta, tb = _four(times, k), _four(times, min(k + 1, last))
        tc, td = _four(times, min(k + 2, last)), _four(times, min(k + 3, last))
        for q in range(tail.size):
            la, lb, lc, ld, row = own[a + q], own[b + q], own[c + q], own[d + q], tail[q]
            w = _four(block, tail[q])
            block[row, 0] = w[0] - la * ta[0] - lb * tb[0] - lc * tc[0] - ld * td[0]
            block[row, 1] = w[1] - la * ta[1] - lb * tb[1] - lc * tc[1] - ld * td[1]
            block[row, 2] = w[2] - la * ta[2] - lb * tb[2] - lc * tc[2] - ld * td[2]
            block[row, 3] = w[3] - la * ta[3] - lb * tb[3] - lc * tc[3] - ld * td[3]


@kernel
def _below(pattern: Pattern, j: int) -> slice:
    """Where the rows of column j lie."""
    return slice(pattern.ends[j] - (pattern.starts[j + 1] - pattern.starts[j]), pattern.ends[j])


@entry
def factorise(pattern: Pattern, work: Matrices, values: Vector) -> None:
    """Overwrite `values` with the pivots and the two unit factors. `work` comes from `lu_room`."""
    starts, heads, ends, rows, meetings, places, panels, symmetric = pattern
    n, times, sides = starts.size - 1, work[2], 1 if symmetric else 2
    for j in range(0, n, BLOCK):
        for side in range(sides):
            block, (own, other) = work[side], _triangles(pattern, values, side)
            for k in range(j, min(j + BLOCK, n)):
                below, column = rows[_below(pattern, k)], own[starts[k] :]
                block[k, k - j] = values[k]
                for q in range(below.size):
                    block[below[q], k - j] = column[q]
            for meeting in range(meetings[j // BLOCK], meetings[j // BLOCK + 1]):
                first, last = heads[panels[meeting]], min(heads[panels[meeting] + 1], j)
                _subtract(block, j, rows[places[meeting] : ends[first]], starts, first, last, own, other, values, times)
        for k in range(j, min(j + BLOCK, n)):
            below, values[k] = rows[_below(pattern, k)], work[0, k, k - j]
            inverse = 1 / values[k]
            for side in range(sides):
                block, column = work[side], _triangles(pattern, values, side)[0][starts[k] :]
                for q in range(below.size):
                    column[q] = block[below[q], k - j] * inverse
            if below.size and below[0] < j + BLOCK:
                for side in range(sides):
                    own, other = _triangles(pattern, values, side)
                    _subtract(work[side], j, below, starts, k, k + 1, own, other, values, times)


@entry
def substitute(pattern: Pattern, values: Vector, x: Vector, spare: Vector) -> None:
    """Overwrite the forces `x` with the displacements. Each panel works on a copy of its rows, in `spare`."""
    starts, heads, rows = pattern.starts, pattern.heads, pattern.rows
    lower, upper = _triangles(pattern, values, 0)
    for panel in range(heads.size - 1):
        first, end = heads[panel], heads[panel + 1]
        below = rows[_below(pattern, first)]
        spare[0] = x[first]
        for q in range(below.size):
            spare[q + 1] = x[below[q]]
        for k in range(first, end, 4):
            last = min(k + 4, end)
            own, rest = spare[k - first :], spare[last - first : below.size + 1]
            for j in range(last - k - 1):
                for i in range(j + 1, last - k):
                    own[i] -= lower[starts[k + j] + i - j - 1] * own[j]
            a, b, c, d = _last_terms(starts, k, last, rest.size)
            xa, xb = own[0], own[1] if k + 1 < last else 0.0
            xc, xd = own[2] if k + 2 < last else 0.0, own[3] if k + 3 < last else 0.0
            for q in range(rest.size):
                rest[q] -= lower[a + q] * xa + lower[b + q] * xb + lower[c + q] * xc + lower[d + q] * xd
        for q in range(below.size):
            x[below[q]] = spare[q + 1]
    for panel in range(heads.size - 2, -1, -1):
        first, end = heads[panel], heads[panel + 1]
        below = rows[_below(pattern, end - 1)]
        known = spare[: below.size]
        for q in range(below.size):
            known[q] = x[below[q]]
        for j in range(end - 1, first - 1, -1):
            outside = dot(known, upper[starts[j + 1] - below.size :])
            x[j] = x[j] / values[j] - outside - dot(x[j + 1 : end], upper[starts[j] :])


@kernel
def _last_terms(starts: Indices, k: int, last: int, count: int) -> tuple[int, int, int, int]:
    """Where the last `count` terms begin in the four columns from k on. None goes as far as column `last`."""
    a, b = starts[k + 1] - count, starts[min(k + 2, last)] - count
    return a, b, starts[min(k + 3, last)] - count, starts[min(k + 4, last)] - count
