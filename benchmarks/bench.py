"""Runs one workload on one system, as a measured process."""

from __future__ import annotations

import importlib.util
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from benchmarks import data

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "benchmarks" / "programs"
DRIVERS = ROOT / "benchmarks" / "drivers"

GODEL, PROLOG, DUCKDB, CLINGO = "godelpy", "SWI-Prolog", "DuckDB", "clingo"

#: Gödel's own time limit, as a multiple of a peer's. Passing it is a failure.
_PATIENCE = 20

Command: TypeAlias = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    """A process that ended well: what it printed, its seconds, its peak bytes, and its ``name: value`` lines."""

    answer: str
    seconds: float
    peak: int
    stats: Mapping[str, str]

    @property
    def within(self) -> float:
        """The seconds that the process reported for the work itself."""
        return float(self.stats["seconds"])


@dataclass(frozen=True)
class Late:
    """A process that was stopped at its time limit."""

    limit: float


@dataclass(frozen=True)
class Absent:
    """A process that did not run, or failed."""

    reason: str


Outcome: TypeAlias = Run | Late | Absent


def installed(peer: str) -> bool:
    return bool(shutil.which("swipl") if peer == PROLOG else importlib.util.find_spec(peer.lower()))


@dataclass
class Bench:
    """The settings of a run, and what has gone wrong in it."""

    folder: Path
    scale: float = 1.0
    repeat: int = 1
    limit: float = 5.0
    peers: Sequence[str] = ()
    pattern: str = ""
    failures: list[str] = field(default_factory=list)
    #: What each workload answered.
    answers: dict[str, str] = field(default_factory=dict)
    _current: str = ""

    def begin(self, name: str) -> bool:
        """Turn to a workload, if it is among those asked for."""
        if self.pattern.lower() not in name.lower():
            return False
        self._current = name
        print(f"  {name}", file=sys.stderr, flush=True)
        return True

    def sized(self, usual: int, power: float = 1, least: int = 1) -> int:
        """The size at this scale of a workload whose work grows as ``size ** power``."""
        return max(least, round(float(usual * self.scale ** (1 / power))))

    def new_folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.folder))

    def files(self, relations: data.Relations, suffix: str = ".csv") -> dict[str, Path]:
        return data.write(relations, self.new_folder(), suffix)

    def agree(self, outcomes: Mapping[str, Outcome]) -> None:
        """Record a failure unless all who finished the current workload printed the same."""
        answers = {who: outcome.answer for who, outcome in outcomes.items() if isinstance(outcome, Run)}
        if len(set(answers.values())) > 1:
            told = "; ".join(f"{who}: {answer[:60]!r}" for who, answer in answers.items())
            self.fail(f"the answers differ ({told})")
        elif answers:
            self.answers[self._current] = next(iter(answers.values()))

    def godel(self, program: Path, goal: str, *options: str, inputs: Mapping[str, Path] | None = None) -> Outcome:
        """``godel run``."""
        given = [f"--input={predicate}={path}" for predicate, path in (inputs or {}).items()]
        return self.python("godelpy", "run", program, "-g", goal, "--stats", *options, *given)

    def check(self, program: Path) -> Outcome:
        """``godel check``."""
        return self.python("godelpy", "check", program)

    def loaded(
        self,
        program: Path,
        goal: str,
        inputs: Mapping[str, Path],
        strategy: str = "auto",
        patience: float | None = None,
        earlier: Sequence[str] = (),
    ) -> Outcome:
        """Count a goal's answers. ``within`` starts after reading the binary ``inputs`` and the ``earlier`` goals."""
        given = [f"{predicate}={path}" for predicate, path in inputs.items()]
        return self.python(
            "benchmarks.drivers.loaded", program, ";".join([*earlier, goal]), strategy, *given, patience=patience
        )

    def python(self, module: str, *arguments: str | Path, patience: float | None = None) -> Outcome:
        """Run a module that uses godelpy. It may be stopped without failing only if it is given a ``patience``."""
        outcome = self._best(GODEL, [sys.executable, "-m", module, *arguments], (patience or _PATIENCE) * self.limit)
        if isinstance(outcome, Late) and patience is None:
            self.fail(f"{GODEL} did not finish in {outcome.limit:g} s")
        return outcome

    def peer(
        self,
        peer: str,
        program: Path,
        relations: data.Relations | None = None,
        goal: str = "answer(Answer)",
        template: str = "~w",
        patience: float = 1,
        runs: int = 1,
    ) -> Outcome:
        """Run a peer's version of a program, found by its suffix, for at most ``patience`` times the limit.

        ``goal`` and ``template`` are for Prolog. Prolog and DuckDB time the last of so many ``runs``.
        """
        if peer not in self.peers:
            return Absent("not run")
        command: Command
        if peer == PROLOG:
            swipl = ["swipl", "-O", "-f", "none", "--stack-limit=16g", "--table-space=16g"]
            arguments: Command = [program.with_suffix(".pl"), str(runs), template, goal]
            command, suffix = [*swipl, DRIVERS / "prolog.pl", "--", *arguments], ".pl"
        elif peer == DUCKDB:
            command, suffix = [sys.executable, DRIVERS / "sql.py", program.with_suffix(".sql"), str(runs)], ".csv"
        else:
            command, suffix = [sys.executable, DRIVERS / "asp.py", program.with_suffix(".lp")], ".lp"
        return self._best(peer, [*command, *self.files(relations or {}, suffix).values()], patience * self.limit)

    def _best(self, who: str, command: Command, limit: float) -> Outcome:
        """The fastest of the repeats, with the least time that any of them reported from within."""
        runs: list[Run] = []
        for _ in range(self.repeat):
            outcome = self.measure(who, command, limit * max(1, self.scale))
            if isinstance(outcome, Absent) or (isinstance(outcome, Late) and not runs):
                return outcome
            if isinstance(outcome, Run):
                runs.append(outcome)
        if len({run.answer for run in runs}) > 1:
            self.fail(f"the answers of {who} differ from run to run")
        best = min(runs, key=lambda run: run.seconds)
        stats = min(runs, key=lambda run: float(run.stats.get("seconds", 0))).stats
        return Run(best.answer, best.seconds, best.peak, stats)

    def measure(self, who: str, command: Command, limit: float) -> Outcome:
        report = self.folder / "stopwatch.txt"
        stopwatch: Command = [sys.executable, "-I", "-S", DRIVERS / "stopwatch.py", report, str(limit)]
        done = subprocess.run(
            [*stopwatch, *command],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            cwd=ROOT,
            check=True,
        )
        status, seconds, peak = report.read_text(encoding="utf-8").split()
        if status == "late":
            return Late(limit)
        if status != "0":
            self.fail(f"{who} ended with status {status}\n{done.stderr[-1000:].rstrip()}")
            return Absent("failed")
        return Run(done.stdout.strip(), float(seconds), int(peak), stats_in(done.stderr))

    def fail(self, message: str) -> None:
        self.failures.append(f"{self._current}: {message}")
        print(f"    FAILED: {message}", file=sys.stderr, flush=True)


def stats_in(text: str) -> dict[str, str]:
    return dict(re.findall(r"^(\w+): (.*)$", text, re.MULTILINE))
