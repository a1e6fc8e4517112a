"""Local mechanisms."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Discriminator, Field, Tag

from concio.codes.kinematics import Hinge
from concio.project import units
from concio.project.schema.base import (
    ITEMS,
    MANY,
    ONE,
    SOME,
    Coordinate,
    Flag,
    Name,
    Reader,
    Section,
    exactly,
    number,
    text_of,
    whole,
    word,
)
from concio.project.tree import Fault

Kind = Literal[
    "overturning", "compound_overturning", "corner", "gable", "vertical_bending", "horizontal_bending", "oblique_hinges"
]
Method = Literal["linear", "nonlinear"]
Edition = Literal["2019", "2009"]
Reduced = Literal["demand", "ag"]
HINGES: dict[Kind, tuple[int, str]] = {
    "vertical_bending": (3, "the lower hinge, the middle hinge and the top roller"),
    "horizontal_bending": (2, "one at each end"),
    "oblique_hinges": (2, "one for each block"),
}
"""The lines of the kinds that have two blocks. The others have one block on one line."""
SHORTEST_HINGE = 0.01

_Component = Annotated[float, number(units.FORCE, -1e6, 1e6)]
_Share = Annotated[float, number(units.FACTOR, -1e6, 1e6)]
_Weight = Annotated[float, number(units.FORCE, 0, 1e6)]
_Height = Annotated[float, number(units.LENGTH, 0, 200)]
_Travel = Annotated[float, number(units.LENGTH, 1e-4, 3, (1e-6, 10))]
_Block = Annotated[int, whole(0, 1000)]
Point3 = Annotated[tuple[Coordinate, Coordinate, Coordinate], exactly(3, "[x, y, z]")]
HingeLine = Annotated[tuple[Point3, Point3], exactly(2, "[[x, y, z], [x, y, z]]")]
Setback = Annotated[
    Annotated[Hinge, word(Hinge), Tag(ONE)] | Annotated[float, number(units.LENGTH, 0, 1, (0, 5)), Tag(MANY)],
    Discriminator(lambda value: MANY if any(c.isdigit() for c in text_of(value) or "") else ONE),
]


class BlockLoad(Section):
    """A weight on a block."""

    at: Point3 = Field(description="Where it acts, [x, y, z] in m.")
    G: _Weight = Field(0.0, description="Permanent load, kN.")
    Q: _Weight = Field(0.0, description="Variable load, kN.")
    psi2: Annotated[float, number(units.RATIO, 0, 1)] | None = Field(None, description="Share of Q that counts.")
    block: _Block | None = Field(None, description="The block that carries it, from 1.")
    inertia_only: Flag = Field(False, description="Whether something else carries its weight, but not its inertia.")

    @property
    def weight(self) -> float:
        return self.G + (self.psi2 or 0.0) * self.Q

    def faults(self) -> Iterator[Fault]:
        if self.Q > 0 and self.psi2 is None:
            yield Fault(("psi2",), "a variable load Q needs its psi2", "Add psi2, from 0 to 1 (NTC Tab. 2.5.I).")


class BlockForce(Section):
    """A force without mass: a thrust, the pull of a tie, or friction."""

    at: Point3 = Field(description="Where it acts, [x, y, z] in m.")
    F: Annotated[tuple[_Component, _Component, _Component], exactly(3, "[Fx, Fy, Fz]")] = Field(
        description="Its components, kN; z is up."
    )
    block: _Block | None = Field(None, description="The block that it acts on, from 1.")
    yields_at: _Travel | None = Field(None, description="The stretch at which a tie reaches F, m.")
    breaks_at: _Travel | None = Field(None, description="The stretch at which it is lost, m; never when left out.")

    def faults(self) -> Iterator[Fault]:
        if self.yields_at and self.breaks_at and self.breaks_at < self.yields_at:
            yield Fault(("breaks_at",), "the tie breaks before it yields", "Make it at least 'yields_at'.")


class Mechanism(Section):
    """A local mechanism, written by hand."""

    name: Name = Field(description="How the results refer to it.")
    kind: Annotated[Kind, word(Kind, {"simple_overturning": "overturning"})] = Field(description="How its blocks move.")
    hinges: Annotated[tuple[HingeLine, ...], SOME] = Field(description="The hinge lines, each as two points.")
    outward: Annotated[tuple[_Share, _Share], exactly(2, "[x, y]")] = Field(description="Direction of the inertia.")
    contact: Point3 | None = Field(None, description="Where two blocks side by side touch.")
    z: _Height | None = Field(None, description="Height of the restraints, m; the centroid of their lines if left out.")
    FC: Annotated[float, number(units.FACTOR, 1, 2)] | None = Field(None, description="Confidence factor.")
    material: Name | None = Field(None, description="The masonry, for a setback that depends on its strength.")
    setback: Setback = Field("edge", description="How far the hinges move inward: a convention, or a length in m.")
    T0: Annotated[float, number(units.PERIOD, 0.001, 4)] | None = Field(
        None, description="Elastic period of a part that is free to vibrate, s."
    )
    unseats_at: _Travel | None = Field(None, description="The movement of the top at which a floor or vault falls, m.")
    loads: Annotated[tuple[BlockLoad, ...], SOME] = Field(description="The weights.")
    forces: Annotated[tuple[BlockForce, ...], ITEMS] = Field((), description="Forces without mass.")

    def faults(self) -> Iterator[Fault]:
        it, blocks = f"mechanism '{self.name}'", 2 if self.kind in HINGES else 1
        count, lines = HINGES.get(self.kind, (1, "the line that the block turns about"))
        if len(self.hinges) != count:
            cause = f"{it} has {len(self.hinges)} hinge lines, and {self.kind} takes {count}"
            yield Fault(("hinges",), cause, f"Give {lines}.")
        for i, line in enumerate(self.hinges):
            if math.dist(*line) < SHORTEST_HINGE:
                yield Fault(("hinges", i), f"hinge {i + 1} of {it} has zero length", "Give two distinct points, in m.")
        if math.hypot(*self.outward) < 1e-9:
            yield Fault(("outward",), f"{it} has no direction", "Give one in plan, such as [0, -1].")
        if count == 2 and self.contact is None:
            yield Fault(("contact",), f"{it} needs the point where its blocks touch", "Add contact: [x, y, z].")
        if count != 2 and self.contact is not None:
            yield Fault(("contact",), f"{it} has no use for a contact", "Remove it, or use kind: oblique_hinges.")
        if isinstance(self.setback, str) and self.setback != "edge" and self.material is None:
            yield Fault(("material",), f"the setback of {it} needs a strength", "Add material, or give a length.")
        if not any(load.weight > 0 for load in self.loads):
            yield Fault(("loads",), f"{it} has no weight", "Give G for each load, in kN.")
        for key, items in (("loads", self.loads), ("forces", self.forces)):
            for i, block in enumerate(item.block for item in items):
                fix = "Write block: 1 or block: 2." if blocks == 2 else "It has one block: leave 'block' out."
                if block is None and blocks == 2:
                    yield Fault((key, i, "block"), f"{it} has two blocks, and this names neither", fix)
                elif block is not None and not 1 <= block <= blocks:
                    yield Fault((key, i, "block"), f"{it} has no block {block}", fix)


class Kinematics(Section):
    """Options of the analysis of local mechanisms, and of the demand at height."""

    generate: Flag = Field(True, description="Whether mechanisms are generated from the walls.")
    setback: Setback = Field("edge", description="How far generated hinges lie inside: a convention, or a length in m.")
    bearing: Annotated[float, number(units.LENGTH, 0.02, 1, (0.01, 5))] = Field(
        0.15, description="How far the floors reach into the walls, m."
    )
    q: Annotated[float, number(units.FACTOR, 1, 3)] = Field(2.0, description="Behaviour factor of the linear check.")
    q_on: Annotated[Reduced, word(Reduced)] = Field(
        "demand", description="Whether q divides the demand, or multiplies the ag of activation."
    )
    formulas: Annotated[Edition, word(Edition), Reader(text_of)] | None = Field(
        None, description="The Circolare that gives the demand: 2019, or 2009 as under NTC2008."
    )
    damping: Annotated[float, number(units.RATIO, 0.02, 0.2)] = Field(
        0.05, description="The building's damping in the floor spectra, as a ratio."
    )
    T1: Annotated[float, number(units.PERIOD, 0.01, 4)] | None = Field(
        None, description="The building's period, s, instead of that of its modes."
    )
    height: Annotated[float, number(units.LENGTH, 1, 200)] | None = Field(
        None, description="The building's height, m, instead of that of its storeys."
    )
    storey_count: Annotated[int, whole(1, 60)] | None = Field(None, description="Its number of storeys, likewise.")


class MechanismOptions(Section):
    """The keys of `analysis` that concern local mechanisms."""

    mechanisms: Annotated[Method, word(Method)] = Field(
        "linear", description="Which analysis of the local mechanisms enters ζE: linear or nonlinear."
    )
    kinematics: Kinematics = Field(default_factory=Kinematics, description="Options of the local mechanisms.")
