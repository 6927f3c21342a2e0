"""Generalised Counting. Applies when every recursive call gets a bound argument from its rule's head.

The calls form a tree, and each node has a label: its level J, the rules K taken on the way to it,
and the occurrences H taken within them. The first phase counts down the tree, finding each node's
bound arguments; the second carries answers back up. K is left out when there is one recursive
rule, and H when no rule calls one predicate twice. For the call ``Same(c, y)``::

    Same(x,y) <- Up(x,u) & Same(u,v) & Down(v,y).

becomes::

    Cnt_Same_bf(j1,u) <- Cnt_Same_bf(j,x) & Up(x,u) & j1 = j + 1.
    Same_bf(j,y)      <- Same_bf(j1,v) & j1 > 0 & j = j1 - 1 & Down(v,y).

The gain is that answers do not record which bound value they belong to. That is sound only if no
rule needs to know: each has at most one recursive call, and uses nothing after it that was bound
before it. Otherwise the bound arguments are kept.

On cyclic data the first phase never ends, and on paths of many lengths it repeats itself.
Whoever runs it must watch for that (see ``Rewritten.counted``), and go over to Magic.
"""

from __future__ import annotations

from typing import NamedTuple

from godelpy.datalog.analysis import Analysis
from godelpy.datalog.rewrites.rewritten import (
    Maker,
    NotApplicable,
    Rewritten,
    general_arguments,
    require_reorderable_recursion,
)
from godelpy.datalog.rules import (
    Argument,
    Atom,
    Literal,
    Pattern,
    Predicate,
    Rule,
    Test,
    bound_part,
    free_part,
    pattern_of,
    recursive_atoms,
    variables_in,
    variables_of,
)
from godelpy.datalog.safety import bound_by, is_ready
from godelpy.language.terms import Struct, Term, Var, variables
from godelpy.semantics.loader import system_module


class _Split(NamedTuple):
    """A rule under a pattern: the literals that lead from its head to its recursive calls, the calls, and the rest."""

    rule: Rule
    pattern: Pattern
    before: list[Literal]
    calls: list[tuple[Atom, Pattern]]
    after: list[Literal]

    @property
    def forgets_bound_arguments(self) -> bool:
        early = bound_by(self.rule, self.pattern).union(variables_in(self.before))
        late = [*variables(*free_part(self.rule.head.args, self.pattern)), *variables_in(self.after)]
        return len(self.calls) == 1 and early.isdisjoint(late)


def counting(analysis: Analysis, predicate: Predicate, pattern: Pattern, only_if_it_pays: bool = False) -> Rewritten:
    require_reorderable_recursion(analysis, predicate)
    splits = _splits(analysis, predicate, pattern)
    recursive = [split for split in splits if split.calls]
    forget = all(split.forgets_bound_arguments for split in recursive)
    if only_if_it_pays and (all(pattern) or not forget or not all(split.before for split in recursive)):
        raise NotApplicable("it would store no less than Magic")
    labels = _Labels(recursive)
    make = Maker()

    def count(atom: Atom, called: Pattern, label: tuple[Argument, ...]) -> Atom:
        return make.atom("Cnt", atom.predicate, called, (*label, *bound_part(atom.args, called)))

    def answer(atom: Atom, called: Pattern, label: tuple[Argument, ...]) -> Atom:
        return make.atom("", atom.predicate, called, (*label, *(free_part(atom.args, called) if forget else atom.args)))

    args, constants, _ = general_arguments(pattern)
    call, root = Atom(predicate, args), (0,) * len(labels.names)
    seed, result = make.atom("Seed", predicate, pattern, constants), make.atom("Answer", predicate, pattern, args)
    down, up = [Rule(count(call, pattern, root), (seed,))], []
    for split in splits:
        head, span, here = split.rule.head, split.rule.span, labels.variables("")
        entered: list[Literal] = [count(head, split.pattern, here), *split.before]
        returned: list[Literal] = []
        for occurrence, (atom, passed) in enumerate(split.calls):
            child = labels.variables(str(occurrence + 1))
            descent = labels.descent(here, child, recursive.index(split), occurrence)
            down.append(Rule(count(atom, passed, child), (*entered, *descent), span))
            if forget:
                returned += [answer(atom, passed, child), *labels.ascent(here, child, recursive.index(split))]
            else:
                returned += [*descent, answer(atom, passed, child)]
        start = [] if forget and split.calls else entered
        up.append(Rule(answer(head, split.pattern, here), (*start, *returned, *split.after), span))
    last = Rule(result, (seed, answer(call, pattern, root)))
    counted = tuple(dict.fromkeys(rule.head.predicate for rule in down))
    variant = f"labels {', '.join(labels.names).upper()}; bound arguments {'dropped' if forget else 'kept'}"
    phases = tuple(down), tuple(up), (last,)
    return Rewritten("counting", seed.predicate, result.predicate, phases, make.made, variant, True, counted, len(root))


