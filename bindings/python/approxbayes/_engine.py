"""Runs one command of the engine. The engine stops when its connection closes, however this process ends."""

from __future__ import annotations

import os
import re
import select
import shutil
import signal
import socket
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from ._connection import Address, Connection
from ._errors import AbcError, InputError, JavaNotFoundError, warn
from ._runfile import toml
from ._workers import Workers

_HOME = Path(__file__).parent / "engine"
_BAD_INPUT = 2
# Saving the finished rows takes a moment. An engine that needs this long is stuck.
_SECONDS_TO_STOP = 60
_GET_JAVA = (
    "approxbayes needs Java 17 or newer. Install it (apt install default-jre-headless, brew install openjdk, "
    "or conda install openjdk), and put java on the PATH or set JAVA_HOME to its folder."
)


@dataclass
class Output:
    """What the command would have shown in a terminal."""

    scratch: Path
    quiet: bool
    lines: list[str] = field(default_factory=list)
    warnings: list[tuple[str, str]] = field(default_factory=list)
    error: str = ""
    report: Path | None = None

    def take(self, kind: str, text: str) -> None:
        if kind == "out":
            self.lines.append(text)
        elif kind == "bar":
            if not self.quiet and (sys.stderr.isatty() or "ipykernel" in sys.modules):
                print(f"\r{text}\r", end="", file=sys.stderr, flush=True)
        elif text.startswith("The report is "):
            self.report = Path(text.removeprefix("The report is "))
        elif text.startswith("abc: "):
            self.error = self.reworded(text.removeprefix("abc: "))
        elif match := re.fullmatch(r"warning \[([\w-]+)\]:? (.*)", text):
            self.warnings.append((match[1], self.reworded(match[2])))
        elif text.startswith("Not used, "):
            self.warnings.append(("unused-option", self.reworded(text)))
        elif not self.quiet and not re.match(r"The \d+ results are in ", text):
            print(self.reworded(text), file=sys.stderr)

    def reworded(self, text: str) -> str:
        """The user wrote keywords, and neither a run file nor flags."""
        text = text.replace(f"{self.scratch}{os.sep}", "").replace(" To see one again, add --replay ROW.", "")
        text = re.sub(r"^run\.toml(, line \d+)?: ", "", text).replace("the command", "the call")
        return re.sub(r"(?<![\w-])--([a-z][a-z-]*)", lambda flag: f"`{flag[1].replace('-', '_')}`", text)


def execute(
    command: str, options: Mapping[str, object], scratch: Path, quiet: bool, workers: Workers | None = None
) -> Output:
    run_file = scratch / "run.toml"
    run_file.write_text(toml(options), encoding="utf-8")
    output = Output(scratch, quiet)
    log = scratch / "engine.log"
    with ExitStack() as stack:
        # In reverse order: the engine must have stopped before a worker's end could count as a failed simulation.
        if workers is not None:
            stack.callback(workers.close)
        control, address = stack.enter_context(_started([command, str(run_file)], log, workers))
        status = _converse(control, address, output, workers)
    for code, message in output.warnings:
        warn(code, message)
    if status is None:
        raise AbcError(f"the engine ended unexpectedly; it may have run out of memory. {_tail(log)}")
    if status != 0:
        raise (InputError if status == _BAD_INPUT else AbcError)(output.error)
    return output


def _converse(control: Connection, address: Address, output: Output, workers: Workers | None) -> int | None:
    """The exit status, or None if the engine went without giving one."""
    while True:
        inline = workers.inline if workers is not None else None
        # On Windows, only a wait that ends lets Ctrl-C through.
        ready = select.select([control] if inline is None else [control, inline], [], [], 0.25)[0]
        if workers is not None and inline in ready:
            workers.serve_inline()
        if control in ready:
            lines = control.receive()
            if lines is None:
                return None
            for kind, _, text in (line.partition(" ") for line in lines):
                if kind == "exit":
                    return int(text)
                if kind == "worker" and workers is not None:
                    workers.start(address, control, *text.split())
                else:
                    output.take(kind, text)


@contextmanager
def _started(arguments: list[str], log: Path, workers: Workers | None) -> Iterator[tuple[Connection, Address]]:
    _require_java()
    launcher = [str(_HOME / "bin" / "abc.cmd")] if os.name == "nt" else ["/bin/sh", str(_HOME / "bin" / "abc")]
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "approxbayes")
    with log.open("wb") as errors, subprocess.Popen(
        [*launcher, "--hosted", *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=errors,
        env={"ABC_CACHE": str(cache), **os.environ},
        start_new_session=True,
    ) as process:
        control = None
        try:
            assert process.stdout is not None
            address = _address(process.stdout, log)
            control = Connection(address, int(workers is not None and workers.fork))
            yield control, address
        finally:
            _stop(process, control)


def _require_java() -> None:
    home = os.environ.get("JAVA_HOME")
    if shutil.which("java", path=os.path.join(home, "bin") if home else None) is None:
        place = f"JAVA_HOME is {home}, which has no bin/java." if home else "There is no java on the PATH."
        raise JavaNotFoundError(f"{place} {_GET_JAVA}")


def _address(stdout: IO[bytes], log: Path) -> Address:
    said = ""
    for line in stdout:
        if match := re.fullmatch(rb"(\d+) ([0-9a-f]{32})\s*", line):
            return Address(int(match[1]), match[2].decode())
        said += line.decode(errors="replace")
    raise JavaNotFoundError(f"Java did not start the engine. {_GET_JAVA} It said: {said}{_tail(log)}")


def _tail(log: Path) -> str:
    return log.read_text(errors="replace")[-1000:].strip()


def _stop(process: subprocess.Popen[bytes], control: Connection | None) -> None:
    try:
        if control is not None:
            with suppress(OSError):
                control.socket.shutdown(socket.SHUT_RDWR)
            control.close()
            with suppress(subprocess.TimeoutExpired):
                process.wait(_SECONDS_TO_STOP)
    finally:
        if process.poll() is None:
            if sys.platform == "win32":
                process.kill()
            else:
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
