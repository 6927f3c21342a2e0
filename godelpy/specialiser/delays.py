"""What is left of a predicate's DELAY declarations for the instances of one atom."""

from __future__ import annotations

from collections.abc import Sequence

from godelpy.language.formulas import Atom
from godelpy.language.modules import Condition, Delay, Instantiated, Junction
from godelpy.language.terms import Struct, Var, variables
from godelpy.language.unification import unify
from godelpy.specialiser.atoms import are_distinct_variables
from godelpy.specialiser.bodies import Bindings, all_substituted

ALWAYS = Junction(True, ())


def residual_delays(delays: Sequence[Delay], atom: Struct) -> list[Delay]:
    """Declarations over the variables of ``atom``. With none, no instance of it ever waits.

    ``DELAY P([x|_],y) UNTIL GROUND(x) & NONVAR(y)`` leaves, for ``P(xs,F(z))``, the pattern
    ``([x|_],z)`` with the condition ``GROUND(x)``.
    """
    left = []
    for delay in delays:
        apart: Bindings = {variable: variable.renamed() for variable in variables(*delay.atom.args)}
        bindings = unify(atom.args, all_substituted(delay.atom.args, apart))
        if bindings is None:
            continue
        pattern = all_substituted(variables(atom), bindings)
        condition = _under(_under(delay.condition, apart), bindings)
        if condition != ALWAYS or not are_distinct_variables(pattern):
            left.append(Delay(Atom(atom.symbol, pattern), condition, delay.span))
    return left


def _under(condition: Condition, bindings: Bindings) -> Condition:
    if isinstance(condition, Junction):
        return _join(condition.every, [_under(part, bindings) for part in condition.parts])
    term = bindings.get(condition.variable, condition.variable)
    if not condition.ground:
        return Instantiated(term, False) if isinstance(term, Var) else ALWAYS
    return _join(True, [Instantiated(variable, True) for variable in variables(term)])


def _join(every: bool, parts: Sequence[Condition]) -> Condition:
    if not every and ALWAYS in parts:
        return ALWAYS
    needed = tuple(dict.fromkeys(part for part in parts if part != ALWAYS))
    return needed[0] if len(needed) == 1 else Junction(every, needed)
