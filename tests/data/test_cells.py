import random
from fractions import Fraction

import pytest

from godelpy.data.cells import cell_reader
from godelpy.data.faults import Misfit


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        ("s", " 007 ", " 007 "),
        ("i", " +007 ", 7),
        ("i", "\u22123", -3),
        ("i", "12.0", 12),
        ("i", "1,234,567", 1234567),
        ("i", "1\xa0234", 1234),
        pytest.param("i", "1" + "0" * 12000, 10**12000, id="long"),
        ("r", "1/3", Fraction(1, 3)),
        ("r", "-4 / 2", -2),
        ("r", "2.50", Fraction(5, 2)),
        ("r", "3.0", 3),
        ("r", "1.234", Fraction(617, 500)),
        ("r", "0,125", Fraction(1, 8)),
        ("r", "1.234,5", Fraction(2469, 2)),
        ("r", "1,234.5", Fraction(2469, 2)),
        ("r", "1e-3", Fraction(1, 1000)),
        ("f", "2", 2.0),
        ("f", ".5E1", 5.0),
    ],
)
def test_a_cell_is_read_by_its_type(folder, kind, text, value):
    ((read,),) = folder.read(f"x:{kind}", f'x\n"{text}"\n')
    assert read == value and type(read) is type(value)


@pytest.mark.parametrize(
    ("kind", "text"),
    [("i", text) for text in ("1_000", "١٢", "2.5", "1.23457E+11", "4/2", "1.000", "1,000", "", "1 2", "-")]
    + [("r", text) for text in ("1/0", "1,234", "nan", "1e999999999", "$3", "1,23,4", ".")]
    + [("f", text) for text in ("nan", "inf", "1e999", "1_0.0", "1/3", "1,234")]
    + [("c", text) for text in ("Blue", "tan", "")],
)
def test_a_cell_that_does_not_convert(folder, kind, text):
    assert folder.error(f"n:s x:{kind}", f'n,x\na,"{text}"\n').startswith("t.csv:2:2: error[data]: x of P needs")


def test_negative_zero_is_zero(folder):
    assert repr(folder.read("f", "-0.0\n")) == repr(folder.read("f", "\u22120\n")) == "[(0.0,)]"


def test_letter_case_matters_only_where_two_constants_fit(folder):
    assert [c.symbol.name for (c,) in folder.read("c", " rED \nTan\nTAN\n")] == ["Red", "Tan", "TAN"]


def test_a_column_outgrows_64_bits(folder):
    numbers = [*range(1000), 2**63, 5]
    assert folder.read("i", "\n".join(map(str, numbers))) == [(n,) for n in numbers]


@pytest.mark.parametrize("kind", "irf")
@pytest.mark.parametrize("mark", [".", ",", None])
def test_batches_agree_with_single_cells(folder, kind, mark):
    (column,) = folder.schema(kind).columns
    rng = random.Random(1)

    def outcome(read, argument):
        try:
            return repr(read(argument))
        except Misfit:
            return None

    for _ in range(3000):
        text = "".join(rng.choices([*"0019.,-+e_ ٣\t", "234", "inf"], k=rng.randint(0, 5)))
        single = outcome(cell_reader(column, mark).read, text)
        assert outcome(cell_reader(column, mark).read_texts, [text]) == (single and f"[{single}]"), text
