"""One observation or several, as the engine takes them."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from . import _tables
from ._errors import InputError, warn
from ._simulator import flattened
from ._tables import Table


def observations(given: Any) -> Table:
    """With a row for each, and only the columns that hold numbers."""
    if hasattr(given, "detach"):
        given = given.detach().cpu().numpy()
    if hasattr(given, "_asdict"):
        given = given._asdict()
    if hasattr(given, "keys") and getattr(given, "ndim", 1) == 1:
        values = {name: value for name, value in given.items() if not isinstance(value, str)}
        try:
            numbered = list(values) == list(range(len(values)))
            given = [list(values.values())] if numbered else {name: [value] for name, value in flattened(values)}
        except TypeError as error:
            raise InputError(f"the observed values must be numbers ({error}).") from None
    elif not _tables.is_sequence(given):
        given = [[given]]
    elif _is_flat(given):
        given = [list(given)]
    table = _tables.table(given, "observed", "V")
    numeric = table.numeric()
    if not numeric:
        raise InputError("observed holds no number. Give the observed statistics.")
    return Table(list(numeric), list(numeric.values()), table.named, table.labels)


def _is_flat(given: Any) -> bool:
    if getattr(getattr(given, "dtype", None), "names", None) or hasattr(given, "columns"):
        return False
    return len(given) > 0 and not _tables.is_sequence(given[0])


def name_after(observed: Table, statistics: list[str]) -> None:
    """Gives values without names those of a table's statistics. A wrong order would go unseen, so that warns."""
    if len(observed.names) != len(statistics):
        raise InputError(
            f"observed has {len(observed.names)} values without names, but the table has {len(statistics)} statistics "
            f"({', '.join(statistics[:12])}). Name the values, as in a dict."
        )
    observed.names, observed.named = statistics, True
    if len(statistics) > 1:
        order = ", ".join(statistics[:12])
        warn("matched-by-position", f"The observed values have no names, and were taken in the order {order}.")


def option(observed: Table, scratch: Path) -> object:
    """The value of the key ``observed``."""
    if observed.named and observed.rows == 1:
        return {name: column[0] for name, column in observed.numeric().items()}
    # With an exponent, no value can be taken for a column's number.
    rows = [[f"{value:.17e}" for value in row] for row in zip(*observed.columns)]
    if observed.named:
        labels = ["", *map(str, observed.labels or range(1, observed.rows + 1))]
        rows = [[_quoted(label), *row] for label, row in zip(labels, [list(map(_quoted, observed.names)), *rows])]
    file = scratch / "observed.txt"
    file.write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")
    return file


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
