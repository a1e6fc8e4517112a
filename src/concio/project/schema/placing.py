"""Where the concrete and the bars of a section lie: u runs along b and v along h, from the centre of the web. In m."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from concio.project.schema.reinforcement import Bars, Stirrups, diameters
from concio.project.schema.sections import CrossSection
from concio.project.tree import Fault

Box = tuple[float, float, float, float]
"""Least and greatest u, then v."""
Placed = tuple[float, float, float]
"""A bar's u, v and diameter."""
TOUCH = 1e-6


@dataclass(frozen=True)
class Outline:
    """A circle of diameter b, or a web b x h whose top `thickness` reaches `left` and `right` beyond it."""

    b: float
    h: float
    circular: bool = False
    left: float = 0.0
    right: float = 0.0
    thickness: float = 0.0

    @classmethod
    def of(cls, section: CrossSection) -> "Outline":
        b, h = section.sides
        if section.flange is None:
            return cls(b, h, section.shape == "circle")
        beyond = section.flange.width - b
        left = beyond / 2 if section.shape == "T" else 0.0
        return cls(b, h, False, left, beyond - left, section.flange.thickness)

    def jacketed(self, thickness: float, is_beam: bool) -> tuple["Outline", float]:
        """The outline with a jacket, and the v of the old centre in it. A beam's jacket leaves the top free."""
        open_top = is_beam and not self.circular
        left, right = (max(side - thickness, 0.0) for side in (self.left, self.right))
        depth = self.h + thickness * (1 if open_top else 2)
        grown = Outline(self.b + 2 * thickness, depth, self.circular, left, right, self.thickness)
        return grown, thickness / 2 if open_top else 0.0

    @property
    def boxes(self) -> tuple[Box, ...]:
        """The web and what juts out of it, which do not overlap."""
        u, v = self.b / 2, self.h / 2
        parts = (-u, u, -v, v), (-u - self.left, -u, v - self.thickness, v), (u, u + self.right, v - self.thickness, v)
        return tuple(box for box in parts if box[1] > box[0])

    def holds(self, u: float, v: float, margin: float = 0.0) -> bool:
        """Whether a point lies at least `margin` inside."""
        margin -= TOUCH
        if self.circular:
            return math.hypot(u, v) <= self.b / 2 - margin
        in_web = abs(u) <= self.b / 2 - margin and abs(v) <= self.h / 2 - margin
        across = -self.b / 2 - self.left + margin <= u <= self.b / 2 + self.right - margin
        return in_web or (across and self.h / 2 - self.thickness + margin <= v <= self.h / 2 - margin)


def _outside_in(sizes: tuple[float, ...]) -> tuple[float, ...]:
    """The thickest bars go to the two ends of a row."""
    return sizes[::2] + sizes[1::2][::-1]


def _row(sizes: tuple[float, ...], first: float, last: float, face: float) -> list[Placed]:
    """Bars that touch the line v = `face` on the side of the centre, spread between `first` and `last`."""
    sizes = _outside_in(sizes)
    start, end, count = first + sizes[0] / 2, last - sizes[-1] / 2, len(sizes)
    shares = [i / (count - 1) for i in range(count)] if count > 1 else [0.5]
    return [
        (start + s * (end - start), face - math.copysign(d / 2, face), d) for s, d in zip(shares, sizes, strict=True)
    ]


def _rows(bars: Bars, outline: Outline) -> tuple[tuple[float, ...], ...]:
    """Top, bottom and each side. `around` puts the thickest bars in the corners, and pairs in the widest gaps."""
    if not bars.around:
        return tuple(diameters(text) if text else () for text in (bars.top, bars.bottom, bars.sides))
    sizes = diameters(bars.around)
    row, side = list(sizes[:4:2]), list[float]()
    for size in sizes[4::2]:
        (row if outline.b / (len(row) - 1) >= outline.h / (len(side) + 1) else side).append(size)
    return tuple(row), tuple(row), tuple(side)


