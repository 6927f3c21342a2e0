import io
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from godelpy.cli.main import main

SAMPLE = """\
% A little of everything.
MODULE Sample.
IMPORT Lists, Sets, Strings.

BASE Colour, Nat.
CONSTANT Red, Green : Colour; Zero : Nat.
FUNCTION S : Nat -> Nat.

PREDICATE Edge : Integer * Integer.
Edge(1, 2). Edge(2, 3). Edge(3, 1).

% Path(x, y): y can be reached from x.
PREDICATE Path : Integer * Integer.
Path(x, y) <- Edge(x, y).
Path(x, z) <- Path(x, y) & Edge(y, z).

PREDICATE From : Integer * Integer.
From(n, n).
From(n, m) <- From(n + 1, m).

PREDICATE Spin : Integer.
Spin(n) <- Spin(n + 1).

PREDICATE Endless : Integer.
EVALUATE Endless BY SemiNaive.
Endless(0).
Endless(n + 1) <- Endless(n).

PREDICATE Peano : Integer * Nat.
Peano(0, Zero).
Peano(n, S(x)) <- n > 0 & Peano(n - 1, x).

PREDICATE Even : Integer.
DELAY Even(n) UNTIL GROUND(n).
Even(n) <- n Mod 2 = 0.

PREDICATE Sign : Integer * Colour.
Sign(n, Red) <- n < 0 |.
Sign(_, Green) <- |.
"""


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def lines(self):
        return self.out.splitlines()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test runs in a folder of its own, beside Sample.gd."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    for name in ("NO_COLOR", "GODEL_DEBUG", "COLUMNS", "LINES", "PYTHONUNBUFFERED"):
        monkeypatch.delenv(name, raising=False)
    (tmp_path / "Sample.gd").write_text(SAMPLE)
    return tmp_path


@pytest.fixture
def godel(capsys, monkeypatch):
    """Runs the command in this process."""
    monkeypatch.setattr("godelpy.COMPILED", True)  # keeps the note on interpreted engines out

    def follow(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.StringIO(stdin))
        status = main(arguments)
        return Result(status, *capsys.readouterr())

    return follow


@pytest.fixture
def run(godel):
    return lambda goal, *options: godel("run", "Sample.gd", "-g", goal, *options)
