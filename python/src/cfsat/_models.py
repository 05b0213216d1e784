"""Which models there are, and their grammar."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Generator, Iterable
from typing import TYPE_CHECKING

from ._family import Family, once
from ._numbers import Number, read_number
from ._process import run
from ._question import Model, Question, fields
from ._source import Path, absolute

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["grammar", "iter_models", "marginals", "models", "sample"]


class Models(Family):
    def marginals(
        self, *, shares: bool = False, exact: bool = False, only: Iterable[str | int] | None = None, **question: Unpack[Question]
    ) -> dict[str, Number]:
        """Returns for each variable, or only for some, the count of the models in which it is true, or their share of all."""
        names = None if only is None else fields({"project": only})["project"]
        rows = self._ask("marginals", question, shares=shares, exact=exact, only=names)["marginals"]
        if shares:
            return {row["name"]: read_number(row["share"], True, exact) for row in rows}
        weighted = self._weighted(question)
        return {row["name"]: read_number(row["count"], weighted, exact) for row in rows}

    def _weighted(self, question: Question) -> bool:
        if question.get("weights") is not None or question.get("unweighted"):
            return not question.get("unweighted")
        return "w" in self._ask("variables", {"signal": question.get("signal")})["type"]

    def models(self, n: int | None = None, **question: Unpack[Question]) -> list[Model]:
        """Returns all models, or the first n. Where no list could hold them, use iter_models."""
        return list(self._ask("models", question, n=n)["models"])

    def iter_models(self, **question: Unpack[Question]) -> Generator[Model, None, None]:
        """Yields every model once, in memory that does not grow with their number."""
        return _models_of(self.grammar(support=True, **question))

    def sample(self, n: int = 1, *, seed: int = 1, **question: Unpack[Question]) -> list[Model]:
        """Draws n independent models, exactly uniformly or by weight. The same seed gives the same ones."""
        return list(self._ask("sample", question, n=n, seed=seed)["models"])

    def grammar(self, *, support: bool = False, **question: Unpack[Question]) -> str:
        """Returns the grammar in its stored form, which cfsat and NLTK read: of every variable, or over a support."""
        return str(self._ask("grammar", question, to="cfg", support=support)["text"])

    def save(self, path: str | Path, *, support: bool = False, **question: Unpack[Question]) -> None:
        """Stores the grammar in a file, whole or not at all."""
        flags = ["--support"] if support else []
        list(run(["grammar", *flags, "--output=" + absolute(path)], self.grammar(support=support, **question)))


def _models_of(grammar: str) -> Generator[Model, None, None]:
    with contextlib.closing(run(["models", "--json"], grammar)) as lines:
        for line in lines:
            if line.startswith(b"{"):  # the array has a line for each
                yield json.loads(line.rstrip(b",\n"))


marginals = once(Models, Models.marginals)
models = once(Models, Models.models)
iter_models = once(Models, Models.iter_models)
sample = once(Models, Models.sample)
grammar = once(Models, Models.grammar)
