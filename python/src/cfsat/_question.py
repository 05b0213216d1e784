"""Turns keyword arguments into the fields of a request to cfsat ask."""

import operator
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, SupportsIndex, TypedDict, cast

from . import _sympy
from ._errors import InputError
from ._numbers import Weight, write_weight
from ._source import Path, absolute

Model = dict[str, bool]
Literal = str | SupportsIndex | _sympy.Expression
# A mapping's key type is invariant, so dict[str, bool] would be no Mapping[Literal, bool].
Assumptions = Literal | Iterable[Literal] | Mapping[Any, bool]


class Opening(TypedDict, total=False):
    """The keywords of compile that a function for one question takes too."""

    variables: int | None
    format: str | None
    strict: bool
    memory: int | str | None
    threads: int | None


class Question(Opening, total=False):
    """The keywords that the questions take."""

    assume: Assumptions | None
    assume_file: str | Path | Iterable[str | Path] | None
    complete: bool
    project: Literal | Iterable[Literal] | None
    project_file: str | Path | Iterable[str | Path] | None
    concrete: bool
    no_project: bool
    weights: Mapping[Any, Weight] | str | Path | None
    unweighted: bool
    signal: str | None
    mission_time: float | None
    set: Mapping[str, bool] | None
    numbers: bool
    engine: str | None
    timeout: float | None


def fields(question: Question) -> dict[str, object]:
    request: dict[str, object] = {}
    for key, value in question.items():
        if key in Opening.__annotations__:
            raise TypeError(f"{key!r} holds for all questions, so it is a keyword of compile")
        if key not in Question.__annotations__:
            raise TypeError(f"unexpected keyword argument {key!r}")
        if value is not None:
            request[key] = _WRITERS[key](value) if key in _WRITERS else value
    return request


def _literal(value: object) -> str:
    if isinstance(value, str):
        return value
    if symbol := _sympy.literal(value):
        return ("" if symbol[1] else "-") + _sympy.quote(symbol[0])
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"a literal is a name, a number or a sympy symbol, not {value!r}")
    return str(operator.index(cast(SupportsIndex, value)))


def _literals(values: object) -> list[str]:
    if isinstance(values, (str, bytes)) or not isinstance(values, Iterable):
        return [_literal(values)]
    return [_literal(value) for value in values]


def _assumptions(values: object) -> list[str]:
    # Iterating over a pandas row would give its values, to be taken for the variables 0 and 1.
    if not hasattr(values, "items"):
        return _literals(values)
    literals = []
    for key, value in cast(Mapping[object, object], values).items():
        if value not in (True, False):
            raise InputError(f"assume: expected True or False for {key!r}, found {value!r}")
        # A model's keys are names as they stand, even if one begins with a minus.
        literal = _sympy.quote(key) if isinstance(key, str) else _literal(key)
        literals.append(literal if value else literal[1:] if literal[0] == "-" else "-" + literal)
    return literals


def _weights(weights: object) -> str | dict[str, str]:
    if isinstance(weights, (str, os.PathLike)):
        return absolute(weights)
    if not hasattr(weights, "items"):
        raise InputError(f"weights are a mapping or the path of a CSV, not {type(weights).__name__}")
    written: dict[str, str] = {}
    for key, weight in cast(Mapping[object, object], weights).items():
        text = write_weight(weight)
        if written.setdefault(_literal(key), text) != text:
            raise InputError(f"weights: {key!r} has two different weights")
    return written


def _paths(paths: object) -> list[str]:
    listed = list(paths) if isinstance(paths, Iterable) and not isinstance(paths, (str, bytes)) else [paths]
    if not all(isinstance(path, (str, os.PathLike)) for path in listed):
        raise InputError(f"expected the path of a file, or a list of them, not {paths!r}")
    return [absolute(path) for path in listed]


def settings(values: object) -> dict[str, bool]:
    if not isinstance(values, Mapping) or not all(isinstance(name, str) and value in (True, False) for name, value in values.items()):
        raise InputError(f"set: expected names of house events with True or False, not {values!r}")
    return {name: bool(value) for name, value in values.items()}


_WRITERS: dict[str, Callable[[object], object]] = {
    "assume": _assumptions,
    "assume_file": _paths,
    "project": _literals,
    "project_file": _paths,
    "set": settings,
    "weights": _weights,
}
