"""Spark. A table is a view of checkpointed pieces, so no round's plan has the lineage of those before."""

from __future__ import annotations

import atexit
import os
import shutil
import tempfile
import uuid
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import islice
from pathlib import Path
from typing import Any

from godelpy.language.errors import GodelError
from godelpy.language.limits import Limits
from godelpy.sql.backends import Backend, Failure, Row, T, import_engine
from godelpy.sql.dialects import Spark
from godelpy.sql.sorts import Sort

#: The settings that the meaning of the statements rests on. They hold only in the engine's own session.
_SESSION = {
    "spark.sql.ansi.enabled": "true",
    "spark.sql.caseSensitive": "true",
    "spark.sql.variable.substitute": "false",
    "spark.sql.parser.escapedStringLiterals": "false",
    "spark.sql.crossJoin.enabled": "true",
    "spark.sql.files.ignoreCorruptFiles": "false",
    "spark.sql.files.ignoreMissingFiles": "false",
}
#: Keeps a Spark on this machine off the network.
_LOCAL = {"spark.driver.bindAddress": "127.0.0.1", "spark.driver.host": "127.0.0.1", "spark.ui.enabled": "false"}
_ROWS_PER_PARTITION = 2_000_000
_LEAST_HEAP = 512 << 20


class SparkBackend(Backend):
    """Uses the process's Spark if it has one, and otherwise starts one that lasts until it exits."""

    def __init__(self, limits: Limits, master: str | None) -> None:
        super().__init__(limits)
        self.dialect = Spark()
        self._pyspark = import_engine("pyspark", "spark")
        self._group = f"godel-{uuid.uuid4()}"
        self._context: Any = None
        #: For each table, its pieces and their numbers of rows.
        self._pieces: dict[str, list[tuple[Any, int]]] = {}
        self._files = 0
        self._session = self._watched(lambda: _shared_session(master, limits.memory).newSession())
        self._context = self._session.sparkContext
        for key, value in _SESSION.items():
            self._session.conf.set(key, value)
        if self._context.master.startswith("local"):
            self._session.conf.set("spark.sql.shuffle.partitions", str(self._context.defaultParallelism))

    def _watched(self, work: Callable[[], T]) -> T:
        def grouped() -> T:
            if self._context:
                self._context.setJobGroup(self._group, "godelpy", interruptOnCancel=True)
            return work()

        return super()._watched(grouped)

    def create(self, table: str, sorts: Sequence[Sort]) -> None:
        columns = [f"{self.dialect.cast('NULL', sort)} AS c{n}" for n, sort in enumerate(sorts, 1)]
        self._pieces[table] = []
        self.rows(f"CREATE TEMPORARY VIEW {table} AS SELECT {', '.join(columns)}, 0 AS stamp WHERE FALSE")

    def append(self, table: str, select: str) -> int:
        return self._watched(lambda: self._append(table, self._session.sql(select)))

    def _append(self, table: str, rows: Any) -> int:
        """Pieces are merged as a binary counter carries, so there are few, and no row is copied often."""
        pieces, (piece, count) = self._pieces[table], self._checkpoint(rows)
        if count:
            merged, size = [piece], count
            while pieces and pieces[-1][1] <= size:
                older, rows_in_it = pieces.pop()
                merged.append(older)
                size += rows_in_it
            partitions = max(self._context.defaultParallelism, size // _ROWS_PER_PARTITION)
            pieces.append(self._checkpoint(_union(merged).coalesce(partitions)) if len(merged) > 1 else (piece, count))
            _union([piece for piece, _ in pieces]).createOrReplaceTempView(table)
        return count

    def _checkpoint(self, rows: Any) -> tuple[Any, int]:
        """The rows, stored, and their number. One job does both.

        A checkpoint keeps its plan's estimate of size, which joins multiply without end; a new frame has none.
        """
        kept = rows.localCheckpoint(eager=False)._jdf
        stored = kept.logicalPlan().rdd()
        frame = self._session._jsparkSession.internalCreateDataFrame(stored, kept.schema(), False)
        return self._pyspark.sql.DataFrame(frame, self._session), int(stored.count())

    def rows(self, select: str) -> list[Row]:
        return self._watched(lambda: [tuple(row) for row in self._session.sql(select).collect()])

    def pages(self, select: str, size: int) -> Iterator[list[Row]]:
        rows = self._watched(lambda: self._session.sql(select).toLocalIterator())
        while page := self._watched(lambda: list(islice(rows, size))):
            yield page

    def _view(self, frame: Any) -> str:
        self._files += 1
        frame.createOrReplaceTempView(name := f"file{self._files}")
        return name

    def lines(self, path: Path) -> str:
        view = self._watched(lambda: self._view(self._session.read.text(f"file://{path}")))
        return f"(SELECT value AS line FROM {view} WHERE value <> '')"

    def parquet(self, path: Path) -> tuple[str, list[tuple[str, str]]]:
        frame = self._watched(lambda: self._session.read.parquet(f"file://{path}"))
        return self._watched(lambda: (self._view(frame), list(frame.dtypes)))

    def matches(self, text: str, pattern: str) -> str:
        return f"regexp_like({text}, {self.dialect.string(pattern)})"

    def close(self) -> None:
        """Spark's cleaner removes the checkpoints that nothing refers to."""
        self._pieces.clear()
        self._session = None

    def _json_rows(self, text: str) -> str:
        functions = self._pyspark.sql.functions

        def make() -> None:
            cells = functions.explode(functions.from_json(functions.lit(text), "array<array<string>>"))
            self._session.range(0, 1, 1, 1).select(cells.alias("cells")).createOrReplaceTempView("given")

        self._watched(make)
        return "given"

    def _cell(self, position: int) -> str:
        return f"cells[{position}]"

    def _cancel(self) -> None:
        if self._context:
            self._context.cancelJobGroup(self._group)

    def _translate(self, error: Exception) -> Exception:
        if isinstance(error, GodelError):
            return error
        text = str(getattr(error, "java_exception", error)).strip() or type(error).__name__
        return (
            self.limits.out_of_memory()
            if "OutOfMemoryError" in text
            else Failure(f"Spark failed: {text.splitlines()[0]}")
        )


def _union(frames: Sequence[Any]) -> Any:
    return reduce(lambda one, other: one.union(other), frames)


def _shared_session(master: str | None, memory: int) -> Any:
    from pyspark import SparkContext
    from pyspark.sql import SparkSession

    import_engine("pyspark.sql.functions", "spark")
    if running := SparkContext._active_spark_context:
        if master not in (None, running.master):
            raise GodelError(f"this process already uses Spark at {running.master}, so it cannot use {master}")
        return SparkSession.builder.getOrCreate()
    home = os.environ.get("JAVA_HOME")
    if not shutil.which("java", path=os.path.join(home, "bin") if home else None):
        raise GodelError("the spark engine needs Java 17 or later: put java on the PATH, or set JAVA_HOME")
    master = master or "local[*]"
    folder = Path(tempfile.mkdtemp(prefix="godel-spark-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    (folder / "log4j2.properties").write_text("rootLogger.level = off\n", encoding="utf-8")
    settings = {
        "spark.ui.showConsoleProgress": "false",
        "spark.driver.memory": f"{max(memory, _LEAST_HEAP) >> 20}m",
        "spark.driver.extraJavaOptions": f"-Dlog4j2.configurationFile={(folder / 'log4j2.properties').as_uri()}",
        "spark.sql.warehouse.dir": str(folder / "warehouse"),
    }
    if master.startswith("local"):
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
        settings |= {**_LOCAL, "spark.local.dir": str(folder)}
    session = SparkSession.builder.master(master).appName("godelpy").config(map=dict(settings)).getOrCreate()
    atexit.register(session.stop)
    return session
