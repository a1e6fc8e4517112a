"""Which analyses run, and how."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from concio.project import units
from concio.project.schema.base import (
    SOME,
    DriftRatio,
    Flag,
    Name,
    Point,
    Reader,
    Section,
    number,
    repeats,
    some,
    text_of,
    whole,
    word,
)
from concio.project.schema.linear import LinearOptions
from concio.project.schema.mechanisms import MechanismOptions
from concio.project.schema.sections import ConcreteOptions
from concio.project.tree import Fault

Run = Literal[
    "modal", "pushover", "lateral_force", "spectrum", "static", "out_of_plane", "foundations", "mechanisms", "arches"
]
Pattern = Literal[
    "triangular",
    "modal",
    "dynamic",
    "multimodal",
    "uniform",
    "adaptive_modal",
    "adaptive_dynamic",
    "adaptive_multimodal",
]
Direction = Literal["+X", "-X", "+Y", "-Y"]
LETTERS = {
    "A": "triangular",
    "B": "modal",
    "C": "dynamic",
    "D": "multimodal",
    "E": "uniform",
    "F": "adaptive_modal",
    "G": "adaptive_dynamic",
    "H": "adaptive_multimodal",
}
SPECTRAL = ("dynamic", "multimodal", "adaptive_dynamic", "adaptive_multimodal")
"""The patterns that depend on the site's spectrum."""


def _both_senses(value: object) -> list[object]:
    found: list[object] = []
    for item in some(value):
        axis = (text_of(item) or "").upper()
        found += [f"+{axis}", f"-{axis}"] if axis in ("X", "Y") else [item]
    return found


class Control(Section):
    """The point whose displacement the curves show."""

    storey: Name = Field(description="The storey at whose top it lies.")
    at: Point | None = Field(None, description="[x, y] in plan, m; the floor's centre of mass when left out.")


class Pushover(Section):
    """Options of the pushover analysis."""

    patterns: Annotated[tuple[Annotated[Pattern, word(Pattern, LETTERS)], ...], SOME] = Field(
        ("triangular", "uniform"), description="Distributions of the lateral forces, by name or by letter A to H."
    )
    directions: Annotated[tuple[Annotated[Direction, word(Direction)], ...], Reader(_both_senses)] | None = Field(
        None, description="Directions of the push; X stands for +X and -X. All that apply when left out."
    )
    max_drift: DriftRatio | None = Field(
        None, description="Drift of the roof at which the push stops; 0.03 when left out."
    )
    step: Annotated[float, number(units.FACTOR, 0.05, 4)] = Field(1.0, description="Factor on the automatic step.")
    control: Control | None = Field(
        None, description="The control point; the top floor's centre of mass when left out."
    )

    def faults(self) -> Iterator[Fault]:
        yield from repeats(self.patterns, "patterns")
        for fault in repeats(self.directions, "directions"):
            yield Fault(("directions",), fault.cause, fault.fix)


class Analysis(MechanismOptions, LinearOptions, ConcreteOptions):
    """Options of the analyses."""

    run: Annotated[tuple[Annotated[Run, word(Run)], ...], SOME] | None = Field(
        None, description="The analyses to run; all that apply when left out."
    )
    q: Annotated[float, number(units.FACTOR, 1, 8)] | None = Field(
        None, description="Behaviour factor of the design spectrum."
    )
    cracked: Annotated[float, number(units.RATIO, 0.05, 1)] = Field(0.5, description="Factor on E and G for cracking.")
    eccentricity: Annotated[float, number(units.RATIO, 0, 0.25)] = Field(
        0.05, description="Accidental eccentricity, as a share of the plan's size."
    )
    p_delta: Flag = Field(True, description="Whether second-order effects count.")
    rigid_joints: Flag = Field(False, description="Whether columns and beams are rigid within their joints.")
    angle: Annotated[float, number(units.ANGLE, -360, 360)] | None = Field(
        None, description="Degrees anticlockwise from x to the X direction of the analyses."
    )
    modes: Annotated[int, whole(1, 300)] = Field(12, description="How many modes to list.")
    pushover: Pushover = Field(default_factory=Pushover, description="Options of the pushover analysis.")

    def faults(self) -> Iterator[Fault]:
        yield from repeats(self.run, "run")
