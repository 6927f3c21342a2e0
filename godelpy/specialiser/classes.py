"""Decides whether a program is finite-domain or primitive recursive: the classes that θ is meant for.

A selection divides each predicate's arguments into inputs and outputs. It is admissible if it lets
every statement be read as an equation between functions; the program is primitive recursive if those
functions are defined by composition, or by cases on one input with recursion on its parts.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import product
from typing import NamedTuple

from godelpy.language.literals import Call, Clause
from godelpy.language.symbols import Applied, Symbol
from godelpy.language.terms import Struct, Term, Var, variables
from godelpy.specialiser.atoms import are_distinct_variables, subterms
from godelpy.specialiser.bodies import all_terms
from godelpy.specialiser.survey import Survey, is_system

#: The search for a selection is exponential. Past this many tries the program counts as general.
_MOST_TRIES = 20_000


class Selection(NamedTuple):
    """Whether each argument is an input, and the position that the definition has its cases on."""

    inputs: tuple[bool, ...]
    position: int | None = None

    def split(self, args: Sequence[Term]) -> tuple[list[Term], list[Term]]:
        pairs = list(zip(args, self.inputs, strict=True))
        return [arg for arg, given in pairs if given], [arg for arg, given in pairs if not given]


@dataclass(frozen=True)
class Classification:
    name: str
    selections: Mapping[Symbol, Selection] = field(default_factory=dict)

    def recurs_on_itself(self, atom: Struct) -> bool:
        """θ′: the recursion position shares a variable with another input, so unfolding makes that grow."""
        selection = self.selections.get(atom.symbol)
        if selection is None or selection.position is None:
            return False
        others = [arg for n, arg in enumerate(atom.args) if selection.inputs[n] and n != selection.position]
        return not set(variables(atom.args[selection.position])).isdisjoint(variables(*others))


def classify(survey: Survey) -> Classification:
    """The class of the predicates that the root rests on."""
    if not any(map(is_system, survey.predicates)):
        clauses = [clause for symbol in survey.predicates for clause in survey.clauses(symbol)]
        if all(map(_has_no_function, clauses)):
            return Classification("finite-domain")
        definite = all(isinstance(literal, Call) for clause in clauses for literal in clause.body)
        if definite and (selections := _search(survey)):
            return Classification("primitive recursive", selections)
    return Classification("general")


def _has_no_function(clause: Clause) -> bool:
    return not any(isinstance(term, Struct) and term.args for term in all_terms(clause))


def _search(survey: Survey) -> dict[Symbol, Selection] | None:
    """By backtracking, callees first. Mutual recursion is not primitive recursion."""
    graph = {symbol: [s for s in survey.callees(symbol) if s is not symbol] for symbol in survey.predicates}
    try:
        order = list(TopologicalSorter(graph).static_order())
    except CycleError:
        return None
    chosen: dict[Symbol, Selection] = {}
    untried = [_candidates(order[0], survey)]
    for _ in range(_MOST_TRIES):
        survey.limits.poll()
        symbol = order[len(untried) - 1]
        selection = next(untried[-1], None)
        if selection is None:
            untried.pop()
            if not untried:
                break
            continue
        chosen[symbol] = selection
        if all(_is_admissible(symbol, clause, chosen) for clause in survey.clauses(symbol)):
            if len(untried) == len(order):
                return chosen
            untried.append(_candidates(order[len(untried)], survey))
    return None


def _candidates(symbol: Symbol, survey: Survey) -> Iterator[Selection]:
    """Those under which the heads define a total function, with the fewest inputs first."""
    clauses = survey.clauses(symbol)
    by_cases = [n for n in range(symbol.arity) if _covers([clause.head[n] for clause in clauses], survey)]
    positions: list[int | None] = [*([None] if len(clauses) == 1 else []), *by_cases]
    for position in positions:
        for last_first in product((False, True), repeat=symbol.arity):
            inputs = last_first[::-1]
            if inputs[position] if position is not None else any(inputs) or not inputs:
                yield Selection(inputs, position)


def _covers(cases: Sequence[Term], survey: Survey) -> bool:
    """Whether the terms are the constants and functions of one type, each once and applied to variables."""
    symbols = [t.symbol for t in cases if isinstance(t, Struct) and are_distinct_variables(t.args)]
    if not symbols or len(set(symbols)) != len(cases) or not isinstance(result := symbols[0].result, Applied):
        return False
    declared = survey.program.modules[symbols[0].module].declared
    return all(s in symbols for s in declared if isinstance(s.result, Applied) and s.result.symbol is result.symbol)


def _is_admissible(symbol: Symbol, clause: Clause, chosen: Mapping[Symbol, Selection]) -> bool:
    selection = chosen[symbol]
    inputs, outputs = selection.split(clause.head)
    case = None if selection.position is None else clause.head[selection.position]
    given = [term for term in subterms(inputs) if isinstance(term, Var)]
    if not are_distinct_variables(given) or not all(isinstance(t, Var) or t is case for t in inputs):
        return False
    known = set(given)
    pending = [literal for literal in clause.body if isinstance(literal, Call)]
    while pending:
        call = next((c for c in pending if known.issuperset(variables(*chosen[c.symbol].split(c.args)[0]))), None)
        if call is None:
            return False
        computed = chosen[call.symbol].split(call.args)[1]
        if not are_distinct_variables(computed) or not known.isdisjoint(computed):
            return False
        if call.symbol is symbol and not (isinstance(case, Struct) and call.args[selection.position or 0] in case.args):
            return False
        known.update(variables(*computed))
        pending.remove(call)
    return known.issuperset(variables(*outputs))
