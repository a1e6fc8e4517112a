"""The techniques of retrofit, one module each. `every` finds a module here without its being listed."""

from typing import TYPE_CHECKING

from concio.results.later import later

if TYPE_CHECKING:
    from concio.project.changes.base import Change as AnyChange
else:
    AnyChange = later("concio.project.changes.every:AnyChange")

__all__ = ["AnyChange"]
