"""Places, counts and columns in text."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence

from godelpy.language.source import Source, Span

#: Remarks stand in one column, which is no further right than this.
_WIDEST = 72
_LONGEST_QUOTE = 60


class Places:
    """Gives ``file:line``. ``Span.line`` counts from the start of the text, which is too slow for a long proof."""

    def __init__(self) -> None:
        self._line_ends: dict[Source, list[int]] = {}

    def __call__(self, span: Span) -> str:
        source = span.source
        if source not in self._line_ends:
            self._line_ends[source] = [end.start() for end in re.finditer("\n", source.text)]
        return f"{source.name}:{bisect_left(self._line_ends[source], span.start) + 1}"


def quoted(span: Span) -> str:
    """Source text on one line, with its place."""
    text = " ".join(span.text.split())
    return f"`{text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + '...'}` at {span}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def remarked(lines: Sequence[tuple[str, str]]) -> list[str]:
    """Each text with its remark, if it has one, as a comment."""
    width = max([len(text) for text, remark in lines if remark and len(text) <= _WIDEST], default=0)
    return [f"{text:<{width}}  % {remark}" if remark else text for text, remark in lines]


def indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" if line else "" for line in lines]


def paragraphs(blocks: Iterable[Sequence[str]]) -> str:
    return "\n\n".join(["\n".join(block) for block in blocks if block]) + "\n"
