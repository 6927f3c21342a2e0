"""The exceptions that godelpy raises."""

from __future__ import annotations

from collections.abc import Iterable

from godelpy.language.diagnostics import Diagnostic
from godelpy.language.source import NOWHERE, Span


class GodelError(Exception):
    """The base of every error that godelpy raises."""


class ProgramError(GodelError):
    """A program or goal was rejected. ``diagnostics`` holds every error and warning found."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(str(d) for d in self.diagnostics if d.severity == "error")


class DataError(GodelError):
    """A data file, a row or a value does not fit its predicate. The message says where."""


class EvaluationError(GodelError):
    """A goal stopped on a run-time error, such as division by zero.

    Code that has no literal at hand raises it without a place; whoever ran the literal adds one.
    """

    def __init__(self, message: str, span: Span = NOWHERE, code: str = "evaluation") -> None:
        super().__init__(message)
        self.message = message
        self.span = span
        self.code = code

    def locate(self, span: Span) -> None:
        if self.span is NOWHERE:
            self.span = span

    @property
    def diagnostic(self) -> Diagnostic:
        return Diagnostic("error", self.code, self.message, self.span)

    def __str__(self) -> str:
        return str(self.diagnostic)


class LimitExceeded(GodelError):
    """A goal ran out of time or memory."""
