"""Parquet files, through pyarrow."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from godelpy.data.faults import Misfit, data_error, import_reader, shown
from godelpy.data.headers import choose_columns
from godelpy.data.schema import Schema
from godelpy.data.tables import convert_columns
from godelpy.language.errors import DataError
from godelpy.language.limits import Limits
from godelpy.language.terms import Value

_UNNAMED_PANDAS_INDEX = re.compile(r"__index_level_\d+__")


def read_parquet(path: Path, schema: Schema, limits: Limits) -> list[Sequence[Value]]:
    arrow = import_reader("pyarrow", "arrow", path)
    parquet = import_reader("pyarrow.parquet", "arrow", path)
    columns: list[list[object]] = [[] for _ in schema.columns]
    with path.open("rb") as file:
        try:
            reader = parquet.ParquetFile(file)
            header = [name for name in reader.schema_arrow.names if not _UNNAMED_PANDAS_INDEX.fullmatch(name)]
            positions = choose_columns(schema, header)
            names = [header[position] for position in positions]
            for batch in reader.iter_batches(columns=list(dict.fromkeys(names))):
                limits.poll()
                for column, name in zip(columns, names, strict=True):
                    cells = batch.column(name)
                    if cells.type == arrow.float32():  # so that a single-precision 0.1 stays 0.1
                        cells = cells.cast(arrow.string()).cast(arrow.float64())
                    column += cells.to_pylist()
        except Misfit as misfit:
            raise data_error(path, str(misfit)) from None
        except (arrow.ArrowException, OSError, KeyError, ValueError, OverflowError) as error:
            raise data_error(path, f"this is not a readable Parquet file: {error}") from error

    def fault(row: int, index: int, message: str) -> DataError:
        return data_error(path, f"{message} (column {shown(names[index])})", row + 1, positions[index] + 1)

    return convert_columns(schema, columns, fault, limits)
