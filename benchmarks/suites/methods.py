"""Each bottom-up method on the same bound queries, and the planner's choice beside the best of them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from benchmarks import data
from benchmarks.bench import PROGRAMS, Bench, Outcome, Run
from benchmarks.tables import NOTHING, Table, cell, duration, slow_down, speed_up, within

PROGRAM = PROGRAMS / "methods" / "graph.gd"
METHODS = ("naive", "semi-naive", "magic", "alexander", "counting", "linear")
GOALS = {"reachability": "Path(0,y)", "generation": "Same(0,y)"}
LOOPS = {"calls that take one answer": "Starts", "calls that take every answer": "Pairs"}
GRAPHS: dict[str, Callable[[Bench], data.Pairs]] = {
    "chain": lambda bench: data.chain(bench.sized(2000, 2, least=4)),
    "tree": lambda bench: data.tree(bench.sized(2047, 2, least=4), 2),
    "cylinder": lambda bench: data.cylinder(*[bench.sized(50, 4, least=3)] * 2),
    "cyclic graph": lambda bench: data.random_graph(bench.sized(700, 2, least=4), 3),
}

#: The time limit of a method that is forced, as a multiple of a peer's.
_PATIENCE = 0.4


def _work(outcome: Outcome, method: str) -> str:
    if isinstance(outcome, Run) and method not in outcome.stats["strategy"].split(","):
        return "gives way"
    return cell(outcome, lambda run: f"{int(run.stats['derived']):,} in {duration(run.within)}")


def _methods_row(bench: Bench, goal: str, edges: data.Pairs) -> list[str]:
    inputs = bench.files({"Edge": edges})
    forced = {method: bench.loaded(PROGRAM, goal, inputs, method, _PATIENCE) for method in METHODS}
    planned = bench.loaded(PROGRAM, goal, inputs)
    bench.agree({**forced, "the planner": planned})
    best = min((run for run in forced.values() if isinstance(run, Run)), key=lambda run: run.within, default=None)
    return [
        *(_work(outcome, method) for method, outcome in forced.items()),
        cell(planned, lambda run: f"{run.stats['strategy']}: {_work(run, run.stats['strategy'].split(',')[0])}"),
        slow_down(planned, best) if best else NOTHING,
    ]


def _loop_row(bench: Bench, predicate: str) -> list[str]:
    edges = data.islands(bench.sized(40_000))
    inputs, nodes = bench.files({"Edge": edges}), 1 + max(map(max, edges))
    relation = bench.godel(PROGRAM, "Path(x,y)", "--count", inputs=inputs)
    loop = bench.godel(PROGRAM, f"{predicate}({nodes},0,total)", inputs=inputs)
    if isinstance(loop, Run):
        loop = replace(loop, answer=loop.answer.removeprefix("total = "))
    expected = relation if predicate == "Pairs" else Run(str(len({start for start, _ in edges})), 0, 0, {})
    bench.agree({"the data": expected, "the loop": loop})
    whole_process = speed_up(relation, [loop]) or NOTHING
    return [f"{nodes:,}", within(loop), within(relation), slow_down(loop, relation), str(whole_process)]


def run(bench: Bench) -> list[Table]:
    methods = [
        [name, *_methods_row(bench, goal, edges(bench))]
        for query, goal in GOALS.items()
        for graph, edges in GRAPHS.items()
        if bench.begin(name := f"{query}, {graph}")
    ]
    loops = [[name, *_loop_row(bench, predicate)] for name, predicate in LOOPS.items() if bench.begin(name)]
    header = ["workload", "calls", "loop", "whole relation", "ratio", "ratio with start-up"]
    return [
        Table("Tuples derived, and time with the data loaded", ["query", *METHODS, "planner", "planner/best"], methods),
        Table("Calls from top-down code, start-up excluded", header, loops),
    ]
