"""Large, regular text tables, through Arrow's CSV reader where that is installed.

It is several times faster than the csv module, but more lenient and less exact about faults. So it
gets only tables without quotes, and at the first doubt the table goes to the csv module after all.
"""

from __future__ import annotations

import mmap
import re
from array import array
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from godelpy.data.cells import cell_reader
from godelpy.data.delimited import Dialect
from godelpy.data.dialects import detect_dialect
from godelpy.data.faults import Misfit
from godelpy.data.schema import Kind, Schema
from godelpy.data.tables import fractional, names_a_total
from godelpy.data.texts import load_head, load_text
from godelpy.language.errors import DataError
from godelpy.language.limits import Limits
from godelpy.language.terms import Value

#: For fewer bytes than this, importing Arrow takes longer than it saves.
WORTHWHILE = 2_000_000
_ARROW_BYTES = 100 << 20
_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n|\Z)")


def read_in_bulk(
    path: Path, schema: Schema, note: Callable[[str], None], limits: Limits
) -> list[Sequence[Value]] | None:
    """The columns, or None if the table must be read the usual way."""
    size = path.stat().st_size
    if size <= WORTHWHILE or path.suffix == ".gz" or limits.available() < 8 * size + _ARROW_BYTES:
        return None
    notes: list[str] = []
    try:
        import pyarrow

        text = load_head(path)
        if text is None:
            return None
        # Any row may settle the decimal mark, and a byte in a column that is not read the encoding.
        dialect = detect_dialect(text, schema, lambda _: None, limits)
        if fractional(schema) or dialect.layout.width > len(schema.columns):
            text = load_text(path, notes.append, limits)
        dialect = detect_dialect(text, schema, notes.append, limits)
        with path.open("rb") as file:
            content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except (ImportError, DataError, OSError, ValueError):
        return None
    try:
        columns = _read(content, dialect, schema) if text.encoding == "utf-8" else None
    except (pyarrow.ArrowException, UnicodeError, Misfit):
        return None
    limits.poll()
    for message in notes if columns else ():
        note(message)
    return columns


def _read(content: mmap.mmap, dialect: Dialect, schema: Schema) -> list[Sequence[Value]] | None:
    import pyarrow.csv

    delimiter, names = dialect.splitting.delimiter, [str(position) for position in dialect.layout.positions]
    if delimiter is None or dialect.splitting.spaced or len(set(names)) < len(names):
        return None
    start = 0
    for _ in range(dialect.skipped_lines):
        start = _LINE.match(content, start).end()  # type: ignore[union-attr]
    last_line = content[-1000:].decode(errors="replace").rstrip().splitlines() or [""]
    if content.find(b'"', start) >= 0 or any(map(names_a_total, last_line[-1].split(delimiter))):
        return None
    if start and content[start : start + 3] == "\ufeff".encode():  # Arrow would drop it
        return None

    def table(integer: Any) -> Any:
        types = [integer if column.kind is Kind.INTEGER else pyarrow.string() for column in schema.columns]
        return pyarrow.csv.read_csv(
            pyarrow.py_buffer(content)[start:],
            pyarrow.csv.ReadOptions(column_names=[str(position) for position in range(dialect.layout.width)]),
            pyarrow.csv.ParseOptions(delimiter=delimiter, quote_char=False, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                column_types=dict(zip(names, types, strict=True)), null_values=[], include_columns=names
            ),
        )

    if any(content.find(x, start) >= 0 and content.find(b"0" + x, start) >= 0 for x in (b"x", b"X")):
        found = table(pyarrow.string())  # Arrow would accept hexadecimal
    else:
        try:
            found = table(pyarrow.int32())
        except pyarrow.ArrowInvalid:
            found = table(pyarrow.int64())
    return [
        _converted(column, n, schema, dialect) if column.type == pyarrow.string() else _integers(column)
        for n, column in enumerate(found.columns)
    ]


def _integers(column: Any) -> Sequence[Value]:
    integers, width = array("i" if column.type.bit_width == 32 else "q"), column.type.bit_width // 8
    for chunk in column.chunks:
        data = memoryview(chunk.buffers()[1]).cast("B")
        integers.frombytes(data[width * chunk.offset : width * (chunk.offset + len(chunk))])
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
