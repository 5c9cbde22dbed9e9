"""Tells one simulator function from another, so that stored simulations are reused only by their own."""

from __future__ import annotations

import dis
import functools
import hashlib
import os
import pickle
import sys
import sysconfig
import types
from collections.abc import Iterator, Mapping
from typing import Any

from ._seeds import is_generator

_LIBRARIES = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
# A fraction of a second of walking. What lies beyond counts as unknown.
_MOST_OBJECTS = 100_000
_DEEPEST = 50


class Identity:
    """Hashes of a function and of all that it refers to.

    ``code`` covers code and constants; the engine refuses rows that were stored under another. ``state`` covers
    what can change in place; if it differs, the engine repeats some stored rows to see whether that matters.
    """

    def __init__(self, function: object) -> None:
        self.generators: list[Any] = []
        self._hashes = {True: hashlib.sha256(), False: hashlib.sha256()}
        self._seen: dict[int, object] = {}
        self._walk(function, True, 0)
        self.code = self._hashes[True].hexdigest()[:16]
        self.state = self._hashes[False].hexdigest()[:16]

    def _add(self, value: object, firm: bool) -> None:
        self._hashes[firm].update(value if isinstance(value, bytes) else ascii(value).encode())
        self._hashes[firm].update(b"\0")

    def _walk(self, value: Any, firm: bool, depth: int) -> None:
        if value is None or isinstance(value, (int, float, complex, str, bytes, range, os.PathLike)):
            self._add(value, firm)
        elif is_generator(value):
            if all(value is not known for known in self.generators):
                self.generators.append(value)
        elif len(self._seen) > _MOST_OBJECTS or depth > _DEEPEST:
            self._add(os.urandom(16), False)
        elif id(value) not in self._seen or isinstance(value, (tuple, frozenset)):
            # Whether equal constants are one object is the compiler's choice, so those count each time.
            # Holding the object keeps its id from being used again.
            self._seen[id(value)] = value
            for part, part_is_firm in self._parts(value):
                self._walk(part, firm and part_is_firm, depth + 1)

    def _parts(self, value: Any) -> Iterator[tuple[object, bool]]:
        if isinstance(value, types.FunctionType):
            yield from ((part, True) for part in _of_function(value))
        elif isinstance(value, types.CodeType):
            # Without the file and the lines, so that a comment or another cell changes nothing.
            yield (value.co_code, value.co_consts, value.co_names, value.co_varnames), True
        elif isinstance(value, functools.partial):
            yield (value.func, value.args, tuple(value.keywords.items())), True
        elif isinstance(value, (types.MethodType, types.BuiltinFunctionType)):
            yield (getattr(value, "__func__", value.__name__), value.__self__), True
        elif isinstance(value, types.ModuleType):
            yield value.__name__, True
            yield str(vars(value).get("__version__")), False
        elif isinstance(value, type):
            yield value.__name__, True
            if _is_users(value.__module__):
                yield (value.__bases__, tuple(vars(value).items())), True
        elif isinstance(value, (staticmethod, classmethod, property)):
            yield value.fget if isinstance(value, property) else value.__func__, True
        elif isinstance(value, (set, frozenset)):
            yield tuple(sorted(map(repr, value))), isinstance(value, frozenset)
        elif isinstance(value, (tuple, list, Mapping)):
            yield len(value), isinstance(value, tuple)
            items = value.items() if isinstance(value, Mapping) else value
            yield from ((item, isinstance(value, tuple)) for item in items)
        elif not isinstance(value, (types.GetSetDescriptorType, types.MemberDescriptorType)):
            # A decorator that gives an object, as those that cache or compile do, keeps the function.
            yield (type(value), getattr(value, "__dict__", {}).get("__wrapped__")), True
            yield getattr(value, "__dict__", None) or _pickled(value), False


def _is_users(module: str | None) -> bool:
    found = sys.modules.get(module or "")
    file = getattr(found, "__file__", None)
    if module == "__main__" or found is None:
        return True
    if file is None:
        return False
    return not file.startswith(_LIBRARIES) and "site-packages" not in file and "dist-packages" not in file


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)


def _of_function(function: types.FunctionType) -> Iterator[object]:
    held: list[object] = []
    for cell in function.__closure__ or ():
        try:
            held.append(cell.cell_contents)
        except ValueError:
            held.append(None)
    yield function.__code__
    if not _is_users(function.__globals__.get("__name__")):
        # A library's own variables are its business, but it may wrap the user's function.
        yield from (value for value in held if callable(value))
        yield held
        return
    instructions = list(_instructions(function.__code__))
    held += [function.__globals__.get(each.argval) for each in instructions if each.opname == "LOAD_GLOBAL"]
    yield (function.__defaults__, tuple((function.__kwdefaults__ or {}).items()), tuple(held))
    attributes = [each.argval for each in instructions if each.opname in ("LOAD_ATTR", "LOAD_METHOD")]
    modules = [value for value in held if isinstance(value, types.ModuleType)]
    for module in modules:
        for value in (vars(module).get(name) for name in attributes if _is_users(module.__name__)):
            if isinstance(value, types.ModuleType) and value not in modules:
                modules.append(value)
            yield value


def _pickled(value: object) -> bytes:
    try:
        return hashlib.sha256(pickle.dumps(value, protocol=4)).digest()
    except Exception:
        # Nothing is known of it, so it counts as changed.
        return os.urandom(16)
