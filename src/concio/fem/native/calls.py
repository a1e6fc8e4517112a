"""Calls an entry's machine code. The interpreter's lock is released meanwhile, so curves run side by side."""

import ctypes
import struct
from collections.abc import Callable, Iterable
from typing import Any

from concio.fem.native.layout import ArrayKind, Kind, TupleKind, parameters, symbol
from concio.fem.native.library import address

_ENTRY = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_char_p, ctypes.c_char_p)


def compiled(entry: Callable[..., None], *first: object) -> Callable[..., None]:
    """`entry` as machine code. The `first` arguments are laid out once, and each call gives the rest."""
    run, kinds = _ENTRY(address(symbol(entry))), parameters(entry)
    head, others = _table(kinds[: len(first)], first), kinds[len(first) :]

    def call(*rest: object, _alive: object = first) -> None:
        table = head + _table(others, rest)
        run(table, table, table)

    return call


def _table(kinds: Iterable[Kind], values: Iterable[Any]) -> bytes:
    """Machine code checks nothing, so an array of the wrong kind is refused here."""
    words = []
    for kind, value in zip(kinds, values, strict=True):
        if isinstance(kind, ArrayKind):
            if value.dtype != kind.dtype or value.ndim != kind.ndim or not value.flags.c_contiguous:
                raise TypeError(f"a kernel needs a contiguous {kind}, and was given {value.dtype}{value.shape}")
            words.append(struct.pack(f"P{kind.ndim}q", value.ctypes.data, *value.shape))
        elif isinstance(kind, TupleKind):
            words.append(_table(kind.fields, value))
        else:
            words.append(struct.pack("d" if kind is float else "q", value))
    return b"".join(words)
