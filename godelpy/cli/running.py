"""Runs goals and prints what comes of them."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence, Sized
from functools import partial
from typing import TypeVar

from godelpy import Batch, Floundering, Program, Query, Statistics, TraceEvent
from godelpy.cli.console import Console
from godelpy.cli.deadline import Deadline
from godelpy.cli.status import Status
from godelpy.cli.tracer import Spy, trace_line

T = TypeVar("T")
Group = TypeVar("Group", bound=Sized)

#: A goal may flounder without end, so only this many different literals are explained.
_LITERALS_EXPLAINED = 20


class Report:
    """Prints one goal's answers as the options say, with the notes that arise on the way."""

    def __init__(self, query: Query, options: Namespace, console: Console, deadline: Deadline) -> None:
        self.query = query
        self.options = options
        self.console = console
        self.deadline = deadline
        self.answers = 0
        self.floundered = False
        self._notes_said = 0
        self._explained: set[str] = set()

    @property
    def status(self) -> Status:
        return Status.FLOUNDERED if self.floundered else Status.ANSWERED if self.answers else Status.NO_ANSWER

    def show(self, silent: bool) -> None:
        """Run the goal as far as is wanted. If ``silent``, success prints nothing."""
        options, query = self.options, self.query
        if options.count:
            if options.max_answers is None:
                self.answers = query.count(self.flounder)
            else:
                self._take(query.batches(), None)
            self.write(str(self.answers))
            return
        if silent:
            self._take(query.batches(), None)
        elif options.format == "text":
            self._take(query.lines(), list)
        else:
            self._show_formatted()
        if self.status is Status.NO_ANSWER:
            self._verdict("No")

    def _show_formatted(self) -> None:
        from godelpy.cli.formats import csv_lines, json_lines

        def rows(batch: Batch) -> list[str]:
            if batch.constraints:
                self.console.note(f"row {self.answers} holds if {', '.join(batch.constraints)}")
            return csv_lines(batch, self.options.raw)

        if self.options.format == "json":
            self._take(self.query.batches(), json_lines)
        elif self.query.variables:
            self.write(",".join(self.query.variables))
            self._take(self.query.batches(), rows)
        elif self._take(self.query.batches(), None):
            self._verdict("Yes")

    def _take(self, groups: Iterator[Group | Floundering], lines: Callable[[Group], list[str]] | None) -> int:
        """Count the answers that are wanted, and print their ``lines``."""
        most = self.options.max_answers
        for group in groups:
            if isinstance(group, Floundering):
                self.flounder(group)
                continue
            wanted = len(group) if most is None else min(len(group), most - self.answers)
            self.answers += wanted
            if lines:
                self.write("\n".join(lines(group)[:wanted]))
            if self.answers == most:
                break
        return self.answers

    def write(self, line: str) -> None:
        if self.query.notes:
            self.say_notes()
        self.deadline.excluding(self.console.write, line + "\n")

    def _verdict(self, line: str) -> None:
        """What is not an answer stays out of output that a program will parse."""
        if self.options.format == "text" and not self.options.count:
            self.write(line)
        else:
            self.console.say(line)

    def flounder(self, branch: Floundering) -> None:
        is_first, self.floundered = not self.floundered, True
        self._verdict(str(branch))
        for literal in branch.literals:
            if len(self._explained) >= _LITERALS_EXPLAINED:
                break
            if (text := literal.diagnostic.render(self.console.colour)) not in self._explained:
                self._explained.add(text)
                self.console.say(text)
        awaited = [variable for literal in branch.literals for variable in literal.waits_for]
        if is_first and awaited and not any(literal.diagnostic.hint for literal in branch.literals):
            self.console.remark(
                "  hint", "green", f"nothing else can run; add a literal that gives {awaited[0]} a value"
            )

    def say_notes(self) -> None:
        while self._notes_said < len(self.query.notes):
            self._notes_said += 1
            self.console.note(self.query.notes[self._notes_said - 1])


class Runner:
    """Runs goals under the options, which the REPL changes as it goes."""

    def __init__(self, options: Namespace, console: Console) -> None:
        self.options = options
        self.console = console
        self.report: Callable[[Query, Namespace, Console, Deadline], Report] = Report
        self.last_stats: Statistics | None = None
        #: The predicates that are traced even when tracing is off.
        self.spied: set[str] = set()

    def run_all(self, program: Program, goals: Sequence[str], echo: bool) -> Status:
        statuses = []
        for goal in goals:
            if echo:
                self.console.say(goal if goal.endswith(".") else f"{goal}.")
            statuses.append(self.console.attempt(partial(self.run, program, goal)))
        return max(statuses, default=Status.ANSWERED)

    def run(self, program: Program, goal: str, silent: bool = False) -> Status:
        options, console, report = self.options, self.console, None

        def progress(stats: Statistics) -> None:
            if report:
                report.say_notes()
            console.progress(stats)

        try:
            with console.working(), Deadline(options.timeout) as deadline:
                query = program.query(
                    goal,
                    timeout=options.timeout,
                    strategy=options.strategy,
                    trace=self._tracer(),
                    progress=progress,
                )
                with query:
                    console.diagnose(query.warnings)
                    if options.trace and query.bottom_up:
                        console.note(
                            "this goal runs bottom-up; only the strategy top-down has steps to trace",
                        )
                    report = self.report(query, options, console, deadline)
                    report.show(silent)
                    return report.status
        finally:
            if report:
                report.say_notes()
                self.last_stats = report.query.stats
                if options.stats:
                    console.say(statistics_text(self.last_stats))

    def explain(self, program: Program, goal: str, rounds: bool = False, dot: bool = False) -> Status:
        strategy, note = self.options.strategy, self.console.note
        text = self.watched(partial(program.explain, goal, rounds=rounds, dot=dot, strategy=strategy, note=note))
        self.console.write(text.rstrip("\n") + "\n")
        return Status.ANSWERED

    def why(self, program: Program, fact: str) -> Status:
        holds, text = self.watched(partial(program.why, fact, note=self.console.note))
        self.console.write(text.rstrip("\n") + "\n")
        return Status.ANSWERED if holds else Status.NO_ANSWER

    def watched(self, work: Callable[..., T]) -> T:
        """Call a method of a program under the time limit, showing its progress."""
        with self.console.working(), Deadline(self.options.timeout):
            return work(timeout=self.options.timeout, progress=self.console.progress)

    def _tracer(self) -> Callable[[TraceEvent], None] | None:
        spy = Spy(self.spied)

        def show(event: TraceEvent) -> None:
            if self.options.trace or spy.wants(event):
                self.console.say(trace_line(event, self.console.colour))

        return show if self.options.trace or self.spied else None


def statistics_text(stats: Statistics) -> str:
    return (
        f"strategy: {', '.join(stats.strategy)}\nderived: {stats.derived}\nrounds: {stats.rounds}\n"
        f"inferences: {stats.inferences}\nseconds: {stats.seconds:.3f}"
    )
