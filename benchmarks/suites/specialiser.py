"""Programs before and after partial evaluation."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from random import Random

import godelpy
from benchmarks.bench import ROOT, Bench, Outcome, Run
from benchmarks.suites import top_down
from benchmarks.tables import NOTHING, Table, duration, speed_up, within

_TOP_DOWN = ("nrev", "tak", "quicksort", "meta", "queens")


def _workloads() -> Iterator[tuple[str, Path, str, Callable[[Bench, Path], Outcome]]]:
    """Each with its name, its program, the atom to specialise it to, and how to run either version."""

    def repeated(goal: str, rounds: int) -> Callable[[Bench, Path], Outcome]:
        return lambda bench, program: bench.godel(program, f"1 =< round =< {bench.sized(rounds)} & {goal}", "--count")

    examples = ROOT / "examples"
    text = "".join(Random(1).choices("ab", k=50_000)) + "abac"
    yield "rule interpreter", examples / "interpreter.gd", "Prove(Queens(n,rows))", repeated("Prove(Queens(8,q))", 40)
    yield "string matcher", examples / "matcher.gd", 'Occurs("abac",text)', repeated(f'Occurs("abac","{text}")', 50)
    for work in (*top_down.PLAIN, *top_down.COROUTINED):
        if work.stem in _TOP_DOWN:
            yield work.name, work.program, "Run(n,answer)", work.godel


def _seconds(outcome: Outcome) -> float:
    return outcome.within if isinstance(outcome, Run) else math.inf


def run(bench: Bench) -> list[Table]:
    rows = []
    for name, original, atom, measure in _workloads():
        if not bench.begin(name):
            continue
        residual = bench.new_folder() / "residual.gd"
        start = time.perf_counter()
        try:
            residual.write_text(godelpy.load(original).specialise(atom).text, encoding="utf-8")
        except godelpy.GodelError as error:
            bench.fail(str(error))
            continue
        seconds = time.perf_counter() - start
        # In turns, so that a change in the machine's speed meets both alike.
        once = replace(bench, repeat=1)
        turns = [(measure(once, original), measure(once, residual)) for _ in range(bench.repeat)]
        befores, afters = zip(*turns, strict=True)
        bench.agree(
            {
                f"{when} {n}": run
                for when, runs in (("before", befores), ("after", afters))
                for n, run in enumerate(runs, 1)
            }
        )
        before, after = min(befores, key=_seconds), min(afters, key=_seconds)
        ratio = speed_up(after, [before], inner=True)
        rows.append([name, duration(seconds), within(before), within(after), str(ratio or NOTHING)])
    return [Table("Specialisation, start-up excluded", ["program", "specialising", "before", "after", "gain"], rows)]
