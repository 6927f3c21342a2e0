"""Which cells of a table belong to which argument, and where its data begins."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from godelpy.data.cells import cell_reader
from godelpy.data.faults import Misfit, counted, data_error, listed, shown
from godelpy.data.notation import readings
from godelpy.data.schema import Kind, Schema

Row: TypeAlias = Sequence[object]
#: A row with the line that it starts on.
Numbered: TypeAlias = tuple[int, Row]

#: How many rows are searched for the header.
HEADER_ROWS = 1000


@dataclass(frozen=True)
class Layout:
    """``positions`` gives each argument's cell, from 0. Cells from ``width`` on must be empty.

    ``header`` is the line of the header row, if there is one; the data follows that row.
    """

    positions: tuple[int, ...]
    width: int
    header: int | None = None


def name_key(name: object) -> str:
    """Names match regardless of case, spaces and underscores."""
    return re.sub(r"[\s_]+", "", unicodedata.normalize("NFKC", name)).casefold() if isinstance(name, str) else ""


def filled_width(row: Row) -> int:
    """The number of cells without the empty ones at the end: 0 for a blank row."""
    width = len(row)
    while width and isinstance(cell := row[width - 1], str) and not cell.strip():
        width -= 1
    return width


def missing_names(names: Sequence[str], header: Row) -> list[str]:
    keys = set(map(name_key, header))
    return [name for name in names if name_key(name) not in keys]


def name_positions(names: Sequence[str], header: Row) -> tuple[int, ...]:
    """Where each name is in a header. Among columns that match, an exact spelling decides."""
    if missing := missing_names(names, header):
        raise Misfit(f"there is no column {listed(missing)}; the columns are {listed(header)}")
    keys = list(map(name_key, header))
    positions = []
    for name in names:
        wanted = name_key(name)
        alike = [position for position, key in enumerate(keys) if key == wanted]
        fitting = [position for position in alike if header[position] == name] or alike
        if len(fitting) > 1:
            raise Misfit(f"columns {fitting[0] + 1} and {fitting[1] + 1} are both named {shown(name)}")
        positions += fitting
    return tuple(positions)


def choose_columns(schema: Schema, header: Row) -> tuple[int, ...]:
    """The positions of the arguments in a table whose column names are stored apart from its rows."""
    return name_positions(schema.names, header) if schema.names else all_columns(schema, header)


def all_columns(schema: Schema, header: Row) -> tuple[int, ...]:
    if len(header) != len(schema.columns):
        raise Misfit(
            f"{schema.predicate} has {counted(len(schema.columns), 'argument')}, but the data has "
            f"{counted(len(header), 'column')} ({listed(header)}); "
            "the INPUT declaration can name those to read"
        )
    return tuple(range(len(header)))


def find_header(names: Sequence[str], rows: Sequence[Numbered]) -> Numbered | None:
    """The first row that has every name."""
    return next(((line, row) for line, row in rows if not missing_names(names, row)), None)


def find_layout(path: Path, schema: Schema, rows: Sequence[Numbered], note: Callable[[str], None]) -> Layout:
    """The layout of a table, from its first rows. Whatever it skips, blank rows aside, is noted."""
    rows = [(line, row) for line, row in rows if filled_width(row)]
    if not schema.names:
        arity = len(schema.columns)
        if not rows or not _is_header(schema, rows[0][1]):
            return Layout(tuple(range(arity)), arity)
        line, row = rows[0]
        note(f"{path}:{line}: skipped as a header: {listed(row)}")
        return Layout(tuple(range(arity)), arity, line)
    if not rows:
        raise data_error(path, f"there is no header with the columns {listed(schema.names)}, nor any other row", 1)
    # Without a header, the row that comes nearest explains what is missing.
    line, row = find_header(schema.names, rows) or min(rows, key=lambda r: len(missing_names(schema.names, r[1])))
    try:
        positions = name_positions(schema.names, row)
    except Misfit as misfit:
        raise data_error(path, str(misfit), line) from None
    if above := sum(earlier < line for earlier, _ in rows):
        note(f"{path}:{line}: skipped {counted(above, 'row')} above the header")
    return Layout(positions, len(row), line)


def converts(schema: Schema, row: Row) -> list[bool]:
    """Whether each cell converts, for those of a row by position that are not Strings."""
    results = []
    for column, cell in zip(schema.columns, row, strict=False):
        if column.kind is not Kind.STRING:
            try:
                cell_reader(column).read(cell)
            except Misfit:
                results.append(False)
            else:
                results.append(True)
    return results


def _is_header(schema: Schema, row: Row) -> bool:
    """A row whose cells fail only by being empty, or by being the wrong sort of number, is bad data."""
    typed = [cell for column, cell in zip(schema.columns, row, strict=False) if column.kind is not Kind.STRING]
    words = [cell.strip() for cell in typed if isinstance(cell, str)]
    return len(words) == len(typed) and any(words) and not any(map(readings, words)) and not any(converts(schema, row))
