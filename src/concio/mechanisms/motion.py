"""Chains of rigid blocks with one degree of freedom: θ, the rotation of the first block."""

import math
from dataclasses import dataclass
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from concio.results.mechanisms import Point3

Array = NDArray[np.float64]
Line3 = tuple[Point3, Point3]
STEP: Final = 1e-6
"""Of θ, for the virtual displacements by central differences."""


class Screw(NamedTuple):
    """A rigid motion: a spin about a point, and that point's velocity."""

    spin: Point3
    origin: Point3
    slide: Point3

    def at(self, point: Point3) -> Point3:
        (a, b, c), origin, slide = self
        x, y, z = point[0] - origin[0], point[1] - origin[1], point[2] - origin[2]
        return b * z - c * y + slide[0], c * x - a * z + slide[1], a * y - b * x + slide[2]


def _dot(a: Point3, b: Point3) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _scaled(a: Point3, factor: float) -> Point3:
    return factor * a[0], factor * a[1], factor * a[2]


def _unit(line: Line3) -> Point3:
    a, b = line
    return _scaled((b[0] - a[0], b[1] - a[1], b[2] - a[2]), 1 / (math.dist(a, b) or math.nan))


def _turned(spin: Point3, origin: Point3, point: Point3) -> Point3:
    return Screw(spin, origin, (0.0, 0.0, 0.0)).at(point)


def _rate(axis: Point3, origin: Point3, point: Point3, gauge: Point3, reading: float) -> float:
    """The turn that moves `point` at the rate `reading` along `gauge`; NaN where none does so even for one `STEP`."""
    first = _turned(axis, origin, point)
    a, b = _dot(first, gauge), _dot(_turned(axis, (0.0, 0.0, 0.0), first), gauge)
    return reading / a if a * a > STEP * abs(reading) * (2 * abs(b) + STEP * abs(reading)) else math.nan


class _Axis:
    def __init__(self, line: Line3) -> None:
        x, y, z = _unit(line)
        self.origin, self.unit = np.array(line[0]), np.array([x, y, z])
        self.cross = np.array([[0.0, z, -y], [-z, 0.0, x], [y, -x, 0.0]])
        """`arm @ cross` is unit × arm."""

    def turn(self, arms: Array, angles: Array) -> Array:
        """The displacements [angle, arm, xyz] of the ends of arms that start on the axis (Rodrigues)."""
        first, angles = arms @ self.cross, angles[:, None, None]
        return np.asarray(np.sin(angles) * first + 2 * np.sin(angles / 2) ** 2 * (first @ self.cross))

    def angle_for(self, arm: Array, gauge: Array, reading: Array) -> Array:
        """The least turn that moves an arm's end by `reading` along `gauge`; NaN where none does."""
        first = arm @ self.cross
        a, b = float(first @ gauge), float(first @ self.cross @ gauge)
        with np.errstate(invalid="ignore", divide="ignore"):
            return np.asarray(
                2 * np.arctan(reading / (a + np.copysign(np.sqrt(a * a + reading * (2 * b - reading)), a)))
            )


@dataclass(frozen=True)
class Chain:
    """One line: a block that turns about it. Three: two blocks, one on the other, under a roller.

    Two lines: blocks side by side, which each turn about their line and slide so that `contact` moves only outward
    and up. They slide along their lines, or along the wall where the abutments give way (`spreads`).
    """

    hinges: tuple[Line3, ...]
    outward: Point3
    contact: Point3 | None = None
    spreads: bool = False

    def displace(self, points: Array, blocks: NDArray[np.int_], angles: Array) -> Array:
        """The displacements [angle, point, xyz] of points on blocks 1 and 2."""
        first = _Axis(self.hinges[0])
        if len(self.hinges) == 1:
            return first.turn(points - first.origin, angles)
        moves = self._stacked if len(self.hinges) == 3 else self._abreast
        one, two = moves(first, points, angles)
        return np.where((blocks == 1)[:, None], one, two)

    def rates(self, points: Array, blocks: NDArray[np.int_], angles: Array) -> tuple[Array, Array]:
        """The displacements, and their derivatives by θ."""
        both = self.displace(points, blocks, np.concatenate([angles - STEP, angles + STEP]))
        before, after = both[: len(angles)], both[len(angles) :]
        return (before + after) / 2, (after - before) / (2 * STEP)

    def start(self) -> tuple[Screw, Screw] | None:
        """How each block starts to move, for a unit rate of θ; None where the hinges lock."""
        origin, first = self.hinges[0][0], _unit(self.hinges[0])
        if len(self.hinges) == 1:
            return (Screw(first, origin, (0.0, 0.0, 0.0)),) * 2
        out, middle = self.outward, self.hinges[1][0]
        if len(self.hinges) == 3:
            slide, carried = (0.0, 0.0, 0.0), _turned(first, origin, middle)
            second, rate = first, _rate(first, middle, self.hinges[2][0], out, -_dot(carried, out))
        else:
            assert self.contact is not None
            second, along = _unit(self.hinges[1]), (-out[1], out[0], 0.0)
            ways = (along, along) if self.spreads else (first, second)
            if not all(_dot(way, along) for way in ways):
                return None
            back, onward = (_scaled(way, -1 / _dot(way, along)) for way in ways)
            moved = _turned(first, origin, self.contact)
            slide, share = _scaled(back, _dot(moved, along)), _dot(onward, out)
            gauge = out[0] + share * along[0], out[1] + share * along[1], out[2]
            rate = _rate(second, middle, self.contact, gauge, _dot(moved, out) + _dot(slide, out))
            carried = _scaled(onward, rate * _dot(_turned(second, middle, self.contact), along))
        return (
            None if math.isnan(rate) else (Screw(first, origin, slide), Screw(_scaled(second, rate), middle, carried))
        )

    def _stacked(self, axis: _Axis, points: Array, angles: Array) -> tuple[Array, Array]:
        middle, roller, outward = np.array(self.hinges[1][0]), np.array(self.hinges[2][0]), np.array(self.outward)
        carried = axis.turn((middle - axis.origin)[None], angles)
        back = axis.angle_for(roller - middle, outward, -carried[:, 0] @ outward)
        return axis.turn(points - axis.origin, angles), carried + axis.turn(points - middle, back)

    def _abreast(self, first: _Axis, points: Array, angles: Array) -> tuple[Array, Array]:
        outward, contact = np.array(self.outward), np.array(self.contact)
        along = np.array([-outward[1], outward[0], 0.0])

        def slide(axis: _Axis) -> Array:
            """The slide that moves the block by 1 along the wall."""
            with np.errstate(invalid="ignore", divide="ignore"):
                return along if self.spreads else axis.unit / (axis.unit @ along)

        def moved(axis: _Axis, turns: Array) -> Array:
            turned = axis.turn(np.vstack([points, contact]) - axis.origin, turns)
            return np.asarray(turned - (turned[:, -1] @ along)[:, None, None] * slide(axis))

        second, one = _Axis(self.hinges[1]), moved(first, angles)
        gauge = outward - (slide(second) @ outward) * along
        two = moved(second, second.angle_for(contact - second.origin, gauge, one[:, -1] @ outward))
        return one[:, :-1], two[:, :-1]

    @property
    def restraint_height(self) -> float:
        """Of the centroid of the lines that join the blocks to the rest of the building."""
        lines = np.array(self.hinges[::2] if len(self.hinges) == 3 else self.hinges)
        lengths = np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1)
        return float(lines[:, :, 2].mean(axis=1) @ lengths / lengths.sum())
