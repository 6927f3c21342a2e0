"""JSON Lines: an object, an array or a single value on each line."""

from __future__ import annotations

import json
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from godelpy.data.delimited import lines_of
from godelpy.data.faults import Misfit, counted, data_error
from godelpy.data.headers import all_columns, missing_names, name_positions
from godelpy.data.schema import Schema
from godelpy.data.tables import BATCH_CELLS, convert_columns
from godelpy.data.texts import Text
from godelpy.language.errors import DataError
from godelpy.language.limits import Limits
from godelpy.language.numerals import read_integer
from godelpy.language.terms import Value

# An object arrives as a tuple of pairs, so that a repeated key is seen. Numbers keep every digit.
_DECODER = json.JSONDecoder(object_pairs_hook=tuple, parse_float=Decimal, parse_int=read_integer)


class _Records:
    """Finds the cells of each line, and where the arguments are among them."""

    def __init__(self, schema: Schema) -> None:
        self._schema = schema
        self._names = schema.names
        self._by_keys: dict[tuple[str, ...], tuple[int, ...]] = {}
        self._width = len(schema.columns)
        self._in_arrays = tuple(range(self._width))

    def take_header(self, record: object) -> bool:
        """Whether a first line is an array of the column names, which then holds for other arrays."""
        if not (self._names and isinstance(record, list)) or missing_names(self._names, record):
            return False
        self._width, self._in_arrays = len(record), name_positions(self._names, record)
        return True

    def split(self, record: Any) -> tuple[Sequence[object], tuple[int, ...]]:
        if not isinstance(record, tuple):
            items = record if isinstance(record, list) else [record]
            if len(items) != self._width:
                raise Misfit(f"the line has {counted(len(items), 'value')}, not {self._width}")
            return items, self._in_arrays
        keys, cells = zip(*record, strict=True) if record else ((), ())
        if keys not in self._by_keys:
            if not self._schema.names:
                all_columns(self._schema, keys)
            # By position, the first object's keys name the columns, since later ones may be in any order.
            self._names = self._names or keys
            self._by_keys[keys] = name_positions(self._names, keys)
        return cells, self._by_keys[keys]


def read_json_lines(text: Text, schema: Schema, limits: Limits, lines: list[int] | None) -> list[Sequence[Value]]:
    records = _Records(schema)
    columns: list[list[object]] = [[] for _ in schema.columns]
    lines = [] if lines is None else lines
    places: list[tuple[int, ...]] = []
    for line, source in enumerate(lines_of(text.content, 0), 1):
        if line % BATCH_CELLS == 0:
            limits.poll()
        if source.isspace():
            continue
        try:
            record = _DECODER.decode(source)
            if not lines and records.take_header(record):
                continue
            cells, positions = records.split(record)
        except json.JSONDecodeError as error:
            message = f"each line must be one JSON value: {error.msg.removesuffix(' at')}"
            raise data_error(text.path, message, line, min(error.pos, len(source.rstrip())) + 1) from None
        except (RecursionError, ArithmeticError):
            raise data_error(text.path, "the line is nested too deeply, or has too large a number", line) from None
        except Misfit as misfit:
            raise data_error(text.path, str(misfit), line) from None
        lines.append(line)
        places.append(positions)
        for column, position in zip(columns, positions, strict=True):
            column.append(cells[position])

    def fault(row: int, index: int, message: str) -> DataError:
        return data_error(text.path, message, lines[row], places[row][index] + 1)

    return convert_columns(schema, columns, fault, limits)
