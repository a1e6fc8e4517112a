"""The admissible moments nearest to the trial ones, in the energy norm: Goldfarb and Idnani's dual active set method.

A face is a row of (bound, reverse bound, a coefficient for each moment), followed by the derivatives of those by the
axial force. There are at most four moments, so everything is a small dense loop on scratch arrays.
"""

from typing import NamedTuple

import numpy as np

from concio.fem.kernels.jit import Indices, Matrices, Matrix, Vector, kernel

MOST_LIMITS = 24
BOUND, REVERSE, NORMAL, TERMS = 0, 1, 2, 6


class Scratch(NamedTuple):
    """For active face j: its row in `faces`, its side (+1 or -1), its plastic flow, and K times its outward normal."""

    faces: Matrix
    active: Indices
    sides: Vector
    flows: Vector
    pushes: Matrix
    gram: Matrix
    vector: Vector
    moments: Vector


def scratch() -> Scratch:
    faces, active = np.empty((MOST_LIMITS, 2 * TERMS)), np.empty(5, np.int64)
    return Scratch(
        faces, active, np.empty(5), np.empty(5), np.empty((5, 4)), np.empty((4, 4)), np.empty(4), np.empty(4)
    )


@kernel
def _solve_gram(
    faces: Matrix, active: Indices, sides: Vector, pushes: Matrix, gram: Matrix, x: Vector, n: int, m: int
) -> None:
    """Overwrite x with G⁻¹ x, where G = N' K N over the `m` active faces."""
    for i in range(m):
        for j in range(m):
            total = 0.0
            for c in range(n):
                total += faces[active[i], NORMAL + c] * pushes[j, c]
            gram[i, j] = sides[i] * total
    for i in range(m):
        for j in range(i + 1, m):
            ratio = gram[j, i] / gram[i, i]
            x[j] -= ratio * x[i]
            for c in range(i + 1, m):
                gram[j, c] -= ratio * gram[i, c]
    for i in range(m - 1, -1, -1):
        for j in range(i + 1, m):
            x[i] -= gram[i, j] * x[j]
        x[i] /= gram[i, i]


@kernel
def project(work: Scratch, count: int, stiffness: Matrices, e: int, n: int) -> int:
    """Move `work.moments` from the trial moments of element e to admissible ones; return how many faces hold them."""
    faces, active, sides, flows, pushes, gram, r, q = work
    slack, m = 0.0, 0
    for c in range(n):
        slack += 1e-12 * abs(q[c])
    for _ in range(4 * count):
        worst, side, excess, farthest, norm = -1, 0.0, 0.0, 0.0, 0.0
        for f in range(count):
            value = size = 0.0
            for c in range(n):
                value += faces[f, NORMAL + c] * q[c]
                size += abs(faces[f, NORMAL + c])
            over = max(value - faces[f, BOUND], -value - faces[f, REVERSE])
            if over > slack * size:
                energy = 0.0
                for c in range(n):
                    for d in range(n):
                        energy += faces[f, NORMAL + c] * stiffness[e, c, d] * faces[f, NORMAL + d]
                if energy > 0 and over * over > farthest * energy * (1 + 1e-9):
                    worst, excess, farthest, norm = f, over, over * over / energy, energy
                    side = 1.0 if value - faces[f, BOUND] == over else -1.0
        if worst < 0:
            break
        for c in range(n):
            pushes[4, c] = 0.0
            for d in range(n):
                pushes[4, c] += stiffness[e, c, d] * side * faces[worst, NORMAL + d]
        flow = 0.0
        while True:
            # Flow on the new face changes that on each active one by -r, and brings the new one nearer at `rate`.
            rate = norm
            for j in range(m):
                r[j] = 0.0
                for c in range(n):
                    r[j] += side * faces[worst, NORMAL + c] * pushes[j, c]
            if m:
                _solve_gram(faces, active, sides, pushes, gram, r, n, m)
            for j in range(m):
                for c in range(n):
                    rate -= r[j] * side * faces[worst, NORMAL + c] * pushes[j, c]
            step, leaving = excess / rate if m < n and rate > 1e-11 * norm else np.inf, -1
            for j in range(m):
                if r[j] > 0 and flows[j] < step * r[j]:
                    step, leaving = flows[j] / r[j], j
            if step == np.inf:
                return m
            for c in range(n):
                q[c] -= step * pushes[4, c]
            for j in range(m):
                flows[j] -= step * r[j]
                for c in range(n):
                    q[c] += step * r[j] * pushes[j, c]
            flow, excess = flow + step, excess - step * rate
            if leaving < 0:
                break
            m -= 1
            active[leaving], sides[leaving], flows[leaving] = active[m], sides[m], flows[m]
            for c in range(n):
                pushes[leaving, c] = pushes[m, c]
        active[m], sides[m], flows[m] = worst, side, flow
        for c in range(n):
            pushes[m, c] = pushes[4, c]
        m += 1
    return m


@kernel
def soften(
    work: Scratch, m: int, stiffness: Matrices, e: int, n: int, axial: float, keep: float, tangents: Matrices
) -> None:
    """Add to the elastic `tangents[e]` the share `keep` of what flow on the `m` active faces does to it.

    `axial` is the rate at which the axial force that the faces follow grows with the shortening.
    """
    faces, active, sides, flows, pushes, gram, x, q = work
    for d in range(n):
        for j in range(m):
            x[j] = pushes[j, d]
        _solve_gram(faces, active, sides, pushes, gram, x, n, m)
        for j in range(m):
            for c in range(n):
                tangents[e, 1 + c, 1 + d] -= keep * pushes[j, c] * x[j]
    if axial == 0:
        return
    for c in range(n):
        pushes[4, c] = 0.0
        for j in range(m):
            for d in range(n):
                pushes[4, c] += stiffness[e, c, d] * sides[j] * faces[active[j], TERMS + NORMAL + d] * flows[j]
    for j in range(m):
        f = active[j]
        x[j] = -faces[f, TERMS + (BOUND if sides[j] > 0 else REVERSE)]
        for c in range(n):
            x[j] += sides[j] * (faces[f, TERMS + NORMAL + c] * q[c] - faces[f, NORMAL + c] * pushes[4, c])
    _solve_gram(faces, active, sides, pushes, gram, x, n, m)
    for c in range(n):
        change = pushes[4, c]
        for j in range(m):
            change += pushes[j, c] * x[j]
        tangents[e, 1 + c, 0] -= keep * axial * change
