"""The command line. Each command imports the heavy modules that it needs, and no others."""

import sys

from concio.cli import startup


def main() -> None:
    """The entry point of `concio`."""
    startup.begin()
    from concio.cli import terminal
    from concio.cli.commands import COMMANDS, application

    terminal.protect_streams()
    try:
        application([name for name in sys.argv[1:2] if name in COMMANDS] or COMMANDS)(prog_name="concio")
    except SystemExit as leaving:
        startup.end(leaving.code)
        raise


def __getattr__(name: str) -> object:
    """`app` has every command."""
    if name == "app":
        from concio.cli.commands import application

        return globals().setdefault(name, application())
    raise AttributeError(f"module 'concio.cli' has no attribute {name!r}")
