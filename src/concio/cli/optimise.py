"""`concio optimise`."""

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from concio.cli import terminal
from concio.cli.common import JsonOption, LangOption, RefusalError, exit_statuses
from concio.cli.output import checked_folder, write_files
from concio.cli.parallel import SchedulerOption, WorkersOption, running
from concio.wording import Language, say

if TYPE_CHECKING:
    from concio.results.study import Optimisation

NOT_REACHED = 4
FILES = REPORT, RESULTS, ENTRY = "optimisation.html", "optimisation.json", "retrofit.yaml"


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The project file (YAML).", readable=False)],
    target: Annotated[
        str | None, typer.Option(metavar="ZETA", help="The index at SLV to reach. Default: the file's, or the code's.")
    ] = None,
    trials: Annotated[int, typer.Option(min=1, metavar="N", help="Stop improving after so many trials.")] = 600,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Folder for the output. Default: NAME-results, beside FILE.")
    ] = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    as_json: JsonOption = False,
    lang: LangOption = "it",
) -> None:
    """Search for the cheapest retrofit that reaches a target."""
    with exit_statuses(lang):
        from concio.studies.document import ProjectFile
        from concio.studies.optimise import optimise

        aim, source = _target(target, lang), ProjectFile.read(file)
        folder = checked_folder(file, out, FILES, as_json, lang)
        # A file of that name is the user's own, unless an earlier search left it beside its results.
        if folder and (own := folder / ENTRY).exists() and (not (folder / RESULTS).exists() or own.samefile(file)):
            raise RefusalError(say("studies.entry_exists", lang, path=own))
        with running(workers, scheduler, lang) as (pool, progress):
            found = optimise(source, pool, aim, trials, progress)
        if folder is None:
            print(json.dumps(found.model_dump(mode="json")), flush=True)
        else:
            _deliver(found, folder, lang)
        if not found.reached:
            terminal.err(say("studies.exit_not_reached", lang, target=found.target))
            raise typer.Exit(NOT_REACHED)


def _target(text: str | None, lang: Language) -> float | None:
    from concio.project.schema.studies import TARGETS

    try:
        value = None if text is None else float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if value is not None and not TARGETS[0] <= value <= TARGETS[1]:
        raise RefusalError(say("studies.bad_target", lang, text=text, low=TARGETS[0], high=TARGETS[1]))
    return value


def _deliver(found: "Optimisation", folder: Path, lang: Language) -> None:
    from concio.cli.screen import show
    from concio.report.html import render
    from concio.report.studies import describe_optimisation
    from concio.studies.optimise import entry

    document = describe_optimisation(found, lang)
    state = "entry_missed" if not found.reached else "entry_reached" if found.works else "entry_needless"
    text = f"# {say(f'studies.{state}', lang, target=found.target)}\n"
    text += entry(found.retrofit, found.works) if found.retrofit else ""
    files = {REPORT: render(document), RESULTS: found.model_dump_json(), ENTRY: text}
    write_files(folder, {name: each.encode("utf-8") for name, each in files.items()}, lang)
    show(document.front, lang)
    terminal.out(say("cli.written", lang, report=folder / REPORT, results=folder / RESULTS))
    if found.works:
        terminal.out(say("studies.entry_written", lang, path=folder / ENTRY))
