"""Start-up, loading, and the Python interface."""

from __future__ import annotations

import importlib.util
from collections.abc import Callable
from functools import partial

from benchmarks import data
from benchmarks.bench import GODEL, PROGRAMS, Absent, Bench, Outcome
from benchmarks.tables import Table, whole, within

_STOCK = PROGRAMS / "interface" / "stock.gd"


def _start_up(bench: Bench, _: int) -> Outcome:
    return bench.godel(PROGRAMS / "interface" / "small.gd", "Palindrome([1,2,x])")


def _source(bench: Bench, lines: list[str], goal: str | None) -> Outcome:
    path = bench.new_folder() / "large.gd"
    path.write_text("\n".join(["MODULE Large.", "IMPORT Strings.", *lines, ""]), encoding="utf-8")
    return bench.godel(path, goal) if goal else bench.check(path)


def _rules(bench: Bench, count: int, called: bool = False) -> Outcome:
    """Predicates of five lines each. The goal calls the last, which calls the one before, and so on."""
    lines = ["PREDICATE Step0 : List(Integer) * Integer * Integer.", "Step0(_,n,n)."]
    steps = max(1, count // 5)
    for i in range(1, steps + 1):
        lines += [
            f"PREDICATE Step{i} : List(Integer) * Integer * Integer.",
            f"Step{i}([],n,n).",
            f"Step{i}([x],n,total) <- Step{i - 1}([x],n+x,total).",
            f"Step{i}([x,y|xs],n,total) <- x =< y & Step{i}([y|xs],n+{i},total).",
            f"Step{i}([x,y|xs],n,total) <- x > y & Append(xs,[x],ys) & Step{i}(ys,n*y,total).",
        ]
    return _source(bench, lines, f"Step{steps}([2],0,total)" if called else None)


def _facts(bench: Bench, count: int) -> Outcome:
    facts = [f'Item({number},"{shelf}",{quantity}).' for number, shelf, quantity in data.items(count)]
    return _source(bench, ["PREDICATE Item : Integer * String * Integer.", *facts], f"Item({count - 1},_,quantity)")


def _csv(bench: Bench, count: int) -> Outcome:
    return bench.godel(_STOCK, "Item(n,s,q)", "--count", inputs=bench.files({"Item": data.items(count)}))


def _from_python(task: str, needs: str = "godelpy") -> Callable[[Bench, int], Outcome]:
    def measure(bench: Bench, count: int) -> Outcome:
        if not importlib.util.find_spec(needs):
            return Absent(f"needs {needs}")
        return bench.python("benchmarks.drivers.interface", task, _STOCK, str(count))

    return measure


#: Name, measurement and usual size.
_COMMAND = (
    ("start-up", _start_up, 1),
    ("lines of rules, checked", _rules, 5000),
    ("lines of rules, all compiled and run", partial(_rules, called=True), 5000),
    ("inline facts", _facts, 100_000),
    ("rows of CSV", _csv, 1_000_000),
)
_PYTHON = (
    ("prepared point query, each", _from_python("point"), 20_000),
    ("rows in from a data frame", _from_python("in", "pandas"), 1_000_000),
    ("rows out to a data frame", _from_python("out", "pandas"), 1_000_000),
)


def run(bench: Bench) -> list[Table]:
    tables = []
    for title, workloads, show in (("The command, whole process", _COMMAND, whole), ("From Python", _PYTHON, within)):
        rows = []
        for name, measure, usual in workloads:
            if bench.begin(name):
                outcome = measure(bench, size := bench.sized(usual))
                bench.agree({GODEL: outcome})
                rows.append([name, f"{size:,}" if usual > 1 else "", show(outcome)])
        tables.append(Table(title, ["workload", "size", GODEL], rows))
    return tables
