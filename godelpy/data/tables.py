"""Rows or columns of cells to columns of values, with every fault located."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from godelpy.data.cells import cell_reader, complaint
from godelpy.data.faults import Misfit, counted, data_error, shown
from godelpy.data.headers import Layout, Numbered, Row, filled_width, name_key
from godelpy.data.notation import detect_mark
from godelpy.data.schema import Kind, Schema
from godelpy.language.errors import DataError
from godelpy.language.limits import Limits
from godelpy.language.terms import Value

BATCH_CELLS = 4096

_TOTALS = ("total", "totals", "grandtotal", "sum")


def names_a_total(cell: object) -> bool:
    return name_key(cell).rstrip(":") in _TOTALS


def fractional(schema: Schema) -> list[int]:
    """The arguments for which the decimal mark matters."""
    return [i for i, column in enumerate(schema.columns) if column.kind in (Kind.RATIONAL, Kind.FLOAT)]


def mark_of_rows(schema: Schema, layout: Layout, batches: Iterable[Sequence[Row]], default: str | None) -> str | None:
    positions = [layout.positions[index] for index in fractional(schema)]
    if not positions:
        return default
    return detect_mark(([row[p] for row in rows for p in positions if p < len(row)] for rows in batches), default)


class RowCollector:
    """Gathers the rows of a table that a person may have edited: ragged, and with blank rows.

    ``lines`` gains the line of each row that ``add`` keeps.
    """

    def __init__(self, path: Path, schema: Schema, layout: Layout, mark: str | None, lines: list[int] | None) -> None:
        self._lines = lines
        self._path = path
        self._schema = schema
        self._layout = layout
        self._readers = [cell_reader(column, mark) for column in schema.columns]
        self._needed = max(layout.positions) + 1
        self._only_strings = all(column.kind is Kind.STRING for column in schema.columns)
        self._doubtful_lines: list[int] = []
        self._last_row: Row = ()

    def add_regular(self, rows: list[list[str]]) -> bool:
        """Add rows a column at a time. If any is blank, ragged or faulty, add none and return False."""
        with suppress(ValueError, IndexError, Misfit):
            table = list(zip(*rows, strict=True))
            if any(map(any, table[self._layout.width :])):
                return False
            columns = [table[position] for position in self._layout.positions]
            if self._only_strings and not all(map(str.strip, columns[0])):
                return False
            converted = [reader.read_texts(cells) for reader, cells in zip(self._readers, columns, strict=True)]
            self._keep(converted)
            self._last_row = rows[-1]
            return True
        return False

    def add(self, rows: Iterable[Numbered]) -> None:
        """Add rows a cell at a time, and stop at the first fault."""
        converted = []
        for line, row in rows:
            # A line with just "" is how an empty String is written where there is one column.
            if filled_width(row) or (self._only_strings and self._layout.width == 1 and row == [""]):
                converted.append(self._convert(line, row))
                self._last_row = row
                if self._lines is not None:
                    self._lines.append(line)
            elif self._only_strings and len(row) >= self._needed:
                self._doubtful_lines.append(line)
        if converted:
            self._keep(zip(*converted, strict=True))

    def finish(self, note: Callable[[str], None]) -> list[Sequence[Value]]:
        if lines := self._doubtful_lines:
            note(f"{self._path}:{lines[0]}: skipped {counted(len(lines), 'row')} with only empty cells")
        label = next((cell for cell in self._last_row if cell != ""), None)
        if names_a_total(label) and not self._only_strings:
            note(f"{self._path}: the last row begins with {shown(label)}; it was read as data like the others")
        return [reader.values for reader in self._readers]

    def _keep(self, columns: Iterable[Sequence[Value]]) -> None:
        for reader, values in zip(self._readers, columns, strict=True):
            reader.keep(values)

    def _convert(self, line: int, row: Row) -> list[Value]:
        positions, width = self._layout.positions, self._layout.width
        if len(row) < self._needed:
            position = min(position for position in positions if position >= len(row))
            lacking = self._schema.describe(positions.index(position))
            message = f"the row ends after {counted(len(row), 'cell')}, so {lacking} is missing"
            raise data_error(self._path, message, line, position + 1)
        if filled_width(row) > width:
            position = next(p for p in range(width, len(row)) if filled_width(row[p : p + 1]))
            message = f"the row has more than {counted(width, 'cell')}: {shown(row[position])} is left over"
            raise data_error(self._path, message, line, position + 1)
        values = []
        for index, reader in enumerate(self._readers):
            try:
                values.append(reader.read(row[positions[index]]))
            except Misfit as misfit:
                message = complaint(self._schema, index, reader, misfit)
                raise data_error(self._path, message, line, positions[index] + 1) from None
        return values


def convert_columns(
    schema: Schema, columns: Sequence[list[Any]], fault: Callable[[int, int, str], DataError], limits: Limits
) -> list[Sequence[Value]]:
    """Convert the cells of a table that a program wrote, given as one list per argument.

    ``fault`` makes the error for a row and an argument, both counted from 0, and a message.
    """
    starts = range(0, len(columns[0]), BATCH_CELLS)
    texts = [columns[index] for index in fractional(schema) if str in set(map(type, columns[index]))]
    mark = detect_mark(([cell for cells in texts for cell in cells[s : s + BATCH_CELLS]] for s in starts), ".")
    readers = [cell_reader(column, mark) for column in schema.columns]
    for start in starts:
        limits.poll()
        batch = [cells[start : start + BATCH_CELLS] for cells in columns]
        try:
            for reader, cells in zip(readers, batch, strict=True):
                reader.keep(reader.read_objects(cells))
        except Misfit:
            for number, row in enumerate(zip(*batch, strict=True), start):
                for index, reader in enumerate(readers):
                    try:
                        reader.read(row[index])
                    except Misfit as misfit:
                        raise fault(number, index, complaint(schema, index, reader, misfit)) from None
            raise
    return [reader.values for reader in readers]
