"""The questions of a reliability analyst."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ._counting import _by_output
from ._family import Family, once
from ._numbers import read_integer, read_number, read_rounded
from ._question import Question
from ._session import Reply

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "Curve", "CutSet", "Importance", "Uncertainty", "consequences", "count_cutsets", "curve", "cutsets", "fussell_vesely",
    "importance", "labels", "report", "sequences", "uncertainty",
]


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


class Uncertainty(NamedTuple):
    """The spread of the top event's probability, with the quantiles 0.05, 0.5 and 0.95 and the standard error of the mean."""

    mean: float
    deviation: float
    quantiles: dict[float, float]
    standard_error: float


class Curve(NamedTuple):
    """Pairs of hours and probability, their average with its safety integrity level, and the share of time at each level from 0."""

    points: list[tuple[float, float]]
    average: float
    sil: int
    sil_shares: list[float]


# Several top gates give a dict of the usual answer. As with a count, Any spares the usual caller a check for that.
class FaultTree(Family):
    def cutsets(
        self, n: int | None = None, *, max_order: int | None = None, cutoff: float = 0, **question: Unpack[Question]
    ) -> list[CutSet] | Any:
        """Returns a fault tree's minimal cut sets, the likeliest first: all, or the first n. Several top gates give a dict of these."""
        reply = self._ask("cutsets", question, n=n, max_order=max_order, cutoff=cutoff)
        return _by_output(reply, lambda gate: [CutSet(read_rounded(each["probability"]), each["events"]) for each in gate["cutsets"]])

    def count_cutsets(self, *, max_order: int | None = None, cutoff: float = 0, **question: Unpack[Question]) -> int | Any:
        """Returns the number of minimal cut sets, without listing them. Several top gates give a dict of these."""
        reply = self._ask("cutsets", question, count=True, max_order=max_order, cutoff=cutoff)
        return _by_output(reply, lambda gate: read_integer(gate["count"]))

    def importance(self, *, relevant: bool = False, **question: Unpack[Question]) -> dict[str, Importance] | Any:
        """Returns the measures of each event that is not assumed, or with relevant only of those that the gate depends on.

        Several top gates give a dict of these.
        """

        def read(gate: Reply) -> dict[str, Importance]:
            return {row["name"]: Importance(*(read_rounded(row[name]) for name in Importance._fields)) for row in gate["importance"]}

        return _by_output(self._ask("importance", question, relevant=relevant), read)

    def fussell_vesely(self, *, relevant: bool = False, **question: Unpack[Question]) -> dict[str, float] | Any:
        """Returns, for the same events as importance, the share of the risk that is in the cut sets with each."""
        reply = self._ask("importance", question, relevant=relevant, fussell_vesely=True)
        return _by_output(reply, lambda gate: {row["name"]: read_rounded(row["fussell_vesely"]) for row in gate["importance"]})

    def labels(self, **question: Unpack[Question]) -> dict[str, str]:
        """Returns the label of each event and gate of an Open-PSA model that has one."""
        return dict(self._ask("labels", question)["labels"])

    def sequences(self, *, exact: bool = False, **question: Unpack[Question]) -> dict[tuple[str, str], float | Any]:
        """Returns the value of each initiating event and sequence of an event tree: a float, or a Fraction if exact is set."""
        rows = self._ask("sequences", question, exact=exact)["sequences"]
        return {(row["initiating_event"], row["name"]): read_number(row["value"], True, exact) for row in rows}

    def consequences(self, *, exact: bool = False, **question: Unpack[Question]) -> dict[str, float | Any]:
        """Returns the total of each consequence and of each group of them, as sequences does."""
        rows = self._ask("sequences", question, exact=exact).get("consequences", ())
        return {row["name"]: read_number(row["value"], True, exact) for row in rows}

    def uncertainty(self, n: int = 1000, *, seed: int = 1, **question: Unpack[Question]) -> Uncertainty:
        """Returns the spread of the top event's probability in n draws of the model's distributions."""
        reply = self._ask("uncertainty", question, n=n, seed=seed)
        quantiles = {float(share): float(value) for share, value in reply["quantiles"].items()}
        return Uncertainty(float(reply["mean"]), float(reply["deviation"]), quantiles, float(reply["standard_error"]))

    def curve(self, step: float | None = None, **question: Unpack[Question]) -> Curve:
        """Returns the top event's probability over the mission time, at every step of so many hours and around each periodic test."""
        reply = self._ask("curve", question, step=step)
        points = [(float(point["hours"]), float(point["probability"])) for point in reply["points"]]
        return Curve(points, float(reply["average"]), int(reply["sil"]), [float(share) for share in reply["sil_shares"]])

    def report(
        self,
        *,
        rows: int = 20,
        fussell_vesely: bool = False,
        n: int = 1000,
        seed: int = 1,
        step: float | None = None,
        **question: Unpack[Question],
    ) -> str:
        """Returns the whole analysis as one HTML page, to be saved as UTF-8."""
        return str(self._ask("report", question, rows=rows, fussell_vesely=fussell_vesely, n=n, seed=seed, step=step)["html"])


cutsets = once(FaultTree, FaultTree.cutsets)
count_cutsets = once(FaultTree, FaultTree.count_cutsets)
importance = once(FaultTree, FaultTree.importance)
fussell_vesely = once(FaultTree, FaultTree.fussell_vesely)
labels = once(FaultTree, FaultTree.labels)
sequences = once(FaultTree, FaultTree.sequences)
consequences = once(FaultTree, FaultTree.consequences)
uncertainty = once(FaultTree, FaultTree.uncertainty)
curve = once(FaultTree, FaultTree.curve)
report = once(FaultTree, FaultTree.report)
