"""`godel run` on each program of examples/ prints what tests/examples/NAME.out holds."""

import pytest
from support import ROOT
from transcripts import transcript

import godelpy
from godelpy.cli.status import Status

EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("*.gd"))
EXPECTED = ROOT / "tests" / "examples"


@pytest.mark.parametrize("name", EXAMPLES)
def test_output(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    status, shown = transcript(["run", f"examples/{name}.gd"])
    assert shown == (EXPECTED / f"{name}.out").read_text(encoding="utf-8")
    assert status in (Status.ANSWERED, Status.NO_ANSWER)


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_has_a_header_and_no_warnings(name):
    path = ROOT / "examples" / f"{name}.gd"
    assert path.read_text(encoding="utf-8").startswith("% ")
    assert godelpy.load(path).warnings == ()


def test_every_output_has_its_example():
    assert sorted(path.stem for path in EXPECTED.glob("*.out")) == EXAMPLES
