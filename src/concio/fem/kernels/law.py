"""The elastic-plastic law: an element's forces and tangent from its deformations and its last converged state.

An element deforms by its shortening and up to four end rotations. The axial force comes first. The end moments are
then projected on the polytope that the strength tables give for that force.
"""

import math
from typing import NamedTuple

from concio.fem.kernels.blocks import bending, dot_four, four, plus, put_four
from concio.fem.kernels.jit import IndexRows, Indices, Matrices, Matrix, Vector, kernel
from concio.fem.kernels.projection import BOUND, NORMAL, REVERSE, TERMS, Scratch, project, soften
from concio.fem.strength import FLEXURE

HARDENING = 1e-6
"""Share of the elastic stiffness that never goes. It settles motions that would otherwise be undetermined."""

WIDTH = 5
SWAY = 3
"""An element with two moments that leans has its sway in this place among its deformations."""
FLOW = WIDTH
"""`Response.plastic` has the plastic deformations, and from here the flow so far in each mode."""
TENSION = 2
"""`left` has the share that is left of each mode's strength, and here that of the tensile strength."""
AXIAL, LEAST, MOST, CURVATURE, LEAN = range(5)
"""Columns of `Laws.constants`: axial stiffness; the range of axial force; L/6EI; 1/height if the element leans."""

YIELD_BIT, OPEN_BIT, CRUSHED_BIT = 1, 4, 8


class Laws(NamedTuple):
    """Element e has `sizes[e]` moments, and `counts[e]` limits at `points[e]` axial forces from row `first[e]` on."""

    constants: Matrix
    stiffness: Matrices
    sizes: Indices
    first: Indices
    counts: Indices
    points: Indices
    modes: IndexRows
    tables: Matrix


class Response(NamedTuple):
    """What the law gives for each element. `flags` says what is yielding now; `drifts` are in the main plane."""

    deformations: Matrix
    forces: Matrix
    plastic: Matrix
    flags: Indices
    drifts: Vector


@kernel
def respond(
    laws: Laws, work: Scratch, plastic: Matrix, left: Matrix, frozen: Vector, out: Response, tangents: Matrices,
    soft: Indices,
) -> None:  # fmt: skip
    """Fill `out` from its deformations. `soft` marks the elements whose tangent is not the elastic one.

    Only those get a tangent, as its difference from the elastic one. Where `frozen` is not empty, strengths and
    leaning are those under these axial forces and not under the current ones.
    """
    constants, stiffness, sizes, first, counts, points, modes, tables = laws
    v, q, flowed, flags, drifts = out
    faces, active, flows, normals = work.faces, work.active, work.flows, work.normals
    for e in range(v.shape[0]):
        n, count = sizes[e], counts[e]
        ka, least, most = constants[e, AXIAL], constants[e, LEAST], constants[e, MOST]
        for c in range(FLOW + 2):
            flowed[e, c] = plastic[e, c]
        trial = ka * (v[e, 0] - plastic[e, 0])
        axial, stiff, flag = trial, ka, 0
        if trial < least * left[e, TENSION]:
            axial, stiff, flag = least * left[e, TENSION], 0.0, OPEN_BIT
        elif trial > most:
            axial, stiff, flag, flowed[e, 0] = most, 0.0, CRUSHED_BIT, v[e, 0] - most / ka
        q[e, 0] = axial + HARDENING * (trial - axial) + HARDENING * ka * plastic[e, 0]
        followed, follows = (frozen[e], 0.0) if frozen.size else (axial, stiff)

        row, step, share, slope = first[e], 0, 0.0, 0.0
        if points[e] > 1:
            last = points[e] - 1
            place = (followed - least) / (most - least) * last**2
            k = min(int(math.sqrt(place)), last - 1) if place > 0 else 0
            row, step = row + k * count, count
            share, slope = (place - k * k) / (2 * k + 1), last**2 / ((most - least) * (2 * k + 1))
        turned = four(plastic, e, 1)
        moments, outside, m = bending(stiffness, e, plus(four(v, e, 1), -1.0, turned)), False, 0
        for f in range(count):
            below, above, scale = row + f, row + step + f, left[e, modes[e, f]]
            value = dot_four(four(tables, below, NORMAL), moments)
            bound, reverse = tables[below, BOUND], tables[below, REVERSE]
            if step:
                value += share * (dot_four(four(tables, above, NORMAL), moments) - value)
                bound += share * (tables[above, BOUND] - bound)
                reverse += share * (tables[above, REVERSE] - reverse)
            outside |= (value > scale * bound) | (-value > scale * reverse)
        if outside:
            for f in range(count):
                scale = left[e, modes[e, f]]
                for c in range(TERMS):
                    low, kept = tables[row + f, c], scale if c < NORMAL else 1.0
                    rise = tables[row + step + f, c] - low
                    faces[f, c], faces[f, TERMS + c] = kept * (low + share * rise), kept * rise * slope
            m, moments = project(work, count, stiffness, e, n, moments)

        lean = constants[e, LEAN]
        soft[e] = m > 0 or flag > 0 or lean > 0
        if soft[e]:
            for c in range(WIDTH):
                for d in range(WIDTH):
                    tangents[e, c, d] = 0.0
            tangents[e, 0, 0] = (1 - HARDENING) * (stiff - ka)
        if m:
            soften(work, m, stiffness, e, moments, follows * (slope > 0), 1 - HARDENING, tangents)
        for j in range(m):
            normal = four(normals, j, 0)
            turned = plus(turned, flows[j], normal)
            # An element that has lifted off is at every limit at once: it rocks.
            mode = FLEXURE if flag == OPEN_BIT else modes[e, active[j]]
            # A hinge at the end with the smaller moment still leaves the element able to take more shear.
            minor = n == 2 and m == 1 and mode == FLEXURE
            if not minor or (abs(moments[0]) >= abs(moments[1])) == (abs(normal[0]) > abs(normal[1])):
                flowed[e, FLOW + mode] += flows[j] * max(abs(normal[0]), abs(normal[1]), abs(normal[2]), abs(normal[3]))
        put_four(flowed, e, 1, turned)
        put_four(q, e, 1, plus(moments, HARDENING, bending(stiffness, e, turned)))
        if lean > 0:
            q[e, SWAY] = -lean * followed * v[e, SWAY]
            tangents[e, SWAY, SWAY], tangents[e, SWAY, 0] = -lean * followed, -lean * follows * v[e, SWAY]
        flags[e] = flag | (YIELD_BIT if flowed[e, FLOW] + flowed[e, FLOW + 1] > 0 else 0)
        drifts[e] = _chord_rotation(v[e, 1], v[e, 2], moments[0], moments[1], constants[e, CURVATURE]) if n > 1 else 0.0


@kernel
def _chord_rotation(vi: float, vj: float, mi: float, mj: float, curvature: float) -> float:
    """The larger angle between an end section and the chord from that end to the point of zero moment.

    It is the end's rotation from the whole chord, less the elastic bending of the whole member, plus that of the
    shear span. Where the moment never vanishes, the shear span of the larger moment is the whole member.
    """
    if abs(mi) < abs(mj):
        vi, vj, mi, mj = vj, vi, mj, mi
    at_j = vj - curvature * (2 * mj - mi)
    if mi * mj > 0:
        vi += curvature * (2 * mi * mi / (mi + mj) - 2 * mi + mj)
        at_j += curvature * 2 * mj * mj / (mi + mj)
    return max(abs(vi), abs(at_j))
