"""Linear equations in solved form, with a trail."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from godelpy.constraints.rows import Poll, Row

_POLL_INTERVAL = 64
_GOLDEN = 0x9E3779B97F4A7C15


class Tableau:
    """Each *basic* variable has a row, which defines it by the others, the *parameters*.

    ``columns`` gives the basic variables whose rows mention a variable. Changes come in steps:
    a row is trailed once in each step, so ``undo`` can go back to the start of any step.
    """

    def __init__(self, poll: Poll) -> None:
        self.rows: dict[int, Row] = {}
        self.columns: defaultdict[int, set[int]] = defaultdict(set)
        self.trail: list[tuple[int, Row | None]] = []
        self._trailed: set[int] = set()
        self._poll = poll
        self._until_poll = _POLL_INTERVAL

    def begin_step(self) -> None:
        self._trailed.clear()

    def undo(self, mark: int) -> None:
        trail = self.trail
        while len(trail) > mark:
            self._install(*trail.pop())

    def define(self, variable: int, row: Row | None) -> None:
        """Give a variable a row, or take its row away."""
        self._until_poll -= 1
        if not self._until_poll:
            self._until_poll = _POLL_INTERVAL
            self._poll()
        if variable not in self._trailed:
            self._trailed.add(variable)
            self.trail.append((variable, self.rows.get(variable)))
        self._install(variable, row)

    def eliminate(self, parameter: int, definition: Row) -> list[int]:
        """Make a parameter basic. Returns the other variables whose rows changed."""
        changed = list(self.columns.get(parameter, ()))
        self.substitute(parameter, definition, changed)
        self.define(parameter, definition)
        return changed

    def substitute(self, variable: int, definition: Row, users: Iterable[int]) -> None:
        """Replace a variable in the rows of some of the variables in its column."""
        for user in users:
            self.define(user, self.rows[user].substituted(variable, definition))

    def cheapest(self, parameters: Iterable[int]) -> int:
        """The parameter whose elimination rewrites the fewest rows.

        This is union by size for chains of equations. Ties are scattered by a hash: in a running
        sum ``t = s + x``, a rule that always chose ``t`` would make each row longer than the last.
        """
        columns = self.columns
        return min(parameters, key=lambda x: (len(columns.get(x, ())), x * x * _GOLDEN >> 32 & 0xFFFFFFFF, x))

    def _install(self, variable: int, row: Row | None) -> None:
        old = self.rows.pop(variable, None)
        before = old.terms if old else {}
        after = row.terms if row else {}
        columns = self.columns
        for x in before:
            if x not in after:
                columns[x].remove(variable)
        for x in after:
            if x not in before:
                columns[x].add(variable)
        if row:
            self.rows[variable] = row
