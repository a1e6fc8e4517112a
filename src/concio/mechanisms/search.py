"""What the families of generated mechanisms share: a body from regions of facades, and the search for the least α0."""

import math
from collections.abc import Callable, Iterable, Sequence

from concio.mechanisms.body import Action, Body, Outline, set_back
from concio.mechanisms.facade import HAIR, Facade, Region
from concio.mechanisms.motion import Chain
from concio.project.layout.strips import Strip

Part = tuple[Facade, Region, int]
"""A region of a facade, and the block that it belongs to."""


def assemble(
    kind: str,
    chain: Chain,
    actions: Sequence[Action],
    parts: Sequence[Part],
    *,
    angle: float | None = None,
    T0: float | None = None,
) -> Body:
    """`angle` is that of the cracks, in radians from the vertical."""

    def strips() -> list[Strip]:
        return [
            piece.strip
            for facade, r, _ in parts
            for piece in facade.touching(r.a, r.b, min(r.low_a, r.low_b) + 3 * HAIR, r.high - 3 * HAIR)
        ]

    def outlines() -> list[Outline]:
        return [outline for facade, region, block in parts for outline in facade.outlines(region, block)]

    return Body(
        kind,
        chain,
        actions,
        T0=T0,
        strips=strips,
        wedge_angle=None if angle is None else math.degrees(angle),
        outlines=outlines,
    )


def with_setback(body: Body, facade: Facade, region: Region, lengths: Callable[[], Sequence[float]] = list) -> Body:
    """The file's setback, for the weakest masonry of the region and the `lengths` of masonry along the hinges."""
    rule = facade.building.project.analysis.kinematics.setback
    if rule == "edge":
        return body
    stone = facade.weakest(region.a, region.b, min(region.low_a, region.low_b), region.high)
    return set_back(body, rule, stone, lengths())


def _alpha0(body: Body | None) -> float:
    """Rounded, so that a turned building makes the same choice among equals."""
    return round(body.activation.alpha0, 8) if body and body.activation else math.inf


def least(bodies: Iterable[Body | None]) -> Body | None:
    """The one with the least α0; None where none can move."""
    best = min(bodies, key=_alpha0, default=None)
    return best if _alpha0(best) < math.inf else None


def least_over(
    make: Callable[[float], Body | None], low: float, high: float, steps: int, also: Iterable[float] = ()
) -> Body | None:
    """The least α0 over a grid and the places `also`, which is then halved twice about the best."""
    step = (high - low) / steps
    tried = {x: make(x) for x in sorted({*(low + step * i for i in range(steps)), high, *also})}
    for _ in range(2):
        best, step = min(tried, key=lambda x: _alpha0(tried[x])), step / 2
        tried |= {x: make(x) for x in (best - step, best + step) if low < x < high}
    return least(tried.values())
