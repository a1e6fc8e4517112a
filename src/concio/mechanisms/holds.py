"""What holds a facade when it moves to one side: floors, cross walls, and the ties along them."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Final

from concio.codes import kinematics
from concio.mechanisms.body import Action
from concio.mechanisms.building import Span
from concio.mechanisms.facade import HAIR, Facade, Piece, Region
from concio.mechanisms.ties import Rod, runs_past
from concio.project.layout.strips import PARALLEL, SLACK, Strip
from concio.project.schema.walls import Toothing
from concio.results.mechanisms import ActionKind, Point3

SHORTEST: Final = 1.003
"""A free stretch shorter than this, m, goes with the held masonry beside it."""


@dataclass(frozen=True)
class Crossing:
    """A wall that meets the facade at s, in one storey. `way` points along it, inward."""

    piece: Piece
    s: float
    strip: Strip
    position: float
    sense: int
    """1 where `way` is the wall's own direction."""
    behind: bool
    ahead: bool
    """It stands on the outer side, as a buttress."""
    toothing: Toothing | None
    pulls: tuple[tuple[ActionKind, Rod], ...]
    share: float
    """The facade's part of those pulls, where the wall ends on several."""

    @cached_property
    def way(self) -> Point3:
        return self.sense * self.strip.direction[0], self.sense * self.strip.direction[1], 0.0

    @property
    def holds(self) -> bool:
        return self.ahead or bool(self.toothing or self.pulls)

    def within(self, a: float, b: float) -> bool:
        return a - self.strip.thickness / 2 - SLACK <= self.s <= b + self.strip.thickness / 2 + SLACK


def merged(spans: Iterable[Span], gap: float = SLACK) -> list[Span]:
    found: list[Span] = []
    for a, b in sorted(spans):
        if found and a <= found[-1][1] + gap:
            found[-1] = found[-1][0], max(found[-1][1], b)
        else:
            found.append((a, b))
    return found


def less(spans: Iterable[Span], taken: Iterable[Span]) -> list[Span]:
    """What is left of the spans. Short remnants are dropped, but not a short span that is left whole."""
    found, taken = [], merged(taken)
    for a, b in spans:
        edges = [a, *(s for c, d in taken if c < b - HAIR and d > a + HAIR for s in (c, d)), b]
        found += [(c, d) for c, d in zip(edges[::2], edges[1::2], strict=True) if d - c > SHORTEST or len(edges) == 2]
    return found