def _splits(analysis: Analysis, predicate: Predicate, pattern: Pattern) -> list[_Split]:
    splits, calls = [], [(predicate, pattern)]
    for called, called_pattern in calls:
        for rule in called.rules:
            recursive = recursive_atoms(rule)
            bound, before = bound_by(rule, called_pattern), list[Literal]()
            after = [literal for literal in rule.body if literal not in recursive]
            while recursive and (step := next((x for x in after if _follows(analysis, x, bound)), None)):
                after.remove(step)
                before.append(step)
                bound.update(variables_of(step))
            split = _Split(
                rule, called_pattern, before, [(atom, pattern_of(atom.args, bound)) for atom in recursive], after
            )
            for atom, passed in split.calls:
                if not any(passed) or not analysis.safety(atom.predicate, passed):
                    raise NotApplicable(f"the recursive call at {atom.span} gets too few bound arguments from the head")
                if (atom.predicate, passed) not in calls:
                    calls.append((atom.predicate, passed))
            splits.append(split)
    return splits


def _follows(analysis: Analysis, literal: Literal, bound: set[Var]) -> bool:
    own = variables_of(literal)
    return (not own or not bound.isdisjoint(own)) and is_ready(literal, bound, analysis.safety)


class _Labels:
    """A child of ⟨J,K,H⟩, by occurrence v of rule i, is ⟨J+1, rules·K+i, width·H+v⟩."""

    def __init__(self, recursive: list[_Split]) -> None:
        self.rules = len(recursive)
        self.width = max(len(split.calls) for split in recursive)
        repeats = any(len({(atom.predicate, passed) for atom, passed in s.calls}) < len(s.calls) for s in recursive)
        self.names = ["j", *(["k"] if self.rules > 1 else []), *(["h"] if repeats else [])]

    def variables(self, suffix: str) -> tuple[Var, ...]:
        return tuple(Var(name + suffix) for name in self.names)

    def descent(self, parent: tuple[Var, ...], child: tuple[Var, ...], rule: int, occurrence: int) -> list[Literal]:
        steps = {"j": (1, 1), "k": (self.rules, rule), "h": (self.width, occurrence)}
        equations: list[Literal] = []
        for name, above, below in zip(self.names, parent, child, strict=True):
            factor, offset = steps[name]
            scaled = above if factor == 1 else _apply("*", factor, above)
            equations.append(Test("=", below, _apply("+", scaled, offset) if offset else scaled))
        return equations

    def ascent(self, parent: tuple[Var, ...], child: tuple[Var, ...], rule: int) -> list[Literal]:
        """Only for rules with one call, so there is no H."""
        tests: list[Literal] = [Test(">", child[0], 0), Test("=", parent[0], _apply("-", child[0], 1))]
        if self.rules > 1:
            tests += [
                Test("=", _apply("Mod", child[1], self.rules), rule),
                Test("=", parent[1], _apply("Div", child[1], self.rules)),
            ]
        return tests


def _apply(name: str, left: Term, right: Term) -> Term:
    return Struct(next(s for s in system_module("Integers").exported.named(name) if s.arity == 2), (left, right))
