"""Programs before and after partial evaluation."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random

import godelpy
from benchmarks.bench import ROOT, Bench, Outcome, Run
from benchmarks.suites import top_down
from benchmarks.tables import NOTHING, Table, duration, speed_up, within

_TOP_DOWN = ("nrev", "tak", "quicksort", "meta", "queens")


def _workloads(bench: Bench) -> Iterator[tuple[str, Path, str, Callable[[Path], Outcome]]]:
    """Each with its name, its program, the atom to specialise it to, and how to run either version."""

    def repeated(goal: str, rounds: int) -> Callable[[Path], Outcome]:
        return lambda program: bench.godel(program, f"1 =< round =< {bench.sized(rounds)} & {goal}", "--count")

    examples = ROOT / "examples"
    text = "".join(Random(1).choices("ab", k=50_000)) + "abac"
    yield "rule interpreter", examples / "interpreter.gd", "Prove(Queens(n,rows))", repeated("Prove(Queens(8,q))", 40)
    yield "string matcher", examples / "matcher.gd", 'Occurs("abac",text)', repeated(f'Occurs("abac","{text}")', 50)
    for work in (*top_down.PLAIN, *top_down.COROUTINED):
        if work.stem in _TOP_DOWN:
            yield work.name, work.program, "Run(n,answer)", partial(work.godel, bench)


def _seconds(outcome: Outcome) -> float:
    return outcome.within if isinstance(outcome, Run) else math.inf


def run(bench: Bench) -> list[Table]:
    rows = []
    for name, original, atom, measure in _workloads(replace(bench, repeat=1)):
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
        turns = [(measure(original), measure(residual)) for _ in range(bench.repeat)]
        before, after = (min(runs, key=_seconds) for runs in zip(*turns, strict=True))
        bench.agree({"before": before, "after": after})
        ratio = speed_up(after, [before], inner=True)
        rows.append([name, duration(seconds), within(before), within(after), str(ratio or NOTHING)])
    return [Table("Specialisation, start-up excluded", ["program", "specialising", "before", "after", "gain"], rows)]
