"""Chooses the method for a call."""

from __future__ import annotations

from dataclasses import dataclass

from godelpy.datalog.analysis import Analysis
from godelpy.datalog.rewrites.alexander import alexander
from godelpy.datalog.rewrites.counting import counting
from godelpy.datalog.rewrites.linear import linear
from godelpy.datalog.rewrites.magic import magic
from godelpy.datalog.rewrites.rewritten import NotApplicable, Rewritten
from godelpy.datalog.rewrites.whole import whole
from godelpy.datalog.rules import Pattern, Predicate


@dataclass(frozen=True)
class Decision:
    """``refused`` says that the method asked for does not apply; ``reason`` says why this one was taken."""

    rewritten: Rewritten
    reason: str
    refused: bool = False


def decide(analysis: Analysis, predicate: Predicate, pattern: Pattern, method: str) -> Decision:
    """The rules for a safe call of a derived predicate, under a method or ``auto``."""
    if method == "auto":
        return _best(analysis, predicate, pattern)
    try:
        if method in ("naive", "semi-naive"):
            return Decision(whole(analysis, predicate, method), "it was asked for")
        if method in ("linear", "counting") and not any(pattern):
            raise NotApplicable("no argument is bound")
        rewrite = {"magic": magic, "alexander": alexander, "counting": counting, "linear": linear}[method]
        return Decision(rewrite(analysis, predicate, pattern), "it was asked for")
    except NotApplicable as refusal:
        general = _general(analysis, predicate, pattern)
        return Decision(general, f"{method} does not apply to {predicate.name} because {refusal}", refused=True)


def _general(analysis: Analysis, predicate: Predicate, pattern: Pattern) -> Rewritten:
    if not any(pattern) and analysis.safety.stands_alone(predicate):
        return whole(analysis, predicate)
    return magic(analysis, predicate, pattern)


def _best(analysis: Analysis, predicate: Predicate, pattern: Pattern) -> Decision:
    if not any(pattern):
        return Decision(_general(analysis, predicate, pattern), "no argument is bound")
    try:
        return Decision(
            linear(analysis, predicate, pattern), "the recursion is linear and passes arguments on unchanged"
        )
    except NotApplicable as not_linear:
        try:
            rewritten = counting(analysis, predicate, pattern, only_if_it_pays=True)
            return Decision(rewritten, "answers can be kept by level, without their bound arguments")
        except NotApplicable as not_counting:
            both = str(not_linear) == str(not_counting)
            reason = str(not_linear) if both else f"for Linear, {not_linear}; for Counting, {not_counting}"
            return Decision(magic(analysis, predicate, pattern), reason)
