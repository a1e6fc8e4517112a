"""What an earthquake asks of a part at a height in a building, and the capacity that follows. It knows no blocks.

demand = demand_at(job, z, direction)       # None where the project has no site
found = demand.linear(a0_star)              # {"SLD": Capacity, "SLV": Capacity}
found = demand.nonlinear(curve, {"SLV": d_SLV, "SLC": d_SLC}, found["SLD"])
job.found.notes += demand_notes(job, [demand])
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Final

import numpy as np

from concio.assessment.capacity import search
from concio.assessment.job import Job
from concio.assessment.site import Seismicity
from concio.codes import floor_spectrum as floor
from concio.codes import kinematics
from concio.codes.spectrum import Spectrum
from concio.project import Project
from concio.project.schema.mechanisms import Kinematics
from concio.results.base import Capacity, LimitState, Note, Point
from concio.results.mechanisms import DisplacementCheck, Host

NOTHING: Final = Capacity(PGA=0, TR=0, zeta=0, zeta_TR=0)
"""The capacity of what falls under gravity alone."""
LEAST_SHARE: Final = 0.1
"""A mode that moves less of the mass than this does not stand for the building."""
USUAL_STOREY: Final = 3.0


def _modal_period(job: Job, direction: Point) -> float | None:
    """The period that moves most mass along `direction`. Modes of one period count together."""
    dynamics = job.dynamics
    if dynamics is None or dynamics.mass.sum() <= 0 or not len(dynamics.modes.periods):
        return None
    from concio.fem.modal import translation

    size, periods = math.hypot(*direction), dynamics.modes.periods
    ground = translation(dynamics.system, (direction[0] / size, direction[1] / size, 0.0))
    shares = dynamics.modes.participation(ground) ** 2 / dynamics.mass.sum()
    moved = np.round((np.abs(periods[:, None] / periods - 1) < 1e-4) @ shares, 8)
    return float(periods[moved.argmax()]) if moved.max() >= LEAST_SHARE else None


def host(job: Job, direction: Point, top: float = 0.0) -> Host:
    """The building's T1, height and storey count. A file with no storeys is taken to end at the height `top`."""
    project, options = job.project, job.project.analysis.kinematics
    height = options.height or sum(storey.height for storey in project.storeys) or max(top, 1.0)
    count = options.storey_count or len(project.storeys) or math.ceil(height / USUAL_STOREY - 0.5) or 1
    if options.T1:
        return Host(T1=options.T1, height=height, storeys=count, origin="given")
    if period := _modal_period(job, direction):
        return Host(T1=period, height=height, storeys=count, origin="modes")
    C1 = floor.C1_CONCRETE_FRAME if project.columns and not project.walls else floor.C1_MASONRY
    return Host(T1=floor.estimated_period(height, C1), height=height, storeys=count, origin="estimate")


def uses_2009(project: Project) -> bool:
    return (project.analysis.kinematics.formulas or ("2009" if project.code == "NTC2008" else "2019")) == "2009"


