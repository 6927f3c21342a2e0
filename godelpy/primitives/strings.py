"""The primitives of the Strings module."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from typing import cast

from godelpy.language.errors import EvaluationError
from godelpy.language.numerals import show_integer
from godelpy.language.terms import Struct, split_list
from godelpy.primitives.interface import Context, Primitive, Row
from godelpy.primitives.rows import functional

_SURROGATES = range(0xD800, 0xE000)
_BYTES_PER_ELEMENT = 64


def character(code: int) -> str:
    """The character with this code point. A surrogate is none, and UTF-8 could not write it."""
    if not 0 <= code <= sys.maxunicode or code in _SURROGATES:
        raise EvaluationError(f"{show_integer(code)} is not the code of a character")
    return chr(code)


def _string_ints(context: Context, text: str | None, codes: Struct) -> Sequence[Row]:
    if text is None:
        return (("".join(map(character, cast(list[int], split_list(codes)[0]))), None),)
    context.limits.reserve(len(text) * _BYTES_PER_ELEMENT)
    return ((None, list(map(ord, text))),)


def _substring(cut: Callable[[str, int], str]) -> Primitive:
    def run(context: Context, text: str, width: int | None, part: str | None) -> Sequence[Row]:
        if width is None:
            assert part is not None
            width = len(part)
        return ((None, width, cut(text, width)),) if 0 <= width <= len(text) else ()

    return run


PRIMITIVES: dict[str, Primitive] = {
    "Width": functional(len),
    "StringInts": _string_ints,
    "FirstSubstring": _substring(lambda text, width: text[:width]),
    "LastSubstring": _substring(lambda text, width: text[len(text) - width :]),
}
