"""All the local mechanisms of one state: written by hand and generated."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from concio.assessment.gravity import listed
from concio.assessment.job import Job
from concio.assessment.mechanisms import walls
from concio.assessment.mechanisms.demand import demand_notes
from concio.assessment.mechanisms.evaluate import Evaluation, evaluate
from concio.codes.kinematics import FC_RIGID
from concio.errors import InputError
from concio.mechanisms.building import Building
from concio.mechanisms.generate import generate, sides_of
from concio.mechanisms.holds import Side
from concio.mechanisms.written import body_of
from concio.project.changes.ties import ProposedTie
from concio.results.base import Capacity, Governing, Note


def written(job: Job) -> dict[str, Evaluation]:
    project = job.project
    bodies = {mechanism.name: body_of(mechanism, job.masonry) for mechanism in project.mechanisms}
    problems = [
        project.problem(
            ("mechanisms", index, "hinges"),
            f"the hinges of mechanism '{name}' allow no motion that takes its masses along 'outward'",
            "Check 'hinges', 'outward', and the height of the loads.",
        )
        for index, (name, body) in enumerate(bodies.items())
        if body.activation is None
    ]
    if problems:
        raise InputError(problems)
    points = [p for body in bodies.values() for p in (*(a.at for a in body.actions), *sum(body.chain.hinges, ()))]
    return evaluate(job, bodies, max((z for _, _, z in points), default=0.0))


class Generated(NamedTuple):
    building: Building
    sides: list[Side]
    evaluated: dict[str, Evaluation]


def generated(job: Job) -> Generated:
    if job.generated is None:
        project, building = job.project, walls.building_of(job)
        sides = sides_of(building) if project.analysis.kinematics.generate else []
        bodies = generate(sides, walls.too_poor(project), [mechanism.name for mechanism in project.mechanisms])
        job.generated = Generated(building, sides, evaluate(job, bodies))
    return job.generated


def _of_walls(job: Job) -> dict[str, Evaluation]:
    project, found, (building, sides, evaluated) = job.project, job.found, generated(job)
    found.fields["ties"] = tuple(walls.tie_records(building))
    if poor := walls.too_poor(project):
        found.fields["to_consolidate"], found.complete = poor, False
        found.notes.append(Note.of("not_checked", "mechanisms.consolidate", walls=listed(poor, 20)))
    if not project.analysis.kinematics.generate:
        found.notes.append(Note.of("not_checked", "mechanisms.not_generated"))
        return {}
    if evaluated:
        found.notes += walls.assumptions(building, sides, evaluated)
    if designs := [tie.design for wall in project.walls for tie in wall.ties if isinstance(tie, ProposedTie)]:
        design, after = max(designs, key=lambda each: each.target), walls.least_by_wall(evaluated.values())
        reached = not poor and all(zeta >= design.target for zeta in after.values())
        found.fields["tie_design"] = design.model_copy(update={"after": after, "reached": reached})
    return evaluated


def _notes(job: Job, found: Mapping[str, Evaluation]) -> Iterator[Note]:
    project, options = job.project, job.project.analysis.kinematics
    if fallen := [name for name, each in found.items() if not each.stable]:
        yield Note.of("warning", "mechanisms.unstable", names=listed(fallen))
    if job.seismicity is None:
        yield Note.of("not_checked", "mechanisms.no_site")
    elif project.analysis.mechanisms == "linear":
        yield Note.of("assumption", f"mechanisms.q_on_{options.q_on}", q=options.q)
    else:
        yield Note.of("assumption", "mechanisms.by_displacement")
        if lasting := [m.name for m in project.mechanisms if any(force.breaks_at is None for force in m.forces)]:
            yield Note.of("assumption", "mechanisms.forces_last", names=listed(lasting))
    rigid = [m for m in project.mechanisms if m.setback == "edge"]
    if low := [m.name for m in rigid if m.FC and m.FC < FC_RIGID]:
        yield Note.of("warning", "mechanisms.low_FC", names=listed(low))
    if unsaid := [m.name for m in project.mechanisms if m.FC is None and (m in rigid or isinstance(m.setback, float))]:
        yield Note.of("assumption", "mechanisms.default_FC", names=listed(unsaid))
    lowered = [m.name for m in project.mechanisms if found[m.name].body.chain.restraint_height > 0.5 and m.z == 0]
    if lowered:
        yield Note.of("warning", "mechanisms.grounded", names=listed(lowered))
    if project.mechanisms and job.found.fields.get("retrofit"):
        yield Note.of("assumption", "mechanisms.written_unchanged")


def run(job: Job) -> None:
    project, found = job.project, job.found
    by_hand = written(job)
    of_walls = _of_walls(job) if project.walls else {}
    ranked = dict(sorted((by_hand | of_walls).items(), key=lambda item: item[1].rank))
    if not ranked:
        return
    for name, each in ranked.items():
        for state, capacity in each.capacities.items():
            values = capacity.model_dump(include=set(Capacity.model_fields))
            found.offer(state, Governing(behaviour="mechanisms", analysis="kinematic", name=name, **values))
    worst_of_kind = {ranked[name].body.kind: name for name in reversed(ranked) if name in of_walls}
    governing = [check.name for check in found.behaviours.get("mechanisms", {}).values()]
    in_full = {*by_hand, *worst_of_kind.values(), *governing}
    found.fields["mechanisms"] = {name: each.record(name, name in in_full) for name, each in ranked.items()}
    found.fields["mechanism_analysis"] = project.analysis.mechanisms
    found.notes += _notes(job, ranked)
    found.notes += demand_notes(job, (each.demand for each in ranked.values() if each.demand))
