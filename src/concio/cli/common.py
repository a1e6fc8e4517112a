"""What the commands share: their common options and their exit statuses."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from concio.cli import terminal
from concio.errors import ConcioError, InputError
from concio.wording import Language, say

if TYPE_CHECKING:
    from concio.results import Results

BAD_INPUT = 2
INCOMPLETE = 3
INTERRUPTED = 130

LangOption = Annotated[Language, typer.Option("--lang", case_sensitive=False, help="Language of what is printed.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the results as JSON, and write no files.")]


class RefusalError(ConcioError):
    """A command cannot do what it was asked. The message says why, in the user's language."""


@contextmanager
def exit_statuses(lang: Language) -> Iterator[None]:
    """Turn bad input and Ctrl-C into a plain message and an exit status."""
    try:
        yield
    except (InputError, RefusalError) as error:
        terminal.err(str(error))
        raise typer.Exit(BAD_INPUT) from None
    except KeyboardInterrupt:
        terminal.err(say("cli.interrupted", lang))
        raise typer.Exit(INTERRUPTED) from None


def print_json(results: "Results") -> None:
    """Print the results in ASCII alone, which no console or redirection can garble."""
    print(results.model_dump_json(ensure_ascii=True).replace("\x7f", r"\u007f"), flush=True)
