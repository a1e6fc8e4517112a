"""Walls in one plane, and the weights and forces on any part of them.

Places are (s, left, z): along the plane, to its left, and up. `side` is 1 where outward is to the left, else -1.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Final, NamedTuple

import numpy as np
import shapely

from concio.mechanisms.body import Action, Outline, Stone, weight
from concio.mechanisms.building import Building, Span, beside
from concio.mechanisms.moments import edges_of, moments, spans_at
from concio.mechanisms.ties import on
from concio.project.layout.strips import Patch, Strip
from concio.results.mechanisms import ActionKind, Point3

HAIR: Final = 1e-6
SKY: Final = 1e4
ANCHOR_SLIP: Final = 0.01
"""The movement at which a floor anchor is taken to be lost, m."""


class Region(NamedTuple):
    """The part of a plane from s = a to b, above the line from `low_a` to `low_b`, and up to `high`."""

    a: float
    b: float
    low_a: float
    low_b: float
    high: float = SKY

    def low(self, s: float) -> float:
        return self.low_a + (self.low_b - self.low_a) * min(max((s - self.a) / (self.b - self.a), 0.0), 1.0)

    def level(self, z: float) -> Span | None:
        """Where the level z lies within it; its lower edge is outside."""
        if z > self.high + HAIR / 4 or z <= min(self.low_a, self.low_b) + HAIR / 4:
            return None
        if z >= max(self.low_a, self.low_b):
            return self.a, self.b
        s = self.a + (self.b - self.a) * (z - self.low_a) / (self.low_b - self.low_a)
        return (self.a, s) if self.low_a < self.low_b else (s, self.b)


@dataclass(frozen=True, eq=False)
class Piece:
    """A wall in one storey, or its gable. It runs from a to b, and `first` and `last` are its own two ends."""

    strip: Strip
    first: float
    last: float
    z0: float
    z1: float
    gable: bool = False

    @cached_property
    def a(self) -> float:
        return min(self.first, self.last)

    @cached_property
    def b(self) -> float:
        return max(self.first, self.last)

    @cached_property
    def sense(self) -> int:
        return 1 if self.last > self.first else -1

    def to_plane(self, s: float) -> float:
        return self.first + (self.last - self.first) * s / self.strip.length

    def to_wall(self, s: float) -> float:
        return (s - self.first) / (self.last - self.first) * self.strip.length

    def point(self, s: float, z: float, left: float = 0.0) -> Point3:
        return *beside(self.strip, self.to_wall(s), self.sense * left), z

    def shape(self) -> shapely.Geometry:
        part, z = self.strip.part, self.z0
        if self.gable:
            return shapely.Polygon([(self.to_plane(s), z + height) for s, height in part.gable]).buffer(0)
        holes = [
            shapely.box(self.to_plane(h.at), z + h.sill, self.to_plane(h.at + h.width), z + h.sill + h.height)
            for h in part.openings
        ]
        return shapely.box(self.a, z, self.b, self.z1).difference(shapely.union_all(holes))


@dataclass(frozen=True, eq=False)
class Spread:
    """A load along a wall at the level z, or along its gable's slopes. `push` is 1 to the plane's left."""

    kind: ActionKind
    piece: Piece
    patches: Sequence[Patch]
    z: float
    sloped: bool = False
    left: float = 0.0
    push: int = 0
    """Of a thrust: 0 for whichever way is outward. Of anchors: the way that they pull, or 0 for both."""

    def resultant(self, a: float, b: float) -> tuple[float, float, float]:
        """The total between two places of the plane, with the s and z at which it acts."""
        low, high = sorted((self.piece.to_wall(a), self.piece.to_wall(b)))
        low, high = (low if low > HAIR else -math.inf), (high if high < self.piece.strip.length - HAIR else math.inf)
        outline = np.array(self.piece.strip.part.gable).T if self.sloped else None
        cuts = [low, high, *(() if outline is None else outline[0].tolist())]
        near = [patch for patch in self.patches if patch.s1 > low and patch.s0 < high]
        points = [(s, q) for patch in near for s, q in patch.points(cuts) if low < s < high]
        total = sum(q for _, q in points)
        if total <= 1e-9:
            return 0.0, a, self.z
        rise = 0.0 if outline is None else sum(q * float(np.interp(s, outline[0], outline[1])) for s, q in points)
        return total, self.piece.to_plane(sum(s * q for s, q in points) / total), self.z + rise / total


class Facade:
    def __init__(self, building: Building, strips: Sequence[Strip]) -> None:
        self.building, self.line = building, strips[0]
        self.pieces: list[Piece] = []
        for strip in strips:
            ends, top = (self.line.locate(strip.start)[0], self.line.locate(strip.end)[0]), strip.z + strip.height
            self.pieces.append(Piece(strip, *ends, strip.z, top))
            if strip.part.gable:
                self.pieces.append(Piece(strip, *ends, top, top + max(h for _, h in strip.part.gable), gable=True))
        self.walls = [piece for piece in self.pieces if not piece.gable]
        self.shapes = np.array([piece.shape() for piece in self.pieces])
        self._edges = [edges_of(shape) for shape in self.shapes]
        self.floored = {
            (piece, side): [
                (min(ends), max(ends))
                for span in building.floored(piece.strip, side * piece.sense)
                for ends in [(piece.to_plane(span[0]), piece.to_plane(span[1]))]
            ]
            for piece in self.walls
            for side in (1, -1)
        }
        self.spreads = [spread for piece in self.walls for spread in self._spreads(piece)]
        self._resultants: dict[tuple[Spread, Span], tuple[float, float, float]] = {}
        # A search tries the same regions and cracks for both sides, and for more than one kind.
        self.masonry, self.solid, self.faces = cache(self._masonry), cache(self._solid), cache(self._faces)

    def _spreads(self, piece: Piece) -> Iterator[Spread]:
        strip, building, top = piece.strip, self.building, piece.z1
        seat = (strip.thickness - min(building.project.analysis.kinematics.bearing, strip.thickness)) / 2
        for side, patches in building.loads[strip].items():
            yield Spread("floor", piece, patches, top, bool(strip.part.gable), side * piece.sense * seat)
        for thrust in on(strip, building.wall(strip).thrusts):
            H, V, most = building.arch_thrust(thrust.arch) if thrust.arch else (thrust.H or 0.0, thrust.V, thrust.V)
            (x, y), (dx, dy) = thrust.towards or (0.0, 0.0), self.line.direction
            push, span = int(np.sign(dx * y - dy * x)), thrust.between or (0.0, strip.length)
            yield Spread("thrust", piece, [Patch(strip, *span, H, H)], top - thrust.below, push=push)
            yield Spread("floor", piece, [Patch(strip, *span, V, V)], top - thrust.below, left=-push * seat)
            # The wall may be under either springing: the lesser load holds it, and the greater shakes it.
            if most > 1.001 * V:
                yield Spread("mass", piece, [Patch(strip, *span, most - V, most - V)], top - thrust.below)
        for anchors in on(strip, building.wall(strip).anchors):
            pull = anchors.capacity / anchors.spacing
            if not anchors.gable:
                for side in (1, -1):
                    spans = [sorted(map(piece.to_wall, span)) for span in self.floored[piece, side]]
                    yield Spread("anchor", piece, [Patch(strip, a, b, pull, pull) for a, b in spans], top, push=side)
            elif outline := strip.part.gable:
                yield Spread("anchor", piece, [Patch(strip, outline[0][0], outline[-1][0], pull, pull)], top, True)

    @cached_property
    def holes(self) -> list[tuple[float, float, float, int]]:
        """Each opening's two places along the plane, the level of its head, and its storey."""
        return [
            (min(ends), max(ends), piece.z0 + hole.sill + hole.height, piece.strip.storey)
            for piece in self.walls
            for hole in piece.strip.part.openings
            for ends in [(piece.to_plane(hole.at), piece.to_plane(hole.at + hole.width))]
        ]

    def outward(self, side: int) -> Point3:
        return -side * self.line.direction[1], side * self.line.direction[0], 0.0

    def point(self, s: float, left: float, z: float) -> Point3:
        return *beside(self.line, s, left), z

    def touching(self, a: float, b: float, z0: float, z1: float) -> list[Piece]:
        """The pieces between two places that reach the levels from z0 to z1."""
        return [p for p in self.pieces if p.z0 - HAIR <= z1 and z0 <= p.z1 + HAIR and min(p.b, b) - max(p.a, a) > 1e-3]

    def _faces(self, side: int, a: float, b: float, z0: float, z1: float) -> tuple[float, float]:
        """How far left the outer and the inner face are, of the thickness that all the masonry there shares."""
        axes = [
            (side * self.line.locate(p.point((max(p.a, a) + min(p.b, b)) / 2, 0.0)[:2])[1], p.strip.thickness / 2)
            for p in self.touching(a, b, z0, z1)
        ]
        return side * min(at + half for at, half in axes), side * max(at - half for at, half in axes)

    def weakest(self, a: float, b: float, z0: float, z1: float) -> Stone:
        return min((self.building.stone(p.strip) for p in self.touching(a, b, z0, z1)), key=lambda stone: stone.fd)

    def _solid(self, start: tuple[float, float], end: tuple[float, float]) -> float:
        """The length of masonry along a line in the plane."""
        low, high = sorted((start[1], end[1]))
        near = [i for i, piece in enumerate(self.pieces) if piece.z0 <= high and low <= piece.z1]
        if start[0] != end[0]:
            line = shapely.LineString([start, end])
            return float(shapely.union_all(shapely.intersection(self.shapes[near], line)).length)
        length = 0.0
        for z0, z1 in sorted(span for i in near for span in spans_at(self._edges[i], start[0])):
            length += max(min(z1, high) - max(z0, low), 0.0)
            low = max(low, z1)
        return length

    def _reaching(self, region: Region) -> list[int]:
        low, high = min(region.low_a, region.low_b) + 2 * HAIR, region.high - 2 * HAIR
        return [i for i, piece in enumerate(self.pieces) if piece.z1 > low and piece.z0 < high]

    def _cut(self, region: Region) -> tuple[list[Piece], list[shapely.Geometry]]:
        a, b, low_a, low_b, high = region
        found = self._reaching(region)
        if low_a == low_b:
            cuts = shapely.clip_by_rect(self.shapes[found], a, low_a, b, high)
        else:
            cuts = shapely.intersection(
                self.shapes[found], shapely.polygons([(a, low_a), (b, low_b), (b, high), (a, high)])
            )
        return [self.pieces[i] for i in found], list(cuts)

    def _masonry(self, region: Region, block: int, kind: ActionKind = "wall") -> tuple[Action, ...]:
        """The weight of each storey's masonry within a region, at its centroid."""
        parts = ((self.pieces[i], *moments(self._edges[i], *region)) for i in self._reaching(region))
        return tuple(
            weight(kind, block, p.point(s, z), area * p.strip.thickness * self.building.stone(p.strip).w)
            for p, area, s, z in parts
            if area > 1e-6
        )

    def carried(self, region: Region, block: int, side: int = 0) -> Iterator[Action]:
        """The floors within a region and, for a plane that moves to one `side`, its thrusts and anchors."""
        (x, y, _), lowest, highest = self.outward(1), min(region.low_a, region.low_b) - HAIR, region.high + HAIR
        for spread in self.spreads:
            if spread.z < lowest or spread.z > highest or (spread.kind not in ("floor", "mass") and not side):
                continue
            if (span := region.level(spread.z + HAIR * spread.sloped)) is None:
                continue
            if (spread, span) not in self._resultants:
                self._resultants[spread, span] = spread.resultant(*span)
            total, s, z = self._resultants[spread, span]
            if not total:
                continue
            at = spread.piece.point(s, z, spread.left)
            if spread.kind == "floor":
                seat = self.building.project.analysis.kinematics.bearing if spread.left * side < 0 else math.inf
                yield weight("floor", block, at, total, seat)
            elif spread.kind == "mass":
                yield Action("mass", block, at, 0.0, W=total)
            elif spread.kind == "thrust":
                push = spread.push or side
                yield Action("thrust", block, at, total, (push * x, push * y, 0.0))
            elif spread.push != side:
                yield Action("anchor", block, at, total, (-side * x, -side * y, 0.0), breaks_at=ANCHOR_SLIP)

    def outlines(self, region: Region, block: int) -> list[Outline]:
        return [
            (block, [[piece.point(s, z) for s, z in ring.coords[:-1]] for ring in (part.exterior, *part.interiors)])
            for piece, cut in zip(*self._cut(region), strict=True)
            for part in shapely.get_parts(cut)
            if part.area > 1e-6
        ]
