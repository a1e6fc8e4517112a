"""Cross-checks of arches: their materials, and whether their profiles can be built."""

from collections.abc import Iterator

from concio.project.draft import Draft
from concio.project.schema.base import text_of
from concio.project.schema.materials import MasonryMaterial
from concio.project.suggest import suggestion
from concio.project.tree import Fault, Path


def _material(draft: Draft, path: Path, name: str) -> Iterator[Fault]:
    listed = draft.data.get("materials") or {}
    known = [text_of(key) or "" for key in listed] if isinstance(listed, dict) else [name]
    material = draft.project.materials.get(name)
    if name not in known:
        yield Fault(path, f"no material is named '{name[:60]}'", suggestion(name, known, "materials"))
    elif material is not None and not isinstance(material, MasonryMaterial):
        yield Fault(path, f"'{name[:60]}' is not a masonry", "Name a material with 'kind: masonry'.")
    elif material is not None and material.w == 0:
        yield Fault(path, f"'{name[:60]}' has no weight, and weight is what holds an arch", "Give it w above 0.")


def faults(draft: Draft) -> Iterator[Fault]:
    if "arches" not in draft.data:
        return
    from concio.project.layout.arch_faults import geometry_faults
    from concio.project.schema.arches import Arch

    for path, arch in draft.each(Arch):
        yield from _material(draft, (*path, "material"), arch.material)
        for i, pier in enumerate(arch.piers):
            if pier.material:
                yield from _material(draft, (*path, "piers", i, "material"), pier.material)
        if next(arch.faults(), None) is None:
            yield from (Fault((*path, *fault.path), fault.cause, fault.fix) for fault in geometry_faults(arch))
