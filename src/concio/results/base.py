"""Records that every kind of result shares. Units: m, kN, t, s, g; MPa for strengths and moduli."""

from typing import Literal, Self

from pydantic import BaseModel, ConfigDict

from concio.wording import Language, say

LimitState = Literal["SLO", "SLD", "SLV", "SLC"]
LIMIT_STATES: tuple[LimitState, ...] = ("SLO", "SLD", "SLV", "SLC")
Point = tuple[float, float]
Part = Literal[
    "building", "beam", "column", "joint", "wall", "coupling_beam", "raft", "foundation_beam", "slab", "infill"
]
NoteKind = Literal["warning", "not_checked", "assumption"]


class Record(BaseModel):
    """An immutable result. It holds no NaN and no infinity: what was not computed is None."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class Note(Record):
    """Something that the engineer must read. `key` and `values` give it in any language; `text` is English."""

    kind: NoteKind
    key: str
    values: dict[str, int | float | str]
    text: str

    @classmethod
    def of(cls, kind: NoteKind, key: str, /, **values: int | float | str) -> Self:
        return cls(kind=kind, key=key, values=values, text=say(key, "en", **values))

    def say(self, lang: Language) -> str:
        return say(self.key, lang, **self.values)


class Capacity(Record):
    """The strongest earthquake that a check takes at one limit state (NTC 8.3)."""

    PGA: float
    """ag S of that earthquake, g."""
    TR: float
    """Its return period, from the search in the hazard table, years."""
    zeta: float
    """ζE: PGA over that of the limit state."""
    zeta_TR: float
    """TR over that of the limit state."""
    bound: Literal["above", "below"] | None = None
    """`above`: the check holds at 2475 years, so the true capacity is larger. `below`: it fails even at 1 year."""


Behaviour = Literal[
    "gravity", "in_plane", "out_of_plane", "mechanisms", "arches", "ductile", "brittle", "infills",
    "drift", "foundations",
]  # fmt: skip
"""What a seismic check guards against. `gravity`: the building cannot carry its own weight."""


class Governing(Capacity):
    """The check with the least ζE at one limit state."""

    behaviour: Behaviour = "in_plane"
    analysis: Literal["pushover", "gravity", "lateral_force", "spectrum", "kinematic", "local"]
    """`local`: one element under the acceleration at its height."""
    name: str
    """The curve, mechanism, arch or element."""
    elements: tuple[str, ...] = ()
    """The elements that end a curve: those failed by its ultimate point (at SLO and SLD: yielded), earliest first."""


class Check(Record):
    """One comparison of a demand with a capacity, with its working."""

    kind: str
    """The key of its title in the wording, such as `static.compression`."""
    element: str
    clause: str
    formula: str
    """The capacity in the symbols of `inputs`, as plain text that needs no translation."""
    inputs: dict[str, tuple[float, str]]
    """Each symbol's value and unit."""
    case: str = ""
    """The combination or limit state."""
    demand: float
    capacity: float
    unit: str
    passed: bool
    seismic: Capacity | None = None
    """The earthquake at which the demand reaches the capacity."""
