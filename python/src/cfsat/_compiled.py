"""The questions."""

from __future__ import annotations

import contextlib
import json
import math
from collections.abc import Callable, Generator
from typing import TYPE_CHECKING, Any, TypeVar, overload

from ._errors import LimitError
from ._numbers import read_fraction, read_integer, read_rounded
from ._process import run, warn
from ._question import Question, fields
from ._results import CNF, Bounds, Count, CutSet, Importance, Model, Number
from ._session import Reply, Session
from ._source import Path, absolute

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Answer = TypeVar("_Answer")


def _number(text: str, weighted: bool, exact: bool) -> Number:
    if not weighted:
        return read_integer(text)
    return read_fraction(text) if exact else read_rounded(text)


def _total(total: Reply, exact: bool, key: str = "count") -> Number:
    return _number(total[key], "w" in total["type"], exact)


def _by_output(reply: Reply, read: Callable[[Reply], _Answer]) -> _Answer | dict[str, _Answer]:
    return {output["name"]: read(output) for output in reply["outputs"]} if "outputs" in reply else read(reply)


class Compiled:
    """A formula whose grammar is kept in memory, as cfsat.compile returns it.

    The questions take these keywords:

    assume      literals such as ["a", "-b"], [1, -2] or [a, ~b], or a model
    project     the variables to show; models that agree on them are one
    weights     probabilities {"a": 0.3}, weights of both literals {"a": 2, "-a": 5}, or the path of a CSV
    no_project, unweighted
                ignore the input's own projection, or its weights
    signal      a signal of a circuit, or a gate of a fault tree
    mission_time
                in hours, for a fault tree's failure rates
    numbers     calls variables by their DIMACS numbers
    engine      forces a way to compile
    timeout     in seconds

    Threads may share it, and take turns.
    """

    __module__ = "cfsat"

    def __init__(self, session: Session) -> None:
        self._session = session

    def __enter__(self) -> Compiled:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the process that holds the grammar."""
        self._session.close()

    def _ask(self, topic: str, question: Question, **own: object) -> Reply:
        return self._session.ask({"ask": topic, **own, **fields(question)})

    @property
    def variables(self) -> list[str]:
        """The names that a model has, in order."""
        return list(self._ask("variables", {})["variables"])

    @property
    def outputs(self) -> list[str]:
        """The names of a circuit's outputs or a fault tree's top gates, if there are several."""
        return list(self._ask("variables", {}).get("outputs", ()))

    def count(self, *, exact: bool = False, **question: Unpack[Question]) -> Count:
        """Returns the number of models, as an int.

        With weights it is their total weight: a float, or a Fraction if exact is set or no float can hold it.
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

    def marginals(self, *, shares: bool = False, exact: bool = False, **question: Unpack[Question]) -> dict[str, Number]:
        """Returns for each variable the count of the models in which it is true, or their share of all."""
        rows = self._ask("marginals", question, shares=shares, exact=exact)["marginals"]
        if shares:
            return {row["name"]: _number(row["share"], True, exact) for row in rows}
        weighted = self._weighted(question)
        return {row["name"]: _number(row["count"], weighted, exact) for row in rows}

    def _weighted(self, question: Question) -> bool:
        if question.get("weights") is not None or question.get("unweighted"):
            return not question.get("unweighted")
        return "w" in self._ask("variables", {"signal": question.get("signal")})["type"]

    def models(self, n: int | None = None, **question: Unpack[Question]) -> list[Model]:
        """Returns all models, or the first n. Where no list could hold them, use iter_models."""
        return list(self._ask("models", question, n=n)["models"])

    def iter_models(self, **question: Unpack[Question]) -> Generator[Model, None, None]:
        """Yields every model once, in memory that does not grow with their number."""
        return _models_of(self.grammar(**question))

    def sample(self, n: int = 1, *, seed: int = 1, **question: Unpack[Question]) -> list[Model]:
        """Draws n independent models, exactly uniformly or by weight. The same seed gives the same ones."""
        return list(self._ask("sample", question, n=n, seed=seed)["models"])

    @overload
    def best(self, **question: Unpack[Question]) -> Model: ...

    @overload
    def best(self, n: int, **question: Unpack[Question]) -> list[Model]: ...

    def best(self, n: int | None = None, **question: Unpack[Question]) -> Model | list[Model]:
        """Returns the heaviest model, or a list of the n heaviest."""
        models: list[Model] = self._ask("best", question, n=n)["models"]
        return models[0] if n is None else models

    def cover(self, t: int = 2, *, seed: int = 1, **question: Unpack[Question]) -> list[Model]:
        """Returns a test suite: few models in which every possible combination of t literals occurs."""
        return list(self._ask("cover", question, t=t, seed=seed)["models"])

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

    def grammar(self, **question: Unpack[Question]) -> str:
        """Returns the grammar in its stored form, which cfsat and NLTK read."""
        return str(self._ask("grammar", question, to="cfg")["text"])

    def save(self, path: str | Path, **question: Unpack[Question]) -> None:
        """Stores the grammar in a file, whole or not at all."""
        list(run(["grammar", "--output=" + absolute(path)], self.grammar(**question)))


def _models_of(grammar: str) -> Generator[Model, None, None]:
    with contextlib.closing(run(["models", "--json"], grammar)) as lines:
        for line in lines:
            if line.startswith(b"{"):  # the array has a line for each
                yield json.loads(line.rstrip(b",\n"))
