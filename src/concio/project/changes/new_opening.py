"""An opening that is made or widened, with or without a frame."""

import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal

from pydantic import Field, WrapSerializer, WrapValidator

from concio.codes.masonry_reinforcement import GAMMA_BARS, GAMMA_PROFILES, STEEL_MODULUS, Portal
from concio.codes.steel_profiles import PROFILES
from concio.codes.units import GRAVITY, MPA
from concio.project import units
from concio.project.changes.base import OnWalls, Unfit
from concio.project.changes.openings import keep_numbering, one_by_one, part_of
from concio.project.changes.treatment import face_area, named, per_storey, pruned, treated, with_wall
from concio.project.schema.base import Section, by_kind, number, whole, word
from concio.project.schema.materials import Rods
from concio.project.schema.walls import LONGEST, Lintel, Opening
from concio.project.tree import Fault, Refusal
from concio.results.base import Note

if TYPE_CHECKING:
    from concio.project.schema.project import Project

    Profile = str
else:
    Profile = Literal[tuple(PROFILES)]

Kind = Literal["new_opening"]
Steel = Literal["steel"]
Concrete = Literal["concrete"]
_Side = Annotated[float, number(units.LENGTH, 0.15, 1)]
_EDGE = 1e-3
_COVER = 0.04
"""From the face of a concrete frame to the axis of its bars, m."""


class SteelFrame(Section):
    """Four equal members, bent about their strong axis."""

    kind: Annotated[Steel, word(Steel)] = Field(description="What the frame is made of.")
    profile: Annotated[Profile, word(Profile)] = Field(description="HEA or HEB, from 100 to 240.")
    count: Annotated[int, whole(1, 5)] = Field(1, description="Profiles side by side in the wall's thickness.")
    fyk: Annotated[float, number(units.STRESS, 200, 500)] = Field(235.0, description="Yield strength, MPa.")

    def member(self) -> tuple[float, float, float]:
        """EI in kN m2, the design moment in kN m, and the weight in kN/m."""
        inertia, modulus, mass = (self.count * value for value in PROFILES[self.profile])
        return STEEL_MODULUS * inertia * 1e-8, modulus * 1e-6 * self.fyk * MPA / GAMMA_PROFILES, mass * GRAVITY / 1e3


class ConcreteFrame(Section):
    """Four equal members, with the same bars on both faces."""

    kind: Annotated[Concrete, word(Concrete)] = Field(description="What the frame is made of.")
    b: _Side = Field(description="Side across the wall, m.")
    h: _Side = Field(description="Side in the wall's plane, m.")
    bars: Rods = Field(description="The bars on each face.")
    fck: Annotated[float, number(units.STRESS, 16, 50)] = Field(25.0, description="Strength of the concrete, MPa.")
    fyk: Annotated[float, number(units.STRESS, 200, 700)] = Field(450.0, description="Yield strength, MPa.")

    def faults(self) -> Iterator[Fault]:
        if self.bars.area * self.fyk / GAMMA_BARS > 0.36 * self.b * (self.h - _COVER) * 0.85 * self.fck / 1.5:
            yield Fault(("bars",), "the concrete would crush before these bars yield", "Enlarge the section.")

    def member(self) -> tuple[float, float, float]:
        """Half the gross EI with the Ecm of NTC [11.2.5], the bars' couple As fyd (h - 2c), and the weight."""
        modulus = 22_000 * MPA * math.pow((self.fck + 8) / 10, 0.3)
        moment = self.bars.area * self.fyk * MPA / GAMMA_BARS * (self.h - 2 * _COVER)
        return modulus * self.b * self.h**3 / 24, moment, 25 * self.b * self.h


def _unless_none(value: object, handle: Callable[[object], object]) -> Any:
    return None if value is None else handle(value)


if TYPE_CHECKING:
    Frame = SteelFrame | ConcreteFrame | None
else:
    Frame = Annotated[by_kind(SteelFrame, ConcreteFrame), WrapValidator(_unless_none), WrapSerializer(_unless_none)]


