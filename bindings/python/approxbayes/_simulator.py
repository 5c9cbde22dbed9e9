"""A function as a worker: a line with the row, the seed and the parameters comes in, and one with values goes out."""

from __future__ import annotations

import importlib.util
import inspect
import os
import random
import traceback
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ._errors import InputError
from ._identity import Identity
from ._seeds import Seeds


class Parameters(Sequence[float]):
    """For a simulator of one argument: the values by position, by key and as attributes."""

    def __init__(self, values: dict[str, float]) -> None:
        vars(self).update(values)

    def __len__(self) -> int:
        return len(vars(self))

    def __getitem__(self, key: Any) -> Any:
        return vars(self)[key] if isinstance(key, str) else list(vars(self).values())[key]

    def __repr__(self) -> str:
        return repr(vars(self))


class Simulator:
    def __init__(self, function: Callable[..., object], parameters: list[str], outputs: list[str], named: bool) -> None:
        """Unless the outputs are ``named`` by the user, the function's values are taken in its order."""
        if not callable(function):
            raise InputError(f"the simulator must be a function, not a {type(function).__name__}.")
        self.identity = Identity(function)
        self.seeds = Seeds(self.identity.generators)
        self._function = function
        self._parameters = parameters
        self._outputs = outputs
        self._named = named
        signature = _signature(function)
        self._extras = [name for name in ("rng", "seed") if name in signature.parameters and name not in parameters]
        self._by_name = _takes(signature, [], [*parameters, *self._extras])
        if not self._by_name and not _takes(signature, [None], self._extras):
            raise InputError(
                f"the simulator takes {signature}, but the prior has {', '.join(parameters)}. "
                "Give it an argument for each of those, or one for all; it may also take rng or seed."
            )
        self._generator: Callable[[int], object] = random.Random
        if "rng" in self._extras and importlib.util.find_spec("numpy") is not None:
            self._generator = importlib.import_module("numpy.random").default_rng

    def answer(self, request: str) -> str:
        row, seed, *texts = request.split()
        values = {name: _number(text) for name, text in zip(self._parameters, texts)}
        try:
            self.seeds.set(int(seed))
            # Its own stream, apart from those that the seed itself starts.
            extras = {key: int(seed) if key == "seed" else self._generator(int(seed) << 32) for key in self._extras}
            if self._by_name:
                result = self._function(**values, **extras)
            else:
                result = self._function(Parameters(values), **extras)
            return f"{row} discard" if result is None else " ".join([row, *map(repr, self._ordered(result))])
        except Exception as error:
            return f"{row} error {' '.join(_described(error).split())}"

    def _ordered(self, result: Any) -> list[float]:
        named = result._asdict() if hasattr(result, "_asdict") else result
        if hasattr(named, "keys") and all(isinstance(key, str) for key in named.keys()):
            values = dict(flattened(named))
            if self._named:
                lacking = [name for name in self._outputs if name not in values]
                if lacking:
                    raise InputError(f"the simulator gave {', '.join(values)}, but no {lacking[0]}")
                return [values[name] for name in self._outputs]
            result = list(values.values())
        numbers = list(_numbers(result))
        if len(numbers) != len(self._outputs):
            raise InputError(f"the simulator gave {len(numbers)} values, but {len(self._outputs)} were expected")
        return numbers


def flattened(named: Any) -> Iterator[tuple[str, float]]:
    """An array under the name x becomes x_1, x_2 and so on."""
    for name, value in named.items():
        numbers = list(_numbers(value))
        if len(numbers) == 1:
            yield str(name), numbers[0]
        else:
            yield from ((f"{name}_{k}", number) for k, number in enumerate(numbers, 1))


def _numbers(value: Any) -> Iterator[float]:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if hasattr(value, "__iter__") and not isinstance(value, str):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _numbers(each)
    else:
        yield float(value)


def _number(text: str) -> float:
    """A whole number is an int, so that it can count or index."""
    return int(text) if text.lstrip("-").isdigit() else float(text)


def _signature(function: Callable[..., object]) -> inspect.Signature:
    try:
        return inspect.signature(function)
    except ValueError:
        # A compiled function may not say, and then gets the parameters by name.
        return inspect.signature(lambda **parameters: None)


def _takes(signature: inspect.Signature, positional: list[None], keywords: list[str]) -> bool:
    try:
        signature.bind(*positional, **dict.fromkeys(keywords))
        return True
    except TypeError:
        return False


def _described(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != __file__]
    place = f" ({os.path.basename(frames[0].filename)}, line {frames[0].lineno})" if frames else ""
    return f"{type(error).__name__}: {error}{place}"
