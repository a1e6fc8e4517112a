"""The static and linear seismic analyses, and the checks of masonry and foundations under them."""

from concio.assessment.job import Job
from concio.results.base import Note


def assess(job: Job) -> None:
    """Add this part's findings to the job."""
    if job.dynamics is None:
        return
    project = job.project
    if project.walls or project.foundations or project.runs("lateral_force", False) or project.runs("spectrum", False):
        from concio.assessment.linear.plan import Plan

        Plan(job, job.dynamics).run()
    else:
        job.found.notes.append(Note.of("not_checked", "foundations.none"))
