"""Runs a structure's capacity curves side by side, and checks each."""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from queue import SimpleQueue

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from concio.assessment import patterns
from concio.assessment.curve_check import CurveLimits, check_curve
from concio.assessment.damage import FAILED, YIELDED, History
from concio.assessment.dynamics import Dynamics, Sway
from concio.assessment.findings import Progress
from concio.assessment.gravity import Gravity
from concio.assessment.site import Seismicity
from concio.codes.units import GRAVITY
from concio.errors import InputError
from concio.fem.elements import MEMBER_ROWS
from concio.fem.kernels.jit import Indices
from concio.fem.nonlinear import Solver
from concio.fem.pushover import Curve, Push, Run
from concio.fem.strength import Array
from concio.results.base import LIMIT_STATES, LimitState, Note
from concio.results.pushover import CurveResult, Stop

MAX_DRIFT = 0.03
"""The roof drift at which a push stops, unless the file says otherwise."""
FIRST_STEP = 0.005
"""The base shear of an elastic step, over the weight that sways."""
TURRET = 0.103
"""A floor with under this share of the mass of the one below is not the top floor (NTC 7.3.4.2)."""
MODAL_PATTERN_MASS = 0.6
"""The fundamental mode must move this share of a masonry building's mass for its pattern to count (NTC 7.8.1.5.4)."""
_ALL = slice(None)
_STOPS: dict[str, Stop] = {
    "strength_drop": "strength_drop",
    "max_displacement": "max_drift",
    "not_converged": "not_converged",
}


@dataclass(frozen=True)
class Heading:
    """One direction of push, with its control point and equivalent system."""

    name: str
    sway: Sway
    control: Array
    height: float
    Gamma: float
    m_star: float


@dataclass(frozen=True)
class Pushed:
    """What the members did along a curve. Arrays have a row for each of its points, then one for each member."""

    record: CurveResult
    limits: CurveLimits
    """Those that the masonry walls set."""
    curve: Curve
    gravity: Gravity

    def _unknowns(self, points: slice = _ALL) -> Array:
        assert self.gravity.state is not None
        return self.curve.unknowns[points] + self.gravity.state.u

    def forces(self, members: Indices, points: slice = _ALL) -> Array:
        """The six of `System.member_forces`, gravity included."""
        found = self.gravity.packed.forces(self._unknowns(points), self.curve.forces[points], _rows(members))
        return found.reshape(len(found), -1, 6)

    def deformations(self, members: Indices) -> Array:
        """The six that go with the forces; the rotations are those of the ends from the chord, gravity included."""
        found = self.gravity.packed.deformations(self._unknowns(), _rows(members))
        return found.reshape(len(found), -1, 6)

    def motions(self) -> Array:
        """The six motions of each node since gravity."""
        return np.asarray(self.gravity.packed.T @ self.curve.unknowns.T).T.reshape(len(self.curve.shear), -1, 6)

    def readings(self, gauges: sparse.csr_array) -> Array:
        """Combinations of the nodes' motions since gravity, one for each row of `gauges`."""
        return np.asarray((gauges @ self.gravity.packed.T) @ self.curve.unknowns.T).T

    def yielded(self) -> NDArray[np.bool_]:
        """Whether the member has yielded so far."""
        packed = self.gravity.packed
        found = np.zeros((len(self.curve.shear), len(packed.system.members)), dtype=bool)
        found[:, packed.members] = self.curve.damage[:, : packed.members.size] & YIELDED > 0
        return found


def _rows(members: Indices) -> Indices:
    return (MEMBER_ROWS * members[:, None] + np.arange(6)).ravel()


@dataclass(frozen=True)
class Outcome:
    curve: CurveResult
    pushed: Pushed
    elements: dict[LimitState, tuple[str, ...]]
    """The piers that end the curve at each limit state."""
    shear: float
    reaction: float
    """The base shear at the last point, and what the supports oppose to it."""


def headings(dynamics: Dynamics) -> tuple[list[Heading], list[Note]]:
    """The directions to push in. One along which no wall runs is left out, or refused if the file asks for it."""
    structure = dynamics.structure
    project, options = structure.project, structure.project.analysis.pushover
    found, notes = [], list[Note]()
    for name in options.directions or ("+X", "-X", "+Y", "-Y"):
        x, y = dynamics.unit(name[1])
        sway = dynamics.sway((x, y) if name[0] == "+" else (-x, -y))
        moving = np.flatnonzero(sway.floor_mass).tolist()
        names = [storey.name for storey in project.storeys]
        mass = sway.floor_mass
        main = [level for level in moving if not level or mass[level] > TURRET * mass[level - 1]]
        level = names.index(options.control.storey) if options.control else max(main, default=-1)
        if level not in moving:
            if options.directions:
                cause = f"no wall resists a push along {name[1]}: walls count only in their own plane"
                raise InputError([project.problem(("analysis", "pushover", "directions"), cause, "Leave it out.")])
            notes.append(Note.of("not_checked", "building.no_walls_along", axis=name[1]))
            continue
        weights = sway.means[level] if structure.control is None else np.arange(dynamics.mass.size) == structure.control
        control = sway.over_slots(weights.astype(float))
        Gamma, m_star, modal = sway.equivalent(control)
        share = sway.fundamental(dynamics.modes)[1]
        if not modal:
            notes.append(Note.of("assumption", "building.no_dominant_mode", axis=name[1]))
        if share < MODAL_PATTERN_MASS and "modal" in options.patterns:
            notes.append(Note.of("warning", "building.weak_mode", axis=name[1], share=round(100 * share)))
        if (lost := 1 - sway.floor_mass.sum() / dynamics.mass.sum()) > 0.005:
            notes.append(Note.of("warning", "building.mass_left_out", axis=name[1], share=round(100 * lost)))
        height = sum(storey.height for storey in project.storeys[: level + 1])
        found.append(Heading(name, sway, control, height, Gamma, m_star))
    if abs(math.sin(2 * (dynamics.angle - dynamics.own_angle))) > 0.17 and not structure.plane:
        notes.append(Note.of("warning", "building.askew", angle=math.degrees(dynamics.own_angle)))
    return found, [note for index, note in enumerate(notes) if note not in notes[:index]]


