"""Calls an entry's machine code. The interpreter's lock is released meanwhile, so curves run side by side."""

import ctypes
import struct
from collections.abc import Callable, Iterable
from typing import Any

from concio.fem.native.layout import ArrayKind, Kind, TupleKind, parameters, symbol
from concio.fem.native.library import address

_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p, ctypes.c_char_p, ctypes.c_char_p)


def compiled(entry: Callable[..., int | None], *first: object) -> Callable[..., int]:
    """`entry` as machine code. The `first` arguments are laid out once, and each call gives the rest."""
    run, kinds = _ENTRY(address(symbol(entry))), parameters(entry)
    own, others = kinds[: len(first)], kinds[len(first) :]
    head, pack = struct.pack(_format(own), *_words(own, first)), struct.Struct(_format(others)).pack

    def call(*rest: object, _alive: object = first) -> int:
        table = head + pack(*_words(others, rest))
        return int(run(table, table, table))

    return call


def _format(kinds: Iterable[Kind]) -> str:
    def of(kind: Kind) -> str:
        if isinstance(kind, ArrayKind):
            return f"P{kind.ndim}q"
        return _format(kind.fields) if isinstance(kind, TupleKind) else "d" if kind is float else "q"

    return "".join(map(of, kinds))


def _words(kinds: Iterable[Kind], values: Iterable[Any]) -> list[float]:
    """Machine code checks nothing, so an array of the wrong kind is refused here."""
    words: list[float] = []
    for kind, value in zip(kinds, values, strict=True):
        if isinstance(kind, ArrayKind):
            if value.dtype != kind.dtype or value.ndim != kind.ndim or not value.flags.c_contiguous:
                raise TypeError(f"a kernel needs a contiguous {kind}, and was given {value.dtype}{value.shape}")
            words += _start(value), *value.shape
        elif isinstance(kind, TupleKind):
            words += _words(kind.fields, value)
        else:
            words.append(value)
    return words


def _start(array: Any) -> int:
    """The first way is several times quicker, but needs a byte that may be written."""
    try:
        return ctypes.addressof(ctypes.c_char.from_buffer(array))
    except (TypeError, ValueError):
        return int(array.ctypes.data)
