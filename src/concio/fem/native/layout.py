"""How an entry's arguments reach its machine code: as one table of 64-bit words.

A number takes one word. An array takes its address and then its shape. A named tuple takes those of its fields.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, get_args


class ArrayKind(NamedTuple):
    dtype: str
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
    return ArrayKind(*get_args(hint)[1:])


def symbol(function: Callable[..., Any]) -> str:
    return f"concio_{function.__name__}"
