"""The progress of an assessment, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Lock
from typing import TYPE_CHECKING

from concio.cli import terminal
from concio.wording import Language, catalogue

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID


def _bars() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    return Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)


@contextmanager
def progress(lang: Language) -> Iterator[Callable[[str, int, int], None]]:
    """A callback for `assess`, which any thread may call.

    A stage with an entry `cli.notice_<stage>` prints that line once, even into a file. Any other gets a bar, on a
    terminal only, labelled by `cli.stage_<stage>`.
    """
    words = catalogue(lang, "cli")
    bars = _bars() if sys.stderr.isatty() else None
    tasks: dict[str, TaskID] = {}
    furthest: dict[str, int] = {}
    lock = Lock()

    def report(stage: str, done: int, total: int) -> None:
        with lock:
            first = stage not in furthest
            furthest[stage] = max(done, furthest.get(stage, 0))
            if f"notice_{stage}" in words:
                if first:
                    terminal.err(words[f"notice_{stage}"])
            elif bars is not None:
                if first:
                    label = words.get(f"stage_{stage}", words["stage_other"])
                    tasks[stage] = bars.add_task(terminal.printable(label, sys.stderr), total=total)
                    bars.start()
                bars.update(tasks[stage], completed=furthest[stage], total=total)

    try:
        yield report
    finally:
        if bars is not None and tasks:
            bars.stop()
