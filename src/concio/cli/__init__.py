"""The command line. Each command imports the heavy modules that it needs, and no others."""

from typing import Annotated

import typer

from concio.cli import (
    assess,
    batch,
    check,
    example,
    export,
    importing,
    open,
    optimise,
    schema,
    site,
    startup,
    study,
    terminal,
    validate,
)
from concio.version import VERSION

app = typer.Typer(
    help="Seismic assessment of buildings under the Italian code (NTC 2018).",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command("assess")(assess.command)
app.command("optimise")(optimise.command)
app.command("study")(study.command)
app.command("batch")(batch.command)
app.command("check")(check.command)
app.command("import")(importing.command)
app.command("export")(export.command)
app.command("schema")(schema.command)
app.command("site")(site.command)
app.command("example")(example.command)
app.command("open")(open.command)
app.command("validate")(validate.command)


def _print_version(asked: bool) -> None:
    if asked:
        terminal.out(f"concio {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """The entry point of `concio`."""
    terminal.protect_streams()
    startup.begin()
    try:
        app(prog_name="concio")
    except SystemExit as leaving:
        startup.end(leaving.code)
        raise
