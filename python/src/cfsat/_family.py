"""What the families of questions share: opening a formula, and asking it."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar, cast

from ._question import Opening, Question, fields
from ._session import Reply, Session
from ._source import Source, prepare

_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")
_Family = TypeVar("_Family", bound="Family")


class Family:
    """Some of the methods of Compiled."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def __enter__(self: _Family) -> _Family:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the process that holds the grammar."""
        self._session.close()

    def _ask(self, topic: str, question: Question, **own: object) -> Reply:
        return self._session.ask({"ask": topic, **own, **fields(question)})


def _flags(**values: object) -> list[str]:
    """Each is one argument, so no value can be taken for a flag."""
    named = {"--" + name.rstrip("_").replace("_", "-"): value for name, value in values.items()}
    return [flag if value is True else f"{flag}={value}" for flag, value in named.items() if value is not None and value is not False]


def session_of(source: Source, opening: Opening, **flags: object) -> Session:
    prepared = prepare(source, opening.get("variables"))
    flags.update(strict=bool(opening.get("strict")), memory=opening.get("memory"), threads=opening.get("threads"))
    return Session(prepared, _flags(from_=opening.get("format") or prepared.format, **flags))


def session_for_one(source: Source, keywords: object) -> Session:
    """Takes what is its own out of a question's keywords."""
    left = cast(dict[str, object], keywords)
    return session_of(source, cast(Opening, {key: left.pop(key) for key in Opening.__annotations__ if key in left}), no_keep=True)


def once(
    family: type[_Family], method: Callable[Concatenate[_Family, _Arguments], _Answer]
) -> Callable[Concatenate[Source, _Arguments], _Answer]:
    """Makes of a method the function that takes a formula in place of self."""

    @functools.wraps(method, assigned=("__name__", "__doc__"))
    def function(source: Source, /, *args: _Arguments.args, **keywords: _Arguments.kwargs) -> _Answer:
        with family(session_for_one(source, keywords)) as compiled:
            return method(compiled, *args, **keywords)

    function.__module__, function.__qualname__ = "cfsat", method.__name__  # so that a pool of processes can pickle it
    signature = inspect.signature(method)
    source, *rest = signature.parameters.values()
    setattr(function, "__signature__", signature.replace(parameters=[source.replace(name="source", kind=source.POSITIONAL_ONLY), *rest]))
    return function
