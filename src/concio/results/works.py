"""Results of the works of a retrofit."""

from typing import Any

from concio.results.base import Record


class Work(Record):
    """One change of a retrofit, as it was applied."""

    kind: str
    clause: str
    scope: tuple[str, ...]
    """The names of what it acts on."""
    values: dict[str, Any]
    """Its data under the keys and in the units of the project file, with defaults and whatever was sized."""
    units: dict[str, str]
    """The unit of each key that has one."""


class WallResponse(Record):
    """A wall within one storey, with its piers fixed at both ends: kN/m, kN and m."""

    K: float
    V: float
    """The shear that it carries at `du`."""
    du: float
    """The displacement at which its first pier fails."""


class WallComparison(Record):
    """A wall whose openings changed, judged as a local intervention (NTC 8.4.1)."""

    wall: str
    storey: str
    before: WallResponse
    after: WallResponse
    stiffness_change: float
    """As a share of the stiffness before."""
    stiffness_kept: bool
    """That change is within 15%."""
    strength_kept: bool
    displacement_kept: bool
    passed: bool


class JointResult(Record):
    """The gap between the two parts of a building (NTC 7.2.1), m."""

    gap: float
    z: float
    """The height of the highest points that face each other."""
    displacements: tuple[float, float]
    """Of each part there, across the joint, at SLV."""
    least: float
    """(z/100) min(2 ag S/g, 1)."""
    required: float
    passed: bool
