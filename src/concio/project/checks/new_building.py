"""Cross-checks of a new building."""

from collections.abc import Iterator

import shapely

from concio.codes import concrete_materials
from concio.project.schema import Project
from concio.project.schema.concrete import ConcreteMaterial, SteelMaterial
from concio.project.schema.design import ConcreteWall
from concio.project.schema.placing import footprint
from concio.project.schema.slabs import Joists
from concio.project.suggest import suggestion
from concio.project.tree import Fault, Path

ON_AXIS = 0.303
"""A column or a wall this close to a foundation beam's axis stands on it, m."""
NARROWEST_PIER = 0.3
MOST_SHELLS = 20_000
_OLD = ("resistance", "simulated", "lap", "concrete_jacket", "steel_jacket", "wrap")


def faults(project: Project) -> Iterator[Fault]:
    for check in (_scope, _materials, _sections, _names, _walls, _foundations):
        yield from check(project)


def _scope(project: Project) -> Iterator[Fault]:
    for key in ("walls", "foundations", "retrofits", "curves"):
        if getattr(project, key):
            fix = "Remove it. A new building has 'concrete_walls', and a 'raft' or 'foundation_beams'."
            yield Fault((key,), f"'{key}' belongs to an existing building, and 'design' makes this one new", fix)
    if project.code != "NTC2018":
        yield Fault(("code",), "a new building is designed to NTC 2018", "Remove 'code'.")
    if project.analysis.run is not None:
        yield Fault(("analysis", "run"), "a new building always takes the analyses of its design", "Remove 'run'.")
    if not (project.columns or project.concrete_walls):
        yield Fault(("design",), "there is nothing to design", "Add 'columns' or 'concrete_walls'.")
    rigid = {index for floor in project.floors if floor.diaphragm == "rigid" for index in project.storeys_of(floor)}
    for index, storey in enumerate(project.storeys):
        if index not in rigid:
            cause = f"storey '{storey.name}' has no rigid floor, which the design relies on (NTC 7.2.6)"
            yield Fault(("storeys", index), cause, "Give it a floor with 'diaphragm: rigid'.")


def _used(project: Project) -> list[str]:
    members = (*project.columns, *project.beams, *project.foundation_beams)
    return [name for name in dict.fromkeys(each.section for each in members) if name in project.sections]  # type: ignore[attr-defined]


def _materials(project: Project) -> Iterator[Fault]:
    assert project.design
    concretes: list[tuple[Path, str]] = [(("raft", "material"), project.raft.material)] if project.raft else []
    concretes += [(("concrete_walls", i, "material"), wall.material) for i, wall in enumerate(project.concrete_walls)]
    concretes += [(("slabs", i, "material"), s.material) for i, s in enumerate(project.slabs) if isinstance(s, Joists)]
    steels: list[tuple[Path, str]] = [(("design", "steel"), project.design.steel)]
    for kind, family, uses in ((ConcreteMaterial, "concrete", concretes), (SteelMaterial, "steel", steels)):
        for path, name in uses:
            if name not in project.materials:
                yield Fault(path, f"no material is named '{name}'", suggestion(name, project.materials, "materials"))
            elif not isinstance(project.materials[name], kind):
                yield Fault(path, f"'{name}' is not {family}", f"Name a material of 'kind: {family}'.")
    names = [name for _, name in (*concretes, *steels)]
    for section in (project.sections[name] for name in _used(project)):
        names += [section.material, section.steel or "", (section.stirrups and section.stirrups.steel) or ""]
    for name in dict.fromkeys(names):
        material, path = project.materials.get(name), ("materials", name, "class")
        if isinstance(material, SteelMaterial) and material.grade != "B450C":
            yield Fault(path, "the bars of a new building must be of steel B450C (NTC 7.4.2.2)", "Write B450C.")
        elif isinstance(material, ConcreteMaterial) and concrete_materials.characteristic(material.grade or "C0") < 20:
            cause = "the concrete of a new building must have a class, of at least C20/25 (NTC 7.4.2.1)"
            yield Fault(path, cause, "Write a class such as C25/30.")


