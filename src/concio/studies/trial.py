"""One choice of works, assessed in full or screened where it is weak."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

from concio.assessment.job import Job
from concio.assessment.mechanisms.evaluate import evaluate
from concio.assessment.mechanisms.walls import building_of, too_poor
from concio.assessment.requirements import least, static_passed
from concio.assessment.run import assess_state
from concio.assessment.states import jobs
from concio.errors import InputError
from concio.mechanisms.generate import generate, sides_of
from concio.results.base import Note
from concio.results.state import State
from concio.studies.document import ProjectFile, unheard
from concio.studies.measures import Table, change_of

Area = tuple[Literal["wall", "push", "rest"], str]
"""Checks that can be made on their own: the mechanisms of a wall, or the curves of a pattern and a direction."""
REST: Area = ("rest", "")
Place = tuple[str, str]
"""A wall or a column, and a storey or nothing."""


@dataclass(frozen=True)
class Finding:
    """One check at SLV, and the places that it blames. One that did not finish has a ζE of 0."""

    zeta: float
    places: tuple[Place, ...] = ()


@dataclass(frozen=True)
class Trial:
    file: ProjectFile
    changes: Sequence[Table]
    areas: tuple[Area, ...] | None = None
    """None for the full assessment."""
    stop_below: float = 0.0
    """A screening ends at the first area under this ζE."""


@dataclass(frozen=True)
class Outcome:
    findings: dict[Area, list[Finding]]
    zeta: float | None = None
    """Of a full assessment that finished."""
    static: bool | None = None
    failure: str | None = None
    """Why an analysis did not finish."""
    undecided: bool = False
    """Whether the fault is the analysis's and not that of the works, so that they might yet meet the target."""

    def least(self, area: Area) -> float:
        """0 for an area that gave no result."""
        return min((each.zeta for each in self.findings.get(area, ())), default=0.0)

    def shortfall(self, areas: Iterable[Area], target: float) -> float:
        """How far the areas are from the target. Beside the worst check, the others count a little."""
        total = 0.0
        for area in areas:
            lacks = [max(target - each.zeta, 0.0) for each in self.findings.get(area) or [Finding(0.0)]]
            total += max(lacks) + sum(lacks) / max(len(lacks), 3)
        return total


def _places(elements: Iterable[str]) -> tuple[Place, ...]:
    """From names such as `south/ground/P2`."""
    parts = (f"{name}/".split("/") for name in elements)
    return tuple(dict.fromkeys((part[0], part[1]) for part in parts))


def _findings(job: Job, state: State) -> Iterator[tuple[Area, Finding]]:
    pushes: dict[str, Area] = {}
    area: Area
    for name, curve in state.pushover.items():
        if name in job.pushes:
            pushes[name] = area = ("push", f"{curve.pattern} {curve.direction}")
            if not curve.converged:
                yield area, Finding(0.0)
            elif curve.SLV and curve.SLV.zeta is not None:
                damaged = [element for elements in curve.SLV.damage.values() for element in elements]
                piers = [element for element in damaged if element.rpartition("/")[2].startswith("P")]
                yield area, Finding(curve.SLV.zeta, _places(piers))
    for name, frame in state.concrete.curves.items() if state.concrete else ():
        for limit, first in ((frame.ductile.get("SLV"), frame.first_ductile), (frame.brittle, frame.first_brittle)):
            if limit and limit.zeta is not None:
                yield pushes.get(name, REST), Finding(limit.zeta, _places([first] if first else []))
    for mechanism in state.mechanisms.values():
        if mechanism.walls and "SLV" in mechanism.zeta:
            places = tuple((wall, storey) for wall in mechanism.walls for storey in mechanism.storeys)
            yield ("wall", mechanism.walls[0]), Finding(mechanism.zeta["SLV"], places)
    for own in state.behaviours.values():
        if (check := own.get("SLV")) and not ((found := state.mechanisms.get(check.name)) and found.walls):
            yield pushes.get(check.name, REST), Finding(check.zeta, _places(check.elements or [check.name]))
    if not state.complete and all(curve.converged for curve in state.pushover.values()):
        yield REST, Finding(0.0, _places(state.to_consolidate))


