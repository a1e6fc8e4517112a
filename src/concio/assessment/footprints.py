"""A building in plan, from the project file alone."""

import cmath
import math
from collections.abc import Iterator
from typing import Any

from concio.project import Project
from concio.project.schema.frames import Beam, Column
from concio.results.base import Point
from concio.results.plausibility import Footprint, Plan

_ROUND = 16


def area(outline: tuple[Point, ...]) -> float:
    """Of a polygon that does not cross itself, m2."""
    corners = [complex(*point) - complex(*outline[0]) for point in outline]
    return abs(sum((a.conjugate() * b).imag for a, b in zip(corners, [*corners[1:], corners[0]], strict=True))) / 2


def with_external_members(project: Project) -> Project:
    """The project with the columns and floor beams of its external frame among the ordinary ones."""
    if project.external is None:
        return project
    from concio.project.external_grid import lay_grid

    frame, sections = project.external
    grid, names = lay_grid(project, frame), tuple(storey.name for storey in project.storeys)
    columns = [
        Column.model_construct(
            name=post.name, at=post.at, section=sections["columns"], storeys=names[: post.storeys],
            rotation=math.degrees(cmath.phase(complex(*post.along))),
        )
        for post in grid.posts
    ]  # fmt: skip
    beams = [
        Beam.model_construct(
            name="", start=face.posts[0][1].at, end=face.posts[-1][1].at, section=sections["beams"],
            storeys=names[: face.storeys],
        )
        for face in grid.faces
        if len(face.posts) > 1
    ]  # fmt: skip
    return project.model_copy(update={"columns": (*project.columns, *columns), "beams": (*project.beams, *beams)})


def _placed(centre: complex, angle: float, corners: list[complex]) -> tuple[Point, ...]:
    points = (centre + cmath.rect(1, angle) * corner for corner in corners)
    return tuple((point.real, point.imag) for point in points)


def _rectangle(b: float, h: float) -> list[complex]:
    return [complex(u * b, v * h) / 2 for u, v in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def _band(item: Any, width: float) -> tuple[Point, ...]:
    start, end = complex(*item.start), complex(*item.end)
    return _placed((start + end) / 2, cmath.phase(end - start), _rectangle(abs(end - start), width))


def _outlines(project: Project, storey: int) -> Iterator[tuple[Any, Any, tuple[Point, ...]]]:
    """Each item of one storey with its kind and outline, in the order in which they cover one another."""

    def here(items: tuple[Any, ...]) -> list[Any]:
        return [item for item in items if item.storeys is None or project.storeys[storey].name in item.storeys]

    for beam in here(project.beams):
        yield beam, "beam", _band(beam, project.sections[beam.section].sides[0])
    for infill in here(project.infills):
        yield infill, "infill", _band(infill, infill.thickness)
    for wall in here(project.concrete_walls):
        yield wall, "concrete_wall", _band(wall, wall.thickness_in(storey))
    for column in here(project.columns):
        section = project.sections[column.section]
        corners = _rectangle(*section.sides)
        if section.diameter:
            corners = [cmath.rect(section.diameter / 2, math.tau * n / _ROUND) for n in range(_ROUND)]
        yield column, "column", _placed(complex(*column.at), math.radians(column.rotation), corners)


def plan(project: Project, angle: float) -> Plan:
    """`angle` is that of the analyses' X, in radians."""
    points = [column.at for column in project.columns]
    points += [end for wall in (*project.walls, *project.concrete_walls) for end in (wall.start, wall.end)]
    turned = [complex(*point) * cmath.rect(1, -angle) for point in points]
    xs, ys = [point.real for point in turned], [point.imag for point in turned]
    return Plan(
        angle=math.degrees(angle),
        size=(max(xs) - min(xs), max(ys) - min(ys)),
        floor_area=sum(area(floor.outline) * len(project.storeys_of(floor)) for floor in project.floors),
        footprints=tuple(
            Footprint(name=item.name, kind=kind, storey=storey.name, outline=outline)
            for index, storey in enumerate(project.storeys)
            for item, kind, outline in _outlines(project, index)
        ),
    )
