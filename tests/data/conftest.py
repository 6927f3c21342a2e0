import pytest

from godelpy.data.files import read_file
from godelpy.data.schema import Column, Schema
from godelpy.language.builtin import FLOAT, INTEGER, LIST, RATIONAL, STRING
from godelpy.language.errors import DataError
from godelpy.language.limits import Limits
from godelpy.language.symbols import Applied, Category, Param, Symbol

COLOUR = Applied(Symbol(Category.BASE, "Colour", "Main"))
COLOURS = tuple(Symbol(Category.CONSTANT, name, "Main", result=COLOUR) for name in ("Red", "Tan", "TAN"))
TYPES = {
    "s": Applied(STRING),
    "i": Applied(INTEGER),
    "r": Applied(RATIONAL),
    "f": Applied(FLOAT),
    "c": COLOUR,
    "l": Applied(LIST, (Applied(INTEGER),)),
    "a": Param("a"),
}


class Folder:
    """Reads files for a predicate P whose columns are written "s r", or with names "beer:s price:r"."""

    def __init__(self, path):
        self.path = path
        self.notes = []

    @staticmethod
    def schema(columns):
        parts = [column.rpartition(":") for column in columns.split()]
        return Schema("P", tuple(Column(TYPES[t], name or None, COLOURS * (t == "c")) for name, _, t in parts))

    def read(self, columns, content=None, name="t.csv", table=None, limits=None):
        if content is not None:
            (self.path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        read = read_file(self.path / name, self.schema(columns), table, self.notes.append, limits or Limits())
        return list(zip(*read, strict=True))

    def error(self, *args, **options):
        with pytest.raises(DataError) as caught:
            self.read(*args, **options)
        return str(caught.value)[len(str(self.path)) + 1 :]


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
