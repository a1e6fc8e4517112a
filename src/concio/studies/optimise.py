"""The cheapest retrofit that reaches a target ζE."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from concio.assessment.findings import Progress
from concio.assessment.requirements import NOTICEABLE, least
from concio.assessment.run import assess
from concio.codes import interventions
from concio.project import Project, from_data
from concio.project.editing import inline
from concio.project.parser import parse
from concio.results import Results
from concio.results.base import Behaviour, Note
from concio.results.study import CostPoint, Item, Optimisation, Rival
from concio.studies.document import ProjectFile, unheard
from concio.studies.measures import Measure, bill, measures_of, neighbours, price
from concio.studies.search import NOTHING, Choice, Request, Search
from concio.studies.trial import Outcome, Trial, run_trial
from concio.studies.workers import Lost, Workers
from concio.version import VERSION

TRIALS = 600
"""The default budget."""


def entry(name: str, works: Sequence[Item]) -> str:
    """The works as the text of a `retrofits` section."""
    return f"retrofits:\n  {name}:\n" + "".join(f"    - {inline(item.change)}\n" for item in works)


@dataclass(frozen=True)
class _Confirmation:
    file: ProjectFile
    text: str


def _confirm(task: _Confirmation) -> Results:
    """The ordinary assessment of the file, with the very text that the user is given in place of its retrofits."""
    written: Any = parse(task.text, "retrofit.yaml")[0] if task.text else {"retrofits": {}}
    return assess(from_data(task.file.data() | written, task.file.name))


def _required(project: Project, before: float | None) -> float | None:
    """The ζE that NTC 8.4 asks of the file's kind of works; None where it sets none."""
    works = project.intervention
    if works.kind == "improvement":
        floor, gain = interventions.improvement(project.code, project.use_class, works.school)
        return floor if gain is None else None if before is None else max(floor, before + (gain or NOTICEABLE))
    return None if works.kind == "local" else interventions.retrofit(project.code, works.reason)


def _front(points: Sequence[CostPoint]) -> tuple[CostPoint, ...]:
    front: list[CostPoint] = []
    for point in sorted(points, key=lambda each: (each.cost, -each.zeta)):
        if not front or point.zeta > front[-1].zeta + 1e-9:
            front.append(point)
    return tuple(front)


def _rivals(file: ProjectFile, measures: Sequence[Measure], workers: Workers) -> dict[str, Rival]:
    project, offers = file.project, list(dict.fromkeys(measure.offer for measure in measures))
    written = [each if isinstance(each, list) else [each] for each in (file.data().get("retrofits") or {}).values()]
    outcomes = workers.map(run_trial, [Trial(file, changes) for changes in written])
    return {
        name: Rival(cost=price(project, changes, offers), zeta=None if isinstance(found, Lost) else found.zeta)
        for (name, changes), found in zip(project.retrofits.items(), outcomes, strict=True)
    }


def _notes(search: Search, choice: Choice, project: Project) -> Iterator[Note]:
    offers = dict.fromkeys(measure.offer for measure in search.measures)
    if kinds := dict.fromkeys(offer.change.technique for offer in offers if offer.placeholder):
        yield Note.of("warning", "studies.placeholder_costs", techniques=", ".join(kinds))
    if project.optimise.techniques is None:
        yield Note.of("assumption", "studies.usual_techniques")
    if failures := [outcome.failure for outcome in search.tried.values() if outcome.failure]:
        yield Note.of("warning", "studies.trials_unfinished", count=len(failures), first=failures[0])
    if search.stuck and not search.meets(choice):
        yield Note.of("warning", "studies.wall_stuck", wall=search.stuck[0][1])
    if search.full(choice).static is False:
        yield Note.of("warning", "studies.static_fails")
    strong = [each for each in list(search.tried.values()) if (each.zeta or 0.0) >= search.target]
    if count := sum(not search.sound(each) for each in strong):
        yield Note.of("warning", "studies.static_rejected", count=count)


