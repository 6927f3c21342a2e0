"""Files give the SQL engines the tuples, notes and errors that they give the in-memory engine."""

import gzip
from decimal import Decimal

import pytest
from support import module

import godelpy
from godelpy.data import files

SPARK = pytest.mark.spark
MIXED, NAMED = "String * Integer", "(name, n)"
#: The file's name and content, its types and column names, and whether the database can read it itself.
TEXTS = [
    ("a.csv", '\ufeffTitle\r\n\r\nN,x,Name\r\n007,,"a,""b"""\r\n"-2",y, é \r\n3,z,\r\n', MIXED, NAMED, True),
    ("a.txt", "# edges\n1 2\n\n 3\t4 \n1 2\n", "Integer * Integer", "", True),
    ("a.csv.gz", "0.1,2.50,Red\n-0.0,-3,Blue\n1e-7,0,Red", "Float * Rational * Colour", "", True),
    ("a.csv", "a,1\nb,x\n", MIXED, "", False),
    ("a.tsv", "name\tn\nNULL\t1\n\\N\t2\n", MIXED, "", True),
    ("a.facts", '"a\t1\n#b"\t2\n', MIXED, "", True),
    ("a.csv", "name;n\na,b;1\n", MIXED, NAMED, True),
    ("a.csv", "a,1\nb\n", MIXED, "", False),
    ("a.csv", "a,1\nb,2,3\n", MIXED, "", False),
    ("a.csv", "a,1\nb,\n", MIXED, "", False),
    ("a.csv", "a,1\nb,1.5\n", MIXED, "", False),
    ("a.csv", "a,1\nb\x01c,2\n", MIXED, "", False),
    ("a.csv", "a,1\nb,2\x01\n", MIXED, "", False),
    ("a.csv", "a,1\nb,2\x01\x02\n", MIXED, "", False),
    ("a.csv", "name,n\na,1\nname,n\n", MIXED, NAMED, False),
    ("a.csv", "1,a\n2,b\r\n3,c\r4,d", "Integer * String", "", False),
    ("a.csv", '"a\nb",1\n', MIXED, "", False),
    ("a.csv", "a;1,5\nb;2\n", "String * Rational", "", False),
    ("a.csv", "a,b\n , \n", "String * String", "", False),
    ("a.csv", " red ,1\n", "Colour * Integer", "", False),
    ("a.csv", "é,1\n".encode("cp1252"), MIXED, "", False),
    ("a.csv", "é,1\n".encode("utf-16"), MIXED, "", False),
    ("[a]*.csv", "a,1\n", MIXED, "", False),
    ("it's; here.csv", "a,1\n", MIXED, "", True),
]


def outcome(engine, path, types, names):
    source = f"BASE Colour.\nCONSTANT Red, Blue : Colour.\nPREDICATE P : {types}.\nINPUT P{names}."
    program = module(source, "Strings, Rationals, Floats", inputs={"P": path}, engine=engine)
    query = program.query(f"P({','.join('xyz'[: types.count('*') + 1])})")
    try:
        return sorted(map(str, query)), list(query.notes)
    except godelpy.DataError as error:
        return str(error)


def compare(engine, path, types, names, plain, monkeypatch):
    expected = outcome("memory", path, types, names)
    if plain:
        monkeypatch.delattr(files, "read_file")
    assert outcome(engine, path, types, names) == expected


@pytest.mark.parametrize(
    "engine, case", [*[("duckdb", case) for case in TEXTS], *[pytest.param("spark", c, marks=SPARK) for c in TEXTS[:4]]]
)
def test_text(engine, case, tmp_path, monkeypatch):
    name, content, *rest = case
    data = content if isinstance(content, bytes) else content.encode()
    (tmp_path / name).write_bytes(gzip.compress(data) if name.endswith(".gz") else data)
    compare(engine, tmp_path / name, *rest, monkeypatch)


@pytest.mark.parametrize(
    "engine, cells, type_, plain",
    [
        pytest.param("spark", [Decimal("2.50"), Decimal("-1")], "Rational", True, marks=SPARK),
        ("duckdb", [Decimal("2.50"), Decimal("-1")], "Rational", True),
        ("duckdb", [1, 2], "String", True),
        ("duckdb", ["Red", "Blue"], "Colour", True),
        ("duckdb", ["Red", "Pink"], "Colour", False),
        ("duckdb", [1, None], "Integer", False),
        ("duckdb", [1.0, 2.5], "Integer", False),
        ("duckdb", [0.1, float("nan")], "Float", False),
    ],
)
def test_parquet(engine, cells, type_, plain, tmp_path, monkeypatch):
    import pyarrow.parquet

    table = pyarrow.table({"N": cells, 'a "b`; --': [None, 1], "name": ["a\0", "b"]})
    pyarrow.parquet.write_table(table, tmp_path / "a.parquet")
    compare(engine, tmp_path / "a.parquet", f"String * {type_}", NAMED, plain, monkeypatch)


def test_gzip_data_that_is_cut_short(tmp_path):
    (tmp_path / "a.csv.gz").write_bytes(gzip.compress((b"a" * 1000 + b",1\n") * 5000)[:-8])
    assert "the gzip data is damaged" in outcome("duckdb", tmp_path / "a.csv.gz", MIXED, "")


def test_a_missing_file(tmp_path):
    assert "cannot read the data of P" in outcome("duckdb", tmp_path / "a.csv", MIXED, "")
