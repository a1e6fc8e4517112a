"""Settings of the whole process that shorten a run. Only the command line makes them, never the library.

None changes a result. A test runs a project both ways, and checks that the libraries named here stay out.
"""

import atexit
import dataclasses
import gc
import os
import sys
from contextlib import suppress
from functools import cache, partial
from importlib import import_module
from types import ModuleType
from typing import Any

_UNUSED = ("f2py", "testing", "polynomial", "random")
_status: list[int] = []


def begin() -> None:
    # The cores go to curves and workers, which the spinning threads of linear algebra would only slow.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Pydantic would import the whole machinery of package metadata, only to look for plug-ins.
    plugins = ModuleType("pydantic.plugin._loader")
    vars(plugins)["get_plugins"] = tuple
    sys.modules.setdefault(plugins.__name__, plugins)
    # The libraries make many objects that live to the end. Looking among them for garbage at the usual rate, and taking
    # them apart on the way out, costs a fifth of a short run.
    gc.set_threshold(500_000)
    # A thread that has finished a curve needs the interpreter for a moment, and would idle 5 ms each time to get it.
    sys.setswitchinterval(0.0005)
    atexit.register(_leave)
    _defer_methods()


def _defer_methods() -> None:
    """Before Python 3.13 a dataclass compiles each of its methods apart. Most are never called, so they can wait."""
    if (make := vars(dataclasses).get("_create_fn")) is None:
        return

    def deferring(name: str, *source: Any, **options: Any) -> Any:
        def method(*arguments: object) -> Any:
            return made()(*arguments)

        made, method.__name__ = cache(partial(make, name, *source, **options)), name
        return made() if name in ("__init__", "__hash__") else method

    vars(dataclasses)["_create_fn"] = deferring


def end(status: object) -> None:
    if isinstance(status, int):
        _status.append(status)


def _leave() -> None:
    """Runs once every thread has ended, and after the libraries' own exit handlers, which were registered later."""
    if _status:
        with suppress(OSError, ValueError, AttributeError):
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(_status[0])


class _OnFirstUse(ModuleType):
    def __getattr__(self, name: str) -> Any:
        return getattr(import_module(self.__name__), name)


def spare_numpy() -> None:
    """SciPy touches every name in NumPy, and so would import parts of it that an assessment has no use for."""
    import numpy as np

    for name in _UNUSED:
        vars(np).setdefault(name, _OnFirstUse(f"numpy.{name}"))
