"""Numbers to and from text, of any length, whatever sys.set_int_max_str_digits allows."""

import numbers
import sys
from decimal import Decimal
from fractions import Fraction

from ._errors import InputError

Number = int | float | Fraction
Weight = int | float | Fraction | Decimal | str

# Python's limit cannot be set below 640 digits.
_ALWAYS_ALLOWED = 640


def read_integer(text: str) -> int:
    """Joins halves, which also spares a long count the quadratic time that the limit is there for."""
    if len(text) <= _ALWAYS_ALLOWED:
        return int(text)
    if text[0] == "-":
        return -read_integer(text[1:])
    low = len(text) // 2
    scale: int = 10**low
    return read_integer(text[:-low]) * scale + read_integer(text[-low:])


def read_fraction(text: str) -> Fraction:
    above, _, below = text.partition("/")
    return Fraction(read_integer(above), read_integer(below or "1"))


def read_rounded(text: str) -> float | Fraction:
    """Returns a float; or where that would overflow or lose digits near 0, the same digits as a fraction."""
    value = float(text)
    if sys.float_info.min <= abs(value) <= sys.float_info.max or text in ("0", "inf"):
        return value
    return Fraction(Decimal(text))


def read_number(text: str, weighted: bool, exact: bool) -> Number:
    if not weighted:
        return read_integer(text)
    return read_fraction(text) if exact else read_rounded(text)


def write_weight(weight: object) -> str:
    """A float stands for its shortest decimal, so that 0.1 is a tenth."""
    if isinstance(weight, numbers.Rational):
        return f"{Decimal(int(weight.numerator)):f}/{Decimal(int(weight.denominator)):f}"
    if isinstance(weight, (numbers.Real, Decimal, str)):
        return str(weight)
    raise InputError(f"a weight must be a number, not {weight!r}")
