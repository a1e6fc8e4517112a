"""The whole design: the behaviour factor, the analyses, every element, and what they add up to."""

from collections.abc import Iterator
from typing import get_args

import numpy as np

from concio.assessment.design import displacements, floors, soil
from concio.assessment.design.actions import Actions, Statics
from concio.assessment.design.beams import Beams, longest
from concio.assessment.design.columns import design_columns
from concio.assessment.design.foundations import design_foundations
from concio.assessment.design.sheet import Sheet
from concio.assessment.design.system import Behaviour, Survey
from concio.assessment.design.walls import Walls
from concio.assessment.dynamics import Dynamics
from concio.assessment.gravity import listed
from concio.assessment.job import Job
from concio.assessment.linear.response import Response
from concio.assessment.site import Seismicity
from concio.codes import ductile_concrete as code
from concio.codes.linear_analysis import THETA_LINEAR, THETA_NEGLIGIBLE
from concio.concrete.design.basis import WORST, Trial
from concio.concrete.design.clauses import CLAUSES
from concio.errors import InputError
from concio.fem.strength import Array
from concio.results.base import Check, Note, Part
from concio.results.design import Designed, Gap, Quantities, SeismicDesign, StoreyDesign, Utilisation
from concio.results.state import Reaction

_IN_HEIGHT = set("defg")


def _needs_vertical(survey: Survey, seismicity: Seismicity) -> bool:
    """NTC 3.2.3.1 and 7.2.2: long spans, long cantilevers, long prestressed floors, columns on beams."""
    spans, overhangs = zip(*(longest(storey.frame.stops) for storey in survey.structure.layout.storeys), strict=True)
    prestressed = max((span for *_, span in floors.planks(survey.structure)), default=0.0)
    sensitive = max(spans) > 20 or max(overhangs) > 4 or prestressed >= 8 or survey.planted
    return survey.project.analysis.vertical or (sensitive and seismicity.demand("SLV").ag >= code.VERTICAL_FROM)


def _superstructure(survey: Survey, statics: Statics, seismicity: Seismicity, behaviour: Behaviour) -> Sheet:
    spectrum = seismicity.demand("SLV")
    response = Response(survey.dynamics, "spectrum", spectrum, behaviour.q, reduced=False)
    mu = code.curvature_ductility(behaviour.q0, min(survey.periods[:2]), spectrum.TC)
    sheet = Sheet(survey, Actions(statics, response, _needs_vertical(survey, seismicity)), mu)
    design_columns(sheet, Beams(sheet).arms)
    Walls(sheet)
    return sheet


def _shears(sheet: Sheet) -> Array:
    """Storeys x (X, Y)."""
    response = sheet.actions.response
    return np.array([each.storey_shears(response.design, response.q) for each in response.directions.values()]).T


def _uneven(sheet: Sheet) -> bool:
    """7.2.1 f: strength over demand changes by more than 30% from a storey to the next."""
    shears = _shears(sheet)
    strength = np.zeros_like(shears)
    for storey, *both in sheet.storey_strength:
        strength[int(storey)] += both
    ratios = strength / shears
    if len(ratios) >= 3 and set(sheet.survey.kinds) == {"frame"}:
        ratios = ratios[:-1]
    return bool((np.abs(np.diff(ratios, axis=0)) > 0.3 * ratios[:-1]).any())


