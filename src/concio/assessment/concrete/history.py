"""Where along one capacity curve each hinge forms, and each member and joint reaches its limits (C8.7.2.3)."""

from collections import defaultdict
from functools import cache, reduce

import numpy as np

from concio.assessment.concrete.frame import Frame, end_moments, shear_span
from concio.assessment.concrete.joints import Joints
from concio.assessment.pushover import Pushed
from concio.codes.concrete_members import LIFE_SAFETY
from concio.fem.strength import Array, Strength, axial_grid

YIELDED = 0.998
"""A moment this close to the strength is a hinge."""
TINY = 1e-9
SOFT = 0.8
"""A storey is soft when this share of its columns have a hinge at both ends."""


def crossing(d: Array, used: Array) -> Array:
    """The displacement at which each column of `used` first passes 1; infinite where it never does."""
    over = used > 1
    row, each = over.argmax(axis=0), np.arange(used.shape[1])
    before = np.maximum(row - 1, 0)
    low, high = used[before, each], used[row, each]
    share = (1 - low) / np.where(high > low, high - low, np.inf)
    return np.where(over.any(axis=0), d[before] + share * (d[row] - d[before]), np.inf)


def _nearness(law: Strength, forces: Array) -> Array:
    """Each end's moment over its strength (end, ...), from the axial force and the moments (5, ...)."""

    def at(term: float | Array) -> float | Array:
        return np.interp(forces[0], axial_grid(*law.axial), term) if isinstance(term, np.ndarray) else term

    found = np.zeros((2, *forces.shape[1:]))
    for limit in law.limits:
        bound, reverse, *factors = limit.terms()
        used = [k for k, factor in enumerate(factors) if np.count_nonzero(factor)]
        value = reduce(np.add, (at(factors[k]) * forces[k + 1] for k in used or [0]))
        near = found[int(any(k % 2 for k in used))]
        if reverse is bound:
            np.abs(value, out=value)
        else:
            np.maximum(near, value / -at(reverse), out=near)
        np.maximum(near, np.divide(value, at(bound), out=value), out=near)
    return found


def _formed(d: Array, near: Array) -> Array:
    """Within its step, a hinge forms where the moment of the step before would have led. `near` is (point, hinge)."""
    reached, each = near >= YIELDED, np.arange(near.shape[1])
    row = reached.argmax(axis=0)
    last, before = np.maximum(row - 1, 0), np.maximum(row - 2, 0)
    rise = near[last, each] - near[before, each]
    ahead = (1 - near[last, each]) * (d[last] - d[before]) / np.maximum(rise, TINY)
    formed = np.where(rise > TINY, np.clip(d[last] + ahead, d[last], d[row]), d[row])
    return np.where(reached[row, each], formed, np.inf)


def _together(used: Array) -> Array:
    """A member's utilisation from those of (plane, end): the two planes combine as an ellipse."""
    return np.asarray(np.hypot(used[..., 0, :], used[..., 1, :]).max(axis=-1))


class Steps:
    """The members' forces and rotations at some points of a curve. Arrays are over the frame's `barred` members."""

    def __init__(self, frame: Frame, forces: Array, deformations: Array) -> None:
        barred, ends = frame.barred, frame.ends
        self.frame, length = frame, frame.length[barred, None, None]
        self.N, self.theta = forces[:, barred, :1, None], end_moments(deformations[:, barred])
        self.sway, high = frame.shears(forces)[:, barred], self.theta > 0
        self.Lv = shear_span(end_moments(forces[:, barred]), self.sway + frame.zones[0][1], length)
        self.span = np.minimum(self.Lv, length)
        self.nu = ends.axial_ratio(self.N, self.N[:1])
        self.theta_y = ends.yield_rotation(self.N, self.span, high)
        self.theta_u = ends.ultimate_rotation(self.nu, self.span, high)
        self.mu: Array = np.maximum.accumulate(np.abs(self.theta) / self.theta_y, axis=0)

    def rotation_used(self) -> Array:
        """Of the ultimate rotation (point, member, plane, end). An end that can take none is spent from the start."""
        return np.asarray((np.abs(self.theta) + 2 * TINY) / np.maximum(self.theta_u, TINY))

    def ductility(self, zone: int) -> Array:
        """Hinges are at the ends, so the middle keeps its strength."""
        return np.minimum(self.mu, 1.0) if zone else self.mu

    def shear_used(self) -> Array:
        """(zone, point, member, plane, end)."""
        return np.array([
            np.abs(self.sway + loads) / np.maximum(zone.shears(self.N, self.Lv, self.ductility(n))["VR"], TINY)
            for n, (zone, loads) in enumerate(self.frame.zones)
        ])  # fmt: skip


