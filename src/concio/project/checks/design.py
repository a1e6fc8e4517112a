"""Whether the project is a new building, and so needs the checks of one."""

from collections.abc import Iterator

from concio.project.draft import Draft
from concio.project.tree import Fault

OWN = ("concrete_walls", "raft", "foundation_beams", "stairs", "slabs")
_READ = (*OWN, "design", "materials", "sections", "storeys", "columns", "beams", "floors")


def faults(draft: Draft) -> Iterator[Fault]:
    if draft.data.get("design") is None:
        for key in (key for key in OWN if draft.data.get(key)):
            yield Fault((key,), f"'{key}' belongs to a new building", "Add 'design', with its ductility and steel.")
    elif all(map(draft.is_valid, _READ)) and not any(fault.path[0] in _READ for fault in draft.faults):
        from concio.project.checks import new_building

        yield from new_building.faults(draft.project)
        if "site" not in draft.data:
            yield Fault(("design",), "a new building needs its site", "Add 'site'.")
