"""The constraint solvers beside clpfd and clpq, and persistent sets and tables beside AVL trees."""

from __future__ import annotations

from pathlib import Path
from random import Random

from benchmarks.bench import PROGRAMS, Bench
from benchmarks.suites.top_down import Workload
from benchmarks.tables import Table, comparison

_FOLDER = PROGRAMS / "constraints"
UNKNOWNS = 30


def write_linear_system(folder: Path) -> None:
    """``linear.gd`` and ``linear.pl``: dense equations, whose solution for ``Run(n, _)`` is n, 2n, 3n, ..."""
    random = Random(1)
    places = range(1, UNKNOWNS + 1)
    equations = []
    for _ in places:
        coefficients = {place: random.randint(1, 20) for place in places}
        terms = " + ".join(f"{c}*x{place}" for place, c in coefficients.items())
        equations.append(f"{terms} = {sum(c * place for place, c in coefficients.items())}*n")
    unknowns = ",".join(f"x{place}" for place in places)
    godel = " &\n    ".join(equations)
    (folder / "linear.gd").write_text(
        "MODULE Linear.\nIMPORT Rationals, Lists.\nPREDICATE Run : Rational * List(Rational).\n"
        f"Run(n,[{unknowns}]) <-\n    {godel}.\n"
    )
    prolog = ",\n    ".join(equations).upper()
    (folder / "linear.pl").write_text(
        f":- use_module(library(clpq)).\nrun(N, [{unknowns.upper()}]) :-\n  {{ {prolog} }}.\n"
    )


def run(bench: Bench) -> list[Table]:
    generated = bench.new_folder()
    write_linear_system(generated)
    solvers = (
        Workload("SEND+MORE", "money", 1, rounds=200, folder=_FOLDER),
        Workload(f"linear system, {UNKNOWNS} variables", "linear", 1, rounds=100, folder=generated),
    )
    collections = (
        Workload("set, one element at a time", "set", 100_000, folder=_FOLDER),
        Workload("table, one node at a time", "table", 100_000, folder=_FOLDER),
    )
    return [
        comparison(title, {work.name: work.compare(bench) for work in workloads if bench.begin(work.name)}, inner=True)
        for title, workloads in (
            ("Constraints, start-up excluded", solvers),
            (f"Collections of {bench.sized(100_000):,}, start-up excluded", collections),
        )
    ]
