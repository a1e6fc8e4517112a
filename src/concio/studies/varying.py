"""One sample of a study: the building with a factor on each uncertain input."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from concio.assessment.job import Job
from concio.assessment.run import assess_state
from concio.assessment.states import jobs
from concio.concrete.materials import named
from concio.masonry.materials import Masonry, resolve
from concio.project import Project
from concio.project.schema.concrete import ConcreteMaterial, SteelMaterial
from concio.project.schema.loads import Diaphragm, Floor
from concio.project.schema.materials import MasonryMaterial
from concio.project.schema.studies import OF_FLOORS, Quantity, Uncertain
from concio.results.base import LIMIT_STATES
from concio.results.study import Input, Sample
from concio.studies.document import ProjectFile, unheard
from concio.studies.trial import why_unfinished

PLACEHOLDERS: dict[Quantity, float] = {
    "fm": 0.25, "tau0": 0.3, "fv0": 0.3, "stiffness": 0.25, "drift_shear": 0.3, "drift_flexure": 0.3,
    "fcm": 0.2, "fym": 0.1, "floor_stiffness": 0.5, "floor_load": 0.1,
}  # fmt: skip
"""Round dispersions, for want of the engineer's."""
_FIELDS: dict[str, tuple[str, ...]] = {
    "fm": ("fd", "fhd"),
    "tau0": ("tau0d",),
    "fv0": ("fv0d",),
    "stiffness": ("E", "G"),
    "drift_shear": ("drift_shear",),
    "drift_flexure": ("drift_flexure",),
}
"""The design values of a masonry that each quantity scales."""
Factors = Mapping[tuple[str, str | None], float]
"""By quantity and material."""


def _owners(project: Project, quantity: Quantity) -> Iterator[str | None]:
    """The materials that have the quantity; None for the floors."""
    if quantity in OF_FLOORS:
        if any(quantity == "floor_load" or isinstance(floor.diaphragm, Diaphragm) for floor in project.floors):
            yield None
        return
    for name, material in project.materials.items():
        if isinstance(material, MasonryMaterial):
            if quantity in _FIELDS and getattr(resolve(material, project.code), _FIELDS[quantity][0]):
                yield name
        elif quantity == ("fcm" if isinstance(material, ConcreteMaterial) else "fym") and not material.new:
            yield name


def inputs_of(file: ProjectFile) -> list[Input]:
    """One for each quantity of each material. Raises `InputError` for an entry that would vary nothing."""
    project, found = file.project, dict[tuple[str, str | None], Input]()
    listed = project.study.inputs
    for index, each in enumerate(listed or [Uncertain(vary=quantity) for quantity in PLACEHOLDERS]):
        owners, path = list(_owners(project, each.vary)), ("study", "inputs", index)
        owners = [owner for owner in owners if each.material in (None, owner)]
        if listed and not owners:
            who = f"'{each.material}' has no" if each.material else "nothing in the building has a"
            raise file.refusal((*path, "vary"), f"{who} {each.vary} to vary", "Correct it, or remove the entry.")
        placeholder = each.dispersion is None and each.between is None
        for owner in owners:
            if (each.vary, owner) in found:
                raise file.refusal(path, f"an earlier entry varies this {each.vary} too", "Keep one of the two.")
            found[each.vary, owner] = Input(
                vary=each.vary,
                material=owner,
                dispersion=PLACEHOLDERS[each.vary] if placeholder else each.dispersion,
                between=each.between,
                placeholder=placeholder,
            )
    if not found:
        raise file.refusal(("materials",), "there is nothing to vary", "Describe the building and its materials.")
    return list(found.values())


def _masonry(masonry: Masonry, base: str, factors: Factors) -> Masonry:
    """The design values are scaled, so that FC and the factors of strengthening stay as they are."""
    scaled = {
        key: value * factors.get((quantity, base), 1.0)
        for quantity, keys in _FIELDS.items()
        for key in keys
        if (value := getattr(masonry, key)) is not None
    }
    special = {name: _masonry(each, base, factors) for name, each in masonry.special.items()}
    return replace(masonry, special=special, **scaled)


def _floor(floor: Floor, factors: Factors) -> Floor:
    load, stiffness = factors.get(("floor_load", None), 1.0), factors.get(("floor_stiffness", None), 1.0)
    diaphragm = floor.diaphragm
    if isinstance(diaphragm, Diaphragm):
        moduli = {"G": diaphragm.G * stiffness, "E": diaphragm.E and diaphragm.E * stiffness}
        diaphragm = diaphragm.model_copy(update=moduli)
    return floor.model_copy(update={"G1": floor.G1 * load, "G2": floor.G2 * load, "diaphragm": diaphragm})


def _varied(job: Job, factors: Factors) -> Job:
    """Works and simulated bars have been sized on the file's own values, and stay as they are."""
    project, materials = job.project, dict(job.project.materials)
    for (quantity, name), factor in factors.items():
        if name is not None and isinstance(material := materials.get(name), ConcreteMaterial | SteelMaterial):
            materials[name] = material.model_copy(update={quantity: named(project, name).mean * factor, "tests": None})
    floors = tuple(_floor(floor, factors) for floor in project.floors)
    varied = Job(
        job.name, project.model_copy(update={"materials": materials, "floors": floors}), job.seismicity, unheard
    )
    varied.masonry = {name: _masonry(each, each.record.base or name, factors) for name, each in job.masonry.items()}
    return varied


@dataclass(frozen=True)
class Draw:
    file: ProjectFile
    retrofit: str | None
    inputs: Sequence[Input]
    factors: tuple[float, ...]


def run_sample(draw: Draw) -> Sample:
    project = draw.file.project
    retrofits = {draw.retrofit: project.retrofits[draw.retrofit]} if draw.retrofit else {}
    parts = list(jobs(project.model_copy(update={"retrofits": retrofits}), draw.file.seismicity, unheard))
    factors = {(each.vary, each.material): factor for each, factor in zip(draw.inputs, draw.factors, strict=True)}
    states = [assess_state(_varied(job, factors)) for job in parts[len(retrofits) :]]
    if failure := why_unfinished(states):
        return Sample(factors=draw.factors, zeta={}, failure=failure.text)
    least = {
        limit: min(checks, key=lambda check: check.zeta)
        for limit in LIMIT_STATES
        if (checks := [state.governing[limit] for state in states if limit in state.governing])
    }
    checked = [own for state in states for own in state.behaviours.values() if "SLV" in own]
    return Sample(
        factors=draw.factors,
        partial=tuple(limit for limit in least if any(limit not in own for own in checked)),
        zeta={limit: check.zeta for limit, check in least.items()},
        above=tuple(limit for limit, check in least.items() if check.bound == "above"),
        behaviour=least["SLV"].behaviour if "SLV" in least else None,
    )
