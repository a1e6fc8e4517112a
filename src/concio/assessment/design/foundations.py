"""The raft or the foundation beams, which stay elastic under the raised earthquake of NTC 7.2.5."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import KDTree

from concio.assessment.design import soil
from concio.assessment.design.actions import CASES
from concio.assessment.design.beams import reinforce, span_of
from concio.assessment.design.sheet import Sheet, remedy, thicker
from concio.building.bedding import Grillage, Mat, Sleeper, base_width
from concio.concrete.design.basis import ANCHORAGE, Trial
from concio.concrete.design.plates import Plate
from concio.concrete.design.walls import Grid
from concio.fem import shell
from concio.fem.model import RX, RY, UZ
from concio.fem.strength import Array
from concio.project.layout.frames import REACH
from concio.project.schema.design import FoundationBeam, Ground
from concio.project.schema.placing import footprint
from concio.results.base import Note
from concio.results.design import BarGroup, BarRole, RaftCell

_LAYERS: tuple[tuple[BarRole, BarRole], ...] = (
    ("bottom_u", "added_bottom_u"), ("bottom_v", "added_bottom_v"), ("top_u", "added_top_u"), ("top_v", "added_top_v"),
)  # fmt: skip
_FACE = 0.125
"""A cell's moment is carried by its shear to this far from its sides, where a wall or a column has its face, m."""
Linked = tuple[Grid | None, Array]
Layers = list[tuple[tuple[Grid, ...], Array, list[Trial]]]


def _picking(slots: Array, size: int) -> sparse.csr_array:
    return sparse.csr_array((np.ones(slots.size), (np.arange(slots.size), slots.ravel())), shape=(slots.size, size))


