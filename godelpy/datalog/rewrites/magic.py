"""Magic sets, with supplementary predicates. Applies to any safe call.

``Magic_P`` holds the bound arguments with which P is called, and guards each rule of P. A
supplementary predicate holds a rule's bindings up to a recursive call, so that the magic rule and
the rest of the rule share that work. For the call ``Same(c, y)``::

    Same(x,y) <- Up(x,u) & Same(u,v) & Down(v,y).

becomes::

    Sup1_Same_bf(x,u) <- Magic_Same_bf(x) & Up(x,u).
    Magic_Same_bf(u)  <- Sup1_Same_bf(x,u).
    Same_bf(x,y)      <- Sup1_Same_bf(x,u) & Same_bf(u,v) & Down(v,y).
"""

from __future__ import annotations

from godelpy.datalog.analysis import Analysis
from godelpy.datalog.rewrites.adornment import adorn
from godelpy.datalog.rewrites.rewritten import Maker, Rewritten, general_arguments, is_tautology
from godelpy.datalog.rules import Atom, Literal, Pattern, Predicate, Rule, bound_part, variables_in


def magic(analysis: Analysis, predicate: Predicate, pattern: Pattern, left_to_right: bool = False) -> Rewritten:
    make = Maker()
    args, constants, _ = general_arguments(pattern)
    seed, answer = make.atom("Magic", predicate, pattern, constants), make.atom("", predicate, pattern, args)
    rules: list[Rule] = []
    supplements = 0
    for rule, called, adorned in adorn(analysis, predicate, pattern, left_to_right):
        head = rule.head
        body: list[Literal] = [make.atom("Magic", head.predicate, called, bound_part(head.args, called))]
        for position, (literal, passed) in enumerate(adorned):
            if passed is None or not isinstance(literal, Atom):
                body.append(literal)
                continue
            demand = make.atom("Magic", literal.predicate, passed, bound_part(literal.args, passed))
            if not is_tautology(demand, tuple(body)):
                if len(body) > 1:
                    needed = variables_in([head, *[later for later, _ in adorned[position:]]])
                    supplements += 1
                    kept = tuple(variable for variable in variables_in(body) if variable in needed)
                    supplement = make.atom(f"Sup{supplements}", head.predicate, called, kept)
                    rules.append(Rule(supplement, tuple(body), rule.span))
                    body = [supplement]
                rules.append(Rule(demand, tuple(body), rule.span))
            body.append(make.atom("", literal.predicate, passed, literal.args))
        rules.append(Rule(make.atom("", head.predicate, called, head.args), tuple(body), rule.span))
    return Rewritten("magic", seed.predicate, answer.predicate, (tuple(rules),), make.made)
