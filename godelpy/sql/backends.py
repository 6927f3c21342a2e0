"""What the engines need of a database, and how its statements are kept within a goal's limits."""

from __future__ import annotations

import importlib
import json
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any, TypeAlias, TypeVar

from godelpy.language.errors import GodelError
from godelpy.language.limits import Limits
from godelpy.sql.dialects import Dialect
from godelpy.sql.sorts import Sort

T = TypeVar("T")
Row: TypeAlias = Sequence[Any]

_POLL_SECONDS = 0.02


class Failure(GodelError):
    """The database could not carry out a statement."""


def import_engine(module: str, engine: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise GodelError(f"the {engine} engine needs {package}: pip install 'godelpy[{engine}]'") from error


class Backend(ABC):
    """A scratch database. Its tables have the columns c1, c2 ... and ``stamp``, and only ever grow.

    ``limits`` are those of the goal that is using it now.
    """

    dialect: Dialect

    def __init__(self, limits: Limits) -> None:
        self.limits = limits

    @abstractmethod
    def create(self, table: str, sorts: Sequence[Sort]) -> None: ...

    @abstractmethod
    def append(self, table: str, select: str) -> int:
        """Add the rows of a query, and say how many there were."""

    @abstractmethod
    def rows(self, select: str) -> list[Row]: ...

    @abstractmethod
    def pages(self, select: str, size: int) -> Iterator[list[Row]]:
        """The rows of a query, a few at a time. Other statements may run between the pages."""

    @abstractmethod
    def lines(self, path: Path) -> str:
        """A table whose ``line`` has each line of a UTF-8 file that is not empty."""

    @abstractmethod
    def parquet(self, path: Path) -> tuple[str, list[tuple[str, str]]]:
        """A table for a Parquet file, and the name and type of each column."""

    @abstractmethod
    def matches(self, text: str, pattern: str) -> str:
        """The condition that some part of a text matches a regular expression."""

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def _json_rows(self, text: str) -> str:
        """A table whose ``cells`` has each row of a JSON array of arrays of strings."""

    @abstractmethod
    def _cell(self, position: int) -> str: ...

    @abstractmethod
    def _cancel(self) -> None:
        """Stop the statement that is running, if any. Called from another thread."""

    @abstractmethod
    def _translate(self, error: Exception) -> Exception:
        """The error to report for one of the database's own."""

    def select_texts(self, rows: Sequence[Sequence[str]], sorts: Sequence[Sort]) -> str:
        """A query for rows that are given as text. It is good until the next such query is made."""
        columns = [f"{self.dialect.cast(self._cell(n), sort)} AS c{n + 1}" for n, sort in enumerate(sorts)]
        return f"SELECT {', '.join(columns)} FROM {self._json_rows(json.dumps(rows, ensure_ascii=False))}"

    def _watched(self, work: Callable[[], T]) -> T:
        """Work in another thread, so that this one can check the limits and take Ctrl-C."""
        results: list[T] = []
        errors: list[Exception] = []
        done = threading.Event()

        def run() -> None:
            try:
                results.append(work())
            except Exception as error:
                errors.append(error)
            finally:
                done.set()

        self.limits.poll()
        threading.Thread(target=run, daemon=True).start()
        try:
            while not done.wait(_POLL_SECONDS):
                self.limits.poll()
        except BaseException:
            while not done.wait(_POLL_SECONDS):  # more than once, since the statement may not have begun
                self._cancel()
            raise
        if errors:
            raise self._translate(errors.pop())
        return results[0]
