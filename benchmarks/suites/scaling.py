"""Time and peak memory at the usual size, and at ten times the work."""

from __future__ import annotations

from dataclasses import replace

from benchmarks.bench import GODEL, Bench, Run
from benchmarks.suites import bottom_up, top_down
from benchmarks.tables import NOTHING, Table, whole

_CHOSEN = (
    "naive reverse",
    "tree insertion",
    "deep recursion",
    "stream sieve",
    "linear closure, random",
    "linear closure, chain",
    "same generation",
    "Andersen points-to",
)


def run(bench: Bench) -> list[Table]:
    growth, pairs = [], []
    workloads: list[top_down.Workload | bottom_up.Workload] = [*top_down.PLAIN, *top_down.COROUTINED, *bottom_up.WHOLE]
    for work in workloads:
        if work.name not in _CHOSEN or not bench.begin(work.name):
            continue
        usual, large = work.godel(bench), work.godel(replace(bench, scale=10 * bench.scale))
        bench.agree({GODEL: usual})
        factors = [NOTHING] * 3
        if isinstance(usual, Run) and isinstance(large, Run):
            steps = [int(run.stats["inferences"]) + int(run.stats["derived"]) for run in (usual, large)]
            factors = [
                f"{f:.1f}x" for f in (steps[1] / steps[0], large.seconds / usual.seconds, large.peak / usual.peak)
            ]
            if work.stem == "closure":
                count = int(large.answer)
                pairs.append([work.name, f"{count:,}", f"{large.peak / 1e6:,.0f} MB", f"{large.peak / count:.1f}"])
        growth.append([work.name, whole(usual), whole(large), *factors])
    return [
        Table("Ten times the work, whole process", ["workload", "usual", "large", "work", "time", "memory"], growth),
        Table("Peak memory of large closures", ["workload", "pairs", "whole process", "bytes per pair"], pairs),
    ]
