"""How far ζE depends on what is not known."""

from collections.abc import Iterator, Sequence

import numpy as np

from concio.assessment.findings import Progress
from concio.project.suggest import suggestion
from concio.results.base import LIMIT_STATES, Note
from concio.results.study import Input, Sample, Uncertainty
from concio.studies import statistics
from concio.studies.document import ProjectFile, unheard
from concio.studies.varying import Draw, inputs_of, run_sample
from concio.studies.workers import Lost, Workers
from concio.version import VERSION

WELL_EXPLAINED = 0.7


def _notes(inputs: Sequence[Input], samples: Sequence[Sample], added: float, explained: float | None) -> Iterator[Note]:
    if failures := [each.failure for each in samples if each.failure]:
        yield Note.of("warning", "studies.samples_unfinished", count=len(failures), first=failures[0])
    if assumed := dict.fromkeys(each.vary for each in inputs if each.placeholder):
        yield Note.of("warning", "studies.placeholder_dispersions", inputs=", ".join(assumed))
    if partial := [limit for limit in LIMIT_STATES if any(limit in each.partial for each in samples)]:
        yield Note.of("warning", "studies.partial_limits", limits=", ".join(partial))
    if any(each.above for each in samples):
        yield Note.of("warning", "studies.censored")
    if explained is None:
        yield Note.of("not_checked", "studies.no_ranking")
    elif explained < WELL_EXPLAINED:
        yield Note.of("warning", "studies.poorly_explained", share=100 * explained)
    yield Note.of("assumption", "studies.about_the_file")
    yield Note.of("assumption", "studies.independent")
    yield (
        Note.of("assumption", "studies.with_demand", beta=added)
        if added
        else Note.of("assumption", "studies.no_demand")
    )


def study(
    file: ProjectFile,
    workers: Workers,
    state: str | None = None,
    samples: int | None = None,
    seed: int | None = None,
    progress: Progress = unheard,
) -> Uncertainty:
    """Of the building as it stands, or after the retrofit `state`. `samples` and `seed` override the file's."""
    project, shaking, options = file.project, file.seismicity, file.project.study
    standing = "design" if project.design else "existing"
    retrofit = None if state in (None, standing) else state
    if retrofit is not None and retrofit not in project.retrofits:
        fix = suggestion(retrofit, [standing, *project.retrofits], "states")
        raise file.refusal(("retrofits",), f"no retrofit is named '{retrofit[:60]}'", fix)
    inputs, seed = inputs_of(file), options.seed if seed is None else seed
    # The file's own values go first, and here: what is wrong with the building is then said as `assess` says it.
    nominal = run_sample(Draw(file, retrofit, inputs, (1.0,) * len(inputs)))
    if not nominal.zeta and not nominal.failure:
        raise file.refusal(("analysis",), "none of the analyses gives a ζE", "Run 'concio assess' on the file.")
    drawn = statistics.factors(inputs, samples or options.samples, seed)
    draws = [Draw(file, retrofit, inputs, tuple(row)) for row in drawn.tolist()]
    answers = workers.map(run_sample, draws, lambda done: progress("samples", done, len(draws)))
    found = [
        Sample(factors=draw.factors, zeta={}, failure=each.reason) if isinstance(each, Lost) else each
        for draw, each in zip(draws, answers, strict=True)
    ]
    finished = [index for index, each in enumerate(found) if "SLV" in each.zeta]
    ranking, explained = [], None
    if fitted := statistics.shares(drawn[finished], np.array([found[index].zeta["SLV"] for index in finished])):
        shares, trends, explained = fitted
        pairs = zip(inputs, shares.tolist(), trends.tolist(), strict=True)
        inputs = [each.model_copy(update={"share": share, "trend": trend}) for each, share, trend in pairs]
        ranking = np.argsort(-shares, kind="stable").tolist()
    added = options.demand_dispersion
    return Uncertainty(
        version=VERSION,
        input_sha256=file.sha256,
        name=project.name,
        code=project.code,
        notes=tuple(_notes(inputs, found, added, explained)),
        state=retrofit or standing,
        seed=seed,
        inputs=tuple(inputs),
        ranking=tuple(ranking),
        explained=explained,
        spread={
            limit: spread
            for limit in LIMIT_STATES
            if (spread := statistics.spread(found, limit, shaking.demand(limit).PGA, nominal.zeta.get(limit), added))
        },
        samples=tuple(found),
        unfinished=sum(each.failure is not None for each in found),
    )
