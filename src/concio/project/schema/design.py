"""A new concrete building."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from concio.project import units
from concio.project.schema.base import ITEMS, NUMBERS, Flag, Name, Point, Section, by_kind, number, word
from concio.project.schema.foundations import Soil
from concio.project.schema.loads import Category
from concio.project.schema.reinforcement import BarList, Cover, Diameter, Stirrups, diameters
from concio.project.schema.slabs import HollowCore, Joists
from concio.project.schema.walls import LONGEST, SHORTEST, Opening, Segment
from concio.project.tree import Fault

Ductility = Literal["A", "B", "none"]
ExposureClass = Literal[
    "X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3", "XF1", "XF2", "XF3", "XF4", "XA1",
    "XA2", "XA3",
]  # fmt: skip
InfillKind = Literal["brittle", "ductile", "separated"]
_Exposure = Annotated[ExposureClass, word(ExposureClass)]
_AreaLoad = Annotated[float, number(units.AREA_LOAD, 0, 100)]

if TYPE_CHECKING:
    Slab = Joists | HollowCore
else:
    Slab = by_kind(Joists, HollowCore)


class Separation(Section):
    """The seismic joint to the next building (NTC 7.2.1)."""

    gap: Annotated[float, number(units.LENGTH, 0.005, 2)] = Field(description="Its width, m.")
    height: Annotated[float, number(units.LENGTH, 1, 200)] | None = Field(
        None, description="Of the other building above the foundation, m; that of this one when left out."
    )
    displacement: Annotated[float, number(units.LENGTH, 0, 1)] | None = Field(
        None, description="Of the other building at SLV, m; when left out, that of this one or the code's estimate."
    )


class Ground(Section):
    """What the raft or the foundation beams stand on."""

    soil: Soil = Field(description="The soil, with its `winkler` modulus.")
    depth: Annotated[float, number(units.LENGTH, 0, 15)] = Field(description="Of the base below the ground, m.")
    exposure: _Exposure = Field("XC2", description="Exposure class of the foundations.")
    settlement: Annotated[float, number(units.LENGTH, 0.002, 0.2)] = Field(0.05, description="The most allowed, m.")

    def faults(self) -> Iterator[Fault]:
        if self.soil.winkler is None:
            yield Fault(("soil", "winkler"), "this key is missing", "Add the subgrade modulus, such as 2 kg/cm3.")


class Design(Section):
    """Makes the project a new building, and says how to design it."""

    ductility: Annotated[Ductility, word(Ductility, {"CDA": "A", "CDB": "B", "non_dissipative": "none"})] = Field(
        description="Ductility class, A or B; none for a non-dissipative structure (NTC 7.2.2)."
    )
    steel: Name = Field(description="Name of the steel of every bar that no section gives.")
    exposure: _Exposure = Field("XC1", description="Exposure class of the structure (NTC Tab. 4.1.III).")
    infills: Annotated[InfillKind, word(InfillKind)] = Field(
        "brittle", description="The kind of infill, which sets the limit on drift (NTC 7.3.6.1)."
    )
    regular_in_plan: Flag | None = Field(None, description="By NTC 7.2.1; judged from the model when left out.")
    coupled_walls: Flag = Field(False, description="Whether the walls count as coupled in both directions (7.4.3.2).")
    q_SLD: Annotated[float, number(units.FACTOR, 1, 1.5)] = Field(
        1.0, description="Behaviour factor of the SLD spectrum, below which that of SLV may not fall (NTC 7.3.1)."
    )
    mesh: Annotated[float, number(units.LENGTH, 0.2, 2)] = Field(0.6, description="Largest side of a shell, m.")
    separation: Separation | None = Field(None, description="The seismic joint to the next building.")
    ground: Ground | None = Field(None, description="What the raft or the foundation beams stand on.")


class Spaced(Section):
    """Equal, parallel bars on one face."""

    diameter: Diameter = Field(description="Diameter, m; or with its unit, as 12 mm.")
    spacing: Annotated[float, number(units.LENGTH, 0.04, 0.6)] = Field(description="Spacing, m.")


class WallBars(Section):
    """The reinforcement of every pier of a wall."""

    vertical: Spaced = Field(description="On each face of the web.")
    horizontal: Spaced = Field(description="On each face.")
    ends: BarList = Field(description="In each boundary zone: on its faces, and at the ends of inner legs along it.")
    hoops: Stirrups = Field(description="Round each boundary zone. Its `legs` are [along the wall, across it].")
    inclined: BarList | None = Field(None, description="Across the base at 45 degrees, half each way.")

    def faults(self) -> Iterator[Fault]:
        sizes = diameters(self.ends)
        if len(sizes) < 4 or sizes[::2] != sizes[1::2]:
            yield Fault(("ends",), "the bars cannot be shared between two faces", "Give four or more, in pairs.")


class CouplingBars(Section):
    """The reinforcement of every coupling beam of a wall: as a beam, or as two crossed cages."""

    bars: BarList | None = Field(None, description="At the top, and as many at the bottom, such as 3x16.")
    stirrups: Stirrups | None = Field(None, description="The stirrups that go with `bars`.")
    diagonals: BarList | None = Field(None, description="In each of two crossed cages, such as 4x20.")

    def faults(self) -> Iterator[Fault]:
        if not (bool(self.bars) == bool(self.stirrups) != bool(self.diagonals)):
            yield Fault((), "this is neither a beam nor two cages", "Give 'bars' with 'stirrups', or else 'diagonals'.")
        for key, text, fewest in (("bars", self.bars, 2), ("diagonals", self.diagonals, 4)):
            if text and (len(sizes := diameters(text)) < fewest or len(set(sizes)) > 1):
                yield Fault((key,), "the bars are too few, or unequal", f"Give {fewest} or more, of one diameter.")


class ConcreteWall(Segment):
    """A wall, or one side of a core. Walls that meet are joined over their height."""

    name: Name = Field(description="How the results refer to it.")
    thicknesses: Annotated[tuple[Annotated[float, number(units.LENGTH, 0.1, 1.5)], ...], NUMBERS] = Field(
        alias="thickness", description="Thickness, m: one, or one for each of its storeys from the bottom."
    )
    material: Name = Field(description="Name of the concrete.")
    openings: Annotated[tuple[Opening, ...], ITEMS] = Field((), description="Doors and windows.")
    cover: Cover | None = Field(None, description="Concrete outside the bars, m; from the exposure when left out.")
    bars: WallBars | None = Field(None, description="Its reinforcement; chosen when left out.")
    coupling: CouplingBars | None = Field(
        None, description="That of the beams over its openings; chosen when left out."
    )

    @property
    def thickness(self) -> float:
        """At its base."""
        return self.thicknesses[0]

    def thickness_in(self, storey: int) -> float:
        return self.thicknesses[min(storey, len(self.thicknesses) - 1)]


class Raft(Section):
    """A slab on the ground, under every column and wall."""

    outline: Annotated[tuple[Point, ...], ITEMS] = Field(description="Corners in plan, in order, each [x, y] in m.")
    thickness: Annotated[float, number(units.LENGTH, 0.2, 3)] = Field(description="Thickness, m.")
    material: Name = Field(description="Name of the concrete.")
    cover: Cover | None = Field(None, description="Concrete outside the bars, m; from the exposure when left out.")
    top: Spaced | None = Field(None, description="The upper bars, in both directions; chosen when left out.")
    bottom: Spaced | None = Field(None, description="The lower bars, in both directions; chosen when left out.")
    G2: _AreaLoad = Field(0.0, description="Non-structural permanent load on it, kN/m2.")
    Q: _AreaLoad = Field(0.0, description="Variable load on it, kN/m2.")
    category: Annotated[Category, word(Category)] = Field("A", description="Category of Q, A to H (NTC Tab. 2.5.I).")

    def faults(self) -> Iterator[Fault]:
        if self.category in ("I", "K"):
            yield Fault(("category",), f"category {self.category} is for roofs", "Choose one from A to H.")


class FoundationBeam(Section):
    """A beam on the ground, under columns or walls."""

    name: Name = Field(description="How the results refer to it.")
    start: Point = Field(alias="from", description="First end in plan, [x, y] in m.")
    end: Point = Field(alias="to", description="Second end in plan, [x, y] in m.")
    section: Name = Field(description="Name of the section. A T stands on its flange.")

    def faults(self) -> Iterator[Fault]:
        if not SHORTEST <= abs(complex(*self.end) - complex(*self.start)) <= LONGEST:
            yield Fault(("to",), f"the length is outside {SHORTEST:g} to {LONGEST:g} m", "Give two points, in m.")
