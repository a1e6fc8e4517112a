"""Floors and line loads."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import AfterValidator, Discriminator, Field, Tag

from concio.project import units
from concio.project.schema.base import (
    MANY,
    NUMBER_OR_TEXT,
    ONE,
    Name,
    Point,
    Reader,
    Section,
    number,
    text_of,
    word,
    word_reader,
)
from concio.project.schema.walls import OnStoreys, Segment
from concio.project.tree import Fault, Refusal, shown
from concio.project.units import Quantity

Category = Literal["A", "B", "C", "D", "E", "F", "G", "H", "I", "K"]
Stiffness = Literal["rigid", "none"]
MAX_CORNERS = 1000

_SUBCATEGORIES = {f"{c}{i}": c for c, count in (("B", 2), ("C", 5), ("D", 2), ("E", 2)) for i in range(1, count + 1)}
LoadCategory = Annotated[Category, word(Category, _SUBCATEGORIES)]
Psi = Annotated[float, number(units.RATIO, 0, 1)]
_AreaLoad = Annotated[float, number(units.AREA_LOAD, 0, 25, (0, 1e5))]
_LineLoad = Annotated[float, number(units.LINE_LOAD, 0, 10_000, (0, 1e7))]


def _span(value: object) -> float:
    text = (text_of(value) or "").casefold()
    if text in ("x", "y"):
        return 0.0 if text == "x" else 90.0
    if not any(c.isdigit() for c in text):
        raise Refusal(f"expected a direction, found {shown(value)}", "Write x, y, or the angle from x in degrees.")
    return Quantity(units.ANGLE, -360, 360).read(value)


def _stiffness(value: object) -> object:
    try:
        return word_reader(Stiffness)(value)
    except Refusal as refusal:
        raise Refusal(refusal.cause, "Write rigid, none, or the stiffness as {G: 40, thickness: 4 cm}.") from None


def _corners(points: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    """The corners without repeats, such as the first one given again to close the outline."""
    if len(points) > MAX_CORNERS:
        raise Refusal(f"the outline has more than {MAX_CORNERS} corners", "Simplify it.")
    kept = tuple(p for p, q in zip(points, points[1:] + points[:1], strict=True) if math.dist(p, q) > 1e-9)
    if len(kept) < 3:
        raise Refusal("an outline needs three distinct corners or more", "List the corners as [[x, y], [x, y], ...].")
    return kept


def _variable_load(load: "Floor | LineLoad") -> Iterator[Fault]:
    if load.Q > 0 and load.category is None:
        yield Fault(("category",), "a variable load Q needs its category", "Add category, A to K (NTC Tab. 2.5.I).")
    if load.category in ("I", "K") and load.psi2 is None:
        yield Fault(("psi2",), f"the code gives no psi2 for category {load.category}", "Add psi2, from 0 to 1.")


class Diaphragm(Section):
    """A floor of finite stiffness in its plane."""

    G: Annotated[float, number(units.STRESS, 0.1, 100_000, (1e-6, 1e12))] = Field(description="Shear modulus, MPa.")
    thickness: Annotated[float, number(units.LENGTH, 0.001, 0.8, (1e-4, 5))] = Field(description="Thickness, m.")
    E: Annotated[float, number(units.STRESS, 0.1, 250_000, (1e-6, 1e12))] | None = Field(
        None, description="Young's modulus, MPa."
    )


class Floor(OnStoreys):
    """A floor or roof, at the top of its storeys."""

    name: Name | None = Field(None, description="How messages and results refer to it.")
    outline: Annotated[tuple[Point, ...], AfterValidator(_corners)] = Field(
        description="Corners in plan, in order, each [x, y] in m."
    )
    span: Annotated[float, Reader(_span, NUMBER_OR_TEXT)] = Field(
        description="Direction of the joists: x, y, or degrees anticlockwise from x."
    )
    G1: _AreaLoad = Field(0.0, description="Structural permanent load, kN/m2.")
    G2: _AreaLoad = Field(0.0, description="Non-structural permanent load, kN/m2.")
    Q: _AreaLoad = Field(0.0, description="Variable load, kN/m2.")
    category: LoadCategory | None = Field(None, description="Category of Q (NTC Tab. 2.5.I).")
    psi2: Psi | None = Field(None, description="Share of Q in the seismic combination, instead of the category's.")
    snow: _AreaLoad = Field(0.0, description="Snow load on the roof, kN/m2.")
    diaphragm: Annotated[
        Annotated[Stiffness, Reader(_stiffness), Tag(ONE)] | Annotated[Diaphragm, Tag(MANY)],
        Discriminator(lambda value: MANY if isinstance(value, dict | Diaphragm) else ONE),
    ] = Field(description="Stiffness in its plane: rigid, none, or {G, thickness}.")

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        yield from _variable_load(self)


class LineLoad(Segment):
    """A vertical load along a line, at the top of its storeys."""

    name: Name | None = Field(None, description="How messages and results refer to it.")
    G1: _LineLoad = Field(0.0, description="Structural permanent load, kN/m.")
    G2: _LineLoad = Field(0.0, description="Non-structural permanent load, kN/m.")
    Q: _LineLoad = Field(0.0, description="Variable load, kN/m.")
    category: LoadCategory | None = Field(None, description="Category of Q (NTC Tab. 2.5.I).")
    psi2: Psi | None = Field(None, description="Share of Q in the seismic combination, instead of the category's.")

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        yield from _variable_load(self)
