"""The states of a project: the building as it stands, and after each retrofit."""

from collections.abc import Iterator

from concio.assessment.findings import Progress
from concio.assessment.job import Job
from concio.assessment.site import Seismicity
from concio.project import Project


def jobs(project: Project, seismicity: Seismicity | None, progress: Progress) -> Iterator[Job]:
    if project.sections and not project.design:
        from concio.assessment.concrete.prepare import prepare

        project = prepare(project)
    existing = Job("design" if project.design else "existing", project, seismicity, progress)
    yield existing
    for name in project.retrofits:
        from concio.assessment.retrofitted import retrofitted

        yield from retrofitted(existing, name)
