"""The names in `optimise` and `study` are those of the building."""

from collections.abc import Iterator

from concio.project.draft import Draft
from concio.project.schema.base import Section
from concio.project.suggest import suggestion
from concio.project.tree import Fault, Path

LISTS = {
    "walls": "wall",
    "columns": "column",
    "beams": "beam",
    "floors": "floor",
    "storeys": "storey",
    "arches": "arch",
}
"""The sections whose items a change selects, by a key of the same name."""
Known = dict[str, tuple[str, str, list[str]]]
"""For each key that holds names: what one is called, what several are, and the names that there are."""


def _known(draft: Draft) -> Known:
    """Only for the sections that are valid. What is wrong with the others is said elsewhere."""
    project, known = draft.project, Known()
    for key in filter(draft.is_valid, LISTS):
        known[key] = LISTS[key], key, list(dict.fromkeys(item.name for item in getattr(project, key) if item.name))
    if "walls" in known and "columns" in known:
        known["untouched"] = "wall or column", "walls and columns", known["walls"][2] + known["columns"][2]
    if draft.is_valid("materials"):
        known["material"] = known["steel"] = "material", "materials", list(project.materials)
    return known


def _unknown(table: Section, path: Path, known: Known) -> Iterator[Fault]:
    from concio.project.schema.external import Facade

    if isinstance(table, Facade) and "storeys" in known:
        known = {"top": known["storeys"]}
    for key, (noun, plural, names) in known.items():
        value = getattr(table, key, None)
        for i, name in enumerate(value if isinstance(value, tuple) else [value]):
            if isinstance(name, str) and name not in names:
                yield Fault((*path, key, i), f"no {noun} is named '{name[:60]}'", suggestion(name, names, plural))


def faults(draft: Draft) -> Iterator[Fault]:
    tables = [(path, table) for path, table in draft.tables if path[:1] in (("optimise",), ("study",))]
    known = _known(draft) if tables else {}
    for path, table in tables:
        yield from _unknown(table, path, known)
