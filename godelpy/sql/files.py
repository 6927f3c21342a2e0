"""Data files that the database can read where they are.

It does so only when it can check, in SQL, that every cell is in a plain form on which it and
godelpy.data agree. Any other file, and so any file with a fault, is left to godelpy.data.
"""

from __future__ import annotations

import gzip
import re
import zlib
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path

from godelpy.data.delimited import Dialect, lines_of
from godelpy.data.dialects import detect_dialect
from godelpy.data.faults import Misfit
from godelpy.data.files import Format, format_of
from godelpy.data.headers import choose_columns
from godelpy.data.schema import Column, Kind, Schema
from godelpy.data.texts import Text, load_head
from godelpy.language.errors import DataError
from godelpy.language.limits import Limits
from godelpy.sql.backends import Backend, Failure
from godelpy.sql.errors import Refusal
from godelpy.sql.values import PLACES

_BLOCK_BYTES = 4 << 20
#: The databases take these for patterns or lists, and Spark passes over names that start with _ or a dot.
_AWKWARD_PATH = re.compile(r"[*?\[\]{}\\,:%]|/[_.][^/]*$")
#: NUL, a stray line end, the byte-order mark, and what stands for bytes that are not UTF-8.
_ODD = r"\x00\r\n\x{FEFF}\x{FFFD}"
_NUMBERS = {
    Kind.INTEGER: r"-?[0-9]{1,18}",
    Kind.RATIONAL: rf"-?[0-9]{{1,18}}(?:\.[0-9]{{1,{PLACES}}})?",
    Kind.FLOAT: r"-?[0-9]{1,30}(?:\.[0-9]{1,30})?(?:[eE][-+]?[0-9]{1,2})?",
}
_WHOLE = "u?(tiny|small)int|u?int(eger)?|bigint"
_PARQUET_TYPES = {
    Kind.INTEGER: _WHOLE,
    Kind.RATIONAL: rf"{_WHOLE}|decimal\((1[0-8]|[1-9]),[0-{PLACES}]\)",
    Kind.FLOAT: f"{_WHOLE}|double",
    Kind.STRING: f"{_WHOLE}|varchar|string",
    Kind.CONSTANT: "varchar|string",
}


class _NotPlain(Exception):
    pass


def in_place(backend: Backend, path: Path, schema: Schema, note: Callable[[str], None]) -> tuple[str, list[str]] | None:
    """A table, and for each argument an expression that casts to its value; None if the file is not plain."""
    notes: list[str] = []
    try:
        place = path.resolve().as_posix().removeprefix(path.resolve().drive)
        if not path.is_file() or _AWKWARD_PATH.search(place) or not all(column.kind for column in schema.columns):
            return None
        format_ = format_of(path)
        if format_ is Format.PARQUET:
            return _parquet(backend, path.resolve(), schema)
        if format_ is not Format.DELIMITED:
            return None
        found = _delimited(backend, path, schema, notes.append)
    except (_NotPlain, Failure, Refusal, DataError, Misfit, OSError, EOFError, zlib.error, ValueError):
        return None
    for message in notes:
        note(message)
    return found


def _parquet(backend: Backend, path: Path, schema: Schema) -> tuple[str, list[str]]:
    table, header = backend.parquet(path)
    names, dialect = [name for name, _ in header], backend.dialect
    # DuckDB tells columns of like names apart by numbering them, and pandas stores its index as a column.
    if any(re.sub(r"_\d+$", "", name).casefold() in map(str.casefold, names[:n]) for n, name in enumerate(names)):
        raise _NotPlain
    header = [(name, type_) for name, type_ in header if not re.fullmatch(r"__index_level_\d+__", name)]
    cells, sound = [], []
    for column, position in zip(schema.columns, choose_columns(schema, [name for name, _ in header]), strict=True):
        name, type_ = header[position]
        if not column.kind or not re.fullmatch(_PARQUET_TYPES[column.kind], type_.lower()):
            raise _NotPlain
        cells.append(cell := dialect.name(name))
        if column.kind is Kind.CONSTANT:
            sound.append(f"{cell} IN ({', '.join(dialect.string(symbol.name) for symbol in column.constants)})")
        elif type_.lower() == "double":  # the file's statistics, which may settle a comparison, leave out NaN
            sound.append(f"CAST({cell} - {cell} AS STRING) = '0.0'")
        else:
            sound.append(f"{cell} IS NOT NULL")
    if backend.rows(f"SELECT 1 FROM {table} WHERE NOT COALESCE({' AND '.join(sound)}, FALSE) LIMIT 1"):
        raise _NotPlain
    return table, cells


