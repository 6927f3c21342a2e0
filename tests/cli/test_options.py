import pytest

from godelpy.cli.options import parse


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("run Lists -n 0", "from 1 up"),
        ("run Lists -n two", "from 1 up"),
        ("run Lists --timeout nan", "seconds"),
        ("run Lists --timeout -1", "seconds"),
        ("run Lists --max-memory lots", "500M"),
        ("run Lists --max-memory 0", "500M"),
        ("run Lists --input edges.csv", "PREDICATE=PATH"),
        ("run Lists --input P=a --input P=b", "two files"),
        ("run Lists --strategy fast", "semi-naive"),
        ("run Lists --format xml", "json"),
        ("run Lists --engine duckdb --spark-master local", "does not go with"),
        ("run Lists --colour", "no option --colour"),
        ("run Lists True", "a goal follows -g"),
        ("run Lists -g", "expected one argument"),
        ("run", "TARGET"),
        ("why Lists", "-g"),
        ("sql Lists -g True -g True", "one -g"),
        ("rnu Lists", "no command 'rnu'"),
        ("Lists -g True", "godel run Lists -g"),
    ],
)
def test_rejected(godel, arguments, complaint):
    result = godel(*arguments.split())
    assert (result.status, result.out) == (2, "")
    assert complaint in result.err


@pytest.mark.parametrize(("text", "size"), [("1000", 1000), ("2k", 2048), ("1.5G", 3 << 29), ("5MiB", 5 << 20)])
def test_sizes(text, size):
    assert parse(["run", "M", "--max-memory", text]).max_memory == size


def test_spark_master_names_the_engine():
    assert parse(["run", "M", "--spark-master", "local[2]"]).engine == "spark:local[2]"


@pytest.mark.parametrize("command", ["", "run", "check", "explain", "why", "sql", "specialise", "specialize"])
def test_help(godel, command):
    result = godel(*command.split(), "--help")
    assert result.status == 0
    assert result.out.startswith("usage: godel")


def test_interpreted_engines_are_mentioned_once_unless_asked_for(godel, run, monkeypatch):
    assert "(compiled)" in godel("--version").out
    monkeypatch.setattr("godelpy.COMPILED", False)
    monkeypatch.delenv("GODEL_INTERPRETED", raising=False)
    assert "(interpreted)" in godel("--version").out
    assert run("True", "-g", "True").err.count("note: the engines run interpreted") == 1
    monkeypatch.setenv("GODEL_INTERPRETED", "1")
    assert run("True").err == ""
