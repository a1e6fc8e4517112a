"""Results of the static and linear analyses and the foundations."""

from typing import Final, Literal

from concio.results.base import Capacity, Check, Record

MOST_SAFETY: Final = 99.0
"""A ratio of capacity to demand is given as this where it is larger, or where there is no demand."""
MOST_ZETA_V: Final = 10.0
REINFORCED: Final = " (+ ΔR)"
"""Ends a check's formula where reinforcement adds to the strength that the formula gives."""


class StaticChecks(Record):
    """Checks under the ultimate combinations (NTC 2.5.3)."""

    passed: bool
    checks: tuple[Check, ...]
    """The worst of each kind."""
    safety: dict[str, dict[str, float]]
    """By element and kind of check, the least ratio of capacity to demand."""


class StaticResult(StaticChecks):
    combinations: dict[str, dict[str, float]]
    """The factor on each load case, by the name that `Check.case` gives the combination."""
    wind: float | None
    """qb ce at the top of the building, kN/m2."""
    zeta_V: float | None
    """The factor on the imposed loads Q that the piers can carry (NTC 8.3), at most 10; None with no such load."""
    governing: Check | None
    """The check that sets ζV, under the full loads."""
    piers_zeta_V: dict[str, float]


class SeismicChecks(Record):
    """Checks at one limit state."""

    checks: tuple[Check, ...] = ()
    """For each kind, the one with the least ζE, under the earthquake of the limit state."""
    elements: dict[str, dict[str, Capacity]] = {}
    """By element and kind of check."""


class StoreyResponse(Record):
    shear: float
    drift: float
    """Of the centre of mass over the floor below, with μd, m."""
    theta: float


class DirectionResult(Record):
    """One horizontal component at SLV."""

    T1: float
    Sd: float
    """The design spectrum at T1, g."""
    correction: float | None
    """λ of the lateral forces."""
    modes: int | None
    mass: float | None
    """The modes that were combined, and the share of the mass that they move."""
    base_shear: float
    amplification: float
    """1/(1 - θ), by which the effects, but not these shears, were multiplied."""
    storeys: dict[str, StoreyResponse]


class LinearAnalysis(SeismicChecks):
    """A linear seismic analysis, with the checks of the masonry at SLV."""

    q: float
    combination: Literal["CQC", "SRSS"] | None
    X: DirectionResult | None = None
    Y: DirectionResult | None = None
    SLD: SeismicChecks | None = None
    """The same checks at SLD, in use class IV (NTC 8.3, Tab. 7.3.III)."""


class FoundationResult(Record):
    static: StaticChecks
    seismic: SeismicChecks | None
    """At SLV."""