class RaftDesign:
    def __init__(self, sheet: Sheet, mat: Mat, ground: Ground) -> None:
        self.sheet, self.mat, self.raft, self.gamma = sheet, mat, mat.raft, soil.overstrength(sheet)
        system, self.basis = sheet.structure.system, sheet.basis(mat.raft.material, buried=True)
        self.size, nodes = system.mass.size, np.array(list(mat.springs))
        self.index = {node: place for place, node in enumerate(nodes.tolist())}
        places = np.array([mat.axis.locate(point) for point in system.xyz[nodes, :2].tolist()])
        self.corners = np.vectorize(self.index.__getitem__)(mat.nodes)
        self.centres, self.sides = places[self.corners].mean(axis=1), np.ptp(places[self.corners], axis=1)
        self.areas, self.places = self.sides.prod(axis=1) * mat.shares, places
        aspect = np.sqrt(np.ptp(places[:, 0]) / np.ptp(places[:, 1]))
        sides = (math.sqrt(mat.polygon.area) * aspect, math.sqrt(mat.polygon.area) / aspect)
        rise, areas = _picking(6 * nodes + UZ, self.size), np.array(list(mat.springs.values()))
        self.contact = soil.Contact(sheet, ground, rise, areas, places, sides, (self.raft.thickness,) * 2)
        self.columns = [each for each in sheet.structure.framed if each.kind == "column" and each.storey == 0]
        self.feet = []
        for each in self.columns:
            column = sheet.project.columns[each.item]
            corners = footprint(column.at, *sheet.project.sections[column.section].sides, column.rotation)
            self.feet.append(shapely.Polygon([mat.axis.locate(corner) for corner in corners]))
        self.moments = self._moments()

    def _gauge(self, weights: Array) -> sparse.csr_array:
        """One row for each cell, from `weights` (cells x 8) on its resultants."""
        rows = np.einsum("er,erk->ek", weights / self.mat.shares[:, None], self.mat.shells.resultants)
        cells = np.repeat(np.arange(len(rows)), 24)
        return sparse.csr_array(
            (rows.ravel(), (cells, shell.slots(self.mat.nodes).ravel())), shape=(len(rows), self.size)
        )

    def _moments(self) -> list[dict[str, Array]]:
        """For each of `_LAYERS` and each case: m ± |mxy| (Wood, 1968), at the worse side of each cell."""
        envelopes = []
        for axis in (0, 1):
            gauges = []
            for twist, side in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
                weights = np.zeros((len(self.areas), 8))
                weights[:, 3 + axis], weights[:, 5] = -1.0, twist
                weights[:, 6 + axis] = side * np.maximum(self.sides[:, axis] / 2 - _FACE, 0.0)
                gauges.append(self._gauge(weights))
            values = self.sheet.actions.of_motions(sparse.vstack(gauges, format="csr"))
            envelopes.append({case: values.envelope(case, self.gamma).reshape(2, 4, -1) for case in CASES})
        return [
            {case: np.maximum(sign * each[row], 0.0).max(axis=0) for case, each in envelope.items()}
            for row, sign in ((1, 1), (0, -1))
            for envelope in envelopes
        ]

    def _shears(self, d: float) -> dict[str, Array]:
        """2 x cells, along u and v: the mean over a width of 4 d; 0 within d of a wall and 2 d of a column."""
        near, found = [foot.buffer(2 * d) for foot in self.feet], np.zeros((2, 2, len(self.areas)))
        for wall in self.sheet.project.concrete_walls:
            axis = shapely.LineString([self.mat.axis.locate(end) for end in (wall.start, wall.end)])
            near.append(axis.buffer(wall.thickness / 2 + d))
        beside = shapely.intersects(shapely.union_all(near), shapely.points(self.centres))
        free = np.flatnonzero(~beside & (self.mat.shares > 0.5))
        for along in (0, 1) if free.size else ():
            tree = KDTree(self.centres[free] * np.roll((1e3, 1 / (2 * d)), along))
            pairs = tree.sparse_distance_matrix(tree, 1.0, np.inf, output_type="ndarray")
            widths = sparse.csr_array((self.sides[free[pairs["j"]], 1 - along], (pairs["i"], pairs["j"])))
            gauge = self._gauge(np.tile(np.eye(8)[6 + along], (len(self.areas), 1)))[free]
            values = self.sheet.actions.of_motions(sparse.diags_array(1 / widths.sum(axis=1)) @ widths @ gauge)
            found[:, along, free] = [values.size(case, self.gamma) for case in ("SLU", "SLV")]
        return {"SLU": found[0], "SLV": found[1]}

    def _sheared(self, plate: Plate, layers: Layers) -> tuple[Linked, list[Trial]]:
        """Links go where the concrete is not enough, and on to the walls from there; but not among given bars."""
        bare = min((grids[0] for grids, *_ in layers), key=lambda grid: grid.per_metre)
        d = plate.strip((bare,)).d
        shears = {case: np.hypot(*each) for case, each in self._shears(d).items()}
        case = max(shears, key=lambda each: shears[each].max())
        worst, plain = np.maximum(*shears.values()), plate.shear(bare, float(shears[case].max()), case)
        if plain.ratio <= 1 or (self.raft.top and self.raft.bottom):
            return (None, worst < 0), [plain]
        links, trials = plate.links(bare, plain.demand, case)
        over = worst > plain.capacity
        beside = KDTree(self.centres[over]).query(self.centres)[0] <= d + self.sides.max()
        rest = {each: float(values[~over].max(initial=0.0)) for each, values in shears.items()}
        return (links, over | (beside & (worst == 0))), [*trials, *(plate.shear(bare, V, c) for c, V in rest.items())]

    def _punching(self, plate: Plate, layers: Layers) -> Iterator[Trial]:
        own = self.basis.concrete.w * self.raft.thickness + self.raft.G2 + self.raft.Q
        for column, foot in zip(self.columns, self.feet, strict=True):
            cell = int(np.hypot(*(self.centres - foot.centroid.coords[0]).T).argmin())
            grids = [each if added[cell] else each[:1] for each, added, _ in layers[:2]]
            pressure = max(float(self.contact.pressure.gravity[self.corners[cell]].min()) - own, 0.0)
            values = self.sheet.actions.of_members([column.member], np.eye(6)[[0, 1, 3], None])
            for case in ("SLU", "SLV"):
                low, high = values.bounds(case, self.gamma)
                for N, M in zip(high[:, 0], np.hypot(*np.maximum(-low, high)[:, 1:].T), strict=True):
                    if N > 0:
                        found = plate.punching(grids, foot, self.mat.polygon, (N, M), pressure, case)
                        yield from (trial._replace(case=f"{case}, {column.name}") for trial in found)

    def _made(self, thickness: float) -> tuple[Layers, Linked, list[Trial]]:
        raft, basis = self.raft, self.basis
        plate = Plate(thickness, basis.cover(plate=True) + 0.01 if raft.cover is None else raft.cover, basis)
        faces = (raft.bottom, raft.bottom, raft.top, raft.top)
        given = [Grid(each.diameter, each.spacing) if each else None for each in faces]
        layers = [plate.layer(moments, bars) for moments, bars in zip(self.moments, given, strict=True)]
        linked, trials = self._sheared(plate, layers)
        trials += [basis.covered(plate.cover, True), *self._punching(plate, layers)]
        return layers, linked, trials + [trial for *_, found in layers for trial in found]

    def _spread(self, role: BarRole, grid: Grid, cells: Array, axis: int) -> BarGroup:
        """Bars along one axis over some cells, as a group of their mean length."""
        chosen = {key for key, there in zip(self.mat.cells, cells, strict=True) if there}
        starts = [(i, j) in chosen and (i - 1 + axis, j - axis) not in chosen for i, j in self.mat.cells]
        width = float(self.sides[starts, 1 - axis].sum())
        length = float(self.areas @ cells) / width + 2 * ANCHORAGE * grid.diameter
        count = math.ceil(width / grid.spacing - 1e-6)
        return BarGroup(role=role, count=count, diameter=grid.diameter, length=length, spacing=grid.spacing)

    def _bars(self, layers: Layers, linked: Linked) -> Iterator[BarGroup]:
        for number, ((grids, added, _), roles) in enumerate(zip(layers, _LAYERS, strict=True)):
            for grid, role, cells in zip(grids, roles, (self.areas > 0, added), strict=False):
                yield self._spread(role, grid, cells, number % 2)
        if links := linked[0]:
            count, length = math.ceil(self.areas @ linked[1] / links.spacing**2), self.raft.thickness + 0.15
            yield BarGroup(role="links", count=count, diameter=links.diameter, length=length, spacing=links.spacing)

    def record(self) -> tuple[RaftCell, ...]:
        t, polygon, given = self.raft.thickness, self.mat.polygon, bool(self.raft.top and self.raft.bottom)
        layers, linked, trials = self._made(t)
        needs = remedy(trials, thicker(t), lambda size: self._made(size[0])[2])
        trials += self.contact.trials()
        self.sheet.add(
            "raft", "raft", trials, self._bars(layers, linked), polygon.area * t, polygon.length * t,
            size=(t,), given=given, needs=needs,
        )  # fmt: skip
        pressure = np.max([self.contact.pressure.envelope(case, self.gamma)[1] for case in ("SLU", "SLV")], axis=0)
        moments = np.array([np.maximum(each["SLU"], each["SLV"]) for each in self.moments]).T.round(1).tolist()
        xy, cells = self.sheet.structure.system.xyz[:, :2].round(3), []
        for cell, (nodes, corners) in enumerate(zip(self.mat.nodes, self.corners, strict=True)):
            found = RaftCell(
                corners=xy[nodes].tolist(),
                pressure=round(pressure[corners].max(), 1),
                settlement=round(self.contact.settlement[corners].max(), 5),
                moments=moments[cell],
                added=tuple(bool(added[cell]) for _, added, _ in layers),
                linked=bool(linked[1][cell]),
            )
            cells.append(found)
        return tuple(cells)


