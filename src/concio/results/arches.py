"""Results of arches and vaults. Points are (x, z) from the left springing; forces are on the whole depth."""

from typing import Literal

from concio.results.base import Capacity, Check, LimitState, Point, Record
from concio.results.mechanisms import Host, Nonlinear
from concio.results.pushover import CurveResult

Outline = tuple[Point, ...]


class ThrustLine(Record):
    """One state of equilibrium of the rigid blocks."""

    H: tuple[float, float]
    V: tuple[float, float]
    """The outward and the downward force on the left and on the right support, kN."""
    ties: tuple[float, ...] = ()
    points: Outline
    """Where the resultant crosses each joint."""
    hinges: Outline
    slides: Outline = ()
    """The middle of each joint that slides."""


class Collapse(ThrustLine):
    multiplier: float
    moved: tuple[Outline, ...]
    """The blocks after a small movement of the mechanism."""


class ArchMechanism(Collapse):
    """Collapse under a horizontal acceleration; `multiplier` is α0."""

    FC: float
    M_star: float
    e_star: float
    a0_star: float
    SLD: Capacity | None = None
    SLV: Capacity | None = None
    nonlinear: Nonlinear | None = None
    """Only for four hinges that nothing but gravity resists."""


class ArchMode(Record):
    T: float
    mass_x: float
    mass_z: float
    """Shares of the mass, along the span and vertically."""


class JointState(Record):
    """A joint of the model of blocks and joints, under the vertical loads of the seismic combination."""

    at: Point
    """Its middle."""
    thrust: Point
    """Where the resultant of its stresses crosses it."""
    N: float
    V: float
    M: float
    """About its middle; positive where the thrust is towards the extrados."""
    compression: float
    tension: float
    """The largest stresses, MPa."""
    cracked: float
    """The share of its area that is open."""


class Drawing(Record):
    blocks: tuple[Outline, ...]
    ties: tuple[Outline, ...] = ()
    fibres: tuple[Outline, ...] = ()
    """Composites and meshes."""
    fill: Outline = ()
    point_loads: Outline = ()


class ArchResult(Record):
    shape: str
    method: Literal["both", "rigid"]
    material: str
    span: float
    rise: float
    """Of the ring's axis."""
    thickness: float
    """Of the ring with its layers, where it is thinnest."""
    depth: float
    voussoirs: int
    weight: float
    """All vertical load of the seismic combination, piers included."""
    z: float
    host: Host | None = None
    drawing: Drawing
    sliding: bool
    crushing: bool
    """What the limit analysis allowed for."""
    stands: Literal["yes", "by_tension", "no"]
    alpha0: float
    """The lesser of the two senses; 0 where it does not stand with no tension."""
    min_thickness: float | None
    """`thickness` in the thinnest like ring that stands unreinforced on fixed springings; None where none does."""
    least_thrust: ThrustLine | None = None
    greatest_thrust: ThrustLine | None = None
    live_load: Collapse | None = None
    """Under the worst arrangement of the variable loads. None where there are none, or no mechanism."""
    mechanisms: dict[str, ArchMechanism] = {}
    ft: float = 0.0
    least_ft: float | None = None
    """The mean tensile strength of the joints, and the least under which it stands, MPa, both before FC."""
    joints: tuple[JointState, ...] = ()
    modes: tuple[ArchMode, ...] = ()
    pushover: dict[str, CurveResult] = {}
    checks: tuple[Check, ...] = ()
    zeta: dict[LimitState, float | None] = {}
    """None where an analysis could not finish."""
    governs: dict[LimitState, str] = {}
    """The mechanism or the curve that gives `zeta`."""
