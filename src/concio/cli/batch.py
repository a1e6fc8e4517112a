"""`concio batch`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from concio.cli import terminal
from concio.cli.common import INCOMPLETE, LangOption, RefusalError, exit_statuses
from concio.cli.output import check_folder, write_files
from concio.cli.parallel import SchedulerOption, WorkersOption, running
from concio.wording import Language, say

if TYPE_CHECKING:
    from concio.studies.batch import Portfolio

FILES = CSV, XLSX, GEOJSON = "ranking.csv", "ranking.xlsx", "ranking.geojson"
KEPT = "finished"


def command(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="A folder of project files.", readable=False)],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Folder for the output. Default: batch-results, in FOLDER.")
    ] = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    lang: LangOption = "it",
) -> None:
    """Assess every project in a folder, and rank the buildings."""
    with exit_statuses(lang):
        from concio.studies.batch import Store, batch, project_files

        try:
            paths = project_files(folder)
        except OSError as error:
            raise RefusalError(say("studies.bad_folder", lang, path=error.filename, reason=error.strerror)) from None
        if not paths:
            raise RefusalError(say("studies.empty_folder", lang, path=folder))
        out = folder / "batch-results" if out is None else out
        check_folder(out, FILES, lang)
        with running(workers, scheduler, lang) as (pool, progress):
            try:
                found = batch(folder, paths, Store(out / KEPT), pool, progress)
            except OSError as error:
                raise RefusalError(say("cli.write_failed", lang, path=out, reason=error.strerror or error)) from None
        _deliver(found, out, lang)
        if not all(each.rank for each in found.buildings):
            raise typer.Exit(INCOMPLETE)


def _deliver(found: "Portfolio", out: Path, lang: Language) -> None:
    from concio.cli.screen import show
    from concio.report import portfolio
    from concio.report.studies import batch_summary
    from concio.report.words import Words

    rows = found.buildings
    writers = {CSV: portfolio.as_csv, XLSX: portfolio.as_xlsx, GEOJSON: portfolio.as_geojson}
    write_files(out, {name: write(rows, lang) for name, write in writers.items()}, lang)
    show(batch_summary(rows, Words(lang)), lang)
    ranked = sum(each.rank is not None for each in rows)
    terminal.out(say("studies.batch_done", lang, count=len(rows), ranked=ranked, reused=found.reused))
    for name in FILES:
        terminal.out(str(out / name))
