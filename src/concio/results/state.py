"""One state of a building, existing or retrofitted."""

from typing import TYPE_CHECKING, Literal

from concio.results.base import Behaviour, Check, Governing, LimitState, Note, Part, Point, Record
from concio.results.later import later
from concio.results.plausibility import Estimate, NewMaterial, Plan
from concio.results.pushover import CurveResult
from concio.results.site import SpectrumComparison
from concio.results.verdict import Verdict

if TYPE_CHECKING:
    from concio.results.arches import ArchResult
    from concio.results.concrete import ConcreteResult
    from concio.results.design import Designed, Gap, Quantities, RaftCell, SeismicDesign, Utilisation
    from concio.results.external import ExternalResult
    from concio.results.linear import FoundationResult, LinearAnalysis, SeismicChecks, StaticResult
    from concio.results.masonry import MasonryResult, PanelResult, WallResult
    from concio.results.mechanisms import MechanismResult, TieDesign, TieResult
    from concio.results.works import JointResult, WallComparison, Work
else:
    ArchResult = later("concio.results.arches:ArchResult")
    ConcreteResult = later("concio.results.concrete:ConcreteResult")
    Designed = later("concio.results.design:Designed")
    Gap = later("concio.results.design:Gap")
    Quantities = later("concio.results.design:Quantities")
    RaftCell = later("concio.results.design:RaftCell")
    SeismicDesign = later("concio.results.design:SeismicDesign")
    Utilisation = later("concio.results.design:Utilisation")
    ExternalResult = later("concio.results.external:ExternalResult")
    FoundationResult = later("concio.results.linear:FoundationResult")
    LinearAnalysis = later("concio.results.linear:LinearAnalysis")
    SeismicChecks = later("concio.results.linear:SeismicChecks")
    StaticResult = later("concio.results.linear:StaticResult")
    MasonryResult = later("concio.results.masonry:MasonryResult")
    PanelResult = later("concio.results.masonry:PanelResult")
    WallResult = later("concio.results.masonry:WallResult")
    MechanismResult = later("concio.results.mechanisms:MechanismResult")
    TieDesign = later("concio.results.mechanisms:TieDesign")
    TieResult = later("concio.results.mechanisms:TieResult")
    JointResult = later("concio.results.works:JointResult")
    WallComparison = later("concio.results.works:WallComparison")
    Work = later("concio.results.works:Work")


class StoreyResult(Record):
    height: float
    z: float
    """Level of the floor at its top."""
    weight: float
    """The weight that is that floor's mass, kN."""
    centre: Point | None
    """Centre of that mass in plan."""


class Load(Record):
    """A floor (kN/m2) or a line load (kN/m) on one storey."""

    storey: str
    points: tuple[Point, ...]
    """A floor's outline, or the two ends of a line load."""
    G1: float
    G2: float
    Q: float
    category: str | None
    psi2: float
    snow: float
    psi2_snow: float
    combinations: dict[Literal["ultimate", "characteristic", "frequent", "quasi_permanent", "seismic"], float]
    """The largest intensity under each combination of NTC 2.5.3."""
    weight: float
    """Its resultant in the seismic combination, kN."""


class FloorResult(Load):
    span: float
    """Degrees from x."""
    diaphragm: Literal["rigid", "flexible", "none"]
    Gt: float | None = None
    """In-plane shear stiffness of a flexible floor, kN/m."""


class Mode(Record):
    T: float
    mass_x: float
    mass_y: float
    shape: dict[str, tuple[float, float, float]] = {}
    """By storey, the mean motion of its mass along x and y and about z, scaled so that the largest movement is 1."""


class Reaction(Record):
    """What a support gives the structure, in global axes: kN and kN m."""

    Fx: float
    Fy: float
    Fz: float
    Mx: float
    My: float
    Mz: float


class SelfCheck(Record):
    """A test that the run makes of itself: `obtained` must be `expected` within `tolerance`, in the same unit."""

    name: Literal["vertical_equilibrium", "mass", "modal_mass", "horizontal_equilibrium", "convergence"]
    expected: float
    obtained: float
    tolerance: float
    passed: bool


class State(Record):
    new_materials: dict[str, NewMaterial] = {}
    plan: Plan | None = None
    plausibility: tuple[Estimate, ...] = ()

    static: StaticResult | None = None
    lateral_force: LinearAnalysis | None = None
    spectrum: LinearAnalysis | None = None
    out_of_plane: SeismicChecks | None = None
    drift: dict[LimitState, SeismicChecks] = {}
    foundations: FoundationResult | None = None

    concrete: ConcreteResult | None = None
    infills: dict[str, Check] = {}
    """Out of plane at SLV, by `name/storey`."""

    mechanisms: dict[str, MechanismResult] = {}
    """From the least ζE at SLV up; with no site, from the least a0*."""
    mechanism_analysis: Literal["linear", "nonlinear"] | None = None
    """Which of the two enters ζE."""
    ties: tuple[TieResult, ...] = ()
    tie_design: TieDesign | None = None
    to_consolidate: tuple[str, ...] = ()
    """Walls too poor to act as blocks. No index holds for them."""

    arches: dict[str, ArchResult] = {}

    retrofit: str | None = None
    """The retrofit that gives this state. The parts of a building that a joint splits share it."""
    works: tuple[Work, ...] = ()
    local_works: tuple[WallComparison, ...] = ()
    joint: JointResult | None = None

    verdict: Verdict | None = None
    """None where no ζE was sought."""
    site_comparison: dict[LimitState, SpectrumComparison] = {}
    """A study of the site against the code's spectra, over this state's own periods."""

    external: ExternalResult | None = None

    utilisation: Utilisation | None = None
    seismic_design: SeismicDesign | None = None
    separation: Gap | None = None
    designed: dict[str, Designed] = {}
    governing_checks: dict[Part, tuple[Check, ...]] = {}
    """For each kind of element, the worst check of each kind."""
    raft: tuple[RaftCell, ...] = ()
    quantities: dict[str, Quantities] = {}
    """By kind of element, and in `total`."""

    weight: float | None = None
    storeys: dict[str, StoreyResult] = {}
    materials: dict[str, MasonryResult] = {}
    floors: tuple[FloorResult, ...] = ()
    line_loads: tuple[Load, ...] = ()
    walls: dict[str, WallResult] = {}
    modes: tuple[Mode, ...] = ()
    reactions: dict[str, dict[str, Reaction]] = {}
    """By column, and then by load."""
    pushover: dict[str, CurveResult] = {}
    panels: dict[str, PanelResult] = {}
    zeta: dict[LimitState, float | None] = {}
    """The least ζE over all checks; None where an analysis could not finish, since that one might govern."""
    governing: dict[LimitState, Governing] = {}
    """The least among the checks that finished."""
    behaviours: dict[Behaviour, dict[LimitState, Governing]] = {}
    """The same for each behaviour that was checked."""
    self_checks: tuple[SelfCheck, ...] = ()
    complete: bool = True
    """False when an analysis could not finish, or failed a test of its own."""
    notes: tuple[Note, ...] = ()
