"""Text tables in a known dialect: .csv, .tsv, .facts and .txt."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from typing import TYPE_CHECKING

from godelpy.data.faults import data_error
from godelpy.data.headers import Layout, Numbered
from godelpy.data.schema import Schema
from godelpy.data.tables import RowCollector
from godelpy.data.texts import LINE_END, Text
from godelpy.language.limits import Limits
from godelpy.language.terms import Value

if TYPE_CHECKING:
    from _csv import Reader

# Two batches, and an iterator for each row of one, are alive at once. They stay below the 700 new
# containers that start a garbage collection, which would walk the growing columns again and again.
_BATCH_ROWS = 200
_BLOCK_CHARACTERS = 1 << 14
_LONGEST_CELL = 2**31 - 1


@dataclass(frozen=True)
class Splitting:
    """How lines divide into cells.

    With no ``delimiter``, white space separates cells and ``#`` starts a comment. ``quoted`` says
    that cells may be in double quotes, and ``spaced`` that spaces after a delimiter belong to it.
    """

    delimiter: str | None
    quoted: bool
    spaced: bool = False

    def reader(self, lines: Iterable[str], strict: bool) -> Reader:
        assert self.delimiter is not None
        return csv.reader(
            lines,
            delimiter=self.delimiter,
            quoting=csv.QUOTE_MINIMAL if self.quoted else csv.QUOTE_NONE,
            skipinitialspace=self.spaced,
            strict=strict,
        )


@dataclass(frozen=True)
class Dialect:
    """All that is needed to read a text table, besides its encoding.

    The data begins after ``skipped_lines`` lines. With no ``decimal_mark``, the file does not
    settle what ``1,234`` and ``1.234`` mean.
    """

    splitting: Splitting
    skipped_lines: int
    layout: Layout
    decimal_mark: str | None


def read_delimited(
    text: Text, dialect: Dialect, schema: Schema, note: Callable[[str], None], limits: Limits, lines: list[int] | None
) -> list[Sequence[Value]]:
    collector = RowCollector(text.path, schema, dialect.layout, dialect.decimal_mark, lines)
    with long_cells():
        for line, rows in batches(text, dialect, _BATCH_ROWS, limits):
            if not collector.add_regular(rows):
                collector.add(numbered(line, rows))
            elif lines is not None:
                broken = line_breaks(chain.from_iterable(rows))
                lines += [start for start, _ in numbered(line, rows)] if broken else range(line, line + len(rows))
    return collector.finish(note)


def batches(text: Text, dialect: Dialect, size: int, limits: Limits) -> Iterator[tuple[int, list[list[str]]]]:
    """The data rows, ``size`` at a time, each batch with the line that it starts on."""
    lines = lines_of(text.content, dialect.skipped_lines)
    line = dialect.skipped_lines + 1
    delimiter = dialect.splitting.delimiter
    if delimiter is None:
        while batch := list(islice(lines, size)):
            limits.poll()
            rows = list(map(str.split, batch))
            yield (
                line,
                [_uncommented(row, dialect.layout.width) for row in rows] if "#" in "".join(batch) else rows,
            )
            line += len(batch)
        return
    reader = dialect.splitting.reader(lines, strict=True)
    while True:
        limits.poll()
        rows = []
        try:
            rows.extend(islice(reader, size))
        except csv.Error:
            if rows:  # a fault in these comes first
                yield line, rows
            line += sum(1 + line_breaks(row) for row in rows)
            message = "a cell that starts with a quote must end with one; inside it, write a quote twice"
            raise data_error(text.path, message, line, _broken_cell(text, delimiter, line)) from None
        if not rows:
            return
        yield line, rows
        line = dialect.skipped_lines + reader.line_num + 1


def numbered(line: int, rows: Iterable[list[str]]) -> Iterator[Numbered]:
    for row in rows:
        yield line, row
        line += 1 + line_breaks(row)


def line_breaks(row: Iterable[object]) -> int:
    """The number of line ends inside the quoted cells of a row."""
    return len(LINE_END.findall(" ".join(map(str, row))))


@contextmanager
def long_cells() -> Iterator[None]:
    """Lift, for a while, the csv module's process-wide limit on the length of a cell."""
    previous = csv.field_size_limit(_LONGEST_CELL)
    try:
        yield
    finally:
        csv.field_size_limit(previous)


def lines_of(content: str, skipped: int) -> Iterator[str]:
    """Every line end becomes LF, inside a cell too."""
    lines = chain.from_iterable(io.StringIO(block, newline=None) for block in _blocks(content))
    return islice(lines, skipped, None)


def _blocks(content: str) -> Iterator[str]:
    """Runs of whole lines. A StringIO of the whole text would take four bytes for each character."""
    start = 0
    while start < len(content):
        end = content.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(content)
        yield content[start:end]
        start = end


def _broken_cell(text: Text, delimiter: str, line: int) -> int:
    """The column of the first badly quoted cell in the row that starts on a line."""
    rest = "".join(lines_of(text.content, line - 1))
    mark = re.escape(delimiter)
    sound = re.compile(rf'(?:"(?:[^"]|"")*+"|(?!")[^{mark}\r\n]*){mark}')
    column, offset = 1, 0
    while match := sound.match(rest, offset):
        column, offset = column + 1, match.end()
    return column


def _uncommented(row: list[str], width: int) -> list[str]:
    """A comment is a whole line, or follows the last cell."""
    for position in (0, width):
        if position < len(row) and row[position].startswith("#"):
            return row[:position]
    return row
