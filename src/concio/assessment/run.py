"""The whole assessment of a project."""

from collections.abc import Callable

from concio.assessment import arches, concrete, design, linear, mechanisms, plausibility
from concio.assessment.curve_check import curve_notes, imported_curve
from concio.assessment.findings import Progress
from concio.assessment.job import Job
from concio.assessment.site import seismicity, site_result
from concio.assessment.states import jobs
from concio.assessment.verdict import judge
from concio.errors import InputError
from concio.project import Project
from concio.results import Results
from concio.results.base import Note
from concio.results.state import State
from concio.version import VERSION


def assess(project: Project, *, progress: Progress | None = None) -> Results:
    """Run every analysis that applies to `project`.

    `progress` is called with the name of a stage, how much of it is done, and how much there is. Raises `InputError`
    for a structure that cannot be modelled. An analysis that cannot finish raises nothing: see `Results.complete`.
    """
    return assess_watched(project, progress or (lambda *_: None), lambda _: None)


def assess_watched(project: Project, progress: Progress, begin: Callable[[Job], None]) -> Results:
    """`begin` is given the job of each state before it is assessed."""
    shaking = seismicity(project)
    site, site_notes = site_result(project, shaking) if shaking else (None, [])
    states = {}
    if project.materials or project.curves or project.mechanisms or project.arches:
        for job in jobs(project, shaking, progress):
            begin(job)
            states[job.name] = assess_state(job)
        states = judge(project, shaking, states)
    return Results(
        version=VERSION,
        input_sha256=project.sha256,
        name=project.name,
        code=project.code,
        site=site,
        states=states,
        complete=all(state.complete for state in states.values()),
        notes=(*project.notes, *site_notes),
    )


def assess_state(job: Job) -> State:
    found, project = job.found, job.project
    if job.masonry:
        _masonry(job)
    if job.dynamics:
        from concio.assessment.building import assess_building

        assess_building(job, job.dynamics)
    _imported_curves(job)
    for part in (design, arches, mechanisms) if project.design else (linear, concrete, arches, mechanisms):
        part.assess(job)
    plausibility.assess(job)
    return found.state(seismic=job.seismicity is not None)


def _masonry(job: Job) -> None:
    from concio.masonry.materials import material_notes
    from concio.masonry.panels import check_panel

    found, project = job.found, job.project
    found.fields["materials"] = {name: masonry.record for name, masonry in job.masonry.items()}
    found.notes += [note for name, masonry in job.masonry.items() for note in material_notes(name, masonry)]
    found.fields["panels"] = {
        panel.name: check_panel(panel, job.masonry[panel.material], project.analysis.cracked)
        for panel in project.panels
    }


def _imported_curves(job: Job) -> None:
    found, project = job.found, job.project
    for index, curve in enumerate(project.curves):
        if curve.name in found.curves:
            cause = f"'{curve.name}' is also the name of a curve of the building"
            raise InputError([project.problem(("curves", index, "name"), cause, "Give it another name.")])
        found.add_curve(curve.name, imported_curve(curve, job.seismicity, project.code), {})
    framed = frozenset(curve.name for curve in project.curves if curve.material == "concrete")
    found.notes += curve_notes(found.curves, project.code, framed)
    if found.curves and job.seismicity is None:
        found.notes.append(Note.of("not_checked", "building.no_site"))
