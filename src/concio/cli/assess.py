"""`concio assess`."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from concio.cli import startup, terminal
from concio.cli.common import INCOMPLETE, JsonOption, LangOption, RefusalError, exit_statuses, print_json
from concio.cli.output import check_folder, results_folder, write_files
from concio.report.formats import FILES, render
from concio.wording import Language, say

if TYPE_CHECKING:
    from concio.project import Project
    from concio.report.attachments import Attachments
    from concio.results import Results

RESULTS = "results.json"


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The project file (YAML).", readable=False)],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Folder for the report and the results. Default: NAME-results, beside FILE."),
    ] = None,
    report: Annotated[
        str | None,
        typer.Option(metavar="FORMATS", help="Any of html, pdf, docx and xlsx, with commas between. Default: html."),
    ] = None,
    as_json: JsonOption = False,
    lang: LangOption = "it",
) -> None:
    """Assess a project, and write its report and results."""
    with exit_statuses(lang):
        from concio.project import load

        formats = _formats(report, lang)
        project = load(file)
        if as_json:
            if out is not None:
                terminal.err(say("cli.out_ignored", lang))
            if report is not None:
                terminal.err(say("document.report_ignored", lang))
            results = _assess(project, lang)
            print_json(results)
        else:
            from concio.report.attachments import gather

            given = gather(project)
            folder = results_folder(file, out)
            check_folder(folder, (*(FILES[kind] for kind in formats), RESULTS), lang)
            results = _assess(project, lang)
            _deliver(results, given, formats, folder, lang)
        if not results.complete:
            terminal.err(say("cli.incomplete", lang))
            raise typer.Exit(INCOMPLETE)


def _formats(option: str | None, lang: Language) -> list[str]:
    names = (option or "").lower().replace(",", " ").split() or ["html" if option is None else ""]
    for name in names:
        if name not in FILES:
            raise RefusalError(say("document.unknown_format", lang, name=name, formats=", ".join(FILES)))
    return [kind for kind in FILES if kind in names]


def _assess(project: "Project", lang: Language) -> "Results":
    from concio.assessment.run import assess
    from concio.cli.progress import progress

    startup.spare_numpy()
    with progress(lang) as report:
        return assess(project, progress=report)


def _deliver(results: "Results", given: "Attachments", formats: list[str], folder: Path, lang: Language) -> None:
    from concio.cli.screen import show
    from concio.report import describe
    from concio.report.engineer import pending
    from concio.report.summary import summary

    reports, failures = {}, []
    describe_once = cache(lambda: describe(results, lang, given))
    for kind in formats:
        try:
            reports[FILES[kind]] = render(describe_once(), kind, given.template)
        except Exception as error:  # Whatever stops one format, the analysis must not be lost with it.
            failures.append(say("document.render_failed", lang, name=FILES[kind], reason=repr(error)))
    write_files(folder, {**reports, RESULTS: results.to_json().encode("utf-8")}, lang)
    show(summary(results, lang), lang)
    if keys := pending(results, given):
        terminal.out(say("document.pending", lang, keys=", ".join(keys)))
    paths = ", ".join(str(folder / name) for name in reports) or "–"
    terminal.out(say("cli.written", lang, report=paths, results=folder / RESULTS))
    # An earlier report may hold the engineer's edits, so it is never removed.
    if stale := [str(folder / name) for name in FILES.values() if name not in reports and (folder / name).exists()]:
        terminal.err(say("document.stale", lang, files=", ".join(stale)))
    if failures:
        raise RefusalError("\n".join(failures))
