"""Gödel for Pygments: the REPL's highlighting, and a plugin for documents and notebooks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from pygments.lexer import RegexLexer, bygroups, words
from pygments.token import Comment, Generic, Keyword, Name, Number, Operator, Punctuation, String, Text

from godelpy.api.vocabulary import KEYWORDS, RESERVED_GRAPHICS

#: These are keywords only where they stand in an INPUT or EVALUATE declaration.
_SOFT_KEYWORDS = r"(?:INPUT|EVALUATE|BY)(?=\s+[^\W\d_a-z])|(?:FROM|TABLE)(?=\s*\")"


def _word(_: RegexLexer, match: re.Match[str]) -> Iterator[tuple[int, Any, str]]:
    is_variable = match[0][0].islower() or match[0][0] == "_"
    yield match.start(), Name.Variable if is_variable else Name.Function, match[0]


def _graphic(_: RegexLexer, match: re.Match[str]) -> Iterator[tuple[int, Any, str]]:
    yield match.start(), Operator.Word if match[0] in RESERVED_GRAPHICS else Operator, match[0]


class GodelLexer(RegexLexer):  # type: ignore[misc]
    """Source files, and what is typed at the REPL."""

    name = "Gödel"
    aliases = ["godel", "goedel"]
    filenames = ["*.gd"]
    mimetypes = ["text/x-godel"]
    #: GDScript's files end in .gd too, and keep the name unless the text is plainly Gödel.
    priority = -0.1

    tokens = {
        "root": [
            (r"^(\[\w+\] <- )(;[a-z]+)?", bygroups(Generic.Prompt, Name.Builtin)),
            (r"^(;(?:load|l|ml))( .*)", bygroups(Name.Builtin, Text)),
            (r"^;[a-z]+", Name.Builtin),
            (r"\n|[^\S\n]+", Text.Whitespace),
            (r"%.*", Comment.Single),
            (r'"', String, "string"),
            (words(KEYWORDS, suffix=r"\b"), Keyword),
            (_SOFT_KEYWORDS, Keyword),
            (r"[^\W\d]\w*", _word),
            (r"[0-9]+\.[0-9]+(?:[Ee][-+]?[0-9]+)?", Number.Float),
            (r"[0-9]+", Number.Integer),
            (r"(\})(_[0-9]+)", bygroups(Punctuation, Name.Label)),
            (r"[][(){},.;]", Punctuation),
            (r"[-+*/\\^#<>=~&?`@!$:|']+", _graphic),
            (r"[←→↔∧∨¬≠≤≥∗]", Operator),
            (r".", Text),
        ],
        "string": [
            (r'[^"\\]+', String),
            (r"\\[\s\S]?", String.Escape),
            (r'"', String, "#pop"),
        ],
    }

    @staticmethod
    def analyse_text(text: str) -> float:
        return 1.0 if re.search(r"^(?:MODULE|EXPORT|LOCAL|CLOSED)\s+\w+\s*\.", text, re.MULTILINE) else 0.0
