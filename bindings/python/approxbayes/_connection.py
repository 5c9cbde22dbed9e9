"""Lines to and from the engine, over the loopback interface."""

from __future__ import annotations

import socket
from typing import NamedTuple


class Address(NamedTuple):
    port: int
    secret: str


class Connection:
    def __init__(self, address: Address, number: int) -> None:
        """``number`` says whether this process forks, or for a worker which process it is."""
        self.socket = socket.create_connection(("127.0.0.1", address.port), timeout=None)
        self._rest = b""
        self.send(f"{address.secret} {number}")

    def fileno(self) -> int:
        return self.socket.fileno()

    def send(self, line: str) -> None:
        self.socket.sendall(f"{line}\n".encode(errors="replace"))

    def receive(self) -> list[str] | None:
        """Waits for more bytes, and gives the lines that they complete; None at the end."""
        try:
            data = self.socket.recv(1 << 16)
        except ConnectionError:
            return None
        *lines, self._rest = (self._rest + data).split(b"\n")
        return [line.decode() for line in lines] if data else None

    def close(self) -> None:
        self.socket.close()
