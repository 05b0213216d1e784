"""The questions that a solver answers without a count, as for a feature model."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ._errors import LimitError
from ._family import Family, once
from ._process import warn
from ._question import Model, Question

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["CNF", "cnf", "cover", "solve"]


class CNF(NamedTuple):
    """Clauses over the variables from 1 to nv. The first have the names, and the rest are helpers."""

    clauses: list[list[int]]
    nv: int
    names: list[str]


class ProductLine(Family):
    def cover(self, t: int = 2, *, seed: int = 1, **question: Unpack[Question]) -> list[Model]:
        """Returns a test suite: few models in which every possible combination of t literals occurs."""
        return list(self._ask("cover", question, t=t, seed=seed)["models"])

    def cnf(self, *, negate: bool = False, **question: Unpack[Question]) -> CNF:
        """Converts the formula, or its negation, to a small CNF with as many models."""
        reply = self._ask("cnf", question, negate=negate, preserve="count")
        if "multiplier" in reply:
            warn("clauses have no place for the input's multiplier of " + reply["multiplier"])
        return CNF(reply["clauses"], reply["variables"], reply["names"])

    def solve(self, **question: Unpack[Question]) -> Model | None:
        """Returns a model, or None if there is none. For a TPTP conjecture it is a counterexample."""
        reply = self._ask("solve", question)
        if reply["status"].upper() == "UNKNOWN":
            raise LimitError("the time limit was reached")
        model: Model | None = reply.get("model")
        return model


cover = once(ProductLine, ProductLine.cover)
cnf = once(ProductLine, ProductLine.cnf)
solve = once(ProductLine, ProductLine.solve)
