"""Results of external frames."""

from typing import Literal

from concio.results.base import Check, Point, Record
from concio.results.concrete import FrameAnalysis

Axis = Literal["X", "Y"]


class FacadeResult(Record):
    start: Point
    end: Point
    """The line of the old facade."""
    columns: dict[str, Point]
    """The new columns in their order, with their axes in plan."""
    clear: tuple[Point, ...]
    """The stretches that are kept clear, as distances from the start."""


class ConnectorsResult(Record):
    """The bars at one node, taken together. Stiffnesses are in kN/m, and design strengths in kN."""

    nodes: int
    count: int
    diameter: float
    length: float
    yielding: bool
    shear_stiffness: float
    axial_stiffness: float
    VR: float
    NR: float


class FootForces(Record):
    """At the foot of a new column: magnitudes along and about x and y, but for N, which is positive in compression."""

    N: float
    """Under the frame's own weight."""
    N_min: float
    N_max: float
    uplift: float
    Vx: float
    Vy: float
    Mx: float
    My: float


class ExternalAnalysis(Record):
    """Under the earthquake of SLV. A pushover gives the most of any curve, up to its demand or else its end."""

    base_shear: dict[Axis, float]
    share: dict[Axis, float]
    """The part of it that the new frame takes; in a pushover, on the curve that gives the new frame most."""
    connectors: dict[str, Point]
    """By node: the shear along the facade, and the axial force."""
    check: Check
    """The weakest connector."""
    foundations: dict[str, FootForces]


class ExternalResult(Record):
    criterion: Literal["shared", "alone"]
    offset: float
    """From the facades' lines to the new axes."""
    weight: float
    skin: float
    """The whole weight, and the part of it that is skin."""
    facades: dict[str, FacadeResult]
    connectors: ConnectorsResult
    periods: dict[Axis, float]
    """Of the modes that move most mass, with old and new together."""
    periods_alone: dict[Axis, float] = {}
    """The same with the stiffness of the new frame alone, under that criterion."""
    analyses: dict[FrameAnalysis, ExternalAnalysis]
