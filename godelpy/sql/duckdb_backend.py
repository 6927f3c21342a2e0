"""DuckDB, with its tables and its spilled work in a temporary folder."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from godelpy.language.limits import Limits, physical_memory
from godelpy.sql.backends import Backend, Failure, Row, import_engine
from godelpy.sql.dialects import DuckDB
from godelpy.sql.sorts import Sort

#: DuckDB's limit covers its buffers only, so it is given this share of the goal's.
_MEMORY_SHARE = 0.5
_MEMORY_PER_THREAD = 128 << 20


class DuckDBBackend(Backend):
    def __init__(self, limits: Limits) -> None:
        super().__init__(limits)
        self.dialect = DuckDB()
        self._duckdb = import_engine("duckdb", "duckdb")
        self._folder = tempfile.mkdtemp(prefix="godel-duckdb-")
        config = {
            "temp_directory": self._folder,
            "preserve_insertion_order": False,
            "autoinstall_known_extensions": False,
        }
        self._connection = self._running = self._duckdb.connect(":memory:", config=config)
        self._connection.execute("SET enable_progress_bar = false")
        self._cores = self._connection.execute("SELECT current_setting('threads')").fetchone()[0]
        self._memory = 0

    def _execute(self, connection: Any, sql: str, *parameters: str) -> Any:
        if self._memory != self.limits.memory:
            share = int(min(self.limits.memory, physical_memory()) * _MEMORY_SHARE)
            connection.execute(f"SET threads = {max(1, min(self._cores, share // _MEMORY_PER_THREAD))}")
            connection.execute(f"SET memory_limit = '{share}B'")
            self._memory = self.limits.memory
        self._running = connection
        return connection.execute(sql, parameters)

    def create(self, table: str, sorts: Sequence[Sort]) -> None:
        columns = [f"c{n} {self.dialect.type(sort)}" for n, sort in enumerate(sorts, 1)]
        self.rows(f"CREATE TABLE {table} ({', '.join(columns)}, stamp INTEGER)")

    def append(self, table: str, select: str) -> int:
        return int(self.rows(f"INSERT INTO {table} {select}")[0][0])

    def rows(self, select: str) -> list[Row]:
        return self._watched(lambda: list(self._execute(self._connection, select).fetchall()))

    def pages(self, select: str, size: int) -> Iterator[list[Row]]:
        with self._connection.cursor() as cursor:

            def fetch() -> list[Row]:
                self._running = cursor
                return list(cursor.fetchmany(size))

            self._watched(lambda: self._execute(cursor, select))
            while page := self._watched(fetch):
                yield page

    def lines(self, path: Path) -> str:
        options = "columns = {'line': 'VARCHAR'}, delim = chr(10), quote = '', escape = '', header = false"
        file = f"read_csv({self.dialect.string(str(path))}, {options}, auto_detect = false, hive_partitioning = false)"
        return f"(SELECT line FROM {file} WHERE line <> '')"

    def parquet(self, path: Path) -> tuple[str, list[tuple[str, str]]]:
        name = self.dialect.string(str(path))
        table = f"read_parquet({name}, hive_partitioning = false)"
        return table, [(row[0], row[1]) for row in self.rows(f"DESCRIBE SELECT * FROM {table}")]

    def matches(self, text: str, pattern: str) -> str:
        return f"regexp_matches({text}, {self.dialect.string(pattern)})"

    def close(self) -> None:
        try:
            self._connection.close()
        finally:
            shutil.rmtree(self._folder, ignore_errors=True)

    def _json_rows(self, text: str) -> str:
        sql = """CREATE OR REPLACE TABLE given AS SELECT unnest(from_json(?, '[["VARCHAR"]]')) AS cells"""
        self._watched(lambda: self._execute(self._connection, sql, text))
        return "given"

    def _cell(self, position: int) -> str:
        return f"cells[{position + 1}]"

    def _cancel(self) -> None:
        self._running.interrupt()

    def _translate(self, error: Exception) -> Exception:
        if isinstance(error, self._duckdb.OutOfMemoryException):
            return self.limits.out_of_memory()
        return (
            Failure(f"DuckDB failed: {str(error).splitlines()[0]}") if isinstance(error, self._duckdb.Error) else error
        )
