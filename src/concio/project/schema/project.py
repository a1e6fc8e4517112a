"""The whole project."""

from typing import TYPE_CHECKING, Annotated, Literal, Protocol, Self, TypeVar

from pydantic import Field, PrivateAttr

from concio.errors import Problem
from concio.project import units
from concio.project.changes import AnyChange
from concio.project.schema.analysis import Analysis, Run
from concio.project.schema.base import ITEMS, SOME, Name, Reader, Section, by_kind, number, text_of, word
from concio.project.schema.concrete import ConcreteMaterial, SteelMaterial
from concio.project.schema.dossier import Dossier, OptionalDossier
from concio.project.schema.frames import Beam, Column
from concio.project.schema.intervention import Intervention
from concio.project.schema.loads import Floor, LineLoad
from concio.project.schema.materials import MasonryMaterial
from concio.project.schema.sections import CrossSection
from concio.project.schema.site import ROMAN, Site
from concio.project.schema.studies import Optimise, Study
from concio.project.schema.walls import Hole, Storey, WallStorey
from concio.project.source import Source
from concio.project.tree import Path, Refusal, shown
from concio.results.base import Note
from concio.results.later import later

Code = Literal["NTC2018", "NTC2008"]
UseClass = Literal["I", "II", "III", "IV"]
T = TypeVar("T")
_NAMED = Reader(lambda value: {} if value is None or value == "" else value)
"""Tables by name, which may be left blank."""

if TYPE_CHECKING:
    from concio.project.schema.arches import Arch
    from concio.project.schema.design import ConcreteWall, Design, FoundationBeam, Raft, Slab
    from concio.project.schema.external import ExternalFrame, Part
    from concio.project.schema.foundations import Foundation
    from concio.project.schema.infills import Infill
    from concio.project.schema.mechanisms import Mechanism
    from concio.project.schema.slabs import Stair
    from concio.project.schema.standalone import Curve, Panel
    from concio.project.schema.walls import Wall

    Material = MasonryMaterial | ConcreteMaterial | SteelMaterial
else:
    Arch = later("concio.project.schema.arches:Arch")
    ConcreteWall = later("concio.project.schema.design:ConcreteWall")
    Design = later("concio.project.schema.design:Design")
    FoundationBeam = later("concio.project.schema.design:FoundationBeam")
    Raft = later("concio.project.schema.design:Raft")
    Slab = later("concio.project.schema.design:Slab")
    Foundation = later("concio.project.schema.foundations:Foundation")
    Infill = later("concio.project.schema.infills:Infill")
    Curve = later("concio.project.schema.standalone:Curve")
    Panel = later("concio.project.schema.standalone:Panel")
    Wall = later("concio.project.schema.walls:Wall")
    Mechanism = later("concio.project.schema.mechanisms:Mechanism")
    Stair = later("concio.project.schema.slabs:Stair")
    Material = by_kind(MasonryMaterial, ConcreteMaterial, SteelMaterial)


class HasStoreys(Protocol):
    @property
    def storeys(self) -> tuple[str, ...] | None: ...


def _format(value: object) -> int:
    if text_of(value) not in ("1", "1.0"):
        raise Refusal(f"this version reads format 1, not {shown(value)}", "Write 'format: 1', or update Concio.")
    return 1


def _nth(value: T | tuple[T, ...], position: int) -> T:
    return value[position] if isinstance(value, tuple) else value


class DesignSections(Section):
    """The sections of a project that describe a new concrete building."""

    design: Design | None = Field(None, description="Makes the project a new building, to be designed.")
    concrete_walls: Annotated[tuple[ConcreteWall, ...], ITEMS] = Field((), description="Concrete walls and cores.")
    raft: Raft | None = Field(None, description="The raft.")
    foundation_beams: Annotated[tuple[FoundationBeam, ...], ITEMS] = Field((), description="Beams on the ground.")
    stairs: Annotated[tuple[Stair, ...], ITEMS] = Field((), description="Stairs, as loads.")
    slabs: Annotated[tuple[Slab, ...], ITEMS] = Field((), description="How the floors are built, for their checks.")


class ExternalSections(Section):
    """A project's external frame. Only a retrofit adds one, so it is no key of the file."""

    _external: "tuple[ExternalFrame, dict[Part, str]] | None" = PrivateAttr(None)

    @property
    def external(self) -> "tuple[ExternalFrame, dict[Part, str]] | None":
        """The frame, and the names of its members' sections among the project's."""
        return self._external

    def with_external(self, frame: "ExternalFrame", sections: "dict[Part, str]") -> Self:
        changed = self.model_copy()
        changed._external = frame, sections
        return changed