def run_curves(
    directions: list[Heading], gravity: Gravity, seismicity: Seismicity | None, progress: Progress,
    meanwhile: Callable[[], object] = lambda: None,
) -> dict[str, Outcome]:  # fmt: skip
    """The curves need the interpreter only at their two ends, so this thread is free for `meanwhile`."""
    if not directions:
        return {}
    analysis = directions[0].sway.dynamics.structure.project.analysis
    shifts = {"": 0.0, "+e": analysis.eccentricity, "-e": -analysis.eccentricity}
    cases = {
        f"{pattern}{heading.name}{suffix}": (pattern, heading, shift)
        for pattern in analysis.pushover.patterns
        for heading in directions
        for suffix, shift in shifts.items()
        if shift or not suffix
    }
    progress("pushover", 0, len(cases))
    assert gravity.state is not None
    workers, idle, outcomes = min(os.cpu_count() or 1, len(cases)), SimpleQueue[Solver](), {}
    solvers = [Solver(gravity.packed) for _ in range(workers)]
    runs = {name: Run(solvers[0], gravity.state, _push(*case, seismicity)) for name, case in cases.items()}

    def go(name: str) -> str:
        own = idle.get()
        try:
            runs[name].go(own)
        finally:
            idle.put(own)
        return name

    pool = ThreadPoolExecutor(workers)
    try:
        futures = [pool.submit(go, name) for name in cases]
        try:
            for solver in solvers[1:]:
                idle.put(solver)
            meanwhile()
        finally:  # One solver waits until this thread has no more use for its core.
            idle.put(solvers[0])
        for future in as_completed(futures):
            name = future.result()
            outcomes[name] = _outcome(runs.pop(name).curve(), *cases[name], gravity, seismicity)
            progress("pushover", len(outcomes), len(cases))
    finally:
        pool.shutdown(cancel_futures=True)
    return {name: outcomes[name] for name in cases}


def _push(pattern: str, heading: Heading, eccentricity: float, seismicity: Seismicity | None) -> Push:
    sway, dynamics = heading.sway, heading.sway.dynamics
    options = dynamics.structure.project.analysis.pushover
    spectrum = seismicity.demand("SLV") if seismicity else None
    aside = dynamics.unit("Y" if heading.name[1] == "X" else "X")

    def forces(secant: sparse.csr_array | None) -> Array:
        modes = dynamics.modes if secant is None else dynamics.inertia.modes(D=secant, angle=dynamics.angle)
        return patterns.forces(sway, patterns.accelerations(pattern, sway, modes, spectrum), eccentricity, aside)

    return Push(
        forces=forces(None),
        direction=sway.direction,
        control=heading.control,
        first_shear=FIRST_STEP * GRAVITY * float(sway.floor_mass.sum()),
        max_displacement=(options.max_drift or MAX_DRIFT) * heading.height,
        step=options.step,
        adapt=forces if pattern.startswith("adaptive_") else None,
    )


def _outcome(
    curve: Curve, pattern: str, heading: Heading, eccentricity: float, gravity: Gravity, seismicity: Seismicity | None
) -> Outcome:
    sway, structure = heading.sway, heading.sway.dynamics.structure
    weight = GRAVITY * float(sway.floor_mass.sum())
    history = History(structure, curve)
    points = history.points()
    limits = history.limits(gravity.packed, sway.direction) if structure.placed else CurveLimits()
    # Once a whole wall has failed the curve is over, and what is left of the building may have no equilibrium.
    stop = "wall_drift" if curve.stop == "not_converged" and limits.wall_drift is not None else _STOPS[curve.stop]
    result = CurveResult(
        pattern=pattern,
        direction=heading.name,
        eccentricity=eccentricity,
        converged=stop != "not_converged",
        stop=stop,
        points=points,
        K0=next((V / d for d, V in points if d > 0), 0.0),
        V_max=curve.shear.max(),
        Gamma=heading.Gamma,
        m_star=heading.m_star,
        first_yield=history.first_event(YIELDED),
        first_failure=history.first_event(FAILED),
        steps=len(points) - 1,
        residual=curve.error / weight,
    )
    elements: dict[LimitState, tuple[str, ...]] = {}
    if result.converged and structure.placed:
        result = check_curve(result, limits, seismicity, structure.project.code)
        checks = {state: check for state in LIMIT_STATES if (check := result.check(state))}
        damaged = {s: c.model_copy(update={"damage": history.damage(c.capacity)}) for s, c in checks.items()}
        result = result.model_copy(update={str(state): check for state, check in damaged.items()})
        yielded = history.piers_by(checks["SLD"].capacity, YIELDED) if "SLD" in checks else []
        failed = history.piers_by(result.d_SLC or 0.0, FAILED) or history.piers_by(result.d_SLC or 0.0, YIELDED)
        for state in checks:
            piers = failed if state in ("SLV", "SLC") else yielded or history.piers_by(history.d[-1], YIELDED)[:1]
            elements[state] = tuple(history.names[pier] for pier in piers)
    return Outcome(result, Pushed(result, limits, curve, gravity), elements, float(curve.shear[-1]), curve.reaction)
