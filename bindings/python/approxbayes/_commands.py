"""The four commands."""

from __future__ import annotations

import atexit
import functools
import hashlib
import itertools
import shutil
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from . import _observed, _results, _tables
from ._engine import execute
from ._errors import InputError
from ._inputs import Inputs
from ._results import ModelChoice, Posterior, Validation
from ._runfile import toml
from ._simulator import Simulator
from ._workers import Workers

# As many as four chains of the usual length, which is what summaries of draws expect.
_DRAWS = 4000


def run(
    simulator: Callable[..., object],
    prior: Mapping[str, str],
    observed: Any = None,
    *,
    latent: Sequence[str] = (),
    fork: bool | None = None,
    quiet: bool = False,
    **options: Any,
) -> Posterior:
    """Simulates with a function, and infers the posterior.

    ``simulator`` takes the parameters by name, or all in one argument, and may also take ``rng`` or ``seed``. It
    returns the statistics as a dict, or in the order of ``observed``; None discards the simulation.

    ``prior`` has a distribution for each parameter, as ``{"beta": "uniform(0, 2)"}``. ``latent`` names further outputs,
    which are inferred and not compared. With ``fork=False`` the function runs in this process, on one core.

    ``options`` are the keys of a run file, such as ``simulations``, ``sampler``, ``seed``, ``timeout`` and
    ``threads``. With ``out``, the simulations are kept in that folder, and a later call goes on from them.
    """
    if not isinstance(prior, Mapping) or not prior or not all(isinstance(text, str) for text in prior.values()):
        raise InputError('the prior must be a dict of distributions as text, such as {"beta": "uniform(0, 2)"}.')
    latent = [latent] if isinstance(latent, str) else list(latent)
    if observed is None and options.get("distance") is None:
        raise InputError('there is no observation. Give observed, as {"size": 358}.')
    given = _observed.observations({options["distance"]: 0} if observed is None else observed)
    if given.rows > 1:
        raise InputError("run takes one observation. For more, give the result's table to infer.")
    function = Simulator(simulator, list(prior), [*given.names, *latent], given.named)
    identity = function.identity
    options = {"draws": _DRAWS, **options}
    options.update(
        model="function",
        prior=prior,
        observed={name: column[0] for name, column in given.numeric().items()},
        simulator={
            "function": identity.code, "state": identity.state, "outputs": [*given.names, *latent], "latent": latent
        },
    )
    if options.get("out") is None:
        options["out"] = _unfinished_or_new(hashlib.sha256(toml(options).encode()).hexdigest()[:8])
    with _scratch(options) as scratch:
        output = execute("run", options, scratch, quiet, Workers(function, fork))
        return _results.read(Posterior, Path(options["out"]), output, Path(options["out"], "table.arrow"))[0]


def infer(table: Any, params: Any = None, observed: Any = None, *, quiet: bool = False, **options: Any) -> Any:
    """Infers the posterior from simulations, and gives a ``Posterior``; for several observations, a list of them.

    ``table`` is a data frame, an array, a dict of columns or a file's path, with a row for each simulation. ``params``
    names the parameters among its columns, or is a second such table. ``observed`` has the statistics by name; columns
    without names are matched by position. ``options`` are the keys of a run file, such as ``tolerance`` or ``where``.
    """
    options = {"draws": _DRAWS, **options}
    with _scratch(options) as scratch:
        inputs = Inputs(options, scratch)
        inputs.one_model(table, params)
        inputs.observation(observed)
        return _one_or_all(_results.read(Posterior, Path(options["out"]), execute("infer", options, scratch, quiet)))


def choose(table: Any, models: Any = None, observed: Any = None, *, quiet: bool = False, **options: Any) -> Any:
    """Gives each model's probability, as a ``ModelChoice``; for several observations, a list of them.

    ``models`` names the table's column of labels, or has a label for each row. Without it, ``table`` is a dict with a
    table for each model. ``options`` include ``method``, ``groups``, ``leave_out`` and ``model_weights``.
    """
    with _scratch(options) as scratch:
        inputs = Inputs(options, scratch)
        inputs.several_models(table, models)
        inputs.observation(observed)
        return _one_or_all(_results.read(ModelChoice, Path(options["out"]), execute("choose", options, scratch, quiet)))


def validate(
    table: Any, params: Any = None, observed: Any = None, *, quiet: bool = False, **options: Any
) -> Validation:
    """Measures error and coverage on ``cases`` held-out rows: those near ``observed``, or else from the whole table.

    The arguments are those of ``infer``.
    """
    with _scratch(options) as scratch:
        inputs = Inputs(options, scratch)
        inputs.one_model(table, params)
        inputs.observation(observed)
        return _results.read(Validation, Path(options["out"]), execute("validate", options, scratch, quiet))[0]


def _one_or_all(results: Sequence[object]) -> object:
    return results[0] if len(results) == 1 else results


@contextmanager
def _scratch(options: dict[str, Any]) -> Iterator[Path]:
    """A folder for one call. The run file lies there, so paths in the options are made absolute."""
    with tempfile.TemporaryDirectory(prefix="approxbayes-") as name:
        for key in ("out", "params_file", "plugins"):
            if options.get(key) is not None:
                files = _tables.paths(options[key])
                if files is None:
                    raise InputError(f"{key} must be a path.")
                options[key] = files[0] if len(files) == 1 else files
        options["out"] = options.get("out") or Path(name, "out")
        yield Path(name)


@functools.cache
def _kept_until_exit() -> Path:
    folder = tempfile.mkdtemp(prefix="approxbayes-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def _unfinished_or_new(key: str) -> Path:
    """So an interrupted call goes on when it is repeated, and nothing else is reused unasked."""
    folders = (_kept_until_exit() / f"{key}-{number}" for number in itertools.count(1))
    return next(folder for folder in folders if not (folder / "summary.json").exists())
