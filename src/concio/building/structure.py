"""One state of a project as one structure."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from concio.building.cases import G1, G2, Action, Case, actions
from concio.building.frames import Framed, Frames
from concio.building.loads import load_record
from concio.building.plan import along, mean_direction
from concio.building.walls import Placed, Walls
from concio.errors import InputError
from concio.fem.factors import Unstable
from concio.fem.linear import static
from concio.fem.model import Model
from concio.fem.strength import Array
from concio.fem.system import System, assemble
from concio.masonry.frame import Spandrel
from concio.project.layout import Layout, lay_out
from concio.project.layout.frames import Girder
from concio.project.layout.strips import Patch, Strip
from concio.project.schema.project import Project
from concio.results.base import Point
from concio.results.state import Load

if TYPE_CHECKING:
    from concio.building.external import External
    from concio.masonry.materials import Masonry

_PLANE = math.sin(math.radians(2.03))
"""Walls within this angle of one another make a plane model."""


@dataclass(frozen=True)
class Structure:
    project: Project
    layout: Layout
    system: System
    placed: tuple[Placed, ...]
    """The piers and spandrels, in the order of the system's members."""
    framed: tuple[Framed, ...]
    """The columns and beams, whose members follow those."""
    frames: Frames
    """What built them, with the concrete walls and what a new building stands on."""
    frame_weight: float
    frame_grounded: float
    """The weight of the columns, beams and infills, and the part of it that is no floor's mass, kN."""
    levels: tuple[tuple[int, ...], ...]
    """For each storey that is built, the nodes that hold its floor's mass."""
    loads: tuple[Load, ...]
    cases: dict[str, Case]
    axial: Array
    """The members' axial forces under gravity, by a linear analysis."""
    control: int | None
    """The node at the control point that the file chose."""
    plane: Point | None
    """The direction of the walls, where they all run one way; the structure is then held across it."""
    rigid: frozenset[Strip]
    """Walls whose whole top is on a rigid floor."""
    adrift: tuple[Strip, ...]
    buttresses: frozenset[Strip]
    cantilevers: tuple[Strip, ...]
    external: "External | None" = None
    """The frame that a retrofit builds outside, whose members come last."""


def build(project: Project, materials: "dict[str, Masonry]") -> Structure:
    """Raises `InputError` where something rests on nothing, or can move with nothing to resist it."""
    if project.walls:
        from concio.mechanisms.ties import anchored

        project = anchored(project, materials)
    layout = lay_out(project)
    if layout.problems:
        raise InputError(layout.problems)
    model, loads, acting = Model(), [], {G1: None}
    walls = Walls(model, project, layout, materials)
    built = [storey for storey in layout.storeys if storey.strips or storey.frame.knots]
    for storey in built:
        walls.add_storey(storey)
    frames = Frames(walls, layout)
    acting.update(dict.fromkeys(frames.base.actions))

    def put(patches: Iterable[Patch], intensities: dict[Action, float]) -> None:
        acting.update(dict.fromkeys(intensities))
        for patch in patches:
            (frames if isinstance(patch.strip, Girder) else walls).load(patch, intensities)

    own, grounded = frames.weight, frames.grounded
    for index, (level, storey) in enumerate(zip(walls.levels, built, strict=True)):
        for carried in storey.carried:
            loads.append(load_record(project, carried.load, index))
            level.add_load(carried, loads[-1].combinations["seismic"])
            put((*carried.patches, *carried.on_beams), actions(project, carried.load))
        for number, under, over in storey.infills:
            infill = project.infills[number]
            weight = infill.weight(project, index)
            own += weight * infill.length
            put(under, {G2: weight})
            if not index:
                model.load(frames.on_ground(infill.start, infill.end), -weight * infill.length, G2.name)
                grounded += weight * infill.length / 2
            for floor, patches in ((level, over), (walls.levels[index - 1], under)):
                for patch in patches:
                    floor.add_weight(patch.scaled(weight / 2))
    model.factors = {action.name: action.psi[2] for action in acting}
    for level in walls.levels:
        level.place_masses()
    strips = [strip for storey in layout.storeys for strip in storey.strips]
    external = None
    if project.external:
        from concio.building.external import External

        external = External(model, project, walls.levels)
        own, grounded = own + external.weight, grounded + external.grounded
    plane = None if frames.framed or project.concrete_walls or external else _hold_plane_model(walls, strips)
    control = _control_node(project, walls)
    try:
        system = external.staged(assemble(model)) if external else assemble(model)
        axial = static(system).forces[:, 0]
    except Unstable as error:
        if project.columns or project.beams:
            cause, fix = f"{error.place} can move with nothing to resist it", "Join it to a column, a beam or a wall."
            raise InputError([project.problem(("columns" if project.columns else "beams",), cause, fix)]) from None
        cause = f"{error.place} can move with no wall to resist it: walls count only in their own plane"
        fix = "Each rigid or flexible floor needs walls in two directions. Add them, or write 'diaphragm: none'."
        raise InputError([project.problem(("walls",), cause, fix)]) from None
    return Structure(
        project=project,
        layout=layout,
        system=_with_strengths(system, walls.placed, axial, project.code),
        placed=tuple(walls.placed),
        framed=tuple(frames.framed),
        frames=frames,
        frame_weight=own,
        frame_grounded=grounded,
        levels=tuple(tuple(level.mass_nodes) for level in walls.levels),
        loads=tuple(loads),
        cases={each.name: Case(each.kind, each.psi, system.cases[each.name]) for each in acting},
        axial=axial,
        control=control,
        plane=plane,
        rigid=frozenset(
            strip
            for level in walls.levels
            for strip, stops in level.plan.along.items()
            if all(station.body for _, station in stops)
        ),
        adrift=tuple(strip for strip in strips if strip in walls.levels[strip.storey].plan.adrift),
        buttresses=frozenset(strip for strip in strips if walls.levels[strip.storey].plan.is_buttress(strip)),
        cantilevers=tuple(walls.cantilevers),
        external=external,
    )


