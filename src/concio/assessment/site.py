"""The actions at a project's site: the earthquake of any return period, and the record of NTC chapter 3."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Final

from concio.assessment.site_response import LocalResponse
from concio.codes import climate, return_periods
from concio.codes.hazard import RETURN_PERIODS, Hazard, from_table, locate
from concio.codes.site_response import SiteSpectrum
from concio.codes.spectrum import LONGEST_PERIOD, TOPOGRAPHY, VERTICAL_CORNERS, Spectrum
from concio.project import Project
from concio.project.schema.site import Site
from concio.results.base import LIMIT_STATES, LimitState, Note
from concio.results.site import HazardRow, SeismicAction, SiteResult, Snow, SpectrumOrdinates, Temperature, Wind

SHORTEST_TR: Final = 1.0
LONGEST_TR: Final = float(RETURN_PERIODS[-1])
RUNGS: Final = 80
"""Steps of the capacity search's scan, each about 10% longer than the last."""


@dataclass(frozen=True)
class Seismicity:
    """The earthquakes of a site. `VR` is the building's reference period, years."""

    hazard: Hazard
    soil: str
    ST: float
    VR: float
    response: LocalResponse | None = None

    def spectrum(self, TR: float) -> Spectrum:
        """The earthquake of a return period up to 2475 years."""
        if (found := self._made.get(TR)) is None:
            if len(self._made) > 20_000:
                self._made.clear()
            code = Spectrum.of(*self.hazard.at(TR), self.soil, self.ST)
            found = self.response.study.spectrum(code) if self.response and self.response.used else code
            self._made[TR] = found
        return found

    @cached_property
    def _made(self) -> dict[float, Spectrum]:
        """Searches bisect at the same return periods."""
        return {}

    @cached_property
    def nominal_TR(self) -> dict[LimitState, float]:
        """The return periods of the limit states in whole years, as the hazard tables have them."""
        exact = {s: return_periods.return_period(self.VR, return_periods.EXCEEDANCE[s]) for s in LIMIT_STATES}
        return {state: float(round(TR)) for state, TR in exact.items()}

    @cached_property
    def TR(self) -> dict[LimitState, float]:
        """The same, kept within the 30 to 2475 years that the code's hazard covers."""
        return {state: min(max(TR, float(RETURN_PERIODS[0])), LONGEST_TR) for state, TR in self.nominal_TR.items()}

    @cached_property
    def _demands(self) -> dict[LimitState, Spectrum]:
        return {state: self.spectrum(TR) for state, TR in self.TR.items()}

    def demand(self, state: LimitState) -> Spectrum:
        """The earthquake of a limit state."""
        return self._demands[state]

    @cached_property
    def ladder(self) -> tuple[tuple[float, Spectrum], ...]:
        """Earthquakes from 1 to 2475 years, among them those of the table's rows and of the limit states."""
        periods = {SHORTEST_TR * (LONGEST_TR / SHORTEST_TR) ** (i / RUNGS) for i in range(RUNGS)}
        periods |= {LONGEST_TR, *self.TR.values(), *(float(TR) for TR in self.hazard.periods if TR < LONGEST_TR)}
        return tuple((TR, self.spectrum(TR)) for TR in sorted(periods))

    @cached_property
    def scan(self) -> tuple[tuple[float, Spectrum], ...]:
        """The rungs at which a check may first fail and later hold. Under 30 years the spectrum only grows."""
        short = [rung for rung in self.ladder if rung[0] < RETURN_PERIODS[0]]
        return (*short[::8], *self.ladder[len(short) :])


def _hazard(site: Site) -> Hazard:
    if site.hazard is not None:
        return from_table(site.hazard)
    if site.lat is None or site.lon is None:
        raise ValueError("a site needs coordinates or a hazard table")
    return locate(site.lat, site.lon, site.datum, site.interpolation)


def seismicity(project: Project) -> Seismicity | None:
    """The earthquakes of the project's site; None when it has no site."""
    site = project.site
    if site is None:
        return None
    ST = TOPOGRAPHY[site.topography] if site.ST is None else site.ST
    code = Seismicity(_hazard(site), site.soil, ST, return_periods.reference_period(project.life, project.use_class))
    if site.response is None:
        return code
    return replace(code, response=LocalResponse(site.response, {state: code.demand(state) for state in LIMIT_STATES}))


def _ordinates(spectrum: Spectrum, q: float | None) -> SpectrumOrdinates:
    """Every 0.05 s up to 4 s, every 0.025 s over the first second, and at the corners."""
    even = {i / 40 for i in range(40)} | {i / 20 for i in range(20, round(20 * LONGEST_PERIOD) + 1)}
    corners = {T for T in (spectrum.TB, spectrum.TC, spectrum.TD, *VERTICAL_CORNERS) if T < LONGEST_PERIOD}
    if isinstance(spectrum, SiteSpectrum):
        corners |= {T for T in (*spectrum.weaker.periods, *spectrum.stronger.periods) if T < LONGEST_PERIOD}
    periods = tuple(sorted(even | corners))
    return SpectrumOrdinates(
        T=periods,
        horizontal=tuple(map(spectrum.Se, periods)),
        vertical=tuple(map(spectrum.Sve, periods)),
        displacement=tuple(map(spectrum.SDe, periods)),
        q=q,
        design=None if q is None else tuple(spectrum.Sd(T, q) for T in periods),
        design_vertical=None if q is None else tuple(map(spectrum.Svd, periods)),
    )


