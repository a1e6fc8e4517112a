"""`concio study`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from concio.cli import terminal
from concio.cli.common import INCOMPLETE, JsonOption, LangOption, exit_statuses
from concio.cli.output import checked_folder, write_files
from concio.cli.parallel import SchedulerOption, WorkersOption, running
from concio.wording import Language, say

if TYPE_CHECKING:
    from concio.results.study import Uncertainty

FILES = REPORT, RESULTS = "study.html", "study.json"


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The project file (YAML).", readable=False)],
    state: Annotated[
        str | None, typer.Option(metavar="NAME", help="A retrofit of the file. Default: the building as it stands.")
    ] = None,
    samples: Annotated[
        int | None, typer.Option(min=8, max=65_536, metavar="N", help="How many samples. Default: the file's, or 128.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="Seed of the samples. Default: the file's, or 0.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Folder for the output. Default: NAME-results, beside FILE.")
    ] = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    as_json: JsonOption = False,
    lang: LangOption = "it",
) -> None:
    """Vary the uncertain inputs: spread, sensitivity and fragility."""
    with exit_statuses(lang):
        from concio.studies.document import ProjectFile
        from concio.studies.uncertainty import study

        source = ProjectFile.read(file)
        folder = checked_folder(file, out, FILES, as_json, lang)
        with running(workers, scheduler, lang) as (pool, progress):
            found = study(source, pool, state, samples, seed, progress)
        if folder is None:
            print(json.dumps(found.model_dump(mode="json")), flush=True)
        else:
            _deliver(found, folder, lang)
        if found.unfinished:
            terminal.err(say("studies.exit_unfinished", lang, count=found.unfinished))
            raise typer.Exit(INCOMPLETE)


def _deliver(found: "Uncertainty", folder: Path, lang: Language) -> None:
    from concio.cli.screen import show
    from concio.report.html import render
    from concio.report.studies import describe_study

    document = describe_study(found, lang)
    files = {REPORT: render(document), RESULTS: found.model_dump_json()}
    write_files(folder, {name: text.encode("utf-8") for name, text in files.items()}, lang)
    show(document.front, lang)
    terminal.out(say("cli.written", lang, report=folder / REPORT, results=folder / RESULTS))
