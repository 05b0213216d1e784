"""A formula that is open for all questions."""

from collections.abc import Mapping

from ._best import Best
from ._counting import Counting
from ._family import session_of
from ._faulttree import FaultTree
from ._models import Models
from ._productline import ProductLine
from ._question import Opening, settings
from ._source import Source


class Compiled(Counting, Models, Best, FaultTree, ProductLine):
    """A formula whose grammar is kept in memory, as cfsat.compile returns it.

    The questions take these keywords:

    assume      literals such as ["a", "-b"], [1, -2] or [a, ~b], or a model
    project     the variables to show; models that agree on them are one
    assume_file, project_file
                the path of such a list, or of a configuration that FeatureIDE or Kconfig saved
    complete    the shown variables that no assumption mentions are false
    concrete    hides a feature model's abstract features
    weights     probabilities {"a": 0.3}, weights of both literals {"a": 2, "-a": 5}, or the path of a CSV
    no_project, unweighted
                ignore the input's own projection, or its weights
    signal      a signal of a circuit, or a gate of a fault tree
    mission_time
                in hours, for a fault tree's failure rates
    set         values for house events, such as {"maintenance": True}
    numbers     calls variables by their DIMACS numbers
    engine      forces a way to compile
    timeout     in seconds

    Threads may share it, and take turns.
    """

    __module__ = "cfsat"

    @property
    def variables(self) -> list[str]:
        """The names that a model has, in order."""
        return list(self._ask("variables", {})["variables"])

    @property
    def outputs(self) -> list[str]:
        """The names of a circuit's outputs or a fault tree's top gates, if there are several."""
        return list(self._ask("variables", {}).get("outputs", ()))


def compile(
    source: Source,
    *,
    variables: int | None = None,
    format: str | None = None,
    signal: str | None = None,
    mission_time: float | None = None,
    set: Mapping[str, bool] | None = None,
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
    houses = ",".join(f"{name}={value}" for name, value in settings(set or {}).items()) or None
    session = session_of(
        source, opening, signal=signal, mission_time=mission_time, set=houses, engine=engine, no_keep=not keep, timeout=seconds
    )
    compiled = Compiled(session)
    try:
        compiled.variables  # the first answer waits for the compilation
    except BaseException:
        compiled.close()
        raise
    return compiled
