"""The predicates of the residual module: the entry, the nodes it reaches, and those kept as they are."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from godelpy.language.literals import Call, Clause, walk
from godelpy.language.modules import Delay, Evaluate, Input
from godelpy.language.symbols import Symbol, Type
from godelpy.language.terms import Struct, variables
from godelpy.specialiser.atoms import are_distinct_variables
from godelpy.specialiser.bodies import all_substituted
from godelpy.specialiser.control import Control
from godelpy.specialiser.nodes import Node, stand_in
from godelpy.specialiser.signatures import Typing
from godelpy.specialiser.survey import is_system


@dataclass(frozen=True, eq=False)
class Predicate:
    """``symbol`` is the one that residual calls use. ``atom`` is what a new predicate stands for."""

    symbol: Symbol
    types: tuple[Type, ...]
    clauses: Sequence[Clause]
    delays: Sequence[Delay] = ()
    input: Input | None = None
    evaluate: Evaluate | None = None
    atom: Struct | None = None


def gather(control: Control, atom: Struct, root: Node | None) -> list[Predicate]:
    """The entry comes first: it is the one that takes the name of the atom's predicate."""
    if root is None:
        entry = _kept(control, atom.symbol)
    elif are_distinct_variables(root.atom.args):
        entry = replace(_specialised(control, root), types=atom.symbol.arg_types, atom=None)
    else:
        entry = _entry(control, root)
    found, seen = [entry], {entry.symbol}
    for predicate in found:
        control.survey.limits.poll()
        for literal in [x for clause in predicate.clauses for x in walk(clause.body)]:
            if isinstance(literal, Call) and literal.symbol not in seen:
                seen.add(literal.symbol)
                if literal.symbol in control.nodes:
                    found.append(_specialised(control, control.nodes[literal.symbol]))
                elif not is_system(literal.symbol):
                    found.append(_kept(control, literal.symbol))
    return found


def _kept(control: Control, symbol: Symbol) -> Predicate:
    source = control.survey.program.definition(symbol)
    clauses = control.survey.clauses(symbol)
    return Predicate(symbol, symbol.arg_types, clauses, source.delays, source.input, source.evaluate)


def _specialised(control: Control, node: Node) -> Predicate:
    evaluate = control.survey.program.definition(node.atom.symbol).evaluate
    types = Typing(node.atom).variable_types()
    return Predicate(node.symbol, types, node.clauses, node.delays, None, evaluate, node.atom)


def _entry(control: Control, root: Node) -> Predicate:
    """The root's statements with the known arguments put back; or a call to it, if it is needed anyway."""
    atom, parameters = root.atom, variables(root.atom)
    if root.looped or root.delays:
        clauses = [Clause(atom.args, (root.call(atom, atom.symbol.span),), atom.symbol.span)]
    else:
        heads = [all_substituted(atom.args, dict(zip(parameters, c.head, strict=True))) for c in root.clauses]
        clauses = [replace(clause, head=head) for clause, head in zip(root.clauses, heads, strict=True)]
    evaluate = control.survey.program.definition(atom.symbol).evaluate
    return Predicate(stand_in(atom.symbol), Typing(atom).argument_types(), clauses, evaluate=evaluate)