def _gathered(found: Iterable[tuple[Area, Finding]]) -> dict[Area, list[Finding]]:
    """The weakest first; of a curve's two findings, the one that names the elements that end it."""
    areas: dict[Area, list[Finding]] = {}
    for area, finding in found:
        areas.setdefault(area, []).append(finding)
    return {area: sorted(own, key=lambda each: (each.zeta, len(each.places))) for area, own in areas.items()}


def why_unfinished(states: Iterable[State]) -> Note | None:
    for state in states:
        if not state.complete:
            if curves := [name for name, curve in state.pushover.items() if not curve.converged]:
                return Note.of("warning", "studies.why_curves", curves=", ".join(curves[:4]))
            if state.to_consolidate:
                return Note.of("warning", "studies.why_walls", walls=", ".join(state.to_consolidate[:8]))
            return Note.of("warning", "studies.why_analysis")
    return None


def _outcome(
    found: Iterable[tuple[Area, Finding]], why: Note | None, zeta: float | None = None, static: bool | None = None
) -> Outcome:
    undecided = why is not None and why.key in ("studies.why_curves", "studies.why_analysis")
    return Outcome(_gathered(found), zeta, static, why.text if why else None, undecided)


def _in_full(parts: Sequence[Job]) -> Outcome:
    states = [assess_state(job) for job in parts]
    weakest = least(states)
    apart = all(state.joint is None or state.joint.passed for state in states)
    static = [passed for state in states if (passed := static_passed(state)) is not None]
    return _outcome(
        (each for job, state in zip(parts, states, strict=True) for each in _findings(job, state)),
        why_unfinished(states) or (None if apart else Note.of("warning", "studies.why_joint")),
        weakest.zeta if weakest and apart else None,
        all(static) if static else None,
    )


def _of_walls(job: Job, names: Sequence[str]) -> Iterator[tuple[Area, Finding]]:
    sides = sides_of(building_of(job))
    own = [side for side in sides if any(piece.strip.name in names for piece in side.facade.walls)]
    # A corner is made of two toothed walls.
    sides = sides if any(side.bonds for side in own) else own
    for each in evaluate(job, generate(sides, too_poor(job.project))).values():
        if each.body.walls[0] in names and each.demand:
            places = tuple((wall, storey) for wall in each.body.walls for storey in each.body.storeys)
            yield ("wall", each.body.walls[0]), Finding(each.capacities["SLV"].zeta, places)


def _pushed(job: Job, area: Area) -> tuple[list[tuple[Area, Finding]], Note | None]:
    pattern, direction = area[1].split()
    analysis = job.project.analysis
    options = analysis.pushover.model_copy(update={"patterns": (pattern,), "directions": (direction,)})
    update: dict[str, Any] = {"run": ("pushover",), "pushover": options}
    narrow = Job(
        job.name,
        job.project.model_copy(update={"analysis": analysis.model_copy(update=update)}),
        job.seismicity,
        unheard,
    )
    state = assess_state(narrow)
    return [each for each in _findings(narrow, state) if each[0] == area], why_unfinished([state])


def _screened(job: Job, areas: Sequence[Area], stop_below: float) -> Outcome:
    found, failure = list(_of_walls(job, walls)) if (walls := [n for k, n in areas if k == "wall"]) else [], None
    for area in areas:
        if area[0] == "push" and all(finding.zeta >= stop_below for _, finding in found):
            more, unfinished = _pushed(job, area)
            found, failure = found + more, failure or unfinished
    return _outcome(found, failure)


def run_trial(trial: Trial) -> Outcome:
    """Works that the building refuses give an outcome with no findings."""
    changes = tuple(map(change_of, trial.changes))
    project = trial.file.project.model_copy(update={"retrofits": {"trial": changes} if changes else {}})
    try:
        parts = list(islice(jobs(project, trial.file.seismicity, unheard), bool(changes), None))
        if trial.areas is None or REST in trial.areas or len(parts) > 1:
            return _in_full(parts)
        return _screened(parts[0], trial.areas, trial.stop_below)
    except InputError as error:
        return Outcome({}, failure=error.problems[0].cause)
