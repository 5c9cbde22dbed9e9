"""Figures of results: with Matplotlib if it is installed, and otherwise those of the report."""

from __future__ import annotations

import importlib
import importlib.util
import math
import os
import re
from pathlib import Path
from typing import Any

from ._errors import InputError

_COLUMNS = 3
_BLUE = "#0072B2"
_GREY = "#8a8a8a"
# A positive quantity whose 95% interval spans this factor is drawn on a log scale.
_SPAN_FOR_LOG = 100


class Svg:
    """Several of the report's figures as one. A notebook shows it."""

    def __init__(self, figures: list[str]) -> None:
        sizes = [[float(n) for n in re.findall(r'viewBox="0 0 ([\d.]+) ([\d.]+)"', svg)[0]] for svg in figures]
        width, height = (max(each) for each in zip(*sizes))
        panels = "".join(
            f'<g transform="translate({i % _COLUMNS * width} {i // _COLUMNS * height})">{svg}</g>'
            for i, svg in enumerate(figures)
        )
        size = f'width="{min(_COLUMNS, len(figures)) * width}" height="{math.ceil(len(figures) / _COLUMNS) * height}"'
        self._svg = f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{panels}</svg>\n'

    def _repr_svg_(self) -> str:
        return self._svg

    def savefig(self, file: str | os.PathLike[str]) -> None:
        if Path(file).suffix.lower() != ".svg":
            raise InputError(f"{file}: without Matplotlib, a figure is saved as .svg. Name it so, or install that.")
        Path(file).write_text(self._svg, encoding="utf-8")


def has_matplotlib() -> bool:
    return importlib.util.find_spec("matplotlib") is not None


def _panels(count: int) -> tuple[Any, list[Any]]:
    columns = min(_COLUMNS, count)
    rows = math.ceil(count / columns)
    pyplot = importlib.import_module("matplotlib.pyplot")
    size = (4 * columns, 3 * rows)
    figure, grid = pyplot.subplots(rows, columns, figsize=size, squeeze=False, constrained_layout=True)
    axes = list(grid.flat)
    for unused in axes[count:]:
        unused.remove()
    # A notebook shows an open figure by itself, and would show this one again as the cell's value.
    if "inline" in pyplot.get_backend():
        pyplot.close(figure)
    return figure, axes[:count]


def _of(columns: dict[str, list[Any]], quantity: str, key: str) -> list[float]:
    return [value for name, value in zip(columns["quantity"], columns[key]) if name == quantity]


def densities(density: dict[str, list[Any]], parameters: dict[str, Any]) -> Any:
    figure, panels = _panels(len(parameters))
    for axes, (name, own) in zip(panels, parameters.items()):
        masses = {mass["value"]: mass["probability"] for mass in own["point_masses"]}
        axes.set_xlabel(name)
        if math.isclose(sum(masses.values()), 1, abs_tol=1e-6):
            _stems(axes, masses)
            continue
        low, high = own["quantiles"]["0.025"], own["quantiles"]["0.975"]
        log = low > 0 and high > _SPAN_FOR_LOG * low and not masses
        curve = [(x, y) for x, y in zip(_of(density, name, "value"), _of(density, name, "density")) if x > 0 or not log]
        xs, ys = [x for x, _ in curve], [x * y if log else y for x, y in curve]
        axes.plot(xs, ys, color=_BLUE)
        axes.fill_between(xs, ys, where=[low <= x <= high for x in xs], color=_BLUE, alpha=0.2, linewidth=0)
        axes.set(xscale="log" if log else "linear", ylabel="density of the log" if log else "density", ylim=(0, None))
        if masses:
            _stems(axes.twinx(), masses)
    return figure


def _stems(axes: Any, masses: dict[float, float]) -> None:
    axes.vlines(list(masses), 0, list(masses.values()), color="black")
    axes.plot(list(masses), list(masses.values()), "o", color="black")
    axes.set(ylabel="probability", ylim=(0, None))


def bars(models: dict[str, Any]) -> Any:
    figure, (axes,) = _panels(1)
    axes.barh(list(models), [own["probability"] for own in models.values()], color=_BLUE)
    axes.plot([own["prior"] for own in models.values()], list(models), "|", color="black", markersize=14, label="prior")
    axes.set(xlabel="posterior probability", xlim=(0, 1))
    axes.invert_yaxis()
    axes.legend(frameon=False)
    return figure


def estimates(cases: dict[str, list[Any]]) -> Any:
    names = list(dict.fromkeys(cases["quantity"]))
    figure, panels = _panels(len(names))
    for axes, name in zip(panels, names):
        truths = _of(cases, name, "truth")
        axes.vlines(truths, _of(cases, name, "lower95"), _of(cases, name, "upper95"), color=_BLUE, alpha=0.2)
        axes.plot(truths, _of(cases, name, "median"), ".", color=_BLUE)
        axes.plot([min(truths), max(truths)], [min(truths), max(truths)], "--", color=_GREY)
        axes.set(xlabel=f"true {name}", ylabel="median and 95% interval")
    return figure
