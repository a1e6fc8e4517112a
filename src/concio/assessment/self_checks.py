"""The tests that a run makes of itself. Each sets the model's answer beside one found without it."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import shapely

from concio.assessment.dynamics import Dynamics
from concio.assessment.pushover import Outcome
from concio.building.structure import Structure
from concio.codes.units import GRAVITY
from concio.results.state import SelfCheck

if TYPE_CHECKING:
    from concio.masonry.materials import Masonry

_SHARE = 1e-5


def _check(name: Any, expected: float, obtained: float, tolerance: float) -> SelfCheck:
    passed = bool(abs(obtained - expected) <= tolerance)
    return SelfCheck(name=name, expected=expected, obtained=obtained, tolerance=tolerance, passed=passed)


def wall_weights(structure: Structure, materials: "dict[str, Masonry]") -> list[float]:
    """Each storey's walls, from their axes less their openings, kN."""
    return [
        sum(
            materials[strip.part.material].w
            * strip.thickness
            * (strip.length * strip.height - sum(hole.width * hole.height for hole in strip.part.openings))
            for strip in storey.strips
        )
        for storey in structure.layout.storeys
    ]


def crown_weight(structure: Structure, materials: "dict[str, Masonry]") -> float:
    """The gables, and the vertical load of what thrusts on the walls, kN."""
    total = 0.0
    for strip in (strip for storey in structure.layout.storeys for strip in storey.strips):
        if strip.part.gable:
            total += materials[strip.part.material].w * strip.thickness * shapely.Polygon(strip.part.gable).area
        for thrust in strip.part.thrusts:
            start, end = thrust.between or (0.0, strip.length)
            total += thrust.V * (end - start)
    return total


def vertical_equilibrium(weight: float, reaction: float) -> SelfCheck:
    return _check("vertical_equilibrium", weight, reaction, _SHARE * weight)


def mass(dynamics: Dynamics, weight: float, grounded: float) -> SelfCheck:
    """All the weight is mass, but for the `grounded` lower half of the lowest storey; in t."""
    return _check("mass", (weight - grounded) / GRAVITY, float(dynamics.mass.sum()), _SHARE * weight / GRAVITY)


def modal_mass(dynamics: Dynamics) -> list[SelfCheck]:
    """All the modes together move all the mass, wherever every wall is held across its plane."""
    structure = dynamics.structure
    if structure.adrift and not structure.plane:
        return []
    directions = [structure.plane] if structure.plane else [dynamics.unit("X"), dynamics.unit("Y")]
    share = min(dynamics.sway(direction).floor_mass.sum() for direction in directions) / dynamics.mass.sum()
    return [_check("modal_mass", 1.0, share, 1e-3)]


def curves(outcomes: Iterable[Outcome], weight: float) -> list[SelfCheck]:
    """The supports oppose the base shear at the end of the curve where they do so worst; every curve has converged."""
    listed = list(outcomes)
    if not listed:
        return []
    worst = max(listed, key=lambda outcome: abs(outcome.reaction - outcome.shear))
    return [
        _check("horizontal_equilibrium", worst.shear, worst.reaction, _SHARE * weight),
        _check("convergence", len(listed), sum(outcome.curve.converged for outcome in listed), 0.0),
    ]
