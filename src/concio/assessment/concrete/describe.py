"""The records of a frame's materials, sections, members and elevations."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np
import shapely

from concio.assessment.concrete.frame import Frame, end_moments
from concio.assessment.concrete.records import Outcome
from concio.concrete.domain import domain, moment_curvature
from concio.concrete.fibres import corners
from concio.concrete.materials import named
from concio.concrete.members import angles_for
from concio.concrete.section import planes
from concio.fem.strength import Array
from concio.project.layout.frames import REACH
from concio.project.schema.placing import Outline
from concio.project.schema.sections import JACKETS
from concio.results.base import Point
from concio.results.concrete import ConcreteMaterialResult, ConcreteMember, Elevation, Piece, SectionResult


def _points(values: Array, digits: int = 4) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in (np.round(values, digits) + 0.0).tolist())


def materials(frame: Frame) -> dict[str, ConcreteMaterialResult]:
    """Those that the members use. One that serves both in a jacket and outside it is given as the old one."""
    project, uses = frame.project, dict[str, bool]()
    for section in (project.sections[name] for name in dict.fromkeys(member.section for member in frame.members)):
        middle = section.midspan.stirrups if section.midspan else None
        old = section.material, section.steel, *(each.steel for each in (section.stirrups, middle) if each)
        uses |= {name: False for name in old if name}
        if jacket := section.concrete_jacket:
            uses = {name: True for name in (jacket.material, jacket.steel, jacket.stirrups.steel) if name} | uses
    found = {}
    for name in filter(uses.__contains__, project.materials):
        each = named(project, name, uses[name])
        found[name] = ConcreteMaterialResult(
            kind="concrete" if project.materials[name].kind == "concrete" else "steel",
            origin=each.origin,
            new=each.new,
            FC=each.FC,
            E=each.E,
            mean=each.mean,
            ductile=each.strength("ductile"),
            brittle=each.strength("brittle"),
        )
    return found


def _outline(outline: Outline, shift: float = 0.0) -> tuple[Point, ...]:
    if outline.circular:
        return _points(corners(outline))
    shape = shapely.union_all([shapely.box(u0, v0, u1, v1) for u0, u1, v0, v1 in outline.boxes])
    return _points(shapely.get_coordinates(shape)[:-1] + np.array([0.0, shift]))


def _section(frame: Frame, row: int) -> SectionResult:
    member, section, N = frame.members[row], frame.sections[row], float(frame.gravity[row, 0])
    given, middle, (main, cross) = frame.project.sections[member.section], frame.middles[row], planes(member.kind)
    values: dict[str, Any] = {"source": "unknown"}
    if given.resistance:
        values = {"source": "resistance", "M": (given.resistance.M,) * 4}
    elif section.bars and section.hoops:
        found = domain(section, "ductile", angles_for(member.kind))
        high, low = found.uniaxial(main)
        loop = np.column_stack([[*found.axial[::2], *found.axial[::-2]], [*high[::2], *-low[::-2]]])
        values = {
            "source": "simulated" if given.simulated else "given",
            "bars": tuple((round(bar.u, 4), round(bar.v, 4), bar.diameter) for bar in section.bars),
            "stirrups": (section.hoops.diameter, section.hoops.spacing),
            "midspan": tuple(bar.diameter for bar in middle.bars if middle.bars != section.bars),
            "M": tuple(float(np.interp(N, found.axial, line)) for line in (high, low, *found.uniaxial(cross))),
            "interaction": _points(loop, 2),
            "contour": _points(found.contour(N)[:, [main, cross]], 2) if member.kind == "column" else (),
            "moment_curvature": _points(moment_curvature(section, "ductile", N, main, int(member.kind == "beam")), 5),
        }
    return SectionResult(
        section=member.section,
        kind=member.kind,
        b=section.outline.b,
        h=section.outline.h,
        outline=_outline(section.outline),
        core=_outline(section.core.outline, section.core.v) if section.core else (),
        jackets=tuple(key for key in JACKETS if getattr(given, key)),
        N=N,
        **values,
    )


def sections(frame: Frame) -> tuple[SectionResult, ...]:
    order = np.argsort(frame.gravity[:, 0], kind="stable").tolist()
    heaviest = {(not frame.is_column[row], frame.members[row].section): row for row in order}
    return tuple(_section(frame, heaviest[key]) for key in sorted(heaviest))


def members(frame: Frame) -> dict[str, ConcreteMember]:
    moments = end_moments(frame.gravity)[:, 0].tolist()
    return {
        member.name: ConcreteMember(
            kind=member.kind,
            storey=frame.project.storeys[member.storey].name,
            section=member.section,
            length=frame.length[row],
            N=frame.gravity[row, 0],
            M=moments[row],
            checked=bool(frame.checked[row]),
        )
        for row, member in enumerate(frame.members)
    }


def _lines(frame: Frame) -> list[tuple[int, Array, list[int]]]:
    """Each line of beams in plan: its first beam, its direction, and the members on it."""
    ends = np.array([member.ends for member in frame.members])[:, :, :2]
    free, found = ~frame.is_column, []
    while free.any():
        first = int(free.argmax())
        along = frame.along[first, :2] * np.sign(frame.along[first, np.abs(frame.along[first]).argmax()])
        near = (np.abs((ends - ends[first, 0]) @ [-along[1], along[0]]) <= REACH).all(axis=1)
        near &= frame.new == frame.new[first]
        beams = near & free & (np.abs(frame.along[:, :2] @ along) > 0.99)
        free &= ~beams
        found.append((first, along, np.flatnonzero(beams | (near & frame.is_column)).tolist()))
    return found


def _pieces(frame: Frame, rows: list[int], along: Array, lines: Array | None) -> tuple[Piece, ...]:
    xyz = frame.structure.system.xyz[[node for row in rows for node in frame.members[row].nodes]]
    ends = _points(np.column_stack([xyz[:, :2] @ along, xyz[:, 2]]), 3)
    return tuple(_piece(frame, *each, along, lines) for each in zip(rows, ends[::2], ends[1::2], strict=True))


def _piece(frame: Frame, row: int, start: Point, end: Point, along: Array, lines: Array | None) -> Piece:
    member = frame.members[row]
    if lines is None:
        return Piece(member=member.name, start=start, end=end, diagrams={})
    facing = frame.sides[row, :, :2] @ along
    plane = int(np.abs(facing).argmax()) if frame.is_column[row] else 0
    sign = np.sign(facing[plane]) if frame.is_column[row] else 1.0
    signs = 1.0, sign * (1.0 if frame.is_column[row] else np.sign(end[0] - start[0])), sign
    keys: tuple[Literal["N", "V", "M"], ...] = ("N", "V", "M")
    drawn = (np.array(signs)[:, None, None] * lines[:, row, plane].swapaxes(0, 1)).round(2) + 0.0
    diagrams = dict(zip(keys, drawn.tolist(), strict=True))
    return Piece(member=member.name, start=start, end=end, diagrams=diagrams)


def _line_name(frame: Frame, beam: int) -> str:
    item, external = frame.members[beam].item, frame.structure.external
    return external.grid.faces[item].facade.name if external and frame.new[beam] else frame.project.beams[item].name


def elevations(
    frame: Frame, x_axis: Point, outcomes: Iterable[Outcome], curves: Mapping[str, str | None]
) -> tuple[Elevation, ...]:
    """The weakest frame along each axis has the diagrams of the last of `outcomes` that has any, or of gravity."""
    cases = dict.fromkeys("XY", ("gravity", frame.diagrams(frame.gravity[None]) + frame.spans))
    least: dict[str, float] = {}
    for outcome in outcomes:
        cases |= outcome.diagrams
        for indices in (outcome.checks.ductile, outcome.checks.brittle, outcome.checks.joints):
            least |= {name: each.zeta for name, each in indices.items() if each.zeta < least.get(name, np.inf)}
    lines = _lines(frame)
    axes: list[Literal["X", "Y"]] = ["X" if abs(along @ x_axis) > 0.707 else "Y" for _, along, _ in lines]
    weakness = [sorted(round(least.get(frame.names[row], np.inf), 6) for row in rows) for *_, rows in lines]
    kinds = [(axis, bool(frame.new[first])) for axis, (first, *_) in zip(axes, lines, strict=True)]
    drawn = {min((k for k, each in enumerate(kinds) if each == kind), key=weakness.__getitem__) for kind in set(kinds)}
    return tuple(
        Elevation(
            name=_line_name(frame, first),
            axis=axis,
            pieces=_pieces(frame, rows, along, cases[axis][1] if k in drawn else None),
            case=cases[axis][0] if k in drawn else None,
            curve=curves.get(axis),
            new=bool(frame.new[first]),
        )
        for k, ((first, along, rows), axis) in enumerate(zip(lines, axes, strict=True))
    )
