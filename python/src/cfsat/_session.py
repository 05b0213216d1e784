"""The conversation with cfsat ask."""

import json
import operator
import os
import threading
from collections.abc import Mapping, Sequence
from typing import Any

from ._errors import Error, InputError
from ._process import Process, failure
from ._source import Input

Reply = dict[str, Any]

_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False, default=operator.index).encode


class Session:
    """Starts its process when it is first asked, and again after an interruption, a fork or the memory limit."""

    def __init__(self, source: Input, flags: Sequence[str]) -> None:
        self._text = source.text
        self._arguments = ["ask", "--attached", *flags, *(["--", *source.paths] if source.text is None else ["--inline"])]
        self._process: Process | None = None
        self._turns: dict[int, threading.RLock] = {}
        self._closed = False

    @property
    def _turn(self) -> "threading.RLock":
        """Each process has its own, since a fork leaves the parent's with a thread that the child lacks."""
        return self._turns.setdefault(os.getpid(), threading.RLock())

    def ask(self, request: Mapping[str, object]) -> Reply:
        try:
            line = _encode(request).encode() + b"\n"
        except (TypeError, ValueError) as error:
            raise InputError(f"bad argument in {request['ask']}: {error}") from None
        with self._turn:
            try:
                process = self._running()
                process.send(line)
                answer = process.receive()
            except BaseException:  # such as Ctrl-C: the reply must not reach the next question
                self._stop()
                raise
            if not answer:
                raise Error("cfsat ended without an answer")
            process.relay_warnings()
        reply: Reply = json.loads(answer)
        if "error" in reply:
            raise failure(reply["error"], reply.get("limit", False))
        return reply

    def _running(self) -> Process:
        if self._closed:
            raise Error("the formula has been closed")
        if self._process is None or not self._process.usable():
            self._stop()
            self._process = Process(self._arguments)
            if self._text is not None:
                self._process.send(json.dumps(self._text, ensure_ascii=False).encode() + b"\n")
        return self._process

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.close()

    def close(self) -> None:
        """Also ends a question that another thread is waiting for."""
        self._closed = True
        if (process := self._process) is not None:
            process.kill()
        with self._turn:
            self._stop()
