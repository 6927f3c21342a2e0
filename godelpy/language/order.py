"""The standard order of values of one type.

Numbers go by value and strings by code point; lists and sets element by element, a prefix first;
other terms by name and then by arguments.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from godelpy.language.builtin import CONS, NIL
from godelpy.language.sets import SetValue
from godelpy.language.terms import Struct, Value

_END, _MORE = "", "."


def order_key(value: Value) -> Any:
    """A sort key. It is flat, so that comparing deep terms does not recurse."""
    if not isinstance(value, (Struct, SetValue)):
        return value
    key: list[Any] = []
    stack: list[Any] = [value]
    while stack:
        item = stack.pop()
        if isinstance(item, Struct):
            symbol = item.symbol
            if symbol is CONS or symbol is NIL:
                key.append(_MORE if symbol is CONS else _END)
            else:
                key += (symbol.name, symbol.arity, symbol.module)
            stack += item.args[::-1]
        elif isinstance(item, SetValue):
            stack.append(_END)
            for member in reversed(item.ordered):
                stack += (member, _MORE)
        else:
            key.append(item)
    return key


def in_order(values: Iterable[Value]) -> list[Value]:
    return sorted(values, key=order_key)
