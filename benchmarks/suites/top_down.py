"""Top-down programs, beside SWI-Prolog."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from benchmarks.bench import GODEL, PROGRAMS, PROLOG, Bench, Outcome
from benchmarks.tables import Table, comparison


@dataclass(frozen=True)
class Workload:
    """``Run(size, answer)`` of a program, solved ``rounds`` times by backtracking.

    The scale sets the number of rounds, or the size if there is only one round.
    """

    name: str
    stem: str
    size: int
    rounds: int = 1
    folder: Path = PROGRAMS / "top_down"

    @property
    def program(self) -> Path:
        return self.folder / f"{self.stem}.gd"

    def _scaled(self, bench: Bench) -> tuple[int, int]:
        return (bench.sized(self.size), 1) if self.rounds == 1 else (self.size, bench.sized(self.rounds))

    def godel(self, bench: Bench, program: Path | None = None) -> Outcome:
        size, rounds = self._scaled(bench)
        return bench.godel(program or self.program, f"answer : 1 =< round =< {rounds} & Run({size},answer)")

    def compare(self, bench: Bench) -> dict[str, Outcome]:
        size, rounds = self._scaled(bench)
        goal = f"between(1, {rounds}, _), run({size}, Answer)"
        outcomes = {
            GODEL: self.godel(bench),
            PROLOG: bench.peer(PROLOG, self.program, goal=goal, template="answer = ~w", patience=2),
        }
        bench.agree(outcomes)
        return outcomes


#: Sized so that SWI-Prolog takes a few seconds.
PLAIN = (
    Workload("naive reverse", "nrev", 400, rounds=1400),
    Workload("tak", "tak", 8, rounds=30),
    Workload("quicksort", "quicksort", 10_000, rounds=300),
    Workload("differentiation", "derivative", 6, rounds=1000),
    Workload("zebra", "zebra", 1, rounds=1200),
    Workload("meta-interpreter", "meta", 18, rounds=500),
    Workload("tree insertion", "tree", 500_000),
    Workload("deep recursion", "deep", 2_000_000),
)
COROUTINED = (
    Workload("coroutined queens", "queens", 14, rounds=200),
    Workload("slowsort", "slowsort", 14, rounds=60),
    Workload("stream sieve", "sieve", 4000, rounds=40),
)


def run(bench: Bench) -> list[Table]:
    return [
        comparison(title, {work.name: work.compare(bench) for work in workloads if bench.begin(work.name)})
        for title, workloads in (("Top-down, whole process", PLAIN), ("Coroutined, whole process", COROUTINED))
    ]
