"""Answers as JSON and as CSV."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from godelpy import Batch, Opaque, Term, Variable
from godelpy.api.vocabulary import show_integer, show_number

_quoted = json.JSONEncoder(ensure_ascii=False).encode
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
#: Some spreadsheets split at semicolons and tabs too; and an empty record would be taken for a blank line.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|\A\Z')


class _Syntax(str):
    """A piece of JSON, as opposed to a string still to be quoted."""


_COMMA, _END_ARRAY, _END_TERM = _Syntax(", "), _Syntax("]"), _Syntax("]}")


def json_lines(batch: Batch) -> list[str]:
    """One object for each answer. No variable's name starts with a capital, so ``Constraints`` is free."""
    fields = [map(f"{_quoted(name)}: ".__add__, map(to_json, batch.values(name))) for name in batch.variables]
    rest = f', "Constraints": {to_json(list(batch.constraints))}' if batch.constraints else ""
    return [f"{{{', '.join(row)}{rest}}}" for row in zip(*fields, strict=True)] if fields else ["{}"]


def to_json(value: Any) -> str:
    """Unlike ``json.dumps``, this takes any depth of nesting and any number of digits."""
    if type(value) is int:
        return show_integer(value)
    if type(value) is str:
        return _quoted(value)
    out: list[str] = []
    todo = [value]
    while todo:
        match item := todo.pop():
            case _Syntax():
                out.append(item)
            case str() | float():
                out.append(_quoted(item))
            case int() | Fraction():
                out.append(show_number(item) if item.denominator == 1 else f'"{show_number(item)}"')
            case list():
                out.append("[")
                todo += [_END_ARRAY, *_separated(item[::-1])]
            case Term(args=()):
                out.append(_quoted(item.name))
            case Term():
                out.append(f'{{"name": {_quoted(item.name)}, "args": [')
                todo += [_END_TERM, *_separated(item.args[::-1])]
            case Variable():
                out.append(f'{{"variable": {_quoted(item.name)}}}')
            case Opaque():
                out.append(f'{{"opaque": {_quoted(item.type)}}}')
            case _:
                raise TypeError(f"a {type(item).__name__} has no JSON form")
    return "".join(out)


def _separated(items: Sequence[Any]) -> list[Any]:
    return [piece for item in items for piece in (_COMMA, item)][1:]


def csv_lines(batch: Batch, raw: bool) -> list[str]:
    """One record for each answer. Unless ``raw``, an apostrophe keeps a spreadsheet from computing a cell."""
    columns = []
    for name in batch.variables:
        values = batch.values(name)
        cells = values if type(values[0]) is str else batch.texts(name)
        if not isinstance(values[0], (int, float, Fraction)):
            fields = {cell: _field(cell, raw) for cell in set(cells)}
            cells = list(map(fields.__getitem__, cells))
        columns.append(cells)
    return list(map(",".join, zip(*columns, strict=True)))


def _field(text: str, raw: bool) -> str:
    if not raw and text.startswith(_FORMULA_STARTS):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