def place(bars: Bars, outline: Outline, inset: float) -> tuple[Placed, ...]:
    """Every bar. `inset` is the cover with the stirrup."""
    found = [(*bar.at, bar.diameter) for bar in bars.extra]
    u, v = outline.b / 2 - inset, outline.h / 2 - inset
    if outline.circular:
        sizes = diameters(bars.around) if bars.around else ()
        half = (len(sizes) + 1) // 2
        mixed = [sizes[i // 2 + i % 2 * half] for i in range(len(sizes))]
        for i, d in enumerate(mixed):
            turn = 2 * math.pi * i / len(sizes)
            found.append(((u - d / 2) * math.cos(turn), (u - d / 2) * math.sin(turn), d))
        return tuple(found)
    top, bottom, sides = _rows(bars, outline)
    if top:
        roomy = outline.thickness >= 2 * inset + top[0]
        found += _row(top, -u - outline.left * roomy, u + outline.right * roomy, v)
    if bottom:
        found += _row(bottom, -u, u, -v)
    reach = v - max((*top, *bottom, 0.0)) / 2
    for i, d in enumerate(_outside_in(sides), 1):
        found += [(sign * (u - d / 2), reach * (2 * i / (len(sides) + 1) - 1), d) for sign in (-1, 1)]
    return tuple(found)


def inset_of(cover: float, stirrups: Stirrups | None) -> float:
    return cover + (stirrups.diameter if stirrups else 0.0)


def misfits(bars: Bars, outline: Outline, inset: float) -> Iterator[Fault]:
    """Why the bars cannot be where they are said to be. Paths start at the bars."""
    if outline.circular and (bars.top or bars.bottom or bars.sides):
        yield Fault((), "a circle has no top, bottom or sides", "Give its bars as 'around'.")
        return
    if bars.around and not outline.circular:
        sizes = diameters(bars.around)
        if len(sizes) < 4 or sizes[::2] != sizes[1::2]:
            fix = "Give at least four bars, an even number of each diameter; or use top, bottom and sides."
            yield Fault(("around",), f"'{bars.around}' cannot be spread evenly round a rectangle", fix)
            return
    placed = place(bars, outline, inset)
    size = f"{outline.b:g} m across" if outline.circular else f"{outline.b:g} x {outline.h:g} m"
    fix = "Check the sides, the cover and the bars; give a second layer under 'extra'."
    for i, (u, v, d) in enumerate(placed):
        if not outline.holds(u, v, d / 2) or 2 * inset + d > min(outline.b, outline.h):
            path = ("extra", i, "at") if i < len(bars.extra) else ()
            yield Fault(path, f"a bar of {d * 1000:g} mm does not fit inside the section, {size}", fix)
            return
    for one, other in combinations(placed, 2):
        if math.dist(one[:2], other[:2]) < (one[2] + other[2]) / 2 - TOUCH:
            yield Fault((), f"the bars do not fit the section, {size}: they overlap inside the stirrups", fix)
            return
    if len(placed) < 3:
        yield Fault((), f"the section has only {len(placed)} bars", "Give every longitudinal bar.")


def jacket_faults(section: CrossSection, is_beam: bool) -> Iterator[Fault]:
    """Why a section cannot take its concrete jacket. Paths start at the jacket."""
    jacket = section.concrete_jacket
    if jacket is None:
        return
    if section.flange and not is_beam:
        yield Fault((), "a concrete jacket cannot go round a T or L column", "Describe the enlarged section instead.")
        return
    outer, _ = Outline.of(section).jacketed(jacket.thickness, is_beam)
    yield from (f.under(("bars",)) for f in misfits(jacket.bars, outer, inset_of(jacket.cover, jacket.stirrups)))


def footprint(at: tuple[float, float], b: float, h: float, rotation: float) -> list[tuple[float, float]]:
    """The corners in plan of a rectangle whose side b is `rotation` degrees from x."""
    turn = cmath.rect(0.5, math.radians(rotation))
    corners = (complex(*at) + turn * complex(u, v) for u, v in ((-b, -h), (b, -h), (b, h), (-b, h)))
    return [(corner.real, corner.imag) for corner in corners]
