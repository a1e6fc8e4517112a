"""What stands on what: the plan geometry that both the checks of the file and the structural model rely on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from concio.errors import Problem
from concio.project.layout.frames import FrameLayout, Girder, lay_frame
from concio.project.layout.joints import Meetings, meetings
from concio.project.layout.spans import CANTILEVER, Spans
from concio.project.layout.strips import Bearing, Line, Patch, Strip, Strips, bear, bearings, strips_of
from concio.project.schema.loads import Floor, LineLoad
from concio.project.schema.project import Project
from concio.project.schema.walls import Segment
from concio.project.tree import Path

NARROWEST_PIER = 0.0997
"""Masonry narrower than this, m, beside an opening is no pier."""


@dataclass(frozen=True)
class Carried:
    """A floor or a line load in one storey, and what the walls and the beams take for a unit intensity of it."""

    load: Floor | LineLoad
    patches: tuple[Patch, ...]
    on_beams: tuple[Patch, ...]

    @classmethod
    def of(cls, load: Floor | LineLoad, patches: Sequence[Patch]) -> "Carried":
        on_walls = tuple(patch for patch in patches if not isinstance(patch.strip, Girder))
        return cls(load, on_walls, tuple(patch for patch in patches if isinstance(patch.strip, Girder)))


@dataclass(frozen=True)
class StoreyLayout:
    strips: tuple[Strip, ...]
    meetings: Meetings
    bearings: dict[Strip, list[Bearing]]
    """What each wall stands on; nothing in the lowest storey, which stands on the ground."""
    carried: tuple[Carried, ...]
    frame: FrameLayout
    infills: tuple[tuple[int, tuple[Patch, ...], tuple[Patch, ...]], ...]
    """Each infill's number, and 1 kN/m along it as the floor below takes it (the ground: nothing) and the one above."""


@dataclass(frozen=True)
class Layout:
    storeys: tuple[StoreyLayout, ...]
    problems: tuple[Problem, ...]


def problems(project: Project) -> list[Problem]:
    """Walls and loads that rest on nothing, and walls that fill the same space."""
    return list(lay_out(project).problems)


_last: list[tuple[Project, Layout]] = []


def lay_out(project: Project) -> Layout:
    """The last one is kept, since the checks of a file and then its model ask for the same."""
    for known, layout in _last[:]:
        if known is project:
            return layout
    _last[:] = [(project, layout := _lay_out(project))]
    return layout


def _lay_out(project: Project) -> Layout:
    found: list[Problem] = []
    storeys: list[StoreyLayout] = []
    decks: list[_Deck] = []
    for index, strips in enumerate(strips_of(project)):
        met = meetings(strips)
        for a, b in met.overlaps:
            cause = f"wall '{b.name}' lies inside wall '{a.name}' in storey '{a.storey_name}'"
            fix = "Remove or shorten one of them, or give each its own 'storeys'."
            found.append(project.problem(("walls", b.wall), cause, fix))
        if met.overlaps:
            # Loads cannot be traced through walls that fill one space.
            break
        stands = {strip: _stand(project, strip, storeys[-1].strips, found) for strip in strips if index}
        found += [
            project.problem(
                ("walls", strip.wall, "openings"),
                f"the openings leave wall '{strip.name}' no pier in storey '{strip.storey_name}'",
                "Leave at least 0.1 m of masonry over the whole height, or remove the wall.",
            )
            for strip in strips
            if not piers_of(strip)
        ]
        frame = lay_frame(project, index, strips, found)
        decks.append(_Deck(project, index, Strips((*strips, *frame.stops)) if frame.stops else strips, found))
        infills = tuple(
            (
                number,
                decks[-2].line(("infills", number), each) if index else (),
                decks[-1].line(("infills", number), each),
            )
            for number, each in enumerate(project.infills)
            if index in project.storeys_of(each)
        )
        storeys.append(StoreyLayout(strips, met, stands, tuple(decks[-1].carried), frame, infills))
    return Layout(tuple(storeys), tuple(found))


def piers_of(strip: Strip) -> list[tuple[float, float]]:
    """The stretches of a wall that are masonry over the storey's whole height."""
    found, reached = [], 0.0
    for start, end in [*((hole.at, hole.at + hole.width) for hole in strip.part.openings), (strip.length, math.inf)]:
        if start - reached > NARROWEST_PIER or not strip.part.openings:
            found.append((reached, start))
        reached = max(reached, end)
    return found


def _stand(project: Project, strip: Strip, below: tuple[Strip, ...], found: list[Problem]) -> list[Bearing]:
    carriers, gaps = bearings(strip, strip.thickness, below)
    if gaps:
        cause = (
            f"wall '{strip.name}' rests on nothing in storey '{strip.storey_name}', "
            f"from {gaps[0][0]:.2f} to {gaps[0][1]:.2f} m along it"
        )
        fix = "It needs a wall under it: check 'from', 'to' and 'storeys', or give a partition as a line load."
        found.append(project.problem(("walls", strip.wall), cause, fix))
    return carriers


class _Deck:
    """The top of one storey: its floors over the walls and beams `under` them."""

    def __init__(self, project: Project, storey: int, under: Strips, found: list[Problem]) -> None:
        self.project, self.name, self.under, self.found = project, project.storeys[storey].name, under, found
        self.floors: list[Spans] = []
        self.carried: list[Carried] = []
        for index, floor in enumerate(project.floors):
            if storey in project.storeys_of(floor):
                self._add_floor(("floors", index), floor)
        for index, stair in enumerate(project.stairs):
            if storey in project.storeys_of(stair):
                self._add_floor(("stairs", index), stair.floor)
        for index, load in enumerate(project.line_loads):
            if storey in project.storeys_of(load):
                self.carried.append(Carried.of(load, self.line(("line_loads", index), load)))

    def _add_floor(self, path: Path, floor: Floor) -> None:
        self.floors.append(Spans(floor.outline, floor.span, self.under))
        delivery = self.floors[-1].deliver()
        self.carried.append(Carried.of(floor, delivery.patches))
        if delivery.unsupported:
            x, y = delivery.unsupported
            cause = (
                f"the floor of storey '{self.name}' rests on nothing around ({x:.2f}, {y:.2f}): along its span it "
                f"meets no wall or beam, or runs more than {CANTILEVER:.0f} m past the last one"
            )
            fix = "Check 'span', 'outline' and 'storeys', or add the wall or beam that carries it."
            self.found.append(self.project.problem(path, cause, fix))

    def line(self, path: Path, segment: Segment) -> tuple[Patch, ...]:
        """1 kN/m along a line, as loads on the walls and beams: directly where on them, else through the floors."""
        line = Line(segment.start, segment.end)
        carriers, gaps = bearings(line, 0.0, self.under)
        patches = bear(line, carriers, 0.0, line.length, 1.0, 1.0)
        for a, b in gaps:
            pieces = math.ceil((b - a) / 0.253)
            for point in (line.at(a + (b - a) * (k + 0.5) / pieces) for k in range(pieces)):
                shares = [share for spans in self.floors if (share := spans.deliver_point(point, (b - a) / pieces))]
                patches += [patch.scaled(1 / len(shares)) for share in shares for patch in share]
                if not shares:
                    cause = (
                        f"it rests on nothing at ({point[0]:.2f}, {point[1]:.2f}): "
                        f"the top of storey '{self.name}' has no wall, beam or floor there"
                    )
                    self.found.append(self.project.problem(path, cause, "Check 'from', 'to' and 'storeys'."))
                    break
        return tuple(patches)
