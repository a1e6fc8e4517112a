"""The admissible moments nearest to the trial ones, in the energy norm: Goldfarb and Idnani's dual active set method.

A face is a row of (bound, reverse bound, a coefficient for each moment), followed by the derivatives of those by the
axial force.
"""

from typing import NamedTuple

import numpy as np

from concio.fem.kernels.blocks import Four, bending, dot_four, four, plus, put_four, scaled
from concio.fem.kernels.jit import Indices, Matrices, Matrix, Vector, kernel

MOST_LIMITS = 24
BOUND, REVERSE, NORMAL, TERMS = 0, 1, 2, 6


class Scratch(NamedTuple):
    """For active face j: its row in `faces`, its side (+1 or -1), its plastic flow and its outward normal.

    Its row of `pushes` is K times the part of that normal which is conjugate to those before, `weights` is the inverse
    of that part's energy, and `overlaps[j, i]` is the share of part i in the normal.
    """

    faces: Matrix
    active: Indices
    sides: Vector
    flows: Vector
    normals: Matrix
    pushes: Matrix
    weights: Vector
    overlaps: Matrix
    vector: Vector


def scratch() -> Scratch:
    (sides, flows, weights, vector), (normals, pushes, overlaps) = np.empty((4, 5)), np.empty((3, 5, 4))
    faces, active = np.empty((MOST_LIMITS, 2 * TERMS)), np.empty(5, np.int64)
    return Scratch(faces, active, sides, flows, normals, pushes, weights, overlaps, vector)


@kernel
def _conjugate(work: Scratch, stiffness: Matrices, e: int, j: int) -> float:
    """Fill row j of `pushes` and `overlaps` from that of `normals`, by Gram and Schmidt; return the part's energy."""
    normal = four(work.normals, j, 0)
    push = bending(stiffness, e, normal)
    for i in range(j):
        earlier = four(work.pushes, i, 0)
        work.overlaps[j, i] = share = dot_four(normal, earlier) * work.weights[i]
        push = plus(push, -share, earlier)
    put_four(work.pushes, j, 0, push)
    energy = dot_four(normal, push)
    work.weights[j] = 1 / energy if energy else 0.0
    return energy


@kernel
def project(work: Scratch, count: int, stiffness: Matrices, e: int, n: int, q: Four) -> tuple[int, Four]:
    """How many faces hold the `n` moments of element e, and those moments, from the trial ones `q`."""
    faces, active, sides, flows, normals, pushes, _, overlaps, r = work
    slack, m = 1e-12 * (abs(q[0]) + abs(q[1]) + abs(q[2]) + abs(q[3])), 0
    for _round in range(4 * count):
        worst, side, excess, farthest, norm = -1, 0.0, 0.0, 0.0, 0.0
        for f in range(count):
            a = four(faces, f, NORMAL)
            value = dot_four(a, q)
            over = max(value - faces[f, BOUND], -value - faces[f, REVERSE])
            if over > slack * (abs(a[0]) + abs(a[1]) + abs(a[2]) + abs(a[3])):
                energy = dot_four(a, bending(stiffness, e, a))
                if energy > 0 and over * over > farthest * energy * (1 + 1e-9):
                    worst, excess, farthest, norm = f, over, over * over / energy, energy
                    side = 1.0 if value - faces[f, BOUND] == over else -1.0
        if worst < 0:
            break
        flow = 0.0
        while True:
            # Flow on the new face changes that on each active one by -r, and brings the new one nearer at `rate`.
            put_four(normals, m, 0, scaled(side, four(faces, worst, NORMAL)))
            rate = _conjugate(work, stiffness, e, m)
            for j in range(m - 1, -1, -1):
                r[j] = overlaps[m, j]
                for i in range(j + 1, m):
                    r[j] -= overlaps[i, j] * r[i]
            step, leaving = excess / rate if m < n and rate > 1e-11 * norm else np.inf, -1
            for j in range(m):
                if r[j] > 0 and flows[j] < step * r[j]:
                    step, leaving = flows[j] / r[j], j
            if step == np.inf:
                return m, q
            q = plus(q, -step, four(pushes, m, 0))
            for j in range(m):
                flows[j] -= step * r[j]
            flow, excess = flow + step, excess - step * rate
            if leaving < 0:
                break
            m -= 1
            active[leaving], sides[leaving], flows[leaving] = active[m], sides[m], flows[m]
            put_four(normals, leaving, 0, four(normals, m, 0))
            for j in range(leaving, m):
                _conjugate(work, stiffness, e, j)
        active[m], sides[m], flows[m] = worst, side, flow
        m += 1
    return m, q


@kernel
def soften(
    work: Scratch, m: int, stiffness: Matrices, e: int, q: Four, axial: float, keep: float, tangents: Matrices
) -> None:
    """Add to the elastic `tangents[e]` the share `keep` of what flow on the `m` active faces does to it.

    `axial` is the rate at which the axial force that the faces follow grows with the shortening.
    """
    faces, active, sides, flows, normals, pushes, weights, _, _ = work
    tangent = tangents[e]
    for j in range(m):
        push = four(pushes, j, 0)
        for c in range(4):
            put_four(tangent, 1 + c, 1, plus(four(tangent, 1 + c, 1), -keep * weights[j] * pushes[j, c], push))
    if axial == 0:
        return
    turn = 0.0, 0.0, 0.0, 0.0
    for j in range(m):
        turn = plus(turn, sides[j] * flows[j], four(faces, active[j], TERMS + NORMAL))
    change = bending(stiffness, e, turn)
    for j in range(m):
        f = active[j]
        drift = sides[j] * dot_four(four(faces, f, TERMS + NORMAL), q)
        drift -= faces[f, TERMS + (BOUND if sides[j] > 0 else REVERSE)]
        change = plus(change, (drift - dot_four(four(normals, j, 0), change)) * weights[j], four(pushes, j, 0))
    for c in range(4):
        tangent[1 + c, 0] -= keep * axial * change[c]
