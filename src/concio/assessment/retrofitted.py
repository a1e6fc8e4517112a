"""The states that a retrofit gives."""

from collections.abc import Iterator
from importlib import import_module

from concio.assessment.job import Job
from concio.errors import InputError
from concio.project import Project
from concio.project.changes.base import Change, fault_of
from concio.project.changes.joint import Joint
from concio.project.changes.tabulated import Tabulated
from concio.project.changes.treatment import Treated
from concio.project.checks.retrofits import unsound
from concio.project.tree import Fault, Refusal
from concio.results.base import Note
from concio.results.works import Work

DESIGNERS = {
    "ties": "concio.assessment.mechanisms.ties.design",
    "external_frame": "concio.assessment.concrete.external.design",
}
"""By kind, the function `design(change, job) -> Change` that sizes a change for its `target`.

`job` holds the project with the changes before this one. The notes that the function adds to it are kept.
"""


def _designed(change: Change, job: Job) -> Change:
    module, function = DESIGNERS[change.technique].rsplit(".", 1)
    sized: Change = getattr(import_module(module), function)(change, job)
    return sized


def _refused(project: Project, faults: list[Fault]) -> InputError:
    return InputError([project.problem(fault.path, fault.cause, fault.fix) for fault in faults])


def _applied(existing: Job, name: str) -> tuple[Project, list[Work], list[Note]]:
    project, works, notes = existing.project, [], []
    for index, change in enumerate(project.retrofits[name]):
        try:
            if change.needs_design:
                so_far = Job(name, project, existing.seismicity, existing.progress)
                change = _designed(change, so_far)
                notes += so_far.found.notes
            scope, values, units = change.scope(project), change.values(), change.units()
            works.append(Work(kind=change.technique, clause=change.clause, scope=scope, values=values, units=units))
            notes += change.notes(project)
            project = change.apply(project)
        except Refusal as refusal:
            raise _refused(project, [fault_of(refusal).under(("retrofits", name, index))]) from None
    return project, works, notes


def _general_notes(project: Project) -> Iterator[Note]:
    treated = [each for each in project.materials.values() if isinstance(each, Treated)]
    own = [each.change for m in treated for each in m.applied if not isinstance(each.change, Tabulated)]
    if own:
        yield Note.of("assumption", "works.own_mechanics")
    if any(not getattr(change, "anchored", True) for change in own):
        yield Note.of("assumption", "works.not_anchored")
    if project.curves:
        yield Note.of("warning", "works.same_curves")
    if project.mechanisms:
        yield Note.of("assumption", "works.same_loads")


def retrofitted(existing: Job, name: str) -> Iterator[Job]:
    """One job, or one for each part of a building that the retrofit splits."""
    project, works, notes = _applied(existing, name)
    last = project.retrofits[name][-1]
    parts = last.parts(project)
    if faults := unsound(parts, ("retrofits", name)):
        raise _refused(project, faults)
    whole = Job(name, project, existing.seismicity, existing.progress)
    fields: dict[str, object] = {"retrofit": name, "works": tuple(works)}
    notes += _general_notes(project)
    if project.walls:
        from concio.assessment.local_works import compare_walls

        fields["local_works"], found = compare_walls(existing, whole)
        notes += found
    states = [whole]
    if isinstance(last, Joint):
        from concio.assessment.separation import check_gap

        states = [Job(f"{name}/{n}", part, whole.seismicity, whole.progress) for n, part in enumerate(parts, 1)]
        fields["joint"], found = check_gap(last, states)
        notes += found
    for job in states:
        job.found.fields.update(fields)
        job.found.notes += {note.text: note for note in notes}.values()
        yield job
