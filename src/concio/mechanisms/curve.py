"""The capacity curve of a mechanism under finite rotation (C8.7.1.2.1.2, 3 and 6)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Final

import numpy as np

from concio.codes import kinematics
from concio.codes.units import GRAVITY
from concio.mechanisms.body import Action, Activation, Body, weight
from concio.mechanisms.motion import Array
from concio.results.base import LimitState, Point

_SURVEY: Final = np.concatenate([[0.0], np.geomspace(1e-4, 1.5, 48)])
"""The rotations at which events are first looked for."""
STEPS: Final = 40


@dataclass(frozen=True)
class Curve:
    points: tuple[Point, ...]
    """(d*, a*), from the start to d0."""
    d0: float
    limits: dict[LimitState, float]


class _Path:
    """The body along its motion. The control point is the centre of the masses."""

    def __init__(self, body: Body, start: Activation) -> None:
        self.body, self.start = body, start
        limits = np.array([(action.yields_at, action.breaks_at, action.unseats_at) for action in body.actions])
        self.yields_at = limits[:, 0]
        moves = body.chain.displace(*body.arrays[:2], math.copysign(1, start.rate) * _SURVEY)
        stretch, outward = self._stretch(moves), moves @ body.chain.outward
        self.yields, self.breaks = (_when(stretch, limits[:, column]) for column in (0, 1))
        self.unseats = float(_when(outward, limits[:, 2]).min())

    def _moves(self, angles: Array) -> tuple[Array, Array]:
        sense = math.copysign(1, self.start.rate)
        moves, rates = self.body.chain.rates(*self.body.arrays[:2], sense * angles)
        return moves, sense * rates

    def _stretch(self, moves: Array) -> Array:
        return np.asarray(-np.einsum("apk,pk->ap", moves, self.body.arrays[3]))

    def at(self, angles: Array) -> tuple[Array, Array]:
        """d* [C8.7.1.4] and a* [C8.7.1.3], as far as the masses keep moving outward."""
        (_, _, sizes, _, W), outward = self.body.arrays, self.body.chain.outward
        moves, rates = self._moves(angles)
        elastic = np.clip(self._stretch(moves) / np.maximum(self.yields_at, 1e-12), 0, 1)
        forces = sizes * np.where(self.yields_at > 0, elastic, 1.0) * (angles[:, None] <= self.breaks)
        driving = rates @ outward @ W
        count = int(np.cumprod(driving > 0).sum())
        alpha = (forces * self._stretch(rates)).sum(axis=1)[:count] / driving[:count]
        d = (moves @ outward @ W)[:count] / W.sum() / self.start.e_star
        return d - d[0], alpha / (self.start.e_star * self.body.FC)


def _gathered(actions: Sequence[Action]) -> list[Action]:
    """Less the empty ones, and with each block's plain weights as one at their centre, which does the same work."""
    found, weights = [], defaultdict(list)
    for each in actions:
        if each.W > 0 and each == weight(each.kind, each.block, each.at, each.W):
            weights[each.block].append(each)
        elif each.size or each.W:
            found.append(each)
    for block, own in weights.items():
        W = sum(each.W for each in own)
        x, y, z = (sum(each.W * each.at[k] for each in own) / W for k in range(3))
        found.append(weight("wall", block, (x, y, z), W))
    return found


def _when(values: Array, limits: Array) -> Array:
    """For each column, the rotation at which it first passes its limit; infinity where it does not, or has none."""
    passed = values > limits
    after, columns = np.maximum(passed.argmax(axis=0), 1), np.arange(len(limits))
    low, high = values[after - 1, columns], values[after, columns]
    with np.errstate(invalid="ignore", divide="ignore"):
        found = _SURVEY[after - 1] + (_SURVEY[after] - _SURVEY[after - 1]) * (limits - low) / (high - low)
    return np.where(passed.any(axis=0) & (limits > 0), found, np.inf)


def _end(a: Array) -> int | None:
    """The first point with no strength after some that had."""
    spent = (a <= 0) & (np.cumsum(a > 0) > 0)
    return int(spent.argmax()) if spent.any() else None


def capacity_curve(body: Body, start: Activation) -> Curve:
    """Forces keep their direction. Ties stretch, yield and break, and a free-standing part starts elastic."""
    path = _Path(replace(body, actions=_gathered(body.actions)), start)
    breaks = np.unique(path.breaks[np.isfinite(path.breaks)])
    events = np.concatenate([path.yields, breaks, breaks * (1 + 1e-9), [path.unseats]])
    angles = np.unique(np.concatenate([_SURVEY, events[np.isfinite(events)]]))
    a = path.at(angles)[1]
    if not (a > 0).any():
        return Curve((), 0.0, {"SLV": 0.0, "SLC": 0.0})
    last = angles[_end(a) or len(a) - 1]
    angles = np.unique(np.concatenate([np.linspace(0, last, STEPS + 1), events[events < last]]))
    d, a = path.at(angles)
    angles = angles[: len(d)]
    unseated = float(np.interp(path.unseats, angles, d, right=math.inf)) if path.unseats < math.inf else math.inf
    halved = np.isin(angles[:-1], breaks) & (a[1:] < np.maximum.accumulate(a)[:-1] / 2)
    # Just short of the break, so that the strength there is that before all the ties that break together.
    broken = (1 - 1e-6) * float(d[halved.argmax()]) if halved.any() else math.inf
    if end := _end(a):
        d[end] = d[end - 1] + (d[end] - d[end - 1]) * a[end - 1] / (a[end - 1] - a[end])
        d, a = d[: end + 1], a[: end + 1]
    d, a = np.maximum.accumulate(d), np.maximum(a, 0.0)
    if body.T0:
        d, a = _with_elastic_branch(d, a, (2 * math.pi / body.T0) ** 2 / GRAVITY)
    d0, share = float(d[-1]), kinematics.SHARE_OF_D0
    limits: dict[LimitState, float] = {
        "SLV": min(share["SLV"] * d0, broken, unseated),
        "SLC": min(share["SLC"] * d0, unseated),
    }
    return Curve(tuple(zip(d.tolist(), a.tolist(), strict=True)), d0, limits)


def _with_elastic_branch(d: Array, a: Array, slope: float) -> tuple[Array, Array]:
    """The curve under the line of [C8.7.1.6], with a point where they meet."""
    excess = a - slope * d
    if after := _end(excess):
        meet = d[after - 1] + (d[after] - d[after - 1]) * excess[after - 1] / (excess[after - 1] - excess[after])
        d, a = np.insert(d, after, meet), np.insert(a, after, slope * meet)
    return d, np.minimum(a, slope * d)
