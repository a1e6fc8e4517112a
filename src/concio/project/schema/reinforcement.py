"""Bars and stirrups, and the jackets that may go round them."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field

from concio.project import units
from concio.project.schema.base import (
    ITEMS,
    NUMBERS,
    Flag,
    Name,
    Point,
    Reader,
    Section,
    number,
    text_of,
    whole,
    word,
)
from concio.project.tree import Fault, Refusal, shown

_GROUP = re.compile(r"(\d{1,3}) ?(?:[x×*døφϕ⌀∅f]|fi|phi) ?(\d{1,2}(?:[.,]\d+)?) ?(?:mm)?")
THINNEST, THICKEST = 4, 50


def diameters(text: str) -> tuple[float, ...]:
    """One diameter in m for each bar of a text such as `2x14 + 1x12`, the thickest first."""
    found: list[float] = []
    for part in text.casefold().split("+"):
        match = _GROUP.fullmatch(part.strip())
        if not match or int(match[1]) == 0:
            raise Refusal(f"expected bars, found {shown(text)}", "Write number x diameter in mm: 4x16, or 2x14 + 1x12.")
        size = float(match[2].replace(",", "."))
        if not THINNEST <= size <= THICKEST:
            cause = f"in {shown(text)}, a diameter of {size:g} mm is outside {THINNEST} to {THICKEST} mm"
            raise Refusal(cause, "Write the number of bars first, and then their diameter in mm.")
        found += [size / 1000] * int(match[1])
    return tuple(sorted(found, reverse=True))


def _bars(value: Any) -> str:
    text = text_of(value) or shown(value)
    diameters(text)
    return text


BarList = Annotated[str, Reader(_bars)]
Diameter = Annotated[float, number(units.LENGTH, 0.003, 0.05)]
Cover = Annotated[float, number(units.LENGTH, 0.005, 0.1, (0, 0.2))]
Hook = Literal["90", "135"]


class Bar(Section):
    """One bar, by its place."""

    at: Point = Field(description="Its centre from that of the b x h rectangle: [along b, along h], m.")
    diameter: Diameter = Field(description="Diameter, m; or with its unit, as 16 mm.")


class Bars(Section):
    """Longitudinal bars, each group as number x diameter in mm."""

    top: BarList | None = Field(None, description="Along the upper side b; in a column, the side towards +y.")
    bottom: BarList | None = Field(None, description="Along the opposite side.")
    sides: BarList | None = Field(None, description="On each of the two sides h, between top and bottom.")
    around: BarList | None = Field(None, description="Spread round the perimeter, instead of top, bottom and sides.")
    extra: Annotated[tuple[Bar, ...], ITEMS] = Field((), description="More bars, one by one.")

    def faults(self) -> Iterator[Fault]:
        if self.around and (self.top or self.bottom or self.sides):
            yield Fault(("around",), "around replaces top, bottom and sides", "Keep one of the two forms.")
        elif not (self.around or self.extra):
            for key in ("top", "bottom"):
                if getattr(self, key) is None:
                    yield Fault((key,), "this key is missing", "Give top and bottom, or around.")


class Stirrups(Section):
    """Transverse bars."""

    diameter: Diameter = Field(description="Diameter, m; or with its unit, as 6 mm.")
    spacing: Annotated[float, number(units.LENGTH, 0.025, 0.6, (0.01, 2))] = Field(description="Spacing, m.")
    legs: Annotated[tuple[Annotated[int, whole(2, 12)], ...], NUMBERS] = Field(
        (2,), description="Legs: one number, or [parallel to b, parallel to h]."
    )
    hooks: Annotated[Hook, word(Hook, {"90°": "90", "135°": "135"})] = Field(
        "90", description="Angle of the hooks, degrees. Only 135 confines the concrete."
    )
    steel: Name | None = Field(None, description="Name of their steel; that of the bars when left out.")

    def faults(self) -> Iterator[Fault]:
        if len(self.legs) > 2:
            yield Fault(("legs",), f"the list has {len(self.legs)} values", "Give one number, or two.")


class Midspan(Section):
    """What differs in the middle half of a member."""

    bars: Bars | None = Field(None, description="The bars there; those of the ends when left out.")
    stirrups: Stirrups | None = Field(None, description="The stirrups there; those of the ends when left out.")


class Jacket(Section):
    """What the three ways to strengthen a member share."""

    joints: Flag = Field(False, description="Whether it also encloses the joint at the top of a column.")


class ConcreteJacket(Jacket):
    """New concrete round a column, or on the sides and soffit of a beam (C8.7.4.2.1)."""

    thickness: Annotated[float, number(units.LENGTH, 0.03, 0.4)] = Field(description="Thickness, m.")
    material: Name = Field(description="Name of the new concrete.")
    steel: Name = Field(description="Name of the new steel.")
    cover: Cover = Field(0.025, description="Concrete outside the new stirrups, m.")
    bars: Bars = Field(description="The new bars, which must be anchored past the member's ends.")
    stirrups: Stirrups = Field(description="The new stirrups.")


class Strips(Jacket):
    """A jacket that may be made of separate strips."""

    width: Annotated[float, number(units.LENGTH, 0.01, 1)] | None = Field(
        None, description="Width of each strip, m; continuous when left out."
    )
    spacing: Annotated[float, number(units.LENGTH, 0.02, 1)] | None = Field(
        None, description="From the axis of one strip to the next, m."
    )
    radius: Annotated[float, number(units.LENGTH, 0, 0.2)] = Field(
        0.02, description="Radius of the corners, m. With steel angles, the lesser of their leg and 5 thicknesses."
    )

    @property
    def coverage(self) -> float:
        return self.width / self.spacing if self.width and self.spacing else 1.0

    @property
    def gap(self) -> float:
        return self.spacing - self.width if self.width and self.spacing else 0.0

    def faults(self) -> Iterator[Fault]:
        if (self.width is None) != (self.spacing is None):
            key = "width" if self.width is None else "spacing"
            yield Fault((key,), "this key is missing", "Give both width and spacing, or neither.")
        elif self.gap < 0:
            yield Fault(("spacing",), "the strips are wider than their spacing", "Measure it from axis to axis.")


class SteelJacket(Strips):
    """Steel angles with battens, or plates (C8.7.4.2.2)."""

    thickness: Annotated[float, number(units.LENGTH, 0.0005, 0.03)] = Field(description="Of battens or plates, m.")
    fy: Annotated[float, number(units.STRESS, 150, 1000)] = Field(description="Nominal yield stress, MPa.")


class Wrap(Strips):
    """Fibre-reinforced polymer, with its fibres across the member (CNR-DT 200 R1, chapter 4)."""

    thickness: Annotated[float, number(units.LENGTH, 2e-5, 0.003)] = Field(description="Of one ply's fibres, m.")
    plies: Annotated[int, whole(1, 10)] = Field(1, description="Number of plies.")
    E: Annotated[float, number(units.STRESS, 20_000, 700_000)] = Field(description="Modulus of the fibres, MPa.")
    strain: Annotated[float, number(units.RATIO, 0.002, 0.05)] = Field(description="Characteristic rupture strain.")
    environment: Annotated[float, number(units.FACTOR, 0.3, 1)] = Field(
        0.85, description="Environmental factor: 0.85 suits carbon outdoors, 0.65 glass outdoors."
    )