def _sleeper(sheet: Sheet, beam: FoundationBeam, sleeper: Sleeper, ground: Ground, held: bool) -> None:
    """Its spans end at the columns. Forces are taken at their axes. A crossed beam is `held` upright."""
    line, s, size = sleeper.line, np.array(sleeper.places), sheet.structure.system.mass.size
    feet = (line.locate(column.at) for column in sheet.project.columns if 0 in sheet.project.storeys_of(column))
    cuts = {int(np.abs(s - at).argmin()) for at, aside in feet if abs(aside) <= REACH and s[0] + 1 < at < s[-1] - 1}
    spans, labels = [], []
    for number, (i, j) in enumerate(pairwise(sorted({0, s.size - 1, *cuts})), 1):
        x = np.union1d(s[i : j + 1], np.linspace(s[i], s[j], 5))
        which = np.clip(np.searchsorted(s, x, "right") - 1, i, j - 1)
        lengths, rows, weights = np.diff(s)[which], np.arange(x.size), np.zeros((2, x.size, j - i, 6))
        share = (x - s[which]) / lengths
        weights[0, rows, which - i, 1], weights[0, rows, which - i, 2] = share - 1, share
        weights[1, rows, which - i, 1] = weights[1, rows, which - i, 2] = 1 / lengths
        values = sheet.actions.of_members(sleeper.members[i:j], weights.reshape(2 * x.size, -1, 6))
        spans.append(span_of(x - x[0], values, soil.overstrength(sheet), hinges=(False, False)))
        labels.append((f"{beam.name}/{number}", (*line.at(float(s[i])), 0.0), (*line.at(float(s[j])), 0.0)))
    reinforce(sheet, "foundation_beam", beam.section, spans, labels)

    section = sheet.project.sections[beam.section]
    b, h, nodes, (c, d) = base_width(section), section.sides[1], 6 * np.array(sleeper.nodes), line.direction
    up, roll = _picking(nodes + UZ, size), c * _picking(nodes + RX, size) + d * _picking(nodes + RY, size)
    offsets, reach = np.array([-1, 1]) * b / math.sqrt(12), np.gradient(s)
    reach[[0, -1]] /= 2
    rise = sparse.vstack([up + offset * roll for offset in offsets], format="csr")
    places = np.column_stack([np.tile(s, 2), np.repeat(offsets, s.size)])
    levers = (h, 0.0 if held else h)
    contact = soil.Contact(sheet, ground, rise, np.tile(reach, 2) * b / 2, places, (float(np.ptp(s)), b), levers)
    sheet.add(beam.name, "foundation_beam", contact.trials(), size=(b, h))


def design_foundations(sheet: Sheet) -> tuple[RaftCell, ...]:
    base, ground = sheet.structure.frames.base, sheet.options.ground
    if ground is None:
        sheet.notes.append(Note.of("not_checked", "design.no_foundations"))
        return ()
    sheet.notes.append(Note.of("assumption", "design.winkler", k=base.winkler, gamma=soil.overstrength(sheet)))
    if isinstance(base, Grillage):
        for beam, sleeper in zip(sheet.project.foundation_beams, base.sleepers, strict=True):
            across = (other for other in base.sleepers if abs(other.line.sine(sleeper.line)) > 0.5)
            _sleeper(sheet, beam, sleeper, ground, any(set(other.nodes) & set(sleeper.nodes) for other in across))
        sheet.notes.append(Note.of("not_checked", "design.sleepers_left"))
    if isinstance(base, Mat) and sheet.project.concrete_walls:
        sheet.notes.append(Note.of("not_checked", "design.wall_punching"))
    return RaftDesign(sheet, base, ground).record() if isinstance(base, Mat) else ()
