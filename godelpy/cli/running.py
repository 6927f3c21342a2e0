"""Runs goals and prints what comes of them."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from godelpy import Floundering, Program, Query, Statistics, TraceEvent
from godelpy.cli.console import Console
from godelpy.cli.deadline import Deadline
from godelpy.cli.status import Status
from godelpy.cli.tracer import Spy, trace_line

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
        if self.options.count and self.options.max_answers is None:
            self.answers = self.query.count(self.flounder)
        else:
            for lines in self._wanted_lines():
                if not silent and not self.options.count:
                    self.write("\n".join(lines))
        if self.options.count:
            self.write(str(self.answers))
        elif self.status is Status.NO_ANSWER:
            self._verdict("No")

    def _wanted_lines(self) -> Iterator[list[str]]:
        most = self.options.max_answers
        for lines in self._lines():
            if isinstance(lines, Floundering):
                self.flounder(lines)
            elif lines:
                lines = lines if most is None else lines[: most - self.answers]
                self.answers += len(lines)
                yield lines
                if self.answers == most:
                    return

    def _lines(self) -> Iterator[list[str] | Floundering]:
        if self.options.format == "text" or self.options.count:
            return self.query.lines()
        from godelpy.cli import formats

        if self.options.format == "json":
            return formats.json_lines(self.query)
        return formats.csv_lines(self.query, self.options.raw, self.write, self.console.say)

    def write(self, line: str) -> None:
        self.say_notes()
        self.deadline.excluding(self.console.write, line + "\n")

    def _verdict(self, line: str) -> None:
        """What is not an answer stays out of output that a program will parse."""
        if self.options.format == "text" and not self.options.count:
            self.write(line)
        else:
            self.console.say(line)

    def flounder(self, branch: Floundering) -> None:
        self.floundered = True
        self._verdict(str(branch))
        for literal in branch.literals:
            if len(self._explained) >= _LITERALS_EXPLAINED:
                break
            if (text := literal.diagnostic.render(self.console.colour)) not in self._explained:
                self._explained.add(text)
                self.console.say(text)

    def say_notes(self) -> None:
        while self._notes_said < len(self.query.notes):
            self._notes_said += 1
            self.console.remark("note", "cyan", self.query.notes[self._notes_said - 1])


class Runner:
    """Runs goals under the options, which the REPL changes as it goes."""

    def __init__(self, options: Namespace, console: Console) -> None:
        self.options = options
        self.console = console
        self.report = Report
        #: The predicates that are traced even when tracing is off.
        self.spied: set[str] = set()

    def run_all(self, program: Program, goals: Sequence[str], echo: bool) -> Status:
        statuses = []
        for goal in goals:
            if echo:
                self.console.say(goal)
            statuses.append(self.console.attempt(partial(self.run, program, goal)))
        return max(statuses)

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
                    report = self.report(query, options, console, deadline)
                    report.show(silent)
                    return report.status
        finally:
            if report:
                report.say_notes()
                if options.stats:
                    console.say(_statistics(report.query.stats))

    def explain(self, program: Program, goal: str, rounds: bool = False, dot: bool = False) -> Status:
        options = self.options
        with self.console.working(), Deadline(options.timeout):
            text = program.explain(
                goal, rounds=rounds, dot=dot, strategy=options.strategy, timeout=options.timeout
            )
        self.console.write(text.rstrip("\n") + "\n")
        return Status.ANSWERED

    def why(self, program: Program, fact: str) -> Status:
        with self.console.working(), Deadline(self.options.timeout):
            holds, text = program.why(fact, timeout=self.options.timeout)
        self.console.write(text.rstrip("\n") + "\n")
        return Status.ANSWERED if holds else Status.NO_ANSWER

    def _tracer(self) -> Callable[[TraceEvent], None] | None:
        spy = Spy(self.spied)

        def show(event: TraceEvent) -> None:
            if self.options.trace or spy.wants(event):
                self.console.say(trace_line(event, self.console.colour))

        return show if self.options.trace or self.spied else None


def _statistics(stats: Statistics) -> str:
    return (
        f"strategy: {', '.join(stats.strategy)}\nderived: {stats.derived}\nrounds: {stats.rounds}\n"
        f"inferences: {stats.inferences}\nseconds: {stats.seconds:.3f}"
    )
