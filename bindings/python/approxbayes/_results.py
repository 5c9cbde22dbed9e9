"""Results. Each holds all that it shows, so it can be pickled and outlives its folder."""

from __future__ import annotations

import csv
import html
import importlib
import json
import math
import os
import re
import tempfile
import webbrowser
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from . import _plots
from ._engine import Output
from ._errors import AbcWarning


class Result:
    """``summary`` is the engine's summary.json, and ``warnings`` are those that were raised."""

    def __init__(self, folder: Path, summary: dict[str, Any], text: str, output: Output) -> None:
        self.summary = summary
        self.label: str | None = summary.get("label")
        self.warnings = [AbcWarning(each["code"], output.reworded(each["message"])) for each in summary["warnings"]]
        self._text = output.reworded(text)
        self._report = (folder / "report.html").read_text(encoding="utf-8")
        self._figures = {file.stem: file.read_text(encoding="utf-8") for file in sorted(folder.glob("figures/*.svg"))}

    def __repr__(self) -> str:
        return "\n\n".join([self._text, *(f"Warning {warning}" for warning in self.warnings)])

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre-wrap">{html.escape(repr(self))}</pre>'

    def report(self, file: str | os.PathLike[str] | None = None) -> Path:
        """Opens the full report in a browser; or, given a file, only writes it there."""
        if file is not None:
            Path(file).write_text(self._report, encoding="utf-8")
            return Path(file)
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", prefix="abc-", suffix=".html", delete=False) as out:
            out.write(self._report)
        webbrowser.open(Path(out.name).as_uri())
        return Path(out.name)

    def _svg(self, kind: str) -> _plots.Svg:
        return _plots.Svg([svg for name, svg in self._figures.items() if re.match(rf"\d+-({kind})", name)])


@dataclass(frozen=True)
class Marginal:
    """The posterior of one quantity. ``interval`` is the central 95%, and ``hpd`` the densest 95% in pieces."""

    mean: float
    sd: float
    mode: float
    median: float
    interval: tuple[float, float]
    hpd: list[tuple[float, float]]
    point_masses: dict[float, float]


class Posterior(Result):
    """``fit["beta"]`` is a quantity's ``Marginal``.

    ``draws`` are equally weighted. ``sample`` is the weighted sample behind them, with ``weight`` and the table's
    ``row`` from 1. After ``run``, ``table`` is the file of the simulations, for ``infer``, ``validate`` or ``choose``.
    """

    def __init__(self, folder: Path, summary: dict[str, Any], text: str, output: Output) -> None:
        super().__init__(folder, summary, text, output)
        self.parameters = list(summary["parameters"])
        self.table: Path | None = None
        self.sample = _columns(folder / "posterior.csv")
        self.draws = _columns(folder / "draws.csv") if (folder / "draws.csv").exists() else {}
        self._density = _columns(folder / "density.csv", "quantity")

    def __getitem__(self, name: str) -> Marginal:
        own = self.summary["parameters"][name]
        return Marginal(
            own["mean"],
            own["sd"],
            own["mode"],
            own["quantiles"]["0.5"],
            (own["quantiles"]["0.025"], own["quantiles"]["0.975"]),
            [(low, high) for low, high in own["hpd"]["0.95"]],
            {mass["value"]: mass["probability"] for mass in own["point_masses"]},
        )

    def to_frame(self, weighted: bool = False) -> Any:
        """The draws as a pandas data frame, or the weighted sample."""
        return _frame(self.sample if weighted else self.draws)

    def plot(self) -> Any:
        """The marginal posteriors: a Matplotlib figure, or without Matplotlib the report's, which has ``savefig``."""
        if not _plots.has_matplotlib():
            return self._svg("prior-and-posterior|point-masses")
        return _plots.densities(self._density, self.summary["parameters"])


class ModelChoice(Result):
    """``probabilities`` are by model, and ``best`` is the most probable."""

    def __init__(self, folder: Path, summary: dict[str, Any], text: str, output: Output) -> None:
        super().__init__(folder, summary, text, output)
        self.probabilities: dict[str, float] = {name: own["probability"] for name, own in summary["models"].items()}
        self.best = max(self.probabilities, key=self.probabilities.__getitem__)

    def to_frame(self) -> Any:
        """A pandas data frame with a row for each model."""
        keys = ("probability", "probability_error", "prior", "rows", "goodness_of_fit")
        models = self.summary["models"]
        return _frame({"model": list(models), **{key: [own.get(key) for own in models.values()] for key in keys}})

    def plot(self) -> Any:
        """The probabilities; see ``Posterior.plot``."""
        return _plots.bars(self.summary["models"]) if _plots.has_matplotlib() else self._svg("model-probabilities")


class Validation(Result):
    """``cases`` has the truth and the estimates for each held-out row and quantity."""

    def __init__(self, folder: Path, summary: dict[str, Any], text: str, output: Output) -> None:
        super().__init__(folder, summary, text, output)
        self.cases = _columns(folder / "validation.csv", "quantity")

    def coverage(self, name: str, level: float = 0.95) -> float:
        """How often the central interval held the truth, at the level 0.5, 0.8, 0.9 or 0.95."""
        return float(self.summary["parameters"][name]["coverage"][str(level)])

    def to_frame(self) -> Any:
        """The cases as a pandas data frame."""
        return _frame(self.cases)

    def plot(self) -> Any:
        """The estimates against the truth; see ``Posterior.plot``."""
        return _plots.estimates(self.cases) if _plots.has_matplotlib() else self._svg("estimates-of|ranks-of")


Kind = TypeVar("Kind", bound=Result)


def read(kind: type[Kind], out: Path, output: Output, table: Path | None = None) -> list[Kind]:
    """One result for each observation."""
    if output.report is not None:
        folder = output.report.parent
        result = kind(folder, _summary(folder), "\n".join(output.lines), output)
        if isinstance(result, Posterior):
            result.table = table
        return [result]
    start = output.lines[0].partition(", observation ")
    texts = re.split(f"\n\n(?={re.escape(start[0] + start[1])})", "\n".join(output.lines))
    results = []
    for number, (summary, text) in enumerate(zip(_summary(out)["results"], texts), 1):
        # An earlier call may have left a folder of this number under another label.
        own = [file.parent for name in (str(number), f"{number}-*") for file in out.glob(f"{name}/summary.json")]
        results.append(kind(next(folder for folder in own if _summary(folder) == summary), summary, text, output))
    return results


def _summary(folder: Path) -> dict[str, Any]:
    return dict(json.loads((folder / "summary.json").read_text(encoding="utf-8")))


def _columns(file: Path, text: str | None = None) -> dict[str, list[Any]]:
    """All are numbers but the one named ``text``."""
    with file.open(encoding="utf-8", newline="") as lines:
        header, *rows = csv.reader(lines)
    return {
        _unguarded(name): [_unguarded(row[j]) if name == text else _number(row[j]) for row in rows]
        for j, name in enumerate(header)
    }


def _unguarded(name: str) -> str:
    """The engine puts an apostrophe before a name that a spreadsheet would run."""
    return re.sub(r"^'(?=[=+@-])", "", name)


def _number(text: str) -> float:
    return math.nan if text in ("NA", "") else float(text)


def _frame(columns: dict[str, list[Any]]) -> Any:
    frame = importlib.import_module("pandas").DataFrame(columns)
    return frame.astype({"row": int}) if "row" in columns and all(row % 1 == 0 for row in columns["row"]) else frame
