"""The keys of a run file that say where a table, its parameters or its models, and the observation are."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from . import _observed, _tables
from ._errors import InputError
from ._tables import Table

_MODEL = "abc_model"


class Inputs:
    """Writes what is in memory to files in ``scratch``, and adds their keys to ``options``."""

    def __init__(self, options: dict[str, Any], scratch: Path) -> None:
        self.options = options
        self._scratch = scratch
        self._table: Table | None = None
        self._no_statistics: list[str] = []
        self._in_both = False

    def one_model(self, table: Any, params: Any) -> None:
        self._statistics(table)
        if isinstance(params, str) or (isinstance(params, (list, tuple)) and all(isinstance(p, str) for p in params)):
            self.options["params"] = self._no_statistics = [params] if isinstance(params, str) else list(params)
        elif isinstance(params, Path):
            self.options["params_file"] = _tables.paths(params)
        elif params is not None:
            self._parameters(_tables.table(params, "params", "P"))

    def _statistics(self, table: Any) -> None:
        self.options["table"] = _tables.paths(table)
        if self.options["table"] is None:
            self._table = _tables.table(table, "the table", "V")
            self.options["table"] = self._table.write(self._scratch / "table.npy")

    def _parameters(self, parameters: Table) -> None:
        self.options["params_file"] = parameters.write(self._scratch / "params.npy")
        if self._table is None:
            return
        _require_same_order(self._table, parameters)
        ours, theirs = parameters.numeric(), self._table.numeric()
        # The engine joins on a column that both have. One with fractions identifies nothing: it is a parameter, and
        # if the two differ also a statistic of that name.
        shared = [name for name in ours if name in theirs]
        fractional = [name for name in shared if any(value % 1 > 0 for value in ours[name])]
        distinct = [name for name in fractional if ours[name].tobytes() != theirs[name].tobytes()]
        self._no_statistics = [name for name in shared if name not in distinct]
        self._in_both = bool(distinct)
        if fractional:
            self.options["params"] = [name for name in ours if name not in shared or name in fractional]

    def several_models(self, table: Any, models: Any) -> None:
        if models is None and hasattr(table, "items") and not hasattr(table, "columns"):
            self.options["table"] = [file for name, own in table.items() for file in self._of_model(str(name), own)]
            return
        self._statistics(table)
        if isinstance(models, str):
            self.options["model_column"] = models
            self._no_statistics = [models]
        elif models is not None:
            given = _tables.table(models, "models", "P")
            if len(given.columns) > 1:
                raise InputError("models must be the name of a column, or one label for each row.")
            if self._table is not None:
                _require_same_order(self._table, given)
            labels = Table([_MODEL], [[_tables.label(cell) for cell in given.columns[0]]], True)
            self.options.update(params_file=labels.write(self._scratch / "models.npy"), model_column=_MODEL)

    def _of_model(self, name: str, table: Any) -> list[str]:
        if "=" in name or "/" in name or "\\" in name:
            raise InputError(f"a model's name cannot hold = or a slash, as {name!r} does. Rename it.")
        files = _tables.paths(table)
        if files is None:
            own = _tables.table(table, f"the table of {name}", "V")
            if self._table is not None and not own.named and own.names != self._table.names:
                raise InputError(f"the table of {name} has other columns than the one before. Give both names.")
            self._table = own
            files = [f"table-{len(list(self._scratch.iterdir())) + 1}.npy"]
            own.write(self._scratch / files[0])
        return [f"{name}={file}" for file in files]

    def observation(self, observed: Any) -> None:
        """Call this last."""
        statistics: list[str] = []
        if self._table is not None:
            others = [*self._no_statistics, self.options.get("weights")]
            statistics = [name for name in self._table.numeric() if name not in others]
        if observed is not None and (files := _tables.paths(observed)):
            self.options["observed"] = files[0] if len(files) == 1 else files
        elif observed is not None:
            given = _observed.observations(observed)
            if not given.named and self._table is not None and self._table.named:
                listed = self.options.get("stats")
                _observed.name_after(given, [listed] if isinstance(listed, str) else list(listed or statistics))
            self.options["observed"] = _observed.option(given, self._scratch)
            statistics = [name for name in given.names if name in statistics] or statistics
        if self._in_both:
            self.options.setdefault("stats", statistics)


def _require_same_order(table: Table, other: Table) -> None:
    """Rows are paired by position, which a pandas user may not expect if the indexes disagree."""
    if table.labels == other.labels or table.rows != other.rows:
        return
    if table.labels is not None and other.labels is not None and set(table.labels) == set(other.labels):
        raise InputError(
            "the two tables have the same index in different orders. Align them, as with params.loc[table.index]; "
            "or, if their rows already correspond, call reset_index(drop=True) on both."
        )
