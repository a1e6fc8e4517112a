"""What an external frame takes of the earthquake: its share, its connectors and its foundations."""

from collections.abc import Iterator, Mapping
from math import inf

import numpy as np

from concio.assessment.concrete.history import crossing
from concio.assessment.concrete.records import record
from concio.assessment.curve_check import check_limit, displacement_demand
from concio.assessment.dynamics import Dynamics
from concio.assessment.gravity import listed
from concio.assessment.job import Job
from concio.assessment.linear.response import Effects, Response
from concio.assessment.linear.search import search_all
from concio.assessment.site import Seismicity
from concio.building.external import External
from concio.codes.connectors import SLIP
from concio.fem.model import RX, RY, UX, UY, UZ
from concio.fem.strength import Array
from concio.results.base import Capacity, Check, Governing, LimitState, Note
from concio.results.concrete import FrameAnalysis
from concio.results.external import Axis, ConnectorsResult, ExternalAnalysis, ExternalResult, FacadeResult, FootForces

AXES: tuple[Axis, ...] = ("X", "Y")
SECONDARY_STIFFNESS = 0.15
"""The most that secondary members may add to the stiffness of the primary ones (NTC 7.2.3)."""
STRENGTH = "NTC 4.2.4.1.2", "η = max(V/VR + (N/NR)²{}) ≤ 1; VR = min(n fyd d³/(3 L); NR/√3); NR = n fyd π d²/4"
YIELDING = "NTC 4.2.4.1.2", "η = max(10 δ/L; N/NR{}) ≤ 1; NR = n fyd π d²/4"
ANCHORED = "; √(V² + N²)/(n FA)"


def steel_used(external: External, forces: Array) -> Array:
    """From the shear and the axial force on the last axis."""
    fy, (V, N) = external.steel.design, np.moveaxis(np.abs(forces), -1, 0)
    return np.asarray(V / external.dowels.shear_strength(fy) + (N / external.dowels.axial_strength(fy)) ** 2)


def _anchorage_used(external: External, forces: Array) -> Array:
    given = external.frame.connectors
    return np.asarray(np.linalg.norm(forces, axis=-1) / (given.count * (given.anchorage or inf)))


def used(external: External, forces: Array) -> Array:
    return np.maximum(steel_used(external, forces), _anchorage_used(external, forces))


def linear_forces(external: External, response: Response) -> Effects:
    """(connector, shear or axial). Gravity loads none of them."""
    system, rows = response.system, external.rows(response.system).ravel()
    gauges = system.D[rows] @ system.B

    def forces(motions: Array) -> Array:
        return np.asarray((gauges @ motions).reshape(-1, 2, motions.shape[1]) * (motions is not response.gravity))

    return response.effects(forces)


def _check(
    external: External, number: int, forces: Array, ratio: float, case: str, found: Capacity | None,
    slip: float | None = None,
) -> Check:  # fmt: skip
    dowels, fy, anchorage = external.dowels, external.steel.design, external.frame.connectors.anchorage
    inputs = {
        "V": (abs(forces[0]), "kN"), "N": (abs(forces[1]), "kN"), "n": (dowels.count, ""),
        "d": (1000 * dowels.diameter, "mm"), "L": (1000 * dowels.length, "mm"), "fyd": (fy, "MPa"),
        "NR": (dowels.axial_strength(fy), "kN"),
    }  # fmt: skip
    inputs |= {"VR": (dowels.shear_strength(fy), "kN")} if slip is None else {"δ": (1000 * abs(slip), "mm")}
    clause, formula = STRENGTH if slip is None else YIELDING
    formula = formula.format(ANCHORED if anchorage else "")
    if anchorage:
        inputs["FA"] = anchorage, "kN"
    name = external.connectors[number].name
    return record("connector", name, (clause, formula), inputs, (ratio, 1.0), "", case, found)


def _analysis(
    external: External, shears: Mapping[Axis, tuple[float, float]], forces: Array, check: Check, feet: Array
) -> ExternalAnalysis:
    """`shears` are the whole and the new frame's; `feet` the reactions under gravity, the least and the greatest."""
    most = np.abs(feet).max(axis=0)
    return ExternalAnalysis(
        base_shear={axis: whole for axis, (whole, _) in shears.items()},
        share={axis: new / whole for axis, (whole, new) in shears.items() if whole > 0},
        connectors={each.name: (V, N) for each, (V, N) in zip(external.connectors, forces.tolist(), strict=True)},
        check=check,
        foundations={
            name: FootForces(
                N=feet[0, k, UZ],
                N_min=feet[1, k, UZ],
                N_max=feet[2, k, UZ],
                uplift=max(-feet[1, k, UZ], 0.0),
                Vx=most[k, UX],
                Vy=most[k, UY],
                Mx=most[k, RX],
                My=most[k, RY],
            )
            for k, name in enumerate(external.feet)
        },
    )


