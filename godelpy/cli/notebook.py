"""The ``%%godel`` cell of IPython and Jupyter."""

from __future__ import annotations

import shlex
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from IPython.display import display

from godelpy import Floundering, GodelError, Program
from godelpy.cli.console import Console
from godelpy.cli.entries import all_entries, first_word
from godelpy.cli.loading import load, load_text
from godelpy.cli.options import parse_cell
from godelpy.cli.running import Report, Runner
from godelpy.cli.status import Status, UsageError
from godelpy.cli.tables import Table, counted, rows_of

_ANSWERS_SHOWN = 100
_TEXT_WIDTH = 100


class CellFailed(GodelError):
    """Stops a run of all cells. The reason has been printed already."""

    def _render_traceback_(self) -> list[str]:
        return [str(self)]


class TableReport(Report):
    """Displays a goal's answers as one table."""

    def show(self, silent: bool) -> None:
        if self.options.count or not self.query.variables:
            return super().show(silent)
        rows: list[Sequence[str]] = []
        remaining: list[str] = []
        caption = ""
        try:
            for batch in self.query.batches():
                if isinstance(batch, Floundering):
                    self.flounder(batch)
                    continue
                known = len(rows) + len(batch) + batch.following
                rows += rows_of(batch)[: self.options.max_answers - len(rows)]
                remaining += [", ".join(batch.constraints)] * (len(rows) - len(remaining))
                if len(rows) == self.options.max_answers:
                    if known > len(rows):
                        caption = f"{len(rows):,} of {counted(known)}; -n shows more"
                    elif self.query.may_have_more and not self.query.bottom_up:
                        caption = f"the first {counted(len(rows))}; -n asks for more"
                    break
        finally:  # the answers found before an error or an interrupt are answers still
            self.answers = len(rows)
            if rows:
                self._display(rows, remaining, caption or counted(len(rows)))
        if self.status is Status.NO_ANSWER:
            self.write("No")

    def _display(self, rows: list[Sequence[str]], constraints: list[str], caption: str) -> None:
        table = Table(self.query.variables, rows)
        if any(constraints):
            rows = [(*row, cell) for row, cell in zip(rows, constraints, strict=True)]
            table = Table((*self.query.variables, "Constraints"), rows)
        forms = {
            "text/plain": "\n".join([*table.text(_TEXT_WIDTH), caption]),
            "text/html": f"{table.html()}<p>{caption}</p>",
        }
        self.console.flush()
        display(forms, raw=True)  # type: ignore[no-untyped-call]


class Cells:
    """The cells of one shell, which share the program that was loaded last."""

    def __init__(self, namespace: dict[str, Any]) -> None:
        self._namespace = namespace
        self._program: Program | None = None

    def godel(self, line: str, cell: str) -> None:
        """Load the modules in this cell and run its goals; or run goals on the program loaded last.

        %%godel [TARGET] [--program NAME] [-n N] [--count] [--timeout SECONDS] [--strategy S] ...

        `%%godel --help` lists the options.
        """
        console = Console()
        if console.attempt(lambda: self._run(line, cell, console)) in (Status.REJECTED, Status.STOPPED):
            raise CellFailed("The cell failed.")

    def _run(self, line: str, cell: str, console: Console) -> Status:
        try:
            options = parse_cell(shlex.split(line))
        except ValueError as error:
            raise UsageError(f"cannot read the options: {error}") from None
        except SystemExit:  # after --help
            return Status.ANSWERED
        goals: Sequence[str]
        if first_word(cell) in ("MODULE", "EXPORT", "LOCAL"):
            if options.target:
                raise UsageError("a cell either names a TARGET or holds modules")
            # The line of options is line 1, so that messages count lines as the notebook does.
            program = self._keep(load_text("\n" + cell, "<cell>", options, console), options)
            goals = program.goals
        else:
            program, goals = self._chosen(options, console), all_entries(cell)
        runner = Runner(options, console)
        runner.report = TableReport
        if not options.count:
            options.max_answers = options.max_answers or _ANSWERS_SHOWN
        return runner.run_all(program, goals, echo=len(goals) > 1)

    def _chosen(self, options: Namespace, console: Console) -> Program:
        if options.target:
            return self._keep(load(options.target, options, console), options)
        if options.input or options.include:
            raise UsageError("-I and --input go with a cell that loads a program")
        if not options.program:
            return self._program or self._keep(load(None, options, console), options)
        program = self._namespace.get(options.program)
        if not isinstance(program, Program):
            raise UsageError(f"the variable {options.program} does not hold a godelpy.Program")
        return self._keep(program, options)

    def _keep(self, program: Program, options: Namespace) -> Program:
        self._program = program
        if options.program:
            self._namespace[options.program] = program
        return program


def register(shell: Any) -> None:
    shell.register_magic_function(Cells(shell.user_ns).godel, "cell", "godel")
