"""Answers as tables, in text and in HTML."""

from __future__ import annotations

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass

from prompt_toolkit.utils import get_cwidth

from godelpy import Batch
from godelpy.cli.console import paint

_NARROWEST_COLUMN = 6
_NUMBER = re.compile(r"-?[0-9][-+0-9./E]*")


def rows_of(batch: Batch) -> list[Sequence[str]]:
    return list(zip(*map(batch.texts, batch.variables), strict=True))


def counted(answers: int) -> str:
    return f"{answers:,} answer{'' if answers == 1 else 's'}"


@dataclass(frozen=True)
class Table:
    heading: Sequence[str]
    rows: Sequence[Sequence[str]]

    def text(self, width: int, colour: bool = False) -> list[str]:
        """Lines no wider than ``width``. Long values are folded, never cut.

        Where there is no room for the columns, the answers are listed as ``godel run`` lists them.
        """
        rows = [[_printable(cell) for cell in row] for row in self.rows]
        columns = list(zip(self.heading, *rows, strict=True))
        widths = _shared([max(map(_width, column)) for column in columns], width - 3 * len(columns) + 1)
        if widths is None:
            return [", ".join(map("{} = {}".format, self.heading, row)) for row in rows]
        numeric = [all(map(_NUMBER.fullmatch, column[1:])) for column in columns]
        bar = paint(" │ ", "dim", colour)

        def lines(row: Sequence[str], bold: bool) -> list[str]:
            cells = [_folded(cell, room) for cell, room in zip(row, widths, strict=True)]
            height = max(map(len, cells))
            padded = [
                [paint(_padded(line, room, right), "bold", bold) for line in cell + [""] * (height - len(cell))]
                for cell, room, right in zip(cells, widths, numeric, strict=True)
            ]
            return [f" {bar.join(line)}".rstrip() for line in zip(*padded, strict=True)]

        rule = paint("┼".join("─" * (room + 2) for room in widths), "dim", colour)
        return [*lines(self.heading, colour), rule, *(line for row in rows for line in lines(row, False))]

    def html(self) -> str:
        def row(cells: Sequence[str], tag: str) -> str:
            style = 'style="white-space: pre-wrap"'
            return "<tr>" + "".join(f"<{tag} {style}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        body = "".join(row(cells, "td") for cells in self.rows)
        # Without these classes, Jupyter typesets whatever stands between two dollar signs.
        classes = 'class="tex2jax_ignore mathjax_ignore"'
        return f"<table {classes}><thead>{row(self.heading, 'th')}</thead><tbody>{body}</tbody></table>"


def _printable(text: str) -> str:
    """Control characters in data must not steer the terminal."""
    if text.isprintable():
        return text
    return re.sub("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]", lambda found: ascii(found[0])[1:-1], text)


def _width(text: str) -> int:
    return len(text) if text.isascii() else get_cwidth(text)


def _shared(wanted: list[int], room: int) -> list[int] | None:
    """Narrow columns get what they want, and the others equal shares of the rest."""
    widths = wanted.copy()
    for done, n in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        widths[n] = min(wanted[n], room // (len(wanted) - done))
        room -= widths[n]
        if widths[n] < min(wanted[n], _NARROWEST_COLUMN):
            return None
    return widths


def _folded(text: str, room: int) -> list[str]:
    if text.isascii():
        return [text[start : start + room] for start in range(0, len(text), room)] or [""]
    lines, used = [""], 0
    for character in text:
        used += get_cwidth(character)
        if used > room:
            lines.append("")
            used = get_cwidth(character)
        lines[-1] += character
    return lines


def _padded(text: str, room: int, right: bool) -> str:
    gap = " " * (room - _width(text))
    return gap + text if right else text + gap
