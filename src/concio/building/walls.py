"""Puts the equivalent frames of the walls into the model, storey by storey from the ground."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING

from concio.building.cases import G1, OWN_WEIGHT, Action
from concio.building.crest import Crest, gaps
from concio.building.foundations import footing
from concio.building.level import Level
from concio.building.plan import STILL, Shift, blend
from concio.fem.forms import ZERO, Form, combine
from concio.fem.model import FIXED, UZ, Lean, Model, Motion, slot
from concio.masonry import frame
from concio.project.layout import Layout, StoreyLayout
from concio.project.layout.joints import Joint
from concio.project.layout.strips import OVERHANG, Bearing, Patch, Strip, bear
from concio.project.schema.project import Project

if TYPE_CHECKING:
    from concio.masonry.materials import Masonry


@dataclass(frozen=True)
class Placed:
    """A pier or a spandrel in the model. `beside` are the members of the piers that a spandrel joins."""

    panel: frame.Panel
    member: int
    masonry: "Masonry"
    beside: tuple[int, ...] = ()


class Walls:
    """The walls built so far, with the levels at their tops."""

    def __init__(self, model: Model, project: Project, layout: Layout, materials: "dict[str, Masonry]") -> None:
        self.model, self.project, self.materials = model, project, materials
        self.bearings = {strip: found for storey in layout.storeys for strip, found in storey.bearings.items()}
        self.above: dict[Strip, list[tuple[Strip, Bearing]]] = defaultdict(list)
        for upper, bearings in self.bearings.items():
            for bearing in bearings:
                self.above[bearing.strip].append((upper, bearing))
        self.ground = model.node("the ground", (0.0, 0.0, 0.0), FIXED)
        self.levels: list[Level] = []
        self.crests: dict[Strip, Crest] = {}
        self.placed: list[Placed] = []
        self.cantilevers: list[Strip] = []
        """Walls with an opening at an end that nothing carries."""

    def add_storey(self, storey: StoreyLayout) -> Level:
        below = self.project.storeys[: len(self.levels) + 1]
        level = Level(self.model, below[-1].name, sum(each.height for each in below), storey, self._foot)
        self.levels.append(level)
        for strip in storey.strips:
            self._add_frame(strip, level)
        for joint in storey.meetings.joints:
            self._join(joint)
        for strip in storey.strips:
            crest = self.crests[strip]
            bare = (crest.piers[0].s0, strip.length - crest.piers[-1].s1)
            if any(width > OVERHANG and prop is None for width, prop in zip(bare, crest.props, strict=True)):
                self.cantilevers.append(strip)
            self._add_weight(strip, level)
            for patch in self._crowning(strip):
                self.load(patch)
                level.add_weight(patch)
        return level

    def load(self, patch: Patch, intensities: Mapping[Action, float] = OWN_WEIGHT) -> None:
        """A downward load on top of a wall: `patch` times each action's intensity."""
        work = self.crests[patch.strip].work(patch)
        for action, intensity in intensities.items():
            self.model.load(work, -intensity, action.name)

    def _masonry(self, strip: Strip) -> "Masonry":
        return self.materials[strip.part.material]

    def _under(self, strip: Strip, a: float, b: float, first: float, last: float) -> list[Patch]:
        return bear(strip, self.bearings[strip], a, b, first, last)

    def _foot(self, strip: Strip, s: float) -> Shift:
        """The motion in plan under a point of a wall."""
        if strip.storey == 0:
            return STILL
        s = min(max(s, 0.0), strip.length)
        carriers = [bearing for bearing in self.bearings[strip] if bearing.a - 1e-6 <= s <= bearing.b + 1e-6]
        plan, point = self.levels[strip.storey - 1].plan, strip.at(s)
        return blend((1 / len(carriers), plan.shift(b.strip, b.strip.locate(point)[0], point)) for b in carriers)

    def _base(self, pier: frame.Panel) -> Motion:
        """A pier's base follows the plane that best fits the wall tops under it.

        It thus presses on them with a linear stress, and does not stiffen what it spans.
        """
        strip, width = pier.strip, pier.width

        def mean(first: float, last: float) -> Form:
            patches = self._under(strip, pier.s0, pier.s1, first, last)
            return self.model.motion_of(combine((1.0, self.crests[patch.strip].work(patch)) for patch in patches))

        return _motion(strip, self._foot(strip, pier.centre), mean(1 / width, 1 / width), mean(-6, 6) * width**-2)

    def _add_frame(self, strip: Strip, level: Level) -> None:
        model, masonry, cracked = self.model, self._masonry(strip), self.project.analysis.cracked
        from concio.masonry.members import pier_member, spandrel_member

        piers, tops, members = frame.piers(strip), [], []
        for pier in piers:
            point, name = strip.at(pier.centre), f"pier {pier.name}"
            if strip.storey:
                base = model.node(name, (*point, strip.z), self._base(pier))
            else:
                base = footing(model, self.project, pier, self.ground)
            motion = _motion(strip, level.plan.shift(strip, pier.centre), model.unknown(), model.unknown())
            tops.append(model.node(name, (*point, level.z), motion))
            # With no floor to lean on, a wall stands across its plane by its own thickness.
            own = replace(pier_member(pier, (base, tops[-1]), masonry, cracked), leans=not level.holds(strip))
            members.append(model.member(own))
            if not own.leans:
                model.lean(Lean(members[-1], (base, tops[-1]), strip.height))
            self.placed.append(Placed(pier, members[-1], masonry))
            area, middle = masonry.w * strip.thickness * pier.width, (pier.z0 + pier.z1) / 2
            model.load(slot(base, UZ), -area * middle, G1.name)
            model.load(slot(tops[-1], UZ), -area * (strip.height - middle), G1.name)
        self.crests[strip] = Crest(piers, tops)
        if self.project.walls[strip.wall].spandrels:
            for spandrel in frame.spandrels(strip, piers, self.above[strip]):
                i, j = spandrel.left, spandrel.left + 1
                centres = (piers[i].centre, piers[j].centre)
                member = model.member(spandrel_member(spandrel, (tops[i], tops[j]), centres, masonry, cracked))
                self.placed.append(Placed(spandrel, member, masonry, (members[i], members[j])))

    def _join(self, joint: Joint) -> None:
        """Joined walls pass vertical load to each other at the floor, through the shear stiffness of their joint."""
        sides = list(zip(joint.strips, joint.positions, strict=True))
        piers = [self.crests[strip].pier_at(s) for strip, s in sides]
        rises = [
            None if pier is None else self.crests[strip].on_pier(pier, s)
            for (strip, s), pier in zip(sides, piers, strict=True)
        ]
        if rises[0] and rises[1]:
            a, b = joint.strips
            slip = sum(other.thickness / 2 / (self._masonry(own).G * own.thickness) for own, other in ((a, b), (b, a)))
            self.model.spring(rises[0] - rises[1], self.project.analysis.cracked * a.height / slip)
            return
        for (strip, s), own, other in zip(sides, rises, reversed(rises), strict=True):
            crest = self.crests[strip]
            if other and not own and not crest.piers[0].s0 < s < crest.piers[-1].s1:
                at_start = s <= crest.piers[0].s0
                if min(s, strip.length - s) < OVERHANG:
                    props = (other, crest.props[1]) if at_start else (crest.props[0], other)
                    self.crests[strip] = replace(crest, props=props)

    def _crowning(self, strip: Strip) -> list[Patch]:
        """The weight of a gable, and of the vaults and roofs that thrust on the wall. All of it is the floor's mass."""
        unit = self._masonry(strip).w * strip.thickness
        return [
            *(Patch(strip, a, b, unit * p, unit * q) for (a, p), (b, q) in pairwise(strip.part.gable) if b > a),
            *(Patch(strip, *(each.between or (0.0, strip.length)), each.V, each.V) for each in strip.part.thrusts),
        ]

    def _add_weight(self, strip: Strip, level: Level) -> None:
        """The weight between the piers, as load; and half of the wall's whole weight as mass at each floor."""
        unit, holes = self._masonry(strip).w * strip.thickness, strip.part.openings
        between = gaps(self.crests[strip].piers)
        edges = {0.0, strip.length, *(min(edge, strip.length) for h in holes for edge in (h.at, h.at + h.width))}
        for a, b in pairwise(sorted(edges)):
            if b - a < 1e-7:
                continue
            cut = [hole for hole in holes if hole.at < (a + b) / 2 < hole.at + hole.width]
            weight = unit * (strip.height - sum(hole.height for hole in cut))
            level.add_weight(Patch(strip, a, b, weight / 2, weight / 2))
            if strip.storey:
                for patch in self._under(strip, a, b, weight / 2, weight / 2):
                    self.levels[strip.storey - 1].add_weight(patch)
            if any(start < (a + b) / 2 < end for start, end in between):
                sill = unit * min((hole.sill for hole in cut), default=strip.height)
                self.load(Patch(strip, a, b, weight - sill, weight - sill))
                if strip.storey:
                    for patch in self._under(strip, a, b, sill, sill):
                        self.load(patch)
                else:
                    self.model.load(slot(self.ground, UZ), -sill * (b - a), G1.name)


def _motion(strip: Strip, shift: Shift, rise: Form, slope: Form) -> Motion:
    """The motion of a node that turns in its wall's plane, so that the wall rises by `slope` for each metre."""
    x, y = strip.direction
    return (*shift, rise, slope * y, slope * -x, ZERO)
