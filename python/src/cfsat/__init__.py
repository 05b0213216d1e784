"""Exact model counting: how many models a formula has, which, and how likely.

    >>> import cfsat
    >>> cfsat.count("(a | b) & (b -> c)")
    4
    >>> with cfsat.compile([[1, 2], [-2, 3]]) as formula:
    ...     formula.count(assume=[-1]), formula.marginals()
    (1, {'1': 3, '2': 2, '3': 3})

A formula is text in any format that cfsat reads, a pathlib.Path or a list of
them, clauses as lists of integers, a PySAT CNF, or a sympy expression.
"""

from ._compiled import Compiled
from ._errors import Error, InputError, InputWarning, LimitError
from ._functions import (
    best,
    bounds,
    cnf,
    compile,
    count,
    count_cutsets,
    cover,
    cutsets,
    estimate,
    grammar,
    importance,
    iter_models,
    marginals,
    models,
    sample,
    solve,
)
from ._question import Question
from ._results import CNF, Bounds, CutSet, Importance, Model
from ._source import Source

__all__ = [
    "Bounds",
    "CNF",
    "Compiled",
    "CutSet",
    "Error",
    "Importance",
    "InputError",
    "InputWarning",
    "LimitError",
    "Model",
    "Question",
    "Source",
    "best",
    "bounds",
    "cnf",
    "compile",
    "count",
    "count_cutsets",
    "cover",
    "cutsets",
    "estimate",
    "grammar",
    "importance",
    "iter_models",
    "marginals",
    "models",
    "sample",
    "solve",
]
