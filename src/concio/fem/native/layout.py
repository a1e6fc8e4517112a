"""How an entry's arguments reach its machine code: as one table of 64-bit words.

A number takes one word. An array takes its address and then its shape. A named tuple takes those of its fields.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, get_args

import numpy as np


class ArrayKind(NamedTuple):
    dtype: np.dtype[Any]
    ndim: int


class TupleKind(NamedTuple):
    cls: type
    fields: "tuple[Kind, ...]"


Kind = ArrayKind | TupleKind | type[int] | type[float]


@cache
def parameters(function: Callable[..., Any]) -> tuple[Kind, ...]:
    return tuple(_kind(hint) for name, hint in function.__annotations__.items() if name != "return")


def _kind(hint: Any) -> Kind:
    if hint is int or hint is float:
        return hint
    if isinstance(hint, type):
        return TupleKind(hint, tuple(map(_kind, hint.__annotations__.values())))
    _, dtype, ndim = get_args(hint)
    return ArrayKind(np.dtype(dtype), ndim)


def symbol(function: Callable[..., Any]) -> str:
    return f"concio_{function.__name__}"
