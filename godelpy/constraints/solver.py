"""An exact, incremental simplex that decides conjunctions of linear constraints.

The caller's variables are the non-negative ints. Each inequality gets a *slack*, a variable that
equals its expression and may not be negative; each disequality gets a variable that may not be
zero; a strict inequality's slack is both. These auxiliary variables are the negative ints.

Between posts, three things hold:

1. A slack's row mentions only slacks, and its constant is not negative. So setting the parameters
   to zero satisfies every equation and every non-strict inequality.
2. Every slack can be positive: implied equalities have been found and used as equations. The
   solutions therefore have full dimension in the parameters, and a variable has a single value
   exactly when its row is a constant.
3. No variable that may not be zero has the row zero. Finitely many hyperplanes cannot cover a set
   of full dimension, so that is all that strictness and disequalities need.

A pivot between two slacks does not rewrite the rows of the caller's variables, which play no part
in the search. Those rows may therefore mention basic slacks. They are brought up to date when an
equation touches them, since only that can make them constant.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from godelpy.constraints.rows import Poll, Rational, Row
from godelpy.constraints.tableau import Tableau

_ZERO = Row({})
_STALLS_BEFORE_BLAND = 12
_TESTS = {"=": operator.eq, "~=": operator.ne, ">": operator.gt, ">=": operator.ge}
_NEGATIONS = {">=": ">", ">": ">="}


class Constraint(NamedTuple):
    """``row relation 0``, where the relation is ``=``, ``~=``, ``>`` or ``>=``."""

    row: Row
    relation: str

    def negated(self) -> Constraint:
        if self.relation in _NEGATIONS:
            return Constraint(-self.row, _NEGATIONS[self.relation])
        return Constraint(self.row, "=" if self.relation == "~=" else "~=")


class _Unsatisfiable(Exception):
    pass


class Solver:
    """A backtrackable conjunction of constraints. After a failure or an exception, undo before going on."""

    def __init__(self, poll: Poll) -> None:
        self.poll = poll
        self.tableau = Tableau(poll)
        self._fixed: list[int] = []
        # An auxiliary variable is named after its place on the trail, so undoing frees its name,
        # and what these two hold for a name is overwritten when it is used again.
        self._relations: dict[int, str] = {}
        self._sources: dict[int, Row] = {}

    def mark(self) -> int:
        return len(self.tableau.trail)

    def undo(self, mark: int) -> None:
        self.tableau.undo(mark)
        if self._fixed:
            rows = self.tableau.rows
            self._fixed = [x for x in self._fixed if x in rows and not rows[x].terms]

    def take_fixed(self) -> list[tuple[int, Rational]]:
        """The variables that have been left with one value since the last call."""
        fixed, self._fixed = self._fixed, []
        return [(x, self.tableau.rows[x].value) for x in sorted(fixed)]

    def expressed(self, row: Row) -> Row:
        """The same expression in terms of the parameters."""
        rows = self.tableau.rows
        return row.expanded(rows).expanded(rows)

    def add(self, constraint: Constraint) -> bool:
        """Add a constraint, and say whether there is still a solution."""
        source, relation = constraint
        row = self.expressed(source)
        if not row.terms:
            return bool(_TESTS[relation](row.constant, 0))
        self.tableau.begin_step()
        try:
            if relation == "~=":
                self._sources[self._auxiliary(row, relation)] = source
            elif relation == "=":
                self._add_equation(row)
            else:
                self._add_inequality(row, relation)
        except _Unsatisfiable:
            return False
        return True

    def add_all(self, constraints: Iterable[Constraint]) -> bool:
        return all(map(self.add, constraints))

    def admits(self, *constraints: Constraint) -> bool:
        """Whether these constraints could be added."""
        mark = self.mark()
        try:
            return self.add_all(constraints)
        finally:
            self.undo(mark)

    def supremum(self, row: Row) -> Rational | None:
        """The least upper bound of a row, or None if it has none."""
        row = self.expressed(row)
        if any(x >= 0 for x in row.terms):
            return None
        self.tableau.begin_step()
        objective = self._auxiliary(row, "")
        unbounded = any(leaving is None for _, leaving in self._climb(objective))
        best = self.tableau.rows[objective].value
        self.tableau.define(objective, None)
        return None if unbounded else best

    def restrictions(self) -> Iterator[tuple[Constraint, Row | None]]:
        """The constraints on the parameters; each disequality comes with the row it was added as."""
        for x, row in self.tableau.rows.items():
            if x < 0:
                relation = self._relations[x]
                yield Constraint(row, relation), self._sources[x] if relation == "~=" else None
        for x, column in self.tableau.columns.items():
            if x < 0 and column and x not in self.tableau.rows:
                yield Constraint(Row({x: 1}), self._relations[x]), None

    def _auxiliary(self, row: Row, relation: str) -> int:
        variable = ~len(self.tableau.trail)
        self._relations[variable] = relation
        self.tableau.define(variable, row)
        return variable

    def _free_parameter(self, row: Row) -> int | None:
        """A parameter of the row that nothing restricts, if there is one."""
        free = [x for x in row.terms if x >= 0]
        return self.tableau.cheapest(free) if free else None

    def _add_equation(self, row: Row) -> None:
        if (free := self._free_parameter(row)) is not None:
            self._assign(free, row.solved_for(free))
            return
        slack = self._auxiliary((-row if row.constant > 0 else row).primitive(), ">=")
        if (entering := self._make_room(slack)) is not None:
            self._pivot(slack, entering)
        self._collapse(slack)

    def _add_inequality(self, row: Row, relation: str) -> None:
        if (free := self._free_parameter(row)) is not None:
            self._pivot(self._auxiliary(row.primitive(), relation), free)
            return
        if _TESTS[relation](row.constant, 0) and min(row.terms.values()) > 0:
            return
        if not self._supersede(row, relation):
            return
        slack = self._auxiliary(row.primitive(), relation)
        if row.constant > 0:
            return
        if (entering := self._make_room(slack)) is None:
            self._collapse(slack)
        elif self.tableau.rows[slack].constant < 0:
            self._pivot(slack, entering)

    def _supersede(self, row: Row, relation: str) -> bool:
        """Drop the inequalities parallel to a new one that it implies; False if one of them implies it.

        Without this, a search that keeps tightening a bound would gain a row each time.
        """
        tableau = self.tableau
        x = min(row.terms, key=lambda x: len(tableau.columns[x]))
        for slack in [v for v in tableau.columns[x] if v < 0 and self._relations[v] != "~="]:
            old = tableau.rows[slack]
            p, q = abs(row.terms[x]), abs(old.terms[x])
            if len(old.terms) == len(row.terms) and all(p * old.terms.get(y, 0) == q * c for y, c in row.terms.items()):
                if (p * old.constant, self._relations[slack] == ">=") <= (q * row.constant, relation == ">="):
                    return False
                self._drop(slack)
        return True

    def _make_room(self, target: int) -> int | None:
        """Pivot until raising a single parameter can make a row positive, and return that parameter.

        The row's constant is not positive, before or after. None means that it is the maximum.
        """
        rows = self.tableau.rows
        for entering, leaving in self._climb(target):
            if leaving is None:
                return entering
            row, limit = rows[target], rows[leaving]
            if row.terms[entering] * limit.constant > row.constant * limit.terms[entering]:
                return entering
        return None

    def _climb(self, target: int) -> Iterator[tuple[int, int | None]]:
        """Maximise a row over slacks, announcing each pivot before it is made.

        Yields the parameter to raise and the slack that stops it, or None if none does, which the
        caller must take as the end. The steepest parameter is chosen until progress stalls, and
        then the least, which by Bland's rule cannot cycle.
        """
        rows = self.tableau.rows
        stalls = 0
        while rising := [x for x, c in rows[target].terms.items() if c > 0]:
            if stalls < _STALLS_BEFORE_BLAND:
                entering = max(rising, key=rows[target].terms.__getitem__)
            else:
                entering = min(rising)
            leaving = self._tightest(entering)
            yield entering, leaving
            assert leaving is not None
            stalls = 0 if rows[leaving].constant else stalls + 1
            self._pivot(leaving, entering, keep=target)

    def _tightest(self, entering: int) -> int | None:
        """The slack that reaches zero first as a parameter rises; the least of them in a tie."""
        rows, relations = self.tableau.rows, self._relations
        best, best_room, best_rate = None, 0, 1
        for x in self.tableau.columns[entering]:
            if x < 0 and (rate := -rows[x].terms[entering]) > 0 and relations[x] != "~=":
                room = rows[x].constant
                excess = room * best_rate - best_room * rate
                if best is None or excess < 0 or (excess == 0 and x < best):
                    best, best_room, best_rate = x, room, rate
        return best

    def _pivot(self, basic: int, parameter: int, keep: int | None = None) -> None:
        tableau = self.tableau
        definition = tableau.rows[basic].minus(basic).solved_for(parameter)
        tableau.define(basic, None)
        changed = [x for x in tableau.columns[parameter] if x < 0 or parameter >= 0]
        tableau.substitute(parameter, definition, changed)
        tableau.define(parameter, definition)
        self._tidy([x for x in (*changed, parameter) if x < 0 and x != keep])

    def _assign(self, parameter: int, definition: Row) -> list[int]:
        """Use up a parameter to meet an equation. Returns the variables whose rows changed."""
        tableau = self.tableau
        changed = set(tableau.eliminate(parameter, definition))
        for slack in [x for x in changed if x < 0]:
            changed.update(tableau.columns.get(slack, ()))
        for x in changed:
            if x >= 0 and (row := tableau.rows[x].expanded(tableau.rows)) is not tableau.rows[x]:
                tableau.define(x, row)
        self._tidy([*changed, parameter])
        return list(changed)

    def _drop(self, auxiliary: int) -> None:
        tableau = self.tableau
        tableau.substitute(auxiliary, tableau.rows[auxiliary], list(tableau.columns.get(auxiliary, ())))
        tableau.define(auxiliary, None)

    def _collapse(self, slack: int) -> None:
        """Set to zero a slack that is a parameter or is at its maximum, and every slack that must follow.

        Slacks are forced to zero when a positive combination of them vanishes. A combination
        that did not vanish before takes in a row that has changed and whose constant is zero, so
        only those rows are suspects.
        """
        row = self.expressed(Row({slack: 1}))
        if row.constant < 0:
            raise _Unsatisfiable
        suspects: set[int] = set()
        vanishing = list(row.terms)
        while vanishing:
            for parameter in vanishing:
                suspects.update(filter(self._is_tight, self._assign(parameter, _ZERO)))
            vanishing = []
            while suspects and not vanishing:
                vanishing = self._forced_to_zero(suspects.pop())

    def _is_tight(self, variable: int) -> bool:
        row = self.tableau.rows.get(variable)
        return variable < 0 and row is not None and not row.constant and self._relations[variable] != "~="

    def _forced_to_zero(self, slack: int) -> list[int]:
        """If a slack cannot be positive, the parameters that are zero because of that."""
        row = self.expressed(Row({slack: 1}))
        if row.constant:
            return []
        probe = self._auxiliary(row, "")
        forced = list(self.tableau.rows[probe].terms) if self._make_room(probe) is None else []
        self.tableau.define(probe, None)
        return forced

    def _tidy(self, changed: Iterable[int]) -> None:
        """Note the variables that are now fixed, and drop constraints that plainly hold from now on."""
        rows = self.tableau.rows
        for x in changed:
            row = rows[x]
            if x >= 0:
                if not row.terms:
                    self._fixed.append(x)
            elif not row.terms:
                if not row.constant and self._relations[x] != ">=":
                    raise _Unsatisfiable
                self._drop(x)
            elif row.constant > 0 and self._relations[x] != "~=" and min(row.terms.values()) > 0:
                self._drop(x)
