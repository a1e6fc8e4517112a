"""Results of concrete members. Axial forces are positive in compression."""

from typing import Literal

from concio.results.base import Capacity, Check, LimitState, Point, Record
from concio.results.pushover import CurveCheck

Group = Literal["beams", "columns", "joints", "new_beams", "new_columns", "new_joints"]
"""The new ones are those of an external frame."""
Mode = Literal["ductile", "brittle"]
FrameAnalysis = Literal["lateral_force", "spectrum", "pushover"]


class ConcreteMaterialResult(Record):
    """The strength of a concrete or a steel, MPa: its mean, and what ductile and brittle checks use."""

    kind: Literal["concrete", "steel"]
    origin: Literal["class", "given", "tests"]
    new: bool
    FC: float
    E: float
    mean: float
    ductile: float
    brittle: float


class SectionResult(Record):
    """A section at the ends of its members, with the strengths of ductile checks."""

    section: str
    kind: Literal["column", "beam"]
    source: Literal["given", "simulated", "resistance", "unknown"]
    b: float
    h: float
    outline: tuple[Point, ...]
    core: tuple[Point, ...] = ()
    """The old section inside a concrete jacket."""
    bars: tuple[tuple[float, float, float], ...] = ()
    """Place along b and h, and diameter, m."""
    stirrups: Point | None = None
    """Diameter and spacing, m."""
    midspan: tuple[float, ...] = ()
    """The diameters of the bars in the middle half, where they differ, m."""
    jackets: tuple[str, ...] = ()
    N: float = 0.0
    """The largest axial force of its members under gravity, at which the rest is given."""
    M: tuple[float, float, float, float] | None = None
    """Sagging and hogging strength in the main plane, and the same across it, kNm."""
    interaction: tuple[Point, ...] = ()
    """N and M round the domain of the main plane."""
    contour: tuple[Point, ...] = ()
    """A column's two ultimate moments together: in the main plane and across it."""
    moment_curvature: tuple[Point, ...] = ()
    """In the main plane, hogging for a beam: 1/m and kNm."""


class ConcreteMember(Record):
    kind: Literal["column", "beam"]
    storey: str
    section: str
    length: float
    N: float
    M: Point
    """Under gravity: the axial force, and the sagging moments in the main plane at its first and second end."""
    checked: bool


class Least(Record):
    """The weakest of a group."""

    element: str
    capacity: Capacity
    count: int
    failed: int
    """How many were checked, and how many of them have a ζE under 1."""


class FrameChecks(Record):
    """What one analysis finds at SLV. In a pushover, an element that no curve brings to its limit has no entry."""

    q: float | None = None
    q_brittle: float | None = None
    ductile: dict[str, Capacity] = {}
    brittle: dict[str, Capacity] = {}
    joints: dict[str, Capacity] = {}
    """By the name of the column under the joint."""
    summary: dict[Group, dict[Mode, Least]] = {}
    checks: tuple[Check, ...] = ()
    """The weakest of each group; for a linear analysis, also the storey drift at SLD and SLO."""


class FrameCurve(Record):
    """What the concrete members add to a capacity curve."""

    ductile: dict[LimitState, CurveCheck]
    brittle: CurveCheck | None
    """At SLV; None where no shear or joint failure comes before the curve ends."""
    first_ductile: str | None
    first_brittle: str | None
    """The members that first reach their rotation at SLV, and their shear strength or that of the joint above."""
    ductility: float | None
    q: float | None
    """The ductile displacement at SLV over that at yield, and the behaviour factor that [7.3.9] gives for it."""
    hinges: tuple[tuple[str, int, float], ...]
    """In their order, up to the ductile SLC: the member, its end (1 or 2), and the control displacement."""
    soft_storeys: tuple[str, ...]
    drifts: dict[str, float]
    """Each storey's largest drift ratio at the ductile SLC."""


class Piece(Record):
    """A member in an elevation. Points are along the frame and up, m."""

    member: str
    start: Point
    end: Point
    diagrams: dict[Literal["N", "V", "M"], tuple[tuple[float, ...], ...]] = {}
    """At even steps: one line, or the two of an envelope. M is positive when it compresses the top or the right."""


class Elevation(Record):
    """The beams along one line in plan, and the columns on it."""

    name: str
    axis: Literal["X", "Y"]
    pieces: tuple[Piece, ...]
    case: str | None = None
    """The weakest frame along each axis has diagrams: of `gravity`, or of a linear analysis or a curve at SLV."""
    curve: str | None = None
    """The weakest curve along its axis."""
    new: bool = False
    """Whether it is a facade of an external frame."""


class ConcreteResult(Record):
    materials: dict[str, ConcreteMaterialResult]
    sections: tuple[SectionResult, ...]
    members: dict[str, ConcreteMember]
    analyses: dict[FrameAnalysis, FrameChecks]
    curves: dict[str, FrameCurve]
    frames: tuple[Elevation, ...]
