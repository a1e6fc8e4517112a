"""Every technique of retrofit."""

from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING

from concio.project import changes
from concio.project.changes.base import Change
from concio.project.schema.base import by_kind

TECHNIQUES = [
    value
    for module in iter_modules(changes.__path__, f"{changes.__name__}.")
    if module.name != __name__
    for value in vars(import_module(module.name)).values()
    if isinstance(value, type)
    and issubclass(value, Change)
    and value.__module__ == module.name
    and "kind" in value.model_fields
]

if TYPE_CHECKING:
    AnyChange = Change
else:
    AnyChange = by_kind(*TECHNIQUES or [Change])
