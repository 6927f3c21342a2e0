"""Source texts and places in them."""

from __future__ import annotations

from typing import NamedTuple

#: How the names of the system modules' sources start.
SYSTEM_PREFIX = "<stdlib>/"


class Source:
    """A named text whose line ends are all ``\\n``."""

    __slots__ = ("name", "text")

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text

    @property
    def is_system(self) -> bool:
        return self.name.startswith(SYSTEM_PREFIX)


class Span(NamedTuple):
    """The characters ``start`` up to ``end`` of a source."""

    source: Source
    start: int
    end: int

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"


NOWHERE = Span(Source("<built in>", ""), 0, 0)
