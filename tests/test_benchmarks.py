"""The benchmark's programs give the answers that plain Python does, and its harness notices when they do not."""

import importlib
import io
import sys
from collections import defaultdict
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from itertools import accumulate

import pytest

from benchmarks import __main__ as command
from benchmarks import data, page
from benchmarks.bench import DUCKDB, GODEL, PROLOG, Absent, Bench, Late, Run, stats_in
from benchmarks.suites import bottom_up, methods
from benchmarks.tables import Ratio, comparison

SCALE = 0.001


class InProcess(Bench):
    """Calls what a ``python -m`` command would run, which saves starting Python a hundred times."""

    def measure(self, who, line, limit):
        _, _, module, *arguments = map(str, line)
        with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
            if module == "godelpy":
                assert importlib.import_module("godelpy.cli.main").main(arguments) == 0, err.getvalue()
            else:
                importlib.import_module(module).main(*arguments)
        return Run(out.getvalue().strip(), 1.0, 10**6, stats_in(err.getvalue()))


@pytest.fixture
def bench(tmp_path):
    return InProcess(tmp_path, SCALE)


def answers(suite, bench):
    tables = command.SUITES[suite](bench)
    assert bench.failures == []
    assert all(table.rows and str(table) for table in tables)
    return {name: answer.removeprefix("answer = ") for name, answer in bench.answers.items()}


def texts(expected):
    return {name: str(value).replace(" ", "") for name, value in expected.items()}


@cache
def tak(x, y, z):
    return z if x <= y else tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))


def sorted_checksum(count):
    total = 0
    for x in sorted(pow(48271, i + 1, 2147483647) for i in range(count)):
        total = (total * 31 + x) % 1000000007
    return total


def queens(rows, placed=()):
    if not rows:
        yield list(placed)
    for row in rows:
        if all(abs(row - other) != distance for distance, other in enumerate(reversed(placed), 1)):
            yield from queens([other for other in rows if other != row], (*placed, row))


def test_top_down(bench):
    assert answers("top-down", bench) == texts(
        {
            "naive reverse": 400,
            "tak": tak(24, 16, 8),
            "quicksort": sorted_checksum(10_000),
            "differentiation": 720,  # the sixth derivative of a monic polynomial of degree six
            "zebra": 5,
            "meta-interpreter": 2584,
            "tree insertion": sorted_checksum(500),
            "deep recursion": 3 * sum(range(2001)),
            "coroutined queens": next(queens(range(14, 0, -1))),
            "slowsort": list(range(1, 15)),
            "stream sieve": sum(n for n in range(2, 4001) if all(n % d for d in range(2, min(n, 64)))),
        }
    )


def compose(left, right):
    following = defaultdict(list)
    for y, z in right:
        following[y].append(z)
    return {(x, z) for x, y in left for z in following[y]}


def inverse(pairs):
    return {(y, x) for x, y in pairs}


def fixpoint(start, step):
    known = set(start)
    while new := step(known) - known:
        known |= new
    return known


def closure(edges):
    return fixpoint(edges, lambda known: compose(known, edges))


def generation(parents, with_self=False):
    siblings = {(x, y) for x, y in compose(parents, inverse(parents)) if with_self or x != y}
    return fixpoint(siblings, lambda known: compose(compose(parents, known), inverse(parents)))


def andersen(address, copy, load, store):
    def step(known):
        flows = {*copy, *compose(load, known), *compose(inverse(known), store)}
        return compose(flows, known)

    return fixpoint(address, step)


def triangles(edges):
    return {(x, y, z) for x, y in edges for z in {z for start, z in edges if start == y} if (x, z) in edges}


def spenders(sales):
    amounts = defaultdict(list)
    for _, customer, amount in sales:
        amounts[customer].append(amount)
    return {customer for customer, spent in amounts.items() if sum(spent) > 500 * len(spent)}


MODELS = {
    "closure": closure,
    "nonlinear": closure,
    "packages": closure,
    "generation": generation,
    "andersen": andersen,
    "triangles": triangles,
    "negation": lambda edges: closure(edges) - inverse(closure(edges)),
    "grouping": spenders,
}


