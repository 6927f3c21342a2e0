"""Syntax errors, and the guesses at what was meant."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection

from godelpy.language.diagnostics import Diagnostic, error
from godelpy.language.nesting import MAX_NESTING
from godelpy.language.source import Source, Span
from godelpy.syntax.advice import advice
from godelpy.syntax.tokens import PUNCTUATION, RESERVED_GRAPHICS, Token

OPENING = ("OPEN", "OPEN_LIST", "OPEN_BRACE")
CLOSING = ("CLOSE", "CLOSE_LIST", "CLOSE_BRACE", "LABEL")

_SPELLING = {kind: f"`{text}`" for text, kind in {**PUNCTUATION, **RESERVED_GRAPHICS}.items()} | {
    "NAME": "a name", "VARIABLE": "a variable", "INTEGER": "a number", "STRING": "a string",
    "STAR": "`*`", "SLASH": "`/`", "$END": "a full stop",
}  # fmt: skip
_LOOK_ALIKES = {"“": '"', "”": '"', "„": '"', "‘": '"', "’": '"', "−": "-", "–": "-", "×": "*", "，": ","}


class SyntaxFault(Exception):
    """An error in one item, which ends the work on that item."""

    def __init__(self, message: str, start: int, end: int, hint: str | None = None, code: str = "syntax") -> None:
        super().__init__(message)
        self.message, self.start, self.end, self.hint, self.code = message, start, end, hint, code

    def diagnostic(self, source: Source) -> Diagnostic:
        return error(self.code, self.message, Span(source, self.start, self.end), self.hint)


def too_deep(start: int, end: int) -> SyntaxFault:
    message = f"this is nested more than {MAX_NESTING:,} deep, which is the limit on nesting"
    return SyntaxFault(message, start, end, "name some of the inner parts with variables or predicates", "nesting")


def bad_token(token: Token) -> SyntaxFault:
    if token.text[0] == '"':
        return SyntaxFault("this string is never closed", token.start, token.end, 'end it with `"`')
    name = unicodedata.name(token.text, f"U+{ord(token.text):04X}").lower()
    hint = f"write `{_LOOK_ALIKES[token.text]}`" if token.text in _LOOK_ALIKES else None
    return SyntaxFault(f"this character ({name}) cannot stand outside a string", token.start, token.end, hint)


def unexpected(tokens: list[Token], position: int, expected: Collection[str]) -> SyntaxFault:
    """The error for a parse that stopped at ``position``, which may be the end of the item."""
    unclosed: list[Token] = []
    commas = []
    for token in tokens[:position]:
        if token.kind in OPENING:
            unclosed.append(token)
        elif token.kind in CLOSING and unclosed:
            unclosed.pop()
        elif token.kind == "COMMA" and not unclosed:
            commas.append(token)
    if commas and tokens[0].kind == "LEFT_ARROW" and "COLON" in expected and position == len(tokens) and not unclosed:
        # The parser took the conjuncts for the variables that a goal shows.
        return SyntaxFault("formulas are not joined by commas", commas[0].start, commas[0].end, "conjunction is `&`")
    hint = advice(tokens, position, expected, unclosed[-1] if unclosed else None)
    if position == len(tokens):
        if unclosed:
            return SyntaxFault(f"this `{unclosed[-1].text}` is never closed", unclosed[-1].start, unclosed[-1].end)
        end = tokens[-1].end
        return SyntaxFault(f"expected {_choices(tokens[0], expected)} before the end", end, end + 1, hint)
    token = tokens[position]
    message = f"expected {_choices(tokens[0], expected)}, but found `{token.text[:30]}`"
    return SyntaxFault(message, token.start, token.end, hint)


def _choices(first: Token, expected: Collection[str]) -> str:
    if "STRING" in expected and "OPEN_LIST" in expected:
        if keyword := next((word for word in ("UNTIL", "THEN") if word in expected), None):
            return keyword
        if "$END" in expected and "LEFT_ARROW" in expected and "AND" not in expected:
            return "`<-` or a full stop"
        if "$END" in expected or "COMMA" in expected or "AND" in expected:
            return "an operator, a connective or the end of this formula"
        return "a term or a formula"
    if "STAR" in expected and "SLASH" in expected:
        return "a name"
    if first.kind != "DELAY" and set(expected) == {"NAME", "VARIABLE"}:
        return "a type"
    names = sorted(_SPELLING.get(kind, kind) for kind in expected)
    return ", ".join(names[:-1]) + " or " + names[-1] if len(names) > 1 else names[0]
