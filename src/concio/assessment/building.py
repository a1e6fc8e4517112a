"""The analyses of a whole building: gravity, modes and pushover."""

import math

from concio.assessment import describe, mechanisms, self_checks
from concio.assessment.dynamics import Dynamics
from concio.assessment.gravity import listed, under_gravity
from concio.assessment.job import Job
from concio.assessment.model_notes import model_notes, pushover_notes
from concio.assessment.pushover import headings, run_curves
from concio.fem.linear import static
from concio.fem.model import UZ
from concio.fem.native import is_compiled
from concio.fem.strength import Array
from concio.results.base import LIMIT_STATES, Governing, Note
from concio.results.state import FloorResult


def assess_building(job: Job, dynamics: Dynamics) -> None:
    project, found, structure = job.project, job.found, dynamics.structure
    walls = self_checks.wall_weights(structure, job.masonry)
    weight = sum(walls) + structure.frame_weight + sum(load.weight for load in structure.loads)
    weight += self_checks.crown_weight(structure, job.masonry)
    found.notes += model_notes(structure)
    found.self_checks.append(self_checks.mass(dynamics, weight, walls[0] / 2 + structure.frame_grounded))
    sways = bool(dynamics.mass.sum() > 0)
    if sways:
        found.self_checks += self_checks.modal_mass(dynamics)
    if sways and project.runs("pushover", by_default=project.design is None):
        axial = _push(job, dynamics, weight)
    else:
        axial, reaction = structure.axial, static(structure.system).reactions[:, UZ].sum()
        found.self_checks.append(self_checks.vertical_equilibrium(weight, reaction))
        found.notes.append(Note.of("not_checked", "building.no_pushover" if sways else "building.no_mass"))
    found.fields.update(
        weight=weight,
        storeys=describe.storeys(dynamics),
        walls=describe.walls(structure, axial),
        reactions=describe.reactions(structure),
        floors=tuple(load for load in structure.loads if isinstance(load, FloorResult)),
        line_loads=tuple(load for load in structure.loads if not isinstance(load, FloorResult)),
        modes=dynamics.mode_records(project.analysis.modes) if sways and project.runs("modal") else (),
    )


def _push(job: Job, dynamics: Dynamics, weight: float) -> Array:
    """Returns the members' axial forces under gravity."""
    found, progress = job.found, job.progress
    directions, notes = headings(dynamics)
    if not is_compiled():
        progress("compile", 0, 1)
    gravity = under_gravity(dynamics.structure)
    found.notes += gravity.notes
    if gravity.fallen is not None:
        nothing = Governing(
            behaviour="gravity", analysis="gravity", name="", elements=gravity.fallen, PGA=0, TR=0, zeta=0, zeta_TR=0
        )
        for state in LIMIT_STATES:
            found.offer(state, nothing)
    elif gravity.reaction is None:
        found.complete = False
    else:
        found.notes += [*notes, *pushover_notes(dynamics.structure, math.degrees(dynamics.angle))]
        outcomes = run_curves(directions, gravity, job.seismicity, progress, lambda: mechanisms.prepare(job))
        found.self_checks.append(self_checks.vertical_equilibrium(weight, gravity.reaction))
        found.self_checks += self_checks.curves(outcomes.values(), weight)
        for name, outcome in outcomes.items():
            found.add_curve(name, outcome.curve, outcome.elements)
            job.pushes[name] = outcome.pushed
        for stop, kind in (("not_converged", "not_checked"), ("max_drift", "warning")):
            if names := [name for name, outcome in outcomes.items() if outcome.curve.stop == stop]:
                found.notes.append(Note.of(kind, f"building.{stop}", curves=listed(names)))  # type: ignore[arg-type]
    return gravity.axial