def _sections(project: Project) -> Iterator[Fault]:
    assert project.design
    for name in _used(project):
        section, path = project.sections[name], ("sections", name)
        shapes = {"rectangle"} if any(column.section == name for column in project.columns) else {"rectangle", "T", "L"}
        if section.shape not in shapes - {"L" for beam in project.foundation_beams if beam.section == name}:
            fix = "A column is a rectangle; a beam may also be a T or an L, and a foundation beam a T."
            yield Fault((*path, "shape"), f"the shape '{section.shape}' cannot be designed here", fix)
            continue
        for key in (key for key in _OLD if getattr(section, key)):
            yield Fault((*path, key), f"'{key}' belongs to an existing member", "Remove it.")
        (b, h), kind = section.sides, f"ductility class {project.design.ductility}"
        if project.design.ductility == "none":
            continue
        if any(column.section == name for column in project.columns) and min(b, h) < 0.25:
            cause = f"in {kind} no side of a column may be under 25 cm (NTC 7.4.6.1.2)"
            yield Fault((*path, "b" if b < h else "h"), cause, "Enlarge it.")
        if any(beam.section == name for beam in project.beams) and b < max(0.2, h / 4) - 1e-9:
            cause = f"in {kind} a beam must be at least 20 cm wide, and a quarter of its depth (NTC 7.4.6.1.1)"
            yield Fault((*path, "b"), cause, f"Make it at least {max(0.2, h / 4):.3g} m wide.")


def _names(project: Project) -> Iterator[Fault]:
    storeys = [storey.name for storey in project.storeys]
    for key in ("concrete_walls", "stairs"):
        for index, item in enumerate(getattr(project, key)):
            parts = [((), item), *((("openings", j), each) for j, each in enumerate(getattr(item, "openings", ())))]
            for place, name in ((p, name) for p, part in parts for name in part.storeys or () if name not in storeys):
                fix = suggestion(name, storeys, "storeys")
                yield Fault((key, index, *place, "storeys"), f"no storey is named '{name}'", fix)
    seen: dict[tuple[str, int], str] = {}
    for key in ("columns", "beams", "concrete_walls", "foundation_beams"):
        for index, item in enumerate(getattr(project, key)):
            places = [(item.name, s) for s in (project.storeys_of(item) if hasattr(item, "storeys") else (0,))]
            if other := next((seen[place] for place in places if place in seen), None):
                yield Fault((key, index, "name"), f"the name '{item.name}' is also in {other}", "Give each its own.")
            seen |= dict.fromkeys(places, key)
    for index, beam in enumerate(project.foundation_beams):
        if beam.section not in project.sections:
            fix = suggestion(beam.section, project.sections, "sections")
            yield Fault(("foundation_beams", index, "section"), f"no section is named '{beam.section}'", fix)
    floors, taken = [floor.name for floor in project.floors if floor.name], set()
    for index, slab in enumerate(project.slabs):
        for name in slab.floors:
            if name not in floors:
                yield Fault(
                    ("slabs", index, "floors"), f"no floor is named '{name}'", suggestion(name, floors, "floors")
                )
            elif name in taken:
                yield Fault(("slabs", index, "floors"), f"floor '{name}' already has a slab", "List it once.")
            taken.add(name)
    for index, stair in enumerate(project.stairs):
        if not shapely.Polygon(stair.outline).is_valid:
            yield Fault(("stairs", index, "outline"), "the outline crosses itself", "List the corners in order.")


def _openings(wall: ConcreteWall, name: str, height: float) -> str | None:
    holes = sorted(
        (at, at + each.width, each.sill + each.height)
        for each in wall.openings
        if each.storeys is None or name in each.storeys
        for at in each.at
    )
    starts, ends = [0.0, *(hole[1] for hole in holes)], [*(hole[0] for hole in holes), wall.length]
    if holes and any(b - a < NARROWEST_PIER - 1e-6 for a, b in zip(starts, ends, strict=True)):
        return f"in storey '{name}' an opening has less than {NARROWEST_PIER:g} m of wall beside it"
    if any(top > height - 0.2 + 1e-6 for *_, top in holes):
        return f"in storey '{name}' an opening has less than 0.2 m of wall over it"
    return None


