"""The damage of each element, and how near it is to its next loss of strength."""

import math
from typing import NamedTuple

import numpy as np

from concio.fem.kernels.jit import Flags, Indices, Matrix, Vector, kernel
from concio.fem.kernels.law import AXIAL, FLOW, LEAST, MOST, OPEN_BIT, YIELD_BIT, Response
from concio.fem.strength import FLEXURE, POINTS, SHEAR

SHEAR_BIT, RESIDUAL_BIT, FAILED_BIT, CRACKED_BIT = 2, 16, 32, 64
SHEAR_SHARE = 0.1
"""With this share of its plastic flow in shear, an element has the drift limit of shear."""


class Endurance(NamedTuple):
    """Element e's drift limit in flexure is row `rows[e]` of `flexure`, over its axial grid."""

    flexure: Matrix
    rows: Indices
    shear: Vector
    cracks: Flags
    residual: Vector
    bears_load: Flags
    ductility: Vector
    """What each element's nearness to its next loss is divided by."""


@kernel
def wear(
    constants: Matrix, limits: Endurance, response: Response, before: Indices, damage: Indices, near: Vector
) -> None:
    """Fill `damage`, which follows on `before`, and `near`, which is 1 when the next loss is due.

    That is the element's chord rotation over its limit, or its tension over that at which it cracks. A chord rotation
    counts only once the element has yielded; until then it is given negative.
    """
    v, plastic, flexure = response.deformations, response.plastic, limits.flexure
    for e in range(near.size):
        share = plastic[e, FLOW + SHEAR] / (plastic[e, FLOW + FLEXURE] + plastic[e, FLOW + SHEAR] + 1e-300)
        share = min(share / SHEAR_SHARE, 1.0)
        bits = before[e] & ~OPEN_BIT | response.flags[e]
        # An element that has lost strength keeps the mechanism by which it did.
        if not bits & (FAILED_BIT | RESIDUAL_BIT):
            bits = bits | SHEAR_BIT if share > 0.5 else bits & ~SHEAR_BIT
        damage[e] = bits
        least, most = constants[e, LEAST], constants[e, MOST]
        axial = constants[e, AXIAL] * (v[e, 0] - plastic[e, 0])
        if limits.cracks[e] and not bits & CRACKED_BIT:
            near[e] = max(axial / least, 0.0) / limits.ductility[e]
        elif bits & FAILED_BIT:
            near[e] = 0.0
        else:
            row, place = limits.rows[e], 0.0
            if np.isfinite(most - least):
                place = min(max((axial - least) / (most - least), 0.0), 1.0) * (POINTS - 1) ** 2
            k = min(int(math.sqrt(place)), POINTS - 2)
            limit = flexure[row, k] + (flexure[row, k + 1] - flexure[row, k]) * (place - k * k) / (2 * k + 1)
            share = 0.0 if bits & RESIDUAL_BIT else share
            usage = response.drifts[e] * ((1 - share) / max(limit, 1e-9) + share / limits.shear[e])
            near[e] = (usage if bits & YIELD_BIT else -usage) / limits.ductility[e]
