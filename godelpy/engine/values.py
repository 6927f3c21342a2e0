"""Values as 32-bit ids."""

from __future__ import annotations

from array import array
from typing import Any

from godelpy.engine.codes import GREATEST_INTEGER, LEAST_INTEGER, MOST_VALUES, VACANT
from godelpy.language.errors import LimitExceeded
from godelpy.native import ids, inline, record, words

_ZERO = array("i", [0])


@record
class Values:
    values: list[Any]
    numbered: dict[Any, int]
    #: Kept apart because Python finds 1.0 equal to 1.
    floats: dict[Any, int]

    def __init__(self) -> None:
        self.values, self.numbered, self.floats = [], {}, {}

    @inline
    def id_of(self, value: Any) -> int:
        if type(value) is int and LEAST_INTEGER <= value <= GREATEST_INTEGER:
            return value
        table = self.floats if type(value) is float else self.numbered
        found = table.get(value)
        if found is None:
            if len(self.values) >= MOST_VALUES:
                raise LimitExceeded("the engine holds at most a thousand million distinct values")
            self.values.append(value)
            found = table[value] = VACANT - len(self.values)
        return found

    @inline
    def id_of_word(self, number: int) -> int:
        return number if LEAST_INTEGER <= number <= GREATEST_INTEGER else self.id_of(number)

    @inline
    def value_of(self, number: int) -> Any:
        if number >= LEAST_INTEGER:
            return number
        return self.values[VACANT - 1 - number]

    def encode(self, values: Any) -> Any:
        """An array of ids."""
        position: int
        if type(values) is array and values.typecode == "i":
            target, least = ids(values), 0
            for position in range(len(values)):
                least = min(least, target[position])
            if least >= LEAST_INTEGER:
                return values
        encoded = _ZERO * len(values)
        target = ids(encoded)
        if type(values) is array and values.typecode == "q":
            source = words(values)
            for position in range(len(values)):
                target[position] = self.id_of_word(source[position])
            return encoded
        for position, value in enumerate(values):
            target[position] = self.id_of(value)
        return encoded

    def decode(self, block: Any, first: int, count: int, stride: int) -> list[Any]:
        """The values of ``count`` ids of a block."""
        source = ids(block)
        return [self.value_of(source[first + i * stride]) for i in range(count)]

    def decode_rows(self, block: Any, count: int, arity: int) -> list[Any]:
        source = ids(block)
        return [[self.value_of(source[row * arity + i]) for i in range(arity)] for row in range(count)]
