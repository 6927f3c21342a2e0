"""Saying no."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from godelpy.datalog.rules import Rule
from godelpy.language.errors import EvaluationError
from godelpy.language.source import Span


class Refusal(EvaluationError):
    """SQL cannot give the exact answers. ``reason`` is a clause; ``culprit`` names whose rule or data is at fault."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason, code="sql")
        self.reason = reason
        self.culprit: str | None = None

    def blame(self, culprit: str, span: Span) -> Refusal:
        self.culprit = self.culprit or culprit
        self.message = f"{self.culprit} cannot run in SQL: {self.reason}"
        self.locate(span)
        return self


def owner_of(rule: Rule) -> str:
    owner = rule.head.predicate.owner
    return owner.name if owner else "the goal"


@contextmanager
def blaming(culprit: str, span: Span) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        refusal.blame(culprit, span)
        raise