def _linear(job: Job, external: External, response: Response, seismicity: Seismicity) -> ExternalAnalysis:
    q, design = min(response.q, job.project.analysis.q_brittle), seismicity.demand("SLV")
    effects = linear_forces(external, response)
    capacities = search_all(seismicity, "SLV", lambda spectrum: used(external, effects.envelope(spectrum, q)))
    forces, least = effects.envelope(design, q), int(np.argmin([round(each.zeta, 9) for each in capacities]))
    if capacities[least].bound == "above":
        least = int(used(external, forces).argmax())
    check = _check(external, least, forces[least], used(external, forces)[least], "SLV", capacities[least])
    weakest = Governing(behaviour="brittle", analysis=response.method, name=check.element, **dict(capacities[least]))
    job.found.offer("SLV", weakest)

    held, rows = response.reactions(), response.system.supports.searchsorted(list(external.feet.values()))
    gravity, swing, shears = held.gravity[rows], held.envelope(design, q)[rows], {}
    for axis in (axis for axis in AXES if axis in response.directions):
        direction = response.directions[axis]
        new = np.einsum("fkc,k->c", held.values[axis][rows, :2, :-1], direction.sway.direction)
        shears[axis] = direction.base_shear(design, q), abs(float(direction.combine(new, design, q)))
    return _analysis(external, shears, forces, check, np.array([gravity, gravity - swing, gravity + swing]))


def _up_to(d: Array, values: Array, last: float) -> Array:
    """The rows of `values` before the displacement `last`, and then one at it."""
    row = int(np.clip(d.searchsorted(last), 1, d.size - 1))
    share = np.clip((last - d[row - 1]) / max(d[row] - d[row - 1], 1e-12), 0, 1)
    return np.concatenate([values[:row], [values[row - 1] + share * (values[row] - values[row - 1])]])


def _pushover(job: Job, external: External, dynamics: Dynamics) -> ExternalAnalysis | None:
    system, seismicity, rows = dynamics.system, job.seismicity, external.rows(dynamics.system)
    slots = 6 * np.array(list(external.feet.values()))[:, None] + np.arange(6)
    shears: dict[Axis, tuple[float, float]] = {}
    peaks, feet, checks = [], [], []
    for name, pushed in job.pushes.items():
        curve, packed, state = job.found.curves[name], pushed.gravity.packed, pushed.gravity.state
        if not (curve.converged and curve.steps and curve.SLV and state):
            continue
        d, V = np.array(curve.points).T
        unknowns = pushed.curve.unknowns + state.u
        every = packed.forces(unknowns, pushed.curve.forces)
        forces, slips = every[:, rows], packed.deformations(unknowns, rows[:, 0]) - system.strains[rows[:, 0]]
        held = (system.B.T @ every.T + (0 if packed.geometric is None else packed.geometric @ packed.T @ unknowns.T)).T
        ratio, yields = used(external, forces), external.frame.connectors.yielding
        if yields:
            pulled = steel_used(external, forces * [0, 1]) ** 0.5
            ratio = np.max(
                [np.abs(slips) / (SLIP * external.dowels.length), pulled, _anchorage_used(external, forces)], 0
            )
        reached = crossing(d, ratio)
        last = min(displacement_demand(curve, seismicity.demand("SLV")) if seismicity else inf, d[-1])
        first = int(reached.round(9).argmin() if reached.min() < inf else _up_to(d, ratio, last)[-1].argmax())
        found = None
        states: tuple[LimitState, ...] = ("SLC", "SLV") if seismicity and reached[first] < inf else ()
        for limit_state in states:
            limit = check_limit(curve, (float(reached[first]), "shear"), seismicity, limit_state)
            found = Capacity(**{key: getattr(limit, key) for key in Capacity.model_fields})
            elements = (external.connectors[first].name,)
            weakest = Governing(behaviour="brittle", analysis="pushover", name=name, elements=elements, **dict(found))
            job.found.offer(limit_state, weakest)
        force, most, slip = (_up_to(d, each[:, first], last)[-1] for each in (forces, ratio, slips))
        checks.append(_check(external, first, force, most, name, found, slip if yields else None))
        peaks.append(np.abs(_up_to(d, forces, last)).max(axis=0))
        feet.append(_up_to(d, (held - system.load)[:, slots], last))
        axis: Axis = "X" if (curve.direction or "").endswith("X") else "Y"
        new = abs(float((feet[-1][-1] - feet[-1][0])[:, :2].sum(axis=0) @ dynamics.unit(axis)))
        if new >= shears.get(axis, (0.0, 0.0))[1]:
            shears[axis] = float(np.interp(last, d, V)), new
    if not checks:
        return None
    check = min(checks, key=lambda each: (round(each.seismic.zeta, 9) if each.seismic else inf, -each.demand))
    steps = np.concatenate(feet)
    return _analysis(external, shears, np.max(peaks, axis=0), check, np.array([steps[0], steps.min(0), steps.max(0)]))


