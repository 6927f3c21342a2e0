"""Located messages about a program, a goal or a run."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from godelpy.language.source import NOWHERE, Span

Severity = Literal["error", "warning", "note"]

_EXCERPT_WIDTH = 100
_COLOURS = {"error": "1;31", "warning": "1;33", "note": "1;36", "hint": "1;32", "margin": "34"}


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """One message. ``notes`` point at other places that explain it; ``hint`` says what to do."""

    severity: Severity
    code: str
    message: str
    span: Span = NOWHERE
    hint: str | None = None
    notes: tuple[tuple[Span, str], ...] = ()

    def render(self, colour: bool = False) -> str:
        def paint(text: str, style: str) -> str:
            return f"\x1b[{_COLOURS[style]}m{text}\x1b[0m" if colour else text

        def excerpt(span: Span, style: str) -> list[str]:
            if not span.source.text:
                return []
            text, underline = _underlined(span)
            number = f"{span.line:>4} |"
            return [
                f"{paint(number, 'margin')} {text}",
                f"{paint('|'.rjust(len(number)), 'margin')} {paint(underline, style)}",
            ]

        place = "" if self.span is NOWHERE else f"{self.span}: "
        lines = [f"{place}{paint(f'{self.severity}[{self.code}]', self.severity)}: {self.message}"]
        lines += excerpt(self.span, self.severity)
        for span, note in self.notes:
            lines.append(f"  {paint('note', 'note')}: {note}" + ("" if span is NOWHERE else f" ({span})"))
        if self.hint:
            lines.append(f"  {paint('hint', 'hint')}: {self.hint}")
        return "\n".join(lines)

    def __str__(self) -> str:
        return self.render()


def error(code: str, message: str, span: Span, hint: str | None = None, *notes: tuple[Span, str]) -> Diagnostic:
    return Diagnostic("error", code, message, span, hint, notes)


def warning(code: str, message: str, span: Span, hint: str | None = None) -> Diagnostic:
    return Diagnostic("warning", code, message, span, hint)


def _underlined(span: Span) -> tuple[str, str]:
    """The first line of a span, cut to a readable width, and the carets to put beneath it."""
    text = span.source.text
    line_start = text.rfind("\n", 0, span.start) + 1
    line_end = text.find("\n", span.start)
    if line_end < 0:
        line_end = len(text)
    first = line_start if span.start - line_start < _EXCERPT_WIDTH - 10 else span.start - _EXCERPT_WIDTH // 2
    last = min(line_end, first + _EXCERPT_WIDTH + 20)
    before = "..." if first > line_start else ""
    shown = "".join(c if c.isprintable() else " " for c in text[first:last])
    carets = "^" * max(1, min(span.end, last) - span.start)
    return before + shown + ("..." if last < line_end else ""), " " * (len(before) + span.start - first) + carets
