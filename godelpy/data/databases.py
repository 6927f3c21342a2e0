"""Tables and views in SQLite and DuckDB files, which are opened read-only."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from operator import itemgetter
from pathlib import Path
from typing import Any

from godelpy.data.faults import Misfit, data_error, import_reader, listed, shown
from godelpy.data.headers import choose_columns, name_key
from godelpy.data.schema import Schema
from godelpy.data.tables import BATCH_CELLS, convert_columns
from godelpy.language.errors import DataError
from godelpy.language.limits import Limits
from godelpy.language.terms import Value

_STEPS_BETWEEN_POLLS = 100_000


@dataclass(frozen=True)
class Selection:
    """A table and its columns that hold the arguments. ``source`` is the table's name in SQL."""

    table: str
    source: str
    columns: tuple[str, ...]
    positions: tuple[int, ...]


def quote_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def read_sqlite(path: Path, schema: Schema, table: str | None, limits: Limits) -> list[Sequence[Value]]:
    import sqlite3

    interruptions: list[BaseException] = []

    def poll() -> bool:
        """A view can run long without giving a row. sqlite3 would swallow an exception raised here."""
        try:
            limits.poll()
        except BaseException as interruption:
            interruptions.append(interruption)
        return bool(interruptions)

    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as connection:
            connection.set_progress_handler(poll, _STEPS_BETWEEN_POLLS)
            names = connection.execute(
                "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'"
            )
            sources = {name: quote_name(name) for (name,) in names.fetchall()}
            selection = select(path, connection, sources, schema, table)
            return _fetch(path, connection, selection, list(map(quote_name, selection.columns)), schema, limits)
    except (sqlite3.Error, UnicodeDecodeError) as error:
        if interruptions:
            raise interruptions[0] from None
        raise data_error(path, f"SQLite cannot read this file: {error}") from error


def read_duckdb(path: Path, schema: Schema, table: str | None, limits: Limits) -> list[Sequence[Value]]:
    duckdb = import_reader("duckdb", "duckdb", path)
    settings = {"autoinstall_known_extensions": False}
    try:
        with closing(duckdb.connect(str(path.resolve()), read_only=True, config=settings)) as connection:
            names = connection.execute(
                "SELECT table_catalog, table_schema, table_name FROM information_schema.tables ORDER BY ALL"
            )
            sources = {
                name if space == "main" else f"{space}.{name}": ".".join(map(quote_name, (catalog, space, name)))
                for catalog, space, name in names.fetchall()
            }
            selection = select(path, connection, sources, schema, table)
            types = connection.sql(f"SELECT * FROM {selection.source}").types
            expressions = [
                _portable(quote_name(name), str(types[position]))
                for name, position in zip(selection.columns, selection.positions, strict=True)
            ]
            return _fetch(path, connection, selection, expressions, schema, limits)
    except (duckdb.Error, UnicodeDecodeError) as error:
        raise data_error(path, f"DuckDB cannot read this file: {error}") from error


def select(path: Path, connection: Any, sources: Mapping[str, str], schema: Schema, table: str | None) -> Selection:
    """The table asked for, else the one named after the predicate, else the only one."""
    wanted = schema.predicate if table is None else table
    fitting = [wanted] if wanted in sources else [name for name in sources if name_key(name) == name_key(wanted)]
    if table is None and len(sources) == 1:
        fitting = list(sources)
    if len(fitting) != 1:
        problem = "there are several tables like" if fitting else "there is no table"
        raise data_error(path, f"{problem} {shown(wanted)}; TABLE can name one of: {listed(sources)}")
    (name,) = fitting
    header = [column[0] for column in connection.execute(f"SELECT * FROM {sources[name]} LIMIT 0").description]
    try:
        positions = choose_columns(schema, header)
    except Misfit as misfit:
        raise data_error(path, f"in table {shown(name)}, {misfit}") from None
    return Selection(name, sources[name], tuple(header[position] for position in positions), positions)


def _portable(column: str, sql_type: str) -> str:
    """A DuckDB column in a form that cells are read from. A single-precision 0.1 stays 0.1."""
    if sql_type == "FLOAT":
        return f"CAST(CAST({column} AS VARCHAR) AS DOUBLE)"
    return f"CAST({column} AS VARCHAR)" if sql_type in ("UUID", "TIMESTAMP WITH TIME ZONE") else column


def _fetch(
    path: Path, connection: Any, selection: Selection, expressions: list[str], schema: Schema, limits: Limits
) -> list[Sequence[Value]]:
    cursor = connection.execute(f"SELECT {', '.join(expressions)} FROM {selection.source}")
    columns: list[list[object]] = [[] for _ in expressions]
    while rows := cursor.fetchmany(BATCH_CELLS):
        limits.poll()
        for index, column in enumerate(columns):
            column.extend(map(itemgetter(index), rows))

    def fault(row: int, index: int, message: str) -> DataError:
        place = f"table {shown(selection.table)}, column {shown(selection.columns[index])}"
        return data_error(path, f"{message} ({place})", row + 1, selection.positions[index] + 1)

    return convert_columns(schema, columns, fault, limits)
