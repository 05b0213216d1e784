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

from . import _best, _counting, _faulttree, _models, _productline
from ._best import *
from ._compiled import Compiled, compile
from ._counting import *
from ._errors import Error, InputError, InputWarning, LimitError
from ._faulttree import *
from ._models import *
from ._numbers import ComplexFraction
from ._productline import *
from ._question import Model, Question
from ._source import Source

__all__ = ["Compiled", "ComplexFraction", "Error", "InputError", "InputWarning", "LimitError", "Model", "Question", "Source", "compile"]
__all__ += _best.__all__
__all__ += _counting.__all__
__all__ += _faulttree.__all__
__all__ += _models.__all__
__all__ += _productline.__all__
