"""The questions that a solver answers without a count, as for a feature model."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ._errors import InputError, LimitError
from ._family import Family, once
from ._numbers import read_integer, read_rounded
from ._process import warn
from ._question import Model, Question
from ._session import Reply
from ._source import Path, Source, absolute, prepare

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["Analysis", "CNF", "CircuitErrors", "Coverage", "Difference", "ErrorRate", "Explanation", "Place"]
__all__ += ["analyze", "cnf", "compare", "cover", "coverage", "repair", "solve", "why"]


class CNF(NamedTuple):
    """Clauses over the variables from 1 to nv. The first have the names, and the rest are helpers."""

    clauses: list[list[int]]
    nv: int
    names: list[str]


class Place(NamedTuple):
    """A constraint as its author wrote it, or a relation of the feature tree in words. Line 0 is the whole file."""

    file: str
    line: int
    text: str


class Analysis(NamedTuple):
    """The anomalies of a feature model. Those of a void one are empty."""

    void: bool
    core: list[str]
    dead: list[str]
    false_optional: list[str]
    atomic_sets: list[list[str]]
    redundant: list[Place]


class Explanation(NamedTuple):
    """Assumptions and constraints that leave no model, and of which none can be left out."""

    satisfiable: bool
    assumed: list[str]
    constraints: list[Place]


class Difference(NamedTuple):
    """The models that a new version has lost, gained and kept, with an example of each difference that there is."""

    verdict: str
    only_old: int
    only_new: int
    both: int
    lost_example: Model | None
    gained_example: Model | None


class ErrorRate(NamedTuple):
    """The number of inputs on which two circuits differ, and their share of all."""

    inputs: int
    rate: float | Fraction


class CircuitErrors(NamedTuple):
    """How often each output of two circuits differs, and how often any does."""

    verdict: str
    inputs: int
    outputs: dict[str, ErrorRate]
    any: ErrorRate
    example: Model | None


class Coverage(NamedTuple):
    """How many combinations a test suite has, of those that are possible."""

    covered: int
    possible: int


Tests = str | Path | Iterable[Mapping[str, bool]]


def _start(tests: Tests | None) -> dict[str, object]:
    if tests is None:
        return {}
    if isinstance(tests, (str, os.PathLike)):
        return {"start": absolute(tests)}
    return {"start_text": json.dumps([dict(test) for test in tests])}


def _places(places: list[Reply]) -> list[Place]:
    return [Place(place["file"], int(place["line"]), place["text"]) for place in places]


def _error_rate(errors: Reply) -> ErrorRate:
    return ErrorRate(read_integer(errors["count"]), read_rounded(errors["rate"]))


class ProductLine(Family):
    def analyze(self, **question: Unpack[Question]) -> Analysis:
        """Returns the core, dead and false-optional features, the atomic sets, and the constraints that can be deleted."""
        reply = self._ask("analyze", question)
        lists = reply["core"], reply["dead"], reply["false_optional"], reply["atomic_sets"]
        return Analysis(reply["void"], *lists, _places(reply["redundant"]))

    def why(self, **question: Unpack[Question]) -> Explanation:
        """Says why there is no model under the assumptions."""
        reply = self._ask("why", question)
        return Explanation(reply["satisfiable"], reply["assumed"], _places(reply["constraints"]))

    def repair(self, **question: Unpack[Question]) -> list[str]:
        """Returns a smallest set of the assumptions without which there is a model."""
        return list(self._ask("why", question, repair=True)["drop"])

    def compare(self, new: Source, **question: Unpack[Question]) -> Difference | Any:
        """Compares with a new version. Two circuits give CircuitErrors."""
        text, paths, language = prepare(new)
        if len(paths) > 1:
            raise InputError("the new version must be one file")
        given: dict[str, object] = {"new": paths[0]} if paths else {"new_text": text}
        reply = self._ask("compare", question, new_from=language, **given)
        if "outputs" in reply:
            outputs = {output["name"]: _error_rate(output) for output in reply["outputs"]}
            return CircuitErrors(reply["verdict"], read_integer(reply["inputs"]), outputs, _error_rate(reply["any"]), reply.get("example"))
        lost, gained, kept = (read_integer(reply[key]) for key in ("only_old", "only_new", "both"))
        return Difference(reply["verdict"], lost, gained, kept, reply["examples"].get("only_old"), reply["examples"].get("only_new"))

    def cover(
        self, t: int = 2, *, seed: int = 1, start: Tests | None = None, partial: bool = False, **question: Unpack[Question]
    ) -> list[Model]:
        """Returns a test suite: few models in which every possible combination of t literals occurs.

        It begins with the tests of start, which are models or the path of a file of them.
        With partial, the timeout gives the tests so far and a warning, in place of an error.
        """
        reply = self._ask("cover", question, t=t, seed=seed, partial=partial, **_start(start))
        if reply.get("coverage", "1") != "1":
            warn(f"the time limit was reached, and the tests cover about {float(reply['coverage']):.1%} of the combinations")
        return list(reply["models"])

    def coverage(self, tests: Tests, t: int = 2, **question: Unpack[Question]) -> Coverage:
        """Counts the combinations of t literals that some test has, and those that some model has."""
        reply = self._ask("cover", question, t=t, measure=True, **_start(tests))
        return Coverage(int(reply["covered"]), int(reply["possible"]))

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


analyze = once(ProductLine, ProductLine.analyze)
why = once(ProductLine, ProductLine.why)
repair = once(ProductLine, ProductLine.repair)
compare = once(ProductLine, ProductLine.compare)
cover = once(ProductLine, ProductLine.cover)
coverage = once(ProductLine, ProductLine.coverage)
cnf = once(ProductLine, ProductLine.cnf)
solve = once(ProductLine, ProductLine.solve)