class Project(DesignSections, ExternalSections):
    """A building, its site and the analyses to run. Make one with `load`, which checks it as a whole."""

    format: Annotated[int, Reader(_format)] = Field(1, description="Version of the file format.")
    name: Name = Field("project", description="Title of the project; the file's name when left out.")
    code: Annotated[Code, word(Code)] = Field("NTC2018", description="The building code.")
    site: Site | None = Field(None, description="The site.")
    life: Annotated[float, number(units.YEARS, 1, 500)] = Field(50.0, description="Nominal life VN, years (NTC 2.4.1).")
    use_class: Annotated[UseClass, word(UseClass, ROMAN)] = Field("II", description="Class of use (NTC 2.4.2).")
    materials: Annotated[dict[Name, Material], _NAMED] = Field(default_factory=dict, description="Materials, by name.")
    sections: Annotated[dict[Name, CrossSection], _NAMED] = Field(
        default_factory=dict, description="Sections of columns and beams, by name."
    )
    storeys: Annotated[tuple[Storey, ...], ITEMS] = Field((), description="Storeys, from the bottom.")
    walls: Annotated[tuple[Wall, ...], ITEMS] = Field((), description="Masonry walls.")
    columns: Annotated[tuple[Column, ...], ITEMS] = Field((), description="Concrete columns.")
    beams: Annotated[tuple[Beam, ...], ITEMS] = Field((), description="Concrete beams.")
    infills: Annotated[tuple[Infill, ...], ITEMS] = Field((), description="Walls that fill a frame.")
    foundations: Annotated[tuple[Foundation, ...], ITEMS] = Field((), description="Foundations.")
    floors: Annotated[tuple[Floor, ...], ITEMS] = Field((), description="Floors and roofs.")
    line_loads: Annotated[tuple[LineLoad, ...], ITEMS] = Field((), description="Vertical loads along lines.")
    panels: Annotated[tuple[Panel, ...], ITEMS] = Field((), description="Single piers, checked on their own.")
    curves: Annotated[tuple[Curve, ...], ITEMS] = Field((), description="Capacity curves from another program.")
    mechanisms: Annotated[tuple[Mechanism, ...], ITEMS] = Field((), description="Local mechanisms, written by hand.")
    arches: Annotated[tuple[Arch, ...], ITEMS] = Field((), description="Arches and vaults.")
    retrofits: Annotated[dict[Name, Annotated[tuple[AnyChange, ...], SOME]], _NAMED] = Field(
        default_factory=dict,
        description="Lists of changes, by name. Each gives a state that is assessed like the existing one.",
    )
    intervention: Intervention = Field(default_factory=Intervention, description="What the works must achieve.")
    analysis: Analysis = Field(default_factory=Analysis, description="Options of the analyses.")
    optimise: Annotated[Optimise, _NAMED] = Field(default_factory=Optimise, description="For `concio optimise`.")
    study: Annotated[Study, _NAMED] = Field(default_factory=Study, description="For `concio study`.")
    report: OptionalDossier = Field(default_factory=Dossier, description="The engineer's part of the report.")

    _source: Source = PrivateAttr(default_factory=Source)

    @property
    def file(self) -> str:
        """The file, as messages name it."""
        return self._source.file

    @property
    def sha256(self) -> str | None:
        """Digest of the file's bytes; None when the project came from no file."""
        return self._source.sha256

    @property
    def notes(self) -> tuple[Note, ...]:
        """What was assumed or doubted while reading."""
        return self._source.notes

    def problem(self, path: Path, cause: str, fix: str = "") -> Problem:
        """A problem with its file and line. Positions in `path` count from 0: `("walls", 0)` prints as `walls[1]`."""
        return self._source.problem(path, cause, fix)

    def runs(self, analysis: Run, by_default: bool = True) -> bool:
        """Whether the file asks for an analysis; `by_default` answers where it has no `run` list."""
        return by_default if self.analysis.run is None else analysis in self.analysis.run

    def storeys_of(self, item: HasStoreys) -> tuple[int, ...]:
        """Indices of the storeys that a wall, floor or load is on, from the bottom."""
        return tuple(i for i, storey in enumerate(self.storeys) if item.storeys is None or storey.name in item.storeys)

    def wall_storeys(self, wall: Wall) -> tuple[WallStorey, ...]:
        """The wall storey by storey, from the bottom."""
        found = []
        for index in self.storeys_of(wall):
            name = self.storeys[index].name
            position = index if wall.storeys is None else wall.storeys.index(name)
            holes = [
                Hole(at, opening.width, opening.sill, opening.height, opening.lintel)
                for opening in wall.openings
                if opening.storeys is None or name in opening.storeys
                for at in opening.at
            ]
            beams = [b.count * (b.capacity or 0) for b in wall.ring_beams if b.storeys is None or name in b.storeys]
            ties = [t.count * (t.capacity or 0) for t in wall.ties if t.storeys is None or name in t.storeys]
            found.append(
                WallStorey(
                    storey=index,
                    thickness=_nth(wall.thickness, position),
                    material=_nth(wall.material, position),
                    openings=tuple(sorted(holes, key=lambda hole: (hole.at, hole.sill))),
                    tension=sum(beams + ties, 0.0),
                    ring_beam=bool(beams),
                    gable=wall.gable_points if index == self.storeys_of(wall)[-1] else (),
                    thrusts=tuple(each for each in wall.thrusts if each.storeys is None or name in each.storeys),
                )
            )
        return tuple(found)
