"""Settings of the whole process that shorten a run. Only the command line makes them, never the library."""

import gc
import os
from importlib import import_module
from types import ModuleType
from typing import Any

_UNUSED = ("f2py", "testing", "polynomial", "random")


def begin() -> None:
    # The cores go to curves and workers, which the spinning threads of linear algebra would only slow.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    # The libraries make many objects that live to the end. Looking among them for garbage, at the usual rate and again
    # on the way out, costs a fifth of a short run.
    gc.set_threshold(500_000)


def end() -> None:
    gc.freeze()


class _OnFirstUse(ModuleType):
    def __getattr__(self, name: str) -> Any:
        return getattr(import_module(self.__name__), name)


def spare_numpy() -> None:
    """SciPy touches every name in NumPy, and so would import parts of it that an assessment has no use for."""
    import numpy as np

    for name in _UNUSED:
        vars(np).setdefault(name, _OnFirstUse(f"numpy.{name}"))
