"""Runs the checks of a state's concrete members under each analysis that was asked for."""

from collections.abc import Iterator

from concio.assessment.concrete import describe
from concio.assessment.concrete.curves import Curves
from concio.assessment.concrete.frame import Frame
from concio.assessment.concrete.joints import Joints
from concio.assessment.concrete.records import Outcome
from concio.assessment.concrete.secondary import checker, methods, respond
from concio.assessment.dynamics import Dynamics
from concio.assessment.gravity import listed
from concio.assessment.job import Job
from concio.assessment.linear.response import Method, Response
from concio.codes.masonry_tables import CONFIDENCE
from concio.project.schema.concrete import Surveyed
from concio.results.base import Behaviour, Capacity, Governing, LimitState, Note, NoteKind
from concio.results.concrete import ConcreteMaterialResult, ConcreteResult, FrameAnalysis, FrameChecks

MOST_Q = 3.0
"""C8.7.2.2.1."""
SPENT = 1e-5
"""A ζE under this is zero."""
STRONGEST = 58.0
"""fcm of C50/60, MPa, past which the concrete law changes."""


def _offer(job: Job, method: Method, checks: FrameChecks) -> None:
    def offer(state: LimitState, kind: Behaviour, element: str, capacity: Capacity) -> None:
        job.found.offer(state, Governing(behaviour=kind, analysis=method, name=element, **dict(capacity)))

    for modes in checks.summary.values():
        for mode, least in modes.items():
            offer("SLV", mode, least.element, least.capacity)
    for check in checks.checks:
        if check.case != "SLV" and check.seismic:
            offer("SLD" if check.case == "SLD" else "SLO", "drift", check.element, check.seismic)


def _linear(job: Job, dynamics: Dynamics, frame: Frame, joints: Joints) -> Iterator[tuple[Response, Outcome]]:
    if job.seismicity is None or dynamics.mass.sum() <= 0:
        return
    for method in methods(job.project):
        response = respond(dynamics, method, job.seismicity)
        q = response.q
        if not response.admissible:
            job.found.notes.append(Note.of("not_checked", "concrete.not_admissible"))
            job.found.complete = False
            continue
        outcome = checker(frame, response, job.seismicity, joints).run()
        _offer(job, method, outcome.checks)
        job.found.notes.append(Note.of("assumption", "concrete.linear", q=q, q_brittle=outcome.checks.q_brittle or q))
        if q > MOST_Q:
            job.found.notes.append(Note.of("warning", "concrete.high_q", q=q))
        yield response, outcome


def _material_notes(frame: Frame, materials: dict[str, ConcreteMaterialResult]) -> Iterator[Note]:
    for name, found in materials.items():
        given = frame.project.materials[name]
        assert isinstance(given, Surveyed)
        if found.new:
            continue
        if given.FC is None and given.knowledge is None:
            yield Note.of("assumption", "concrete.no_knowledge", name=name)
        elif given.knowledge and CONFIDENCE[given.knowledge] > found.FC:
            yield Note.of("warning", "concrete.low_FC", name=name, FC=found.FC, knowledge=given.knowledge)
        if found.origin == "class":
            yield Note.of("assumption", f"concrete.class_{found.kind}", name=name, mean=found.mean)
        if found.kind == "concrete" and found.mean > STRONGEST:
            yield Note.of("warning", "concrete.strong", name=name)


def _section_notes(frame: Frame) -> Iterator[Note]:
    used = {member.section: frame.project.sections[member.section] for member in frame.members}
    barred = {frame.members[row].section: frame.sections[row] for row in frame.barred.tolist()}
    jackets = {name: (each.concrete_jacket, each.steel_jacket, each.wrap) for name, each in used.items()}
    cases: tuple[tuple[NoteKind, str, list[str]], ...] = (
        ("assumption", "resistance", [name for name, each in used.items() if each.resistance]),
        ("assumption", "simulated", [name for name in barred if used[name].simulated]),
        ("assumption", "cover", [name for name in barred if "cover" not in used[name].model_fields_set]),
        ("assumption", "open_stirrups", [n for n, each in barred.items() if each.hoops and not each.hoops.closed]),
        ("assumption", "no_details", [name for name, each in barred.items() if not each.seismic_details]),
        ("assumption", "no_lap", [name for name, each in barred.items() if not each.lap]),
        ("assumption", "hooked", [n for n, s in barred.items() if s.lap and s.hooked and not s.bars[0].steel.ribbed]),
        ("assumption", "note_concrete_jacket", [name for name, each in jackets.items() if each[0]]),
        ("assumption", "note_steel_jacket", [name for name, each in jackets.items() if each[1]]),
        ("warning", "note_wrap", [name for name, each in jackets.items() if each[2]]),
        ("warning", "note_joints", [name for name, each in jackets.items() if any(j and j.joints for j in each)]),
    )
    for kind, key, names in cases:
        if names:
            yield Note.of(kind, f"concrete.{key}", sections=listed(names))
    if unknown := [name for name, checked in zip(frame.names, frame.checked, strict=True) if not checked]:
        yield Note.of("not_checked", "concrete.unknown", count=len(unknown), members=listed(unknown, 24))
    if barred:
        yield Note.of("assumption", "concrete.formulas")
    yield Note.of("assumption", "concrete.drift_limit", limit=100 * frame.project.analysis.drift_limit)
    yield Note.of("not_checked", "concrete.left_out")


def assess_frame(job: Job, dynamics: Dynamics) -> None:
    found, frame = job.found, Frame(dynamics.structure)
    joints, materials, start = Joints(frame), describe.materials(frame), len(found.notes)
    found.notes += [*_material_notes(frame, materials), *_section_notes(frame)]
    outcomes: dict[FrameAnalysis, Outcome] = {}
    curves, responses = None, []
    if job.pushes and not frame.checked.all():
        found.notes.append(
            Note.of("warning", "concrete.overstated" if job.project.walls else "concrete.unknown_curves")
        )
    if frame.checked.any():
        # A member that never yields lends the curve a strength that it may not have.
        curves = Curves(job, frame, joints) if frame.checked.all() or job.project.walls else None
        if curves and curves.records:
            outcomes["pushover"] = curves.outcome()
            curves.check_spans()
            found.notes += [*curves.notes(), Note.of("assumption", "concrete.pushover")]
        for response, outcome in _linear(job, dynamics, frame, joints):
            outcomes[response.method] = outcome
            responses.append(response)
    if external := dynamics.structure.external:
        from concio.assessment.concrete.connectors import assess_external

        assess_external(job, dynamics, external, responses)
    indices = [each for o in outcomes.values() for each in (o.checks.ductile, o.checks.brittle, o.checks.joints)]
    if spent := list(dict.fromkeys(name for each in indices for name in each if each[name].zeta < SPENT)):
        found.notes.append(Note.of("warning", "concrete.spent", elements=listed(spent)))
    found.notes[start:] = {note.text: note for note in found.notes[start:]}.values()
    weakest = {axis: curves.weakest(axis) for axis in "XY"} if curves else {}
    found.fields["concrete"] = ConcreteResult(
        materials=materials,
        sections=describe.sections(frame),
        members=describe.members(frame),
        analyses={name: outcome.checks for name, outcome in outcomes.items()},
        curves=curves.records if curves else {},
        frames=describe.elevations(frame, dynamics.unit("X"), outcomes.values(), weakest),
    )
