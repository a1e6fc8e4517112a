"""One state of a project while it is being assessed."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from concio.assessment.findings import Findings, Progress
from concio.assessment.site import Seismicity
from concio.project import Project
from concio.project.schema.materials import MasonryMaterial

if TYPE_CHECKING:
    from concio.assessment.dynamics import Dynamics
    from concio.assessment.mechanisms.run import Generated
    from concio.assessment.pushover import Pushed
    from concio.masonry.materials import Masonry


@dataclass
class Job:
    """Every analysis reads the state's project from here, and adds what it finds to `found`."""

    name: str
    project: Project
    seismicity: Seismicity | None
    progress: Progress
    found: Findings = field(default_factory=Findings)
    pushes: "dict[str, Pushed]" = field(default_factory=dict)
    """The history of each capacity curve of the building, once the pushover has run."""

    generated: "Generated | None" = None
    """The walls' mechanisms, once they have been searched for."""

    @cached_property
    def masonry(self) -> "dict[str, Masonry]":
        listed = {name: each for name, each in self.project.materials.items() if isinstance(each, MasonryMaterial)}
        if not listed:
            return {}
        from concio.masonry.materials import resolve

        return {name: resolve(each, self.project.code) for name, each in listed.items()}

    @cached_property
    def dynamics(self) -> "Dynamics | None":
        """The building's structure, with its masses and modes; None where the project has no walls or columns."""
        if not (self.project.walls or self.project.columns or self.project.concrete_walls):
            return None
        # The solver's libraries take most of a second to import, and a site or a panel needs none of them.
        from concio.assessment.dynamics import Dynamics
        from concio.building.structure import build

        return Dynamics(build(self._with_thrusts(), self.masonry))

    def _with_thrusts(self) -> Project:
        """The project with numbers for the thrusts that name an arch, so that the walls carry the vaults' weight."""
        names = {thrust.arch for wall in self.project.walls for thrust in wall.thrusts if thrust.arch}
        if not names:
            return self.project
        from concio.assessment.arches.thrust import thrust_of

        found = {name: dict(zip("HV", thrust_of(self, name), strict=True), arch=None) for name in names}
        walls = tuple(
            wall.model_copy(
                update={"thrusts": tuple(each.model_copy(update=found.get(each.arch or "")) for each in wall.thrusts)}
            )
            for wall in self.project.walls
        )
        return self.project.model_copy(update={"walls": walls})
