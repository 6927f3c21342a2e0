import csv
import gzip
import io
import random
from fractions import Fraction

import pytest

from godelpy.data.delimited import Dialect, Splitting
from godelpy.data.dialects import detect_dialect
from godelpy.data.headers import Layout
from godelpy.data.texts import load_text
from godelpy.language.errors import LimitExceeded
from godelpy.language.limits import Limits

SELLS = "beer:s unit_price:r"
CLEAN = "beer,unit_price\nKölsch,2.50\n007,3\n"
TUPLES = [("Kölsch", Fraction(5, 2)), ("007", 3)]


@pytest.mark.parametrize("columns", [SELLS, "s r"])
@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",,\n", "\n,\n", "\n  \n")),
        *(CLEAN.replace(",", delimiter) for delimiter in (";", "\t", "|", ", ")),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=:\n" + CLEAN.replace(",", ":"),
        gzip.compress(CLEAN.encode(), mtime=0),
    ],
)
def test_files_as_people_save_them(folder, columns, content):
    assert folder.read(columns, content) == TUPLES


def test_detection_can_be_inspected(folder):
    path = folder.path / "t.csv"
    path.write_bytes('Prices, March;;\r\n\r\n"No\r\nte";Unit Price;BEER\r\n;2,50;Kölsch\r\n'.encode("cp1252"))
    text = load_text(path, folder.notes.append, Limits())
    dialect = detect_dialect(text, folder.schema(SELLS), folder.notes.append, Limits())
    assert text.encoding == "cp1252"
    assert dialect == Dialect(Splitting(";", quoted=True), 4, Layout((2, 1), 3, header=3), ",")
    assert "Windows-1252" in folder.notes[0] and "1 row above the header" in folder.notes[1]
    assert folder.read(SELLS) == TUPLES[:1]


@pytest.mark.parametrize(
    ("columns", "content", "place", "words"),
    [
        (SELLS, "beer,unit_price\na,1\nb\n", "3:2", "unit_price of P is missing"),
        (SELLS, 'beer,unit_price\n"a\nb",1\n\nc,cheap\n', "5:2", '"cheap"'),
        (SELLS, "beer,unit_price\na,2,50\n", "2:3", "left over"),
        (SELLS, 'beer,unit_price\na,1\nb,"2\nc,3\n', "3:2", "quote"),
        (SELLS, "Title\nbeer;cost\n", "2:1", 'no column "unit_price"'),
        (SELLS, "Beer,BEER,unit_price\n", "1:1", "both named"),
        (SELLS, "", "1:1", "no header"),
        (SELLS, "beer;unit_price\na;1,234\n", "2:2", "ambiguous"),
        (SELLS, "beer;unit_price\na;1.234\n", "2:2", "ambiguous"),
        (SELLS, "beer;unit_price\na;2,5\nb;1.234\n", "3:2", "ambiguous"),
        (SELLS, "beer\tunit_price\na\t1.234\nb\t2,5\n", "2:2", "ambiguous"),
        ("s i", "a;2,50\n", "1:2", "Integer"),
        ("s i", "a,\nb,1\n", "1:2", "empty"),
        ("s", "a,b\n", "1:2", "left over"),
        ("i i", "1;2;3\n", "1:3", "left over"),
        ("i i", "x,2\n", "1:1", '"x"'),
        ("i i", "1,2\n" * 5000 + "3,x\n", "5001:2", '"x"'),
        ("s", "ö\nü\n".encode() + b"\xe9\n", "3:1", "0xE9"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_faults_are_located(folder, columns, content, place, words):
    message = folder.error(columns, content)
    assert message.startswith(f"t.csv:{place}: error[data]: ") and words in message


def test_other_numbers_settle_the_decimal_mark(folder):
    rows = folder.read("s f", "a;1,234\n" + "b;1\n" * 9000 + "c;2,5\n")
    assert (rows[0], rows[-1]) == (("a", 1.234), ("c", 2.5))
    assert folder.read("price:r", "price\n2,50\n") == [(Fraction(5, 2),)]


def test_a_header_is_guessed_only_from_cells_that_are_not_strings(folder):
    assert folder.read("s s", "from,to\na, b\n") == [("from", "to"), ("a", " b")]
    assert not folder.notes
    assert folder.read("s i", "name,age\na,1\n") == [("a", 1)]
    assert "skipped as a header" in folder.notes[0]


def test_doubtful_rows_are_noted(folder):
    assert folder.read("s s", "a,\n,\n,b\n") == [("a", ""), ("", "b")]
    assert folder.read("s i", "a,1\nTotal,1\n") == [("a", 1), ("Total", 1)]
    assert "t.csv:2: skipped 1 row" in folder.notes[0] and '"Total"' in folder.notes[1]


def test_facts_have_no_quoting(folder):
    assert folder.read("s s", '"a\tb, c"\n', "t.facts") == [('"a', 'b, c"')]
    assert folder.read("s s", '"a\tb"\tc\n', "t.TSV") == [("a\tb", "c")]


def test_edge_lists(folder):
    content = gzip.compress(b"# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2\n\n 2   3 # last\n# end\n")
    assert folder.read("i i", content, "t.txt.gz") == [(1, 2), (2, 3)]
    assert folder.read("to_node_id:i from_node_id:i", content, "t.txt.gz") == [(2, 1), (3, 2)]
    assert folder.error("i i", "# c\n1 2\n3\n", "t.txt").startswith("t.txt:3:2:")


def test_a_long_cell(folder):
    limit = csv.field_size_limit()
    assert folder.read("s i", "x" * 200_000 + ",1") == [("x" * 200_000, 1)]
    assert csv.field_size_limit() == limit


def test_what_the_csv_module_writes_is_read_back(folder):
    rng = random.Random(2)
    for _ in range(150):
        texts = ("".join(rng.choices('a1 ,;"\t\né|', k=rng.randint(0, 5))) for _ in range(rng.randint(0, 20)))
        rows = [(rng.randint(-9, 9), text) for text in texts]
        file = io.StringIO()
        writer = csv.writer(file, delimiter=rng.choice(",;\t"), lineterminator=rng.choice(["\n", "\r\n"]))
        writer.writerows([("n", "text"), *rows])
        assert folder.read("n:i text:s", file.getvalue()) == rows


def test_files_that_cannot_be_read(folder):
    assert folder.error("i", name="absent.csv").startswith("absent.csv: error[data]: ")
    assert ".parquet" in folder.error("i", "1", "t.dat")
    assert "gzip" in folder.error("i", gzip.compress(b"1\n")[:-6], "t.csv.gz")
    assert "TABLE" in folder.error("i", "1", table="t")
    assert "argument 2 of P has type List(Integer)" in folder.error("i l", "1,2")
    assert "has type a" in folder.error("a", "1")


def test_limits_apply(folder):
    with pytest.raises(LimitExceeded):
        folder.read("i", "1\n", limits=Limits(seconds=-1))
