"""The tokeniser. A token's ``kind`` is its terminal in grammar.lark."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container

from godelpy.language.source import Source


class Token:
    __slots__ = ("kind", "text", "start", "end")

    def __init__(self, kind: str, text: str, start: int, end: int) -> None:
        self.kind = kind
        self.text = text
        self.start = start
        self.end = end

    def __repr__(self) -> str:
        return self.text


KEYWORDS = (
    "EXPORT", "CLOSED", "LOCAL", "MODULE", "IMPORT", "LIFT", "THEORY", "BASE", "CONSTRUCTOR", "CONSTANT",
    "FUNCTION", "PROPOSITION", "PREDICATE", "DELAY", "UNTIL", "GROUND", "NONVAR", "TRUE", "ALL", "SOME",
    "IF", "THEN", "ELSE",
)  # fmt: skip
RESERVED_GRAPHICS = {
    ":": "COLON", "<-": "LEFT_ARROW", "->": "RIGHT_ARROW", "<->": "BOTH_ARROW",
    "&": "AND", "~": "NOT", "\\/": "OR", "|": "BAR",
}  # fmt: skip
PUNCTUATION = {
    "(": "OPEN", ")": "CLOSE", "[": "OPEN_LIST", "]": "CLOSE_LIST", "{": "OPEN_BRACE", "}": "CLOSE_BRACE",
    ",": "COMMA", ";": "SEMICOLON", ".": "STOP",
}  # fmt: skip
#: Declarations use ``*`` and ``/`` as punctuation, so these names have kinds of their own.
NAME_KINDS = ("NAME", "STAR", "SLASH")

_KINDS = {**{word: word for word in KEYWORDS}, **RESERVED_GRAPHICS, **PUNCTUATION, "*": "STAR", "/": "SLASH"}
_TYPESET = {
    "←": "<-", "→": "->", "↔": "<->", "∧": "&", "∨": "\\/", "¬": "~", "≠": "~=", "≤": "=<", "≥": ">=", "∗": "*",
}  # fmt: skip
_MARKS = "\u0300-\u036f\u0900-\u0dff\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\u3099\u309a\ufe20-\ufe2f"
_LAYOUT = r"(?: [\s\ufeff]++ | %[^\n]*+ )*+"
_TOKEN = re.compile(
    rf"""
    {_LAYOUT}
    (?: (?P<LABEL>   \}}_[0-9]+ )
      | (?P<fixed>   [(),.\[\]{{}};] | [-+*/\\^\#<>=~&?`@!$:|']+ )
      | (?P<word>    [^\W\d][\w{_MARKS}]* )
      | (?P<DECIMAL> [0-9]+\.[0-9]+(?:[Ee][-+]?[0-9]+)? )
      | (?P<INTEGER> [0-9]+ )
      | (?P<STRING>  "(?:[^"\\]++|\\.)*+" )
      | (?P<typeset> [{"".join(_TYPESET)}] )
      | (?P<BAD>     "[^\n]* | . )
      | \Z
    )""",
    re.VERBOSE | re.DOTALL,
)
#: A row is a whole fact whose arguments are plain integers, strings and names. As one token it is quick to read.
CELL = re.compile(r'-?[0-9]{1,18}|"[^"\\]*+"|[A-Z][A-Za-z0-9_]*+')
_ROW = re.compile(
    rf"{_LAYOUT} ( ([A-Z][A-Za-z0-9_]*+) \( (?:{CELL.pattern}) (?: ,[ ]*+ (?:{CELL.pattern}) )*+ \) ) \.", re.VERBOSE
)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)


def tokenise(source: Source) -> list[Token]:
    """All tokens of a source. What is no token gets the kind ``BAD``, for the parser to report.

    A row is one token of the kind ``ROW``, which stands for its full stop too.
    """
    text, position = source.text, 0
    tokens: list[Token] = []
    while more := tokens_from(text, position):
        tokens += more
        position = more[-1].end
        while (row := _ROW.match(text, position)) and row[2] not in _KINDS:
            tokens.append(Token("ROW", row[1], *row.span(1)))
            position = row.end()
    return tokens


def tokens_from(source: str, position: int) -> list[Token]:
    """The tokens up to the next full stop, with it."""
    tokens = []
    for match in _TOKEN.finditer(source, position):
        kind = match.lastgroup
        if kind is None:
            break
        text = match[kind]
        end = match.end()
        start = end - len(text)
        if kind == "fixed":
            kind = _KINDS.get(text, "NAME")
        elif kind == "word":
            if not text.isascii():
                text = unicodedata.normalize("NFC", text)
            kind = "VARIABLE" if text[0].islower() or text[0] == "_" else _KINDS.get(text, "NAME")
        elif kind == "typeset":
            text = _TYPESET[text]
            kind = _KINDS.get(text, "NAME")
        tokens.append(Token(kind, text, start, end))
        if kind == "STOP":
            break
    return tokens


def string_value(token: Token) -> str:
    body = token.text[1:-1]
    return _ESCAPE.sub(lambda m: {"n": "\n", "t": "\t"}.get(m[1], m[1]), body) if "\\" in body else body


def split_graphics(tokens: list[Token], accessible: Container[str]) -> list[Token]:
    """Split each graphic run that names nothing into names that do, longest first: ``=-`` is ``= -``."""
    result = []
    for token in tokens:
        unknown = token.kind == "NAME" and token.text not in accessible and not token.text[0].isalnum()
        pieces = _pieces(token.text, accessible) if unknown else None
        if pieces is None:
            result.append(token)
            continue
        start = token.start
        for piece in pieces:
            result.append(Token(_KINDS.get(piece, "NAME"), piece, start, start + len(piece)))
            start += len(piece)
    return result


_LONGEST_PIECE = 32


def _pieces(run: str, accessible: Container[str]) -> list[str] | None:
    # next_cut[i] is the end of the longest piece at i after which the rest can be split too.
    next_cut = {len(run): len(run)}
    for start in reversed(range(len(run))):
        for end in range(min(len(run), start + _LONGEST_PIECE), start, -1):
            if end in next_cut and (run[start:end] in accessible or run[start:end] in RESERVED_GRAPHICS):
                next_cut[start] = end
                break
    if 0 not in next_cut:
        return None
    pieces, start = [], 0
    while start < len(run):
        pieces.append(run[start : next_cut[start]])
        start = next_cut[start]
    return pieces
