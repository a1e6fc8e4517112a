"""Results of local mechanisms and ties."""

from typing import Literal

from concio.results.base import Capacity, Check, LimitState, Point, Record

Point3 = tuple[float, float, float]
ActionKind = Literal[
    "weight", "wall", "wedge", "floor", "above", "mass", "force", "thrust", "tie", "ring_beam", "anchor", "friction",
    "confinement",
]  # fmt: skip


class Host(Record):
    """The building that carries a part, as a direction of shaking finds it."""

    T1: float
    height: float
    storeys: int
    origin: Literal["modes", "estimate", "given"]
    """Where T1 comes from."""


class DisplacementCheck(Capacity):
    """A limit state of a capacity curve (C8.7.1.2.1.8)."""

    capacity: float
    """d*, m."""
    T: float | None
    """The secant period, s; None where the curve has no strength left."""
    demand: float | None
    """d* under the limit state's earthquake, m."""


class Nonlinear(Record):
    """The mechanism under finite rotation."""

    d0_star: float
    """Where a* vanishes under the actions that last until collapse, m."""
    d_SLV: float
    d_SLC: float
    SLD: Capacity | None = None
    SLV: DisplacementCheck | None = None
    SLC: DisplacementCheck | None = None
    points: tuple[Point, ...] = ()
    """(d*, a*) in m and g. Only a mechanism that has its `working` has them."""


class Action(Record):
    """A weight or a force, with its virtual displacement."""

    kind: ActionKind
    block: int
    at: Point3
    W: float
    """The weight whose mass gives inertia, kN."""
    F: Point3
    """The force, weight included, kN."""
    dx: float
    """Along `outward`; the largest among the masses is 1."""
    dy: float
    """Across `outward`, to its left."""
    dz: float
    work: float
    """The work of F against the motion. α0 is the sum of these over the sum of W dx."""


class Face(Record):
    """The outline of a piece of a block, in the middle plane of its wall. Only a sketch for one written by hand."""

    block: int
    rings: tuple[tuple[Point3, ...], ...]
    """Its border, then its holes."""
    moved: tuple[tuple[Point3, ...], ...]
    """The same after a small movement."""


class Working(Record):
    """What is needed to repeat the calculation."""

    hinges: tuple[tuple[Point3, Point3], ...]
    """After any setback."""
    contact: Point3 | None = None
    actions: tuple[Action, ...]
    resisting: float
    """The sum of the actions' `work`."""
    driving: float
    """The sum of W dx."""
    faces: tuple[Face, ...] = ()
    check: Check | None = None
    """The check at SLV that enters ζE."""


class MechanismResult(Record):
    kind: str
    walls: tuple[str, ...] = ()
    """Empty for one written by hand."""
    storeys: tuple[str, ...] = ()
    outward: Point
    z: float
    host: Host | None = None
    """None on the ground, where the building does not filter the earthquake."""
    T0: float | None = None
    setback: float
    """Of the first hinge, m."""
    wedge_angle: float | None = None
    """Of the cracks, in degrees from the vertical."""
    FC: float
    alpha0: float
    M_star: float
    e_star: float
    a0_star: float
    stable: bool
    """False where it moves under gravity alone: α0 is not above 0, and ζE is 0."""
    SLD: Capacity | None = None
    SLV: Capacity | None = None
    nonlinear: Nonlinear
    zeta: dict[LimitState, float] = {}
    """What enters the state's ζE, by the analysis that the file chose."""
    working: Working | None = None
    """For those written by hand, and the generated ones that govern."""


class TieResult(Record):
    """One bar or a pair with their anchors, or a tie known by its capacity."""

    name: str
    wall: str
    """The wall that it runs along."""
    storey: str
    holds: tuple[tuple[str, float], ...]
    """The walls that it is anchored on, each with the place along it from its `from`."""
    ends: tuple[Point3, Point3]
    length: float
    bar: float | None = None
    plate: tuple[float, float, float] | None = None
    bar_anchor: tuple[float, float, float] | None = None
    strengths: dict[Literal["bar", "punching", "bearing", "plate"], float] = {}
    """The pull at each way of failing, at the weaker end, kN."""
    count: int
    capacity: float
    """Of all its bars, kN."""
    proposed: bool = False


class TieDesign(Record):
    """What a proposal of ties set out to do, and did."""

    target: float
    reached: bool = False
    before: dict[str, float]
    """For each wall, the least ζE at SLV of its generated mechanisms without the proposed ties."""
    after: dict[str, float] = {}
    """The same in this state."""
