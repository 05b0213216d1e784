"""How many models there are."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from ._family import Family, once
from ._numbers import Number, read_number
from ._question import Question
from ._session import Reply

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["Bounds", "bounds", "count", "estimate"]

_Answer = TypeVar("_Answer")
# What a count is depends on the input. As in typeshed, Any spares the usual caller a check for the other cases.
Count = int | Any


class Bounds(NamedTuple):
    """Proven bounds on a count, which are equal if it finished."""

    low: Count
    high: Count


def _total(total: Reply, exact: bool, key: str = "count") -> Number:
    return read_number(total[key], "w" in total["type"], exact)


def _by_output(reply: Reply, read: Callable[[Reply], _Answer]) -> _Answer | dict[str, _Answer]:
    return {output["name"]: read(output) for output in reply["outputs"]} if "outputs" in reply else read(reply)


class Counting(Family):
    def count(self, *, exact: bool = False, **question: Unpack[Question]) -> Count:
        """Returns the number of models, as an int.

        With weights it is their total weight: a float, or a Fraction if exact is set or no float can hold it.
        With complex weights it is a complex, or in those cases a ComplexFraction.
        A circuit of several outputs gives a dict of these.
        """
        return _by_output(self._ask("count", question, exact=exact), lambda total: _total(total, exact))

    def estimate(self, *, epsilon: float | None = None, delta: float | None = None, seed: int = 1, **question: Unpack[Question]) -> Count:
        """Returns count's answer within a factor 1 + epsilon (0.8), with probability 1 - delta (0.2) or more."""
        reply = self._ask("count", question, approx=True, epsilon=epsilon, delta=delta, seed=seed)
        return _by_output(reply, lambda total: _total(total, False))

    def bounds(self, **question: Unpack[Question]) -> Bounds | Any:
        """Returns count's answer twice, or what is proven of it at the timeout. Several outputs give a dict of these."""

        def read(known: Reply) -> Bounds:
            low, high = _total(known, False, "low"), _total(known, False, "high")
            if not known["finished"]:  # the nearest float may lie on the wrong side
                low = math.nextafter(low, -math.inf) if isinstance(low, float) and low else low
                high = math.nextafter(high, math.inf) if isinstance(high, float) and high else high
            return Bounds(low, high)

        return _by_output(self._ask("count", question, bounds=True), read)


count = once(Counting, Counting.count)
estimate = once(Counting, Counting.estimate)
bounds = once(Counting, Counting.bounds)
