"""An external frame as the search sees it: facades that may each be left out, and the concrete that they take."""

from collections.abc import Collection, Iterator
from itertools import pairwise

import shapely

from concio.project import Project
from concio.project.external_grid import NEAR, TOUCH, Face, lay_grid
from concio.project.schema.external import ExternalFrame, Facade


def facades_of(project: Project, frame: ExternalFrame) -> list[Facade]:
    """Those that it lists, or else every side of the lowest floor."""
    return [face.facade for face in lay_grid(project, frame).faces]


def stands_against(project: Project, facade: Facade) -> set[str]:
    """The columns on a facade, those at its ends included, and the walls that run along it."""
    band = shapely.LineString([facade.start, facade.end]).buffer(NEAR)
    lines = {wall.name: shapely.LineString([wall.start, wall.end]) for wall in project.walls}
    # A wall that only ends on the facade, or crosses it, has no more than the band's width within the band.
    walls = {name for name, line in lines.items() if band.covers(line) or (band & line).length > 2 * NEAR + TOUCH}
    return walls | {column.name for column in project.columns if band.covers(shapely.Point(column.at))}


def _bays(frame: ExternalFrame, face: Face) -> Iterator[float]:
    """The volume of each beam, and of each rail that crosses no band."""
    for (s0, _), (s1, _) in pairwise(face.posts):
        for storey in range(face.storeys):
            yield (s1 - s0) * frame.beams.b * frame.beams.h
            if rails := frame.rails:
                low, high = rails.height - rails.h / 2 + TOUCH, rails.height + rails.h / 2 - TOUCH
                gaps = (gap for gap in face.gaps if gap.storey == storey and s0 < (gap.s0 + gap.s1) / 2 < s1)
                if not any(gap.z0 < high and low < gap.z1 for gap in gaps):
                    yield (s1 - s0) * rails.b * rails.h


def volume(project: Project, frame: ExternalFrame, names: Collection[str] | None = None) -> float:
    """m³ of columns, beams and rails, on their axes, with only the facades `names`. May raise `Unfit`."""
    if names is not None:
        own = tuple(facade for facade in facades_of(project, frame) if facade.name in names)
        frame = frame.model_copy(update={"facades": own})
    grid = lay_grid(project, frame)
    height = sum(storey.height for post in grid.posts for storey in project.storeys[: post.storeys])
    return height * frame.columns.b * frame.columns.h + sum(each for face in grid.faces for each in _bays(frame, face))
