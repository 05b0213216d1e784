"""The questions of a reliability analyst."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from ._family import Family, once
from ._numbers import read_integer, read_rounded
from ._question import Question

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["CutSet", "Importance", "count_cutsets", "cutsets", "importance"]


class CutSet(NamedTuple):
    """A minimal set of events that fail the top event while all others work."""

    probability: float | Fraction
    events: list[str]


class Importance(NamedTuple):
    """How much an event matters; raw and rrw are its risk achievement and risk reduction worth."""

    birnbaum: float | Fraction
    criticality: float | Fraction
    diagnosis: float | Fraction
    raw: float | Fraction
    rrw: float | Fraction


class FaultTree(Family):
    def cutsets(
        self, n: int | None = None, *, max_order: int | None = None, cutoff: float = 0, **question: Unpack[Question]
    ) -> list[CutSet]:
        """Returns a fault tree's minimal cut sets, the likeliest first: all, or the first n."""
        found = self._ask("cutsets", question, n=n, max_order=max_order, cutoff=cutoff)["cutsets"]
        return [CutSet(read_rounded(each["probability"]), each["events"]) for each in found]

    def count_cutsets(self, *, max_order: int | None = None, cutoff: float = 0, **question: Unpack[Question]) -> int:
        """Returns the number of minimal cut sets, without listing them."""
        return read_integer(self._ask("cutsets", question, count=True, max_order=max_order, cutoff=cutoff)["count"])

    def importance(self, **question: Unpack[Question]) -> dict[str, Importance]:
        """Returns the measures of each event of a fault tree that is not assumed."""
        rows = self._ask("importance", question)["importance"]
        return {row["name"]: Importance(*(read_rounded(row[measure]) for measure in Importance._fields)) for row in rows}


cutsets = once(FaultTree, FaultTree.cutsets)
count_cutsets = once(FaultTree, FaultTree.count_cutsets)
importance = once(FaultTree, FaultTree.importance)
