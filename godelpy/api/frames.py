"""Answers as data frames."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Any

from godelpy.api.batches import Batch
from godelpy.language import builtin
from godelpy.language.errors import GodelError
from godelpy.language.symbols import Applied, Type
from godelpy.language.terms import Var

_NATIVE: dict[Type | None, str] = {
    Applied(builtin.INTEGER): "int64",
    Applied(builtin.FLOAT): "float64",
    Applied(builtin.STRING): "str",
}


def _library(name: str, extra: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise GodelError(f"this needs {name}: install godelpy[{extra}]") from None


def _native_type(variable: Var, column: Sequence[Any]) -> str | None:
    """The column's type in a frame, if every value is plain and fits it."""
    name = _NATIVE.get(variable.type)
    if not set(map(type, column)) <= {int, float, str}:
        return None
    return None if name == "int64" and column and not -(2**63) <= min(column) <= max(column) < 2**63 else name


def to_pandas(columns: Mapping[str, list[Any]], variables: Sequence[Var], index: range | None = None) -> Any:
    pandas, numpy = _library("pandas", "pandas"), _library("numpy", "pandas")
    series = {}
    for variable in variables:
        column = columns[variable.name]
        name = _native_type(variable, column)
        data = numpy.array(column, dtype=name) if name in ("int64", "float64") else column
        series[variable.name] = pandas.Series(data, dtype=name or object)
    return pandas.DataFrame(series, index=index)


def to_arrow(batches: Sequence[Batch], variables: Sequence[Var]) -> Any:
    arrow = _library("pyarrow", "arrow")
    if not variables:
        return arrow.table({"answer": arrow.nulls(len(batches))}).select([])
    arrays = {}
    for variable in variables:
        native = variable.type in _NATIVE
        column = [value for batch in batches for value in batch.values(variable.name)] if native else []
        name = _native_type(variable, column)
        if name is None:
            column = [text for batch in batches for text in batch.texts(variable.name)]
        arrays[variable.name] = arrow.array(column, arrow.type_for_alias(name or "str"))
    return arrow.table(arrays)
