"""Results of the design of a new building."""

import math
from typing import Literal

from concio.results.base import Check, LimitState, Part, Point, Record

BarRole = Literal[
    "top", "top_start", "top_span", "top_end", "bottom", "bottom_start", "bottom_span", "bottom_end", "longitudinal",
    "stirrups_start", "stirrups_span", "stirrups_end", "stirrups_ends", "hoops", "boundary", "vertical", "horizontal",
    "inclined", "links", "diagonals", "bottom_u", "bottom_v", "top_u", "top_v", "added_bottom_u", "added_bottom_v",
    "added_top_u", "added_top_v",
]  # fmt: skip
Place = tuple[float, float, float]
STEEL_DENSITY = 7.85
"""t/m3."""


class BarGroup(Record):
    """Equal bars or stirrups. `length` is that of one, with an allowance for its anchorage or hooks, m."""

    role: BarRole
    count: int
    diameter: float
    length: float
    spacing: float | None = None
    legs: tuple[int, int] | None = None

    @property
    def mass(self) -> float:
        """t."""
        return STEEL_DENSITY * self.count * self.length * math.pi * self.diameter**2 / 4


class Cage(Record):
    """A cross-section, to be drawn. Each bar is its place from the centre, along b and h, and its diameter."""

    b: float
    h: float
    cover: float
    bars: tuple[Place, ...]
    legs: tuple[int, int] = (2, 2)
    boundary: float | None = None
    """The length of each of a wall's hooped zones."""


class Envelope(Record):
    """Along a beam, from its first face: the ultimate moments (sagging positive) and shears, and the strengths."""

    x: tuple[float, ...]
    M_min: tuple[float, ...]
    M_max: tuple[float, ...]
    V_min: tuple[float, ...]
    V_max: tuple[float, ...]
    MRd_min: tuple[float, ...]
    MRd_max: tuple[float, ...]


class Quantities(Record):
    concrete: float = 0.0
    """m3."""
    steel: float = 0.0
    """t."""
    formwork: float = 0.0
    """m2."""


class Designed(Record):
    """One element, with the worst of each kind of its checks."""

    part: Part
    storey: str | None = None
    axis: tuple[Place, Place] | None = None
    """Its ends; for a wall or a coupling beam, two opposite corners of its face."""
    size: tuple[float, ...] = ()
    given: bool = False
    """Whether the file gave its bars."""
    utilisation: float
    checks: tuple[Check, ...]
    bars: tuple[BarGroup, ...] = ()
    cages: tuple[Cage, ...] = ()
    envelope: Envelope | None = None
    needs: tuple[float, ...] | None = None
    """Where no reinforcement works, a size with which one does, under the same forces."""
    quantities: Quantities = Quantities()


class Utilisation(Record):
    """Demand over capacity. A rule of detailing counts only where it is broken."""

    max: float
    element: str
    kind: str
    by_part: dict[Part, float]
    failing: tuple[str, ...]
    not_checked: tuple[str, ...]
    """The keys of the notes on what was left out, of which `max` says nothing."""


class StoreyDesign(Record):
    shear: Point
    """Along X and Y at SLV, kN."""
    theta: Point
    torsion_ratio: float
    """r²/ls²."""
    drift: float
    drift_limit: float


class SeismicDesign(Record):
    ductility: Literal["A", "B", "none"]
    types: tuple[str, str]
    """Along X and Y."""
    wall_share: Point
    period_ratio: float
    """Ω, the shorter of the two swaying periods over the twisting one."""
    regular_in_plan: bool
    regular_in_height: bool
    irregularities: tuple[str, ...]
    """The letters of NTC 7.2.1 that the model does not meet."""
    redundancy: float
    """αu/α1."""
    q0: float
    kw: float
    KR: float
    q_limit: float
    q: float
    """The one used, after the rule on SLD and any value in the file."""
    q_by_SLD: bool
    mu_phi: float | None
    vertical: bool
    drift_state: LimitState
    storeys: dict[str, StoreyDesign]


class Gap(Record):
    """The seismic joint at the height `z`, m."""

    z: float
    displacements: Point
    """This building's at SLV, and the other's."""
    least: float
    required: float
    gap: float | None


class RaftCell(Record):
    corners: tuple[Point, ...]
    pressure: float
    """The greatest on the soil, kN/m2."""
    settlement: float
    moments: tuple[float, ...]
    """The design moments for the bottom bars along u and v and the top ones, kNm/m. u is the raft's longest side."""
    added: tuple[bool, ...]
    """Whether each of those layers has added bars here."""
    linked: bool
    """Whether it has links against shear."""
