"""The beams: their spans between supports, the envelopes along them, and their bars."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from concio.assessment.design.actions import CASES, Values
from concio.assessment.design.sheet import Sheet, Size, cage, grown, remedy
from concio.assessment.gravity import listed
from concio.building.frames import Framed
from concio.codes.new_concrete import CREEP
from concio.codes.units import MPA
from concio.concrete.design import beams
from concio.concrete.design.basis import Basis, Trial
from concio.concrete.design.beams import Beam, Span
from concio.concrete.design.joints import Arm
from concio.concrete.members import member_properties
from concio.concrete.section import Kind, Reinforced, reinforced
from concio.fem.model import RX, RY
from concio.fem.strength import Array
from concio.project.layout.frames import Girder, Knot
from concio.results.base import Note, Part
from concio.results.design import Envelope, Place

STATIONS = 21


def given(sheet: Sheet, name: str, kind: Kind, basis: Basis, midspan: bool = False) -> Reinforced:
    """A section of the file, less any flange, with new materials and, unless it has one, the cover that is needed."""
    section = sheet.project.sections[name].model_copy(update={"shape": "rectangle", "flange": None})
    if "cover" not in section.model_fields_set:
        section = section.model_copy(update={"cover": basis.cover()})
    own = reinforced(sheet.project.model_copy(update={"sections": {name: section}}), name, kind, midspan)
    bars = tuple(replace(bar, steel=basis.steel) for bar in own.bars)
    return replace(own, concrete=basis.concrete, bars=bars, hoops=own.hoops and replace(own.hoops, steel=basis.steel))


def span_of(x: Array, values: Values, gamma: float = 1.0, **more: object) -> Span:
    """From the moments and then the shears at `x`."""
    envelopes = {case: np.split(values.envelope(case, gamma), 2, axis=1) for case in CASES}
    M, V = np.split(values.gravity, 2)
    moments, shears = ({case: pair[k] for case, pair in envelopes.items()} for k in (0, 1))
    return Span(x, moments, shears, V - (M[-1] - M[0]) / x[-1], **more)  # type: ignore[arg-type]


def envelope(span: Span, beam: Beam, basis: Basis) -> Envelope:
    moments = np.vstack([span.moments["SLU"], span.moments["SLV"]])
    shears = np.vstack([span.shears["SLU"], beams.seismic_shear(span, beam.sections, basis)])
    strengths = np.array([[float(face.strength()) for face in beams.faces(each, basis)] for each in beam.sections])
    hogging, sagging = strengths[np.asarray(span.zones).argmax(axis=0)].T
    lines = {
        "x": span.x, "M_min": moments.min(axis=0), "M_max": moments.max(axis=0), "V_min": shears.min(axis=0),
        "V_max": shears.max(axis=0), "MRd_min": -hogging, "MRd_max": sagging,
    }  # fmt: skip
    return Envelope(**{key: tuple(line.round(2).tolist()) for key, line in lines.items()})


def reinforce(
    sheet: Sheet, part: Part, section: str, spans: Sequence[Span], labels: Sequence[tuple[str, Place, Place]],
    storey: str | None = None,
) -> tuple[list[Beam], Basis]:  # fmt: skip
    """Choose or check the bars of a continuous beam, and put its spans on the sheet with their names and ends."""
    spec, buried = sheet.project.sections[section], part == "foundation_beam"
    basis = sheet.basis(spec.material, spec.steel, buried)
    (b, h), ends = spec.sides, given(sheet, section, "beam", basis)
    needs, gross = None, member_properties(sheet.project, section, "beam").area
    if spec.bars:
        zones = (ends, given(sheet, section, "beam", basis, True), ends)
        done = [beams.checked(span, zones, basis, buried) for span in spans]
    else:

        def redone(size: Size) -> list[Trial]:
            return [t for each in beams.design(spans, size[0], size[1], ends.cover, basis, buried) for t in each.trials]

        done = beams.design(spans, b, h, ends.cover, basis, buried)
        needs = remedy([trial for each in done for trial in each.trials], grown((b, h)), redone)
    for span, beam, (name, *axis) in zip(spans, done, labels, strict=True):
        sheet.add(
            name, part, beam.trials, beam.bars, gross * span.length, (2 * h + b * (not buried)) * span.length,
            storey=storey, axis=tuple(axis), size=(b, h), given=bool(spec.bars), envelope=envelope(span, beam, basis),
            cages=tuple(map(cage, beam.sections)), needs=needs if any(t.ratio > 1 for t in beam.trials) else None,
        )  # fmt: skip
    return done, basis


class Beams:
    """Designs every beam. `arms` has the ends that meet each column's head, by the node there."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.project, self.frames = sheet, sheet.project, sheet.structure.frames
        self.arms: dict[int, list[Arm]] = defaultdict(list)
        self.over = {each.nodes[0]: each for each in sheet.structure.framed if each.kind == "column"}
        self.twisted: list[str] = []
        for girder, pieces in self.frames.spans.items():
            self._girder(girder, [piece for _, piece in pieces])
        loose = [
            f"{girder.name}/{girder.storey_name}"
            for level in self.frames.walls.levels
            for girder, stops in level.frame.stops.items()
            if len(bodies := {level.plan.joints[knot].body for _, knot in stops}) > 1 or None in bodies
        ]
        if loose:
            sheet.notes.append(Note.of("not_checked", "design.off_the_floor", names=listed(loose)))
        if self.twisted:
            sheet.notes.append(Note.of("not_checked", "design.torsion", beams=listed(self.twisted)))

    def _column(self, knot: Knot, girder: Girder) -> tuple[int, float, float] | None:
        """The column's axis that the beam is nearest to, the cosine between them, and the column's side along it."""
        if knot.column is None:
            return None
        column = self.project.columns[knot.column]
        angle = math.atan2(*girder.direction[::-1]) - math.radians(column.rotation)
        axis = int(abs(math.sin(angle)) > abs(math.cos(angle)))
        return axis, (math.cos(angle), math.sin(angle))[axis], self.project.sections[column.section].sides[axis]

    def _face(self, knot: Knot, girder: Girder) -> float:
        """From a support's axis to its face."""
        across = [top.thickness / 2 for top in knot.cores if abs(girder.sine(top)) > 0.5]
        return max([*across, column[2] / 2 if (column := self._column(knot, girder)) else 0.0])

    def _bond(self, knot: Knot, girder: Girder) -> tuple[float, float] | None:
        column, above = self._column(knot, girder), self.over.get(self.frames.nodes[knot])
        if column is None or knot.column is None:
            return None
        N = self.sheet.actions.of_members([above.member], np.eye(6)[:1, None]).envelope("SLV")[0, 0] if above else 0.0
        section = self.project.sections[self.project.columns[knot.column].section]
        return column[2], N / (math.prod(section.sides) * self.sheet.basis(section.material).fcd * MPA)

    def _values(self, girder: Girder, pieces: Sequence[Framed], s: Array) -> Values:
        """The moments and then the shears at the places `s` along the beam."""
        starts = np.array([girder.locate(piece.ends[0][:2])[0] for piece in pieces])
        which, weights = np.maximum(np.searchsorted(starts, s, "right") - 1, 0), np.zeros((2, s.size, len(pieces), 6))
        local = [np.clip(s - start, 0.0, piece.length) for start, piece in zip(starts, pieces, strict=True)]
        for place, piece in enumerate(pieces):
            at, share = which == place, local[place] / piece.length
            weights[0, at, place, 1], weights[0, at, place, 2] = share[at] - 1, share[at]
            weights[1, at, place, 1:3] = 1 / piece.length

        def along(place: int, case: str) -> Array:
            if case not in pieces[place].loads:
                return np.zeros(2 * s.size)
            return np.ravel(np.array(pieces[place].simply_supported(local[place], {case: 1.0})) * (which == place))

        return self.sheet.actions.of_members([p.member for p in pieces], weights.reshape(2 * s.size, -1, 6), along)

    def _supports(self, girder: Girder, pieces: Sequence[Framed]) -> Iterator[int]:
        """The joints that end a span: the beam's ends, columns, walls, and other beams that hold it up."""
        for index, (s, knot) in enumerate(self.frames.layouts[girder.storey].stops[girder]):
            if index in (0, len(pieces)) or knot.column is not None or knot.cores:
                yield index
                continue
            *_, before, after = self._values(girder, pieces, np.array([s - 1e-3, s + 1e-3])).gravity
            if after - before > 0.5 * max(abs(before), abs(after), 1.0) and before < 0 < after:
                yield index

    def _span(
        self, girder: Girder, pieces: Sequence[Framed], stops: Sequence[tuple[float, Knot]]
    ) -> tuple[Span, Array]:
        (a, first), (b, last) = stops[0], stops[-1]
        most = 0.4 * (b - a)
        start, end = a + min(self._face(first, girder), most), b - min(self._face(last, girder), most)
        beside = [s + side for s, _ in stops[1:-1] for side in (-1e-4, 1e-4) if start < s < end]
        s = np.sort([*np.linspace(start, end, STATIONS), *beside])
        values, knots = self._values(girder, pieces, s), (first, last)
        held = [knot.column is not None or bool(knot.cores) for knot in knots]
        lifts = values.gravity[[s.size, -1]] * (1, -1)
        free = [
            not h and (len(knot.girders) == 1 or lift < 0) for h, knot, lift in zip(held, knots, lifts, strict=True)
        ]
        free = free if sum(free) == 1 else [False, False]
        tilt, statics = 0.0, self.sheet.actions.statics
        if any(free):
            root, (x, y) = 6 * self.frames.nodes[knots[free[0]]], girder.direction
            slope = (y * statics.motions[root + RX] - x * statics.motions[root + RY]) @ statics.factors[
                "quasi_permanent"
            ][0]
            tilt = max(slope * (1 if free[0] else -1), 0.0) * (1 + CREEP) * self.project.analysis.cracked
        columns = tuple(self._bond(knot, girder) for knot in knots)
        planted = any(
            knot.column is None and not knot.cores and self.frames.nodes[knot] in self.over for _, knot in stops
        )
        ends = {"hinges": tuple(held), "free": tuple(free), "columns": columns}
        return span_of(s - start, values, 1.0, tilt=tilt, planted=planted, **ends), s

    def _girder(self, girder: Girder, pieces: Sequence[Framed]) -> None:
        stops, z = self.frames.layouts[girder.storey].stops[girder], girder.z + girder.height
        bounds = list(pairwise(self._supports(girder, pieces)))
        found = [self._span(girder, pieces[i:j], stops[i : j + 1]) for i, j in bounds]
        labels = [
            (f"{girder.name}/{girder.storey_name}/{n}", (*girder.at(float(s[0])), z), (*girder.at(float(s[-1])), z))
            for n, (_, s) in enumerate(found, 1)
        ]
        section = self.project.beams[girder.wall].section
        done, basis = reinforce(self.sheet, "beam", section, [span for span, _ in found], labels, girder.storey_name)
        for beam, ends, (name, *_) in zip(done, bounds, labels, strict=True):
            for index, own, sign in zip(ends, beam.sections[::2], (1, -1), strict=True):
                if column := self._column(stops[index][1], girder):
                    arm = Arm(column[0], sign * (1 if column[1] > 0 else -1), *beams.faces(own, basis))
                    self.arms[self.frames.nodes[stops[index][1]]].append(arm)
            if self._cracks_in_torsion(pieces[ends[0] : ends[1]], beam.sections[0], basis):
                self.twisted.append(name)

    def _cracks_in_torsion(self, pieces: Sequence[Framed], section: Reinforced, basis: Basis) -> bool:
        """By the thin-walled section of NTC 4.1.2.3.6, at the design tensile strength."""
        b, h = section.outline.b, section.outline.h
        t = b * h / (2 * (b + h))
        torques = (self.sheet.actions.of_members([piece.member], np.eye(6)[5:, None]) for piece in pieces)
        return max(float(each.size("SLU")[0]) for each in torques) > 2 * (b - t) * (h - t) * t * basis.fctd * MPA


def longest(lines: dict[Girder, list[tuple[float, Knot]]]) -> tuple[float, float]:
    """The longest span between columns or walls, and the longest cantilever, of one storey's beams."""
    span = overhang = 0.0
    for stops in lines.values():
        held = [s for s, knot in stops if knot.column is not None or knot.cores]
        span = max([span, *(b - a for a, b in pairwise(held))])
        for (s, knot), root in ((stops[0], min), (stops[-1], max)):
            if held and len(knot.girders) == 1:
                overhang = max(overhang, abs(root(held) - s))
    return span, overhang
