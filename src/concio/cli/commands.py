"""The list of commands."""

from collections.abc import Iterable
from importlib import import_module
from typing import Annotated

import typer

from concio.cli import terminal
from concio.version import VERSION

COMMANDS = (
    "assess", "optimise", "study", "batch", "check", "import", "export", "schema", "site", "example", "open",
    "validate",
)  # fmt: skip
"""Each is the function `command` of the module of that name."""


def _print_version(asked: bool) -> None:
    if asked:
        terminal.out(f"concio {VERSION}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    pass


def application(commands: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        help="Seismic assessment of buildings under the Italian code (NTC 2018).",
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for name in commands:
        app.command(name)(import_module(f"concio.cli.{'importing' if name == 'import' else name}").command)
    return app
