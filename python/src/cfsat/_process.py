"""Runs the binary, and sees to it that no process is left behind."""

import contextlib
import os
import re
import subprocess
import sys
import tempfile
import warnings
import weakref
from collections.abc import Generator, Sequence
from typing import IO, cast

from ._errors import Error, InputError, InputWarning, LimitError

_PACKAGE = os.path.dirname(os.path.abspath(__file__))
BINARY = os.path.join(_PACKAGE, "bin", "cfsat.exe" if os.name == "nt" else "cfsat")

_WARNING = "warning: "
_EXIT_BAD_INPUT, _EXIT_LIMIT = 2, 3


def failure(message: str, limit: bool) -> Error:
    if message.startswith("internal error"):
        return Error(message)
    return LimitError(message) if limit else InputError(message)


def warn(message: str) -> None:
    """Points at the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def _end(process: "subprocess.Popen[bytes]", messages: IO[bytes], owner: int) -> None:
    if os.getpid() == owner:
        process.kill()
        process.wait()
    for stream in (process.stdin, process.stdout, messages):
        with contextlib.suppress(OSError):
            # After a fork, a buffer may be locked by a thread that is gone, and hold half of its request.
            cast(IO[bytes], stream if os.getpid() == owner else getattr(stream, "raw", stream)).close()


class Process:
    """A running command, which ends on close(), when it is collected, or when Python exits."""

    def __init__(self, arguments: Sequence[str]) -> None:
        # A pipe could fill with warnings, and block the reply.
        self._messages = tempfile.TemporaryFile(buffering=0)
        self._owner, self._heard = os.getpid(), 0
        try:
            # In a session of its own, an idle process keeps its grammar through a Ctrl-C that was meant for other work.
            self._process = subprocess.Popen(
                [BINARY, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._messages, start_new_session=True
            )
        except OSError as error:
            self._messages.close()
            raise Error(f"cannot run {BINARY}: {error.strerror}") from error
        except ValueError as error:
            self._messages.close()
            raise InputError(str(error)) from None
        self._input, self._output = cast(IO[bytes], self._process.stdin), cast(IO[bytes], self._process.stdout)
        self.close = weakref.finalize(self, _end, self._process, self._messages, self._owner)

    def usable(self) -> bool:
        """After a fork, the pipes are the parent's."""
        return self._owner == os.getpid() and self._process.poll() is None

    def kill(self) -> None:
        if self.usable():
            self._process.kill()

    def send(self, data: bytes, last: bool = False) -> None:
        with contextlib.suppress(OSError):  # it has ended, and the next read tells why
            self._input.write(data)
            self._input.flush()
            if last:
                self._input.close()

    def receive(self) -> bytes:
        """Returns the next line, or nothing if the command has ended well."""
        line = self._output.readline()
        if line.endswith(b"\n"):
            return line
        code, message = self._process.wait(), self.relay_warnings()
        if code in (_EXIT_BAD_INPUT, _EXIT_LIMIT):
            raise failure(message, limit=code == _EXIT_LIMIT)
        if code != 0:
            raise Error(f"cfsat ended with {f'signal {-code}' if code < 0 else f'exit code {code}'}. {message}".strip())
        return b""

    def relay_warnings(self) -> str:
        """Returns what else is new on standard error. The command must not be writing there."""
        if os.fstat(self._messages.fileno()).st_size == self._heard:
            return ""
        self._messages.seek(self._heard)
        news = self._messages.read()
        self._heard += len(news)
        others = []
        for message in re.split(r"(?m)^cfsat: ", news.decode(errors="replace")):
            if message.startswith(_WARNING):
                warn(message.removeprefix(_WARNING).rstrip())
            else:
                others.append(message)
        return "".join(others).rstrip()


def run(arguments: Sequence[str], text: str | None) -> Generator[bytes, None, None]:
    """Yields the lines that a command prints, given a text on standard input."""
    process = Process(arguments)
    try:
        process.send((text or "").encode(), last=True)
        yield from iter(process.receive, b"")
    finally:
        process.close()
