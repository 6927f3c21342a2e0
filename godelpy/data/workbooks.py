"""Excel workbooks, through openpyxl."""

from __future__ import annotations

import datetime
import re
import warnings
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from godelpy.data.cells import Unusable
from godelpy.data.faults import data_error, import_reader, listed, shown
from godelpy.data.headers import HEADER_ROWS, Numbered, filled_width, find_header, find_layout, name_key
from godelpy.data.schema import Schema
from godelpy.data.tables import RowCollector, mark_of_rows
from godelpy.language.errors import GodelError
from godelpy.language.limits import Limits
from godelpy.language.terms import Value

_UNCOMPUTED = Unusable("the cell has a formula without a saved result; open the workbook and save it again")


def read_workbook(
    path: Path, schema: Schema, table: str | None, note: Callable[[str], None], limits: Limits, lines: list[int] | None
) -> list[Sequence[Value]]:
    openpyxl = import_reader("openpyxl", "excel", path)
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions that openpyxl does not keep

        def load(results: bool) -> Any:
            return openpyxl.load_workbook(file, read_only=True, data_only=results)

        try:
            with closing(load(results=False)) as workbook:
                rows = _chosen_rows(path, schema, table, _Sheets(workbook, load, limits), note)
        except (GodelError, MemoryError):
            raise
        except Exception as error:  # a damaged workbook fails in the zip reader, the XML parser or beyond
            raise data_error(path, f"this is not a readable .xlsx workbook: {error}") from error
    layout = find_layout(path, schema, rows[:HEADER_ROWS], note)
    # A sheet does not store the empty cells at the end of a row, so no row is short.
    data = [(line, [*row, *[""] * (layout.width - len(row))]) for line, row in rows if line > (layout.header or 0)]
    collector = RowCollector(path, schema, layout, mark_of_rows(schema, layout, [[row for _, row in data]], "."), lines)
    collector.add(data)
    return collector.finish(note)


class _Sheets:
    """openpyxl gives formulas or their saved results, never both: a sheet with formulas is read twice."""

    def __init__(self, workbook: Any, load: Callable[[bool], Any], limits: Limits) -> None:
        self.titles: list[str] = [sheet.title for sheet in workbook.worksheets]
        self.visible: list[str] = [s.title for s in workbook.worksheets if s.sheet_state == "visible"]
        self._workbook = workbook
        self._load = load
        self._limits = limits

    def rows(self, title: str) -> list[Numbered]:
        """The rows that are not blank."""
        rows = self._cells(self._workbook[title], _content)
        if any(_UNCOMPUTED in row for row in rows):
            with closing(self._load(True)) as computed:
                for row, results in zip(rows, self._cells(computed[title], _result), strict=True):
                    row[:] = [
                        result if cell is _UNCOMPUTED else cell for cell, result in zip(row, results, strict=True)
                    ]
        return [(line, row) for line, row in enumerate(rows, 1) if filled_width(row)]

    def _cells(self, sheet: Any, content: Callable[[Any], object]) -> list[list[object]]:
        sheet.reset_dimensions()  # some programs declare too few rows
        rows = []
        for row in sheet.iter_rows():
            self._limits.poll()
            rows.append(list(map(content, row)))
        return rows


def _chosen_rows(
    path: Path, schema: Schema, table: str | None, sheets: _Sheets, note: Callable[[str], None]
) -> list[Numbered]:
    """The sheet asked for, or named after the predicate, or else the first that could hold the data."""
    wanted = schema.predicate if table is None else table
    alike = [title for title in sheets.titles if name_key(title) == name_key(wanted)]
    if alike:
        return sheets.rows(wanted if wanted in alike else alike[0])
    if table is not None:
        raise data_error(path, f"there is no sheet {shown(table)}; the sheets are {listed(sheets.titles)}")
    first: list[Numbered] = []
    for title in sheets.visible:
        rows = sheets.rows(title)
        if find_header(schema.names, rows[:HEADER_ROWS]):
            if len(sheets.visible) > 1:
                note(f"{path}: read sheet {shown(title)} of {listed(sheets.visible)}; TABLE chooses another")
            return rows
        first = first or rows
    return first


def _content(cell: Any) -> object:
    value = cell.value
    if cell.data_type == "f":
        return _UNCOMPUTED
    if cell.data_type == "e":
        return Unusable(f"the cell has the error {value}")
    if type(value) is int and value >= 0 and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))  # a code shown as 007
    if (
        isinstance(value, datetime.datetime)
        and value.time() == datetime.time()
        and "h" not in cell.number_format.lower()
    ):
        return value.date()
    return "" if value is None else value


def _result(cell: Any) -> object:
    """A formula that gave empty text is marked as text; one that was never computed is not."""
    return _UNCOMPUTED if cell.value is None and cell.data_type != "str" else _content(cell)
