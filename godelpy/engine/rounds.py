"""The semi-naive loop. It is compiled, so that a round with a tiny delta costs next to nothing."""

from __future__ import annotations

from typing import Any

from godelpy.engine.pipeline import Meter, Step, prepare, run_step
from godelpy.engine.relation import Relation
from godelpy.native import native, record

_ROUND_WORK = 20


@record
class Variant:
    """One way to run a rule: from the delta of one of its atoms, or, with none, from everything.

    It has nothing to do while one of the ``earlier`` relations has no known rows, or one of the
    ``later`` ones no old rows. ``make_plan`` is called for its pipeline, and again whenever those
    relations have grown several times over, as the best order of joins may then be another.
    """

    delta: Relation
    earlier: list[Relation]
    later: list[Relation]
    make_plan: Any
    plan: Step
    outgrown: int

    def __init__(self, delta: Relation | None, earlier: list[Relation], later: list[Relation], make_plan: Any) -> None:
        self.delta, self.earlier, self.later, self.make_plan = delta, earlier, later, make_plan  # type: ignore[assignment]
        self.outgrown = -1


@record
class Rounds:
    """Runs variants until the ``growing`` relations stop growing. If it is interrupted, it can be run again."""

    variants: list[Variant]
    growing: list[Relation]
    meter: Meter
    #: Whether the variants without a delta run in every round, and not just the first.
    naive: bool
    started: bool

    def __init__(self, variants: list[Variant], growing: list[Relation], meter: Meter, naive: bool) -> None:
        self.variants, self.growing, self.meter, self.naive = variants, growing, meter, naive
        self.started = False

    def run(self, most_tuples: int) -> bool:
        """False if it stopped early, at the end of the round that brought its new tuples to so many."""
        meter = self.meter
        enough = meter.derived + most_tuples
        relation: Relation
        variant: Variant
        while True:
            active = not self.started
            for relation in self.growing:
                relation.new = relation.count
                active = active or relation.old < relation.new
            if not active:
                return True
            if meter.derived > enough:
                return False
            meter.rounds += 1
            meter.spend(_ROUND_WORK)
            for variant in self.variants:
                if variant.delta is None:
                    if self.naive or not self.started:
                        run_variant(variant)
                elif variant.delta.old < variant.delta.new:
                    run_variant(variant)
            self.started = True
            for relation in self.growing:
                relation.old = relation.new


@native
def run_variant(variant: Variant) -> None:
    size = 0 if variant.delta is None else variant.delta.new
    relation: Relation
    for relation in variant.earlier:
        if relation.new == 0:
            return
        size += relation.new
    for relation in variant.later:
        if relation.old == 0:
            return
        size += relation.old
    if size > variant.outgrown:
        variant.plan = variant.make_plan()
        variant.outgrown = 8 * size + 1000
    if variant.delta is None:
        prepare(variant.plan)
    run_step(variant.plan, 1)