def _delimited(backend: Backend, path: Path, schema: Schema, note: Callable[[str], None]) -> tuple[str, list[str]]:
    text = _head(path, backend.limits)
    dialect = detect_dialect(text, schema, note, backend.limits)
    string, delimiter = backend.dialect.string, dialect.splitting.delimiter
    pattern = _line_pattern(schema, dialect)
    sound = backend.matches("line", pattern)
    if all(column.kind is Kind.STRING for column in schema.columns):  # or it might be a blank row
        sound += " AND " + backend.matches("line", r"[\p{L}\p{N}]")

    # Lines have no numbers in SQL, so those above the data are known by their text, which must not come again.
    above = Counter(filter(None, (x.rstrip("\r\n") for x in islice(lines_of(text.content, 0), dialect.skipped_lines))))
    lines = f"{backend.lines(path.resolve())} AS file"
    is_above = f"line IN ({', '.join(map(string, above))})" if above else "FALSE"
    is_comment = backend.matches("line", r"\A[ \t]*(?:#|\z)") if delimiter is None else "FALSE"
    skipped = f"COUNT(CASE WHEN {is_above} THEN 1 END)"
    odd = backend.matches("line", f"[{_ODD}]")
    faulty = f"COUNT(CASE WHEN {is_above} THEN NULL WHEN {odd} OR NOT ({is_comment} OR {sound}) THEN 1 END)"
    if tuple(backend.rows(f"SELECT {skipped}, {faulty} FROM {lines}")[0]) != (above.total(), 0):
        raise _NotPlain

    def cell(position: int) -> str:
        group = f"regexp_extract(line, {string(pattern)}, {position + 1})"
        if delimiter is None:
            return group
        split = f"split_part(line, {string(delimiter)}, {position + 1})"
        if not dialect.splitting.quoted:
            return split
        quote = string('"')
        inside = f"replace(substr({group}, 2, length({group}) - 2), {quote} || {quote}, {quote})"
        cases = f"WHEN NOT contains(line, {quote}) THEN {split} WHEN left({group}, 1) = {quote} THEN {inside}"
        return f"CASE {cases} ELSE {group} END"

    table = f"(SELECT line FROM {lines} WHERE NOT ({is_above} OR {is_comment})) AS data"
    return table, list(map(cell, dialect.layout.positions))


def _head(path: Path, limits: Limits) -> Text:
    head = load_head(path)
    if head is None or path.resolve().suffix != path.suffix:
        raise _NotPlain
    if head.gzipped:  # a database may not notice that the data is cut short
        with gzip.open(path) as file:
            while file.read(_BLOCK_BYTES):
                limits.poll()
    return head


def _line_pattern(schema: Schema, dialect: Dialect) -> str:
    """A whole line of plain cells, each in a group. RE2 and Java read it alike."""
    splitting, layout = dialect.splitting, dialect.layout
    fractional = any(column.kind in (Kind.RATIONAL, Kind.FLOAT) for column in schema.columns)
    if splitting.spaced or splitting.delimiter not in (None, ",", ";", "\t", "|"):
        raise _NotPlain
    if (fractional and dialect.decimal_mark != ".") or len(set(layout.positions)) < len(layout.positions):
        raise _NotPlain
    if splitting.delimiter is None:
        between, anything = r"[ \t]+", r"[^#\p{Z}\p{C}][^\p{Z}\p{C}]*"
    else:
        between = _escaped(splitting.delimiter)
        anything = rf'"[^"]*(?:""[^"]*)*"|[^"{between}]*' if splitting.quoted else f"[^{between}]*"
    columns = dict(zip(layout.positions, schema.columns, strict=True))
    cells = [_cell_pattern(columns[n], splitting.quoted) if n in columns else None for n in range(layout.width)]
    edge = r"[ \t]*" if splitting.delimiter is None else ""
    return rf"\A{edge}{between.join(f'({cell or anything})' for cell in cells)}{edge}\z"


def _cell_pattern(column: Column, quoted: bool) -> str | None:
    """None for a String, which may be anything."""
    if column.kind is None or column.kind is Kind.STRING:
        return None
    names: Sequence[str] = [symbol.name for symbol in column.constants if symbol.name.isidentifier()]
    if column.kind is Kind.CONSTANT and not names:
        raise _NotPlain
    plain = _NUMBERS.get(column.kind) or "|".join(map(_escaped, names))
    return f'{plain}|"(?:{plain})"' if quoted else plain


def _escaped(text: str) -> str:
    return "".join(c if c.isascii() and c.isalnum() else rf"\x{{{ord(c):X}}}" for c in text)
