"""Generated mechanisms of walls that are held: bending between floors, and wedges between cross walls."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, combinations_with_replacement
from typing import Final

from concio.codes import kinematics
from concio.mechanisms.body import Action, Body, moved_in
from concio.mechanisms.building import Span
from concio.mechanisms.facade import HAIR, SKY, Piece, Region
from concio.mechanisms.holds import SHORTEST, Crossing, Side, less, merged
from concio.mechanisms.motion import Chain, Line3
from concio.mechanisms.search import assemble, least, least_over, with_setback

STEEPEST, FLATTEST = math.radians(30), math.radians(75)
"""The cracks of a wedge in a facade, from the vertical."""
APEXES: Final = (1 / 3, 2 / 3)
"""Where the middle crack is tried, besides half way."""


def _on_top(side: Side, span: Span, z: float) -> list[Action]:
    """What presses on a wall at the level z. It does not move outward, so it counts with no mass."""
    facade, over = side.facade, Region(*span, z - HAIR, z - HAIR)
    loads = [*facade.masonry(over, 2), *facade.carried(over, 2)]
    found = [load._replace(W=0.0, unseats_at=math.inf) for load in loads if load.at[2] < z + HAIR]
    if total := sum(load.size for load in loads if load.at[2] >= z + HAIR):
        above = facade.touching(*span, z + 3 * HAIR, z + 3 * HAIR)
        axis = sum(facade.faces(side.side, *span, z + 3 * HAIR * bool(above), z + 3 * HAIR * bool(above))) / 2
        found.append(Action("above", 2, facade.point(sum(span) / 2, axis, z), total))
    return found


def _vertical(side: Side, span: Span, low: float, high: float, top: Sequence[Action], z: float) -> Body | None:
    facade, (a, b) = side.facade, span
    if not facade.touching(a, b, z, z):
        return None

    def line(level: float, face: int) -> Line3:
        left = facade.faces(side.side, a, b, level, level)[face]
        return facade.point(a, left, level), facade.point(b, left, level)

    regions = [Region(a, b, low, low, z), Region(a, b, z, z, high - HAIR)]
    chain = Chain((line(low, 0), line(z, 1), line(high, 0)), side.outward)
    parts = [(facade, region, block) for block, region in enumerate(regions, 1)]
    body = assemble("vertical_bending", chain, [*side.actions(regions), *top], parts)
    levels = (low + 1e-3, z + 1e-3)
    return with_setback(
        body, facade, Region(a, b, low, low, high), lambda: [facade.solid((a, h), (b, h)) for h in levels]
    )


def _held(side: Side, span: Span, storey: int) -> bool:
    """Whether anything holds the wall at the top of a storey."""
    level = next(piece.z1 for piece in side.facade.walls if piece.strip.storey == storey)
    rim = Region(*span, level - HAIR, level - HAIR, level)
    return (
        any(min(b, span[1]) - max(a, span[0]) > 0.1 for a, b in side.floored(range(storey, storey + 1)))
        or any(c.strip.storey == storey and c.within(*span) and c.pulls for c in side.crossings)
        or any(action.kind == "anchor" for action in side.facade.carried(rim, 1, side.side))
    )


def vertical_bending(sides: Sequence[Side]) -> Iterator[Body | None]:
    """Between a floor and a higher level that is held, past any that can give way. The worse side counts."""
    walls = sides[0].facade.walls
    levels = {piece.strip.storey: (piece.z0, piece.z1) for piece in walls}
    for first, last in combinations_with_replacement(sorted(levels), 2):
        low, high = levels[first][0], levels[last][1]
        floors = [levels[storey][1] for storey in range(first, last)]
        found: dict[Span, list[Body | None]] = {}
        for side in sides:
            missing = less(side.extent(first), side.extent(last))
            for span in less(side.extent(first), [*missing, *side.floored(range(first, last))]):
                if side.facade.touching(*span, high, high) and _held(side, span, last):
                    make = partial(_vertical, side, span, low, high, _on_top(side, span, high))
                    best = least_over(make, low + 0.2 * (high - low), low + 0.95 * (high - low), 5, floors)
                    found.setdefault(span, []).append(best)
        yield from map(least, found.values())


def _abutment(side: Side, top: Piece, s: float, sense: int, depth: float) -> float:
    """The thrust that rocks or slides the masonry beyond s, as far as its first opening within `depth` of the top."""
    storey, facade = top.strip.storey, side.facade
    a, b = next(span for span in side.extent(storey) if span[0] - SHORTEST <= s <= span[1] + SHORTEST)
    holes = [
        (start - s, end - s) if sense > 0 else (s - end, s - start)
        for start, end, head, level in facade.holes
        if head > top.z1 - depth and level <= storey
    ]
    length = max(min([b - s if sense > 0 else s - a, *(near for near, far in holes if far > 0)]), 0.0)
    stone = facade.building.stone(top.strip)
    return stone.w * top.strip.thickness * length * min(length / 2, stone.mu * depth)


def _confinement(side: Side, span: Span, pieces: Sequence[Piece], depth: float, spreads: bool) -> Action:
    """What keeps the ends of a wedge from moving apart. Where they slide up their cracks, only a ring beam does."""
    building = side.facade.building
    rods = {p: building.ring_beams[p.strip] + (building.rods[p.strip] if spreads else []) for p in pieces}
    weakest = min(pieces, key=lambda piece: sum(rod.capacity for rod in rods[piece]))
    size = sum(rod.capacity for rod in rods[weakest])
    if spreads:
        size += min(_abutment(side, weakest, s, sense, depth) for s, sense in zip(span, (-1, 1), strict=True))
    breaks_at = min((rod.breaks_at / 2 for rod in rods[weakest]), default=math.inf)
    slot = (weakest.strip.wall, weakest.strip.storey) if spreads else None
    return Action("confinement", 0, (0.0, 0.0, 0.0), size, breaks_at=breaks_at, slot=slot)


def _wedges(side: Side, span: Span, pieces: Sequence[Piece], spreads: bool, apex: float, depth: float) -> Body:
    """Two triangles under the top of a wall, on cracks from the ends of `span` down to a point between them."""
    facade, (a, b), top = side.facade, span, pieces[0].z1
    s, z = a + apex * (b - a), top - depth
    outer, inner = facade.faces(side.side, a, b, z + 3 * HAIR, top)
    regions = [Region(a, s, top, z), Region(s, b, z, top)]
    ends, foot = (facade.point(a, outer, top), facade.point(b, outer, top)), facade.point(s, outer, z)
    chain = Chain(((ends[0], foot), (foot, ends[1])), side.outward, facade.point(s, inner, top), spreads)
    # The thrust crosses the middle crack on no more than half of the thickness, which is where it resists most.
    strength = facade.weakest(a, b, z, top).fhd / kinematics.GAMMA_M * facade.solid((s, z), (s, top))
    hold, crushing = _confinement(side, span, pieces, depth, spreads), strength * abs(outer - inner) / 2
    if hold.size >= crushing:
        hold = hold._replace(size=crushing, slot=None)
    x, y = facade.line.direction
    holds = [hold._replace(block=i + 1, at=ends[i], way=(k * x, k * y, 0.0)) for i, k in enumerate((1, -1))]
    actions = [*side.actions(regions), *side.frictions(regions), *holds]
    parts = [(facade, region, block) for block, region in enumerate(regions, 1)]
    kind = "horizontal_bending" if spreads else "oblique_hinges"
    body = assemble(kind, chain, actions, parts, angle=math.atan2((b - a) / 2, depth))
    body = with_setback(body, facade, Region(a, b, z, z, top))
    if (crushed := hold.size / (2 * strength) if hold.size else 0.0) > body.setback:
        body = moved_in(body, [crushed - body.setback] * 2)
    return _held_at_hinges(body) if body.setback else body


def _held_at_hinges(body: Body) -> Body:
    """The body with its confinement acting at the outer ends of its hinges, wherever these have been moved."""
    ends = body.chain.hinges[0][0], body.chain.hinges[1][1]
    actions = [a._replace(at=ends[a.block - 1]) if a.kind == "confinement" else a for a in body.actions]
    return replace(body, actions=actions)


def _flap(side: Side, held: float, free: float, top: float, depth: float) -> Body:
    """The triangle at the end of a wall, on a crack from the top at `held` down to the end at `free`."""
    facade, z = side.facade, top - depth
    region = Region(held, free, top, z) if held < free else Region(free, held, z, top)
    outer = facade.faces(side.side, region.a, region.b, z + 3 * HAIR, top)[0]
    chain = Chain(((facade.point(held, outer, top), facade.point(free, outer, z)),), side.outward)
    actions = [*side.actions([region]), *side.frictions([region])]
    body = assemble("overturning", chain, actions, [(facade, region, 1)], angle=math.atan2(abs(free - held), depth))
    return with_setback(body, facade, region)


def _depths(side: Side, span: Span, storey: int, top: float, width: float) -> Iterator[Span]:
    """For each storey from the top down, the depths in it that a crack over `width` may reach."""
    shallowest, deepest = width / math.tan(FLATTEST), width / math.tan(STEEPEST)
    levels = {piece.strip.storey: (piece.z0, piece.z1) for piece in side.facade.walls}
    for index in range(storey, min(levels) - 1, -1):
        stopped = any(min(b, span[1]) - max(a, span[0]) > 0.1 for a, b in side.floored(range(index, index + 1)))
        if stopped or less([span], side.extent(index)):
            return
        near, far = top - levels[index][1], top - levels[index][0]
        if deepest > near + 0.1:
            far = min(far, deepest)
            yield min(max(shallowest, near + 0.1), far), far


def _stretches(met: Sequence[Crossing], a: float, b: float) -> Iterator[tuple[float, float, bool]]:
    """The ends of wedges under a free top from a to b, and whether the second is the free end of the wall."""
    places = [(c + d) / 2 for c, d in merged((min(max(c.s, a), b),) * 2 for c in met)]
    for (i, c), (j, d) in combinations(enumerate(places), 2):
        if j - i <= 2 or j - i == len(places) - 1:
            yield c, d, False
    for free, inward in ((a, places[:2]), (b, places[:-3:-1])):
        if not any(c.ahead and abs(c.s - free) <= SHORTEST for c in met):
            yield from ((held, free, True) for held in inward)


def wedges(side: Side) -> Iterator[Body | None]:
    """Under each free top of the facade: between its cross walls, and beyond the last of them.

    Cross walls that are not known to hold count too. A wedge can fall from a loose wall as from a held one, and at
    its height it may do so under a weaker earthquake than overturns the whole.
    """
    facade = side.facade
    for storey in sorted({piece.strip.storey for piece in facade.walls}):
        tops = less(side.extent(storey), [*side.extent(storey + 1), *side.floored(range(storey, storey + 1))])
        top = next(piece.z1 for piece in facade.walls if piece.strip.storey == storey)
        for a, b in tops:
            met = [c for c in side.crossings if c.strip.storey == storey and c.within(a, b)]
            held = list(_stretches([c for c in met if c.holds], a, b))
            for one, other, free in dict.fromkeys([*held, *_stretches(met, a, b)]):
                low, high = sorted((one, other))
                propped = any(c.ahead and low + SHORTEST / 2 < c.s < high - SHORTEST / 2 for c in met)
                if high - low <= SHORTEST or propped:
                    continue
                if free:
                    for depths in _depths(side, (low, high), storey, top, high - low):
                        yield least_over(partial(_flap, side, one, other, top), *depths, 2)
                else:
                    yield from _between(side, (low, high), storey, top, (one, other, free) in held)


def _between(side: Side, span: Span, storey: int, top: float, held: bool) -> Iterator[Body | None]:
    pieces = [p for p in side.facade.touching(*span, top, SKY) if p.strip.storey == storey and not p.gable]
    # Oblique hinges need ends that stay: held by cross walls, or by ties along the wall.
    stays = held or any(side.facade.building.rods[piece.strip] for piece in pieces)
    for depths in _depths(side, span, storey, top, (span[1] - span[0]) / 2):
        for spreads in (True, False) if stays else (True,):
            make = partial(_wedges, side, span, pieces, spreads)
            if best := least_over(partial(make, 0.5), *depths, 2):
                depth = top - best.chain.hinges[0][1][2]
                yield least([best, *(make(apex, depth) for apex in APEXES)])
