"""The processes that run a simulator. They are forks, so they have whatever the function refers to."""

from __future__ import annotations

import os
import signal
import sys
import warnings
from contextlib import suppress

from ._connection import Address, Connection
from ._errors import InputError
from ._simulator import Simulator


class Workers:
    """Without ``fork``, this process is the only worker, and ``inline`` its connection."""

    def __init__(self, simulator: Simulator, fork: bool | None) -> None:
        self.fork = hasattr(os, "fork") if fork is None else fork
        if self.fork and not hasattr(os, "fork"):
            raise InputError("this system cannot fork. Leave out fork.")
        self.inline: Connection | None = None
        self._simulator = simulator
        self._restore = simulator.seeds.saved()
        self._children: list[int] = []

    def start(self, address: Address, control: Connection, variable: str, mark: str) -> None:
        if not self.fork:
            self._hang_up()
            self.inline = Connection(address, 0)
            return
        self._children = [child for child in self._children if not _reaped(child, os.WNOHANG)]
        _flush()
        with warnings.catch_warnings():
            # A notebook's threads make Python warn of every fork.
            warnings.simplefilter("ignore", DeprecationWarning)
            child = os.fork()
        if child:
            self._children.append(child)
            return
        try:
            # Ctrl-C is for the parent, which stops the engine first.
            os.setpgid(0, 0)
            control.close()
            os.environ[variable] = mark
            connection = Connection(address, os.getpid())
            while self._served(connection):
                pass
        finally:
            os._exit(0)

    def serve_inline(self) -> None:
        if self.inline is not None and not self._served(self.inline):
            self._hang_up()

    def _served(self, connection: Connection) -> bool:
        requests = connection.receive()
        for request in requests or []:
            answer = self._simulator.answer(request)
            _flush()
            # The engine has hung up if the call took too long.
            with suppress(ConnectionError):
                connection.send(answer)
        return requests is not None

    def _hang_up(self) -> None:
        if self.inline is not None:
            self.inline.close()
        self.inline = None

    def close(self) -> None:
        self._hang_up()
        self._restore()
        for child in self._children:
            if not _reaped(child, os.WNOHANG):
                os.kill(child, signal.SIGKILL)
                _reaped(child, 0)


def _reaped(child: int, options: int) -> bool:
    try:
        return os.waitpid(child, options)[0] != 0
    except ChildProcessError:
        return True


def _flush() -> None:
    """A notebook's streams wait on their thread when flushed, so only a terminal's or a file's are."""
    for stream in (sys.__stdout__, sys.__stderr__):
        if stream is not None and not stream.closed:
            stream.flush()
