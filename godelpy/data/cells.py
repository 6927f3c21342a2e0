"""Cells to values, by the declared type of their column.

Each reader has two ways in. ``read`` takes any one cell and says what is wrong with it.
``read_texts`` and ``read_objects`` take a batch, at the speed of the built-in conversions where
those give the same values.
"""

from __future__ import annotations

import datetime
import math
import re
import unicodedata
from array import array
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from godelpy.data.faults import Misfit, listed, shown
from godelpy.data.notation import read_decimal
from godelpy.data.schema import Column, Kind, Schema
from godelpy.language.numerals import read_integer, show_integer
from godelpy.language.terms import Struct, Value, rational

_FRACTION = re.compile(r"([-+]?\d+) */ *(\d+)", re.ASCII)
_LARGEST_EXPONENT = 10_000
_EXACT_FLOATS = 2**53
_REMEMBERED_TEXTS = 100_000


class Unusable(NamedTuple):
    """A cell that holds no value of any type, such as a spreadsheet's error."""

    reason: str


class CellReader:
    """Reads the cells of one column, and gathers the values that it is given to ``keep``."""

    #: The Python type whose instances are values as they stand.
    native: type | None = None

    def __init__(self, column: Column, mark: str | None) -> None:
        self.column = column
        self.mark = mark
        self.values: list[Value] | array[int] = []
        self._known: dict[str, Value] = {}

    def read(self, cell: object) -> Value:
        if cell is None:
            raise Misfit("the cell is NULL")
        if isinstance(cell, Unusable):
            raise Misfit(cell.reason)
        if not isinstance(cell, str):
            value = self._from_object(cell)
        elif (value := self._known.get(cell)) is None:
            value = self._from_text(cell)
            if value is not None and len(self._known) < _REMEMBERED_TEXTS:
                self._known[cell] = value
        if value is None:
            empty = isinstance(cell, str) and not cell.strip()
            raise Misfit("the cell is empty" if empty else f"found {shown(cell)}")
        return value

    def read_texts(self, cells: Sequence[str]) -> Sequence[Value]:
        try:
            return list(map(self._known.__getitem__, cells))
        except KeyError:
            return list(map(self.read, cells))

    def read_objects(self, cells: list[Any]) -> Sequence[Value]:
        types = set(map(type, cells))
        if types == {str}:
            return self.read_texts(cells)
        return self._from_natives(cells) if types == {self.native} else list(map(self.read, cells))

    def keep(self, values: Sequence[Any]) -> None:
        if isinstance(self.values, array):
            with suppress(OverflowError):
                self.values.fromlist(list(values))  # adds all or none
                return
            self.values = list(self.values)
        self.values.extend(values)

    @property
    def expected(self) -> str:
        kind = self.column.kind
        assert kind is not None
        return kind.value

    def _from_text(self, text: str) -> Value | None:
        raise NotImplementedError

    def _from_object(self, cell: object) -> Value | None:
        raise NotImplementedError

    def _from_natives(self, cells: list[Any]) -> Sequence[Value]:
        return cells


class _RationalReader(CellReader):
    native = int

    def _from_text(self, text: str) -> Value | None:
        text = text.strip()
        if "/" in text and (match := _FRACTION.fullmatch(text)):
            numerator, denominator = map(read_integer, match.groups())
            return rational(Fraction(numerator, denominator)) if denominator else None
        return self._from_object(read_decimal(text, self.mark))

    def _from_object(self, cell: object) -> Value | None:
        if isinstance(cell, float):
            cell = Decimal(repr(float(cell)))  # 0.1 is the 1/10 that was typed, not its binary neighbour
        if isinstance(cell, Decimal):
            if not cell.is_finite() or abs(cell.adjusted()) > _LARGEST_EXPONENT + len(str(cell)):
                return None
            numerator, denominator = cell.as_integer_ratio()
            return numerator if denominator == 1 else Fraction(numerator, denominator)
        return rational(cell) if isinstance(cell, (int, Fraction)) and not isinstance(cell, bool) else None

    def read_texts(self, cells: Sequence[str]) -> Sequence[Value]:
        if _plain("".join(cells)):
            with suppress(ValueError):
                return list(map(int, cells))
        return super().read_texts(cells)


