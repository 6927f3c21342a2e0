"""Naive and SemiNaive: a component's own rules, with nothing bound."""

from __future__ import annotations

from godelpy.datalog.analysis import Analysis
from godelpy.datalog.rewrites.rewritten import NotApplicable, Rewritten
from godelpy.datalog.rules import Predicate, Rule
from godelpy.datalog.safety import arrange


def whole(analysis: Analysis, predicate: Predicate, method: str = "semi-naive") -> Rewritten:
    """Applies if every predicate of the component is safe with nothing bound. Only the order of literals changes."""
    if not analysis.safety.stands_alone(predicate):
        raise NotApplicable("its rules are safe only with arguments bound")
    rules = tuple(
        Rule(rule.head, tuple(arrange(rule.body, set(), analysis.safety)[0]), rule.span)
        for member in predicate.component
        for rule in member.rules
    )
    return Rewritten(method, None, predicate, (rules,), predicate.component)
