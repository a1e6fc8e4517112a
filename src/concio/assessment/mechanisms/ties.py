"""Proposes ties for a target ζE: those with most leverage are strengthened until every mechanism holds."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Final

from concio.assessment.gravity import listed
from concio.assessment.job import Job
from concio.assessment.mechanisms import walls
from concio.assessment.mechanisms.evaluate import Evaluation, evaluate
from concio.mechanisms.body import Slot
from concio.mechanisms.generate import generate, sides_of
from concio.mechanisms.stock import ladder
from concio.mechanisms.ties import Rod
from concio.project.changes.base import Change, Unfit
from concio.project.changes.ties import ProposedTie, Ties, with_items
from concio.project.schema.walls import Tie
from concio.results.base import Note
from concio.results.mechanisms import TieDesign

ROUNDS: Final = 25
ALIKE: Final = 0.9
"""Places whose leverage is within this share of the best are strengthened together, which keeps a layout even."""


@dataclass
class _Choice:
    ladders: Mapping[Slot, list[Rod]]
    rungs: dict[Slot, int] = field(default_factory=lambda: defaultdict(int))
    """How far up its ladder each place is; 0 is no tie."""

    def capacities(self) -> dict[Slot, float]:
        return {slot: tie.capacity for slot, tie in self.chosen().items()}

    def chosen(self) -> dict[Slot, Rod]:
        return {slot: self.ladders[slot][rung - 1] for slot, rung in sorted(self.rungs.items()) if rung}

    def supply(self, levers: Mapping[Slot, float], work: float, assessed: Mapping[Slot, float]) -> None:
        """Climb until the ties give `work` more than the `assessed` ones did, or can give no more."""
        while sum(levers.get(slot, 0) * (T - assessed.get(slot, 0)) for slot, T in self.capacities().items()) < work:
            scores = {
                slot: lever / (1 + self.rungs[slot])
                for slot, lever in levers.items()
                if self.rungs[slot] < len(self.ladders.get(slot, ()))
            }
            if not scores:
                return
            for slot in [slot for slot, score in scores.items() if score >= ALIKE * max(scores.values())]:
                self.rungs[slot] += 1


def _levers(each: Evaluation) -> dict[Slot, float]:
    """The work against a mechanism of 1 kN more in each tie."""
    found: dict[Slot, float] = defaultdict(float)
    for action, (*_, lever) in zip(each.body.actions, each.start.moves, strict=True):
        if action.slot:
            found[action.slot] += lever
    return {slot: lever for slot, lever in found.items() if lever > 1e-3}


def _lack(each: Evaluation, target: float) -> float:
    """The resisting work that a mechanism lacks, as if its ζE grew in proportion to α0."""
    start, demand, zeta = each.start, each.demand, each.capacities["SLV"].zeta
    if zeta > 0.05 or demand is None:
        return start.resisting * (target / zeta - 1)
    a0_star = target * demand.reduced(demand.seismicity.demand("SLV"), each.body.T0)
    return max(a0_star * start.e_star * each.body.FC * start.driving - start.resisting, 1e-3)


def _short(found: Mapping[str, Evaluation], target: float) -> dict[str, Evaluation]:
    """Those under the target, worst first. One that outlasts the hazard table can show no more."""
    ranked = sorted(found.items(), key=lambda item: item[1].rank)
    return {name: e for name, e in ranked if (c := e.capacities["SLV"]).zeta < target and c.bound != "above"}


def design(change: Change, job: Job) -> Change:
    """The change with its ties filled in. `job` is the state just before it, and takes the notes."""
    if not isinstance(change, Ties) or change.target is None:
        return change
    project, target = job.project, change.target
    if job.seismicity is None:
        raise Unfit(("target",), "a target ζE needs a site", "Add 'site', or give the size of the ties.")
    if not (project.runs("mechanisms") and project.analysis.kinematics.generate):
        cause = "ties are sized on the generated mechanisms, which 'analysis' leaves out"
        raise Unfit(("target",), cause, "Add mechanisms to 'run', and leave 'generate' true.")
    building, poor, places = walls.building_of(job), walls.too_poor(project), set(change.selected(project))
    steel = {key: getattr(change, key) for key in change.model_fields_set & {"fyd", "elongation"}}
    strips = {(strip.wall, strip.storey): strip for strip in building.strips}
    choice = _Choice({s: ladder(building, strips[s], Tie.model_construct(**steel)) for s in places if s in strips})

    def assessed(ties: Iterable[tuple[Slot, Rod]]) -> dict[str, Evaluation]:
        tied = with_items(project, "ties", ((slot, rod.tie) for slot, rod in ties))
        return evaluate(job, generate(sides_of(replace(building, project=tied)), poor))

    found = assessed(())
    aim = TieDesign(target=target, before=walls.least_by_wall(found.values()))
    for _ in range(ROUNDS):
        capacities = choice.capacities()
        for each in _short(found, target).values():
            choice.supply(_levers(each), _lack(each, target), capacities)
        if choice.capacities() == capacities:
            break
        found = assessed(choice.chosen().items())
    job.found.notes.append(_outcome(target, _short(found, target), poor, len(choice.chosen())))
    return change.proposing(
        (slot, ProposedTie.model_construct(rod.tie.model_fields_set, design=aim, **dict(rod.tie)))
        for slot, rod in choice.chosen().items()
    )


def _outcome(target: float, short: Mapping[str, Evaluation], poor: tuple[str, ...], count: int) -> Note:
    if short:
        zeta = next(iter(short.values())).capacities["SLV"].zeta
        return Note.of("warning", "mechanisms.target_missed", target=target, zeta=zeta, names=listed(list(short), 6))
    if poor:
        return Note.of("warning", "mechanisms.target_poor", target=target, walls=listed(poor))
    return Note.of("assumption", "mechanisms.target_reached" if count else "mechanisms.target_met", target=target)
