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
    else:  # All that the plan would find for a bare frame, which is spared its imports.
        job.found.notes.append(Note.of("not_checked", "foundations.none"))
