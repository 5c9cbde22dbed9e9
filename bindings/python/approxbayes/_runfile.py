"""Options as a run file."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterable, Mapping

from ._errors import InputError


def toml(options: Mapping[str, object]) -> str:
    """A key whose value is None is left out."""
    return "".join(f"{_text(key)} = {_value(key, value)}\n" for key, value in options.items() if value is not None)


def _text(text: object) -> str:
    """JSON's strings are also TOML's."""
    return json.dumps(str(text), ensure_ascii=False)


def _value(key: str, value: object) -> str:
    if isinstance(value, (str, os.PathLike)):
        return _text(os.fspath(value))
    if hasattr(value, "items"):
        return "{" + ", ".join(f"{_text(name)} = {_value(key, each)}" for name, each in value.items()) + "}"
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        return str(int(value)) if math.isfinite(value) and value == int(value) and abs(value) < 1e15 else repr(value)
    if isinstance(value, Iterable):
        return "[" + ", ".join(_value(key, each) for each in value) + "]"
    raise InputError(f"{key} cannot hold a {type(value).__name__}. Give text, numbers, or lists or dicts of them.")