def optimise(
    file: ProjectFile,
    workers: Workers,
    target: float | None = None,
    trials: int = TRIALS,
    progress: Progress = unheard,
) -> Optimisation:
    """Raises `InputError` where the file leaves nothing to search."""
    project, _ = file.project, file.seismicity
    if project.design or not (project.walls or project.columns):
        raise file.refusal(("walls",), "there is no existing building to retrofit", "Describe its walls or columns.")
    measures, notes = measures_of(file)

    def works_of(choice: Choice) -> list[Item]:
        return bill((measures[index] for index in sorted(choice)), search.target)

    def run(requests: Sequence[Request]) -> list[Outcome]:
        tasks = [
            Trial(file, [item.change for item in works_of(choice)], areas, stop) for choice, areas, stop in requests
        ]
        done = len(search.tried)
        found = workers.map(run_trial, tasks, lambda n: progress("trials", done + n, max(trials, done + len(tasks))))
        return [Outcome({}, failure=e.reason, undecided=True) if isinstance(e, Lost) else e for e in found]

    search = Search(measures, neighbours(project), target or project.optimise.target or 0.0, trials, run)
    existing = search.full(NOTHING)
    if not existing.findings:
        raise file.refusal((), f"the building as it stands has no ζE: {existing.failure}", "Run 'concio assess' on it.")
    if not search.target:
        if (required := _required(project, existing.zeta)) is None:
            cause = "the code sets no ζE for these works"
            raise file.refusal(("optimise", "target"), cause, "Give 'target' here, or --target.")
        search.target = required
        notes.append(Note.of("assumption", "studies.target_of_code", target=required))
    choice = search.solve()

    works = works_of(choice)
    name = "optimised" if search.meets(choice) else "best_found"
    while name in project.retrofits:
        name += "_new"
    (results,) = workers.map(_confirm, [_Confirmation(file, entry(name, works) if works else "")])
    if isinstance(results, Lost):
        cause = f"the chosen works could not be confirmed: {results.reason}"
        raise file.refusal((), cause, "Run the search again.")
    states = [state for state in results.states.values() if state.retrofit or not works]
    # Of the assumptions, those that come with the works.
    governing, standing = least(states), {note.key for note in results.states["existing"].notes}
    behaviours: dict[Behaviour, float] = {}
    for state in states:
        notes += [note for note in state.notes if note.kind != "assumption" or note.key not in standing]
        for behaviour, own in state.behaviours.items():
            if "SLV" in own and state.complete:
                behaviours[behaviour] = min(own["SLV"].zeta, behaviours.get(behaviour, own["SLV"].zeta))
    reached = search.meets(choice) and governing is not None and governing.zeta >= search.target
    if not reached and governing and governing.bound == "above":
        notes.insert(0, Note.of("warning", "studies.beyond_hazard", zeta=governing.zeta))
    points = [CostPoint(cost=search.cost(each), zeta=zeta) for each, zeta in search.assessed()]
    return Optimisation(
        version=VERSION,
        input_sha256=file.sha256,
        name=project.name,
        code=project.code,
        notes=tuple({note.text: note for note in (*_notes(search, choice, project), *notes)}.values()),
        target=search.target,
        reached=reached,
        proved=search.proved,
        retrofit=name if works else None,
        works=tuple(works),
        applied=states[0].works,
        cost=search.cost(choice),
        before=existing.zeta,
        zeta=governing.zeta if governing else None,
        governing=governing,
        behaviours=behaviours,
        verdict=min(states, key=lambda state: state.zeta.get("SLV") or 0.0).verdict,
        curve=_front(points),
        assessed=tuple(points),
        rivals=_rivals(file, measures, workers),
        measures=len(measures),
        trials=len(search.tried),
        unfinished=sum(outcome.failure is not None for outcome in search.tried.values()),
    )
