"""Linear constraints over the rationals, decided the slow and obvious way, to check the simplex.

A constraint is ``(coefficients, relation, constant)``, meaning ``sum(c * x) relation constant``.
The variables are any hashable keys, and the relations are ``= ~= < =< > >=``.
"""

import operator
from fractions import Fraction

HOLDS = {
    "=": operator.eq,
    "~=": operator.ne,
    "<": operator.lt,
    "=<": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
OPPOSITE = {"=": "~=", "~=": "=", "<": ">=", "=<": ">", ">": "=<", ">=": "<"}


def holds(constraint, point):
    coefficients, relation, constant = constraint
    return HOLDS[relation](sum(c * point[x] for x, c in coefficients.items()), constant)


def negation(constraint):
    coefficients, relation, constant = constraint
    return coefficients, OPPOSITE[relation], constant


def satisfiable(constraints):
    return any(eliminate(case, keep=()) is not None for case in convex_cases(constraints))


def implies(constraints, conclusion):
    return not satisfiable([*constraints, negation(conclusion)])


def fixed_value(constraints, variable):
    """The only value of a variable in a satisfiable system, or None if it has several."""
    case = project(constraints, [variable])[0]
    for coefficients, _, constant in case:
        value = constant / coefficients[variable]
        if implies(constraints, ({variable: 1}, "=", value)):
            return value
    return None


def project(constraints, keep):
    """Systems over the variables ``keep`` whose union is the projection."""
    cases = (eliminate(case, keep) for case in convex_cases(constraints))
    return [case for case in cases if case is not None]


def covered(constraints, systems):
    """Whether every solution of the constraints is a solution of one of the systems."""
    if not satisfiable(constraints):
        return True
    if not systems:
        return False
    first, *rest = systems
    return all(covered([*constraints, *first[:i], negation(c)], rest) for i, c in enumerate(first))


def convex_cases(constraints):
    """Systems of ``<`` and ``=<`` alone whose union is the given system."""
    cases = [[]]
    for coefficients, relation, constant in constraints:
        below = coefficients, "=<" if relation in ("=", "=<") else "<", constant
        above = {x: -c for x, c in coefficients.items()}, "=<" if relation in ("=", ">=") else "<", -constant
        options = {"=": [[below, above]], "~=": [[below], [above]], "<": [[below]], "=<": [[below]]}
        cases = [case + option for case in cases for option in options.get(relation, [[above]])]
    return cases


def eliminate(system, keep):
    """Remove the other variables from a convex case. None if that shows a contradiction."""
    while (system := simplified(system)) is not None:
        others = list(dict.fromkeys(x for terms, _, _ in system for x in terms if x not in keep))
        if not others:
            return None if keep and eliminate(system, ()) is None else system
        splits = {x: [[c for c in system if c[0].get(x, 0) * sign > 0] for sign in (1, -1)] for x in others}
        x = min(others, key=lambda x: len(splits[x][0]) * len(splits[x][1]))
        uppers, lowers = splits[x]
        system = [c for c in system if x not in c[0]] + [cancel(x, a, b) for a in uppers for b in lowers]
    return None


def cancel(x, upper, lower):
    (p, first, a), (q, second, b) = upper, lower
    terms = {y: p.get(y, 0) * -q[x] + q.get(y, 0) * p[x] for y in p | q}
    return terms, "<" if "<" in (first, second) else "=<", a * -q[x] + b * p[x]


def simplified(system):
    """The tightest constraint in each direction, or None if one without variables is false."""
    tightest = {}
    for terms, relation, constant in system:
        scale = Fraction(sum(map(abs, terms.values())))
        if scale:
            direction = frozenset((x, c / scale) for x, c in terms.items() if c)
            bound = constant / scale, relation == "=<"
            tightest[direction] = min(bound, tightest.get(direction, bound))
        elif not HOLDS[relation](0, constant):
            return None
    return [(dict(terms), "=<" if weak else "<", bound) for terms, (bound, weak) in tightest.items()]