def _periods(dynamics: Dynamics) -> dict[Axis, float]:
    modes = dynamics.modes
    shares = {axis: np.abs(modes.participation(dynamics.sway(dynamics.unit(axis)).ground)) for axis in AXES}
    return {axis: float(modes.periods[share.argmax()]) for axis, share in shares.items()}


def _notes(external: External, result: ExternalResult) -> Iterator[Note]:
    given = external.frame.connectors
    yield from (Note.of("assumption", f"external.{key}") for key in ("stages", "sliding", "new_members"))
    yield from (Note.of("not_checked", f"external.{key}") for key in ("details", "foundations"))
    if result.skin:
        yield Note.of("assumption", "external.skin")
    if given.anchorage is None:
        yield Note.of("not_checked", "external.anchorage")
    if given.yielding and "pushover" in result.analyses:
        yield Note.of("warning", "external.slip", slip=1000 * SLIP * given.length)
    if not result.analyses:
        yield Note.of("not_checked", "external.no_analysis")
    if result.periods_alone:
        yield Note.of("assumption", "external.alone")
        added = max((result.periods_alone[axis] / result.periods[axis]) ** 2 - 1 for axis in AXES)
        if added > SECONDARY_STIFFNESS:
            yield Note.of("warning", "external.not_secondary", share=100 * added)
    lifts = {
        name: max(each.foundations[name].uplift for each in result.analyses.values())
        for name in (external.feet if result.analyses else ())
    }
    if lifted := sorted((name for name in lifts if lifts[name] > 1e-6), key=lambda name: -round(lifts[name], 6)):
        yield Note.of("warning", "external.uplift", columns=listed(lifted), force=lifts[lifted[0]])


def assess_external(job: Job, dynamics: Dynamics, external: External, responses: list[Response]) -> None:
    """`responses` are the admissible linear analyses, under the frame's criterion."""
    analyses: dict[FrameAnalysis, ExternalAnalysis] = {}
    if pushed := _pushover(job, external, dynamics):
        analyses["pushover"] = pushed
    if job.seismicity:
        analyses |= {each.method: _linear(job, external, each, job.seismicity) for each in responses}
    dowels, frame, fy = external.dowels, external.frame, external.steel.design
    job.found.fields["external"] = result = ExternalResult(
        criterion=frame.criterion,
        offset=external.grid.offset,
        weight=external.weight,
        skin=external.skin,
        facades={
            face.facade.name: FacadeResult(
                start=face.facade.start,
                end=face.facade.end,
                columns={post.name: post.at for _, post in face.posts},
                clear=sorted({(gap.s0, gap.s1) for gap in face.gaps}),
            )
            for face in external.grid.faces
        },
        connectors=ConnectorsResult(
            nodes=len(external.connectors),
            count=dowels.count,
            diameter=dowels.diameter,
            length=dowels.length,
            yielding=frame.connectors.yielding,
            shear_stiffness=dowels.shear_stiffness,
            axial_stiffness=dowels.axial_stiffness,
            VR=dowels.shear_strength(fy),
            NR=dowels.axial_strength(fy),
        ),
        periods=_periods(dynamics),
        periods_alone=_periods(responses[0].dynamics) if responses and frame.criterion == "alone" else {},
        analyses=analyses,
    )
    job.found.notes += _notes(external, result)