def joint_actions(joints: Joints, forces: Array, elastic: Array) -> tuple[Array, Array, Array]:
    """The shear, the strength and the axial force (point, row). `elastic` is 1 at the ends that have no hinge."""
    N = (joints.axial @ forces.reshape(len(forces), -1).T).T
    return np.abs(joints.demand(forces, elastic=elastic)).T, np.minimum(*joints.strengths(N)), N


class History:
    """Control displacements, m, for each member of the frame; infinite where the curve ends first."""

    def __init__(self, frame: Frame, joints: Joints, pushed: Pushed) -> None:
        self.frame, self.pushed = frame, pushed
        self.d = d = np.array([point[0] for point in pushed.record.points])
        self.hinges, forces = self._hinges(), cache(self.forces)
        self.yielding, self.life_safety, self.ultimate, self.shear, self.joint = np.full((5, len(frame.names)), np.inf)
        if frame.barred.size:
            steps = Steps(frame, forces(), self.deformations())
            rotation = _together(steps.rotation_used())
            self.ultimate[frame.barred] = crossing(d, rotation)
            self.life_safety[frame.barred] = crossing(d, rotation / LIFE_SAFETY)
            self.yielding[frame.barred] = crossing(d, _together(steps.theta / steps.theta_y))
            self.shear[frame.barred] = crossing(d, _together(steps.shear_used()).max(axis=0))
        if joints.columns.size:
            V, strength, _ = joint_actions(joints, forces(), self.elastic())
            self.joint[joints.columns] = crossing(d, joints.worst(V / np.maximum(strength, TINY)))
        sways = pushed.readings(frame.drift_gauges) ** 2
        drifts = np.sqrt(sways[:, ::2] + sways[:, 1::2])
        self.drifts = {
            storey: drifts[:, frame.storey[frame.old_column] == storey].max(axis=1)
            for storey in np.unique(frame.storey[frame.old_column]).tolist()
        }

    def forces(self) -> Array:
        return self.pushed.forces(self.frame.index)

    def elastic(self) -> Array:
        """(point, member, end)."""
        return np.asarray(1.0 * (self.d[:, None, None] < self.hinges))

    def deformations(self) -> Array:
        return self.pushed.deformations(self.frame.index)

    def _hinges(self) -> Array:
        """(member, end)."""
        packed, alike = self.pushed.gravity.packed, defaultdict(list)
        found = np.full((self.frame.index.size, 2), np.inf)
        elements = {member: element for element, member in enumerate(packed.members.tolist())}
        for row, member in enumerate(self.frame.index.tolist()):
            if member in elements:
                alike[id(packed.strengths[elements[member]])].append((row, elements[member]))
        for group in alike.values():
            # A few at a time, so that the work stays in the processor's cache.
            for start in range(0, len(group), 128):
                rows, own = np.array(group[start : start + 128]).T
                forces = np.asarray(self.pushed.curve.forces.take(own, axis=1)).transpose(2, 0, 1)
                near = _nearness(packed.strengths[own[0]], forces.astype(float, order="C"))
                found[rows] = _formed(self.d, np.hstack(tuple(near))).reshape(2, -1).T
        return found

    def drift_reached(self, limit: float) -> float:
        used = np.array(list(self.drifts.values())).reshape(-1, self.d.size).T / limit
        return float(crossing(self.d, used).min(initial=np.inf))

    def soft_storeys(self, d: float) -> list[int]:
        """Where most columns have both hinges by `d`."""
        both, frame = self.hinges.max(axis=1) <= d, self.frame
        return [storey for storey in self.drifts if both[frame.is_column & (frame.storey == storey)].mean() >= SOFT]

    def _step_of(self, d: float) -> tuple[int, float]:
        row = int(np.clip(np.searchsorted(self.d, d), 1, self.d.size - 1))
        return row, float(np.clip((d - self.d[row - 1]) / max(self.d[row] - self.d[row - 1], TINY), 0, 1))

    def up_to(self, values: Array, d: float) -> Array:
        """The rows of `values` before `d`, and then one at `d`."""
        row, share = self._step_of(d)
        return np.concatenate([values[:row], [values[row - 1] + share * (values[row] - values[row - 1])]])

    def forces_at(self, d: float) -> Array:
        row, share = self._step_of(d)
        before, after = self.pushed.forces(self.frame.index, slice(row - 1, row + 1))
        return np.asarray(before + share * (after - before))