def _whole(sheet: Sheet, seismicity: Seismicity, behaviour: Behaviour, gap: Gap) -> dict[str, StoreyDesign]:
    """The checks of the building as a whole."""
    project, response, storeys = sheet.project, sheet.actions.response, {}
    state, limit = code.drift_limit(sheet.options.infills, project.use_class)
    drifts, thetas = displacements.drifts(sheet, seismicity.demand(state)), np.array(list(response.theta.values())).T
    most = THETA_LINEAR if project.analysis.p_delta else THETA_NEGLIGIBLE
    rows = zip(project.storeys, drifts, thetas, _shears(sheet), sheet.survey.torsion_ratio, strict=True)
    for storey, drift, theta, shear, ratio in rows:
        trials = [Trial("drift", drift, limit * storey.height, state, {"k": limit, "h": storey.height})]
        sheet.add(
            storey.name, "building", [*trials, Trial("second_order", theta.max(), most, "SLV")], storey=storey.name
        )
        storeys[storey.name] = StoreyDesign(
            shear=tuple(shear), theta=tuple(theta), torsion_ratio=ratio, drift=drift, drift_limit=limit * storey.height
        )
    trials = [Trial("behaviour_factor", behaviour.q, behaviour.limit, "SLV"), *soil.distortion(sheet)]
    if gap.gap is not None:
        inputs = {"d1": gap.displacements[0], "d2": gap.displacements[1], "z": gap.z, "ag S/g": response.design.PGA}
        trials.append(Trial("separation", gap.required, gap.gap, "SLV", inputs))
    sheet.add(project.name, "building", [t for t in trials if t.kind != "distortion" or sheet.options.ground])
    return storeys


def _ratio(check: Check) -> float:
    return min(check.demand / max(check.capacity, 1e-12), WORST)


def _counts(check: Check) -> bool:
    clause = CLAUSES.get(check.kind.removeprefix("design."))
    return not (check.passed and clause and clause.detailing)


def _summary(elements: dict[str, Designed], notes: list[Note]) -> dict[str, object]:
    parts: dict[Part, list[Designed]] = {
        part: own for part in get_args(Part) if (own := [each for each in elements.values() if each.part == part])
    }
    governing, order = {}, {f"design.{kind}": number for number, kind in enumerate(CLAUSES)}
    for part, own in parts.items():
        ranked = sorted((check for each in own for check in each.checks), key=_ratio)
        worst = {check.kind: check for check in ranked}
        governing[part] = tuple(sorted(worst.values(), key=lambda check: order.get(check.kind, 0)))
    name = max(elements, key=lambda each: elements[each].utilisation)
    utilisation = Utilisation(
        max=elements[name].utilisation,
        element=name,
        kind=max(filter(_counts, elements[name].checks), key=_ratio).kind,
        by_part={part: max(each.utilisation for each in own) for part, own in parts.items()},
        failing=tuple(name for name, each in elements.items() if each.utilisation > 1),
        not_checked=tuple(note.key for note in notes if note.kind == "not_checked"),
    )
    quantities = {
        part: Quantities(**{key: sum(getattr(e.quantities, key) for e in own) for key in Quantities.model_fields})
        for part, own in [*parts.items(), ("total", list(elements.values()))]
        if any(each.quantities.concrete or each.quantities.steel for each in own)
    }
    return {"designed": elements, "governing_checks": governing, "utilisation": utilisation, "quantities": quantities}


def _failures(elements: dict[str, Designed]) -> Iterator[Note]:
    """One warning for each kind of element, check and remedy."""
    groups: dict[tuple[str, str, str, str], list[str]] = {}
    for name, each in elements.items():
        if each.utilisation > 1:
            kind = max(each.checks, key=_ratio).kind
            size = " × ".join(f"{100 * side:.0f}" for side in each.needs or ())
            key = "needs_size" if size else "fails"
            groups.setdefault((key, each.part, kind, size), []).append(name)
    for (key, part, kind, size), names in groups.items():
        values = {"size": size} if size else {}
        check = kind.removeprefix("design.") if kind.startswith("design.") else "infill"
        yield Note.of("warning", f"design.{key}", part=part, check=check, names=listed(names), **values)


