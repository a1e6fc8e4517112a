"""Simulated design: the bars that a designer would have given for gravity loads alone (C8.5.2.2)."""

from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np

from concio.codes import simulated_design as rules
from concio.concrete.materials import named
from concio.project import Project
from concio.project.schema.concrete import SteelMaterial
from concio.project.schema.frames import Beam, Column
from concio.project.schema.materials import MasonryMaterial
from concio.project.schema.reinforcement import Bars, Midspan, Stirrups, diameters
from concio.project.schema.sections import CrossSection

if TYPE_CHECKING:
    from numpy.typing import NDArray

BAR_PITCH = 0.045
"""The room that a bar takes in its row, m."""
Key = tuple[str, int, int]
"""Column or beam, its number in the project, and its storey."""


def _wanting(section: CrossSection) -> bool:
    return section.simulated and not (section.bars and section.stirrups)


def _actions(project: Project) -> "dict[Key, NDArray[np.float64]]":
    """Under all the characteristic loads, with no jackets: N, V, hogging and sagging at the ends, then between."""
    from concio.building.structure import build
    from concio.fem.linear import static
    from concio.masonry.materials import resolve

    bare = {"concrete_jacket": None, "bars": None, "stirrups": None, "midspan": None}
    sections = {name: section.model_copy(update=bare) for name, section in project.sections.items()}
    masonry = {
        name: resolve(m, project.code) for name, m in project.materials.items() if isinstance(m, MasonryMaterial)
    }
    structure = build(project.model_copy(update={"sections": sections}), masonry)
    forces = static(structure.system, np.sum([case.load for case in structure.cases.values()], axis=0)).forces
    found: dict[Key, NDArray[np.float64]] = defaultdict(lambda: np.zeros(6))
    s = np.linspace(0, 1, 9)
    for member in structure.framed:
        N, Mi, Mj = forces[member.member, :3]
        free, V = member.simply_supported(s * member.length, dict.fromkeys(structure.cases, 1.0))
        M, V = free - Mi * (1 - s) + Mj * s, np.abs(V + (Mi + Mj) / member.length)
        # Designers took a span's own moment as at least half of the simply supported one.
        row = [N, V.max(), -M.min(), M[[0, -1]].max(), -M[2:-2].min(), max(M.max(), free.max() / 2)]
        key = member.kind, member.item, member.storey
        found[key] = np.maximum(found[key], row)
    return found


def _stirrups(spacing: float) -> Stirrups:
    return Stirrups.model_construct(diameter=rules.STIRRUP, spacing=round(spacing, 3))


def _column(project: Project, section: CrossSection, N: float) -> tuple[CrossSection, str]:
    from concio.concrete.members import gross
    from concio.project.schema.placing import Outline

    (b, h), round_one = section.sides, section.shape == "circle"
    area = rules.column_steel(N, gross(Outline.of(section))[0], named(project, section.material).mean)
    least = 6 if round_one else 4
    count, size = rules.choose(area, least, 2 * int((b + h) / 0.3), 2)
    bars = section.bars or Bars(around=f"{count}x{size}")
    thinnest = min(diameters(bars.around or bars.top or f"1x{size}"))
    stirrups = section.stirrups or _stirrups(rules.column_spacing(thinnest))
    return section.model_copy(update={"bars": bars, "stirrups": stirrups}), "" if section.bars else f"{count}x{size}"


def _beam(project: Project, section: CrossSection, V: float, moments: list[float]) -> tuple[CrossSection, str]:
    (b, h), steel = section.sides, project.materials[section.steel or ""]
    assert isinstance(steel, SteelMaterial)
    allowable = rules.ALLOWABLE.get(steel.grade or "", rules.ALLOWABLE_SHARE * named(project, section.steel).mean)
    d, room = h - section.cover - 0.015, int((b - 2 * section.cover) / BAR_PITCH)
    spacing = rules.beam_spacing(V, b, d, named(project, section.material).mean, allowable)
    update: dict[str, object] = {"stirrups": section.stirrups or _stirrups(spacing)}
    if section.bars:
        return section.model_copy(update=update), f"s {spacing * 100:.0f}"
    areas = [max(rules.beam_steel(M, d, allowable), rules.BEAM_RATIO * b * h) for M in moments]
    top, bottom, mid_top, mid_bottom = ("{}x{}".format(*rules.choose(area, 2, room)) for area in areas)
    if section.shape == "circle":
        update["bars"] = Bars(around="{}x{}".format(*rules.choose(3 * max(areas), 6, 2 * room)))
        return section.model_copy(update=update), top
    given = section.midspan or Midspan()
    update["bars"] = Bars(top=top, bottom=bottom)
    update["midspan"] = given.model_copy(update={"bars": given.bars or Bars(top=mid_top, bottom=mid_bottom)})
    return section.model_copy(update=update), f"{top}/{mid_bottom}"


def prepare(project: Project) -> Project:
    """The project with a designed section for each column and beam, in each storey, whose bars are simulated.

    Call it on the existing building, before any retrofit, so that the old bars do not follow the new loads.
    """
    items: tuple[Column | Beam, ...] = (*project.columns, *project.beams)
    if not any(_wanting(project.sections[item.section]) for item in items):
        return project
    from concio.project.changes.jackets import registered, with_sections

    actions, sections = _actions(project), dict(project.sections)
    numbers = {id(item): n for listed in (project.columns, project.beams) for n, item in enumerate(listed)}

    def name(item: Column | Beam, storey: int) -> str:
        section = sections[item.section]
        if not _wanting(section):
            return item.section
        N, V, *moments = actions["beam" if isinstance(item, Beam) else "column", numbers[id(item)], storey].tolist()
        designed, mark = _beam(project, section, V, moments) if isinstance(item, Beam) else _column(project, section, N)
        return registered(sections, f"{item.section} ({mark or 's'})", designed)

    columns, beams = with_sections(project, project.columns, name), with_sections(project, project.beams, name)
    return project.model_copy(update={"sections": sections, "columns": columns, "beams": beams})