class _IntegerReader(_RationalReader):
    def __init__(self, column: Column, mark: str | None) -> None:
        super().__init__(column, None)  # whatever the file's mark, 1.000 could be one or a thousand
        self.values = array("q")

    def _from_text(self, text: str) -> Value | None:
        # A spreadsheet that writes 1.23457E+11 has already lost the other digits.
        return None if "e" in text.lower() or "/" in text else super()._from_text(text)

    def _from_object(self, cell: object) -> Value | None:
        if isinstance(cell, float) and _EXACT_FLOATS <= abs(cell) < math.inf:
            raise Misfit(f"the floating-point number {shown(cell)} may have lost digits")
        value = super()._from_object(cell)
        return value if isinstance(value, int) else None


class _FloatReader(CellReader):
    native = float

    def _from_text(self, text: str) -> Value | None:
        return self._from_object(read_decimal(text.strip(), self.mark))

    def _from_object(self, cell: object) -> Value | None:
        if isinstance(cell, (int, float, Decimal, Fraction)) and not isinstance(cell, bool):
            with suppress(OverflowError, ValueError):
                number = float(cell)
                return number + 0.0 if math.isfinite(number) else None
        return None

    def _from_natives(self, cells: list[Any]) -> Sequence[Value]:
        if not math.isfinite(sum(cells)):
            return list(map(self.read, cells))
        return cells if all(cells) else [number + 0.0 for number in cells]  # -0.0 becomes 0.0

    def read_texts(self, cells: Sequence[str]) -> Sequence[Value]:
        joined = "".join(cells)
        if _plain(joined) and (self.mark == "." or "." not in joined):
            pointed = [cell.replace(",", ".") for cell in cells] if self.mark == "," else cells
            with suppress(ValueError):
                return self._from_natives(list(map(float, pointed)))
        return super().read_texts(cells)


class _StringReader(CellReader):
    def _from_text(self, text: str) -> Value | None:
        return str(text)

    def _from_object(self, cell: object) -> Value | None:
        match cell:
            case bool():
                return str(cell).lower()
            case int():
                return show_integer(cell)
            case float() | Decimal():
                return str(cell) if cell == cell else None
            case datetime.date() | datetime.time():
                return str(cell)
        return None

    def read_texts(self, cells: Sequence[str]) -> Sequence[Value]:
        return cells


class _ConstantReader(CellReader):
    def __init__(self, column: Column, mark: str | None) -> None:
        super().__init__(column, mark)
        self._exact = {symbol.name: Struct(symbol) for symbol in column.constants}
        self._folded: dict[str, list[str]] = {}
        for name in self._exact:
            self._folded.setdefault(name.casefold(), []).append(name)

    @property
    def expected(self) -> str:
        return f"a constant of {self.column.type} ({listed(self._exact)})"

    def _from_text(self, text: str) -> Value | None:
        name = unicodedata.normalize("NFC", text.strip())
        fitting = [name] if name in self._exact else self._folded.get(name.casefold(), [])
        if len(fitting) > 1:
            raise Misfit(f"{shown(text)} could be {' or '.join(fitting)}")
        return self._exact[fitting[0]] if fitting else None

    def _from_object(self, cell: object) -> Value | None:
        return self._from_text(str(cell)) if isinstance(cell, bool) else None


_READERS: dict[Kind | None, type[CellReader]] = {
    Kind.INTEGER: _IntegerReader,
    Kind.RATIONAL: _RationalReader,
    Kind.FLOAT: _FloatReader,
    Kind.STRING: _StringReader,
    Kind.CONSTANT: _ConstantReader,
}


def cell_reader(column: Column, mark: str | None = ".") -> CellReader:
    """A reader for a column that has a kind. ``mark`` is the decimal mark of the file, if known."""
    return _READERS[column.kind](column, mark)


def complaint(schema: Schema, index: int, reader: CellReader, misfit: Misfit) -> str:
    return f"{schema.describe(index)} needs {reader.expected}: {misfit}"


def _plain(text: str) -> bool:
    """Whether ``int`` and ``float`` can be trusted: they also take ``1_000`` and the digits of any script."""
    return text.isascii() and "_" not in text