def _notes(sheet: Sheet, record: SeismicDesign, wind: bool) -> Iterator[Note]:
    faults, project = set(record.irregularities), sheet.project
    for key in ("method", "details", "unconfirmed", *(("walls",) if project.concrete_walls else ())):
        yield Note.of("assumption", f"design.{key}")
    yield Note.of("assumption", "design.choices", exposure=sheet.options.exposure, infills=sheet.options.infills)
    if record.q_by_SLD:
        yield Note.of("assumption", "design.q_by_SLD", q=record.q, q_SLD=sheet.options.q_SLD)
    if record.vertical:
        yield Note.of("assumption", "design.vertical", share=100 * sheet.actions.upward)
    claimed = (faults - _IN_HEIGHT if record.regular_in_plan else set()) | (
        faults & _IN_HEIGHT if record.regular_in_height else set()
    )
    if claimed:
        yield Note.of("warning", "design.not_so_regular", letters=", ".join(sorted(claimed)))
    if not wind:
        yield Note.of("not_checked", "design.no_wind")
    yield Note.of("not_checked", "design.left_out")


def _reactions(sheet: Sheet) -> dict[str, dict[str, Reaction]]:
    """What the foundation gives each column, since a foot on the soil is no support of the model."""
    system, statics = sheet.structure.system, sheet.actions.statics
    motions = statics.motions @ statics.factors["quasi_permanent"][0]
    held = (system.B.T @ (system.D @ (system.B @ motions - system.strains)) - system.load).reshape(-1, 6).tolist()
    return {
        sheet.project.columns[each.item].name: {
            "gravity": Reaction(**dict(zip(Reaction.model_fields, held[each.nodes[0]], strict=True)))
        }
        for each in sheet.structure.framed
        if each.kind == "column" and each.storey == 0
    }


def design_building(job: Job, dynamics: Dynamics, seismicity: Seismicity) -> None:
    project, found, solver = job.project, job.found, dynamics.system.factors
    for index in np.flatnonzero(dynamics.floor_mass <= 0).tolist():
        cause = f"storey '{project.storeys[index].name}' has no mass"
        raise InputError([project.problem(("storeys", index), cause, "Give its floor its loads.")])
    survey, statics, stated = Survey(dynamics, solver), Statics(dynamics, solver), project.analysis.regular
    regular = not set(survey.faults) & _IN_HEIGHT if stated is None else stated
    behaviour = survey.behaviour(seismicity, regular)
    sheet, faults = _superstructure(survey, statics, seismicity, behaviour), survey.faults
    if _uneven(sheet):
        faults, regular, first = tuple(sorted((*faults, "f"))), bool(stated), behaviour.q
        behaviour = survey.behaviour(seismicity, regular)
        if behaviour.q < first - 1e-5:
            sheet = _superstructure(survey, statics, seismicity, behaviour)
    cells, gap = design_foundations(sheet), displacements.gap(sheet)
    floors.design_floors(sheet)
    if project.infills:
        floors.check_infills(sheet, job)
    record = SeismicDesign(
        ductility=sheet.options.ductility, types=survey.kinds, wall_share=survey.wall_share,
        period_ratio=survey.period_ratio, regular_in_plan=survey.regular_in_plan, regular_in_height=regular,
        irregularities=faults, redundancy=behaviour.redundancy, q0=behaviour.q0, kw=behaviour.kw, KR=behaviour.KR,
        q_limit=behaviour.limit, q=sheet.actions.response.q, q_by_SLD=behaviour.by_SLD,
        mu_phi=sheet.mu if sheet.rules else None, vertical=sheet.actions.upward > 0,
        drift_state=code.drift_limit(sheet.options.infills, project.use_class)[0],
        storeys=_whole(sheet, seismicity, behaviour, gap),
    )  # fmt: skip
    found.notes[:] = [note for note in found.notes if note.key != "building.no_pushover"]
    found.notes += [
        *_failures(sheet.elements),
        *sheet.notes,
        *_notes(sheet, record, bool(statics.combinations.pressure)),
    ]
    found.fields.update(_summary(sheet.elements, found.notes), seismic_design=record, separation=gap, raft=cells)
    found.fields["reactions"] = _reactions(sheet)
