"""Large, regular text tables, through Arrow's CSV reader where that is installed.

It is several times faster than the csv module, but more lenient and less exact about faults. So it
gets only tables without quotes, and at the first doubt the table goes to the csv module after all.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from godelpy.data.cells import cell_reader
from godelpy.data.faults import Misfit
from godelpy.data.schema import Kind, Schema
from godelpy.data.tables import names_a_total
from godelpy.data.texts import LINE_END, Text
from godelpy.language.limits import Limits
from godelpy.language.terms import Value

if TYPE_CHECKING:
    from godelpy.data.delimited import Dialect

#: For fewer characters than this, importing Arrow takes longer than it saves.
WORTHWHILE = 3_000_000
_BYTES_PER_CHARACTER = 4


def read_in_bulk(text: Text, dialect: Dialect, schema: Schema, limits: Limits) -> list[Sequence[Value]] | None:
    """The columns, or None if the table must be read the usual way."""
    content, splitting = text.content, dialect.splitting
    if len(content) < WORTHWHILE or splitting.delimiter is None or splitting.spaced:
        return None
    if limits.available() < 2 * _BYTES_PER_CHARACTER * len(content) + (100 << 20):
        return None
    start = 0
    for _ in range(dialect.skipped_lines):
        start = end.end() if (end := LINE_END.search(content, start)) else len(content)
    last_line = content[-1000:].rstrip().rpartition("\n")[2]
    if content.find('"', start) >= 0 or any(map(names_a_total, last_line.split(splitting.delimiter))):
        return None
    try:
        import pyarrow
        import pyarrow.csv
    except ImportError:
        return None
    hexadecimal = "x" in content and "0x" in content or "X" in content and "0X" in content  # Arrow would accept it
    names = [str(position) for position in dialect.layout.positions]
    types = [
        pyarrow.int64() if column.kind is Kind.INTEGER and not hexadecimal else pyarrow.string()
        for column in schema.columns
    ]
    if len(set(names)) < len(names):
        return None
    try:
        table = pyarrow.csv.read_csv(
            pyarrow.py_buffer(content[start:].encode()),
            pyarrow.csv.ReadOptions(column_names=[str(position) for position in range(dialect.layout.width)]),
            pyarrow.csv.ParseOptions(delimiter=splitting.delimiter, quote_char=False, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                column_types=dict(zip(names, types, strict=True)), null_values=[], include_columns=names
            ),
        )
        limits.poll()
        return [
            _integers(table[name]) if type_ == pyarrow.int64() else _converted(table[name], n, schema, dialect)
            for n, (name, type_) in enumerate(zip(names, types, strict=True))
        ]
    except (pyarrow.ArrowException, UnicodeError, Misfit):
        return None


def _integers(column: Any) -> Sequence[Value]:
    integers = array("q")
    for chunk in column.chunks:
        integers.frombytes(memoryview(chunk.buffers()[1]).cast("B")[8 * chunk.offset : 8 * (chunk.offset + len(chunk))])
    return integers


def _converted(column: Any, index: int, schema: Schema, dialect: Dialect) -> Sequence[Value]:
    """Each distinct text is read once, by the same rules as any cell."""
    coded = column.combine_chunks().dictionary_encode()
    texts = coded.dictionary.to_pylist()
    if not all(map(str.strip, texts)) and all(column.kind is Kind.STRING for column in schema.columns):
        raise Misfit("it may be a blank row")
    values = cell_reader(schema.columns[index], dialect.decimal_mark).read_texts(texts)
    codes = memoryview(coded.indices.buffers()[1]).cast("B")[: 4 * len(coded)].cast("i")
    return list(map(values.__getitem__, codes))
