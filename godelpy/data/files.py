"""The tuples of an INPUT predicate, from a file in any format."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from enum import Enum
from itertools import count
from pathlib import Path

from godelpy.data.bulk import read_in_bulk
from godelpy.data.databases import read_duckdb, read_sqlite
from godelpy.data.delimited import read_delimited
from godelpy.data.dialects import DELIMITERS, detect_dialect
from godelpy.data.faults import data_error
from godelpy.data.jsonlines import read_json_lines
from godelpy.data.parquet import read_parquet
from godelpy.data.schema import Schema
from godelpy.data.texts import load_text, suffix_of
from godelpy.data.workbooks import read_workbook
from godelpy.language.limits import Limits
from godelpy.language.terms import Value


class Format(Enum):
    DELIMITED = "text table"
    JSON_LINES = "JSON Lines"
    PARQUET = "Parquet"
    WORKBOOK = "workbook"
    SQLITE = "SQLite"
    DUCKDB = "DuckDB"


_BY_SUFFIX = dict.fromkeys(DELIMITERS, Format.DELIMITED) | {
    ".jsonl": Format.JSON_LINES,
    ".parquet": Format.PARQUET,
    ".xlsx": Format.WORKBOOK,
}


def read_file(
    path: Path,
    schema: Schema,
    table: str | None,
    note: Callable[[str], None],
    limits: Limits,
    lines: list[int] | None = None,
) -> list[Sequence[Value]]:
    """One sequence of values for each column, all of one length. An Integer column may be an ``array``.

    ``table`` names a table of a database or a sheet of a workbook. ``note`` is told of whatever was
    guessed or skipped. Anything else that does not fit the schema raises DataError. An empty list
    of ``lines`` gains the line that each row starts on, unless the format is a database or Parquet.
    """
    _check_schema(path, schema)
    try:
        format_ = format_of(path)
        if table is not None and format_ not in (Format.WORKBOOK, Format.SQLITE, Format.DUCKDB):
            raise data_error(path, f"TABLE is for databases and workbooks; this is a {format_.value} file")
        match format_:
            case Format.DELIMITED:
                if lines is None and (columns := read_in_bulk(path, schema, note, limits)) is not None:
                    return columns
                text = load_text(path, note, limits)
                return read_delimited(text, detect_dialect(text, schema, note, limits), schema, note, limits, lines)
            case Format.JSON_LINES:
                return read_json_lines(load_text(path, note, limits), schema, limits, lines)
            case Format.PARQUET:
                return read_parquet(path, schema, limits)
            case Format.WORKBOOK:
                return read_workbook(path, schema, table, note, limits, lines)
            case Format.SQLITE:
                return read_sqlite(path, schema, table, limits)
            case Format.DUCKDB:
                return read_duckdb(path, schema, table, limits)
    except OSError as error:
        raise data_error(path, f"cannot read the data of {schema.predicate}: {error.strerror or error}") from error


def find_rows(
    path: Path, schema: Schema, table: str | None, wanted: Collection[tuple[Value, ...]], limits: Limits
) -> dict[tuple[Value, ...], int]:
    """The first line that each wanted row is on; its number where there are no lines. The file is read again."""
    lines: list[int] = []
    columns = read_file(path, schema, table, lambda _: None, limits, lines)
    found: dict[tuple[Value, ...], int] = {}
    for line, row in zip(lines or count(1), zip(*columns, strict=True), strict=False):
        if row in wanted:
            found.setdefault(row, line)
    return found


def format_of(path: Path) -> Format:
    """Databases have no settled extensions, so they are known by their first bytes."""
    if "\0" in str(path):
        raise data_error(Path(repr(str(path))), "a file name cannot contain a NUL character")
    if format_ := _BY_SUFFIX.get(suffix_of(path)):
        return format_
    with path.open("rb") as file:
        start = file.read(16)
    if start == b"SQLite format 3\0":
        return Format.SQLITE
    if start[8:12] == b"DUCK":
        return Format.DUCKDB
    raise data_error(path, f"this is not a SQLite or DuckDB file, and its name ends in none of {' '.join(_BY_SUFFIX)}")


def _check_schema(path: Path, schema: Schema) -> None:
    if not schema.columns:
        raise data_error(path, f"{schema.predicate} has no arguments to read")
    for index, column in enumerate(schema.columns):
        if column.kind is None:
            raise data_error(
                path,
                f"{schema.describe(index)} has type {column.type}, which no cell can hold; "
                "a cell is an Integer, a Rational, a Float, a String or the name of a constant",
            )
