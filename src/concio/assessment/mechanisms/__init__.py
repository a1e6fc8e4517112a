"""Local mechanisms."""

from concio.assessment.job import Job


def assess(job: Job) -> None:
    """Add this part's findings to the job."""
    project = job.project
    if (project.mechanisms or project.walls) and project.runs("mechanisms"):
        from concio.assessment.mechanisms.run import run

        run(job)


def prepare(job: Job) -> None:
    """Do ahead the long part of `assess`, which needs no capacity curve of the building and adds no finding."""
    if job.project.walls and job.project.runs("mechanisms"):
        from concio.assessment.mechanisms.run import generated

        for each in generated(job).evaluated.values():
            _ = each.curve, each.linear, each.nonlinear
