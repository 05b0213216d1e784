"""The heaviest models, and the cheapest."""

from __future__ import annotations

import os
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, overload

from ._family import Family, session_for_one
from ._numbers import Weight, write_weight
from ._question import Model, Question
from ._source import Path, Source, absolute

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["Ranked", "best"]


class Ranked(dict[str, bool]):
    """A model that best found under minimize or maximize, with its sum."""

    __module__ = "cfsat"

    def __init__(self, model: Model, total: Fraction) -> None:
        super().__init__(model)
        self.sum: int | Fraction = total.numerator if total.denominator == 1 else total


class Objective(Question, total=False):
    """The keywords of best."""

    minimize: str | None
    maximize: str | None
    costs: Mapping[Any, Weight] | str | Path | None


class Best(Family):
    @overload
    def best(self, **question: Unpack[Objective]) -> Model: ...

    @overload
    def best(self, n: int, **question: Unpack[Objective]) -> list[Model]: ...

    def best(self, n: int | None = None, **question: Unpack[Objective]) -> Model | list[Model]:
        """Returns the heaviest model, or a list of the n heaviest.

        minimize, maximize
                    rank by the sum of this attribute over the selected features; each model is then a Ranked
        costs       the path of a CSV that has such a column, or the numbers themselves: {"a": 2.5}
        """
        minimize, maximize, costs = question.pop("minimize", None), question.pop("maximize", None), question.pop("costs", None)
        reply = self._ask("best", question, n=n, minimize=minimize, maximize=maximize, costs=_written(costs))
        models: list[Model] = reply["models"]
        if "sums" in reply:
            models = [Ranked(model, Fraction(total)) for model, total in zip(models, reply["sums"])]
        return models[0] if n is None else models


def _written(costs: Mapping[Any, Weight] | str | Path | None) -> str | dict[str, str] | None:
    if costs is None:
        return None
    if isinstance(costs, (str, os.PathLike)):
        return absolute(costs)
    return {str(name): write_weight(cost) for name, cost in costs.items()}


@overload
def best(source: Source, /, **question: Unpack[Objective]) -> Model: ...


@overload
def best(source: Source, /, n: int, **question: Unpack[Objective]) -> list[Model]: ...


def best(source: Source, /, n: int | None = None, **question: Unpack[Objective]) -> Model | list[Model]:
    """Returns the heaviest model or the n heaviest, or with minimize or maximize those of the best sum."""
    with Best(session_for_one(source, question)) as compiled:
        return compiled.best(**question) if n is None else compiled.best(n, **question)
