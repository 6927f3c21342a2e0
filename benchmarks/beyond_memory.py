"""Transitive closure on each engine, and one closure that is larger than the memory it is allowed.

    python benchmarks/beyond_memory.py [--engines memory duckdb spark] [--nodes 300 1000 2000] [--runs 3]

Each measurement is a whole `godel run --count` process, start-up and reading included, on a
random graph with two edges for each node. The output is Markdown.
"""

from __future__ import annotations

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

PROGRAM = """MODULE Closure.
IMPORT Integers.
PREDICATE Edge, Path : Integer * Integer.
INPUT Edge FROM "edges.csv".
Path(x,y) <- Edge(x,y).
Path(x,y) <- Path(x,z) & Edge(z,y).
"""


class Run(NamedTuple):
    """``outcome`` is the number of pairs, or the error. Processor time and memory leave out Spark's JVM."""

    seconds: float
    processor_seconds: float
    peak_mib: float
    finished: bool
    outcome: str


def write_graph(folder: Path, nodes: int) -> None:
    rng = random.Random(nodes)
    edges = (f"{rng.randrange(nodes)},{rng.randrange(nodes)}\n" for _ in range(2 * nodes))
    (folder / "edges.csv").write_text("".join(edges), encoding="utf-8")
    (folder / "closure.gd").write_text(PROGRAM, encoding="utf-8")


def measure(folder: Path, engine: str, *options: str) -> Run:
    command = [sys.executable, "-m", "godelpy", "run", str(folder / "closure.gd"), "-g", "Path(x,y)", "--count"]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        began = time.perf_counter()
        process = subprocess.Popen([*command, "--engine", engine, *options], stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - began, os.waitstatus_to_exitcode(status)
        said = errors if process.returncode else output
        said.seek(0)
        outcome = said.read().strip().splitlines()[-1]
    peak = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return Run(seconds, usage.ru_utime + usage.ru_stime, peak, not process.returncode, outcome)


def compare(folder: Path, engines: list[str], sizes: list[int], runs: int) -> None:
    print(f"Seconds elapsed (and of processor time), least of {runs}:\n")
    print(f"| Nodes | Pairs | {' | '.join(engines)} |\n|---:|---:|{'---:|' * len(engines)}")
    for nodes in sizes:
        write_graph(folder, nodes)
        measured = {engine: [measure(folder, engine) for _ in range(runs)] for engine in engines}
        outcomes = {run.outcome for each in measured.values() for run in each}
        if len(outcomes) > 1 or not measured[engines[0]][0].finished:
            sys.exit(f"the engines do not give one count for {nodes} nodes: {sorted(outcomes)}")
        cells = [
            f"{min(run.seconds for run in each):.1f}"
            + ("" if engine == "spark" else f" ({min(run.processor_seconds for run in each):.1f})")
            for engine, each in measured.items()
        ]
        print(f"| {nodes:,} | {int(outcomes.pop()):,} | {' | '.join(cells)} |", flush=True)


def capped(folder: Path, nodes: int, cap: str) -> None:
    write_graph(folder, nodes)
    print(f"\n{nodes:,} nodes under `--max-memory {cap}`, one run:\n")
    print("| Engine | Outcome | Seconds (processor) | Peak resident MiB |\n|---|---|---:|---:|")
    for engine in ("memory", "duckdb"):
        run = measure(folder, engine, "--max-memory", cap)
        outcome = f"{int(run.outcome):,} pairs" if run.finished else run.outcome
        times = f"{run.seconds:.1f} ({run.processor_seconds:.1f})"
        print(f"| {engine} | {outcome} | {times} | {run.peak_mib:.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--engines", nargs="+", default=["memory", "duckdb"], choices=["memory", "duckdb", "spark"])
    parser.add_argument("--nodes", nargs="*", type=int, default=[300, 1000, 2000], help="none to skip the comparison")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--capped-nodes", type=int, default=7000, help="0 to skip the capped closure")
    parser.add_argument("--max-memory", default="200M")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if options.nodes:
            compare(Path(folder), options.engines, options.nodes, options.runs)
        if options.capped_nodes:
            capped(Path(folder), options.capped_nodes, options.max_memory)


if __name__ == "__main__":
    main()
