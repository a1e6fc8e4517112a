"""Results of the rules of NTC 8.4 and the risk class."""

from typing import Final, Literal

from concio.results.base import Behaviour, LimitState, Record

LOCAL: Final[tuple[Behaviour, ...]] = ("mechanisms", "out_of_plane", "arches", "infills")
"""The behaviours of a part on its own. The others are those of the structure as a whole."""

Aspect = Literal["static"] | Behaviour
ASPECTS: Final[tuple[Aspect, ...]] = (
    "static", "gravity", "mechanisms", "arches", "in_plane", "out_of_plane", "ductile", "brittle", "infills",
    "drift", "foundations",
)  # fmt: skip
"""In the order of printing."""
Obstacle = Literal["incomplete", "unknown", "beyond_hazard", "static", "worse", "walls", "joint"]
Rule = Literal["local", "improvement", "retrofit", "new_building"]
Outcome = Literal["met", "met_where_checked", "not_met", "undetermined"]


class Requirement(Record):
    """One rule of the code, applied to a state."""

    rule: Rule
    clause: str
    applies: bool
    """Whether it is the rule for the kind of works in the file. The others are given for information."""
    compulsory: bool = False
    """Whether 8.4.3 leaves no choice of a lesser category, for the reason in the file."""
    least: float
    gain: float | None
    """The least ζE, and the least gain over the existing building, that the rule asks for."""
    before: float | None
    required: float | None
    """The ζE that meets both."""
    zeta: float | None
    outcome: Outcome
    obstacle: Obstacle | None = None
    """What, other than the value of ζE, keeps it from being met."""


class RiskClass(Record):
    """The conventional method of DM 58/2017."""

    PAM: float
    """Expected annual loss, as a fraction of the cost of rebuilding."""
    IS_V: float
    PAM_class: str
    IS_V_class: str
    risk_class: str
    TR_conventional: dict[LimitState, float]
    """The decree's return periods, by its power law. They are not the `TR` of the search in the hazard table."""
    classes_gained: int | None = None
    """Over the existing building; negative for a loss."""


class Verdict(Record):
    zeta_global: dict[LimitState, float | None]
    zeta_local: dict[LimitState, float | None]
    """The least ζE of the structure as a whole, and of its parts on their own; None in an incomplete state."""
    static_passed: bool | None
    """Whether the static checks that were made, those of the foundations too, all hold."""
    not_checked: tuple[Aspect, ...]
    """What applies to the building and has no result."""
    worse: tuple[Aspect, ...] = ()
    """What the works leave less safe than it was, and short of the code's level, at SLV or under static loads."""
    requirements: tuple[Requirement, ...] = ()
    life: float | None
    """The nominal life that the capacity at SLV allows, years."""
    risk: RiskClass | None