def from_zero(pairs):
    return [y for x, y in pairs if x == 0]


def test_bottom_up(bench):
    expected = {}
    for work in (*bottom_up.WHOLE, *bottom_up.BOUND):
        model = MODELS[work.stem](*work.relations(bench).values())
        expected[work.name] = len(from_zero(model) if work in bottom_up.BOUND else model)
    assert all(expected.values())
    assert answers("bottom-up", bench) == texts(expected)


def test_constraints(bench):
    assert answers("constraints", bench) == texts(
        {
            "SEND+MORE": [9, 5, 6, 7, 1, 0, 8, 2],
            "linear system, 30 variables": list(range(1, 31)),
            "set, one element at a time": 100,
            "table, one node at a time": max(range(1, 101), key=lambda n: str(n * 48271)),
        }
    )


def test_methods(bench):
    pairs = closure(data.islands(40))
    expected = {"calls that take every answer": len(pairs), "calls that take one answer": len({x for x, _ in pairs})}
    for graph, edges in methods.GRAPHS.items():
        expected[f"reachability, {graph}"] = len(from_zero(closure(edges(bench))))
        expected[f"generation, {graph}"] = len(from_zero(generation(edges(bench), with_self=True)))
    assert answers("methods", bench) == texts(expected)


def test_interface(bench):
    pytest.importorskip("pandas")
    totals = list(accumulate(quantity for _, _, quantity in data.items(1000)))
    assert answers("interface", bench) == {
        "start-up": "x = 1",
        "lines of rules, checked": "",
        "lines of rules, all compiled and run": "total = 2",
        "inline facts": "quantity = 2",
        "rows of CSV": "1000",
        "prepared point query, each": str(totals[19]),
        "rows in from a data frame": "1000",
        "rows out to a data frame": str(totals[-1]),
    }


def test_specialiser(bench):
    found = answers("specialiser", bench)
    assert (found["rule interpreter"], found["string matcher"], found["meta-interpreter"]) == ("92", "1", "2584")


def test_scaling(bench):
    assert answers("scaling", bench)["linear closure, chain"] == str(111 * 110 // 2)


def test_the_command(capsys):
    assert command.main(["bottom-up", "-k", "triangles", "--scale", "0.001", "--no-peers"]) == 0
    assert "| triangles |" in capsys.readouterr().out


@pytest.mark.parametrize("arguments", [["sideways"], ["--scale", "0"], ["--write", "-k", "tak"]])
def test_bad_arguments(arguments):
    with pytest.raises(SystemExit, match="2"):
        command.main(arguments)


def test_a_difference_and_a_crash_are_failures_and_a_late_peer_is_not(tmp_path):
    bench = Bench(tmp_path)
    assert bench.measure(PROLOG, [sys.executable, "-c", "import time; time.sleep(60)"], 0.05) == Late(0.05)
    assert bench.failures == []
    assert bench.measure(PROLOG, [sys.executable, "-c", "raise SystemExit(3)"], 60) == Absent("failed")
    bench.agree({GODEL: Run("1", 1, 1, {}), DUCKDB: Run("2", 1, 1, {})})
    crash, difference = bench.failures
    assert "status 3" in crash and "differ" in difference


def test_tables_go_into_the_page_and_give_the_chart_its_ratios():
    ours = Run("1", 0.5, 10**6, {})
    results = {
        "won": {GODEL: ours, DUCKDB: Late(4), PROLOG: Absent("not run")},
        "lost": {GODEL: ours, DUCKDB: Late(4), PROLOG: Run("1", 0.25, 10**6, {})},
    }
    sections = dict.fromkeys([*command.SUITES, "machine"], "")
    original = page.with_sections(command.PAGE.read_text(encoding="utf-8"), sections)
    written = page.with_sections(original, {"top-down": str(comparison("Title", results))})
    assert page.speed_ups(written) == {
        "Title": {"won": Ratio(8, True), "lost": Ratio(0.5), "geometric mean": Ratio(2, True)}
    }
    assert page.with_sections(written, sections) == original
