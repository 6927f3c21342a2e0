import datetime
import sqlite3
import sys
import zipfile
from contextlib import closing
from fractions import Fraction

import duckdb
import openpyxl
import pandas
import pytest

from godelpy.language.errors import LimitExceeded
from godelpy.language.limits import Limits


def test_json_lines(folder):
    content = '{"A b": 1, "c": 0.10000000000000000001}\n\n{"c": "1/3", "x": [], "A b": 2}\n'
    assert folder.read("a_b:i c:r", content, "t.jsonl") == [
        (1, Fraction(10**19 + 1, 10**20)),
        (2, Fraction(1, 3)),
    ]
    assert folder.read("i i", '{"a":1,"b":2}\n{"b":4,"a":3}\n[5,6]', "t.jsonl") == [(1, 2), (3, 4), (5, 6)]
    assert folder.read("a:s b:s", '["b","a"]\n["x","y"]', "t.jsonl") == [("y", "x")]


@pytest.mark.parametrize(
    "line",
    ['{"a":null}', '{"a":true}', '{"b":1}', '{"a":1,"a":2}', '{"a":', "[1,2]", "{}", '{"a":NaN}', "[" * 9999],
    ids=lambda line: line[:20],
)
def test_a_bad_json_line(folder, line):
    assert folder.error("a:i", '{"a":1}\n\n' + line, "t.jsonl").startswith("t.jsonl:3:")


def test_parquet(folder):
    frame = pandas.DataFrame({"Beer": ["a", "b"], "price": pandas.array([0.1, 2], "float32")}, index=["x", "y"])
    frame.to_parquet(folder.path / "t.parquet")
    assert folder.read("s r", name="t.parquet") == [("a", Fraction(1, 10)), ("b", 2)]
    assert folder.read("price:f", name="t.parquet") == [(0.1,), (2.0,)]
    assert folder.error("price:i", name="t.parquet").startswith("t.parquet:1:2: ")


def save_workbook(folder, **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
        sheet["A4"].number_format = "000"
    workbook.save(folder.path / "t.xlsx")


def test_workbook(folder):
    rows = [["Prices"], [], ["Code", "Price", "Day"], [7, 0.1, datetime.date(2024, 2, 1)], [], ["b", "2,5"]]
    save_workbook(folder, Notes=[["see the next sheet"]], March=rows, April=[["x", 1]])
    expected = [("007", Fraction(1, 10), "2024-02-01"), ("b", Fraction(5, 2), "")]
    assert folder.read("code:s price:r day:s", name="t.xlsx") == expected
    assert '"March"' in folder.notes[0]
    assert folder.read("s i", name="t.xlsx", table="april") == [("x", 1)]
    assert '"Notes", "March", "April"' in folder.error("s", name="t.xlsx", table="May")
    assert folder.error("price:i", name="t.xlsx").startswith("t.xlsx:4:2: ")


@pytest.mark.parametrize(("cell", "words"), [("#N/A", "#N/A"), ("=1+1", "formula")])
def test_a_workbook_cell_without_a_value(folder, cell, words):
    save_workbook(folder, P=[["a"], [cell]])
    message = folder.error("s", name="t.xlsx")
    assert message.startswith("t.xlsx:2:1: ") and words in message


def test_saved_results_of_formulas(folder):
    save_workbook(folder, P=[["=1+1", "=T(1)"]])
    with zipfile.ZipFile(folder.path / "t.xlsx") as old, zipfile.ZipFile(folder.path / "u.xlsx", "w") as new:
        for name in old.namelist():
            content = old.read(name).replace(b"1+1</f>", b"1+1</f><v>2</v>")
            new.writestr(name, content.replace(b'<c r="B1"', b'<c r="B1" t="str"'))
    assert folder.read("i s", name="u.xlsx") == [(2, "")]


@pytest.fixture(params=[sqlite3, duckdb], ids=["sqlite", "duckdb"])
def database(request, folder):
    def run(*statements):
        with closing(request.param.connect(str(folder.path / "t #1.db"))) as connection:
            for statement in statements:
                connection.execute(statement)
            connection.commit()
        return "t #1.db"

    return run


def test_choosing_a_table(folder, database):
    name = database("CREATE TABLE one (a INT)", "INSERT INTO one VALUES (1)")
    assert folder.read("i", name=name) == [(1,)]
    database("CREATE VIEW two AS SELECT 2 AS a")
    assert '"one", "two"' in folder.error("i", name=name)
    assert folder.read("i", name=name, table="Two") == [(2,)]
    database("CREATE VIEW p AS SELECT 3 AS a")
    assert folder.read("i", name=name) == [(3,)]
    assert "2 arguments" in folder.error("i i", name=name)


def test_names_are_quoted_and_nulls_are_errors(folder, database):
    table = '"a""; b"'
    name = database(
        f'CREATE TABLE {table} ("x""y" TEXT, "Order" FLOAT, boss TEXT)',
        f"INSERT INTO {table} VALUES ('', 0.1, 'Al'), ('007', 2, NULL)",
    )
    assert folder.read('order:r x"y:s', name=name, table='a"; b') == [(Fraction(1, 10), ""), (2, "007")]
    assert folder.error("boss:s", name=name).startswith(f"{name}:2:3: error[data]: boss of P")
    assert 'no column "age"' in folder.error("age:i", name=name)


def test_an_endless_view_meets_the_time_limit(folder):
    with closing(sqlite3.connect(folder.path / "t.db")) as connection:
        connection.execute("CREATE VIEW v AS WITH n(i) AS (SELECT 1 UNION ALL SELECT i+1 FROM n) SELECT max(i) FROM n")
    with pytest.raises(LimitExceeded):
        folder.read("i", name="t.db", limits=Limits(seconds=0.05))


DAMAGED = {"t.xlsx": b"x", "t.parquet": b"x", "t.db": b"SQLite format 3\0" * 99, "t.duckdb": b"12345678DUCK"}


@pytest.mark.parametrize("name", DAMAGED)
def test_damaged_and_absent_files(folder, name):
    assert "No such file" in folder.error("i", name=name)
    assert folder.error("i", DAMAGED[name], name).startswith(f"{name}: error[data]: ")


@pytest.mark.parametrize(
    ("name", "module", "extra"),
    [("t.xlsx", "openpyxl", "excel"), ("t.parquet", "pyarrow", "arrow"), ("t.duckdb", "duckdb", "duckdb")],
)
def test_a_missing_reader_names_its_extra(folder, monkeypatch, name, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    assert f"godelpy[{extra}]" in folder.error("i", DAMAGED[name], name)


def test_a_sqlite_schema_that_is_not_text(folder):
    with closing(sqlite3.connect(folder.path / "t.db")) as connection:
        connection.execute("CREATE TABLE p (price INT)")
    damaged = (folder.path / "t.db").read_bytes().replace(b"price", b"pr\xffce")
    assert "SQLite cannot read" in folder.error("i", damaged, "t.db")
