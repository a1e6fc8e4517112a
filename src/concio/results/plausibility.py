"""The hand estimates that the results are set beside (NTC 10.2.1), and the members in plan."""

from typing import Literal

from concio.results.base import Point, Record


class Estimate(Record):
    """A figure found without the solver, beside the model's own. Nothing passes or fails: the engineer judges."""

    name: Literal["weight", "period", "strength", "base_shear"]
    axis: Literal["X", "Y"] | None = None
    unit: str
    inputs: dict[str, tuple[float, str]]
    """Each symbol's value and unit."""
    estimate: float
    obtained: float
    ratio: float
    """`obtained` over `estimate`."""
    source: str = ""
    """The mode, by its number, or the curve or the analysis that gives `obtained`."""


class Footprint(Record):
    """A member in the plan of one storey."""

    name: str
    kind: Literal["column", "beam", "infill", "concrete_wall"]
    storey: str
    outline: tuple[Point, ...]


class Plan(Record):
    angle: float
    """Degrees anticlockwise from x to the X of the analyses."""
    size: Point
    """The sides along X and Y of the rectangle that holds the axes of the walls and columns, m."""
    floor_area: float
    """Of all floors and roofs, m2."""
    footprints: tuple[Footprint, ...] = ()
    """All but the masonry walls."""


class NewMaterial(Record):
    """A concrete or a steel of a new building, MPa."""

    kind: Literal["concrete", "steel"]
    grade: str | None
    E: float
    gamma: float
    fd: float
