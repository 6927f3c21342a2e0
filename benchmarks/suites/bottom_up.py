"""Datalog workloads, beside DuckDB, clingo and SWI-Prolog's tabling."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from benchmarks import data
from benchmarks.bench import CLINGO, DUCKDB, GODEL, PROGRAMS, PROLOG, Bench, Outcome
from benchmarks.tables import Table, comparison

_RUNS = 5


@dataclass(frozen=True)
class Workload:
    """Counts the answers of a goal on the data ``generate(size)``. The work grows as ``size ** power``.

    The peers' programs hold their goals, so those of a bound goal have ``bound_`` before their names.
    """

    name: str
    stem: str
    goal: str
    generate: Callable[[int], data.Relations]
    size: int
    power: float = 1

    @property
    def program(self) -> Path:
        return PROGRAMS / "bottom_up" / f"{self.stem}.gd"

    def relations(self, bench: Bench) -> data.Relations:
        return self.generate(bench.sized(self.size, self.power, least=4))

    def godel(self, bench: Bench, relations: data.Relations | None = None) -> Outcome:
        return bench.godel(self.program, self.goal, "--count", inputs=bench.files(relations or self.relations(bench)))


def _random(nodes: int) -> data.Relations:
    return {"Edge": data.random_graph(nodes, 4)}


def _grid(side: int) -> data.Relations:
    return {"Edge": data.grid(side)}


def _chain(nodes: int) -> data.Relations:
    return {"Edge": data.chain(nodes)}


WHOLE = (
    Workload("linear closure, random", "closure", "Path(x,y)", _random, 2000, 2),
    Workload("linear closure, grid", "closure", "Path(x,y)", _grid, 70, 4),
    Workload("linear closure, chain", "closure", "Path(x,y)", _chain, 3500, 2),
    Workload("non-linear closure, random", "nonlinear", "Path(x,y)", _random, 290, 3),
    Workload("non-linear closure, grid", "nonlinear", "Path(x,y)", _grid, 30, 6),
    Workload("non-linear closure, chain", "nonlinear", "Path(x,y)", _chain, 550, 3),
    Workload("same generation", "generation", "Same(x,y)", lambda n: {"Parent": data.tree(n, 3)}, 3280, 2),
    Workload("Andersen points-to", "andersen", "PointsTo(p,x)", data.pointer_statements, 4000),
    Workload("triangles", "triangles", "Triangle(x,y,z)", lambda n: {"Edge": data.ordered_graph(n, 50)}, 10_000),
    Workload("stratified negation", "negation", "OneWay(x,y)", lambda n: {"Edge": data.random_graph(n, 2)}, 2200, 2),
    Workload("grouping", "grouping", "Spender(c,t)", lambda n: {"Sale": data.sales(n)}, 3_000_000),
    Workload("string keys", "packages", "Needs(x,y)", lambda n: {"Depends": data.packages(n)}, 4000, 1.75),
)
BOUND = (
    Workload("bound closure", "closure", "Path(0,y)", lambda n: {"Edge": data.islands(n)}, 1_000_000),
    Workload("bound same generation", "generation", "Same(0,y)", lambda n: {"Parent": data.forest(n)}, 1_000_000),
)


def _peers(bench: Bench, program: Path, relations: data.Relations, patience: float = 1) -> dict[str, Outcome]:
    return {peer: bench.peer(peer, program, relations, patience=patience) for peer in (DUCKDB, CLINGO, PROLOG)}


def run(bench: Bench) -> list[Table]:
    whole, bound, loaded, later = {}, {}, {}, {}
    for work in WHOLE:
        if bench.begin(work.name):
            relations = work.relations(bench)
            whole[work.name] = {GODEL: work.godel(bench, relations), **_peers(bench, work.program, relations)}
            bench.agree(whole[work.name])
    for work in BOUND:
        if bench.begin(work.name):
            relations = work.relations(bench)
            pushed, inputs = work.program.with_stem(f"bound_{work.stem}"), bench.files(relations)
            peers = _peers(bench, pushed, relations, patience=2)
            bound[work.name] = {GODEL: work.godel(bench, relations), **peers}
            loaded[work.name] = {GODEL: bench.loaded(work.program, work.goal, inputs), **peers}
            # These are in other parts of the graph than node 0, so their queries leave indexes but no answers.
            part = max(max(row) for rows in relations.values() for row in rows) // 100 + 1
            earlier = [work.goal.replace("0", str(n * part)) for n in range(1, _RUNS)]
            later[work.name] = {
                GODEL: bench.loaded(work.program, work.goal, inputs, earlier=earlier),
                **{peer: bench.peer(peer, pushed, relations, patience=2, runs=_RUNS) for peer in (DUCKDB, PROLOG)},
            }
            again = {f"{who}, later": outcome for who, outcome in later[work.name].items()}
            bench.agree({**bound[work.name], "the Python interface": loaded[work.name][GODEL], **again})
    return [
        comparison("Whole relations, whole process", whole),
        comparison("Bound queries, whole process", bound),
        comparison("Bound queries, the first with the data loaded", loaded, inner=True),
        comparison("Bound queries, the fifth", later, inner=True),
    ]
