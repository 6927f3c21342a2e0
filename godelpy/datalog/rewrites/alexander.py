"""The Alexander method. Applies to any safe call, and ends on cyclic data.

``Pb_P`` holds the problems posed to P and ``Sol_P`` their solutions. Bodies are read from left to
right; each recursive call poses a problem from all that stands before it, so that part of the
rule is joined again for every call. For the call ``Same(c, y)``::

    Same(x,y) <- Up(x,u) & Same(u,v) & Down(v,y).

becomes::

    Pb_Same_bf(u)    <- Pb_Same_bf(x) & Up(x,u).
    Sol_Same_bf(x,y) <- Pb_Same_bf(x) & Up(x,u) & Sol_Same_bf(u,v) & Down(v,y).
"""

from __future__ import annotations

from godelpy.datalog.analysis import Analysis
from godelpy.datalog.rewrites.adornment import adorn
from godelpy.datalog.rewrites.rewritten import Maker, Rewritten, general_arguments, is_tautology
from godelpy.datalog.rules import Atom, Literal, Pattern, Predicate, Rule, bound_part


def alexander(analysis: Analysis, predicate: Predicate, pattern: Pattern) -> Rewritten:
    make = Maker()
    args, constants, _ = general_arguments(pattern)
    seed, answer = make.atom("Pb", predicate, pattern, constants), make.atom("Sol", predicate, pattern, args)
    rules: list[Rule] = []
    for rule, called, adorned in adorn(analysis, predicate, pattern, left_to_right=True):
        head = rule.head
        body: tuple[Literal, ...] = (make.atom("Pb", head.predicate, called, bound_part(head.args, called)),)
        for literal, passed in adorned:
            if passed is not None and isinstance(literal, Atom):
                problem = make.atom("Pb", literal.predicate, passed, bound_part(literal.args, passed))
                if not is_tautology(problem, body):
                    rules.append(Rule(problem, body, rule.span))
                literal = make.atom("Sol", literal.predicate, passed, literal.args)
            body = (*body, literal)
        rules.append(Rule(make.atom("Sol", head.predicate, called, head.args), body, rule.span))
    return Rewritten("alexander", seed.predicate, answer.predicate, (tuple(rules),), make.made)
