"""Frames built outside an existing building."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from concio.project import units
from concio.project.schema.base import (
    ITEMS,
    NUMBERS,
    SOME,
    Flag,
    Name,
    Names,
    Point,
    Section,
    measured,
    number,
    repeats,
    whole,
    word,
)
from concio.project.schema.placing import Outline, inset_of, misfits
from concio.project.schema.reinforcement import Bars, Cover, Stirrups
from concio.project.tree import Fault
from concio.project.units import Quantity

Criterion = Literal["shared", "alone"]
Part = Literal["columns", "beams", "rails"]
Along = Annotated[float, number(units.LENGTH, 0, 500)]
Side = Annotated[float, number(units.LENGTH, 0.12, 2)]


class Band(Section):
    """A stretch of a facade that stays clear, for a door or a window."""

    at: Annotated[tuple[Along, ...], NUMBERS] = Field(description="From the facade's start to its near edge, m.")
    width: Annotated[float, number(units.LENGTH, 0.1, 20)] = Field(description="Width, m.")
    sill: Annotated[float, number(units.LENGTH, 0, 10)] = Field(0.0, description="Its bottom above the floor, m.")
    height: Annotated[float, number(units.LENGTH, 0.1, 15)] | None = Field(
        None, description="Height, m; up to the floor above when left out."
    )
    storeys: Names | None = Field(None, description="The storeys that have it; all of them when left out.")


class Facade(Section):
    """A side of the building that gets a frame."""

    name: Name = Field(description="How the results refer to it and to its members.")
    start: Point = Field(alias="from", description="Start of the line of its walls or edge beams, [x, y] in m.")
    end: Point = Field(alias="to", description="End of that line.")
    top: Name | None = Field(None, description="The last storey that the frame covers; the highest when left out.")
    columns: Annotated[tuple[Along, ...], NUMBERS] | None = Field(
        None, description="Distances of the new columns from the start, m; from the spacing when left out."
    )
    clear: Annotated[tuple[Band, ...], ITEMS] = Field((), description="Bands that no column or rail may cross.")


class NewMember(Section):
    """The rectangular section of the new columns, or of the new beams."""

    b: Side = Field(description="A column's side along the facade, or a beam's width, m.")
    h: Side = Field(description="A column's side across the facade, or a beam's depth, m.")
    bars: Bars | None = Field(None, description="Longitudinal bars; sized for the target when left out.")
    stirrups: Stirrups | None = Field(None, description="Stirrups; sized for the target when left out.")


class Rails(NewMember):
    """Beams between the floors, which are tied to nothing but the new columns."""

    height: Annotated[float, number(units.LENGTH, 0.3, 10)] = Field(description="Of their axis above each floor, m.")


class Connectors(Section):
    """Steel bars from each floor node of the new frame into the old floor."""

    diameter: Annotated[float, number(units.LENGTH, 0.008, 0.06)] | None = Field(
        None, description="Diameter, m, or with its unit; sized for the target when left out."
    )
    length: Annotated[float, number(units.LENGTH, 0.01, 0.5)] = Field(
        description="Free length between the old face and the new one, m."
    )
    count: Annotated[int, whole(1, 12)] = Field(1, description="Bars at each node.")
    steel: Name | None = Field(None, description="Name of their steel; that of the frame when left out.")
    yielding: Flag = Field(False, description="Whether they may yield along the facade in a pushover.")
    anchorage: Annotated[float, number(units.FORCE, 0.5, 2000)] | None = Field(
        None, description="Design resistance of one bar's anchorage in any direction, kN; not checked when left out."
    )


class ExternalFrame(Section):
    """A concrete frame outside the building, on its own foundations and tied to the floors."""

    facades: Annotated[tuple[Facade, ...], SOME] | None = Field(
        None, description="The sides that get a frame; every side of the lowest floor when left out."
    )
    spacing: Annotated[float, number(units.LENGTH, 0.6, 10)] = Field(1.2, description="Usual spacing of columns, m.")
    material: Name = Field(description="Name of the new concrete.")
    steel: Name = Field(description="Name of the new steel.")
    cover: Cover = Field(0.025, description="Concrete outside the stirrups, m.")
    columns: NewMember = Field(description="The section of the columns.")
    beams: NewMember = Field(description="The section of the beams at the floors.")
    rails: Rails | None = Field(None, description="The section and height of one more beam in each storey.")
    joint_stirrups: Stirrups | None = Field(
        None, description="Hoops within the new joints; sized for the target, or else the columns', when left out."
    )
    joined_corners: Flag = Field(False, description="Whether facades that meet share a corner column.")
    skin: Annotated[float, measured(Quantity(units.AREA_LOAD, 0.05, 10, zero=True))] = Field(
        0.0, description="Weight of a sprayed skin for each m2 of facade, kN/m2. It adds no stiffness or strength."
    )
    connectors: Connectors = Field(description="What ties the frame to the floors.")
    criterion: Annotated[Criterion, word(Criterion)] = Field(
        "shared", description="In linear analyses, whether old and new share the earthquake or the new takes it alone."
    )

    @property
    def members(self) -> dict[Part, NewMember]:
        found: dict[Part, NewMember] = {"columns": self.columns, "beams": self.beams}
        return found | {"rails": self.rails} if self.rails else found

    def faults(self) -> Iterator[Fault]:
        yield from repeats(tuple(facade.name for facade in self.facades or ()), "facades")
        for key, member in self.members.items():
            if member.bars and not any(member.bars.faults()):
                found = misfits(member.bars, Outline(member.b, member.h), inset_of(self.cover, member.stirrups))
                yield from (fault.under((key, "bars")) for fault in found)