def _hold_plane_model(walls: Walls, strips: list[Strip]) -> Point | None:
    """Where all walls run one way, hold the floors across them; against turning too, if the walls are in one line."""
    x, y = mean_direction(strips)
    if not strips or any(abs(x * strip.direction[1] - y * strip.direction[0]) > _PLANE / 2 for strip in strips):
        return None
    for level in walls.levels:
        loose = [station.motion for station in level.plan.stations if station.body is None]
        for shift in (*level.centres, *loose):
            walls.model.constrain(along(shift, (-y, x)))
        for body in level.plan.bodies:
            held = {strip for station in level.plan.stations if station.body is body for strip in station.strips}
            if all(abs(a.locate(b.start)[1]) < a.thickness for a, b in combinations(held, 2)):
                walls.model.constrain(body.turn)
    return x, y


def _control_node(project: Project, walls: Walls) -> int | None:
    control = project.analysis.pushover.control
    if control is None:
        return None
    level = next((level for level in walls.levels if level.name == control.storey), None)
    if level is None or not level.mass_nodes:
        path = ("analysis", "pushover", "control", "storey")
        raise InputError([project.problem(path, f"storey '{control.storey}' has no mass", "Choose another storey.")])
    if control.at is None:
        return None
    corners = np.array([station.point for station in level.plan.stations])
    if (control.at < corners.min(axis=0) - 3).any() or (control.at > corners.max(axis=0) + 3).any():
        path = ("analysis", "pushover", "control", "at")
        raise InputError([project.problem(path, "the control point is outside the storey's plan", "Give it in m.")])
    return level.node("the control point", control.at, level.shift_at(control.at))


def _with_strengths(system: System, placed: list[Placed], axial: Array, code: str) -> System:
    """A spandrel's strength depends on the stress in the piers beside it, so strengths follow a first analysis."""
    if not placed:
        return system
    from concio.masonry.laws import pier_law, spandrel_law

    members = []
    for entry, member in zip(placed, system.members, strict=False):
        if isinstance(entry.panel, Spandrel):
            stresses = [
                axial[index] / (placed[index].panel.width * entry.panel.strip.thickness) for index in entry.beside
            ]
            law = spandrel_law(entry.panel, entry.masonry, float(np.mean(stresses)), code)
        else:
            law = pier_law(entry.panel, entry.masonry)
        members.append(replace(member, main=replace(member.main, strength=law)))
    return replace(system, members=(*members, *system.members[len(placed) :]))