@dataclass(frozen=True)
class Demand:
    """The earthquakes of a site as they reach the height z. On the ground `host` is None."""

    seismicity: Seismicity
    options: Kinematics
    of_2009: bool
    z: float
    host: Host | None

    @cached_property
    def mode(self) -> tuple[float, float]:
        """T1 and γ1 ψ1(z)."""
        host = self.host
        return (host.T1, floor.mode_shape(self.z, host.height, host.storeys)) if host else (1.0, 0.0)

    def acceleration(self, spectrum: Spectrum, T0: float | None = None) -> float:
        """The elastic demand, g, on a rigid part, or on one that vibrates with the period T0 (not in 2009)."""
        if self.of_2009:
            return floor.floor_acceleration_2009(spectrum, *self.mode)
        damping = 100 * self.options.damping
        rigid = floor.floor_acceleration(spectrum, *self.mode, damping)
        return max(rigid, floor.floor_spectrum(spectrum, T0, *self.mode, 5.0, damping)) if T0 else rigid

    def displacement(self, spectrum: Spectrum, T: float, limit_state: LimitState) -> float:
        """The demand, m, on a mechanism with the secant period T."""
        if self.of_2009:
            return floor.floor_displacement_2009(spectrum, T, *self.mode)
        damping = kinematics.DAMPING[limit_state]
        return floor.floor_displacement(spectrum, T, *self.mode, damping, 100 * self.options.damping)

    def reduced(self, spectrum: Spectrum, T0: float | None = None) -> float:
        """The a0*, g, that the linear check at SLV asks for under `spectrum`."""
        q = self.options.q
        if self.options.q_on == "demand":
            return self.acceleration(spectrum, T0) / q
        return self.acceleration(self._with_ag(spectrum.ag / q), T0)

    def _with_ag(self, ag: float) -> Spectrum:
        """The site's earthquake that has this ag on rock."""
        ladder = self.seismicity.ladder
        if ag <= ladder[0][1].ag:
            return ladder[0][1].scaled(ag / ladder[0][1].ag)
        logs = np.log([(spectrum.ag, TR) for TR, spectrum in ladder])
        return self.seismicity.spectrum(min(math.exp(np.interp(math.log(ag), *logs.T)), ladder[-1][0]))

    def linear(self, a0_star: float, T0: float | None = None) -> dict[LimitState, Capacity]:
        """SLD and SLV of a part that starts to move at a0*, in g and with FC in it (C8.7.1.2.1.5 and 7)."""
        if a0_star <= 0:
            return {"SLD": NOTHING, "SLV": NOTHING}
        return {
            "SLD": search(self.seismicity, "SLD", lambda spectrum: self.acceleration(spectrum, T0) <= a0_star),
            "SLV": search(self.seismicity, "SLV", lambda spectrum: self.reduced(spectrum, T0) <= a0_star),
        }

    def period(self, curve: kinematics.Curve, d: float, limit_state: LimitState) -> float | None:
        """The secant period that goes with the displacement capacity d."""
        if self.of_2009:
            return kinematics.secant_period_2009(curve, d)
        return kinematics.secant_period(curve, d, limit_state)

    def nonlinear(
        self, curve: kinematics.Curve, limits: Mapping[LimitState, float], activation: Capacity | None = None
    ) -> dict[LimitState, DisplacementCheck]:
        """SLV and SLC of a curve of (d*, a*), given its displacement capacities (C8.7.1.2.1.8).

        No limit state comes before the one below it, nor before `activation`, the capacity at SLD. The 2009
        formulas have neither that rule nor SLC.
        """
        found: dict[LimitState, DisplacementCheck] = {}
        least = activation.PGA if activation and not self.of_2009 else 0.0
        states: tuple[LimitState, ...] = ("SLV",) if self.of_2009 else ("SLV", "SLC")
        for state in states:
            if state in limits:
                found[state] = self._displacement_check(curve, limits[state], state, least)
                least = found[state].PGA
        return found

    def _displacement_check(
        self, curve: kinematics.Curve, d: float, state: LimitState, least: float
    ) -> DisplacementCheck:
        T = self.period(curve, d, state)

        def holds(spectrum: Spectrum) -> bool:
            return least >= spectrum.PGA or (T is not None and self.displacement(spectrum, T, state) <= d)

        capacity = search(self.seismicity, state, holds) if T or least else NOTHING
        asked = self.displacement(self.seismicity.demand(state), T, state) if T else None
        return DisplacementCheck(capacity=d, T=T, demand=asked, **capacity.model_dump())


def demand_at(job: Job, z: float, direction: Point, top: float = 0.0) -> Demand | None:
    """The demand at the height z along a direction in plan; None with no site. For `top`, see `host`."""
    if job.seismicity is None:
        return None
    building = host(job, direction, max(top, z)) if z > 0 else None
    return Demand(job.seismicity, job.project.analysis.kinematics, uses_2009(job.project), z, building)


def demand_notes(job: Job, demands: Iterable[Demand]) -> list[Note]:
    """What was assumed of the building for these demands, less what the job's notes already say."""
    project, options = job.project, job.project.analysis.kinematics
    hosts = [demand.host for demand in demands if demand.host]
    notes = [Note.of("warning", "mechanisms.formulas_2009")] if uses_2009(project) else []
    if hosts and not uses_2009(project):
        notes.append(Note.of("assumption", "mechanisms.floor_spectra", damping=100 * options.damping))
    for each in hosts:
        if each.origin == "estimate":
            notes.append(Note.of("assumption", "mechanisms.period_estimated", T1=each.T1, height=each.height))
        if not project.storeys and not (options.height and options.storey_count):
            notes.append(Note.of("assumption", "mechanisms.height_assumed", height=each.height, count=each.storeys))
    return [note for i, note in enumerate(notes) if note not in notes[:i] and note not in job.found.notes]
