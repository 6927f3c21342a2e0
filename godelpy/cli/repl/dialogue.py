"""Answers at the user's pace: one at a time, or a table a page at a time."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Callable, Sequence
from typing import Any, Literal

from godelpy import Floundering
from godelpy.cli.console import has_colour, paint
from godelpy.cli.running import Report
from godelpy.cli.status import Status
from godelpy.cli.tables import Table, counted, rows_of

Wish = Literal["next", "all", "stop"]

_SHORTEST_PAGE = 5
#: A table's heading, rule and count, the question, and the prompt above them.
_LINES_AROUND_PAGE = 5


class Dialogue(Report):
    """``ask`` puts a question to the user."""

    def __init__(self, ask: Callable[[str], Wish], *args: Any) -> None:
        super().__init__(*args)
        self._ask = ask
        self._wish: Wish = "next"
        self._colour = has_colour(sys.stdout)

    def show(self, silent: bool) -> None:
        if self.query.bottom_up and self.query.variables:
            self._show_table()
        else:
            self._show_branches()
        if self.status is Status.NO_ANSWER:
            self.write("No")

    def _show_branches(self) -> None:
        awaited = False
        for branch in self.query.branches():
            if isinstance(branch, Floundering):
                self.flounder(branch)
            else:
                self.answers += 1
                self.write(str(branch))
            awaited = self.query.may_have_more and bool(self.query.variables or self.floundered)
            if awaited and not self._goes_on("More? ; next, a all, Enter stop"):
                return
        # After a floundered branch, nobody knows whether there are more.
        if awaited and self._wish == "next" and not self.floundered:
            self.write(paint("No more answers.", "dim", self._colour))

    def _show_table(self) -> None:
        for batch in self.query.batches():
            assert not isinstance(batch, Floundering)
            total = self.answers + len(batch) + batch.following
            rows = rows_of(batch)
            while rows:
                rows = rows[self._show_page(rows) :]
                question = f"{self.answers:,} of {counted(total)}. More? ; next, a all, Enter stop"
                if self.answers == total or not self._goes_on(question):
                    shown = "" if self.answers == total else f", {self.answers:,} shown"
                    self.write(paint(counted(total) + shown, "dim", self._colour))
                    return

    def _show_page(self, rows: Sequence[Sequence[str]]) -> int:
        """Show as many of the rows as fit on the screen, or all if that is the wish, and say how many."""
        width, height = shutil.get_terminal_size()
        room = max(_SHORTEST_PAGE, height - _LINES_AROUND_PAGE)
        count = len(rows) if self._wish == "all" else min(room, len(rows))
        while True:
            lines = Table(self.query.variables, rows[:count]).text(width, self._colour)
            if self._wish == "all" or count == 1 or len(lines) - 2 <= room:
                break
            count -= 1
        self.answers += count
        self.write("\n".join(lines))
        return count

    def _goes_on(self, question: str) -> bool:
        if self._wish == "next":
            self.console.flush()
            self._wish = self.deadline.excluding(self._ask, question)
            self.console.hide_progress()
        return self._wish != "stop"
