"""Semi-naive evaluation of a plan, as a loop of SQL statements.

Each rule remembers the stamp at which it last ran. It then runs once for each atom whose relation
has grown since: that atom reads the new rows, those before it the old, and those after it all.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from godelpy.datalog.rules import Atom, Predicate, Rule, Test
from godelpy.engine.errors import OutOfBudget
from godelpy.engine.evaluation import Evaluation
from godelpy.language.arithmetic import evaluate
from godelpy.language.errors import EvaluationError
from godelpy.language.printer import show
from godelpy.language.terms import Struct, substitute
from godelpy.sql.errors import Refusal, owner_of
from godelpy.sql.plans import Planner, Step, Unit
from godelpy.sql.selects import Probe, Select, Table
from godelpy.sql.store import Relation, Store


class Fault(Exception):
    """Arithmetic failed. Whether ``error`` counts depends on whether the plan kept to the order written."""

    def __init__(self, error: EvaluationError) -> None:
        super().__init__(error)
        self.error = error


class Fixpoints:
    """Runs the units of one planner. ``evaluation`` is the goal that is using them now.

    After a Fault or OutOfBudget the tables are sound, and work can go on from where it stopped.
    """

    evaluation: Evaluation

    def __init__(self, planner: Planner, store: Store) -> None:
        self.planner, self.store = planner, store
        #: No round starts after the goal has run for so many seconds.
        self.deadline = math.inf
        self._dialect = store.backend.dialect
        self._relations: dict[Predicate, Relation] = {}
        self._last_run: dict[Rule, int] = {}
        #: For each unit's answers, the stamp that its seed had when they were last complete.
        self._complete: dict[Predicate, int] = {}

    def relation(self, predicate: Predicate) -> Relation:
        if predicate not in self._relations:
            sorts, stored = self.planner.sorts.columns(predicate), self.planner.stored.get(predicate)
            self._relations[predicate] = (
                self.store.stored(stored, sorts, self.evaluation) if stored else self.store.create(sorts)
            )
        return self._relations[predicate]

    def complete(self, unit: Unit) -> Relation:
        """Its answers, for all the keys in its seed."""
        seed = self.relation(unit.seed) if unit.seed else None
        if seed and unit.key and not seed.count:
            self.store.add_row(seed, unit.key)  # type: ignore[arg-type]
        if self._complete.get(unit.answer) != (seed.stamp if seed else 0) and (seed is None or seed.count):
            for lower in unit.lower:
                self.complete(lower)
            with self.evaluation.working_on(unit.predicate.component):
                for phase in unit.phases:
                    self._run(phase, unit.method == "naive")
            self._complete[unit.answer] = seed.stamp if seed else 0
        if unit.note:
            self.evaluation.note(unit.note)
        if unit.predicate.owner and not unit.predicate.helper:
            self.evaluation.used(unit.method, unit.predicate.recursive)
        return self.relation(unit.answer)

    def _run(self, phase: Sequence[Step], naive: bool) -> None:
        by_head: dict[Predicate, list[Step]] = defaultdict(list)
        for step in phase:
            by_head[step.rule.head.predicate].append(step)
        while True:
            if self.evaluation.limits.elapsed > self.deadline:
                raise OutOfBudget
            derived = 0
            for steps in by_head.values():
                for demand in [demand for step in steps for demand in step.demands]:
                    self._apply([demand.rule], naive=False, probing=False)  # the rule itself will be probed
                    self.complete(demand.unit)
                derived += self._apply([step.rule for step in steps], naive, probing=True)
            if not derived:
                return
            self.evaluation.count(0, 1)

    def _apply(self, rules: Sequence[Rule], naive: bool, probing: bool) -> int:
        """Run rules that have one head, on whatever is new to them."""
        head, selects = self.relation(rules[0].head.predicate), []
        for rule in rules:
            for select in self._variants(rule, naive):
                for probe in select.probes if probing else ():
                    self._look_for_fault(rule, probe)
                selects.append(select.sql(self.store.typed(head, select.head)))
        stamp = self.store.stamp
        derived = self.store.add(head, selects) if selects else 0
        self._last_run.update(dict.fromkeys(rules, stamp))
        self.evaluation.count(derived, 0)
        return derived

    def _variants(self, rule: Rule, naive: bool) -> Iterator[Select]:
        """An atom that is negated or aggregated is complete for what it is asked, so its growth changes nothing."""
        atoms, since = [literal for literal in rule.body if isinstance(literal, Atom)], self._last_run.get(rule)
        grown = [atom for atom in atoms if self.relation(atom.predicate).stamp > (since or 0)]
        if since is None or (naive and grown):
            variants: list[dict[Atom, str]] = [{}]
        else:
            variants = [{**dict.fromkeys(grown[:n], f"<= {since}"), atom: f"> {since}"} for n, atom in enumerate(grown)]
        for stamps in variants:
            select = self._select(rule, stamps)
            if select.probes or all(self.relation(atom.predicate).count for atom in atoms):
                yield select

    def _select(self, rule: Rule, stamps: dict[Atom, str]) -> Select:
        def table_of(atom: Atom) -> Table:
            relation = self.relation(atom.predicate)
            return Table(relation.table, relation.columns, only=f"stamp {stamps[atom]}" if atom in stamps else None)

        return Select(rule, self._dialect, self.planner.sorts, table_of, total=True)

    def _look_for_fault(self, rule: Rule, probe: Probe) -> None:
        """The language's own arithmetic says what went wrong. If it finds nothing, the result was too wide."""
        order = ", ".join(str(n + 1) for n in range(len(probe.inputs) or 1))
        for row in self.store.backend.rows(f"{probe.sql}\nORDER BY {order} LIMIT 1"):
            literal, what = probe.literal, "a Total"
            if isinstance(literal, Test):
                values = {
                    variable: self._dialect.codec.decode([cell], self.planner.sorts.of(rule, variable))[0]
                    for variable, cell in zip(probe.inputs, row, strict=False)
                }
                terms = [t for t in (literal.left, literal.right) if isinstance(t, Struct) and not t.ground]
                try:
                    for term in terms:
                        evaluate(term, values, self.evaluation.limits)
                except EvaluationError as error:
                    error.locate(literal.span)
                    raise Fault(error) from None
                what = " or ".join(show(substitute(term, values)) for term in terms)
            raise Fault(Refusal(f"{what} overflows 64 bits").blame(owner_of(rule), literal.span))
