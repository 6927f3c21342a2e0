"""Data frames: pandas, polars and Arrow tables.

A frame's columns have types of their own, so they are checked, not parsed: a number is not a
String, and text is not a number.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any, cast

from godelpy.data.cells import CellReader, cell_reader, complaint
from godelpy.data.faults import Misfit, shown
from godelpy.data.headers import all_columns, missing_names, name_positions
from godelpy.data.schema import Kind, Schema
from godelpy.language.errors import DataError
from godelpy.language.terms import Value

_CLASSES = (
    ("pandas", "DataFrame"),
    ("polars", "DataFrame"),
    ("pyarrow", "Table"),
    ("pyarrow", "RecordBatch"),
)

_ACCEPTED: dict[Kind | None, tuple[type, ...]] = {
    Kind.INTEGER: (int,),
    Kind.RATIONAL: (int, Fraction, Decimal),
    Kind.FLOAT: (float, int),
    Kind.STRING: (str,),
    Kind.CONSTANT: (str,),
}


def is_frame(obj: object) -> bool:
    return _library(obj) is not None


def read_frame(frame: Any, schema: Schema) -> list[Sequence[Value]]:
    """One sequence for each column: by name if the frame has all the schema's names, else by position.

    A column whose type has no kind, such as a list, comes back as plain Python objects for the
    caller to convert. Errors count rows from 1.
    """
    library = _library(frame)
    if library == "pandas" and _named_in_index(frame, schema.names):
        frame = frame.reset_index(allow_duplicates=True)
    header = list(frame.schema.names if library == "pyarrow" else frame.columns)
    by_name = schema.names and not missing_names(schema.names, header)
    try:
        positions = name_positions(schema.names, header) if by_name else all_columns(schema, header)
    except Misfit as misfit:
        raise DataError(f"data frame: error[data]: {misfit}") from None
    return [
        _convert(_cells(frame, library, position), schema, index, header[position])
        for index, position in enumerate(positions)
    ]


def _library(obj: object) -> str | None:
    """A library that has not been imported has made no frame."""
    for module, name in _CLASSES:
        if isinstance(obj, getattr(sys.modules.get(module), name, ())):
            return module
    return None


def _named_in_index(frame: Any, names: Sequence[str]) -> bool:
    """Whether a pandas frame has all the names only when its index counts as columns."""
    missing = missing_names(names, list(frame.columns))
    return bool(missing) and not missing_names(missing, frame.index.names)


def _cells(frame: Any, library: str | None, position: int) -> list[Any]:
    """A column as Python objects, with None for whatever the library takes as missing."""
    if library == "pyarrow":
        return cast(list[Any], frame.column(position).to_pylist())
    if library == "polars":
        return cast(list[Any], frame.to_series(position).to_list())
    series = frame.iloc[:, position]
    cells: list[Any] = series.to_numpy(dtype=object).tolist()
    for row in series.isna().to_numpy().nonzero()[0]:
        cells[row] = None
    return cells


def _convert(cells: list[Any], schema: Schema, index: int, label: object) -> Sequence[Value]:
    def fault(row: int, message: str) -> DataError:
        return DataError(f"data frame, row {row + 1}, column {shown(label)}: error[data]: {message}")

    column = schema.columns[index]
    types = set(map(type, cells))
    # Checked first, because one missing value turns a pandas column of integers into floats.
    if type(None) in types:
        row = next(row for row, cell in enumerate(cells) if cell is None)
        raise fault(row, f"{schema.describe(index)} needs a value: the cell is null or NaN")
    if column.kind is None:
        return list(map(_plain, cells))
    reader = cell_reader(column)
    if types == {reader.native or str}:
        with suppress(Misfit):
            reader.keep(reader.read_objects(cells))
            return reader.values
    values = []
    for row, cell in enumerate(cells):
        try:
            values.append(_strictly(reader, _plain(cell)))
        except Misfit as misfit:
            raise fault(row, complaint(schema, index, reader, misfit)) from None
    return values


def _strictly(reader: CellReader, cell: object) -> Value:
    if isinstance(cell, bool) or not isinstance(cell, _ACCEPTED[reader.column.kind]):
        raise Misfit(f"found the {type(cell).__name__} {shown(cell)}")
    value = reader.read(cell)
    if isinstance(cell, int) and value != cell:
        raise Misfit(f"no Float is exactly {shown(cell)}")
    return value


def _plain(cell: Any) -> Any:
    """NumPy's numbers and arrays as Python's numbers and lists."""
    if not hasattr(cell, "tolist"):
        return cell
    plain = cell.tolist()
    return list(map(_plain, plain)) if isinstance(plain, list) and cell.dtype == object else plain
