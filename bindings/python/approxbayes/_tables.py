"""Data frames, arrays, dicts and lists as files for the engine. None of the libraries is imported."""

from __future__ import annotations

import math
import numbers
import os
import struct
import sys
from array import array
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Union

from ._errors import InputError

Column = Union["array[float]", "list[str]"]
# Text can only label a row, so a long one is cut to bound the file.
_LONGEST_LABEL = 200


@dataclass
class Table:
    """``named`` is False if the names only number the columns. ``labels`` are those of the rows, if they have any."""

    names: list[str]
    columns: list[Column]
    named: bool
    labels: list[object] | None = None

    @property
    def rows(self) -> int:
        return len(self.columns[0])

    def numeric(self) -> dict[str, array[float]]:
        return {name: column for name, column in zip(self.names, self.columns) if not isinstance(column, list)}

    def write(self, file: Path) -> str:
        """As a structured .npy file, in which every field is a whole number of 8-byte words."""
        order = "<" if sys.byteorder == "little" else ">"
        blocks = [_padded(column) if isinstance(column, list) else column.tobytes() for column in self.columns]
        words = [len(block) // 8 // self.rows for block in blocks]
        kinds = [f"{order}f8" if isinstance(own, array) else f"|S{8 * size}" for own, size in zip(self.columns, words)]
        header = repr({"descr": list(zip(self.names, kinds)), "fortran_order": False, "shape": (self.rows,)})
        width = sum(words)
        data = array("Q", [0]) * (width * self.rows)
        at = 0
        for block, size in zip(blocks, words):
            source = array("Q", block)
            for word in range(size):
                data[at + word::width] = source[word::size]
            at += size
        with file.open("wb") as out:
            text = f"{header}\n".encode()
            out.write(b"\x93NUMPY\x03\x00" + struct.pack("<I", len(text)) + text)
            data.tofile(out)
        return str(file)


def paths(given: object) -> list[str] | None:
    """None unless this names files."""
    items = list(given) if isinstance(given, (list, tuple)) else [given]
    if items and all(isinstance(item, (str, os.PathLike)) for item in items):
        return [os.path.abspath(os.path.expanduser(item)) for item in items]
    return None


def table(given: Any, what: str, prefix: str) -> Table:
    """Columns without names get the ``prefix`` and their number."""
    names, columns = _split(given, what)
    if not columns or any(len(column) != len(columns[0]) for column in columns) or not len(columns[0]):
        lengths = sorted({len(column) for column in columns})
        raise InputError(f"{what} needs columns of one length, with a row for each simulation. It has {lengths} rows.")
    named = bool(names) and names != list(range(len(names)))
    return Table(
        [str(name) for name in names] if named else [f"{prefix}{j + 1}" for j in range(len(columns))],
        [column_of(column) for column in columns],
        named,
        _labels(given),
    )


def _split(given: Any, what: str) -> tuple[list[Any], list[Any]]:
    if hasattr(given, "detach"):
        given = given.detach().cpu().numpy()
    if hasattr(given, "iloc"):
        frame = given.to_frame() if given.ndim == 1 else given
        return list(frame.columns), [frame.iloc[:, j] for j in range(frame.shape[1])]
    if hasattr(given, "column_names"):
        return list(given.column_names), [column.to_pylist() for column in given.columns]
    if hasattr(given, "get_columns"):
        return list(given.columns), given.get_columns()
    fields = getattr(getattr(given, "dtype", None), "names", None)
    if fields or hasattr(given, "keys"):
        return _by_name({name: given[name] for name in fields or given.keys()}, what)
    if getattr(given, "ndim", 0) > 0:
        return [], list(given.reshape(len(given), -1).T) if len(given) else []
    if isinstance(given, (str, bytes)) or not hasattr(given, "__len__"):
        raise InputError(f"{what} must be a data frame, an array, a dict of columns or a list of rows.")
    rows = list(given)
    if rows and hasattr(rows[0], "keys"):
        names = list(dict.fromkeys(name for row in rows for name in row.keys()))
        return names, [[row.get(name) for row in rows] for name in names]
    if rows and is_sequence(rows[0]):
        return [], [[row[j] for row in rows if j < len(row)] for j in range(max(map(len, rows)))]
    return [], [rows]


def _by_name(given: dict[Any, Any], what: str) -> tuple[list[Any], list[Any]]:
    """A matrix under the name x becomes x_1, x_2 and so on."""
    names: list[Any] = []
    columns: list[Any] = []
    for name, values in given.items():
        own = _split(values, f"{name} in {what}")[1] if getattr(values, "ndim", 0) != 1 else [values]
        names += [name] if len(own) == 1 else [f"{name}_{k + 1}" for k in range(len(own))]
        columns += own
    return names, columns


def is_sequence(value: object) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, (str, bytes)) and getattr(value, "ndim", 1) > 0


def _labels(given: Any) -> list[object] | None:
    return given.index.tolist() if hasattr(given, "iloc") else None


def _missing(value: object) -> bool:
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant") or (
        isinstance(value, float) and math.isnan(value)
    )


def column_of(values: Any) -> Column:
    kind = getattr(getattr(values, "dtype", None), "kind", "")
    if kind and kind in "biuf":
        plain = values.to_numpy(dtype="float64", na_value=math.nan) if hasattr(values, "iloc") else values
        plain = plain.astype("float64")
        return array("d", (plain.filled(math.nan) if hasattr(plain, "filled") else plain).tobytes())
    cells = values.tolist() if hasattr(values, "tolist") else list(values)
    if str(getattr(values, "dtype", "")) != "category" and all(_missing(cell) or _is_number(cell) for cell in cells):
        return array("d", [math.nan if _missing(cell) else float(cell) for cell in cells])
    return [label(cell) for cell in cells]


def _is_number(cell: object) -> bool:
    return isinstance(cell, numbers.Real) or type(cell).__name__ in ("bool", "bool_", "Decimal")


def label(cell: object) -> str:
    if _missing(cell):
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)


def _padded(cells: list[str]) -> bytes:
    encoded = [cell[:_LONGEST_LABEL].encode(errors="replace") for cell in cells]
    width = 8 * (1 + max(map(len, encoded)) // 8)
    return b"".join(cell.ljust(width, b"\0") for cell in encoded)
