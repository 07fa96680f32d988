"""MATLAB's files of versions 5 to 7: numeric, sparse and text arrays, in cells and structures.

SciPy's `loadmat` unpacks without a limit, and a damaged file can make it crash the process.
"""

import struct
import zlib
from collections.abc import Iterator
from itertools import chain
from math import prod
from typing import Any

import numpy as np

from escape_core.execution.monitor import check_stop
from escape_core.io import limits, variables
from escape_core.io.parsed import ParsedGraph
from escape_core.io.progress import ReadingPass
from escape_core.io.text import Document, damage
from escape_core.io.values import value_column
from escape_core.kernels.jit import Array

MAGIC = (b"MATLAB 5.0",)
_HEADER_BYTES = 128
_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8"}
_TYPES |= {13: "u8", 16: "u1", 17: "u2", 18: "u4"}
_COMPRESSED, _UTF8 = 15, 16
_CELL, _STRUCTURE, _TEXT, _SPARSE, _LAST_NUMERIC = 1, 2, 4, 5, 15
_COMPLEX, _LOGICAL = 0x800, 0x200

_Elements = Iterator[tuple[int, memoryview]]


def read(document: Document) -> dict[str, ParsedGraph]:
    document.note("read as MATLAB")
    with damage(document.name, "MATLAB file"):
        found = dict(_File(document).variables())
    return variables.graphs_among(document, found, first=1)


class _File:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.order = {b"IM": "<", b"MI": ">"}[document.data[_HEADER_BYTES - 2 : _HEADER_BYTES]]
        self.budget = self.left = limits.unpacked_budget(len(document.data))

    def variables(self) -> Iterator[tuple[str, Any]]:
        this, done = ReadingPass(len(self.document.data), 0.5), 0
        for kind, body in self._elements(memoryview(self.document.data)[_HEADER_BYTES:]):
            this.reach(done := done + len(body))
            if kind == _COMPRESSED:
                _, body = next(self._elements(self._unpacked(body)))
            yield from self._arrays(body, None, 0)

    def _unpacked(self, packed: memoryview) -> memoryview:
        stream = zlib.decompressobj()
        data = stream.decompress(packed, self.left + 1)
        self.left -= len(data)
        if self.left < 0:
            raise self.document.error(limits.too_large("unpacked, it is", self.budget))
        return memoryview(data)

    def _elements(self, data: memoryview) -> _Elements:
        at = 0
        while at + 8 <= len(data):
            check_stop()
            kind, size = struct.unpack_from(self.order + "II", data, at)
            start, stop = at + 8, at + 8 + size + (0 if kind == _COMPRESSED else -size % 8)
            if kind >> 16:  # a few bytes fit inside the tag
                kind, size, start, stop = kind & 0xFFFF, kind >> 16, at + 4, at + 8
            if start + size > len(data):
                raise EOFError
            yield kind, data[start : start + size]
            at = stop

    def _numbers(self, kind: int, body: memoryview) -> Array:
        return np.frombuffer(body, self.order + _TYPES[kind])

    def _arrays(self, body: memoryview, name: str | None, depth: int) -> Iterator[tuple[str, Any]]:
        """Yield the array, or all those inside it, each named as MATLAB would reach it."""
        if depth > limits.MAX_NESTING:
            raise self.document.error(f"it is nested past the limit of {limits.MAX_NESTING}")
        parts = self._elements(body)
        flags = int(self._numbers(*next(parts))[0]) if body else 0
        kind = flags & 0xFF
        if not _CELL <= kind <= _LAST_NUMERIC:  # functions and objects
            return
        shape = self._numbers(*next(parts)).tolist()
        own_name = str(next(parts)[1], "utf-8", "replace")[:63]
        if not (name := name or own_name):  # MATLAB's own workspace
            return
        if kind == _CELL:
            cells = [
                list(self._arrays(cell, f"{name}{{{i}}}", depth + 1))
                for i, (_, cell) in enumerate(parts, 1)
            ]
            table = _as_table([[array for _, array in cell] for cell in cells], shape)
            yield from chain(*cells) if table is None else [(name, table)]
        elif kind == _STRUCTURE:
            width, names = int(self._numbers(*next(parts))[0]), bytes(next(parts)[1])
            fields = [names[at : at + width].split(b"\0")[0] for at in range(0, len(names), width)]
            for i, (_, member) in enumerate(parts):
                place = f"({i // len(fields) + 1})" if max(shape) > 1 else ""
                field = fields[i % len(fields)][:63].decode(errors="replace")
                yield from self._arrays(member, f"{name}{place}.{field}", depth + 1)
        elif kind == _TEXT:
            yield name, self._text(*next(parts), shape)
        elif kind == _SPARSE:
            rows, starts = self._numbers(*next(parts)), self._numbers(*next(parts))
            values = (
                self._truths(parts, starts[-1]) if flags & _LOGICAL else self._values(parts, flags)
            )
            stored = (values[: starts[-1]], rows[: starts[-1]], starts)
            yield name, variables.sparse_matrix(self.document, "csc", stored, shape)
        elif kind > _SPARSE:
            yield name, self._values(parts, flags).reshape(shape, order="F")

    def _values(self, parts: _Elements, flags: int) -> Array:
        real = self._numbers(*next(parts))
        real = real.astype(real.dtype.newbyteorder("="), copy=False)
        return (
            np.hypot(real, self._numbers(*next(parts)), dtype=float) if flags & _COMPLEX else real
        )

    def _truths(self, parts: _Elements, count: int) -> Array:
        """Read a sparse logical matrix's values. MATLAB calls them doubles but writes bytes."""
        kind, body = next(parts)
        is_as_called = len(body) >= int(count) * np.dtype(_TYPES[kind]).itemsize > 0
        return (self._numbers(kind, body) if is_as_called else np.frombuffer(body, "u1")) != 0

    def _text(self, kind: int, body: memoryview, shape: list[int]) -> Array:
        """Read an array of characters, stored by columns, as texts along its last dimension."""
        if kind == _UTF8:
            text = str(body, "utf-8", "replace")
        else:
            text = self._numbers(kind, body).astype("<u2").tobytes().decode("utf-16-le", "replace")
        count = prod(shape[:-1])
        rows = [text[row::count].rstrip(" \0") for row in range(min(count, len(text)))]
        return np.array(rows or [""], object).reshape(shape[:-1] if rows else 1, order="F")


def _as_table(cells: list[list[Any]], shape: list[int]) -> Array | None:
    """Make one array of a cell array of single texts and numbers, or of pairs of names.

    Each cell is given as the arrays inside it. Returns None if any holds something larger.
    """
    if not all(len(cell) == 1 and isinstance(cell[0], np.ndarray) for cell in cells):
        return None
    arrays = [array for (array,) in cells]
    if arrays and all(array.dtype == object and array.size == 2 for array in arrays):
        return np.array([array.ravel() for array in arrays])
    if any(array.size > 1 for array in arrays):
        return None
    values = [array.item() if array.size else None for array in arrays]
    values = [int(v) if isinstance(v, float) and v.is_integer() else v for v in values]
    is_table = len(shape) == 2 and (min(shape) > 1 or shape == [1, 2])
    return value_column(values).reshape(shape if is_table else -1, order="F")