def _walls(project: Project) -> Iterator[Fault]:
    assert project.design
    area = shapely.MultiPoint(project.raft.outline).convex_hull.area if project.raft else 0.0
    for index, wall in enumerate(project.concrete_walls):
        path, own = ("concrete_walls", index), project.storeys_of(wall)
        storeys = [project.storeys[each] for each in own]
        area += wall.length * sum(storey.height for storey in storeys)
        if own != tuple(range(len(own))):
            cause = f"wall '{wall.name}' does not run unbroken from the foundation (NTC 7.4.6.1.4)"
            yield Fault((*path, "storeys"), cause, "List every storey from the lowest up to its top.")
        if len(wall.thicknesses) not in (1, len(own)):
            cause = f"the list has {len(wall.thicknesses)} values, and the wall is on {len(own)} storeys"
            yield Fault((*path, "thickness"), cause, "Give one value, or one for each storey.")
        if wall.length < max(2 * max(wall.thicknesses), 0.65):
            yield Fault((*path, "to"), f"wall '{wall.name}' is too short to be a wall", "Give it as a column.")
        least = max([0.15, *(storey.height / 20 for storey in storeys)])
        if project.design.ductility != "none" and min(wall.thicknesses) < least - 1e-9:
            cause = "a ductile wall must be at least 15 cm thick, and 1/20 of the storey's height (NTC 7.4.6.1.4)"
            yield Fault((*path, "thickness"), cause, f"Make it at least {least:.3g} m thick.")
        if found := next(filter(None, (_openings(wall, storey.name, storey.height) for storey in storeys)), None):
            yield Fault((*path, "openings"), found, "Check its place and size, or give two separate walls.")
    if (count := area / project.design.mesh**2) > MOST_SHELLS:
        cause = f"the walls and the raft would take {count:.0f} shells, and the most is {MOST_SHELLS}"
        yield Fault(("design", "mesh"), cause, "Give a larger 'mesh', and check that coordinates are in m.")


def _foundations(project: Project) -> Iterator[Fault]:
    assert project.design
    raft, beams = project.raft, project.foundation_beams
    if not (raft or beams):
        if project.design.ground:
            yield Fault(("design", "ground"), "nothing stands on it", "Add 'raft' or 'foundation_beams'.")
        return
    if project.design.ground is None:
        yield Fault(("design", "ground"), "this key is missing", "Add the ground, with its 'soil' and 'depth'.")
    if raft and beams:
        yield Fault(("foundation_beams",), "the building already stands on a raft", "Keep one of the two.")
    if raft and (len(raft.outline) < 3 or not shapely.Polygon(raft.outline).is_valid):
        yield Fault(("raft", "outline"), "the outline is no simple polygon", "List three corners or more, in order.")
        return
    axes = shapely.MultiLineString([(beam.start, beam.end) for beam in beams])
    base = shapely.Polygon(raft.outline).buffer(1e-3) if raft else axes.buffer(ON_AXIS)
    feet: list[tuple[Path, str, shapely.Geometry]] = [
        (("concrete_walls", i), f"wall '{wall.name}'", shapely.LineString([wall.start, wall.end]))
        for i, wall in enumerate(project.concrete_walls)
    ]
    for index, column in enumerate(project.columns):
        if 0 in project.storeys_of(column) and column.section in project.sections:
            foot = shapely.Polygon(footprint(column.at, *project.sections[column.section].sides, column.rotation))
            feet.append((("columns", index), f"column '{column.name}'", foot if raft else foot.centroid))
    for path, name, shape in feet:
        if not base.covers(shape):
            cause = f"{name} is not wholly on the raft" if raft else f"{name} stands on no foundation beam"
            yield Fault(path, cause, "Extend the foundation, or check the coordinates.")
