"""Opening a formula, and asking it just one question."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Concatenate, ParamSpec, TypeVar, cast, overload

from ._compiled import Compiled
from ._question import Opening, Question
from ._results import Model
from ._session import Session
from ._source import Source, prepare

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")


def _flags(**values: object) -> list[str]:
    """Each is one argument, so no value can be taken for a flag."""
    named = {"--" + name.rstrip("_").replace("_", "-"): value for name, value in values.items()}
    return [flag if value is True else f"{flag}={value}" for flag, value in named.items() if value is not None and value is not False]


def _open(source: Source, opening: Opening, **flags: object) -> Compiled:
    prepared = prepare(source, opening.get("variables"))
    flags.update(strict=bool(opening.get("strict")), memory=opening.get("memory"), threads=opening.get("threads"))
    return Compiled(Session(prepared, _flags(from_=opening.get("format") or prepared.format, **flags)))


def _open_once(source: Source, keywords: object) -> Compiled:
    """Takes what is its own out of a question's keywords."""
    left = cast(dict[str, object], keywords)
    return _open(source, cast(Opening, {key: left.pop(key) for key in Opening.__annotations__ if key in left}), no_keep=True)


def compile(
    source: Source,
    *,
    variables: int | None = None,
    format: str | None = None,
    signal: str | None = None,
    mission_time: float | None = None,
    strict: bool = False,
    engine: str | None = None,
    keep: bool = True,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
) -> Compiled:
    """Compiles a formula once, for any number of questions. Close the result, or use it in a with statement.

    variables   of a list of clauses, if there are more than the highest in it
    keep        if False, compiles for each question, under its assumptions
    timeout     in seconds, for the compilation and then for each question
    memory      in bytes, or a size such as "4GiB"

    The other keywords are the command's flags; format is --from.
    """
    opening = Opening(variables=variables, format=format, strict=strict, memory=memory, threads=threads)
    seconds = None if timeout is None else f"{float(timeout):.9f}s"
    compiled = _open(source, opening, signal=signal, mission_time=mission_time, engine=engine, no_keep=not keep, timeout=seconds)
    try:
        compiled.variables  # the first answer waits for the compilation
    except BaseException:
        compiled.close()
        raise
    return compiled


def _once(method: Callable[Concatenate[Compiled, _Arguments], _Answer]) -> Callable[Concatenate[Source, _Arguments], _Answer]:
    """Makes of a method the function that takes a formula in place of self."""

    @functools.wraps(method, assigned=("__name__", "__doc__"))
    def function(source: Source, /, *args: _Arguments.args, **keywords: _Arguments.kwargs) -> _Answer:
        with _open_once(source, keywords) as compiled:
            return method(compiled, *args, **keywords)

    function.__module__, function.__qualname__ = "cfsat", method.__name__  # so that a pool of processes can pickle it
    signature = inspect.signature(method)
    source, *rest = signature.parameters.values()
    setattr(function, "__signature__", signature.replace(parameters=[source.replace(name="source", kind=source.POSITIONAL_ONLY), *rest]))
    return function


count = _once(Compiled.count)
estimate = _once(Compiled.estimate)
bounds = _once(Compiled.bounds)
marginals = _once(Compiled.marginals)
models = _once(Compiled.models)
iter_models = _once(Compiled.iter_models)
sample = _once(Compiled.sample)
cover = _once(Compiled.cover)
cutsets = _once(Compiled.cutsets)
count_cutsets = _once(Compiled.count_cutsets)
importance = _once(Compiled.importance)
cnf = _once(Compiled.cnf)
solve = _once(Compiled.solve)
grammar = _once(Compiled.grammar)


@overload
def best(source: Source, /, **question: Unpack[Question]) -> Model: ...


@overload
def best(source: Source, /, n: int, **question: Unpack[Question]) -> list[Model]: ...


def best(source: Source, /, n: int | None = None, **question: Unpack[Question]) -> Model | list[Model]:
    """Returns the heaviest model, or a list of the n heaviest."""
    with _open_once(source, question) as compiled:
        return compiled.best(**question) if n is None else compiled.best(n, **question)