@dataclass(frozen=True)
class Side:
    facade: Facade
    side: int
    facades: Mapping[Strip, Facade]
    _met: dict[Span, list[Crossing]] = field(default_factory=dict, compare=False)
    _actions: dict[tuple[Region, ...], list[Action]] = field(default_factory=dict, compare=False)
    _extents: dict[int, list[Span]] = field(default_factory=dict, compare=False)

    @cached_property
    def outward(self) -> Point3:
        return self.facade.outward(self.side)

    @cached_property
    def crossings(self) -> list[Crossing]:
        building, (x, y, _) = self.facade.building, self.outward
        found: dict[Strip, Crossing] = {}
        for piece in self.facade.walls:
            own = piece.strip
            for joint in building.layout.storeys[own.storey].meetings.joints:
                if own not in joint.strips or abs(joint.strips[0].sine(joint.strips[1])) < PARALLEL:
                    continue
                index = 1 - joint.strips.index(own)
                other, position = joint.strips[index], joint.positions[index]
                sense = -1 if other.direction[0] * x + other.direction[1] * y > 0 else 1
                behind, ahead = (runs_past(other, position, own, k * sense) for k in (1, -1))
                pulls: list[tuple[ActionKind, Rod]] = []
                if behind and not ahead:
                    sound = [r for r in building.rods[other] if all(building.wall(w).monolithic for w, _ in r.ends)]
                    pulls += [("tie", rod) for rod in sound]
                    # A ring beam holds the facade only through the one along the facade, and by no more than that.
                    rings = building.ring_beams[other], building.ring_beams[own]
                    pulls += [("ring_beam", r) for r in min(rings, key=lambda rods: sum(r.capacity for r in rods))]
                share = 1 / max(len({self.facades[wall] for wall, _ in building.ends[other][-sense]}), 1)
                s, toothing = self.facade.line.locate(joint.point)[0], building.toothing(own, other)
                crossing = Crossing(
                    piece, s, other, position, sense, behind, ahead, toothing if behind else None, tuple(pulls), share
                )
                found.setdefault(other, crossing)
        return sorted(found.values(), key=lambda crossing: (crossing.strip.storey, crossing.s))

    def extent(self, storey: int) -> list[Span]:
        if storey not in self._extents:
            pieces = [p for p in self.facade.walls if p.strip.storey == storey]
            gap = max((c.strip.thickness for c in self.crossings if c.strip.storey == storey), default=0.0) + SLACK
            self._extents[storey] = merged(((p.a, p.b) for p in pieces), gap)
        return list(self._extents[storey])

    def floored(self, storeys: range) -> list[Span]:
        """Where a floor on the outer side stops the wall, at the top of any of these storeys."""
        floored = self.facade.floored
        return [span for p in self.facade.walls if p.strip.storey in storeys for span in floored[p, self.side]]

    def bays(self, span: Span, storeys: range) -> Iterator[tuple[Span, bool]]:
        """The span cut at its buttresses, and for each part whether both its ends have one."""
        a, b = span
        props = [c for c in self.crossings if c.ahead and c.strip.storey in storeys and c.within(a, b)]
        cuts = [s for s, _ in merged((c.s, c.s) for c in props) if a + SHORTEST < s < b - SHORTEST]
        for ends in pairwise([a, *cuts, b]):
            yield ends, all(any(abs(c.s - end) <= SHORTEST for c in props) for end in ends) and b - a > 2 * SHORTEST

    def _behind(self, a: float, b: float) -> list[Crossing]:
        """The cross walls between two places that stand only on the inner side."""
        if (a, b) not in self._met:
            self._met[a, b] = [c for c in self.crossings if c.behind and not c.ahead and c.within(a, b)]
        return self._met[a, b]

    def pulls(self, regions: Sequence[Region]) -> Iterator[Action]:
        """The ties and ring beams on the blocks that fill these regions. A free place for a tie gives a force of 0."""
        a, b = min(region.a for region in regions), max(region.b for region in regions)
        low, high = min(min(r.low_a, r.low_b) for r in regions), max(region.high for region in regions)
        for crossing in self._behind(a, b):
            if crossing.piece.z1 <= low or crossing.piece.z0 > high + HAIR:
                continue
            piece, s, way, slot = crossing.piece, crossing.s, crossing.way, (crossing.strip.wall, crossing.strip.storey)
            for block, _ in _blocks_at(regions, crossing, piece.z1):
                yield Action("tie", block, piece.point(s, piece.z1), 0.0, way, slot=slot)
            for kind, rod in crossing.pulls:
                for block, share in _blocks_at(regions, crossing, rod.z):
                    size = share * crossing.share * rod.capacity
                    yield Action(kind, block, piece.point(s, rod.z), size, way, 0.0, rod.yields_at, rod.breaks_at)

    @cached_property
    def bonds(self) -> list[list[Crossing]]:
        """The toothed joints, each over the storeys through which it runs without a break."""
        found: list[list[Crossing]] = []
        for crossing in self.crossings:
            if crossing.toothing:
                below = (
                    bond
                    for bond in found
                    if bond[-1].strip.storey == crossing.strip.storey - 1
                    and self.facades[bond[-1].strip] is self.facades[crossing.strip]
                )
                if bond := next(below, None):
                    bond.append(crossing)
                else:
                    found.append([crossing])
        return found

    def friction(self, bond: Sequence[Crossing], low: float, block: int, share: float = 1.0) -> Iterator[Action]:
        """[C8.7.1.2] on the crack of a toothed joint above the level `low`, with the least of its storeys' values."""
        cracked = [crossing for crossing in bond if crossing.piece.z1 > low + HAIR]
        if not cracked or share <= 0:
            return
        low, forces = max(low, cracked[0].piece.z0), []
        height = cracked[-1].piece.z1 - low
        for each in cracked:
            stone, teeth = self.facade.building.stone(each.strip), each.toothing
            if teeth:
                bonded = teeth.course, teeth.overlap, stone.mu, each.strip.thickness, stone.w
                forces.append((kinematics.toothing_friction(height, *bonded), teeth.overlap))
        (size, overlap), first = min(forces), cracked[0]
        # The teeth at the top come apart when the resultant has moved by a third of their overlap.
        at = first.piece.point(first.s, low + height / 3)
        yield Action("friction", block, at, share * size, first.way, breaks_at=overlap / 3)

    def frictions(self, regions: Sequence[Region]) -> Iterator[Action]:
        for bond in self.bonds:
            for block, share in _blocks_at(regions, bond[0], bond[-1].piece.z1):
                yield from self.friction(bond, regions[block - 1].low(bond[0].s), block, share)

    def actions(self, regions: Sequence[Region]) -> list[Action]:
        """Everything but friction on the blocks that fill these regions."""
        if (key := tuple(regions)) not in self._actions:
            found = self._actions[key] = list(self.pulls(regions))
            for block, region in enumerate(regions, 1):
                found += [*self.facade.masonry(region, block), *self.facade.carried(region, block, self.side)]
        return list(self._actions[key])


def stair(bond: Sequence[Crossing]) -> float:
    """The angle from the vertical of the crack that steps along the joints, and so has no friction; radians."""
    return min(math.atan2(c.toothing.overlap, c.toothing.course) for c in bond if c.toothing)


def _blocks_at(regions: Sequence[Region], crossing: Crossing, z: float) -> list[tuple[int, float]]:
    """The blocks that hold a crossing's point at the level z, with their shares: on a crack, half each."""
    s = crossing.s
    inside = [
        (max(r.a - s, s - r.b, 0.0), block)
        for block, r in enumerate(regions, 1)
        if z <= r.high + HAIR / 4 and crossing.within(r.a, r.b) and r.low(s) + HAIR / 4 < z
    ]
    if len(inside) < 2:
        return [(block, 1.0) for _, block in inside]
    blocks = [block for beyond, block in inside if beyond <= min(inside)[0] + HAIR]
    return [(block, 1 / len(blocks)) for block in blocks]
