"""Numbers to and from text, of any length, whatever sys.set_int_max_str_digits allows."""

import numbers
import re
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from ._errors import InputError

Number = int | float | Fraction

# Python's limit cannot be set below 640 digits.
_ALWAYS_ALLOWED = 640


class ComplexFraction(NamedTuple):
    """A complex weight that is exact, or that a complex cannot hold."""

    real: Fraction
    imag: Fraction

    def __complex__(self) -> complex:
        return complex(self.real, self.imag)


Weight = int | float | complex | Fraction | ComplexFraction | Decimal | str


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


def _read_complex(text: str, exact: bool) -> complex | ComplexFraction:
    parts = [part.lstrip("+") for part in re.split(r"(?<=\d)(?=[+-])", text[:-1])]
    if exact:
        return ComplexFraction(*map(read_fraction, parts))
    real, imag = map(read_rounded, parts)
    if isinstance(real, float) and isinstance(imag, float):
        return complex(real, imag)
    return ComplexFraction(*(Fraction(Decimal(part)) for part in parts))


def read_number(text: str, weighted: bool, exact: bool) -> Number | Any:
    """Any stands for a complex weight, which few callers need to check for."""
    if text.endswith("i"):
        return _read_complex(text, exact)
    if not weighted:
        return read_integer(text)
    return read_fraction(text) if exact else read_rounded(text)


def write_weight(weight: object) -> str:
    """A float stands for its shortest decimal, so that 0.1 is a tenth."""
    if isinstance(weight, numbers.Rational):
        return f"{Decimal(int(weight.numerator)):f}/{Decimal(int(weight.denominator)):f}"
    if isinstance(weight, (numbers.Real, Decimal, str)):
        return str(weight)
    if isinstance(weight, (numbers.Complex, ComplexFraction)):
        return f"{write_weight(weight.real)}+{write_weight(weight.imag)}i"
    raise InputError(f"a weight must be a number, not {weight!r}")
