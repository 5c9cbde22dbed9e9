"""The package's errors and warnings."""

from __future__ import annotations

import sys
import warnings
from types import FrameType


class AbcError(RuntimeError):
    """The engine could not finish."""


class InputError(AbcError, ValueError):
    """The data, the options or the simulator need mending."""


class JavaNotFoundError(AbcError):
    """There is no Java 17 or newer to run the engine."""


class AbcWarning(UserWarning):
    """A doubt about a result. ``code`` is its kind, as the manual lists them."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"[{self.code}] {self.message}"


def warn(code: str, message: str) -> None:
    """Warns at the user's line, and on each call: the same doubt about another result is news."""
    frame: FrameType = sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    module = frame.f_globals.get("__name__", "<unknown>")
    warnings.warn_explicit(AbcWarning(code, message), AbcWarning, frame.f_code.co_filename, frame.f_lineno, module)
