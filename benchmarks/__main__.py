"""The command ``python -m benchmarks``."""

from __future__ import annotations

import argparse
import importlib.util
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks import page
from benchmarks.bench import CLINGO, DUCKDB, PROGRAMS, PROLOG, ROOT, Bench, installed
from benchmarks.suites import bottom_up, constraints, interface, methods, scaling, specialiser, top_down
from benchmarks.tables import Table

SUITES: dict[str, Callable[[Bench], list[Table]]] = {
    "top-down": top_down.run,
    "bottom-up": bottom_up.run,
    "constraints": constraints.run,
    "methods": methods.run,
    "interface": interface.run,
    "specialiser": specialiser.run,
    "scaling": scaling.run,
}
PAGE = ROOT / "docs" / "performance.md"


def _positive(kind: Callable[[str], float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not 0 < (value := kind(text)) < float("inf"):
            raise argparse.ArgumentTypeError(f"{text} is not a positive number")
        return value

    return number


def _options(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description="Measure godelpy beside its peers.")
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)} (default: all)")
    add("-k", dest="pattern", default="", metavar="NAME", help="only the workloads with NAME in their names")
    add("--scale", type=_positive(float), default=1.0, metavar="F", help="do F times the usual work")
    add("--repeat", type=_positive(int), default=1, metavar="N", help="take the best of N runs")
    add("--limit", type=_positive(float), default=Bench.limit, metavar="S", help="a peer's time limit (%(default)g s)")
    add("--no-peers", action="store_true", help="run godelpy alone")
    add("--write", action="store_true", help="put the tables and a chart into docs/performance.md")
    options = parser.parse_intermixed_args(arguments)
    if unknown := [name for name in options.suites if name not in SUITES]:
        parser.error(f"there is no suite {unknown[0]}; choose from {', '.join(SUITES)}")
    if options.write and (options.pattern or options.no_peers):
        parser.error("--write replaces whole tables, so it does not go with -k or --no-peers")
    if options.write and not importlib.util.find_spec("matplotlib"):
        parser.error("--write needs matplotlib; install the extra with pip install '.[bench]'")
    return options


def _peers() -> list[str]:
    peers = []
    for peer in (PROLOG, DUCKDB, CLINGO):
        if installed(peer):
            peers.append(peer)
        else:
            print(f"{peer} is not installed, and is skipped.", file=sys.stderr)
    return peers


def _write(results: dict[str, list[Table]], options: argparse.Namespace, peers: Sequence[str]) -> None:
    usual = {"scale": 1, "repeat": 1, "limit": Bench.limit}
    settings = "".join(f" --{name} {vars(options)[name]:g}" for name in usual if vars(options)[name] != usual[name])
    sections = {
        suite: "\n\n".join([*map(str, tables), f"Measured by `python -m benchmarks {suite}{settings}`."])
        for suite, tables in results.items()
    }
    page.update(PAGE, sections, peers)


def main(arguments: Sequence[str] | None = None) -> int:
    options = _options(arguments)
    peers = [] if options.no_peers else _peers()
    results: dict[str, list[Table]] = {}
    with tempfile.TemporaryDirectory(prefix="godel-benchmark-") as folder:
        bench = Bench(Path(folder), options.scale, options.repeat, options.limit, peers, options.pattern)
        Bench(Path(folder)).python("godelpy", "check", PROGRAMS / "interface" / "small.gd")  # warms the caches
        for suite in options.suites or SUITES:
            print(suite, file=sys.stderr)
            results[suite] = [table for table in SUITES[suite](bench) if table.rows]
            for table in results[suite]:
                print(f"\n{table}\n", flush=True)
    if not any(results.values()):
        print(f"No workload has {options.pattern!r} in its name.", file=sys.stderr)
        return 2
    for failure in bench.failures:
        print(f"FAILED {failure}", file=sys.stderr)
    if options.write and bench.failures:
        print(f"{PAGE.name} is left as it was.", file=sys.stderr)
    elif options.write:
        _write(results, options, peers)
    return 1 if bench.failures else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
