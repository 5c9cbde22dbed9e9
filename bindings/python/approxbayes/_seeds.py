"""Seeds every generator that a simulator can be seen to use, so that a row depends on its seed alone."""

from __future__ import annotations

import random
import sys
from collections.abc import Callable, Iterable
from typing import Any


def is_generator(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    if numpy is not None and isinstance(value, (numpy.random.Generator, numpy.random.RandomState)):
        return True
    return isinstance(value, random.Random) and not isinstance(value, random.SystemRandom)


class Seeds:
    def __init__(self, captured: Iterable[Any]) -> None:
        """``captured`` are the generators that the function refers to. Each fork would repeat their numbers."""
        self._captured = list(captured)

    def set(self, seed: int) -> None:
        # Python's and NumPy's generators are one algorithm, so each gets a seed of its own.
        random.seed(seed)
        if "numpy" in sys.modules:
            sys.modules["numpy"].random.seed(seed + (1 << 31))
        if "torch" in sys.modules:
            sys.modules["torch"].manual_seed(seed)
        for number, generator in enumerate(self._captured, 1):
            if isinstance(generator, random.Random):
                generator.seed(seed + (number << 32))
            elif hasattr(generator, "bit_generator"):
                generator.bit_generator.state = type(generator.bit_generator)([seed, 0, number]).state
            else:
                generator.seed([seed, 0, number])

    def saved(self) -> Callable[[], None]:
        """Gives what puts every generator back as it is now."""
        steps = [_saved(generator) for generator in (random, *self._captured)]
        if "numpy" in sys.modules:
            steps.append(_saved(sys.modules["numpy"].random))
        if "torch" in sys.modules:
            torch = sys.modules["torch"]
            state = torch.get_rng_state()
            steps.append(lambda: torch.set_rng_state(state))

        def restore() -> None:
            for step in steps:
                step()

        return restore


def _saved(generator: Any) -> Callable[[], object]:
    if hasattr(generator, "getstate"):
        state = generator.getstate()
        return lambda: generator.setstate(state)
    if hasattr(generator, "get_state"):
        state = generator.get_state()
        return lambda: generator.set_state(state)
    state = generator.bit_generator.state
    return lambda: setattr(generator.bit_generator, "state", state)
