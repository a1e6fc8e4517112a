"""Results of `concio optimise`, `concio study` and `concio batch`. Costs are in euros."""

from typing import Any, Literal

from concio.results.base import Behaviour, Governing, LimitState, Note, Record
from concio.results.verdict import Verdict
from concio.results.works import Work
from concio.wording import Language

Unit = Literal["m", "m2", "m3", "each"]


class OfProject(Record):
    format: int = 1
    version: str
    input_sha256: str | None
    name: str
    code: str
    notes: tuple[Note, ...] = ()


class Item(Record):
    """One line of the bill of quantities."""

    change: dict[str, Any]
    """As it is written in `retrofits`."""
    kind: str
    places: tuple[str, ...]
    storeys: tuple[str, ...]
    quantity: float
    unit: Unit
    unit_cost: float
    placeholder: bool
    """Whether the unit cost is Concio's, and so no price."""
    cost: float


class CostPoint(Record):
    cost: float
    zeta: float


class Rival(Record):
    """A retrofit of the file, at the same unit costs."""

    cost: float | None
    """None where some of its works have no unit cost."""
    zeta: float | None


class Optimisation(OfProject):
    target: float
    reached: bool
    """Whether the full assessment of `works` finished and met the target."""
    proved: bool
    """Whether every cheaper choice was tried; with the target not reached, every choice."""
    retrofit: str | None
    """The name that the entry has; None where there are no works."""
    works: tuple[Item, ...]
    applied: tuple[Work, ...]
    """The same works as the confirming assessment made them, with their sizes and all that it sized."""
    cost: float
    before: float | None
    zeta: float | None
    """ζE at SLV as the building stands and after `works`; None where an analysis did not finish."""
    governing: Governing | None
    behaviours: dict[Behaviour, float]
    verdict: Verdict | None
    curve: tuple[CostPoint, ...]
    """Of the choices that were assessed in full, those that no cheaper one equals."""
    assessed: tuple[CostPoint, ...]
    """All of them that finished."""
    rivals: dict[str, Rival]
    measures: int
    """How many pieces of work there were to choose among."""
    trials: int
    unfinished: int
    """The trials that gave no ζE. None of them counts as meeting the target."""


class Input(Record):
    vary: str
    material: str | None
    dispersion: float | None
    between: tuple[float, float] | None
    placeholder: bool
    share: float | None = None
    """Of the variance of ζE at SLV that knowing this input would remove."""
    trend: float | None = None
    """The rank correlation of ζE at SLV with it."""


class Sample(Record):
    factors: tuple[float, ...]
    """In the order of `inputs`."""
    zeta: dict[LimitState, float]
    """Empty where an analysis did not finish."""
    above: tuple[LimitState, ...] = ()
    """Where ζE is only a lower bound, at the end of the hazard table."""
    partial: tuple[LimitState, ...] = ()
    """The limit states at which some behaviour that was checked at SLV has no index."""
    behaviour: Behaviour | None = None
    """What governs at SLV."""
    failure: str | None = None
    """Why it has no ζE."""


class Fragility(Record):
    """P(PGA) = floor + (1 − floor) Φ(ln(PGA/median)/beta)."""

    median: float
    beta_capacity: float
    beta: float
    floor: float
    """The share of samples that have no capacity, or did not finish."""
    at_demand: float
    points: tuple[tuple[float, float], ...]
    """PGA in g, and the probability that the limit state is exceeded."""
    observed: tuple[tuple[float, float], ...]
    """Each capacity within the hazard table, and the share of all the samples that have failed by then."""


class Spread(Record):
    """ζE at one limit state. Its statistics are of the samples that finished."""

    demand: float
    """The PGA of the limit state, g."""
    nominal: float | None
    """With the file's own values."""
    mean: float
    deviation: float
    percentiles: dict[int, float]
    above: int
    """How many samples are only a lower bound."""
    meeting: float
    """The share of all the samples that finished with ζE ≥ 1."""
    fragility: Fragility | None


class Uncertainty(OfProject):
    state: str
    seed: int
    inputs: tuple[Input, ...]
    ranking: tuple[int, ...]
    """Positions in `inputs`, from the greatest `share`; empty where there is none."""
    explained: float | None
    """The share of the variance that the inputs explain one at a time."""
    spread: dict[LimitState, Spread]
    samples: tuple[Sample, ...]
    unfinished: int


Status = Literal["assessed", "incomplete", "no_index", "refused", "crashed"]


class Building(Record):
    """One file of a batch, as its building stands."""

    file: str = ""
    sha256: str | None = None
    status: Status
    rank: int | None = None
    name: str | None = None
    lat: float | None = None
    lon: float | None = None
    """WGS84."""
    use_class: str | None = None
    PGA_demand: float | None = None
    PGA_capacity: float | None = None
    TR_capacity: float | None = None
    zeta: dict[LimitState, float | None] = {}
    bound: Literal["above", "below"] | None = None
    zeta_at_most: float | None = None
    """In an incomplete assessment, the least ζE at SLV of the checks that finished."""
    behaviour: Behaviour | None = None
    governing: str | None = None
    risk_class: str | None = None
    static_passed: bool | None = None
    not_checked: tuple[str, ...] = ()
    warnings: int | None = None
    reasons: tuple[Note, ...] = ()
    """Why it has no index. They are kept with the result, and so in no one language."""

    def reason(self, lang: Language) -> str:
        return " | ".join(note.say(lang) for note in self.reasons)
