"""What the questions return."""

from fractions import Fraction
from typing import Any, NamedTuple

Model = dict[str, bool]
Number = int | float | Fraction
# What a count is depends on the input. As in typeshed, Any spares the usual caller a check for the other cases.
Count = int | Any


class Bounds(NamedTuple):
    """Proven bounds on a count, which are equal if it finished."""

    low: Count
    high: Count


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


class CNF(NamedTuple):
    """Clauses over the variables from 1 to nv. The first have the names, and the rest are helpers."""

    clauses: list[list[int]]
    nv: int
    names: list[str]