class NewOpening(OnWalls):
    """The cut in the masonry, with the frame inside it. It takes the place of any opening that it contains."""

    kind: Annotated[Kind, word(Kind)] = Field(description="The technique.")
    at: Annotated[float, number(units.LENGTH, 0, LONGEST)] = Field(
        description="From the wall's `from` to the near edge, m."
    )
    width: Annotated[float, number(units.LENGTH, 0.3, 12)] = Field(description="Width, m.")
    sill: Annotated[float, number(units.LENGTH, 0, 30)] = Field(description="From the bottom of the storey, m.")
    height: Annotated[float, number(units.LENGTH, 0.3, 12)] = Field(description="Height, m.")
    lintel: Annotated[Lintel, word(Lintel)] | None = Field(None, description="What spans an opening with no frame.")
    frame: Frame = Field(None, description="A closed frame round the opening.")
    clause: ClassVar[str] = "NTC 8.4.1, C8.7.4.1"

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.walls is None:
            yield Fault(("walls",), "this key is missing", "Name the wall that is opened.")
        if (self.frame is None) == (self.lintel is None):
            yield Fault(("frame",), "a new opening has either a frame or a lintel", "Give one of the two keys.")

    def _cut(self, project: "Project", wall: int, storey: int) -> "Project":
        host, level = project.walls[wall], project.storeys[storey]
        if self.at + self.width > host.length + _EDGE:
            cause = f"the opening runs past the end of wall '{host.name}', which is {host.length:.5g} m long"
            raise Unfit(("at",), cause, "Check 'at' and 'width'.")
        if self.sill + self.height > level.height + _EDGE:
            cause = f"the opening reaches above the top of storey '{level.name}', which is {level.height:g} m high"
            raise Unfit(("height",), cause, "Check 'sill', 'height' and 'storeys'.")
        keep_numbering(project, wall, storey)
        kept = []
        for on, old in one_by_one(project, wall):
            along = min(old.at[0] + old.width, self.at + self.width) - max(old.at[0], self.at)
            up = min(old.sill + old.height, self.sill + self.height) - max(old.sill, self.sill)
            if on != storey or min(along, up) < _EDGE:
                kept.append(old)
            elif along < old.width - _EDGE or up < old.height - _EDGE:
                cause = f"in storey '{level.name}' the opening cuts into the one at {old.at[0]:g} m"
                raise Unfit(("at",), cause, "Move it, or make it large enough to contain that one.")
        lintel = self.frame.kind if self.frame else self.lintel or "none"
        sizes = {"width": self.width, "sill": self.sill, "height": self.height}
        new = Opening.model_construct(None, at=(self.at,), storeys=(level.name,), lintel=lintel, **sizes)
        return with_wall(project, wall, openings=(*kept, new))

    def _framed(self, project: "Project", wall: int, storey: int) -> "Project":
        from concio.project.layout import piers_of
        from concio.project.layout.strips import strips_of

        material = treated(project, part_of(project, wall, storey).material)
        if any(portal.s0 < self.at + self.width and self.at < portal.s1 for portal in material.portals):
            raise Refusal("an earlier change has framed an opening there", "Keep one of the two.")
        if self.frame is None:
            return project
        strip = next(strip for strip in strips_of(project)[storey] if strip.wall == wall)
        edges = [edge for stretch in piers_of(strip) for edge in stretch]
        if not all(any(abs(edge - side) < _EDGE for edge in edges) for side in (self.at, self.at + self.width)):
            raise Unfit(("at",), "a frame needs a pier on each side of it", "Leave masonry on both sides.")
        EI, moment, weight = self.frame.member()
        added = 2 * (self.width + self.height) * weight / (face_area(strip) * strip.thickness)
        portals = (*material.portals, Portal.closed(self.at, self.width, self.height, EI, moment))
        material = material.model_copy(update={"portals": portals, "portal_weight": material.portal_weight + added})
        project, name = named(project, material)
        return per_storey(project, wall, storey, material=name)

    def apply(self, project: "Project") -> "Project":
        for wall, storey in self.selected(project):
            project = self._framed(self._cut(project, wall, storey), wall, storey)
        return pruned(project)

    def notes(self, project: "Project") -> Iterator[Note]:
        if self.frame:
            yield Note.of("assumption", "works.frame_model")
        yield Note.of("not_checked", "works.frame_design")
