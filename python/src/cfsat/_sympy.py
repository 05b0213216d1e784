"""Writes sympy's Boolean expressions in the text language, without importing sympy."""

import sys
import unicodedata
from typing import Protocol

from ._errors import InputError


class Expression(Protocol):
    """What is needed of a sympy expression."""

    @property
    def args(self) -> tuple[object, ...]: ...

    @property
    def is_Atom(self) -> bool: ...


# The text language has these under sympy's names.
_FUNCTIONS = ("Not", "And", "Or", "Xor", "Nand", "Nor", "Xnor", "Implies", "Equivalent", "ITE")


def is_expression(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def literal(value: object) -> tuple[str, bool] | None:
    """Returns the name and the value of a symbol or its negation."""
    sympy = sys.modules.get("sympy")
    if sympy is None:
        return None
    if isinstance(value, sympy.Not) and isinstance(value.args[0], sympy.Symbol):
        return value.args[0].name, False
    return (value.name, True) if isinstance(value, sympy.Symbol) else None


def quote(name: str) -> str:
    """Returns a name as formulas and lists of literals read it, whatever it holds."""
    plain = (c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08x}" for c in unicodedata.normalize("NFC", name))
    return '"' + "".join(plain) + '"'


def write(expression: object) -> str:
    """Walks with a stack of its own, since sympy's printer is slow, recursive and leaves names unquoted."""
    sympy = sys.modules["sympy"]
    functions = {getattr(sympy.logic.boolalg, name): name for name in _FUNCTIONS}
    symbols: dict[str, object] = {}
    words: list[str] = []
    pending = [expression]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            words.append(item)
        elif item is sympy.true or item is sympy.false:
            words.append(str(item))
        elif isinstance(item, sympy.Symbol):
            words.append(quote(item.name))
            if symbols.setdefault(words[-1], item) != item:
                raise InputError(f"two different symbols are both called {item.name!r}")
        elif isinstance(item, sympy.Basic) and item.func in functions:
            words.append(functions[item.func] + "(")
            pending.append(")")
            for operand in reversed(item.args[1:]):
                pending += (operand, ", ")
            pending += item.args[:1]
        else:
            raise InputError(f"{item} is not propositional: only symbols, true, false and {', '.join(_FUNCTIONS)} are")
    return "".join(words)
