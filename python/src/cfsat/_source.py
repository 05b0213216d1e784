"""Turns what a caller has into what the command reads."""

import operator
import os
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple, Protocol, SupportsIndex, cast

from . import _sympy
from ._errors import InputError

Path = os.PathLike[str]

_FILE_NAME = re.compile(r"[\w./\\-]+\.(cnf|dimacs|txt|uvl|xml|bench|aag|aig|blif|nnf|cfg|sxfm|tptp|p|gz|xz|bz2)", re.IGNORECASE)


class PySATFormula(Protocol):
    """What is needed of pysat.formula.CNF."""

    @property
    def clauses(self) -> Iterable[Iterable[SupportsIndex]]: ...


Source = str | bool | Path | Iterable[Path] | Iterable[Iterable[SupportsIndex]] | PySATFormula | _sympy.Expression


class Input(NamedTuple):
    """A text, or files."""

    text: str | None
    paths: tuple[str, ...] = ()
    format: str | None = None


def prepare(source: Source, variables: int | None = None) -> Input:
    if hasattr(source, "clausify") and not hasattr(source, "nv"):  # its clauses are only those of its top gate
        raise InputError(f"PySAT's {type(source).__name__} is no list of clauses; pass its CNF, or the formula as text")
    if hasattr(source, "clauses"):
        declared = getattr(source, "nv", 0)
        return _dimacs(cast(PySATFormula, source).clauses, variables, declared, getattr(source, "atmosts", ()))
    if isinstance(source, bool):
        found = Input(str(source), format="text")
    elif isinstance(source, str):
        found = _text(source)
    elif _sympy.is_expression(source):
        found = Input(_sympy.write(source), format="text")
    elif isinstance(source, os.PathLike):
        found = Input(None, (absolute(source),))
    else:
        items = _listed(source, "a formula is text, a path, clauses or a sympy expression")
        paths = [item for item in items if isinstance(item, os.PathLike)]
        if not items or len(paths) < len(items):
            return _dimacs(items, variables)
        found = Input(None, tuple(absolute(path) for path in paths))
    if variables is not None:
        raise InputError("variables= goes with a list of clauses")
    return found


def absolute(path: str | Path) -> str:
    """Returns a path that cannot be taken for a flag or for standard input, and outlasts a change of folder."""
    name = os.path.join(os.getcwd(), os.fsdecode(path))
    if "\0" in name:
        raise InputError(f"{name!r} is no path: it holds a NUL")
    return name


def _text(text: str) -> Input:
    # "model.cnf" is a formula too, of one variable, and would count 1.
    if len(text) < 4096 and (os.path.isfile(text) or _FILE_NAME.fullmatch(text)):
        raise InputError(f"a string is read as a formula; to read the file, pass pathlib.Path({text!r})")
    try:
        text.encode()
    except UnicodeEncodeError as error:
        raise InputError(f"the formula is not Unicode: {error}") from None
    return Input(text)


def _listed(value: object, expected: str) -> list[object]:
    if isinstance(value, (str, bytes, bytearray, Mapping)) or not isinstance(value, Iterable):
        raise InputError(f"{expected}, not {type(value).__name__}")
    return list(value)


def _integer(value: object, place: str) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{place}: expected an integer, found {value!r}")
    number = operator.index(cast(SupportsIndex, value))
    if number.bit_length() > 63:
        raise InputError(f"{place}: an integer of {number.bit_length()} bits is too large")
    return number


def _literals(clause: object, place: str) -> list[int]:
    items = clause if type(clause) is list else _listed(clause, f"{place} must be a list of integers")
    literals = [item if type(item) is int and -(2**63) < item < 2**63 else _integer(item, place) for item in items]
    if 0 in literals:
        raise InputError(f"{place}: 0 is no literal; variables count from 1, and a clause needs no closing 0")
    return literals


def _dimacs(clauses: Iterable[object], variables: int | None, declared: int = 0, at_most: Iterable[object] = ()) -> Input:
    """Takes the constraints of PySAT's CNFPlus too: literals, a bound, and perhaps coefficients."""
    rows = [_literals(clause, f"clause {i}") for i, clause in enumerate(clauses)]
    lines = [" ".join([*map(str, row), "0"]) for row in rows]
    header = "cnf"
    for i, constraint in enumerate(at_most):
        header, place = "cnf+", f"at-most constraint {i}"
        literals, bound, *more = _listed(constraint, f"{place} must be a list")
        rows.append(_literals(literals, place))
        factors = _listed(more[0], f"{place} must have a list of coefficients") if more else [1] * len(rows[-1])
        if len(factors) != len(rows[-1]):
            raise InputError(f"{place} has {len(rows[-1])} literals and {len(factors)} coefficients")
        terms = [f"{_integer(factor, place)}*{literal}" for factor, literal in zip(factors, rows[-1])]
        lines.append(" ".join(["w", *terms, "<=", str(_integer(bound, place))]))
    highest = max((max(max(row), -min(row)) for row in rows if row), default=0)
    if variables is not None and _integer(variables, "variables") < highest:
        raise InputError(f"variables is {variables}, but the clauses have variable {highest}")
    total = max(highest, declared) if variables is None else variables
    return Input("\n".join([f"p {header} {total} {len(lines)}", *lines, ""]), format="dimacs")
