import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy
import pandas
import polars
import pyarrow
import pytest

from godelpy.data.frames import is_frame, read_frame
from godelpy.language.errors import DataError


@pytest.fixture(params=[pandas.DataFrame, polars.DataFrame, pyarrow.table], ids=["pandas", "polars", "arrow"])
def read(request, folder):
    def read(columns, **data):
        frame = request.param(data)
        assert is_frame(frame)
        return [list(column) for column in read_frame(frame, folder.schema(columns))]

    return read


def test_by_name_or_else_by_position(read):
    assert read("b:s a:i", A=[1], x=[0], B=["one"]) == [["one"], [1]]
    assert read("b:i z:s", a=[1], b=["one"]) == [[1], ["one"]]
    assert read("i", a=[]) == [[]]
    with pytest.raises(DataError, match="2 columns"):
        read("i", a=[1], b=[2])


def test_values_have_their_canonical_form(read):
    columns = read("f f r c l", a=[-0.0], b=[2], c=[Decimal("2.50")], d=["red"], e=[[1, 2]])
    assert repr(columns[:2]) == "[[0.0], [2.0]]"
    assert (columns[2], columns[3][0].symbol.name, columns[4]) == ([Fraction(5, 2)], "Red", [[1, 2]])


@pytest.mark.parametrize(
    ("kind", "cells", "row"),
    [
        ("s", [1], 1),
        ("i", ["1"], 1),
        ("i", [1.0], 1),
        ("i", [True], 1),
        ("r", [0.5], 1),
        ("i", [1, None], 2),
        ("s", ["a", None], 2),
        ("l", [[1], None], 2),
        ("f", [1.0, float("nan")], 2),
        ("f", [1.0, float("inf")], 2),
        ("f", [1, 2**53 + 1], 2),
        ("c", ["Red", "Blue"], 2),
    ],
)
def test_columns_are_strictly_typed(read, kind, cells, row):
    with pytest.raises(DataError, match=f'row {row}, column "x"'):
        read(kind, x=cells)


def test_a_pandas_index_and_numpy_cells(folder):
    frame = pandas.DataFrame({"k": [5], "n": pandas.Series([numpy.int8(1)], dtype=object), "l": [numpy.arange(2)]})
    columns = read_frame(frame.set_index("k"), folder.schema("k:i n:i l:l"))
    assert repr([list(column) for column in columns]) == "[[5], [1], [[0, 1]]]"


def test_nothing_heavy_is_imported():
    program = (
        "import sys, godelpy.data.files, godelpy.data.frames as f; print(f.is_frame([]), "
        "*{'pandas', 'numpy', 'polars', 'pyarrow', 'duckdb', 'openpyxl', 'sqlite3'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["False"]