def _action(seismicity: Seismicity, state: LimitState, q: float | None) -> SeismicAction:
    spectrum = seismicity.demand(state)
    return SeismicAction(
        ag=spectrum.ag,
        F0=spectrum.F0,
        Tc_star=spectrum.Tc_star,
        PVR=return_periods.EXCEEDANCE[state],
        TR=seismicity.TR[state],
        SS=spectrum.SS,
        ST=spectrum.ST,
        S=spectrum.S,
        CC=spectrum.CC,
        TB=spectrum.TB,
        TC=spectrum.TC,
        TD=spectrum.TD,
        Fv=spectrum.Fv,
        PGA=spectrum.PGA,
        spectrum=_ordinates(spectrum, q if state in ("SLV", "SLC") else None),
    )


def _climate(site: Site, code: str) -> tuple[Snow | None, Wind | None, Temperature | None]:
    snow = wind = temperature = None
    if site.altitude is not None:
        if site.snow_zone is not None:
            snow = Snow(zone=site.snow_zone, qsk=climate.ground_snow(site.snow_zone, site.altitude))
        if site.wind_zone is not None:
            vb = climate.wind_speed(site.wind_zone, site.altitude, code)
            wind = Wind(zone=site.wind_zone, vb=vb, qb=climate.wind_pressure(vb))
        if site.thermal_zone is not None:
            low, high = climate.air_temperature(site.thermal_zone, site.altitude, code)
            temperature = Temperature(zone=site.thermal_zone, min=low, max=high)
    return snow, wind, temperature


def _notes(project: Project, site: Site, seismicity: Seismicity) -> Iterator[Note]:
    hazard = seismicity.hazard
    if response := seismicity.response:
        yield from response.notes()
        # A building with modes is compared over its own periods, with its verdict.
        if response.spec.periods or not ((project.walls or project.columns) and project.runs("modal")):
            yield from response.overruled(response.record().comparison)
    if hazard.doubtful:
        yield Note.of("warning", "site.doubtful")
    if hazard.island is not None:
        yield Note.of("assumption", "site.island", island=hazard.island)
    if hazard.incomplete_cell:
        yield Note.of("assumption", "site.incomplete_cell", count=len(hazard.nodes))
    if hazard.source == "table":
        yield Note.of("assumption", "site.own_table")
        if (F0 := min(row[1] for row in hazard.rows)) < 2.2:
            yield Note.of("warning", "site.low_F0", F0=F0)
    if (product := project.life * return_periods.USE_COEFFICIENT[project.use_class]) < seismicity.VR:
        yield Note.of("assumption", "site.least_VR", product=product)
    for state, TR in seismicity.nominal_TR.items():
        if seismicity.TR[state] > TR:
            yield Note.of("assumption", "site.short_TR", state=state, TR=TR)
        elif seismicity.TR[state] < TR:
            yield Note.of("warning", "site.long_TR", state=state, TR=TR)
    if TOPOGRAPHY[site.topography] != seismicity.ST:
        usual = TOPOGRAPHY[site.topography]
        yield Note.of("assumption", "site.own_ST", ST=seismicity.ST, usual=usual, category=site.topography)
    if any(later.PGA < earlier.PGA for (_, earlier), (_, later) in pairwise(seismicity.ladder)):
        yield Note.of("warning", "site.falling_PGA", soil=site.soil)
    if (site.altitude or 0) > climate.TOP_ALTITUDE and (site.snow_zone or site.wind_zone):
        yield Note.of("warning", "site.high_altitude")
    if project.code == "NTC2008" and site.thermal_zone is not None:
        yield Note.of("assumption", "site.temperature_2008")


def site_result(project: Project, seismicity: Seismicity) -> tuple[SiteResult, list[Note]]:
    """The record of the actions at the project's site, and what the engineer must know about them."""
    site, hazard = project.site, seismicity.hazard
    if site is None:
        raise ValueError("the project has no site")
    snow, wind, temperature = _climate(site, project.code)
    SLO, SLD, SLV, SLC = (_action(seismicity, state, project.analysis.q) for state in LIMIT_STATES)
    rows = zip(hazard.periods, hazard.rows, strict=True)
    result = SiteResult(
        source=hazard.source,
        lat=site.lat,
        lon=site.lon,
        datum=None if hazard.source == "table" else site.datum,
        interpolation=site.interpolation if hazard.source == "grid" else None,
        island=hazard.island,
        nodes=hazard.nodes,
        soil=site.soil,
        topography=site.topography,
        altitude=site.altitude,
        life=project.life,
        use_class=project.use_class,
        CU=return_periods.USE_COEFFICIENT[project.use_class],
        VR=seismicity.VR,
        hazard={TR: HazardRow(ag=ag, F0=F0, Tc_star=Tc_star) for TR, (ag, F0, Tc_star) in rows},
        SLO=SLO,
        SLD=SLD,
        SLV=SLV,
        SLC=SLC,
        response=seismicity.response.record() if seismicity.response else None,
        snow=snow,
        wind=wind,
        temperature=temperature,
    )
    return result, list(_notes(project, site, seismicity))
